"""Tables of values without structures, whose rows are known by name. `layout` finds their header as usual."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from chemtrees._reading.cells import is_number
from chemtrees._reading.headings import name_headings
from chemtrees._reading.tables.layout import KeyColumn, TableLayout, layout_around, rows_of_values
from chemtrees._reading.tables.rows import Row, Table

IsKnown = Callable[[str], bool]  # whether a cell is the name of a molecule that we have
HeadsValues = Callable[[str], bool]  # whether a heading is known to stand over values, as `WPath` does


def as_key(name: str) -> str:
    """The form in which two names are compared."""
    return name.strip().casefold()


class NamedRows(NamedTuple):
    """A table with its layout. `name_column` is None if no column holds the known names."""

    table: Table
    layout: TableLayout
    name_column: int | None
    named: int  # how many different known names the sample has

    @property
    def sample(self) -> list[Row]:
        return list(filter(self.layout.is_data, self.table.sample))

    def rows(self) -> Iterator[Row]:
        return rows_of_values(self.table, self.layout)


def named_rows(table: Table, is_known: IsKnown, heads_values: HeadsValues) -> NamedRows:
    def layout_with(column: int, is_key: Callable[[str], bool]) -> TableLayout:
        def has_usual_heading(row: Row) -> bool:
            return any(map(heads_values, row.cells))

        return layout_around(table, KeyColumn(column, is_key, is_key, has_usual_heading, True))[0]

    # Until the names are found, the first column that has a number shows where the data begins.
    numeric = (column for row in table.sample for column, cell in enumerate(row.cells) if is_number(cell))
    layout = layout_with(next(numeric, 0), is_number)
    column, count = _name_column(table, layout, is_known, heads_values)
    if column is not None:
        layout = layout_with(column, is_known)
    return NamedRows(table, layout, column, count)


def _name_column(
    table: Table, layout: TableLayout, is_known: IsKnown, heads_values: HeadsValues
) -> tuple[int | None, int]:
    """The column with the most known names, and how many it has. A heading such as `Name` is preferred."""
    rows = [row for row in table.sample if len(row.cells) > 1 and row.number > (layout.header_row or 0)]
    headed = name_headings(layout.headings)

    def named(column: int) -> int:
        if any(map(heads_values, layout.headings[column : column + 1])):
            return 0
        found = {as_key(row.cell(column)) for row in rows if is_known(row.cell(column))}
        # Where the names are numbers, any column of counts holds some of them by chance.
        is_doubtful = column not in headed and all(map(is_number, found)) and len(found) < len(rows)
        return 0 if is_doubtful else len(found)

    counts = {column: named(column) for column in range(max((len(row.cells) for row in rows), default=0))}
    most = max(counts.values(), default=0)
    likely = [column for column in headed if 2 * counts.get(column, 0) > most]
    column = max(likely or counts, key=counts.__getitem__) if most else None
    return column, most
