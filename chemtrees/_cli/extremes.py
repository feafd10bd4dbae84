import click

from chemtrees._cli.carbons import max_degree_option, parse_carbons, where_option
from chemtrees._cli.common import INDEX_HELP, NEGATIVE_NUMBERS, names_option, structure_options, tell
from chemtrees._writing.destination import choose_format, is_folder
from chemtrees._writing.folders import structure_format
from chemtrees._writing.formats import FORMATS, Style


@click.command("extremes", context_settings=NEGATIVE_NUMBERS, epilog=INDEX_HELP)
@click.argument("carbons")
@click.option(
    "--index", "indices", metavar="NAMES", required=True, help="The indices, with commas between them."
)
@where_option
@max_degree_option
@click.option("--all", "every", is_flag=True, help="In a table, give each isomer that ties a row of its own.")
@names_option
@structure_options
def command(
    carbons: str,
    indices: str,
    where: str | None,
    max_degree: int,
    every: bool,
    names: bool,
    output: str | None,
    format_name: str | None,
    size: int | None,
    columns: int | None,
    rooted: bool,
) -> None:
    """Find the alkanes with the least and the greatest value of an index.

    CARBONS is a number such as 8, or a range such as 5..100. Degree-based indices, and sums such as wiener,
    reach 1,000 carbons. The others, and any index with an index in --where, reach 26.

    By default the output is a table for people to read. A picture, or a file of structures, has every
    isomer that ties.

    \b
    Example:
      chemtrees extremes 5..100 --index randic,W -o extremes.csv
      chemtrees extremes 8..12 --index abc -o extremes.png
    """
    from chemtrees._isomers.conditions import required_indices
    from chemtrees._isomers.extremes_output import write_extremes
    from chemtrees._isomers.selection import Selection

    chosen = required_indices(indices)
    selection = Selection(parse_carbons(carbons), max_degree, where, chosen)
    if is_folder(output):
        format_name = structure_format(output, format_name or "sdf")
    else:
        format_name = choose_format(output, format_name, FORMATS, "table")
    style = Style(names=names, size=size, columns=columns, rooted=rooted)
    if not write_extremes(selection, chosen, output, format_name, style, every):
        tell(f"no isomer with {carbons} carbons fits")
        raise SystemExit(1)
