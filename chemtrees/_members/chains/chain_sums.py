"""Distance counts, the Harary index and Balaban's J of a chain whose sections meet at single vertices.

**Result.** At any length, they follow from the members with one, two and three middle sections.

**Why.** Every path between two sections runs through all the separators between them, and each section adds
the same length to it. So the pairs that one more section brings are those that the last one brought, and
those same far pairs moved one section farther apart. In n-alkanes, the k-th carbon brings one pair at each
of the distances 1 to k - 1.
"""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import zip_longest

import gmpy2
import numpy as np
from gmpy2 import mpfr

from chemtrees._graphs.block import Block
from chemtrees._graphs.edge_list import Array
from chemtrees._members.chains.sections import Section, SectionChain

_MOST_SUMMED_ONE_BY_ONE = 4_000  # sections; past it an integral is exact to 1 part in 10^14
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(40)
_PRECISION = 128  # bits, since the terms of the Harary index partly cancel


class ChainSums:
    """Each method takes the number of middle sections, which is at least 3."""

    def __init__(self, chain: SectionChain) -> None:
        self._chain = chain
        self._members = [chain.open_with(middles) for middles in (1, 2, 3)]
        self._graphs = [member.graph() for member in self._members]
        self.length = Block(chain.middle.edges).distances_from(0)[chain.middle.exits[0]]  # of one section

    @cached_property
    def _differences(self) -> list[tuple[int, int, int]]:
        """For each distance, its count with one middle section, and the first and second differences of that.

        One more section moves every second difference `length` farther, and changes nothing else about it.
        """
        counts = zip_longest(*(graph.pairs_by_distance() for graph in self._graphs), fillvalue=0)
        return [(one, two - one, three - 2 * two + one) for one, two, three in counts]

    def distance_counts(self, middles: int) -> list[int]:
        counts = np.zeros(len(self._differences) + self.length * middles, dtype=np.int64)
        times = np.arange(middles - 2, 0, -1)
        for distance, (count, first, second) in enumerate(self._differences):
            counts[distance] += count + (middles - 1) * first
            counts[distance :: self.length][: len(times)] += second * times
        return np.trim_zeros(counts, "b").tolist()

    def harary(self, middles: int) -> mpfr:
        moves, length = middles - 2, self.length
        with gmpy2.context(precision=_PRECISION):
            total = mpfr(0)
            for distance, (count, first, second) in enumerate(self._differences[1:], start=1):
                total += mpfr(count + (middles - 1) * first) / distance
                if second:
                    # Σ (moves - j)/(distance + j·length) over j < moves, by the digamma function.
                    start = mpfr(distance) / length
                    reciprocals = gmpy2.digamma(start + moves) - gmpy2.digamma(start)
                    total += second * ((start + moves) * reciprocals - moves) / length
            return total

    def balaban_j(self, middles: int) -> float:
        """Balaban's J, from the distance sums of the three short members.

        The distance sum of a vertex is a quadratic in the numbers of sections to its left and to its right.

        Positions are taken as shares of the chain, and sums over its square, so that no float overflows.
        """
        chain, one = self._chain, 1 / middles
        curvature = chain.vertices_per_section * self.length

        def sums(member: int, position: int) -> Array:
            return self._graphs[member].distance_sums[self._members[member].numbers[position]].astype(float)

        def growth(first_step: Array, share: Array | float) -> Array:
            return first_step * share * one + curvature * share * (share - one) / 2

        def at_an_end(section: Section, position: int) -> float:
            own = sums(0, position) * one**2 + growth(sums(1, position) - sums(0, position), 1 - one)
            return float(_over_edges(section, own))

        alone = sums(0, 1)
        to_the_left, to_the_right = sums(1, 2) - alone, sums(1, 1) - alone

        def in_the_middle(shares: Array) -> Array:
            left = shares[:, None]
            own = alone * one**2 + growth(to_the_left, left) + growth(to_the_right, 1 - one - left)
            return _over_edges(chain.middle, own)

        mean = _mean(in_the_middle, middles) + (at_an_end(chain.first, 0) + at_an_end(chain.last, -1)) * one
        edges = len(self._members[0].edges) + (middles - 1) * len(chain.middle.edges)
        vertices = self._members[0].size + (middles - 1) * chain.vertices_per_section
        return edges / ((edges - vertices + 2) * middles) * mean


def _over_edges(section: Section, distance_sums: Array) -> Array:
    u, v = np.array(section.edges, dtype=int).reshape(-1, 2).T
    return (1 / np.sqrt(distance_sums[..., u] * distance_sums[..., v])).sum(axis=-1)


def _mean(function: Callable[[Array], Array], count: int) -> float:
    """The mean of a smooth function at 0, 1/count, ..., 1 - 1/count."""
    if count <= _MOST_SUMMED_ONE_BY_ONE:
        return math.fsum(function(np.arange(count) / count)) / count
    # The midpoint form of the Euler-Maclaurin formula: an integral, less the change of slope over 24.
    step = 1 / count
    integral = function((_NODES + 1 - step) / 2) @ _WEIGHTS / 2
    before, first, last, after = function(np.array([-step, 0, 1 - step, 1]))
    return float(integral - ((after - last) - (first - before)) * step / 24)
