"""Tables that have no structures but a column of alkane names, as the literature's octane tables do."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from chemtrees._alkanes.name_parsing import is_short_form, smiles_of_name
from chemtrees._errors import ChemtreesError
from chemtrees._reading.cells import constitution, is_flag, is_missing, is_number, is_structure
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


def table_of_alkane_names(table: Table, wanted: str | None = None) -> tuple[Table, TableLayout] | None:
    """The table with its layout, or None if it has no column of names. `wanted` is the user's column."""
    table = with_whole_names(table)
    choice = _chosen_column(table, wanted) if wanted else _column_of_names(table)
    if choice is None:
        return None
    column, header = choice

    def has_usual_heading(row: Row) -> bool:
        is_about_alkanes = re.search("(?i)alkane|octanes|isomer|hydrocarbon", row.cell(column))
        return bool(is_about_alkanes) or column in name_headings(row.cells)

    key = KeyColumn(column, is_alkane_name, resembles_alkane_name, has_usual_heading, may_lack_heading=True)
    layout, data = layout_around(table, key, header)
    layout = replace(layout, name_columns=(column,), has_alkane_names=True)
    if table.delimiter == SPACES:  # every word outside the name is a cell
        return table, replace(layout, width=max(len(row.cells) for row in data or table.sample))
    return table, with_width(layout, data, None)


def with_whole_names(table: Table) -> Table:
    """Between spaces, the words beside a name belong to it: `2-methyl pentane` is not pentane."""
    if table.delimiter != SPACES:
        return table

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


def _chosen_column(table: Table, wanted: str) -> Choice | None:
    """The user's column, if it has more alkane names than structures, or words under a heading of names."""
    try:
        choice = structure_column(table, wanted)
    except NoStructureColumn:
        return None
    cells = [row.cell(choice.column) for row in table.sample if row != choice.header]
    names = sum(map(is_alkane_name, cells))
    if sum(is_structure(cell) and not is_flag(cell) for cell in cells) > names:
        return None
    is_headed_so = choice.header and choice.column in name_headings(choice.header.cells)
    has_words = any(re.search("[a-z]{5}", cell) for cell in cells)
    return choice if names or (is_headed_so and has_words) else None


def _column_of_names(table: Table) -> Choice | None:
    """The column with the most alkane names, if they are at least half of its cells."""
    names: Counter[int] = Counter()
    others: Counter[int] = Counter()
    for row in table.sample:
        for column, cell in enumerate(row.cells):
            if is_alkane_name(cell) and not is_number(cell):  # 3E6 is a short form, and a number too
                names[column] += 1
            elif not (is_missing(cell) or cell.startswith("#")):
                others[column] += 1
    header_and_title = 2
    columns = [i for i, count in names.most_common() if count + header_and_title >= others[i]]
    if any(_differ(row.cell(columns[0]), row.cell(i)) for i in columns[1:] for row in table.sample):
        shown = " and ".join(str(i + 1) for i in sorted(columns))
        raise ChemtreesError(
            f"columns {shown} name different alkanes; if the table has two halves side by side, put one "
            "under the other; otherwise give the number of one column with --smiles-column"
        )
    return Choice(columns[0]) if columns else None


def _differ(*cells: str) -> bool:
    return len({constitution(smiles_of_name(cell)[0]) for cell in cells if is_alkane_name(cell)}) > 1
