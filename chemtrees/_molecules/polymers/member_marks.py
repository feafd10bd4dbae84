"""The stereochemistry of a member, put together from the marks of the texts that it is made of."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._members.rules.origins import Use
from chemtrees._molecules.smiles.smiles_marks import is_lone_pair_turned_round
from chemtrees._molecules.stereo import (
    Centre,
    DoubleBond,
    Stereo,
    all_double_bonds,
    is_an_allene,
    neighbours_of,
)

_IS_CLOCKWISE = {"@": False, "@@": True, "@TH1": False, "@TH2": True}
_NOT_TETRAHEDRAL = "is not tetrahedral, and a member cannot be written with it; remove it to leave it open"


@dataclass
class MarkedCentre:
    """Its neighbours in the order to which the mark refers. None is a place that a hydrogen may take."""

    neighbours: list[int | None]
    is_clockwise: bool
    ring_labels: int = 0


class Marks:
    """Marks on the atoms of a member, which are numbered as in its SMILES.

    `is_above[u][v]` says on which side of a double bond at u its neighbour v lies, as `/` and `\\` do.
    """

    def __init__(self) -> None:
        self.centres: dict[int, MarkedCentre] = {}
        self.is_above: dict[int, dict[int | None, bool]] = defaultdict(dict)

    def stereo_in(self, mol: Chem.Mol) -> Stereo:
        """What the marks say of the member. Those that lack the neighbours to say anything are left out."""
        centres = [_centre(mol.GetAtomWithIdx(atom), marked) for atom, marked in self.centres.items()]
        double_bonds = map(self._double_bond, all_double_bonds(mol)) if self.is_above else ()
        return Stereo([centre for centre in centres if centre], [bond for bond in double_bonds if bond])

    def _double_bond(self, bond: Chem.Bond) -> DoubleBond | None:
        u, v = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
        near, far = self._side(bond.GetBeginAtom(), v), self._side(bond.GetEndAtom(), u)
        return DoubleBond(near[0], u, v, far[0], near[1] == far[1]) if near and far else None

    def _side(self, atom: Chem.Atom, partner: int) -> tuple[int, bool] | None:
        """One neighbour at this end of a double bond, and whether it lies above."""
        sides = self.is_above.get(atom.GetIdx())
        others = [other for other in neighbours_of(atom) if other != partner] if sides else []
        if not sides or not 1 <= len(others) <= 2:
            return None
        answers = {is_above == (other == others[0]) for other, is_above in sides.items()}
        if len(answers) > 1:
            raise ChemtreesError(
                f"the marks / and \\ at atom {atom.GetIdx() + 1} of the member contradict each other: they "
                "put both its substituents on one side of its double bond. Keep only one of the two marks"
            )
        return others[0], answers.pop()


def _centre(atom: Chem.Atom, marked: MarkedCentre) -> Centre | None:
    """What a mark says of this atom of the member. None if the atom has too few or too many neighbours.

    A mark refers to the order of the neighbours in its text, but a `Centre` has its hydrogen last. Each swap
    of two neighbours turns the mark round. In N[C@H](C)O the hydrogen is two swaps from the end, so the mark
    stays. In [C@H](N)(C)O it is three swaps away, so the mark is turned.
    """
    if is_an_allene(atom):
        raise ChemtreesError(f"the mark of an allene {_NOT_TETRAHEDRAL}")
    neighbours = _neighbours_in_member(atom, marked)
    hydrogens = atom.GetTotalNumHs()
    if len(neighbours) == 4 and hydrogens == 0:
        is_turned = False
    elif len(neighbours) == 3 and hydrogens == 1:
        # If the mark has no place for the hydrogen, it stands in for the parent, which comes first.
        place = marked.neighbours.index(None) if None in marked.neighbours else 0
        swaps = 3 - place
        is_turned = swaps % 2 == 1
    elif len(neighbours) == 3 and hydrogens == 0:
        is_turned = is_lone_pair_turned_round(atom, marked.ring_labels)
    else:
        return None
    return Centre(atom.GetIdx(), neighbours, marked.is_clockwise != is_turned)


def _neighbours_in_member(atom: Chem.Atom, marked: MarkedCentre) -> list[int]:
    """In the order of the mark. At a shared atom, an atom of the next unit takes the hydrogen's place."""
    neighbours = [neighbour for neighbour in marked.neighbours if neighbour is not None]
    gained = set(neighbours_of(atom)).difference(neighbours)
    if len(gained) == 1 and None in marked.neighbours:
        neighbours.insert(marked.neighbours.index(None), gained.pop())
    return neighbours


def marks_of_rules(uses: Sequence[Use]) -> Marks:
    """A mark means what it would if each reference were replaced by its member's text."""
    marks = Marks()
    # A member's own text comes before what is bonded to its root.
    for numbers, _, right_side in reversed(uses):
        assert right_side
        for written, number in zip(right_side.written, numbers, strict=True):
            if number is not None and written.mark in _IS_CLOCKWISE:
                hydrogen: list[int | None] = [None] if written.has_hydrogen else []
                marks.centres[number] = MarkedCentre(
                    hydrogen, _IS_CLOCKWISE[written.mark], len(written.by_label)
                )
            elif written.mark:
                raise written.node.place.error(f"the mark {written.mark} {_NOT_TETRAHEDRAL}")
            if number is not None and (centre := marks.centres.get(number)):
                if written.parent is not None:
                    centre.neighbours.insert(0, numbers[written.parent])
                centre.neighbours += [numbers[other] for other in written.by_label + written.children]
        for start, end, rises in right_side.directions:
            for atom, other, is_above in ((start, end, rises), (end, start, not rises)):
                if (number := numbers[atom]) is not None:
                    marks.is_above[number][numbers[other]] = is_above
    return marks
