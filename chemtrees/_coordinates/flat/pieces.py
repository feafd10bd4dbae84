"""Drawing a body once its branches are drawn: ideal angles, and longer bonds where needed.

Every piece keeps the way to its parent free. So branches that point apart are clear of each other once their
bonds are long enough, and a drawing exists for any tree.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from chemtrees._coordinates.flat.clouds import ATOM_RADIUS, BOND, Cloud, line, shift_to_clear
from chemtrees._coordinates.flat.poses import Pose
from chemtrees._graphs.arrays import Array

MOST_BONDS_SEARCHED = 6  # an atom with more gives each branch a sector

_MOST_MIRRORED = 3
_MOST_TRIED = 12
_ROUNDS = 10
# Costs, beside a pose's strain.
_COST_OF_STRETCH = 1.5
LOOSE, NARROW = 0.5, 6.0  # for a branch that turns from straight ahead


class Placement(NamedTuple):
    offset: complex
    direction: complex
    is_mirrored: bool

    def of(self, point: complex) -> complex:
        return self.offset + self.direction * (point.conjugate() if self.is_mirrored else point)


@dataclass(frozen=True, slots=True)
class Piece:
    """`points` are the body's own atoms, and `placements` those of the pieces that hang from it."""

    points: Array
    placements: Sequence[Placement]
    cloud: Cloud
    size: int
    centroid: complex
    is_clear: bool = True


class Branch(NamedTuple):
    """A piece that hangs from the atom at `place`, by a bond of at least `length`: zero for a spiro atom."""

    place: int
    piece: Piece
    length: float


class Task(NamedTuple):
    """`own_room` is the room that the body's own points take, and `way_in` the room that its parent needs.

    `allows` says whether placements keep each double bond cis or trans.
    """

    branches: list[Branch]
    own_room: Callable[[Array], Cloud]
    way_in: Cloud | None
    allows: Callable[[Pose, list[Placement]], bool]
    narrowness: float


_Candidate = tuple[float, Pose, list[Placement]]  # with its cost


def best_piece(task: Task, poses: list[Pose]) -> Piece | None:
    """None if no pose that is tried can be cleared."""
    ideal = [pose for pose in poses if not pose.strain]
    # Most bodies need no other pose, and then ranking the others would take most of the time.
    may_narrow = task.narrowness > LOOSE and sum(branch.piece.size > 2 for branch in task.branches) > 1
    best: _Candidate | None = None
    for tier in [poses] if may_narrow else [ideal, [pose for pose in poses if pose.strain]]:
        for cost, pose, placements in _ranked(task, tier)[:_MOST_TRIED]:
            if best and cost >= best[0]:
                break
            lengths = _clear_lengths(task, pose, placements, best[0] - cost if best else math.inf)
            if lengths is None:
                continue
            stretch = _stretch(task, lengths)
            if not (stretch or pose.strain):
                return assembled(task, pose, placements)
            best = cost + stretch, pose, _with_lengths(task, pose, placements, lengths)
    return assembled(task, *best[1:]) if best else None


def piece_by_sectors(task: Task, pose: Pose) -> Piece:
    """For one atom, and always clear: each branch moves out until it fits between its neighbours."""
    placements = _ranked(task, [pose])[0][2]
    angles = np.angle([*pose.directions, *([-1] if task.way_in else [])])
    lengths = []
    for number, branch in enumerate(task.branches):
        gaps = abs(np.angle(np.exp(1j * (np.delete(angles, number) - angles[number]))))
        half = min(gaps.min(initial=np.pi) / 2, 1.5)
        centres, radii = branch.piece.cloud
        needed = (abs(centres.imag) * math.cos(half) + radii) / math.sin(half) - centres.real
        lengths.append(
            max(branch.length, float(needed.max()), float((radii + ATOM_RADIUS - centres.real).max()))
        )
    return assembled(task, pose, _with_lengths(task, pose, placements, lengths))


def overlapping_piece(task: Task, pose: Pose) -> Piece:
    return assembled(task, pose, _ranked(task, [pose])[0][2], is_clear=False)


def _ranked(task: Task, poses: list[Pose]) -> list[_Candidate]:
    """With each branch mirrored or not; first those whose weight lies farthest from the parent."""
    sides = [
        (False, True) if number < _MOST_MIRRORED and branch.piece.size > 1 else (False,)
        for number, branch in enumerate(task.branches)
    ]
    size = sum(branch.piece.size for branch in task.branches)
    ranked: list[_Candidate] = []
    refused: list[_Candidate] = []
    for pose, mirrored in product(poses, product(*sides)):
        placements = [
            Placement(pose.points[branch.place] + branch.length * direction, direction, is_mirrored)
            for branch, direction, is_mirrored in zip(task.branches, pose.directions, mirrored, strict=True)
        ]
        pull = sum(
            cmath.rect(branch.piece.size / size, cmath.phase(placement.of(branch.piece.centroid)))
            for branch, placement in zip(task.branches, placements, strict=True)
        )
        turning_back = 1 - pull.real if task.way_in else abs(pull)
        entry = round(pose.strain + task.narrowness * turning_back, 9), pose, placements
        (ranked if task.allows(pose, placements) else refused).append(entry)
    return sorted(ranked or refused, key=lambda entry: entry[0])


def _stretch(task: Task, lengths: list[float]) -> float:
    pairs = zip(task.branches, lengths, strict=True)
    return _COST_OF_STRETCH * sum(
        math.log(length / branch.length) for branch, length in pairs if branch.length
    )


def _with_lengths(
    task: Task, pose: Pose, placements: list[Placement], lengths: list[float]
) -> list[Placement]:
    return [
        placement._replace(offset=pose.points[branch.place] + length * placement.direction)
        for branch, placement, length in zip(task.branches, placements, lengths, strict=True)
    ]


def _clear_lengths(task: Task, pose: Pose, placements: list[Placement], budget: float) -> list[float] | None:
    """Lengthen bonds until nothing overlaps. None if that does not settle, or costs more than the budget."""
    branches, numbers = task.branches, range(len(task.branches))
    lengths = [branch.length for branch in branches]
    starts, directions = [pose.points[branch.place] for branch in branches], pose.directions
    turned = [
        _own_cloud(b).placed(0, *placement[1:]) for b, placement in zip(branches, placements, strict=True)
    ]
    reaches = [cloud.reach for cloud in turned]
    fixed = [task.own_room(pose.points)]
    if task.way_in:
        farthest = 4 * (max(reaches, default=0) + fixed[0].reach + BOND)
        fixed.append(task.way_in.where(abs(task.way_in.centres) < farthest))

    def end(number: int) -> complex:
        return starts[number] + lengths[number] * directions[number]

    def lengthen(movers: list[int], by: float) -> bool:
        for number in movers:
            lengths[number] += by
        return by > 0

    for _ in range(_ROUNDS):
        has_moved = False
        for number in numbers:
            bonds = (
                line(lengths[n]).placed(starts[n], directions[n])
                for n in numbers
                if n != number and lengths[n]
            )
            shift = shift_to_clear(
                turned[number].placed(end(number)), Cloud.of([*fixed, *bonds]), directions[number]
            )
            if shift and not lengths[number]:
                return None
            has_moved |= lengthen([number], shift)
        for large, small in combinations(numbers, 2):
            if abs(end(large) - end(small)) > reaches[large] + reaches[small]:
                continue
            movers = [n for n in (large, small) if lengths[n] and (n == large or branches[n].piece.size > 1)]
            drift = sum(directions[n] * (1 if n == large else -1) for n in movers)
            if abs(drift) < 0.1:  # side by side, or unable to move
                movers, drift = movers[:1], directions[large]
            clouds = turned[large].placed(end(large)), turned[small].placed(end(small))
            shift = shift_to_clear(*clouds, drift / abs(drift)) / abs(drift)
            if shift and not movers:
                return None
            has_moved |= lengthen(movers, shift)
        if _stretch(task, lengths) >= budget:
            return None
        if not has_moved:
            spans = [(starts[number], end(number)) for number in numbers]
            spans += [(0j, -4 * sum(lengths) - fixed[0].reach)] if task.way_in else []
            return (
                None
                if len(pose.points) > 1 and any(_cross(*pair) for pair in combinations(spans, 2))
                else lengths
            )
    return None


def _cross(one: tuple[complex, complex], other: tuple[complex, complex]) -> bool:
    def straddles(bond: tuple[complex, complex], ends: tuple[complex, complex]) -> bool:
        first, second = (((end - bond[0]) * (bond[1] - bond[0]).conjugate()).imag for end in ends)
        return first * second < -1e-9

    return straddles(one, other) and straddles(other, one)


def _own_cloud(branch: Branch) -> Cloud:
    """Without the spiro atom and its bonds, which rightly touch the parent's."""
    cloud = branch.piece.cloud
    return cloud if branch.length else cloud.where(abs(cloud.centres) > 2 * BOND / 3)


def assembled(task: Task, pose: Pose, placements: list[Placement], is_clear: bool = True) -> Piece:
    clouds = [task.own_room(pose.points)]
    size, moment = len(pose.points), complex(pose.points.sum())
    for branch, placement in zip(task.branches, placements, strict=True):
        start = pose.points[branch.place]
        clouds.append(branch.piece.cloud.placed(*placement))
        if branch.length:
            clouds.append(line(abs(placement.offset - start)).placed(start, placement.direction))
        size += branch.piece.size
        moment += branch.piece.size * placement.of(branch.piece.centroid)
        is_clear &= branch.piece.is_clear
    return Piece(pose.points, placements, Cloud.of(clouds).coarsened(), size, moment / size, is_clear)
