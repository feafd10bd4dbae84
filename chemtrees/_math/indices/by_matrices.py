"""The quantities of any graphs, from blocks of rows of their distance matrices."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from chemtrees._math.indices.quantities import Array, Graphs

_ENTRIES_PER_BLOCK = 2_000_000


class _RowBlocks(Graphs):
    """Quantities gathered in one pass over blocks of shape (graph, source, vertex)."""

    def _blocks(self) -> Iterator[Array]:
        raise NotImplementedError

    def _measure(self, names: set[str]) -> dict[str, Array]:
        totals: dict[str, Array] = {}
        first_row = 0
        for block in self._blocks():
            for name in names:
                part = self._part(name, block, first_row)
                combine = np.maximum if name == "eccentricities" else np.add
                totals[name] = combine(totals[name], part) if name in totals else part
            first_row += block.shape[1]
        return totals

    def _part(self, name: str, block: Array, first_row: int) -> Array:
        match name:
            case "distance_sums":
                return block.sum(axis=1).ravel()
            case "triangular_sums":
                return self.half((block * (block + 1)).sum(axis=1).ravel())
            case "weighted_sums":
                weights = self.by_graph(self.degree)[:, first_row : first_row + block.shape[1], None]
                return (block * weights).sum(axis=1).ravel()
            case "eccentricities":
                return block.max(axis=1).ravel()
            case "third_neighbours":
                return (block == 3).sum(axis=(1, 2))
            case "distance_counts":
                if block.dtype.kind == "f":  # weighted distances, which always come in a single block
                    self.levels, block = np.unique(block, return_inverse=True)
                codes = block.reshape(self.count, -1) + np.arange(self.count)[:, None] * len(self.levels)
                return np.bincount(codes.ravel(), minlength=self.count * len(self.levels)).reshape(
                    self.count, -1
                )
            case "sides":
                graph = self.u // self.size
                to_u, to_v = block[graph, :, self.u % self.size], block[graph, :, self.v % self.size]
                return np.array([(to_u < to_v).sum(axis=1), (to_v < to_u).sum(axis=1)])
        raise KeyError(name)


class MatrixStack(_RowBlocks):
    """Small graphs whose whole matrices are at hand: one numpy call serves them all."""

    def __init__(self, distances: Array, adjacency: Array) -> None:
        count, size, _ = distances.shape
        u, column = np.divmod(np.flatnonzero(np.triu(adjacency)), size)
        super().__init__(count, size, u, u // size * size + column)
        self._distances = distances

    def _blocks(self) -> Iterator[Array]:
        yield self._distances


class SparseGraph(_RowBlocks):
    """One large graph. scipy searches from a few sources at a time, so memory stays linear."""

    def __init__(self, size: int, u: Array, v: Array) -> None:
        super().__init__(1, size, u, v)

    def _blocks(self) -> Iterator[Array]:
        from scipy.sparse.csgraph import dijkstra

        adjacency = sparse_adjacency(self.size, self.u, self.v)
        step = max(1, _ENTRIES_PER_BLOCK // max(self.size, len(self.u)))
        for start in range(0, self.size, step):
            sources = np.arange(start, min(start + step, self.size))
            yield dijkstra(adjacency, indices=sources).astype(np.int64)[None]


def sparse_adjacency(size: int, u: Array, v: Array, lengths: Array | None = None) -> Any:
    from scipy.sparse import csr_matrix

    data = np.ones(2 * len(u)) if lengths is None else np.tile(lengths, 2)
    return csr_matrix((data, (np.concatenate([u, v]), np.concatenate([v, u]))), shape=(size, size))
