"""Decide whether a formula's decimals are the rounded forms of numbers that make it right."""

from collections.abc import Mapping, Sequence

import sympy

from chemtrees._expressions.nodes import Node
from chemtrees._formulas.symbolic import Expression, exact_value

_DIGITS = 120
_MOST_STEPS = 20
_SOLVED = 1e-50  # what is left of an equation, as a share of what the decimals can change in it
_REACH = 1 + 1e-9  # a number that lies halfway may have been rounded either way


def half_unit(decimal: Node) -> Expression:
    """How far the true number may be from the printed one."""
    return sympy.Integer(10) ** decimal.last_digit / 2


def fitted_decimals(
    equations: Sequence[Expression], decimals: Mapping[str, Node]
) -> dict[str, Expression] | None:
    """One value for each decimal that rounds to it and makes every equation zero, or None.

    The equations have each decimal as a symbol of its name. They are solved by Newton's method within bounds:
    each step is found in floats, but what is left of the equations is measured to 120 digits.
    """
    import numpy as np
    from scipy.optimize import lsq_linear

    symbols = [sympy.Symbol(name) for name in decimals]
    printed = [exact_value(decimal, {}) for decimal in decimals.values()]
    halves = [half_unit(decimal) for decimal in decimals.values()]
    slopes = [
        [equation.diff(s) * half for s, half in zip(symbols, halves, strict=True)] for equation in equations
    ]

    shifts = [sympy.Float(0, _DIGITS)] * len(symbols)  # from -1 to 1, in half units
    for _ in range(_MOST_STEPS):
        values = [number + half * shift for number, half, shift in zip(printed, halves, shifts, strict=True)]
        at = {symbol: sympy.Float(value, _DIGITS) for symbol, value in zip(symbols, values, strict=True)}
        rows: list[tuple[Expression, ...]] = []  # the slopes of an equation, and then its value
        for equation, its_slopes in zip(equations, slopes, strict=True):
            numbers = [number.xreplace(at).evalf(_DIGITS) for number in (*its_slopes, equation)]
            if not all(number.is_finite for number in numbers):
                return None
            scale = max(map(abs, numbers[:-1])) or abs(numbers[-1]) or 1
            rows += zip(*((number / scale).as_real_imag() for number in numbers), strict=True)
        left = max(abs(row[-1]) for row in rows)
        if left < _SOLVED:
            return dict(zip(decimals, at.values(), strict=True))
        if left > 1e6:
            return None

        # The step is measured in units of what is left, so that floats are precise enough for it.
        matrix = np.array([row[:-1] for row in rows], dtype=np.float64)
        wanted = np.array([-row[-1] / left for row in rows], dtype=np.float64)
        low, high = ([float((end - shift) / left) for shift in shifts] for end in (-_REACH, _REACH))
        step = lsq_linear(matrix, wanted, (low, high), method="bvls").x
        shifts = [
            shift + left * sympy.Float(change, _DIGITS) for shift, change in zip(shifts, step, strict=True)
        ]
    return None
