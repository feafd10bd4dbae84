"""The rules of a dendrimer or a dendron, from its core, its branch and its end group."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._members.rules.origins import Use
from chemtrees._molecules.bond_types import ORDER_OF_TYPE
from chemtrees._molecules.polymers.chain_stereo import marks_of_pieces, sides_in
from chemtrees._molecules.polymers.repeat_units import MAX_UNIT_ATOMS, EndGroup
from chemtrees._molecules.polymers.rule_text import DendronRules, spelled
from chemtrees._molecules.polymers.stars import (
    atom_at,
    bond_at,
    is_on_one_heavy_atom,
    stars_from_the_head,
    stars_of,
)
from chemtrees._molecules.stereo import Stereo, centres_of


class Starred(NamedTuple):
    """A core or a branch. A branch's head is the first of its `stars`."""

    mol: Chem.Mol
    stars: list[int]

    @classmethod
    def of(cls, mol: Chem.Mol, fewest_stars: int, example: str) -> "Starred":
        stars = stars_from_the_head(mol)
        if len(stars) < fewest_stars:
            raise ChemtreesError(
                f"it has {len(stars) or 'no'} star; mark its bonds to the branches, as in {example}"
            )
        if mol.GetNumHeavyAtoms() > MAX_UNIT_ATOMS:
            raise ChemtreesError(f"it is past the limit of {MAX_UNIT_ATOMS:,} heavy atoms")
        if len(Chem.GetMolFrags(mol)) > 1:
            raise ChemtreesError("it must be one connected molecule; leave out its counter-ions")
        if not all(is_on_one_heavy_atom(mol, star) for star in stars):
            raise ChemtreesError(f"each star must have one bond, to a heavy atom, as in {example}")
        return cls(mol, stars)


class Dendrimer:
    """Order k has k layers of branches. A dendron starts at one, with its start group or None as its core."""

    def __init__(self, core: Starred | None, branch: Starred, end: EndGroup | None, is_dendron: bool) -> None:
        self._core, self._branch, self._end, self._is_dendron = core, branch, end, is_dendron
        kind = bond_at(branch.mol, branch.stars[0]).GetBondType()
        parts = {
            "the branch's tails": branch,
            "the start group's star" if is_dendron else "the core's stars": core,
            "the end group's star": end and Starred(end.mol, [end.star]),
        }
        for name, part in parts.items():
            kinds = {bond_at(part.mol, star).GetBondType() for star in part.stars} if part else set()
            if others := kinds - {kind}:
                raise ChemtreesError(
                    f"the bonds do not match: the branch's head has a {kind.name.lower()} bond, and {name} a "
                    f"{min(others).name.lower()} one"
                )
        if kind not in ORDER_OF_TYPE:
            raise ChemtreesError("the bonds to the stars must be single, double or triple")

    @property
    def rules(self) -> str:
        """T is the whole molecule, B[k] a branch with k layers, and E the end group."""
        return self._rules.text

    @cached_property
    def _rules(self) -> DendronRules:
        top = {}
        if self._core:
            core, stars = self._core
            top["T[k]"] = spelled(core, stars[0], [], "{B[k]}", has_a_parent=False)
            if not self._is_dendron:
                caps = [] if self._end else stars
                top["T[0]"] = spelled(core, stars[0], caps, "{E[1]}", has_a_parent=False)
        return DendronRules("B", self._branch.mol, self._branch.stars, top, self._end)

    def has_marks(self, in_3d: bool) -> bool:
        return any(centres_of(line.mol) or sides_in(line.mol) for line in self._rules.lines.values())

    def stereo(self, uses: Sequence[Use], mol: Chem.Mol, in_3d: bool) -> Stereo:
        """The marks of the core, the branches and the end groups, on the atoms of the member `mol`."""
        pieces = self._rules.placed(uses)
        parent_of: dict[int, int] = {}  # for the first atom of each branch and end group
        for position, (part, numbers) in enumerate(pieces):
            for star in stars_of(part):
                beside = numbers[atom_at(part, star)]
                is_head = part is not self._branch.mol or star == self._branch.stars[0]
                if star in numbers:
                    parent_of[numbers[star]] = beside
                elif is_head and position > 0:  # the first piece has no parent
                    numbers[star] = parent_of[beside]
        return marks_of_pieces(pieces).stereo_in(mol)
