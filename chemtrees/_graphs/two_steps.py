"""Count the vertices at distance 2 from each vertex, also at a hub that lies in many rings."""

from itertools import pairwise

import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import Array, EdgeList, sparse_adjacency

MAX_WALKS = 10**10
_HUBS = 12  # the vertices of highest degree; the work on them grows as 4 to this power at worst
_PAIRS_AT_ONCE = 1_000_000


def surplus_walks(edges: EdgeList) -> Array:
    """For each vertex, its walks of two steps to another vertex, less its vertices at distance 2.

    All the neighbours of a hub are within two steps of each other, and listing those pairs would take
    quadratic time. So each vertex gets one bit for each hub that it is next to, and the pairs that share a
    bit are counted by their bits alone. Only the walks through the other vertices are listed.
    """
    vertices, degree = np.arange(edges.size), edges.degree()
    # With a loop at each vertex, two steps reach all that is within the distance 2.
    steps = sparse_adjacency(edges.size, np.r_[edges.u, vertices], np.r_[edges.v, vertices]).astype(bool)
    hubs, others = np.split(np.argsort(-degree), [_HUBS])
    first_steps, second_steps = steps[:, others], steps[others]
    listed = first_steps @ (degree[others] + 1)
    if listed.sum() > MAX_WALKS:
        raise ChemtreesError(f"its rings have more walks of two bonds than the limit of {MAX_WALKS:,}")

    bits = steps[:, hubs] @ 2 ** np.arange(len(hubs))
    patterns, pattern_of, sizes = np.unique(bits, return_inverse=True, return_counts=True)
    within_two = np.array([sizes[patterns & pattern != 0].sum() for pattern in patterns])[pattern_of]

    _, starts = np.unique(np.cumsum(np.minimum(listed, edges.size)) // _PAIRS_AT_ONCE, return_index=True)
    for start, end in pairwise([*starts.tolist(), edges.size]):  # in batches, to save memory
        row, reached = (first_steps[start:end] @ second_steps).nonzero()
        is_new = bits[start + row] & bits[reached] == 0
        within_two[start:end] += np.bincount(row[is_new], minlength=end - start)
    walks = steps @ degree - 2 * degree
    return walks - (within_two - degree - 1)
