"""Cut a printed statement into its equations, each with its condition.

Nothing is dropped but mere remarks.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.spelling import group_end, plain_spelling
from chemtrees._formulas.checking.conditions import Condition, read_condition

SERIES = "∑"  # stands for the left side of a generating function

_DATE = r"[A-Z][a-z]{2}\.? [0-9]{1,2},? [0-9]{4}"
_SIGNATURE = re.compile(rf"(?:\s[-–—]\s+|\[\s*(?:From )?)_?[^\W\d_][^\d=()+*/^]+?_?, {_DATE}\]?|\(End\)")
_NAMED_NUMBERS = (
    r"F(?:\(\w\)|_\w)? (?:is |are |denotes )?the (?:\w-?th )?Fibonacci numbers?"
    r"|F(?:\(\w\))? ?= ?A000045(?:\(\w\))?"
    r"|L(?:\(\w\)|_\w)? (?:is |are |denotes )?the (?:\w-?th )?Lucas numbers?"
    r"|L(?:\(\w\))? ?= ?A000032(?:\(\w\))?"
    r"|phi (?:is )?the golden ratio|phi ?= ?\(1 ?\+ ?sqrt ?[({]?5[)}]?\) ?/ ?2(?: is the golden ratio)?"
)
_REMARK = re.compile(rf"\b(?:with|where|and) (?:{_NAMED_NUMBERS})(?= ?(?:$|[,;.]|and\b))")
_LABEL = re.compile(r"(?i)\b(?:closed form|recurrence|first terms): ?(?:none are needed)?")
_SERIES_LABEL = re.compile(
    r"(?i)(?<![\w.])(?:(?:o\.? ?)?g\.? ?f\.?|generating function)(?: ?: ?| )(?:\w ?\([xzt]\) ?)?=?"
)
_SERIES_SUM = re.compile(
    r"(?i)\bsum ?_ ?(?:(?P<k>\w)|\{ ?(?P<n>\w) ?(?:>?= ?(?P<start>-?[0-9]{1,3}) ?)?\})"
    r"(?: ?\^ ?\{? ?infty ?\}?)? ?"
    r"\w+(?:\(\w\)|_\w) ?\*? ?[xzt]\^\{?(?:(?P=k)|(?P=n))\}? ?="
)
_LISTED_ORDERS = re.compile(r"(\w) ?= ?(-?[0-9]{1,9}), ?(-?[0-9]{1,9})((?:, ?[0-9]{1,9})*),? ?\.\.\.")
_SEPARATOR = re.compile(r";|(?<![0-9]),|,(?![0-9])|\. (?=[^;]*=)|\b(?:and|with|where)\b")
_CONDITION_WORD = re.compile(r"(?i)\b(?:for|if|when|whenever|otherwise|else)\b")


@dataclass
class Equation:
    """`sides` are the texts between its equals signs. A bare formula has only one."""

    sides: list[str]
    condition: Condition = field(default_factory=Condition)
    letters: set[str] = field(default_factory=set)  # those that its condition uses


def equations_of(text: str, index: str) -> list[Equation]:
    equations: list[Equation] = []
    waiting: list[tuple[Condition, set[str]]] = []  # conditions that stand before their equation
    conditions_lead = False
    for clause in _clauses(_tidied(text, index)):
        # After a formula `n = 3` is a condition. Before one it is a formula itself, as `W = 3` is.
        is_equation = not equations and re.fullmatch(r"\w ?= ?-?[0-9]+", clause)
        earlier = tuple(equation.condition for equation in equations[:-1])
        condition = read_condition(clause, earlier)
        if condition and not is_equation:
            conditions_lead |= not equations
            follows_a_term = equations and re.fullmatch(
                r"\s*\w+[(_\[{]+-?[0-9]+[)\]}]?\s*", equations[-1].sides[0]
            )
            if conditions_lead or follows_a_term:
                waiting.append(condition)
            else:
                _restrict(equations[-1], condition)
            continue
        equations.append(_equation(clause, equations))
        while waiting:
            _restrict(equations[-1], waiting.pop())
    if not equations:
        raise ChemtreesError("it has no formula")
    for condition in waiting:  # as in `a(n) = 2a(n-1), a(0) = 1, for n >= 1`
        _restrict(equations[0], condition)
    _complete_the_cases(equations)
    return equations


def _tidied(text: str, index: str) -> str:
    text = _SIGNATURE.sub(" ", text)
    text = re.sub(rf"\A\s*index:\s+{re.escape(index)}\s*\n", "", text)
    text = plain_spelling(text).replace("≈", "=")
    # A line that starts a new equation.
    text = re.sub(r"(?<![-+*/=(])\n(?=\s*[^\W\d_][^\n]*[=:])", " ; ", text)
    text = _REMARK.sub(" ", " ".join(text.split()))
    text = _LISTED_ORDERS.sub(_as_condition, text)
    text = _SERIES_SUM.sub(lambda match: f"{SERIES}{match['start'] or ''} =", text)
    text = _SERIES_LABEL.sub(f" ; {SERIES} =", text)
    return _LABEL.sub(" ; ", text).rstrip(" .,;")


def _as_condition(listed: re.Match[str]) -> str:
    """`n = 2, 4, 6, ...` is `n >= 2 n ≡ 2 mod 2`."""
    letter, first, step = listed[1], int(listed[2]), int(listed[3]) - int(listed[2])
    later = list(map(int, re.findall("[0-9]+", listed[4])))
    if step < 1 or later != [first + step * (position + 2) for position in range(len(later))]:
        raise ChemtreesError(f"the orders {brief(listed[0])} do not rise by equal steps")
    return f"{letter} >= {first}" + (f" {letter} ≡ {first} mod {step}" if step > 1 else "")


def _clauses(text: str) -> list[str]:
    """Split at the separators that are outside all brackets."""
    clauses, start, position = [], 0, 0
    while position < len(text):
        if text[position] in "([{":
            position = group_end(text, position)
        elif separator := _SEPARATOR.match(text, position):
            clauses.append(text[start:position])
            start = position = separator.end()
        else:
            position += 1
    clauses.append(text[start:])
    return [clause.strip().rstrip(".") for clause in clauses if clause.strip(" .")]


def _equation(clause: str, before: list[Equation]) -> Equation:
    earlier = tuple(equation.condition for equation in before)
    formula, condition = clause, None
    if word := _CONDITION_WORD.search(clause):
        formula, condition = clause[: word.start()], read_condition(clause[word.start() :], earlier)
        if condition is None:
            raise ChemtreesError(
                f"the condition {brief(clause[word.start() :])} is not understood; write one such as "
                "'for n >= 2', 'for even n' or 'if n mod 3 = 1'"
            )
        formula = formula.rstrip().removesuffix("(")
    else:  # the condition may stand in brackets at the end, as in `(n >= 1)`
        for opening in re.finditer(r"\(", clause):
            if group_end(clause, opening.start()) == len(clause):
                condition = read_condition(re.sub(r",|\band\b", " ", clause[opening.start() :]), earlier)
                formula = clause[: opening.start()] if condition else clause
                break
    if relation := re.search(r"[<>]=?|!=|[~≡]", formula):
        raise ChemtreesError(
            f"only an equation can be checked, and this has {relation[0]!r} outside a condition"
        )
    equation = Equation(re.split("==?", formula.replace(":=", "=")))
    if condition:
        _restrict(equation, condition)
    return equation


def _restrict(equation: Equation, condition: tuple[Condition, set[str]]) -> None:
    equation.condition = equation.condition.and_also(condition[0])
    equation.letters |= condition[1]


def _complete_the_cases(equations: list[Equation]) -> None:
    """In `a(n) = 0 if n is even, 1 otherwise`, the second case has the left side of the first."""
    for before, equation in pairwise(equations):
        if len(equation.sides) == 1:
            if equation.condition == Condition():
                raise ChemtreesError(
                    f"{brief(equation.sides[0])} follows another formula, and has neither a left side nor a "
                    "condition"
                )
            equation.sides[:0] = before.sides[:1] if len(before.sides) > 1 else []
