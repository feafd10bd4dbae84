"""From a repeat unit with two stars to the rules of its chains."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.mol_graph import matches
from chemtrees._molecules.notes import Note
from chemtrees._molecules.shorthand.repeats import taken_once

MAX_UNIT_ATOMS = 1_000

_STAR = Chem.MolFromSmarts("[#0]")
_ORDERS = {Chem.BondType.SINGLE: 1, Chem.BondType.DOUBLE: 2, Chem.BondType.TRIPLE: 3}
_TAIL_MARK = 2  # an isotope, by which the tail's star is found again in the SMILES


class RepeatUnit(NamedTuple):
    """One connected molecule, and its two stars."""

    mol: Chem.Mol
    head: int
    tail: int


def repeat_unit(mol: Chem.Mol, drop_other_fragments: bool = False) -> RepeatUnit:
    if mol.GetNumHeavyAtoms() > MAX_UNIT_ATOMS:
        raise ChemtreesError(f"a repeat unit is past the limit of {MAX_UNIT_ATOMS:,} heavy atoms")
    if (count := len(matches(mol, _STAR))) != 2:
        advice = "mark the two bonds to its neighbours, as in *CC(*)C"
        if count > 2:
            advice = "keep the two that continue the chain, or write a rules file for a branched polymer"
        raise ChemtreesError(f"a repeat unit has two stars (*), and this has {count}; {advice}")
    fragments = Chem.GetMolFrags(mol, asMols=True, sanitizeFrags=False)
    mol = next(fragment for fragment in fragments if fragment.HasSubstructMatch(_STAR))
    stars = [mol.GetAtomWithIdx(int(number)) for (number,) in matches(mol, _STAR)]
    if len(stars) < 2:
        raise ChemtreesError("the two stars are in different fragments; bond both to one unit")
    if len(fragments) > 1 and not drop_other_fragments:
        raise ChemtreesError(
            "a repeat unit is one connected molecule; leave out its counter-ions, or use "
            "describe --largest-fragment (largest_fragment=True)"
        )
    if any(star.GetDegree() != 1 or star.GetNeighbors()[0].GetAtomicNum() < 2 for star in stars):
        raise ChemtreesError("each star must have one bond, to a heavy atom of the unit, as in *CC(*)C")
    kinds = {star.GetBonds()[0].GetBondType() for star in stars}
    if len(kinds) > 1 or not kinds <= _ORDERS.keys():
        raise ChemtreesError(
            "the bonds to the two stars do not match; make both single, both double or both triple"
        )
    head, tail = sorted(stars, key=lambda star: (star.GetAtomMapNum(), star.GetIsotope()))
    return RepeatUnit(mol, head.GetIdx(), tail.GetIdx())


def without_repeat_note(notes: Sequence[Note]) -> list[Note]:
    """Drop the note about brackets with `n`. They are expected when the user asked for a repeat unit."""
    return [note for note in notes if note.kind != taken_once("n").kind]


def as_skeleton(unit: RepeatUnit) -> RepeatUnit:
    """The unit with carbons and single bonds only. An index needs just the graph, whatever RDKit thinks of
    the atoms.
    """
    skeleton = Chem.RWMol()
    for atom in unit.mol.GetAtoms():
        element = atom.GetAtomicNum()
        skeleton.AddAtom(Chem.Atom(6 if element > 1 else element))
    for bond in unit.mol.GetBonds():
        skeleton.AddBond(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), Chem.BondType.SINGLE)
    return unit._replace(mol=skeleton)


def chain_rules(unit: RepeatUnit) -> str:
    """The rules of the unit's chains. T is the whole chain, and A is what follows its first unit."""
    unit = _backbone_last(unit)
    return "\n".join(
        [
            f"A[1] = {_spelled(unit, [unit.tail])}",
            f"A[k] = {_spelled(unit, [])}",
            f"T[1] = {_spelled(unit, [unit.head, unit.tail])}",
            f"T[k] = {_spelled(unit, [unit.head])}",
        ]
    )


def _backbone_last(unit: RepeatUnit) -> RepeatUnit:
    """Renumber the atoms so that RDKit writes the backbone last, where it needs no brackets."""
    backbone = list(Chem.GetShortestPath(unit.mol, unit.head, unit.tail))
    order = [*sorted(set(range(unit.mol.GetNumAtoms())) - set(backbone)), *backbone]
    return RepeatUnit(Chem.RenumberAtoms(unit.mol, order), order.index(unit.head), order.index(unit.tail))


def _spelled(unit: RepeatUnit, capped: list[int]) -> str:
    """The unit from its head on, with hydrogens for the `capped` stars and a reference for an open tail."""
    mol = Chem.RWMol(unit.mol)
    mol.UpdatePropertyCache(strict=False)
    root = mol.GetAtomWithIdx(unit.head).GetNeighbors()[0].GetIdx() if unit.head in capped else unit.head
    for number, mark in ((unit.head, 0), (unit.tail, _TAIL_MARK)):
        star = Chem.Atom(0)
        star.SetIsotope(mark)
        mol.ReplaceAtom(number, star)
    for number in sorted(capped, reverse=True):
        (bond,) = mol.GetAtomWithIdx(number).GetBonds()
        end = bond.GetOtherAtom(mol.GetAtomWithIdx(number))
        end.SetNumExplicitHs(end.GetTotalNumHs() + _ORDERS[bond.GetBondType()])
        end.SetNoImplicit(True)
        end.SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
        mol.RemoveAtom(number)
        mol.UpdatePropertyCache(strict=False)
        root -= root > number
    options = Chem.SmilesWriteParams()
    options.canonical, options.cleanStereo, options.rootedAtAtom = False, False, root
    smiles = re.sub(r"^\*[-=#/\\]?", "", Chem.MolToSmiles(mol, options))
    return smiles.replace(f"[{_TAIL_MARK}*]", "{A[k-1]}")
