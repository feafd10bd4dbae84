"""Turn a table whose molecules are its columns, as in many papers, into one whose molecules are its rows."""

from collections.abc import Callable

from chemtrees._errors import ChemtreesError
from chemtrees._indices.names import meanings_of
from chemtrees._reading.cells import is_flag, is_missing, is_number, is_structure
from chemtrees._reading.tables.alkane_names import is_alkane_name
from chemtrees._reading.tables.rows import SAMPLE_ROWS, Row, Table
from chemtrees._reading.text import TOO_LONG, OverlongLine

IsKey = Callable[[str], bool]  # whether a cell says which molecule is meant

_ROWS_SEARCHED = 8
_MOST_WORDS_IN_A_LABEL = 4
_SHORTEST_SURE_KEY = 3  # CO, NO and CN head columns of other things too


def is_molecule(cell: str) -> bool:
    """Symbols of indices, such as SO and ISI, are valid SMILES too."""
    if is_structure(cell):
        return not is_flag(cell) and not meanings_of(cell)
    return is_alkane_name(cell)


def upright(table: Table, wanted_column: str | None, is_key: IsKey = is_molecule) -> Table:
    """The table as it is, or turned if a row near the top is mostly molecules with numbers below them."""
    if wanted_column and wanted_column.isdigit():  # the user has counted the columns of the file as it is
        return table
    for position, row in enumerate(table.sample[:_ROWS_SEARCHED]):
        columns = [i for i, cell in enumerate(row.cells) if _is_a_word_and_a_key(cell, is_key)]
        if len(columns) < 2 or columns[0] == 0 or 2 * len(columns) < row.filled - 1:
            continue
        if max(len(row.cells[i]) for i in columns) < _SHORTEST_SURE_KEY:
            continue
        below = table.sample[position + 1 :]
        rows_of_numbers = sum(_has_numbers(other, columns) for other in below)
        rows_of_keys = sum(any(_is_a_word_and_a_key(cell, is_key) for cell in other.cells) for other in below)
        # One more row may have keys, since a table may give both names and structures.
        if rows_of_numbers and rows_of_keys <= 1:
            return with_keys_down(table, row, columns[0])
    return table


def _is_a_word_and_a_key(cell: str, is_key: IsKey) -> bool:
    return not is_number(cell) and is_key(cell)


def _has_numbers(row: Row, columns: list[int]) -> bool:
    return 2 * sum(is_number(row.cell(column)) for column in columns) > len(columns)


def with_keys_down(table: Table, key_row: Row, first_key: int) -> Table:
    """Each column as a row, which keeps the column's number. The column of labels becomes the header."""
    width = max(i for i, cell in enumerate(key_row.cells) if cell) + 1
    kept, skipped = [], list(table.skipped)
    for row in table.rows:
        where = f"{table.row_word} {row.number}"
        if isinstance(row.line, OverlongLine):
            raise ChemtreesError(f"{where} is not read: {TOO_LONG}")
        if row.cell(0).startswith("#") or _is_a_title(row, key_row, width):
            if row.filled:
                skipped.append(f"{where} is skipped as a title or a comment")
        elif any(row.cells[width:]) or (table.delimiter and 1 < len(row.cells) < width):
            raise ChemtreesError(
                f"the molecules are the columns, but {where} does not have one cell for each; "
                "put quotes around a cell that holds the delimiter, and leave no cell out"
            )
        else:
            kept.append(row)

    rows = [Row(column + 1, [row.cell(column) for row in kept]) for column in range(width)]
    labels = [row for row in rows[:first_key] if _may_be_labels(row)]
    column_word = table.row_word.removesuffix("line").removesuffix("row") + "column"
    header = labels[-1] if labels else None
    return Table(None, rows[:SAMPLE_ROWS], iter(rows), column_word, header, tuple(skipped))


def _is_a_title(row: Row, key_row: Row, width: int) -> bool:
    """Below the keys, a short label is the heading of a row that has lost its values."""
    if row.number < key_row.number:
        return row.filled < 2 or len(row.cells) != width
    return row.filled < 2 and not 0 < len(row.cell(0).split()) <= _MOST_WORDS_IN_A_LABEL


def _may_be_labels(row: Row) -> bool:
    """A column before the first key has the labels, unless it is a molecule with a mistake in its key."""
    return not any(map(is_number, row.cells[1:])) and not all(map(is_missing, row.cells[1:]))
