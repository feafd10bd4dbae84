"""Split the lines of a graph that is written as plain text into cells, and say what a cell is."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief

_CONNECTORS = ("--", "<->", "->", "<-", "→", "—", "–", "-")
_JOINED = re.compile(rf"(\w+)({'|'.join(_CONNECTORS)})(\w+)")

_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_WHOLE_AS_A_FLOAT = re.compile(r"[0-9]+\.0*|[0-9]+(?:\.[0-9]*)?[eE]\+[0-9]{1,2}")
_ERROR_VALUE = r"#(?:N/A|[A-Z/0]+[!?])"  # a spreadsheet's
_MISSING = re.compile(rf"{_ERROR_VALUE}|NA|N/A|n/a|n\.[ad]\.|nan|NaN|<NA>|None|null|NULL|[^\w*]*")

# These may hold a delimiter: R's [1,], a tuple and attributes as networkx writes them, and a quoted name.
_GROUP = re.compile(
    r"""\[(?:,\d+|\d+,)\]|\((?:[^()]|\([^()]*\))*+\)|\{.*\}|"(?:[^"]|"")*+"|(?<![\w'])'[^']*'(?!\w)"""
)
_COMMENT = re.compile(rf"(?:^|\s)(?!{_ERROR_VALUE})#|^\s*(?:%|//)|^[0-9\s,;]*[0-9](?P<after_numbers>#)")
_IN_BRACKETS = re.compile(r"\[+([^\[\]()]*)\]+")  # a row of a list or an array, as Python prints it


class GraphLine(NamedTuple):
    """`text` is without its comment. `delimiter` is None for spaces."""

    number: int
    cells: list[str]
    text: str
    delimiter: str | None = None

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def fault(self, what: str) -> ChemtreesError:
        return ChemtreesError(f"line {self.number} of the graph {what}: {brief(self.text.strip())}")


def graph_lines(lines: Iterable[str]) -> list[GraphLine]:
    """Without comments, blank lines and rows of empty cells."""
    split = (_split(number, line.replace("\x1a", "").rstrip()) for number, line in enumerate(lines, start=1))
    return [line for line in split if any(line.cells)]


def _split(number: int, text: str) -> GraphLine:
    if comment := _COMMENT.search(_masked(text)):
        end = comment.start("after_numbers") if comment["after_numbers"] else comment.start()
        text = text[:end].rstrip()
    inner = text.rstrip(",; ")
    if in_brackets := _IN_BRACKETS.fullmatch(inner.strip()):
        inner = in_brackets[1]
    cells, delimiter = _cells(inner)

    if len(cells) == 1 and (joined := _JOINED.fullmatch(cells[0])):
        cells = [joined[1], joined[3]]
    elif len(cells) > 2 and cells[1] in _CONNECTORS:
        del cells[1]
    return GraphLine(number, cells, text, delimiter)


def _masked(text: str) -> str:
    """The same length, with letters in place of each group."""
    return _GROUP.sub(lambda group: "".ljust(len(group[0]), "x"), text)


def _cells(text: str) -> tuple[list[str], str | None]:
    masked = _masked(text)
    delimiter = next((mark for mark in "\t;," if mark in masked), None)
    if delimiter is None:
        return [_bare(text[word.start() : word.end()]) for word in re.finditer(r"\S+", masked)], None
    cells, start = [], 0
    for piece in masked.split(delimiter):
        cell = text[start : start + len(piece)].strip()
        start += len(piece) + 1
        if " " in cell and all(is_weight(word) for word in cell.split(maxsplit=2)):
            cells += cell.split(maxsplit=2)  # a name may have spaces, but several numbers are no name
        else:
            cells.append(_bare(cell))
    return cells, delimiter


def _bare(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'":
        cell = cell[1:-1].strip()
    return cell.replace(" ", "") if cell.startswith("(") else cell


def without_empty_columns(lines: list[GraphLine]) -> list[GraphLine]:
    """A table in a spreadsheet need not start in the first column."""
    if all(all(line.cells) for line in lines):
        return lines
    filled = {column for line in lines for column, cell in enumerate(line.cells) if cell}
    return [
        line._replace(cells=[cell for column, cell in enumerate(line.cells) if column in filled])
        for line in lines
    ]


def is_a_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def are_attributes(cell: str) -> bool:
    return cell.startswith("{") and cell.endswith("}")


def is_weight(cell: str) -> bool:
    """A number, or attributes as networkx writes them."""
    return is_a_number(cell) or are_attributes(cell)


def stands_for_nothing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def vertex_name(cell: str) -> str:
    """1.0 and 1e+00 are the vertex 1, as numpy and spreadsheets write it."""
    if not cell.isdigit() and _WHOLE_AS_A_FLOAT.fullmatch(cell) and (number := Decimal(cell)) == int(number):
        return str(int(number))
    return cell


def is_numbered_vertex(cell: str) -> bool:
    """A whole number, or a tuple as in a grid."""
    return vertex_name(cell).isdecimal() or (cell.startswith("(") and cell.endswith(")"))
