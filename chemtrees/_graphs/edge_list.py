"""A graph as two arrays, and scipy's searches on it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chemtrees._graphs.arrays import Array
from chemtrees._graphs.neighbours import neighbour_lists

_ENTRIES_AT_ONCE = 2_000_000


class EdgeList(NamedTuple):
    """A simple graph on the vertices 0..size-1."""

    size: int
    u: Array
    v: Array

    @classmethod
    def of(cls, size: int, pairs: ArrayLike) -> "EdgeList":
        return cls(size, *np.asarray(pairs, dtype=np.int64).reshape(-1, 2).T)

    def pairs(self) -> Iterator[tuple[int, int]]:
        return zip(self.u.tolist(), self.v.tolist(), strict=True)

    def neighbours(self) -> list[list[int]]:
        return neighbour_lists(self.size, self.pairs())

    def degree(self) -> Array:
        return np.bincount(np.concatenate([self.u, self.v]), minlength=self.size)

    def fragments(self) -> Array:
        """For each vertex, the number of its connected component."""
        from scipy.sparse.csgraph import connected_components

        return connected_components(sparse_adjacency(*self))[1]

    def joined_up(self) -> "EdgeList":
        """A connected graph with the same rings: one more vertex is joined to one vertex of each fragment."""
        _, firsts = np.unique(self.fragments(), return_index=True)
        hub = np.full(len(firsts), self.size)
        return EdgeList(self.size + 1, np.concatenate([self.u, hub]), np.concatenate([self.v, firsts]))

    def among(self, is_kept: Array) -> "EdgeList":
        """The subgraph on the vertices that the boolean array `is_kept` marks, renumbered."""
        number, kept = np.cumsum(is_kept) - 1, is_kept[self.u] & is_kept[self.v]
        return EdgeList(int(is_kept.sum()), number[self.u[kept]], number[self.v[kept]])


def distance_rows(edges: EdgeList) -> Iterator[tuple[int, Array]]:
    """The distance matrix a few rows at a time, so that memory stays linear; each with its first source."""
    from scipy.sparse.csgraph import dijkstra

    size, adjacency = edges.size, sparse_adjacency(*edges)
    step = max(1, _ENTRIES_AT_ONCE // max(size, len(edges.u)))
    for start in range(0, size, step):
        yield start, dijkstra(adjacency, indices=np.arange(start, min(start + step, size))).astype(np.int64)


def sparse_adjacency(size: int, u: Array, v: Array, lengths: Array | None = None) -> Any:
    from scipy.sparse import csr_matrix

    data = np.ones(2 * len(u)) if lengths is None else np.tile(lengths, 2)
    return csr_matrix((data, (np.concatenate([u, v]), np.concatenate([v, u]))), shape=(size, size))
