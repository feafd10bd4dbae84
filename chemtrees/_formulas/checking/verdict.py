"""A formula from a paper against the family: a proof that it holds, or the first order at which it fails."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

import sympy

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.arithmetic import TooLarge, Undefined
from chemtrees._expressions.parser import parse_expression
from chemtrees._formulas.formula import Formula, exact_at
from chemtrees._formulas.normal_form import MAX_TERMS, NotOfThatKind, added, normal_form
from chemtrees._formulas.symbolic import Expression, as_text, exact_value, k, simplest

_FUNCTIONS = ("sqrt", "F", "abs", "min", "max", "log", "exp", "floor", "cos", "sin", "pi")
_ORDERS_COMPARED = 60
_SHIFTS = (1, -1, 2, -2, 3, -3)
_PRECISION = 60  # digits


@dataclass(frozen=True, repr=False)
class Check:
    """What `check_formula` found. It prints as the command does.

    Attributes
    ----------
    ok : bool, whether the formula is proved from `valid_from` on
    valid_from : int or None; earlier orders are exceptions
    rounded : bool, whether it holds only at the precision of its printed decimals
    order : int or None, the first order at which a formula that is not `ok` differs
    expected, returned : the true value there and the formula's, which is None if it has none
    cause : str or None
    """

    ok: bool
    valid_from: int | None = None
    rounded: bool = False
    order: int | None = None
    expected: int | float | None = None
    returned: int | float | None = None
    cause: str | None = None
    _lines: tuple[str, ...] = field(default=(), compare=False)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return "\n".join(self._lines)


class Truth(NamedTuple):
    """`value` raises past the orders that it can reach. `others` gives the formulas of the other indices."""

    subject: str
    first_order: int
    formula: Formula | None
    value: Callable[[int], Expression]
    others: Callable[[], Iterable[Formula]]


class _Match(Enum):
    EXACT = auto()
    ROUNDED = auto()
    NONE = auto()


class _Claim:
    """The user's formula. Each decimal in it stands for every number that rounds to it."""

    def __init__(self, text: object) -> None:
        if not isinstance(text, str):
            raise ChemtreesError(f"the formula must be text, not {brief(text)}")
        self._node = parse_expression(text.rpartition("=")[2], ("k", "n"), _FUNCTIONS)
        if len({node.text for node in self._node.nodes() if node.kind == "variable"}) > 1:
            raise ChemtreesError("the formula has both k and n; write it in the order alone")
        exponents = {
            id(inner) for node in self._node.nodes() if node.kind == "^" for inner in node.parts[1].nodes()
        }
        decimals = [
            node for node in self._node.nodes() if node.last_digit is not None and id(node) not in exponents
        ]
        self._symbols = {id(node): sympy.Dummy() for node in decimals}
        self._printed = {self._symbols[id(node)]: exact_value(node, {}) for node in decimals}
        self._half_units = {
            self._symbols[id(node)]: sympy.Integer(10) ** node.last_digit / 2 for node in decimals
        }
        exact_value(self._node, {"k": k, "n": k})  # refuses a huge power at once
        self.expression = self.at(k)
        self.text = as_text(
            self.expression.xreplace({self._symbols[id(node)]: sympy.Symbol(node.text) for node in decimals})
        )

    def at(self, order: Expression) -> Expression:
        if self._symbols and order is not k:
            exact_value(self._node, {"k": order, "n": order})  # the symbols would hide a division by zero
        return exact_value(self._node, {"k": order, "n": order}, self._symbols)

    def printed(self, expression: Expression) -> Expression:
        return sympy.S(expression).xreplace(self._printed)

    def is_zero(self, expression: Expression) -> _Match:
        nominal = self.printed(expression)
        if simplest(nominal) == 0:
            return _Match.EXACT
        slack = sum(
            max(
                _size(expression.xreplace({**self._printed, symbol: self._printed[symbol] + step}) - nominal)
                for step in (half, -half)
            )
            for symbol, half in self._half_units.items()
            if expression.has(symbol)
        )
        return _Match.ROUNDED if slack and _size(nominal) <= slack * (1 + 1e-9) else _Match.NONE

    def agrees(self, order: int, value: Expression) -> bool:
        try:
            difference = self.at(order) - value
        except Undefined:
            return False
        if self.is_zero(difference) is not _Match.NONE:
            return True
        left = simplest(self.printed(difference))
        if value.is_Float:  # an index that has no formula comes rounded
            return bool(_size(left) <= 1e-9 * max(_size(value), 1))
        return not left.is_Rational and _size(left) == 0  # nested roots may spell zero in another way

    def equals(self, expression: Expression) -> _Match | None:
        """At every order. None where that cannot be decided."""
        try:
            difference = added(normal_form(self.expression), normal_form(-expression))
        except NotOfThatKind:
            return None
        matches = {self.is_zero(sympy.S(coefficient)) for coefficient in difference.above.values()}
        return max(matches, key=lambda match: match.value)


def _size(number: Expression) -> Expression:
    value = number.evalf(_PRECISION, maxn=5_000, chop=True)
    return abs(value) if value.is_finite else sympy.oo


def check(text: object, truth: Truth) -> Check:
    claim, formula = _Claim(text), truth.formula
    heading = f"read as:       a(k) = {claim.text}"
    match = claim.equals(formula.expression) if formula and formula.expression is not None else None
    if formula and match in (_Match.EXACT, _Match.ROUNDED):
        return _proved(claim, truth, formula, match is _Match.ROUNDED, heading)
    # Two different forms differ within as many orders as they have terms.
    count = 2 * MAX_TERMS if match is _Match.NONE else _ORDERS_COMPARED
    last = truth.first_order - 1
    for last, value in _values(truth, count + (formula.valid_from if formula else truth.first_order)):
        try:
            if not claim.agrees(last, value):
                return _failed(claim, truth, last, value, heading)
        except TooLarge:
            if last == truth.first_order:
                raise
            last -= 1
            break
    why = (
        "only sums, products and quotients of polynomials, powers such as 2^k and F(k) can be proved"
        if formula
        else "that index has no formula to prove it against"
    )
    raise ChemtreesError(
        f"not proved: it equals {truth.subject} at the orders {truth.first_order} to {last}, but that is "
        f"no proof; {why}"
    )


def _values(truth: Truth, end: int) -> Iterator[tuple[int, Expression]]:
    for order in range(truth.first_order, end):
        try:
            yield order, truth.value(order)
        except ChemtreesError:
            if order == truth.first_order:
                raise
            return


def _proved(claim: _Claim, truth: Truth, formula: Formula, rounded: bool, heading: str) -> Check:
    # Where the formula as typed divides by zero, it has an exception of its own.
    orders = range(truth.first_order, formula.valid_from + 10)
    exceptions = [order for order in orders if not claim.agrees(order, exact_at(formula, order))]
    start = max(exceptions, default=truth.first_order - 1) + 1
    lines = [heading, f"proved:        it is {truth.subject} at every order from {start} on"]
    if exceptions:
        lines.append(f"exceptions:    k = {', '.join(map(str, exceptions))}")
    if rounded:
        lines.append("rounded:       its decimals were judged at their printed precision")
        lines.append(f"exact formula: a(k) = {as_text(formula.expression)}")
    return Check(True, start, rounded, _lines=tuple(lines))


def _failed(claim: _Claim, truth: Truth, order: int, value: Expression, heading: str) -> Check:
    try:
        returned = _plain(claim.printed(claim.at(order)))
    except Undefined:
        returned = None
    check = Check(False, order=order, expected=_plain(value), returned=returned)
    gives = "has no value" if returned is None else f"gives {returned}"
    lines = [heading, f"wrong:         at order {order} it {gives}, but {truth.subject} is {check.expected}"]
    formula = truth.formula
    if formula and formula.expression is not None:
        check = replace(check, cause=_cause(claim, truth, formula))
        lines += [f"cause:         {check.cause}"] if check.cause else []
        lines.append(f"right formula: a(k) = {as_text(formula.expression)} for k >= {formula.valid_from}")
    elif formula and formula.recurrence:
        lines.append(f"right formula: {formula.recurrence}")
    return replace(check, _lines=tuple(lines))


def _cause(claim: _Claim, truth: Truth, formula: Formula) -> str | None:
    """Each guess comes from one order, and is named only once it is proved for all."""
    order = formula.valid_from + 3

    def is_proved(expression: Expression) -> bool:
        return claim.agrees(order, expression.subs(k, order)) and claim.equals(expression) in (
            _Match.EXACT,
            _Match.ROUNDED,
        )

    try:
        claimed, true = claim.printed(claim.at(order)), exact_at(formula, order)
        guesses = _guesses(formula.expression, simplest(claimed / (true or 1)), simplest(claimed - true))
        of_others = ((f"it is the formula of {other.index}", other.expression) for other in truth.others())
        return next(
            (cause for cause, guess in chain(guesses, of_others) if guess is not None and is_proved(guess)),
            None,
        )
    except ChemtreesError:
        return None


def _guesses(right: Expression, ratio: Expression, offset: Expression) -> Iterator[tuple[str, Expression]]:
    for shift in _SHIFTS:
        yield f"the order is shifted: it gives the value at order {k + shift}", right.subs(k, k + shift)
    yield "the value is doubled, as if each pair were counted twice", 2 * right
    yield "the value is halved", right / 2
    too = "large" if offset > 0 else "small"
    yield f"a constant is off: it is too {too} by {_number(abs(offset))}", right + offset
    if ratio:
        yield f"a constant factor is off: it is {_number(ratio)} times the value", ratio * right


def _number(value: Expression) -> str:
    return as_text(value) if value.is_Rational and value.q < 100 else f"{float(value):.6g}"


def _plain(value: Expression) -> int | float:
    value = simplest(value)
    return int(value) if value.is_Integer else float(value)
