"""Arguments, options and messages that several commands share."""

import glob
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TextIO, TypeVar

import click

from chemtrees._errors import ChemtreesError, brief
from chemtrees._indices.table import DEFAULT_INDICES, EXTRA_INDICES, INDICES, KIER_HALL_INDICES
from chemtrees._input_files import decoding
from chemtrees._notes import NoteWarning, Tally
from chemtrees._orders import Order
from chemtrees._writing.cells import printable
from chemtrees._writing.destination import is_folder, on_windows, require_folder, require_writable, write
from chemtrees._writing.formats import FORMATS

if TYPE_CHECKING:
    from chemtrees._families.family import Family

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

_BY_NAME_ONLY = [
    name for name in INDICES if name not in [*DEFAULT_INDICES, *EXTRA_INDICES, *KIER_HALL_INDICES]
]
INDEX_HELP = (
    f"--index all means these sixteen indices: {', '.join(DEFAULT_INDICES)}.\n\n"
    f"--index extra means these fifteen: {', '.join(EXTRA_INDICES)}.\n\n"
    f"--index kier_hall means the chi and kappa indices: {', '.join(KIER_HALL_INDICES)}.\n\n"
    f"These are in no group, so ask for them by name: {', '.join(_BY_NAME_ONLY)}. "
    "Symbols such as M1 and GA work too, and so do headings of mordred and RDKit, such as WPath.\n\n"
    "You can define your own index, as in mine=sqrt(a^2+b^2). It is summed over the bonds, where a and b are "
    "the degrees of the two atoms. A degree-based index may have a modifier after a colon, as in abc:revan. "
    "The modifiers are neighbour_sum, connection, reverse, revan, product, entropy and coindex."
)

_CHARACTERS_LOOKED_AT = 4_000

# Lets `-1` be an argument. A mistyped option then arrives as one too, and is refused there.
NEGATIVE_NUMBERS = {"ignore_unknown_options": True}


def file_argument(_context: object, _parameter: object, path: str | None) -> str | None:
    """Expand `~` and variables in a file name on Windows, whose shells leave that to the program."""
    return os.path.expandvars(os.path.expanduser(path)) if path and on_windows() else path  # noqa: PTH111


def file_arguments(context: object, parameter: object, paths: tuple[str, ...]) -> tuple[str, ...]:
    """Expand `~`, variables and wildcards in file names on Windows. A SMILES is never expanded."""
    if not on_windows():
        return paths
    found: list[str] = []
    for path in paths:
        pattern = file_argument(context, parameter, path) or ""
        matches = [] if Path(pattern).exists() else sorted(glob.glob(pattern, recursive=True))  # noqa: PTH207
        found += matches or [pattern]
    return tuple(found)


def output_argument(context: object, parameter: object, path: str | None) -> str | None:
    path = file_argument(context, parameter, path)
    if path is not None and path != "-":
        require_writable(path)
    return path


def _file_or_folder_argument(context: object, parameter: object, path: str | None) -> str | None:
    expanded = file_argument(context, parameter, path)
    if expanded and is_folder(expanded):
        require_folder(expanded)
        return expanded
    return output_argument(context, parameter, path)


output_option = click.option(
    "-o", "--output", metavar="FILE", callback=output_argument, help="Write to FILE, not to standard output."
)


def _encoding_argument(context: click.Context, _parameter: object, encoding: str | None) -> None:
    context.with_resource(decoding(encoding))


encoding_option = click.option(
    "--encoding",
    metavar="E",
    callback=_encoding_argument,
    expose_value=False,
    help="The encoding of your files if it is not UTF-8, such as cp1252 for a CSV file from Excel.",
)


degrees_option = click.option(
    "--degrees",
    metavar="KIND",
    help="With --partition, use another kind of degree: neighbour_sum, connection, reverse or revan.",
)


names_option = click.option("--names", is_flag=True, help="Give each alkane its IUPAC name.")


def chain_options(command: F) -> F:
    """The options that say how the chains of a repeat unit end. They arrive as keywords of `polymer`."""
    start = click.option(
        "--start", metavar="GROUP", help="For a polymer: the group at the start of the chain, such as *O."
    )
    end = click.option(
        "--end", metavar="GROUP", help="The group at the far end of a chain, or of each branch."
    )
    cyclic = click.option(
        "--cyclic", is_flag=True, default=None, help="For a polymer: close the chain into a ring."
    )
    return start(end(cyclic(command)))


def indices_option(default: str) -> Callable[[F], F]:
    return click.option(
        "--index",
        "indices",
        metavar="NAMES",
        default=default,
        show_default=True,
        help="The indices, with commas between them. They are listed below.",
    )


def degrees_of_the_partition(degrees: str | None, partition: bool) -> str:
    if degrees and not partition:
        raise click.UsageError(
            "--degrees is for --partition; an index takes a modifier, as in abc:neighbour_sum"
        )
    return degrees or "degree"


def family_options(command: F) -> F:
    """The options that say which family FAMILY stands for. They arrive as keywords of `chosen_family`."""
    core = click.option(
        "--core", metavar="CORE", help="A dendrimer's core, such as *N(*)*. FAMILY is then its branch."
    )
    python = click.option(
        "--python",
        is_flag=True,
        help="FAMILY is a Python function that builds each member, given as file.py:function or "
        "module:function.",
    )
    first = click.option(
        "--first-order",
        metavar="K",
        help="The first order of a function or a partition, such as 4 or 3x1.  [default: 1]",
    )
    return core(chain_options(python(first(encoding_option(command)))))


partition_option = click.option(
    "--from-partition",
    is_flag=True,
    help="FAMILY is a paper's edge partition or M-polynomial, as text or as a file.",
)


def chosen_family(
    name: str, python: bool, first_order: str | None, from_partition: bool = False, **options: Any
) -> "Family":
    """The family that FAMILY and the options of `family_options` describe."""
    from chemtrees._families.family_lookup import family_with

    if not (python or from_partition):
        if first_order is not None:
            raise click.UsageError("--first-order is for --python, or for a stated partition")
        try:
            return family_with(name, **options)
        except ChemtreesError as error:
            if _may_be_a_partition(name):
                raise ChemtreesError(f"{error}; if this is an edge partition, add --from-partition") from None
            raise
    if python and from_partition:
        raise click.UsageError("FAMILY is a function or a partition; give only one of those options")
    if given := [option for option, value in options.items() if value is not None]:
        kind = "a function's family" if python else "a stated partition"
        raise click.UsageError(f"--{given[0]} does not apply to {kind}")
    first, *others = islice(parse_orders(first_order or "1"), 2)
    if others:
        raise click.UsageError("--first-order is one order, such as 4 or 3x1")
    return _family_of_a_function(name, first) if python else _family_of_a_partition(name, first)


def _may_be_a_partition(text_or_path: str) -> bool:
    text = text_or_path
    if os.path.isfile(text_or_path):  # noqa: PTH113 (Path.is_file can raise on long text)
        with Path(text_or_path).open(errors="replace") as file:
            text = file.read(_CHARACTERS_LOOKED_AT)
    return bool(re.search(r"\([0-9]+, ?[0-9]+\)|\|E_|M\(.*x, ?y\)", text))


def _family_of_a_function(name: str, first_order: Order) -> "Family":
    from chemtrees._families.family import Family
    from chemtrees._validation.tools import is_function_path, load_function

    if not is_function_path(name):
        raise click.UsageError(
            f"with --python, FAMILY is module:function or file.py:function, not {brief(name)}"
        )
    return Family.from_function(load_function(name), first_order, name.rpartition(":")[2])


def _family_of_a_partition(text_or_path: str, first_order: Order) -> "Family":
    from chemtrees._families.family import Family
    from chemtrees._referee.papers import lines_in

    looks_like_a_path = re.fullmatch(r"[^=^]*\.[A-Za-z]{2,4}", text_or_path)
    if not (looks_like_a_path or os.path.exists(text_or_path)):  # noqa: PTH110 (Path.exists can raise on long text)
        return Family.from_partition(text_or_path, first_order)
    return Family.from_partition("\n".join(lines_in(text_or_path)), first_order)


def chosen_families(names: str, **options: Any) -> list["Family"]:
    """One family as for `chosen_family`, or several built-in ones with commas between their names."""
    from chemtrees._families.family_lookup import listed_names

    if options["python"]:
        return [chosen_family(names, **options)]
    return [chosen_family(name, **options) for name in listed_names(names)]


def output_options(formats: Iterable[str], default: str) -> Callable[[F], F]:
    """The options that say where the results go, and in which of these formats."""
    format_option = click.option(
        "--format",
        "format_name",
        type=click.Choice(list(formats), case_sensitive=False),
        help=f"The format of the output.  [default: that of the extension of -o, or else {default}]",
    )
    return lambda command: output_option(format_option(command))


def structure_options(command: F) -> F:
    """The options that say where structures go, and how a picture of them looks."""
    options = [
        click.option(
            "-o",
            "--output",
            metavar="PATH",
            callback=_file_or_folder_argument,
            help="Write to this file. A folder, such as mols/, gets one file for each structure.",
        ),
        click.option(
            "--format",
            "format_name",
            type=click.Choice(list(FORMATS), case_sensitive=False),
            help="The format of the output. By default it follows the extension of -o. A folder gets mol, or "
            "sdf if there are values to write.",
        ),
        click.option(
            "--size", type=int, metavar="PIXELS", help="For a picture: the width of each structure."
        ),
        click.option(
            "--columns", type=int, metavar="N", help="For a picture: the number of structures in a row."
        ),
        click.option("--rooted", is_flag=True, help="For a picture: draw trees with the root on top."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def parse_orders(text: str) -> Iterator[Order]:
    """Read `7`, `2..9`, `3,5,8` or `1..4x2..6`. The result is lazy, so a huge range is never listed."""
    items = [
        [_range_of(part, text) for part in re.split("[xX×]", item, maxsplit=1)] for item in text.split(",")
    ]
    return chain.from_iterable(
        ranges[0] if len(ranges) == 1 else ((m, n) for m in ranges[0] for n in ranges[1]) for ranges in items
    )


def _range_of(item: str, text: str) -> range:
    match = re.fullmatch(r"\s*(-?[0-9]{1,4000})\s*(?:(?:\.\.|[-–])\s*(-?[0-9]{1,4000})\s*)?", item)
    if not match:
        raise ChemtreesError(
            f"{brief(text)} is not an option, and it is not an order; give orders such as 7, 2..9 or 3,5,8, "
            "or 3x5 for a family with two parameters"
        )
    orders = range(int(match[1]), int(match[2] or match[1]) + 1)
    if not orders:
        raise ChemtreesError(f"the range {brief(item)} is empty; put the lower order first")
    return orders


def tell(message: str) -> None:
    try:
        click.echo(printable(message), file=sys.stderr)  # err=True would write over the status line
    except OSError:  # nobody can be told, but the results and the exit status must still be right
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """Drop what the stream still holds. Otherwise Python tries again at its exit, and complains."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def end_with_report(chunks: Iterable[str], output: str | None, status: int) -> NoReturn:
    """Write the report of a check, and exit. Status 2 changes no file, so the report is then only shown."""
    if status == 2 and output not in (None, "-"):
        tell(f"The check is undecided or incomplete, so {output} is not written. This is the report:")
        output = None
    write(chunks, output)
    raise SystemExit(status)


def tell_notes(tally: Tally) -> None:
    for note in tally.take():
        tell(f"Note: {note.with_count()}")


@contextmanager
def telling_notes() -> Iterator[None]:
    """Collect the notes that the library gives as warnings, and print each kind once at the end."""
    tally, show = Tally(), warnings.showwarning

    def gather(message: Warning | str, *details: Any, **keywords: Any) -> None:
        if isinstance(message, NoteWarning):
            tally.add([message.note])
        else:
            show(message, *details, **keywords)

    try:
        with warnings.catch_warnings(action="always", category=NoteWarning):
            warnings.showwarning = gather
            yield
    finally:
        tell_notes(tally)
