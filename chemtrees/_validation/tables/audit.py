"""The steps of an audit: settle what each column holds, and then judge the rows as they stream past."""

import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from chemtrees._errors import counted
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._notes import Note, Tally, warn
from chemtrees._reading.cells import NO_VALUE, without_footnote
from chemtrees._validation.report import FAULTS, OUT_OF_SCOPE, Report, Result
from chemtrees._validation.suite import Suite
from chemtrees._validation.tables.column_judge import ColumnJudge
from chemtrees._validation.tables.columns import CandidateColumn, Column, Columns
from chemtrees._validation.tables.evidence import Sample, best_fit, is_worth_judging, why_undecided
from chemtrees._validation.tables.headings import Certainty
from chemtrees._validation.tables.misplaced_rows import name_misplaced_rows
from chemtrees._validation.tables.truths import AuditedRow, RowTruth, TrueValues

_ROWS_THAT_SETTLE, _BATCH = 50, 1_000
_LARGEST_FOR_EVERY_INDEX = 200  # vertices
_MOST_ROWS_NAMED = 3
_NOT_COMPUTED = "a cell holds a formula without its value; open the workbook in Excel, and save it"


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


def audit(source: str, table: AuditedTable, suite: Suite) -> Report:
    """The report on one table. It has no `columns` if none could be judged."""
    rows = iter(table.rows)
    first = list(islice(rows, _ROWS_THAT_SETTLE))
    report, not_judged = Report(source, []), dict(table.columns.listed)

    sample = [pair for pair in _sample(first, table) if not suite.skips(pair[1].name, pair[1].views)]
    chosen: list[tuple[CandidateColumn, Column]] = []
    for candidate in table.columns.candidates:
        fit = best_fit(candidate, sample)
        if is_worth_judging(candidate, fit):
            chosen.append((candidate, fit.column))
        elif candidate.certainty is not Certainty.UNKNOWN:
            report.undecided[fit.column.heading] = why_undecided(candidate, fit, sample)
    if not chosen:
        return replace(report, not_judged=list(not_judged.values()))
    table.columns.candidates[:] = [candidate for candidate, _ in chosen]  # later rows keep only these cells

    by_column = _judged(chain(first, rows), [column for _, column in chosen], table, suite, report)
    judged = []
    for (candidate, column), results in zip(chosen, by_column, strict=True):
        differing = [result for result in results if result.verdict in FAULTS]
        if differing and candidate.certainty in (Certainty.MENTION, Certainty.UNKNOWN):
            compared = sum(result.verdict != OUT_OF_SCOPE for result in results)
            reason = f"it equals {column.index_name} {_apart_from(differing, compared)}"
            report.undecided[column.heading] = f"{reason}. {candidate.how_to_decide([column.index_name])}"
            report.suspect.append(column.heading)
        elif candidate.certainty is Certainty.UNKNOWN:
            advice = f"to judge it, use {candidate.option(column.index_name)}"
            report.hints.append(f"{column.heading} equals {column.index_name} on every row; {advice}.")
        else:
            judged.append(results)
            not_judged.pop(column.position, None)
            report.columns[column.heading] = column.index_name
            report.remarks.extend(_remarks_on_numbers(candidate, column))
    name_misplaced_rows(judged)
    report = replace(report, results=[*chain(*judged), *report.results], not_judged=list(not_judged.values()))
    return table.finish(report) if judged else report


def _sample(rows: list[AuditedRow], table: AuditedTable) -> Sample:
    """The rows, with the right values of each index that a column may hold and need not."""
    headed, guessed = {"size"}, set()
    for candidate in table.columns.candidates:
        if candidate.certainty is Certainty.UNKNOWN:
            guessed.update(candidate.indices)
        elif candidate.certainty is not Certainty.SURE or len(candidate.readings) > 1:
            headed.update(candidate.indices)
    truths = table.true_values([row.key for row in rows], sorted(headed))
    # Some indices are costly, so only the small molecules are compared with all of them.
    small = [i for i, truth in enumerate(truths) if guessed and 0 < truth.size <= _LARGEST_FOR_EVERY_INDEX]
    in_full = table.true_values([rows[i].key for i in small], sorted(headed | guessed))
    for i, truth in zip(small, in_full, strict=True):
        truths[i] = truth
    return list(zip(rows, truths, strict=True))


def _judged(
    rows: Iterator[AuditedRow], columns: list[Column], table: AuditedTable, suite: Suite, report: Report
) -> list[list[Result]]:
    """The results of each column. The report gets the rows that are skipped, unreadable or misnamed."""
    judges = [(column, table.judge_of(column)) for column in columns]
    notes = Tally()
    for row, truth in _with_truths(rows, [column.index_name for column in columns], table.true_values):
        if suite.skips(truth.name, truth.views):
            report.skipped.append(truth.name or row.location.rpartition(", ")[2])
            continue
        notes.add(truth.notes)
        if truth.fault:
            report.results.append(replace(truth.fault, location=row.location))
        if any(row.cells.get(column.position) == NO_VALUE for column in columns):
            report.unreadable.append(f"{row.location}: {_NOT_COMPUTED}")
            continue
        is_whole = True
        for column, judge in judges:
            if column.index_name in truth.values:
                judge.see_row(row, truth)
            elif truth.size and truth.problem:  # the molecule was read, and is past one of our limits
                advice = f"Delete such rows, or use --column {shlex.quote(f'{column.heading}=none')}."
                report.undecided.setdefault(column.heading, f"{truth.problem}. {advice}")
            else:
                is_whole = False
        if not is_whole:
            cells = [row.cells[column.position] for column in columns if column.position in row.cells]
            if skipped := table.why_skipped(row, cells):
                notes.add([Note(skipped, f"skipped {skipped}", "line").at(row.location)])
            else:
                report.unreadable.append(truth.problem)
    warn(notes.take())
    with quiet_rdkit:
        return [judge.finish() for _, judge in judges]


def _with_truths(
    rows: Iterator[AuditedRow], indices: Sequence[str], true_values: TrueValues
) -> Iterator[tuple[AuditedRow, RowTruth]]:
    while batch := list(islice(rows, _BATCH)):
        truths = true_values([row.key for row in batch], list(dict.fromkeys(indices)))
        with quiet_rdkit:  # a judge may replay other programs on the molecule
            yield from zip(batch, truths, strict=True)


def _apart_from(differing: list[Result], rows: int) -> str:
    named = [
        f"{(result.location or '').rpartition(', ')[2]} ({result.returned} for {result.expected})"
        for result in differing[:_MOST_ROWS_NAMED]
    ]
    if len(differing) > _MOST_ROWS_NAMED:
        named.append("others")
    return f"on {rows - len(differing):,} of {counted(rows, 'row')}, but not on {', '.join(named)}"


def _remarks_on_numbers(candidate: CandidateColumn, column: Column) -> Iterator[str]:
    """Say how 1,330 and 10a were read. A point that is a decimal point needs no remark."""
    cell = candidate.cell_with_two_readings
    if cell is not None and (number := column.read.plain(cell)) != cell:
        mark = "a decimal mark" if "." in number else "a separator of thousands"
        yield f"in {column.heading}, {cell} is read as {number}, with {mark}"
    for cell in column.read.with_a_footnote:
        yield f"in {column.heading}, footnote marks are ignored: {cell} is read as {without_footnote(cell)}"
