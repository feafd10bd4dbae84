"""Fit polynomials in m and n to integers on a grid of orders, by exact linear algebra.

One polynomial is tried first, and then one for each parity, and for each of the halves m <= n and m >= n.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import sympy
from sympy.polys.matrices import DomainMatrix

from chemtrees._formulas.recurrences import spare_members_for
from chemtrees._formulas.symbolic import Expression
from chemtrees._graphs.edge_list import Array

Point = tuple[int, int]
Sequences = Mapping[Any, Mapping[Point, int]]
Polynomial = dict[tuple[int, int], Any]  # the rational coefficient for each pair of exponents

MAX_DEGREE = 8
_SPARE_VALUES = 2  # of each letter, beyond those that its degree needs
# How many of the first values of m and of n may be irregular.
_DROPPED = [(0, 0), *(pair for count in range(1, 5) for pair in [(count, 0), (0, count), (count, count)])]
_PRIME = 2**31 - 1
_POWERS = [(degree - j, j) for degree in range(MAX_DEGREE + 1) for j in range(degree + 1)]

m, n = sympy.symbols("m n")


class Region(NamedTuple):
    condition: Expression
    has: Callable[[int, int], bool]


def _parities(letter: Expression, position: int) -> list[Region]:
    def region(remainder: int) -> Region:
        return Region(
            sympy.Eq(sympy.Mod(letter, 2), remainder), lambda *point: point[position] % 2 == remainder
        )

    return [region(0), region(1)]


_HALVES = [Region(m <= n, lambda a, b: a <= b), Region(m >= n, lambda a, b: a >= b)]
_M, _N = _parities(m, 0), _parities(n, 1)
_SPLITS = [[], [_HALVES], [_M], [_N], [_M, _N], [_HALVES, _M], [_HALVES, _N], [_HALVES, _M, _N]]


class GridFit(NamedTuple):
    """For each region its condition, and the polynomial of each sequence. They hold from `start` on."""

    pieces: list[tuple[Expression, dict[Any, Expression]]]
    start: Point
    used: int  # the most members that fixed the polynomials of one sequence
    agreeing: int  # all the members from `start` on
    how: str = ""  # which members it rests on, in words

    def at(self, point: Point) -> dict[Any, Expression]:
        """The value of each sequence at this order."""
        letters = {m: point[0], n: point[1]}
        polynomials = next(polynomials for condition, polynomials in self.pieces if condition.subs(letters))
        return {key: polynomial.subs(letters) for key, polynomial in polynomials.items()}


def fit_grid(points: Sequence[Point], sequences: Sequences) -> GridFit | None:
    """The simplest split into regions in which every sequence has a polynomial. `points` rise in size.

    Take the sequence min(m, n). No one polynomial gives it, so the first split, which is the whole grid,
    fails. The next split has the regions m <= n and m >= n, and there it is m and n.
    """
    table = _GridRows(points, sequences)
    first_m, first_n = table.first
    for split, (dropped_m, dropped_n) in product(_SPLITS, _DROPPED):
        if fit := table.fit_of(split, (first_m + dropped_m, first_n + dropped_n)):
            return fit
    return None


class _GridRows:
    """A row for each member: the powers m^i·n^j of its order, and then its value in each sequence."""

    def __init__(self, points: Sequence[Point], sequences: Sequences) -> None:
        self._points, self._sequences = points, sequences
        self.first = min(a for a, _ in points), min(b for _, b in points)
        self._rows = {
            (a, b): [a**i * b**j for i, j in _POWERS] + [values[a, b] for values in sequences.values()]
            for a, b in points
        }
        residues = [[number % _PRIME for number in row] for row in self._rows.values()]
        self._residues = np.array(residues, dtype=np.int64)

    def fit_of(self, split: list[list[Region]], late: Point) -> GridFit | None:
        """Fit each region of the split to its members from the order `late` on. None if one has no fit."""
        pieces, used = [], 0
        misses: set[Point] = set()  # the early members that the polynomials do not give
        for regions in product(*split):
            inside = [point for point in self._points if all(region.has(*point) for region in regions)]
            polynomials = self._fitted_to({point for point in inside if _is_from(point, late)})
            if polynomials is None:
                return None
            for key, polynomial in polynomials.items():
                misses.update(p for p in inside if _value(polynomial, p) != self._sequences[key][p])
            used += max(map(len, polynomials.values()), default=0)
            condition = sympy.And(*(region.condition for region in regions))
            pieces.append((condition, {key: _expression(each) for key, each in polynomials.items()}))
        start = self._earliest_start(late, misses)
        return GridFit(pieces, start, used, sum(_is_from(point, start) for point in self._points))

    def _fitted_to(self, chosen: set[Point]) -> dict[Any, Polynomial] | None:
        rows = {point: row for point, row in self._rows.items() if point in chosen}
        found = _polynomials(rows, self._residues[[point in chosen for point in self._points]])
        return None if found is None else dict(zip(self._sequences, found, strict=True))

    def _earliest_start(self, late: Point, misses: set[Point]) -> Point:
        """A fit may also hold for some of the members that were dropped."""
        starts = product(range(self.first[0], late[0] + 1), range(self.first[1], late[1] + 1))
        return min((start for start in starts if not any(_is_from(miss, start) for miss in misses)), key=sum)


def _is_from(point: Point, start: Point) -> bool:
    return point[0] >= start[0] and point[1] >= start[1]


def _polynomials(rows: dict[Point, list[int]], residues: Array) -> list[Polynomial] | None:
    """Each sequence's polynomial of least degree. A row has a member's powers, and then its values.

    Elimination modulo a prime finds the degree and the members that fix it. Exact arithmetic then decides.
    """
    exact, places = list(rows.values()), range(len(_POWERS), residues.shape[1])
    pivots: dict[int, int] = {}  # the row that fixes each column
    found: dict[int, Polynomial] = {}
    for column, (power_of_m, _) in enumerate(_POWERS):
        if len(rows) < len(pivots) + 1 + spare_members_for(len(pivots) + 1):
            return None
        if residues[:, column].any():
            row = pivots[column] = int(residues[:, column].nonzero()[0][0])
            pivot = residues[row] * pow(int(residues[row, column]), -1, _PRIME) % _PRIME
            residues = (residues - np.outer(residues[:, column], pivot)) % _PRIME
        if power_of_m:  # the terms of this degree are not yet complete
            continue
        for place in places:
            if place not in found and not residues[:, place].any():
                matrix = [[exact[row][each] for each in pivots] for row in pivots.values()]
                coefficients = _solved(matrix, [exact[row][place] for row in pivots.values()])
                found[place] = {_POWERS[each]: c for each, c in zip(pivots, coefficients, strict=True)}
                if not _is_confirmed(found[place], {point: rows[point][place] for point in rows}):
                    return None
        if len(found) == len(places):
            return [found[place] for place in places]
    return None


def _is_confirmed(polynomial: Polynomial, values: Mapping[Point, int]) -> bool:
    """Any values at 9 different m lie on a polynomial of degree 8. So each letter needs values to spare."""
    for letter in (0, 1):
        degree = max((powers[letter] for powers, c in polynomial.items() if c), default=0)
        if len({point[letter] for point in values}) < degree + 1 + _SPARE_VALUES:
            return False
    return all(_value(polynomial, point) == value for point, value in values.items())


def _solved(matrix: list[list[int]], values: list[int]) -> list[Any]:
    left, right = (DomainMatrix.from_list(rows, sympy.QQ) for rows in (matrix, [[value] for value in values]))
    return [row[0] for row in left.lu_solve(right).to_list()]


def _value(polynomial: Polynomial, point: Point) -> Any:
    return sum(c * point[0] ** i * point[1] ** j for (i, j), c in polynomial.items() if c)


def _expression(polynomial: Polynomial) -> Expression:
    return sympy.Add(*(sympy.QQ.to_sympy(c) * m**i * n**j for (i, j), c in polynomial.items()))
