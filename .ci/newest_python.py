"""Print the path of the newest Python on this machine, if it is newer than the one that runs this file."""

import os
import subprocess
import sys
from pathlib import Path

PYENV = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))


def version_of(python):
    """An empty tuple if it does not run, as a pyenv shim of an inactive version does not."""
    script = "import ensurepip, sys; print(*sys.version_info[:2])"
    result = subprocess.run([python, "-c", script], capture_output=True, text=True)
    return tuple(map(int, result.stdout.split()))


folders = [*map(Path, os.get_exec_path()), *PYENV.glob("versions/*/bin")]
found = [(version_of(python), python) for folder in folders for python in folder.glob("python3.[0-9][0-9]")]
version, python = max(found, default=((), None))
if version > sys.version_info[:2]:
    print(python)
