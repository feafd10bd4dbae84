"""An expression's exact value, built from sympy's objects. Its parsers run code, so they are never used."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import sympy

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.arithmetic import MAX_DIGITS, Operations, TooLarge, Undefined, evaluate
from chemtrees._expressions.parser import Node

Expression = Any  # sympy has no type annotations
k = sympy.Symbol("k")

MAX_EXPONENT = 100  # of anything that holds the variable


def _digits(number: Expression) -> float:
    """About as many as its exact form has, however near 1 its value is."""
    rationals = sum(math.log10(max(abs(part.p), part.q)) for part in number.atoms(sympy.Rational))
    size = abs(number.evalf(5))
    return max(rationals, abs(float(sympy.log(size, 10).evalf(5))) if size else 0)


def _finite(value: Expression) -> Expression:
    if value.is_number and not value.is_Rational and not value.evalf(15).is_real:
        raise Undefined("it has no real value")
    return value


def power(base: Expression, exponent: Expression) -> Expression:
    if exponent.is_number:
        size = abs(exponent.evalf(5))
        if base.is_number and (
            size * _digits(base) > MAX_DIGITS or (exponent.is_Rational and exponent.q > 10**4)
        ):
            raise TooLarge
        if not base.is_number and size > MAX_EXPONENT:
            raise ChemtreesError(f"an exponent is past the limit of {MAX_EXPONENT}")
        if (
            not base.is_number
            and size * _digits(base.as_independent(*base.free_symbols, as_Add=False)[0]) > MAX_DIGITS
        ):
            raise TooLarge
    return base**exponent


def _bounded(function: Any, most: int) -> Any:
    def apply(argument: Expression) -> Expression:
        if argument.is_number and abs(argument.evalf(5)) > most:
            raise TooLarge
        return _finite(function(argument))

    return apply


def _fibonacci(position: Expression) -> Expression:
    if position.is_number and not position.is_Integer:
        raise Undefined("F needs an integer")
    return sympy.fibonacci(position)


_EXACT: Operations = {
    "number": lambda node: sympy.Rational(*Fraction(node.text).as_integer_ratio()),
    "+": sympy.Add,
    "*": sympy.Mul,
    "negative": lambda value: -value,
    "reciprocal": lambda value: _finite(1 / value),
    "^": lambda base, exponent: _finite(power(base, exponent)),
    "sqrt": lambda value: _finite(power(value, sympy.S.Half)),
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "log": lambda value: _finite(sympy.log(value)),
    "exp": _bounded(sympy.exp, 2 * MAX_DIGITS),
    "F": _bounded(_fibonacci, 4 * MAX_DIGITS),
    "cos": _bounded(sympy.cos, 10**6),
    "sin": _bounded(sympy.sin, 10**6),
    "floor": _bounded(sympy.floor, 10**50),
    "pi": lambda: sympy.pi,
}


def exact_value(
    node: Node, variables: Mapping[str, Expression], numbers: Mapping[int, Expression] = {}
) -> Expression:
    """`numbers` stand in for some of the expression's own, by the `id` of their nodes."""
    operations = {**_EXACT, "number": lambda leaf: numbers.get(id(leaf), _EXACT["number"](leaf))}
    return evaluate(
        node,
        {
            name: sympy.Integer(value) if isinstance(value, int) else value
            for name, value in variables.items()
        },
        operations,
    )


def simplest(number: Expression) -> Expression:
    """Sums of square roots of integers have one such form."""
    # Expanding any other root can take very long, and gives no unique form.
    if number.is_Rational or any(not (2 * root.exp).is_Integer for root in number.atoms(sympy.Pow)):
        return number
    return sympy.expand(sympy.radsimp(sympy.expand(number)))


def as_text(expression: Expression) -> str:
    return str(sympy.sstr(expression)).replace("**", "^").replace("fibonacci", "F")
