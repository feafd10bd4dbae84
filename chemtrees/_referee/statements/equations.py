"""Turn the tree of a statement into equations, each with all the conditions that apply to it.

A condition applies to its own case, and to each row of that case. Four kinds reach farther:

- A range before a case, as in `For n >= 3, X if n is even; Y if n is odd`, holds for the later cases too.
- So does a first order after the last of several residues, for the earlier ones.
- A condition beside a single term, as in `a(n) = 2a(n-1), a(0) = 1, for n >= 1`, is its neighbour's.
- The only condition of a sentence on several indices, as in `W = X and Sz = Y for even n`, holds for each.
"""

import re
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._referee.statements.conditions import Requirement, all_of
from chemtrees._referee.statements.grammar import TypedCase, cases_of, is_range
from chemtrees._referee.statements.left_sides import LeftSide, left_side_of
from chemtrees._referee.statements.mentions import Mention
from chemtrees._referee.statements.remarks import without_remarks
from chemtrees._referee.statements.tokens import SERIES, StatementToken, tokens_of

_CITES_A_SEQUENCE = re.compile(r"(?<![^\W\d_])A[0-9]{6}\b")


@dataclass(frozen=True)
class Equation:
    """`sides` are the texts between its equals signs. A bare formula has only one.

    `left` is the first side as it was read. A bare formula and a generating function have none.
    """

    sides: tuple[str, ...]
    requirements: tuple[Requirement, ...] = ()
    left: LeftSide | None = None

    @property
    def right_sides(self) -> tuple[str, ...]:
        return self.sides[1:] or self.sides

    @property
    def letters(self) -> set[str]:
        """Those that its condition uses."""
        named = [name for part in self.requirements for name in (part.letter, part.other)]
        return {name for name in named if name and isinstance(name, str)}

    @property
    def is_series(self) -> bool:
        return self.sides[0].startswith(SERIES)


class NamedEquations(NamedTuple):
    """Equations that follow each other and have one name. Bare formulas have no `mention`."""

    mention: Mention | None
    equations: list[Equation]


class Statement(NamedTuple):
    equations: list[Equation]
    passed_over: list[str]

    @property
    def groups(self) -> list[NamedEquations]:
        """An equation without a left side goes on with the index of the one before it."""
        groups: list[NamedEquations] = []
        for equation in self.equations:
            mention = equation.left.mention if equation.left else None
            before = groups[-1].mention if groups else None
            if not groups or (mention and (before is None or before.name != mention.name)):
                groups.append(NamedEquations(mention, []))
            groups[-1].equations.append(equation)
        return groups


def read_statement(text: str, index: str, defined: frozenset[str] = frozenset()) -> Statement:
    """`index` is the name that a heading such as `index: wiener` may give."""
    plain, passed_over = without_remarks(text, index)
    cases = cases_of(tokens_of(plain))
    _hand_over_from_single_terms(cases)
    _share_closing_bounds(cases)
    _share_among_indices(cases)

    equations: list[Equation] = []
    heading: tuple[Requirement, ...] = ()
    for case in cases:
        for formula, conditions in _rows_of(case):
            sides = _sides_of(formula, conditions, equations, passed_over)
            for own in all_of([condition.alternatives for condition in conditions]):
                stands_apart = case.is_single_term or sides[0].startswith(SERIES)
                equations.append(Equation(sides, own if stands_apart else _under(heading, own)))
        heading = _heading_after(case, heading, cases)
    return Statement([_with_its_left_side(each, defined) for each in equations], passed_over)


def _with_its_left_side(equation: Equation, defined: frozenset[str]) -> Equation:
    if len(equation.sides) == 1 or equation.is_series:
        return equation
    left = left_side_of(equation.sides[0], equation.right_sides, equation.letters, defined)
    return replace(equation, left=left)


def _hand_over_from_single_terms(cases: list[TypedCase]) -> None:
    for case, following in pairwise(cases):
        if case.is_single_term:
            case.lead, following.lead = [], case.lead + following.lead
    for case, earlier in pairwise(reversed(cases)):
        if case.is_single_term and any(not other.is_single_term for other in cases[: cases.index(case)]):
            case.trail, earlier.trail = [], earlier.trail + case.trail


def _relations(conditions: list[StatementToken]) -> set[str]:
    parts = (part for condition in conditions for option in condition.alternatives for part in option)
    return {part.relation for part in parts} - {"named", "all"}


def _share_closing_bounds(cases: list[TypedCase]) -> None:
    """In `X if n is even, Y if n is odd, for n >= 3`, the last condition is X's too."""
    for position, case in enumerate(cases):
        own, last = _relations(case.lead + case.trail[:-1]), _relations(case.trail[-1:])
        if own and own <= {"mod", "otherwise"} and last and last <= {">=", ">"}:
            earlier = reversed(cases[:position])
            for other in list(
                takewhile(lambda other: _relations(other.lead + other.trail) == {"mod"}, earlier)
            ):
                other.trail = [*other.trail, case.trail[-1]]


def _share_among_indices(cases: list[TypedCase]) -> None:
    ends = [place + 1 for place, case in enumerate(cases[:-1]) if case.ends_a_sentence]
    for start, end in pairwise([0, *ends, len(cases)]):
        sentence = cases[start:end]
        lead, trail = sentence[0].lead, sentence[-1].trail
        left_sides = {re.sub(r"\(.*", "", case.formula.partition("=")[0]).strip() for case in sentence}
        are_plain = all("=" in case.formula and not (case.rows or case.is_single_term) for case in sentence)
        has_others = sum(len(case.lead + case.trail) for case in sentence) > len(lead or trail)
        if are_plain and len(left_sides) == len(sentence) and not has_others:
            for case in sentence:
                case.lead, case.trail = lead, trail


def _rows_of(case: TypedCase) -> list[tuple[str, list[StatementToken]]]:
    """Each formula of a case with its conditions. What stands around the braces is put around each row."""
    outer = case.lead + case.trail
    if not case.rows:
        return [(case.formula, outer)]
    is_an_operand = bool(case.after_rows) or (not case.formula.endswith("=") and bool(case.formula))
    template = "{} ({}) {}" if is_an_operand else "{} {} {}"
    return [
        (template.format(case.formula, row.formula, case.after_rows), row.lead + row.trail + outer)
        for row in case.rows
    ]


def _sides_of(
    formula: str, conditions: list[StatementToken], earlier: list[Equation], passed_over: list[str]
) -> tuple[str, ...]:
    """Cut a formula at its equals signs. A side that cites another sequence is added to `passed_over`."""
    first, *others = (side.strip() for side in re.split("==?", formula))
    citing = [side for side in others if _CITES_A_SEQUENCE.search(side)]
    if _CITES_A_SEQUENCE.search(first) or (others and citing == others):
        raise ChemtreesError(f"{brief(formula)} is about another sequence, whose terms are not known here")
    passed_over += [f"= {side}" for side in citing if f"= {side}" not in passed_over]
    if others or not earlier:
        return first, *(side for side in others if side not in citing)

    # In `a(n) = 0 if n is even, 1 otherwise`, the second case has the left side of the first.
    if not conditions:
        raise ChemtreesError(
            f"{brief(first)} follows another formula, and has neither a left side nor a condition"
        )
    general = [equation for equation in earlier if not TypedCase("=".join(equation.sides)).is_single_term]
    before = general[-1].sides if general else ()
    return (before[0], first) if len(before) > 1 else (first,)


def _heading_after(
    case: TypedCase, heading: tuple[Requirement, ...], cases: list[TypedCase]
) -> tuple[Requirement, ...]:
    """The range that holds for the cases after this one, as n >= 3 does in `For n >= 3, X if n even; Y`."""
    if not case.lead:
        return heading
    first, later = case.lead[0], cases[cases.index(case) + 1 :]
    has_another_condition = len(case.lead + case.trail) > 1
    if not is_range(first):
        if has_another_condition:
            _refuse_a_doubtful_residue(case, later)
        return heading

    bounds = first.alternatives[0]
    if has_another_condition and not case.rows:
        return bounds
    # In `For n >= 3, X; Y otherwise` and in `For n <= 2, X; Y`, the range is the condition of X alone.
    is_followed_by_otherwise = bool(later) and "otherwise" in _relations(later[0].lead + later[0].trail)
    if is_followed_by_otherwise or any(bound.is_upper_bound for bound in bounds):
        return ()
    return bounds


def _refuse_a_doubtful_residue(case: TypedCase, later: list[TypedCase]) -> None:
    """In `For n even, X if n < 9; Y if n > 9`, it is not clear whether Y is only for even n."""
    first = case.lead[0]
    following = next((other for other in later if not other.is_single_term), None)
    if following is None or "mod" not in _relations([first]):
        return
    if not following.lead and "mod" not in _relations(following.trail):
        raise ChemtreesError(
            f"the condition {brief(first.text)} could belong to {brief(case.formula)} alone, or to "
            f"{brief(following.formula)} too; give each case its whole condition"
        )


def _under(heading: tuple[Requirement, ...], own: tuple[Requirement, ...]) -> tuple[Requirement, ...]:
    """A case's own requirements, and each bound of the heading that they do not overrule."""

    def overrules(part: Requirement, bound: Requirement) -> bool:
        if part.letter != bound.letter or isinstance(part.other, str) or isinstance(bound.other, str):
            return False
        if (part.is_lower_bound and bound.is_lower_bound) or (part.is_upper_bound and bound.is_upper_bound):
            return True
        # The case lies wholly outside the bound, as `n < 3` lies outside `n >= 3`.
        is_a_bound = part.is_lower_bound or part.is_upper_bound
        nearest = part.other + {">": 1, "<": -1}.get(part.relation, 0)
        return is_a_bound and not bound.holds({bound.letter: nearest})

    return own + tuple(bound for bound in heading if not any(overrules(part, bound) for part in own))
