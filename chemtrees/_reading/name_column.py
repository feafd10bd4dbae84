"""The layout of a table of values that has no structures: its header, and the column that names its rows."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.notes import Note, warn
from chemtrees._reading.headings import name_headings
from chemtrees._reading.tables import SPACES, Row, Table
from chemtrees._reading.text import TOO_LONG, OverlongLine
from chemtrees._validation.tables.headings import meaning_of
from chemtrees._validation.tables.numbers import is_number


def as_key(name: str) -> str:
    return name.strip().casefold()


class NamedRows(NamedTuple):
    """`name_column` is None if no column holds the known names."""

    table: Table
    header: Row
    first_row: int
    name_column: int | None
    named: int  # the rows of the sample that have a known name

    @property
    def sample(self) -> list[Row]:
        return [row for row in self.table.sample if self._is_data(row)]

    def rows(self) -> Iterator[Row]:
        for row in self.table.rows:
            where = f"{self.table.row_word} {row.number}"
            if isinstance(row.line, OverlongLine):
                raise ChemtreesError(f"{where} is not read: {TOO_LONG}")
            if self._is_data(row):
                if self.header.cells and any(row.cells[len(self.header.cells) :]):
                    raise ChemtreesError(
                        f"{where} has more cells than the header; quote decimal commas, or use semicolons"
                    )
                yield row
            elif row.filled and row.number != self.header.number:
                warn([Note("title", f"{where}: skipped a title or a comment", "line")])

    def _is_data(self, row: Row) -> bool:
        is_title = row.number < self.first_row and row.filled < 2
        is_comment = row.cell(0).startswith("#") and not (
            row.filled > 1 and len(row.cells) == len(self.header.cells)
        )
        return bool(row.filled) and row.number > self.header.number and not (is_title or is_comment)


def named_rows(tables: list[Table], names: Collection[str]) -> NamedRows:
    """Of the ways to split the file, or of its sheets, the one that shows the most names and headings."""

    def merit(found: NamedRows) -> tuple[int, int, int, bool]:
        headings = sum(any(meaning_of(cell)) for cell in found.header.cells)
        numbers = sum(is_number(cell) for row in found.sample for cell in row.cells[:20])
        return found.named, headings, numbers, found.table.delimiter != SPACES

    if not tables:
        raise ChemtreesError("the workbook has no visible sheet")
    return max((_named_rows(table, names) for table in tables), key=merit)


def _named_rows(table: Table, names: Collection[str]) -> NamedRows:
    first = next((row.number for row in table.sample if any(map(is_number, row.cells))), 0)
    header = _header(table, first)
    column, count = _name_column(table, header, names)
    if column is not None:
        first = next(
            row.number for row in table.sample if as_key(row.cell(column)) in names and row is not header
        )
        header = _header(table, first)
    return NamedRows(table, header, first, column, count)


def _header(table: Table, first_row: int) -> Row:
    above = [
        row
        for row in table.sample
        if row.number < first_row and row.filled and not any(map(is_number, row.cells))
    ]
    known = [row for row in above if any(any(meaning_of(cell)) for cell in row.cells)]
    width = next((len(row.cells) for row in table.sample if row.number == first_row), 0)
    wide = [row for row in above if len(row.cells) >= min(width, 2)]
    return ([row for row in known if row in wide] or wide or [Row(0, [])])[-1]


def _name_column(table: Table, header: Row, names: Collection[str]) -> tuple[int | None, int]:
    rows = [row for row in table.sample if len(row.cells) > 1 and row.number > header.number]
    headed = name_headings(header.cells)

    def named(column: int) -> int:
        if any(meaning_of(header.cell(column))):
            return 0
        found = {key for row in rows if (key := as_key(row.cell(column))) in names}
        # Where names are numbers, any column of counts holds some of them.
        is_doubtful = column not in headed and all(map(is_number, found)) and len(found) < len(rows)
        return 0 if is_doubtful else len(found)

    counts = {column: named(column) for column in range(max((len(row.cells) for row in rows), default=0))}
    most = max(counts.values(), default=0)
    likely = [column for column in headed if 2 * counts.get(column, 0) > most]
    column = max(likely or counts, key=counts.__getitem__) if most else None
    return column, most
