"""A table's layout, decided once from a sample of its rows. Reading the rows then guesses nothing more."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from chemtrees._reading import cells
from chemtrees._reading.headings import chosen_column, find_heading, may_head_structures, name_headings
from chemtrees._reading.structure_column import LAST_WORD, structure_column
from chemtrees._reading.tables import DELIMITERS, SPACES, Row, Table

_CAPITALISED_WORD = re.compile(r"[A-Z][\w'’-]*[:,]?")


@dataclass(frozen=True)
class Layout:
    """Columns count from 0, and rows by their number in the file."""

    delimiter: str | None
    structure_column: int
    header_row: int | None = None
    headings: tuple[str, ...] = ()
    last_title_row: int = 0
    width: int = 1  # the cells of a full row
    pads_rows: bool = False  # most rows end in delimiters beyond that
    name_columns: tuple[int, ...] = ()  # the first that is filled names the record
    spanning_column: int | None = None  # between spaces, the one that may have several words
    doubts: tuple[str, ...] = ()  # where there was a real choice

    def __str__(self) -> str:
        def column(number: int) -> str:
            return repr(self.headings[number]) if any(self.headings[number : number + 1]) else str(number + 1)

        parts = [f"split at {DELIMITERS.get(self.delimiter, repr(self.delimiter))}"] if self.delimiter else []
        parts.append(f"the header in row {self.header_row}" if self.header_row else "no header")
        parts.append(f"structures in column {column(self.structure_column)}")
        parts += [f"names in column {column(number)}" for number in self.name_columns[:1]]
        return ", ".join(parts)

    def fitted(self, row: Row) -> Row:
        """The row with each cell in its column."""
        if self.spanning_column is not None:
            return self._words_fitted(row, self.spanning_column)
        if self.delimiter == "\t" and len(row.cells) == 1 < self.width:  # typed by hand, with a space
            by_words = self._words_fitted(row.as_words(), _spanning_column(self))
            found = by_words.cell(self.structure_column)
            if cells.is_structure(found) and not cells.is_flag(found):
                return by_words
        return row

    def _words_fitted(self, row: Row, spanning_column: int) -> Row:
        row = row.with_words_joined(self.width, spanning_column)
        missing = self.structure_column + 1 - len(row.cells)
        if missing > 0 and cells.is_structure(row.cell(-1)):  # the name before it is missing
            return row._replace(cells=[""] * missing + row.cells)
        return row


def is_comment(row: Row, column: int, delimiter: str | None) -> bool:
    """A row that starts with #, unless that is the start of a name or of Excel's #N/A."""
    first = row.cell(0)
    if not first.startswith("#") or (cells.is_error_value(first) and (first.strip("#") or row.filled > 1)):
        return False
    if delimiter == SPACES:
        return column == 0 or not first.strip("#") or not any(map(cells.resembles_structure, row.cells[1:]))
    if cells.is_structure(row.cell(column)):
        return False
    return column == 0 or len(row.cells) <= column or first.lstrip("#").startswith(" ")


def decide_layout(table: Table, wanted_structures: str | None, wanted_names: str | None) -> Layout:
    column, header, rivals = structure_column(table, wanted_structures)
    doubts = ["another column holds other molecules, and --smiles-column chooses"] if rivals else []
    rows = [row for row in table.sample if row.filled and not is_comment(row, column, table.delimiter)]
    data = [row for row in rows if cells.is_structure(row.cell(column))]
    if header is None:
        above = [row for row in rows if data and row.number < data[0].number]
        header = next((row for row in above if _is_header(row, column, data, table, wanted_names)), None)
        if header and not _has_known_heading(header, column, wanted_names):
            doubts.append("that header has no usual heading, so it could be a bad record")
        last_title_row = header.number - 1 if header else _end_of_title(above, column, data, table)
    else:
        last_title_row = header.number - 1
    layout = Layout(table.delimiter, column, last_title_row=last_title_row, doubts=tuple(doubts))
    if header:
        layout = replace(layout, header_row=header.number, headings=tuple(header.cells))
        data = [row for row in data if row.number > header.number]
    layout = _with_width(layout, data, wanted_names)
    return _with_names(layout, [layout.fitted(row) for row in data], wanted_names)


def _has_known_heading(row: Row, column: int, wanted_names: str | None) -> bool:
    is_wanted = (
        wanted_names and not wanted_names.isdigit() and find_heading(wanted_names, row.cells) is not None
    )
    mentions_smiles = "smiles" in row.cell(column).casefold().split()
    return bool(
        is_wanted or mentions_smiles or name_headings(row.cells) or may_head_structures(row.cell(column))
    )


def _is_header(row: Row, column: int, data: list[Row], table: Table, wanted_names: str | None) -> bool:
    """Only on evidence: a row that might be a bad record stays one, so that it is reported."""
    cell, widths = row.cell(column), [other.filled for other in data]
    if cells.resembles_structure(cell) or cells.is_missing(cell) or any(map(cells.is_error_value, row.cells)):
        return False
    is_title = row.filled > max(widths) if table.delimiter == SPACES else row.filled == 1 < min(widths)
    if is_title and not may_head_structures(cell):
        return False
    over_numbers = [text for i, text in enumerate(row.cells) if _is_numeric(data, i)]
    has_words_over_numbers = any(
        not (cells.is_number(text) or cells.is_missing(text)) for text in over_numbers
    )
    return _has_known_heading(row, column, wanted_names) or has_words_over_numbers


def _end_of_title(above: list[Row], column: int, data: list[Row], table: Table) -> int:
    """The last line of a title over a table that has no header: prose that lacks the shape of the data."""

    def is_prose(row: Row) -> bool:
        if cells.resembles_structure(row.cell(column)) or cells.is_error_value(row.cell(0)):
            return False
        if table.delimiter == SPACES:
            is_long = row.filled > max(2, *(other.filled for other in data))
            return is_long and bool(_CAPITALISED_WORD.fullmatch(row.cell(0)))
        is_lone_cell = row.filled == 1 < min(other.filled for other in data)
        return is_lone_cell and (" " in "".join(row.cells) or len(row.cells) == 1)

    last = 0
    for row in above:
        if not is_prose(row):
            break
        last = row.number
    return last


def _with_width(layout: Layout, data: list[Row], wanted_names: str | None) -> Layout:
    column = layout.structure_column
    words_are_numbered = (wanted_names or "").isdigit() and not layout.headings and column != LAST_WORD
    if layout.delimiter == SPACES and not words_are_numbered:
        width = max(len(layout.headings) or column + 2, column + 1, 2)
        layout = replace(layout, width=width, structure_column=width - 1 if column == LAST_WORD else column)
        return replace(layout, spanning_column=_spanning_column(layout))
    widths = Counter(len(row.cells) for row in data)
    if layout.delimiter in (None, SPACES):  # no cell can have slipped here
        return replace(layout, width=max([len(layout.headings), column + 1, *widths]))
    usual = min(widths, key=lambda width: (-widths[width], width), default=column + 1)
    width = len(layout.headings) or usual
    return replace(layout, width=width, pads_rows=usual > width)


def _spanning_column(layout: Layout) -> int:
    last = layout.width - 1
    named = [i for i in name_headings(layout.headings) if i != layout.structure_column]
    return named[0] if named else last if layout.structure_column < last else 0


def _with_names(layout: Layout, data: list[Row], wanted: str | None) -> Layout:
    width = max([layout.width, *(len(row.cells) for row in data)])
    if wanted is not None:
        return replace(layout, name_columns=(chosen_column(wanted, layout.headings, width, "--name-column"),))
    molecules = len({row.cell(layout.structure_column) for row in data})

    def identifies(column: int) -> bool:
        return 2 * len({row.cell(column) for row in data} - {""}) > molecules

    named = [i for i in name_headings(layout.headings) if i != layout.structure_column]
    columns = sorted(named, key=lambda column: not identifies(column))
    if not any(map(identifies, named)):
        others = [i for i in range(width) if i != layout.structure_column]
        texts = [i for i in others if _is_text(data, i)]
        filled = [i for i in others if any(row.cell(i) for row in data)]
        columns = (
            named or [*filter(identifies, texts), *texts, *([] if layout.headings else filled + others)][:1]
        )
    return replace(layout, name_columns=tuple(columns))


def _is_numeric(data: list[Row], column: int) -> bool:
    texts = [row.cell(column) for row in data if not cells.is_missing(row.cell(column))]
    return bool(texts) and all(map(cells.is_number, texts))


def _is_text(data: list[Row], column: int) -> bool:
    texts = [row.cell(column) for row in data]
    return any(texts) and not _is_numeric(data, column) and not all(map(cells.is_structure, texts))
