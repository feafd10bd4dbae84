"""The members of a family: exact values from the order alone, and trees within the limits."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any

import gmpy2

from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._math.families import shared_tree
from chemtrees._math.families.fragments import Algebra
from chemtrees._math.families.hand_derived import CLOSED_FORMS
from chemtrees._math.families.measures import MEASURES, NON_ALKANE_FEATURES
from chemtrees._math.families.rules import Rules, Unfolding
from chemtrees._math.families.shared_tree import MAX_VERTICES, Tree
from chemtrees._math.formulas.recurrences import Recurrence, bits_per_order, far_term, shortest_recurrence
from chemtrees._math.indices.table import INDICES, Number, values_of

if TYPE_CHECKING:
    from chemtrees._math.indices.quantities import Graphs

MAX_DIGITS = 20_000_000
LONG_LOOK_BACK = 8  # past it a recurrence has hundreds of coefficients, each as long as the result
MAX_DIGITS_WITH_LONG_LOOK_BACK = 500_000
MAX_ORDER = 10**1000
MAX_ORDERS_AT_ONCE = 100_000
MAX_DIGITS_AT_ONCE = 200_000_000
_STEPPED_ORDERS = 128  # up to here, following the rules is cheaper than analysing them

FAMILY_INDICES = ["size", "root_distance", *INDICES]
_SEQUENCES = MEASURES | {"non_alkane_features": NON_ALKANE_FEATURES}


class Members:
    def __init__(self, name: str, rules: Rules, is_built_in: bool = False) -> None:
        self.name, self.rules, self.is_built_in = name, rules, is_built_in
        self._closed_forms = CLOSED_FORMS.get(name, {}) if is_built_in else {}
        self._unfoldings: dict[Algebra[Any], Unfolding[Any]] = {}
        self._recurrences: dict[str, Recurrence] = {}

    def stepped(self, name: str, order: int) -> int:
        """One term, by following the rules."""
        algebra, value, _ = _SEQUENCES[name]
        if algebra not in self._unfoldings:
            self._unfoldings[algebra] = Unfolding(self.rules, algebra)
        state = self._unfoldings[algebra].at(order)
        return 0 if state is None else value(state)

    def recurrence(self, name: str) -> Recurrence:
        """The proved shortest recurrence. docs/formulas.md derives the bounds."""
        if name not in self._recurrences:
            rules = self.rules
            rank = _SEQUENCES[name].rank(rules.look_back, rules.root_period)
            self._recurrences[name] = shortest_recurrence(
                partial(self.stepped, name), rules.first_order, rank + rules.steady_order - rules.first_order
            )
        return self._recurrences[name]

    def value(self, name: str, order: int) -> Number:
        return self.values([name], order)[name]

    def values(self, names: Sequence[str], order: int) -> dict[str, Number]:
        """The member is built at most once, and only for the indices that need it."""
        order = self.check(order, names)
        values: dict[str, Number] = {name: self.exact(name, order) for name in names if name in MEASURES}
        if "mean_distance" in names:
            values["mean_distance"] = self._mean_distance(order)
        if others := [name for name in names if name not in values]:
            values |= values_of(self._graph(order), others)[0]
        return {name: values[name] for name in names}

    def _mean_distance(self, order: int) -> float:
        pairs = max(gmpy2.comb(self.exact("size", order), 2), 1)
        try:
            return self.exact("wiener", order) / int(pairs)
        except OverflowError:
            raise ChemtreesError("the mean distance is too large for a float; use wiener and size") from None

    def _graph(self, order: int) -> "Graphs":
        from chemtrees._math.indices.edge_list import EdgeList
        from chemtrees._math.indices.routes import connected_graph

        size = self.exact("size", order) or 1  # the empty tree has the zeros of a single vertex
        return connected_graph(EdgeList.of(size, shared_tree.edges(self.tree(order))))

    def exact(self, name: str, order: int) -> int:
        """One term, at an order that has been checked."""
        if name in self._closed_forms:
            return int(self._closed_forms[name](order))
        if order <= _STEPPED_ORDERS:
            return self.stepped(name, order)
        return far_term(self.recurrence(name), order)

    def is_alkane(self, order: int) -> bool:
        return self.exact("size", order) > 0 and self.exact("non_alkane_features", order) == 0

    def tree(self, order: int) -> Tree | None:
        order = self.check(order, build=True)
        built = Unfolding(self.rules, shared_tree.STRUCTURE).at(order)
        if built and built.size > 4 * MAX_VERTICES:
            raise ChemtreesError(f"{self.name} of order {order} has too many bracket hydrogens to build")
        return built

    def check(self, order: object, names: Iterable[str] = (), build: bool = False) -> int:
        """Return the order as an int, if these values (or the tree) are within the limits."""
        return self.check_all([order], names, build)[0]

    def check_all(self, orders: object, names: Iterable[str] = (), build: bool = False) -> list[int]:
        """Check one order or several, each alone and all together, before any work is done."""
        what = f"the order of {self.name}"
        if isinstance(orders, str | bytes) or not isinstance(orders, Iterable):
            orders = [orders]
        checked = [
            whole_number(order, what, self.rules.first_order, MAX_ORDER)
            for order in islice(orders, MAX_ORDERS_AT_ONCE + 1)
        ]
        if len(checked) > MAX_ORDERS_AT_ONCE:
            raise ChemtreesError(f"more orders than the limit of {MAX_ORDERS_AT_ONCE:,} at once")
        for name in names if checked else ():
            if name in MEASURES or name == "mean_distance":
                self._check_digits(name, checked)
            else:
                build = True
        if build:
            self._check_buildable(checked)
        return checked

    @cached_property
    def _size_digits_per_order(self) -> float:
        return bits_per_order(self.recurrence("size")) * math.log10(2)

    def _size_digits(self, order: int) -> int:
        numerator, denominator = self._size_digits_per_order.as_integer_ratio()
        return order * numerator // denominator

    def _check_digits(self, name: str, orders: list[int]) -> None:
        # A sum over pairs grows as the square of the size.
        power = 2 if name in INDICES and not INDICES[name].is_local else 1
        limit = MAX_DIGITS if self.rules.look_back <= LONG_LOOK_BACK else MAX_DIGITS_WITH_LONG_LOOK_BACK
        if (digits := power * self._size_digits(max(orders))) > limit:
            raise ChemtreesError(
                f"{name} of {self.name} at order {brief(max(orders))} needs some {brief(digits)} digits, "
                f"past the limit of {limit:,}; ask for its formula instead"
            )
        if power * self._size_digits(sum(orders)) > MAX_DIGITS_AT_ONCE:
            raise ChemtreesError(f"these orders together are past the limit of {MAX_DIGITS_AT_ONCE:,} digits")

    def _check_buildable(self, orders: list[int]) -> None:
        total = steps = 0
        for order in sorted(orders, reverse=True):
            size = self.exact("size", order) if self._size_digits(order) < 1000 else None
            if size is None or size > MAX_VERTICES:
                count = brief(size) if size else "far too many"
                raise ChemtreesError(
                    f"{self.name} of order {brief(order)} has {count} vertices, past the limit of "
                    f"{MAX_VERTICES:,} for building; its size and Wiener index need no building"
                )
            if (steps := steps + order * self.rules.node_count) > 8 * MAX_VERTICES:
                raise ChemtreesError(
                    f"building {self.name} is past the limit of {8 * MAX_VERTICES:,} steps "
                    "(the sum of the orders, times the atoms and references in the rules)"
                )
            if (total := total + size) > MAX_VERTICES:
                raise ChemtreesError(f"these orders together are past the limit of {MAX_VERTICES:,} vertices")
