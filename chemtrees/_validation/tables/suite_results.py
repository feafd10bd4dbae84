"""Judging a table that a desktop program computed from the exported suite."""

from collections.abc import Container, Sequence
from dataclasses import replace
from functools import partial

from chemtrees._errors import ChemtreesError
from chemtrees._reading.tables.name_column import NamedRows, as_key
from chemtrees._reading.tables.rows import Row
from chemtrees._validation.report import Report
from chemtrees._validation.suite import all_cases, views_of
from chemtrees._validation.tables.audit import AuditedTable
from chemtrees._validation.tables.columns import Wishes, choose_columns
from chemtrees._validation.tables.other_rows import set_aside
from chemtrees._validation.tables.truths import AuditedRow, RowTruth


def table_of_the_suite(found: NamedRows, wishes: Wishes, structures: int | None = None) -> AuditedTable:
    """The key of each row is the place of its case in the suite."""
    suite = wishes.suite
    places = {name: place for place, name in enumerate(suite.molecules())}
    by_name, unknown = _rows_by_name(found, places)
    labels = [found.name_column, structures]
    columns = choose_columns(
        found.layout.headings, list(by_name.values()), labels, wishes, "wiener", may_be_measured=False
    )
    rows = [
        AuditedRow(places[name], f"{found.table.row_word} {row.number}", columns.cells_of(row))
        for name, row in by_name.items()
    ]

    def finish(report: Report) -> Report:
        """Cases are known by name and not by row, and the smallest comes first."""
        headings = list(report.columns)
        results = sorted(report.results, key=lambda r: (headings.index(r.column or ""), places[r.name]))
        cases = (case for index in report.columns.values() for case in suite.cases(index))
        missing = list(dict.fromkeys(case.name for case in cases if case.name not in by_name))
        skipped = list(dict.fromkeys([*report.skipped, *suite.skipped(report.columns.values())]))
        results = [replace(result, location=None) for result in results]
        return replace(report, results=results, missing=missing, unknown=unknown, skipped=skipped)

    return AuditedTable(columns, rows, partial(_truths_of_cases, suite.alkanes), finish=finish)


def _rows_by_name(found: NamedRows, cases: Container[str]) -> tuple[dict[str, Row], list[str]]:
    """The row of each case, and the names of the other rows."""
    by_name: dict[str, Row] = {}
    unknown: list[str] = []
    row_word = found.table.row_word
    for row in found.rows():
        name = as_key(row.cell(found.name_column))
        if name not in cases:
            set_aside(row, found.name_column, row_word, unknown)
        elif by_name.setdefault(name, row).cells != row.cells:
            raise ChemtreesError(f"{row_word} {row.number} repeats {name} with other values; remove one")
    return by_name, unknown


def _truths_of_cases(alkanes: int, places: Sequence[int], indices: Sequence[str]) -> list[RowTruth]:
    def truth(place: int) -> RowTruth:
        case = all_cases("wiener", alkanes)[place]
        values = {index: all_cases(index, alkanes)[place].expected for index in indices}
        return RowTruth(case.name, case.smiles, values, size=case._size, views=views_of(case.smiles))

    return list(map(truth, places))
