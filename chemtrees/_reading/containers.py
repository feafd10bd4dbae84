"""Open a path as streams of bytes. This is the only place that knows compression and archives."""

import bz2
import gzip
import io
import lzma
import os
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._input_files import mark_as_read

Source = str | os.PathLike[str]
Stream = io.BufferedReader

_STANDARD_INPUT = 0
_SIGNATURE_BYTES = 512
_MOST_LAYERS = 4
_COMPRESSIONS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\0": lzma.open,
    **{b"BZh%d" % level: bz2.open for level in range(1, 10)},
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


class File(NamedTuple):
    """`name` is for messages. `extension` is the one inside any compression, in lower case."""

    name: str
    extension: str
    stream: Stream
    is_workbook: bool = False
    is_one_of_several: bool = False


def label(source: Source) -> str:
    return "standard input" if source == "-" else os.fspath(source)


@contextmanager
def open_files(source: Source) -> Iterator[Iterator[File]]:
    """The file, standard input for `-`, or each file of a zip archive. Errors get the source's name."""
    if not isinstance(source, str | os.PathLike):
        raise ChemtreesError(f"expected the path of a file, not {brief(source)}")
    name = Path(label(source)).name
    mark_as_read(_STANDARD_INPUT if source == "-" else source)
    try:
        with ExitStack() as stack:
            owned = sys.stdin.buffer if source == "-" else stack.enter_context(Path(source).open("rb"))
            yield stack.enter_context(closing(_unpacked(owned, name, layer=0)))
    except ChemtreesError as error:
        raise ChemtreesError(f"{label(source)}: {error}") from None
    except IsADirectoryError:
        raise ChemtreesError(
            f"cannot read {label(source)}: it is a folder; name its files, as in mols/*.mol"
        ) from None
    except _DAMAGE as error:
        raise ChemtreesError(
            f"cannot read {label(source)}: {getattr(error, 'strerror', '') or error}"
        ) from None


@contextmanager
def open_file(source: Source) -> Iterator[File]:
    with open_files(source) as files:
        file = next(files)
        if file.is_one_of_several:
            raise ChemtreesError("this archive holds several files; unpack it, and name one")
        yield file


def _unpacked(
    raw: Any, name: str, layer: int, is_one_of_several: bool = False
) -> Generator[File, None, None]:
    if layer > _MOST_LAYERS:
        raise ChemtreesError(f"it is packed more than {_MOST_LAYERS} times over; unpack it first")
    stream: Stream = io.BufferedReader(_Borrowed(raw))
    start = stream.peek()
    if unpack := next((unpack for mark, unpack in _COMPRESSIONS.items() if start.startswith(mark)), None):
        with unpack(stream) as inner:
            yield from _unpacked(inner, name, layer + 1, is_one_of_several)
    elif start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with tempfile.TemporaryFile() as copy:  # an archive is read from its end, which a pipe cannot do
            shutil.copyfileobj(stream, copy)
            yield from _zipped(copy, name, layer, is_one_of_several)
    else:
        suffixes = [s for s in Path(name.lower()).suffixes if s not in (".gz", ".bz2", ".xz", ".zip")]
        yield File(name, suffixes[-1] if suffixes else "", stream, is_one_of_several=is_one_of_several)


def _zipped(copy: Any, name: str, layer: int, is_one_of_several: bool) -> Iterator[File]:
    """The files in a zip archive, without hidden ones. A workbook is a zip too, but counts as one file."""
    try:
        archive = zipfile.ZipFile(copy)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise ChemtreesError(f"this is not a readable xlsx workbook or zip archive ({error})") from None
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    paths = [PurePosixPath(entry.filename) for entry in entries]
    if PurePosixPath("[Content_Types].xml") in paths or PurePosixPath("mimetype") in paths:
        _require_xlsx(archive)
        yield File(name, ".xlsx", copy, True, is_one_of_several)
        return
    wanted = [
        (entry, path)
        for entry, path in zip(entries, paths, strict=True)
        if "__MACOSX" not in path.parts and not path.name.startswith(".")
    ]
    if not wanted:
        raise ChemtreesError("this archive holds no file")
    copies: Counter[PurePosixPath] = Counter()  # an archive may have the same name twice
    for entry, path in wanted:
        copies[path] += 1
        shown = path if copies[path] == 1 else path.with_name(f"({copies[path]}) {path.name}")
        with _entry(archive, entry) as inner:
            yield from _unpacked(inner, f"{name}/{shown}", layer + 1, is_one_of_several or len(wanted) > 1)


def _entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Any:
    try:
        return archive.open(entry)
    except (RuntimeError, KeyError, ValueError) as error:  # a password, or a rare compression
        raise ChemtreesError(f"cannot unpack {entry.filename} ({error}); unpack it first") from None


def _require_xlsx(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    if "mimetype" in names:
        kind = "an OpenDocument file"
    elif "xl/workbook.bin" in names:
        kind = "a binary workbook (.xlsb)"
    elif not any(name.startswith("xl/") for name in names):
        kind = "an Office document, and no workbook"
    elif "_rels/.rels" in names and b"purl.oclc.org/ooxml" in _entry(
        archive, archive.getinfo("_rels/.rels")
    ).read(2**16):
        kind = "a Strict Open XML workbook"
    else:
        return
    raise ChemtreesError(f"this is {kind}; save the table as an ordinary Excel workbook (.xlsx), or as CSV")


class _Borrowed(io.RawIOBase):
    """A view of a stream that does not close it. Its first read is long enough to show a file's signature."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream
        self._start = stream.read(_SIGNATURE_BYTES)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start[: len(buffer)] or self._stream.read1(len(buffer))
        self._start = self._start[len(data) :]
        buffer[: len(data)] = data
        return len(data)


def name_of_file(path: Source) -> str:
    """What to call the family that a file describes."""
    return "".join(c if c.isprintable() else "_" for c in Path(os.fsdecode(path)).stem)
