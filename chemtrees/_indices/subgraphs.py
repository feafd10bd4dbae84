"""List the paths and clusters of a batch of graphs, and count them by the product of their degrees.

A subgraph grows by one vertex at a time, and all the subgraphs of the batch grow together. Each is found
once for each of its symmetries, so a path is found from both of its ends.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import Array, EdgeList
from chemtrees._graphs.subgraph_types import SubgraphType
from chemtrees._indices.class_tables import ClassTable

MAX_SUBGRAPHS_TRIED = 100_000_000  # in one graph, at one step of the growth
_ROWS_AT_ONCE = 100_000


class SubgraphSearch:
    """`edges` holds `count` graphs of one size. An *arc* is an edge with a direction."""

    def __init__(self, edges: EdgeList, count: int) -> None:
        self._count, self._size, self._degree = count, edges.size // count, edges.degree()
        self._tails, self._heads = np.concatenate([edges.u, edges.v]), np.concatenate([edges.v, edges.u])
        self._neighbours = self._heads[np.argsort(self._tails, kind="stable")]
        self._first_neighbour = np.cumsum(self._degree) - self._degree

    def walk_counts(self, subgraph: SubgraphType) -> list[Array]:
        """For each step of the growth and each graph, a bound on the subgraphs found. It takes linear time.

        These are the walks that never turn straight back. Only a ring can lead such a walk to a vertex
        twice, so in a tree the bound is exact. The counts are floats, which cannot overflow.
        """
        steps = [np.ones(len(self._tails))]  # for each arc, the walks that start with it
        for _ in range(subgraph.length - 1):
            from_vertex = np.bincount(self._tails, steps[-1], len(self._degree))
            on_the_reverse_arc = np.roll(steps[-1], len(self._tails) // 2)
            steps.append(from_vertex[self._heads] - on_the_reverse_arc)
        for used in range(1, subgraph.forks + 1):
            steps.append(steps[-1] * (self._degree[self._tails] - used))
        return [np.bincount(self._tails // self._size, walks, self._count) for walks in steps]

    def limit(self, subgraph: SubgraphType) -> None:
        if max(counts.max() for counts in self.walk_counts(subgraph)) > MAX_SUBGRAPHS_TRIED:
            raise ChemtreesError(
                "the graph is too dense or too large: its paths and clusters are past the limit of "
                f"{MAX_SUBGRAPHS_TRIED:,}"
            )

    def classes(self, subgraph: SubgraphType) -> ClassTable:
        """The subgraphs of this type. A class has those with one product of degrees."""
        self.limit(subgraph)
        found: dict[int, Array] = defaultdict(lambda: np.zeros(self._count, dtype=np.int64))
        for vertices in self._grown([np.arange(len(self._degree))], subgraph.parents):
            products, column = np.unique(self._products(vertices), return_inverse=True)
            cells = column * self._count + vertices[0] // self._size
            counts = np.bincount(cells, minlength=len(products) * self._count).reshape(-1, self._count)
            for product, in_each_graph in zip(products.tolist(), counts, strict=True):
                found[product] += in_each_graph
        keys = sorted(found)
        table = np.array([found[key] for key in keys], dtype=np.int64).reshape(-1, self._count).T
        return ClassTable([(key,) for key in keys], table // subgraph.symmetries)

    def _products(self, vertices: list[Array]) -> Array:
        degrees = self._degree[np.array(vertices)]
        fits = degrees.prod(axis=0, dtype=float).max(initial=0) < 2**62
        return degrees.prod(axis=0, dtype=np.int64 if fits else object)

    def _grown(self, vertices: list[Array], parents: list[int]) -> Iterator[list[Array]]:
        """Complete the subgraphs, a few at a time to save memory. `vertices[i]` has vertex i of each."""
        if not parents:
            yield vertices
            return
        ends = vertices[parents[0]]
        choices = self._degree[ends]
        cuts = np.flatnonzero(np.diff(np.cumsum(choices) // _ROWS_AT_ONCE)) + 1
        for start, stop in pairwise([0, *cuts.tolist(), len(ends)]):
            # Each subgraph gets one row for each neighbour of the vertex at which it grows.
            widths = choices[start:stop]
            old = np.arange(start, stop).repeat(widths)
            which_neighbour = np.arange(len(old)) - (np.cumsum(widths) - widths).repeat(widths)
            new = self._neighbours[self._first_neighbour[ends[old]] + which_neighbour]
            is_unused = np.logical_and.reduce([earlier[old] != new for earlier in vertices])
            kept = old[is_unused]
            yield from self._grown([*(earlier[kept] for earlier in vertices), new[is_unused]], parents[1:])
