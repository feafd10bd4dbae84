"""Recognise the RDKit molecules that are acyclic alkanes, and name them."""

from rdkit import Chem

from chemtrees._alkanes.naming import name_of_tree
from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._molecules.mol_graph import heavy_edges
from chemtrees._molecules.sanitising import finished
from chemtrees._molecules.stereo import marked_atoms

_FAULTS = {
    Chem.MolFromSmarts("[#0]"): "it has a dummy atom",
    Chem.MolFromSmarts("[!#6;!#1]"): "it has an element other than carbon and hydrogen",
    Chem.MolFromSmarts("[!+0]"): "it has a charged atom",
    Chem.MolFromSmarts("*!-*"): "it has a bond that is not single",
    Chem.MolFromSmarts("[#6!X4]"): "it has a carbon without exactly four bonds, as a radical does",
    Chem.MolFromSmarts("[#1!$(*-[#6])]"): "it has a hydrogen that is bonded to no carbon",
}
_ISOTOPE = Chem.MolFromSmarts("[!0]")


def name_of_mol(drawn: Chem.Mol) -> str:
    mol = Chem.Mol(drawn)
    mol.UpdatePropertyCache(strict=False)
    for pattern, fault in _FAULTS.items():
        if mol.HasSubstructMatch(pattern):
            raise _no_alkane(fault)
    name = name_of_edges(heavy_edges(mol))
    if mol.HasSubstructMatch(_ISOTOPE):
        raise ChemtreesError("our names show no isotopes; remove them to name the unlabelled alkane")
    if marked_atoms(mol) and marked_atoms(finished(mol)):  # a mark may distinguish nothing
        raise ChemtreesError("our names show no stereochemistry; remove the marks to name the constitution")
    return name


def name_of_edges(edges: EdgeList) -> str:
    if not edges.size:
        raise _no_alkane("it has no atoms")
    if edges.fragments().any():
        raise _no_alkane("it has several fragments")
    if len(edges.u) >= edges.size:
        raise _no_alkane("it has a ring")
    if (degree := edges.degree().max()) > CARBON_VALENCE:
        raise _no_alkane(f"it has a vertex of degree {degree}")
    return name_of_tree(edges.neighbours())


def _no_alkane(fault: str) -> ChemtreesError:
    return ChemtreesError(f"only an acyclic alkane can be named, and {fault}")


def small_alkane_skeleton(mol: Chem.Mol, most_carbons: int) -> list[list[int]] | None:
    """The adjacency lists of a sanitised alkane whose carbons come before any hydrogens. Otherwise None."""
    carbons = mol.GetNumHeavyAtoms()
    is_a_tree = mol.GetNumBonds() == mol.GetNumAtoms() - 1 and not mol.GetRingInfo().NumRings()
    if not (0 < carbons <= most_carbons and is_a_tree) or any(map(mol.HasSubstructMatch, _FAULTS)):
        return None
    if any(mol.GetAtomWithIdx(atom).GetAtomicNum() != 6 for atom in range(carbons)):
        return None
    return heavy_edges(mol).neighbours()
