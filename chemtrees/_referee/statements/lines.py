"""Cut a paper into its statements and definitions, each of which has one line or a few."""

import re
from collections.abc import Iterable

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.parser import MAX_CHARACTERS

MAX_STATEMENTS = 1_000

_EQUALS_SIGN = re.compile(r"(?<![<>!])=|≈")
_STARTS_WITH_AN_EQUALS_SIGN = re.compile(r"&?\s*(?:=|≈|\\approx\b)")
_OPERATOR = r"(?:[-+−×·]|\\times\b|\\cdot\b)"
# A row of a partition, as in `(2,3)  4n - 4` and `(2,3) & $4n-4$ \\`, and the lines around such rows.
_COUNT = re.compile(r"\$?(\( ?[0-9]+ ?, ?[0-9]+ ?\))\$?\s*[&:=,\s]\s*([^&=]+?)\s*(?:\\\\\s*(?:\\hline)?)?")
_AROUND_COUNTS = re.compile(
    r"""
    (?: \\hline | \\begin\{tabular\} (?:\{[lcr|\ ]*\})? | \\end\{tabular\} | \s )+
    | \$?\(\ ?(?:d\W*_?\W*u|deg) [^=0-9]*  # a heading such as (d_u, d_v); with a digit it may hold a count
    """,
    re.VERBOSE,
)
# The paper's own name for a class, as in `|E_1| = |E_{2,2}| = 6`.
_NUMBERED_CLASS = re.compile(r"\|E_?\{?[0-9]\}?(?:\([^()]*\))?\|\s*=\s*(?=\|E_?[{(\\]+[0-9]+ ?,)")
_ROW_OF_VALUES = re.compile(r"(?:[(\[][0-9, ]+[)\]]|[0-9]+)(?:[\s,;&]+-?[0-9][0-9.]*+)+[\s\\]*")


def without_a_comment(text: str) -> str:
    return re.split(r"(?:^|\s)#", text.lstrip("\ufeff"), maxsplit=1)[0].strip()


def lines_of_a_paper(texts: Iterable[str]) -> list[str]:
    """Its statements and definitions, without comments and blank lines. A wrapped formula is joined again.

    A row of a partition becomes an equation, and a table of values becomes one entry.
    """
    lines: list[str] = []
    for text in filter(None, map(without_a_comment, texts)):
        if lines and _ROW_OF_VALUES.fullmatch(text) and _may_start_a_table(lines[-1]):
            if not is_a_table(lines[-1]):  # its header and first row are enough to show it
                lines[-1] += f"\n{text}"
        elif lines and _goes_on(lines[-1], text):
            lines[-1] += f" {text}"
        elif count := _COUNT.fullmatch(text):
            _require_no_table_above(lines, text)
            lines.append(f"m{count[1]} = {count[2]}")
        elif not _AROUND_COUNTS.fullmatch(text):
            lines.append(_NUMBERED_CLASS.sub("", text))
        if len(lines) > MAX_STATEMENTS:
            raise ChemtreesError(f"it has more statements than the limit of {MAX_STATEMENTS:,}")
    if not lines:
        raise ChemtreesError("it has no statement; give one on each line")
    return lines


def _require_no_table_above(lines: list[str], count: str) -> None:
    """Under a heading such as `(i,j) Edges`, the row `(2,2) 6` may be a count, and must not be lost."""
    if lines and is_a_table(lines[-1]):
        heading = lines[-1].splitlines()[0]
        raise ChemtreesError(
            f"{brief(count)} is a count of edges, but the rows above it look like a table of values; "
            f"if they are counts too, delete their heading {brief(heading)}"
        )


def is_a_table(line: str) -> bool:
    header, _, row = line.partition("\n")
    return _may_start_a_table(header) and bool(_ROW_OF_VALUES.fullmatch(row))


def _may_start_a_table(line: str) -> bool:
    """Whether it is like `n  M1(G)  R(G)`, which has several headings and is not a formula."""
    return bool(re.match(r"[(\[]?[a-z](?:, ?[a-z][)\]])?[\s,;&]+[^\W\d]", line)) and "=" not in line


def _goes_on(before: str, line: str) -> bool:
    """Whether the line is the rest of the one before it, as `= 26n - 2` and `+ 6(n - 1)` are."""
    if len(before) > MAX_CHARACTERS:  # it will be refused as it is
        return False
    if _STARTS_WITH_AN_EQUALS_SIGN.match(line) or re.search(rf"(?:{_OPERATOR}|=)$", before):
        return True
    starts_with_an_operator = re.match(rf"&?\s*{_OPERATOR}", line)
    return bool(starts_with_an_operator and _EQUALS_SIGN.search(before) and not _EQUALS_SIGN.search(line))
