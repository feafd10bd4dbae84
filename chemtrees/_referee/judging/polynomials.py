"""Compare a statement in x and y with a built member's polynomial, coefficient by coefficient."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import sympy

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.arithmetic import TooLarge, Undefined
from chemtrees._expressions.nodes import Node, apply, integer
from chemtrees._expressions.precise import Precise, is_rational, precise_value
from chemtrees._formulas.coefficients import has_symbols
from chemtrees._formulas.symbolic import Expression, node_of
from chemtrees._referee.claims.comparison import Comparer, Truth
from chemtrees._referee.claims.one_letter import Claim
from chemtrees._referee.claims.two_letters import GridClaim, GridComparer
from chemtrees._referee.judging.mistakes import mistake_in
from chemtrees._referee.judging.outcomes import Fails, Finding, Mistake
from chemtrees._referee.judging.tester import tested

_MOST_DEGREE = 5_000
_FIELD, _X, _Y = sympy.field("x y", sympy.QQ)  # the quotients of polynomials

Coefficients = dict[tuple[int, int], Any]  # for the exponents of x and y


class NotAQuotient(ChemtreesError):
    def __init__(self, *_: object) -> None:
        super().__init__("it must be a polynomial or a quotient of polynomials, with rational coefficients")


def _quotient(node: Node) -> Any:
    """The node as an element of the field. It has numbers for all its letters but x and y."""
    if not has_symbols(node):
        if not is_rational(number := precise_value(node, {})):
            raise NotAQuotient
        return _FIELD(sympy.QQ(int(number.numerator), int(number.denominator)))
    if node.kind == "variable" and node.text in ("x", "y"):
        return _X if node.text == "x" else _Y
    if node.kind == "^" and not has_symbols(node.operands[1]):
        return _power(_quotient(node.operands[0]), precise_value(node.operands[1], {}))
    if node.kind not in ("+", "*", "negative", "reciprocal"):
        raise NotAQuotient
    operands = list(map(_quotient, node.operands))
    if node.kind == "+":
        return sum(operands)
    if node.kind == "*":
        return math.prod(operands)
    return -operands[0] if node.kind == "negative" else _power(operands[0], -1)


def _power(base: Any, exponent: Precise) -> Any:
    if exponent % 1:
        raise NotAQuotient
    if not base and exponent < 0:
        raise Undefined("it divides by zero")
    terms = len(base.numer) * len(base.denom)  # the power of a sum is far more work than that of one term
    if abs(exponent) * terms**2 > _MOST_DEGREE:
        raise TooLarge
    return base ** int(exponent)


def _coefficients(node: Node) -> Coefficients | None:
    """None if it has no value, or if its division leaves a remainder."""
    try:
        quotient = _quotient(node)
    except Undefined:
        return None
    if not quotient.denom.is_ground:
        return None
    return dict(quotient.numer.quo_ground(quotient.denom.LC))


class _PolynomialComparer(Comparer):
    def __init__(self, claim: Claim, truth: Truth) -> None:
        super().__init__(claim, truth, {})
        self.typed = cache(lambda k: _coefficients(self.right_side_at(k)))
        self._has_no_constant = False
        if truth.has_an_optional_constant and (first := next(self.claimed_ks(), None)) is not None:
            self._has_no_constant = (0, 0) not in (self.typed(first) or {})

    def true(self, order: Any) -> Coefficients:
        coefficients = _coefficients(self.true_node(order)) or {}
        if self._has_no_constant:
            coefficients.pop((0, 0), None)
        return coefficients

    def gives_the_value_at(self, k: Any, order: Any) -> bool:
        return self.typed(k) == self.true(order)

    def may_agree(self, k: Any, expected: Precise = None) -> bool:
        return self.gives_the_value_at(k, self.claim.order_at(k))

    def agrees_with(self, k: Any, fitted: Mapping[str, Precise]) -> bool:
        return self.may_agree(k)


class _GridPolynomialComparer(_PolynomialComparer, GridComparer):
    pass


def tested_by_coefficients(claim: Claim, truth: Truth) -> Finding:
    """A failure is about the first coefficient that differs. This raises `NotAQuotient` for another form."""
    if claim.lags or claim.is_series:
        raise NotAQuotient
    claim, is_on_a_grid = replace(claim.at_face_value(), as_typed=()), isinstance(claim, GridClaim)
    comparer = _GridPolynomialComparer(claim, truth) if is_on_a_grid else _PolynomialComparer(claim, truth)
    finding = tested(comparer)
    if not isinstance(finding, Fails):
        return finding

    typed, true = comparer.typed(finding.k), comparer.true(claim.order_at(finding.k))
    differing = [each for each in {*typed, *true} if typed.get(each) != true.get(each)] if typed else []
    powers = min(differing, default=max(true, default=(0, 0)))
    name = truth.name_of_a_part(sympy.Symbol("x") ** powers[0] * sympy.Symbol("y") ** powers[1])
    if typed is None:
        right, cause = apply("reciprocal", integer(0)), "it is not a polynomial there"
    else:
        right = node_of(_number(typed, powers))
        cause = f"{name} is {_number(true, powers)} there, and it has {_number(typed, powers)}"
    one_truth = truth._replace(index_name=name, value=lambda _: _number(true, powers))
    kind = GridComparer if is_on_a_grid else Comparer
    one_comparer = kind(replace(claim, right=right), one_truth, {})
    return Fails(one_comparer, finding.k, mistake_in(comparer) or Mistake(cause))


def _number(coefficients: Coefficients, powers: tuple[int, int]) -> Expression:
    return sympy.QQ.to_sympy(coefficients.get(powers, sympy.QQ(0)))
