"""Read a statement about a family with two parameters, so that `tester` can compare it with members."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.ambiguity import Choose
from chemtrees._expressions.nodes import Node, apply, integer, variable
from chemtrees._expressions.precise import Precise, precise_value
from chemtrees._formulas.symbolic import node_as_text
from chemtrees._orders import OUR_LETTERS, Letters
from chemtrees._referee.claims.comparison import Comparer
from chemtrees._referee.claims.one_letter import (
    ORDER,
    Claim,
    linear_order,
    parsed_side,
    solved_for,
    with_decimals_named,
)
from chemtrees._referee.statements.conditions import OTHERWISE, Requirement
from chemtrees._referee.statements.equations import Equation
from chemtrees._referee.statements.left_sides import ITS_ORDER, orders_of
from chemtrees._referee.statements.mentions import Mention
from chemtrees._referee.statements.order_definitions import DefinedOrders, our_orders, shows_a_swap
from chemtrees._referee.statements.words import letters_in

Point = tuple[int, int]


class Parameter(NamedTuple):
    """What a left side has for one parameter: step·letter + offset. A fixed number has no letter."""

    letter: str
    step: int = 1
    offset: int = 0

    def as_text(self, shown: Mapping[str, sympy.Symbol]) -> str:
        return str(self.step * shown.get(self.letter, 0) + self.offset)


@dataclass(frozen=True)
class GridClaim(Claim):
    """a(parameters) = `right`, where the requirements hold. Both are in the letters m and n.

    With `otherwise`, it is about the members that the claims of `unless` leave out.
    """

    parameters: tuple[Parameter, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    unless: tuple["GridClaim", ...] = ()

    def order_at(self, k: Point) -> Point:
        return k

    @property
    def fixed_parameters(self) -> tuple[int | None, ...]:
        """The number for each parameter that has only one: that of W(n,1), or of `for m = 5`."""
        equal = {part.letter: part.other for part in self.requirements if part.relation == "="}
        fixed = []
        for letter, step, offset in self.parameters:
            value = equal.get(letter) if step else 0
            fixed.append(step * value + offset if isinstance(value, int) else None)
        return tuple(fixed)

    def letters_at(self, point: Point) -> dict[str, int] | None:
        """The value of each letter at this member. None if the left side cannot mean it."""
        values: dict[str, int] = {}
        for (letter, step, offset), number in zip(self.parameters, point, strict=True):
            if not step:
                if number != offset:
                    return None
                continue
            value, remainder = divmod(number - offset, step)
            if remainder or values.setdefault(letter, value) != value:
                return None
        return values

    def is_about(self, point: Point) -> bool:
        values = self.letters_at(point)
        if values is None or any(other.is_about(point) for other in self.unless):
            return False
        return all(part.holds(values) for part in self.requirements)


class GridComparer(Comparer):
    """Here a k is the order of a member, as a pair."""

    claim: GridClaim

    def claimed_ks(self, lowest: int | None = None) -> Iterator[Point]:
        return filter(self.claim.is_about, self.truth.grid(self.claim.fixed_parameters))

    def k_at(self, order: Point) -> Point | None:
        return None if self.claim.letters_at(order) is None else order

    def is_claimed(self, k: Point) -> bool:
        return self.claim.is_about(k)

    def right_side_at(self, k: Point) -> Node:
        right = self.claim.right
        for letter, value in (self.claim.letters_at(k) or {}).items():
            right = right.with_variable(letter, integer(value))
        return right

    def returned(self, k: Point, decimals: Mapping[str, Precise]) -> Precise:
        return precise_value(self.claim.right, {**(self.claim.letters_at(k) or {}), **decimals})

    def open_parameters(self) -> list[int]:
        claim = self.claim
        if claim.unless or any(part.relation == "all" for part in claim.requirements):
            return []
        bounded = _bounded_letters(claim.requirements)
        return [
            place
            for place, (letter, step, _) in enumerate(claim.parameters)
            if step and letter not in bounded
        ]


def _bounded_letters(requirements: Sequence[Requirement]) -> set[str]:
    """Those whose range is stated. In `1 <= m <= n` that is both, since n is at least m."""
    with_numbers = [part for part in requirements if isinstance(part.other, int)]
    bounded = {part.letter for part in with_numbers if part.is_lower_bound or part.is_upper_bound}
    started = {part.letter for part in with_numbers if part.is_lower_bound}
    for part in requirements:
        if isinstance(part.other, str):
            if part.is_lower_bound and part.other in started:
                bounded.add(part.letter)
            if part.is_upper_bound and part.letter in started:
                bounded.add(part.other)
    return bounded


def grid_claims_of(
    equations: list[Equation],
    symbols: Sequence[str],
    defined: DefinedOrders,
    own: Letters | None,
    choose: Choose,
) -> list[Claim]:
    """One reading of a statement in two letters. The family's `own` letters keep their meaning anywhere."""
    letters = tuple(definition.letter for definition in defined if definition)
    if len(letters) < 2:
        letters = usual_letters(equations, symbols, own)
    claims: list[GridClaim] = []
    for equation in equations:
        if equation.is_series:
            raise ChemtreesError("a family with two parameters has no generating function")
        unless = tuple(claims) if OTHERWISE in equation.requirements else ()
        if OTHERWISE in equation.requirements and not claims:
            raise ChemtreesError("'otherwise' has no case before it")
        orders = _orders_in(equation, symbols) or letters
        if own and not any(defined) and shows_a_swap(orders, own):
            orders = orders[::-1]
        orders = our_orders(orders, defined)
        for side in equation.right_sides:
            claims.append(_claim(equation, side, orders, unless, symbols, own or OUR_LETTERS, choose))
    return list(claims)


def _orders_in(equation: Equation, symbols: Sequence[str]) -> tuple[str, ...]:
    if equation.left is None:
        return ()
    mentions = [part for part in equation.left.parts if isinstance(part, Mention)]
    if len(mentions) > 1:
        raise ChemtreesError("with two parameters, a statement is a closed form and not a recurrence")
    return orders_of(mentions[0], 2, symbols)


def usual_letters(equations: list[Equation], symbols: Sequence[str], own: Letters | None = None) -> Letters:
    """For a left side without letters: those of another left side, the family's, or by the alphabet."""
    stated = {_orders_in(equation, symbols) for equation in equations}
    named = {orders for orders in stated if len(set(orders)) == 2 and all(map(str.isalpha, orders))}
    if len(named) > 1:
        raise ChemtreesError("its left sides name the parameters in different ways")
    if named:
        first, second = named.pop()
        return first, second
    used: set[str] = set()
    for equation in equations:
        if not _orders_in(equation, symbols):
            used |= equation.letters | letters_in(" ".join(equation.right_sides), symbols)
    if own and (len(used) < 2 or used == set(own)):
        return own
    return (min(used), sorted(used)[1]) if len(used) > 1 else OUR_LETTERS


def _claim(
    equation: Equation,
    side: str,
    orders: tuple[str, ...],
    unless: tuple[GridClaim, ...],
    symbols: Sequence[str],
    shown_letters: Letters,
    choose: Choose,
) -> GridClaim:
    """The claim of one right side, with m and n in place of the statement's own letters."""
    ours: dict[str, str] = {}
    parameters = tuple(_parameter(order, name, ours) for order, name in zip(orders, "mn", strict=True))
    used = equation.letters | letters_in(side, symbols)
    if equation.left and equation.left.marked_in(side, lambda _: ITS_ORDER) != side:
        raise ChemtreesError("with two parameters, a statement is a closed form and not a recurrence")
    if used and not ours:
        raise ChemtreesError(f"a({', '.join(orders)}) is one value, so its right side cannot have a letter")
    if used - set(ours):
        raise ChemtreesError(
            f"it has the letters {', '.join(sorted(used))}; name the two parameters, as in W(p,q) =, or add "
            "the definitions 'm := p' and 'n := q' before it"
        )
    variables = {letter: variable(name) for letter, name in ours.items()}
    right = parsed_side(side, variables, symbols, choose)
    if equation.left:
        left = parsed_side(equation.left.marked(lambda _: ITS_ORDER), variables, symbols, choose)
        right = solved_for(left, apply("term", ORDER), right)

    requirements = tuple(_renamed(part, ours) for part in equation.requirements)
    shown = dict(zip(OUR_LETTERS, sympy.symbols(shown_letters), strict=True))
    arguments = ",".join(parameter.as_text(shown) for parameter in parameters)
    text = f"a({arguments}) = {node_as_text(right, shown)}{_in_words(requirements, shown)}"
    renaming = ""
    if any(letter != shown[name].name for letter, name in ours.items()):
        renaming = ", with " + " and ".join(
            f"{shown[name]} for its {letter}" for letter, name in ours.items()
        )
    decimals: dict[str, Node] = {}
    right = with_decimals_named(right, decimals)
    return GridClaim(
        text,
        right,
        decimals=decimals,
        letters=tuple(ours),
        renaming=renaming,
        parameters=parameters,
        requirements=requirements,
        unless=unless,
    )


def _parameter(order: str, name: str, ours: dict[str, str]) -> Parameter:
    """Read one order of a left side, such as p or q+1 or 2. Its letter goes into `ours`, with this name."""
    letters = set(order) if order.isalpha() else letters_in(order)  # here C and L are letters like any other
    if len(letters) > 1:
        raise ChemtreesError(f"the parameter {order} must be one letter or a number, as in W(n,1)")
    step, offset = linear_order(order, min(letters, default="k"))
    if not step:
        return Parameter("", 0, offset)
    return Parameter(ours.setdefault(letters.pop(), name), step, offset)


def _renamed(part: Requirement, ours: dict[str, str]) -> Requirement:
    if not part.letter and part.modulus:
        raise ChemtreesError("a condition must say which letter is even or odd")
    other = ours[part.other] if isinstance(part.other, str) else part.other
    return part._replace(letter=ours.get(part.letter, ""), other=other)


def _in_words(requirements: Sequence[Requirement], shown: Mapping[str, sympy.Symbol]) -> str:
    tests = []
    for part in requirements:
        letter = shown.get(part.letter, "")
        other = shown[part.other] if isinstance(part.other, str) else part.other
        if part.modulus:
            tests.append(f"{letter} mod {part.modulus} = {other}")
        elif part.relation not in ("all", "named", "otherwise"):
            tests.append(f"{letter} {part.relation} {other}")
    words = f" for {' and '.join(tests)}" if tests else ""
    return f"{words} otherwise" if OTHERWISE in requirements else words
