"""The trees with the least sum over their edges, found and counted without listing the others.

An edge's term may depend on the degrees of its ends, and on the number of vertices on one side. What a branch
adds to the rest of a tree then depends only on its size and on the degree of its root. So each branch of a
best tree is a best branch for its size, and a knapsack over the children finds those from smaller ones. That
takes about n² steps in all.

As in `listing`, the branches hang from the centroid. So each tree that ties is counted once, as a multiset of
best branches, and it gets the SMILES that the listing gives it.
"""

import heapq
from collections.abc import Iterable, Iterator
from copy import copy
from functools import cached_property
from itertools import tee
from math import prod
from typing import Any, NamedTuple

import numpy as np

from chemtrees._alkanes.counting import multisets
from chemtrees._alkanes.listing import Branch, Shape, branch_of, runs_of, tree_smiles
from chemtrees._graphs.edge_list import Array

_MOST_REMEMBERED = 20_000  # spelled branches


class _Fork(NamedTuple):
    """A vertex of some degree, and the sizes of the best branches below it."""

    degree: int
    shape: Shape

    @property
    def place(self) -> list[int]:
        """It sorts as the listing does."""
        return [-size for size in reversed(self.shape)]


_Choice = tuple[_Fork, int]  # and the rank of one way to fill it with best branches


class Knapsack:
    """`terms[a, b, s]` is the integer for an edge from the degree a down to a branch of s vertices, degree b.

    If its last axis has one item, the terms serve every size from 3 to `largest`, and otherwise that alone.
    Sums that differ by no more than the `tolerance` are equal.
    """

    def __init__(self, terms: Array, largest: int, tolerance: int) -> None:
        self._largest, self._tolerance, self._degrees = largest, tolerance, range(1, len(terms))
        never = 4 * largest * (int(abs(terms).max()) + 1)
        terms = terms.astype(np.int64 if never < 2**61 else object)
        self._terms = np.broadcast_to(terms, (*terms.shape[:2], largest // 2 + 1))
        self._child_sizes = range(1, (largest + 1) // 2)
        # best[d][j, total]: the least sum in j branches, of so many vertices in all, on a vertex of degree d.
        self._best = {d: np.full((d + 1, largest), never, dtype=terms.dtype) for d in self._degrees}
        for table in self._best.values():
            table[0, 0] = 0
        self._branch_sums: dict[tuple[int, int], Any] = {}  # the least for a parent's degree and a size
        self._root_degrees: dict[tuple[int, int], list[int]] = {}  # of the branches that have that sum
        for size in self._child_sizes:
            self._admit(size)
        self._forks: dict[tuple[int, int], Iterator[_Fork]] = {}
        self._spelled: dict[_Choice, Branch] = {}

    def _inside(self, degree: int, size: int) -> Any:
        """The least sum within a branch of this size, whose root has this degree."""
        return self._best[degree][degree - 1, size - 1]

    def _tied(self, sums: dict[Any, Any]) -> list[Any]:
        least = min(sums.values())
        return [key for key, value in sums.items() if value - least <= self._tolerance]

    def _totals(self, degree: int, had: int, size: int, copies: int = 1) -> range:
        """The totals of `had` branches to which `copies` of this size can be added.

        Branches are added from the smallest up, so those that the vertex still needs are no smaller.
        """
        room = self._largest - 1 - size * max(copies, degree - 1 - had)
        return range(had, min(had * size, room) + 1)

    def _admit(self, size: int) -> None:
        insides = {b: self._inside(b, size) for b in self._degrees[:size]}
        for degree in self._degrees[1 : self._largest - size]:
            edges, table = self._terms[degree, :, size], self._best[degree]
            sums = {b: inside + edges[b] for b, inside in insides.items()}
            self._branch_sums[degree, size] = least = min(sums.values())
            self._root_degrees[degree, size] = self._tied(sums)
            for had in range(degree):
                if totals := self._totals(degree, had, size):
                    after = table[had + 1, totals.start + size : totals.stop + size]
                    np.minimum(after, table[had, totals.start : totals.stop] + least, out=after)

    def _centroids(self, size: int) -> tuple[list[int], list[tuple[int, int]]]:
        """The degrees that a centroid vertex of a best tree may have, and the pairs for a centroid edge."""
        sums: dict[Any, Any] = {d: self._best[d][d, size - 1] for d in self._degrees[1:]}
        if size % 2 == 0:
            half = size // 2
            insides = {b: self._inside(b, half) for b in self._degrees[:half]}
            sums |= {
                (a, b): insides[a] + insides[b] + self._terms[a, b, half] for a in insides for b in insides
            }
        tied = self._tied(sums)
        return [key for key in tied if isinstance(key, int)], [key for key in tied if isinstance(key, tuple)]

    @cached_property
    def _counts(self) -> tuple[dict[int, Array], dict[int, list[int]]]:
        """How many multisets reach each entry of `best`, by a second pass that follows only the best steps.

        With that comes, for each size, the number of best multisets around a centroid of each degree.
        """
        ways = {d: np.zeros(table.shape, dtype=object) for d, table in self._best.items()}
        for table in ways.values():
            table[0, 0] = 1
        around_a_vertex = {}
        for size in self._child_sizes:
            for degree in self._degrees[1 : self._largest - size]:
                kinds = sum(ways[b][b - 1, size - 1] for b in self._root_degrees[degree, size])
                self._count_steps(ways[degree], degree, size, kinds)
            for whole in range(2 * size + 1, min(2 * size + 2, self._largest) + 1):
                around_a_vertex[whole] = [0, *(ways[d][d, whole - 1] for d in self._degrees)]
        return ways, around_a_vertex

    def _count_steps(self, ways: Array, degree: int, size: int, kinds: int) -> None:
        best, least = self._best[degree], self._branch_sums[degree, size]
        for had in reversed(range(degree)):
            for copies in range(1, degree - had + 1):
                if not (totals := self._totals(degree, had, size, copies)):
                    break
                used = copies * size
                before = best[had, totals.start : totals.stop] + (copies * least - self._tolerance)
                (hits,) = (before <= best[had + copies, totals.start + used : totals.stop + used]).nonzero()
                if not len(hits):
                    break
                hits += totals.start
                ways[had + copies][hits + used] += multisets(kinds, copies) * ways[had][hits]

    def _branch_count(self, degree: int, size: int) -> int:
        return self._counts[0][degree][degree - 1, size - 1]

    def _kinds(self, parent_degree: int, size: int) -> int:
        return sum(self._branch_count(b, size) for b in self._root_degrees[parent_degree, size])

    def _fillings(self, fork: _Fork) -> int:
        return prod(multisets(self._kinds(fork.degree, size), copies) for size, copies in runs_of(fork.shape))

    def count(self, size: int) -> int:
        """The number of trees of this size that have the least sum."""
        degrees, pairs = self._centroids(size)
        count = sum(self._counts[1][size][degree] for degree in degrees)
        for a, b in pairs:
            first, second = self._branch_count(a, size // 2), self._branch_count(b, size // 2)
            count += multisets(first, 2) if a == b else first * second * (a < b)
        return count

    def smiles(self, size: int) -> Iterator[str]:
        """Those trees, lazily. The first needs no counting."""
        degrees, pairs = self._centroids(size)
        half = size // 2
        for fork in _merged(self._branch_forks(a, half) for a in {a for a, _ in pairs}):
            for other in _merged(self._branch_forks(b, half) for a, b in pairs if a == fork.degree):
                for rank in self._ranks(fork) if fork.place <= other.place else ():
                    for other_rank in self._ranks(other, rank if other == fork else 0):
                        yield tree_smiles(
                            [self._branch((fork, rank)), self._branch((other, other_rank))], True
                        )
        for fork in _merged(self._best_forks(d, d, size - 1, (size - 1) // 2) for d in degrees):
            for rank in self._ranks(fork):
                yield tree_smiles(list(map(self._branch, self._children((fork, rank)))), False)

    def _ranks(self, fork: _Fork, first: int = 0) -> Iterator[int]:
        yield first
        yield from range(first + 1, self._fillings(fork))

    def _best_forks(self, degree: int, parts: int, total: int, largest: int) -> Iterator[_Fork]:
        """Each way to reach `best[degree][parts, total]` with no branch above `largest`."""
        if not parts:
            yield _Fork(degree, ())
            return
        table = self._best[degree]
        wanted = table[parts, total] + self._tolerance
        for last in range(min(largest, total - parts + 1), (total - 1) // parts, -1):
            least = self._branch_sums.get((degree, last))
            if least is not None and table[parts - 1, total - last] + least <= wanted:
                for rest in self._best_forks(degree, parts - 1, total - last, last):
                    yield _Fork(degree, (*rest.shape, last))

    def _branch_forks(self, degree: int, size: int) -> Iterator[_Fork]:
        """A copy of a `tee` starts again, without searching again."""
        if (degree, size) not in self._forks:
            (self._forks[degree, size],) = tee(self._best_forks(degree, degree - 1, size - 1, size - 1), 1)
        return copy(self._forks[degree, size])

    def _children(self, choice: _Choice) -> list[_Choice]:
        """The rank is a number with one digit for each size of branch, and that digit ranks a multiset."""
        (degree, shape), rank = choice
        children: list[_Choice] = []
        for size, copies in reversed(runs_of(shape)):
            ranks = [0] * copies
            if rank:
                kinds = self._kinds(degree, size)
                rank, digit = divmod(rank, multisets(kinds, copies))
                ranks = _multiset_at(digit, kinds, copies)
            children[:0] = [self._branch_at(degree, size, each) for each in ranks]
        return children

    def _branch_at(self, parent_degree: int, size: int, rank: int) -> _Choice:
        forks = _merged(self._branch_forks(b, size) for b in self._root_degrees[parent_degree, size])
        fork = next(forks)
        while rank and rank >= (count := self._fillings(fork)):
            fork, rank = next(forks), rank - count
        return fork, rank

    def _branch(self, choice: _Choice) -> Branch:
        """Spell it from the leaves up, with a stack, since a chain is too deep for recursion."""
        if len(self._spelled) > _MOST_REMEMBERED:
            self._spelled.clear()
        waiting = [] if choice in self._spelled else [(choice, self._children(choice))]
        while waiting:
            top, children = waiting[-1]
            if missing := next((child for child in children if child not in self._spelled), None):
                waiting.append((missing, self._children(missing)))
            else:
                self._spelled[top] = branch_of([self._spelled[child] for child in children])
                waiting.pop()
        return self._spelled[choice]


def _merged(forks: Iterable[Iterator[_Fork]]) -> Iterator[_Fork]:
    return heapq.merge(*forks, key=lambda fork: fork.place)


def _multiset_at(rank: int, kinds: int, copies: int) -> list[int]:
    """In the order of `combinations_with_replacement`."""
    chosen, kind = [], 0
    for left in range(copies - 1, 0, -1):
        while rank >= (with_this_kind := multisets(kinds - kind, left)):
            rank, kind = rank - with_this_kind, kind + 1
        chosen.append(kind)
    return [*chosen, kind + rank]
