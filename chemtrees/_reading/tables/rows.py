"""Rows of cells from delimited text. Every line that is not blank belongs to exactly one row."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from chemtrees._reading.cells import is_flag, is_structure
from chemtrees._reading.text import MAX_LINE, Lookahead, OverlongLine

SPACES = " "
DELIMITERS = {"\t": "tabs", ",": "commas", ";": "semicolons", SPACES: "spaces"}
SAMPLE_ROWS = 200
_MOST_LINES_IN_A_ROW = 100_000
# A word: quoted, a usual heading in two parts, or a SMILES with its CXSMILES extension.
_WORD = re.compile(
    r'"[^"]*"(?!\S)|(?i:(?:canonical|isomeric) smiles|(?:compound|molecule) (?:name|id))(?!\S)'
    r"|\S+(?:\s+\|[^|]*\|(?!\S))?"
)


class Row(NamedTuple):
    """`line` is the text that the cells came from, which a workbook does not have."""

    number: int
    cells: list[str]
    line: str = ""

    def cell(self, column: int | None) -> str:
        is_there = column is not None and -len(self.cells) <= column < len(self.cells)
        return self.cells[column] if is_there and column is not None else ""

    def cells_without(self, column: int | None) -> list[str]:
        return [cell for position, cell in enumerate(self.cells) if position != column]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    def as_words(self) -> "Row":
        return Row(self.number, [_unquoted(word) for word in _WORD.findall(self.line)], self.line)

    def with_words_joined(self, width: int, column: int) -> "Row":
        """Join words into the cell of `column` until the row has only `width` cells."""
        surplus = len(self.cells) - width
        if surplus <= 0:
            return self
        words = list(_WORD.finditer(self.line))
        joined = self.line[words[column].start() : words[column + surplus].end()]
        return self._replace(cells=[*self.cells[:column], joined, *self.cells[column + surplus + 1 :]])


class Table(NamedTuple):
    """One way to split a file or sheet into cells.

    `sample` is its first rows, and `rows` yields all of them from the start. `header` is there only if the
    shape of the table shows it. `doubts` has the guesses that were made about that shape.
    """

    delimiter: str | None
    sample: list[Row]
    rows: Iterator[Row]
    row_word: str = "line"
    header: Row | None = None
    doubts: tuple[str, ...] = ()
    is_transposed: bool = False  # its rows are the columns of the file


def text_tables(lines: Lookahead) -> list[Table]:
    """One table for each possible delimiter.

    They share the text, so `rows` may be read from only one of them.
    """
    declared = re.fullmatch(r'"?sep=([^"\n])"?\s*', next(lines.start(), ""))  # Excel's first line

    def rows(text: Iterable[str], delimiter: str) -> Iterator[Row]:
        return (row for row in _rows(text, delimiter) if not (declared and row.number == 1))

    delimiters = [declared[1]] if declared else DELIMITERS
    return [Table(d, sample_of(rows(lines.start(), d)), rows(lines.whole(), d)) for d in delimiters]


def sample_of(rows: Iterator[Row]) -> list[Row]:
    """The first 200 rows. Comments and empty rows are included, but do not count towards that number."""
    sample: list[Row] = []
    counted = 0
    for row in rows:
        sample.append(row)
        counted += any(row.cells) and not row.cells[0].startswith("#")
        if counted == SAMPLE_ROWS or len(sample) == _MOST_LINES_IN_A_ROW:
            break
    return sample


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    numbered = enumerate(lines, start=1)
    ahead: deque[tuple[int, str]] = deque()
    while item := (ahead.popleft() if ahead else next(numbered, None)):
        number, line = item
        if not line.strip(" \t\n\x1a") or line.isspace():
            continue
        if delimiter == SPACES:
            yield Row(number, [], line).as_words()
        elif '"' in line and not isinstance(line, OverlongLine):
            yield _quoted_row(number, line, delimiter, ahead, numbered)
        else:
            yield Row(number, [cell.strip() for cell in line.split(delimiter)], line)


def _unquoted(word: str) -> str:
    return word[1:-1].strip() if len(word) > 1 and word[0] == word[-1] == '"' else word


def _quoted_row(
    number: int, line: str, delimiter: str, ahead: deque[tuple[int, str]], numbered: Iterator[tuple[int, str]]
) -> Row:
    """A quoted cell may span lines, but a stray quote must not swallow the rows after it."""
    taken = [line]

    def following() -> Iterator[str]:
        characters = len(line)
        for item in chain(list(ahead), _kept_in(ahead, numbered)):
            characters += len(item[1])
            if (
                len(taken) == _MOST_LINES_IN_A_ROW
                or characters > MAX_LINE
                or isinstance(item[1], OverlongLine)
            ):
                return
            taken.append(item[1])
            yield item[1]

    cells = _csv_cells(chain([line], following()), delimiter, strict=True)
    if cells is None or (len(taken) > 1 and _are_rows_by_themselves(taken, delimiter)):
        taken, is_paired = [line], line.count('"') % 2 == 0
        cells = (_csv_cells(taken, delimiter, strict=False) if is_paired else None) or line.split(delimiter)
    for _ in taken[1:]:
        ahead.popleft()
    # A molfile's first line is its title, which may be blank.
    return Row(number, [cell if "M  END" in cell else cell.strip() for cell in cells], line)


def _kept_in(ahead: deque[tuple[int, str]], numbered: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    for item in numbered:
        ahead.append(item)
        yield item


def _csv_cells(lines: Iterable[str], delimiter: str, strict: bool) -> list[str] | None:
    limit = csv.field_size_limit(2**31 - 1)
    try:
        return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict))
    except csv.Error:
        return None
    finally:
        csv.field_size_limit(limit)


def _are_rows_by_themselves(lines: list[str], delimiter: str) -> bool:
    """Whether two of the lines have the same number of cells, and a structure at the same place."""
    places = Counter(
        (len(cells), column)
        for cells in (line.split(delimiter) for line in lines[:SAMPLE_ROWS])
        for column, cell in enumerate(cells)
        if len(cells) > 1 and is_structure(cell.strip()) and not is_flag(cell.strip())
    )
    return max(places.values(), default=0) > 1
