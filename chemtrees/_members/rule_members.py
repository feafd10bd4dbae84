"""The members of a family that rules define, and the method by which they get each index."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import gmpy2

from chemtrees._errors import ChemtreesError, NoFormula
from chemtrees._indices.limits import MAX_VERTICES
from chemtrees._indices.table import Index, Number
from chemtrees._members.members import Method
from chemtrees._members.recurrent_members import OF_THE_CENTRE, FromTerms, RecurrentMembers, Unbuilt
from chemtrees._members.rules import shared_tree
from chemtrees._members.rules.right_sides import Algebra
from chemtrees._members.rules.rules import Rules, Unfolding
from chemtrees._members.rules.shared_tree import Tree
from chemtrees._members.sums import measures, ranks
from chemtrees._members.sums.edge_partition import EdgePartition
from chemtrees._members.sums.measures import Measure
from chemtrees._members.sums.terms import STEPPED_ORDERS, Terms
from chemtrees._members.whole_member import WholeMember

if TYPE_CHECKING:
    from chemtrees._formulas.formula import Formula
    from chemtrees._indices.quantities import Graphs

ClosedForms = Mapping[str, Callable[[int], int]]  # for some indices, the value at each order


def member_tree(family: str, rules: Rules, order: int) -> Tree | None:
    """The structure of a member that was admitted for building. None is the empty tree."""
    tree = Unfolding(rules, shared_tree.STRUCTURE).at(order)
    if tree and tree.size > 4 * MAX_VERTICES:
        raise ChemtreesError(f"{family} of order {order} has too many bracket hydrogens to build")
    return tree


class RuleMembers(RecurrentMembers):
    """`closed_forms` are quicker ways to some indices, which the families of `trees.py` have."""

    def __init__(self, name: str, rules: Rules, closed_forms: ClosedForms | None = None) -> None:
        self.rules, self.closed_forms = rules, closed_forms or {}
        self._unfoldings: dict[Algebra[Any], Unfolding[Any]] = {}
        super().__init__(name, rules.first_order, rules.look_back, rules.node_count)

    def _new_method(self, index: Index) -> Method[Any]:
        if index.standard in _METHODS:
            return _METHODS[index.standard](self, index)
        return super()._new_method(index)

    def _new_partition(self, kind: str) -> EdgePartition:
        return EdgePartition(self.rules, kind)

    @cached_property
    def whole(self) -> WholeMember:
        return WholeMember(self.name, self.rules, self.terms("size"))

    def measured(self, measure: Measure, rank: int) -> Terms:
        """The sequence that a measure gives, whose rank after the last base case is at most `rank`."""
        rules = self.rules
        unfolding = self._unfoldings.setdefault(measure.algebra, Unfolding(rules, measure.algebra))

        def stepped(order: int) -> int:
            state = unfolding.at(order)
            return measure.of_the_empty_tree if state is None else int(measure.value(state))

        base_cases = rules.steady_order - rules.first_order  # each of them can add one to the rank
        return Terms(stepped, rules.first_order, bound=rank + base_cases)

    @cached_property
    def kirchhoff_scale(self) -> int:
        return math.lcm(*(block.resistances[1] for block in self.rules.blocks))

    @cached_property
    def product_rank(self) -> int | None:
        return ranks.product_rank(self.rules)

    def distance_counts(self, order: object) -> list[int]:
        (order,) = self.admit_for_distances([order])
        if self.whole.has_distances(order):
            return self.whole.distance_counts(order)
        return self.built_graph(order).pairs_by_distance()

    def built_graph(self, order: int) -> Graphs:
        from chemtrees._graphs.edge_list import EdgeList
        from chemtrees._indices.routes import connected_graph

        size = self.exact("size", order) or 1  # the empty tree has the zeros of a single vertex
        tree = member_tree(self.name, self.rules, order)
        return connected_graph(EdgeList.of(size, shared_tree.edges(tree)))

    @cached_property
    def non_alkane_features(self) -> Terms:
        """How many atoms and bonds of each member an alkane could not have."""
        return self.measured(measures.NON_ALKANE_FEATURES, ranks.local_rank(self.rules))


class _Summed(FromTerms[RuleMembers]):
    """An integer that the joining rule adds up."""

    by_cases = False

    def _new_terms(self) -> Terms:
        measure, rank = _SUMS[self.index.name]
        return self.members.measured(measure, rank(self.members.rules))

    def value(self, order: int) -> Number:
        if closed_form := self.members.closed_forms.get(self.index.name):
            return closed_form(order)
        return self.terms.at(order)


class _Multiplied(FromTerms[RuleMembers]):
    """A count that multiplies over the branches. Only in a chain does it obey a linear recurrence."""

    by_cases = False

    def _new_terms(self) -> Terms:
        return self.members.measured(_PRODUCTS[self.index.name], self.members.product_rank or 0)

    def limit(self, orders: list[int]) -> None:
        if self.members.product_rank:
            self.members.limits.limit_digits(self.subject, orders, self.terms)
        else:
            self.members.limits.limit_products(self.subject, orders, self.terms)

    def value(self, order: int) -> Number:
        return self.terms.at(order) if self.members.product_rank else self.terms.stepped(order)

    def formula(self) -> Formula:
        if not self.members.product_rank:
            raise NoFormula(
                f"{self.subject} of {self.members.name} has no formula: it multiplies over the branches, so "
                "only a chain, whose rule has one growing reference, obeys a linear recurrence. You can "
                "still get its values"
            )
        return super().formula()


class _Kirchhoff(FromTerms[RuleMembers]):
    """Resistances are fractions. The terms are the index times a scale that makes them all integers."""

    def _new_terms(self) -> Terms:
        measure = measures.scaled_kirchhoff(self.members.kirchhoff_scale)
        return self.members.measured(measure, ranks.pair_rank(self.members.rules))

    def value(self, order: int) -> Number:
        return self.terms.at(order) / self.members.kirchhoff_scale

    def formula(self) -> Formula:
        from chemtrees._formulas.formula import derive_formula

        return derive_formula(
            self.subject, {Fraction(1, self.members.kirchhoff_scale): self.terms.recurrence}
        )


class _ByDescent(FromTerms[RuleMembers]):
    """An index that depends on where the centre is.

    It has a formula where the way from the root to the centre is proved to repeat itself.
    """

    def _new_terms(self) -> Terms:
        if (terms := self.members.whole.terms(self.index.name)) is None:
            raise NoFormula(
                f"no formula is proved for {self.subject} of {self.members.name}: it is not a simple chain "
                "with a small unit, and the way from its root to its centre could not be shown to stay the "
                "same. You can still get its values"
            )
        return terms

    def _has_far_terms(self, order: int) -> bool:
        try:
            return order > STEPPED_ORDERS and bool(self.terms)
        except NoFormula:
            return False

    def limit(self, orders: list[int]) -> None:
        if self._has_far_terms(max(orders)):
            self.members.limits.limit_digits(self.subject, orders, self.terms)
        else:
            self.members.whole.limit_descent(self.subject, max(orders))

    def value(self, order: int) -> Number:
        if self._has_far_terms(order):
            return self.terms.at(order)
        return self.members.whole.by_descent(self.index.name, order)


class _Harary(Unbuilt[RuleMembers]):
    def needs_building(self, order: int) -> bool:
        return not self.members.whole.has_distances(order)

    def why_building(self) -> str:
        return f", which {self.subject} needs past the limit on distance counts"

    def value(self, order: int) -> Number:
        return _float_or_decimal(self.members.whole.harary(order))


class _BalabanJ(Unbuilt[RuleMembers]):
    def needs_building(self, order: int) -> bool:
        return self.members.whole.balaban_j(order) is None

    def why_building(self) -> str:
        return f", which {self.subject} needs where so many distance sums differ"

    def value(self, order: int) -> Number:
        return _float_or_decimal(self.members.whole.balaban_j(order))


def _float_or_decimal(value: gmpy2.mpfr) -> Any:
    """An index that has no exact formula to fall back on is a `Decimal` where it is too large for a float."""
    return float(value) if value <= sys.float_info.max else Decimal(f"{value:.14e}")


# For each sum, how the joining rule adds it up, and a bound on the rank of its sequence.
_SUMS: dict[str, tuple[Measure, Callable[[Rules], int]]] = {
    "size": (measures.SIZE, ranks.size_rank),
    "root_distance": (measures.ROOT_DISTANCE, ranks.pair_rank),
    "wiener": (measures.WIENER, ranks.pair_rank),
    "polarity": (measures.POLARITY, ranks.local_rank),
    "hyper_wiener": (measures.HYPER_WIENER, ranks.squared_pair_rank),
    "schultz": (measures.SCHULTZ, ranks.weighted_rank),
    "gutman": (measures.GUTMAN, ranks.weighted_rank),
    "szeged": (measures.SZEGED, ranks.pair_rank),
    "zagreb1": (measures.ZAGREB1, ranks.local_rank),
    "zagreb2": (measures.ZAGREB2, ranks.local_rank),
    "vertex_pi": (measures.VERTEX_PI, ranks.weighted_rank),
    "terminal_wiener": (measures.TERMINAL_WIENER, ranks.weighted_rank),
    "edges": (measures.EDGES, ranks.local_rank),
}
_PRODUCTS = {"hosoya": measures.HOSOYA, "merrifield_simmons": measures.MERRIFIELD_SIMMONS}
_METHODS: dict[str, type[Method[RuleMembers]]] = {
    **dict.fromkeys(_SUMS, _Summed),
    **dict.fromkeys(_PRODUCTS, _Multiplied),
    **dict.fromkeys(OF_THE_CENTRE, _ByDescent),
    "kirchhoff": _Kirchhoff,
    "harary": _Harary,
    "balaban_j": _BalabanJ,
}
SUMMED_INDICES = [name for name in _SUMS if name != "edges"]
