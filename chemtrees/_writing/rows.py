"""Rows of values in each table format. Integers print in full and text stays text."""

import html
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import chain

from chemtrees._writing.cells import for_people, plain, printable
from chemtrees._writing.latex_tables import latex_table
from chemtrees._writing.workbook import workbook_bytes

Cells = Sequence[object]

_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
_NEEDS_CARE = re.compile(r'^[=+\-@]|[,"\x00-\x1f\x7f-\x9f]')


def _csv_text(text: str, delimiter: str) -> str:
    if not _NEEDS_CARE.search(text):
        return text
    if text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text):
        text = f"'{text}"  # or a spreadsheet would run it
    text = printable(text)
    return '"' + text.replace('"', '""') + '"' if re.search(f'[{delimiter}"\n]', text) else text


def csv_lines(columns: Sequence[str], rows: Iterable[Cells], delimiter: str = ",") -> Iterator[str]:
    for row in chain([columns], rows):
        cells = [_csv_text(cell, delimiter) if type(cell) is str else plain(cell) for cell in row]
        yield delimiter.join(cells) + "\n"


def _json_object(columns: Sequence[str], row: Cells) -> str:
    cells = (plain(cell) if type(cell) in (int, Decimal) else json.dumps(cell) for cell in row)
    return (
        "{"
        + ", ".join(f"{json.dumps(name)}: {cell}" for name, cell in zip(columns, cells, strict=True))
        + "}"
    )


def json_lines(columns: Sequence[str], rows: Iterable[Cells]) -> Iterator[str]:
    return (_json_object(columns, row) + "\n" for row in rows)


def json_array(columns: Sequence[str], rows: Iterable[Cells]) -> Iterator[str]:
    yield "["
    for number, row in enumerate(rows):
        yield (",\n  " if number else "\n  ") + _json_object(columns, row)
    yield "\n]\n"


def table_lines(columns: Sequence[str], rows: Iterable[Cells]) -> Iterator[str]:
    """Aligned for reading, so all the rows are held at once."""
    held: list[Cells] = [columns, *rows]
    numeric = [
        any(type(cell) in (int, float, Decimal) for cell in column) for column in zip(*held, strict=True)
    ]
    texts = [[printable(re.sub(r"\s", " ", for_people(cell))) for cell in row] for row in held]
    widths = [min(max(map(len, column)), 60) for column in zip(*texts, strict=True)]
    for row in texts:
        cells = zip(row, widths, numeric, strict=True)
        yield "  ".join(cell.rjust(w) if right else cell.ljust(w) for cell, w, right in cells).rstrip() + "\n"


def html_table(columns: Sequence[str], rows: Iterable[Cells]) -> str:
    def line(tag: str, row: Cells) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(plain(cell))}</{tag}>" for cell in row) + "</tr>"

    return f"<table>{line('th', columns)}{''.join(line('td', row) for row in rows)}</table>"


ROW_FORMATS: dict[str, Callable[[Sequence[str], Iterable[Cells]], Iterable[str | bytes]]] = {
    "csv": csv_lines,
    "tsv": partial(csv_lines, delimiter="\t"),
    "json": json_array,
    "jsonl": json_lines,
    "table": table_lines,
    "xlsx": workbook_bytes,
    "latex": latex_table,
}
