"""The proved sequences of a stated partition with one letter.

A recurrence is fitted to the first values of each count. The prover then shows that the count's formula obeys
it at every order, so nothing rests on the fit.
"""

from collections.abc import Callable
from functools import cached_property, partial

from chemtrees._errors import ChemtreesError, NoStructure
from chemtrees._formulas.formula import derive_formula, exact_at
from chemtrees._formulas.recurrences import Recurrence, far_term, fitted_recurrence
from chemtrees._formulas.signs import is_never_negative
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.local_sums import Classes
from chemtrees._members.sums.terms import Terms
from chemtrees._members.work_limits import MAX_ORDER
from chemtrees._referee.claims.comparison import Comparer, Truth
from chemtrees._referee.claims.one_letter import Claim
from chemtrees._referee.judging.one_claim import judge
from chemtrees._referee.judging.outcomes import Holds
from chemtrees._referee.stated.possibility import classes_of
from chemtrees._referee.stated.reading import StatedCounts


class ProvedPartition:
    """A `Partition` whose first members are `known`. They reach past every order that a condition names."""

    has_bounded_degrees, last_unbuilt = True, MAX_ORDER

    def __init__(self, counts: StatedCounts, first_order: int, known: list[Classes]) -> None:
        self._first_order, self._known = first_order, known
        self._edges = {pair: self._recurrence_of(pair, claims) for pair, claims in counts.items()}

    def _recurrence_of(self, pair: Pair, claims: list[Claim]) -> Recurrence:
        name = f"m({pair[0]},{pair[1]})"
        recurrence = fitted_recurrence([classes.get(pair, 0) for classes in self._known], self._first_order)
        if recurrence is None or not all(self._is_proved(claim, name, recurrence) for claim in claims):
            raise NoStructure(
                f"no formula is derived from the stated partition, since {name} is not proved to be a sum of "
                "polynomials and powers such as 2^n. Its values can be given, and statements are tested"
            )
        return recurrence

    def _is_proved(self, claim: Claim, name: str, recurrence: Recurrence) -> bool:
        formula = derive_formula(name, {1: recurrence})
        truth = Truth(
            name, "", self._first_order, formula, partial(exact_at, formula), list, lambda _: (0, 0)
        )
        comparer = Comparer(claim, truth, {})
        if next(comparer.claimed_ks(), None) is None:  # it is about orders before the first
            return True
        try:
            finding = judge(comparer)
        except ChemtreesError:
            return False
        return isinstance(finding, Holds) and not finding.exceptions

    def needs_building(self, order: int) -> bool:
        return False

    def edge_counts(self, order: int) -> dict[Pair, int]:
        return {pair: far_term(recurrence, order) for pair, recurrence in self._edges.items()}

    def at(self, order: int) -> Classes:
        if order - self._first_order < len(self._known):
            return self._known[order - self._first_order]
        return classes_of(self.edge_counts(order))

    @cached_property
    def terms(self) -> dict[tuple[int, ...], Terms]:
        """The vertices' counts are sums of the edges', so the sum of their ranks is a bound for them all."""
        without_edges = [place for place, classes in enumerate(self._known) if (0,) in classes]
        bound = (
            sum(len(each.first_terms) for each in self._edges.values()) + max(without_edges, default=0) + 1
        )

        def count_of(key: tuple[int, ...]) -> Callable[[int], int]:
            return lambda order: self.at(order).get(key, 0)

        keys = sorted({key for classes in self._known for key in classes})
        return {key: Terms(count_of(key), self._first_order, bound) for key in keys}

    @cached_property
    def repeat(self) -> tuple[int, int]:
        """The order from which the least and the greatest degree are proved to occur in every member."""
        extremes = _extremes_of(self._known[-1])
        start = self._first_order + len(self._known)
        while start > self._first_order and _extremes_of(self.at(start - 1)) == extremes:
            start -= 1

        def less_one(terms: Terms, step: int) -> int:
            return terms.stepped(start + step) - 1

        for key, terms in self.terms.items():
            if len(key) == 1 and key in extremes:
                is_settled = is_never_negative(partial(less_one, terms), terms.bound + 1)
            else:
                is_outside = len(key) == 1 and not extremes[0] < key < extremes[1]
                is_settled = not (is_outside and terms.recurrence.coefficients)
            if not is_settled:
                raise NoStructure(
                    "no formula is derived from the stated partition, since its least and greatest degrees "
                    "are not proved to stay the same"
                )
        return start, 1


def _extremes_of(classes: Classes) -> list[tuple[int, ...]]:
    degrees = [key for key in classes if len(key) == 1]
    return [min(degrees), max(degrees)]
