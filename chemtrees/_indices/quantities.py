"""The quantities of a graph from which indices are defined.

`by_blocks` and `by_matrices` both supply them.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import Array, EdgeList, distance_rows
from chemtrees._graphs.subgraph_types import SubgraphType
from chemtrees._graphs.two_steps import surplus_walks
from chemtrees._indices.class_tables import ClassTable, class_table
from chemtrees._indices.limits import MAX_MATRIX_VERTICES
from chemtrees._indices.local_sums import Classes, LocalSum
from chemtrees._indices.subgraphs import SubgraphSearch

_MOST_EDGES_COMPARED = 20_000  # each is compared with every other
_PAIRS_AT_ONCE = 1_000_000


class Graphs(ABC):
    """A batch of connected graphs of one size, whose quantities are computed on first use.

    Vertices are numbered through the batch. Edges are sorted by graph, and join `u` to `v`.
    """

    def __init__(self, count: int, size: int, u: Array, v: Array) -> None:
        self.count, self.size, self.u, self.v = count, size, u, v
        self._class_tables: dict[tuple[str, bool, bool], ClassTable] = {}
        self._subgraph_tables: dict[SubgraphType, ClassTable] = {}

    @cached_property
    def degree(self) -> Array:
        return np.bincount(np.concatenate([self.u, self.v]), minlength=self.count * self.size)

    @cached_property
    def edge_counts(self) -> Array:
        return self.over_vertices(self.degree) // 2

    @property
    def has_leaves(self) -> bool:
        return bool((self.degree == 1).any())

    def limit_searches(self, cuts_will_do: bool = False) -> None:
        """Refuse a ring system that is too large to search. Only the route by blocks is given such a one."""
        return

    def limit_edge_sides(self) -> None:
        """Refuse a graph that is too large for `edge_sides`."""
        if not (self.edge_counts == self.size - 1).all():
            require_comparable_edges(self.size, int(self.edge_counts.max()))

    @property
    def root_sums(self) -> Array:
        """For each graph, Σ d from its first vertex."""
        return self.by_graph(self.distance_sums)[:, 0]

    @property
    @abstractmethod
    def distance_sums(self) -> Array:
        """For each vertex, Σ d."""

    @property
    @abstractmethod
    def triangular_sums(self) -> Array:
        """For each vertex, Σ d(d+1)/2."""

    @property
    @abstractmethod
    def weighted_sums(self) -> Array:
        """For each vertex, Σ δ·d."""

    @property
    @abstractmethod
    def leaf_sums(self) -> Array:
        """For each vertex, Σ d to the leaves."""

    @property
    @abstractmethod
    def eccentricities(self) -> Array:
        """For each vertex, the greatest d."""

    @property
    @abstractmethod
    def third_neighbours(self) -> Array:
        """For each graph, the ordered pairs at distance 3."""

    @property
    @abstractmethod
    def distance_counts(self) -> Array:
        """For each graph, the ordered pairs at each of the distances `levels`."""

    @property
    @abstractmethod
    def sides(self) -> Array:
        """Two rows: for each edge, the vertices nearer u, and those nearer v."""

    @property
    def matrices(self) -> Array:
        """The distance matrix of each graph."""
        require_room_for_a_matrix(self.size)
        rows = distance_rows(EdgeList(self.size, self.u, self.v))
        return np.vstack([some.astype(np.int16) for _, some in rows])[None]

    @property
    def adjacency(self) -> Array:
        """The adjacency matrix of each graph."""
        require_room_for_a_matrix(self.size)
        adjacency = np.zeros((self.count * self.size, self.size))
        np.add.at(adjacency, (np.r_[self.u, self.v], np.r_[self.v, self.u] % self.size), 1)
        return adjacency.reshape(self.count, self.size, self.size)

    @cached_property
    def eigenvalues(self) -> Array:
        """For each graph, those of its adjacency matrix, in rising order."""
        return np.linalg.eigvalsh(self.adjacency)

    @cached_property
    def edge_sides(self) -> Array:
        """Two rows: for each edge, the other edges nearer u, and those nearer v."""
        if (self.edge_counts == self.size - 1).all():  # each side of a tree has one edge less than vertices
            return self.sides - 1
        self.limit_edge_sides()
        most = int(self.edge_counts.max())
        to_vertex = self.matrices.reshape(-1, self.size)
        graph, step = self.u // self.size, max(1, _PAIRS_AT_ONCE // max(most, 1))
        counts = np.zeros((2, len(self.u)), dtype=np.int64)
        for start in range(0, len(self.u), step):
            # A row for each edge, with all the edges of its graph. A short row is filled up with the edge
            # itself, which is nearer neither of its ends.
            own = np.arange(start, min(start + step, len(self.u)))[:, None]
            places = np.arange(most)
            others = np.where(
                places < self.edge_counts[graph[own]], self._edge_bounds[graph[own]] + places, own
            )
            x, y = self.u[others] % self.size, self.v[others] % self.size
            to_u, to_v = (
                np.minimum(to_vertex[end[own], x], to_vertex[end[own], y]) for end in (self.u, self.v)
            )
            counts[:, own[:, 0]] = (to_u < to_v).sum(axis=1), (to_v < to_u).sum(axis=1)
        return counts

    @property
    def levels(self) -> Array:
        return np.arange(self.size)

    @cached_property
    def _edge_bounds(self) -> Array:
        return np.concatenate([[0], np.cumsum(self.edge_counts)])

    def each(self) -> Iterator["Graphs"]:
        """The graphs one by one."""
        yield self

    def edges_of_each(self) -> Iterator[tuple[int, Array, Array]]:
        for graph, (start, end) in enumerate(pairwise(self._edge_bounds.tolist())):
            yield self.size, self.u[start:end] - graph * self.size, self.v[start:end] - graph * self.size

    @cached_property
    def _degree_pairs(self) -> tuple[list[tuple[int, int]], Array]:
        """The pairs of degrees that occur, and which of them each edge has."""
        a, b, base = self.degree[self.u], self.degree[self.v], int(self.degree.max(initial=0)) + 1
        codes, pair_of_edge = np.unique(np.minimum(a, b) * base + np.maximum(a, b), return_inverse=True)
        return [divmod(code, base) for code in codes.tolist()], pair_of_edge

    @property
    def _ring_edges(self) -> Array | slice:
        """The edges among which all rings lie."""
        return slice(None)

    @property
    def second_neighbours(self) -> Array:
        """For each vertex, how many are at distance 2.

        That is its number of walks with two steps, less those that a triangle or a square makes too many.
        """
        walks = self.vertex_values("neighbour_sum") - self.degree
        if (self.edge_counts == self.size - 1).all():
            return walks
        u, v = self.u[self._ring_edges], self.v[self._ring_edges]
        return walks - surplus_walks(EdgeList(len(walks), u, v))

    def vertex_values(self, degrees: str) -> Array:
        """For each vertex, its degree of this kind."""
        if degrees == "neighbour_sum":
            ends, others = np.concatenate([self.u, self.v]), np.concatenate([self.v, self.u])
            return np.bincount(ends, self.degree[others], len(self.degree)).astype(np.int64)
        if degrees in ("reverse", "revan"):
            own = self.by_graph(self.degree)
            least = 1 if degrees == "reverse" else own.min(axis=1, keepdims=True)
            return (own.max(axis=1, keepdims=True) + least - own).ravel()
        return self.second_neighbours if degrees == "connection" else self.degree

    def class_table(self, degrees: str, of_vertices: bool = False, is_a_coindex: bool = False) -> ClassTable:
        if (key := (degrees, of_vertices, is_a_coindex)) not in self._class_tables:
            self._class_tables[key] = class_table(
                self.size, self.u, self.v, self.vertex_values(degrees), of_vertices, is_a_coindex
            )
        return self._class_tables[key]

    def class_table_of(self, local: LocalSum) -> ClassTable:
        """The classes that a degree-based index runs over."""
        return self.class_table(local.degrees, local.term.is_of_a_vertex, local.is_a_coindex)

    def classes(self, degrees: str) -> Classes:
        """For a single graph, the count of each class of vertices and of edges."""
        return {
            **self.class_table(degrees, of_vertices=True).rows()[0],
            **self.class_table(degrees).rows()[0],
        }

    @cached_property
    def _subgraph_search(self) -> SubgraphSearch:
        return SubgraphSearch(EdgeList(self.count * self.size, self.u, self.v), self.count)

    def limit_subgraphs(self, subgraph: SubgraphType, counts_will_do: bool = False) -> None:
        """Refuse a graph that has too many of these subgraphs to list them."""
        self._subgraph_search.limit(subgraph)

    def subgraph_table(self, subgraph: SubgraphType) -> ClassTable:
        """For each graph, how many subgraphs of this type have each product of degrees."""
        if subgraph not in self._subgraph_tables:
            self._subgraph_tables[subgraph] = self._subgraph_search.classes(subgraph)
        return self._subgraph_tables[subgraph]

    def subgraph_counts(self, subgraph: SubgraphType) -> Array:
        return self.subgraph_table(subgraph).counts.sum(axis=1)

    def pairs_by_distance(self) -> list[int]:
        """For a single graph: item d counts the pairs at distance d, and item 0 the vertices."""
        ordered_pairs = np.trim_zeros(self.distance_counts[0, 1:], "b").tolist()
        return [self.size, *(count // 2 for count in ordered_pairs)]

    def over_degree_pairs(self, term: Callable[[int, int], int | float], is_integer: bool) -> Array:
        pairs, pair_of_edge = self._degree_pairs
        terms = np.array([term(a, b) for a, b in pairs], dtype=object if is_integer else float)
        try:
            return self.over_edges(terms[pair_of_edge])
        except OverflowError:
            raise ChemtreesError("it is too large for a float") from None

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

    def over_subgraphs(self, subgraph: SubgraphType, term: Callable[[Array], Array]) -> Array:
        """Sum `term(product of the degrees)` over the subgraphs of this type."""
        keys, counts = self.subgraph_table(subgraph)
        terms = counts * term(np.array([product for (product,) in keys], dtype=object))
        return np.array([math.fsum(row) for row in terms.tolist()])

    def over_pairs(self, term: Callable[[Array, Array], Array]) -> Array:
        """Sum `term(number of pairs, distance)` over the distances."""
        terms = term(self.distance_counts[:, 1:] / 2, self.levels[1:])
        return np.array([math.fsum(row) for row in terms.tolist()])

    @staticmethod
    def finite(function: Callable[[Array], Array], values: Array) -> Array:
        with np.errstate(over="ignore"):
            results = function(values)
        if not np.isfinite(results).all():
            raise ChemtreesError("it is too large for a float")
        return results

    @staticmethod
    def entropies(rows: list[list[int]], times_the_total: bool) -> Array:
        """For each row of counts, the entropy in bits of their shares of its total."""
        values = []
        for counts in rows:
            total = sum(counts)
            shares = (count / total for count in counts)
            entropy = abs(math.fsum(share * math.log2(share) for share in shares if share))
            try:
                values.append(float(Fraction(entropy) * total) if times_the_total else entropy)
            except OverflowError:
                raise ChemtreesError("it is too large for a float") from None
        return np.array(values)

    @staticmethod
    def quotient(above: Any, below: Any) -> Array:
        return above / below

    @staticmethod
    def half(totals: Array) -> Array:
        return totals / 2 if totals.dtype.kind == "f" else totals // 2

    @staticmethod
    def exp(values: Array) -> Array:
        return math.e**values

    @staticmethod
    def sqrt(values: Array) -> Array:
        return np.sqrt(values.astype(float))


def require_room_for_a_matrix(vertices: int) -> None:
    if vertices > MAX_MATRIX_VERTICES:
        raise ChemtreesError(f"{vertices:,} vertices are past the limit of {MAX_MATRIX_VERTICES:,}")


def require_comparable_edges(vertices: int, edges: int) -> None:
    """Refuse a graph that is too large for comparing each edge with every other."""
    require_room_for_a_matrix(vertices)
    if edges > _MOST_EDGES_COMPARED:
        raise ChemtreesError(f"{edges:,} edges are past the limit of {_MOST_EDGES_COMPARED:,}")
