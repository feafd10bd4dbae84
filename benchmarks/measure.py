"""Timing, memory and the row of the table."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

PYTHON = sys.executable
CHEMTREES = [PYTHON, "-m", "chemtrees"]
NOISE = 1.2  # the factor by which a ratio of times commonly differs between runs

# A child's peak memory starts at its parent's size, so a small process must start it.
_LAUNCHER = """
import resource, subprocess, sys, time
with open(sys.argv[1], "wb") as output:
    start = time.perf_counter()
    status = subprocess.call(sys.argv[3:], stdout=output, stderr=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status != int(sys.argv[2]))
"""


class Row(NamedTuple):
    task: str
    peer: str
    measured: str
    target: str
    met: bool | None  # None if the peer is not installed
    is_within_noise: bool = False  # whether another run may well fall on the other side of the target


class Run(NamedTuple):
    seconds: float
    megabytes: float


def best(function, repeats=3):
    """The shortest time of several calls, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - start)
    return min(times), result


def process(*command, output=os.devnull, repeats=3, status=0):
    """The quickest of several runs of a whole process."""
    launch = [PYTHON, "-S", "-c", _LAUNCHER, output, *map(str, (status, *command))]
    runs = [subprocess.check_output(launch).split() for _ in range(repeats)]
    per_megabyte = 10**6 if sys.platform == "darwin" else 10**6 / 1024
    return min(Run(float(seconds), int(peak) / per_megabyte) for seconds, peak in runs)


def same(ours, theirs):
    if ours != theirs:
        raise SystemExit("the two sides gave different answers, so their times cannot be compared")


def _time(seconds):
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{seconds * scale:.3g}'):,g} {unit}"


def _is_near(ratio, target):
    return 1 / NOISE <= ratio / target <= NOISE


def faster(task, peer, ours, theirs, at_least):
    ratio = theirs / ours
    measured = f"{ratio:,.{0 if ratio > 20 else 1}f}× as fast ({_time(ours)}, {_time(theirs)})"
    return Row(task, peer, measured, f"≥ {at_least:,}×", ratio >= at_least, _is_near(ratio, at_least))


def within(task, peer, ours, theirs, at_most):
    ratio = ours / theirs
    return Row(
        task,
        peer,
        f"{ratio:.2f}× the time ({_time(ours)}, {_time(theirs)})",
        f"≤ {at_most}×",
        ratio <= at_most,
        _is_near(ratio, at_most),
    )


def flat_memory(task, peer, large, small):
    growth = large.megabytes / small.megabytes
    measured = f"{growth:.2f}× ({large.megabytes:.0f} MB, {small.megabytes:.0f} MB)"
    return Row(task, peer, measured, "flat (≤ 1.1×)", growth <= 1.1)


def memory(task, run, under):
    return Row(task, "", f"{run.megabytes:.0f} MB", f"< {under} MB", run.megabytes < under)
