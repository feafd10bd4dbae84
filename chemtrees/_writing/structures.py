"""What the writers need to know of a structure, which is one of our own trees or a user's molecule."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from chemtrees._alkanes.naming import name_of_tree
from chemtrees._alkanes.skeletons import Alkane, plain_alkane
from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._members.rules import shared_tree
from chemtrees._molecules.smiles.tree_smiles import smiles_chunks
from chemtrees._writing.cells import for_people
from chemtrees._writing.rooted_trees import RootedTree, rooted_tree

if TYPE_CHECKING:
    from rdkit import Chem

    from chemtrees._members.rules.origins import Use
    from chemtrees._molecules.stereo import Stereo

_LONGEST_LABEL = 40
_MOST_ATOMS_NAMED_IN_A_LABEL = 9_999  # so few always have a name


@dataclass(frozen=True)
class Structure(ABC):
    name: str
    heavy_atoms: int
    wiener: int | None
    fields: Mapping[str, object]
    caption: str = field(default="", kw_only=True)  # under its name in a picture, in place of W
    file_title: str = field(default="", kw_only=True)  # for its file in a folder, in place of its name

    @property
    def label(self) -> str:
        """The text under its picture. An alkane that has no title but its SMILES shows its IUPAC name."""
        name = self.name
        if len(name) > _LONGEST_LABEL:  # a member's order stands last, and tells it from the others
            order = re.search("-[0-9]{1,9}$", name[_LONGEST_LABEL - 9 :])
            name = f"{name[:_LONGEST_LABEL]}...{order[0] if order else ''}"
        if self.name.endswith("ane"):
            name = self.name
        elif self.heavy_atoms <= _MOST_ATOMS_NAMED_IN_A_LABEL and (alkane := plain_alkane(self.name)):
            name = name_of_tree(alkane.neighbours) if len(alkane.parents) == self.heavy_atoms else name
        if self.caption:
            return f"{name}\n{self.caption}".lstrip()
        wiener = "" if self.wiener is None else f"W = {self.wiener}"
        return ", ".join(filter(None, [name, wiener]))

    def with_values(self, values: Mapping[str, object]) -> Structure:
        """With the values of some indices as its fields, and as its caption."""
        caption = ", ".join(f"{name} = {for_people(value)}" for name, value in values.items())
        return replace(self, fields={**self.fields, **values}, caption=caption)

    def formula(self) -> str:
        return formula_of(self.mol())

    def with_iupac_name(self) -> Structure:
        from chemtrees._molecules.alkanes import name_of_mol

        with prefixed(f"{brief(self.name) if self.name else 'a structure'} has no name: "):
            name = name_of_mol(self.mol())
        fields = {**self.fields, "name": name} if "name" in self.fields else self.fields
        return replace(self, name=name, fields=fields)

    def as_rooted_tree(self) -> RootedTree:
        try:
            return self._rooted()
        except ChemtreesError as error:
            raise ChemtreesError(
                f"{brief(self.name) if self.name else 'a structure'} cannot be drawn as a rooted tree: "
                f"{error}; leave out --rooted (rooted=True)"
            ) from None

    def _rooted(self) -> RootedTree:
        return rooted_tree(list(self.atoms()), self.edges())

    def mol_for_flat_molfile(self) -> Chem.Mol:
        """Like `mol`, but it may skip finding aromaticity, which is slow and which no molfile holds."""
        return self.mol()

    def residues(self) -> list[list[int]]:
        """The atoms of each residue for a PDB file. Only a member of a family has any."""
        return []

    def units_of_a_ring(self) -> list[Sequence[int | None]]:
        """For a cyclic member, the atoms of each unit in the same order."""
        return []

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
    """One of our own trees.

    Its valences were checked before, so an atom that is still over its valence becomes a dummy atom.
    """

    tree: shared_tree.Tree | None

    def smiles(self) -> Iterable[str]:
        return smiles_chunks(self.tree, skeleton=True)

    def mol(self) -> Chem.Mol:
        return _own_mol("".join(self.smiles()), self.name)

    def atoms(self) -> Iterable[str]:
        return (atom.text for atom, _ in shared_tree.vertices(self.tree))

    def edges(self) -> Iterable[tuple[int, int]]:
        return shared_tree.edges(self.tree)


@dataclass(frozen=True)
class MemberStructure(TreeStructure):
    """A member of a family. `stereo` finds its stereochemistry, if it has any, from the uses of its rules."""

    text: str  # its SMILES without stereo marks
    uses: Callable[[], Sequence[Use]]
    stereo: Callable[[Sequence[Use], Chem.Mol], Stereo] | None
    parts: Callable[[], Sequence[int | None]]  # for each vertex, the earlier member that it comes from
    is_cyclic: bool = False
    newest_child_first: bool = False

    def _rooted(self) -> RootedTree:
        edges = list(self.edges())
        if self.newest_child_first:
            edges.reverse()
        return rooted_tree(list(self.atoms()), edges, self.parts())

    def units_of_a_ring(self) -> list[Sequence[int | None]]:
        return [use.numbers for use in self.uses()] if self.is_cyclic else []

    def smiles(self) -> Iterable[str]:
        if not self.stereo:
            return [self.text]
        from chemtrees._molecules.smiles.smiles_marks import with_marks
        from chemtrees._writing.lost_stereo import require_same_isomer

        mol = self.mol()
        smiles = with_marks(self.text, mol, range(mol.GetNumAtoms()))
        require_same_isomer(mol, smiles, self.name)
        return [smiles]

    def mol(self) -> Chem.Mol:
        """A new molecule, with those stereo marks of the rules that mean something in this member."""
        from rdkit import Chem

        from chemtrees._molecules.meaningless_marks import drop_meaningless_marks
        from chemtrees._molecules.rdkit_log import quiet_rdkit

        mol = _own_mol(self.text, self.name)
        if not self.stereo:
            return mol
        if is_aromatic := self.is_cyclic and _has_an_aromatic_hoop(mol):
            mol = self._as_written()  # an aromatic bond is neither cis nor trans
            Chem.GetSymmSSSR(mol)
        with quiet_rdkit:
            stereo = self.stereo(self.uses(), mol)
            stereo.set_on(mol)
            drop_meaningless_marks(mol)
        if is_aromatic:  # RDKit has judged the hoop's marks meaningless
            in_rings = [
                bond for bond in stereo.double_bonds if mol.GetBondBetweenAtoms(bond.u, bond.v).IsInRing()
            ]
            stereo._replace(centres=[], double_bonds=in_rings).set_on(mol)
        return mol

    def mol_for_flat_molfile(self) -> Chem.Mol:
        from rdkit import Chem

        from chemtrees._molecules.large_rings import MOST_ATOMS_FOR_RING_PERCEPTION

        if self.stereo or self.heavy_atoms <= MOST_ATOMS_FOR_RING_PERCEPTION:
            return self.mol()
        mol = self._as_written()
        if mol.GetNumBonds() >= mol.GetNumAtoms():
            Chem.GetSSSR(mol)  # RDKit's writer needs the rings, and takes far longer to find them itself
        return mol

    def _as_written(self) -> Chem.Mol:
        """With the bonds of its SMILES, and no search for aromatic rings."""
        from rdkit import Chem

        from chemtrees._molecules.large_rings import limit_ring_systems
        from chemtrees._molecules.parsing import parse_smiles

        mol = parse_smiles(self.text)
        limit_ring_systems(mol)
        Chem.SanitizeMol(mol, Chem.SANITIZE_CLEANUP | Chem.SANITIZE_PROPERTIES)
        mol.SetProp("_Name", self.name)
        return mol

    def residues(self) -> list[list[int]]:
        return [use.own_atoms for use in self.uses()]


def _has_an_aromatic_hoop(mol: Chem.Mol) -> bool:
    """RDKit calls a conjugated ring of any size aromatic, if it has 4n + 2 electrons."""
    from chemtrees._molecules.stereo import SMALLEST_RING_WITH_TRANS

    large = (ring for ring in mol.GetRingInfo().AtomRings() if len(ring) >= SMALLEST_RING_WITH_TRANS)
    return any(all(mol.GetAtomWithIdx(atom).GetIsAromatic() for atom in ring) for ring in large)


def formula_of(mol: Chem.Mol) -> str:
    from rdkit.Chem.rdMolDescriptors import CalcMolFormula

    return CalcMolFormula(mol)


def alkane_formula(carbons: int) -> str:
    return f"C{carbons if carbons > 1 else ''}H{2 * carbons + 2}"


def _own_mol(smiles: str, name: str) -> Chem.Mol:
    from chemtrees._molecules.parsing import mol_of_own_smiles

    mol = mol_of_own_smiles(smiles)
    mol.SetProp("_Name", name)
    return mol


@dataclass(frozen=True)
class AlkaneStructure(Structure):
    """An alkane that is given by its plain SMILES. Thousands are written at once, so it skips all it can."""

    text: str
    alkane: Alkane

    def smiles(self) -> Iterable[str]:
        return [self.text]

    def mol(self) -> Chem.Mol:
        return _own_mol(self.text, self.name)

    def formula(self) -> str:
        return alkane_formula(self.heavy_atoms)

    def atoms(self) -> Iterable[str]:
        return "C" * self.heavy_atoms

    def edges(self) -> Iterable[tuple[int, int]]:
        return [(parent, atom) for atom, parent in enumerate(self.alkane.parents) if atom]

    def with_iupac_name(self) -> Structure:
        return replace(self, name=name_of_tree(self.alkane.neighbours))


def alkane_structure(smiles: str) -> Structure | None:
    """An alkane titled with its plain SMILES, or None if the text is anything else."""
    alkane = plain_alkane(smiles)
    return AlkaneStructure(smiles, len(alkane.parents), alkane.wiener, {}, smiles, alkane) if alkane else None


def isomer_structure(smiles: str) -> Structure:
    """One of our own alkanes, or a skeleton that has dummy atoms, titled with its SMILES."""
    if structure := alkane_structure(smiles):
        return structure
    tree = shared_tree.tree_of_smiles(smiles)
    edges = shared_tree.edges(tree)
    wiener = Alkane([-1, *(parent for parent, _ in edges)], []).wiener
    return TreeStructure(smiles, len(edges) + 1, wiener, {}, tree)


@dataclass(frozen=True)
class MolStructure(Structure):
    """`text` is the SMILES as the user wrote it, if they did."""

    molecule: Chem.Mol
    text: str | None = None

    def smiles(self) -> Iterable[str]:
        from chemtrees._writing.lost_stereo import smiles_of_the_isomer

        return [self.text or smiles_of_the_isomer(self.molecule, self.name)]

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
        from chemtrees._writing.lost_stereo import note_loss_in_a_graph

        note_loss_in_a_graph(self.molecule, self.name)
        return heavy_edges(self.molecule).pairs()


@dataclass(frozen=True)
class GraphStructure(Structure):
    """A graph that is not written as a molecule, so its degrees may be past any atom's."""

    pairs: Callable[[], Iterable[tuple[int, int]]]
    atom: str = "*"

    def smiles(self) -> Iterable[str]:
        raise ChemtreesError("it is a graph, and not a molecule")

    def mol(self) -> Chem.Mol:
        raise ChemtreesError("it is a graph, and not a molecule")

    def with_iupac_name(self) -> Structure:
        from chemtrees._graphs.edge_list import EdgeList
        from chemtrees._molecules.alkanes import name_of_edges

        with prefixed(f"{brief(self.name)} has no name: "):
            return replace(self, name=name_of_edges(EdgeList.of(self.heavy_atoms, list(self.pairs()))))

    def atoms(self) -> Iterable[str]:
        return self.atom * self.heavy_atoms

    def edges(self) -> Iterable[tuple[int, int]]:
        return self.pairs()
