"""The numbers that a stated edge partition decides."""

from bisect import bisect
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from itertools import product
from typing import Any, NoReturn

import sympy

from chemtrees._errors import ChemtreesError, NoStructure, brief, whole_number
from chemtrees._expressions.arithmetic import MAX_DIGITS, TooLarge, Undefined
from chemtrees._expressions.precise import Precise, precise_value, whole_if_it_is
from chemtrees._formulas.formula import Formula
from chemtrees._formulas.symbolic import node_as_text
from chemtrees._indices.edge_terms import EdgeTerm, Pair
from chemtrees._indices.local_sums import Classes, LocalSum, counted_by, renamed
from chemtrees._indices.selection import named_singly
from chemtrees._indices.table import Index, Number
from chemtrees._members.degree_formulas import ClassCounts, class_counts
from chemtrees._members.fitting.samples import GRID_SIDE
from chemtrees._members.members import Members, Method
from chemtrees._members.work_limits import MAX_ORDER
from chemtrees._orders import OUR_LETTERS, Letters, Order, order_as_text, pair_from_text
from chemtrees._referee.claims.one_letter import Claim
from chemtrees._referee.claims.two_letters import GridClaim, usual_letters
from chemtrees._referee.stated import with_two_letters
from chemtrees._referee.stated.possibility import Impossible, classes_of
from chemtrees._referee.stated.reading import (
    SYMBOLS,
    StatedCounts,
    letters_of,
    partition_statement,
    stated_counts,
)
from chemtrees._referee.stated.with_one_letter import ProvedPartition
from chemtrees._referee.verdict import readings

USUAL_NAME = "the stated partition"

_ORDERS_TRIED = 60  # past the last that a condition names
_FAR_ORDERS = [10**power for power in (2, 3, 6, 9)]
_COUNTING = {"size": LocalSum(EdgeTerm("d^0")), "edges": LocalSum(EdgeTerm("1"))}


def members_of_a_partition(text: object, first_order: object, name: object) -> "StatedMembers":
    """The family that the text states. It is refused if two of its readings give different counts."""
    statement = partition_statement(text)
    first = _first_order(first_order, letters_of(statement))
    letters = None if isinstance(first, int) else usual_letters(statement.equations, SYMBOLS)
    usual, *others = (
        StatedMembers(str(name or USUAL_NAME), first, counts, letters)
        for counts in readings(str(text), partial(stated_counts, statement, letters))
    )
    # That no graph has a reading's counts does not rule it out, since the fault may be the author's.
    by_values = {each.tried_counts(): each for each in reversed([usual, *others])} if others else {}
    *rivals, members = [each for values, each in by_values.items() if values is not None] or [usual]
    if rivals:
        one, other = members.in_words(), rivals[-1].in_words()
        raise ChemtreesError(
            f"the partition can be read as {'; '.join(text for text in one if text not in other)}, or as "
            f"{'; '.join(text for text in other if text not in one)}; write * for each product, ^ for each "
            "power, and round brackets around each exponent and divisor"
        )
    members.try_its_orders()
    return members


def _first_order(first_order: object, letters: set[str]) -> Order:
    first_order = pair_from_text(first_order)
    if len(letters) > 2:
        raise ChemtreesError(
            f"the partition has the letters {', '.join(sorted(letters))}, and it may have only one or two"
        )
    if isinstance(first_order, tuple | list) and len(first_order) == 2:
        return whole_number(first_order[0], "the first m"), whole_number(first_order[1], "the first n")
    first = whole_number(first_order, "the first order")
    return (first, first) if len(letters) == 2 else first


def _stated_value(claim: Claim, order: Any) -> Precise | None:
    """What a claim says of this order. None if it is not about it."""
    if isinstance(claim, GridClaim):
        return precise_value(claim.right, claim.letters_at(order) or {}) if claim.is_about(order) else None
    k, remainder = divmod(order - claim.offset, claim.step)
    return None if remainder or not claim.condition.holds(k) else precise_value(claim.right, {"k": k})


def _local_sum_of(index: Index) -> LocalSum | None:
    return _COUNTING.get(index.standard or "", index.term)


class StatedMembers(Members):
    has_structures = False

    def __init__(self, name: str, first_order: Order, counts: StatedCounts, letters: Letters | None) -> None:
        super().__init__(name, first_order)
        self._counts, self.own_letters = counts, letters
        self._letters = letters or OUR_LETTERS
        self._plain_classes = lru_cache(maxsize=4_096)(self._classes_at)

    def in_words(self) -> list[str]:
        """Each count as it was understood, in the paper's own letters."""
        first, second = sympy.symbols(self._letters)
        stated = []
        for (a, b), claims in self._counts.items():
            for claim in claims:
                letters = {"k": sympy.Symbol(next(iter(claim.letters), "k")), "m": first, "n": second}
                stated.append(f"m({a},{b}) = {node_as_text(claim.right, letters)}")
        return stated

    def tried_counts(self) -> tuple[Precise, ...] | None:
        """Its counts at the orders that are tried. None if they cannot be meant as numbers of edges.

        That is so if they end in fractions, as with 3/(2n) for 3/2n. It is also so with a class m(1,1), which
        is what `6x2y2` would give without its powers.
        """
        values: list[Precise] = []
        for order in self._first_orders():
            with suppress(Impossible, Undefined, TooLarge):
                values += [self._count(pair, order) for pair in self._counts]
        has_fractions = not all(isinstance(value, int) for value in values[len(values) // 2 :])
        return None if has_fractions or not values or (1, 1) in self._counts else tuple(values)

    @property
    def subject(self) -> str:
        return USUAL_NAME if self.name == USUAL_NAME else f"{USUAL_NAME} {self.name}"

    def _classes_at(self, order: Any) -> Classes:
        try:
            return classes_of({pair: self._count(pair, order) for pair in self._counts})
        except (Impossible, Undefined) as fault:
            raise Impossible(
                f"no connected graph has the stated partition at order {order_as_text(order)}: {fault}"
            ) from None

    def _count(self, pair: Pair, order: Order) -> Precise:
        stated = (_stated_value(claim, order) for claim in self._counts[pair])
        values = {whole_if_it_is(value) for value in stated if value is not None}
        if not values:
            raise Impossible(f"m({pair[0]},{pair[1]}) is not stated there")
        if len(values) > 1:
            raise Impossible(f"m({pair[0]},{pair[1]}) is stated to be both {min(values)} and {max(values)}")
        return values.pop()

    def _first_orders(self) -> list[Any]:
        first = self.first_order
        if not isinstance(first, int):
            points = product(*(range(least, max(first) + GRID_SIDE)[: 2 * GRID_SIDE] for least in first))
            return sorted(points, key=sum)
        conditions = [(claim, claim.condition) for claims in self._counts.values() for claim in claims]
        named = [claim.order_at(condition.horizon + 2 * condition.period) for claim, condition in conditions]
        return list(range(first, max([first, *named]) + _ORDERS_TRIED))

    def _far_orders(self) -> Iterator[Order]:
        first = self.first_order
        for far in _FAR_ORDERS:
            if isinstance(first, int):
                yield first + far
            else:
                yield from ((first[0] + m, first[1] + n) for m, n in [(far, 0), (0, far), (far, far)])

    def _fault_at(self, order: Order) -> Impossible | None:
        try:
            with suppress(TooLarge):
                self._plain_classes(order)
        except Impossible as fault:
            return fault
        return None

    def try_its_orders(self) -> None:
        """Refuse a partition that is impossible at one of its first orders, or at some far ones."""
        orders = self._first_orders()
        faults = [(order, fault) for order in orders if (fault := self._fault_at(order))]
        if faults:
            (_, first_fault), (last_order, _) = faults[0], faults[-1]
            is_early = orders.index(last_order) < len(orders) // 2
            if is_early:
                raise Impossible(
                    f"{first_fault}; if it starts later, say so with --first-order (first_order=)"
                )
            raise first_fault
        for order in self._far_orders():
            if far_fault := self._fault_at(order):
                if isinstance(order, int):  # find by halving where it stops being possible, as a count falls
                    first = bisect(range(order), False, orders[-1], key=lambda k: bool(self._fault_at(k)))
                    far_fault = self._fault_at(first) or far_fault
                raise far_fault

    def classes(self, order: object, degrees: str) -> Classes:
        self.require_plain_degrees(degrees)
        order = self.admit(order)
        try:
            return renamed(self._plain_classes(order), degrees)
        except TooLarge:
            raise ChemtreesError(
                f"the stated counts at order {brief(order)} are past the limit of {MAX_DIGITS:,} digits; "
                "ask for the formula instead"
            ) from None

    def require_plain_degrees(self, degrees: str) -> None:
        if counted_by(degrees) != "degree":
            self.refuse(f"no {degrees} degrees")

    def refuse(self, what: str) -> NoReturn:
        raise NoStructure(
            f"a stated partition gives {what}: it counts the edges by the degrees of their ends, but does "
            "not say how they are joined. It gives size, edges and degree-based indices such as zagreb1"
        )

    @cached_property
    def _proved(self) -> ProvedPartition:
        known = []
        with suppress(TooLarge):
            for order in self._first_orders():
                known.append(self._plain_classes(order))
        return ProvedPartition(self._counts, self.first_order, known)

    def class_counts(self, what: str, local: LocalSum) -> ClassCounts:
        self.require_plain_degrees(local.degrees)
        return class_counts(what, self.first_order, self._proved, local)

    def partition_formulas(self, degrees: str) -> dict[Pair, Formula]:
        self.require_plain_degrees(degrees)
        if isinstance(self.first_order, int):
            formulas = super().partition_formulas(degrees)
        else:
            formulas = with_two_letters.partition_formulas(
                self._counts, self.first_order, degrees, self._letters
            )
        return {pair: replace(formula, _is_stated=True) for pair, formula in formulas.items()}

    def formula_of(self, name: str, local: LocalSum) -> Formula:
        self.require_plain_degrees(local.degrees)
        if isinstance(self.first_order, int):
            formula = self.class_counts(name, local).formula(name)
        else:
            formula = with_two_letters.index_formula(
                name, local, self._counts, self.first_order, self._letters
            )
        return replace(formula, _is_stated=True)

    def chosen(self, wanted: str | Iterable[str] | None) -> list[Index]:
        """Of `all` and `extra`, only the indices that a partition decides."""
        named = named_singly(wanted, of_a_family=True)
        return [index for index in super().chosen(wanted) if index in named or _local_sum_of(index)]

    def _new_method(self, index: Index) -> Method[Any]:
        local = _local_sum_of(index)
        if local is None:
            self.refuse(f"no {index.name}")
        self.require_plain_degrees(local.degrees)
        return _FromTheCounts(self, index, local)

    def distance_counts(self, order: object) -> list[int]:
        self.refuse("no distances")

    def admit_for_distances(self, orders: object) -> list[Any]:
        self.refuse("no distances")

    def built_graph(self, order: Any) -> NoReturn:
        self.refuse("no structure")

    def _require_buildable(self, orders: list[Any], why: str) -> None:
        self.refuse("no structure")

    def _greatest_order(self) -> int:
        return MAX_ORDER


class _FromTheCounts(Method[StatedMembers]):
    def __init__(self, members: StatedMembers, index: Index, local: LocalSum) -> None:
        super().__init__(members, index)
        self._local = local

    def needs_building(self, order: Any) -> bool:
        return False

    def value(self, order: Any) -> Number:
        return self._local.total(self._local.counts(self.members.classes(order, "degree")))

    def formula(self) -> Formula:
        return self.members.formula_of(self.subject, self._local)
