"""Where results go: standard output, or a file that appears whole or not at all."""

import errno
import gzip
import os
import re
import shutil
import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from typing import BinaryIO

from chemtrees._errors import ChemtreesError, brief, match_name
from chemtrees._input_files import was_read
from chemtrees._progress import end_progress
from chemtrees._writing.cells import printable

_SPELLINGS = {"smiles": "smi", "sd": "sdf", "edges": "edgelist", "ndjson": "jsonl", "tex": "latex"}
_BINARY_FORMATS = ("png", "xlsx")
# A file with one of these extensions promises more than plain text.
_WELL_KNOWN_FORMATS = {
    *("smi", "mol", "sdf", "mol2", "xyz", "pdb", "cml", "cdx", "cdxml", "graphml", "edgelist"),
    *("svg", "png", "jpg", "pdf", "html", "docx", "json", "jsonl", "xlsx", "xls", "zip", "bz2", "xz"),
}
_STANDARD_OUTPUT = 1
_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?:self|\d+))/fd/(\d+)")


def on_windows() -> bool:
    return sys.platform == "win32"


def path_text(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise ChemtreesError(f"expected the path of a file to write, not {brief(path)}")
    return os.fsdecode(path)


def _is_gzipped(path: str | None) -> bool:
    return (path or "").lower().endswith(".gz")


def choose_format(
    path: str | None, chosen: str | None, formats: Collection[str], default: str, any_text_file: bool = False
) -> str:
    """The format that was asked for, or else the one that the file's extension names.

    With `any_text_file`, an extension that names no well-known format gets the default too.
    """
    extension = Path((path or "").lower().removesuffix(".gz")).suffix.removeprefix(".")
    if extension not in formats:
        extension = _SPELLINGS.get(extension, extension)
    if chosen is not None:
        name = match_name(chosen, formats, "format")
    elif extension in formats:
        name = extension
    elif extension in ("", "txt") or (any_text_file and extension not in _WELL_KNOWN_FORMATS):
        name = default
    else:
        extensions = ", ".join(".tex" if name == "latex" else f".{name}" for name in formats)
        raise ChemtreesError(f"cannot tell the format of {path}; use one of {extensions}")
    if name in _BINARY_FORMATS and _is_gzipped(path):
        raise ChemtreesError(f"{name} is compressed already; leave out the .gz")
    if name in _BINARY_FORMATS and path in (None, "-") and sys.stdout.isatty():
        raise ChemtreesError(f"{name} cannot be shown in a terminal; use -o FILE")
    return name


def is_folder(path: str | None) -> bool:
    """Whether this is a folder, or ends in a separator and so asks for one."""
    if not path or path == "-":
        return False
    separators = ("/", "\\") if on_windows() else ("/",)
    return path.endswith(separators) or os.path.isdir(path)  # noqa: PTH112 (Path.is_dir can raise)


def require_folder(path: str) -> None:
    """Refuse a folder that cannot be made, since a file is in the way."""
    for each in (Path(path), *Path(path).parents):
        if os.path.lexists(each) and not os.path.isdir(each):  # noqa: PTH112
            raise ChemtreesError(f"cannot write to {path}: {each} is a file, and not a folder")


def require_writable(path: str) -> None:
    """Refuse now what would otherwise fail only after all the work."""
    target = Path(path)
    try:
        if is_folder(path) or target.is_dir():
            raise ChemtreesError(f"cannot write {path}: it is a folder; give the name of a file")
        if not target.parent.is_dir():
            raise ChemtreesError(f"cannot write {path}: there is no folder {target.parent}")
        if on_windows() and target.is_file():
            target.open("r+b").close()
    except OSError as error:
        message = f"cannot write {path}: {error.strerror}"
        if on_windows():
            message += "; if another program, such as Excel, has it open, close it there"
        raise ChemtreesError(message) from None


def require_replaceable(path: str) -> None:
    """Refuse a file that cannot be written, or that is one of the inputs."""
    require_writable(path)
    if was_read(path):
        raise ChemtreesError(f"{path} is also an input, and would be overwritten; choose another name")


def write(chunks: Iterable[str | bytes], path: str | None = None) -> None:
    """Write text as UTF-8, and gzip it if the name ends in .gz. None and `-` are standard output.

    Any text may end up on a terminal, so control characters are spelled out here, whatever its format.
    """
    with ExitStack() as stack:
        file = stack.enter_context(_opened(path))
        stream: BinaryIO | gzip.GzipFile = file
        if _is_gzipped(path):  # with no name or date inside, so that every run gives the same bytes
            stream = stack.enter_context(gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0))
        may_be_seen = file.isatty() or not file.seekable()  # a pipe may lead to the terminal too
        for chunk in chunks:
            if may_be_seen:
                end_progress()
            stream.write(printable(chunk).encode() if isinstance(chunk, str) else chunk)


@contextmanager
def _opened(path: str | None) -> Iterator[BinaryIO]:
    if path is None or path == "-":
        with _standard_output() as stream:
            yield stream
        return
    require_replaceable(path)
    target = Path(path)
    descriptor = _descriptor_named(target)
    if descriptor is not None:  # the shell opened it, perhaps to append
        with os.fdopen(os.dup(descriptor), "wb") as stream:
            yield stream
    elif target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
        with target.open("wb") as stream:
            yield stream
    else:
        with _replacing(target) as stream:
            yield stream


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    if was_read(_STANDARD_OUTPUT):  # as with `describe a.csv >> a.csv`, which would never end
        raise ChemtreesError("the output goes to a file that is also an input; choose another name")
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        if on_windows() and error.errno == errno.EINVAL:  # how a closed pipe shows there
            raise BrokenPipeError from None
        raise


def _descriptor_named(target: Path) -> int | None:
    """The open descriptor behind a path such as /dev/stdout or /dev/fd/3."""
    for _ in range(40):  # as many links as the system itself follows
        if match := _DESCRIPTOR.fullmatch((target.parent.resolve() / target.name).as_posix()):
            return int(match[1])
        if not target.is_symlink():
            break
        target = target.parent / target.readlink()
    return None


@contextmanager
def _replacing(shown: Path) -> Iterator[BinaryIO]:
    """A hidden file beside the target, which takes its place only when it is complete."""
    target = shown.resolve()
    partial = target.with_name(f".chemtrees-{os.urandom(6).hex()}.part")
    try:
        stream = partial.open("xb")
    except OSError as error:
        raise ChemtreesError(f"cannot write {shown}: {error.strerror}") from None
    try:
        with stream:
            yield stream
        if target.exists():
            shutil.copymode(target, partial)
        try:
            partial.replace(target)
        except PermissionError:  # opened by another program while we worked
            names = (target.with_name(f"new-{number}-{target.name}") for number in count(1))
            spare = partial.rename(next(name for name in names if not name.exists()))
            raise ChemtreesError(
                f"cannot replace {shown}, perhaps as another program has it open; the results are in {spare}"
            ) from None
    finally:
        partial.unlink(missing_ok=True)
