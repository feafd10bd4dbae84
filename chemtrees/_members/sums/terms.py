"""An integer sequence with one term for each order.

Early terms come from the rules, and far ones from the recurrence.
"""

import math
from collections.abc import Callable
from functools import cache, cached_property
from itertools import pairwise

from chemtrees._formulas.recurrences import (
    BoundFailed,
    Recurrence,
    bits_per_order,
    far_term,
    shortest_recurrence,
)

STEPPED_ORDERS = 128  # up to here, following the rules is cheaper than analysing them


class Terms:
    """`stepped` computes any term from the rules.

    The sequence obeys a recurrence of length at most `bound`.
    """

    def __init__(
        self, stepped: Callable[[int], int], first_order: int, bound: int, last_stepped: int = STEPPED_ORDERS
    ) -> None:
        self._last_stepped = last_stepped
        self.stepped, self.first_order, self.bound = stepped, first_order, bound

    @cached_property
    def recurrence(self) -> Recurrence:
        """The shortest recurrence of the sequence, which is proved to hold for ever."""
        return shortest_recurrence(self.stepped, self.first_order, self.bound)

    def at(self, order: int) -> int:
        return int(self.stepped(order)) if order <= self._last_stepped else far_term(self.recurrence, order)

    def digits(self, order: int) -> int:
        """About how many digits the term has, without computing it. The answer is 0 for polynomial growth."""
        numerator, denominator = self._digits_per_order.as_integer_ratio()
        return order * numerator // denominator

    @cached_property
    def _digits_per_order(self) -> float:
        return bits_per_order(self.recurrence) * math.log10(2)


class PolynomialTerms(Terms):
    """Terms that are a quasi-polynomial from the order `start` on: a polynomial on each residue of a period.

    No polynomial has a higher degree than `degree`. So degree + 1 terms fix each, and one more is a spare.
    See https://en.wikipedia.org/wiki/Quasi-polynomial.
    """

    def __init__(
        self, stepped: Callable[[int], int], first_order: int, start: int, period: int, degree: int
    ) -> None:
        self._computed, self._start, self._period, self._degree = cache(stepped), start, period, degree
        self.last_computed = start + period * (degree + 2) - 1
        super().__init__(self.at, first_order, start + period * (degree + 1) - first_order)
        self._differences = cache(self._leading_differences)

    def at(self, order: int) -> int:
        if order <= self.last_computed:
            return self._computed(order)
        periods, residue = divmod(order - self._start, self._period)
        return sum(d * math.comb(periods, power) for power, d in enumerate(self._differences(residue)))

    def _leading_differences(self, residue: int) -> list[int]:
        """The coefficients of Newton's forward formula on one residue."""
        row = [self._computed(k) for k in range(self._start + residue, self.last_computed + 1, self._period)]
        leading = []
        for _ in range(self._degree + 1):
            leading.append(row[0])
            row = [later - earlier for earlier, later in pairwise(row)]
        if any(row):  # the spare term is not on the polynomial
            raise BoundFailed
        return leading

    def digits(self, order: int) -> int:
        return 0
