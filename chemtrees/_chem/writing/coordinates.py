"""Coordinates for a molecule, flat or in three dimensions."""

from collections.abc import Iterator

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import rdDepictor

from chemtrees._chem.mol_graph import all_edges
from chemtrees._errors import ChemtreesError
from chemtrees._math.geometry.radial import is_clear, radial_layout
from chemtrees._math.indices.block_tree import BlockTree
from chemtrees._math.indices.quantities import Array

_MOST_ATOMS_FOR_RDKIT = 150  # its layout is cubic, and rarely clear past this size
_EMBEDDING_SECONDS = 20
_LONGEST_BOND = 1.2  # times the sum of the covalent radii


def with_coordinates(mol: Chem.Mol, hydrogens: bool, three_d: bool) -> Chem.Mol:
    """The molecule's own coordinates where they will do, and new ones otherwise."""
    if mol.GetNumConformers() and mol.GetConformer().Is3D():
        return Chem.AddHs(mol, addCoords=True) if hydrogens else mol
    return embedded(mol, hydrogens) if three_d else flattened(mol, hydrogens)


def flattened(mol: Chem.Mol, hydrogens: bool = False) -> Chem.Mol:
    """RDKit's conventional drawing where nothing collides in it, or else our radial one (for a tree)."""
    if _has_flat_coordinates(mol):
        return Chem.AddHs(mol, addCoords=True) if hydrogens else mol
    if not BlockTree(all_edges(mol)).is_tree or _has_cis_or_trans(mol):
        return next(_conventional(mol, hydrogens))
    for drawing in _conventional(mol, hydrogens) if mol.GetNumAtoms() <= _MOST_ATOMS_FOR_RDKIT else ():
        if is_clear(drawing.GetConformer().GetPositions(), all_edges(drawing)):
            return drawing
    mol = Chem.AddHs(mol) if hydrogens else mol
    return _with_positions(mol, np.pad(radial_layout(all_edges(mol)), [(0, 0), (0, 1)]), is_3d=False)


def _has_flat_coordinates(mol: Chem.Mol) -> bool:
    """A molfile without coordinates has zeros in their place."""
    if not mol.GetNumConformers() or mol.GetConformer().Is3D():
        return False
    return bool(mol.GetConformer().GetPositions().any())


def _has_cis_or_trans(mol: Chem.Mol) -> bool:
    double_bonds = mol.GetSubstructMatches(Chem.MolFromSmarts("*=*"), uniquify=False, maxMatches=2**31 - 1)
    return any(
        mol.GetBondBetweenAtoms(*ends).GetStereo() > Chem.BondStereo.STEREOANY for ends in double_bonds
    )


def _conventional(mol: Chem.Mol, hydrogens: bool) -> Iterator[Chem.Mol]:
    rdDepictor.Compute2DCoords(mol, forceRDKit=True)
    if not hydrogens:
        yield mol
        return
    positions = mol.GetConformer().GetPositions()
    for stretch in (1, 1.5, 2, 3):  # longer bonds leave room for the hydrogens
        yield Chem.AddHs(_with_positions(mol, stretch * positions, is_3d=False), addCoords=True)


def _with_positions(mol: Chem.Mol, positions: Array, is_3d: bool) -> Chem.Mol:
    conformer = Chem.Conformer(len(positions))
    conformer.Set3D(is_3d)
    conformer.SetPositions(positions)
    mol.RemoveAllConformers()
    mol.AddConformer(conformer)
    return mol


def embedded(mol: Chem.Mol, hydrogens: bool) -> Chem.Mol:
    """Add one conformer: seeded ETKDG, relaxed with MMFF or else UFF."""
    from rdkit.Chem import rdDistGeom, rdForceFieldHelpers

    def refusal(cause: str) -> ChemtreesError:
        return ChemtreesError(f"no 3D structure for {mol.GetProp('_Name')}: {cause}; leave out --3d")

    if not mol.GetNumAtoms():
        return flattened(mol)
    full = Chem.AddHs(mol)
    parameters = rdDistGeom.ETKDGv3()
    parameters.randomSeed, parameters.useRandomCoords = 1947, True
    parameters.maxIterations, parameters.timeout = 20, _EMBEDDING_SECONDS
    with rdBase.BlockLogs():
        if rdForceFieldHelpers.MMFFHasAllMoleculeParams(full):
            relax = rdForceFieldHelpers.MMFFOptimizeMolecule
        elif rdForceFieldHelpers.UFFHasAllMoleculeParams(full):
            relax = rdForceFieldHelpers.UFFOptimizeMolecule
        else:
            raise refusal("no force field covers its atoms (a skeleton's dummy atoms have no geometry)")
        if rdDistGeom.EmbedMolecule(full, parameters) < 0 or not full.GetNumConformers():
            raise refusal("RDKit found no embedding, and it may be too crowded to exist")
        relax(full, maxIters=2000)
    positions, edges = full.GetConformer().GetPositions(), all_edges(full)
    radii = np.array([Chem.GetPeriodicTable().GetRcovalent(atom.GetAtomicNum()) for atom in full.GetAtoms()])
    lengths = np.linalg.norm(positions[edges.u] - positions[edges.v], axis=1)
    if (lengths > _LONGEST_BOND * (radii[edges.u] + radii[edges.v])).any():
        raise refusal("it is so crowded that its bonds are pulled apart")
    return full if hydrogens else _with_positions(mol, positions[: mol.GetNumAtoms()].copy(), is_3d=True)
