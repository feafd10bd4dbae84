"""Rows of values as CSV, JSON or an aligned table. Integers print in full and text stays text."""

import html
import json
import re
from collections.abc import Iterable, Iterator, Sequence

Row = Sequence[object]

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
_NEEDS_CARE = re.compile(r'^[=+\-@]|[,"\x00-\x1f\x7f-\x9f]')
_ALWAYS_PRINTABLE = 10**600  # below the lowest limit that Python can be set to


def plain(value: object) -> str:
    if type(value) is int and abs(value) >= _ALWAYS_PRINTABLE:
        import gmpy2

        return gmpy2.digits(value)  # str() refuses over 4,300 digits, and is quadratic
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def printable(text: str) -> str:
    """Spell out the control characters that a terminal would obey."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def one_line(text: str) -> str:
    return printable(" ".join(text.splitlines()))


def _csv_text(text: str) -> str:
    if not _NEEDS_CARE.search(text):
        return text
    if text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text):
        text = f"'{text}"  # or a spreadsheet would run it
    text = printable(text)
    return '"' + text.replace('"', '""') + '"' if re.search('[,"\n]', text) else text


def csv_lines(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    yield ",".join(map(_csv_text, columns)) + "\n"
    for row in rows:
        yield ",".join([_csv_text(cell) if type(cell) is str else plain(cell) for cell in row]) + "\n"


def _json_object(columns: Sequence[str], row: Row) -> str:
    cells = (plain(cell) if type(cell) is int else json.dumps(cell) for cell in row)
    return (
        "{"
        + ", ".join(f"{json.dumps(name)}: {cell}" for name, cell in zip(columns, cells, strict=True))
        + "}"
    )


def json_lines(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    return (_json_object(columns, row) + "\n" for row in rows)


def json_array(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    yield "[\n" + ",\n".join(f"  {_json_object(columns, row)}" for row in rows) + "\n]\n"


def table_lines(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    """Aligned for reading, so all the rows are held at once."""
    held: list[Row] = [columns, *rows]
    numeric = [any(type(cell) in (int, float) for cell in column) for column in zip(*held, strict=True)]
    texts = [
        [
            f"{cell:.4f}" if isinstance(cell, float) else printable(re.sub(r"\s", " ", plain(cell)))
            for cell in row
        ]
        for row in held
    ]
    widths = [min(max(map(len, column)), 60) for column in zip(*texts, strict=True)]
    for row in texts:
        cells = zip(row, widths, numeric, strict=True)
        yield "  ".join(cell.rjust(w) if right else cell.ljust(w) for cell, w, right in cells).rstrip() + "\n"


def html_table(columns: Sequence[str], rows: Iterable[Row]) -> str:
    def line(tag: str, row: Row) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(plain(cell))}</{tag}>" for cell in row) + "</tr>"

    return f"<table>{line('th', columns)}{''.join(line('td', row) for row in rows)}</table>"


ROW_FORMATS = {"csv": csv_lines, "json": json_array, "jsonl": json_lines, "table": table_lines}
