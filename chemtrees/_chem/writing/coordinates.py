"""Coordinates for a molecule, flat or in three dimensions."""

from rdkit import Chem

from chemtrees._chem.writing.flat_coordinates import flattened
from chemtrees._chem.writing.spatial_coordinates import embedded


def with_coordinates(mol: Chem.Mol, hydrogens: bool, three_d: bool) -> Chem.Mol:
    """The molecule's own coordinates where they will do, and new ones otherwise."""
    if mol.GetNumConformers() and mol.GetConformer().Is3D():
        return Chem.AddHs(mol, addCoords=True) if hydrogens else mol
    return embedded(mol, hydrogens) if three_d else flattened(mol, hydrogens)
