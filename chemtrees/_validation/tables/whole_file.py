"""Audit every sheet of a workbook and every file of an archive, and join their reports."""

import shlex
from collections.abc import Callable, Iterable
from itertools import chain

from chemtrees._errors import ChemtreesError
from chemtrees._notes import Note, warn
from chemtrees._reading.cells import is_number
from chemtrees._reading.containers import Source, label, open_files
from chemtrees._reading.kinds import UnreadableKind
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.parts import Part, parts_of, skipped
from chemtrees._reading.tables.structure_column import NoStructureColumn
from chemtrees._validation.report import Report
from chemtrees._validation.tables.audit import AuditedTable, audit
from chemtrees._validation.tables.columns import Wishes, stated_columns
from chemtrees._validation.tables.evidence import NO_MOLECULE
from chemtrees._validation.tables.headings import Meaning, meanings_of_header

_UNREAD_TABLES = (".xls", ".parquet", ".json", ".html", ".htm", ".pdf", ".doc")
_ROWS_SEARCHED = 10  # for the headings of a part that is skipped


class _NoTable(ChemtreesError):
    """A file of structures or graphs."""


class NoMolecules(NoStructureColumn):
    """A table whose molecules may be in another file, or on another sheet."""


def audit_file(path: Source, prepare: Callable[[Part, Wishes], AuditedTable], wishes: Wishes) -> Report:
    """The report on all the tables of a file.

    `prepare` finds the key column of a part. If there is none it raises `NoStructureColumn`, and the part is
    skipped with a note.
    """
    reports: dict[str, Report] = {}  # by the place of each part
    unmet: list[dict[str, ChemtreesError]] = []
    met: set[str] = set()  # by the parts that are skipped
    refusals: list[ChemtreesError] = []
    notes: list[Note] = []
    unread: dict[str, str] = {}
    with open_files(path) as files:
        for part in parts_of(files):
            try:
                _require_a_table(part)
                table = prepare(part, wishes)
            except (NoStructureColumn, UnreadableKind, _NoTable) as error:
                refusals.append(error)
                notes.append(
                    skipped(part, "it has no molecules" if isinstance(error, NoMolecules) else error)
                )
                if part.is_one_of_several and not isinstance(error, _NoTable):
                    headings = _headings_over_numbers(part)
                    stated, unmet_here = stated_columns(wishes.columns, headings, 0)
                    met |= {f"--column {heading}" for heading in wishes.columns} - set(unmet_here)
                    doubtful = _doubtful(headings, stated, wishes.wanted)
                    if doubtful or part.file.extension in _UNREAD_TABLES:
                        unread[part.place] = _why_unread(error, doubtful, label(path))
                continue
            unmet.append(table.columns.unmet)
            if not part.is_one_of_several:  # say so before the long work
                _require_every_wish(unmet, met)
            reports[part.place] = audit(label(path), table, wishes.suite)
        if not reports:
            raise refusals[0] if refusals else ChemtreesError("it has no table")
        _require_every_wish(unmet, met)
        report = _joined(reports, unread)
        if not report.columns:
            raise _nothing_to_judge(report)
    warn(notes)
    return report


def _require_a_table(part: Part) -> None:
    # Two columns of integers may be a table as well as an edge list.
    if part.notation() not in (None, Notation.EDGE_LIST):
        raise _NoTable(
            "this is not a table; for an SD file's fields, use describe --keep-columns to make one"
        )


def _why_unread(error: ChemtreesError, doubtful: list[str], path: str) -> str:
    if not doubtful:
        return "it was skipped, and may hold indices. Save it as CSV, or take it out of the archive."
    if isinstance(error, NoMolecules):
        reason = (
            f"it has no molecules. If they are elsewhere in this file, add --molecules {shlex.quote(path)}"
        )
    else:
        reason = str(error)
    options = " ".join(f"--column {shlex.quote(f'{heading}=none')}" for heading in doubtful)
    return f"{reason}. If it holds no index, use {options}."


def _headings_over_numbers(part: Part) -> list[str]:
    """The cells near the top that have a number below them, or that start a row of numbers."""
    headings, sample = [], part.table().sample
    for place, row in enumerate(sample[:_ROWS_SEARCHED]):
        for column, cell in enumerate(row.cells):
            values = [other.cell(column) for other in sample[place + 1 :]]
            if column == 0:
                values.append(row.cell(1))
            if not is_number(cell) and any(map(is_number, values)):
                headings.append(cell)
    return list(dict.fromkeys(headings))


def _doubtful(headings: list[str], stated: dict[int, Meaning | None], wanted: list[str] | None) -> list[str]:
    """The headings that may stand over an index which the user wants to have judged."""

    def may_be_wanted(its_meaning: Meaning) -> bool:
        return any(wanted is None or index in wanted for index in its_meaning.indices)

    meanings = meanings_of_header(headings)
    return [heading for i, heading in enumerate(headings) if stated.get(i, may_be_wanted(meanings[i]))]


def _require_every_wish(unmet: list[dict[str, ChemtreesError]], met: set[str]) -> None:
    """A column or an index that the user named must be in at least one of the tables."""
    for wish, error in unmet[0].items():
        if wish not in met and all(wish in of_a_table for of_a_table in unmet):
            raise error


def _nothing_to_judge(report: Report) -> ChemtreesError:
    for reason in report.undecided.values():
        if reason.startswith(NO_MOLECULE):
            return ChemtreesError(reason)
    advice = [*report.hints, *(f"{what}: {reason}" for what, reason in report.undecided.items())]
    return ChemtreesError(
        "cannot tell which column holds an index. "
        + (" ".join(advice) or "Say it with --column HEADING=INDEX")
    )


def _joined(by_place: dict[str, Report], unread: dict[str, str]) -> Report:
    """One report for all the parts. A molecule is missing only if no judged table has it."""
    reports = list(by_place.values())
    if len(reports) == 1 and not unread:
        return reports[0]
    columns: dict[str, str] = {}
    undecided: dict[str, str] = {}
    for place, report in by_place.items():
        for heading, index in report.columns.items():
            if columns.setdefault(heading, index) != index:
                columns[f"{heading} ({place})"] = index
        undecided |= {f"{heading} ({place})": reason for heading, reason in report.undecided.items()}
    missing = _each_once(report.missing for report in reports)
    for report in reports:
        if report.columns:
            missing_here = set(report.missing)
            missing = [name for name in missing if name in missing_here]
    return Report(
        reports[0].tool,
        [result for report in reports for result in report.results],
        missing=missing,
        unknown=[name for report in reports for name in report.unknown],
        columns=columns,
        not_judged=_each_once(report.not_judged for report in reports),
        unreadable=_each_once(report.unreadable for report in reports),
        hints=_each_once(report.hints for report in reports),
        suspect=_each_once(report.suspect for report in reports),
        skipped=_each_once(report.skipped for report in reports),
        undecided=undecided | unread,
        remarks=_each_once(report.remarks for report in reports),
    )


def _each_once(lists: Iterable[list[str]]) -> list[str]:
    return list(dict.fromkeys(chain.from_iterable(lists)))
