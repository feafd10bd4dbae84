"""Judging a table that a desktop program computed from the exported suite."""

import re
from collections import Counter

from chemtrees._chem.reading.containers import label, open_file
from chemtrees._chem.reading.kinds import kind_of
from chemtrees._chem.reading.sheets import sheets_of
from chemtrees._chem.reading.tables import SPACES, Row, Table, text_tables
from chemtrees._chem.reading.text import Lookahead, text_lines
from chemtrees._errors import ChemtreesError, plain_name
from chemtrees._jobs.validation.answers import Answer, printed
from chemtrees._jobs.validation.report import Report
from chemtrees._jobs.validation.suite import all_cases, cases_to_run
from chemtrees._jobs.validation.tools import MORDRED
from chemtrees._jobs.validation.verdicts import judge
from chemtrees._math.indices.table import INDICES

# Our names, mordred's, and those of PaDEL and Dragon that differ from them.
_HEADINGS = {
    **{plain_name(index) + suffix: index for index in INDICES for suffix in ("", "index")},
    **{name.lower(): index for index, (_, name) in MORDRED.items()},
    **{
        "w": "wiener",
        "zagreb": "zagreb1",
        "zm1": "zagreb1",
        "zm2": "zagreb2",
        "eccen": "eccentric_connectivity",
    },
}


def validate_results(path: str, indices: list[str] | None) -> Report:
    with open_file(path) as file:
        if file.is_workbook:
            tables = [sheet.table for sheet in sheets_of(file.stream) if sheet.is_visible]
        else:
            lines = Lookahead(text_lines(file.stream))
            kind_of(file, lines)
            tables = text_tables(lines)
        return _report(label(path), tables, indices)


def _report(source: str, tables: list[Table], indices: list[str] | None) -> Report:
    known = {case.name for case in all_cases("wiener")}

    def name_column(table: Table) -> tuple[int, bool, int]:
        rows = [row for row in table.sample if len(row.cells) > 1]
        hits = Counter(i for row in rows for i, cell in enumerate(row.cells) if cell.lower() in known)
        column, count = next(iter(hits.most_common(1)), (0, 0))
        return count, table.delimiter != SPACES, column

    table = max(tables, key=lambda table: name_column(table)[:2], default=None)
    if table is None or not name_column(table)[0]:
        raise ChemtreesError("no row names a case of the suite beside a value; keep the names from --export")
    column = name_column(table)[2]
    rows = [row for row in table.rows if row.filled]
    first = next(i for i, row in enumerate(rows) if row.cell(column).lower() in known)
    above = [row for row in rows[:first] if len(row.cells) > 1 and not any(map(_is_number, row.cells))]
    header = next((row for row in reversed(above) if _named_columns(row)), above[-1] if above else Row(0, []))
    by_name: dict[str, Row] = {}
    unknown = []
    for row in rows:
        name = row.cell(column).lower()
        if name in known and by_name.setdefault(name, row).cells != row.cells:
            raise ChemtreesError(f"{table.unit} {row.number} repeats {name} with other values; remove one")
        is_note = row.cells[0].startswith("#") or (
            row.number < rows[first].number and sum(map(bool, row.cells)) < 2
        )
        if name not in known and row.number > header.number and not is_note:
            unknown.append(row.cell(column) or f"({table.unit} {row.number})")

    results = []
    missing: dict[str, None] = {}
    for index, position in _value_columns(header, list(by_name.values()), column, indices).items():
        cells = {name: row.cell(position) for name, row in by_name.items()}
        answers = dict(zip(cells, _answers(list(cells.values()), INDICES[index].is_integer), strict=True))
        results += judge({case: answers[case.name] for case in all_cases(index) if case.name in answers})
        missing |= {case.name: None for case in cases_to_run(index) if case.name not in answers}
    return Report(source, results, list(missing), unknown)


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[+-]?[\d.,'’\s]*\d[.,]?([eE][+-]?\d+)?", cell))


def _named_columns(header: Row) -> list[tuple[str, int]]:
    spellings = map(plain_name, header.cells)
    return [(_HEADINGS[spelling], i) for i, spelling in enumerate(spellings) if spelling in _HEADINGS]


def _value_columns(header: Row, rows: list[Row], names: int, indices: list[str] | None) -> dict[str, int]:
    named = _named_columns(header)
    chosen = indices or list(dict.fromkeys(index for index, _ in named)) or ["wiener"]
    width = max(len(row.cells) for row in rows)
    if header.cells and any(any(row.cells[len(header.cells) :]) for row in rows):
        raise ChemtreesError(
            "some rows have more cells than the header; quote decimal commas, or use semicolons"
        )
    # The suite's own answers may have been carried along, and must never be judged in the tool's place.
    unnamed = [
        i
        for i in range(width)
        if i != names and plain_name(header.cell(i)) not in _HEADINGS
        if not header.cell(i).lower().startswith("expected") and any(_is_number(row.cell(i)) for row in rows)
    ]
    if len(unnamed) > 1:  # leave out a column that only numbers the rows
        unnamed = [i for i in unnamed if any(row.cell(i) != str(n) for n, row in enumerate(rows, start=1))]
    columns = {}
    for index in chosen:
        candidates = [i for name, i in named if name == index] or (unnamed if len(chosen) == 1 else [])
        if len(candidates) != 1:
            raise ChemtreesError(
                f"cannot tell which column holds {index}; give exactly one the heading {index!r}, "
                "or choose another index with --index"
            )
        columns[index] = candidates[0]
    return columns


def _answers(cells: list[str], integers: bool) -> list[Answer]:
    """Read a column as a whole, since only its cells together tell 1,975 from 1975."""
    texts = [re.sub(r"[\s'’]", "", cell) for cell in cells]
    numbers = [text for text in texts if _is_number(text)]
    for mark, other in (",.", ".,"):
        marked = [text for text in numbers if mark in text]
        grouped = rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d+)?"
        sure = any(text.count(mark) > 1 or other in text for text in marked)
        if all(re.fullmatch(grouped, text) for text in marked) and (sure or (integers and marked != numbers)):
            texts = [text.replace(mark, "") for text in texts]
    return [
        printed(text.replace(",", ".")) or Answer(failure="raised", detail=f"no number ({cell!r})")
        for text, cell in zip(texts, cells, strict=True)
    ]
