"""Proved bounds on the length of a family's recurrences.

A C-finite sequence has rank r if it obeys a linear recurrence of length at most r. Ranks add under sums, and
multiply under products. Let N be the look-back of the rules, and P their root period.

**Result.** Each function here bounds the rank of one kind of index after the last base case.

**Why.** By the joining rule, any sum X over a member is the sum of X over its references, plus a term f in
simpler sums. That is a linear system of N variables, so the rank of X is at most N more than that of f.
docs/proofs.md has the full proof, under "Families from rules".
"""

import math

from chemtrees._members.rules.rules import FAMILY, Rules

_HIGHEST_RANK_OF_A_PRODUCT = 300  # past this, finding the recurrence would take too long


def size_rank(rules: Rules) -> int:
    """For the number of vertices, whose f is a constant."""
    return rules.look_back + 1


def pair_rank(rules: Rules) -> int:
    """For a sum of distances over pairs of vertices.

    Its f is made of a size times a root distance, which have the ranks N + 1 and 2(N + 1).
    """
    return 2 * (rules.look_back + 1) ** 2 + rules.look_back


def squared_pair_rank(rules: Rules) -> int:
    """For a sum of squared distances.

    Its f is made of a size times the squares from the root, and of products of two root distances.
    """
    return 4 * (rules.look_back + 1) ** 2 + rules.look_back


def local_rank(rules: Rules) -> int:
    """For a sum whose terms depend only on the few vertices around each edge.

    After 4N orders the degree of a root is linear on each residue of P, so f is at most quadratic there. The
    bound allows 3P more, since a growing root takes up to 5P orders to pass degree 4.
    """
    return 5 * rules.look_back + 6 * rules.root_period


def weighted_rank(rules: Rules) -> int:
    """For a sum of distances in which each vertex has a weight that depends on its degree.

    Its f is made of a sum of weights (rank P + N) times their moment about the root (rank P + 2N).
    """
    look_back, period = rules.look_back, rules.root_period
    products = period * (2 * look_back + 1) + 2 * look_back**2
    until_steady = 4 * look_back + 2 * period  # a root whose degree grows may be a leaf for two more periods
    return products + until_steady + look_back


def product_rank(rules: Rules) -> int | None:
    """For the numbers of matchings and of independent sets.

    These multiply over the branches, so they obey a linear recurrence only if the family is made of a fixed
    number of chains. Otherwise the result is None.
    """
    chains = _chains_side_by_side(rules)
    if chains is None:
        return None
    # One chain is a linear system in 2N variables, with N the look-back. A product of c chains is a
    # polynomial of degree at most c in its solutions, and there are C(2N + c, c) such monomials.
    rank = math.comb(2 * rules.look_back + chains, chains) + rules.look_back
    return rank if rank <= _HIGHEST_RANK_OF_A_PRODUCT else None


def _chains_side_by_side(rules: Rules) -> int | None:
    """How many growing chains a member holds, or None if the growth branches again and again.

    `T[k] = C{T[k-1]}` is one chain. `T[k] = {A[k]}O{A[k]}` with `A[k] = C{A[k-1]}` is two.
    `T[k] = C({T[k-1]}){T[k-1]}` branches.
    """
    parts = {FAMILY, *rules.reached_from(FAMILY)}
    reached = {part: rules.reached_from(part) for part in parts}

    recurring = {part for part in parts if part in reached[part]}
    growing = rules.growing_parts()
    growing_references = {part: [used for used in rules.used_by(part) if used in growing] for part in parts}
    if any(len(growing_references[part]) > 1 for part in recurring):
        return None

    # A recurring part is one chain. Any other part reaches more parts than those that it uses, so this order
    # counts it after them.
    chains = dict.fromkeys(recurring, 1)
    for part in sorted(parts - recurring, key=lambda part: len(reached[part])):
        chains[part] = sum(chains[used] for used in growing_references[part])
    return chains[FAMILY]
