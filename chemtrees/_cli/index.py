from collections.abc import Iterable
from typing import Any

import click
from click.core import ParameterSource

from chemtrees._cli.common import (
    INDEX_HELP,
    NEGATIVE_NUMBERS,
    chosen_family,
    family_options,
    file_argument,
    indices_option,
    output_options,
    parse_orders,
    partition_option,
)
from chemtrees._writing.cells import plain
from chemtrees._writing.destination import choose_format, write
from chemtrees._writing.plots import PLOT_FORMATS, plot_file
from chemtrees._writing.rows import ROW_FORMATS

_FORMATS = ["table", "csv", "json", "latex", *PLOT_FORMATS]
_ABOUT_A_FAMILY = (
    "For a family, all also has size and root_distance, the sum of the distances from the first atom."
)


@click.command("index", context_settings=NEGATIVE_NUMBERS, epilog=f"{INDEX_HELP}\n\n{_ABOUT_A_FAMILY}")
@click.argument("family", callback=file_argument)
@click.argument("orders")
@indices_option("wiener")
@click.option("--distances", is_flag=True, help="Print the number of pairs at each distance instead.")
@family_options
@partition_option
@output_options(_FORMATS, "table")
def command(
    family: str,
    orders: str,
    indices: str,
    distances: bool,
    output: str | None,
    format_name: str | None,
    **chain: Any,
) -> None:
    """Print a family's exact indices at any order.

    FAMILY is a built-in name such as pamam (see `chemtrees families`), a repeat unit such as *CC*, or a
    rules file.

    ORDERS says which members you want, as in 7, 2..9 or 3,5,8. A tube or a cone has two
    numbers, as in 3x5.

    With one order and one index, only the number is printed. -o FILE.png or -o FILE.svg gives a plot, and
    -o FILE.tex gives a LaTeX table.

    \b
    Example:
      chemtrees index pamam 0..10 --index size,wiener
    """
    chosen = chosen_family(family, **chain)
    wanted = chosen.members.chosen(indices)
    if (
        distances
        and click.get_current_context().get_parameter_source("indices") is not ParameterSource.DEFAULT
    ):
        raise click.UsageError("--distances has columns of its own, so --index does not apply")
    members, asked = chosen.members, parse_orders(orders)
    admitted = members.admit_for_distances(asked) if distances else members.admit_all(asked, wanted)
    format_name = choose_format(output, format_name, _FORMATS, "")
    chunks: Iterable[str | bytes]
    if format_name in PLOT_FORMATS:
        if distances:
            raise click.UsageError("--distances gives a table, and no plot")
        chunks = [plot_file(list(members.rows(admitted, wanted)), chosen.name, format_name)]
    elif distances:
        counts = ([k, *item] for k in admitted for item in enumerate(chosen.distance_counts(k)))
        chunks = ROW_FORMATS[format_name or "table"](["order", "distance", "pairs"], counts)
    elif len(admitted) == len(wanted) == 1 and not format_name:
        chunks = [plain(members.value(wanted[0], admitted[0])), "\n"]
    else:
        rows = (list(row.values()) for row in members.rows(admitted, wanted))
        chunks = ROW_FORMATS[format_name or "table"](["order", *(index.name for index in wanted)], rows)
    write(chunks, output)
