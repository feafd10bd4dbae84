"""Replacing labelled atoms by the groups that they stand for."""

import re
from collections.abc import Iterator

from rdkit import Chem
from rdkit.Chem import rdqueries

from chemtrees._errors import brief
from chemtrees._molecules.mol_graph import matches
from chemtrees._molecules.notes import Note
from chemtrees._molecules.shorthand.groups import Group, group_of, is_placeholder, plain_label

ELEMENTS = frozenset(Chem.GetPeriodicTable().GetElementSymbol(number) for number in range(1, 119))
LONE_PAIR = "LP"

# Where RDKit keeps a molfile's alias, a CXSMILES label, and an unknown symbol.
_PROPERTIES = ("molFileAlias", "atomLabel", "dummyLabel")
_HYDROGENS = {"H": "[H]", "D": "[2H]", "T": "[3H]"}


def _labelled_atom() -> Chem.Mol:
    query = rdqueries.HasPropQueryAtom(_PROPERTIES[0])
    for name in _PROPERTIES[1:]:
        query.ExpandQuery(rdqueries.HasPropQueryAtom(name), Chem.CompositeQueryType.COMPOSITE_OR)
    pattern = Chem.RWMol()
    pattern.AddAtom(query)
    return pattern


LABELLED_ATOM = _labelled_atom()


def expand_labels(mol: Chem.RWMol, notes: list[Note]) -> dict[int, range]:
    """Edit in place. Returns the atoms that each labelled atom gained."""
    gained = {}
    for number, written in _labels(mol).items():
        atom, label = mol.GetAtomWithIdx(number), plain_label(written)
        if group := _fitting_group(atom, label):
            gained[number] = _replace(mol, number, group.smiles)
            if group.is_guess:
                notes.append(Note("isomer", f"the label {brief(written)} was taken for a straight chain"))
        elif not (is_placeholder(label) or _names_one_atom(label, atom) or label == LONE_PAIR):
            cause = (
                "is no group that is known" if not group_of(label) else "does not fit its atom or its bonds"
            )
            notes.append(Note("label", f"the label {brief(written)} {cause}, so it counts as one atom"))
    return gained


def lone_pairs(mol: Chem.Mol) -> list[int]:
    return [number for number, label in _own_labels(mol) if label == LONE_PAIR]


def _own_labels(mol: Chem.Mol) -> Iterator[tuple[int, str]]:
    for (number,) in matches(mol, LABELLED_ATOM).tolist():
        atom = mol.GetAtomWithIdx(number)
        yield number, next(atom.GetProp(name) for name in _PROPERTIES if atom.HasProp(name))


def _labels(mol: Chem.Mol) -> dict[int, str]:
    """The label of each atom. A superatom of one atom is a label too; a larger superatom has its atoms
    already.
    """
    labels = dict(_own_labels(mol))
    for bracket in Chem.GetMolSubstanceGroups(mol):
        if bracket.GetProp("TYPE") == "SUP":
            atoms = list(bracket.GetAtoms())
            name = bracket.GetProp("LABEL") if bracket.HasProp("LABEL") else None
            if len(atoms) == 1 and name:
                labels[atoms[0]] = name
            elif len(atoms) > 1:
                labels = {atom: label for atom, label in labels.items() if atom not in atoms}
    return labels


def _fitting_group(atom: Chem.Atom, label: str) -> Group | None:
    group = Group(_HYDROGENS[label]) if label in _HYDROGENS else group_of(label)
    if not group or atom.GetDegree() > group.most_bonds:
        return None
    # Drawing programs put a label on a carbon or a dummy. On another element it may be only the atom's name.
    first = Chem.MolFromSmiles(group.smiles, sanitize=False).GetAtomWithIdx(0)
    return group if atom.GetAtomicNum() in (0, 6, first.GetAtomicNum()) else None


def _names_one_atom(label: str, atom: Chem.Atom) -> bool:
    """An element with its hydrogens and charge, or an atom's name such as C12."""
    match = re.fullmatch(r"(?:H\d?)?([A-Z][a-z]?)(?:H\d?)?[+-]?", label)
    return bool(match and match[1] in ELEMENTS) or bool(
        re.fullmatch(rf"{re.escape(atom.GetSymbol())}\d+\w?'?", label)
    )


def _replace(mol: Chem.RWMol, number: int, smiles: str) -> range:
    """The group's first atom takes the label's place, so its neighbours keep their stereochemistry."""
    group, size = Chem.MolFromSmiles(smiles, sanitize=False), mol.GetNumAtoms()
    mol.ReplaceAtom(number, group.GetAtomWithIdx(0))
    numbers = [number, *(mol.AddAtom(atom) for atom in list(group.GetAtoms())[1:])]
    for bond in group.GetBonds():
        mol.AddBond(numbers[bond.GetBeginAtomIdx()], numbers[bond.GetEndAtomIdx()], bond.GetBondType())
    return range(size, mol.GetNumAtoms())
