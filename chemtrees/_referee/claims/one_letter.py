"""Read a whole printed statement as claims about the index. Each says what the index is at some orders."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import sympy

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.ambiguity import Choose
from chemtrees._expressions.nodes import Node, apply, integer, minus, over, variable
from chemtrees._expressions.parser import UnknownWord, parse_plain
from chemtrees._expressions.precise import Precise, precise_value
from chemtrees._formulas.coefficients import has_symbols
from chemtrees._formulas.symbolic import node_as_text
from chemtrees._referee.statements.conditions import MAX_NUMBER, OTHERWISE
from chemtrees._referee.statements.equations import Equation
from chemtrees._referee.statements.left_sides import ITS_ORDER, TERM, orders_of
from chemtrees._referee.statements.mentions import Mention
from chemtrees._referee.statements.order_definitions import DefinedOrders, require_its_letter
from chemtrees._referee.statements.order_sets import Condition, condition_of
from chemtrees._referee.statements.tokens import SERIES
from chemtrees._referee.statements.words import FUNCTIONS, FUNCTIONS_IN_WORDS, LONG_NAMES, letters_in

ORDER = variable("k")

_TAKEN_EXACTLY = ("floor", "ceil", "mod", "F", "L", "binomial", "term")  # no decimal in these was rounded


@dataclass(frozen=True)
class Claim:
    """a(step·k + offset) = `right`, for each k that meets the condition.

    `right` is in the variable k. In a recurrence it also has `term` nodes, each with the lag as its operand.
    Each decimal that may have been rounded is a variable too, and `decimals` has it as printed.
    In a generating function (`is_series`), k stands for the variable of the series. `as_typed` has the two
    sides before they were solved for the index, and there a `term` has its order as its operand.
    """

    text: str
    right: Node
    step: int = 1
    offset: int = 0
    condition: Condition = field(default_factory=Condition)
    decimals: dict[str, Node] = field(default_factory=dict)
    is_series: bool = False
    as_typed: tuple[Node, ...] = ()
    letters: tuple[str, ...] = ()  # the statement's own, for each parameter
    renaming: str = ""  # which of our letters stands for which of the statement's, in words

    def order_at(self, k: Any) -> Any:
        return self.step * k + self.offset

    @property
    def lags(self) -> list[int]:
        return sorted({lag_of(node) for node in self.right.nodes() if node.kind == "term"})

    @property
    def single_order(self) -> int | None:
        """The order of a claim such as a(0) = 1."""
        start, end = self.condition.start, self.condition.end
        return self.order_at(start) if start is not None and start == end else None

    @property
    def has_a_varying_factor(self) -> bool:
        """Whether the index was multiplied by something in k, as in (n - 2)·a(n) = ..."""
        left = self.as_typed[0] if self.as_typed else integer(1)
        return left.replaced(lambda node: integer(1) if node.kind == "term" else None).has("variable")

    @property
    def printed_decimals(self) -> dict[str, Precise]:
        return {name: precise_value(number, {}) for name, number in self.decimals.items()}

    def with_printed_decimals(self, node: Node) -> Node:
        return node.replaced(
            lambda inner: self.decimals.get(inner.text) if inner.kind == "variable" else None
        )

    def with_decimals_cut_off(self) -> "Claim":
        """The claim whose decimals may each have been cut off or rounded.

        Rounded, 1.2 stands for a number from 1.15 to 1.25. Here it stands for one from 1.15 to 1.3.
        """

        def widened(node: Node) -> Node | None:
            if node.kind != "variable" or node.text not in self.decimals:
                return None
            printed = self.decimals[node.text]
            half_unit = Node("number", text=f"5e{(printed.last_digit or 0) - 1}")
            return over(apply("+", apply("*", integer(3), node), minus(half_unit, printed)), integer(2))

        return replace(self, right=self.right.replaced(widened), as_typed=())

    def at_face_value(self) -> "Claim":
        """The claim with each decimal taken for an exact number."""
        return replace(self, right=self.with_printed_decimals(self.right), decimals={})


def lag_of(term: Node) -> int:
    return int(term.operands[0].text)


def claims_of(
    equations: list[Equation], symbols: Sequence[str], defined: DefinedOrders, choose: Choose
) -> list[Claim]:
    """One reading of the statement. `symbols` are the letters that the index itself has, such as x."""
    claims: list[Claim] = []
    for equation in equations:
        own = _claims_in(equation, symbols, defined, choose)
        if OTHERWISE in equation.requirements:
            own = [_for_the_rest(claim, claims) for claim in own]
        claims += own
    return claims


def _for_the_rest(claim: Claim, earlier: list[Claim]) -> Claim:
    """The claim at the orders that `otherwise` means: those that the cases before it leave out."""
    taken: list[Condition] = []
    for other in reversed(earlier):
        if other.single_order is not None:
            k, remainder = divmod(other.single_order - claim.offset, claim.step)
            if not remainder:
                taken.append(Condition(k, k))
        elif other.condition in taken:  # the two sides of one chain
            continue
        elif other.is_series or any(other.condition.and_also(each).is_endless for each in taken):
            break  # cases do not overlap, so this is an earlier statement of its own
        elif (other.step, other.offset) != (claim.step, claim.offset):
            raise ChemtreesError("'otherwise' needs the same left side as the cases before it")
        else:
            taken.append(other.condition)
    if not taken:
        raise ChemtreesError("'otherwise' has no case before it")
    condition = claim.condition.and_also(Condition(unless=tuple(taken)))
    return replace(claim, text=f"{claim.text} otherwise", condition=condition)


def _claims_in(
    equation: Equation, symbols: Sequence[str], defined: DefinedOrders, choose: Choose
) -> list[Claim]:
    """The claims of one equation. `W = f = g` makes two."""
    condition = condition_of(equation.requirements)
    sides = _marked_sides(equation, symbols, () if equation.is_series else defined)
    letter = _letter_of_the_order(sides, symbols, equation.letters, choose)
    left, *rights = (parsed_side(side, {letter: ORDER}, symbols, choose) for side in sides)

    is_unconditional = left == apply("term", ORDER) and condition == Condition()
    may_be_a_series = letter in ("x", "z") and is_unconditional and not rights[0].has("term")
    if equation.is_series or (may_be_a_series and _is_read_as_a_series(rights[0], choose)):
        return [_series_claim(equation, right, defined) for right in rights]
    if defined and defined[0]:
        require_its_letter(
            letters_in(" ".join(sides), [TERM, ITS_ORDER, *symbols]) | equation.letters, defined[0]
        )

    *middles, last = rights
    # In `a(0) = a(1) = 1` the middle is a left side too.
    if all(middle.kind == "term" and not middle.has("variable") for middle in middles):
        claims = [_claim(side, last, condition) for side in (left, *middles)]
    else:
        claims = [_claim(left, right, condition) for right in rights]
    return [replace(claim, letters=(letter,)) for claim in claims]


def _marked_sides(equation: Equation, symbols: Sequence[str], defined: DefinedOrders) -> list[str]:
    """Its sides, with TERM(order) for the index. A bare formula gets such a left side."""

    def order_of(mention: Mention | None) -> str:
        typed = orders_of(mention, 1, symbols) if mention else ()
        definition = defined[0] if defined else None
        order = typed[0] if typed else ITS_ORDER
        return definition.applied_to(order) if definition else order

    left = equation.left
    if left is None:
        return [f"{TERM}({order_of(None)})", *equation.right_sides]
    return [left.marked(order_of), *(left.marked_in(side, order_of) for side in equation.right_sides)]


def _is_read_as_a_series(right: Node, choose: Choose) -> bool:
    """Without a label, a formula in x or z may be a closed form or a generating function.

    If it divides by its letter, the generating function is the usual reading.
    """
    divides_by_it = any(node.kind == "reciprocal" and node.has("variable") for node in right.nodes())
    takes_the_other_reading = choose("a series")
    return divides_by_it != takes_the_other_reading


def _letter_of_the_order(
    sides: list[str], symbols: Sequence[str], in_condition: set[str], choose: Choose
) -> str:
    """The one letter of an equation that is neither a function nor a symbol of the index."""
    text = re.sub(r"(?<=[0-9.])[eE](?=[+-]?[0-9])", " ", " ".join(sides))  # as in 1e9
    if symbols:  # a function is matched first, so that it keeps the x of `max`
        text = re.sub("|".join([f"({LONG_NAMES})", *symbols]), r" \1 ", text)
    letters = set(in_condition)
    for word in re.finditer(r"[^\W\d_]+", text):
        rest = re.sub(f"{LONG_NAMES}|[{TERM}{ITS_ORDER}]", "", word[0])
        if len(set(rest) - set(FUNCTIONS)) > 1 and set(rest) - {"k", "n"}:
            raise ChemtreesError(
                f"{brief(word[0])} is not known; use one letter for the order, and {FUNCTIONS_IN_WORDS}"
            )
        letters |= set(rest)

    # F, L, C, e and E have meanings of their own, unless there is no other letter.
    plain = letters - set(FUNCTIONS)
    if len(plain) > 1:
        first, second, *_ = sorted(plain)
        raise ChemtreesError(f"the formula has both {first} and {second}; write it in the order alone")
    if not plain and len(letters) == 1 and choose("a function's letter is the order"):
        return letters.pop()
    return plain.pop() if plain else "k"


def parsed_side(side: str, letters: Mapping[str, Node], symbols: Sequence[str], choose: Choose) -> Node:
    """One side as an expression. Each of the statement's `letters` is replaced by our own variable."""
    functions = {name: kind for name, kind in FUNCTIONS.items() if name not in letters}
    functions[TERM] = "term"
    try:
        node = parse_plain(side, [*letters, ITS_ORDER, *symbols], functions, choose)
    except UnknownWord as error:
        raise ChemtreesError(f"{brief(error.args[0])} is not known; use {FUNCTIONS_IN_WORDS}") from None
    ours = {ITS_ORDER: ORDER, **letters}
    return node.replaced(lambda inner: ours.get(inner.text) if inner.kind == "variable" else None)


def _series_claim(equation: Equation, right: Node, defined: DefinedOrders) -> Claim:
    """The claim of a generating function. If the paper's orders are shifted, so are its powers."""
    if equation.requirements or right.has("term"):
        raise ChemtreesError("a generating function can have no condition, and no term of the sequence")
    shift = 0
    if defined and defined[0]:
        if defined[0].step != 1:
            raise ChemtreesError("a generating function needs every order, so k can only be shifted")
        shift = defined[0].offset
        right = apply("*", apply("^", ORDER, integer(shift)), right)
    start = equation.sides[0].removeprefix(SERIES) if equation.is_series else ""
    letter = "z" if has_symbols(right) else "x"
    text = f"the sum of a(k)*{letter}^k is {node_as_text(right, {'k': sympy.Symbol(letter)})}"
    decimals: dict[str, Node] = {}
    condition = Condition(start=int(start) + shift if start else None)
    return Claim(text, with_decimals_named(right, decimals), 1, 0, condition, decimals, is_series=True)


def _claim(left: Node, right: Node, condition: Condition) -> Claim:
    """Solve the equation for its latest term."""
    text = f"{node_as_text(left)} = {node_as_text(right)}{condition}"
    as_typed = left, right
    terms = [node for node in left.nodes() if node.kind == "term"]
    highest = max(terms, key=_step_and_offset)
    step, offset = _step_and_offset(highest)

    def with_lag(node: Node) -> Node | None:
        if node.kind != "term":
            return None
        its_step, its_offset = _step_and_offset(node)
        if its_step != step or its_offset >= offset or not step:
            raise ChemtreesError("a recurrence must give a term from earlier ones, such as a(n) from a(n-1)")
        return apply("term", integer(offset - its_offset))

    right = solved_for(left, highest, right).replaced(with_lag)
    if step == 0:
        if ORDER in right.nodes():
            raise ChemtreesError(f"a({offset}) is one value, so its right side cannot depend on the order")
        if not condition.holds(offset):
            raise ChemtreesError(f"{text} does not apply to any order")
        step, offset, condition = 1, 0, Condition(offset, offset)
    decimals: dict[str, Node] = {}
    right = with_decimals_named(right, decimals)
    return Claim(text, right, step, offset, condition, decimals, as_typed=as_typed)


def linear_order(text: str, letter: str) -> tuple[int, int]:
    """The step and the offset of an order such as 2n + 1."""
    return _step_and_offset(parsed_side(f"{TERM}({text})", {letter: ORDER}, (), lambda _: False))


def _step_and_offset(term: Node) -> tuple[int, int]:
    """For a(2k + 1) these are 2 and 1."""
    (order,) = term.operands
    is_linear = _degree(order) <= 1
    values: list[Any] = [precise_value(order, {"k": k}) for k in (0, 1)] if is_linear else []
    if not values or any(value % 1 or abs(value) > MAX_NUMBER for value in values) or values[1] < values[0]:
        raise ChemtreesError(
            f"the order of a term must be like n, n-1 or 2n+1, with numbers up to {MAX_NUMBER:,}"
        )
    return int(values[1] - values[0]), int(values[0])


def _degree(node: Node) -> int:
    """The degree of a polynomial that is written with sums and products. Anything else counts as 2."""
    if node.kind in ("number", "variable"):
        return int(node.kind == "variable")
    degrees = list(map(_degree, node.operands))
    if node.kind == "*":
        return sum(degrees)
    return max(degrees) if node.kind in ("+", "negative") else 2


def solved_for(left: Node, term: Node, right: Node) -> Node:
    """Move everything but the term from the left side to the right, so that 2W = f becomes W = f/2."""
    while left != term:
        inner = next(operand for operand in left.operands if term in operand.nodes())
        others = list(left.operands)
        others.remove(inner)
        if left.kind == "+":
            right = minus(right, apply("+", *others))
        elif left.kind == "*":
            if integer(0) in others:
                raise ChemtreesError("the left side multiplies the index by 0, and so says nothing about it")
            right = over(right, apply("*", *others))
        elif left.kind == "negative":
            right = apply("negative", right)
        else:
            raise ChemtreesError(
                "the left side may only add to the index or multiply it; solve it for the index"
            )
        left = inner
    return right


def with_decimals_named(node: Node, decimals: dict[str, Node]) -> Node:
    """Make a variable of each decimal that may have been rounded.

    One in an exponent or a floor is exact. So is one with a single significant digit: 0.5 is a half.
    """

    def named(inner: Node) -> Node | None:
        if inner.kind in _TAKEN_EXACTLY:
            return inner
        if inner.kind == "^":
            return apply("^", inner.operands[0].replaced(named), inner.operands[1])
        if inner.last_digit is None or len(Decimal(inner.text).as_tuple().digits) == 1:
            return None
        name = f"decimal {len(decimals)}"
        decimals[name] = inner
        return variable(name)

    return node.replaced(named)
