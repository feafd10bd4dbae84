"""Expand a formula into a sum of terms c·k^p·r^k, or into a quotient of two such sums.

Different functions k^p·r^k are linearly independent. So a formula is zero at every order exactly if each of
its coefficients c is zero.

The expansion follows the formula as it was typed, and cancels nothing. It lists every divisor on the way, and
refuses any step that could be undefined at some order, such as the square root of k - 20.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import partial, reduce
from typing import NamedTuple

import sympy

from chemtrees._expressions.arithmetic import Operation, Operations, evaluate
from chemtrees._expressions.nodes import Node
from chemtrees._formulas.symbolic import EXACT, MAX_EXPONENT, Expression, power, simplest

MAX_TERMS = 150

Sum = dict[tuple[Expression, int], Expression]  # for each pair (r, p), its coefficient c

_CONSTANT, _LINEAR = (sympy.S.One, 0), (sympy.S.One, 1)
_ONE: Sum = {_CONSTANT: sympy.S.One}
_GOLDEN = (1 + sympy.sqrt(5)) / 2, (1 - sympy.sqrt(5)) / 2


class NotOfThatKind(Exception):
    """The formula has no such expansion, or one with too many terms."""


class NeedsResidues(Exception):
    """The formula can be expanded only on each residue of k separately, as floor(k/2) can."""

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus


class Quotient(NamedTuple):
    above: Sum
    below: Sum = _ONE

    @property
    def is_constant(self) -> bool:
        return self.below == _ONE and self.above.keys() <= {_CONSTANT}

    @property
    def constant(self) -> Expression:
        return self.above.get(_CONSTANT, sympy.S.Zero)


def constant(value: Expression) -> Quotient:
    return Quotient(_sum({_CONSTANT: sympy.S(value)}))


def linear(step: int, offset: int) -> Quotient:
    return Quotient(_sum({_LINEAR: sympy.Integer(step), _CONSTANT: sympy.Integer(offset)}))


def polynomial_of(terms: Sum) -> dict[int, Expression]:
    """The coefficient of each power of k."""
    if any(ratio != 1 for ratio, _ in terms):
        raise NotOfThatKind
    return {degree: coefficient for (_, degree), coefficient in terms.items()}


def normal_form(node: Node, variables: Mapping[str, Quotient]) -> tuple[Quotient, list[Sum]]:
    """The expansion, and each divisor that depends on k. Both hold for k = 0, 1, 2, ..."""
    divisors: list[Sum] = []

    def reciprocal(value: Quotient) -> Quotient:
        divisors.append(value.above)
        return Quotient(value.below, value.above)

    def raised(base: Quotient, exponent: Quotient) -> Quotient:
        if exponent.is_constant and exponent.constant.is_negative and not base.is_constant:
            return _power(reciprocal(base), constant(-exponent.constant))
        return _power(base, exponent)

    def remainder(value: Quotient, modulus: Quotient) -> Quotient:
        if not modulus.is_constant:
            raise NotOfThatKind
        return _remainder(value, modulus.constant)

    def exactly(exact: Operation, in_k: Operation = _not_expanded) -> Operation:
        """The operation that is `exact` on constants, and `in_k` on anything else."""

        def operation(*operands: Quotient) -> Quotient:
            if all(operand.is_constant for operand in operands):
                return constant(exact(*(operand.constant for operand in operands)))
            return in_k(*operands)

        return operation

    operations: Operations = {
        "number": lambda leaf: constant(EXACT["number"](leaf)),
        "+": exactly(EXACT["+"], lambda *terms: reduce(_added, terms)),
        "*": exactly(EXACT["*"], lambda *factors: reduce(_multiplied, factors)),
        "negative": lambda value: _scaled(value, -1),
        "reciprocal": exactly(EXACT["reciprocal"], reciprocal),
        "^": exactly(EXACT["^"], raised),
        "sqrt": exactly(EXACT["sqrt"], lambda value: _power(value, constant(sympy.S.Half))),
        "exp": exactly(EXACT["exp"], lambda value: _power(constant(sympy.E), value)),
        "F": exactly(EXACT["F"], lambda position: _scaled(_golden_powers(position, -1), sympy.sqrt(5) / 5)),
        "L": lambda position: _golden_powers(position, 1),
        "cos": exactly(EXACT["cos"], partial(_wave, sympy.S.Half, sympy.S.Half)),
        "sin": exactly(EXACT["sin"], partial(_wave, -sympy.I / 2, sympy.I / 2)),
        "floor": exactly(EXACT["floor"], _floor),
        "ceil": exactly(EXACT["ceil"], lambda value: _scaled(_floor(_scaled(value, -1)), -1)),
        "mod": remainder, "binomial": _binomial, "term": _not_expanded,
        "abs": exactly(EXACT["abs"]), "min": exactly(EXACT["min"]), "max": exactly(EXACT["max"]),
        "log": exactly(EXACT["log"]), "pi": exactly(EXACT["pi"]), "phi": exactly(EXACT["phi"]),
        "e": exactly(EXACT["e"]),
    }  # fmt: skip
    return evaluate(node, variables, operations), divisors


def _not_expanded(*_: Quotient) -> Quotient:
    raise NotOfThatKind


def _sum(*sums: Sum) -> Sum:
    total: Sum = defaultdict(int)
    for terms in sums:
        for shape, coefficient in terms.items():
            total[shape] += coefficient
    if len(total) > MAX_TERMS:
        raise NotOfThatKind
    return {shape: coefficient for shape, coefficient in total.items() if coefficient != 0}


def _product(one: Sum, other: Sum) -> Sum:
    if other == _ONE:
        return one
    sizes = [sum(len(sympy.Add.make_args(c)) for c in terms.values()) for terms in (one, other)]
    if math.prod(sizes) > 50 * MAX_TERMS:
        raise NotOfThatKind
    terms = ({(simplest(r * s), p + q): c * d} for (r, p), c in one.items() for (s, q), d in other.items())
    return _sum({shape: sympy.expand(coefficient) for shape, coefficient in _sum(*terms).items()})


def _added(one: Quotient, other: Quotient) -> Quotient:
    if one.below == other.below:
        return Quotient(_sum(one.above, other.above), one.below)
    above = _sum(_product(one.above, other.below), _product(other.above, one.below))
    return Quotient(above, _product(one.below, other.below))


def _multiplied(one: Quotient, other: Quotient) -> Quotient:
    return Quotient(_product(one.above, other.above), _product(one.below, other.below))


def _scaled(value: Quotient, factor: Expression) -> Quotient:
    return _multiplied(value, constant(factor))


def _polynomial(value: Quotient) -> dict[int, Expression]:
    """Its coefficients must be plain numbers, without a decimal that is still to be fitted."""
    if value.below != _ONE or not all(coefficient.is_number for coefficient in value.above.values()):
        raise NotOfThatKind
    return polynomial_of(value.above)


def _slope_and_start(value: Quotient) -> tuple[Expression, Expression]:
    coefficients = _polynomial(value)
    if max(coefficients, default=0) > 1:
        raise NotOfThatKind
    return coefficients.get(1, sympy.S.Zero), value.constant


def _require_integer_steps(value: Quotient) -> None:
    """Make sure that a polynomial changes by an integer from each k to the next."""
    varying = [coefficient for degree, coefficient in _polynomial(value).items() if degree]
    if not all(coefficient.is_Rational for coefficient in varying):
        raise NotOfThatKind
    if (modulus := math.lcm(*(coefficient.q for coefficient in varying))) > 1:
        raise NeedsResidues(modulus)


def _require_integers(value: Quotient) -> None:
    _require_integer_steps(value)
    if not value.constant.is_Integer:
        raise NotOfThatKind


def _floor(value: Quotient) -> Quotient:
    _require_integer_steps(value)
    return _added(value, constant(EXACT["floor"](value.constant) - value.constant))


def _remainder(value: Quotient, modulus: Expression) -> Quotient:
    if not modulus.is_Rational or modulus == 0:
        raise NotOfThatKind
    return _added(value, _scaled(_floor(_scaled(value, 1 / modulus)), -modulus))


def _power(base: Quotient, exponent: Quotient) -> Quotient:
    if not exponent.is_constant:
        return _exponential(base, exponent)
    times = exponent.constant
    if times.is_Integer and times <= MAX_EXPONENT:
        return reduce(_multiplied, [base] * int(times), constant(1))
    if times.is_number and len(base.above) == 1 and base.below == _ONE:  # a root of c·r^k
        (((ratio, degree), coefficient),) = base.above.items()
        if not degree and ratio.is_positive and coefficient.is_positive:
            return Quotient({(simplest(power(ratio, times)), 0): power(coefficient, times)})
    raise NotOfThatKind


def _exponential(base: Quotient, exponent: Quotient) -> Quotient:
    number = base.constant
    if not base.is_constant or not number.is_number or number == 0:
        raise NotOfThatKind
    if not number.is_positive:
        _require_integers(exponent)
    if number == -1 and max(_polynomial(exponent)) > 1:  # as in (-1)^(k(k+1)/2)
        return _added(constant(1), _scaled(_remainder(exponent, sympy.Integer(2)), -2))
    slope, start = _slope_and_start(exponent)
    return Quotient({(simplest(power(number, slope)), 0): simplest(power(number, start))})


def _golden_powers(position: Quotient, sign: int) -> Quotient:
    """Binet's formulas: L(n) = φ^n + ψ^n, and F(n) = (φ^n - ψ^n)/√5."""
    high, low = (_exponential(constant(root), position) for root in _GOLDEN)
    return _added(high, _scaled(low, sign))


def _wave(forward: Expression, backward: Expression, angle: Quotient) -> Quotient:
    """Euler's formula: a sine or cosine of x is a combination of exp(ix) and exp(-ix)."""
    terms = []
    for sign, share in ((1, forward), (-1, backward)):
        ratio, start = (sympy.cos(x) + sign * sympy.I * sympy.sin(x) for x in _slope_and_start(angle))
        terms.append({(simplest(ratio), 0): start * share})
    return Quotient(_sum(*terms))


def _binomial(top: Quotient, bottom: Quotient) -> Quotient:
    if not bottom.is_constant:  # C(n + 1, n - 2) is C(n + 1, 3), as long as n + 1 is not negative
        _require_integers(top)
        if min(_slope_and_start(top)) < 0:
            raise NotOfThatKind
        bottom = _added(top, _scaled(bottom, -1))
    count = bottom.constant
    if not (bottom.is_constant and count.is_Integer and count <= MAX_EXPONENT):
        raise NotOfThatKind
    factors = [_scaled(_added(top, constant(-step)), sympy.Rational(1, step + 1)) for step in range(count)]
    return reduce(_multiplied, factors, constant(int(int(count) >= 0)))
