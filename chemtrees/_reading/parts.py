"""The parts of a user's file: each file of an archive, and each sheet of a workbook.

`describe` and the audit both open files here, so that they see the same tables.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import repeat

from chemtrees._notes import Note
from chemtrees._reading.containers import File
from chemtrees._reading.graph_signs import looks_like_a_graph
from chemtrees._reading.kinds import UnreadableKind, notation_of_file
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.tables.delimiter import text_table
from chemtrees._reading.tables.rows import Row, Table
from chemtrees._reading.tables.sheets import Sheet, sheets_of
from chemtrees._reading.text import Lookahead, text_lines


@dataclass
class TextPart:
    """A file of text. Only one of `lines` and the rows of `table` may be read, and only once."""

    file: File
    _text: Lookahead

    @property
    def place(self) -> str:
        return self.file.name

    @property
    def is_one_of_several(self) -> bool:
        return self.file.is_one_of_several

    def notation(self) -> Notation | None:
        """None for a list or a table. Raises `UnreadableKind` for a kind that is not read."""
        return notation_of_file(self.file, self._text)

    def lines(self) -> Iterator[str]:
        return self._text.whole()

    def table(self) -> Table:
        return text_table(self._text, self.file.extension)


@dataclass
class SheetPart:
    """A sheet that is not empty. It has the same methods as a `TextPart`."""

    file: File
    _sheet: Sheet
    is_one_of_several: bool

    @property
    def place(self) -> str:
        return f"{self.file.name}, sheet {self._sheet.title!r}"

    def notation(self) -> Notation | None:
        if not self._sheet.is_visible:
            raise UnreadableKind("the sheet is hidden; unhide it, or delete it")
        head = list(_as_lines(self._sheet.table.sample))
        return Notation.EDGE_LIST if looks_like_a_graph(head) else None

    def lines(self) -> Iterator[str]:
        return _as_lines(self._sheet.table.rows)

    def table(self) -> Table:
        return self._sheet.table


Part = TextPart | SheetPart


def _as_lines(rows: Iterable[Row]) -> Iterator[str]:
    """With tabs between the cells. Empty rows become blank lines, so that each line has its row's number."""
    last = 0
    for row in rows:
        yield from repeat("\n", row.number - last - 1)
        yield "\t".join(" ".join(cell.split()) for cell in row.cells) + "\n"
        last = row.number


def parts_of(files: Iterable[File], encoding: str | None = None) -> Iterator[Part]:
    """Each part must be read before the next one is asked for."""
    for file in files:
        if not file.is_workbook:
            yield TextPart(file, Lookahead(text_lines(file.stream, encoding)))
            continue
        sheets = [sheet for sheet in sheets_of(file.stream) if sheet.table.sample]
        for sheet in sheets:
            yield SheetPart(file, sheet, file.is_one_of_several or len(sheets) > 1)


def skipped(part: Part, reason: object) -> Note:
    return Note("part", f"skipped: {reason}", "part").at(part.place)
