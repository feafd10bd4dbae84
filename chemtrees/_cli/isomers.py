import re
import unicodedata
from contextlib import suppress

import click

from chemtrees._cli.common import NEGATIVE_NUMBERS, names_option, structure_options, tell
from chemtrees._errors import brief
from chemtrees._writing.destination import choose_format, is_folder, write
from chemtrees._writing.folders import structure_format
from chemtrees._writing.formats import Style


def _carbons(_context: object, _parameter: object, text: str) -> int:
    """A number, or an alkane's formula."""
    with suppress(ValueError):
        return int(text)
    match = re.fullmatch(r"C([0-9]{0,9})(?:H([0-9]{0,9}))?", unicodedata.normalize("NFKC", text).upper())
    if not match:
        raise click.BadParameter(f"give the number of carbons, such as 8 or C8H18, not {brief(text)}")
    carbons = int(match[1] or 1)
    if match[2] is not None and int(match[2] or 1) != 2 * carbons + 2:
        alkane = f"C{carbons}H{2 * carbons + 2}"
        raise click.BadParameter(
            f"only alkanes are listed, and {text} is not an alkane; type {carbons} for {alkane}"
        )
    return carbons


@click.command("isomers", context_settings=NEGATIVE_NUMBERS)
@click.argument("carbons", metavar="N", callback=_carbons)
@click.option("--count", is_flag=True, help="Print only how many there are.")
@click.option("--wiener", type=int, metavar="W", help="List only the isomers with this Wiener index.")
@click.option(
    "--max-degree",
    type=int,
    metavar="D",
    default=4,
    show_default=True,
    help="The most carbons that one carbon may be bonded to. Above 4, some trees are not alkanes.",
)
@click.option(
    "--part",
    metavar="I/M",
    default="1/1",
    help="Cut the list into M equal parts, and print only part I, as in 3/8.",
)
@names_option
@structure_options
def command(
    carbons: int,
    count: bool,
    wiener: int | None,
    max_degree: int,
    part: str,
    names: bool,
    output: str | None,
    format_name: str | None,
    size: int | None,
    columns: int | None,
    rooted: bool,
) -> None:
    """List every alkane with N carbons, one SMILES on each line.

    N is a number such as 8, or a formula such as C8H18.

    \b
    Example:
      chemtrees isomers 8 -o octanes.svg
    """
    from chemtrees._isomers.isomers import Selection

    if not (match := re.fullmatch(r"([0-9]{1,18})/([0-9]{1,18})", part)):
        raise click.UsageError(f"--part must look like 3/8, not {part!r}")
    selection = Selection(carbons, max_degree, wiener, (int(match[1]), int(match[2])))
    if count:
        given = {
            "--format": format_name not in (None, "smi"),
            "--names": names,
            "--size": size is not None,
            "--columns": columns is not None,
            "--rooted": rooted,
        }
        for option, is_given in given.items():
            if is_given:
                raise click.UsageError(f"--count prints one number, so {option} does not apply")
        choose_format(output, None, ["txt"], "txt", any_text_file=True)
        write([f"{selection.count()}\n"], output)
        return
    style = Style(names=names, size=size, columns=columns, rooted=rooted)
    if selection.write(output, structure_format(output, format_name), style):
        return
    if int(match[2]) == 1:
        tell(f"no isomer with {carbons} carbons fits")
        raise SystemExit(1)
    # An empty share of --part is not a failure: each job of a cluster's array must still write its file.
    if not is_folder(output):
        write([], output)
