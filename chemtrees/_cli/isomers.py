import re
from typing import TYPE_CHECKING

import click

from chemtrees._cli.carbons import (
    format_for_values,
    max_degree_option,
    parse_carbons,
    refuse_options,
    values_option,
    where_option,
)
from chemtrees._cli.common import INDEX_HELP, NEGATIVE_NUMBERS, names_option, structure_options, tell
from chemtrees._writing.cells import plain, printable
from chemtrees._writing.destination import choose_format, is_folder, write
from chemtrees._writing.folders import structure_format
from chemtrees._writing.formats import FORMATS, Style, written
from chemtrees._writing.rows import ROW_FORMATS

if TYPE_CHECKING:
    from chemtrees._indices.table import Index
    from chemtrees._isomers.selection import Selection

_FOR_A_LIST = ("--sort", "--names", "--size", "--columns", "--rooted")
_NOT_FOR_A_CHECK = ("--count", "--distinct", "--part", "--format")


@click.command("isomers", context_settings=NEGATIVE_NUMBERS, epilog=INDEX_HELP)
@click.argument("carbons")
@values_option
@where_option
@click.option("--wiener", type=int, metavar="W", help='Short for --where "wiener == W".')
@click.option("--sort", metavar="INDEX", help="Within each size, go from the least value of INDEX up.")
@click.option("--count", is_flag=True, help="Print only how many there are.")
@click.option("--distinct", is_flag=True, help="Print how many different values each index has.")
@click.option(
    "--check",
    metavar="BOUND",
    help='Check a bound such as "M2 <= 8n - 24" on every isomer. The exit status is 1 if it fails.',
)
@max_degree_option
@click.option(
    "--part",
    metavar="I/M",
    default="1/1",
    help="Cut the list into M equal parts, and print only part I, as in 3/8.",
)
@names_option
@structure_options
def command(
    carbons: str,
    indices: str | None,
    where: str | None,
    wiener: int | None,
    sort: str | None,
    count: bool,
    distinct: bool,
    check: str | None,
    max_degree: int,
    part: str,
    names: bool,
    output: str | None,
    format_name: str | None,
    size: int | None,
    columns: int | None,
    rooted: bool,
) -> None:
    """List every alkane of a size, or put a question to them all.

    CARBONS is a number such as 8, a formula such as C8H18, or a range such as 4..10.

    \b
    Example:
      chemtrees isomers 8 -o octanes.svg
      chemtrees isomers 4..10 --names --index W,randic --sort W -o alkanes.xlsx
      chemtrees isomers 5..200 --check "M2 <= 8n - 24"
    """
    from chemtrees._isomers.conditions import listed_indices, sorting_index
    from chemtrees._isomers.output import IsomerTable
    from chemtrees._isomers.selection import Selection

    if not (match := re.fullmatch(r"([0-9]{1,18})/([0-9]{1,18})", part)):
        raise click.UsageError(f"--part must look like 3/8, not {part!r}")
    sizes, chosen = parse_carbons(carbons), listed_indices(indices)
    selection = Selection(sizes, max_degree, where, chosen, wiener, (int(match[1]), int(match[2])))
    sort_by = sorting_index(sort, chosen)
    are_definitions = _only_define(chosen, selection, sort_by)
    if check is not None:
        refuse_options("--check gives a verdict on all isomers", *_FOR_A_LIST, *_NOT_FOR_A_CHECK)
        _write_verdict(check, selection, chosen, output)
        return
    if distinct:
        refuse_options("--distinct prints counts of values", *_FOR_A_LIST, "--part", "--count")
        _write_distinct(selection, chosen, output, format_name)
        return
    if count:
        refuse_options("--count prints only numbers", *_FOR_A_LIST)
        if not are_definitions:
            raise click.UsageError("--count counts isomers; to count the values of --index, use --distinct")
        _write_counts(selection, isinstance(sizes, int), output, format_name)
        return

    format_name = structure_format(output, format_for_values(output, format_name, indices))
    shown = [] if are_definitions and not FORMATS[format_name].shows_wiener else chosen
    style = Style(size=size, columns=columns, rooted=rooted, indices=shown)
    if IsomerTable(selection, shown, sort_by, names).write(output, format_name, style):
        return
    if selection.shares == 1:
        hint = "; a decimal is taken exactly, so for a rounded value use < and >"
        is_rounded = re.search(r"(?<![<>!=])==? *[0-9]*\.[0-9]", where or "")
        asked = sizes if isinstance(sizes, int) else carbons
        tell(f"no isomer with {asked} carbons fits{hint if is_rounded else ''}")
        raise SystemExit(1)
    # An empty share of --part is not a failure: each job of a cluster's array must still write its file.
    if not is_folder(output):
        write(written([], format_name, style), output)


def _only_define(chosen: list["Index"], selection: "Selection", sort_by: "Index | None") -> bool:
    """Whether --index has only what a condition or --sort needs, so that its values need not be shown."""
    from chemtrees._isomers.conditions import indices_in

    used = [*indices_in(selection.condition), *([sort_by] if sort_by else [])]
    return {index.name for index in chosen} <= {index.name for index in used}


def _write_verdict(bound: str, selection: "Selection", chosen: list["Index"], output: str | None) -> None:
    from chemtrees._isomers.bounds import checked_bound

    choose_format(output, None, ["txt"], "txt", any_text_file=True)
    result = checked_bound(bound, selection, chosen)
    write([printable(f"{result}\n")], output)
    if not result.ok:
        raise SystemExit(1)


def _table_format(option: str, output: str | None, format_name: str | None, default: str) -> str:
    if format_name not in (None, *ROW_FORMATS):
        raise click.UsageError(f"{option} prints only numbers, so --format {format_name} does not apply")
    return choose_format(output, format_name, ROW_FORMATS, default, any_text_file=True)


def _write_counts(selection: "Selection", is_one: bool, output: str | None, format_name: str | None) -> None:
    """One size gets the bare number, unless a table is asked for."""
    chosen = None if is_one and format_name == "smi" else format_name
    if name := _table_format("--count", output, chosen, "" if is_one else "csv"):
        rows = zip(selection.sizes, selection.counts(), strict=True)
        write(ROW_FORMATS[name](["carbons", "isomers"], rows), output)
    else:
        write([f"{plain(count)}\n" for count in selection.counts()], output)


def _write_distinct(
    selection: "Selection", chosen: list["Index"], output: str | None, format_name: str | None
) -> None:
    if not chosen:
        raise click.UsageError("--distinct counts the values of indices; name them, as in --index W,randic")
    name = _table_format("--distinct", output, format_name, "csv")
    selection.require_holdable()
    rows = []
    for size in selection.sizes:
        isomers, counts = selection.distinct_values(size, chosen)
        rows.append([size, isomers, *counts])
    write(ROW_FORMATS[name](["carbons", "isomers", *(index.name for index in chosen)], rows), output)
