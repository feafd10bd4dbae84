"""Cut a paper into its statements and definitions, each of which has one line or a few."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.parser import MAX_CHARACTERS
from chemtrees._referee.statements.surroundings import (
    BREAK,
    EQUALS,
    OWN_EQUALS,
    without_markup,
    without_surroundings,
)

MAX_STATEMENTS = 1_000

_OPERATOR = r"(?:[-+−–×·*/]|\\times\b|\\cdot\b)"
_INDENT = re.compile(r"(?:[\s&]|\\q?quad|\{\})*+")
_END_OF_A_ROW = re.compile(r"\\\\(?:\[\w+\])?$")
_PAGE_NUMBER = re.compile(r"(?i)[-−–—] ?[0-9]{1,5} ?[-−–—]|(?:page |p\. ?)?[0-9]{1,5}(?: of [0-9]+)?")
# A row of a partition, as in `(2,3)  4n - 4` and `(2,3) & $4n-4$ \\`, and the heading of such rows.
_COUNT = re.compile(r"(?:[-•*] )?(\( ?[0-9]+ ?, ?[0-9]+ ?\))\s*[&:=,\s]\s*+([^&=]+)")
_HEADING_OF_COUNTS = re.compile(r"\( ?(?:d\W*_?\W*u|deg)[^=0-9]*")  # with a digit it may hold a count
_TWO_CELLS = re.compile(r"[\w)](?:(?:\t|  )\s*[\w(]| [0-9]++(?! ?\^))")
# The paper's own name for a class, as in `|E_1| = |E_{2,2}| = 6`.
_NUMBERED_CLASS = re.compile(r"\|E_?\{?[0-9]\}?(?:\([^()]*\))?\|\s*=\s*(?=\|E_?[{(\\]+[0-9]+ ?,)")
_ROW_OF_VALUES = re.compile(r"(?:[(\[][0-9, ]+[)\]]|[0-9]+)(?:[\s,;&]+-?[0-9][0-9.]*+)+[\s\\]*")


class Line(NamedTuple):
    """Its `number` is that of the line on which it starts. Of a table, it has the header and one row."""

    text: str
    number: int = 1
    claims_nothing: bool = False
    is_a_table: bool = False


def lines_of_a_paper(texts: Iterable[str]) -> list[Line]:
    """Without comments and blank lines. A wrapped formula is joined again, even across a page number."""
    lines: list[Line] = []
    last = None  # the place of the last line that claims something
    for number, typed in enumerate(texts, 1):
        if not (text := re.split(r"(?:^|\s)#", typed.lstrip("\ufeff"), maxsplit=1)[0].strip()):
            continue
        if lines and _ROW_OF_VALUES.fullmatch(text) and _may_start_a_table(header := lines[-1]):
            if not header.is_a_table:
                lines[-1] = Line(f"{header.text}\n{text}", header.number, is_a_table=True)
        elif last is not None and (joined := _joined(lines[last].text, text)):
            lines[last] = lines[last]._replace(text=joined)
        else:
            lines.append(_line(text, number))
            last = last if lines[-1].claims_nothing else len(lines) - 1
        if len(lines) > MAX_STATEMENTS:
            raise ChemtreesError(f"it has more statements than the limit of {MAX_STATEMENTS:,}")
    if not lines:
        raise ChemtreesError("it has no statement; give one on each line")
    return lines


def as_one_line(text: object) -> Line:
    """A text that is given as one statement, however many lines it has. Alone, `7` is no page number."""
    if not isinstance(text, str):
        raise ChemtreesError(f"the formula must be text, not {brief(text)}")
    lines = lines_of_a_paper(text.splitlines())
    if all(line.claims_nothing for line in lines):
        return Line(lines[0].text if len(lines) == 1 else text)
    kept = [line for line in lines if not _PAGE_NUMBER.fullmatch(line.text)]
    return Line(BREAK.join(line.text for line in kept), is_a_table=any(line.is_a_table for line in kept))


def count_in(row: str) -> str | None:
    """A row of a partition as an equation. None for any other text, and for a row with a third cell."""
    count = _COUNT.fullmatch(_END_OF_A_ROW.sub("", without_markup(row)).strip())
    return f"m{count[1]} = {count[2]}" if count and not _TWO_CELLS.search(count[2]) else None


def _line(text: str, number: int) -> Line:
    if len(text) > MAX_CHARACTERS:  # it will be refused as it is
        return Line(text, number)
    return Line(count_in(text) or _NUMBERED_CLASS.sub("", text), number, _claims_nothing(text))


def _claims_nothing(text: str) -> bool:
    if _PAGE_NUMBER.fullmatch(text) or _HEADING_OF_COUNTS.fullmatch(without_markup(text)):
        return True
    with suppress(ChemtreesError):  # it will be refused as a statement
        return not without_surroundings(text)[0].strip("\\&.,; ")
    return False


def _may_start_a_table(line: Line) -> bool:
    """Whether it is like `n  M1(G)  R(G)`, which has several headings and is not a formula."""
    return bool(re.match(r"[(\[]?[a-z](?:, ?[a-z][)\]])?[\s,;&]+[^\W\d]", line.text)) and "=" not in line.text


def _joined(above: str, text: str) -> str | None:
    """Both as one, if the text is the rest of the line above, as `= 26n - 2` and `+ 6(n - 1)` are."""
    if max(len(above), len(text)) > MAX_CHARACTERS:
        return None
    if len(re.findall(r"\\begin\{d?cases|\\left\s*\\\{", above)) > len(
        re.findall(r"\\end\{d?cases|\\right\s*(?:\.|\\\})", above)
    ):
        return f"{above}\n{text}"
    start, rest = _END_OF_A_ROW.sub("", above).rstrip(), _INDENT.sub("", text, count=1)
    bare = without_markup(rest)
    if not bare or count_in(text) or (_PAGE_NUMBER.fullmatch(text) and not text.isdigit()):
        return None
    is_unfinished = re.search(rf"(?:{_OPERATOR}|{EQUALS})[\s&]*$", without_markup(start))
    # A line that starts with a minus and has an equals sign of its own is an item of a list.
    is_a_further_term = (
        re.match(_OPERATOR, bare)
        and re.search(EQUALS, above)
        and not (re.match(OWN_EQUALS, bare) or _claims_nothing(text))
    )
    return f"{start}\n{rest}" if is_unfinished or is_a_further_term or re.match(EQUALS, bare) else None
