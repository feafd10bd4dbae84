"""3D positions for the hydrocarbon of a sheet, a tube or a cone, in time that is linear in its size.

The carbons lie on the lattice's surface, and the hydrogens follow from them. Springs relax only what that
leaves strained. RDKit has no part in this, since it takes cubic time to find the rings.
"""

import math
from collections import deque
from itertools import combinations, islice

import numpy as np

from chemtrees._coordinates.spatial.relaxation import SOUND, note_strain, relaxation
from chemtrees._coordinates.spatial.restraints import Restraints
from chemtrees._graphs.edge_list import Array, EdgeList, sparse_adjacency
from chemtrees._members.fitting.surfaces import Surface
from chemtrees._progress import with_progress

_CONJUGATED_BOND, _SINGLE_BOND, _BOND_TO_HYDROGEN = 1.42, 1.54, 1.09  # Å
_TRIGONAL, _TETRAHEDRAL = math.radians(120), math.acos(-1 / 3)
_ROOM_INSIDE = 1.0  # Å from the axis of a cone, which a hydrogen needs to keep clear of the others
_MOST_ROUNDS = 4  # of relaxation; the strain that is left by then belongs to the shape


class LatticeShape:
    """The hydrocarbon whose carbons have these `edges`. If it `is_saturated`, it has only single bonds.

    In every result the carbons come first, and then the hydrogens of each carbon in turn.
    """

    def __init__(self, edges: EdgeList, surface: Surface, is_saturated: bool) -> None:
        self._edges, self._surface, self._is_saturated = edges, surface, is_saturated
        if is_saturated:
            self._bond, self._angle, bonds_of_a_carbon = _SINGLE_BOND, _TETRAHEDRAL, 4
        else:
            self._bond, self._angle, bonds_of_a_carbon = _CONJUGATED_BOND, _TRIGONAL, 3
        self._owners = np.arange(edges.size).repeat(bonds_of_a_carbon - edges.degree())  # of each hydrogen

    def on_the_surface(self) -> Array:
        """The positions that geometry alone gives."""
        if self._is_saturated:
            carbons, directions = self._puckered()
        else:
            carbons = self._bond * self._surface.positions
            directions = _unit(-self._bond_sums(carbons)[self._owners])
        return np.vstack([carbons, carbons[self._owners] + _BOND_TO_HYDROGEN * directions])

    def settled(self, name: str) -> Array:
        """The positions, centred and relaxed where that is needed. Any strain that is left gets a note."""
        positions, restraints = self.on_the_surface(), self._restraints()
        strain = restraints.strain(positions)
        # Rolling always shortens the bonds at the tip of a cone, by up to 13%.
        if self._surface.apex_atoms or not strain.is_within(SOUND):
            rounds = islice(relaxation(restraints, positions, bodies=[], seed=0), _MOST_ROUNDS)
            (positions,) = deque(with_progress(rounds, "rounds of relaxing"), maxlen=1)
            strain = restraints.strain(positions)
        note_strain(name, strain.beyond(SOUND))
        return positions - positions.mean(axis=0)

    def _bond_sums(self, carbons: Array) -> Array:
        """For each carbon, the sum of the unit vectors to the carbons beside it."""
        _, u, v = self._edges
        sums, along = np.zeros_like(carbons), _unit(carbons[v] - carbons[u])
        np.add.at(sums, u, along)
        np.add.at(sums, v, -along)
        return sums

    def _puckered(self) -> tuple[Array, Array]:
        """The carbons of fused chairs, as in graphane, and the direction of each hydrogen from its carbon."""
        # A tetrahedral bond rises by a third of its length, and the carbons at its ends share that rise.
        on_the_surface = self._bond * math.sqrt(8 / 9) * self._surface.positions
        axial = self._sides(on_the_surface)[:, None] * self._surface.normals
        carbons = on_the_surface + self._bond / 6 * axial
        directions = axial[self._owners]
        seconds = np.flatnonzero(np.diff(self._owners) == 0) + 1  # a carbon of the rim has two hydrogens
        directions[seconds] = _unit(-(self._bond_sums(carbons) + axial)[self._owners[seconds]])
        return carbons, directions

    def _sides(self, carbons: Array) -> Array:
        """For each carbon, 1 if it lies outside the surface with its hydrogen, and -1 if it lies inside."""
        from scipy.sparse.csgraph import dijkstra

        _, u, v = self._edges
        sides = (-1) ** dijkstra(sparse_adjacency(*self._edges), indices=0).astype(int)
        # Around an odd ring the sides cannot alternate, so one row of boats runs from the tip to the rim.
        # Its pairs of hydrogens have more room outside.
        if (sides[u] + sides[v]).min() < 0:
            sides = -sides
        if self._surface.apex_atoms:
            inside = carbons - (self._bond / 6 + _BOND_TO_HYDROGEN) * self._surface.normals
            from_the_axis = np.einsum("ij,ij->i", inside[:, :2], _unit(carbons[:, :2]))
            sides[from_the_axis < _ROOM_INSIDE] = 1
        return sides

    def _restraints(self) -> Restraints:
        """Every bond and angle is ideal, but for the angles inside the ring at the tip of a cone."""
        carbons, u, v = self._edges
        size = carbons + len(self._owners)
        edges = EdgeList(size, np.append(u, self._owners), np.append(v, np.arange(carbons, size)))
        lengths = np.where(edges.v < carbons, self._bond, _BOND_TO_HYDROGEN)

        around = np.array(edges.neighbours()[:carbons])
        centres = np.arange(carbons)
        corners = np.vstack([np.column_stack([a, centres, b]) for a, b in combinations(around.T, 2)])
        angles = np.full(len(corners), self._angle)
        if ring_size := self._surface.apex_atoms:
            angles[corners.max(axis=1) < ring_size] = math.pi - math.tau / ring_size

        # No carbon is held flat, since that would straighten the very curve that the shape needs.
        no_tetrahedra, is_hydrogen = np.zeros((0, 4), dtype=int), np.arange(size) >= carbons
        return Restraints(edges, lengths, corners, angles, no_tetrahedra, np.zeros(0), is_hydrogen)


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
