"""Stereochemistry as plain data that names the atoms involved.

RDKit's own marks depend on the order in which bonds were added, so editing a molecule can turn them round.
Code that edits takes these descriptions first, and sets them again afterwards.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from rdkit import Chem
from rdkit.Chem import rdqueries

from chemtrees._molecules.mol_graph import matches

SMALLEST_RING_WITH_TRANS = 8
CLOCKWISE, ANTICLOCKWISE = Chem.ChiralType.CHI_TETRAHEDRAL_CW, Chem.ChiralType.CHI_TETRAHEDRAL_CCW
_CIS = (Chem.BondStereo.STEREOZ, Chem.BondStereo.STEREOCIS)
_TRANS = (Chem.BondStereo.STEREOE, Chem.BondStereo.STEREOTRANS)
_DOUBLE_BOND = Chem.MolFromSmarts("*=*")
_MARKED_ATOM = rdqueries.HasChiralTagQueryAtom()
_DIRECTIONS = (Chem.BondDir.ENDUPRIGHT, Chem.BondDir.ENDDOWNRIGHT)


class Centre(NamedTuple):
    """Seen from the first neighbour, the others run clockwise or not. An implicit hydrogen counts as last."""

    atom: int
    neighbours: Sequence[int]
    is_clockwise: bool

    def is_clockwise_in(self, order: Sequence[int]) -> bool:
        """The same sense, for the neighbours listed in another order."""
        return self.is_clockwise != is_odd([order.index(neighbour) for neighbour in self.neighbours])


class DoubleBond(NamedTuple):
    """The atoms a-u=v-b, with a and b on the same side or not."""

    a: int
    u: int
    v: int
    b: int
    is_cis: bool


class Stereo(NamedTuple):
    centres: list[Centre]
    double_bonds: list[DoubleBond]

    @classmethod
    def of(cls, mol: Chem.Mol) -> "Stereo":
        return cls(centres_of(mol), double_bonds_of(mol))

    def __bool__(self) -> bool:
        return bool(self.centres or self.double_bonds)

    def renumbered(self, number: Callable[[int], int]) -> "Stereo":
        return Stereo(
            [Centre(number(c.atom), tuple(map(number, c.neighbours)), c.is_clockwise) for c in self.centres],
            [
                DoubleBond(number(a), number(u), number(v), number(b), cis)
                for a, u, v, b, cis in self.double_bonds
            ],
        )

    def set_on(self, mol: Chem.Mol) -> None:
        for centre in self.centres:
            atom = mol.GetAtomWithIdx(centre.atom)
            atom.SetChiralTag(CLOCKWISE if centre.is_clockwise_in(neighbours_of(atom)) else ANTICLOCKWISE)
        for a, u, v, b, is_cis in self.double_bonds:
            bond = mol.GetBondBetweenAtoms(u, v)
            bond.SetStereoAtoms(*((a, b) if bond.GetBeginAtomIdx() == u else (b, a)))
            bond.SetStereo(Chem.BondStereo.STEREOCIS if is_cis else Chem.BondStereo.STEREOTRANS)


def is_odd(permutation: Sequence[int]) -> bool:
    return sum(first > second for first, second in combinations(permutation, 2)) % 2 == 1


def neighbours_of(atom: Chem.Atom) -> list[int]:
    """In the order of its bonds, to which its chiral tag refers."""
    return [bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds()]


def marked_atoms(mol: Chem.Mol) -> list[Chem.Atom]:
    """The atoms with a chiral tag of any kind."""
    pattern = Chem.RWMol()
    pattern.AddAtom(_MARKED_ATOM)
    return [mol.GetAtomWithIdx(number) for number in matches(mol, pattern).ravel().tolist()]


def is_an_allene(atom: Chem.Atom) -> bool:
    return [bond.GetBondType() for bond in atom.GetBonds()] == [Chem.BondType.DOUBLE] * 2


def tag_allenes(atoms: Iterable[Chem.Atom]) -> None:
    """RDKit drops the mark of an allene. We keep a tag there, so that a writer can refuse to lose it."""
    for atom in filter(is_an_allene, atoms):
        atom.SetChiralTag(Chem.ChiralType.CHI_ALLENE)


def centres_of(mol: Chem.Mol) -> list[Centre]:
    return [
        Centre(atom.GetIdx(), neighbours_of(atom), atom.GetChiralTag() == CLOCKWISE)
        for atom in marked_atoms(mol)
        if atom.GetChiralTag() in (CLOCKWISE, ANTICLOCKWISE)
    ]


def all_double_bonds(mol: Chem.Mol) -> list[Chem.Bond]:
    return [mol.GetBondBetweenAtoms(u, v) for u, v in matches(mol, _DOUBLE_BOND).tolist() if u < v]


def has_other_centres(mol: Chem.Mol) -> bool:
    """Whether it has a centre that is not tetrahedral, such as a square planar one."""
    return len(marked_atoms(mol)) > len(centres_of(mol))


def has_relative_centres(mol: Chem.Mol) -> bool:
    """Whether it has AND or OR groups, and so stands for a mixture of stereoisomers."""
    return any(
        group.GetGroupType() != Chem.StereoGroupType.STEREO_ABSOLUTE for group in mol.GetStereoGroups()
    )


def is_in_a_small_ring(bond: Chem.Bond) -> bool:
    """A double bond there can only be cis."""
    return any(bond.IsInRingSize(size) for size in range(3, SMALLEST_RING_WITH_TRANS))


def double_bonds_of(mol: Chem.Mol) -> list[DoubleBond]:
    """Those that are marked as cis or trans."""
    found = []
    for bond in all_double_bonds(mol):
        if bond.GetStereo() in (*_CIS, *_TRANS) and len(bond.GetStereoAtoms()) == 2:
            a, b = bond.GetStereoAtoms()
            found.append(
                DoubleBond(a, bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), b, bond.GetStereo() in _CIS)
            )
    return found


def clear_directions(mol: Chem.Mol) -> None:
    """Remove the `/` and `\\` of single bonds. RDKit takes any double bond beside one for a marked bond."""
    for double in all_double_bonds(mol):
        for bond in (*double.GetBeginAtom().GetBonds(), *double.GetEndAtom().GetBonds()):
            if bond.GetBondDir() in _DIRECTIONS:
                bond.SetBondDir(Chem.BondDir.NONE)


def perceive(mol: Chem.Mol, marked_directly: bool) -> None:
    """Let RDKit label the marks of a small, sanitised molecule, and drop those that mean nothing."""
    # RDKit perceives double bonds only from directions. Those that are added for two marked bonds also
    # mark an open one between them, so it is opened again.
    open_bonds = [bond for bond in all_double_bonds(mol) if bond.GetStereo() == Chem.BondStereo.STEREONONE]
    if marked_directly:
        Chem.SetDoubleBondNeighborDirections(mol)
    marked = marked_atoms(mol)
    Chem.AssignStereochemistry(mol, cleanIt=True, force=marked_directly)
    tag_allenes(marked)
    if marked_directly:
        for bond in open_bonds:
            bond.SetStereo(Chem.BondStereo.STEREONONE)
