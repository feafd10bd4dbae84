"""The trees at any positions of a listing, as arrays of parents or as SMILES.

Within a shape, a position is a number whose digits choose the branches. So thousands of trees are found at
once, with a few steps of numpy, and a question needs to remember only the positions of its trees.
"""

from collections.abc import Iterator

import numpy as np

from chemtrees._alkanes.listing import Listing, Shape, runs_of, tree_smiles
from chemtrees._graphs.edge_list import Array


class Positions:
    def __init__(self, listing: Listing) -> None:
        self._listing, self.size = listing, listing.size
        self._shapes = list(listing.shapes())
        self._starts = np.cumsum([0, *map(listing.count, self._shapes)])
        self._multisets: dict[tuple[int, int], Array] = {}
        self._branch_parents: dict[int, Array] = {}  # for each size, a row for each branch
        for size in listing.branches:
            self._branch_parents[size] = np.concatenate(
                [
                    self._joined(shape, np.arange(listing.count(shape)), size)
                    for shape in listing.branch_shapes(size)
                ]
            )

    def parents(self, positions: Array) -> Array:
        """A row for each tree. Vertex 0 is its root, and every other vertex has an earlier parent."""
        parents = np.empty((len(positions), self.size), dtype=np.int64)
        for shape, rows, ranks in self._by_shape(positions):
            parents[rows] = self._joined(shape, ranks, self.size)
        return parents

    def smiles(self, positions: Array) -> list[str]:
        texts = np.full(len(positions), "C", dtype=object)
        for shape, rows, ranks in self._by_shape(positions):
            columns = [
                map(self._listing.branches[size].__getitem__, chosen.tolist())
                for size, chosen in zip(shape, self._chosen(shape, ranks), strict=True)
            ]
            if columns:  # methane has no branch
                around_an_edge = sum(shape) == self.size
                texts[rows] = [tree_smiles(row, around_an_edge) for row in zip(*columns, strict=True)]
        return texts.tolist()

    def _by_shape(self, positions: Array) -> Iterator[tuple[Shape, Array, Array]]:
        """Each shape, the rows of `positions` that have it, and their ranks within it."""
        numbers = np.searchsorted(self._starts, positions, side="right") - 1
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            rows = np.flatnonzero(numbers == number)
            yield self._shapes[number], rows, positions[rows] - self._starts[number]

    def _joined(self, shape: Shape, ranks: Array, size: int) -> Array:
        """The branches side by side, each joined to vertex 0. Around an edge, it is the first one's root."""
        parents = np.zeros((len(ranks), size), dtype=np.int16)
        start = size - sum(shape)
        for branch_size, chosen in zip(shape, self._chosen(shape, ranks), strict=True):
            parents[:, start : start + branch_size] = (
                self._branch_parents[branch_size].take(chosen, 0) + start
            )
            parents[:, start] = 0
            start += branch_size
        return parents

    def _chosen(self, shape: Shape, ranks: Array) -> list[Array]:
        """For each branch of the shape, its rank among the branches of its size."""
        chosen: list[Array] = []
        for size, copies in reversed(runs_of(shape)):
            kinds, in_all = len(self._listing.branches[size]), self._counts(size, copies)[-1]
            ranks, digit = np.divmod(ranks, in_all)
            # The multisets that use only the last j kinds are the last ones in the order, for every j.
            from_the_end, run = in_all - digit, []
            for left in range(copies, 1, -1):
                counts = self._counts(size, left)
                last_kinds = np.searchsorted(counts, from_the_end)
                from_the_end -= counts[last_kinds - 1]
                run.append(kinds - last_kinds)
            chosen[:0] = [*run, kinds - from_the_end]
        return chosen

    def _counts(self, size: int, copies: int) -> Array:
        """Item j counts the multisets of so many `copies` from j kinds of branches."""
        if (size, copies) not in self._multisets:
            kinds = len(self._listing.branches[size])
            counts = np.cumsum(self._counts(size, copies - 1)) if copies > 1 else np.arange(kinds + 1)
            self._multisets[size, copies] = counts
        return self._multisets[size, copies]
