from typing import Any

import click

from chemtrees._cli.carbons import format_for_values, values_option
from chemtrees._cli.common import (
    INDEX_HELP,
    NEGATIVE_NUMBERS,
    chosen_families,
    family_options,
    file_argument,
    names_option,
    parse_orders,
    structure_options,
)
from chemtrees._writing.formats import MAX_3D_ATOMS, Style


@click.command("generate", context_settings=NEGATIVE_NUMBERS, epilog=INDEX_HELP)
@click.argument("family", callback=file_argument)
@click.argument("orders")
@names_option
@values_option
@family_options
@click.option("--tacticity", metavar="T", help="For a polymer: isotactic, syndiotactic or atactic.")
@click.option(
    "--seed",
    type=int,
    metavar="N",
    help="The random seed for the stereocentres of an atactic chain.  [default: 0]",
)
@structure_options
@click.option(
    "--skeleton",
    is_flag=True,
    help="Write a member even if no such compound exists. An atom with too many bonds becomes a "
    "dummy atom (*), and a sheet or cone without a Kekulé form is fully hydrogenated.",
)
@click.option("--hydrogens", is_flag=True, help="Write every hydrogen as an atom.")
@click.option(
    "--3d", "three_d", is_flag=True, help=f"Write 3D coordinates, for up to {MAX_3D_ATOMS:,} heavy atoms."
)
def command(
    family: str,
    orders: str,
    names: bool,
    indices: str | None,
    output: str | None,
    format_name: str | None,
    size: int | None,
    columns: int | None,
    rooted: bool,
    skeleton: bool,
    hydrogens: bool,
    three_d: bool,
    **chain: Any,
) -> None:
    """Write a family as SMILES, molfiles, pictures or graphs.

    FAMILY is a built-in name such as pamam (see `chemtrees families`), a repeat unit such as *CC*, or a
    rules file. You may give several built-in names with commas.

    ORDERS says which members you want, as in 7, 2..9 or 3,5,8. A tube or a cone has two
    numbers, as in 3x5.

    \b
    Example:
      chemtrees generate binary-fibonacci 1..6 -o mols/
      chemtrees generate binomial,fibonacci 1..4 --rooted -o trees.png
      chemtrees generate binomial,fibonacci 2..4 --names --index W,M1 -o table.tex
    """
    from chemtrees._families.member_structures import write_members
    from chemtrees._isomers.conditions import listed_indices

    wanted = [(chosen.molecules, parse_orders(orders)) for chosen in chosen_families(family, **chain)]
    values = listed_indices(indices, of_a_family=True)
    style = Style(hydrogens, three_d, names, values, size=size, columns=columns, rooted=rooted)
    write_members(wanted, output or "-", format_for_values(output, format_name, indices), style, skeleton)
