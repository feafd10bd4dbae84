"""Decide a table's layout from a sample of its rows. After that, reading the rows involves no guessing."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from chemtrees._errors import ChemtreesError
from chemtrees._indices.names import meanings_of
from chemtrees._notes import warn_of
from chemtrees._reading import cells
from chemtrees._reading.headings import (
    chosen_column,
    find_heading,
    may_head_structures,
    name_headings,
    names_smiles,
)
from chemtrees._reading.tables.rows import SPACES, Row, Table
from chemtrees._reading.tables.structure_column import LAST_WORD, structure_column
from chemtrees._reading.text import TOO_LONG, OverlongLine

_CAPITALISED_WORD = re.compile(r"[A-Z][\w'’-]*[:,]?")


@dataclass(frozen=True)
class TableLayout:
    """Where a table has its header, its key column and its names.

    Columns count from 0, and rows as in the file.
    """

    delimiter: str | None
    key_column: int
    header_row: int | None = None
    headings: tuple[str, ...] = ()
    last_title_row: int = 0
    width: int = 1  # the cells of a full row
    pads_rows: bool = False  # most rows end in delimiters beyond that
    name_columns: tuple[int, ...] = ()  # the first that is filled names the record
    spanning_column: int | None = None  # between spaces, the one that may have several words
    has_alkane_names: bool = False  # in its key column, in place of structures
    upper_header_row: int | None = None  # of a header in two rows; `header_row` is then the lower one

    def why_skipped(self, row: Row) -> str | None:
        """What the row is, if it is neither the header nor a row of data."""
        if not any(row.cells):  # but "" is how a table of one column writes an empty cell
            return "a row of empty cells" if len(row.cells) > 1 else None
        if row.cells[0].startswith("#") and is_comment(row, self.key_column, self.delimiter):
            return "a comment"
        if row.number <= self.last_title_row:
            if row.number == self.upper_header_row:
                return "the upper row of the header, where the lower row has headings"
            return "a title above the table"
        if self.headings and row.cells[0] == self.headings[0] and self._repeats_the_header(row):
            return "a repeat of the header"
        return None

    def _repeats_the_header(self, row: Row) -> bool:
        pairs = zip_longest(row.cells, self.headings, fillvalue="")
        return row.number != self.header_row and all(cell == heading for cell, heading in pairs)

    def is_data(self, row: Row) -> bool:
        return bool(row.filled) and row.number != self.header_row and not self.why_skipped(row)

    def fitted(self, row: Row) -> Row:
        """The row with each cell in its column."""
        if self.spanning_column is not None:
            return self._words_fitted(row, self.spanning_column)
        if self.delimiter == "\t" and len(row.cells) == 1 < self.width:  # typed by hand, with a space
            by_words = self._words_fitted(row.as_words(), _spanning_column(self))
            found = by_words.cell(self.key_column)
            if cells.is_structure(found) and not cells.is_flag(found):
                return by_words
        return row

    def _words_fitted(self, row: Row, spanning_column: int) -> Row:
        row = row.with_words_joined(self.width, spanning_column)
        missing = self.key_column + 1 - len(row.cells)
        if missing > 0 and cells.is_structure(row.cell(-1)):  # the name before it is missing
            return row._replace(cells=[""] * missing + row.cells)
        return row


def rows_of_values(table: Table, layout: TableLayout) -> Iterator[Row]:
    """The rows of data, in a table that has no structures. Each line that is skipped gets a note."""
    for text in table.skipped:
        warn_of("title", text, "line")
    for row in table.rows:
        where = f"{table.row_word} {row.number}"
        if isinstance(row.line, OverlongLine):
            raise ChemtreesError(f"{where} is not read: {TOO_LONG}")
        if layout.is_data(row):
            if layout.headings and any(row.cells[len(layout.headings) :]):
                raise ChemtreesError(
                    f"{where} has more cells than the header; quote decimal commas, or use semicolons"
                )
            yield row
        elif row.filled and row.number != layout.header_row:
            warn_of("title", f"{where}: skipped {layout.why_skipped(row)}", "line")


class KeyColumn(NamedTuple):
    """The column that says which molecule a row is about, by its structure or by its name.

    `resembles_key` is also true of a key with a mistake in it, which must not be taken for a heading.
    """

    number: int
    is_key: Callable[[str], bool]
    resembles_key: Callable[[str], bool]
    has_usual_heading: Callable[[Row], bool]
    may_lack_heading: bool = False  # pandas and R write none over the names of the rows


def is_comment(row: Row, column: int, delimiter: str | None) -> bool:
    """Whether the row is a comment.

    It starts with #, but a name such as `#12` or Excel's #N/A is not a comment.
    """
    first = row.cell(0)
    if not first.startswith("#") or (cells.is_error_value(first) and (first.strip("#") or row.filled > 1)):
        return False
    if delimiter == SPACES:
        return column == 0 or not first.strip("#") or not any(map(cells.resembles_structure, row.cells[1:]))
    if cells.is_structure(row.cell(column)):
        return False
    return column == 0 or len(row.cells) <= column or first.lstrip("#").startswith(" ")


def decide_layout(table: Table, wanted_structures: str | None, wanted_names: str | None) -> TableLayout:
    """The layout of a table whose key column holds structures."""

    def has_usual_heading(row: Row) -> bool:
        return _has_usual_heading(row, choice.column, wanted_names)

    choice = structure_column(table, wanted_structures)
    is_first = choice.column == 0
    key = KeyColumn(choice.column, cells.is_structure, cells.resembles_structure, has_usual_heading, is_first)
    layout, data = layout_around(table, key, choice.header)

    layout = with_width(layout, data, wanted_names)
    return _with_names(layout, [layout.fitted(row) for row in data], wanted_names)


def layout_around(table: Table, key: KeyColumn, header: Row | None = None) -> tuple[TableLayout, list[Row]]:
    """Find the header and the title above the rows that have a key. Returns those rows too."""
    rows = [row for row in table.sample if row.filled and not is_comment(row, key.number, table.delimiter)]
    data = [row for row in rows if key.is_key(row.cell(key.number))]
    above = [row for row in rows if data and row.number < data[0].number]
    layout = TableLayout(table.delimiter, key.number)
    header = header or table.header
    if header is None:
        candidates = [row for row in above if _may_be_header(row, key, data, table)]
        header = next(filter(key.has_usual_heading, candidates), candidates[0] if candidates else None)
    if header is None:
        return replace(layout, last_title_row=_end_of_title(above, key, data, table)), data
    lower = next((row for row in above if row.number > header.number), None)
    if lower and _continues_the_header(lower, header, key.number):
        layout = replace(layout, upper_header_row=header.number)
        header = lower._replace(cells=_headings_of_two_rows(header, lower))
    layout = replace(
        layout, header_row=header.number, headings=tuple(header.cells), last_title_row=header.number - 1
    )
    return layout, [row for row in data if row.number > header.number]


def _continues_the_header(lower: Row, upper: Row, key_column: int) -> bool:
    """Whether it has headings under a merged cell, or symbols of indices. A row of units has neither."""
    if lower.cell(key_column) or any(map(cells.is_number, lower.cells)):
        return False
    for column, text in enumerate(lower.cells):
        if not cells.is_missing(text) and (not upper.cell(column) or (len(text) > 1 and meanings_of(text))):
            return True
    return False


def _headings_of_two_rows(upper: Row, lower: Row) -> list[str]:
    """The lower heading where there is one. The name of an index above it is kept before it."""
    headings, group = [], ""
    for above, below in zip_longest(upper.cells, lower.cells, fillvalue=""):
        group = above or group  # a merged cell has its text in its first column
        if cells.is_missing(below):
            headings.append(above)
        elif meanings_of(group) and (above or not meanings_of(below)):
            headings.append(f"{group} {below}")
        else:
            headings.append(below)
    return headings


def _has_usual_heading(row: Row, column: int, wanted_names: str | None) -> bool:
    is_wanted = (
        wanted_names and not wanted_names.isdigit() and find_heading(wanted_names, row.cells) is not None
    )
    mentions_smiles = names_smiles(row.cell(column))
    return bool(
        is_wanted or mentions_smiles or name_headings(row.cells) or may_head_structures(row.cell(column))
    )


def _may_be_header(row: Row, key: KeyColumn, data: list[Row], table: Table) -> bool:
    """Whether a row above the data shows signs of being the header.

    A row without such signs stays a record. If it is a bad one, it is then reported and not lost.
    """
    cell = row.cell(key.number)
    if key.resembles_key(cell) or any(map(cells.is_error_value, row.cells)):
        return False
    if cells.is_missing(cell) and not (cell == "" and key.may_lack_heading):
        return False
    is_lone_heading = may_head_structures(cell) or (
        cell == "" and (key.has_usual_heading(row) or len(row.cells) == 2)
    )
    if _has_the_shape_of_a_title(row, data, table) and not is_lone_heading:
        return False
    return key.has_usual_heading(row) or _has_words_over_numbers(row, data)


def _has_the_shape_of_a_title(row: Row, data: list[Row], table: Table) -> bool:
    """A sentence has more words than the data has. With any other delimiter, it is one cell."""
    widths = [other.filled for other in data]
    if table.delimiter == SPACES:
        return row.filled > max(widths)
    return row.filled == 1 and min(widths) > 1


def _has_words_over_numbers(row: Row, data: list[Row]) -> bool:
    """As `IC50` stands over a column of measured values."""
    over_numbers = [text for column, text in enumerate(row.cells) if _is_numeric(data, column)]
    return any(not (cells.is_number(text) or cells.is_missing(text)) for text in over_numbers)


def _end_of_title(above: list[Row], key: KeyColumn, data: list[Row], table: Table) -> int:
    """For a table without a header, the number of the last line of prose above the data, or 0."""

    def is_prose(row: Row) -> bool:
        if key.resembles_key(row.cell(key.number)) or cells.is_error_value(row.cell(0)):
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


def with_width(layout: TableLayout, data: list[Row], wanted_names: str | None) -> TableLayout:
    """Decide how many cells a full row has."""
    names_are_chosen_by_number = (wanted_names or "").isdigit() and not layout.headings
    if layout.delimiter == SPACES and (layout.key_column == LAST_WORD or not names_are_chosen_by_number):
        return _with_width_in_words(layout)

    widths = Counter(len(row.cells) for row in data)
    if layout.delimiter in (None, SPACES):  # no cell can hold the delimiter here, so no row is too long
        return replace(layout, width=max([len(layout.headings), layout.key_column + 1, *widths]))

    # The header decides. Without one the commonest width does, and in a tie the smallest.
    commonest = min(widths, key=lambda width: (-widths[width], width), default=layout.key_column + 1)
    width = len(layout.headings) or commonest
    return replace(layout, width=width, pads_rows=commonest > width)


def _with_width_in_words(layout: TableLayout) -> TableLayout:
    """Between spaces a name may have several words: `CCO ethyl alcohol` has two columns, not three."""
    column = layout.key_column
    without_a_header = column + 2  # the columns up to the structure, and then the name
    width = max(len(layout.headings) or without_a_header, column + 1, 2)
    layout = replace(layout, width=width, key_column=width - 1 if column == LAST_WORD else column)
    return replace(layout, spanning_column=_spanning_column(layout))


def _spanning_column(layout: TableLayout) -> int:
    """The column that takes the surplus words of a row: that of the names, or else one at an end."""
    named = [i for i in name_headings(layout.headings) if i != layout.key_column]
    if named:
        return named[0]
    last = layout.width - 1
    return last if layout.key_column < last else 0


def _with_names(layout: TableLayout, data: list[Row], wanted: str | None) -> TableLayout:
    """Choose the columns that name the records. In each row, the first of them that is filled is used."""
    width = max([layout.width, *(len(row.cells) for row in data)])
    if wanted is not None:
        return replace(layout, name_columns=(chosen_column(wanted, layout.headings, width, "--name-column"),))
    molecules = len({row.cell(layout.key_column) for row in data})

    def tells_molecules_apart(column: int) -> bool:
        """A column such as `Supplier name` repeats a few values, and makes poor names."""
        return 2 * len({row.cell(column) for row in data} - {""}) > molecules

    # First choice: the columns with a heading such as `Name` or `ID`.
    headed = [column for column in name_headings(layout.headings) if column != layout.key_column]
    if headed:
        headed.sort(key=lambda column: not tells_molecules_apart(column))
        return replace(layout, name_columns=tuple(headed))

    # Second choice: a column of text. Last, in a table with no header, any other column.
    others = [column for column in range(width) if column != layout.key_column]
    texts = [column for column in others if _is_text(data, column)]
    candidates = [*filter(tells_molecules_apart, texts), *texts]
    if not layout.headings:
        filled = [column for column in others if any(row.cell(column) for row in data)]
        candidates += filled + others
    return replace(layout, name_columns=tuple(candidates[:1]))


def _is_numeric(data: list[Row], column: int) -> bool:
    texts = [row.cell(column) for row in data if not cells.is_missing(row.cell(column))]
    return bool(texts) and all(map(_is_a_value, texts))


def _is_a_value(text: str) -> bool:
    """A number, which may have a footnote mark. But `3a` may be the name of a compound."""
    return cells.is_number(text) or (
        not text.endswith(tuple("abcd")) and cells.without_footnote(text) != text
    )


def _is_text(data: list[Row], column: int) -> bool:
    texts = [row.cell(column) for row in data]
    return any(texts) and not _is_numeric(data, column) and not all(map(cells.is_structure, texts))
