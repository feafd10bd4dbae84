"""The argument and the options that the commands about alkanes share."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain

import click

from chemtrees._errors import brief
from chemtrees._writing.destination import choose_format, is_folder
from chemtrees._writing.formats import FORMATS

_RANGE = re.compile(r"(-?[^-–.]+)(?:(?:\.\.|[-–])(.+))?")

values_option = click.option(
    "--index",
    "indices",
    metavar="NAMES",
    help="Add these indices, with commas between them. The output is then CSV, unless you choose a format.",
)
where_option = click.option(
    "--where",
    metavar="CONDITION",
    help='Keep only the isomers that meet a condition, such as "W < 130 and leaves == 5". '
    "n is the number of carbons.",
)
max_degree_option = click.option(
    "--max-degree",
    type=int,
    metavar="D",
    default=4,
    show_default=True,
    help="The most carbons that one carbon may be bonded to. Above 4, some trees are not alkanes.",
)


def format_for_values(output: str | None, chosen: str | None, indices: str | None) -> str | None:
    """With --index, the default is a format that has room for the values."""
    if indices is None or chosen:
        return chosen
    return "sdf" if is_folder(output) else choose_format(output, None, FORMATS, "csv")


def parse_carbons(text: str) -> int | Iterator[int]:
    """One size, as in `8` or `C8H18`, or several, as in `4..10` or `6,8`. A huge range is never listed."""
    ranges = []
    for item in unicodedata.normalize("NFKC", text).split(","):
        first, last = match.groups() if (match := _RANGE.fullmatch(item)) else (item, None)
        if last is None and "," not in text:
            return _size(first, text)
        ranges.append(range(_size(first, text), _size(last or first, text) + 1))
        if not ranges[-1]:
            raise click.UsageError(f"the range {brief(item)} is empty; put the lower number first")
    return chain(*ranges)


def _size(item: str, text: str) -> int:
    if re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", item):
        return int(item)
    if not (match := re.fullmatch(r"C([0-9]{0,9})(?:H([0-9]{0,9}))?", item.strip().upper())):
        raise click.UsageError(
            f"give the number of carbons, such as 8 or C8H18, or a range such as 4..10, not {brief(text)}"
        )
    carbons = int(match[1] or 1)
    if match[2] is not None and int(match[2] or 1) != 2 * carbons + 2:
        alkane = f"C{carbons}H{2 * carbons + 2}"
        raise click.UsageError(
            f"only alkanes are listed, and {item} is not an alkane; type {carbons} for {alkane}"
        )
    return carbons


def refuse_options(why: str, *names: str) -> None:
    """Refuse the first of these options that was given."""
    context = click.get_current_context()
    for option in context.command.params:
        source = context.get_parameter_source(option.name or "")
        if option.opts[-1] in names and source is click.core.ParameterSource.COMMANDLINE:
            raise click.UsageError(f"{why}, so {option.opts[-1]} does not apply")
