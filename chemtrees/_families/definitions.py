"""The ways to define a family. Each makes its two halves: `Members` for numbers, `Molecules` for structures.

A definition is plain data. So it is all that goes to another process when a family is pickled.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, Protocol

from chemtrees._errors import ChemtreesError, brief
from chemtrees._families.catalog import BUILT_INS, CLOSED_FORMS, LATTICES
from chemtrees._families.member_molecules import (
    Molecules,
    NoMolecules,
    RuleMolecules,
    RulesStereo,
    StereoSource,
    UnitMolecules,
)
from chemtrees._members.fused_members import members_of_a_unit
from chemtrees._members.members import Members
from chemtrees._members.rule_members import RuleMembers
from chemtrees._members.rules.rules import Rules
from chemtrees._molecules.smiles.tree_smiles import require_known_atom
from chemtrees._notes import Note, warn

if TYPE_CHECKING:
    from chemtrees._molecules.polymers.numbered_units import NumberedUnit


class Definition(Protocol):
    @property
    def text(self) -> str:
        """What a notebook shows."""

    def halves(self) -> tuple[Members, Molecules]: ...


class ByRules(NamedTuple):
    """A user's rules. With `stereo`, they are those that we wrote for a repeat unit or a dendrimer."""

    text: str
    name: str
    stereo: StereoSource | None = None

    def halves(self) -> tuple[Members, Molecules]:
        if not isinstance(self.text, str):
            raise ChemtreesError(f"rules must be text, not {brief(self.text)}")
        rules = Rules(self.text)
        for atom in rules.atoms:
            require_known_atom(atom)
        warn(Note("comment", f"{self.name}, {doubt}", "line") for doubt in rules.doubts)
        members = RuleMembers(self.name, rules)
        if self.stereo is not None:
            return members, RuleMolecules(members, self.stereo)
        return members, RuleMolecules(members, RulesStereo(rules.has_stereo), has_lines=True)


class ByBuiltInRules(NamedTuple):
    name: str

    @property
    def text(self) -> str:
        return "\n".join(BUILT_INS[self.name].rules)

    def halves(self) -> tuple[Members, Molecules]:
        members = RuleMembers(self.name, Rules(self.text), CLOSED_FORMS.get(self.name))
        newest_first = BUILT_INS[self.name].newest_child_first
        return members, RuleMolecules(members, RulesStereo(False), newest_child_first=newest_first)


class ByNumberedUnit(NamedTuple):
    text: str
    name: str
    unit: NumberedUnit

    def halves(self) -> tuple[Members, Molecules]:
        fused = self.unit.fused()
        members = members_of_a_unit(self.name, fused, self.unit.rules())
        return members, UnitMolecules(members, self.unit, fused)


class ByLattice(NamedTuple):
    name: str

    @property
    def text(self) -> str:
        return LATTICES[self.name].summary

    def halves(self) -> tuple[Members, Molecules]:
        from chemtrees._families.functions import FunctionMolecules
        from chemtrees._members.fitting import lattices
        from chemtrees._members.fitting.built_members import FunctionMembers

        entry, build = LATTICES[self.name], getattr(lattices, self.name.replace("-", "_"))
        members = FunctionMembers(self.name, entry.first_order, build, entry.vertices)
        return members, FunctionMolecules(members)


class ByFunction(NamedTuple):
    function: object
    first_order: object
    name: str | None
    text: str = "built by a function"

    def halves(self) -> tuple[Members, Molecules]:
        from chemtrees._families.functions import FunctionMolecules, members_of_function

        members = members_of_function(self.function, self.first_order, self.name)
        return members, FunctionMolecules(members)


class ByPartition(NamedTuple):
    text: str
    first_order: object
    name: str | None

    def halves(self) -> tuple[Members, Molecules]:
        from chemtrees._referee.stated.stated_members import members_of_a_partition

        members = members_of_a_partition(self.text, self.first_order, self.name)
        return members, NoMolecules(members)
