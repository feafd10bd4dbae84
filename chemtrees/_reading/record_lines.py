"""Collect the lines of one record of an SD or MOL2 file.

A record past the size limit is not kept in memory.
"""

from dataclasses import dataclass, field

from chemtrees._molecules.mol_graph import MAX_ATOMS
from chemtrees._reading.text import MAX_LINE, OverlongLine

CHARACTERS_PER_ATOM = 200
_LINES_KEPT_OF_A_REFUSED_RECORD = 4


@dataclass
class RecordLines:
    first_line: int
    lines: list[str] = field(default_factory=list)
    problem: str | None = None
    _room: int = MAX_LINE
    _has_declared: bool = False

    def add(self, line: str) -> None:
        if self.problem:
            return
        self.lines.append(line)
        self._room -= len(line)
        if self._room < 0 or type(line) is OverlongLine:
            self._refuse(f"{MAX_LINE:,} characters, and {CHARACTERS_PER_ATOM} more for each atom")

    def declare(self, atoms: str) -> None:
        """Raise the size limit for the number of atoms that the record says it has."""
        if self._has_declared or not (atoms.isascii() and atoms.isdigit()):
            return
        self._has_declared = True
        if len(atoms) > 20 or int(atoms) > MAX_ATOMS:
            self._refuse(f"{MAX_ATOMS:,} atoms")
        else:
            self._room += CHARACTERS_PER_ATOM * int(atoms)

    def _refuse(self, limit: str) -> None:
        self.problem = f"the record is past the limit of {limit}"
        self.lines = [line[:200] for line in self.lines[:_LINES_KEPT_OF_A_REFUSED_RECORD]]
