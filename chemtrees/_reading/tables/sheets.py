"""Rows of cells from an xlsx workbook."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import chain, islice
from typing import Any, NamedTuple

from chemtrees._errors import ChemtreesError
from chemtrees._reading.cells import NO_VALUE
from chemtrees._reading.containers import Stream
from chemtrees._reading.tables.rows import Row, Table, sample_of

_ROWS_AT_ONCE = 500


class Sheet(NamedTuple):
    title: str
    is_visible: bool
    table: Table


def sheets_of(stream: Stream) -> list[Sheet]:
    import openpyxl

    @cache
    def workbook(with_formulas: bool) -> Any:
        return openpyxl.load_workbook(stream, read_only=True, data_only=not with_formulas)

    with _reading():
        worksheets = workbook(False).worksheets
    sheets = []
    for sheet in worksheets:
        rows = _rows(sheet, _formula_rows(workbook, sheet.title))
        sample = sample_of(rows)
        table = Table(None, sample, chain(sample, rows), f"sheet {sheet.title!r}, row")
        sheets.append(Sheet(sheet.title, sheet.sheet_state == "visible", table))
    return sheets


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
            yield
    except Exception as error:  # openpyxl lets through whatever zip and XML raise
        raise ChemtreesError(f"this is not a readable xlsx workbook ({error})") from None


def _numbered(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs declare too few rows
    return enumerate(sheet.iter_rows(), start=1)


def _formula_rows(workbook: Callable[[bool], Any], title: str) -> Iterator[tuple[int, Any]]:
    """The sheet once more, with its formulas. Most sheets never need it, and then it is not opened."""
    yield from _numbered(workbook(True)[title])


def _rows(sheet: Any, formula_rows: Iterator[tuple[int, Any]]) -> Iterator[Row]:
    def row_of(number: int, cells: Any) -> Row:
        texts = [_text(cell.value) for cell in cells]
        # A cell that is stored without a value has only a style, or a formula that was never computed.
        if any(cell.value is None and cell.data_type == "n" and hasattr(cell, "row") for cell in cells):
            formulas = next(row for its_number, row in formula_rows if its_number == number)
            for column, (cell, formula) in enumerate(zip(cells, formulas, strict=True)):
                if cell.value is None and (cell.data_type, formula.data_type) == ("n", "f"):
                    texts[column] = NO_VALUE
        return Row(number, texts)

    numbered = _numbered(sheet)
    while True:
        with _reading():  # never across a yield, or the caller's warnings would be lost too
            rows = [row_of(*row) for row in islice(numbered, _ROWS_AT_ONCE)]
        if not rows:
            return
        yield from (row for row in rows if row.filled)


def _text(value: object) -> str:
    text = "" if value is None else str(value)
    if "_x" in text:  # the format spells some characters as codes, such as _x000D_ for a carriage return
        from openpyxl.utils.escape import unescape

        text = unescape(text)
    if "M  END" in text:  # a molfile's first line is its title, which may be blank
        return text.replace("\r", "")
    return text.strip()
