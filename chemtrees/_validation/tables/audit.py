"""Judging the rows of a table of any molecules, as they stream past."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from rdkit import Chem, rdBase

from chemtrees._api.describe import described
from chemtrees._api.evaluation import Request
from chemtrees._indices.selection import heading
from chemtrees._indices.table import Number
from chemtrees._molecules.notes import Tally, warn
from chemtrees._molecules.sanitising import sanitised
from chemtrees._reading.records import Record, reading_of
from chemtrees._validation.answers import Answer
from chemtrees._validation.causes import Explanation, Recipe, Views, explanations, recipes, replay
from chemtrees._validation.report import Report, Result
from chemtrees._validation.suite import Case
from chemtrees._validation.tables.columns import Column, Columns, nothing_to_judge
from chemtrees._validation.tables.hints import Hints
from chemtrees._validation.tables.numbers import NumberReader
from chemtrees._validation.verdicts import agrees, is_followed, result_of

_FIRST_BATCH, _BATCH = 8, 1_000  # a few rows rule out most hints, which are costly to follow
_AGREEING_ROWS_KEPT = 200  # a convention must fit these too
_MOST_FRUITLESS_SEARCHES = 200  # in one column; after them only its known causes are tried


class AuditedRow(NamedTuple):
    """A row with its molecule. `cells` has only those that are needed, by their position."""

    record: Record
    location: str
    cells: dict[int, str]


def _views(record: Record) -> Views:
    return Views(lambda: sanitised(Chem.Mol(reading_of(record).accepted())))


@dataclass
class _Judge:
    """Judges the values of one column."""

    column: Column
    results: list[Result] = field(default_factory=list)
    _agreeing: list[tuple[Record, str]] = field(default_factory=list)
    _recipes: dict[bool, list[Recipe]] = field(default_factory=lambda: {False: [], True: []})
    _explained: list[tuple[int, tuple[str, ...]]] = field(default_factory=list)
    _fruitless: int = 0

    def see(self, entry: AuditedRow, smiles: str, expected: Number | None, views: Views) -> None:
        position, column, index, read = self.column
        record, cell = entry.record, entry.cells.get(position, "")
        if expected is not None and (value := _plainly_equal(cell, read, expected)) is not None:
            result = Result(
                index, record.name, smiles, expected, value, "agree", None, False, column, entry.location
            )
        else:
            answer = read(cell)
            case = Case(
                record.name, smiles, index, expected, reading_of(record).accepted().GetNumHeavyAtoms()
            )
            explanation = (
                self._explanation(views, answer) if answer.is_finite and not agrees(case, answer) else None
            )
            result = replace(result_of(case, answer, explanation), column=column, location=entry.location)
            if explanation and explanation.conventions:
                self._explained.append((len(self.results), explanation.conventions))
        if result.verdict == "agree" and expected and len(self._agreeing) < _AGREEING_ROWS_KEPT:
            self._agreeing.append((record, cell))
        self.results.append(result)

    def _explanation(self, views: Views, answer: Answer) -> Explanation | None:
        """Find a cause of the value. Those that explained earlier rows are tried first: that is quick, and
        breaks ties.
        """
        index, known = self.column.index_name, self._recipes[views.is_salt]

        def fits(explanation: Explanation) -> bool:
            return bool(explanation.cause) and answer.matches(explanation.value, explanation.is_exact)

        if found := next(filter(fits, (replay(recipe, views, index) for recipe in known)), None):
            return found
        if self._fruitless >= _MOST_FRUITLESS_SEARCHES:
            return None
        found = next(filter(fits, explanations(views, index)), None)
        self._fruitless += found is None
        same = (r for r in recipes(index, views.is_salt) if found and (r.conventions, r.faults) == found[1:3])
        known += islice(same, 1)
        return found

    def finish(self) -> list[Result]:
        """A convention that other rows contradict was a coincidence."""
        agreeing = [
            (_views(record), self.column.read(cell)) for record, cell in self._agreeing if self._explained
        ]
        kinds = {conventions for _, conventions in self._explained}
        contradicted = {kind for kind in kinds if not is_followed(kind, self.column.index_name, agreeing)}
        for number, conventions in self._explained:
            if conventions in contradicted:
                self.results[number] = replace(self.results[number], verdict="wrong", cause=None)
        return self.results


def _plainly_equal(cell: str, read: NumberReader, expected: Number) -> Number | None:
    """A quick test for the usual case: returns the value if it clearly agrees, and None if it needs a closer
    look.
    """
    if isinstance(expected, int) and expected < 10**15 and cell == str(expected):
        return expected
    try:
        value = float(text := read.plain(cell))
    except ValueError:
        return None
    if isinstance(expected, int):
        return expected if value == expected and expected < 10**15 and len(text) < 16 else None
    return value if math.isclose(value, expected, rel_tol=1e-10) else None


def audit(source: str, entries: Iterable[AuditedRow], columns: Columns, hints: Hints) -> Report:
    judges, notes = [_Judge(column) for column in columns.judged], Tally()
    keys = [heading(column.index_name) for column in columns.judged]
    unreadable: list[str] = []
    for batch in _batches(iter(entries)):
        indices = list(dict.fromkeys([*(column.index_name for column in columns.judged), *hints.indices]))
        if not indices:
            break
        rows = described([entry.record for entry in batch], Request(indices), 1)
        with rdBase.BlockLogs():
            for entry, (record, values, its_notes) in zip(batch, rows, strict=True):
                notes.add(its_notes)
                views, is_judged = _views(record), record.error is None
                for judge, key in zip(judges, keys, strict=True) if is_judged else ():
                    expected = values[key]
                    if expected is not None or views.is_salt:
                        judge.see(entry, values["smiles"], expected, views)
                    else:  # no heavy atom, past a limit, or undefined for this molecule
                        is_judged = False
                if not is_judged:
                    unreadable.append(values["error"])
                elif hints.candidates:
                    hints.see(entry.cells, values)
    if not judges:
        raise nothing_to_judge(hints.texts())
    warn(note for note in notes.take() if note.kind != "encoding")
    with rdBase.BlockLogs():
        results = [result for judge in judges for result in judge.finish()]
    judged = {column.heading: column.index_name for column in columns.judged}
    return Report(source, results, [], [], judged, columns.others, unreadable, hints.texts())


def _batches(entries: Iterator[AuditedRow]) -> Iterator[list[AuditedRow]]:
    size = _FIRST_BATCH
    while batch := list(islice(entries, size)):
        yield batch
        size = min(4 * size, _BATCH)
