"""Tell from its first lines whether a text or a sheet is a graph, and not a table of molecules."""

import re

from chemtrees._reading.cells import is_flag, is_structure
from chemtrees._reading.parsers.graph_headers import count_titles, ends_under, named_ends
from chemtrees._reading.parsers.graph_lines import (
    GraphLine,
    are_attributes,
    graph_lines,
    is_numbered_vertex,
    is_weight,
    without_empty_columns,
)
from chemtrees._reading.parsers.graph_matrix import starts_a_matrix
from chemtrees._reading.parsers.graph_text import NETWORKX_COMMENTS

_START_OF_A_LINE = 1000  # characters; a whole line may be very long
_NAME_OF_AN_ATOM = re.compile(r"[0-9]?(?:[CNOSPH][A-Z]{0,2}|[A-Z][a-z]?|BR)[0-9]*[A-Z']?")


def looks_like_a_graph(head: list[str]) -> bool:
    """Whether these lines start an edge list, an adjacency list or a matrix. A few of them may be faulty."""
    if NETWORKX_COMMENTS.match("".join(line[:_START_OF_A_LINE] for line in head[:3])):
        return True
    if not (whole := graph_lines(line[:_START_OF_A_LINE] for line in head)):
        return False
    if all(len(line.cells) == 3 and are_attributes(line.cells[2]) for line in whole):
        return not _have_a_structure(whole) or _are_names_of_vertices(whole)
    titles = count_titles(whole)
    first, *below = lines = without_empty_columns(whole[titles:])
    if _have_a_structure(lines):
        return _are_bonds_between_atoms(first, below)
    if starts_a_matrix(without_empty_columns(whole)):
        return True
    if ends := ends_under(first, below):
        edges = [line._replace(cells=line.cells[-len(first.cells) :][ends[0] :]) for line in below]
        if named_ends(first) or _are_mostly_numbered(edges) or _are_names_of_vertices(edges):
            return True
    # Words over columns of numbers may be the headings of some other table.
    if titles and (not first.delimiter or sum(map(bool, whole[titles - 1].cells)) == len(first.cells)):
        return first.delimiter not in (None, whole[titles - 1].delimiter) and _are_mostly_numbered(lines)
    return _are_mostly_numbered(lines)


def looks_like_named_edges(head: list[str]) -> bool:
    """Whether each line is two names that join up to a graph. B and C are SMILES too."""
    lines = graph_lines(line[:_START_OF_A_LINE] for line in head)
    if all(len(line.cells) > 2 and line.cells[0].isdecimal() for line in lines):  # the numbers of the rows
        lines = [line._replace(cells=line.cells[1:]) for line in lines]
    if len(lines) < 2 or not all(
        len(line.cells) > 1 and all(map(is_weight, line.cells[2:])) for line in lines
    ):
        return False
    if any(line.cells[0] == line.cells[1] for line in lines) or _have_a_structure(lines):
        return False
    if not _are_names_of_vertices(lines):
        return False
    import networkx as nx

    return bool(nx.is_connected(nx.Graph(line.cells[:2] for line in lines)))


def may_be_edges(head: list[str]) -> bool:
    """Whether a header could make an edge list of these lines: they have columns, and some cell recurs."""
    lines = graph_lines(line[:_START_OF_A_LINE] for line in head)
    cells = [cell for line in lines for cell in line.cells]
    widths = {len(line.cells) for line in lines[max(count_titles(lines), 1) :]}
    return len(widths) == 1 and widths != {1} and len(set(cells)) < len(cells)


def _are_bonds_between_atoms(first: GraphLine, below: list[GraphLine]) -> bool:
    """Under a header of edges, CB and Cl are names of atoms, though they are SMILES too."""
    if not (ends := named_ends(first)):
        return False
    names = {line.cell(column) for line in below for column in ends}
    others = [line._replace(cells=[c for i, c in enumerate(line.cells) if i not in ends]) for line in below]
    may_be_molecules = not first.cells[ends[0]].endswith("1") and all(map(is_structure, names))
    return (
        all(map(_NAME_OF_AN_ATOM.fullmatch, names)) and not may_be_molecules and not _have_a_structure(others)
    )


def _have_a_structure(lines: list[GraphLine]) -> bool:
    return any(is_structure(cell) and not is_flag(cell) for line in lines for cell in line.cells)


def _are_names_of_vertices(lines: list[GraphLine]) -> bool:
    """Whether the first two columns share a name, or have letters of the alphabet."""
    left, right = ({line.cell(column) for line in lines} for column in (0, 1))
    letters = [names for names in (left, right) if all(len(name) == 1 and name.isupper() for name in names)]
    # One column of letters may be one of atoms, unless it has a letter such as D.
    return bool(left & right) or len(letters) == 2 or not all(map(is_structure, set().union(*letters)))


def _are_mostly_numbered(lines: list[GraphLine]) -> bool:
    """Whether most lines are vertices with numbers, perhaps with a weight at the end."""
    numbered = [
        all(map(is_numbered_vertex, line.cells[:2] + line.cells[2:-1]))
        and all(map(is_weight, line.cells[2:]))
        for line in lines
    ]
    has_a_header = not is_numbered_vertex(lines[0].cell(0))
    return any(len(line.cells) > 1 for line in lines) and not has_a_header and 2 * sum(numbered) >= len(lines)
