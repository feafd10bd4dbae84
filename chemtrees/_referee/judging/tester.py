"""Test a claim on built members, with one parameter or two. Nothing is proved here.

A claim that does not say where a parameter starts may fail at the first two values of that parameter. Those
members are *early exceptions*, provided that the claim agrees on all the later ones, and on enough of them.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.arithmetic import TooLarge
from chemtrees._expressions.precise import Precise
from chemtrees._orders import numbers_of
from chemtrees._referee.algebra.decimals import decimals_that_fit_values
from chemtrees._referee.claims.comparison import Comparer
from chemtrees._referee.judging.outcomes import NO_ONE_VALUE, Fails, Finding, Undecided

MOST_ORDERS = 60  # with one parameter
_EARLY_VALUES = 2
_FEWEST_AFTER_EXCEPTIONS = 5


def tested(comparer: Comparer) -> Finding:
    """Compare the members from the smallest on, and stop at the first failure that cannot be early."""
    places = comparer.open_parameters()
    agrees: dict[Any, bool] = {}
    for k, agreement in _agreements(comparer):
        agrees[k] = agreement
        if not agreement and all(_rank(k, place, agrees) >= _EARLY_VALUES for place in places):
            break
    if not agrees:
        raise ChemtreesError(
            f"{comparer.claim.text} is about none of the members that are tested, which are small; "
            "a single value such as W(20,3) = ... can be checked"
        )

    for ks in _without_early_members(agrees, places):
        if all(agrees[k] for k in ks) and (fitted := _values_of_the_decimals(comparer, ks)) is not None:
            return _with_exceptions(comparer, agrees, ks, fitted)
    if failing := [k for k in agrees if not agrees[k]]:
        return Fails(comparer, failing[0])
    printed = comparer.claim.printed_decimals
    return Fails(comparer, next(k for k in agrees if not comparer.agrees_with(k, printed)), NO_ONE_VALUE)


def _agreements(comparer: Comparer) -> Iterator[tuple[Any, bool]]:
    if isinstance(comparer.truth.first_order, int):
        yield from comparer.compared(comparer.claimed_ks(), MOST_ORDERS)
        return
    for k in comparer.claimed_ks():
        with suppress(TooLarge):  # a product soon gets too large, but that of a later member may be smaller
            yield k, comparer.may_agree(k)


def _rank(k: Any, place: int, compared: Mapping[Any, bool]) -> int:
    """How many smaller values this parameter has had."""
    own = numbers_of(k)[place]
    return len({numbers_of(other)[place] for other in compared if numbers_of(other)[place] < own})


def _without_early_members(agrees: Mapping[Any, bool], places: list[int]) -> Iterator[list[Any]]:
    """All the members first, and then those that are left without the first values of the open parameters."""
    yield list(agrees)
    values = [sorted({numbers_of(k)[place] for k in agrees}) for place in places]
    for dropped in sorted(product(range(_EARLY_VALUES + 1), repeat=len(places)), key=sum)[1:]:
        early = {
            (place, value)
            for place, own, count in zip(places, values, dropped, strict=True)
            for value in own[:count]
        }
        later = [k for k in agrees if early.isdisjoint(enumerate(numbers_of(k)))]
        failures = sum(not agreement for agreement in agrees.values())
        if len(later) >= _FEWEST_AFTER_EXCEPTIONS and len(later) > failures:
            yield later


def _values_of_the_decimals(comparer: Comparer, ks: list[Any]) -> Mapping[str, Precise] | None:
    """One value for each decimal that fits all these members. It is empty if they are right as printed."""
    claim = comparer.claim
    if not claim.decimals or all(comparer.agrees_with(k, claim.printed_decimals) for k in ks):
        return {}
    return decimals_that_fit_values(comparer, ks)


def _with_exceptions(
    comparer: Comparer, agrees: Mapping[Any, bool], later: list[Any], fitted: Mapping[str, Precise]
) -> Undecided:
    """An early member that agrees is not an exception, even if its neighbours are."""
    values, trusted = fitted or comparer.claim.printed_decimals, set(later)
    exceptions = [
        k for k in agrees if k not in trusted and not (agrees[k] and comparer.agrees_with(k, values))
    ]
    return Undecided(comparer, [k for k in agrees if k not in exceptions], tuple(exceptions), fitted)
