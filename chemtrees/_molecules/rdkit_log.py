"""Find out why RDKit could not parse a text."""

import contextlib
import os
import re
import tempfile
import threading
from collections.abc import Callable

from rdkit import rdBase

_LOG_LOCK = threading.Lock()


def complaint_of(failing_parse: Callable[[], object]) -> str:
    """Parse again and return the first line that RDKit logs: it gives its reasons nowhere else."""
    with _LOG_LOCK, tempfile.TemporaryFile("w+", errors="replace") as log, rdBase.BlockLogs():
        standard_error = os.dup(2)
        try:
            os.dup2(log.fileno(), 2)
            for level in ("rdApp.error", "rdApp.warning"):
                rdBase.EnableLog(level)
            with contextlib.redirect_stderr(log):
                failing_parse()
        finally:
            rdBase.DisableLog("rdApp.*")
            os.dup2(standard_error, 2)
            os.close(standard_error)
        log.seek(0)
        return re.sub(r"^\[[\d:]+\] ", "", log.readline(300)).strip()
