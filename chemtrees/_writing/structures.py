"""What the writers need to know of a structure, which is one of our own trees or a user's molecule."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from chemtrees._families import shared_tree
from chemtrees._molecules.tree_smiles import smiles_chunks

if TYPE_CHECKING:
    from rdkit import Chem

_LONGEST_LABEL = 40


@dataclass(frozen=True)
class Structure(ABC):
    name: str
    heavy_atoms: int
    wiener: int | None
    fields: Mapping[str, object]

    @property
    def label(self) -> str:
        name = self.name if len(self.name) <= _LONGEST_LABEL else f"{self.name[:_LONGEST_LABEL]}..."
        wiener = "" if self.wiener is None else f"W = {self.wiener}"
        return ", ".join(filter(None, [name, wiener]))

    @abstractmethod
    def smiles(self) -> Iterable[str]:
        """The SMILES, in chunks."""

    @abstractmethod
    def mol(self) -> Chem.Mol:
        """A new molecule, with the structure's name."""

    @abstractmethod
    def atoms(self) -> Iterable[str]:
        """Each vertex, as SMILES spells it."""

    @abstractmethod
    def edges(self) -> Iterable[tuple[int, int]]: ...


@dataclass(frozen=True)
class TreeStructure(Structure):
    """One of our own trees. Its valences were checked before, so an atom still over its valence becomes a
    dummy.
    """

    tree: shared_tree.Tree | None

    def smiles(self) -> Iterable[str]:
        return smiles_chunks(self.tree, skeleton=True)

    def mol(self) -> Chem.Mol:
        from chemtrees._molecules.parsing import mol_of_own_smiles

        mol = mol_of_own_smiles("".join(self.smiles()))
        mol.SetProp("_Name", self.name)
        return mol

    def atoms(self) -> Iterable[str]:
        return (atom.text for atom, _ in shared_tree.vertices(self.tree))

    def edges(self) -> Iterable[tuple[int, int]]:
        return shared_tree.edges(self.tree)


def checked_smiles(mol: Chem.Mol, name: str) -> str:
    """Its SMILES, with a note if that cannot hold all its stereochemistry."""
    from chemtrees._molecules.mol_smiles import smiles_of_mol
    from chemtrees._writing.lost_stereo import check_smiles

    smiles = smiles_of_mol(mol)
    check_smiles(mol, smiles, name)
    return smiles


def alkane_structure(smiles: str, wiener: int) -> Structure:
    """One of our own alkanes or skeletons, named by its SMILES."""
    tree = shared_tree.tree_of_smiles(smiles)
    return TreeStructure(smiles, tree.size if tree else 0, wiener, {}, tree)


@dataclass(frozen=True)
class MolStructure(Structure):
    """`text` is the SMILES as the user wrote it, if they did."""

    molecule: Chem.Mol
    text: str | None = None

    def smiles(self) -> Iterable[str]:
        return [self.text or checked_smiles(self.molecule, self.name)]

    def mol(self) -> Chem.Mol:
        from rdkit import Chem

        mol = Chem.Mol(self.molecule)
        mol.SetProp("_Name", self.name)
        return mol

    def atoms(self) -> Iterable[str]:
        atoms = map(self.molecule.GetAtomWithIdx, range(self.molecule.GetNumAtoms()))
        return (atom.GetSmarts() for atom in atoms if atom.GetAtomicNum() != 1)

    def edges(self) -> Iterable[tuple[int, int]]:
        from chemtrees._molecules.mol_graph import heavy_edges
        from chemtrees._writing.lost_stereo import check_graph_format

        check_graph_format(self.molecule, self.name)
        return heavy_edges(self.molecule).pairs()
