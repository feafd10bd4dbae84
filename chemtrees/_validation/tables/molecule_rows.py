"""Find the molecules of a table's rows: in the table itself, in another file, or in the exported suite."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from chemtrees._errors import ChemtreesError
from chemtrees._progress import with_progress
from chemtrees._reading.cells import constitution, is_missing, is_number
from chemtrees._reading.files import with_their_notes
from chemtrees._reading.parts import Part
from chemtrees._reading.records import Record, entry_of
from chemtrees._reading.tables.alkane_names import is_alkane_name
from chemtrees._reading.tables.layout import TableLayout
from chemtrees._reading.tables.molecule_column import table_of_molecules
from chemtrees._reading.tables.name_column import NamedRows, as_key, named_rows
from chemtrees._reading.tables.rows import Row, Table
from chemtrees._reading.tables.structure_column import NoStructureColumn
from chemtrees._reading.tables.table_records import table_records
from chemtrees._reading.tables.transposed import IsKey, is_molecule, upright
from chemtrees._validation.report import Report
from chemtrees._validation.tables.audit import AuditedTable
from chemtrees._validation.tables.columns import Wishes, choose_columns
from chemtrees._validation.tables.headings import (
    Certainty,
    heads_values,
    may_head_an_index,
    meanings_of_header,
)
from chemtrees._validation.tables.molecule_truths import truths_of_records
from chemtrees._validation.tables.other_rows import require_no_second_header, what_else
from chemtrees._validation.tables.partners import Partners, require_positions_confirmed
from chemtrees._validation.tables.suite_results import table_of_the_suite
from chemtrees._validation.tables.truths import AuditedRow
from chemtrees._validation.tables.whole_file import NoMolecules

_FEWEST_ROWS_OF_THE_SUITE = 20  # a shorter table that has structures may share its names by chance


def table_by_itself(part: Part, wishes: Wishes) -> AuditedTable:
    """A table that has its own molecules, or else one that names the cases of the suite."""
    cases = wishes.suite.molecules()

    def is_a_case(name: str) -> bool:
        return as_key(name) in cases

    table = upright(part.table(), wishes.structures, lambda cell: is_molecule(cell) or is_a_case(cell))
    of_the_suite = named_rows(table, is_a_case, heads_values)
    try:
        table, layout = table_of_molecules(table, wishes.structures)
    except NoStructureColumn:
        if wishes.structures is not None:
            raise
        if 2 * of_the_suite.named <= len(of_the_suite.sample):  # any table may have naphthalene
            raise NoMolecules(
                "it has no column of structures; add a column of SMILES, or give the molecules with "
                "--molecules FILE. If its rows are orders, name their family with --family. "
                "If it was computed from the suite, keep the names from --export"
            ) from None
        return table_of_the_suite(of_the_suite, wishes)
    sample = [layout.fitted(row) for row in table.sample if layout.is_data(row)]
    if _is_the_suite(of_the_suite, sample, layout, cases):
        return table_of_the_suite(of_the_suite, wishes, layout.key_column)
    return _with_own_molecules(part.file.name, table, layout, sample, wishes)


def _is_the_suite(found: NamedRows, sample: list[Row], layout: TableLayout, known: dict[str, str]) -> bool:
    """Whether a table that has molecules of its own was computed from the exported suite."""
    if found.name_column is None:
        return False
    if layout.has_alkane_names:  # the suite has some alkanes under their own names, and other molecules too
        names = {as_key(row.cell(layout.key_column)) for row in sample}
        has_other_cases = any(name in known and not is_alkane_name(name) for name in names)
        return has_other_cases and found.named >= sum(map(is_alkane_name, names))
    pairs = [(as_key(row.cell(found.name_column)), row.cell(layout.key_column)) for row in sample]
    return len(pairs) >= _FEWEST_ROWS_OF_THE_SUITE and all(
        name in known and constitution(smiles) in (None, constitution(known[name]))
        for name, smiles in pairs
        if smiles
    )


def _with_own_molecules(
    source: str, table: Table, layout: TableLayout, sample: list[Row], wishes: Wishes
) -> AuditedTable:
    """The key of each row is the record that `describe` makes of it."""
    is_key = is_alkane_name if layout.has_alkane_names else is_molecule
    _require_no_second_half(layout.headings, sample, layout.key_column, is_key)
    names = [column for column in layout.name_columns[:1] if not _holds_values(column, layout, sample)]
    if not names:
        layout = replace(layout, name_columns=())
    columns = choose_columns(layout.headings, sample, [layout.key_column, *names], wishes)

    def fields_of(row: Row) -> dict[str, str]:
        return {str(position): cell for position, cell in columns.cells_of(row).items()}

    items = table_records(table._replace(sample=[]), layout, source, fields_of)
    rows = (
        AuditedRow(record, record.location, {int(position): cell for position, cell in record.fields.items()})
        for record in with_their_notes(items, wishes.sanitize)
    )
    return AuditedTable(columns, with_progress(rows, "rows"), truths_of_records, why_skipped=_why_skipped)


def _require_no_second_half(
    headings: Sequence[str], sample: list[Row], key_column: int, is_key: IsKey
) -> None:
    """Refuse a table in which an index comes again, with other molecules at the same distance from it."""
    first_places: dict[str, int] = {}
    for place, written in enumerate(headings):
        heading = re.sub(r"\.\d$", "", written)  # pandas and R call the second W "W.1"
        shift = place - first_places.setdefault(heading, place)
        if not shift or not may_head_an_index(heading):
            continue
        for other in (key_column - shift, key_column + shift):
            pairs = [(row.cell(key_column), row.cell(other)) for row in sample if other >= 0]
            if any(_is_another_molecule(cell, key, is_key) for key, cell in pairs):
                raise ChemtreesError(
                    f"the table has two halves side by side, each with its own molecules and {heading}; "
                    "put one half under the other"
                )


def _is_another_molecule(cell: str, key: str, is_key: IsKey) -> bool:
    if is_number(cell) or not is_key(cell):
        return False
    return (constitution(cell) or cell) != (constitution(key) or key)


def _why_skipped(row: AuditedRow, values: list[str]) -> str | None:
    """What a row without a readable molecule is, if it was never meant to have one."""
    entry = entry_of(row.key)
    key = row.key.name if entry.problem else entry.text  # a row that is too long has no text
    require_no_second_header(key, values, row.location.rpartition(", ")[2])
    if entry.problem:  # its cells may not be in their columns
        return None
    return what_else(row.key.name if is_missing(entry.text) else entry.text, values)


def _holds_values(column: int, layout: TableLayout, sample: list[Row]) -> bool:
    """Whether a column that was taken for the names holds values.

    That can happen where no heading such as `Name` shows the names.
    """
    if column == layout.key_column:
        return False
    if layout.headings:
        return any(found.is_known for found in meanings_of_header(layout.headings[column : column + 1]))
    return all(len(row.cells) == 2 for row in sample)


def _has_numbers(sample: list[Row]) -> bool:
    return any(is_number(cell) for row in sample for cell in row.cells)


def table_with_molecules(part: Part, wishes: Wishes, records: list[Record]) -> AuditedTable:
    """A table whose rows are about these records."""
    partners = Partners(records)
    found = named_rows(upright(part.table(), None, partners.is_known), partners.is_known, heads_values)
    if found.name_column is not None:
        _require_no_second_half(found.layout.headings, found.sample, found.name_column, partners.is_known)
    columns = choose_columns(found.layout.headings, found.sample, [found.name_column], wishes)
    has_an_index = any(candidate.certainty is Certainty.SURE for candidate in columns.candidates)
    if part.is_one_of_several and found.name_column is None and not has_an_index:
        raise NoStructureColumn("no column holds the molecules' names")
    if part.is_one_of_several and not columns.candidates and not _has_numbers(found.sample):
        raise NoStructureColumn("it has no values to judge")
    found = found._replace(table=found.table._replace(sample=[]))  # that of a wide table is large
    place = f"{part.file.name}, {found.table.row_word}"

    def rows() -> Iterator[AuditedRow]:
        for row, record in partners.pairs(found):
            # A copy, so that the parsed molecule does not stay in memory.
            yield AuditedRow(replace(record), f"{place} {row.number}", columns.cells_of(row))

    def finish(report: Report) -> Report:
        if found.name_column is None:
            require_positions_confirmed(report.results)
        left_over = [(record, replace(record).error) for record in partners.left_over()]
        missing = [record.name or record.location for record, error in left_over if not error]
        unreadable = [*report.unreadable, *(error for _, error in left_over if error)]
        return replace(report, missing=missing, unknown=partners.unknown, unreadable=unreadable)

    return AuditedTable(columns, with_progress(rows(), "rows"), truths_of_records, finish=finish)
