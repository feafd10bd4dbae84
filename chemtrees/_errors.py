"""The one error type, and the argument checks that every layer shares."""

import difflib
import math
import operator
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any


class ChemtreesError(ValueError):
    """Bad input. The message says what was wrong, where, and what to do."""

    __module__ = "chemtrees"


class MissingPackage(ChemtreesError, ImportError):
    """An optional package is not installed."""


class BadMember(ChemtreesError):
    """A user's function gave no member that can be used. That must not pass for a limit."""


class NoFormula(ChemtreesError):
    """The index has no formula in this family. The message says why."""


class NoStructure(NoFormula):
    """The answer needs a built member, and the family is only a stated edge partition."""


@contextmanager
def prefixed(start: str) -> Iterator[None]:
    """Put this text before the message of any of our errors, to say where it arose."""
    try:
        yield
    except ChemtreesError as error:
        raise ChemtreesError(f"{start}{error}") from None


@contextmanager
def needing(package: str, extra: str) -> Iterator[None]:
    """Say what to install, if an import inside this fails."""
    try:
        yield
    except ImportError as error:
        message = f'this needs {package}; install it with: pip install {package} (or the extra ".[{extra}]")'
        raise MissingPackage(message) from error


def brief(value: object) -> str:
    """Show a value in a message, however large it is."""
    if type(value) is int:
        if abs(value) < 10**30:
            return f"{value:,}"
        sign = "-" if value < 0 else ""
        return f"about {sign}10^{math.log10(abs(value)):.0f}"
    text = repr(value)
    return text if len(text) <= 64 else f"{text[:48]}...{text[-12:]}"


def roughly(number: int) -> str:
    """An estimate, as in "about 2,000" and "about 10^40"."""
    return f"about {brief(number).removeprefix('about ')}"


def counted(number: int, noun: str) -> str:
    """A number with its noun, as in "1 edge" and "2,000 edges"."""
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def whole_number(value: Any, what: str, least: int | None = None, most: int | None = None) -> int:
    """Return `value` as an int. Numpy integers pass; floats and booleans do not."""
    kind = type(value).__name__
    try:
        number = int(operator.index(None if kind in ("bool", "bool_") else value))  # type: ignore[arg-type]
    except TypeError:
        raise ChemtreesError(f"{what} must be an integer, not the {kind} {brief(value)}") from None
    if least is not None and number < least:
        raise ChemtreesError(f"{what} must be at least {brief(least)}, not {brief(number)}")
    if most is not None and number > most:
        raise ChemtreesError(f"{what} is {brief(number)}, past the limit of {brief(most)}")
    return number


def plain_name(name: str) -> str:
    """Drop what users vary freely in a name: case, spaces, `_` and `-`."""
    return re.sub(r"[\s_-]", "", name).casefold()


def match_name(name: object, known: Collection[str], what: str, suggestion: str | None = None) -> str:
    """Return the known name that `name` means, or else suggest one, by default the nearest."""
    if not isinstance(name, str):
        raise ChemtreesError(f"the {what} must be given by name, not as {brief(name)}")
    if name in known:
        return name
    spellings = {plain_name(entry): entry for entry in known}
    if plain_name(name) in spellings:
        return spellings[plain_name(name)]
    nearest = (spellings[near] for near in difflib.get_close_matches(plain_name(name), spellings, n=1))
    suggestion = suggestion or next(nearest, None)
    hint = f"; did you mean {suggestion!r}?" if suggestion else "."
    raise ChemtreesError(f"unknown {what} {brief(name)}{hint} Choose from: {', '.join(spellings.values())}")
