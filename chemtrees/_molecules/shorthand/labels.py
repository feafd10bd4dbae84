"""Replacing labelled atoms by the groups that they stand for."""

import re
from collections.abc import Iterator
from functools import lru_cache

from rdkit import Chem
from rdkit.Chem import rdqueries

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.mol_graph import matches
from chemtrees._molecules.shorthand.groups import (
    Group,
    as_a_straight_chain,
    is_placeholder,
    plain_label,
    readings_of,
)

ELEMENTS = frozenset(Chem.GetPeriodicTable().GetElementSymbol(number) for number in range(1, 119))
LONE_PAIR = "LP"

# Where RDKit keeps a molfile's alias, a CXSMILES label, and an unknown symbol.
_PROPERTIES = ("molFileAlias", "atomLabel", "dummyLabel")
_NUMBERED_NAME = re.compile(r"[CNOS]\d+")
# Rare elements whose symbols are used for groups too, as Np is for naphthyl and Th for thienyl.
_ALSO_GROUPS = {
    Chem.GetPeriodicTable().GetElementSymbol(number) for number in (41, 61, 65, 69, *range(87, 119))
} - {"U"}
_HYDROGENS = {"H": "[H]", "D": "[2H]", "T": "[3H]"}


def _labelled_atom() -> Chem.Mol:
    query = rdqueries.HasPropQueryAtom(_PROPERTIES[0])
    for name in _PROPERTIES[1:]:
        query.ExpandQuery(rdqueries.HasPropQueryAtom(name), Chem.CompositeQueryType.COMPOSITE_OR)
    pattern = Chem.RWMol()
    pattern.AddAtom(query)
    return pattern


LABELLED_ATOM = _labelled_atom()


def expand_labels(mol: Chem.RWMol) -> dict[int, range]:
    """Edit the molecule in place. Returns, for each atom that was replaced, the atoms that were added."""
    gained = {}
    labels = labels_of(mol)
    names = _atom_names(mol, labels)
    for number, written in labels.items():
        atom, label = mol.GetAtomWithIdx(number), plain_label(written)
        if number in names or is_placeholder(label) or label == LONE_PAIR:
            continue
        if groups := _fitting_groups(atom, label):
            if label == "N3" == f"{atom.GetSymbol()}3" and any(
                map(_NUMBERED_NAME.fullmatch, {*labels.values()} - {label})
            ):
                raise ChemtreesError(
                    "the label 'N3' may be an azide or a name; draw the azide, or name every atom"
                )
            gained[number] = _replace(mol, number, _only_meaning(written, groups))
        elif not _names_one_atom(label, atom):
            cause = "does not fit its atom or its bonds" if readings_of(label, 0) else "is not a known group"
            raise ChemtreesError(
                f"the label {brief(written)} {cause}; draw its atoms, or call it R to count it as one vertex"
            )
    if gained:  # the new atoms have no names, so the others could be taken for groups when it is read again
        for number in names:
            _remove_label(mol.GetAtomWithIdx(number))
    return gained


def _only_meaning(written: str, groups: list[Group]) -> str:
    """The SMILES of the group. One that chemists seldom mean counts only if there is no other."""
    fewest = min(group.oddities for group in groups)
    usual = [group for group in groups if group.oddities == fewest]
    if len(meanings := sorted(set(map(_canonical, usual)))) > 1:
        raise ChemtreesError(
            f"the label {brief(written)} may mean {' or '.join(meanings)}; draw its atoms, or use a label "
            "with one meaning, such as CO2Me, OAc, CN or N=C=O"
        )
    if all(group.has_isomers for group in usual):
        raise ChemtreesError(
            f"the label {brief(written)} may be a straight or a branched chain; write "
            f"{as_a_straight_chain(plain_label(written))} for the straight one, or draw its atoms"
        )
    return usual[0].smiles


@lru_cache(maxsize=1024)
def _canonical(group: Group) -> str:
    mol = Chem.MolFromSmiles(f"*{group.smiles}")
    return f"*{group.smiles}" if mol is None else Chem.MolToSmiles(mol)


def _atom_names(mol: Chem.Mol, labels: dict[int, str]) -> set[int]:
    """If every heavy atom has a name such as C1 or N3, these are names even where one could be a group."""
    if len(labels) < mol.GetNumHeavyAtoms():
        return set()
    atoms = [mol.GetAtomWithIdx(number) for number in labels]
    named = [
        atom.GetIdx()
        for atom in atoms
        if atom.GetAtomicNum() > 1
        and re.fullmatch(rf"(?i:{atom.GetSymbol()})[A-Z\d]{{0,4}}[a-z']?", labels[atom.GetIdx()])
    ]
    has_a_plain_name = any(not readings_of(labels[number], 0) for number in named)
    return set(named) if has_a_plain_name and len(named) == mol.GetNumHeavyAtoms() else set()


def _remove_label(atom: Chem.Atom) -> None:
    for name in _PROPERTIES:
        atom.ClearProp(name)


def lone_pairs(mol: Chem.Mol) -> list[int]:
    return [number for number, label in _own_labels(mol) if label == LONE_PAIR]


def _own_labels(mol: Chem.Mol) -> Iterator[tuple[int, str]]:
    for (number,) in matches(mol, LABELLED_ATOM).tolist():
        atom = mol.GetAtomWithIdx(number)
        yield number, next(atom.GetProp(name) for name in _PROPERTIES if atom.HasProp(name))


def labels_of(mol: Chem.Mol) -> dict[int, str]:
    """The label of each atom that has one.

    A superatom of one atom is a label too. A larger superatom has its atoms already.
    """
    labels = dict(_own_labels(mol))
    for bracket in Chem.GetMolSubstanceGroups(mol):
        if bracket.GetProp("TYPE") == "SUP":
            atoms = list(bracket.GetAtoms())
            name = bracket.GetProp("LABEL") if bracket.HasProp("LABEL") else None
            if len(atoms) == 1 and name:
                labels[atoms[0]] = name
            elif len(atoms) > 1:
                for atom in labels.keys() & set(atoms):
                    del labels[atom]
                    _remove_label(mol.GetAtomWithIdx(atom))
    return labels


def _fitting_groups(atom: Chem.Atom, label: str) -> list[Group]:
    bonds = sum(max(int(bond.GetBondTypeAsDouble()), 1) for bond in atom.GetBonds())
    if label in _HYDROGENS:
        return [Group(_HYDROGENS[label])] if bonds <= 1 and atom.GetAtomicNum() in (0, 1, 6) else []

    # Drawing programs put a label on a carbon or a dummy atom. Any other element must be the group's first.
    def fits(group: Group) -> bool:
        first = Chem.MolFromSmiles(group.smiles, sanitize=False).GetAtomWithIdx(0)
        return atom.GetAtomicNum() in (0, 6, first.GetAtomicNum())

    is_aromatic = any(bond.GetBondType() == Chem.BondType.AROMATIC for bond in atom.GetBonds())
    groups = readings_of(label, max(bonds, 1)) or readings_of(label, max(bonds, 1) + is_aromatic)
    return list(filter(fits, groups))


def _names_one_atom(label: str, atom: Chem.Atom) -> bool:
    """An element with its hydrogens and charge, or an atom's name such as C12."""
    match = re.fullmatch(r"(?:H\d?)?([A-Z][a-z]?)(?:H\d?)?[+-]?", label)
    is_an_element = match and match[1] in ELEMENTS - (_ALSO_GROUPS - {atom.GetSymbol()})
    return bool(is_an_element) or bool(
        re.fullmatch(rf"{re.escape(atom.GetSymbol())}(\d+\w?|[α-ω]\d?)'?", label)
    )


def _replace(mol: Chem.RWMol, number: int, smiles: str) -> range:
    """The group's first atom takes the label's place, so its neighbours keep their stereochemistry."""
    group, size = Chem.MolFromSmiles(smiles, sanitize=False), mol.GetNumAtoms()
    mol.ReplaceAtom(number, group.GetAtomWithIdx(0))
    numbers = [number, *(mol.AddAtom(atom) for atom in list(group.GetAtoms())[1:])]
    for bond in group.GetBonds():
        mol.AddBond(numbers[bond.GetBeginAtomIdx()], numbers[bond.GetEndAtomIdx()], bond.GetBondType())
    return range(size, mol.GetNumAtoms())
