"""The isomers with the least and the greatest value of an index: by a knapsack if possible, or by listing."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import Literal

import numpy as np

from chemtrees._alkanes.knapsack import Knapsack
from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.precise import Precise
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._indices.table import Index, Number
from chemtrees._isomers.batches import Batch
from chemtrees._isomers.comparisons import holds
from chemtrees._isomers.conditions import indices_in, listed_indices, required_indices
from chemtrees._isomers.edge_sums import edge_terms, is_an_edge_sum
from chemtrees._isomers.selection import Selection, one_size
from chemtrees._isomers.ties import margins, settled

MAX_SEARCHED = 10**8  # isomers of one size, where each must be looked at; C26 has fewer

End = Literal["least", "greatest"]
ENDS: tuple[End, End] = ("least", "greatest")


class Extreme:
    """The least or the greatest value of an index among the isomers of one size.

    Attributes
    ----------
    value : int or float
    count : int
        The exact number of isomers that have it, which may be astronomical.
    """

    def __init__(self, index: Index, smiles: Callable[[], Iterator[str]], count: Callable[[], int]) -> None:
        self._index, self._smiles, self._count = index, smiles, count

    @cached_property
    def value(self) -> Number:
        return Batch.of([next(self.smiles())]).values(self._index).tolist()[0]

    @cached_property
    def count(self) -> int:
        return self._count()

    def smiles(self) -> Iterator[str]:
        """The isomers that have the value. They are made only as you ask for them."""
        return self._smiles()

    def __repr__(self) -> str:
        return f"Extreme(value={self.value!r}, count={self.count})"


class _Record:
    """The best value so far in a listing. It remembers the batches that reach it, and not their isomers."""

    def __init__(self, index: Index, end: End) -> None:
        self._index, self._sign, self._better = (index, 1, min) if end == "least" else (index, -1, max)
        self._value: Precise = None
        self._rough: Number = np.inf
        self._count = 0
        self._spans: list[tuple[int, int]] = []

    def _best_of(self, batch: Batch) -> tuple[Precise, Batch] | None:
        """None if floats show that the batch falls short of the record."""
        values = self._sign * batch.values(self._index)
        self._rough = min(self._rough, *values[[values.argmin()]].tolist())
        margin = 0 if self._index.is_integer else margins(self._index, np.array(self._rough))
        if not len(near := batch[values <= self._rough + margin]):
            return None
        precise, which = settled(near, self._index)
        best = self._better(precise)
        return best, near[np.array([value == best for value in precise])[which]]

    def add(self, batch: Batch) -> None:
        if not (found := self._best_of(batch)):
            return
        value, isomers = found
        if self._value is None or self._better(self._value, value) != self._value:
            self._value, self._count, self._spans = value, 0, []
        if value == self._value:
            self._source, self._count = batch.source, self._count + len(isomers)
            self._spans.append((isomers.positions[0], isomers.positions[-1] + 1))

    def extreme(self, selection: Selection) -> Extreme | None:
        def smiles() -> Iterator[str]:
            for span in self._spans:
                found = self._best_of(selection.kept(Batch(self._source, np.arange(*span))))
                yield from found[1].smiles() if found else ()

        return Extreme(self._index, smiles, lambda: self._count) if self._count else None


class Extremes:
    """The extremes of these indices at each size of a selection."""

    def __init__(self, selection: Selection, indices: Sequence[Index]) -> None:
        self._selection, self._indices = selection, indices
        self._by_knapsack = list(filter(is_an_edge_sum, indices)) if can_skip_listing(selection) else []
        if len(self._by_knapsack) < len(indices):
            listed = next(index for index in indices if index not in self._by_knapsack)
            require_searchable(selection, f"{listed.name} is not a simple sum over the bonds")
        self._knapsacks: dict[tuple[Index, End], Knapsack] = {}  # those that serve every size
        self._listed: dict[int, dict[tuple[Index, End], Extreme | None]] = {}

    def at(self, size: int, index: Index, end: End) -> Extreme | None:
        """None if no isomer of this size is selected."""
        if self._is_listed(index, size):
            return self._by_listing(size)[index, end]
        if any_isomer(self._selection, size) is None:
            return None
        knapsack = self._knapsack(size, index, end)
        return Extreme(index, partial(knapsack.smiles, size), partial(knapsack.count, size))

    def _is_listed(self, index: Index, size: int) -> bool:
        return size < 3 or index not in self._by_knapsack  # methane and ethane have no inner vertex

    def _knapsack(self, size: int, index: Index, end: End) -> Knapsack:
        if (index, end) in self._knapsacks:
            return self._knapsacks[index, end]
        largest, sign = self._selection.sizes[-1], 1 if end == "least" else -1
        terms = edge_terms(index, largest, self._selection.max_degree)
        if terms.serve_every_size:
            self._knapsacks[index, end] = Knapsack(sign * terms.table, largest, terms.tolerance)
            return self._knapsacks[index, end]
        terms = edge_terms(index, size, min(self._selection.max_degree, size - 1))
        return Knapsack(sign * terms.table, size, terms.tolerance)

    def _by_listing(self, size: int) -> dict[tuple[Index, End], Extreme | None]:
        """One pass serves all the indices that need it."""
        if size not in self._listed:
            indices = [index for index in self._indices if self._is_listed(index, size)]
            records = {(index, end): _Record(index, end) for index in indices for end in ENDS}
            for batch in self._selection.batches(size):
                for record in records.values():
                    record.add(batch)
            self._listed[size] = {key: record.extreme(self._selection) for key, record in records.items()}
        return self._listed[size]


def can_skip_listing(selection: Selection) -> bool:
    """A condition on n alone keeps all the isomers of a size, or none."""
    return not indices_in(selection.condition) and selection.max_degree > 1


def any_isomer(selection: Selection, size: int) -> str | None:
    """Where the listing can be skipped: the unbranched alkane, if this size is selected."""
    chain = "C" * size
    return chain if not selection.condition or holds(selection.condition, Batch.of([chain]))[0] else None


def require_searchable(selection: Selection, cause: str) -> None:
    """The `cause` says why each isomer must be looked at, unless the condition does."""
    if selection.totals[selection.sizes[-1]] <= MAX_SEARCHED:
        return
    if not can_skip_listing(selection):
        cause = "--where has an index in it"
    last = next(size for size, total in enumerate(selection.totals) if total > MAX_SEARCHED) - 1
    raise ChemtreesError(
        f"{cause}, so each isomer must be looked at. The limit for that is 10^8 isomers, so stop at {last} "
        "carbons. Degree-based indices without a modifier reach further, and so do sums over the bonds such "
        "as wiener, szeged, mostar and polarity"
    )


def extremes(
    n: int,
    index: str,
    *,
    where: str | None = None,
    indices: str | Iterable[str] | None = None,
    max_degree: int = CARBON_VALENCE,
) -> tuple[Extreme, Extreme]:
    """The least and the greatest value of an index among the alkanes with n carbons. Ties are exact.

    Parameters
    ----------
    n : int
        The number of carbons. It may be up to 1,000 for a degree-based index without a modifier, and for
        sums such as `wiener`, `szeged`, `mostar` and `polarity`. For the others, or with an index in
        `where`, it may be up to 26.
    index : str
        One index, as for `describe`.
    where : str, optional
        A condition, as for `isomers`.
    indices : str or iterable of str, optional
        Your own indices, for use in `where`.
    max_degree : int
        As for `isomers`.

    Returns
    -------
    (Extreme, Extreme)
        The least and the greatest. Each has `value`, `count` and `smiles()`.

    Raises
    ------
    ChemtreesError
        Past those limits, if no isomer meets the condition, or if the index has no value for one.

    Examples
    --------
    >>> import chemtrees as ct
    >>> least, greatest = ct.extremes(20, "mostar")
    >>> least.value, greatest.value, greatest.count, next(least.smiles())
    (180, 306, 6, 'CCCCCCCCCCCCCCCCCCCC')
    """
    chosen = required_indices(index)
    if len(chosen) > 1 or index is None:
        raise ChemtreesError(f"extremes takes one index, not {brief(index)}; call it once for each")
    selection = Selection(one_size(n), max_degree, where, [*chosen, *listed_indices(indices)])
    search = Extremes(selection, chosen)
    least, greatest = (search.at(selection.sizes[0], chosen[0], end) for end in ENDS)
    if least is None or greatest is None:
        raise ChemtreesError(f"no isomer with {n} carbons fits, so there are no extremes")
    return least, greatest
