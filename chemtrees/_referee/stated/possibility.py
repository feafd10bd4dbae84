"""The numbers of vertices that an edge partition gives, or why no connected graph has it.

Let m(a,b) count the edges between the degrees a and b, and n(a) the vertices of degree a. Counting the ends
of edges gives a·n(a) = Σ over b of m(a,b), in which m(a,a) counts twice.
"""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.precise import as_float
from chemtrees._graphs.neighbours import distances_from, neighbour_lists
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.local_sums import Classes


class Impossible(ChemtreesError):
    """No connected graph has these counts."""


def ends_by_degree(counts: Mapping[Pair, Any]) -> dict[int, Any]:
    """For each degree, how many ends of edges have it. The counts may be numbers or formulas."""
    ends: Counter[int] = Counter()
    for pair, count in counts.items():
        for degree in pair:
            ends[degree] += count
    return dict(sorted(ends.items()))


def classes_of(counts: Mapping[Pair, Any]) -> Classes:
    """The classes of vertices and of edges, from exact counts. A graph without edges is one vertex."""
    for (a, b), count in counts.items():
        if count < 0 or count % 1:
            raise Impossible(f"m({a},{b}) is {_shown(count)}, which is not a number of edges")
    edges = {pair: int(count) for pair, count in counts.items() if count}
    if not edges:
        return {(0,): 1}
    vertices = {}
    for degree, ends in ends_by_degree(edges).items():
        if ends % degree:
            raise Impossible(f"the number of vertices of degree {degree} would be {brief(ends)}/{degree}")
        vertices[degree] = ends // degree
    _require_one_simple_graph(vertices, edges)
    classes: dict[tuple[int, ...], int] = {(degree,): count for degree, count in vertices.items()}
    classes.update(edges.items())
    return classes


def _shown(count: Any) -> str:
    return f"{as_float(count):g}" if count % 1 else brief(int(count))


def _require_one_simple_graph(vertices: Mapping[int, int], edges: Mapping[Pair, int]) -> None:
    """Refuse counts that need two edges between the same vertices, or a graph in several pieces."""
    for (a, b), count in edges.items():
        pairs = math.comb(vertices[a], 2) if a == b else vertices[a] * vertices[b]
        if count > pairs:
            raise Impossible(
                f"m({a},{b}) is {brief(count)}, but such vertices can have at most {brief(pairs)}"
            )
    size, edge_count = sum(vertices.values()), sum(edges.values())
    if edge_count < size - 1:
        raise Impossible(
            f"its {brief(size)} vertices need at least {brief(size - 1)} edges to be connected, "
            f"and it has {brief(edge_count)}"
        )
    if (1, 1) in edges and edge_count > 1:
        raise Impossible("an edge of m(1,1) would be a piece of its own")
    degrees = list(vertices)
    joined = neighbour_lists(len(degrees), [(degrees.index(a), degrees.index(b)) for a, b in edges])
    reached = distances_from(joined, 0)
    if apart := [degree for place, degree in enumerate(degrees) if place not in reached]:
        raise Impossible(
            f"no path would lead from the vertices of degree {degrees[0]} to those of degree {apart[0]}"
        )
