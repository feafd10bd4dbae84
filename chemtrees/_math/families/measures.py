"""The joining rule on numbers: what must be known of two trees to know it of their join."""

import re
from typing import NamedTuple

from chemtrees._math.families.fragments import Atom, Fragment, Hang

CARBON_VALENCE = 4
_NEUTRAL_CARBON = re.compile(r"C|\[\d*C(H\d?)?\]")


class Measures(NamedTuple):
    """Sums over a rooted tree. All are zero for the empty tree."""

    size: int = 0
    root_distance: int = 0
    root_squares: int = 0  # squared distances from the root
    wiener: int = 0
    pair_squares: int = 0  # squared distances over pairs
    root_degree: int = 0
    neighbour_degrees: int = 0  # degrees of the root's neighbours
    zagreb1: int = 0
    zagreb2: int = 0
    non_alkane_features: int = 0  # other elements, multiple bonds and bonds past the fourth

    @property
    def edge_count(self) -> int:
        return max(self.size - 1, 0)


def measure_atom(atom: Atom) -> Measures:
    if not atom.is_vertex:
        return Measures()
    return Measures(size=1, non_alkane_features=int(not _NEUTRAL_CARBON.fullmatch(atom.text)))


def hang(a: Measures, link: Hang, b: Measures) -> Measures:
    """Hang `b` under the root of `a` by a new edge: the paper's Corollary 1, extended to more sums."""
    if not b.size:
        return a
    # Seen from a's root, each vertex of b is one step farther than from its own.
    b_distance = b.root_distance + b.size
    b_squares = b.root_squares + 2 * b.root_distance + b.size
    cross_squares = a.size * b_squares + 2 * a.root_distance * b_distance + b.size * a.root_squares
    a_degree, b_degree = a.root_degree + 1, b.root_degree + 1
    new_features = bool(link.bond) + (a_degree > CARBON_VALENCE) + (b_degree > CARBON_VALENCE)
    return Measures(
        size=a.size + b.size,
        root_distance=a.root_distance + b_distance,
        root_squares=a.root_squares + b_squares,
        wiener=a.wiener + b.wiener + a.size * b_distance + b.size * a.root_distance,
        pair_squares=a.pair_squares + b.pair_squares + cross_squares,
        root_degree=a_degree,
        neighbour_degrees=a.neighbour_degrees + b_degree,
        zagreb1=a.zagreb1 + b.zagreb1 + 2 * (a_degree + b_degree - 1),
        zagreb2=a.zagreb2 + b.zagreb2 + a.neighbour_degrees + b.neighbour_degrees + a_degree * b_degree,
        non_alkane_features=a.non_alkane_features + b.non_alkane_features + new_features,
    )


def smiles_wiener(smiles: str) -> int:
    """W of an acyclic SMILES."""
    return Fragment(smiles).fold(Measures(), measure_atom, hang, []).wiener
