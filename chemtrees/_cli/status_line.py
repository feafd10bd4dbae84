"""One line on the terminal that shows what a slow command is doing. `rich.progress` draws it."""

import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager, suppress
from typing import TypeVar

from chemtrees._progress import display

T = TypeVar("T")

_QUIET_SECONDS = 1.0  # a quicker command shows nothing, and never imports rich
_SECONDS_BETWEEN_DRAWINGS = 0.2


class _StatusLine(threading.Thread):
    """It is a thread, so that the line appears even if the work has not finished its first item."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self._ended, self._activity = threading.Event(), "working"
        self._count: tuple[int, int | None, str] | None = None  # so many, of so many, such things

    def counted(self, items: Iterable[T], noun: str) -> Iterator[T]:
        total = len(items) if isinstance(items, Sized) else None
        if self._count or total == 1:  # only the outermost loop is shown
            yield from items
            return
        try:
            self._count = 0, total, noun
            for done, item in enumerate(items, start=1):
                yield item
                self._count = done, total, noun
        finally:
            self._count = None

    def show(self, activity: str) -> None:
        self._activity = activity

    def end(self) -> None:
        self._ended.set()
        self.join()

    def run(self) -> None:
        if hasattr(signal, "pthread_sigmask"):  # signals are for the main thread
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        if not self._ended.wait(_QUIET_SECONDS):
            with suppress(OSError):  # the terminal may be gone
                self._draw()

    def _draw(self) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

        text = TextColumn("{task.description}", markup=False)
        with Progress(
            *(text, BarColumn(), TimeElapsedColumn(), TimeRemainingColumn()),
            console=Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=sys.stdout.isatty(),  # what a user's function prints goes above the line
        ) as progress:
            progress.console.show_cursor()  # or it would stay hidden if the command were killed
            progress.add_task("", total=None)
            (task,) = progress.tasks
            task.start_time = progress.get_time() - _QUIET_SECONDS
            while not self._ended.is_set():
                done, task.total, noun = self._count or (0, None, "")
                of_total = f" of {task.total:,}" if task.total else ""
                description = f"{noun}: {done:,}{of_total}" if noun else self._activity
                progress.update(task.id, description=description, completed=done, refresh=True)
                self._ended.wait(_SECONDS_BETWEEN_DRAWINGS)


@contextmanager
def showing_status() -> Iterator[None]:
    """Keep the line while the command runs, if its messages go to a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    token = display.set(line := _StatusLine())
    line.start()
    try:
        yield
    finally:
        line.end()
        display.reset(token)
