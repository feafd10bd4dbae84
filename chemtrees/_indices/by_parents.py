"""The quantities of many trees of one size, from the parent of each vertex.

Every parent is an earlier vertex. So one pass over the vertex numbers, forwards or backwards, goes down or
up all the trees together.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from chemtrees._graphs.block import EDGE, Block
from chemtrees._graphs.edge_list import Array
from chemtrees._indices.by_matrices import MatrixStack
from chemtrees._indices.class_tables import ClassTable
from chemtrees._indices.matchings import Counts
from chemtrees._indices.quantities import Graphs


class Trees(Graphs):
    """`parents` has a row for each tree. Vertex 0 is the root. An edge joins a parent u to a child v."""

    def __init__(self, parents: Array) -> None:
        count, size = parents.shape
        roots = np.arange(count)[:, None] * size
        super().__init__(count, size, (parents[:, 1:] + roots).ravel(), (np.arange(1, size) + roots).ravel())
        self.parents = parents

    def each(self) -> Iterator[Graphs]:
        return (Trees(row[None]) for row in self.parents)

    @cached_property
    def _steps(self) -> list[tuple[slice, Array]]:
        """For each vertex number but 0: the vertices that have it, and their parents."""
        parents = np.ascontiguousarray(self.u.reshape(self.count, -1).T)
        return [(slice(number, None, self.size), row) for number, row in enumerate(parents, start=1)]

    def _in_subtrees(self, per_vertex: Array) -> Array:
        """For each vertex, the sum over itself and all that lies below it."""
        sums = per_vertex.astype(np.int64)
        for children, parents in reversed(self._steps):
            sums[parents] += sums[children]
        return sums

    def _from_the_roots(self, at_the_roots: Array, changes: Array) -> Array:
        """A quantity of each vertex, from how much it changes between the parent and the vertex."""
        changes[:: self.size] = at_the_roots
        for children, parents in self._steps:
            changes[children] += changes[parents]
        return changes

    def _distance_sums(self, below: Array) -> Array:
        """Σ weight·d, from the weight `below` each vertex. A step down is a step nearer to all of that."""
        whole = below[:: self.size]
        return self._from_the_roots(self.over_vertices(below) - whole, whole.repeat(self.size) - 2 * below)

    def _distances_from(self, vertices: Array) -> Array:
        """`vertices` has one vertex number for each tree."""
        weights = (np.arange(self.size) == vertices[:, None]).ravel()
        return self._distance_sums(self._in_subtrees(weights))

    @cached_property
    def _subtree_sizes(self) -> Array:
        return self._in_subtrees(np.ones(self.count * self.size, dtype=np.int64))

    @cached_property
    def degree(self) -> Array:
        degree = np.bincount(self.u, minlength=self.count * self.size) + 1
        degree[:: self.size] -= 1
        return degree

    @cached_property
    def edge_counts(self) -> Array:
        return np.full(self.count, self.size - 1)

    def end_product(self, per_vertex: Array) -> Array:
        return (per_vertex[self.u].reshape(self.count, -1) * self.by_graph(per_vertex)[:, 1:]).ravel()

    @cached_property
    def distance_sums(self) -> Array:
        return self._distance_sums(self._subtree_sizes)

    @property
    def weighted_sums(self) -> Array:
        return self._distance_sums(self._in_subtrees(self.degree))

    @property
    def leaf_sums(self) -> Array:
        return self._distance_sums(self._in_subtrees(self.degree == 1))

    @property
    def triangular_sums(self) -> Array:
        """A step down adds d + 1 for each vertex outside the child's subtree, and takes d for each inside."""
        inside = self._in_subtrees(self._subtree_sizes)  # Σ d from the parent to that subtree
        changes = self.size - self._subtree_sizes - 2 * inside
        changes[self.v] += self.distance_sums[self.u]
        return self._from_the_roots(self.over_vertices(inside) - inside[:: self.size], changes)

    @cached_property
    def eccentricities(self) -> Array:
        """The farthest vertex from any other is an end of a longest path."""
        depths = self._distance_sums(np.tile(np.arange(self.size) == 0, self.count).astype(np.int64))
        from_one_end = self._distances_from(self.by_graph(depths).argmax(axis=1))
        return np.maximum(from_one_end, self._distances_from(self.by_graph(from_one_end).argmax(axis=1)))

    @property
    def third_neighbours(self) -> Array:
        return 2 * self.over_edges(self.end_product(self.degree - 1))

    @cached_property
    def sides(self) -> Array:
        below = self._subtree_sizes[self.v]
        return np.array([self.size - below, below])

    @property
    def matrices(self) -> Array:
        distances = np.zeros((self.count, self.size, self.size), dtype=np.int16)
        trees = np.arange(self.count)
        for vertex in range(1, self.size):
            to_earlier = distances[trees, self.parents[:, vertex], :vertex] + 1
            distances[:, vertex, :vertex] = distances[:, :vertex, vertex] = to_earlier
        return distances

    @cached_property
    def distance_counts(self) -> Array:
        return MatrixStack(self.matrices, self.u, self.v).distance_counts

    def counted(self, vertex: Counts, join: Callable[[Block, Sequence[Counts]], Counts]) -> Array:
        """Count matchings or independent sets. The rule that joins two branches takes arrays as well."""
        fits = (vertex.total + 1) ** self.size < 2**63
        counts = np.array(vertex, dtype=np.int64 if fits else object)[:, None].repeat(
            len(self.degree), axis=1
        )
        for children, parents in reversed(self._steps):
            counts[:, parents] = join(EDGE, [Counts(*counts[:, parents]), Counts(*counts[:, children])])
        return counts[0, :: self.size]

    @cached_property
    def _edge_partition(self) -> ClassTable:
        """So few pairs of degrees can occur that one count gives them all, without sorting."""
        base = int(self.degree.max()) + 1
        low, high = np.triu_indices(base)
        starts = np.empty((base, base), dtype=np.int64)  # of the row that counts each pair
        starts[low, high] = starts[high, low] = np.arange(len(low)) * self.count
        pairs = (self.degree * base)[self.u].reshape(self.count, -1)
        pairs += self.by_graph(self.degree)[:, 1:]
        cells = starts.take(pairs)
        cells += np.arange(self.count)[:, None]
        counts = np.bincount(cells.ravel(), minlength=len(low) * self.count).reshape(-1, self.count)
        there = np.flatnonzero(counts.any(axis=1))
        return ClassTable(list(zip(low[there].tolist(), high[there].tolist(), strict=True)), counts[there].T)

    def class_table(self, degrees: str, of_vertices: bool = False, is_a_coindex: bool = False) -> ClassTable:
        if (degrees, of_vertices, is_a_coindex) == ("degree", False, False):
            return self._edge_partition
        return super().class_table(degrees, of_vertices, is_a_coindex)

    def over_degree_pairs(self, term: Callable[[int, int], int | float], is_integer: bool) -> Array:
        pairs, counts = self._edge_partition
        terms = [term(a, b) for a, b in pairs]
        if max(map(abs, terms), default=0) * self.size >= 2**63:
            return super().over_degree_pairs(term, is_integer)
        if is_integer:
            return counts @ np.array(terms, dtype=np.int64)
        upper, lower = self._split(np.array(terms, dtype=float))
        return counts @ upper + counts @ lower

    def over_edges(self, per_edge: Array) -> Array:
        rows = per_edge.reshape(self.count, self.size - 1)
        if rows.dtype.kind != "f":
            return rows.sum(axis=1)
        (upper, lower), ones = self._split(rows), np.ones(self.size - 1)
        return upper @ ones + lower @ ones

    def _split(self, terms: Array) -> tuple[Array, Array]:
        """The upper and the lower bits of each term, by adding and taking away a large number.

        Each kind adds up without rounding. So a sum is rounded once, as `math.fsum` does for one molecule.
        """
        large = math.ldexp(3, math.frexp(abs(terms).max(initial=0) * self.size)[1])
        upper = terms + large - large
        return upper, terms - upper
