"""Running a Python tool in a worker process, which is replaced when it hangs or dies."""

import json
import queue
import subprocess
import sys
import threading
from contextlib import closing, suppress
from functools import partial
from typing import IO, Any

from chemtrees._errors import ChemtreesError
from chemtrees._indices.selection import chosen_indices, meaning, named_singly
from chemtrees._input_files import mark_as_read
from chemtrees._validation import processes
from chemtrees._validation.answers import Answer
from chemtrees._validation.case import Case
from chemtrees._validation.programs import Descriptor, unweighted
from chemtrees._validation.report import Report
from chemtrees._validation.run import run_suite, with_input_advice
from chemtrees._validation.suite import Suite
from chemtrees._validation.tools import is_function_path
from chemtrees._validation.watcher import Watcher

_LEAST_SECONDS_TO_LOAD = 30


def validate_tool(
    specification: str, wanted: str | None, kind: str, timeout: float, suite: Suite, watcher: Watcher
) -> Report:
    """Check a named library (by default, for every index that it has) or a function."""
    with closing(_Worker(specification, timeout)) as worker:
        greeting = worker.start()
        label = greeting["label"]
        mark_as_read(*greeting["files"])
        if is_function_path(specification):
            descriptor = Descriptor.named(wanted or "wiener")
            ask = partial(worker.ask, descriptor)
            report = run_suite(label, {descriptor: partial(ask, kind=kind)}, kind, suite, watcher)
            return with_input_advice(report, kind, ask)
        chosen = _wanted_of(specification, [Descriptor(*found) for found in greeting["descriptors"]], wanted)
        asks = {descriptor: partial(worker.ask, descriptor, kind=greeting["input"]) for descriptor in chosen}
        return run_suite(label, asks, "library", suite, watcher)


def _wanted_of(library: str, available: list[Descriptor], wanted: str | None) -> list[Descriptor]:
    if wanted is None:
        return available
    indices = dict.fromkeys(map(meaning, chosen_indices(unweighted(wanted))))
    chosen = [descriptor for index in indices for descriptor in available if descriptor.index_name == index]
    has = dict.fromkeys(descriptor.index_name for descriptor in available)
    lacking = [index for index in map(meaning, named_singly(unweighted(wanted))) if index not in has]
    if lacking or not chosen:
        raise ChemtreesError(f"{library} has no {lacking[0] if lacking else wanted}; it has {', '.join(has)}")
    return chosen


class _Worker:
    def __init__(self, specification: str, timeout: float) -> None:
        self._specification, self._timeout = specification, timeout
        self._process: Any = None

    def start(self) -> dict[str, Any]:
        # -P keeps a stray numpy.py in the user's folder from replacing our own imports.
        command = [sys.executable, "-P", "-m", f"{__package__}.worker", self._specification]
        self._process = processes.start(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0
        )
        self._replies: queue.Queue[bytes] = queue.Queue()
        threading.Thread(target=_relay, args=(self._process.stdout, self._replies), daemon=True).start()
        greeting = self._reply(max(self._timeout, _LEAST_SECONDS_TO_LOAD))
        if isinstance(greeting, Answer):
            raise ChemtreesError(f"cannot load {self._specification}: {greeting.detail}")
        if "error" in greeting:
            raise ChemtreesError(greeting["error"])
        return greeting

    def ask(self, descriptor: Descriptor, case: Case, kind: str) -> Answer:
        if self._process is None:
            self.start()
        with suppress(OSError):  # a dead worker shows in the reply
            self._process.stdin.write(json.dumps([kind, descriptor, vars(case)]).encode() + b"\n")
        return Answer(*self._reply(self._timeout))

    def _reply(self, seconds: float) -> Any:
        with suppress(queue.Empty):
            if line := self._replies.get(timeout=seconds):
                return json.loads(line)
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)
        status = self._process.poll()
        self.close()
        return processes.timed_out(seconds) if status is None else processes.died(status)

    def close(self) -> None:
        if self._process is not None:
            processes.end(self._process)
            self._process.stdin.close()
            self._process = None


def _relay(stream: IO[bytes], replies: "queue.Queue[bytes]") -> None:
    with stream:
        for line in stream:
            replies.put(line)
    replies.put(b"")
