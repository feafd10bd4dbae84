"""Keep RDKit's log quiet while we work. Its complaints are turned into errors by other means."""

import threading
from contextlib import ExitStack

from rdkit import rdBase


class _Quiet:
    """RDKit's log is shared by all threads.

    So it is blocked by the first to enter, and restored by the last.
    """

    def __init__(self) -> None:
        self._lock, self._entered, self._blocked = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._entered:
                self._blocked.enter_context(rdBase.BlockLogs())
            self._entered += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._entered -= 1
            if not self._entered:
                self._blocked.close()


quiet_rdkit = _Quiet()
