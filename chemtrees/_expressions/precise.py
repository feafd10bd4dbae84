"""The value of an expression at one point: an exact fraction where it is one, and otherwise 4,500 digits.

These values find where a formula is wrong. An irrational one is never enough to prove that it is right.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import lru_cache
from typing import Any, cast

import gmpy2
from gmpy2 import mpfr, mpq

from chemtrees._expressions.arithmetic import (
    MAX_DIGITS,
    Operation,
    Operations,
    TooLarge,
    Undefined,
    absent,
    evaluate,
)
from chemtrees._expressions.nodes import Node

Precise = Any  # gmpy2's mpq or mpfr

_BITS = 15_000
_NOISE = mpq(1, 2**14_000)  # a relative difference below this comes from rounding
_MOST_BITS = int(2 * MAX_DIGITS * math.log2(10))  # in any result on the way


def full_precision() -> AbstractContextManager[Any]:
    """All arithmetic on `Precise` values must run inside this."""
    return gmpy2.context(precision=_BITS)


def is_rational(value: Precise) -> bool:
    return not isinstance(value, mpfr)


def as_float(value: Precise) -> float:
    """Infinite if it is too large for a float."""
    return float(mpfr(value))


def precise_sum(*terms: Precise) -> Precise:
    """Terms that cancel give an exact zero, so that 1/(√2·√2 - 2) is seen to divide by zero."""
    total = sum(terms)
    is_noise = not is_rational(total) and abs(total) <= _NOISE * max(map(abs, terms))
    return mpfr(0) if is_noise else total


def whole_if_it_is(value: Precise) -> Precise:
    """An int, if the value is one but for rounding. Roots may cancel, as in a formula for F(n)."""
    with full_precision():
        return int(round(value)) if precise_sum(value, -round(value)) == 0 else value  # noqa: RUF046


def _whole(value: Precise, most: int) -> int:
    value = whole_if_it_is(value)
    if value % 1:
        raise Undefined("it needs an integer")
    if abs(value) > most:
        raise TooLarge
    return int(value)


def _floor(value: Precise) -> Precise:
    whole = mpq(math.floor(whole_if_it_is(value)))
    return whole if is_rational(value) else mpfr(whole)  # it is no more certain than its operand was


def _power(base: Precise, exponent: Precise) -> Precise:
    is_exact, exponent = is_rational(base) and is_rational(exponent), whole_if_it_is(exponent)
    if base == 0 and exponent < 0:
        raise ZeroDivisionError
    size = max(abs(base.numerator), base.denominator) if is_rational(base) else abs(base)
    with gmpy2.context(precision=53):  # a logarithm to full precision would be slow
        if size and abs(gmpy2.log10(mpfr(size)) * exponent) > MAX_DIGITS:
            raise TooLarge
    if exponent % 1:
        # Far quicker than the general way.
        if base > 0 and is_rational(exponent) and exponent.denominator <= 12:
            return gmpy2.rootn(mpfr(base), int(exponent.denominator)) ** int(exponent.numerator)
        return mpfr(base) ** exponent
    if base in (-1, 0, 1):  # the exponent may be huge
        exponent = exponent and 2 + exponent % 2
    return (mpq(base) if is_exact else mpfr(base)) ** int(exponent)


def _fibonacci(position: Precise) -> Precise:
    n = _whole(position, 4 * MAX_DIGITS)
    return mpq(gmpy2.fib(abs(n)) * (-1 if n < 0 and n % 2 == 0 else 1))


def _binomial(top: Precise, bottom: Precise) -> Precise:
    """top·(top - 1)···(top - bottom + 1)/bottom!, and zero for a negative `bottom`."""
    count = _whole(bottom, MAX_DIGITS)
    if count < 0:
        return mpq(0)
    _power(abs(top) + count, mpq(count) / 2)  # refuses a huge result
    return math.prod((top - step for step in range(count)), start=mpq(1)) / gmpy2.fac(count)


def _wave(function: Callable[[Precise], Precise]) -> Callable[[Precise], Precise]:
    def value(angle: Precise) -> Precise:
        if abs(angle) > 10**6:
            raise TooLarge
        return precise_sum(function(angle), 1, -1)  # makes sin(π) zero

    return value


def _within_range(operation: Callable[..., Precise]) -> Callable[..., Precise]:
    @lru_cache(maxsize=256, typed=True)  # the same roots and sines come up at every order
    def value(*operands: Precise) -> Precise:
        result = operation(*operands)
        if is_rational(result):
            bits = max(result.numerator.bit_length(), result.denominator.bit_length())
        elif gmpy2.is_finite(result):
            bits = abs(gmpy2.get_exp(result))
        else:
            raise Undefined("it has no real value")
        if bits > _MOST_BITS:
            raise TooLarge
        return result

    return value


def _reciprocal(value: Precise) -> Precise:
    if value == 0:
        raise ZeroDivisionError
    return 1 / value


_UNCHECKED: Operations = {
    "number": lambda node: mpq(node.text) if node.text.lstrip("-").isdigit() else mpq(Fraction(node.text)),
    "+": precise_sum,
    "*": lambda *factors: math.prod(factors),
    "negative": lambda value: -value,
    "reciprocal": _reciprocal,
    "^": _power,
    "sqrt": gmpy2.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
    "log": gmpy2.log,
    "exp": lambda value: _power(gmpy2.exp(1), value),
    "cos": _wave(gmpy2.cos),
    "sin": _wave(gmpy2.sin),
    "floor": _floor,
    "ceil": lambda value: -_floor(-value),
    "mod": lambda value, modulus: precise_sum(value, -modulus * _floor(value * _reciprocal(modulus))),
    "binomial": _binomial,
    "F": _fibonacci,
    "L": lambda position: _fibonacci(position - 1) + _fibonacci(position + 1),
    "pi": gmpy2.const_pi,
    "phi": lambda: (1 + gmpy2.sqrt(5)) / 2,
    "e": lambda: gmpy2.exp(1),
    "term": absent,
}
_OPERATIONS = cast(Operations, {kind: _within_range(cast(Operation, do)) for kind, do in _UNCHECKED.items()})


def precise_value(node: Node, variables: Mapping[str, Precise]) -> Precise:
    values = {name: mpq(value) if isinstance(value, int) else value for name, value in variables.items()}
    try:
        with full_precision():
            return evaluate(node, values, _OPERATIONS)
    except ZeroDivisionError:
        raise Undefined("it divides by zero") from None
