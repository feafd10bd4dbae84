"""What Windows does differently, with mocks in its place."""

import errno
import io
import os
import signal
import sys
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

from chemtrees._cli import main
from chemtrees._validation import command
from chemtrees._writing import destination


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    monkeypatch.setattr(destination, "sys", SimpleNamespace(platform="win32", stdout=sys.stdout))


def test_only_file_arguments_are_expanded(run, monkeypatch):
    for name, smiles in (("a.smi", "CCO"), ("b.smi", "CCCC"), ("ABC", "N")):
        Path(name).write_text(smiles)
    arguments = ["describe", "*.smi", "--smiles", "*C", "--index", "wiener", "-o", "out.csv"]
    monkeypatch.setattr(sys, "argv", ["chemtrees", *arguments])
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    monkeypatch.setattr("chemtrees._cli._keep_interrupts_from_rdkit", lambda: None)  # Windows has no sigwait
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(sys, "set_int_max_str_digits", lambda _: None)
    with pytest.raises(SystemExit, match="0"):
        main()
    assert Path("out.csv").read_text().split()[1:] == [",CCO,4,", ",CCCC,10,", ",*C,1,"]
    assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, [])


def test_a_closed_pipe():
    class ClosedPipe(io.BytesIO):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    destination.sys.stdout = SimpleNamespace(buffer=ClosedPipe())
    with pytest.raises(BrokenPipeError):
        destination.write(["CC"])


@pytest.mark.parametrize(
    ("status", "failure"),
    [(0xC0000005, "died"), (0xE06D7363, "died"), (0xFFFFFFFF, "raised"), (139, "raised")],
)
def test_a_crash_is_no_refusal(monkeypatch, status, failure):
    monkeypatch.setattr(command, "_run", lambda *_: command._Run(status, [], ""))
    assert command._ask("program", None, 1).failure == failure


def locked(*_):
    raise PermissionError(errno.EACCES, "Permission denied")


def test_a_file_that_excel_holds_is_refused_before_the_work(run, monkeypatch):
    Path("out.csv").write_text("old")
    monkeypatch.setattr(Path, "open", locked)
    assert "such as Excel" in run("describe", "missing.smi", "-o", "out.csv", status=2).stderr


def test_the_work_is_kept_if_the_file_is_opened_meanwhile(run, monkeypatch):
    Path("out.smi").write_text("old")
    monkeypatch.setattr(Path, "replace", locked)
    assert "new-1-out.smi" in run("isomers", 3, "-o", "out.smi", status=2).stderr
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "out.smi": "old",
        "new-1-out.smi": "CCC\n",
    }
