"""The SMILES of an RDKit molecule of any size."""

import heapq
from contextlib import suppress

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.kekule import kekulize_by_ring_system
from chemtrees._molecules.tree_smiles import ring_label

MAX_CANONICAL_ATOMS = 1_000  # RDKit's writer is quadratic, and overflows the stack on long chains
_BONDS = {"DOUBLE": "=", "TRIPLE": "#", "QUADRUPLE": "$", "AROMATIC": ":", "SINGLE": ""}


def smiles_of_mol(mol: Chem.Mol) -> str:
    """RDKit's canonical SMILES; for a large molecule, one in atom order and without stereo marks."""
    if mol.GetNumAtoms() <= MAX_CANONICAL_ATOMS:
        return Chem.MolToSmiles(mol)
    mol = Chem.Mol(mol)
    Chem.RemoveStereochemistry(mol)
    with suppress(ChemtreesError):
        kekulize_by_ring_system(mol)
    atoms = [mol.GetAtomWithIdx(number) for number in range(mol.GetNumAtoms())]
    bonds = [
        {bond.GetOtherAtomIdx(number): _symbol(bond, number) for bond in atom.GetBonds()}
        for number, atom in enumerate(atoms)
    ]
    parent: dict[int, int] = {}
    fragments = []
    for root in range(len(atoms)):
        if root not in parent:
            children = _spanning_tree(root, bonds, parent)
            fragments.append(_spell(root, atoms, bonds, parent, children))
    return ".".join(fragments)


def _symbol(bond: Chem.Bond, start: int) -> str:
    if bond.GetBondType() == Chem.BondType.DATIVE:
        return "->" if bond.GetBeginAtomIdx() == start else "<-"
    return _BONDS.get(bond.GetBondType().name, "~")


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
) -> str:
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
        for other, symbol in bonds[atom].items():
            if (other, atom) in open_rings:
                label = open_rings.pop((other, atom))
                heapq.heappush(free_labels, label)
                tokens.append(ring_label(label))
            elif parent[other] != atom and parent[atom] != other:
                label = heapq.heappop(free_labels) if free_labels else len(open_rings) + 1
                open_rings[atom, other] = label
                tokens.append(symbol + ring_label(label))
        for position, child in enumerate(children[atom]):
            stack += (")", child, f"({bonds[atom][child]}") if position else (child, bonds[atom][child])
    return "".join(tokens)
