"""The built-in sheets, tubes, cones and networks."""

import cmath
import math
from collections.abc import Iterable
from functools import partial
from itertools import combinations, product

from chemtrees._graphs.edge_list import EdgeList
from chemtrees._members.fitting import surfaces
from chemtrees._members.fitting.built_members import BuiltMember
from chemtrees._members.fitting.honeycombs import corners_and_bonds

_HALF_WIDTH = math.sqrt(3) / 2  # of a hexagon


def _honeycomb(centres: Iterable[tuple[int, int]], width: int = 0, height: int = 0) -> BuiltMember:
    """The hexagons around these centres. With a width or a height, the sheet is rolled up to a tube."""
    points, edges = corners_and_bonds(centres, width, height)
    flat = [complex(x * _HALF_WIDTH, y / 2) for x, y in points]
    if width:
        return _tube(edges, flat, width * _HALF_WIDTH)
    if height:
        return _tube(edges, [complex(point.imag, point.real) for point in flat], height / 2)
    return BuiltMember(edges, is_conjugated_carbon=True, points=flat, surface=partial(surfaces.sheet, flat))


def _tube(edges: EdgeList, strip: list[complex], circumference: float) -> BuiltMember:
    points, surface = _seen_from_an_end(strip, circumference), partial(surfaces.tube, strip, circumference)
    return BuiltMember(edges, is_conjugated_carbon=True, points=points, surface=surface)


def _seen_from_an_end(strip: list[complex], circumference: float) -> list[complex]:
    """Bend a strip to a ring, so that a tube is drawn with no bond across another."""
    radius = circumference / math.tau
    inner_edge = min(point.imag for point in strip)
    return [cmath.rect(radius + point.imag - inner_edge, point.real / radius) for point in strip]


def _in_rows(places: Iterable[tuple[int, int]], width: int = 0) -> BuiltMember:
    """Each hexagon is given by its place in its row, and its row. Each row starts half a hexagon later."""
    return _honeycomb(((2 * place + row, 3 * row) for place, row in places), width)


def circumcoronene(k: int) -> BuiltMember:
    return _in_rows((q, r) for q, r in product(range(1 - k, k), repeat=2) if abs(q + r) < k)


def triangulene(k: int) -> BuiltMember:
    return _in_rows((q, r) for q, r in product(range(k), repeat=2) if q + r < k)


def parallelogram(m: int, n: int) -> BuiltMember:
    return _in_rows(product(range(m), range(n)))


def zigzag_tube(m: int, n: int) -> BuiltMember:
    return _in_rows(product(range(m), range(n)), width=2 * m)


def armchair_tube(m: int, n: int) -> BuiltMember:
    return _honeycomb(
        ((ring, 3 * ring + 6 * place) for place, ring in product(range(m), range(n))), height=6 * m
    )


def nanocone(m: int, n: int) -> BuiltMember:
    """Cycle j has 2j + 1 vertices in each of m sectors. Every other one is bonded to the next cycle."""
    edges, polar = [], []
    for cycle in range(n + 1):
        start, per_sector = m * cycle**2, 2 * cycle + 1
        length = m * per_sector
        edges += [(start + i, start + (i + 1) % length) for i in range(length)]
        for sector, i in product(range(m if cycle < n else 0), range(0, per_sector, 2)):
            edges.append(
                (start + sector * per_sector + i, start + length + sector * (per_sector + 2) + i + 1)
            )
        for sector, i in product(range(m), range(per_sector)):
            # A sixth of a flat sheet is stretched or squeezed to an m-th of the circle.
            radius, angle = cmath.polar(complex(1.5 * cycle + 1 - i % 2 / 2, (i - cycle) * _HALF_WIDTH))
            polar.append((radius, (6 * angle + math.tau * sector) / m))
    widening = 0.5 / math.sin(math.pi / m) - 1
    points = [cmath.rect(radius + widening, angle) for radius, angle in polar]
    # One ring alone is not a cone, and more than six sectors make a saddle.
    surface = partial(surfaces.cone, polar, m) if n > 0 and m <= 6 else None
    return BuiltMember(
        EdgeList.of(m * (n + 1) ** 2, edges), is_conjugated_carbon=True, points=points, surface=surface
    )


def _tetrahedra(k: int, with_silicon: bool) -> BuiltMember:
    """An oxygen lies on each bond of circumcoronene, and one more at each atom of its rim."""
    number: dict[object, int] = {}
    edges: list[tuple[int, int]] = []
    for atom, around in enumerate(circumcoronene(k).edges.neighbours()):
        oxygens = [frozenset((atom, other)) for other in [*around, atom][:3]]
        atoms = [*oxygens, atom] if with_silicon else oxygens
        corners = [number.setdefault(corner, len(number)) for corner in atoms]
        edges += combinations(corners, 2)
    return BuiltMember(EdgeList.of(len(number), edges))


def silicate(k: int) -> BuiltMember:
    return _tetrahedra(k, with_silicon=True)


def oxide(k: int) -> BuiltMember:
    return _tetrahedra(k, with_silicon=False)
