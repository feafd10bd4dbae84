"""Decide whether a formula's decimals are the rounded forms of numbers that make it right."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import gmpy2
import sympy

from chemtrees._expressions.arithmetic import Undefined
from chemtrees._expressions.nodes import Node
from chemtrees._expressions.precise import Precise, full_precision, precise_value
from chemtrees._formulas.symbolic import Expression, exact_value, node_of
from chemtrees._referee.claims.comparison import Comparer

Row = list[Expression]  # the slope of one equation in each decimal, and then the equation's value

_TINY_STEP = gmpy2.mpq(1, 10**60)  # for measuring a slope
_DIGITS = 120
_MOST_STEPS = 20
_SOLVED = 1e-50  # what is left of an equation, as a share of what the decimals can change in it
_REACH = 1 + 1e-9  # a number that lies halfway may have been rounded either way


def fitted_decimals(
    equations: Sequence[Expression], decimals: Mapping[str, Node]
) -> dict[str, Expression] | None:
    """One value for each decimal that rounds to it and makes every equation zero, or None.

    The equations have each decimal as a symbol of its name.
    """
    symbols = [sympy.Symbol(name) for name in decimals]
    slopes = [[equation.diff(symbol) for symbol in symbols] for equation in equations]

    def rows_at(values: list[Expression]) -> list[Row]:
        at = dict(zip(symbols, values, strict=True))
        return [
            [number.xreplace(at).evalf(_DIGITS) for number in (*its_slopes, equation)]
            for equation, its_slopes in zip(equations, slopes, strict=True)
        ]

    for values, left in _newton_steps(rows_at, decimals):
        if left < _SOLVED:
            return dict(zip(decimals, values, strict=True))
    return None


def decimals_that_fit_values(comparer: Comparer, ks: Sequence[Any]) -> dict[str, Precise] | None:
    """One value for each decimal that rounds to it and gives the true value at every k, or None."""
    decimals = comparer.claim.decimals

    def as_precise(values: list[Expression]) -> dict[str, Precise]:
        return {name: precise_value(node_of(value), {}) for name, value in zip(decimals, values, strict=True)}

    def rows_at(values: list[Expression]) -> list[Row]:
        at, rows = as_precise(values), []
        with full_precision():
            for k in ks:
                here = comparer.returned(k, at)
                moved = [comparer.returned(k, {**at, name: at[name] + _TINY_STEP}) for name in at]
                row = [*((there - here) / _TINY_STEP for there in moved), here - comparer.expected(k)]
                rows.append([sympy.Float(f"{gmpy2.mpfr(number):.{_DIGITS}e}", _DIGITS) for number in row])
        return rows

    least_left = math.inf
    with suppress(Undefined):
        for values, left in _newton_steps(rows_at, decimals):
            if all(comparer.agrees_with(k, as_precise(values)) for k in ks):
                return as_precise(values)
            if left > 0.99 * least_left:  # the steps have reached the best that the bounds allow
                break
            least_left = left
    return None


def _newton_steps(
    rows_at: Callable[[list[Expression]], list[Row]], decimals: Mapping[str, Node]
) -> Iterator[tuple[list[Expression], Expression]]:
    """Newton's method within bounds: the decimals' values at each step, and what is left of the equations.

    Each step is found in floats, by least squares, but what is left is measured to 120 digits.
    """
    import numpy as np
    from scipy.optimize import lsq_linear

    printed = [exact_value(decimal, {}) for decimal in decimals.values()]
    halves = [sympy.Integer(10) ** decimal.last_digit / 2 for decimal in decimals.values()]
    shifts = [sympy.Float(0, _DIGITS)] * len(decimals)  # from -1 to 1, in halves of the last digit
    for _ in range(_MOST_STEPS):
        moved = zip(printed, halves, shifts, strict=True)
        values = [sympy.Float(number + half * shift, _DIGITS) for number, half, shift in moved]
        rows: list[tuple[Expression, ...]] = []
        for *slopes, value in rows_at(values):
            numbers = [*(slope * half for slope, half in zip(slopes, halves, strict=True)), value]
            if not all(number.is_finite for number in numbers):
                return
            # Each equation is scaled by what the decimals can change in it, and split if it is complex.
            scale = max(map(abs, numbers[:-1])) or abs(value) or 1
            rows += zip(*((number / scale).as_real_imag() for number in numbers), strict=True)
        left = max(abs(row[-1]) for row in rows)
        yield values, left
        if not _SOLVED <= left <= 1e6:
            return

        # The step is measured in units of what is left, so that floats are precise enough for it.
        matrix = np.array([row[:-1] for row in rows], dtype=np.float64)
        wanted = np.array([-row[-1] / left for row in rows], dtype=np.float64)
        low, high = ([float((end - shift) / left) for shift in shifts] for end in (-_REACH, _REACH))
        step = lsq_linear(matrix, wanted, (low, high), method="bvls").x
        shifts = [
            shift + left * sympy.Float(change, _DIGITS) for shift, change in zip(shifts, step, strict=True)
        ]
