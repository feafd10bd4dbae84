"""The limits on what a family is asked to compute. Each check is quick, and comes before the work."""

import math

from chemtrees._errors import ChemtreesError, brief, roughly
from chemtrees._indices.limits import MAX_DIGITS, MAX_VERTICES
from chemtrees._members.sums.terms import Terms

LONG_LOOK_BACK = 8  # past it a recurrence has hundreds of coefficients, each as long as the result
MAX_DIGITS_WITH_LONG_LOOK_BACK = 500_000
MAX_ORDER = 10**1000
MAX_ORDERS_AT_ONCE = 100_000
MAX_DIGITS_AT_ONCE = 200_000_000
MAX_STEPS = 8 * MAX_VERTICES

_SAMPLE_SIZE = 5_000  # atoms; the digits per atom are estimated from a member of this size


class Limits:
    def __init__(
        self, family: str, first_order: int, look_back: int, steps_per_order: int, sizes: Terms
    ) -> None:
        self._family, self._first_order, self._sizes = family, first_order, sizes
        self._look_back, self._steps_per_order = look_back, steps_per_order

    def limit_digits(self, index: str, orders: list[int], like: Terms, power: int = 1) -> None:
        """Refuse values that are too long. The index grows as the terms of `like`, raised to this `power`."""
        limit = MAX_DIGITS if self._look_back <= LONG_LOOK_BACK else MAX_DIGITS_WITH_LONG_LOOK_BACK
        if (digits := power * like.digits(max(orders))) > limit:
            raise ChemtreesError(
                f"{index} of {self._family} at order {brief(max(orders))} needs {roughly(digits)} "
                f"digits, past the limit of {limit:,}; ask for its formula instead"
            )
        if power * like.digits(sum(orders)) > MAX_DIGITS_AT_ONCE:
            raise ChemtreesError(f"these orders together are past the limit of {MAX_DIGITS_AT_ONCE:,} digits")

    def limit_products(self, index: str, orders: list[int], counts: Terms) -> None:
        """Refuse a count whose digits grow with the size, and which needs every earlier order too."""
        last, where = max(orders), f"{index} of {self._family} at order {brief(max(orders))}"
        if last > MAX_ORDERS_AT_ONCE or self._sizes.digits(last) > 20:
            raise ChemtreesError(f"{where} is far past the limit of {MAX_DIGITS:,} digits")
        every = range(self._first_order, last + 1)
        sample = max(
            (order for order in every[:200] if self._sizes.at(order) <= _SAMPLE_SIZE), default=every[0]
        )
        per_atom = math.log10(counts.stepped(sample)) / max(self._sizes.at(sample), 1)
        if (digits := int(per_atom * self._sizes.at(last))) > MAX_DIGITS:
            raise ChemtreesError(f"{where} needs {roughly(digits)} digits, past the limit of {MAX_DIGITS:,}")
        if per_atom * sum(map(self._sizes.stepped, every)) > MAX_DIGITS_AT_ONCE:
            raise ChemtreesError(
                f"{where} and the orders before it are past the limit of {MAX_DIGITS_AT_ONCE:,} digits"
            )

    def require_buildable(self, orders: list[int], why: str) -> None:
        """`why` ends the message, and says what needs the member built."""
        total = steps = 0
        for order in sorted(orders, reverse=True):
            size = self._sizes.at(order) if self._sizes.digits(order) < 1000 else None
            if size is None or size > MAX_VERTICES:
                raise ChemtreesError(
                    f"{self._family} of order {brief(order)} has "
                    f"{brief(size) if size else 'far too many'} vertices, "
                    f"past the limit of {MAX_VERTICES:,} for building{why}"
                )
            if (steps := steps + order * self._steps_per_order) > MAX_STEPS:
                raise ChemtreesError(
                    f"building {self._family} is past the limit of {MAX_STEPS:,} steps "
                    "(the sum of the orders, times the atoms and references in the rules)"
                )
            if (total := total + size) > MAX_VERTICES:
                raise ChemtreesError(f"these orders together are past the limit of {MAX_VERTICES:,} vertices")
