"""Cut a statement into formulas, conditions and the marks between them. No character is left out."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.spelling import CASES_END, CASES_START, group_end
from chemtrees._referee.statements.conditions import KEYWORD, OTHERWISE, Alternatives, conditions_at

SERIES = "∑"  # stands for the left side of a generating function

TokenKind = Literal["formula", "condition", "then", "comma", "and", "stop", "open", "close"]


class StatementToken(NamedTuple):
    kind: TokenKind
    text: str
    alternatives: Alternatives = []  # noqa: RUF012 (a condition's meaning, which is never changed)


_MARKS: dict[TokenKind, re.Pattern[str]] = {
    # A full stop with a space after it may also be a product, as in `n. 2^n`.
    "stop": re.compile(r";|\.(?=[. ]*(?:$|[;,⦄]))|\.(?= [^;]*=)"),
    "comma": re.compile(r"(?<![0-9]),|,(?![0-9])|\b(?:with|where)\b"),
    "and": re.compile(r"\b(?:and|while|but)\b"),
    "then": re.compile(r":|\b(?:then|we have)\b"),
    "open": re.compile(CASES_START),
    "close": re.compile(CASES_END),
}
_OTHERWISE = re.compile(r"(?i)\b(?:otherwise|else(?! if))\b")
_STARTS_A_CONDITION = re.compile(rf"{KEYWORD}|(?i:\b(?:otherwise|else)\b)")
_EQUATION = re.compile(r" (?!(?:even|odd|positive|is|an|integers?|and|or)\b)[^\W\d_][^<>!≡,;=]*=")
_SERIES_LABEL = re.compile(
    r"(?i)(?<![\w.])(?:(?:o\.? ?)?g\.? ?f\.?|generating function)(?: ?: ?| )(?:\w ?\([xzt]\) ?)?=?"
)
_SERIES_SUM = re.compile(
    r"""(?ix)
    \bsum\ ?_\ ?
    (?: (?P<k>\w) | \{\ ?(?P<n>\w)\ ?(?:>?=\ ?(?P<start>-?[0-9]{1,3})\ ?)?\} )  # k, or {n >= 0}
    (?: \ ?\^\ ?\{?\ ?infty\ ?\}? )?\ ?
    \w+(?:\(\w\)|_\w)\ ?\*?\ ?                                                  # a(n)
    [xzt]\^\{?(?:(?P=k)|(?P=n))\}?\ ?=                                          # x^n =
    """
)


def tokens_of(text: str) -> list[StatementToken]:
    text = _SERIES_SUM.sub(lambda match: f"{SERIES}{match['start'] or ''} =", text)
    text = _with_cases_marked(_SERIES_LABEL.sub(f"; {SERIES} =", text))
    tokens: list[StatementToken] = []
    position = 0
    while position < len(text):
        if text[position] == " ":
            position += 1
            continue
        token = _mark(text, position) or _condition(text, position, tokens) or _formula(text, position)
        tokens.append(token)
        position += len(token.text)
    return tokens


def _with_cases_marked(text: str) -> str:
    """In `W = { X if n is even; Y otherwise }` the braces hold cases. The closing one may be missing."""
    for brace in re.finditer(r"(?<== )\{|(?<==)\{", text):
        start, end = brace.start(), group_end(text, brace.start())
        inside = text[start + 1 : end]
        if _STARTS_A_CONDITION.search(inside) or re.search(r"[<>=≡]|\b(?:even|odd)\b", inside):
            is_closed = inside.count("}") > inside.count("{")
            text = (
                text[:start] + CASES_START + (inside[:-1] + CASES_END if is_closed else inside) + text[end:]
            )
    return text


def _mark(text: str, position: int) -> StatementToken | None:
    for kind, pattern in _MARKS.items():
        if match := pattern.match(text, position):
            # In `X, n even, and n > 2` the word joins two conditions, and parts nothing.
            after = match.end() + 1
            goes_on = (
                kind == "and" and not _STARTS_A_CONDITION.match(text, after) and _whole_condition(text, after)
            )
            return StatementToken("comma" if goes_on else kind, match[0])
    return None


def _is_at_an_end(text: str, position: int) -> bool:
    """Whether a formula or a condition that has come this far stops here."""
    position += text.startswith(" ", position)
    if position >= len(text) or _STARTS_A_CONDITION.match(text, position):
        return True
    return any(mark.match(text, position) for mark in _MARKS.values()) or bool(_in_brackets(text, position))


def _whole_condition(text: str, start: int) -> StatementToken | None:
    readings = [
        StatementToken("condition", text[start:end], alternatives)
        for end, alternatives in conditions_at(text, start)
        if _is_at_an_end(text, end)
    ]
    return readings[-1] if readings else None


def _in_brackets(text: str, start: int) -> StatementToken | None:
    """A condition such as `(n >= 1, n odd)`, with nothing of the formula after it."""
    if text[start] != "(":
        return None
    end = group_end(text, start)
    inside = re.sub(
        r", ?(?=[^\W\d_]+\b(?!,))(?<!\b[a-z], )(?<!\b[a-z],)", " and ", text[start + 1 : end - 1].strip()
    )
    condition = _whole_condition(inside, 0)
    if condition and condition.text == inside and text[end - 1] == ")" and _is_at_an_end(text, end):
        return condition._replace(text=text[start:end])
    return None


def _condition(text: str, start: int, earlier: Sequence[StatementToken]) -> StatementToken | None:
    """The condition that starts here, if one does. After a word such as `for`, one must."""
    if match := _OTHERWISE.match(text, start):
        return StatementToken("condition", match[0], [(OTHERWISE,)])
    condition = _in_brackets(text, start) or _whole_condition(text, start)
    if not _STARTS_A_CONDITION.match(text, start):
        return None if condition and _is_an_equation(condition, text[start:], earlier) else condition

    # An equation may follow without a mark, as in `for n > 1 a(n) = n`, if there is one way to part them.
    candidates = [condition] if condition else []
    candidates = candidates or [
        StatementToken("condition", text[start:end], alternatives)
        for end, alternatives in conditions_at(text, start)
        if _EQUATION.match(text, end) and any(part.letter for part in alternatives[0])
    ]
    if len(candidates) != 1:
        raise ChemtreesError(
            f"the condition {brief(re.split('[,;]', text[start:])[0])} is not understood; write one such as "
            "'for n >= 2', 'for even n' or 'if n mod 3 = 1'"
        )
    return candidates[0]


def _is_an_equation(condition: StatementToken, rest: str, earlier: Sequence[StatementToken]) -> bool:
    """`W = 3` and `n = 3` look alike. It is an equation if it names the index, as the first formula does."""
    match = re.match(r"(\w) ?= ?-?\w+\b(?! ?(?:\(? ?mod|,? ?\.\.|, ?[0-9]+,? ?\.\.))", condition.text)
    if not match or _MARKS["then"].match(rest[len(condition.text) :].lstrip()):
        return False
    if match[1] in "kmn" and re.match(r" ?[.,;].*=", rest[len(condition.text) :]) and not earlier:
        return False  # as in `Case 1: n = 1. W = 27`
    formulas = [token.text for token in earlier if token.kind == "formula"]
    return not formulas or bool(re.match(rf"[0-9]*{match[1]}\b[^=]*=", formulas[0]))


def _formula(text: str, start: int) -> StatementToken:
    position = start
    while position == start or not _is_at_an_end(text, position):
        position = group_end(text, position) if text[position] in "([{" else position + 1
    formula = text[start:position]
    if relation := re.search(r"[<>]=?|!=|[~≡]", formula):
        raise ChemtreesError(
            f"only an equation can be checked, and this has {relation[0]!r} outside a condition"
        )
    return StatementToken("formula", formula)
