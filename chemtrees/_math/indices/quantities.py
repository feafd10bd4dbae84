"""What an index may ask of a graph. Trees and distance matrices supply the same quantities."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chemtrees._math.indices.table import INDICES, Number

Array = NDArray[Any]


class Graphs:
    """A batch of connected graphs of one size. Vertices are numbered through the batch; edges are sorted
    by graph and join `u` to `v`. `graphs[name]` is computed on first use:

    distance_sums     for each vertex, Σ d
    triangular_sums   for each vertex, Σ d(d+1)/2
    weighted_sums     for each vertex, Σ δ·d
    eccentricities    for each vertex, the greatest d
    third_neighbours  for each graph, the ordered pairs at distance 3
    distance_counts   for each graph, the ordered pairs at each of the distances `levels`
    sides             for each edge, the vertices nearer u, and those nearer v
    """

    def __init__(self, count: int, size: int, u: Array, v: Array) -> None:
        self.count, self.size, self.u, self.v = count, size, u, v
        self.degree: Array = np.bincount(u, minlength=count * size) + np.bincount(v, minlength=count * size)
        self.edge_counts = self.over_vertices(self.degree) // 2
        self.levels: Array = np.arange(size)
        self._edge_bounds = np.concatenate([[0], np.cumsum(self.edge_counts)])
        self._quantities: dict[str, Array] = {}

    def __getitem__(self, name: str) -> Array:
        return self._quantities[name]

    def _measure(self, names: set[str]) -> dict[str, Array]:
        raise NotImplementedError

    def values(self, indices: Sequence[str]) -> list[dict[str, Number]]:
        """The named indices of each graph, as Python numbers."""
        needed = {need for name in indices if (need := INDICES[name].needs)} - self._quantities.keys()
        if needed:
            self._quantities |= self._measure(needed)
        columns = [INDICES[name].compute(self).tolist() for name in indices]
        return [dict(zip(indices, row, strict=True)) for row in zip(*columns, strict=True)]

    def by_graph(self, per_vertex: Array) -> Array:
        return per_vertex.reshape(self.count, self.size)

    def end_product(self, per_vertex: Array) -> Array:
        return per_vertex[self.u] * per_vertex[self.v]

    def over_vertices(self, per_vertex: Array) -> Array:
        return self.by_graph(per_vertex).sum(axis=1)

    def over_edges(self, per_edge: Array) -> Array:
        if per_edge.dtype.kind != "f":
            return np.diff(np.concatenate([[0], np.cumsum(per_edge)])[self._edge_bounds])
        # fsum rounds once, so not even the last bit depends on the order of the atoms.
        terms = per_edge.tolist()
        return np.array([math.fsum(terms[start:end]) for start, end in pairwise(self._edge_bounds.tolist())])

    def over_pairs(self, term: Callable[[Array, Array], Array]) -> Array:
        """Sum `term(number of pairs, distance)` over the distances."""
        terms = term(self["distance_counts"][:, 1:] / 2, self.levels[1:])
        return np.array([math.fsum(row) for row in terms.tolist()])

    @staticmethod
    def half(totals: Array) -> Array:
        return totals / 2 if totals.dtype.kind == "f" else totals // 2

    @staticmethod
    def sqrt(values: Array) -> Array:
        return np.sqrt(values.astype(float))
