"""One entry of a user's file, good or bad."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from rdkit import Chem

from chemtrees._molecules.large_rings import is_large_with_rings
from chemtrees._molecules.parsing import Reading
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.sanitising import finished
from chemtrees._molecules.smiles.mol_smiles import MAX_CANONICAL_ATOMS, smiles_of_mol
from chemtrees._notes import Note
from chemtrees._reading.parsers.notations import GRAPH_READERS, Notation, read_text


@dataclass(slots=True)
class Entry:
    """The text of a structure as a reader found it. If it has a `problem` already, it is not parsed."""

    text: str
    notation: Notation = Notation.SMILES
    problem: str | None = None
    notes: Sequence[Note] = ()
    sanitize: bool = True
    folder: str = ""  # of its file, as the user gave it


@dataclass(repr=False)
class Record:
    """An entry as text. It is parsed on first use, which lets workers share that cost.

    Attributes
    ----------
    name : str
        Its name in the file, which may be empty.
    location : str
        The file, and the line or record.
    fields : dict
        The other columns or SD fields.
    smiles : str
        The file's own SMILES, or else RDKit's.
    mol : rdkit.Chem.Mol or None
        The sanitised molecule, with its labels and repeat units expanded.
    error : str or None
        Where and why `mol` is None.
    notes : list of str
        What was passed over, such as lines before it. No note changes a result.
    """

    name: str
    location: str
    _entry: Entry
    fields: dict[str, str] = field(default_factory=dict)

    @property
    def smiles(self) -> str:
        return smiles_of(self, self._entry.sanitize)

    @cached_property
    def mol(self) -> Chem.Mol | None:
        if self.error or self._reading.mol is None:
            return None
        mol = _ready_for_rdkit(self._reading.mol)
        if self.name:
            mol.SetProp("_Name", self.name)
        return mol

    @property
    def error(self) -> str | None:
        return self._reading.problem and f"{self.location}: {self._reading.problem}"

    @property
    def notes(self) -> list[str]:
        return [str(note) for note in notes_of(self)]

    @cached_property
    def _reading(self) -> Reading:
        if self._entry.problem:
            return Reading(None, self._entry.problem)
        with quiet_rdkit:
            reading = read_text(self._entry.text, self._entry.notation)
        return (
            reading._replace(problem=None)
            if reading.mol is not None and not self._entry.sanitize
            else reading
        )

    def __getstate__(self) -> dict[str, object]:
        """It is parsed anew after pickling, since a pickled RDKit molecule loses its name and labels."""
        return {key: value for key, value in vars(self).items() if key not in ("mol", "_reading")}

    def __repr__(self) -> str:
        return f"<Record {self.name!r} from {self.location}>"


# The package itself uses these functions, since a public attribute would be a promise to users.


def entry_of(record: Record) -> Entry:
    return record._entry


def full_location(record: Record) -> str:
    """Its location with the file's folder, which tells files of the same name apart."""
    return os.path.join(record._entry.folder, record.location)  # noqa: PTH118 (a location is not a path)


def reading_of(record: Record) -> Reading:
    """The parsed molecule, which is good only for its graph. It is much cheaper than `Record.mol`."""
    return record._reading


def notes_of(record: Record) -> list[Note]:
    return [*record._entry.notes, *(note.at(record.location) for note in record._reading.notes)]


def smiles_of(record: Record, sanitize: bool) -> str:
    if record._entry.notation is Notation.SMILES:
        return record._entry.text
    try:
        unit = record._reading.open_unit  # a polymer is shown with one unit, as it is drawn
        mol = unit.mol if unit else record._reading.accepted(sanitize)
        if record._entry.notation in GRAPH_READERS:  # the rings of a dense graph would take long to perceive
            return smiles_of_mol(mol)
        if mol.GetNumHeavyAtoms() <= MAX_CANONICAL_ATOMS:
            return smiles_of_mol(_ready_for_rdkit(mol))
        with quiet_rdkit:  # a full sanitisation finds rings, which can take cubic time
            mol = Chem.RemoveHs(mol, sanitize=False)
            Chem.SetBondStereoFromDirections(mol)
            return smiles_of_mol(mol)
    except Exception:  # a record keeps its values even where RDKit cannot spell it
        return ""


def _ready_for_rdkit(parsed: Chem.Mol) -> Chem.Mol:
    with quiet_rdkit:
        try:
            if is_large_with_rings(parsed):  # RemoveHs would sanitise it the slow way
                return finished(Chem.RemoveHs(parsed, sanitize=False))
            return Chem.RemoveHs(finished(parsed))
        except Exception:  # it has a query bond, or a valence that the caller allowed
            mol = Chem.Mol(parsed)
        with suppress(Exception):
            mol = Chem.RemoveHs(mol, sanitize=False)
        mol.UpdatePropertyCache(strict=False)
        if not is_large_with_rings(mol):
            Chem.GetSymmSSSR(mol)
        return mol


def unique_names(names: list[str]) -> list[str]:
    """Add a number to each repeated name, so that no column hides another."""
    unique: dict[str, None] = {}
    for name in names:
        candidate, copy = name, 1
        while candidate in unique:
            candidate, copy = f"{name}_{copy + 1}", copy + 1
        unique[candidate] = None
    return list(unique)
