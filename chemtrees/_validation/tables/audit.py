"""The steps of an audit: settle what each column holds, and then judge the rows as they stream past."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._notes import Note, Tally, warn
from chemtrees._reading.cells import without_footnote
from chemtrees._reading.tables.rows import SAMPLE_ROWS
from chemtrees._validation.report import Report, Result
from chemtrees._validation.tables.column_judge import ColumnJudge
from chemtrees._validation.tables.columns import Column, Columns
from chemtrees._validation.tables.evidence import Settled, indices_in_doubt, settled
from chemtrees._validation.tables.hints import ROWS_ALWAYS_SEARCHED, Hints
from chemtrees._validation.tables.misplaced_rows import with_misplaced_rows_named
from chemtrees._validation.tables.truths import AuditedRow, RowTruth, TrueValues

_BATCH = 1_000


class AuditedTable(NamedTuple):
    """One table, ready to be judged. `finish` adds to its report what only the maker of the rows knows.

    `why_skipped` is asked about a row that cannot be judged, with its cells in the judged columns. It says
    what the row is, if it was never meant as a molecule.
    """

    columns: Columns
    rows: Iterable[AuditedRow]
    true_values: TrueValues
    judge_of: Callable[[Column], ColumnJudge] = ColumnJudge
    finish: Callable[[Report], Report] = lambda report: report
    why_skipped: Callable[[AuditedRow, list[str]], str | None] = lambda row, cells: None


def audit(source: str, table: AuditedTable) -> Report:
    """The report on one table. It has no `columns` if none could be judged."""
    rows, hints = iter(table.rows), table.columns.hints
    first: list[AuditedRow] = []
    truths: list[RowTruth] = []
    if in_doubt := indices_in_doubt(table.columns.candidates):
        first = list(islice(rows, SAMPLE_ROWS))
        truths = table.true_values([row.key for row in first], in_doubt)
    choice = settled(table.columns.candidates, list(zip(first, truths, strict=True)))
    hints.give_up([column.position for column in choice.judged])

    results, unreadable = _judged(chain(first, rows), choice, hints, table)
    found = hints.found([column.index_name for column in choice.judged])
    positions = {column.position for column in choice.judged}
    report = Report(
        source,
        results,
        columns={column.heading: column.index_name for column in choice.judged},
        not_judged=[text for position, text in table.columns.listed.items() if position not in positions],
        unreadable=unreadable,
        hints=found.texts,
        suspect=found.suspect,
        undecided=choice.undecided,
        remarks=[*choice.remarks, *_remarks_on_footnotes(choice.judged)],
    )
    return table.finish(report) if choice.judged else report


def _remarks_on_footnotes(columns: Sequence[Column]) -> Iterator[str]:
    for column in columns:
        for cell in column.read.with_a_footnote:
            number = without_footnote(cell)
            yield f"in {column.heading}, footnote marks are ignored: {cell} is read as {number}"


def _judged(
    rows: Iterator[AuditedRow], choice: Settled, hints: Hints, table: AuditedTable
) -> tuple[list[Result], list[str]]:
    """The results of every judged column, and why some rows could not be judged. The hints see each row."""
    judges = [(column.index_name, table.judge_of(column)) for column in choice.judged]
    faults, unreadable, notes = [], [], Tally()
    for row, truth in _with_truths(rows, [index for index, _ in judges], hints, table.true_values):
        notes.add(truth.notes)
        if truth.fault:
            faults.append(replace(truth.fault, location=row.location))
        is_whole = bool(truth.values)
        for index, judge in judges:
            if index in truth.values:
                judge.see_row(row, truth)
            else:
                is_whole = False
        if not is_whole:
            cells = [row.cells[column.position] for column in choice.judged if column.position in row.cells]
            if skipped := table.why_skipped(row, cells):
                notes.add([Note(skipped, f"skipped {skipped}", "line").at(row.location)])
            else:
                unreadable.append(truth.problem)
        elif hints.candidates:
            hints.see(row.cells, truth.values, row.location.rpartition(", ")[2])
    if not judges:
        return [], []
    warn(notes.take())
    with quiet_rdkit:
        by_column = [judge.finish() for _, judge in judges]
    return with_misplaced_rows_named(by_column) + faults, unreadable


def _with_truths(
    rows: Iterator[AuditedRow], judged: Sequence[str], hints: Hints, true_values: TrueValues
) -> Iterator[tuple[AuditedRow, RowTruth]]:
    """Each row with its truth, for as long as any index is still wanted."""
    size = ROWS_ALWAYS_SEARCHED  # these rule out most hints, which are costly to follow
    while (indices := list(dict.fromkeys([*judged, *hints.indices]))) and (batch := list(islice(rows, size))):
        truths = true_values([row.key for row in batch], indices)
        with quiet_rdkit:  # a judge may replay other programs on the molecule
            yield from zip(batch, truths, strict=True)
        size = min(4 * size, _BATCH)
