"""The members of a family: exact values from the order alone, and structures within the limits."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._families import shared_tree
from chemtrees._families.edge_partition import EdgePartition
from chemtrees._families.hand_derived import CLOSED_FORMS
from chemtrees._families.limits import MAX_ORDER, MAX_ORDERS_AT_ONCE, Limits
from chemtrees._families.measures import Measure
from chemtrees._families.methods import OF_THE_CENTRE, method_of
from chemtrees._families.origins import Use, uses_in
from chemtrees._families.ranks import product_rank
from chemtrees._families.right_sides import Algebra
from chemtrees._families.rules import Rules, Unfolding
from chemtrees._families.shared_tree import MAX_VERTICES, Tree
from chemtrees._families.terms import Terms
from chemtrees._families.whole_member import WholeMember
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.selection import heading, index_of
from chemtrees._indices.table import Number, value_of

if TYPE_CHECKING:
    from chemtrees._formulas.formula import Formula
    from chemtrees._indices.quantities import Graphs


class Members:
    def __init__(self, name: str, rules: Rules, is_built_in: bool = False) -> None:
        self.name, self.rules, self.is_built_in = name, rules, is_built_in
        self.partition = EdgePartition(rules)
        self._closed_forms = CLOSED_FORMS.get(name, {}) if is_built_in else {}
        self._unfoldings: dict[Algebra[Any], Unfolding[Any]] = {}
        self._terms: dict[str, Terms] = {}
        self.limits = Limits(name, rules, self.terms("size"))

    @cached_property
    def whole(self) -> WholeMember:
        return WholeMember(self.name, self.rules, self.terms("size"))

    def prefers_cases(self, index: str) -> bool:
        """Whether a formula with a period is written by cases.

        The others were released with sines and cosines.
        """
        return index in OF_THE_CENTRE

    def terms(self, name: str) -> Terms:
        """The integer sequence behind an index. For `kirchhoff` it is the index times `kirchhoff_scale`."""
        if name not in self._terms:
            self._terms[name] = method_of(name).terms(self)
        return self._terms[name]

    def measured(self, measure: Measure, rank: int) -> Terms:
        """The sequence that a measure gives, whose rank after the last base case is at most `rank`."""
        rules = self.rules
        unfolding = self._unfoldings.setdefault(measure.algebra, Unfolding(rules, measure.algebra))

        def stepped(order: int) -> int:
            state = unfolding.at(order)
            return measure.of_the_empty_tree if state is None else int(measure.value(state))

        return Terms(stepped, rules.first_order, rank + rules.steady_order - rules.first_order)

    @cached_property
    def kirchhoff_scale(self) -> int:
        return math.lcm(*(block.resistances[1] for block in self.rules.blocks))

    @cached_property
    def product_rank(self) -> int | None:
        return product_rank(self.rules)

    def exact(self, name: str, order: int) -> int:
        """One term of an integer sequence. The caller has checked the order."""
        if name in self._closed_forms:
            return int(self._closed_forms[name](order))
        return self.terms(name).at(order)

    def value(self, index: str, order: object) -> Number:
        return self.values([index], order)[heading(index)]

    def values(self, indices: Sequence[str], order: object) -> dict[str, Number]:
        values = {}
        for name, value in self.values_or_errors(indices, self.check(order, indices)).items():
            if isinstance(value, ChemtreesError):
                raise value
            values[name] = value
        return values

    def values_or_errors(self, indices: Sequence[str], order: int) -> dict[str, Number | ChemtreesError]:
        """Each index's value, or the error that it raised. The member is built at most once."""
        values: dict[str, Number | ChemtreesError] = {}
        graph = None
        for index in indices:
            try:
                self.check(order, [index])
                if method_of(index).needs_building(self, order):
                    graph = graph or self._graph(order)
                    values[heading(index)] = value_of(graph, index_of(index))
                else:
                    values[heading(index)] = self._without_building(index, order)
            except ChemtreesError as error:
                values[heading(index)] = error
        return values

    def formula(self, index: str) -> "Formula":
        return method_of(index).formula(self)

    def _without_building(self, index: str, order: int) -> Number:
        try:
            return method_of(index).value(self, order)
        except OverflowError:
            raise ChemtreesError(
                f"{heading(index)} of {self.name} at order {brief(order)} is too large for a float; "
                "its formula is exact at any order"
            ) from None

    def edge_partition(self, order: object) -> dict[Pair, int]:
        order = self.check(order, ["randic"])
        return (
            self._graph(order).edge_partition()
            if self.partition.needs_building(order)
            else self.partition.at(order)
        )

    def distance_counts(self, order: object) -> list[int]:
        order = self.check(order, ["harary"])
        if self.whole.has_distances(order):
            return self.whole.distance_counts(order)
        return self._graph(order).pairs_by_distance()

    def _graph(self, order: int) -> "Graphs":
        from chemtrees._graphs.edge_list import EdgeList
        from chemtrees._indices.routes import connected_graph

        size = self.exact("size", order) or 1  # the empty tree has the zeros of a single vertex
        return connected_graph(EdgeList.of(size, shared_tree.edges(self.tree(order))))

    def is_alkane(self, order: int) -> bool:
        return self.exact("size", order) > 0 and self.exact("non_alkane_features", order) == 0

    def tree(self, order: int) -> Tree | None:
        order = self.check(order, build=True)
        built = Unfolding(self.rules, shared_tree.STRUCTURE).at(order)
        if built and built.size > 4 * MAX_VERTICES:
            raise ChemtreesError(f"{self.name} of order {order} has too many bracket hydrogens to build")
        return built

    def uses(self, order: int) -> list[Use]:
        return uses_in(self.rules, order)

    def check(self, order: object, indices: Iterable[str] = (), build: bool = False) -> int:
        """Return the order as an int, if these values (or the structure) are within the limits."""
        return self.check_all([order], indices, build)[0]

    def check_all(self, orders: object, indices: Iterable[str] = (), build: bool = False) -> list[int]:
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
        for method in map(method_of, indices if checked else ()):
            if method.needs_building(self, max(checked)):
                self.limits.check_buildable(checked, method.why_building())
            else:
                method.check(self, checked)
        if build:
            self.limits.check_buildable(checked, "; its size and Wiener index need no building")
        return checked
