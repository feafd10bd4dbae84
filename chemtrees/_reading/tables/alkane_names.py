"""Tables that have no structures but a column of alkane names, as the literature's octane tables do."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from chemtrees._alkanes.name_parsing import is_short_form, smiles_of_name
from chemtrees._errors import ChemtreesError
from chemtrees._reading.cells import is_flag, is_missing, is_number, is_structure
from chemtrees._reading.headings import name_headings
from chemtrees._reading.tables.layout import KeyColumn, TableLayout, layout_around, with_width
from chemtrees._reading.tables.rows import SPACES, Row, Table
from chemtrees._reading.tables.structure_column import Choice, NoStructureColumn, structure_column

_LABEL = re.compile(r"[A-Za-z]*[-_]?\d+[a-z]?[).:]?|\(\d+\)")  # of a compound, such as A1, 3a or (12)


def resembles_alkane_name(cell: str) -> bool:
    text = cell.casefold()
    return (text.endswith("ane") and not text.endswith("alkane")) or "ane," in text or is_short_form(cell)


@lru_cache(maxsize=1024)
def is_alkane_name(cell: str) -> bool:
    try:
        return resembles_alkane_name(cell) and bool(smiles_of_name(cell))
    except ChemtreesError:
        return False


def table_of_alkane_names(tables: list[Table], wanted: str | None = None) -> tuple[Table, TableLayout] | None:
    """Of the ways to split a text, the one that shows the most names, with its layout. Otherwise None.

    `wanted` is the column that the user named for the structures.
    """
    tables = [_with_whole_names(table) if table.delimiter == SPACES else table for table in tables]
    found: list[tuple[int, Table, Choice]] = []
    for table in tables:
        columns = _chosen_column(table, wanted) if wanted else _name_columns(table)
        found += [(length, table, choice) for choice, length in columns]
    if wanted and any(_holds_structures(table, wanted) for table in tables):
        return None
    if not found:
        return None

    # The longest names win, so that 2,2-dimethylbutane is not split at its comma.
    _, table, (column, header) = max(found, key=lambda candidate: candidate[0])

    def has_usual_heading(row: Row) -> bool:
        is_about_alkanes = re.search("(?i)alkane|octanes|isomer|hydrocarbon", row.cell(column))
        return bool(is_about_alkanes) or column in name_headings(row.cells)

    key = KeyColumn(column, is_alkane_name, resembles_alkane_name, has_usual_heading, may_lack_heading=True)
    layout, data = layout_around(table, key, header)
    layout = replace(layout, name_columns=(column,), has_alkane_names=True)
    if table.delimiter == SPACES:  # every word outside the name is a cell
        return table, replace(layout, width=max(len(row.cells) for row in data or table.sample))
    return table, with_width(layout, data, None)


def _with_whole_names(table: Table) -> Table:
    """Between spaces, the words beside a name belong to it: `2-methyl pentane` is not pentane."""

    def whole(row: Row) -> Row:
        def may_be_in_a_name(word: str) -> bool:
            is_a_value = is_number(word) or is_missing(word) or _LABEL.fullmatch(word)
            return not is_a_value and f'"{word}"' not in row.line

        cells: list[str] = []
        for are_words, run in groupby(row.cells, may_be_in_a_name):
            words = list(run)
            cells += [" ".join(words)] if are_words and any(map(resembles_alkane_name, words)) else words
        return row._replace(cells=cells)

    return table._replace(sample=list(map(whole, table.sample)), rows=map(whole, table.rows))


def _choice_in(table: Table, wanted: str) -> Choice | None:
    try:
        return structure_column(table, wanted)
    except NoStructureColumn:
        return None


def _holds_structures(table: Table, wanted: str) -> bool:
    choice = _choice_in(table, wanted)
    cells = [row.cell(choice.column) for row in table.sample] if choice else []
    return sum(is_structure(cell) and not is_flag(cell) for cell in cells) > sum(map(is_alkane_name, cells))


def _chosen_column(table: Table, wanted: str) -> list[tuple[Choice, int]]:
    """The user's column with the length of its alkane names, if it has any or is headed as names are."""
    if (choice := _choice_in(table, wanted)) is None:
        return []
    length = sum(len(cell) for row in table.sample if is_alkane_name(cell := row.cell(choice.column)))
    is_headed_so = choice.header and choice.column in name_headings(choice.header.cells)
    has_words = any(
        re.search("[a-z]{5}", row.cell(choice.column)) for row in table.sample if row != choice.header
    )
    return [(choice, length)] if length or (is_headed_so and has_words) else []


def _name_columns(table: Table) -> list[tuple[Choice, int]]:
    """The columns in which at least half of the cells are alkane names, each with the length of those."""
    names: Counter[int] = Counter()
    others: Counter[int] = Counter()
    lengths: Counter[int] = Counter()
    for row in table.sample:
        for column, cell in enumerate(row.cells):
            if is_alkane_name(cell) and not is_number(cell):  # 3E6 is a short form, and a number too
                names[column] += 1
                lengths[column] += len(cell)
            elif not (is_missing(cell) or cell.startswith("#")):
                others[column] += 1
    header_and_title = 2
    return [(Choice(i), lengths[i]) for i in names if names[i] + header_and_title >= others[i]]
