"""One form for each formula of the kind that a recurrence gives: a sum of c·k^p·r^k, or a quotient of two.

Different functions k^p·r^k are linearly independent. So equal coefficients prove two formulas equal at every
order, and an unequal one makes them differ.
"""

from collections import defaultdict
from typing import NamedTuple

import sympy

from chemtrees._formulas.symbolic import Expression, k, power, simplest

MAX_TERMS = 150

Sum = dict[tuple[Expression, int], Expression]  # for each (r, p), its c

_ONE: Sum = {(sympy.S.One, 0): sympy.S.One}
_GOLDEN = (1 + sympy.sqrt(5)) / 2, (1 - sympy.sqrt(5)) / 2


class NotOfThatKind(Exception):
    pass


class Quotient(NamedTuple):
    above: Sum
    below: Sum = _ONE


def normal_form(expression: Expression) -> Quotient:
    if not expression.has(k):
        return Quotient({(sympy.S.One, 0): expression})
    if expression == k:
        return Quotient({(sympy.S.One, 1): sympy.S.One})
    if expression.is_Add or expression.is_Mul:
        result, *others = map(normal_form, expression.args)
        for other in others:
            result = added(result, other) if expression.is_Add else _multiplied(result, other)
        return result
    if expression.is_Pow or isinstance(expression, sympy.exp):
        return _power(*expression.as_base_exp())
    if isinstance(expression, sympy.fibonacci):
        if not all(number.is_Integer for number in _linear(expression.args[0])):
            raise NotOfThatKind
        high, low = (sympy.Pow(root, expression.args[0]) for root in _GOLDEN)
        return normal_form((high - low) / sympy.sqrt(5))
    if isinstance(expression, sympy.cos | sympy.sin):
        return Quotient(_wave(expression))
    raise NotOfThatKind


def added(one: Quotient, other: Quotient) -> Quotient:
    if one.below == other.below:
        return Quotient(_sum(one.above, other.above), one.below)
    above = _sum(_product(one.above, other.below), _product(other.above, one.below))
    return Quotient(above, _product(one.below, other.below))


def _multiplied(one: Quotient, other: Quotient) -> Quotient:
    return Quotient(_product(one.above, other.above), _product(one.below, other.below))


def _sum(*sums: Sum) -> Sum:
    total: Sum = defaultdict(int)
    for terms in sums:
        for shape, coefficient in terms.items():
            total[shape] += coefficient
    if len(total) > MAX_TERMS:
        raise NotOfThatKind
    return dict(total)


def _product(one: Sum, other: Sum) -> Sum:
    if other == _ONE:
        return one
    if len(one) * len(other) > 10 * MAX_TERMS:
        raise NotOfThatKind
    total = _sum(
        *({(simplest(r * s), p + q): c * d} for (r, p), c in one.items() for (s, q), d in other.items())
    )
    total = {shape: sympy.expand(coefficient) for shape, coefficient in total.items()}
    if sum(len(coefficient.args) for coefficient in total.values()) > 10 * MAX_TERMS:
        raise NotOfThatKind
    return total


def _linear(expression: Expression) -> tuple[Expression, Expression]:
    """The slope and the constant, both plain numbers."""
    slope, constant = sympy.diff(expression, k), expression.subs(k, 0)
    if not (slope.is_number and constant.is_number and expression.is_polynomial(k)):
        raise NotOfThatKind
    return slope, constant


def _power(base: Expression, exponent: Expression) -> Quotient:
    if not base.has(k):
        if not base.is_number or base == 0:
            raise NotOfThatKind
        slope, constant = _linear(exponent)
        return Quotient({(simplest(power(base, slope)), 0): power(base, constant)})
    above, below = normal_form(base)
    if exponent.is_Integer:
        result = Quotient(_ONE)
        for _ in range(abs(exponent)):
            result = _multiplied(result, Quotient(above, below) if exponent > 0 else Quotient(below, above))
        return result
    (ratio, degree), coefficient = next(iter(above.items()))
    if exponent.is_number and len(above) == 1 and below == _ONE and not degree and ratio.is_positive:
        return Quotient({(simplest(power(ratio, exponent)), 0): power(coefficient, exponent)})
    raise NotOfThatKind


def _wave(expression: Expression) -> Sum:
    """By Euler's formula."""
    slope, constant = _linear(expression.args[0])
    terms = []
    for sign in (1, -1):
        ratio, start = (sympy.cos(angle) + sign * sympy.I * sympy.sin(angle) for angle in (slope, constant))
        share = sympy.S.Half if isinstance(expression, sympy.cos) else -sign * sympy.I / 2
        terms.append({(simplest(ratio), 0): start * share})
    return _sum(*terms)
