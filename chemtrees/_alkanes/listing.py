"""List each tree of bounded degree once, as SMILES, by choosing the branches around its centroid.

The sizes of those branches are the tree's *shape*. The list goes through the shapes, and within a shape
through the choices of branches.

The SMILES of every branch is written in advance. Trees come in batches: one head, which is the text of all
branches but the last and largest, and many tails, which are the choices for that last branch. Printing a
batch is then a single `str.join`.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, groupby, product
from math import prod
from typing import NamedTuple

from chemtrees._alkanes.counting import multisets
from chemtrees._graphs.neighbours import CARBON_VALENCE

Shape = tuple[int, ...]


class Branch(NamedTuple):
    outward: str  # its SMILES from the atom that attaches it
    inward: str  # its SMILES up to that atom, so that a tree's SMILES can run along the main chain
    rank: int = 0  # its place among the branches of its size


def branch_of(children: Sequence[Branch], rank: int = 0) -> Branch:
    """A new atom with these branches on it. The largest stands last."""
    if not children:
        return Branch("C", "C")
    root, main = _vertex(children[:-1], len(children) + 1), children[-1]
    return Branch(root + main.outward, main.inward + root, rank)


def tree_smiles(branches: Sequence[Branch], around_an_edge: bool) -> str:
    """The tree that has these branches at its centroid."""
    return _head(branches[:-1], around_an_edge) + branches[-1].outward if branches else "C"


def _head(branches: Sequence[Branch], around_an_edge: bool) -> str:
    return branches[-1].inward + ("" if around_an_edge else _vertex(branches[:-1], len(branches) + 1))


def _vertex(side_branches: Sequence[Branch], degree: int) -> str:
    return ("C" if degree <= CARBON_VALENCE else "*") + "".join([f"({b.outward})" for b in side_branches])


def runs_of(shape: Shape) -> list[tuple[int, int]]:
    """Each size of branch, and how often it occurs."""
    return [(size, len(list(run))) for size, run in groupby(shape)]


class Listing:
    """The trees with `size` vertices, in a fixed order."""

    def __init__(self, size: int, max_degree: int) -> None:
        self.size, self._max_degree = size, max_degree
        self.branches: dict[int, list[Branch]] = {}
        for vertices in range(1, size // 2 + 1):
            choices = (choice for shape in self.branch_shapes(vertices) for choice in self._choices(shape))
            self.branches[vertices] = [branch_of(choice, rank) for rank, choice in enumerate(choices)]

    def shapes(self) -> Iterator[Shape]:
        if self.size % 2 == 0:
            yield self.size // 2, self.size // 2
        yield from _partitions(self.size - 1, self._max_degree, (self.size - 1) // 2)

    def branch_shapes(self, size: int) -> Iterator[Shape]:
        return _partitions(size - 1, self._max_degree - 1, size - 1)

    def count(self, shape: Shape) -> int:
        return prod(multisets(len(self.branches[size]), copies) for size, copies in runs_of(shape))

    def batches(self, start: int, stop: int) -> Iterator[tuple[str, list[str]]]:
        """The trees at positions start..stop-1 of the whole list."""
        if self.size == 1:
            if start < stop:
                yield "", ["C"]
            return
        position = 0
        for shape in self.shapes():
            count = self.count(shape)
            if count and start < position + count and position < stop:
                yield from self._shape_batches(shape, start - position, stop - position)
            position += count

    def _shape_batches(self, shape: Shape, start: int, stop: int) -> Iterator[tuple[str, list[str]]]:
        """As `batches`, for the trees of one shape. Positions count from the first one."""
        largest, around_an_edge = shape[-1], sum(shape) == self.size
        tails = [branch.outward for branch in self.branches[largest]]
        position = 0
        for head in self._choices(shape[:-1]):
            lowest = head[-1].rank if shape[-2] == largest else 0  # equal branches come in one order only
            first, last = lowest + max(start - position, 0), min(lowest + stop - position, len(tails))
            position += len(tails) - lowest
            if first < last:
                yield _head(head, around_an_edge), tails[first:last]
            elif position >= stop:
                return

    def _choices(self, shape: Shape) -> Iterator[tuple[Branch, ...]]:
        """Each multiset of branches with these sizes."""
        runs = [combinations_with_replacement(self.branches[size], copies) for size, copies in runs_of(shape)]
        for choice in product(*runs):
            yield sum(choice, ())


def _partitions(total: int, parts: int, largest: int) -> Iterator[Shape]:
    """Ways to write `total` as at most `parts` numbers up to `largest`, each in rising order."""
    if total == 0:
        yield ()
        return
    for last in range(min(total, largest), 0, -1):
        if last * parts < total:
            return
        for rest in _partitions(total - last, parts - 1, last):
            yield (*rest, last)
