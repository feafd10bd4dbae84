"""The exact characteristic polynomial of the adjacency matrix.

Its coefficients cancel so heavily that floating point loses all their digits at about a hundred atoms.
"""

import gmpy2

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._indices import small_graphs
from chemtrees._indices.matchings import Counts, join_matchings
from chemtrees._indices.quantities import Graphs, require_room_for_a_matrix

MAX_WORK_WITH_RINGS = 30_000_000  # the square of the vertices, times the edges


def absolute_coefficients(graphs: Graphs) -> list[list[int]]:
    """For each graph, those of its characteristic polynomial. Zeros may be left out."""
    limit_polynomials(graphs)
    return [
        _matchings_by_size(peeled) if peeled and peeled.block is None else _by_berkowitz(EdgeList(*edges))
        for edges, peeled in zip(graphs.edges_of_each(), small_graphs.peeled(graphs), strict=True)
    ]


def limit_polynomials(graphs: Graphs) -> None:
    require_room_for_a_matrix(graphs.size)
    edges = int(graphs.edge_counts.max())
    if edges >= graphs.size and graphs.size**2 * edges > MAX_WORK_WITH_RINGS:
        raise ChemtreesError(
            f"the structure has rings, and the square of its {graphs.size:,} vertices times its {edges:,} "
            f"edges is past the limit of {MAX_WORK_WITH_RINGS:,}, which is about 300 atoms"
        )


def _matchings_by_size(tree: small_graphs.Peeled) -> list[int]:
    """A tree's absolute coefficients are its numbers of matchings of each size.

    We count the matchings as for the Hosoya index, but give each unmatched vertex the weight x. That gives
    Σ m(k)·x^(n-2k). Every m(k) is below 2^n, so with x² > 2^n they are the digits of that one integer.
    """
    bits = tree.size // 2 + 1
    total = small_graphs.counted(Counts(gmpy2.mpz(1) << bits, 1), join_matchings, tree)
    assert total is not None
    return list(map(int, gmpy2.unpack(total >> bits * (tree.size % 2), 2 * bits)))


def _by_berkowitz(edges: EdgeList) -> list[int]:
    """Berkowitz's algorithm, which sympy has, needs no division, so it stays within the integers."""
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix

    rows = {u: dict.fromkeys(others, ZZ.one) for u, others in enumerate(edges.neighbours()) if others}
    matrix = DomainMatrix(rows, (edges.size, edges.size), ZZ)
    return [abs(int(coefficient)) for coefficient in matrix.charpoly()]
