"""From which order the indices of a chain are quasi-polynomials, and with which period.

A chain is a first section, q equal middle sections and a last one. Neighbouring sections share the vertices
of a *separator*, and every path between them passes through it.

**Result.** Each index of distances is, from some order on, a quasi-polynomial: a polynomial in the order on
each residue of a period. `ChainBounds.pattern` gives that order, the period and the degree. For example, the
radius of the n-alkanes is ⌊k/2⌋, which has period 2 and degree 1.

**Why.** More than t sections (the *margin*) from either end, one matrix M holds the distances from a
separator to the next. Farther distances are powers of M in (min, +) arithmetic, and these repeat:
M^(g+p) = M^g + λ. So once two vertices are r = g + 2t + 2 sections apart, p more sections between them add
exactly λ to their distance. A sum over all pairs is then a quasi-polynomial with period p, once the chain has
R = r + t + 1 sections on either side of its middle. An index that depends on where the middle is has period
2p, since the middle moves half as fast as the end. docs/proofs.md has the full proof, under "Chains".
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from chemtrees._errors import NoFormula
from chemtrees._graphs.edge_list import Array, EdgeList, distance_rows
from chemtrees._graphs.neighbours import distances_from, neighbour_lists
from chemtrees._members.chains.sections import Joined, SectionChain, joined

MAX_POWERS = 1_000

_OF_ECCENTRICITY = {"diameter": 1, "radius": 1, "eccentric_connectivity": 2}  # each with its degree
_NO_PATH = -1


class Pattern(NamedTuple):
    """From the order `start` on, the index is a quasi-polynomial of at most this degree."""

    start: int
    period: int
    degree: int


class ChainBounds:
    def __init__(self, chain: SectionChain) -> None:
        self._chain = chain
        self._margin = self._sections_until_settled() + 1  # t
        settling, self._period, self._gain = self._powers_repeat()  # g, p and λ
        self._periodic_gap = settling + 2 * self._margin + 2  # r
        self._periodic_side = self._periodic_gap + self._margin + 1  # R

    def pattern(self, index: str) -> Pattern:
        if index == "mostar":
            return self._mostar_of_a_ring() if self._chain.is_cyclic else self._mostar_of_an_open_chain()
        degree = _OF_ECCENTRICITY.get(index, 4 if index == "hyper_wiener" else 3)
        if self._chain.is_cyclic or index in _OF_ECCENTRICITY:
            return Pattern(self._start_with_a_middle, 2 * self._period, degree)
        return Pattern(self._chain.offset + 2 * self._periodic_side, self._period, degree)

    def _sections_until_settled(self) -> int:
        """After how many sections on one side the distances among a separator's vertices stop changing."""
        first, middle, last = self._chain.first, self._chain.middle, self._chain.last

        def seen_from_both_sides(middles: int) -> tuple[object, object]:
            left, right = joined([first, *[middle] * middles]), joined([*[middle] * middles, last])
            rightmost = middle if middles else first
            exits = [left.numbers[-1][vertex] for vertex in rightmost.exits]
            entries = range(len(middle.entries))
            return _distances(left, exits, exits), _distances(right, entries, entries)

        if len(middle.entries) == 1:
            return 0
        return next(n for n in count() if seen_from_both_sides(n) == seen_from_both_sides(n + 1))

    def _powers_repeat(self) -> tuple[int, int, int]:
        """g, p and λ with M^(g + p) = M^g + λ, in (min, +) arithmetic.

        M leads from one separator to the next. All its entries are finite, so such numbers exist by the
        cyclicity theorem. They may be large, and so the search has a limit.
        """
        middle, member = self._chain.middle, self._chain.open_with(2 * self._margin + 1)
        numbers = member.numbers[self._margin + 1]
        step = np.array(
            _distances(member, [numbers[v] for v in middle.entries], [numbers[v] for v in middle.exits])
        )
        # Two powers differ by a constant if they are equal once each has its corner entry taken off.
        seen: dict[bytes, tuple[int, int]] = {}
        power, exponent = step, 1
        while (shape := (power - power[0, 0]).tobytes()) not in seen:
            if exponent > MAX_POWERS:
                raise NoFormula(
                    f"no formula is proved: the distances along this chain do not repeat within the limit of "
                    f"{MAX_POWERS:,} units"
                )
            seen[shape] = exponent, int(power[0, 0])
            power, exponent = (power[:, :, None] + step).min(axis=1), exponent + 1
        earlier, corner = seen[shape]
        return earlier, exponent - earlier, int(power[0, 0]) - corner

    @cached_property
    def _start_with_a_middle(self) -> int:
        """The order from which the middle of a chain, or the far side of a ring, moves periodically.

        No distance is more than c away from λ/p times the sections that it spans. So the farthest vertex lies
        within w = 2cp/λ sections of an end, and only in a window of w sections at the middle is it in doubt
        which end is the farther. The chain must be long enough to hold these three windows apart.
        """
        shortest = self._periodic_gap + self._period + 2 * self._margin
        deviation = max(map(self._deviation, range(shortest, shortest + self._period)))  # c
        window = math.ceil(2 * deviation * self._period / self._gain)  # w
        return max(self._chain.offset, 0) + 2 * self._periodic_side + 3 * window + 2 * self._period + 2

    def _deviation(self, middles: int) -> Fraction:
        """How far any distance in this member is from λ/p times the number of sections that it spans."""
        member = self._chain.open_with(middles)
        section_of = np.zeros(member.size, dtype=int)
        for position, numbers in reversed(list(enumerate(member.numbers))):
            section_of[numbers] = position
        greatest = 0
        for start, rows in distance_rows(EdgeList.of(member.size, member.edges)):
            spans = abs(section_of[start : start + len(rows), None] - section_of)
            greatest = max(greatest, int(abs(self._period * rows - self._gain * spans).max()))
        return Fraction(greatest, self._period)

    def _mostar_of_an_open_chain(self) -> Pattern:
        """Bound when the larger side of every edge stops changing, and the period that follows.

        An edge's imbalance is the size of one side less that of the other. It changes by a fixed slope with p
        more sections on the left, and by another with p more on the right. It starts at no more than the
        member's size, so dividing that by the gentlest slope bounds how long its sign can still change.
        """
        chain, period, side = self._chain, self._period, self._periodic_side
        middles, per_section = 2 * side + 2 * period, len(chain.middle.edges)
        short, long = chain.open_with(middles), chain.open_with(middles + period)
        before, after = _imbalances(short), _imbalances(long)
        left_slopes, right_slopes = after[-len(before) :] - before, after[: len(before)] - before
        first_inner = len(chain.first.edges) + side * per_section
        end_of_inner = first_inner + 2 * period * per_section

        # Where the slopes have opposite signs, the balance tips at a fixed share of the chain.
        inner = zip(
            *(slopes[first_inner:end_of_inner].tolist() for slopes in (left_slopes, right_slopes)),
            strict=True,
        )
        factors = {abs(left - right) // math.gcd(left, right) for left, right in inner if left * right < 0}
        slopes = np.concatenate([left_slopes[first_inner:], right_slopes[:end_of_inner]])
        start = chain.offset + middles + period * _periods_until_signs_hold(short.size, slopes)
        return Pattern(start, period * math.lcm(*factors), 2)

    def _mostar_of_a_ring(self) -> Pattern:
        """Bound when the larger side of every edge of a closed chain stops changing.

        The argument is that of an open chain. All sections are alike, so one section shows every slope.
        """
        start, period, edges = self._start_with_a_middle, 2 * self._period, len(self._chain.middle.edges)
        short, long = self._chain.member(start), self._chain.member(start + period)
        slopes = _imbalances(long)[:edges] - _imbalances(short)[:edges]
        return Pattern(start + period * (1 + _periods_until_signs_hold(long.size, slopes)), period, 2)


def _periods_until_signs_hold(greatest_imbalance: int, slopes: Array) -> int:
    gentlest = int(abs(slopes[slopes != 0]).min(initial=greatest_imbalance))
    return math.ceil(greatest_imbalance / gentlest)


def _imbalances(member: Joined) -> Array:
    """For each edge, how many more vertices are nearer its first end than its second."""
    near_first, near_second = member.graph().sides
    return np.array(near_first - near_second, dtype=np.int64)


def _distances(graph: Joined, sources: Sequence[int], targets: Sequence[int]) -> list[list[int]]:
    neighbours = neighbour_lists(graph.size, graph.edges)
    rows = (distances_from(neighbours, source) for source in sources)
    return [[row.get(target, _NO_PATH) for target in targets] for row in rows]
