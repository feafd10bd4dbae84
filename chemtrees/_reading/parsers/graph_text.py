"""Parse a graph that is written as plain text: a list of edges, an adjacency list or an adjacency matrix.

The lines are read in every way that they allow. If that gives different graphs, the file is refused.
"""

from __future__ import annotations

import re
from itertools import pairwise
from typing import TYPE_CHECKING

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.graph_elements import hydrogens_among
from chemtrees._notes import Note
from chemtrees._reading.parsers.graph_headers import ONE_GRAPH_IN_A_FILE, check_other_columns, count_titles
from chemtrees._reading.parsers.graph_lines import (
    GraphLine,
    are_attributes,
    graph_lines,
    is_numbered_vertex,
    is_weight,
    stands_for_nothing,
    vertex_name,
    without_empty_columns,
)
from chemtrees._reading.parsers.graph_matrix import graph_of_a_matrix, starts_a_matrix
from chemtrees._reading.parsers.graph_meanings import Meaning, after_counts, as_an_adjacency_list, meanings_of

if TYPE_CHECKING:
    import networkx as nx

NETWORKX_COMMENTS = re.compile(r"#.*\n# GMT .*\n#")  # above both of its kinds of adjacency list
_HEADER_OF_NUMPY = re.compile(r"(?i)\A# (?=(?:source\Wtarget|from\Wto|u\Wv|i\Wj)(?:\Wweight)?\n\d)")
_PIECE_OF_SYNTAX = re.compile(r'--|->|<-| - |:(?: |$)|^[0-9]+-[0-9]+$|["\[\]{}]|^\([^)]*$|^[^(]*\)$')
_AMONG_NUMBERS = re.compile(r"[0-9]+[a-z]?['′]*|[^\W\d_]|-[0-9]+")  # such as naphthalene's 4a
_MOST_VERTICES_COMPARED = 30  # a test for isomorphism can take exponential time


def parse_graph_text(text: str, extension: str = "") -> tuple[nx.Graph, list[Note]]:
    """`extension` is `.edges` or `.adjlist`, if the file's name says which kind it is."""
    lines = graph_lines(_HEADER_OF_NUMPY.sub("", text).split("\n"))
    if not lines:
        raise ChemtreesError("the graph has no edge")
    if NETWORKX_COMMENTS.match(text):
        graph = _graph_of(as_an_adjacency_list(_one_line_for_each_vertex(lines)))
        _settle_hydrogens(graph, None)
        return graph, []
    if extension != ".adjlist" and (graph := graph_of_a_matrix(without_empty_columns(lines))) is not None:
        return graph, []
    titles = count_titles(lines)
    notes = [Note("title", "skipped a title", "line").at(f"line {line.number}") for line in lines[:titles]]
    lines = without_empty_columns(lines[titles:])
    meanings = list(meanings_of(lines, extension == ".edges"))
    if extension == ".adjlist" and not (meanings[0].dropped and lines[0].cell(0)[:1].isalpha()):
        whole, rest = (as_an_adjacency_list(_one_line_for_each_vertex(part)) for part in (lines, lines[1:]))
        meanings = [whole, *after_counts(lines[0], [rest])]
    meaning, graph = _only_meaning(meanings, lines)
    _refuse_several_graphs(meaning, text.split("\n"))
    if meaning.ends:
        notes += check_other_columns(meaning.headings, meaning.ends, meaning.lines)
    _settle_hydrogens(graph, meaning.ends and meaning.headings[meaning.ends[0]])
    return graph, notes


def _one_line_for_each_vertex(lines: list[GraphLine]) -> list[GraphLine]:
    """networkx's `write_multiline_adjlist` has a vertex and its degree, then a line for each neighbour."""
    if not any(are_attributes(line.cell(1)) for line in lines):
        return lines
    lists, place = [], 0
    while place < len(lines):
        head = lines[place]
        below = lines[place + 1 : place + 1 + int(head.cell(1))] if head.cell(1).isdecimal() else []
        if head.cells[1:] != [str(sum(are_attributes(line.cell(1)) for line in below))]:
            raise head.fault("is not a vertex with the number of its neighbours below it")
        lists.append(head._replace(cells=[head.cells[0], *(line.cells[0] for line in below)]))
        place += 1 + len(below)
    return lists


def _only_meaning(meanings: list[Meaning], lines: list[GraphLine]) -> tuple[Meaning, nx.Graph]:
    import networkx as nx

    possible, faults = [], []
    for meaning in meanings:
        try:
            graph = _graph_of(meaning)
        except ChemtreesError as fault:
            faults.append(fault)
            continue
        if _has_its_counts(graph, meaning):
            possible.append((meaning, graph))
    if not possible and len(lines[-1].cells) > 3 and starts_a_matrix(lines):
        raise ChemtreesError(
            "this looks like a matrix, but is not a symmetric square with 0 or 1 in each cell"
        )
    if not possible:
        raise faults[0]
    graph = possible[0][1]
    is_small = len(graph) <= _MOST_VERTICES_COMPARED
    if all(is_small and nx.is_isomorphic(graph, other) for _, other in possible[1:]):
        return possible[0]
    are_all_lists = not any(meaning.ends for meaning in meanings)
    choices = (f"for {meaning.name}, {_way_to(meaning, lines[0], are_all_lists)}" for meaning, _ in possible)
    raise ChemtreesError(f"these lines may mean different graphs: {'; '.join(choices)}")


def _way_to(meaning: Meaning, first: GraphLine, has_the_extension: bool) -> str:
    """What the user can do to leave only this meaning."""
    line, header = f"line {first.number}, {brief(first.text.strip())}", ",".join(meaning.headings)
    if meaning.ends:
        return f"replace {line}, by {header}" if meaning.dropped else f"put the header {header} above {line}"
    if has_the_extension:
        return f"delete {line}" if meaning.dropped else f"move {line}, to the end"
    return "give the file the extension .adjlist" + (f" and delete {line}" if meaning.dropped else "")


def _has_its_counts(graph: nx.Graph, meaning: Meaning) -> bool:
    """Whether the declared numbers fit the graph. Vertices without an edge are added as one."""
    sizes = (graph.number_of_edges(), len(meaning.lines))
    if len(meaning.counts) < 2:
        return all(count in (len(graph), *sizes) for count in meaning.counts)
    vertices, edges = meaning.counts
    if vertices > len(graph) and all(name.isdecimal() and int(name) <= vertices for name in graph):
        graph.add_node("")
        return edges in sizes
    return vertices == len(graph) and edges in sizes


def _graph_of(meaning: Meaning) -> nx.Graph:
    """Refuse the meaning if it does not give a simple graph."""
    import networkx as nx

    rows = [(line, _vertices_in(line, meaning)) for line in meaning.lines]
    if not rows:
        raise ChemtreesError("the graph has no edge")
    _check_names({name: line for line, names in reversed(rows) for name in names})
    line_of: dict[tuple[str, str], GraphLine] = {}
    for line, (vertex, *neighbours) in rows:
        for other in neighbours:
            if vertex == other:
                raise line.fault(f"joins {brief(vertex)} to itself, and a self-loop is not allowed")
            if (vertex, other) in line_of:
                raise _repeated(line_of[vertex, other], line)
            line_of[vertex, other] = line
    from_both_ends = [(line, line_of[v, u]) for (u, v), line in line_of.items() if (v, u) in line_of]
    if meaning.ends and 0 < len(from_both_ends) < len(line_of):
        raise _repeated(*from_both_ends[0])
    graph = nx.empty_graph(name for _, names in rows for name in names)
    graph.add_edges_from(line_of)
    return graph


def _vertices_in(line: GraphLine, meaning: Meaning) -> list[str]:
    """A vertex, and then its neighbours."""
    if meaning.ends is None:
        return list(map(vertex_name, line.cells))
    width, cells = len(meaning.headings), line.cells
    # Between spaces, the cells after a missing one move to the left.
    is_short = len(cells) < (width if line.delimiter is None and max(meaning.ends) > 1 else 2)
    weights = [cell for column, cell in enumerate(cells) if meaning.headings[column:][:1] in ([], ["weight"])]
    if is_short or len(cells) > width + bool(meaning.dropped) or not all(map(_may_be_a_weight, weights)):
        raise line.fault("does not fit the header" if meaning.dropped else "is not one edge, of two vertices")
    return [vertex_name(line.cell(column)) for column in meaning.ends]


def _may_be_a_weight(cell: str) -> bool:
    return is_weight(cell) or stands_for_nothing(cell)


def _check_names(line_with: dict[str, GraphLine]) -> None:
    words = [name for name in line_with if not is_numbered_vertex(name)]
    for word in words:
        if stands_for_nothing(word) or _PIECE_OF_SYNTAX.search(word):
            raise line_with[word].fault(f"has {brief(word)}, which is not a vertex")
        if 2 * len(words) < len(line_with) and not _AMONG_NUMBERS.fullmatch(word):
            raise line_with[word].fault(f"has {brief(word)} where the other vertices are numbers")
    if len(set(map(len, line_with))) > 1:  # words of binary digits have one length
        for name, line in line_with.items():
            if name.isdecimal() and name != str(int(name)) and str(int(name)) in line_with:
                raise line.fault(f"has {name}, and another line has {int(name)}; write one vertex in one way")


def _repeated(line: GraphLine, again: GraphLine) -> ChemtreesError:
    return ChemtreesError(
        f"lines {line.number} and {again.number} have the same edge; list it once, also if it is a double "
        f"bond, and {ONE_GRAPH_IN_A_FILE}"
    )


def _refuse_several_graphs(meaning: Meaning, all_lines: list[str]) -> None:
    """Comments or empty lines may stand between graphs that each number their vertices anew."""
    starts = [place for place, (a, b) in enumerate(pairwise(meaning.lines), 1) if b.number > a.number + 1]
    if not starts:
        return
    parts = [
        {name for line in meaning.lines[start:stop] for name in _vertices_in(line, meaning)}
        for start, stop in pairwise([0, *starts, len(meaning.lines)])
    ]
    names = sorted(set().union(*parts), key=lambda name: (len(name), name))
    have_titles = all(re.search(r"[^\W\d]", all_lines[meaning.lines[start].number - 2]) for start in starts)
    if all(len(part) > 2 and {*names[: 1 if have_titles else len(part)]} <= part for part in parts):
        raise ChemtreesError(
            f"another graph seems to start in line {meaning.lines[starts[0]].number}; {ONE_GRAPH_IN_A_FILE}, "
            "or if it is one graph, delete the comments and empty lines between its edges"
        )


def _settle_hydrogens(graph: nx.Graph, heading: str | None) -> None:
    """The header says whether a name such as H1 is that of an atom. An adjacency list has no header."""
    if not (hydrogens := hydrogens_among(graph)) or heading in ("vertex1", "node1"):
        return
    if heading not in ("atom1", "atoma"):
        advice = "delete them to leave them out, or rename them to count them"
        if heading:
            advice = "head the columns atom1,atom2 to leave them out, or vertex1,vertex2 to count them"
        raise ChemtreesError(f"vertices such as {brief(hydrogens[0])} may be hydrogens; {advice}")
    graph.remove_nodes_from(hydrogens)
