"""Turn a table's rows into records. Each row is a record, or the header, or is skipped with a note."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from chemtrees._errors import ChemtreesError
from chemtrees._notes import Note
from chemtrees._reading.cells import NO_VALUE, is_error_value, notation_of, resembles_structure
from chemtrees._reading.headings import is_structure_heading
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.records import Entry, Record, unique_names
from chemtrees._reading.sd_records import molfile_in_cell
from chemtrees._reading.tables.layout import TableLayout
from chemtrees._reading.tables.rows import SPACES, Row, Table
from chemtrees._reading.text import TOO_LONG, OverlongLine

Fields = Callable[[Row], dict[str, str]]

_GROUPS = re.compile(r"[\d,]+-.*yl-?")  # as in "pentane, 2-methyl-"
_EXTENSION = re.compile(r"\|.*\|")


def table_records(
    table: Table, layout: TableLayout, source: str, fields_of: Fields | None = None
) -> Iterator[Record | Note]:
    """Yield the records, with each note before the record that it belongs to."""
    yield from (Note("title", text, "line").at(source) for text in table.skipped)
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
            _refuse_another_header(row, layout)
            yield _record(layout.fitted(row), layout, fields_of, place)


def _refuse_another_header(row: Row, layout: TableLayout) -> None:
    """Below it the columns may be others, and a name such as NBS would pass for a SMILES."""
    if layout.has_alkane_names or resembles_structure(row.cell(layout.key_column)):
        return
    headed = [column for column, cell in enumerate(row.cells) if is_structure_heading(cell)]
    if headed and not (layout.headings and layout.key_column in headed):
        raise ChemtreesError(
            f"line {row.number} is a header that does not fit the lines above it; if those are a title, "
            "delete them, and if they are another table, put it in a file of its own"
        )


def _record(row: Row, layout: TableLayout, fields_of: Fields, place: str) -> Record:
    """The record of one row of data."""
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
        # A stray delimiter has split some cell, and nothing shows which.
        others = "the header" if layout.headings else "the other rows"
        advice = "put quotes around a cell that holds the delimiter"
        entry = Entry("", problem=f"the row has more cells than {others}; {advice}")
    elif layout.has_alkane_names and "yl" not in text and any(map(_GROUPS.fullmatch, row.cells)):
        entry.problem = (
            "a part of the name is in another cell; put the whole name in one, with quotes around it"
        )
    elif entry.notation is Notation.MOLFILE:
        title, entry.text = molfile_in_cell(text)
        name = name or title
    elif text == NO_VALUE:
        entry.problem = "the cell holds a formula without its value; open the workbook in Excel, and save it"
    elif text.startswith("#") and is_error_value(text):
        entry.problem = f"the cell holds the spreadsheet's error value {text}"
    return Record(name, place, entry, fields_of(row))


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
    if layout.delimiter == "\t" and layout.key_column == 0 and not layout.headings:
        return False  # a SMILES file, whose lines may have any number of fields
    may_be_padding = layout.pads_rows or layout.key_column == 0
    return any(row.cells[layout.width :]) or not may_be_padding
