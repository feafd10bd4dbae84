"""The quantities of any graphs, from the rows of their distance matrices."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from chemtrees._math.indices.quantities import Array, Graphs

_ENTRIES_AT_ONCE = 2_000_000


class MatrixStack(Graphs):
    """Small graphs whose matrices are at hand: one numpy call serves them all.

    `distances` has the shape (graph, source, vertex). If it holds only the sources from `first_source` on,
    each quantity is their share of it.
    """

    def __init__(self, distances: Array, u: Array, v: Array, first_source: int = 0) -> None:
        count, sources, size = distances.shape
        super().__init__(count, size, u, v)
        self._distances, self._sources = distances, slice(first_source, first_source + sources)

    @classmethod
    def of(cls, distances: Array, adjacency: Array) -> "MatrixStack":
        size = distances.shape[1]
        u, column = np.divmod(np.flatnonzero(np.triu(adjacency)), size)
        return cls(distances, u, u // size * size + column)

    @cached_property
    def distance_sums(self) -> Array:
        return self._distances.sum(axis=1).ravel()

    @property
    def triangular_sums(self) -> Array:
        return self.half((self._distances * (self._distances + 1)).sum(axis=1).ravel())

    @property
    def weighted_sums(self) -> Array:
        weights = self.by_graph(self.degree)[:, self._sources, None]
        return (self._distances * weights).sum(axis=1).ravel()

    @cached_property
    def eccentricities(self) -> Array:
        return self._distances.max(axis=1).ravel()

    @property
    def third_neighbours(self) -> Array:
        return (self._distances == 3).sum(axis=(1, 2))

    @property
    def levels(self) -> Array:
        is_weighted = self._distances.dtype.kind == "f"
        return np.unique(self._distances) if is_weighted else super().levels

    @property
    def distance_counts(self) -> Array:
        levels, codes = self.levels, self._distances.reshape(self.count, -1)
        if codes.dtype.kind == "f":
            codes = np.searchsorted(levels, codes)
        codes = codes + np.arange(self.count)[:, None] * len(levels)
        return np.bincount(codes.ravel(), minlength=self.count * len(levels)).reshape(self.count, -1)

    @cached_property
    def sides(self) -> Array:
        graph = self.u // self.size
        to_u = self._distances[graph, :, self.u % self.size]
        to_v = self._distances[graph, :, self.v % self.size]
        return np.array([(to_u < to_v).sum(axis=1), (to_v < to_u).sum(axis=1)])


class _Totals(NamedTuple):
    distance_sums: Array
    triangular_sums: Array
    weighted_sums: Array
    third_neighbours: Array
    distance_counts: Array
    sides: Array
    eccentricities: Array


class SparseGraph(Graphs):
    """One large graph. The searches cost most, so one pass over them gathers every quantity."""

    def __init__(self, size: int, u: Array, v: Array) -> None:
        super().__init__(1, size, u, v)

    @cached_property
    def _totals(self) -> _Totals:
        sums: list[Any] = [0] * 6
        farthest = np.zeros(self.size, dtype=np.int64)
        for first_source, rows in distance_rows(self.size, self.u, self.v):
            part = MatrixStack(rows[None], self.u, self.v, first_source)
            shares = (
                part.distance_sums,
                part.triangular_sums,
                part.weighted_sums,
                part.third_neighbours,
                part.distance_counts,
                part.sides,
            )
            sums = [total + share for total, share in zip(sums, shares, strict=True)]
            farthest = np.maximum(farthest, part.eccentricities)
        return _Totals._make([*sums, farthest])

    @property
    def distance_sums(self) -> Array:
        return self._totals.distance_sums

    @property
    def triangular_sums(self) -> Array:
        return self._totals.triangular_sums

    @property
    def weighted_sums(self) -> Array:
        return self._totals.weighted_sums

    @property
    def eccentricities(self) -> Array:
        return self._totals.eccentricities

    @property
    def third_neighbours(self) -> Array:
        return self._totals.third_neighbours

    @property
    def distance_counts(self) -> Array:
        return self._totals.distance_counts

    @property
    def sides(self) -> Array:
        return self._totals.sides


def distance_rows(size: int, u: Array, v: Array) -> Iterator[tuple[int, Array]]:
    """The distance matrix a few rows at a time, so that memory stays linear; each with its first source."""
    from scipy.sparse.csgraph import dijkstra

    adjacency = sparse_adjacency(size, u, v)
    step = max(1, _ENTRIES_AT_ONCE // max(size, len(u)))
    for start in range(0, size, step):
        yield start, dijkstra(adjacency, indices=np.arange(start, min(start + step, size))).astype(np.int64)


def sparse_adjacency(size: int, u: Array, v: Array, lengths: Array | None = None) -> Any:
    from scipy.sparse import csr_matrix

    data = np.ones(2 * len(u)) if lengths is None else np.tile(lengths, 2)
    return csr_matrix((data, (np.concatenate([u, v]), np.concatenate([v, u]))), shape=(size, size))
