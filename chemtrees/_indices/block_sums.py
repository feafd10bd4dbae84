"""Indices that no distance matrix gives: Kirchhoff's, and the counts of matchings and independent sets."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial

import gmpy2
import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.block import EDGE, Block
from chemtrees._graphs.block_tree import BlockTree, RingShape
from chemtrees._graphs.edge_list import Array, EdgeList, sparse_adjacency
from chemtrees._indices import small_graphs
from chemtrees._indices.by_parents import Trees
from chemtrees._indices.matchings import Counts
from chemtrees._indices.quantities import Graphs

MAX_RESISTIVE_RING_SYSTEM = 5_000
MAX_COUNTED_VERTICES = 300_000
_LARGEST_SOLVED_EXACTLY = 100


def kirchhoff_of_each(graphs: Graphs) -> Array:
    is_small = graphs.size <= small_graphs.MOST_VERTICES
    return _completed(
        graphs, small_graphs.kirchhoff(graphs) if is_small else [None] * graphs.count, kirchhoff
    )


def count_of_each(vertex: Counts, join: Callable[[Block, Sequence[Counts]], Counts], graphs: Graphs) -> Array:
    if isinstance(graphs, Trees):
        return graphs.counted(vertex, join)
    peeled = (
        small_graphs.peeled(graphs) if graphs.size <= small_graphs.MOST_VERTICES else [None] * graphs.count
    )
    quick = [small_graphs.counted(vertex, join, graph) for graph in peeled]
    return _completed(graphs, quick, partial(counted, vertex, join))


def _completed(
    graphs: Graphs, quick: Sequence[float | None], by_blocks: Callable[[EdgeList], float]
) -> Array:
    """Fill in the values that the quick way left out."""
    if None in quick:
        pairs = zip(quick, graphs.edges_of_each(), strict=True)
        quick = [by_blocks(EdgeList(*edges)) if value is None else value for value, edges in pairs]
    return np.array(quick, dtype=object)


def _connected(edges: EdgeList) -> BlockTree:
    if not (tree := BlockTree(edges)).is_connected:
        raise ChemtreesError("the structure is disconnected")
    return tree


@lru_cache(maxsize=4096)
def _block(edges: tuple[tuple[int, int], ...]) -> Block:
    return Block(edges)


def _block_of(shape: RingShape) -> Block:
    return _block(tuple(shape.edges.pairs()))


def kirchhoff(edges: EdgeList) -> float:
    """The Kirchhoff index: the sum of the resistances between all pairs.

    Resistances add up along a path of blocks, so each block counts for the pairs that cross it.
    """
    tree = _connected(edges)
    require_solvable(tree)
    sizes = tree.subtree_sizes
    by_bonds = sizes * (edges.size - sizes)
    total = Fraction()
    for shape in tree.shapes:
        by_bonds[shape.inner] = 0
        behind = np.column_stack([edges.size - sizes[shape.inner].sum(axis=1), sizes[shape.inner]])
        resistances, denominator = _resistances(shape)
        behind = behind.astype(resistances.dtype)
        total += Fraction((behind @ resistances * behind).sum()) / (2 * denominator)
    return float(total + sum(by_bonds.tolist()))


def require_solvable(tree: BlockTree) -> None:
    if (largest := max((shape.edges.size for shape in tree.shapes), default=0)) > MAX_RESISTIVE_RING_SYSTEM:
        raise ChemtreesError(
            f"a ring system of {largest:,} atoms is past the limit of {MAX_RESISTIVE_RING_SYSTEM:,}"
        )


def _resistances(shape: RingShape) -> tuple[Array, int]:
    if shape.edges.size <= _LARGEST_SOLVED_EXACTLY:
        numerators, denominator = _block_of(shape).resistances
        return np.array(numerators, dtype=object), denominator
    laplacian = np.diag(shape.edges.degree()) - sparse_adjacency(*shape.edges).toarray()
    potentials = np.pad(np.linalg.inv(laplacian[1:, 1:]), (1, 0))
    return potentials.diagonal() + potentials.diagonal()[:, None] - 2 * potentials, 1


def require_countable(vertices: int) -> None:
    if vertices > MAX_COUNTED_VERTICES:
        raise ChemtreesError(
            f"{vertices:,} atoms are past the limit of {MAX_COUNTED_VERTICES:,} for counting"
        )


def counted(vertex: Counts, join: Callable[[Block, Sequence[Counts]], Counts], edges: EdgeList) -> int:
    require_countable(edges.size)
    tree = _connected(edges)
    blocks = tree.blocks_by_gate(_block_of, EDGE)
    done: dict[int, Counts] = {}
    for gate in [*tree.order, tree.root]:
        counts = Counts(*map(gmpy2.mpz, vertex))
        for block, inner in blocks.pop(gate, ()):
            counts = join(block, [counts, *map(done.pop, inner)])
        done[gate] = counts
    return int(done[tree.root].total)
