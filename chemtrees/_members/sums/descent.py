"""Indices that depend on what lies outside a branch, found by going down from a member's root.

**Result.** Eccentricities and the Mostar index of a member need only the blocks on the way from its root to
its centre. Every branch beside that way is settled from sums that the joining rule gives.

**Why.** Let a branch have height h, and let the farthest vertex outside it be u from its root. If u ≥ h, the
eccentricity of each of its vertices is u plus its depth. At most one branch of a block has u < h, and we
*open* that one: we look at its own block in the same way. Likewise, in a branch with at most half of the
vertices, the side of each edge that holds the root is the larger. So for the Mostar index we open only a
branch with more than half.

A member is a `Shared` branch, in which equal branches are one object.

**Formulas.** If the descent opens the same branches at all late orders of a residue, its result is one fixed
combination of heights, sizes and distance sums. Those obey linear recurrences, so it does too. A bound is
None where that cannot be shown, as when the way to the centre gets ever longer.

**Why the choices stop changing.** For eccentricities the descent compares heights. These become linear on
residues, and two lines cross at most once, at an order that their gap and their slopes bound. For the Mostar
index it compares sizes, and `is_never_negative` proves that each difference keeps its sign.
docs/proofs.md has the full proof, under "Descent".
"""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import gmpy2

from chemtrees._formulas.signs import is_never_negative
from chemtrees._graphs.block import EDGE, Block
from chemtrees._members.rules.rules import FAMILY, Rules, Unfolding
from chemtrees._members.sums.measures import on_graph

MAX_DISTANCE_SUMS = 200_000

_MULTIPLES_TRIED = [1, 2, 3, 4, 5, 6, 12]  # of the root period
_LATEST_START = 1_500


@dataclass(frozen=True, eq=False, slots=True)
class Shared:
    """A block with a branch at each vertex, or one vertex. Its sums are over its own vertices and edges.

    With x more vertices at its root, and x at least its size, its edges add `mostar + x·slope` to that index.
    """

    block: Block = EDGE
    branches: Sequence["Shared"] = ()
    size: int = 1
    height: int = 0
    depths: int = 0  # Σ distance from the root
    degrees: int = 0
    degree_depths: int = 0  # Σ degree·(distance from the root)
    mostar: int = 0
    slope: int = 0


def imbalances(block: Block, sizes: Sequence[int]) -> Iterator[tuple[int, int]]:
    """For each edge, its first side's size less its second's, and the gate's side as 1, -1 or 0."""
    for first, second in block.sides:
        imbalance = sum(sizes[vertex] for vertex in first) - sum(sizes[vertex] for vertex in second)
        yield imbalance, (first[0] == 0) - (second[0] == 0)


def _join(block: Block, branches: list[Shared]) -> Shared:
    size = sum(branch.size for branch in branches)
    height = depths = degrees = degree_depths = mostar = slope = 0
    for branch, depth, gain in zip(branches, block.distances[0], block.degrees, strict=True):
        height = max(height, depth + branch.height)
        depths += branch.depths + depth * branch.size
        degrees += branch.degrees + gain
        degree_depths += branch.degree_depths + depth * (branch.degrees + gain)
        mostar += branch.mostar + (size - branch.size) * branch.slope
        slope += branch.slope
    for imbalance, gate_side in imbalances(block, [branch.size for branch in branches]):
        mostar += gate_side * imbalance if gate_side else abs(imbalance)
        slope += abs(gate_side)
    return Shared(block, branches, size, height, depths, degrees, degree_depths, mostar, slope)


VERTEX = Shared()
SHARED = on_graph(VERTEX, _join)


class Eccentricities(NamedTuple):
    diameter: int
    radius: int
    eccentric_connectivity: int
    opened: int  # how many branches


def eccentricities(member: Shared) -> Eccentricities:
    diameter, radius, connectivity, opened = 0, member.height, 0, 0
    current, beyond_the_root = member, 0
    while current.branches:
        block, branches, beyond_the_gate = current.block, current.branches, beyond_the_root
        current, opened = VERTEX, opened + 1
        for vertex, (branch, row) in enumerate(zip(branches, block.distances, strict=True)):
            others = (row[other] + branches[other].height for other in range(block.size) if other != vertex)
            # How far the farthest vertex outside the branch is.
            outside = max(row[0] + beyond_the_gate, *others)
            at_its_root = max(outside, branch.height)
            diameter, radius = max(diameter, outside + branch.height), min(radius, at_its_root)
            connectivity += block.degrees[vertex] * at_its_root
            if outside >= branch.height:  # then every vertex of the branch has its farthest outside
                connectivity += branch.degree_depths + outside * branch.degrees
            else:
                current, beyond_the_root = branch, outside
    return Eccentricities(diameter, radius, connectivity, opened)


class Balance(NamedTuple):
    """The Mostar index, with the numbers whose signs decided it.

    `way` has the branch that was opened at each block, or None at the end. `leads` says for each settled
    branch by how much the rest outnumbers it. `imbalances` are those of the opened blocks' edges.
    """

    mostar: int
    way: list[int | None]
    leads: list[int]
    imbalances: list[int]


def balance(member: Shared, given_way: Sequence[int | None] | None = None) -> Balance:
    """If a way is given, it is followed. The index is then right only if no lead is negative."""
    mostar, way, leads, own_imbalances = 0, list[int | None](), [], []
    current = member
    while current.branches:
        sizes = [branch.size for branch in current.branches]
        largest = next((vertex for vertex, size in enumerate(sizes) if 2 * size > member.size), None)
        way.append(largest if given_way is None else given_way[len(way)])
        sizes[0] += member.size - current.size
        own_imbalances += [imbalance for imbalance, _ in imbalances(current.block, sizes)]
        for vertex, branch in enumerate(current.branches):
            if vertex != way[-1]:
                mostar += branch.mostar + (member.size - branch.size) * branch.slope
                leads.append(member.size - 2 * branch.size)
        current = VERTEX if way[-1] is None else current.branches[way[-1]]
    return Balance(mostar + sum(map(abs, own_imbalances)), way, leads, own_imbalances)


def balaban_j(member: Shared) -> gmpy2.mpfr | None:
    """Equal branches whose roots have equal distance sums are taken together. None if too many differ."""
    # For each branch, how many have each distance sum at the root.
    copies = {member: Counter({member.depths: 1})}
    waiting, total, work = [(-member.size, id(member), member)], gmpy2.mpfr(0), 0
    with gmpy2.context(precision=80):
        while waiting and member.branches:
            *_, current = heapq.heappop(waiting)  # the largest, so all that contain it are done
            block, branches, own = current.block, current.branches, copies.pop(current)
            if (work := work + len(own) * block.size) > MAX_DISTANCE_SUMS:
                return None
            behind = [branch.size for branch in branches]
            behind[0] += member.size - current.size
            sums = [sum(d * size for d, size in zip(row, behind, strict=True)) for row in block.distances]
            changes = [own_sum - sums[0] for own_sum in sums]
            for at_gate, times in own.items():
                total += times * sum(
                    gmpy2.rec_sqrt((at_gate + changes[u]) * (at_gate + changes[v])) for u, v in block.edges
                )
            for branch, change in zip(branches, changes, strict=True):
                if branch.branches and branch not in copies:
                    copies[branch] = Counter()
                    heapq.heappush(waiting, (-branch.size, id(branch), branch))
                if branch.branches:
                    copies[branch].update({at_gate + change: times for at_gate, times in own.items()})
        edges = member.degrees // 2
        return total * edges / (edges - member.size + 2)


class DescentBounds:
    def __init__(self, rules: Rules, shared: Unfolding[Shared | None]) -> None:
        self._rules, self._shared = rules, shared
        self._parts = sorted({FAMILY, *rules.reached_from(FAMILY)})
        self._periods = [multiple * rules.root_period for multiple in _MULTIPLES_TRIED]
        settled = rules.steady_order + 5 * rules.look_back  # from here on, being empty is periodic
        # A large base case can hide the pattern for many orders, so there is a second, later try.
        self._starts_tried = [settled, 4 * settled + 40]

    def _member(self, order: int) -> Shared:
        return self._shared.at(order) or VERTEX

    def _lag_of(self, opened: int) -> int:
        """The greatest lag of a branch that a descent reaches, if it opens this many.

        Between two blocks, the descent passes through parts that are nothing but their first reference.
        It reaches a cycle of those within the look-back, and has seen the whole cycle one root period later.
        """
        return (opened + 2) * (self._rules.look_back + self._rules.root_period)

    @cached_property
    def eccentricity(self) -> int | None:
        """The rank of the diameter, the radius and the eccentric connectivity index, from the first order.

        First find a period in which each height gains a fixed amount. Then find the order `start` from which
        the descent makes the same choices. The rank is that of the orders from there on, plus one for each
        order before.

        For example, T[k] = C{T[k-1]} has the look-back 1, and its height gains 1 in a period of 1. But its
        centre moves away from the root, so ever more branches are opened, and the result is None. In
        T[k] = C({T[k-1]}){T[k-1]} the height gains the same, and the centre stays at the root. So the rank is
        2·1·(1 + 2 + 1) = 8 from `start` on.
        """
        rules = self._rules
        for linear_from in self._starts_tried:
            for period in self._periods:
                rates = self._height_rates(linear_from, period)
                if rates is None:
                    continue
                start = self._choices_fixed(linear_from, period, rates)
                if start is None:
                    continue
                # Degree sums and their moments, times functions that are linear on each residue.
                later_rank = 2 * period * (period + 2 * rules.look_back + 1)
                return start - rules.first_order + later_rank
        return None

    def _height_rates(self, start: int, period: int) -> list[int] | None:
        """What each part's height gains in a period, if that is proved from `start` on.

        A height is the greatest of earlier heights plus constants. If the gains are fixed for a whole look-
        back, and no part gains less than one that it uses, then they stay so by induction.
        """
        rates = {}
        for part in self._parts:
            gains = set()
            for order in range(start, start + self._rules.look_back + period + 1):
                now, later = self._shared.at(order, part), self._shared.at(order + period, part)
                if now and later:
                    gains.add(later.height - now.height)
            if len(gains) > 1:
                return None
            rates[part] = max(gains, default=0)
        is_fastest = all(
            rates[part] >= rates[used] >= 0 for part in rates for used in self._rules.used_by(part)
        )
        return list(rates.values()) if is_fastest else None

    def _choices_fixed(self, linear_from: int, period: int, rates: list[int]) -> int | None:
        """An order after which no two distances that the descent compares change places.

        Two of them differ by at most the diameter, and their slopes by at least the divisor of all the rates.
        """

        def most_opened(start: int) -> int:
            return max(eccentricities(self._member(start + i)).opened for i in range(period))

        opened = most_opened(linear_from)
        for _ in range(3):
            early = linear_from + self._lag_of(opened)
            diameter = max(eccentricities(self._member(early + i)).diameter for i in range(period))
            start = early + period * (diameter // (math.gcd(*rates) or diameter + 1) + 1)
            if start > _LATEST_START:
                return None
            allowed, opened = opened, most_opened(start)
            if opened <= allowed:
                return start
        return None

    @cached_property
    def mostar(self) -> int | None:
        """The rank of the Mostar index, from the first order."""
        rules, size_rank = self._rules, self._rules.look_back + 1
        for signs_from in self._starts_tried:
            opened = max(len(balance(self._member(signs_from + i)).way) for i in range(2 * rules.root_period))
            start = signs_from + self._lag_of(opened + 2)
            if start > _LATEST_START:
                continue
            for period in self._periods:
                if all(
                    self._way_holds(start + i, period, opened + 2) and self._ties_hold(signs_from + i, period)
                    for i in range(period)
                ):
                    products = size_rank * (period + size_rank) + rules.look_back
                    return start - rules.first_order + period * products
        return None

    def _way_holds(self, start: int, period: int, most_opened: int) -> bool:
        """Whether the way at `start` stays right on its residue, with the same signs."""
        way = balance(self._member(start)).way

        @cache
        def after(periods: int) -> Balance:
            return balance(self._member(start + periods * period), way)

        return (
            len(way) <= most_opened
            and self._all_keep_a_sign(lambda periods: after(periods).leads, [1])
            and self._all_keep_a_sign(lambda periods: after(periods).imbalances, [1, -1])
        )

    def _ties_hold(self, start: int, period: int) -> bool:
        """Whether each edge whose ends are equally far from the gate keeps its larger side.

        Only odd rings have such edges.
        """

        @cache
        def of_tied_edges(periods: int) -> list[int]:
            found: list[int] = []

            def join(block: Block, sizes: list[int]) -> int:
                found.extend(imbalance for imbalance, side in imbalances(block, sizes) if not side)
                return sum(sizes)

            for rule in filter(None, (self._rules.parts[part].rule for part in self._parts)):
                targets = (reference.target(start + periods * period) for reference in rule.references)
                referred = (self._shared.at(order, part) for part, order in targets)
                rule.fold(on_graph(1, join), [branch and branch.size for branch in referred])
            return found

        return self._all_keep_a_sign(of_tied_edges, [1, -1])

    def _all_keep_a_sign(self, numbers: Callable[[int], list[int]], signs: list[int]) -> bool:
        """Each number is a combination of sizes, and so has their rank."""

        def keeps(position: int, sign: int) -> bool:
            return is_never_negative(
                lambda periods: sign * numbers(periods)[position], self._rules.look_back + 1
            )

        return all(any(keeps(position, sign) for sign in signs) for position in range(len(numbers(0))))
