"""Count the trees of bounded degree by formula, without listing them.

Every tree has either one centroid vertex, whose branches each hold less than half of the tree, or one
centroid edge between two equal halves. So a tree is a multiset of rooted branches, and each branch is in turn
a multiset of smaller branches.
"""

from collections.abc import Iterable
from math import comb

from chemtrees._errors import ChemtreesError, whole_number

MAX_COUNTED_CARBONS = 1_000
HIGH_DEGREE = 8
MAX_CARBONS_WITH_HIGH_DEGREE = 200


def admitted_sizes(carbons: object, max_degree: object) -> tuple[list[int], int]:
    """One number of carbons or several, in rising order; and the greatest degree that they can have."""
    degree = whole_number(max_degree, "the greatest degree", least=1)
    limit = MAX_COUNTED_CARBONS if degree <= HIGH_DEGREE else MAX_CARBONS_WITH_HIGH_DEGREE
    several = carbons if isinstance(carbons, Iterable) and not isinstance(carbons, str | bytes) else [carbons]
    sizes = sorted({whole_number(size, "the number of carbons", least=1, most=limit) for size in several})
    if not sizes:
        raise ChemtreesError("no number of carbons was given")
    return sizes, min(degree, sizes[-1])


def multisets(kinds: int, size: int) -> int:
    """The number of ways to choose `size` things of so many `kinds`, with repeats allowed."""
    return comb(kinds + size - 1, size) if size else 1


def tree_counts(largest: int, max_degree: int) -> list[int]:
    """Item n is the number of trees with n vertices. One pass gives them all."""
    # ways[j][n]: multisets of j branches, none larger than those admitted so far, with n vertices in all.
    ways = [[0] * largest for _ in range(max_degree + 1)]
    ways[0][0] = 1

    def branches(vertices: int) -> int:
        return sum(row[vertices - 1] for row in ways[:max_degree])

    def admit(branch_size: int) -> None:
        kinds = branches(branch_size)
        for j in range(max_degree, 0, -1):
            for copies in range(1, min(j, (largest - 1) // branch_size) + 1):
                choices, used = multisets(kinds, copies), copies * branch_size
                pairs = zip(ways[j][used:], ways[j - copies], strict=False)
                ways[j][used:] = [old + choices * rest for old, rest in pairs]

    counts = [0]
    for size in range(1, largest + 1):
        if size % 2 and size > 1:
            admit(size // 2)
        around_an_edge = 0 if size % 2 else multisets(branches(size // 2), 2)
        counts.append(around_an_edge + sum(row[size - 1] for row in ways))
    return counts
