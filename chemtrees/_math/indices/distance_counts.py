"""How many pairs of a tree lie at each distance, exactly, in O(n log² n) time and linear memory.

The tree is cut into longest paths, and each path is joined up pairwise. A polynomial in x (x^d stands for
distance d) is packed into one integer, so GMP's fast multiplication does the convolutions.
"""

import gmpy2

_BITS = 64  # for each coefficient

# A stretch of a path with all that hangs from it: vertices by distance from its top, vertices by distance
# from its bottom, pairs by distance, and its length.
_Stretch = tuple[int, int, int, int]


def pairs_by_distance(children_first: list[int], parent: list[int], tallest_child: list[int]) -> list[int]:
    root, one = children_first[-1], gmpy2.mpz(1)
    hanging: dict[int, list[tuple[int, int]]] = {}
    for top in children_first:
        if top != root and tallest_child[parent[top]] == top:
            continue
        path: list[_Stretch] = []
        vertex = top
        while vertex >= 0:
            reach, pairs = one, 0
            for side_reach, side_pairs in sorted(
                hanging.pop(vertex, ())
            ):  # short ones first keeps sums cheap
                pairs += side_pairs + reach * side_reach
                reach += side_reach
            path.append((reach, reach, pairs, 1))
            vertex = tallest_child[vertex]
        while len(path) > 1:
            path = list(map(_joined, path[::2], path[1::2])) + path[len(path) // 2 * 2 :]
        reach, _, pairs, _ = path[0]
        hanging.setdefault(parent[top], []).append((reach << _BITS, pairs))
    return [int(count) for count in gmpy2.unpack(gmpy2.mpz(pairs), _BITS)]


def _joined(upper: _Stretch, lower: _Stretch) -> _Stretch:
    return (
        upper[0] + (lower[0] << _BITS * upper[3]),
        lower[1] + (upper[1] << _BITS * lower[3]),
        upper[2] + lower[2] + (upper[1] * lower[0] << _BITS),
        upper[3] + lower[3],
    )
