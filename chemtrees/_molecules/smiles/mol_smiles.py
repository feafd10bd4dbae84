"""The SMILES of an RDKit molecule of any size."""

import heapq
from contextlib import suppress

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.bond_types import SYMBOL_OF_TYPE
from chemtrees._molecules.kekule import kekulize_by_ring_system
from chemtrees._molecules.large_rings import MOST_RINGS_FOR_RDKITS_SMILES
from chemtrees._molecules.mol_graph import has_hydrogens
from chemtrees._molecules.smiles.smiles_marks import with_marks
from chemtrees._molecules.stereo import double_bonds_of
from chemtrees._smiles_tokens import ring_label

MAX_CANONICAL_ATOMS = 1_000  # RDKit's writer is quadratic, and overflows the stack on long chains
_MARKED_DIRECTLY = (Chem.BondStereo.STEREOCIS, Chem.BondStereo.STEREOTRANS)


def smiles_of_mol(mol: Chem.Mol) -> str:
    """RDKit's canonical SMILES. A large molecule gets one that follows the order of its atoms."""
    rings = mol.GetNumBonds() - mol.GetNumAtoms()
    is_small = mol.GetNumAtoms() <= MAX_CANONICAL_ATOMS and rings <= MOST_RINGS_FOR_RDKITS_SMILES
    if is_small and not _rdkit_may_lose_marks(mol):
        return Chem.MolToSmiles(mol)
    marked, mol = mol, Chem.Mol(mol)
    Chem.RemoveStereochemistry(mol)
    with suppress(ChemtreesError):
        kekulize_by_ring_system(mol)
    atoms = [mol.GetAtomWithIdx(number) for number in range(mol.GetNumAtoms())]
    bonds = [
        {bond.GetOtherAtomIdx(number): _symbol(bond, number) for bond in atom.GetBonds()}
        for number, atom in enumerate(atoms)
    ]
    parent: dict[int, int] = {}
    order: list[int] = []
    fragments = []
    for root in range(len(atoms)):
        if root not in parent:
            children = _spanning_tree(root, bonds, parent)
            fragments.append(_spell(root, atoms, bonds, parent, children, order))
    return with_marks(".".join(fragments), marked, order)


def _rdkit_may_lose_marks(mol: Chem.Mol) -> bool:
    """Beside hydrogens, its writer drops cis and trans set without `/`, and can turn them in a ring."""
    bonds = (
        [mol.GetBondBetweenAtoms(bond.u, bond.v) for bond in double_bonds_of(mol)]
        if has_hydrogens(mol)
        else []
    )
    return any(bond.GetStereo() in _MARKED_DIRECTLY or bond.IsInRing() for bond in bonds)


def _symbol(bond: Chem.Bond, start: int) -> str:
    if bond.GetBondType() == Chem.BondType.DATIVE:
        return "->" if bond.GetBeginAtomIdx() == start else "<-"
    return SYMBOL_OF_TYPE.get(bond.GetBondType(), "~").strip("-")


def _spanning_tree(root: int, bonds: list[dict[int, str]], parent: dict[int, int]) -> dict[int, list[int]]:
    children: dict[int, list[int]] = {-1: []}
    stack = [(root, -1)]
    while stack:
        atom, above = stack.pop()
        if atom not in parent:
            parent[atom], children[atom] = above, []
            children[above].append(atom)
            stack += [(other, atom) for other in bonds[atom]]
    return children


def _spell(
    root: int,
    atoms: list[Chem.Atom],
    bonds: list[dict[int, str]],
    parent: dict[int, int],
    children: dict[int, list[int]],
    order: list[int],
) -> str:
    """The SMILES of one fragment, without stereo marks.

    Its atoms are added to `order` as they are written.
    """
    tokens: list[str] = []
    open_rings: dict[tuple[int, int], int] = {}
    free_labels: list[int] = []
    stack: list[int | str] = [root]
    while stack:
        atom = stack.pop()
        if isinstance(atom, str):
            tokens.append(atom)
            continue
        tokens.append(atoms[atom].GetSmarts())
        order.append(atom)
        closed = []  # a label is not opened again on the atom that closes it
        for other, symbol in bonds[atom].items():
            if (other, atom) in open_rings:
                label = open_rings.pop((other, atom))
                closed.append(label)
                tokens.append(ring_label(label))
            elif parent[other] != atom and parent[atom] != other:
                label = heapq.heappop(free_labels) if free_labels else len(open_rings) + len(closed) + 1
                open_rings[atom, other] = label
                tokens.append(symbol + ring_label(label))
        for label in closed:
            heapq.heappush(free_labels, label)
        for position, child in enumerate(children[atom]):
            stack += (")", child, f"({bonds[atom][child]}") if position else (child, bonds[atom][child])
    return "".join(tokens)
