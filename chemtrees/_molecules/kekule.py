"""Kekulise a molecule one ring system at a time.

RDKit's own search takes quadratic time if there are many. It also gives up on some tubes and cones that
have a Kekulé form, and our own matching then finds one.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeVar

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.block_tree import BlockTree, RingShape
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._graphs.perfect_matching import double_bonds
from chemtrees._molecules.bond_types import SYMBOL_OF_TYPE, TYPE_OF_SYMBOL
from chemtrees._molecules.large_rings import MAX_RING_SYSTEM_ATOMS
from chemtrees._molecules.mol_graph import all_edges, matches
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._smiles_tokens import Bond

T = TypeVar("T")

_AROMATIC_ATOM, _AROMATIC_BOND = Chem.MolFromSmarts("a"), Chem.MolFromSmarts("*:*")
_UNMARKED_AROMATIC_ATOM = Chem.MolFromSmarts("A:*")


def add_bond(mol: Chem.RWMol, u: int, v: int, bond: str) -> None:
    is_aromatic = mol.GetAtomWithIdx(u).GetIsAromatic() and mol.GetAtomWithIdx(v).GetIsAromatic()
    mol.AddBond(u, v, TYPE_OF_SYMBOL[bond or (":" if is_aromatic else "-")])


@lru_cache(maxsize=4096)
def kekule_form(atoms: tuple[str, ...], bonds: tuple[Bond, ...]) -> tuple[Chem.BondType, ...] | None:
    """The kind of each bond in a Kekulé form of one ring system with its neighbouring atoms, or None."""
    with quiet_rdkit:
        mol = Chem.RWMol(Chem.MolFromSmiles(".".join(atoms), sanitize=False))
        for bond in bonds:
            add_bond(mol, *bond)
        steps = Chem.SANITIZE_CLEANUP | Chem.SANITIZE_KEKULIZE
        mol.UpdatePropertyCache(strict=False)
        aromatic = Chem.Mol(mol)  # a search that fails leaves its molecule half changed
        is_past_the_limit = len(atoms) > MAX_RING_SYSTEM_ATOMS
        if is_past_the_limit or Chem.SanitizeMol(mol, steps, catchErrors=True) != Chem.SANITIZE_NONE:
            return _by_matching(aromatic, bonds)
        is_bad = any(mol.GetAtomWithIdx(p.GetAtomIdx()).IsInRing() for p in Chem.DetectChemistryProblems(mol))
        return None if is_bad else tuple(mol.GetBondBetweenAtoms(u, v).GetBondType() for u, v, _ in bonds)


def _by_matching(mol: Chem.Mol, bonds: tuple[Bond, ...]) -> tuple[Chem.BondType, ...] | None:
    """Like `kekule_form`, but we pair the atoms that lack a double bond ourselves."""
    if Chem.SanitizeMol(mol, Chem.SANITIZE_CLEANUP | Chem.SANITIZE_PROPERTIES, catchErrors=True):
        return None
    atoms = map(mol.GetAtomWithIdx, range(mol.GetNumAtoms()))
    lacking = [atom.GetIdx() for atom in atoms if lacks_a_double_bond(atom)]
    kinds = {(u, v): mol.GetBondBetweenAtoms(u, v).GetBondType() for u, v, _ in bonds}
    aromatic = [ends for ends, kind in kinds.items() if kind == Chem.BondType.AROMATIC]
    if (pairs := double_bonds(lacking, aromatic)) is None:
        return None
    doubled = set(map(frozenset, pairs))
    for ends in aromatic:
        kinds[ends] = Chem.BondType.DOUBLE if frozenset(ends) in doubled else Chem.BondType.SINGLE
    return tuple(kinds.values())


def lacks_a_double_bond(atom: Chem.Atom) -> bool:
    """Whether its valence is not used up if all its aromatic bonds are single."""
    orders = [
        1 if bond.GetBondType() == Chem.BondType.AROMATIC else bond.GetValenceContrib(atom)
        for bond in atom.GetBonds()
    ]
    return bool(atom.GetIsAromatic() and sum(orders) + atom.GetTotalNumHs() < atom.GetTotalValence())


def in_a_kekule_form(mol: Chem.Mol, call: Callable[[Chem.Mol], T]) -> T:
    """Call a function of RDKit's. If that finds no Kekulé form, call it again with one of ours."""
    try:
        with quiet_rdkit:
            return call(mol)
    except Chem.MolSanitizeException:
        kekulize_by_ring_system(mol)
        return call(mol)


def kekulize_by_ring_system(mol: Chem.Mol) -> None:
    """Kekulise the molecule in place. RDKit is asked only once for each different ring system."""
    mol.UpdatePropertyCache(strict=False)
    if not (mol.HasSubstructMatch(_AROMATIC_ATOM) or mol.HasSubstructMatch(_AROMATIC_BOND)):
        return
    edges = all_edges(mol)
    neighbours = edges.neighbours()
    shapes = BlockTree(edges.joined_up()).shapes
    _mark_aromatic_atoms(mol, edges, shapes)
    for shape in shapes:
        for vertices in shape.vertices.tolist():
            _kekulize_one(mol, vertices, neighbours)
    for ends in matches(mol, _AROMATIC_BOND).tolist():
        _set_kind(mol.GetBondBetweenAtoms(*ends), Chem.BondType.SINGLE)  # between two rings
    if mol.HasSubstructMatch(_AROMATIC_ATOM):
        raise ChemtreesError("RDKit rejects the structure: an aromatic atom is in no ring")


def _mark_aromatic_atoms(mol: Chem.Mol, edges: EdgeList, shapes: list[RingShape]) -> None:
    """A molfile marks only the bonds of an aromatic ring, and not its atoms."""
    unmarked = matches(mol, _UNMARKED_AROMATIC_ATOM).tolist()
    if not unmarked:
        return
    pairs = list(edges.pairs())
    in_rings = {pairs[number] for shape in shapes for number in shape.edge_numbers.ravel().tolist()}
    for atom, other in unmarked:
        if (min(atom, other), max(atom, other)) in in_rings:
            mol.GetAtomWithIdx(atom).SetIsAromatic(True)


def _kekulize_one(mol: Chem.Mol, vertices: Sequence[int], neighbours: Sequence[Sequence[int]]) -> None:
    """Give one ring system single and double bonds, in place.

    RDKit sees only that system, with a C or an O in place of each branch. So equal systems in different
    surroundings share one cached result.
    """
    ring_atoms = list(map(mol.GetAtomWithIdx, vertices))
    if not any(map(Chem.Atom.GetIsAromatic, ring_atoms)):
        return
    place = {vertex: number for number, vertex in enumerate(vertices)}
    texts = [atom.GetSmarts(False, False, False) for atom in ring_atoms]  # not isomeric; keywords cost time
    inner: list[tuple[Bond, Chem.Bond]] = []
    outer: list[Bond] = []
    for number, vertex in enumerate(vertices):
        for neighbour in neighbours[vertex]:
            if place.get(neighbour, len(vertices)) < number:
                continue
            bond = mol.GetBondBetweenAtoms(vertex, neighbour)
            symbol = SYMBOL_OF_TYPE.get(bond.GetBondType())
            if symbol and neighbour in place:
                inner.append((Bond(number, place[neighbour], symbol), bond))
            elif symbol:
                outer.append(Bond(number, len(texts), symbol.replace(":", "-")))
                texts.append("O" if mol.GetAtomWithIdx(neighbour).GetAtomicNum() == 8 else "C")
    if (kinds := kekule_form(tuple(texts), (*(bond for bond, _ in inner), *outer))) is None:
        raise ChemtreesError(f"RDKit rejects the structure: cannot kekulize the ring of atom {vertices[0]}")
    for (_, bond), kind in zip(inner, kinds, strict=False):
        _set_kind(bond, kind)
    for atom in ring_atoms:
        atom.SetIsAromatic(False)


def _set_kind(bond: Chem.Bond, kind: Chem.BondType) -> None:
    bond.SetBondType(kind)
    bond.SetIsAromatic(False)
