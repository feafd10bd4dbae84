"""Find a table's delimiter and its column of structures, from a sample of its rows."""

import re
from collections import defaultdict
from typing import NamedTuple

from chemtrees._errors import ChemtreesError
from chemtrees._reading import cells, headings
from chemtrees._reading.graph_signs import may_be_edges
from chemtrees._reading.kinds import UnreadableKind
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.tables.rows import SPACES, Row, Table

LAST_WORD = -1
_LOCANTS = re.compile(r"[NOSP](?:,[NOSP0-9]['′]*)+-[^\W\d]")


class NoStructureColumn(ChemtreesError):
    pass


class Choice(NamedTuple):
    """The column that was chosen for the structures.

    `header` is the row whose heading showed it, if any.
    """

    column: int
    header: Row | None = None


Evidence = dict[int, list[str]]  # for each column, the cells that are structures


def _is_prose_comment(row: Row) -> bool:
    return row.line.lstrip().startswith("# ")


def _is_a_locant(row: Row, column: int, table: Table) -> bool:
    """Whether the cell is only the start of a name such as N,N-dimethylaniline, cut off at its comma."""
    is_a_letter = table.delimiter == "," and row.cell(column) in ("N", "O", "S", "P")
    return is_a_letter and bool(_LOCANTS.match(",".join(row.cells[column:]))) and '"' not in row.line


def _evidence(table: Table) -> Evidence:
    found: Evidence = defaultdict(list)
    for row in table.sample:
        if _is_prose_comment(row):
            continue
        columns = list(range(len(row.cells)))
        if table.delimiter == SPACES:
            columns.append(LAST_WORD)
        for column in columns:
            if cells.is_structure(row.cell(column)) and not _is_a_locant(row, column, table):
                found[column].append(row.cell(column))
    return dict(found)


def _characters(structures: list[str]) -> int:
    return sum(map(len, structures))


def structure_column(table: Table, wanted: str | None) -> Choice:
    if wanted is not None:
        return _by_flag(table, wanted)
    evidence = _evidence(table)
    return _by_heading(table, evidence) or _by_contents(table, evidence)


def _rows_above_data(table: Table) -> list[Row]:
    """The rows that may be the header.

    The first row with a structure is among them, since `N` is both a heading and a SMILES.
    """
    for position, row in enumerate(table.sample):
        if not row.cell(0).startswith("#") and any(len(c) > 1 and cells.is_structure(c) for c in row.cells):
            return table.sample[: position + 1]
    return table.sample


def _by_flag(table: Table, wanted: str) -> Choice:
    """The column that the user named, by its heading or by its number."""
    if not wanted.isdigit():
        for row in table.sample:
            if row.filled > 1 and (column := headings.find_heading(wanted, row.cells)) is not None:
                return Choice(column, row)
    width = max((len(row.cells) for row in table.sample), default=0)
    above = [
        row for row in _rows_above_data(table) if row.filled and not any(map(cells.is_structure, row.cells))
    ]
    known = above[-1].cells if above and not wanted.isdigit() else []
    try:
        column = headings.chosen_column(wanted, known, width, "--smiles-column")
    except ChemtreesError as error:
        raise NoStructureColumn(error) from None
    headers = [row for row in above if known or headings.is_structure_heading(row.cell(column))]
    return Choice(column, headers[-1] if headers else None)


def _by_heading(table: Table, evidence: Evidence) -> Choice | None:
    def heads_structures(row: Row, column: int) -> bool:
        is_last_word = table.delimiter == SPACES and column == len(row.cells) - 1
        return column in evidence or (is_last_word and LAST_WORD in evidence)

    for row in reversed(_rows_above_data(table)):
        named = [i for i, cell in enumerate(row.cells) if headings.is_structure_heading(cell)]
        filled = [i for i in named if heads_structures(row, i)]
        if filled:
            smiles = [i for i in filled if headings.is_smiles_heading(row.cells[i])]
            smiles.sort(key=lambda i: row.cells[i].casefold() != "smiles")
            return Choice(_one_of(smiles or filled, table, evidence, row.cells), row)
        # A title may mention SMILES too.
        may_be_a_title = bool(evidence) and (table.delimiter == SPACES or row.filled == 1)
        if named and not may_be_a_title:
            return Choice(named[0], row)
    return None


def _by_contents(table: Table, evidence: Evidence) -> Choice:
    convincing = [column for column in evidence if _is_convincing(table, column)]
    if not convincing:
        raise _no_column(table)
    most = max(len(evidence[column]) for column in convincing)
    likely = [column for column in convincing if 2 * len(evidence[column]) > most]
    likely = [column for column in likely if not all(map(cells.is_flag, evidence[column]))] or likely
    if table.delimiter == SPACES:  # SMILES files put the SMILES first, or else last
        longest = max(_characters(evidence[column]) for column in likely)
        ends = [end for end in (0, LAST_WORD) if end in likely and 2 * _characters(evidence[end]) >= longest]
        if ends:
            return Choice(_one_of(ends, table, evidence, []))
    first = table.sample[0]
    names = [] if cells.is_structure(first.cell(likely[0])) else first.cells
    return Choice(_one_of(sorted(likely), table, evidence, names))


def _is_convincing(table: Table, column: int) -> bool:
    """Whether the column holds structures, and not only a cell or two that happen to parse."""
    rows = [row for row in table.sample if row.filled and not _is_prose_comment(row)]
    first = next(i for i, row in enumerate(rows) if cells.is_structure(row.cell(column)))
    above = [row.cell(column) for row in rows[:first]]
    if any(map(headings.never_heads_structures, above)):
        return False
    texts = [row.cell(column) for row in rows]
    good = [text for text in texts if cells.is_structure(text)]
    if any(map(headings.may_head_structures, above)) or cells.notation_of(good[0]) is not Notation.SMILES:
        return True

    def is_against(text: str) -> bool:
        return not (cells.resembles_structure(text) or cells.is_missing(text) or text.startswith("#"))

    if all(map(cells.is_flag, good)):
        return all(cells.is_flag(text) or cells.is_missing(text) or text.startswith("#") for text in texts)
    # One row above the first structure may be the header, and rows of another shape may be a title.
    shaped = [row.cell(column) for row in rows[:first] if row.filled == rows[first].filled]
    against = sum(map(is_against, shaped[1:] + texts[first:]))
    distinct = {text for text in good if not cells.is_flag(text)}
    return len(good) > against or (len(distinct) >= 3 and 4 * len(good) >= against)


def _no_column(table: Table) -> ChemtreesError:
    texts = [cell for row in table.sample for cell in row.cells]
    if any(cell.count(">") - cell.count("->") == 2 and cells.resembles_structure(cell) for cell in texts):
        return UnreadableKind("this is a file of reaction SMILES; split each at its > signs into molecules")
    # Naming a column of letters would turn the vertices B and C of a graph into borane and methane.
    if any(may_be_a_molecule(cell) for cell in texts):
        advice = "name one with --smiles-column"
    elif any(may_be_a_molecule(piece) for cell in texts for piece in re.split("[,;\t]", cell)[:20]):
        advice = "if each row is one cell, split it with Excel's Text to Columns, or delete its quotes"
    elif may_be_edges([row.line or "\t".join(row.cells) for row in table.sample]):
        advice = "if this is an edge list, give its two columns of vertices the header source,target"
    else:
        advice = "save molecules as SMILES or as an SD file, and a graph with one edge in each line"
    return NoStructureColumn(f"found no column of SMILES or other structures; {advice}")


def may_be_a_molecule(cell: str) -> bool:
    return (
        (cells.is_structure(cell) and not cells.is_flag(cell))
        or cell.endswith("ane")
        or cell == cells.NO_VALUE
    )


def _differ(columns: list[int], table: Table) -> bool:
    """Whether these columns hold different molecules.

    Canonical and isomeric SMILES of the same molecules do not count as different.
    """
    if len(set(columns)) < 2:
        return False
    return any(len({cells.constitution(row.cell(i)) for i in columns} - {None}) > 1 for row in table.sample)


def _one_of(columns: list[int], table: Table, evidence: Evidence, names: list[str]) -> int:
    if _differ(columns, table):
        last = max(len(row.cells) for row in table.sample)
        shown = [repr(names[i]) if 0 <= i < len(names) else str(i + 1 or last) for i in columns]
        if len(set(shown)) == 1:
            raise ChemtreesError(
                f"columns {' and '.join(str(i + 1) for i in columns)} are headed {shown[0]}, "
                "and hold different SMILES; "
                "if the table has two halves side by side, put one under the other; "
                "otherwise give the number of one column with --smiles-column"
            )
        raise ChemtreesError(
            f"columns {' and '.join(shown)} hold different SMILES; choose one with --smiles-column, "
            "or put each molecule on a line of its own"
        )
    # Where the first word and the last are the same molecule, the line has only one.
    return max(columns, key=lambda column: (column != LAST_WORD, len(evidence.get(column, ()))))
