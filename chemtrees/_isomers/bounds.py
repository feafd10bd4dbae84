"""Check an inequality or an equation between indices on every isomer of some sizes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import gmpy2
import numpy as np

from chemtrees._errors import ChemtreesError, counted
from chemtrees._expressions.nodes import Node
from chemtrees._expressions.precise import is_rational, precise_value
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._indices.table import Index
from chemtrees._isomers.batches import Batch, in_words, name_of
from chemtrees._isomers.comparisons import SIGNS_THAT_HOLD, signs, values_of
from chemtrees._isomers.conditions import (
    Comparison,
    Condition,
    indices_in,
    indices_of,
    listed_indices,
    parse_condition,
)
from chemtrees._isomers.edge_sums import is_an_edge_sum
from chemtrees._isomers.extremes import ENDS, End, Extremes, any_isomer, can_skip_listing, require_searchable
from chemtrees._isomers.selection import Selection
from chemtrees._progress import with_progress
from chemtrees._writing.cells import plain


class BoundCheck:
    """What `check_bound` found. It prints as the command does.

    Attributes
    ----------
    ok : bool
        True if some isomer was checked, and the bound holds for all of them.
    counterexample : str or None
        The SMILES of an isomer for which it fails, with as few carbons as possible.
    """

    def __init__(self, ok: bool, counterexample: str | None, lines: Sequence[str]) -> None:
        self.ok, self.counterexample, self._lines = ok, counterexample, lines

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return "\n".join(self._lines)


def check_bound(
    text: str,
    carbons: int | Iterable[int],
    *,
    where: str | None = None,
    indices: str | Iterable[str] | None = None,
    max_degree: int = CARBON_VALENCE,
) -> BoundCheck:
    """Check a bound on every isomer of these sizes. That is no proof for other sizes.

    Parameters
    ----------
    text : str
        An inequality or an equation in indices and `n`, or a chain such as `a <= b <= c`. Equality is exact.
    carbons : int or iterable of int
        Up to 26. A bound on one index by a formula in `n` goes as far as the `extremes` of that index do.
    where : str, optional
        A condition, as for `isomers`.
    indices : str or iterable of str, optional
        Your own indices, for use in the bound and in `where`.
    max_degree : int
        As for `isomers`.

    Returns
    -------
    BoundCheck
        It has `ok` and `counterexample`. Printed, it also says where the bound fails, or where it is reached.

    Raises
    ------
    ChemtreesError
        If the text cannot be read, a size is past the limit, or a side has no value for some isomer.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.check_bound("M2 <= 8n - 24", range(5, 101)).ok
    True
    >>> ct.check_bound("GA > ABC", range(4, 11)).counterexample
    'CC(C)(C)C'
    """
    given = listed_indices(indices)
    return checked_bound(text, Selection(carbons, max_degree, where, given), given)


def checked_bound(text: str, selection: Selection, given: Sequence[Index]) -> BoundCheck:
    bound = parse_condition(text, given)
    search = _Search(list(dict.fromkeys(_demands(bound))))
    extremes = None
    cause = next(filter(None, map(_why_extremes_cannot_decide, search.comparisons)), "")
    if can_skip_listing(selection) and not cause:
        extremes = Extremes(selection, indices_in(bound))
    else:
        require_searchable(selection, cause)
    for size in with_progress(selection.sizes, "sizes"):
        if extremes:
            search.look_at(size, _worst_cases(search.comparisons, size, selection, extremes))
        else:
            search.look_at(size, selection.batches(size))
    return search.result(" ".join(text.split()), selection)


def _demands(bound: Condition) -> Iterator[Comparison]:
    if isinstance(bound, Comparison):
        yield bound
    elif bound.word == "and":
        for operand in bound.operands:
            yield from _demands(operand)
    else:
        raise ChemtreesError(
            f"a bound cannot have the word {bound.word}; say in --where (where=) which isomers it is about"
        )


def _degree(node: Node) -> float:
    """As a polynomial in the indices. It is infinite if the node is not one."""
    if not indices_of(node):
        return 0
    if node.kind in ("+", "negative", "*"):
        degrees = list(map(_degree, node.operands))
        return sum(degrees) if node.kind == "*" else max(degrees)
    return 1 if node.kind == "variable" else math.inf


def _why_extremes_cannot_decide(comparison: Comparison) -> str | None:
    """If it is linear in one index and holds for two values, then it holds for all between them."""
    if not (indices := indices_of(comparison.difference)):
        return None
    if len(indices) > 1:
        return f"{comparison} compares several indices"
    if not is_an_edge_sum(indices[0]):
        return f"{indices[0].name} is not a simple sum over the bonds"
    if comparison.sign == "!=" or _degree(comparison.difference) > 1:
        return f"{comparison} does not have {indices[0].name} alone on one side of <, <=, > or >="
    return None


def _worst_cases(
    comparisons: Sequence[Comparison], size: int, selection: Selection, extremes: Extremes
) -> list[Batch]:
    """The isomers that come nearest to breaking each comparison, or that break it most."""
    if not (chain := any_isomer(selection, size)):
        return []
    found = (
        extremes.at(size, index, end)
        for comparison in comparisons
        for index in indices_of(comparison.difference)
        for end in _ends_at_risk(comparison, index, size)
    )
    return [Batch.of([next(extreme.smiles()) for extreme in found if extreme] or [chain])]


def _ends_at_risk(comparison: Comparison, index: Index, size: int) -> Sequence[End]:
    try:
        at_0, at_1 = (precise_value(comparison.difference, {"n": size, index.choice: x}) for x in (0, 1))
    except ChemtreesError:
        return ENDS  # the error comes again for an isomer, which the message can then name
    if comparison.sign == "==":
        return ENDS
    return ["greatest" if (at_1 > at_0) == comparison.sign.startswith("<") else "least"]


class _Search:
    """What has been seen so far, from the smallest size up."""

    def __init__(self, comparisons: Sequence[Comparison]) -> None:
        self.comparisons = comparisons
        self._failing: list[int] = []
        self._holding: list[int] = []
        self._counterexample: tuple[Comparison, Batch] | None = None
        # For each comparison that allows equality, an isomer of each size that reaches it.
        self._reached: dict[Comparison, dict[int, str]] = {
            c: {} for c in comparisons if c.sign in ("<=", ">=")
        }

    def look_at(self, size: int, batches: Iterable[Batch]) -> None:
        is_empty = True
        for batch in batches:
            is_empty = False
            for comparison in self.comparisons:
                found = signs(comparison, batch)
                if len(rows := np.flatnonzero(~np.isin(found, SIGNS_THAT_HOLD[comparison.sign]))):
                    self._counterexample = self._counterexample or (comparison, batch[rows[:1]])
                    self._failing.append(size)
                    return
                if comparison in self._reached and size not in self._reached[comparison] and not found.all():
                    (self._reached[comparison][size],) = batch[np.flatnonzero(found == 0)[:1]].smiles()
        if not is_empty:
            self._holding.append(size)

    def result(self, text: str, selection: Selection) -> BoundCheck:
        kind = "isomer that meets the condition" if selection.condition else "isomer"
        empty = sorted({*selection.sizes} - {*self._failing, *self._holding})
        last_lines = [f"There is no {kind} with n = {_sizes(empty)}."] if empty else []
        if self._counterexample:
            comparison, isomer = self._counterexample
            lines = [f"FAILS: {text}", *_counterexample_lines(comparison, isomer)]
            lines.append(f"It fails for n = {_sizes(self._failing)}.")
            lines += [f"It holds for n = {_sizes(self._holding)}."] if self._holding else []
            return BoundCheck(False, isomer.smiles()[0], lines + last_lines)
        if not self._holding:
            return BoundCheck(False, None, [f"NOT CHECKED: {text}", *last_lines])
        lines = [
            f"HOLDS: {text}",
            f"Tested on every {kind} with {_sizes(self._holding)} carbons; not proved for larger ones.",
        ]
        for comparison, reached in self._reached.items():
            equality = "Equality" if len(self.comparisons) == 1 else f"Equality in {comparison}"
            if reached:
                example = in_words(next(iter(reached.values())))
                lines.append(f"{equality} is reached for n = {_sizes(list(reached))}, first by {example}.")
            else:
                lines.append(f"{equality} is never reached.")
        return BoundCheck(True, None, lines + last_lines)


def _counterexample_lines(comparison: Comparison, isomer: Batch) -> Iterator[str]:
    (smiles,) = isomer.smiles()
    yield f"The smallest counterexample has {counted(isomer.size, 'carbon')}:"
    yield from (f"  {text}" for text in (name_of(smiles), smiles) if text)
    sides = comparison.left, comparison.right
    values = [_shown(side.node, isomer) for side in sides]
    for side, value in zip(sides, values, strict=True):
        yield f"  {side.text} = {value}" if side.text != value else f"  the other side is {value}"
    if not signs(comparison, isomer)[0]:
        yield "  The two sides are equal."
    elif values[0] == values[1]:
        yield f"  The left side less the right one is {_shown(comparison.difference, isomer)}."


def _shown(node: Node, isomer: Batch) -> str:
    """An integer in full, and any other value with ten digits."""
    (value,) = values_of(node, isomer, "the bound")
    if is_rational(value) and value.denominator == 1:
        return plain(int(value))
    return f"{gmpy2.mpfr(value):.10g}".removesuffix(".0")


def _sizes(sizes: Sequence[int]) -> str:
    """As in "4 to 6 and 9", or "5, 8, 11, ..., 200"."""
    step = sizes[1] - sizes[0] if len(sizes) > 5 else 1
    if step > 1 and list(sizes) == list(range(sizes[0], sizes[-1] + 1, step)):
        return f"{sizes[0]}, {sizes[1]}, {sizes[2]}, ..., {sizes[-1]}"
    items: list[str] = []
    for _, pairs in groupby(enumerate(sizes), key=lambda pair: pair[1] - pair[0]):
        run = [str(size) for _, size in pairs]
        items += run if len(run) < 3 else [f"{run[0]} to {run[-1]}"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
