"""Let long steps inside the library show their progress, if a command has asked for that."""

from collections.abc import Iterable
from contextvars import ContextVar
from typing import Protocol, TypeVar

T = TypeVar("T")


class Display(Protocol):
    def counted(self, items: Iterable[T], noun: str) -> Iterable[T]:
        """The same items. It shows how many have been used."""

    def show(self, activity: str) -> None:
        """Say what is running."""

    def end(self) -> None:
        """Take the display off the screen for good."""


display: ContextVar[Display | None] = ContextVar("display", default=None)


def with_progress(items: Iterable[T], noun: str) -> Iterable[T]:
    shown = display.get()
    return shown.counted(items, noun) if shown else items


def show_activity(activity: str) -> None:
    if shown := display.get():
        shown.show(activity)


def end_progress() -> None:
    """Call this before results reach the terminal."""
    if shown := display.get():
        shown.end()
