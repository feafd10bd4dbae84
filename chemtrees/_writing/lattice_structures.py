"""A sheet, a tube or a cone in space. It may have so many rings that RDKit must never look for them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from chemtrees._writing.structures import MolStructure

if TYPE_CHECKING:
    from rdkit import Chem


@dataclass(frozen=True)
class LatticeInSpace(MolStructure):
    """Its `molecule` is a hydrocarbon in a Kekulé form, with 3D coordinates and the hydrogens to be shown."""

    def molblock(self) -> str:
        """The text that `molfiles.molblock` would give, without RDKit's cubic search for rings."""
        from chemtrees._writing.molfiles import hydrocarbon_molblock

        mol = self.molecule
        positions = enumerate(mol.GetConformer().GetPositions().tolist())
        atoms = [(mol.GetAtomWithIdx(number).GetSymbol(), x, y, z) for number, (x, y, z) in positions]
        return hydrocarbon_molblock(self.name, atoms, _bonds_of(mol), is_3d=True)


def _bonds_of(mol: Chem.Mol) -> list[tuple[int, int, int]]:
    """In the molecule's order. They are reached from the atoms, since a loop over `GetBonds` is quadratic."""
    atoms = map(mol.GetAtomWithIdx, range(mol.GetNumAtoms()))
    by_number = {bond.GetIdx(): bond for atom in atoms for bond in atom.GetBonds()}
    return [
        (bond.GetBeginAtomIdx() + 1, bond.GetEndAtomIdx() + 1, int(bond.GetBondTypeAsDouble()))
        for _, bond in sorted(by_number.items())
    ]
