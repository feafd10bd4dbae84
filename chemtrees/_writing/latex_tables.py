"""Rows as a LaTeX table that fits the pages of the class `article`. It needs no package."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from chemtrees._notes import warn_of
from chemtrees._writing.cells import one_line, plain

_FIXED_POINT_FROM, _FIXED_POINT_BELOW = 0.01, 10**11  # there, four decimals are all significant
# About what a page holds. LaTeX cuts a larger table off without an error.
_LINES_ON_A_PAGE, _CHARACTERS_ON_A_LINE = 40, 80
_NARROWEST_WRAPPED, _EM_FOR_A_CHARACTER = 14, 0.5


def latex_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """A long table goes on in a new `tabular`, and the widest columns of text wrap."""
    body = list(rows)
    is_text = [any(isinstance(row[place], str) for row in body) for place in range(len(columns))]
    widths = [max(len(_plain(cell)) for cell in column) for column in zip(columns, *body, strict=True)]
    room = _room_for_text(widths, is_text)

    def cell_text(column: str, cell: object) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else f"${_plain(cell)}$"
        if column == "formula":
            return re.sub("(?<=[A-Za-z])[0-9]+", r"$_{\g<0>}$", _escaped(cell))
        if len(cell) <= room:
            return _escaped(cell)
        # A name may break after a hyphen or a comma. A longer piece, as in a SMILES, may break anywhere.
        pieces = re.findall(f"[^-,]{{1,{room - 1}}}[-,]|.", cell, re.DOTALL)
        text = "".join(
            _escaped(piece) + (r"\-" if piece.islower() and piece.isalpha() else r"\allowbreak{}")
            for piece in pieces
        )
        return rf"\parbox[t]{{{room * _EM_FOR_A_CHARACTER}em}}{{\raggedright {text}\strut}}"

    alignments = "".join("l" if text else "r" for text in is_text)
    start = (
        f"\\begin{{tabular}}{{{alignments}}}\n\\hline\n{' & '.join(map(_escaped, columns))} \\\\\n\\hline\n"
    )
    end = "\\hline\n\\end{tabular}\n"
    yield start
    lines = 0
    for row in body:
        longest = max((len(cell) for cell in row if isinstance(cell, str)), default=0)
        height = 1 if longest <= room else 1 + longest * 4 // (3 * room)  # ragged lines are not full
        if lines and lines + height > _LINES_ON_A_PAGE:
            yield f"{end}\n{start}"
            lines = 0
        lines += height
        yield " & ".join(map(cell_text, columns, row)) + " \\\\\n"
    yield end


def _room_for_text(widths: list[int], is_text: list[bool]) -> int:
    """The most characters that a line of text may have, so that the table fits the width of a page."""
    for room in range(_CHARACTERS_ON_A_LINE, _NARROWEST_WRAPPED - 1, -1):
        wrapped = [min(width, room) if text else width for width, text in zip(widths, is_text, strict=True)]
        if sum(wrapped) + 2 * len(wrapped) <= _CHARACTERS_ON_A_LINE:
            return room
    warn_of("page", "this table may be too wide for a page; ask for fewer indices or smaller sizes", "table")
    return _NARROWEST_WRAPPED


def _escaped(text: str) -> str:
    from chemtrees._formulas.latex_text import latex_name

    return latex_name(one_line(text))


def _plain(value: object) -> str:
    """An integer in full, and any other number with four decimals."""
    if isinstance(value, tuple):  # an order of a family with two parameters
        return r" \times ".join(map(plain, value))
    if not isinstance(value, float | Decimal):
        return plain(value)
    if value == 0 or _FIXED_POINT_FROM <= abs(float(value)) < _FIXED_POINT_BELOW:
        return f"{value:.4f}"
    digits, exponent = f"{value:.4e}".split("e")
    return rf"{digits} \times 10^{{{int(exponent)}}}"
