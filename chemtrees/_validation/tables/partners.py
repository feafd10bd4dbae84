"""Pair the rows of a table with the molecules of another file."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from pathlib import PurePosixPath

from chemtrees._errors import ChemtreesError
from chemtrees._notes import warn_of
from chemtrees._reading.records import Record
from chemtrees._reading.tables.name_column import NamedRows, as_key
from chemtrees._reading.tables.rows import Row
from chemtrees._validation.report import Result
from chemtrees._validation.tables.misplaced_rows import ROWS_HOLD
from chemtrees._validation.tables.other_rows import set_aside

# PaDEL calls the third molecule of library.smi AUTOGEN_library_3 if it has no name. The only molecule of a
# file gets no number.
_MADE_UP = "autogen_"
_NUMBERED = re.compile(r"(.+)_([1-9][0-9]{0,8})")


class Partners:
    """Pairs rows with molecules: by name, where equal names pair up in their order; or else by position."""

    def __init__(self, records: list[Record]) -> None:
        self._records = records
        self._by_name: dict[str, list[int]] = defaultdict(list)  # places among the records
        for place, record in enumerate(records):
            self._by_name[as_key(record.name)].append(place)
        self._by_file: dict[str, list[int]] = {}
        self._paired: set[int] = set()
        self.unknown: list[str] = []

    def is_known(self, name: str) -> bool:
        key = as_key(name)
        return bool(key) and (key in self._by_name or key.startswith(_MADE_UP))

    def pairs(self, found: NamedRows) -> Iterator[tuple[Row, Record]]:
        if found.name_column is None:
            return self._by_position(found)
        return self._by_their_names(found)

    def left_over(self) -> list[Record]:
        return [record for place, record in enumerate(self._records) if place not in self._paired]

    def _by_their_names(self, found: NamedRows) -> Iterator[tuple[Row, Record]]:
        waiting = {key: deque(places) for key, places in self._by_name.items() if len(places) > 1}
        for row in found.rows():
            name = row.cell(found.name_column)
            key = as_key(name)
            if key in waiting:
                place = waiting[key].popleft() if waiting[key] else None
            elif key in self._by_name:  # several rows may be about the only molecule of this name
                place = self._by_name[key][0]
            else:
                place = self._numbered_by_padel(key)
            if place is None:
                set_aside(row, found.name_column, found.table.row_word, self.unknown)
            else:
                self._paired.add(place)
                yield row, self._records[place]

    def _numbered_by_padel(self, key: str) -> int | None:
        """The place of the record that PaDEL gave this name."""
        if not key.startswith(_MADE_UP):
            return None
        if is_the_first := not self._by_file:
            self._by_file = _places_by_file(self._records)
        stem, number = key.removeprefix(_MADE_UP), 1
        if stem not in self._by_file and (numbered := _NUMBERED.fullmatch(stem)):
            stem, number = numbered[1], int(numbered[2])
        if stem not in self._by_file and len(self._by_file) == 1 and is_the_first:
            # The file has another name now. Rows that name yet another file are about other molecules.
            (self._by_file[stem],) = self._by_file.values()
        places = self._by_file.get(stem, [])
        return places[number - 1] if number <= len(places) else None

    def _by_position(self, found: NamedRows) -> Iterator[tuple[Row, Record]]:
        count = 0
        for count, row in enumerate(found.rows(), start=1):
            if count <= len(self._records):
                self._paired.add(count - 1)
                yield row, self._records[count - 1]
        if count != len(self._records):
            raise ChemtreesError(
                f"no column holds the molecules' names, and its {count:,} rows cannot be matched to "
                f"{len(self._records):,} molecules by position; add the names, or leave out --molecules "
                "if the table has its own structures"
            )
        text = "no column holds the molecules' names, so rows were matched by position"
        warn_of("position", text, "row", count)


def require_positions_confirmed(results: list[Result]) -> None:
    """Rows without names may be in another order than the molecules, and then right values look wrong."""
    unexplained = Counter(r.column for r in results if r.verdict == "wrong" and not r.cause)
    rows = Counter(result.column for result in results)
    has_a_fitting_column = any(2 * unexplained[column] < rows[column] for column in rows)
    if not has_a_fitting_column or any(ROWS_HOLD in (result.cause or "") for result in results):
        raise ChemtreesError(
            "no column holds the molecules' names, and the values do not fit the molecules in the order of "
            "their file. They are wrong, or they are in another order; add a column of names or of SMILES"
        )


def _places_by_file(records: list[Record]) -> dict[str, list[int]]:
    """By the name of each file without its extension. An archive has several files."""
    places = defaultdict(list)
    for place, record in enumerate(records):
        file_name = re.split(r", (?:line|record|sheet|column) ", record.location)[0]
        places[as_key(PurePosixPath(file_name).stem)].append(place)
    return dict(places)
