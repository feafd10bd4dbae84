"""Compare a generating function with the true values, one coefficient at a time."""

from collections.abc import Mapping
from dataclasses import replace

import sympy

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._expressions.nodes import Node
from chemtrees._expressions.precise import Precise, precise_value
from chemtrees._formulas.symbolic import Expression, node_of, simplest
from chemtrees._referee.algebra.normal_form import (
    NeedsResidues,
    NotOfThatKind,
    constant,
    linear,
    normal_form,
    polynomial_of,
)
from chemtrees._referee.claims.comparison import Comparer, Truth
from chemtrees._referee.claims.one_letter import Claim
from chemtrees._referee.statements.order_sets import Condition


class Series:
    """The power series of a quotient of two polynomials, with these numbers for its decimals."""

    def __init__(self, node: Node, decimals: Mapping[str, Precise]) -> None:
        """Bring the expression to the form above/below, with a denominator that is not zero at x = 0."""
        numbers = {
            name: constant(sympy.Rational(*map(int, x.as_integer_ratio()))) for name, x in decimals.items()
        }
        try:
            quotient, _ = normal_form(node, {"k": linear(1, 0), **numbers})
            above, below = map(polynomial_of, quotient)
        except (NotOfThatKind, NeedsResidues):
            raise ChemtreesError("a generating function must be a quotient of two polynomials") from None
        below = {degree: simplest(c) for degree, c in below.items() if simplest(c) != 0}
        if not below:
            raise Undefined("the generating function divides by zero")
        lowest = min(below)  # dividing both by x^lowest leaves a denominator that is not zero at x = 0
        self._above = {degree - lowest: c for degree, c in above.items()}
        self._below = {degree - lowest: c for degree, c in below.items()}
        self._start = min(self._above, default=0)
        self._coefficients: list[Expression] = []

        # From this order on, the coefficients obey the recurrence that the denominator gives.
        self.steady_order = max(self._above, default=0) + 1
        self.rank = max(self._below)

    def coefficient(self, order: int) -> Expression:
        """From above = below·series, solved for the newest coefficient."""
        while (newest := self._start + len(self._coefficients)) <= order:
            known = sum(c * self.coefficient(newest - lag) for lag, c in self._below.items() if lag)
            self._coefficients.append(simplest((self._above.get(newest, 0) - known) / self._below[0]))
        return self._coefficients[order - self._start] if order >= self._start else sympy.S.Zero


class SeriesComparer(Comparer):
    def __init__(self, claim: Claim, truth: Truth) -> None:
        super().__init__(claim, truth, {})
        self._series: dict[tuple[Precise, ...], Series] = {}
        self.series = self._series_with(claim.printed_decimals)
        if claim.condition.start is None and self._starts_at_the_first_power():
            self.claim = replace(claim, condition=Condition(start=1))

    def _starts_at_the_first_power(self) -> bool:
        """Whether it has no terms for the orders up to 0, although the family has values there."""
        early = range(self.truth.first_order, 1)
        has_no_terms = all(self.series.coefficient(order) == 0 for order in early)
        return has_no_terms and any(self.truth.value(order) != 0 for order in early)

    def _series_with(self, decimals: Mapping[str, Precise]) -> Series:
        if (key := tuple(decimals.values())) not in self._series:
            self._series[key] = Series(self.claim.right, decimals)
        return self._series[key]

    def right_side_at(self, k: int) -> Node:
        return node_of(self.series.coefficient(k))

    def returned(self, k: int, decimals: Mapping[str, Precise]) -> Precise:
        return precise_value(node_of(self._series_with(decimals).coefficient(k)), {})
