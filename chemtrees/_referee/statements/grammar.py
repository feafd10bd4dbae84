r"""Read a statement into a tree of cases, each with the conditions that stand before and after it.

The grammar, with [ ] for what is optional and { } for what may be repeated:

    statement = [lead] case { [trail] break [lead] case } [trail]
    case      = FORMULA                                      W = n^3/8
              | [FORMULA] OPEN statement CLOSE [FORMULA]     W = \begin{cases} ... \end{cases}
    lead      = CONDITION { [mark] CONDITION } [mark]        For n >= 3, if n is even then
    trail     = [mark] CONDITION { [mark] CONDITION }        , n odd, n >= 5
    mark      = THEN | break
    break     = COMMA | AND | STOP                           from the weakest to the strongest

The conditions between two cases could be a trail or a lead. They are parted at the strongest break among
them. If several breaks are equally strong, they go where the statement's other conditions stand, after their
cases or before them. If that does not decide it, the statement is refused.
"""

from collections import deque
from dataclasses import dataclass, field
from functools import cached_property

from chemtrees._errors import ChemtreesError, brief
from chemtrees._referee.statements.conditions import OTHERWISE
from chemtrees._referee.statements.left_sides import left_side_of
from chemtrees._referee.statements.tokens import StatementToken

_STRENGTHS = {"comma": 1, "and": 2, "stop": 3}


@dataclass(eq=False)
class TypedCase:
    """A formula with its conditions. With `rows`, the formula is what stands before the braces."""

    formula: str
    rows: list["TypedCase"] = field(default_factory=list)
    after_rows: str = ""
    lead: list[StatementToken] = field(default_factory=list)
    trail: list[StatementToken] = field(default_factory=list)
    ends_a_sentence: bool = False

    @cached_property
    def is_single_term(self) -> bool:
        """Whether it is like a(0) = 1, which needs no condition."""
        left, *right_sides = self.formula.split("=")
        if self.rows or not right_sides:
            return False
        try:
            return left_side_of(left, right_sides).is_one_value
        except ChemtreesError:  # it is refused when its equation is made
            return False


def is_range(condition: StatementToken) -> bool:
    """Whether it only sets bounds, as `for n >= 3` does."""
    relations = {part.relation for alternative in condition.alternatives for part in alternative}
    return len(condition.alternatives) == 1 and not relations & {"mod", "otherwise", "="}


def cases_of(tokens: list[StatementToken]) -> list[TypedCase]:
    ahead = deque(tokens)
    cases = _statement(ahead)
    if ahead:
        raise ChemtreesError("it has the end of a list of cases, but not its start")
    return cases


def _statement(ahead: deque[StatementToken]) -> list[TypedCase]:
    opening = _conditions_in(_gap(ahead))
    cases, gaps = [], []
    while ahead and ahead[0].kind != "close":
        cases.append(_case(ahead))
        gaps.append(_gap(ahead))
    if not cases:
        raise ChemtreesError("it has no formula")

    closing = _conditions_in(gaps.pop())
    cases[0].lead, cases[-1].trail = opening, closing
    for position in reversed(range(len(gaps))):  # backwards, since a case's trail shows the statement's style
        left, right, conditions = cases[position], cases[position + 1], _conditions_in(gaps[position])
        count = _length_of_the_trail(gaps[position], left, right, opening)
        left.trail, right.lead = conditions[:count], conditions[count:]
        left.ends_a_sentence = any(token.kind == "stop" for token in gaps[position])
    return cases


def _case(ahead: deque[StatementToken]) -> TypedCase:
    case = TypedCase(_take(ahead, "formula"))
    if _take(ahead, "open"):
        case.rows = _statement(ahead)
        _take(ahead, "close")
        case.after_rows = _take(ahead, "formula")
        if any(row.rows for row in case.rows):
            raise ChemtreesError("it has cases within cases; give each row its whole condition")
    return case


def _take(ahead: deque[StatementToken], kind: str) -> str:
    return ahead.popleft().text if ahead and ahead[0].kind == kind else ""


def _gap(ahead: deque[StatementToken]) -> list[StatementToken]:
    """The conditions and marks up to the next case."""
    gap = []
    while ahead and ahead[0].kind not in ("formula", "open", "close"):
        gap.append(ahead.popleft())
    return gap


def _conditions_in(gap: list[StatementToken]) -> list[StatementToken]:
    return [token for token in gap if token.kind == "condition"]


def _length_of_the_trail(
    gap: list[StatementToken], left: TypedCase, right: TypedCase, opening: list[StatementToken]
) -> int:
    """How many of the conditions between two cases belong to the first of them.

    In `X, n even; for n odd, Y` the semicolon is the strongest break, and one condition stands before it.
    """
    conditions, cuts = _conditions_in(gap), _possible_cuts(gap)
    if not conditions:
        if not cuts:
            raise ChemtreesError(f"expected a comma or a semicolon before {brief(right.formula)}")
        return 0
    if len(set(cuts)) == 1:
        return cuts[0]
    if len(conditions) > 1 and conditions[-1].alternatives == [(OTHERWISE,)]:  # X if n is odd else Y
        return len(conditions) - 1

    fewest, most = min(cuts, default=0), max(cuts, default=len(conditions))
    # A single term such as a(0) = 1 needs no condition, so its neighbour gets them.
    if left.is_single_term and not right.is_single_term:
        return fewest
    if right.is_single_term and not left.is_single_term:
        return most
    doubtful = conditions[fewest]
    style = _style_of_the_statement(opening, doubtful, right) if cuts else None
    if style is None:
        raise ChemtreesError(
            f"the condition {brief(doubtful.text)} could belong to {brief(left.formula)} or to "
            f"{brief(right.formula)}; put a semicolon between the two cases, and a comma between the "
            "condition and its formula"
        )
    return most if style == "trailing" else fewest


def _possible_cuts(gap: list[StatementToken]) -> list[int]:
    """For each of the strongest breaks in the gap, the number of conditions before it."""
    strongest = max((_STRENGTHS.get(token.kind, 0) for token in gap), default=0)
    breaks = [position for position, token in enumerate(gap) if _STRENGTHS.get(token.kind) == strongest]
    return [len(_conditions_in(gap[:position])) for position in breaks]


def _style_of_the_statement(
    opening: list[StatementToken], doubtful: StatementToken, following: TypedCase
) -> str | None:
    """Whether its other conditions are "leading" or "trailing". None if it has both kinds, or neither."""
    # A range at the very start may be meant for all the cases, and then says nothing about the style.
    has_a_lead = bool(opening) and (not is_range(opening[-1]) or is_range(doubtful))
    if following.trail and not has_a_lead:
        return "trailing"
    if has_a_lead and not following.trail and is_range(opening[-1]) == is_range(doubtful):
        return "leading"
    return None
