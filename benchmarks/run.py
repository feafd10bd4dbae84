"""Print the table of docs/benchmarks.md: every group of targets, or those named. Exits 1 on a miss."""

import contextlib
import os
import platform
import re
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from targets import GROUPS

PEERS = ["igraph", "mordredcommunity", "chematic"]
PACKAGES = ["chemtrees", "rdkit", "networkx", "numpy", "gmpy2", "sympy", *PEERS]
OUTCOMES = {True: "met", False: "**missed**", None: "not measured"}


def processor():
    with contextlib.suppress(OSError, TypeError):
        return re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[1]
    return platform.machine()


groups = {group.__name__: group for group in GROUPS}
if unknown := set(sys.argv[1:]) - set(groups):
    sys.exit(f"unknown group {unknown.pop()}; choose from {', '.join(groups)}")
print("| Task | Peer | Measured (ours, peer's) | Target | |\n|---|---|---|---|---|")
missed = False
with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    for name in sys.argv[1:] or groups:
        for row in groups[name]():
            outcome = OUTCOMES[row.met] + (", within noise" if row.is_within_noise else "")
            print(f"| {' | '.join(row[:4])} | {outcome} |", flush=True)
            missed |= row.met is False
print(f"\n{processor()}, {os.cpu_count()} cores, {platform.system()}; Python {platform.python_version()};")
print(", ".join(f"{package} {version(package)}" for package in PACKAGES) + ".")
sys.exit(missed)
