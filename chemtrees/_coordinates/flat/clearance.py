"""The tests that a flat drawing must pass. Points of the plane are complex numbers."""

import math
from typing import NamedTuple

import numpy as np

from chemtrees._graphs.edge_list import Array, EdgeList
from chemtrees._molecules.stereo import DoubleBond

MIN_SEPARATION = 0.7  # Å
LEAST_ANGLE = math.radians(75)
_LEAST_BEND = math.radians(5)  # beside a cis or trans bond
STRAIGHT = math.radians(160)  # RDKit draws the letter C at a carbon whose angle is wider


class Corners(NamedTuple):
    """The angles between neighbouring bonds.

    Each runs anticlockwise at `centre`, from `first` to `second`.
    """

    centre: Array
    first: Array
    second: Array

    @classmethod
    def of(cls, points: Array, edges: EdgeList) -> "Corners":
        centre, other = np.concatenate([edges.u, edges.v]), np.concatenate([edges.v, edges.u])
        order = np.lexsort([np.angle(points[other] - points[centre]), centre])
        centre, other = centre[order], other[order]
        following = np.arange(1, len(centre) + 1)
        is_last = np.append(centre[1:] != centre[:-1], True)
        following[is_last] = np.searchsorted(centre, centre[is_last])
        kept = other != other[following]
        return cls(centre[kept], other[kept], other[following][kept])

    def angles(self, points: Array) -> Array:
        centre = points[self.centre]
        return np.angle((points[self.second] - centre) * (points[self.first] - centre).conj()) % (2 * np.pi)


def as_rows(points: Array) -> Array:
    return np.column_stack([points.real, points.imag])


def _along_bonds(points: Array, edges: EdgeList) -> tuple[Array, Array]:
    """Sample points along all bonds, at most 1 Å apart, and the number of the bond that each lies on."""
    spans = points[edges.v] - points[edges.u]
    counts = np.ceil(abs(spans)).astype(int).clip(min=1)
    bond = np.repeat(np.arange(len(spans)), counts)
    place = np.arange(len(bond)) - np.repeat(np.cumsum(counts) - counts, counts)
    return points[edges.u][bond] + spans[bond] * (place + 0.5) / counts[bond], bond


def atoms_near_bonds(points: Array, edges: EdgeList, reach: float) -> tuple[Array, Array]:
    """The pairs of an atom and a bond of other atoms that are within `reach`.

    A few farther pairs may be included.
    """
    from scipy.spatial import cKDTree

    samples, bond = _along_bonds(points, edges)
    near = cKDTree(as_rows(points)).sparse_distance_matrix(
        cKDTree(as_rows(samples)), math.hypot(reach, 0.5), output_type="ndarray"
    )
    atoms, bonds = np.divmod(np.unique(near["i"] * len(edges.u) + bond[near["j"]]), len(edges.u))
    is_other = (edges.u[bonds] != atoms) & (edges.v[bonds] != atoms)
    return atoms[is_other], bonds[is_other]


def offsets_from_bonds(atoms: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
    """For each atom and bond, the vector to the atom from the nearest point of the bond.

    The second result says where that point is, from 0 at the bond's start to 1 at its end.
    """
    share = ((atoms - starts) / (ends - starts)).real.clip(0, 1)
    return atoms - starts - share * (ends - starts), share


def is_clear(points: Array, edges: EdgeList, ring_of_atom: Array) -> bool:
    """Whether atoms keep their distance, and no bond crosses another bond or passes close to an atom.

    Bonds of the same ring system may cross, as they must in a cage.
    """
    from scipy.spatial import cKDTree

    if len(cKDTree(as_rows(points)).query_pairs(MIN_SEPARATION + 0.01, output_type="ndarray")):
        return False
    if not len(edges.u):
        return True
    ring_of_bond = np.maximum(ring_of_atom[edges.u], ring_of_atom[edges.v])
    atoms, bonds = atoms_near_bonds(points, edges, MIN_SEPARATION / 2)
    offsets, _ = offsets_from_bonds(points[atoms], points[edges.u[bonds]], points[edges.v[bonds]])
    is_own_ring = (ring_of_atom[atoms] == ring_of_bond[bonds]) & (ring_of_atom[atoms] >= 0)
    if (abs(offsets[~is_own_ring]) < MIN_SEPARATION / 2).any():
        return False
    samples, bond = _along_bonds(points, edges)
    first, second = bond[cKDTree(as_rows(samples)).query_pairs(1.01, output_type="ndarray")].T

    def straddles(one: Array, other: Array) -> Array:
        start, span = points[edges.u[one]], points[edges.v[one]] - points[edges.u[one]]
        return ((points[edges.u[other]] - start) / span).imag * (
            (points[edges.v[other]] - start) / span
        ).imag < -1e-9

    is_own_ring = (ring_of_bond[first] == ring_of_bond[second]) & (ring_of_bond[first] >= 0)
    return not (straddles(first, second) & straddles(second, first) & ~is_own_ring).any()


def has_open_angles(points: Array, edges: EdgeList, ring_of_atom: Array, straight_atoms: Array) -> bool:
    """Whether the angles outside rings are neither too narrow nor straight.

    `straight_atoms` may be straight.
    """
    if not len(edges.u):
        return True
    corners = Corners.of(points, edges)
    angles, degree = corners.angles(points), edges.degree()[corners.centre]
    ring = ring_of_atom[corners.centre]
    is_at_ring_bond = (ring >= 0) & (
        (ring_of_atom[corners.first] == ring) | (ring_of_atom[corners.second] == ring)
    )
    is_narrow = (angles < LEAST_ANGLE + 0.005) & (degree <= 4) & ~is_at_ring_bond
    is_straight = (abs(angles - np.pi) < np.pi - STRAIGHT) & (degree == 2) & (ring < 0)
    return not (is_narrow | (is_straight & ~np.isin(corners.centre, straight_atoms))).any()


def has_even_bonds(points: Array, edges: EdgeList, ring_of_atom: Array) -> bool:
    """Whether the bonds outside rings differ in length by at most a tenth."""
    is_outside = (ring_of_atom[edges.u] < 0) | (ring_of_atom[edges.u] != ring_of_atom[edges.v])
    lengths = abs(points[edges.u] - points[edges.v])[is_outside]
    return bool(lengths.max(initial=0) <= 1.1 * lengths.min(initial=np.inf))


def shows_cis_and_trans(points: Array, double_bonds: list[DoubleBond]) -> bool:
    """Whether each marked double bond is drawn the right way, and bent enough to tell."""
    if not double_bonds:
        return True
    a, u, v, b = points[np.array([bond[:4] for bond in double_bonds])].T
    first, second = (np.sin(np.angle(arm * (v - u).conj())) for arm in (a - u, b - v))
    is_right = (first * second > 0) == [bond.is_cis for bond in double_bonds]
    is_right &= np.minimum(abs(first), abs(second)) > math.sin(_LEAST_BEND)
    return bool(is_right.all())
