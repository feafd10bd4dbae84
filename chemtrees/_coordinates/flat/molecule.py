"""Flat coordinates for an RDKit molecule. RDKit's own layout is kept if it passes our tests."""

from collections.abc import Sequence

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdDepictor

from chemtrees._coordinates.conformers import with_positions
from chemtrees._coordinates.flat import clearance, small_trees
from chemtrees._coordinates.flat.by_branches import Sketch, draw
from chemtrees._coordinates.flat.clouds import BOND
from chemtrees._coordinates.flat.hoops import hoop_layouts
from chemtrees._coordinates.flat.polygons import glued_polygons
from chemtrees._coordinates.flat.radial import radial_layout
from chemtrees._coordinates.flat.relaxation import relaxed
from chemtrees._coordinates.rigid_bodies import bodies_of, ring_of_each_atom
from chemtrees._errors import ChemtreesError
from chemtrees._graphs.block_tree import BlockTree
from chemtrees._graphs.edge_list import Array, EdgeList
from chemtrees._graphs.neighbours import longest_path
from chemtrees._molecules.alkanes import small_alkane_skeleton
from chemtrees._molecules.large_rings import MAX_DRAWN_RING_SYSTEM
from chemtrees._molecules.mol_graph import all_edges, matches, skeleton
from chemtrees._molecules.stereo import DoubleBond, double_bonds_of
from chemtrees._notes import warn_of

_MOST_ATOMS_FOR_RDKIT = 60  # its drawings of larger molecules usually overlap
_MOST_ATOMS_PIECE_BY_PIECE = 5_000  # a larger tree is drawn on circles, which is many times quicker
_MOST_ATOMS_MOVED_APART = 200  # that takes quadratic time
_HYDROGEN = Chem.MolFromSmarts("[#1]")
_STRAIGHT = Chem.MolFromSmarts("[D2;$(*#*),$(*$*),$([#6,#7](=*)=*)]")


def flattened(mol: Chem.Mol, hydrogens: bool = False, units: Sequence[Sequence[int | None]] = ()) -> Chem.Mol:
    """Give the molecule flat coordinates, unless it has some already. `units` are those of a cyclic member.

    Readers take cis and trans from the drawing. So one that shows a double bond wrongly is never given.
    """
    if _has_flat_coordinates(mol) and clearance.shows_cis_and_trans(_points_of(mol), double_bonds_of(mol)):
        return Chem.AddHs(mol, addCoords=True) if hydrogens else mol
    mol = Chem.AddHs(mol) if hydrogens else mol
    double_bonds = double_bonds_of(mol)
    mol = (_as_a_hoop(mol, double_bonds, units) if units else None) or _drawn(mol, double_bonds)
    if double_bonds and not clearance.shows_cis_and_trans(_points_of(mol), double_bonds):
        raise ChemtreesError(
            f"{_name_of(mol)} has a cis or trans bond that cannot be drawn flat; "
            "write its SMILES or a 3D structure, which keep it"
        )
    return mol


def _sketch_of(mol: Chem.Mol, edges: EdgeList, double_bonds: list[DoubleBond]) -> Sketch:
    hydrogens, straight = (set(matches(mol, pattern).ravel().tolist()) for pattern in (_HYDROGEN, _STRAIGHT))
    return Sketch(edges, hydrogens, straight, double_bonds, _ring_system)


def _as_a_hoop(
    mol: Chem.Mol, double_bonds: list[DoubleBond], units: Sequence[Sequence[int | None]]
) -> Chem.Mol | None:
    edges = all_edges(mol)
    for points in hoop_layouts(_sketch_of(mol, edges, double_bonds), units, lambda chain: draw(chain).points):
        is_clear = clearance.is_clear(points, edges, np.full(edges.size, -1))
        if is_clear and clearance.shows_cis_and_trans(points, double_bonds):
            return _with_points(mol, points)
    return None


def _drawn(mol: Chem.Mol, double_bonds: list[DoubleBond]) -> Chem.Mol:
    """Give the molecule flat coordinates, by the first way that suits it.

    A small alkane gets a zigzag. Another small molecule gets RDKit's drawing, if that is clear and even.
    Otherwise we draw each fragment, and put them side by side.
    """
    if mol.GetNumHeavyAtoms() == mol.GetNumAtoms() <= small_trees.MOST_ATOMS:
        alkane = small_alkane_skeleton(mol, small_trees.MOST_ATOMS)
        if alkane and (layout := small_trees.small_tree_layout(alkane)):
            return _with_points(mol, np.array(layout))
    edges = all_edges(mol)
    straight = matches(mol, _STRAIGHT).ravel()
    # We draw rings as regular polygons, which cannot show a trans bond inside a ring. RDKit can.
    needs_rdkit = any(mol.GetBondBetweenAtoms(bond.u, bond.v).IsInRing() for bond in double_bonds)
    if edges.size <= _MOST_ATOMS_FOR_RDKIT or needs_rdkit:
        points, ring_of_atom = _by_rdkit(mol), ring_of_each_atom(bodies_of(edges.joined_up()))[:-1]
        is_clear = clearance.is_clear(points, edges, ring_of_atom)
        if needs_rdkit and not is_clear:
            _note_overlap(mol)
        is_clear = is_clear and not _has_a_coil(edges)
        is_open = clearance.has_open_angles(points, edges, ring_of_atom, straight)
        if needs_rdkit or (is_clear and is_open and clearance.has_even_bonds(points, edges, ring_of_atom)):
            return _with_points(mol, _level(points, edges)) if _is_one_tree(edges) else mol
    whole = _sketch_of(mol, edges, double_bonds)
    points = np.zeros(edges.size, complex)
    fragment_of, right = edges.fragments(), 0.0
    for fragment in range(fragment_of.max() + 1):  # side by side
        sketch = _fragment_of(whole, fragment_of == fragment)
        own = _level(_points(mol, sketch), sketch.edges)
        points[fragment_of == fragment] = own + right - own.real.min()
        right += np.ptp(own.real) + 2 * BOND
    return _with_points(mol, points - points.mean())


def _with_points(mol: Chem.Mol, points: Array) -> Chem.Mol:
    positions = np.zeros((len(points), 3))
    positions[:, 0], positions[:, 1] = points.real, points.imag
    return with_positions(mol, positions, is_3d=False)


def _is_one_tree(edges: EdgeList) -> bool:
    return edges.size > 0 and BlockTree(edges).is_tree


def _has_flat_coordinates(mol: Chem.Mol) -> bool:
    """All-zero coordinates do not count: a molfile without a drawing has those."""
    if not mol.GetNumConformers() or mol.GetConformer().Is3D():
        return False
    return bool(mol.GetConformer().GetPositions().any())


def _by_rdkit(mol: Chem.Mol) -> Array:
    if mol.GetNumAtoms() > MAX_DRAWN_RING_SYSTEM:
        raise ChemtreesError(
            f"drawing these rings is past the limit of {MAX_DRAWN_RING_SYSTEM:,} atoms; use smi"
        )
    rdDepictor.Compute2DCoords(mol, forceRDKit=True, useRingTemplates=True)
    return _points_of(mol)


def _points_of(mol: Chem.Mol) -> Array:
    positions = mol.GetConformer().GetPositions().reshape(-1, 3)
    return positions[:, 0] + 1j * positions[:, 1]


def _fragment_of(whole: Sketch, is_kept: Array) -> Sketch:
    number = (np.cumsum(is_kept) - 1).tolist()
    return Sketch(
        whole.edges.among(is_kept),
        {number[atom] for atom in whole.hydrogens if is_kept[atom]},
        {number[atom] for atom in whole.straight_atoms if is_kept[atom]},
        [
            DoubleBond(number[a], number[u], number[v], number[b], is_cis)
            for a, u, v, b, is_cis in whole.double_bonds
            if is_kept[u]
        ],
        _ring_system,
    )


def _points(mol: Chem.Mol, sketch: Sketch) -> Array:
    size, u, _ = sketch.edges
    if size > _MOST_ATOMS_PIECE_BY_PIECE and len(u) < size and not sketch.double_bonds:
        return radial_layout(sketch.edges) @ [1, 1j]
    drawing = draw(sketch)
    rings = {id(body.ring): body.ring for body in drawing.bodies if body.ring is not None}
    if not drawing.is_clear or any(map(_is_coiled, rings.values())):
        _note_overlap(mol)
    return relaxed(sketch, drawing)


def _name_of(mol: Chem.Mol) -> str:
    return mol.GetProp("_Name") if mol.HasProp("_Name") else "a structure"


def _note_overlap(mol: Chem.Mol) -> None:
    name = _name_of(mol)
    warn_of("overlap", f"the rings of {name} leave no room for a flat drawing without overlap", "structure")


def _has_a_coil(edges: EdgeList) -> bool:
    has_three_rings = len(edges.u) > edges.size + 1
    return has_three_rings and any(_is_coiled(shape.edges) for shape in BlockTree(edges.joined_up()).shapes)


def _is_coiled(ring: EdgeList) -> bool:
    """Whether its polygons come round to lie on each other, as a helicene's do."""
    points = glued_polygons(ring) if len(ring.u) > ring.size + 1 else None
    if points is None:
        return False
    _, distinct = np.unique(np.round(points, 1), return_index=True)  # a long helicene has too many near pairs
    return len(distinct) < ring.size or not clearance.is_clear(points, ring, np.full(ring.size, -1))


def _ring_system(ring: EdgeList) -> Array:
    """The layout of a ring system without substituents.

    In a cage or a coil, atoms that coincide are moved apart.
    """
    points = glued_polygons(ring)
    if points is not None and (ring.size > _MOST_ATOMS_MOVED_APART or not _is_coiled(ring)):
        return points
    if points is None:
        points = _by_rdkit(skeleton(ring))
    nudges = 0.01 * np.exp(1j * np.arange(ring.size))  # for atoms at the very same place
    for _ in range(200):
        offsets = points[:, None] - points
        is_near = abs(offsets) + np.eye(ring.size) < clearance.MIN_SEPARATION + 0.1
        if not is_near.any():
            break
        offsets += nudges[:, None] - nudges
        points = points + 0.05 * np.where(is_near, offsets / (abs(offsets) + 1e-12), 0).sum(axis=1)
    return points


def _level(points: Array, edges: EdgeList) -> Array:
    """Rotate the drawing so that a small tree's main chain, or else the longest extent, is horizontal."""
    if edges.size <= small_trees.MOST_ATOMS and _is_one_tree(edges):
        return np.array(small_trees.level_along(longest_path(edges.neighbours()), points.tolist()))
    centred = points - points.mean()
    return centred * np.exp(-0.5j * np.angle(np.round((centred**2).sum(), 6)))
