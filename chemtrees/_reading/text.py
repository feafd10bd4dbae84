"""From bytes to lines of text: the one place that knows encodings, line ends and how long a line may be."""

import codecs
import io
import re
from collections.abc import Iterator

import webencodings

from chemtrees._errors import ChemtreesError, brief
from chemtrees._input_files import named_encoding
from chemtrees._reading.containers import Stream

MAX_LINE = 20_000_000
TOO_LONG = f"it is longer than the limit of {MAX_LINE:,} characters"
_EXAMPLES = "a CSV file from Excel often has cp1252, and others are cp1251, gbk, shift_jis and utf-16-le"

# A byte that did not fit, or a zero byte before a letter, as UTF-16 has. Other zero bytes pad a field.
_MISFIT = re.compile(r"[\udc80-\udcff]|\0\w")


class OverlongLine(str):
    """The start of a line that is past the limit."""


def _codec(encoding: object) -> webencodings.Encoding:
    try:
        io.TextIOWrapper(io.BytesIO(), encoding)  # type: ignore[arg-type]  # this refuses `hex` and its like
        return webencodings.Encoding(encoding, codecs.lookup(str(encoding)))
    except (LookupError, TypeError, ValueError):
        raise ChemtreesError(f"unknown encoding {brief(encoding)}; {_EXAMPLES}") from None


def text_lines(stream: Stream, encoding: str | None = None, most_bytes: int | None = None) -> Iterator[str]:
    """Lines that end in LF. A byte-order mark decides the encoding, or else the user, or else it is UTF-8."""
    named = _codec(encoding or named_encoding.get() or "utf-8")
    name = webencodings.decode(stream.peek()[:4], named, errors="ignore")[1].name
    data = stream if most_bytes is None else io.BytesIO(stream.read(most_bytes))
    text = io.TextIOWrapper(data, name, errors="surrogateescape")
    number = 0
    try:
        while line := text.readline(MAX_LINE + 1):
            number += 1
            if len(line) > MAX_LINE and not line.endswith("\n"):
                while (rest := text.readline(2**20)) and not rest.endswith("\n"):
                    pass
                yield OverlongLine(f"{line[:60]}...\n")
            elif line.isascii() and "\0" not in line:
                yield line
            elif _MISFIT.search(line):
                zero = " has a zero byte, and so" if "\0" in line else ""
                raise _does_not_fit(f"line {number}{zero}", name)
            else:
                yield line.lstrip("\ufeff").replace("\0", "")  # joined files have a mark in each part
    except UnicodeError:
        raise _does_not_fit("it", name) from None


def _does_not_fit(what: str, encoding: str) -> ChemtreesError:
    return ChemtreesError(
        f"{what} is not text in the encoding {encoding}; save the file as UTF-8, or name its encoding with "
        f"--encoding: {_EXAMPLES}"
    )


class Lookahead:
    """Lines whose start can be read several times, to decide how to read them all."""

    _MOST_LINES, _MOST_CHARACTERS = 100_000, 5_000_000

    def __init__(self, lines: Iterator[str]) -> None:
        self._lines = lines
        self._held: list[str] = []
        self._characters = 0

    def start(self) -> Iterator[str]:
        yield from self._held[:]
        while len(self._held) < self._MOST_LINES and self._characters < self._MOST_CHARACTERS:
            if (line := next(self._lines, None)) is None:
                return
            self._held.append(line)
            self._characters += len(line)
            yield line

    def whole(self) -> Iterator[str]:
        """All the lines. Call it only once, and do not call `start` after it."""
        yield from self._held
        self._held.clear()
        yield from self._lines
