"""R's `write.table` puts no heading over the names of the rows, so its header is one cell short."""

from chemtrees._reading.cells import is_missing, is_number, is_structure
from chemtrees._reading.headings import may_head_structures, name_headings
from chemtrees._reading.tables.rows import SPACES, Row, Table

_MOST_TITLE_ROWS = 5


def with_heading_over_row_names(table: Table) -> Table:
    """The table with an empty first heading, if it was written in R's way. Otherwise the same table."""
    rows = [row for row in table.sample if row.filled and not row.cell(0).startswith("#")]
    for position, header in enumerate(rows[: _MOST_TITLE_ROWS + 1]):
        data = [row for row in rows[position + 1 :] if row.filled > 1]
        if not _is_one_cell_short(header, data):
            continue
        is_quoted = all(row.line.startswith('"') for row in [header, *data])  # R's default
        if is_quoted or _headings_fit_only_when_shifted(header, data, table.delimiter):
            return _shifted(table, header)
    return table


def _is_one_cell_short(header: Row, data: list[Row]) -> bool:
    """R fills every cell of a header, ends no row with a delimiter, and gives each row its own name."""
    if not data or not all(header.cells):
        return False
    if not all(len(row.cells) == len(header.cells) + 1 and row.cell(-1) for row in data):
        return False
    if any(is_number(cell) or is_missing(cell) for cell in header.cells):
        return False
    if len(header.cells) == 1 and not _are_numbered(data):  # a title has one cell too
        return False
    return len({row.cell(0) for row in data}) == len(data)


def _are_numbered(data: list[Row]) -> bool:
    """R numbers its rows from 1, and pandas from 0."""
    first = 0 if data[0].cell(0) == "0" else 1
    return all(row.cell(0) == str(number) for number, row in enumerate(data, start=first))


def _headings_fit_only_when_shifted(header: Row, data: list[Row], delimiter: str | None) -> bool:
    """Without quotes, a name of two words or a decimal comma gives each row one more cell too."""
    are_numbered = len(data) > 1 and _are_numbered(data)
    for column, heading in enumerate(header.cells):
        if may_head_structures(heading):
            stand_under_it = any(is_structure(row.cell(column)) for row in data)
            stand_after_it = any(is_structure(row.cell(column + 1)) for row in data)
            may_be_a_split_name = column > 0 and delimiter in (",", SPACES) and not are_numbered
            return stand_after_it and not (stand_under_it or may_be_a_split_name)
    if name_headings(header.cells[:1]):
        return are_numbered and not any(is_number(row.cell(1)) for row in data)
    if len(header.cells) == 1 or delimiter == ",":
        return False
    if all(is_number(cell) or is_missing(cell) for row in data for cell in row.cells[1:]):
        return _are_numbered(data) or not any(is_number(row.cell(0)) for row in data)
    return are_numbered and bool(name_headings(header.cells))  # or the header could be a title


def _shifted(table: Table, header: Row) -> Table:
    full = header._replace(cells=["", *header.cells])

    def mended(row: Row) -> Row:
        return full if row.number == header.number else row

    return table._replace(sample=list(map(mended, table.sample)), rows=map(mended, table.rows), header=full)
