"""Which columns of a table may be judged, by their headings and by what the user said."""

import shlex
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._indices.selection import chosen_indices, index_of, meaning, named_singly
from chemtrees._indices.table import INDICES
from chemtrees._reading.cells import is_number, is_structure, without_footnote
from chemtrees._reading.headings import chosen_column
from chemtrees._reading.records import unique_names
from chemtrees._reading.tables.rows import Row
from chemtrees._validation.programs import WEIGHTING_ATOMS, Descriptor
from chemtrees._validation.suite import Suite
from chemtrees._validation.tables.headings import (
    Certainty,
    Meaning,
    is_of_a_program,
    may_head_an_index,
    meaning_of,
    meanings_of_header,
)
from chemtrees._validation.tables.numbers import NumberReader, has_two_readings, possible_readers

# An unknown column is compared with these. Many counts of atoms or bonds are near the other two.
_GUESSED = tuple(name for name in INDICES if name not in ("size", "edges"))
_MOST_UNKNOWN_IN_A_PROGRAMS_TABLE = 20
_CELLS_OF_AN_UNKNOWN_COLUMN = (
    20  # that show how it writes its numbers; there may be thousands of such columns
)


class Wishes(NamedTuple):
    """What the user said: the `indices` to keep to, what some `columns` hold, and where `structures` are.

    The `suite` says which cases a table of the suite must have, and which molecules to skip in any table.
    """

    indices: str | Sequence[str] | None
    columns: Mapping[str, str]
    structures: str | None
    sanitize: bool
    suite: Suite

    @property
    def wanted(self) -> list[str] | None:
        return None if self.indices is None else list(map(meaning, chosen_indices(self.indices)))


class Column(NamedTuple):
    """A column, read in one way and as one index. `index_name` is the choice of that index."""

    position: int
    heading: str
    index_name: str
    read: NumberReader
    weights_atoms: bool


class CandidateColumn(NamedTuple):
    """A column that may hold an index, with its possible `readings`, the likeliest first."""

    readings: list[Column]
    certainty: Certainty
    address: str  # what --column calls it
    cell_with_two_readings: str | None

    @property
    def indices(self) -> list[str]:
        return list(dict.fromkeys(column.index_name for column in self.readings))

    def option(self, index: str) -> str:
        if self.readings[0].weights_atoms:  # only a program's name for the index says so
            names = (name for name, ours in WEIGHTING_ATOMS.items() if ours == index)
            index = max(names, key=lambda name: name in self.address, default=index)
        return f"--column {shlex.quote(f'{self.address}={index}')}"

    def how_to_decide(self, indices: Sequence[str]) -> str:
        judging = " or ".join(map(self.option, indices))
        return f"Use {judging} to judge it, or {self.option('none')} if it is something else."


class Columns(NamedTuple):
    """`listed` has each column as a report lists it if it is not judged.

    `unmet` has an error for each wish that this table cannot meet, though another sheet may.
    """

    candidates: list[CandidateColumn]
    listed: dict[int, str]
    unmet: dict[str, ChemtreesError]

    def cells_of(self, row: Row) -> dict[int, str]:
        """Only those that are still needed, so that a wide table takes no more memory."""
        positions = [candidate.readings[0].position for candidate in self.candidates]
        return {position: row.cell(position) for position in positions}


def choose_columns(
    header: Sequence[str],
    sample: list[Row],
    labels: Collection[int | None],
    wishes: Wishes,
    lone_means: str | None = None,
    may_be_measured: bool = True,
) -> Columns:
    """Decide which columns may be judged. `labels` are the columns of names, structures and other keys.

    If the table has only one numeric column, and its heading is unknown, it holds the one index that the user
    named, or else `lone_means`. `may_be_measured` is false if the table cannot hold measured properties.
    """
    width = max([len(header), *(len(row.cells) for row in sample)])
    written = [*header, *[""] * (width - len(header))]
    headings = unique_names([heading or f"column {i + 1}" for i, heading in enumerate(written)])
    cells = [[row.cell(i) for row in sample] for i in range(width)]

    stated, unmet = stated_columns(wishes.columns, headings if header else (), width)
    meanings = {
        i: its_meaning
        for i, its_meaning in enumerate(meanings_of_header(written, may_be_measured))
        if i not in labels and (written[i] or any(cells[i]))
    }
    listed = _listed(meanings, headings)
    has_a_sure_heading = any(its_meaning.is_sure for its_meaning in meanings.values())
    if any(label is not None for label in labels) and not has_a_sure_heading:
        _require_no_long_form(headings, cells)

    meanings = {
        i: meanings[i] for i in meanings if i not in stated and _may_hold_an_index(meanings[i], cells[i])
    }
    meanings = _without_row_numbers(meanings, written, cells)
    if not stated and not has_a_sure_heading:
        meanings |= _lone_column(meanings, wishes.wanted, lone_means)
    if is_of_a_program(written):
        meanings = _without_its_other_descriptors(meanings)
    meanings = {i: _among(its_meaning, wishes.wanted) for i, its_meaning in meanings.items()}
    meanings |= {i: its_meaning for i, its_meaning in stated.items() if its_meaning}
    for index in map(meaning, named_singly(wishes.indices)):
        headed_so = [i for i in meanings if index in meanings[i].indices and meanings[i].is_known]
        if not headed_so:
            advice = f"say it with --column HEADING={index}"
            unmet[f"--index {index}"] = ChemtreesError(f"cannot tell which column holds {index}; {advice}")
        elif [meanings[i].indices for i in headed_so] == [(index,)]:
            meanings[headed_so[0]] = meanings[headed_so[0]]._replace(certainty=Certainty.SURE)

    candidates = [
        _candidate(i, headings[i], cells[i], meanings[i]) for i in sorted(meanings) if meanings[i].indices
    ]
    return Columns(candidates, listed, unmet)


def _require_no_long_form(headings: Sequence[str], cells: list[list[str]]) -> None:
    """Refuse a table in which each row names its own index."""
    for heading, column in zip(headings, cells, strict=True):
        names = set(column) - {""}
        if len(names) > 1 and all(map(may_head_an_index, names)) and any(map(_surely_names_an_index, names)):
            raise ChemtreesError(
                f"{heading} names an index in each row, and such a table is not read; "
                "give each index a column of its own, as a pivot table does"
            )


def _surely_names_an_index(cell: str) -> bool:
    """SO is the SMILES of a molecule too."""
    return meaning_of(cell).is_sure and not is_structure(cell)


def stated_columns(
    columns: Mapping[str, str], header: Sequence[str], width: int
) -> tuple[dict[int, Meaning | None], dict[str, ChemtreesError]]:
    """What each column that the user named holds, or None; and an error for each that is not there."""
    stated, unmet = {}, {}
    for heading, index in columns.items():
        if not isinstance(heading, str | int):
            raise ChemtreesError(f"a column is given by its heading or its number, not as {brief(heading)}")
        choice = None
        if str(index).strip().casefold() != "none":
            named = Descriptor.named(index)
            choice = Meaning(
                (meaning(index_of(named.index_name)),), Certainty.SURE, None, named.weights_atoms
            )
        try:
            stated[chosen_column(str(heading).strip(), header, width, "--column")] = choice
        except ChemtreesError as error:
            unmet[f"--column {heading}"] = error
    return stated, unmet


def _may_hold_an_index(its_meaning: Meaning, cells: list[str]) -> bool:
    """Under a heading that may mean an index, cells that are no numbers are no excuse."""
    return its_meaning.is_known or (not its_meaning.other and any(map(is_number, cells)))


def _without_row_numbers(
    meanings: dict[int, Meaning], written: list[str], cells: list[list[str]]
) -> dict[int, Meaning]:
    """N and i are symbols of indices too."""

    def numbers_the_rows(i: int) -> bool:
        counts = any(cells[i] == list(map(str, range(first, first + len(cells[i])))) for first in (0, 1))
        return counts and len(cells[i]) > 1 and (written[i] in ("n", "N", "i") or not meanings[i].is_known)

    return {i: meanings[i] for i in meanings if not numbers_the_rows(i)}


def _lone_column(
    meanings: dict[int, Meaning], wanted: list[str] | None, lone_means: str | None
) -> dict[int, Meaning]:
    """The table's only column of values, with the only index that it can be meant to hold."""
    if len(meanings) != 1:
        return {}
    ((position, its_meaning),) = meanings.items()
    if wanted is None and lone_means and set(its_meaning.indices) <= {lone_means}:
        wanted = [lone_means]
    return {position: Meaning(tuple(wanted), Certainty.SURE)} if wanted and len(wanted) == 1 else {}


def _without_its_other_descriptors(meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """A program has hundreds of variants of our indices, and each equals ours on some molecules."""
    known = {i: meanings[i] for i in meanings if meanings[i].is_known}
    return known if len(meanings) - len(known) > _MOST_UNKNOWN_IN_A_PROGRAMS_TABLE else meanings


def _among(its_meaning: Meaning, wanted: list[str] | None) -> Meaning:
    """With only the indices that the user wants. An unknown heading may stand over any of them."""
    indices = its_meaning.indices if its_meaning.is_known else _GUESSED
    return its_meaning._replace(indices=tuple(i for i in indices if wanted is None or i in wanted))


def _candidate(position: int, heading: str, cells: list[str], its_meaning: Meaning) -> CandidateColumn:
    cells = list(
        map(without_footnote, cells if its_meaning.is_known else cells[:_CELLS_OF_AN_UNKNOWN_COLUMN])
    )
    readers = {
        are_integers: [read.with_precision_of(cells) for read in possible_readers(cells, are_integers)]
        for are_integers in {index_of(index).is_integer for index in its_meaning.indices}
    }
    readings = [
        Column(position, heading, index, read, its_meaning.weights_atoms)
        for index in its_meaning.indices
        for read in readers[index_of(index).is_integer]
    ]
    is_open = len(readings) > len(its_meaning.indices)
    cell_with_two_readings = next(filter(has_two_readings, cells)) if is_open else None
    # --column takes the number of a column that has no heading, or whose heading would end at its = sign.
    address = str(position + 1) if heading == f"column {position + 1}" or "=" in heading else heading
    return CandidateColumn(readings, its_meaning.certainty, address, cell_with_two_readings)


def _listed(meanings: Mapping[int, Meaning], headings: Sequence[str]) -> dict[int, str]:
    """Those that could be taken for an index come first, each with what it is."""
    explained = {i: f"{headings[i]} ({meanings[i].other})" for i in meanings if meanings[i].other}
    return explained | {i: headings[i] for i in meanings if i not in explained}
