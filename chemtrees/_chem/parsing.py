"""RDKit's parsers, with their complaints turned into errors. Callers keep the log quiet with BlockLogs."""

import contextlib
import os
import re
import tempfile
import threading
from collections.abc import Callable

from rdkit import Chem, rdBase

from chemtrees._chem.mol_smiles import MAX_CANONICAL_ATOMS
from chemtrees._errors import ChemtreesError, brief

_AS_WRITTEN = Chem.SmilesParserParams()
_AS_WRITTEN.sanitize = _AS_WRITTEN.removeHs = _AS_WRITTEN.parseName = False

# The steps that can reject a molecule. The others find rings, which can take cubic time.
_CHECKS = (
    Chem.SANITIZE_CLEANUP
    | Chem.SANITIZE_CLEANUP_ORGANOMETALLICS
    | Chem.SANITIZE_PROPERTIES
    | Chem.SANITIZE_KEKULIZE
)
_LOG_LOCK = threading.Lock()


def raw_smiles(smiles: str) -> Chem.Mol | None:
    """The molecule as written, if the syntax is right."""
    # RDKit drops non-ASCII characters at either end in silence, and stops at a line break.
    if smiles.isascii() and smiles.isprintable():
        return Chem.MolFromSmiles(smiles, _AS_WRITTEN)
    atoms, *extension = smiles.split(maxsplit=1) or [""]
    if atoms.isascii() and extension and re.fullmatch(r"\|.*\|", extension[0]):
        return raw_smiles(atoms)
    return None


def parse_smiles(smiles: str) -> Chem.Mol:
    """An unsanitised molecule that keeps its hydrogens."""
    if not smiles:
        raise ChemtreesError("the SMILES is empty")
    if (mol := raw_smiles(smiles)) is not None:
        return mol
    if stray := re.search(r"[^ -~]| (?! *\|)", smiles):
        cause = f"it holds the character {stray[0]!r}"
    else:
        complaint = _complaint(lambda: raw_smiles(smiles)).removeprefix("SMILES Parse Error: ")
        cause = re.split(" while parsing| for input", complaint)[0] or "RDKit cannot parse it"
    raise ChemtreesError(f"bad SMILES {brief(smiles)}: {cause}")


def parse_molblock(block: str) -> Chem.Mol:
    """An unsanitised molecule that keeps its hydrogens."""

    def parse() -> Chem.Mol | None:
        return Chem.MolFromMolBlock(block, sanitize=False, removeHs=False)

    try:
        if (mol := parse()) is not None:
            return mol
        cause = _complaint(parse)
    except (RuntimeError, ValueError) as error:
        cause = " ".join(str(error).split()[:12])
    raise ChemtreesError(f"broken molfile: {cause or 'RDKit cannot parse it'}")


def sanitised(mol: Chem.Mol, fully: bool = True) -> Chem.Mol:
    """Sanitise in place; or only as far as is needed to know that RDKit accepts the molecule."""
    try:
        Chem.SanitizeMol(mol, Chem.SANITIZE_ALL if fully else _CHECKS)
    except (ValueError, RuntimeError) as error:
        raise ChemtreesError(f"RDKit rejects the structure: {' '.join(str(error).split())[:200]}") from None
    return mol


def checked_smiles(smiles: str) -> Chem.Mol:
    """A user's SMILES as a molecule that RDKit accepts, and that is good for its graph."""
    return sanitised(parse_smiles(smiles.strip()), fully=False)


def finished(checked: Chem.Mol) -> Chem.Mol:
    """A copy that is ready for the rest of RDKit: rings, aromaticity and stereochemistry perceived."""
    mol = Chem.Mol(checked)
    Chem.SanitizeMol(mol, catchErrors=True)
    if mol.GetNumHeavyAtoms() <= MAX_CANONICAL_ATOMS:
        Chem.AssignStereochemistry(mol, cleanIt=True)
    else:  # ranking the atoms would take minutes, so the marks are taken at their word
        Chem.SetBondStereoFromDirections(mol)
    return mol


def mol_of_own_smiles(smiles: str) -> Chem.Mol:
    """Skips stereo perception, which is slow on large trees and has nothing to find in our SMILES."""
    with rdBase.BlockLogs():
        return sanitised(Chem.MolFromSmiles(smiles, _AS_WRITTEN))


def _complaint(failing_parse: Callable[[], object]) -> str:
    """Parse again and return the first line that RDKit logs: it gives its reasons nowhere else."""
    with _LOG_LOCK, tempfile.TemporaryFile("w+", errors="replace") as log, rdBase.BlockLogs():
        standard_error = os.dup(2)
        try:
            os.dup2(log.fileno(), 2)
            for level in ("rdApp.error", "rdApp.warning"):
                rdBase.EnableLog(level)
            with contextlib.redirect_stderr(log):
                failing_parse()
        finally:
            rdBase.DisableLog("rdApp.*")
            os.dup2(standard_error, 2)
            os.close(standard_error)
        log.seek(0)
        return re.sub(r"^\[[\d:]+\] ", "", log.readline(300)).strip()
