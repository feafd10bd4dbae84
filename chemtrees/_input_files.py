"""The files that a command reads: their encoding, and the list of them, which no output may overwrite."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType

PathOrDescriptor = str | os.PathLike[str] | int
_FileId = tuple[int, int]  # device and inode, which all the names and links of one file share

_files_read: ContextVar[set[_FileId] | None] = ContextVar("files_read", default=None)
named_encoding: ContextVar[str | None] = ContextVar("named_encoding", default=None)


@contextmanager
def decoding(encoding: str | None) -> Iterator[None]:
    """Every file that is opened inside this has that encoding, unless a byte-order mark says otherwise."""
    token = named_encoding.set(encoding or named_encoding.get())
    try:
        yield
    finally:
        named_encoding.reset(token)


@contextmanager
def protecting_inputs(read_already: Iterable[str] = ()) -> Iterator[None]:
    """No file that is read inside this can be written inside it.

    Each command runs in here. A Python program does not, since it may well replace a file that it once read.
    """
    token = _files_read.set(set(_files_read.get() or ()))
    try:
        mark_as_read(*read_already)
        yield
    finally:
        _files_read.reset(token)


def mark_as_read(*files: PathOrDescriptor) -> None:
    """Whatever is not an ordinary file is passed over."""
    if (known := _files_read.get()) is not None:
        known.update(filter(None, map(_file_id, files)))


def was_read(file: PathOrDescriptor) -> bool:
    return _file_id(file) in (_files_read.get() or ())


def _file_id(file: PathOrDescriptor) -> _FileId | None:
    if not os.path.isfile(file):  # noqa: PTH113 (it takes a descriptor too, and never raises)
        return None
    status = os.stat(file)  # noqa: PTH116
    return status.st_dev, status.st_ino


def files_of_modules() -> list[str]:
    """The source files of all that Python has imported, a user's own modules among them."""
    modules = [module for module in list(sys.modules.values()) if type(module) is ModuleType]
    return [file for module in modules if (file := vars(module).get("__file__"))]
