"""Matchings and independent sets of a family. They multiply, so only chains have a linear recurrence."""

import math
from collections.abc import Callable, Sequence
from operator import attrgetter

import gmpy2

from chemtrees._math.families.measures import Measure, on_graph
from chemtrees._math.families.rules import FAMILY, Rules
from chemtrees._math.indices import counting
from chemtrees._math.indices.block import Block

_HIGHEST_RANK = 300


def product_rank(rules: Rules) -> int | None:
    """A bound on the length of their recurrences; None unless the family is a few chains side by side."""
    parts = {FAMILY, *rules.reached_from(FAMILY)}
    reached = {part: rules.reached_from(part) for part in parts}
    recurring = {part for part in parts if part in reached[part]}
    growing = {
        part: [used for used in rules.used_by(part) if recurring & {used, *reached[used]}] for part in parts
    }
    if any(len(growing[part]) > 1 for part in recurring):
        return None
    chains: dict[str, int] = {}
    for part in sorted(
        parts, key=lambda part: (part not in recurring, len(reached[part]))
    ):  # those it uses first
        chains[part] = 1 if part in recurring else sum(chains[used] for used in growing[part])
    rank = math.comb(2 * rules.look_back + chains[FAMILY], 2 * rules.look_back) + rules.look_back
    return rank if rank <= _HIGHEST_RANK else None


def _measure(
    vertex: counting.Counts, join: Callable[[Block, Sequence[counting.Counts]], counting.Counts]
) -> Measure:
    algebra = on_graph(counting.Counts(*map(gmpy2.mpz, vertex)), join)
    return Measure(algebra, attrgetter("total"), of_the_empty_tree=1)


COUNTS = {
    "hosoya": _measure(counting.MATCHINGS_OF_A_VERTEX, counting.join_matchings),
    "merrifield_simmons": _measure(counting.INDEPENDENT_SETS_OF_A_VERTEX, counting.join_independent_sets),
}
