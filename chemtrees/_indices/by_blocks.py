"""The quantities of one graph, computed block by block. This takes linear time if its ring systems are small.

Seen from a block, every vertex of the graph lies behind exactly one vertex of the block. So a sum of
distances at an inner vertex is the sum at the gate plus a change. That change depends only on the block's own
distances, and on how much lies behind each of its vertices. Each method first computes it as if every block
were one edge, and then corrects it for the ring systems.

A large benzenoid gives its sums of distances and the sides of its edges by the cut method. Everything else
about a ring system comes from a search from each of its vertices, which has a limit on its size. Only
the pairs at distance 3 are counted without that, where the degrees are low.
"""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from chemtrees._graphs.block_tree import BlockTree, RingShape
from chemtrees._graphs.edge_list import Array, sparse_adjacency
from chemtrees._graphs.subgraph_types import SubgraphType
from chemtrees._indices.by_matrices import SparseGraph, require_searchable
from chemtrees._indices.quantities import Graphs, require_comparable_edges

LARGEST_SMALL_RING_SYSTEM = 1_000
_HIGHEST_DEGREE_FOR_STEPS = 8  # three steps then reach at most 457 vertices
_SOURCES_AT_ONCE = 20_000


def _exact(values: ArrayLike) -> Array:
    """As Python integers, so that nothing overflows."""
    return np.asarray(values, dtype=object)


def _summed(shape: RingShape, weights: Array, term: Callable[[Array], Array]) -> Array:
    """For each vertex of each ring system, Σ weight·term(distance) over that system."""
    return np.concatenate([weights @ term(rows).T for _, rows in shape.rows()], axis=1)


def _is_stepped(shape: RingShape) -> bool:
    """Whether short distances are found by taking a few steps from each vertex, and not by searches."""
    is_large = shape.edges.size > LARGEST_SMALL_RING_SYSTEM
    return is_large and bool(shape.edges.degree().max() <= _HIGHEST_DEGREE_FOR_STEPS)


def _summed_at(shape: RingShape, weights: Array, distance: int) -> Array:
    """For each vertex of each ring system, the weight at a distance of 1, 2 or 3 within that system."""
    if not _is_stepped(shape):
        return _summed(shape, weights, partial(np.equal, distance))
    size, u, v = shape.edges
    # With a loop at each vertex, d steps reach all that is within the distance d.
    steps = sparse_adjacency(size, np.r_[u, np.arange(size)], np.r_[v, np.arange(size)]).astype(bool)
    sums = np.zeros_like(weights)
    for start in range(0, size, _SOURCES_AT_ONCE):
        sources = slice(start, start + _SOURCES_AT_ONCE)
        reached, nearer = steps[sources], weights[:, sources]
        for _ in range(distance - 1):
            nearer = (reached @ weights.T).T
            reached = reached @ steps
        sums[:, sources] = (reached @ weights.T).T - nearer
    return sums


def _changes_within(shape: RingShape, weights: Array, power: int) -> Array:
    """For each vertex of each ring system, its Σ weight·distance^power less that of the gate."""
    if power == 1 and shape.benzenoid:
        return np.array([shape.benzenoid.changes(row) for row in weights])
    sums = _summed(shape, weights, lambda distance: distance**power)
    return sums - sums[:, :1]


def _sides_within(shape: RingShape, weights: Array) -> Array:
    """The weights nearer u and nearer v. The result has the shape (end, ring system, edge)."""
    if shape.benzenoid:
        return np.stack([shape.benzenoid.sides(row) for row in weights], axis=1)
    sides = np.zeros((2, *shape.edge_numbers.shape), dtype=np.int64)
    for sources, rows in shape.rows():
        to_u, to_v = rows[:, shape.edges.u], rows[:, shape.edges.v]
        sides[0] += weights[:, sources] @ (to_u < to_v)
        sides[1] += weights[:, sources] @ (to_v < to_u)
    return sides


def _own_edge_sides(shape: RingShape) -> Array:
    """Two rows: for each edge of a ring system, its own edges nearer u, and those nearer v."""
    if shape.benzenoid:
        return shape.benzenoid.edge_sides()
    return SparseGraph(shape.edges).edge_sides


class BlockGraph(Graphs):
    def __init__(self, tree: BlockTree) -> None:
        super().__init__(1, *tree.edges)
        self.tree = tree

    @property
    def _ring_edges(self) -> Array:
        return np.concatenate(
            [np.zeros(0, np.int64), *(shape.edge_numbers.ravel() for shape in self.tree.shapes)]
        )

    def limit_searches(self, cuts_will_do: bool = False) -> None:
        """Refuse a ring system that is too large to search, before any of the others is searched."""
        for shape in self.tree.shapes:
            if not (cuts_will_do and shape.benzenoid):
                require_searchable(shape.edges, "one of its ring systems")

    def limit_edge_sides(self) -> None:
        for shape in self.tree.shapes:
            if not shape.benzenoid:
                require_comparable_edges(shape.edges.size, len(shape.edges.u))

    def limit_subgraphs(self, subgraph: SubgraphType, counts_will_do: bool = False) -> None:
        if not (counts_will_do and self.tree.is_tree):
            super().limit_subgraphs(subgraph)

    def subgraph_counts(self, subgraph: SubgraphType) -> Array:
        """A tree's paths need no listing, since every walk that never turns back is one."""
        if not self.tree.is_tree:
            return super().subgraph_counts(subgraph)
        return self._subgraph_search.walk_counts(subgraph)[-1].astype(np.int64) // subgraph.symmetries

    def _over_block(self, per_vertex: Array) -> Array:
        """For each vertex, the sum of `per_vertex` over the inner vertices of its block."""
        totals = per_vertex.copy()
        for shape in self.tree.shapes:
            totals[shape.inner] = per_vertex[shape.inner].sum(axis=1, keepdims=True)
        return totals

    @staticmethod
    def _weights(shape: RingShape, behind_inner: Array, behind_gate: Array) -> Array:
        return np.column_stack([behind_gate[shape.inner[:, 0]], behind_inner[shape.inner]])

    def _changes(self, behind_inner: Array, behind_gate: Array, power: int = 1) -> Array:
        """How Σ weight·distance^power over a block's vertices changes from its gate to each inner vertex."""
        self.limit_searches(cuts_will_do=power == 1)
        changes = behind_gate - behind_inner
        for shape in self.tree.shapes:
            weights = self._weights(shape, behind_inner, behind_gate)
            changes[shape.inner] = _changes_within(shape, weights, power)[:, 1:]
        return changes

    def _weighted_sums(self, below: Array) -> list[int]:
        """For each vertex, Σ weight·d, given the weight in each subtree."""
        changes = self._changes(below, below[self.tree.root] - self._over_block(below))
        return self.tree.sums_from_root(int(below @ self.tree.step), changes)

    @cached_property
    def _behind_gate(self) -> Array:
        return self.size - self._over_block(self.tree.subtree_sizes)

    @cached_property
    def distance_sums(self) -> Array:
        return _exact(self._weighted_sums(self.tree.subtree_sizes))

    @property
    def root_sums(self) -> Array:
        return _exact(SparseGraph(self.tree.edges).root_sums.tolist())

    @property
    def weighted_sums(self) -> Array:
        return _exact(self._weighted_sums(self.tree.sums_below(self.degree.tolist())))

    @property
    def leaf_sums(self) -> Array:
        if not self.has_leaves:
            return _exact([0] * self.size)
        return _exact(self._weighted_sums(self.tree.sums_below((self.degree == 1).astype(int).tolist())))

    @property
    def triangular_sums(self) -> Array:
        self.limit_searches()
        tree, sizes = self.tree, self.tree.subtree_sizes
        # (d + e)² = d² + 2de + e², with d the distance in the block and e the distance beyond it.
        from_gate = tree.sums_below((sizes * tree.step).tolist())
        beyond_inner = from_gate - sizes * tree.step
        beyond_gate = self.distance_sums.astype(np.int64)[tree.gate] - self._over_block(from_gate)
        changes = self._changes(sizes, self._behind_gate, 2) + 2 * self._changes(beyond_inner, beyond_gate)
        at_root = sum(depth * depth for depth in tree.sums_from_root(0, tree.step))
        return (_exact(tree.sums_from_root(at_root, changes)) + self.distance_sums) // 2

    @property
    def third_neighbours(self) -> Array:
        """A shortest path of three edges has one highest block. Count the paths by how they use it.

        Below, B1(v) and B2(v) are the numbers of vertices that lie one and two steps beyond the vertex v.
        """
        tree, step = self.tree, self.tree.step
        for shape in tree.shapes:
            if not _is_stepped(shape):
                require_searchable(shape.edges, "one of its ring systems")

        def summed_at_gates(counts: Array) -> Array:
            return np.bincount(tree.gate, counts, self.size).astype(np.int64)

        # Step 1: for each inner vertex, how many vertices at distance 1, 2 and 3 from its gate lie at or
        # beyond it. Adding these up at the gates gives B1 and B2.
        at_1 = (step == 1).astype(np.int64)
        beyond_1 = summed_at_gates(at_1)
        at_2 = (step == 2) + at_1 * beyond_1
        beyond_2 = summed_at_gates(at_2)
        at_3 = (step == 3) + np.where(step == 2, beyond_1, 0) + at_1 * beyond_2

        # Step 2: the paths that end at a gate, and those that pass through a gate from one of its blocks into
        # another. The second are Σ B1·B2, less the pairs whose two ends are in the same block.
        ending_at_a_gate = at_3.sum()
        through_a_gate = beyond_1 @ beyond_2 - at_1 @ self._over_block(at_2)
        ordered_pairs = 2 * int(ending_at_a_gate + through_a_gate)

        # Step 3: the paths that cross a ring system between two inner vertices u and v. They go i steps
        # beyond u and j steps beyond v, with i + d(u, v) + j = 3.
        nothing = np.zeros_like(step)
        for shape in tree.shapes:
            beyond = [self._weights(shape, count, nothing) for count in (nothing + 1, beyond_1, beyond_2)]
            for i, j, directions in ((0, 0, 1), (1, 0, 2), (2, 0, 2), (1, 1, 1)):
                far_ends = _summed_at(shape, beyond[j], 3 - i - j)
                ordered_pairs += directions * int((beyond[i] * far_ends).sum())
        return _exact([ordered_pairs])

    def _sides_as_bonds(self, below: Array) -> Array:
        """The weight on each side of each edge, given that in each subtree. It is right outside rings."""
        total, is_u_below = below[self.tree.root], below[self.u] < below[self.v]
        near_u = np.where(is_u_below, below[self.u], total - below[self.v])
        return np.array([near_u, total - near_u])

    @cached_property
    def sides(self) -> Array:
        self.limit_searches(cuts_will_do=True)
        sizes = self.tree.subtree_sizes
        sides = self._sides_as_bonds(sizes)
        for shape in self.tree.shapes:
            weights = self._weights(shape, sizes, self._behind_gate)
            sides[:, shape.edge_numbers] = _sides_within(shape, weights)
        return _exact(sides)

    @cached_property
    def edge_sides(self) -> Array:
        """An edge outside a block is on the same side as the vertex of the block that it lies behind.

        The degrees behind a vertex count each such edge twice, and each of the block's edges there once.
        """
        self.limit_edge_sides()
        below = self.tree.sums_below(self.degree.tolist())
        behind_gate = below[self.tree.root] - self._over_block(below)
        sides = (self._sides_as_bonds(below) - 1) // 2
        for shape in self.tree.shapes:
            edges_behind = (self._weights(shape, below, behind_gate) - shape.edges.degree()) // 2
            own = _own_edge_sides(shape)[:, None]
            sides[:, shape.edge_numbers] = own + _sides_within(shape, edges_behind)
        return _exact(sides)

    @cached_property
    def _tallest(self) -> tuple[list[int], list[int], list[int]]:
        """Each vertex's height, its height without its tallest block, and its tallest inner vertex.

        The height of a vertex is the greatest distance to anything beyond it. A leaf has no tallest vertex,
        and gets -1.
        """
        height, second, tallest = [0] * self.size, [0] * self.size, [-1] * self.size
        gates, step, leader = self.tree.gate, self.tree.step.tolist(), self.tree.leader.tolist()
        for vertex in self.tree.order:
            gate, reach = gates[vertex], height[vertex] + step[vertex]
            if tallest[gate] >= 0 and leader[tallest[gate]] != leader[vertex]:
                second[gate] = max(second[gate], min(reach, height[gate]))
            if reach > height[gate]:
                height[gate], tallest[gate] = reach, vertex
        return height, second, tallest

    @cached_property
    def eccentricities(self) -> Array:
        """The farthest vertex lies beyond a vertex, or beside it at its gate, or farther up."""
        self.limit_searches()
        tree = self.tree
        height, second, tallest = map(np.array, self._tallest)
        is_in_tallest = tree.leader[tallest[tree.gate]] == tree.leader
        sideways = tree.step + np.where(is_in_tallest, second[tree.gate], height[tree.gate])
        for shape in tree.shapes:
            for sources, rows in shape.rows():
                for vertices in shape.vertices:
                    to_others = np.where(rows[:, 1:] > 0, rows[:, 1:] + height[vertices[1:]], 0).max(axis=1)
                    is_inner = rows[:, 0] > 0
                    inner = vertices[sources][is_inner]
                    sideways[inner] = np.maximum(sideways[inner], to_others[is_inner])
        upward, gate, step = sideways.tolist(), tree.gate, tree.step.tolist()
        upward[tree.root] = 0
        for vertex in reversed(tree.order):
            upward[vertex] = max(upward[vertex], upward[gate[vertex]] + step[vertex])
        return np.maximum(height, upward)

    @property
    def distance_counts(self) -> Array:
        from chemtrees._indices.distance_counts import pairs_by_distance

        if any(shape.edges.size > LARGEST_SMALL_RING_SYSTEM for shape in self.tree.shapes):
            cause = f"a ring system has over {LARGEST_SMALL_RING_SYSTEM:,} atoms, and the whole structure"
            require_searchable(self.tree.edges, cause)
            return SparseGraph(self.tree.edges).distance_counts
        counts = pairs_by_distance(self.tree, self._tallest[2])
        return _exact([[2 * count for count in counts] + [0] * (self.size - len(counts))])


class BenzenoidGraph(SparseGraph):
    """A graph of which a large share is one benzenoid.

    What the cuts give is taken from the blocks. The other quantities share one pass of searches.
    """

    def __init__(self, tree: BlockTree) -> None:
        super().__init__(tree.edges)
        self._blocks = BlockGraph(tree)

    def limit_edge_sides(self) -> None:
        self._blocks.limit_edge_sides()

    @cached_property
    def distance_sums(self) -> Array:
        return self._blocks.distance_sums

    @property
    def weighted_sums(self) -> Array:
        return self._blocks.weighted_sums

    @property
    def leaf_sums(self) -> Array:
        return self._blocks.leaf_sums

    @property
    def sides(self) -> Array:
        return self._blocks.sides

    @cached_property
    def edge_sides(self) -> Array:
        return self._blocks.edge_sides
