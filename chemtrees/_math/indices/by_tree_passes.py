"""The quantities of one tree in linear time, as Python integers so that nothing overflows."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from chemtrees._math.indices.quantities import Array, Graphs


def _exact(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=object)


class TreeGraph(Graphs):
    """`order` lists every vertex but the root, children before parents. Check `is_tree` before use."""

    def __init__(self, size: int, u: Array, v: Array) -> None:
        super().__init__(1, size, u, v)
        # Peel off leaves. The sum of a leaf's remaining neighbours is its parent, so no lists are needed.
        parent = (np.bincount(u, v, size) + np.bincount(v, u, size)).astype(np.int64).tolist()
        remaining = self.degree.tolist()
        order = []
        for vertex in np.flatnonzero(self.degree == 1).tolist():
            while remaining[vertex] == 1:
                remaining[vertex] = 0
                order.append(vertex)
                above = parent[vertex]
                parent[above] -= vertex
                remaining[above] -= 1
                vertex = above
        self.parent: list[int] = parent
        self.order: list[int] = order
        self.root = parent[order[-1]] if order else 0
        self.is_tree = len(order) == len(u) == size - 1

    @cached_property
    def subtree_sizes(self) -> list[int]:
        sizes, parent = [1] * self.size, self.parent
        for vertex in self.order:
            sizes[parent[vertex]] += sizes[vertex]
        return sizes

    @cached_property
    def _distance_sums(self) -> list[int]:
        size, sizes, parent = self.size, self.subtree_sizes, self.parent
        sums = [sum(sizes) - size] * size
        for vertex in reversed(self.order):
            sums[vertex] = sums[parent[vertex]] + size - 2 * sizes[vertex]
        return sums

    @cached_property
    def distance_sums(self) -> Array:
        return _exact(self._distance_sums)

    @property
    def triangular_sums(self) -> Array:
        sizes, parent, sums = self.subtree_sizes, self.parent, self._distance_sums
        below = [0] * self.size  # distances into each vertex's own subtree
        for vertex in self.order:
            below[parent[vertex]] += below[vertex] + sizes[vertex]
        totals = [sum(below)] * self.size
        for vertex in reversed(self.order):
            # A step down adds the new distance to each vertex outside, and drops the old one to each inside.
            outside, inside = sums[vertex] - below[vertex], below[vertex] + sizes[vertex]
            totals[vertex] = totals[parent[vertex]] + outside - inside
        return _exact(totals)

    @property
    def weighted_sums(self) -> Array:
        return 2 * self.distance_sums - (self.size - 1)

    @property
    def third_neighbours(self) -> Array:
        return _exact([2 * int(self.end_product(self.degree - 1).sum())])

    @cached_property
    def sides(self) -> Array:
        sizes = np.array(self.subtree_sizes)
        smaller = np.minimum(sizes[self.u], sizes[self.v])
        near_u = np.where(sizes[self.u] < sizes[self.v], smaller, self.size - smaller)
        return _exact([near_u, self.size - near_u])

    @cached_property
    def _tallest(self) -> tuple[list[int], list[int], list[int]]:
        """Each vertex's height, its height without its tallest child, and that child (or -1)."""
        height, second, child = [0] * self.size, [0] * self.size, [-1] * self.size
        for vertex in self.order:
            above, reach = self.parent[vertex], height[vertex] + 1
            if reach > height[above]:
                height[above], second[above], child[above] = reach, height[above], vertex
            elif reach > second[above]:
                second[above] = reach
        return height, second, child

    @cached_property
    def eccentricities(self) -> Array:
        height, second, tallest_child = self._tallest
        upward = [0] * self.size
        for vertex in reversed(self.order):
            above = self.parent[vertex]
            sideways = second[above] if tallest_child[above] == vertex else height[above]
            upward[vertex] = 1 + max(upward[above], sideways)
        return np.maximum(height, upward)

    @property
    def distance_counts(self) -> Array:
        from chemtrees._math.indices.distance_counts import pairs_by_distance

        counts = pairs_by_distance([*self.order, self.root], self.parent, self._tallest[2])
        return _exact([[2 * count for count in counts] + [0] * (self.size - len(counts))])
