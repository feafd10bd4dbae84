"""The members of a fused chain or a ring.

Their values come from a few built members and the chain's bounds.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any

from chemtrees._errors import ChemtreesError, NoFormula
from chemtrees._formulas.recurrences import SPARE_TERMS
from chemtrees._indices.local_sums import Classes
from chemtrees._indices.table import Index, Number, value_of
from chemtrees._members.chains.fused_units import FusedUnit
from chemtrees._members.members import Method
from chemtrees._members.recurrent_members import OF_THE_CENTRE, FromTerms, RecurrentMembers
from chemtrees._members.rule_members import SUMMED_INDICES, RuleMembers
from chemtrees._members.rules.rules import Rules
from chemtrees._members.sums.terms import PolynomialTerms, Terms
from chemtrees._members.work_limits import MAX_ORDER

if TYPE_CHECKING:
    from chemtrees._indices.quantities import Graphs
    from chemtrees._members.chains.chain_bounds import ChainBounds

MAX_PROOF_WORK = 3 * 10**9  # the last order that a proof builds, times the square of its size

FIRST_CYCLIC_ORDER = 3
# From these orders on, each unit adds the same classes. A degree depends on the neighbouring units, and the
# other values on those up to two away, so an edge's class feels an end from three units away at most.
_DEGREES_SETTLED, _OTHER_VALUES_SETTLED = 5, 9
_ATOMS_BUILT_AT_ONCE = 300  # building so small a member is quicker than finding the bounds
_LARGEST_GRAPH_KEPT = 3_000  # atoms; the proofs of all the indices share these graphs
_COUNTS = ["hosoya", "merrifield_simmons"]


class FusedMembers(RecurrentMembers):
    def __init__(self, name: str, unit: FusedUnit) -> None:
        self.chain = unit.graph
        self._graphs = lru_cache(maxsize=256)(lambda order: self.chain.member(order).graph())
        first_order = FIRST_CYCLIC_ORDER if unit.is_cyclic else 1
        super().__init__(name, first_order, look_back=1, steps_per_order=len(unit.atoms))

    def _new_method(self, index: Index) -> Method[Any]:
        if index.standard in ("size", "edges"):
            return _Linear(self, index)
        if index.standard in (*SUMMED_INDICES, *OF_THE_CENTRE, *_COUNTS):
            return _FromShortMembers(self, index)
        return super()._new_method(index)

    def _new_partition(self, kind: str) -> "_BuiltPartition":
        return _BuiltPartition(self.first_order, self._graphs, kind)

    def built_graph(self, order: int) -> "Graphs":
        is_small = order * self.chain.vertices_per_section <= _LARGEST_GRAPH_KEPT
        if is_small:
            return self._graphs(order)
        return self.chain.member(order).graph()

    def _limit(self, method: Method[Any], orders: list[int]) -> None:
        super()._limit(method, orders)
        if method.needs_building(max(orders)):
            self.limit_ring_system(method.index, max(orders))

    def limit_ring_system(self, index: Index, order: int) -> None:
        """Refuse, before it is built, a member whose ring system this index must search and cannot."""
        from chemtrees._graphs.benzenoids import as_benzenoid
        from chemtrees._graphs.block_tree import BlockTree
        from chemtrees._graphs.edge_list import EdgeList
        from chemtrees._indices.by_matrices import MAX_VERTICES_TIMES_EDGES

        def largest_ring_system(short_order: int) -> EdgeList | None:
            size, edges, _ = self.chain.member(short_order)
            systems = [shape.edges for shape in BlockTree(EdgeList.of(size, edges)).shapes]
            return max(systems, key=lambda system: (system.size, len(system.u)), default=None)

        if not index.needs or order * self.chain.vertices_per_section <= _LARGEST_GRAPH_KEPT:
            return
        # Each unit adds the same, so the members of four and five units tell what it is like at any order.
        four, five = largest_ring_system(4), largest_ring_system(5)
        if four is None or five is None or (index.needs == "cuts" and as_benzenoid(five)):
            return
        vertices = four.size + (five.size - four.size) * (order - 4)
        edges = len(four.u) + (len(five.u) - len(four.u)) * (order - 4)
        if vertices * edges > MAX_VERTICES_TIMES_EDGES:
            raise ChemtreesError(
                f"this index needs {self.name} of order {order:,} built, and its ring system has "
                f"{vertices:,} vertices times {edges:,} edges, "
                f"past the limit of {MAX_VERTICES_TIMES_EDGES:,}"
            )

    @cached_property
    def bounds(self) -> "ChainBounds":
        from chemtrees._members.chains.chain_bounds import ChainBounds

        return ChainBounds(self.chain)


def members_of_a_unit(name: str, unit: FusedUnit, rules: str | None) -> RecurrentMembers:
    """`rules` define the same graphs, where there are such. They give more, unless the unit is too large."""
    with suppress(ChemtreesError):
        if rules:
            return RuleMembers(name, Rules(rules))
    return FusedMembers(name, unit)


class _Linear(FromTerms[FusedMembers]):
    """The number of vertices or of edges, to which each unit adds the same."""

    def _new_terms(self) -> Terms:
        first_order = self.members.first_order
        return PolynomialTerms(self._counted, first_order, start=first_order, period=1, degree=1)

    def _counted(self, order: int) -> int:
        member = self.members.chain.member(order)
        return member.size if self.index.name == "size" else len(member.edges)


class _FromShortMembers(FromTerms[FusedMembers]):
    """An index whose far values follow from those of short members, which are built."""

    def _built(self, order: int) -> int:
        return int(value_of(self.members.built_graph(order), self.index))

    def _new_terms(self) -> Terms:
        members = self.members
        if self.index.name in _COUNTS:
            rank = 2 ** len(members.chain.middle.entries) + 1
            last_built = members.first_order + 2 * rank + SPARE_TERMS
            terms = Terms(self._built, members.first_order, rank, last_stepped=last_built)
        else:
            terms = PolynomialTerms(
                self._built, members.first_order, *members.bounds.pattern(self.index.name)
            )
            last_built = terms.last_computed
        if last_built * members.exact("size", last_built) ** 2 > MAX_PROOF_WORK:
            raise NoFormula(
                f"no formula is proved for {self.subject} of {members.name}: the proof needs every member up "
                f"to order {last_built:,}, which is past the limit"
            )
        return terms

    def _far_terms(self, order: int) -> Terms | None:
        """The index's sequence, unless it is quicker or necessary to build this member."""
        if order * self.members.chain.vertices_per_section <= _ATOMS_BUILT_AT_ONCE:
            return None
        try:
            return self.terms
        except NoFormula:
            return None

    def limit(self, orders: list[int]) -> None:
        if terms := self._far_terms(max(orders)):
            self.members.limits.limit_digits(self.subject, orders, terms)
            return
        self.members.limits.require_buildable(orders, self.why_building())
        self.members.limit_ring_system(self.index, max(orders))
        if self.index.name in _COUNTS:
            from chemtrees._indices.block_sums import require_countable

            require_countable(self.members.exact("size", max(orders)))

    def value(self, order: int) -> Number:
        if terms := self._far_terms(order):
            return terms.at(order)
        self.members.limits.require_buildable([order], self.why_building())
        return self._built(order)


class _BuiltPartition:
    has_bounded_degrees, last_unbuilt = True, MAX_ORDER

    def __init__(self, first_order: int, graph: Callable[[int], "Graphs"], kind: str) -> None:
        self._first_order, self._built = first_order, cache(lambda order: graph(order).classes(kind))
        self.repeat = _DEGREES_SETTLED if kind == "degree" else _OTHER_VALUES_SETTLED, 1

    def needs_building(self, order: int) -> bool:
        return False

    def at(self, order: int) -> Classes:
        return {key: count for key, terms in self.terms.items() if (count := terms.at(order))}

    @cached_property
    def terms(self) -> dict[tuple[int, ...], Terms]:
        def count(key: tuple[int, ...], order: int) -> int:
            return self._built(order).get(key, 0)

        start = self.repeat[0]
        keys = {key for order in range(self._first_order, start + 3) for key in self._built(order)}
        return {
            key: PolynomialTerms(partial(count, key), self._first_order, start, 1, 1) for key in sorted(keys)
        }
