"""The family in a user's file, which holds rules or one repeat unit."""

import re
from itertools import islice
from pathlib import Path

from chemtrees._errors import ChemtreesError, prefixed
from chemtrees._families.definitions import ByRules
from chemtrees._families.family import Family
from chemtrees._families.polymer_families import polymer
from chemtrees._members.rules.rules_syntax import MAX_CHARACTERS
from chemtrees._reading.containers import name_of_file, open_file
from chemtrees._reading.text import text_lines


def family_of_a_file(path: str | Path) -> Family:
    with open_file(path) as file:
        if file.is_workbook:
            raise ChemtreesError("this is a workbook, and rules are plain text")
        # Read enough to tell in any encoding that a file is past the limit, but never an endless file.
        text = "".join(text_lines(file.stream, most_bytes=4 * MAX_CHARACTERS + 8))
    try:
        with prefixed(f"{path}, "):
            return Family(ByRules(text, name_of_file(path)), files=[str(Path(path).absolute())])
    except ChemtreesError:
        if re.search(r"(?m)^\s*\w+\s*\[[^]]*\]\s*=", text) and "M  END" not in text:
            raise
        if not (found_unit := _unit_in_a_file_of_molecules(Path(path))):
            raise
        return found_unit


def _unit_in_a_file_of_molecules(path: Path) -> Family | None:
    """The family of the file's one molecule with stars. None if it is not a file of molecules."""
    from chemtrees._reading.files import read_molecules
    from chemtrees._reading.polymers import named_mol

    try:
        records = (
            [record for record in islice(read_molecules(path), 20) if record.mol] if path.is_file() else []
        )
    except ChemtreesError:
        return None
    if len(records) == 1 and any(
        not atom.GetAtomicNum() or atom.GetAtomMapNum() for atom in named_mol(records[0])[1].GetAtoms()
    ):
        return polymer(path)
    if records:
        raise ChemtreesError(
            f"{path} is a file of molecules, and a family is a rules file or one unit with stars. "
            f"For their indices, type: chemtrees describe {path}"
        )
    return None
