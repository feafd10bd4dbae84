"""Turn a table's rows into records. Each row is a record, or the header, or is skipped with a note."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from chemtrees._notes import Note
from chemtrees._reading.cells import is_error_value, notation_of
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.records import Entry, Record, unique_names
from chemtrees._reading.sd_records import molfile_in_cell
from chemtrees._reading.tables.layout import TableLayout
from chemtrees._reading.tables.rows import SPACES, Row, Table
from chemtrees._reading.text import TOO_LONG, OverlongLine

Fields = Callable[[Row], dict[str, str]]

_EXTENSION = re.compile(r"\|.*\|")
_SURPLUS = Note("surplus", "a row has more cells than the others, so its name or fields may be cut short")


def table_records(
    table: Table, layout: TableLayout, source: str, fields_of: Fields | None = None
) -> Iterator[Record | Note]:
    """Yield the records, with each note before the record that it belongs to."""
    if layout.doubts:
        yield Note("layout", f"read with {layout}; {'; '.join(layout.doubts)}", "table").at(source)
    keys = unique_names([heading or f"column_{i + 1}" for i, heading in enumerate(layout.headings)])
    fields_of = fields_of or partial(_other_cells, layout, keys)
    for row in table.rows:
        place = f"{source}, {table.row_word} {row.number}"
        if row.number == layout.header_row:
            continue
        if isinstance(row.line, OverlongLine):
            yield Record("", place, Entry("", problem=f"the line is not read: {TOO_LONG}"))
        elif skipped := layout.why_skipped(row):
            yield Note(skipped, f"skipped {skipped}", "line").at(place)
        else:
            yield from _record(layout.fitted(row), layout, fields_of, place)


def _record(row: Row, layout: TableLayout, fields_of: Fields, place: str) -> Iterator[Record | Note]:
    """The record of one row of data, after a note if the row has too many cells."""
    column = layout.key_column
    if _EXTENSION.fullmatch(row.cell(column + 1)):  # CXSMILES, with a tab before its extension
        joined = f"{row.cell(column)} {row.cell(column + 1)}"
        # In a row of the usual width the extension had a column of its own, so the later cells stay in place.
        kept = [""] if len(row.cells) <= layout.width else []
        row = row._replace(cells=[*row.cells[:column], joined, *kept, *row.cells[column + 2 :]])
    text = row.cell(column)
    entry = Entry(text, Notation.ALKANE_NAME if layout.has_alkane_names else notation_of(text))
    named = next((i for i in layout.name_columns if row.cell(i)), None)
    name = row.cell(named)
    if _has_surplus(row, layout):
        # A stray delimiter has split some cell. The structure is safe only if it is the first cell, and of
        # a kind that never holds a delimiter.
        if column > 0 or entry.notation in (Notation.INCHI, Notation.ALKANE_NAME) or "|" in text:
            others = "the header" if layout.headings else "the other rows"
            advice = "put quotes around a cell that holds the delimiter"
            entry = Entry("", problem=f"the row has more cells than {others}; {advice}")
        else:
            yield _SURPLUS.at(place)
    elif entry.notation is Notation.MOLFILE:
        title, entry.text = molfile_in_cell(text)
        name = name or title
    elif text.startswith("#") and is_error_value(text):
        entry.problem = f"the cell holds the spreadsheet's error value {text}"
    yield Record(name, place, entry, fields_of(row))


def _other_cells(layout: TableLayout, keys: list[str], row: Row) -> dict[str, str]:
    taken = layout.key_column, *layout.name_columns[:1]
    return {
        keys[i] if i < len(keys) else f"column_{i + 1}": cell
        for i, cell in enumerate(row.cells)
        if i not in taken and (cell or any(layout.headings[i : i + 1]))
    }


def _has_surplus(row: Row, layout: TableLayout) -> bool:
    if len(row.cells) <= layout.width or layout.delimiter in (None, SPACES):
        return False
    may_be_padding = layout.pads_rows or layout.key_column == 0
    return any(row.cells[layout.width :]) or not may_be_padding
