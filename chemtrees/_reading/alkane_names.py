"""Tables that have no structures but a column of alkane names, as the literature's octane tables do."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache

from chemtrees._alkanes.name_parsing import smiles_of_name
from chemtrees._errors import ChemtreesError
from chemtrees._reading.cells import is_missing
from chemtrees._reading.headings import name_headings
from chemtrees._reading.layout import KeyColumn, Layout, layout_around, with_width
from chemtrees._reading.tables import SPACES, Row, Table


def resembles_alkane_name(cell: str) -> bool:
    text = cell.casefold()
    return (text.endswith("ane") and not text.endswith("alkane")) or "ane," in text


@lru_cache(maxsize=1024)
def is_alkane_name(cell: str) -> bool:
    try:
        return resembles_alkane_name(cell) and bool(smiles_of_name(cell))
    except ChemtreesError:
        return False


def table_of_alkane_names(tables: list[Table]) -> tuple[Table, Layout] | None:
    """Of the ways to split a text, the one that shows the most names, with its layout. Otherwise None."""
    found = [(length, table, column) for table in tables for column, length in _name_columns(table).items()]
    if not found:
        return None

    # The longest names win, so that 2,2-dimethylbutane is not split at its comma.
    _, table, column = max(found, key=lambda candidate: candidate[0])

    def has_usual_heading(row: Row) -> bool:
        is_about_alkanes = re.search("(?i)alkane|octanes|isomer|hydrocarbon", row.cell(column))
        return bool(is_about_alkanes) or column in name_headings(row.cells)

    key = KeyColumn(column, is_alkane_name, resembles_alkane_name, has_usual_heading, may_lack_heading=True)
    layout, data = layout_around(table, key)
    doubt = "it has no column of structures"
    layout = replace(layout, name_columns=(column,), has_alkane_names=True, doubts=(doubt,))
    if table.delimiter == SPACES:  # every word is a cell
        return table, replace(layout, width=max(len(row.cells) for row in data))
    return table, with_width(layout, data, None)


def _name_columns(table: Table) -> dict[int, int]:
    """The columns in which at least half of the cells are alkane names, each with the length of those."""
    names: Counter[int] = Counter()
    others: Counter[int] = Counter()
    lengths: Counter[int] = Counter()
    for row in table.sample:
        for column, cell in enumerate(row.cells):
            if is_alkane_name(cell):
                names[column] += 1
                lengths[column] += len(cell)
            elif not (is_missing(cell) or cell.startswith("#")):
                others[column] += 1
    header_and_title = 2
    return {column: lengths[column] for column in names if names[column] + header_and_title >= others[column]}
