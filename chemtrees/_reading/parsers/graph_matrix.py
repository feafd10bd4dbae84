"""Parse an adjacency matrix, with labels or without."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.graph_elements import hydrogens_among
from chemtrees._reading.parsers.graph_lines import GraphLine, is_a_number

if TYPE_CHECKING:
    import networkx as nx

_TRUTH_VALUES = {"true": "1", "false": "0"}
_MOST_LINES_ABOVE, _ROWS_OF_A_CORNER, _WIDE = 6, 6, 30


def _entry(cell: str) -> float:
    """NaN if the cell is not a number."""
    cell = _TRUTH_VALUES.get(cell.lower(), cell)
    return float(cell.replace(",", ".")) if is_a_number(cell) else np.nan


def starts_a_matrix(lines: list[GraphLine]) -> bool:
    """Whether these may be the first rows of a matrix, even if a cell is faulty."""
    width = max(len(line.cells) for line in lines)
    rows = [line for line in lines if len(line.cells) > max(2, width / 2)]
    # Two rows may be a header and totals. Of a wide matrix, a caller may have only the start of each line.
    if len(rows) < 3 or (width < _WIDE and len(rows) > width + 2):
        return False
    if len(rows) == 3 and rows[0].cells[1:] == [row.cells[0] for row in rows[1:]]:
        return True  # two vertices with labels
    for body in (rows, rows[1:]):
        for labels in (0, 1):
            size = min(len(body), width - labels, _ROWS_OF_A_CORNER)
            corner = np.array([[_entry(row.cell(labels + i)) for i in range(size)] for row in body[:size]])
            # One faulty cell spoils the symmetry in two places.
            is_symmetric = (corner != corner.T).sum() <= 2 * np.isnan(corner).any()
            if size > 2 and not corner.diagonal().any() and (is_symmetric or np.isin(corner, (0, 1)).all()):
                return True
    return False


def graph_of_a_matrix(lines: list[GraphLine]) -> nx.Graph | None:
    """None unless the lines end in a square that is symmetric, or has only 0 and 1.

    As a list of edges or of neighbours, such a square would have a loop or some edge twice.
    """
    import networkx as nx

    width = len(lines[-1].cells)
    for size in (width, width - 1):  # the second has a label before each row
        above, rows = lines[:-size], [line.cells for line in lines[-size:]]
        header = above.pop().cells[-size:] if above and len(above[-1].cells) >= size else []
        labels = [cells[0] for cells in rows] if size < width else []
        are_titles = all(line.text.lstrip('"')[:1].isalpha() or line.cell(0) == str(size) for line in above)
        is_square = len(rows) == size >= (2 if header and header == labels else 3) and all(
            len(cells) == width for cells in rows
        )
        if not (is_square and are_titles and len(above) < _MOST_LINES_ABOVE):
            continue
        entries = np.array([list(map(_entry, cells[-size:])) for cells in rows])
        is_symmetric, is_binary = (entries == entries.T).all(), np.isin(entries, (0, 1)).all()
        if any(len(names) > 2 and set(names) <= {"0", "1"} for names in (header, labels)):
            continue  # these are entries, so the square is only a part of the table
        if is_symmetric and is_binary:
            _check_labels(header, labels)
            return nx.from_numpy_array(entries)
        if size > 2 and is_binary:
            raise ChemtreesError("this matrix is not symmetric; give each edge a 1 on both sides")
        if size > 2 and is_symmetric and not entries.diagonal().any():
            raise ChemtreesError(
                "this matrix has other entries than 0 and 1, as distances or weights would be; "
                "write 1 for each edge, and 0 elsewhere"
            )
    return None


def _check_labels(header: list[str], labels: list[str]) -> None:
    if header != labels and sorted(header) == sorted(labels):
        raise ChemtreesError("this matrix has its rows in another order than its columns; sort both alike")
    if hydrogens := hydrogens_among(labels) or hydrogens_among(header):
        raise ChemtreesError(
            f"{brief(hydrogens[0])} may be a hydrogen; to leave the hydrogens out, delete their rows and "
            "columns; to count every vertex, delete the labels"
        )
