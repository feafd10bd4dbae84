"""Parse SMILES, molfiles, MOL2 and InChI with RDKit. Callers keep RDKit's log quiet with BlockLogs."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from enum import Enum
from typing import NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem import rdinchi

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.long_smiles import parsed_without_stereo
from chemtrees._molecules.notes import Note
from chemtrees._molecules.rdkit_log import complaint_of
from chemtrees._molecules.sanitising import sanitised
from chemtrees._molecules.shorthand.expansion import as_meant
from chemtrees._molecules.shorthand.molfile_text import Molfile
from chemtrees._molecules.shorthand.repeats import taken_once

MAX_ATOMS = 5_000_000  # RDKit takes about 750 bytes for each
LONGEST_SMILES_FOR_RDKIT = 10_000

_SMILES_ATOM = re.compile(r"\[[^\]]*\]|[BCNOPSFIbcnops*]")
_AS_WRITTEN = Chem.SmilesParserParams()
_AS_WRITTEN.sanitize = _AS_WRITTEN.removeHs = _AS_WRITTEN.parseName = False


class Notation(Enum):
    SMILES = "SMILES"
    MOLFILE = "molfile"
    MOL2 = "MOL2 record"
    INCHI = "InChI"


class Reading(NamedTuple):
    """The result of parsing: the molecule with its shorthand expanded, or the `problem` that was found.

    `mol` keeps its hydrogens and is not fully sanitised, which is enough for its graph. It is None if there
    is a problem, unless that problem is only a valence that RDKit rejects.
    """

    mol: Chem.Mol | None
    problem: str | None = None
    notes: Sequence[Note] = ()

    def accepted(self, sanitize: bool = True) -> Chem.Mol:
        if self.mol is None or (sanitize and self.problem):
            raise ChemtreesError(self.problem)
        return self.mol


def read_text(text: str, notation: Notation = Notation.SMILES) -> Reading:
    """Parse one structure.

    It never raises: RDKit has many kinds of exception, and none may end a whole run.
    """
    try:
        mol, notes = _PARSERS[notation](text)
        if notation is Notation.MOLFILE or "|" in text:
            mol, more_notes = as_meant(mol)
            notes += more_notes
    except Exception as error:
        return Reading(None, cause_of(error))
    try:
        return Reading(sanitised(mol, fully=False), None, notes)
    except ChemtreesError as error:
        return Reading(mol, f"{error}; --no-sanitize (sanitize=False) describes it as it is drawn", notes)


def read_mol(drawn: Chem.Mol) -> Reading:
    """Expand the shorthand of a caller's own molecule. It is not checked, and need not be sanitised."""
    try:
        mol, notes = as_meant(drawn)
    except Exception as error:
        return Reading(None, cause_of(error))
    return Reading(mol, None, notes)


def cause_of(error: Exception) -> str:
    if isinstance(error, ChemtreesError):
        return str(error)
    return f"it could not be read ({type(error).__name__}: {' '.join(str(error).split())[:200]})"


def raw_smiles(smiles: str) -> Chem.Mol | None:
    """The molecule as written, if the syntax is right."""
    # RDKit drops non-ASCII characters at either end in silence, and stops at a line break.
    if smiles.isascii() and smiles.isprintable():
        return Chem.MolFromSmiles(smiles, _AS_WRITTEN)
    atoms, *extension = smiles.split(maxsplit=1) or [""]
    if atoms.isascii() and atoms.isprintable() and extension and re.fullmatch(r"\|.*\|", extension[0]):
        return raw_smiles(f"{atoms} {re.sub('[^ -~]', '?', unicodedata.normalize('NFKC', extension[0]))}")
    return None


def parse_smiles(smiles: str, keep_stereo: bool = False) -> Chem.Mol:
    """An unsanitised molecule that keeps its hydrogens. A long SMILES is much quicker without its stereo."""
    if not smiles:
        raise ChemtreesError("the SMILES is empty")
    if len(smiles) > MAX_ATOMS and (atoms := sum(1 for _ in _SMILES_ATOM.finditer(smiles))) > MAX_ATOMS:
        raise ChemtreesError(f"its {atoms:,} atoms are past the limit of {MAX_ATOMS:,}")
    is_long = len(smiles) > LONGEST_SMILES_FOR_RDKIT and not (keep_stereo and re.search(r"[@/\\]", smiles))
    if is_long and (mol := parsed_without_stereo(smiles, raw_smiles)) is not None:
        return mol
    if (mol := raw_smiles(smiles)) is not None:
        return mol
    if stray := re.search(r"[^ -~]| (?! *\|)", smiles):
        cause = f"it holds the character {stray[0]!r}"
    elif len(re.findall("(?<!-)>", smiles)) == 2:
        cause = "it is a reaction; describe its reactants or products as molecules"
    else:
        complaint = complaint_of(lambda: raw_smiles(smiles)).removeprefix("SMILES Parse Error: ")
        cause = re.split(" while parsing| for input", complaint)[0] or "RDKit cannot parse it"
    raise ChemtreesError(f"bad SMILES {brief(smiles)}: {cause}")


def _parsed(parse: Callable[[], Chem.Mol | None], notation: Notation) -> Chem.Mol:
    try:
        if (mol := parse()) is not None:
            return mol
        cause = complaint_of(parse)
    except (RuntimeError, ValueError) as error:
        cause = " ".join(str(error).split()[:12])
    raise ChemtreesError(f"broken {notation.value}: {cause or 'RDKit cannot parse it'}")


def _parse_molfile(text: str) -> tuple[Chem.Mol, list[Note]]:
    molfile = Molfile(text)
    mol = _parsed(
        lambda: Chem.MolFromMolBlock(molfile.text, sanitize=False, removeHs=False), Notation.MOLFILE
    )
    return mol, molfile.complete(mol)


def _parse_mol2(text: str) -> tuple[Chem.Mol, list[Note]]:
    def parse() -> Chem.Mol | None:
        # RDKit tidies groups such as carboxylate, and gives up on some that it can read as they are.
        attempts = (Chem.MolFromMol2Block(text, False, False, tidy) for tidy in (True, False))
        return next((mol for mol in attempts if mol is not None), None)

    mol = _parsed(parse, Notation.MOL2)
    for atom in map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())):
        if atom.GetAtomicNum() == 7 and atom.GetDegree() == 4:  # older RDKit leaves an ammonium uncharged
            atom.SetFormalCharge(1)
    if mol.GetNumHeavyAtoms() == mol.GetNumAtoms():  # RDKit puts radicals and anions for absent hydrogens
        for atom in map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())):
            atom.SetNoImplicit(False)
            if atom.GetFormalCharge() < 0 and all(
                other.GetFormalCharge() <= 0 for other in atom.GetNeighbors()
            ):
                atom.SetFormalCharge(0)
    return mol, []


def _parse_inchi(text: str) -> tuple[Chem.Mol, list[Note]]:
    if not re.fullmatch(r"InChI=1[SB]?/[!-~]+", text):
        raise ChemtreesError(f"broken InChI {brief(text)}")
    mol, _, message, _ = rdinchi.InchiToMol(text, False, False)
    if mol is None:
        raise ChemtreesError(f"broken InChI {brief(text)}: {message or 'RDKit cannot parse it'}")
    return mol, [taken_once("n")] if "/z" in text else []


_PARSERS: dict[Notation, Callable[[str], tuple[Chem.Mol, list[Note]]]] = {
    Notation.SMILES: lambda text: (parse_smiles(text), []),
    Notation.MOLFILE: _parse_molfile,
    Notation.MOL2: _parse_mol2,
    Notation.INCHI: _parse_inchi,
}


def mol_of_own_smiles(smiles: str) -> Chem.Mol:
    """Skips stereo perception, which is slow on large trees and has nothing to find in our SMILES."""
    with rdBase.BlockLogs():
        return sanitised(parse_smiles(smiles) if smiles else Chem.Mol())
