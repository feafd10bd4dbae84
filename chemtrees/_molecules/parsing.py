"""Parse SMILES with RDKit, and hold the result of any parser.

Callers keep RDKit's log quiet with `quiet_rdkit`.
"""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._molecules.complaints import smiles_complaint
from chemtrees._molecules.large_rings import limit_ring_systems
from chemtrees._molecules.mol_graph import MAX_ATOMS
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.sanitising import finished, sanitised
from chemtrees._molecules.shorthand.expansion import as_meant
from chemtrees._molecules.shorthand.repeats import NoNumberOfUnits, OpenUnit
from chemtrees._molecules.smiles.long_smiles import parsed_as_a_tree
from chemtrees._notes import Note
from chemtrees._smiles_tokens import ATOM

ADVICE_TO_WAIVE = "; --no-sanitize (sanitize=False) describes it as it is drawn"
LONGEST_SMILES_FOR_RDKIT = 10_000

_LADDER_ENDS = {"[e]": "[*:1]", "[d]": "[*:2]", "[t]": "[*:3]", "[g]": "[*:4]"}  # Polymer Genome's
_AS_WRITTEN = Chem.SmilesParserParams()
_AS_WRITTEN.sanitize = _AS_WRITTEN.removeHs = _AS_WRITTEN.parseName = False


class Reading(NamedTuple):
    """The result of parsing: the molecule with its shorthand expanded, or the `problem` that was found.

    `mol` keeps its hydrogens and is not fully sanitised, which is enough for its graph. It is None if there
    is a problem, unless that problem is only a valence that RDKit rejects.
    """

    mol: Chem.Mol | None
    problem: str | None = None
    notes: Sequence[Note] = ()
    is_expanded: bool = False  # whether it had shorthand
    # Of a graph that is read from a file; `mol` is then its skeleton, if it has one.
    edges: EdgeList | None = None
    open_unit: OpenUnit | None = None  # if the problem is only that a bracket has no number

    def as_a_unit(self) -> "Reading":
        """For a caller that expects a repeat unit, a bracket between its stars needs no number."""
        if self.open_unit is None or not self.open_unit.is_between_stars():
            return self
        return checked(self.open_unit.as_joined(), self.notes)

    @property
    def size(self) -> int:
        return self.edges.size if self.edges else int(self.accepted().GetNumHeavyAtoms())

    def strictly_accepted(self) -> Chem.Mol:
        """For callers that have no option to waive RDKit's rules, and so must not advise one."""
        if self.problem:
            raise ChemtreesError(self.problem.removesuffix(ADVICE_TO_WAIVE))
        return self.accepted()

    def accepted(self, sanitize: bool = True) -> Chem.Mol:
        if self.mol is None or (sanitize and self.problem):
            raise ChemtreesError(self.problem or "this graph has a degree too high for a molecule")
        return self.mol


def read_mol(drawn: Chem.Mol) -> Reading:
    """Expand the shorthand of a caller's own molecule. It need not be sanitised, or obey valences."""
    try:
        mol, notes = as_meant(drawn)
    except Exception as error:
        return refusal(error)
    return Reading(mol, None, notes)


def checked(mol: Chem.Mol, notes: Sequence[Note], is_expanded: bool = True) -> Reading:
    """The molecule, with any valence that RDKit rejects as its problem."""
    try:
        return Reading(sanitised(mol, fully=False), None, notes, is_expanded)
    except ChemtreesError as error:
        return Reading(mol, f"{error}{ADVICE_TO_WAIVE}", notes, is_expanded)


def refusal(error: Exception) -> Reading:
    return Reading(
        None, cause_of(error), open_unit=error.unit if isinstance(error, NoNumberOfUnits) else None
    )


def cause_of(error: Exception) -> str:
    if isinstance(error, ChemtreesError):
        return str(error)
    return f"it could not be read ({type(error).__name__}: {' '.join(str(error).split())[:200]})"


def standard_smiles(smiles: str) -> str:
    """The text that RDKit is given: a ladder's ends are numbered stars, and CXSMILES labels are in ASCII."""
    if "[e]" in smiles and all(smiles.count(end) == 1 for end in _LADDER_ENDS):
        smiles = re.sub(r"\[[edtg]\]", lambda end: _LADDER_ENDS[end[0]], smiles)
    if smiles.isascii() and smiles.isprintable():
        return smiles
    atoms, *extension = smiles.split(maxsplit=1) or [""]
    if extension and re.fullmatch(r"\|.*\|", extension[0]):
        return f"{atoms} {re.sub('[^ -~]', '?', unicodedata.normalize('NFKC', extension[0]))}"
    return smiles


def raw_smiles(smiles: str) -> Chem.Mol | None:
    """The molecule as written, if the syntax is right."""
    smiles = standard_smiles(smiles)
    # RDKit drops non-ASCII characters at either end in silence, and stops at a line break.
    if smiles.isascii() and smiles.isprintable():
        return Chem.MolFromSmiles(smiles, _AS_WRITTEN)
    return None


def parse_smiles(smiles: str) -> Chem.Mol:
    """An unsanitised molecule that keeps its hydrogens."""
    if not smiles:
        raise ChemtreesError("the SMILES is empty")
    if len(smiles) > MAX_ATOMS and (atoms := sum(1 for _ in re.finditer(ATOM, smiles))) > MAX_ATOMS:
        raise ChemtreesError(f"its {atoms:,} atoms are past the limit of {MAX_ATOMS:,}")
    is_long = len(smiles) > LONGEST_SMILES_FOR_RDKIT
    if is_long and (mol := parsed_as_a_tree(smiles, raw_smiles)) is not None:
        return mol
    if (mol := raw_smiles(smiles)) is not None:
        return mol
    if stray := re.search(r"[^ -~]| (?! *\|)", smiles):
        cause = f"it holds the character {stray[0]!r}"
    elif len(re.findall("(?<!-)>", smiles)) == 2:
        cause = "it is a reaction; describe its reactants or products as molecules"
    else:
        cause = smiles_complaint(smiles)
    raise ChemtreesError(f"bad SMILES {brief(smiles)}: {cause}")


def mol_of_own_smiles(smiles: str) -> Chem.Mol:
    """Without marks it skips stereo perception, which is slow on large trees."""
    with quiet_rdkit:
        mol = parse_smiles(smiles) if smiles else Chem.Mol()
        limit_ring_systems(mol)
        return finished(mol) if re.search(r"[@/\\]", smiles) else sanitised(mol)
