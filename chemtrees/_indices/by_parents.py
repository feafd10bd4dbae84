"""The quantities of many trees of one size, from the parent of each vertex.

Every parent is an earlier vertex. So one pass over the vertex numbers, forwards or backwards, goes down or
up all the trees together. It works on a *grid*, with a row for each vertex number and a column for each tree,
so that each step reads memory in order.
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
    def _above(self) -> Array:
        """The place of each vertex's parent in a grid."""
        places = self.parents.T.astype(np.intp, order="C")
        places *= self.count
        places += np.arange(self.count)
        return places

    def _in_subtrees(self, weights: Array) -> Array:
        """A grid with the sum over each vertex and all that lies below it, from a grid of weights."""
        sums = weights.astype(np.int32 if self.size**3 < 2**31 else np.int64, order="C")
        for number in range(self.size - 1, 0, -1):
            np.add.at(sums.ravel(), self._above[number], sums[number].copy())
        return sums

    def _from_the_roots(self, at_the_roots: Array, changes: Array) -> Array:
        """A quantity of each vertex, from a grid of how much it changes between the parent and the vertex."""
        changes[0] = at_the_roots
        for number in range(1, self.size):
            changes[number] += changes.take(self._above[number])
        return changes.T.astype(np.int64, order="C").ravel()

    def _distance_sums(self, below: Array) -> Array:
        """Σ weight·d, from the weight `below` each vertex. A step down is a step nearer to all of that."""
        return self._from_the_roots(below[1:].sum(axis=0, dtype=below.dtype), below[0] - 2 * below)

    def _weighted_distances(self, weights: Array) -> Array:
        return self._distance_sums(self._in_subtrees(self.by_graph(weights).T))

    def _distances_from(self, vertices: Array) -> Array:
        """`vertices` has one vertex number for each tree."""
        return self._weighted_distances(np.arange(self.size) == vertices[:, None])

    @cached_property
    def _subtree_sizes(self) -> Array:
        return self._in_subtrees(np.ones((self.size, self.count), dtype=bool))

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
        return self._weighted_distances(self.degree)

    @property
    def leaf_sums(self) -> Array:
        return self._weighted_distances(self.degree == 1)

    @property
    def triangular_sums(self) -> Array:
        """A step down adds d + 1 for each vertex outside the child's subtree, and takes d for each inside."""
        inside = self._in_subtrees(self._subtree_sizes)  # Σ d from the parent to that subtree
        changes = self.size - self._subtree_sizes - 2 * inside
        changes += self.by_graph(self.distance_sums).T.take(self._above)
        return self._from_the_roots(inside[1:].sum(axis=0), changes)

    @cached_property
    def eccentricities(self) -> Array:
        """The farthest vertex from any other is an end of a longest path."""
        depths = self._distances_from(np.zeros(self.count, dtype=int))
        from_one_end = self._distances_from(self.by_graph(depths).argmax(axis=1))
        return np.maximum(from_one_end, self._distances_from(self.by_graph(from_one_end).argmax(axis=1)))

    @property
    def third_neighbours(self) -> Array:
        return 2 * self.over_edges(self.end_product(self.degree - 1))

    @cached_property
    def sides(self) -> Array:
        below = self._subtree_sizes[1:].T.astype(np.int64, order="C").ravel()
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
        counts = np.array(vertex, dtype=np.int64 if fits else object)[:, None].repeat(self._above.size, 1)
        for number in range(self.size - 1, 0, -1):
            parents, children = self._above[number], slice(number * self.count, (number + 1) * self.count)
            counts[:, parents] = join(EDGE, [Counts(*counts[:, parents]), Counts(*counts[:, children])])
        return counts[0, : self.count]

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

    def over_vertices(self, per_vertex: Array) -> Array:
        return self.by_graph(per_vertex) @ np.ones(self.size, dtype=np.int64)  # sum is slow on short rows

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
