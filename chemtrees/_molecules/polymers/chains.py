"""The chains of a repeat unit with two stars: their rules, and which atom of a member is which."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._members.rules.origins import Use
from chemtrees._molecules.bond_types import ORDER_OF_TYPE
from chemtrees._molecules.polymers.repeat_units import EndGroup, RepeatUnit, skeleton_of
from chemtrees._molecules.polymers.rule_text import DendronRules, Placed, Spelling, spelled
from chemtrees._molecules.polymers.stars import atom_at, bond_at
from chemtrees._smiles_tokens import BOND_SYMBOLS


class TwoStarChain:
    def __init__(self, unit: RepeatUnit, start: EndGroup | None = None, end: EndGroup | None = None) -> None:
        self.unit, self.start, self.end = _backbone_last(unit), start, end
        kind = bond_at(unit.mol, unit.head).GetBondType()
        self._bond = BOND_SYMBOLS[ORDER_OF_TYPE[kind]]
        if any(bond_at(*group).GetBondType() != kind for group in self.end_groups):
            raise ChemtreesError(
                f"the bond to an end group's star must match the unit's, as in *{self._bond}C"
            )

    @property
    def end_groups(self) -> list[EndGroup]:
        return [group for group in (self.start, self.end) if group]

    def as_skeleton(self) -> "TwoStarChain":
        start, end = (
            group and group._replace(mol=skeleton_of(group.mol)) for group in (self.start, self.end)
        )
        return TwoStarChain(self.unit._replace(mol=skeleton_of(self.unit.mol)), start, end)

    @property
    def rules(self) -> str:
        """T is the whole chain, and A is what follows its first unit or its start.

        S and E are the end groups.
        """
        return self._rules.text

    @cached_property
    def _rules(self) -> DendronRules:
        mol, head, tail = self.unit
        top = {}
        if self.start:
            top["T[k]"] = Spelling("{S[1]}" + self._bond + "{A[k]}", mol, [])
            top["S[1]"] = spelled(*self.start)
        return DendronRules("A", mol, [head, tail], top, self.end)

    def placed(self, uses: Sequence[Use]) -> list[Placed]:
        """The start group, the units and the end group of a member, in that order."""
        placed = self._rules.placed(uses)
        # So far each piece knows the atom after it. Its star towards the piece before still needs a number.
        mol, head, tail = self.unit
        if self.start:
            group, first_unit = placed[:2]
            group.numbers[self.start.star] = first_unit.numbers[atom_at(mol, head)]
        for before, piece in pairwise(placed):
            last_atom = atom_at(*self.start) if self.start and before is placed[0] else atom_at(mol, tail)
            star = self.end.star if self.end and piece is placed[-1] else head
            piece.numbers[star] = before.numbers[last_atom]
        return placed


def _backbone_last(unit: RepeatUnit) -> RepeatUnit:
    """Renumber the atoms so that RDKit writes the backbone last, where it needs no brackets."""
    backbone = list(Chem.GetShortestPath(unit.mol, unit.head, unit.tail))
    order = [*sorted(set(range(unit.mol.GetNumAtoms())) - set(backbone)), *backbone]
    return RepeatUnit(Chem.RenumberAtoms(unit.mol, order), order.index(unit.head), order.index(unit.tail))
