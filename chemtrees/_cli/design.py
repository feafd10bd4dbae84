import click

from chemtrees._cli.carbons import format_for_values, values_option
from chemtrees._cli.common import INDEX_HELP, NEGATIVE_NUMBERS, names_option, structure_options, tell
from chemtrees._writing.folders import require_writable_sizes, structure_format, write_structures
from chemtrees._writing.formats import Style
from chemtrees._writing.structures import isomer_structure


@click.command("design", context_settings=NEGATIVE_NUMBERS, epilog=INDEX_HELP)
@click.argument("wiener", metavar="W", type=int)
@click.option(
    "--carbons",
    type=int,
    metavar="N",
    help="Use exactly N carbons. Without this, the alkane has the fewest carbons possible for W up "
    "to a million, and about that number for a larger W.",
)
@names_option
@values_option
@structure_options
def command(
    wiener: int,
    carbons: int | None,
    names: bool,
    indices: str | None,
    output: str | None,
    format_name: str | None,
    size: int | None,
    columns: int | None,
    rooted: bool,
) -> None:
    """Find an alkane whose Wiener index is W.

    The exit status is 1 if it is proved that no such alkane exists, and 2 if the search gives up.

    \b
    Example:
      chemtrees design 1947
    """
    from chemtrees._alkanes.inverse import why_none
    from chemtrees._isomers.conditions import listed_indices
    from chemtrees._isomers.design import design

    chosen = listed_indices(indices)
    name = structure_format(output, format_for_values(output, format_name, indices), any_text_file=True)
    style = Style(names=names, indices=chosen, size=size, columns=columns, rooted=rooted)
    require_writable_sizes(output, name, style, 1, 0, 0)
    if (smiles := design(wiener, carbons)) is None:
        tell(why_none(wiener, carbons))
        raise SystemExit(1)
    structure = isomer_structure(smiles)
    if chosen:
        from chemtrees._describe.describe import describe

        structure = structure.with_values(describe(smiles, indices))
    write_structures([structure], output, name, style)
