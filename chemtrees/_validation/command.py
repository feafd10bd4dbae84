"""Running any program: SMILES on its standard input, one number a line back."""

import re
import signal
import subprocess
import tempfile
import time
from typing import IO, NamedTuple

from chemtrees._errors import ChemtreesError
from chemtrees._input_files import mark_as_read
from chemtrees._validation import processes
from chemtrees._validation.answers import Answer, printed
from chemtrees._validation.case import Case
from chemtrees._validation.programs import Descriptor
from chemtrees._validation.report import Report
from chemtrees._validation.run import announce_large_chains, run_suite
from chemtrees._validation.suite import Suite
from chemtrees._validation.watcher import Watcher, ignore
from chemtrees._writing.destination import on_windows

_MOST_OUTPUT = 2**24  # bytes; a program that prints without end must not fill the disk
_WORD = re.compile(r"""'[^']*'|"[^"]*"|[^\s'"<>|;&=]+""")
_CANNOT_RUN = (126, 127, 9009)  # the exit statuses of sh, and that of cmd.exe


class _Run(NamedTuple):
    status: int | None  # None if it had to be stopped
    numbers: list[Answer]
    last_words: str


def validate_command(
    command: str, descriptor: Descriptor, timeout: float, suite: Suite, watcher: Watcher
) -> Report:
    """Run the command once on all the cases, since start-up is often slow.

    If that fails, it is run once for each case.
    """
    mark_as_read(*(word.strip("'\"") for word in _WORD.findall(command)))  # such as the script that it runs
    answerable = [case for case in suite.cases(descriptor.index_name) if case.expected is not None]
    announce_large_chains(answerable, watcher)
    watcher.status(f"running the command on {len(answerable)} cases at once")
    run = _run(command, answerable, timeout)
    if run.status in _CANNOT_RUN:
        raise ChemtreesError(f"cannot run {command!r}: {run.last_words}")
    complete = run.status == 0 and len(run.numbers) == len(answerable)
    known = dict(zip(answerable, run.numbers, strict=True)) if complete else {}

    def ask(case: Case) -> Answer:
        return known.get(case) or _ask(command, case, timeout)

    # The large chains have been announced already.
    return run_suite(command, {descriptor: ask}, "command", suite, watcher._replace(tell=ignore))


def _ask(command: str, case: Case, timeout: float) -> Answer:
    status, numbers, last_words = _run(command, [case], timeout)
    if status is None:
        return processes.timed_out(timeout)
    if status < 0 or processes.is_windows_crash(status):
        return processes.died(status)
    if 128 < status < 128 + signal.NSIG and not on_windows():  # a signal, as the shell reports it
        return processes.died(128 - status)
    if status or not numbers:
        return Answer(failure="raised", detail=f"no number (exit status {status}) {last_words}".strip())
    return numbers[-1]


def _run(command: str, cases: list[Case], timeout: float) -> _Run:
    """Run the command once, with a SMILES on each line of its input, and collect the numbers it prints.

    It is stopped if it takes too long or prints too much, and its status is then None. Its streams are files,
    since a full pipe would block it.
    """
    with (
        tempfile.TemporaryFile() as given,
        tempfile.TemporaryFile() as output,
        tempfile.TemporaryFile() as log,
    ):
        given.write("".join(f"{case.smiles}\n" for case in cases).encode())
        given.seek(0)
        process = processes.start(command, stdin=given, stdout=output, stderr=log)
        deadline, status = time.monotonic() + timeout, None
        try:
            while (
                status is None and time.monotonic() < deadline and output.tell() + log.tell() < _MOST_OUTPUT
            ):
                try:
                    status = process.wait(0.05)
                except subprocess.TimeoutExpired:
                    continue
        finally:
            processes.end(process)
        lines = _lines(output)
        numbers = [answer for line in lines if (answer := printed(line.replace(",", ".")))]
        return _Run(status, numbers, (_lines(log) or lines or [""])[-1][:200])


def _lines(file: IO[bytes]) -> list[str]:
    file.seek(0)
    return [
        line for line in file.read(_MOST_OUTPUT).decode("utf-8-sig", "replace").splitlines() if line.strip()
    ]
