"""The corners and bonds of a set of hexagons. Arrays make this quick for sheets of any size.

A point of the honeycomb is a pair of integers, in units of √3/2 and 1/2 of a bond.
"""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from chemtrees._graphs.edge_list import Array, EdgeList

_CORNERS = np.array([(0, -2), (1, -1), (1, 1), (0, 2), (-1, 1), (-1, -1)])
_BONDS = np.array([(0, 2), (1, 1), (1, -1)])
_ROOM_FOR_Y = 2**32  # in the one number that stands for a point


def corners_and_bonds(
    centres: Iterable[tuple[int, int]], width: int = 0, height: int = 0
) -> tuple[list[tuple[int, int]], EdgeList]:
    """The corners of the hexagons around these centres, sorted, and the graph on them.

    With a width or a height, that coordinate wraps around.
    """

    def moved(points: Array, steps: Array) -> tuple[Array, Array]:
        """Each point after each of the steps, and a code for it that sorts as the points do."""
        reached = (points[:, None] + steps).reshape(-1, 2)
        if width:
            reached[:, 0] %= width
        if height:
            reached[:, 1] %= height
        return reached, reached[:, 0] * _ROOM_FOR_Y + reached[:, 1]

    with_repeats, codes = moved(np.fromiter(chain.from_iterable(centres), np.int64).reshape(-1, 2), _CORNERS)
    codes, firsts = np.unique(codes, return_index=True)
    corners = with_repeats[firsts]

    _, wanted = moved(corners, _BONDS)
    places = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
    found = np.flatnonzero(codes[places] == wanted)
    edges = EdgeList(len(corners), found // len(_BONDS), places[found])
    return list(zip(*corners.T.tolist(), strict=True)), edges
