"""Records from a table: which rows are title, header and data, and which column names them."""

import re
from collections.abc import Iterator

from chemtrees._chem.reading.headings import chosen_column, find_heading, name_heading
from chemtrees._chem.reading.records import Entry, Record, unique_names
from chemtrees._chem.reading.smiles_column import LAST_WORD, is_smiles, resembles_smiles, smiles_column
from chemtrees._chem.reading.tables import SPACES, Row, Table

_CAPITALISED_WORD = re.compile(r"[A-Z][\w'’-]*[:,]?")
_NUMBER = re.compile(r"[+-]?[\d.,]+([eE][+-]?\d+)?")


def table_records(
    table: Table, source: str, wanted_smiles: str | None, wanted_name: str | None
) -> Iterator[Record]:
    """The layout is settled, or refused, at the call."""
    column, header = smiles_column(table, wanted_smiles)
    sample = [row for row in table.sample if not _is_comment(row, column)]
    data = [row for row in sample if is_smiles(row.cell(column))]
    above = [row for row in sample if data and row.number < data[0].number]
    header = header or next(
        (row for row in reversed(above) if _is_header(row, column, data, wanted_name)), None
    )
    last_skipped = header.number if header else _end_of_title(above, column, data)
    headings = header.cells if header else []
    data = [row for row in data if row.number > last_skipped]

    joining = None
    if table.delimiter == SPACES and (headings or column == LAST_WORD or not (wanted_name or "").isdigit()):
        column, joining = _word_layout(headings, column)
        data = [row.with_words_joined(*joining) for row in data]

    width = max([len(headings), *(len(row.cells) for row in data), joining[0] if joining else 1])
    if wanted_name is not None:
        name_column: int | None = chosen_column(wanted_name, headings, width, "--name-column")
    else:
        name_column = _name_column(headings, data, column, width)
    keys = unique_names([heading or f"column_{i + 1}" for i, heading in enumerate(headings)])

    def records() -> Iterator[Record]:
        for row in table.rows:
            if row.number <= last_skipped or _is_comment(row, column):
                continue
            if joining:
                row = row.with_words_joined(*joining)
                if len(row.cells) <= column and is_smiles(row.cells[-1]):  # the name before it is missing
                    row = Row(row.number, [""] * (column + 1 - len(row.cells)) + row.cells)
            fields = {
                keys[i] if i < len(keys) else f"column_{i + 1}": cell
                for i, cell in enumerate(row.cells)
                if i != column and i != name_column and (cell or (i < len(keys) and headings[i]))
            }
            yield Record(
                row.cell(name_column), f"{source}, {table.unit} {row.number}", Entry(row.cell(column)), fields
            )

    return records()


def _word_layout(headings: list[str], column: int) -> tuple[int, tuple[int, int]]:
    """The SMILES column, the number of columns, and the column that may span several words."""
    width = max(len(headings) or column + 2, column + 1, 2)
    if column == LAST_WORD:
        column = width - 1
    spanning = name_heading(headings)
    if spanning is None or spanning == column:
        spanning = width - 1 if column < width - 1 else 0
    return column, (width, spanning)


def _is_comment(row: Row, column: int) -> bool:
    """A line that starts with #, unless it is a record whose name does."""
    if not row.cells[0].startswith("#"):
        return False
    if row.line:
        return column == 0 or not row.cells[0].strip("#") or not any(map(resembles_smiles, row.cells[1:]))
    if is_smiles(row.cell(column)):
        return False
    return column == 0 or len(row.cells) <= column or row.cells[0].lstrip("#").startswith(" ")


def _is_header(row: Row, column: int, data: list[Row], wanted_name: str | None) -> bool:
    """Only on evidence: a row that might be a bad record stays one, so that it is reported."""
    if resembles_smiles(row.cell(column)) or not row.cell(column):
        return False
    if row.line and len(row.cells) > max(len(other.cells) for other in data):
        return False
    if name_heading(row.cells) is not None or "smiles" in row.cell(column).casefold().split():
        return True
    if wanted_name and not wanted_name.isdigit() and find_heading(wanted_name, row.cells) is not None:
        return True
    return any(
        cell and not _NUMBER.fullmatch(cell) and _is_numeric(data, i) for i, cell in enumerate(row.cells)
    )


def _end_of_title(above: list[Row], column: int, data: list[Row]) -> int:
    """The last line of a title over a table that has no header: prose that lacks the shape of the data."""
    last = 0
    for row in above:
        if row.line:
            is_prose = len(row.cells) > max(2, *(len(other.cells) for other in data))
            is_prose &= bool(_CAPITALISED_WORD.fullmatch(row.cells[0]))
        else:
            is_prose = sum(map(bool, row.cells)) == 1 < min(sum(map(bool, other.cells)) for other in data)
            is_prose &= " " in "".join(row.cells) or len(row.cells) == 1
        if not is_prose or resembles_smiles(row.cell(column)):
            break
        last = row.number
    return last


def _is_numeric(data: list[Row], column: int) -> bool:
    cells = [row.cell(column) for row in data if row.cell(column)]
    return bool(cells) and all(map(_NUMBER.fullmatch, cells))


def _name_column(headings: list[str], data: list[Row], smiles: int, width: int) -> int | None:
    named = name_heading([heading if i != smiles else "" for i, heading in enumerate(headings)])
    if named is not None:
        return named
    others = [i for i in range(width) if i != smiles and (not data or any(row.cell(i) for row in data))]
    texts = [
        i for i in others if not _is_numeric(data, i) and not all(is_smiles(row.cell(i)) for row in data)
    ]
    unheaded = [i for i in [*others, *range(width)] if i != smiles and not headings]
    return next(iter(texts + unheaded), None)
