"""End with one line and the status 2 when a standard stream is closed or a disk is full."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from chemtrees._cli.common import discard, tell


def tell_error(error: Exception) -> None:
    is_closed = isinstance(error, OSError) and error.errno == errno.EBADF
    tell(f"Error: {'standard output is closed' if is_closed else error}")


@contextmanager
def guarding_streams() -> Iterator[None]:
    """For our own process only. It also covers what click prints, such as the help."""
    # Python has None for a closed stream. In its place we open one the wrong way round, so that it is an
    # error only for a command that uses it. Messages are simply dropped.
    for name, mode, flag in (
        ("stdin", "r", os.O_WRONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    ):
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, flag)  # the lowest free number, which is that of the stream
            os.set_inheritable(descriptor, True)
            setattr(sys, name, os.fdopen(descriptor, mode))
    # After a failed write, the files that openpyxl left open would each fail again as they are collected.
    sys.unraisablehook = lambda _: None
    try:
        yield
    except OSError as error:
        tell_error(error)
        raise SystemExit(2) from None
    finally:
        try:
            sys.stdout.flush()
        except OSError:  # every result was flushed when it was written, so this was told already
            discard(sys.stdout)
