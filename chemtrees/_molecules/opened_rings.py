"""Let RDKit read a molfile without searching its large ring systems.

RDKit's parser always looks for rings, to decide which double bonds may be cis or trans. It passes over
hydrogen bonds there. So the bonds of a large ring system are given to it as hydrogen bonds, and get their own
kinds back afterwards. Only V3000 can hold so many atoms.
"""

import re
from typing import NamedTuple

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.block_tree import BlockTree
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._molecules.large_rings import LARGEST_LEFT_CLOSED, atoms_past_the_limit, past_the_ring_search
from chemtrees._molecules.stereo import SMALLEST_RING_WITH_TRANS

_BOND_BLOCK = re.compile(r"M  V30 BEGIN BOND *\n(.*?)M  V30 END BOND", re.DOTALL)
_BOND_LINE = re.compile(r"(?m)^(M  V30 +\d+ +)(\d+)( +(\d+) +(\d+))")
_KINDS = {
    "1": Chem.BondType.SINGLE,
    "2": Chem.BondType.DOUBLE,
    "3": Chem.BondType.TRIPLE,
    "4": Chem.BondType.AROMATIC,
}
_DOUBLE, _DATIVE, _HYDROGEN_BOND = "2", "9", "10"


class _BondLine(NamedTuple):
    kind: str
    u: int
    v: int


class OpenedRings:
    """`text` is the molfile for RDKit. After RDKit has parsed it, `close` gives the true molecule."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._kinds: dict[int, str] = {}  # of the bonds that were replaced, by their place in the file
        block = _BOND_BLOCK.search(text)
        if block is None or block[1].count("\n") <= LARGEST_LEFT_CLOSED:
            return
        bonds = _bond_lines(block[1])
        self._kinds = {place: bonds[place].kind for place in _bonds_to_open(bonds)}
        places = iter(range(len(bonds)))

        def replaced(line: re.Match[str]) -> str:
            return f"{line[1]}{_HYDROGEN_BOND}{line[3]}" if next(places) in self._kinds else line[0]

        self.text = text[: block.start(1)] + _BOND_LINE.sub(replaced, block[1]) + text[block.end(1) :]

    def close(self, parsed: Chem.Mol) -> Chem.Mol:
        """Restore the bonds, and then all that RDKit derived from them."""
        if not self._kinds:
            return parsed
        parsed.UpdatePropertyCache(strict=False)
        atoms = [parsed.GetAtomWithIdx(number) for number in range(parsed.GetNumAtoms())]
        stated_valences = [(atom, atom.GetTotalValence()) for atom in atoms if atom.GetNoImplicit()]
        bonds = {bond.GetIdx(): bond for atom in atoms for bond in atom.GetBonds()}  # GetBonds is quadratic
        for place, kind in self._kinds.items():
            bonds[place].SetBondType(_KINDS[kind])
            bonds[place].SetIsAromatic(_KINDS[kind] == Chem.BondType.AROMATIC)
            bonds[place].SetIntProp("_MolFileBondType", int(kind))
        for atom, valence in stated_valences:  # RDKit filled them up with hydrogens
            atom.SetNumExplicitHs(0)
            atom.UpdatePropertyCache(strict=False)
            atom.SetNumExplicitHs(max(valence - atom.GetTotalValence(), 0))
        parsed.ClearComputedProps()  # which forgets the rings too
        parsed.UpdatePropertyCache(strict=False)
        _read_centres(parsed, list(bonds.values()))
        return parsed


def _bond_lines(block: str) -> list[_BondLine]:
    """The atoms are numbered from 0, in the order in which the bonds name them."""
    number: dict[int, int] = {}
    bonds = []
    for line in _BOND_LINE.finditer(block):
        u = number.setdefault(int(line[4]), len(number))
        v = number.setdefault(int(line[5]), len(number))
        bonds.append(_BondLine(line[2], u, v))
    return bonds


def _bonds_to_open(bonds: list[_BondLine]) -> list[int]:
    """The places of the bonds in large ring systems, but for those that RDKit needs for cis and trans."""
    searched = {place: bond for place, bond in enumerate(bonds) if bond.kind not in (_DATIVE, _HYDROGEN_BOND)}
    different_pairs = {frozenset((bond.u, bond.v)) for bond in bonds if bond.u != bond.v}
    if len(different_pairs) < len(bonds):
        return []  # RDKit will say what is wrong
    in_large_systems = _in_large_ring_systems(searched)
    if not in_large_systems:
        return []
    needed = _ends_of_cis_or_trans(list(searched.values()))
    opened = []
    for place in in_large_systems:
        kind, u, v = bonds[place]
        if kind in _KINDS and u not in needed and v not in needed:
            opened.append(place)
            del searched[place]
    if searched and (atoms := atoms_past_the_limit(_graph_of(list(searched.values())))):
        raise ChemtreesError(past_the_ring_search(atoms, "give it as a SMILES or an edge list"))
    return opened


def _graph_of(bonds: list[_BondLine]) -> EdgeList:
    pairs = [(bond.u, bond.v) for bond in bonds]
    return EdgeList.of(1 + max(map(max, pairs), default=0), pairs)


def _in_large_ring_systems(bonds: dict[int, _BondLine]) -> list[int]:
    """The places of the bonds that lie in a ring system which is too large to be left closed."""
    places = list(bonds)
    shapes = BlockTree(_graph_of(list(bonds.values())).joined_up()).shapes
    large = [shape for shape in shapes if shape.edges.size > LARGEST_LEFT_CLOSED]
    return [places[number] for shape in large for number in shape.edge_numbers.ravel().tolist()]


def _ends_of_cis_or_trans(bonds: list[_BondLine]) -> set[int]:
    """The atoms of each double bond that is in no small ring, and has further bonds at both ends."""
    neighbours = _graph_of(bonds).neighbours()
    ends: set[int] = set()
    for kind, u, v in bonds:
        is_inner = len(neighbours[u]) > 1 and len(neighbours[v]) > 1
        if kind == _DOUBLE and is_inner and not _is_in_a_small_ring(neighbours, u, v):
            ends.update((u, v))
    return ends


def _is_in_a_small_ring(neighbours: list[list[int]], u: int, v: int) -> bool:
    """Search outwards from u for another way to v."""
    level = set(neighbours[u]) - {v}
    seen = {u, *level}
    for _ in range(SMALLEST_RING_WITH_TRANS - 3):
        level = {other for atom in level for other in neighbours[atom]} - seen
        if v in level:
            return True
        seen |= level
    return False


def _read_centres(mol: Chem.Mol, bonds: list[Chem.Bond]) -> None:
    """Take the stereocentres from the 3D coordinates or the wedges, as RDKit's parser does."""
    if mol.GetConformer().Is3D():
        Chem.AssignAtomChiralTagsFromStructure(mol)
    elif any(bond.HasProp("_MolFileBondCfg") for bond in bonds):
        directions = [bond.GetBondDir() for bond in bonds]
        Chem.ReapplyMolBlockWedging(mol)
        Chem.AssignChiralTypesFromBondDirs(mol)
        for bond, direction in zip(bonds, directions, strict=True):
            bond.SetBondDir(direction)
