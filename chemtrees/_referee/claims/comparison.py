"""Compare a claim with the true values, one order at a time."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import count, islice
from typing import Any, NamedTuple

import sympy
from gmpy2 import mpq

from chemtrees._errors import BadMember, ChemtreesError
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._expressions.nodes import Node, integer
from chemtrees._expressions.precise import Precise, full_precision, precise_sum, precise_value
from chemtrees._formulas.formula import Formula
from chemtrees._formulas.symbolic import Expression, as_text, node_of
from chemtrees._orders import Letters
from chemtrees._referee.claims.one_letter import Claim, lag_of
from chemtrees._referee.statements.order_definitions import DefinedOrders

_FLOAT_TOLERANCE = mpq(1, 10**9)  # an index that has no formula comes as a float
_FITTED_TOLERANCE = mpq(1, 10**40)


class Truth(NamedTuple):
    """What a family knows of the index. `value` raises past the orders that it can reach.

    A product has `parts`, which are its exponents. So has an index with `symbols`: its coefficients.
    """

    index_name: str
    family_name: str
    first_order: Any
    formula: Formula | None
    value: Callable[[Any], Expression]
    other_formulas: Callable[[], Iterable[Formula]]
    vertices_and_edges: Callable[[Any], tuple[int, int]]
    parts: Mapping[Expression, Formula] | None = None
    symbols: Sequence[str] = ()
    is_a_partition: bool = False
    is_only_tested: bool = False  # agreeing on built members is then a verdict of its own
    # With two parameters: the orders that are tested, smallest first, given the parameters that are fixed.
    grid: Callable[[tuple[int | None, ...]], Iterable[tuple[int, int]]] = lambda _: ()
    is_in_reach: Callable[[int], bool] = lambda _: True  # with one: whether a sweep may go on to this order
    defined_orders: DefinedOrders = ()
    derived_formula: Callable[[], Formula | None] = lambda: None  # with two letters, it is only shown
    own_letters: Letters | None = None  # those of a stated partition with two
    has_an_optional_constant: bool = False  # the Hosoya polynomial is printed with it or without
    is_named_by_the_statement: bool = False  # the verdict then shows which index its left side was taken for

    @property
    def subject(self) -> str:
        return f"{self.index_name} of {self.family_name}"

    def name_of_a_part(self, key: Expression) -> str:
        """The key is a prime, or a power of the symbols. In an M-polynomial, x²y³ has the count m(2,3)."""
        a, b = (key.as_powers_dict().get(symbol) for symbol in sympy.symbols("x y"))
        if self.is_a_partition and a and b:
            return f"m({a},{b})"
        return f"the {'coefficient' if self.symbols else 'exponent'} of {as_text(key)} in {self.index_name}"


class Comparer:
    """One claim beside the truth.

    `given` has the statement's own terms from before the family's first order.
    """

    def __init__(self, claim: Claim, truth: Truth, given: Mapping[int, Node]) -> None:
        self.claim, self.truth, self._given = claim, truth, given
        self._look_back = max(claim.lags, default=0)
        self.true_node = cache(self._true_node)

    def _true_node(self, order: int) -> Node:
        return self._given[order] if order in self._given else node_of(self.truth.value(order))

    def first_k_from(self, order: int) -> int:
        """The least k at which the claim mentions no order below this one."""
        return -((self.claim.offset - self._look_back - order) // self.claim.step)

    def claimed_ks(self, lowest: int | None = None) -> Iterator[Any]:
        """Each k at which the claim can be judged. A term before the family's first order is not judged."""
        claim, first_order = self.claim, self.truth.first_order
        start = self.first_k_from(first_order - self._look_back)
        condition = claim.condition
        is_endless = condition.is_endless
        for k in count(start if lowest is None else max(start, lowest)):
            if k > condition.horizon and not is_endless:
                return
            earlier = (claim.order_at(k) - lag for lag in claim.lags)
            if condition.holds(k) and all(order >= first_order or order in self._given for order in earlier):
                yield k

    def k_at(self, order: Any) -> Any:
        """The k at which the formula stands for this order, even outside its conditions, or None."""
        k, remainder = divmod(order - self.claim.offset, self.claim.step)
        return None if remainder else k

    def is_claimed(self, k: Any) -> bool:
        return self.claim.condition.holds(k)

    def gives_the_value_at(self, k: Any, order: Any) -> bool:
        """Whether the formula at k may be the true value at some other order."""
        return self._is_near(k, self.truth.value(order), precise_value(self.true_node(order), {}))

    def open_parameters(self) -> list[int]:
        """The places of the parameters whose start the claim leaves open. Only they allow exceptions."""
        condition = self.claim.condition
        states_its_start = self.claim.is_series or condition.start is not None or condition.says_all
        return [] if states_its_start or condition.unless or not condition.is_endless else [0]

    def right_side_at(self, k: Any) -> Node:
        """The right side with numbers for k and for the earlier terms."""
        order = self.claim.order_at(k)
        right = self.claim.right.replaced(
            lambda node: self.true_node(order - lag_of(node)) if node.kind == "term" else None
        ).with_variable("k", integer(k))
        if self.claim.has_a_varying_factor:
            # Solving divided by that factor. Where it is zero, the equation may still hold as it was typed.
            try:
                precise_value(right, self.claim.printed_decimals)
            except Undefined:
                return self.true_node(order) if self.holds_as_typed(k) else right
        return right

    def typed_sides(self, k: int) -> list[Precise]:
        """The values of both sides as they were typed, with the true values for the index."""

        def true_term(node: Node) -> Node | None:
            is_a_term = node.kind == "term"
            return self.true_node(int(precise_value(node.operands[0], {"k": k}))) if is_a_term else None

        return [precise_value(side.replaced(true_term), {"k": k}) for side in self.claim.as_typed]

    def holds_as_typed(self, k: int) -> bool:
        try:
            left, right = self.typed_sides(k)
        except Undefined:
            return False
        with full_precision():
            return bool(precise_sum(left, -right) == 0)

    def returned(self, k: Any, decimals: Mapping[str, Precise]) -> Precise:
        return precise_value(self.right_side_at(k), decimals)

    def expected(self, k: Any) -> Precise:
        return precise_value(self.true_node(self.claim.order_at(k)), {})

    def may_agree(self, k: Any, expected: Precise = None) -> bool:
        """Whether the values agree, if each decimal may be anything that rounds to it."""
        true = self.truth.value(self.claim.order_at(k))
        return self._is_near(k, true, self.expected(k) if expected is None else expected)

    def _is_near(self, k: Any, true: Expression, expected: Precise) -> bool:
        """`true` only tells whether `expected` comes from a float, and so needs a tolerance."""
        printed = self.claim.printed_decimals
        try:
            with full_precision():
                returned = self.returned(k, printed)
                error = abs(precise_sum(returned, -expected))
                if true.is_Float:
                    error -= _FLOAT_TOLERANCE * max(abs(expected), 1)
                if error <= 0 or not printed:
                    return bool(error <= 0)
                # Move all the decimals at once, each in the direction that brings the values closer.
                moved = dict(printed)
                for name, decimal in self.claim.decimals.items():
                    half = mpq(10) ** decimal.last_digit * mpq(500_000_001, 10**9)
                    change = self.returned(k, {**printed, name: printed[name] + half}) - returned
                    moved[name] += half if change * (expected - returned) > 0 else -half
                return bool((self.returned(k, moved) - expected) * (returned - expected) <= 0)
        except Undefined:
            return False

    def agrees_with(self, k: Any, fitted: Mapping[str, Precise]) -> bool:
        """Whether the values agree with these numbers for the decimals."""
        is_a_float = self.truth.value(self.claim.order_at(k)).is_Float
        tolerance = _FLOAT_TOLERANCE if is_a_float else _FITTED_TOLERANCE
        try:
            with full_precision():
                expected = self.expected(k)
                return bool(abs(self.returned(k, fitted) - expected) <= tolerance * max(abs(expected), 1))
        except Undefined:
            return False

    def require_in_reach(self, k: int) -> None:
        """Only a statement about one order may ask for a member that is larger than those of a sweep."""
        order = self.claim.order_at(k)
        if self.claim.single_order is None and not self.truth.is_in_reach(order):
            raise ChemtreesError(
                f"order {order} is past the limit on the members that a formula is compared with; "
                "a single value such as W(50) = ... can be checked"
            )

    def compared(self, ks: Iterable[Any], most: int | None) -> Iterator[tuple[Any, bool]]:
        """Whether each k may agree. It ends early where the numbers get too large, but never at the first."""
        for position, k in enumerate(islice(ks, most)):
            try:
                self.require_in_reach(k)
                yield k, self.may_agree(k)
            except ChemtreesError as error:
                if not position or isinstance(error, BadMember):
                    raise
                return
