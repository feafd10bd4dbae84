"""The header of an edge list, the titles above it, and the columns beside its two columns of vertices."""

import re

from chemtrees._errors import ChemtreesError, brief
from chemtrees._notes import Note
from chemtrees._reading.parsers.graph_lines import (
    GraphLine,
    is_a_number,
    is_numbered_vertex,
    is_weight,
    stands_for_nothing,
)

ONE_GRAPH_IN_A_FILE = "put each graph in a file of its own"
_ENDS = re.findall(r"(\w+),(\w+)", "source,target from,to src,dst node1,node2 atom1,atom2 vertex1,vertex2")
# These head other tables too, so they count only if they come first and the rest are numbers.
_SHORT_ENDS = re.findall(r"(\w+),(\w+)", "u,v i,j parent,child begin,end start,end atoma,atomb")
UNNAMED_COLUMNS = (["v1", "v2"], ["x1", "x2"], ["0", "1"])  # R's, and pandas's
_OVER_ROW_NAMES = ("", "unnamed0", "row")
_OVER_GRAPHS = re.compile(r"(mol|molecule|compound|graph)(id|name|no|number|index)?")
_NO_EDGE = re.compile(r"(?i)0+([.,]0*)?(e\+0+)?|false|no")
_AN_EDGE = re.compile("(?i)true|yes|x")
_SAYS_NOTHING_OF_PRESENCE = re.compile(
    r"|row|unnamed0|index|(bond|edge)?id|key|.*(aromatic|ring|conj|stereo).*"
)
_MOST_TITLES = 5


def plain_headings(line: GraphLine) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in line.cells]


def named_ends(line: GraphLine) -> tuple[int, int] | None:
    """The columns of the edges' ends, if the line has headings such as `source` and `target`."""
    plain = plain_headings(line)
    return next(((plain.index(u), plain.index(v)) for u, v in _ENDS if u in plain and v in plain), None)


def ends_under(first: GraphLine, below: list[GraphLine]) -> tuple[int, int] | None:
    """The columns of the edges' ends, if the first line may be a header that we know."""
    if ends := named_ends(first):
        return ends
    plain = plain_headings(first)
    start = next((column for column, heading in enumerate(plain) if heading not in _OVER_ROW_NAMES), 0)
    pair, others = plain[start : start + 2], plain[start + 2 :]
    is_known = (pair in UNNAMED_COLUMNS and others in ([], ["v3"], ["x3"], ["2"])) or (
        tuple(pair) in _SHORT_ENDS and not any(map(is_weight, first.cells))
    )
    last_cells = (cell for line in below for cell in line.cells[start + 2 :][-1:] if others and cell)
    return (start, start + 1) if below and is_known and all(map(is_weight, last_cells)) else None


def count_titles(lines: list[GraphLine]) -> int:
    """How many lines of words stand above a header, or above numbered edges."""
    for count, line in enumerate(lines[: _MOST_TITLES + 1]):
        titles, filled = lines[:count], [cell for cell in line.cells if cell]
        if all(map(is_numbered_vertex, filled[:2])):
            # A line of the same shape may be an edge, or unknown headings over columns in any order.
            alike = [title for title in titles if title.delimiter == line.delimiter]
            if any(is_a_number(title.cell(1)) or len(title.cells) == len(line.cells) > 2 for title in alike):
                return 0
        elif not ends_under(line._replace(cells=filled), lines[count + 1 :]):
            if filled[0][0].isalpha():
                continue
            return 0
        words = {cell for title in titles for cell in title.cells[:2] if cell[:1].isalpha()}
        return 0 if words and any(words.intersection(other.cells) for other in lines[count:]) else count
    return 0


def check_other_columns(headings: list[str], ends: tuple[int, int], lines: list[GraphLine]) -> list[Note]:
    """Refuse a column that may change the graph. Any other, such as one of weights, gets a note."""
    notes, vertices = [], len({line.cell(end) for line in lines for end in ends})
    for column in sorted(set(range(max(len(line.cells) for line in lines))) - set(ends)):
        heading = headings[column] if column < len(headings) else "weight"
        cells = {line.cell(column) for line in lines} - {"", "{}"}
        zeros, fault = [line for line in lines if _NO_EDGE.fullmatch(line.cell(column))], None
        if any(is_a_number(cell) or _AN_EDGE.fullmatch(cell) for cell in cells):
            # Between spaces, networkx leaves out the weight of an edge that has none.
            gaps = (line for line in lines if line.delimiter or line.cell(column))
            zeros += [line for line in gaps if stands_for_nothing(line.cell(column))]
        if _OVER_GRAPHS.fullmatch(heading) and len(cells) > 1:
            fault = f"names several graphs; {ONE_GRAPH_IN_A_FILE}"
        elif "H" in cells and "C" in cells:
            fault = "seems to name hydrogens; to leave them out, delete their lines"
        elif not _SAYS_NOTHING_OF_PRESENCE.fullmatch(heading) and zeros:
            place = f"{brief(zeros[0].cell(column))} in line {zeros[0].number}"
            fault = f"has {place}; if that means no edge, delete such lines"
        elif "dist" in heading and len(cells) > 1 and 2 * len(lines) >= vertices * (vertices - 1):
            fault = "has a distance for every pair of vertices; keep only the lines of the edges"
        if fault:
            raise ChemtreesError(f"column {column + 1} {fault}; if every line is an edge, delete the column")
        if cells and heading not in _OVER_ROW_NAMES:
            notes.append(Note("column", f"column {column + 1} is ignored, since indices use only the edges"))
    return notes[:1]
