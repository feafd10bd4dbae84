"""Count the classes of edges or vertices in a batch of graphs."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from chemtrees._graphs.edge_list import Array
from chemtrees._indices.local_sums import Classes

_LARGEST_COUNTED = 100_000


class ClassTable(NamedTuple):
    """The classes that occur in a batch, in rising order, and a row of their counts for each graph."""

    keys: Sequence[tuple[int, ...]]
    counts: Array

    def rows(self) -> list[Classes]:
        graph, column = np.nonzero(self.counts)
        entries = list(
            zip(map(self.keys.__getitem__, column.tolist()), self.counts[graph, column].tolist(), strict=True)
        )
        bounds = np.searchsorted(graph, np.arange(len(self.counts) + 1)).tolist()
        return [dict(entries[start:end]) for start, end in pairwise(bounds)]


def class_table(
    size: int, u: Array, v: Array, values: Array, of_vertices: bool, is_a_coindex: bool
) -> ClassTable:
    """Each graph has `size` vertices. `values` has the degree of each, or what stands in its place."""
    count = len(values) // size
    levels, level_of = distinct(values)
    names, width = levels.tolist(), len(levels)
    vertices = _tallied(np.arange(len(values)) // size, level_of, count, width)
    if of_vertices:
        return ClassTable([(name,) for name in names], vertices)
    a, b = level_of[u], level_of[v]
    codes, graph_of = np.minimum(a, b) * width + np.maximum(a, b), u // size
    if is_a_coindex:
        low, high = np.triu_indices(width)
        pairs = np.where(
            low == high, vertices[:, low] * (vertices[:, low] - 1) // 2, vertices[:, low] * vertices[:, high]
        )
        counts = pairs - _tallied(graph_of, np.searchsorted(low * width + high, codes), count, len(low))
        is_there = counts.any(axis=0)
        present, counts = (low * width + high)[is_there], counts[:, is_there]
    else:
        present, column = distinct(codes)
        counts = _tallied(graph_of, column, count, len(present))
    return ClassTable([(names[code // width], names[code % width]) for code in present.tolist()], counts)


def distinct(numbers: Array) -> tuple[Array, Array]:
    """The different numbers in rising order, and the place of each among them. Small ones need no sorting."""
    if numbers.dtype == object or numbers.min(initial=0) < 0 or numbers.max(initial=0) > _LARGEST_COUNTED:
        return np.unique(numbers, return_inverse=True)
    places = np.bincount(numbers)
    different = np.flatnonzero(places)
    places[different] = np.arange(len(different))
    return different, places.take(numbers)


def _tallied(row: Array, column: Array, height: int, width: int) -> Array:
    return np.bincount(row * width + column, minlength=height * width).reshape(height, width)
