"""How many pairs lie at each distance, exactly, in O(n log² n) time where the ring systems are small.

The tree of blocks is cut into longest paths, and each path is joined up pairwise. A polynomial in x (x^d
stands for distance d) is packed into one integer, so GMP's fast multiplication does the convolutions.
"""

from collections.abc import Sequence

import gmpy2

from chemtrees._graphs.block_tree import BlockTree

_BITS = 64  # for each coefficient

# A stretch of a path with all that hangs from it: vertices by distance from its top, vertices by distance
# from the top of the next stretch, pairs by distance, and the distance between those tops.
_Stretch = tuple[int, int, int, int]
# A block's distance matrix with the gate first, and its members.
_Block = tuple[Sequence[Sequence[int]], Sequence[int]]


def pairs_by_distance(tree: BlockTree, tallest_member: list[int]) -> list[int]:
    blocks = tree.blocks_by_gate(lambda shape: shape.matrix.tolist(), [[0, 1], [1, 0]])
    finished: dict[int, tuple[int, int]] = {}  # for the top of each path: vertices by distance, and pairs
    for top in [*tree.order, tree.root]:
        if top != tree.root and tallest_member[tree.gate[top]] == top:
            continue
        path, vertex = [], top
        while vertex >= 0:
            path.append(_stretch(blocks.pop(vertex, ()), tallest_member[vertex], finished))
            vertex = tallest_member[vertex]
        while len(path) > 1:
            path = list(map(_joined, path[::2], path[1::2])) + path[len(path) // 2 * 2 :]
        finished[top] = path[0][0], path[0][2]
    return [int(count) for count in gmpy2.unpack(gmpy2.mpz(finished[tree.root][1]), _BITS)]


def _stretch(blocks: Sequence[_Block], onward: int, finished: dict[int, tuple[int, int]]) -> _Stretch:
    """One vertex with all that hangs from it, but for what lies behind the member `onward`."""
    pairs = length = shortcut = 0
    sides = []
    for distances, members in blocks:
        behind = {place: finished.pop(v) for place, v in enumerate(members, start=1) if v != onward}
        side, earlier = 0, list[tuple[int, int]]()
        for place, (reach, own_pairs) in behind.items():
            row = distances[place]
            side += reach << _BITS * row[0]
            pairs += own_pairs + reach * sum(other << _BITS * row[at] for at, other in earlier)
            earlier.append((place, reach))
        sides.append(side)
        if len(behind) < len(members):  # this block's other members reach `onward` without passing the gate
            row = distances[members.index(onward) + 1]
            length = row[0]
            shortcut = sum(reach << _BITS * row[at] for at, reach in earlier) - (side << _BITS * length)
    reach = gmpy2.mpz(1)
    for side in sorted(sides):  # short ones first keeps sums cheap
        pairs += reach * side
        reach += side
    return reach, (reach << _BITS * length) + shortcut, pairs, length


def _joined(upper: _Stretch, lower: _Stretch) -> _Stretch:
    return (
        upper[0] + (lower[0] << _BITS * upper[3]),
        lower[1] + (upper[1] << _BITS * lower[3]),
        upper[2] + lower[2] + upper[1] * lower[0],
        upper[3] + lower[3],
    )
