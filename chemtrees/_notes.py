"""Notes tell of what changes no result, such as a skipped title. Each kind is told once.

Input with two meanings is an error, and never a note. `tests/project/test_notes.py` lists every kind.
"""

import inspect
import traceback
import warnings
from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

from chemtrees._errors import counted


class Note(NamedTuple):
    """Something of one `kind` that happened so many `times`, for things called `noun`.

    `text` describes the first of them.
    """

    kind: str
    text: str
    noun: str = "record"
    times: int = 1

    def at(self, place: str) -> "Note":
        return self._replace(text=f"{place}: {self.text}")

    def __str__(self) -> str:
        return self.text if self.times == 1 else self.with_count()

    def with_count(self) -> str:
        return f"{self.text} ({counted(self.times, self.noun)} in all)"


UNREAD_DESCRIPTOR = Note(
    "descriptor", "a name is read for its constitution, so its stereo descriptor is left out"
)


class Tally:
    """Notes merged by kind, so that memory does not grow with their number."""

    def __init__(self) -> None:
        self._by_kind: dict[str, Note] = {}

    def add(self, notes: Iterable[Note]) -> None:
        for note in notes:
            first = self._by_kind.get(note.kind)
            self._by_kind[note.kind] = first._replace(times=first.times + note.times) if first else note

    def take(self) -> tuple[Note, ...]:
        notes = tuple(self._by_kind.values())
        self._by_kind.clear()
        return notes


class NoteWarning(UserWarning):
    """The class of our warnings. Each tells of something that changes no result, such as a skipped title.

    Examples
    --------
    >>> import warnings
    >>> import chemtrees as ct
    >>> with warnings.catch_warnings(action="ignore", category=ct.NoteWarning):
    ...     ct.wiener_index("C/C=C/CC |Sg:n:2,3:2:ht|")  # the bracket cuts a trans bond
    56
    """

    __module__ = "chemtrees"

    def __init__(self, note: Note) -> None:
        super().__init__(note)
        self.note = note


def warn(notes: Iterable[Note]) -> None:
    for note in notes:
        frames = (frame for frame, _ in traceback.walk_stack(inspect.currentframe()))
        ours = takewhile(lambda frame: frame.f_globals.get("__name__", "").startswith("chemtrees."), frames)
        warnings.warn(NoteWarning(note), stacklevel=len(list(ours)) + 1)  # shown at the caller's own line


def warn_of(kind: str, text: str, noun: str, times: int = 1) -> None:
    warn([Note(kind, text, noun, times)])
