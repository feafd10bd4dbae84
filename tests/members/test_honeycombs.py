"""The quick builder of sheets and tubes, against the distances between points in the plane."""

import math
import random
from itertools import combinations, product

import pytest

from chemtrees._members.fitting.honeycombs import corners_and_bonds


@pytest.mark.parametrize(("width", "height"), [(0, 0), (8, 0), (0, 18)])
@pytest.mark.parametrize("seed", range(3))
def test_corners_and_bonds_are_one_bond_length_away(seed, width, height):
    def is_one_apart(first, second):
        dx, dy = first[0] - second[0], first[1] - second[1]
        if width:
            dx = math.remainder(dx, width)
        if height:
            dy = math.remainder(dy, height)
        return 3 * dx**2 + dy**2 == 4

    places = random.Random(seed).sample(list(product(range(-2, 3), repeat=2)), 12)
    centres = [(2 * place + row, 3 * row) for place, row in places]
    corners, edges = corners_and_bonds(iter(centres), width, height)

    xs = range(width) if width else range(-10, 10)
    ys = range(height) if height else range(-10, 10)
    assert corners == [p for p in product(xs, ys) if any(is_one_apart(p, centre) for centre in centres)]
    pairs = combinations(range(edges.size), 2)
    assert sorted(map(sorted, edges.pairs())) == [
        [u, v] for u, v in pairs if is_one_apart(corners[u], corners[v])
    ]
