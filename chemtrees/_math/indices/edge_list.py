"""From a list of edges to the cheapest representation that fits it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chemtrees._errors import ChemtreesError
from chemtrees._math.indices.by_matrices import SparseGraph, sparse_adjacency
from chemtrees._math.indices.by_tree_passes import TreeGraph
from chemtrees._math.indices.quantities import Array, Graphs

MAX_VERTICES_TIMES_EDGES = 10**9  # for graphs with rings


class DisconnectedError(ChemtreesError):
    """A graph in several pieces, given by their number."""

    def __str__(self) -> str:
        return f"the structure is disconnected ({self.args[0]} fragments), so its indices are undefined"


class EdgeList(NamedTuple):
    """A simple graph on the vertices 0..size-1."""

    size: int
    u: Array
    v: Array

    @classmethod
    def of(cls, size: int, pairs: ArrayLike) -> "EdgeList":
        return cls(size, *np.asarray(pairs, dtype=np.int64).reshape(-1, 2).T)

    def pieces(self) -> Array:
        """For each vertex, the number of its connected component."""
        from scipy.sparse.csgraph import connected_components

        return connected_components(sparse_adjacency(*self))[1]

    def among(self, members: Array) -> "EdgeList":
        """The subgraph on the vertices that the boolean array `members` marks, renumbered."""
        number, kept = np.cumsum(members) - 1, members[self.u] & members[self.v]
        return EdgeList(int(members.sum()), number[self.u[kept]], number[self.v[kept]])


def connected_graph(edges: EdgeList) -> Graphs:
    if not edges.size:
        raise ChemtreesError("the structure has no heavy atom or vertex, so its indices are undefined")
    if len(edges.u) == edges.size - 1 and (tree := TreeGraph(*edges)).is_tree:
        return tree
    if (pieces := int(edges.pieces().max()) + 1) > 1:
        raise DisconnectedError(pieces)
    if edges.size * len(edges.u) > MAX_VERTICES_TIMES_EDGES:
        raise ChemtreesError(
            f"the structure has rings, and {edges.size:,} vertices times {len(edges.u):,} edges is "
            f"past the limit of {MAX_VERTICES_TIMES_EDGES:,} for such graphs"
        )
    return SparseGraph(*edges)
