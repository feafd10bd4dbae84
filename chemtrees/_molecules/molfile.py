"""Parse a molfile: strictly if RDKit can, and otherwise leniently where that cannot change the graph."""

import re
from collections import Counter
from itertools import combinations

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.complaints import molfile_complaint
from chemtrees._molecules.opened_rings import OpenedRings
from chemtrees._molecules.shorthand.molfile_text import Molfile
from chemtrees._molecules.shorthand.repeats import POLYMER_BRACKETS
from chemtrees._molecules.stereo import marked_atoms
from chemtrees._notes import Note

_DISPLAY_LINE = re.compile(r"(?m)^M  (?:SBV|SDI|SDD|SDS|SBT) .*\n")  # where brackets and labels are drawn
_DECLARED_KINDS = re.compile(r"(?m)^M  STY.*|^M  V30 +\d+ +[A-Z]{3} +\d.*")
_ONE_ATOM = re.compile(r"(?m)^M  SAL +\d+  1 |^M  V30 +\d+ +SUP .*\bATOMS=\(1 ")
_REPEATING = ("MUL", "GEN", *POLYMER_BRACKETS)


def parse_molfile(text: str) -> tuple[Chem.Mol, list[Note]]:
    molfile = Molfile(text)
    mol, notes = _attempt(molfile.text, strictly=True), []
    if mol is None:
        complaint = molfile_complaint(OpenedRings(molfile.text).text)
        without_display = _DISPLAY_LINE.sub("", molfile.text)
        mol = _attempt(without_display, strictly=True)
        if mol is None:
            mol = _attempt(without_display, strictly=False)
            if mol is None or not _has_all_that_matters(mol, molfile.text):
                raise ChemtreesError(f"broken molfile: {complaint}")
        notes.append(
            Note(
                "lenient",
                f"ignored a fault in the molfile that does not change its atoms or bonds: {complaint}",
            )
        )
    molfile.complete(mol)
    if not mol.GetConformer().GetPositions().any():  # as Open Babel writes it from SMILES
        _mark_by_parities(mol)
    return mol, notes


def _mark_by_parities(mol: Chem.Mol) -> None:
    """A parity orders the neighbours by their numbers, with a hydrogen last. RDKit forgets that hydrogen."""
    Chem.AssignAtomChiralTagsFromMolParity(mol)
    for atom in marked_atoms(mol):
        around = sorted((other.GetIdx(), other.GetAtomicNum() == 1) for other in atom.GetNeighbors())
        if sum(first > second for (_, first), (_, second) in combinations(around, 2)) % 2:
            atom.InvertChirality()


def _attempt(text: str, strictly: bool) -> Chem.Mol | None:
    rings = OpenedRings(text)
    try:
        mol = Chem.MolFromMolBlock(rings.text, sanitize=False, removeHs=False, strictParsing=strictly)
    except (RuntimeError, ValueError):
        return None
    return None if mol is None else rings.close(mol)


def _has_all_that_matters(mol: Chem.Mol, text: str) -> bool:
    """The lenient parser drops an S-group that it cannot read.

    A label or a repeat unit must not go that way.
    """
    if not mol.GetNumAtoms() or "\nM  END" not in text:  # a file that is cut short may have lost anything
        return False
    groups = list(Chem.GetMolSubstanceGroups(mol))
    declared = Counter(re.findall(r"\b[A-Z]{3}\b", " ".join(_DECLARED_KINDS.findall(text))))
    lost = declared - Counter(group.GetProp("TYPE") for group in groups)
    with_one_atom = sum(len(group.GetAtoms()) == 1 for group in groups)
    may_have_lost_a_label = lost["SUP"] and with_one_atom < len(_ONE_ATOM.findall(text))
    return not (may_have_lost_a_label or any(lost[kind] for kind in _REPEATING))
