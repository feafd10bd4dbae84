"""Rows of cells from delimited text. Every line that is not blank belongs to exactly one row."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from chemtrees._reading.cells import is_flag, is_structure
from chemtrees._reading.text import MAX_LINE, Lookahead, OverlongLine

SPACES = " "
DELIMITERS = ("\t", ";", ",", SPACES)
SAMPLE_ROWS = 200
_MOST_LINES = 100_000  # of a sample, and of one quoted cell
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
    shape of the table shows it. `skipped` says which lines were skipped to find that shape.
    """

    delimiter: str | None
    sample: list[Row]
    rows: Iterator[Row]
    row_word: str = "line"
    header: Row | None = None
    skipped: tuple[str, ...] = ()


def text_tables(lines: Lookahead) -> list[Table]:
    """One table for each possible delimiter.

    They share the text, so `rows` may be read from only one of them.
    """
    declared = re.fullmatch(r'"?sep=([^"\n])"?\s*', next(lines.start(), ""))  # Excel's first line

    def rows(text: Iterable[str], delimiter: str) -> Iterator[Row]:
        return (row for row in _rows(text, delimiter) if not (declared and row.number == 1))

    start = "".join(islice(lines.start(), SAMPLE_ROWS))
    delimiters = [declared[1]] if declared else list(DELIMITERS)
    has_cxsmiles = re.search(r"[ \t]\|\S", start)  # its extension stands between bars
    if "|" in start and not (declared or has_cxsmiles):
        delimiters.append("|")
    return [Table(d, sample_of(rows(lines.start(), d)), rows(lines.whole(), d)) for d in delimiters]


def sample_of(rows: Iterator[Row]) -> list[Row]:
    """The first 200 rows. Comments and empty rows are included, but do not count towards that number."""
    sample: list[Row] = []
    counted = 0
    for row in rows:
        sample.append(row)
        counted += any(row.cells) and not row.cells[0].startswith("#")
        if counted == SAMPLE_ROWS or len(sample) == _MOST_LINES:
            break
    return sample


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    numbered = enumerate(lines, start=1)
    for number, line in numbered:
        if '"' in line and delimiter != SPACES:
            yield from _quoted_rows(number, line, (later for _, later in numbered), delimiter)
        elif not _is_blank(line):
            yield _row_by_itself(number, line, delimiter)


def _is_blank(line: str) -> bool:
    return line.isspace() or not line.strip(" \t\n\x1a")


def _row_by_itself(number: int, line: str, delimiter: str) -> Row:
    if delimiter == SPACES:
        return Row(number, [], line).as_words()
    has_paired_quotes = '"' in line and line.count('"') % 2 == 0
    cells = _csv_cells([line], delimiter, strict=False) if has_paired_quotes else None
    return Row(number, [cell.strip() for cell in cells or line.split(delimiter)], line)


def _unquoted(word: str) -> str:
    return word[1:-1].strip() if len(word) > 1 and word[0] == word[-1] == '"' else word


def _quoted_rows(number: int, line: str, later: Iterator[str], delimiter: str) -> Iterator[Row]:
    """A quoted cell may span lines. The lines that a stray quote would swallow are rows by themselves."""
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for each in chain([line], islice(later, _MOST_LINES)):
            taken.append(each)
            if isinstance(each, OverlongLine):
                return
            yield each

    cells = _csv_cells(lines(), delimiter, strict=True)
    if cells is None or (len(taken) > 1 and _are_rows_by_themselves(taken, delimiter)):
        numbered = enumerate(taken, start=number)
        yield from (_row_by_itself(i, each, delimiter) for i, each in numbered if not _is_blank(each))
    else:  # a molfile's first line is its title, which may be blank
        yield Row(number, [cell if "M  END" in cell else cell.strip() for cell in cells], line)


def _csv_cells(lines: Iterable[str], delimiter: str, strict: bool) -> list[str] | None:
    limit = csv.field_size_limit(MAX_LINE)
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
