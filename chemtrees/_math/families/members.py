"""The members of a family: exact values from the order alone, and trees within the limits."""

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import islice
from operator import attrgetter

import gmpy2

from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._math.families import measures, shared_tree
from chemtrees._math.families.hand_derived import CLOSED_FORMS
from chemtrees._math.families.measures import Measures
from chemtrees._math.families.rules import Rules, Unfolding
from chemtrees._math.families.shared_tree import MAX_VERTICES, Tree
from chemtrees._math.formulas.recurrences import Recurrence, bits_per_order, far_term, shortest_recurrence
from chemtrees._math.indices.table import INDICES, Number, values_of

MAX_DIGITS = 20_000_000
LONG_LOOK_BACK = 8  # past it a recurrence has hundreds of coefficients, each as long as the result
MAX_DIGITS_WITH_LONG_LOOK_BACK = 500_000
MAX_ORDER = 10**1000
MAX_ORDERS_AT_ONCE = 100_000
MAX_DIGITS_AT_ONCE = 200_000_000
_STEPPED_ORDERS = 128  # up to here, following the rules is cheaper than analysing them

RECURRENT: dict[str, Callable[[Measures], int]] = {
    "size": attrgetter("size"),
    "root_distance": attrgetter("root_distance"),
    "wiener": attrgetter("wiener"),
    "polarity": lambda t: t.zagreb2 - t.zagreb1 + t.edge_count,
    "hyper_wiener": lambda t: (t.wiener + t.pair_squares) // 2,
    "schultz": lambda t: 4 * t.wiener - t.size * t.edge_count,
    "gutman": lambda t: 4 * t.wiener - (2 * t.size - 1) * t.edge_count,
    "szeged": attrgetter("wiener"),
    "zagreb1": attrgetter("zagreb1"),
    "zagreb2": attrgetter("zagreb2"),
}
FAMILY_INDICES = list(dict.fromkeys(["size", "root_distance", *INDICES]))
_SEQUENCES = RECURRENT | {"non_alkane_features": attrgetter("non_alkane_features")}


class Members:
    def __init__(self, name: str, rules: Rules, is_built_in: bool = False) -> None:
        self.name, self.rules, self.is_built_in = name, rules, is_built_in
        self._closed_forms = CLOSED_FORMS.get(name, {}) if is_built_in else {}
        self._measures = Unfolding(rules, Measures(), measures.measure_atom, measures.hang)
        self._recurrences: dict[str, Recurrence] = {}

    def recurrence(self, name: str) -> Recurrence:
        """The proved shortest recurrence. docs/formulas.md derives the bounds."""
        if name not in self._recurrences:
            rules, sequence = self.rules, _SEQUENCES[name]
            m = rules.look_back + 1
            bound = m if name == "size" else 4 * m * m + 6 * m + 6 * rules.root_period
            self._recurrences[name] = shortest_recurrence(
                lambda order: sequence(self._measures.at(order)),
                rules.first_order,
                bound + rules.steady_order - rules.first_order,
            )
        return self._recurrences[name]

    def value(self, name: str, order: int) -> Number:
        order = self.check(order, [name])
        if name in RECURRENT:
            return self.exact(name, order)
        if name == "mean_distance":
            pairs = max(gmpy2.comb(self.exact("size", order), 2), 1)
            try:
                return self.exact("wiener", order) / int(pairs)
            except OverflowError:
                raise ChemtreesError(
                    "the mean distance is too large for a float; use wiener and size"
                ) from None
        from chemtrees._math.indices.edge_list import EdgeList
        from chemtrees._math.indices.routes import connected_graph

        edges = shared_tree.edges(self.tree(order))  # the empty tree has the zeros of a single vertex
        return values_of(connected_graph(EdgeList.of(len(edges) + 1, edges)), [name])[0][name]

    def exact(self, name: str, order: int) -> int:
        """One term, at an order that has been checked."""
        if name in self._closed_forms:
            return int(self._closed_forms[name](order))
        if order <= _STEPPED_ORDERS:
            return _SEQUENCES[name](self._measures.at(order))
        return far_term(self.recurrence(name), order)

    def is_alkane(self, order: int) -> bool:
        return self.exact("size", order) > 0 and self.exact("non_alkane_features", order) == 0

    def tree(self, order: int) -> Tree | None:
        order = self.check(order, build=True)
        built = Unfolding[Tree | None](self.rules, None, Tree, shared_tree.hang).at(order)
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
            if name in RECURRENT or name == "mean_distance":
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
