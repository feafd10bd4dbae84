"""A dead worker, a full disk or a closed stream gives one line and the status 2."""

import shlex
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from oracles import CHEMTREES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a POSIX shell")


@pytest.fixture(autouse=True)
def molecules(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")  # a limit on file size would cut the caches short
    Path("in.smi").write_text("".join(f"CC(C)CO molecule {number}\n" for number in range(1_000)))


def in_a_shell(line):
    return subprocess.run(line.format(shlex.join(CHEMTREES)), shell=True, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{} --help >/dev/full", "No space left"),
        ("{} families >&-", "is closed"),
        ("{} describe - <&-", "cannot read standard input"),
        ("ulimit -f 20; {} describe in.smi -o out.xlsx", "too large"),
        ("ulimit -f 2; {} describe --smiles CC -o out.xlsx", "too large"),
    ],
)
def test_one_line_and_no_file(line, cause):
    result = in_a_shell(line)
    assert (result.returncode, len(result.stderr.splitlines())) == (2, 1), result.stderr
    assert cause in result.stderr
    assert [path.name for path in Path().iterdir()] == ["in.smi"]


def test_a_stream_that_no_result_needs_may_be_closed_or_full():
    assert in_a_shell("{} describe in.smi -o out.csv <&- >&- 2>&-").returncode == 0
    assert len(Path("out.csv").read_text().splitlines()) == 1_001
    assert in_a_shell("{} index acene 0 2>/dev/full").returncode == 2
    assert in_a_shell("{} index --no-such-option 2>/dev/full").returncode == 2


def worker_of(process):
    return next((child for child in process.children() if "LokyProcess" in str(child.cmdline())), None)


def test_a_dead_worker():
    Path("in.smi").write_text("CC(C)CO\n" * 500_000)
    command = [*CHEMTREES, "describe", "in.smi", "--jobs", "2", "-o", "out.csv"]
    with psutil.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not worker_of(process):
            time.sleep(0.1)
        worker_of(process).kill()
        message = process.stderr.read()
    assert (process.returncode, len(message.splitlines())) == (2, 1), message
    assert "a worker process died" in message
    assert not Path("out.csv").exists()
