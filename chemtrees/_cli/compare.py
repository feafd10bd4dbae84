from typing import Any

import click

from chemtrees._cli.common import (
    NEGATIVE_NUMBERS,
    chosen_families,
    family_options,
    file_argument,
    output_options,
    parse_orders,
    tell,
)
from chemtrees._families.catalog import PAPER_FAMILIES
from chemtrees._progress import with_progress
from chemtrees._writing.destination import choose_format, write
from chemtrees._writing.rows import ROW_FORMATS

_FORMATS = ["table", "csv", "json"]


@click.command("compare", context_settings=NEGATIVE_NUMBERS)
@click.argument("family", callback=file_argument, required=False)
@click.argument("orders", required=False)
@family_options
@output_options(_FORMATS, "table")
@click.option(
    "--max-atoms",
    type=int,
    metavar="N",
    help="Skip RDKit and networkx for a member with more than N atoms.  [default: 1000]",
)
def command(
    family: str | None,
    orders: str | None,
    output: str | None,
    format_name: str | None,
    max_atoms: int | None,
    **chain: Any,
) -> None:
    """Compare our Wiener index with RDKit's and networkx's.

    Ours comes from a formula, and theirs from the built molecule. The exit status is 1 if they disagree.

    FAMILY is a built-in name such as pamam (see `chemtrees families`), a repeat unit such as *CC*, or a
    rules file. You may give several built-in names with commas, and the default is
    binomial,fibonacci,binary-fibonacci. ORDERS says which members you want, as in 7, 2..9 or 3,5,8.

    \b
    Example:
      chemtrees compare binary-fibonacci 1..8 --format csv
    """
    from chemtrees.comparison import DEFAULT_MAX_ATOMS, Comparison, comparisons, kind_of

    format_name = choose_format(output, format_name, _FORMATS, "table")
    most = DEFAULT_MAX_ATOMS if max_atoms is None else max_atoms
    rows: list[Comparison] = []
    shown: list[tuple[object, ...]] = []
    families = chosen_families(",".join(PAPER_FAMILIES) if family is None else family, **chain)
    # Every family's orders are checked here, before the first is computed.
    pending = [
        comparisons(chosen, None if orders is None else parse_orders(orders), most) for chosen in families
    ]
    for chosen, its_rows in zip(families, pending, strict=True):
        for row in with_progress(its_rows, "orders"):
            rows.append(row)
            shown.append((*row[:3], kind_of(chosen, row), *row[4:]) if format_name == "table" else row)
    write(ROW_FORMATS[format_name](Comparison._fields, shown), output)
    statuses = [row.status for row in rows]
    if skipped := statuses.count("skipped"):
        tell(f"{skipped} skipped: RDKit's matrix takes cubic time, so it stops at --max-atoms {most}")
    if disagreeing := statuses.count("disagree"):
        tell(f"{disagreeing} of {len(rows)} disagree")
        raise SystemExit(1)
