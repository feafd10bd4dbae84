"""The isomers that a question is about: their sizes, their greatest degree, a condition and a share."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from chemtrees._alkanes.counting import admitted_sizes, tree_counts
from chemtrees._alkanes.listing import Listing
from chemtrees._alkanes.positions import Positions
from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._expressions.nodes import integer, variable
from chemtrees._graphs.edge_list import Array
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._indices.table import Index
from chemtrees._isomers.batches import Batch, batch_length
from chemtrees._isomers.comparisons import holds
from chemtrees._isomers.conditions import Comparison, Condition, Logic, Side, parse_condition
from chemtrees._isomers.ties import alike, ranks
from chemtrees._progress import with_progress

MAX_LISTED = 10**12
MAX_HELD = 15_000_000  # isomers of one size, for sorting them or counting their values; C24 has fewer

Share = tuple[int, int]


def one_size(n: object) -> int:
    """For a function that takes no range."""
    return whole_number(n, "the number of carbons")


class Selection:
    """Its arguments are checked at once. `given` has the user's own indices, which `where` may name."""

    def __init__(
        self,
        carbons: object,
        max_degree: int,
        where: str | None = None,
        given: Sequence[Index] = (),
        wiener: int | None = None,
        part: Share | None = None,
    ) -> None:
        self.sizes, self.max_degree = admitted_sizes(carbons, max_degree)
        self.condition: Condition | None = None if where is None else parse_condition(where, given)
        if wiener is not None:
            wanted = integer(whole_number(wiener, "the Wiener index", least=0))
            equal = Comparison(Side("wiener", variable("wiener")), "==", Side(wanted.text, wanted))
            self.condition = Logic("and", (equal, self.condition)) if self.condition else equal
        if part is not None and not (isinstance(part, tuple | list) and len(part) == 2):
            raise ChemtreesError(f"the part must be a pair such as (1, 8), not {brief(part)}")
        self._share, self.shares = (
            whole_number(number, "each number of the part", least=1) for number in part or (1, 1)
        )
        if self._share > self.shares:
            raise ChemtreesError(
                f"there is no part {brief(self._share)} of {brief(self.shares)}; parts count from 1"
            )

    @cached_property
    def totals(self) -> list[int]:
        """Item n is the number of all isomers with n carbons."""
        return tree_counts(self.sizes[-1], self.max_degree)

    def _span(self, size: int) -> tuple[int, int]:
        total = self.totals[size]
        return total * (self._share - 1) // self.shares, total * self._share // self.shares

    def require_names(self) -> None:
        if min(self.max_degree, self.sizes[-1] - 1) > CARBON_VALENCE:
            raise ChemtreesError("only alkanes have names, so --names cannot go with a --max-degree above 4")

    def require_listable(self) -> None:
        for size in self.sizes:
            if self.totals[size] > MAX_LISTED:
                raise ChemtreesError(
                    f"there are {brief(self.totals[size])} isomers with {size} carbons, past the limit of "
                    "10^12 for listing or filtering; --count (count_isomers) alone lists nothing"
                )

    def require_holdable(self) -> None:
        """With a condition, the number that must be held is known only later."""
        self.require_listable()
        for size in [] if self.condition else self.sizes:
            _limit_held(self._count(size), size)

    def counts(self) -> Iterator[int]:
        """For each size, how many isomers are selected."""
        if self.condition:
            self.require_listable()
        return map(self._count, self.sizes)

    def _count(self, size: int) -> int:
        if self.condition:
            return sum(map(len, self.batches(size)))
        start, stop = self._span(size)
        return stop - start

    def text_batches(self, size: int) -> Iterator[tuple[str, list[str]]]:
        """The SMILES alone, as a head and its tails. Without a condition, that needs no array."""
        if self.condition:
            return (("", batch.smiles()) for batch in self.batches(size))
        return Listing(size, self.max_degree).batches(*self._span(size))

    def batches(self, size: int) -> Iterator[Batch]:
        """In the order of the listing. None is empty."""
        start, stop = self._span(size)
        if start == stop:
            return
        source, step = Positions(Listing(size, self.max_degree)), batch_length(size)
        # Once glibc has freed one large block, it keeps freed memory, and does not ask the system for it
        # again at every batch. That saves a fifth of the time.
        np.empty(2**24, dtype=np.uint8)
        for first in with_progress(range(start, stop, step), f"batches of C{size}"):
            if len(batch := self.kept(Batch(source, np.arange(first, min(first + step, stop))))):
                yield batch

    def kept(self, batch: Batch) -> Batch:
        return batch[holds(self.condition, batch)] if self.condition else batch

    def sorted_batches(self, size: int, index: Index) -> Iterator[Batch]:
        """From the least value up. Isomers that tie keep the order of the listing."""
        held = _Held(index)
        for batch in self.batches(size):
            held.add(batch, slice(None))
        if held.count:
            isomers, keys = held.ranked()
            yield from isomers[np.argsort(keys, kind="stable")].pieces()

    def distinct_values(self, size: int, indices: Sequence[Index]) -> tuple[int, list[int]]:
        """The number of isomers, and for each index the number of its different values."""
        count, held = 0, list(map(_Held, indices))
        for batch in self.batches(size):
            count += len(batch)
            for each in held:
                each.add_new_kinds(batch)
        if not count:
            return 0, [0] * len(indices)
        return count, [1 + int(np.count_nonzero(np.diff(np.sort(each.ranked()[1])))) for each in held]


class _Held:
    """The positions of isomers and their values of one index, gathered from many batches."""

    def __init__(self, index: Index) -> None:
        self.index, self.count = index, 0
        self._positions: list[Array] = []
        self._values: list[Array] = []
        self._partitions: dict[object, set[bytes]] = {}  # for each list of classes, the counts seen so far

    def add(self, batch: Batch, rows: Array | slice) -> None:
        self._source = batch.source
        self._values.append(batch.values(self.index)[rows])
        self._positions.append(batch.positions[rows])
        self.count += len(self._positions[-1])
        _limit_held(self.count, batch.size)

    def add_new_kinds(self, batch: Batch) -> None:
        """Add one isomer of each group that surely has one value, such as those with one edge partition.

        Most partitions recur in nearly every batch, so those that were seen before are left out.
        """
        rows = alike(batch, self.index)[0]
        if self.index.term and not self.index.is_integer and batch.size > 2:  # smaller ones may have no class
            classes, counts = batch.trees.class_table_of(self.index.term)
            counts = np.ascontiguousarray(counts[rows], dtype=np.int32)
            partitions = counts.view(f"V{counts[0].nbytes}").ravel().tolist()
            seen = self._partitions.setdefault(tuple(classes), set())
            rows = rows[[partition not in seen for partition in partitions]]
            seen.update(partitions)
        self.add(batch, rows)

    def ranked(self) -> tuple[Batch, Array]:
        isomers = Batch(self._source, np.concatenate(self._positions))
        return isomers, ranks(isomers, self.index, np.concatenate(self._values))


def _limit_held(count: int, size: int) -> None:
    if count > MAX_HELD:
        raise ChemtreesError(
            f"the isomers with {size} carbons are past the limit of {MAX_HELD:,} for sorting or for counting "
            "different values, which hold them in memory; keep fewer with --where (where=)"
        )
