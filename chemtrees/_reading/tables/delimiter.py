"""Find a table's delimiter. One rule serves every kind of table, whatever its rows are about."""

import re
from collections import Counter

from chemtrees._reading.cells import is_flag, is_number, is_structure
from chemtrees._reading.headings import is_structure_heading
from chemtrees._reading.tables.alkane_names import is_alkane_name, with_whole_names
from chemtrees._reading.tables.row_names import with_heading_over_row_names
from chemtrees._reading.tables.rows import SPACES, Row, Table, text_tables
from chemtrees._reading.text import Lookahead


def text_table(lines: Lookahead, extension: str) -> Table:
    """Split the text where that leaves its molecules whole, and else where that gives the most even rows.

    A wrong delimiter cuts a molecule, as the comma cuts 2,2-dimethylbutane, or leaves other text on it.
    In a tie, tabs come first, and then semicolons, commas, spaces and bars.
    Where no row has any of them, the extension decides.
    """
    tables = {table.delimiter: with_heading_over_row_names(table) for table in text_tables(lines)}
    best = max(tables.values(), key=_fit)
    if any(len(row.cells) > 1 or re.search("[ ,]", row.cell(0)) for row in best.sample):
        return best
    return tables.get({".csv": ",", ".tsv": "\t"}.get(extension, SPACES), best)


def _fit(table: Table) -> tuple[bool, int, int]:
    rows = [row for row in table.sample if not row.line.lstrip().startswith("# ")]
    table = table._replace(sample=rows)
    structures = [(place, cell) for row in rows for place, cell in enumerate(row.cells) if _is_sure(cell)]
    cells = (cell for row in with_whole_names(table).sample for cell in row.cells)
    names = [cell for cell in cells if is_alkane_name(cell) and not is_number(cell)]
    characters = sum(len(cell) for _, cell in structures) + sum(map(len, names))

    # The words of a remark may be SMILES by chance, so a heading with its structures below it decides first.
    headed = {place for row in rows for place, cell in enumerate(row.cells) if _heads_structures(cell, row)}
    has_headed_structures = table.delimiter != SPACES and any(place in headed for place, _ in structures)

    widths = Counter(len(row.cells) for row in with_brackets_whole(table).sample if len(row.cells) > 1)
    return has_headed_structures, characters, max(widths.values(), default=0)


def _is_sure(cell: str) -> bool:
    """A lone letter is not, since it may be the N of N,N-dimethylaniline."""
    return is_structure(cell) and not is_flag(cell)


def _heads_structures(cell: str, row: Row) -> bool:
    return len(row.cells) > 1 and is_structure_heading(cell)


def with_brackets_whole(table: Table) -> Table:
    """A table that is typed by hand has no quotes around (3,4) or W(m,n), so the comma has split them."""
    if table.delimiter is None:
        return table

    def mended(row: Row) -> Row:
        cells: list[str] = []
        for cell in row.cells:
            if cells and _open_brackets(cells[-1]) > 0 > _open_brackets(cell):
                cells[-1] += f"{table.delimiter}{cell}"
            else:
                cells.append(cell)
        return row._replace(cells=cells)

    return table._replace(sample=list(map(mended, table.sample)), rows=map(mended, table.rows))


def _open_brackets(cell: str) -> int:
    return sum(map(cell.count, "([{")) - sum(map(cell.count, ")]}"))
