"""The stereochemistry of a polymer: the marks of its units and end groups, and its tacticity."""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from rdkit import Chem

from chemtrees._errors import ChemtreesError, match_name, whole_number
from chemtrees._members.rules.origins import Use
from chemtrees._molecules.mol_graph import matches
from chemtrees._molecules.polymers.chains import TwoStarChain
from chemtrees._molecules.polymers.member_marks import MarkedCentre, Marks
from chemtrees._molecules.polymers.rule_text import Placed
from chemtrees._molecules.stereo import (
    DoubleBond,
    Stereo,
    all_double_bonds,
    centres_of,
    double_bonds_of,
    neighbours_of,
)
from chemtrees._notes import warn_of

TACTICITIES = ["isotactic", "syndiotactic", "atactic"]

_DOUBLE_BOND_IN_A_CHAIN = Chem.MolFromSmarts("*-*=!@*-*")
_RISES = {Chem.BondDir.ENDUPRIGHT: True, Chem.BondDir.ENDDOWNRIGHT: False}


def marks_of_pieces(pieces: Sequence[Placed]) -> Marks:
    """The marks of each unit and end group, on the atoms of the member.

    A `/` at a star speaks only of its own unit. So */C=C\\* is cis throughout, and an open bond stays open.
    """
    marks = Marks()
    read = {mol: (centres_of(mol), sides_in(mol)) for mol in {piece.mol for piece in pieces}}
    for mol, numbers in pieces:
        centres, sides = read[mol]
        for atom, neighbours, is_clockwise in centres:
            around = [numbers.get(neighbour) for neighbour in neighbours]
            marks.centres[numbers[atom]] = MarkedCentre([*around, None], is_clockwise)
        for (atom, other), is_above in sides.items():
            if mol.GetAtomWithIdx(atom).GetAtomicNum():
                marks.is_above[numbers[atom]][numbers.get(other)] = is_above
    return marks


def sides_in(mol: Chem.Mol) -> dict[tuple[int, int], bool]:
    """For each atom and neighbour that a `/` or `\\` joins, whether the neighbour lies above."""
    sides: dict[tuple[int, int], bool] = {}
    for bond in mol.GetBonds():
        if bond.GetBondDir() in _RISES:
            u, v, rises = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), _RISES[bond.GetBondDir()]
            sides |= {(u, v): rises, (v, u): not rises}
    # A molecule from a file or from RDKit has the answer on its double bonds, and that counts.
    for bond in all_double_bonds(mol):
        if bond.GetStereo() != Chem.BondStereo.STEREONONE:
            ends = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
            sides = {pair: is_above for pair, is_above in sides.items() if pair[0] not in ends}
    for a, u, v, b, is_cis in double_bonds_of(mol):
        sides |= {(u, a): True, (v, b): is_cis}
    return sides


class ChainStereo:
    """The marks of a chain, with those that settle what its unit leaves open in the backbone."""

    def __init__(self, chain: TwoStarChain, tacticity: str | None, seed: int) -> None:
        self._chain, self._unit = chain, chain.unit
        self._path = list(Chem.GetShortestPath(*chain.unit))
        self.tacticity = None if tacticity is None else match_name(tacticity, TACTICITIES, "tacticity")
        self._seed = whole_number(seed, "the seed")
        if tacticity and not self._open_centres:
            raise ChemtreesError(
                "tacticity needs a stereocentre in the backbone, unmarked and in no ring, as in *CC(*)C"
            )

    @property
    def prefix(self) -> str:
        """For the name of the family, such as `isotactic-` or `atactic-seed7-`."""
        is_random = self.tacticity in (None, "atactic")
        words = [self.tacticity, f"seed{self._seed}" if is_random and self._seed else None]
        return "".join(f"{word}-" for word in words if word)

    @cached_property
    def _open_centres(self) -> dict[int, list[int | None]]:
        """Each with its neighbours: the one before, the one after, then the side groups, larger first."""
        mol = self._unit.mol
        centres: dict[int, list[int | None]] = {}
        for before, number, after in zip(self._path, self._path[1:], self._path[2:], strict=False):
            atom = mol.GetAtomWithIdx(number)
            is_open = atom.GetChiralTag() == Chem.ChiralType.CHI_UNSPECIFIED and not atom.IsInRing()
            if is_open and atom.GetTotalDegree() == 4:
                sides = [other for other in neighbours_of(atom) if other not in (before, after)]
                groups = {_side_group(mol, number, side): side for side in sides}
                if sides and len(groups) == len(sides):
                    centres[number] = [
                        before,
                        after,
                        *(groups[group] for group in sorted(groups, reverse=True)),
                        None,
                    ]
        return centres

    def has_marks(self, in_3d: bool) -> bool:
        if self.tacticity or (in_3d and (self._open_centres or all_double_bonds(self._unit.mol))):
            return True
        mols = [self._unit.mol, *(group.mol for group in self._chain.end_groups)]
        return any(centres_of(mol) or sides_in(mol) for mol in mols)

    def stereo(self, uses: Sequence[Use], mol: Chem.Mol, in_3d: bool) -> Stereo:
        """A 3D structure can leave nothing open, so it is atactic and trans unless the user has chosen."""
        pieces = self._chain.placed(uses)
        marks = marks_of_pieces(pieces)
        units = [piece.numbers for piece in pieces if piece.mol is self._unit.mol]
        if self._open_centres and in_3d and not self.tacticity:
            warn_of(
                "tacticity", "the chain is atactic in 3D; choose with --tacticity (tacticity=)", "structure"
            )
        if self.tacticity or in_3d:
            senses = self._senses()
            for numbers in units:
                for atom, around in self._open_centres.items():
                    neighbours = [None if other is None else numbers.get(other) for other in around]
                    marks.centres[numbers[atom]] = MarkedCentre(neighbours, next(senses))
        stereo = marks.stereo_in(mol)
        if in_3d:
            stereo.double_bonds.extend(self._trans_where_open(units, mol, stereo))
        return stereo

    def _senses(self) -> Iterator[bool]:
        """Whether each open centre along the chain is clockwise. Two that agree make a meso dyad."""
        generator, is_clockwise = random.Random(self._seed), False
        centres = list(self._open_centres)
        # Two bonded centres of one unit turn together, which keeps their relation the same in every unit.
        follows = [False, *(self._open_centres[atom][0] == before for before, atom in pairwise(centres))]
        while True:
            for is_following in follows:
                if self.tacticity == "syndiotactic":
                    is_clockwise = is_clockwise if is_following else not is_clockwise
                elif self.tacticity != "isotactic":
                    is_clockwise = generator.random() < 0.5
                yield is_clockwise

    def _trans_where_open(
        self, units: list[dict[int, int]], mol: Chem.Mol, stereo: Stereo
    ) -> list[DoubleBond]:
        backbone = {numbers[atom] for numbers in units for atom in self._path if atom in numbers}
        marked = {end for bond in stereo.double_bonds for end in (bond.u, bond.v)}
        return [
            DoubleBond(a, u, v, b, is_cis=False)
            for a, u, v, b in matches(mol, _DOUBLE_BOND_IN_A_CHAIN).tolist()
            if u < v and u not in marked and backbone.issuperset((a, u, v, b))
        ]


def _side_group(mol: Chem.Mol, atom: int, side: int) -> tuple[int, str]:
    """The size and canonical SMILES of what hangs from the backbone by this bond."""
    cut = Chem.FragmentOnBonds(mol, [mol.GetBondBetweenAtoms(atom, side).GetIdx()], dummyLabels=[(0, 0)])
    fragments = zip(Chem.GetMolFrags(cut), Chem.GetMolFrags(cut, asMols=True), strict=True)
    return next((len(atoms), Chem.MolToSmiles(group)) for atoms, group in fragments if side in atoms)
