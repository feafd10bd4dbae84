"""The textbook drawing of a small alkane: a level zigzag for the main chain, and all bonds equally long.

Each atom in turn chooses the directions of the bonds to its children, and tries the most usual ones first. If
none leaves enough room, the search jumps back to the latest atom whose choice caused the collision.
"""

import cmath
import math
from collections.abc import Sequence
from functools import cache
from itertools import permutations

from chemtrees._coordinates.flat.clouds import BOND
from chemtrees._graphs.neighbours import breadth_first, longest_path

MOST_ATOMS = 60
_MOST_STEPS = 3_000
_CLEARANCE = 1.1  # Å; two bonds whose ends are all this far apart can neither cross nor come near an atom


# The turns in degrees for one, two and three children, the most usual first. The first child continues the
# chain. No angle is below 80°, and no chain is straight.
_TURNS: dict[int, list[tuple[int, ...]]] = {
    1: [(60,), (30,), (90,)],
    2: [(60, -60), (60, -30), (60, -90), (30, -60), (90, -30)],
    3: [(60, -20, -100), (0, 90, -90), (0, 80, -80), (0, 100, -100)],
}


@cache
def _choices(children: int, leaves: int) -> list[tuple[complex, ...]]:
    """Every way to turn the children, as rotations. The leaves come last, and their order does not matter."""
    zigzag = [(first, *others) for first, *turns in _TURNS[children] for others in permutations(turns)]
    bent = [
        tuple(sign * turn for turn in order)
        for turns in _TURNS[children]
        for sign in (1, -1)
        for order in permutations(turns)
    ]
    different: dict[object, tuple[int, ...]] = {}
    for turns in zigzag + bent:
        different.setdefault((turns[: children - leaves], frozenset(turns)), turns)
    return [tuple(cmath.rect(1, math.radians(turn)) for turn in turns) for turns in different.values()]


def small_tree_layout(neighbours: Sequence[Sequence[int]]) -> list[complex] | None:
    """The position of each atom, or None if the tree is too large or the search gives up."""
    if len(neighbours) > MOST_ATOMS:
        return None
    chain = longest_path(neighbours)
    order, parents = breadth_first(neighbours, chain[0])
    heights = [0] * len(order)
    children: list[list[int]] = [[] for _ in order]
    for atom in reversed(order[1:]):
        heights[parents[atom]] = max(heights[parents[atom]], heights[atom] + 1)
        children[parents[atom]].append(atom)
    on_the_chain = set(chain)
    for own in children:
        own.sort(key=lambda child: (child not in on_the_chain, -heights[child]))

    # If the chain chooses first, it stays straight. In a crowded tree, atoms that are near each other must
    # choose one after the other.
    nearest_first = [atom for atom in order[1:] if children[atom]]
    chain_first = sorted(nearest_first, key=lambda atom: atom not in on_the_chain)
    for choosers, most_steps in ((chain_first, _MOST_STEPS // 10), (nearest_first, _MOST_STEPS)):
        if points := _searched(chain, choosers, parents, children, most_steps):
            return level_along(chain, points)
    return None


def _searched(
    chain: list[int], choosers: list[int], parents: list[int], children: list[list[int]], most_steps: int
) -> list[complex] | None:
    points = [0j] * len(parents)
    bonds = [complex(BOND)] * len(parents)  # the bond that leads to each atom
    turned_left = [False] * len(parents)  # at its parent
    causes = [0] * len(parents)  # as bits, the steps whose choices fix each atom's position
    points[chain[-1 if len(chain) < 2 else 1]] = complex(BOND)
    placed = chain[:2]

    choices_at = [_choices(len(children[a]), sum(not children[c] for c in children[a])) for a in choosers]
    tried = [0] * len(choosers)
    blamed = [0] * len(choosers)
    placed_before = [0] * len(choosers)
    step = 0
    for _ in range(most_steps):
        if step == len(choosers):
            return points
        atom = choosers[step]
        if not tried[step]:
            placed_before[step], blamed[step] = len(placed), causes[atom]
        del placed[placed_before[step] :]
        choices = choices_at[step]

        if tried[step] == len(choices):  # jump back, and pass the blame on
            if not blamed[step]:
                return None
            target = blamed[step].bit_length() - 1
            blamed[target] |= blamed[step] & ~(1 << target)
            tried[target + 1 : step + 1] = [0] * (step - target)
            step = target
            continue

        turns = choices[tried[step]]
        tried[step] += 1
        for child, turn in zip(children[atom], turns, strict=True):
            turn = turn.conjugate() if turned_left[atom] else turn  # so that a chain zigzags
            bonds[child] = bonds[atom] * turn
            points[child] = point = points[atom] + bonds[child]
            turned_left[child], causes[child] = turn.imag > 0, causes[atom] | 1 << step
            blocker = _blocker(point, placed, points)
            if blocker is not None:
                blamed[step] |= causes[blocker]
                break
        else:
            placed += children[atom]
            step += 1
    return None


def _blocker(point: complex, placed: list[int], points: list[complex]) -> int | None:
    for atom in reversed(placed):
        if abs(points[atom] - point) < _CLEARANCE:
            return atom
    return None


def level_along(chain: Sequence[int], points: Sequence[complex]) -> list[complex]:
    """Centre the drawing, and turn it so that the middles of the chain's first and last bonds are level."""
    if len(chain) > 2:
        along = points[chain[-1]] + points[chain[-2]] - points[chain[1]] - points[chain[0]]
    else:
        along = points[chain[-1]] - points[chain[0]]
    centre, turn = sum(points) / len(points), cmath.rect(1, -cmath.phase(along))
    return [(point - centre) * turn for point in points]
