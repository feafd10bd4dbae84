"""Coordinates for a molecule, flat or in three dimensions."""

import numpy as np
from rdkit import Chem, rdBase

from chemtrees._chem.mol_graph import all_edges
from chemtrees._chem.writing.conformers import with_positions
from chemtrees._chem.writing.flat_coordinates import flattened
from chemtrees._errors import ChemtreesError

_EMBEDDING_SECONDS = 20
_LONGEST_BOND = 1.2  # times the sum of the covalent radii


def with_coordinates(mol: Chem.Mol, hydrogens: bool, three_d: bool) -> Chem.Mol:
    """The molecule's own coordinates where they will do, and new ones otherwise."""
    if mol.GetNumConformers() and mol.GetConformer().Is3D():
        return Chem.AddHs(mol, addCoords=True) if hydrogens else mol
    return embedded(mol, hydrogens) if three_d else flattened(mol, hydrogens)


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
    return full if hydrogens else with_positions(mol, positions[: mol.GetNumAtoms()].copy(), is_3d=True)
