"""Kirchhoff's index and the counts of small graphs, without the set-up of a block tree for each.

Each function gives None for a graph that it cannot do exactly. `block_sums` then does that one.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.block import Block
from chemtrees._indices.matchings import Counts, join_matchings
from chemtrees._indices.quantities import Graphs

MOST_VERTICES = 100

# With up to 100 vertices, the inverse below is right to about 1 part in 10^11. So this is rounded safely.
_LARGEST_ROUNDED = 10**9


def kirchhoff(graphs: Graphs) -> list[float | None]:
    """The index times the number of spanning trees is an integer, so rounding it makes the quotient exact."""
    adjacency = graphs.adjacency
    grounded = (adjacency.sum(axis=2, keepdims=True) * np.eye(graphs.size) - adjacency)[:, 1:, 1:]
    trees = np.rint(np.linalg.det(grounded))
    if not trees.all():
        return [None] * graphs.count
    potentials = np.linalg.inv(grounded)
    scaled = trees * (graphs.size * np.trace(potentials, axis1=1, axis2=2) - potentials.sum(axis=(1, 2)))
    pairs = zip((np.rint(scaled) / trees).tolist(), (scaled < _LARGEST_ROUNDED).tolist(), strict=True)
    return [value if is_exact else None for value, is_exact in pairs]


class Peeled(NamedTuple):
    """A graph as the `leaves` that come off in turn, each with its parent, and the `core` that is left."""

    size: int
    leaves: list[tuple[int, int]]
    core: list[int]
    block: Block | None  # the core's graph, unless it is one vertex


_PEELED: WeakKeyDictionary[Graphs, list[Peeled | None]] = WeakKeyDictionary()


def peeled(graphs: Graphs) -> list[Peeled | None]:
    """Both counts ask for this in turn, so it is kept while the batch lives."""
    if graphs not in _PEELED:
        _PEELED[graphs] = [_peeled(size, u.tolist(), v.tolist()) for size, u, v in graphs.edges_of_each()]
    return _PEELED[graphs]


def _peeled(size: int, us: list[int], vs: list[int]) -> Peeled | None:
    """Take off leaves until only rings and the paths between them are left, or one vertex of a tree.

    The result is None if the graph is not connected.
    """
    degree, around = [0] * size, [0] * size  # a leaf's sum of neighbours is its parent
    for u, v in zip(us, vs, strict=True):
        degree[u] += 1
        degree[v] += 1
        around[u] += v
        around[v] += u
    leaves, parent = [], 0
    for leaf in range(size):
        while degree[leaf] == 1:
            parent, degree[leaf] = around[leaf], 0
            leaves.append((leaf, parent))
            degree[parent] -= 1
            around[parent] -= leaf
            leaf = parent
    place = {vertex: number for number, vertex in enumerate(v for v in range(size) if degree[v])}
    if not place:
        return Peeled(size, leaves, [parent], None) if len(leaves) == size - 1 else None
    edges = tuple([(place[u], place[v]) for u, v in zip(us, vs, strict=True) if u in place and v in place])
    block, order = _block_of(edges)
    core = list(map(list(place).__getitem__, order))
    return Peeled(size, leaves, core, block) if len(leaves) + len(core) == size else None


@lru_cache(maxsize=4096)
def _block_of(edges: tuple[tuple[int, int], ...]) -> tuple[Block, list[int]]:
    """The core as one block, and the old number of each of its vertices.

    The count goes round the gate, so that must be no cut vertex. The farthest from any vertex never is one.
    """
    order = list(reversed(Block(edges).distances_from(0)))
    number = {vertex: place for place, vertex in enumerate(order)}
    return Block([(number[u], number[v]) for u, v in edges if u in number]), order


def counted(
    vertex: Counts, join: Callable[[Block, Sequence[Counts]], Counts], graph: Peeled | None
) -> int | None:
    """The number of matchings or of independent sets, as `vertex` and `join` define it.

    Each leaf is folded into its parent, and then the core is joined as one block.
    """
    if graph is None:
        return None
    totals, root_free = [vertex.total] * graph.size, [vertex.root_free] * graph.size
    for leaf, parent in graph.leaves:  # the join at one edge, written out
        if join is join_matchings:
            totals[parent] = totals[parent] * totals[leaf] + root_free[parent] * root_free[leaf]
        else:
            totals[parent] = (
                root_free[parent] * totals[leaf] + (totals[parent] - root_free[parent]) * root_free[leaf]
            )
        root_free[parent] *= totals[leaf]
    if graph.block is None:
        return totals[graph.core[0]]
    try:
        return join(graph.block, [Counts(totals[v], root_free[v]) for v in graph.core]).total
    except ChemtreesError:  # too interlinked as a whole, which its ring systems alone may not be
        return None
