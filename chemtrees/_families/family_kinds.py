"""Each way to define a family gives its numbers and its molecules."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._families.catalog import BUILT_INS, CLOSED_FORMS, LATTICES
from chemtrees._families.member_molecules import (
    Molecules,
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


class Definition(NamedTuple):
    members: Members
    molecules: Molecules | None  # a stated partition has none
    text: str  # what a notebook shows


def from_users_rules(text: str, name: str) -> Definition:
    members = RuleMembers(name, _valid_rules(text, name))
    return Definition(
        members, RuleMolecules(members, RulesStereo(members.rules.has_stereo), has_lines=True), text
    )


def from_generated_rules(text: str, name: str, stereo: StereoSource) -> Definition:
    """For the rules that we wrote from a repeat unit, or from a core and a branch."""
    members = RuleMembers(name, _valid_rules(text, name))
    return Definition(members, RuleMolecules(members, stereo), text)


def from_built_in_rules(name: str) -> Definition:
    entry = BUILT_INS[name]
    text = "\n".join(entry.rules)
    members = RuleMembers(name, Rules(text), CLOSED_FORMS.get(name))
    molecules = RuleMolecules(members, RulesStereo(False), newest_child_first=entry.newest_child_first)
    return Definition(members, molecules, text)


def from_numbered_unit(smiles: str, name: str, unit: NumberedUnit) -> Definition:
    fused = unit.fused()
    members = members_of_a_unit(name, fused, unit.rules())
    return Definition(members, UnitMolecules(members, unit, fused), smiles)


def from_lattice(name: str) -> Definition:
    from chemtrees._families.functions import FunctionMolecules
    from chemtrees._members.fitting import lattices
    from chemtrees._members.fitting.built_members import FunctionMembers

    entry = LATTICES[name]
    members = FunctionMembers(
        name, entry.first_order, getattr(lattices, name.replace("-", "_")), entry.vertices
    )
    return Definition(members, FunctionMolecules(members), entry.summary)


def from_function(function: object, first_order: object, name: object) -> Definition:
    from chemtrees._families.functions import FunctionMolecules, members_of_function

    members = members_of_function(function, first_order, name)
    return Definition(members, FunctionMolecules(members), "built by a function")


def from_stated_partition(text: str, first_order: object, name: object) -> Definition:
    from chemtrees._referee.stated.stated_members import members_of_a_partition

    return Definition(members_of_a_partition(text, first_order, name), None, text)


def _valid_rules(text: str, name: str) -> Rules:
    if not isinstance(text, str):
        raise ChemtreesError(f"rules must be text, not {brief(text)}")
    rules = Rules(text)
    for atom in rules.atoms:
        require_known_atom(atom)
    warn(Note("comment", f"{name}, {doubt}", "line") for doubt in rules.doubts)
    return rules
