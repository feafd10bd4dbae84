"""Rows as an xlsx workbook in which nothing is rounded, cut short or run as a formula."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

from chemtrees._errors import ChemtreesError
from chemtrees._writing.cells import plain

# Excel's limits.
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CHARACTERS = 32_767
_EXACT_BELOW = 10**15

# A workbook spells as _x001B_ what XML cannot hold. So the _ of text that looks like that is spelled too.
_SPELLED = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def workbook_bytes(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """The contents of a workbook with one sheet, in chunks."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    if len(columns) > MAX_COLUMNS:
        raise _past_the_limit(f"{MAX_COLUMNS:,} columns")
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet("indices")
    sheet.freeze_panes = "A2"

    def cell(value: object, row_number: int) -> Any:
        if (
            value is None
            or isinstance(value, float)
            or (isinstance(value, int) and abs(value) < _EXACT_BELOW)
        ):
            return value
        text = _SPELLED.sub(lambda match: f"_x{ord(match[0]):04X}_", plain(value))
        if len(text) > MAX_CHARACTERS:
            raise _past_the_limit(f"{MAX_CHARACTERS:,} characters in a cell (row {row_number:,})")
        typed = WriteOnlyCell(sheet, text)
        typed.data_type = "s"  # or `=1+1` would be a formula, and `#N/A` an error value
        return typed

    with tempfile.TemporaryFile() as file, _as_os_errors():
        try:
            for number, row in enumerate(chain([columns], rows), start=1):
                if number > MAX_ROWS:
                    raise _past_the_limit(f"{MAX_ROWS:,} rows")
                sheet.append([cell(value, number) for value in row])
        finally:
            workbook.save(file)  # also after an error, since this is what removes openpyxl's scratch file
        file.seek(0)
        yield from iter(lambda: file.read(2**20), b"")


@contextmanager
def _as_os_errors() -> Iterator[None]:
    """openpyxl writes through lxml if that is installed, and lxml has its own error for a full disk."""
    try:
        yield
    except Exception as error:
        if type(error).__name__ == "SerialisationError":
            raise OSError(f"cannot write the workbook ({error}); is the disk full?") from None
        raise


def _past_the_limit(limit: str) -> ChemtreesError:
    return ChemtreesError(f"the table is past a workbook's limit of {limit}; write .csv or .jsonl instead")
