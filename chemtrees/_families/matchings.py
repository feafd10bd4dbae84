"""Matchings and independent sets of a family. They multiply, so only chains have a linear recurrence."""

import math
from collections.abc import Callable, Sequence
from operator import attrgetter

import gmpy2

from chemtrees._families.measures import Measure, on_graph
from chemtrees._families.rules import FAMILY, Rules
from chemtrees._graphs.block import Block
from chemtrees._indices import matchings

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
    vertex: matchings.Counts, join: Callable[[Block, Sequence[matchings.Counts]], matchings.Counts]
) -> Measure:
    algebra = on_graph(matchings.Counts(*map(gmpy2.mpz, vertex)), join)
    return Measure(algebra, attrgetter("total"), of_the_empty_tree=1)


COUNTS = {
    "hosoya": _measure(matchings.MATCHINGS_OF_A_VERTEX, matchings.join_matchings),
    "merrifield_simmons": _measure(matchings.INDEPENDENT_SETS_OF_A_VERTEX, matchings.join_independent_sets),
}
