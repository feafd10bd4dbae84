"""One entry of a user's file, good or bad."""

from dataclasses import dataclass, field
from functools import cached_property

from rdkit import Chem, rdBase

from chemtrees._chem.mol_smiles import MAX_CANONICAL_ATOMS, smiles_of_mol
from chemtrees._chem.parsing import finished, parse_molblock, parse_smiles, sanitised
from chemtrees._errors import ChemtreesError


@dataclass(repr=False)
class Record:
    """An entry as text. It is parsed on first use, which lets workers share that cost.

    Attributes
    ----------
    name : str
    location : str, the file and the line or record
    fields : dict, the other columns or SD fields
    smiles : str, the file's own text, or RDKit's SMILES of a molfile
    mol : the sanitised RDKit molecule, or None
    error : str, where and why `mol` is None; otherwise None
    """

    name: str
    location: str
    _text: str
    fields: dict[str, str] = field(default_factory=dict)
    _is_molfile: bool = False

    @property
    def smiles(self) -> str:
        if not self._is_molfile:
            return self._text
        if isinstance(self._checked, str):
            return ""
        if self._checked.GetNumHeavyAtoms() <= MAX_CANONICAL_ATOMS:
            return smiles_of_mol(self.mol)
        with rdBase.BlockLogs():  # a full sanitisation finds rings, which can take cubic time
            return smiles_of_mol(Chem.RemoveHs(self._checked, sanitize=False))

    @cached_property
    def mol(self) -> Chem.Mol | None:
        if isinstance(self._checked, str):
            return None
        with rdBase.BlockLogs():
            return Chem.RemoveHs(finished(self._checked))

    @property
    def error(self) -> str | None:
        return f"{self.location}: {self._checked}" if isinstance(self._checked, str) else None

    @cached_property
    def _checked(self) -> Chem.Mol | str:
        """A molecule that RDKit accepts and that is good for its graph; or why there is none."""
        parse = parse_molblock if self._is_molfile else parse_smiles
        try:
            with rdBase.BlockLogs():
                return sanitised(parse(self._text), fully=False)
        except ChemtreesError as error:
            return str(error)

    def __repr__(self) -> str:
        return f"<Record {self.name!r} from {self.location}>"


def checked_molecule(record: Record) -> Chem.Mol:
    """The molecule for its graph alone, which is much cheaper than `mol`. A bad record raises its cause."""
    if isinstance(record._checked, str):
        raise ChemtreesError(record._checked)
    return record._checked


def own_molfile(record: Record) -> str | None:
    """The molfile as the user's file had it, but for an empty title; None for other kinds of record."""
    return record._text if record._is_molfile else None


def unique_names(names: list[str]) -> list[str]:
    """Number the repeats, so that no column hides another."""
    unique: dict[str, None] = {}
    for name in names:
        candidate, copy = name, 1
        while candidate in unique:
            candidate, copy = f"{name}_{copy + 1}", copy + 1
        unique[candidate] = None
    return list(unique)
