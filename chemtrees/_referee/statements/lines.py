"""Cut a paper into its statements and definitions, each of which has one line or a few."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain, pairwise
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.parser import MAX_CHARACTERS, limit_length
from chemtrees._expressions.spelling import plain_spelling
from chemtrees._referee.statements.conditions import KEYWORD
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
_START_OF_CASES = re.compile(r"\\begin\{d?cases|\\left\s*\\\{")
_END_OF_CASES = re.compile(r"\\end\{d?cases|\\right\s*(?:\.|\\\})")
_PAGE_NUMBER = re.compile(r"(?i)[-−–—] ?[0-9]{1,5} ?[-−–—]|(?:page |p\. ?)?[0-9]{1,5}(?: of [0-9]+)?")
# A row of a partition, as in `(2,3)  4n - 4` and `(2,3) & $4n-4$ \\`, and the heading of such rows.
_COUNT = re.compile(r"(?:[-•*] )?(\( ?[0-9]+ ?, ?[0-9]+ ?\))\s*[&:=,\s]\s*+([^&=]+)")
_HEADING_OF_COUNTS = re.compile(r"\( ?(?:d\W*_?\W*u|deg)[^=0-9]*")  # with a digit it may hold a count
_TWO_CELLS = re.compile(r"[\w)](?:(?:\t|  )\s*[\w(]| [0-9]++(?! ?\^)| \([0-9]+\)$)")
# The paper's own name for a class, as in `|E_1| = |E_{2,2}| = 6`.
_NUMBERED_CLASS = re.compile(r"\|E_?\{?[0-9]\}?(?:\([^()]*\))?\|\s*=\s*(?=\|E_?[{(\\]+[0-9]+ ?,)")
_ROW_OF_VALUES = re.compile(r"(?:[(\[][0-9, ]+[)\]]|[0-9]+)(?:[\s,;&]+-?[0-9][0-9.]*+)+[\s\\]*")
# Text from a PDF may have an exponent on the next line.
_MAY_HAVE_A_POWER = re.compile(r"(?<![A-Za-z])[a-z](?: ?[-+] ?[0-9]+\)|\))?$")
_TESTS_A_LETTER = re.compile(r"\b[a-z] ?(?:mod \d+ ?)?(?:[<>!]?=|[<>≡]) ?(?:[0-9]+|[a-z])\b|\b(?:even|odd)\b")
_OPENS_A_CONDITION = re.compile(
    rf"{KEYWORD}|(?i:let|suppose|assume|where|otherwise)\b|[a-z] ?(?:[<>=≡]|is |even|odd)"
)

_CLOSING_CONDITION = re.compile(r"\b(?:for|if|when|where) .*")

A_TABLE = "this is a table of values; save it in a file of its own, and check that with validate --results"
_A_NUMBER = "this line has only numbers; if it is a statement, give it a left side such as W ="
_AN_EXPONENT = "the digit on a line of its own may be a page number or an exponent; delete it, or write ^"


class Line(NamedTuple):
    """One entry of a paper. Of a table, it has the header and one row."""

    text: str
    number: int = 1  # of the line on which it starts
    claims_nothing: bool = False
    refusal: str = ""  # why it cannot be read, where only its place in the paper shows that
    heading: str = ""  # a condition on another line, which may hold for this one too


def lines_of_a_paper(texts: Iterable[str]) -> list[Line]:
    """Without comments and blank lines. A wrapped formula is joined again, even across a page number."""
    lines: list[Line] = []
    last, above = -1, Line("")  # the last line that claims something, with its place
    heading = ""
    for number, (before, text) in enumerate(pairwise(map(_without_a_comment, chain([""], texts))), 1):
        if not text:
            continue
        line = _line(text, number)._replace(heading=heading)
        if lines and _ROW_OF_VALUES.fullmatch(text) and _may_start_a_table(lines[-1].text):
            header = "\n".join([*lines[-1].text.splitlines(), text][:2])
            last, above = len(lines) - 1, Line(header, lines[-1].number, refusal=A_TABLE)
        elif re.fullmatch("[2-6]", text) and _MAY_HAVE_A_POWER.search(before) and lines[-1:] == [above]:
            above = above._replace(text=f"{above.text}\n{text}", refusal=_AN_EXPONENT)
        elif joined := _joined(above.text, text):
            above = above._replace(text=joined)
        elif line.claims_nothing:
            lines.append(line)
        elif _is_a_condition(above.text) and ":=" not in text:
            heading = f"{above.text.rstrip('.,:')}:"
            above = line._replace(text=heading + BREAK + line.text, number=above.number, heading="")
        else:
            last, above = len(lines), line
        if above.text:
            lines[last : last + 1] = [above]
        if len(lines) > MAX_STATEMENTS:
            raise ChemtreesError(f"it has more statements than the limit of {MAX_STATEMENTS:,}")
    return _with_closing_conditions(lines)


def _with_closing_conditions(lines: list[Line]) -> list[Line]:
    """A condition at the end of a list of equations may hold for each line that ends in a comma."""
    closing = ""
    for place, line in reversed(list(enumerate(lines))):
        if line.claims_nothing or len(line.text) > MAX_CHARACTERS:
            continue
        if own := _CLOSING_CONDITION.search(line.text):
            closing = f"{own[0].rstrip('.,')}:" if _is_a_condition(own[0]) else ""
        elif not _END_OF_A_ROW.sub("", without_markup(line.text)).rstrip().endswith(","):
            closing = ""
        elif closing:
            lines[place] = line._replace(heading=closing)
    return lines


def as_one_line(text: object) -> Line:
    """A text that is given as one statement, however many lines it has. Alone, `7` is no page number."""
    if not isinstance(text, str):
        raise ChemtreesError(f"the formula must be text, not {brief(text)}")
    lines = lines_of_a_paper(text.splitlines())
    kept = [line for line in lines if len(lines) == 1 or not _PAGE_NUMBER.fullmatch(line.text)]
    refusals = [line.refusal for line in kept if line.refusal not in ("", _A_NUMBER)]
    return Line(BREAK.join(line.text for line in kept), refusal=min(refusals, default=""))


def count_in(row: str) -> str | None:
    """A row of a partition as an equation. None for any other text, and for a row with a third cell."""
    count = _COUNT.fullmatch(_END_OF_A_ROW.sub("", without_markup(row)).strip())
    return f"m{count[1]} = {count[2]}" if count and not _TWO_CELLS.search(count[2]) else None


def _without_a_comment(text: str) -> str:
    return re.split(r"(?:^|\s)#", text.lstrip("\ufeff"), maxsplit=1)[0].strip()


def _line(text: str, number: int) -> Line:
    if len(text) > MAX_CHARACTERS:  # it will be refused as it is
        return Line(text, number)
    claims_nothing = _claims_nothing(text)
    text = count_in(text) or _NUMBERED_CLASS.sub("", text)
    return Line(text, number, claims_nothing, "" if re.search(r"[^\W\d]", text) else _A_NUMBER)


def _bare(text: str) -> str:
    with suppress(ChemtreesError):  # it will be refused as a statement
        limit_length(text)
        return plain_spelling(without_surroundings(text, [])).strip(".,; ")
    return "="


def _is_a_condition(text: str) -> bool:
    """Whether it narrows the orders and has no equation, as `If n is even, then` and `Case 1: n = 1` do."""
    bare = " ".join(_bare(text).split())
    rest, tests = _TESTS_A_LETTER.subn("", bare)
    has_a_formula = re.search("[-+=^/≈]", rest)
    return bool(_OPENS_A_CONDITION.match(bare) and (tests or " " not in rest) and not has_a_formula)


def _claims_nothing(text: str) -> bool:
    is_a_heading = _HEADING_OF_COUNTS.fullmatch(without_markup(text))
    return bool(is_a_heading or _PAGE_NUMBER.fullmatch(text) or not _bare(text))


def _may_start_a_table(text: str) -> bool:
    """Whether it is like `n  M1(G)  R(G)`, which has several headings and is not a formula."""
    return bool(re.match(r"[(\[]?[a-z](?:, ?[a-z][)\]])?[\s,;&]+[^\W\d]", text)) and "=" not in text


def _joined(above: str, text: str) -> str | None:
    """Both as one, if the text is the rest of the line above, as `= 26n - 2` and `+ 6(n - 1)` are."""
    if not above or max(len(above), len(text)) > MAX_CHARACTERS:
        return None
    if len(_START_OF_CASES.findall(above)) > len(_END_OF_CASES.findall(above)):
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
    is_its_condition = re.fullmatch(r"(?:for|if|when|where) .*(?<!then)(?<!:)", bare) and (
        "=" not in bare or _is_a_condition(text)
    )
    goes_on = is_unfinished or is_a_further_term or is_its_condition or re.match(EQUALS, bare)
    return f"{start}\n{rest}" if goes_on else None
