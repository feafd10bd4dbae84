"""Name the usual mistake behind a wrong closed form. Each guess is named only once it is proved."""

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, takewhile

import sympy
from gmpy2 import mpq

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.arithmetic import TooLarge
from chemtrees._expressions.nodes import Node, apply, integer, minus, over
from chemtrees._expressions.precise import Precise, as_float, is_rational, precise_value
from chemtrees._formulas.symbolic import k, node_of
from chemtrees._orders import OUR_LETTERS, USUAL_STEPS, Order, numbers_of, usual_shifts
from chemtrees._referee.algebra.proofs import by_expansion
from chemtrees._referee.claims.comparison import Comparer, Truth
from chemtrees._referee.claims.one_letter import ORDER
from chemtrees._referee.judging.outcomes import Mistake
from chemtrees._referee.statements.order_definitions import OrderDefinition

# The limits on the search for a cause among built members.
_MEMBERS_FOR_A_CAUSE, _EARLY_MEMBERS, _FEWEST_MENDED = {1: 10, 2: 60}, 2, 3
# Those on the search for a cause that is proved: the numbers and operations in a constant, and its fraction.
_LONGEST_CONSTANT, _LARGEST_DENOMINATOR = 200, 10_000


def mistake_in(comparer: Comparer) -> Mistake | None:
    """The usual mistake that explains a claim which has failed, if there is one."""
    claim, formula = comparer.claim, comparer.truth.formula
    if claim.lags or claim.is_series:
        return None
    if comparer.truth.is_only_tested:
        with suppress(ChemtreesError):  # a member past a limit must not take the verdict away
            return _tested_mistake(comparer) or _tested_constant(comparer)
        return None
    if not formula or formula.expression is None or claim.condition.end is not None:
        return None
    ks = list(islice(comparer.claimed_ks(comparer.first_k_from(formula.valid_from + max(USUAL_STEPS))), 3))

    def is_proved(guess: Node) -> bool:
        try:
            values = [precise_value(guess, {"k": claim.order_at(k)}) for k in ks]
            may_hold = len(ks) == 3 and all(map(comparer.may_agree, ks, values))
            return may_hold and by_expansion(claim, guess, [(claim.condition.period, ks[0])]).holds
        except ChemtreesError:
            return False

    try:
        guesses = _guesses(comparer, node_of(formula.expression), ks[0]) if ks else iter(())
        return next((cause for cause, guess in guesses if is_proved(guess)), None)
    except ChemtreesError:
        return None


def _guesses(comparer: Comparer, right: Node, sample: int) -> Iterator[tuple[Mistake, Node]]:
    """Each mistake, with the formula that it would give. A constant is guessed from one sample k."""
    for shift in USUAL_STEPS:
        cause = f"the order is shifted: it gives the value at order {k + sympy.Integer(shift)}"
        shifted = right.with_variable("k", apply("+", ORDER, integer(shift)))
        yield Mistake(cause, _definitions(comparer, False, (shift,))), shifted
    scaled = {
        "the value is doubled, as if each pair were counted twice": apply("*", integer(2), right),
        "the value is halved": over(right, integer(2)),
        "the order is doubled: it gives the value at order 2k, as if its unit were two of the family's":
            right.with_variable("k", apply("*", integer(2), ORDER)),
        "the order is halved: it gives the value at order k/2, as if it counted rings and the unit held two":
            right.with_variable("k", over(ORDER, integer(2))),
    }  # fmt: skip
    yield from zip(map(Mistake, scaled), scaled.values(), strict=True)
    for base in (2, 10) if right.has("log") else ():
        cause = f"it uses logarithms to base {base}, and ours are natural"
        yield Mistake(cause), over(right, apply("log", integer(base)))

    claimed = comparer.claim.with_printed_decimals(comparer.right_side_at(sample))
    true = comparer.true_node(comparer.claim.order_at(sample))
    offset = precise_value(minus(claimed, true), {})
    if constant := _short_constant(minus(claimed, true), offset):
        yield Mistake(_off_by(offset)), apply("+", right, constant)
    ratio = precise_value(over(claimed, true), {}) if comparer.expected(sample) else 0
    if ratio and (constant := _short_constant(over(claimed, true), ratio)):
        yield Mistake(_off_by_a_factor(ratio)), apply("*", constant, right)

    for other in comparer.truth.other_formulas():
        if other.expression is not None:
            yield Mistake(f"it is the formula of {other.index}"), node_of(other.expression)


def _short_constant(node: Node, value: Precise) -> Node | None:
    """The constant in a form that is quick to expand, or None. This is the limit on the work of a proof."""
    fraction = Fraction(as_float(value)).limit_denominator(_LARGEST_DENOMINATOR) if abs(value) < 10**9 else 0
    if fraction and math.isclose(fraction, as_float(value), rel_tol=1e-13):
        return over(integer(fraction.numerator), integer(fraction.denominator))
    if node.has("log") or sum(1 for _ in node.nodes()) > _LONGEST_CONSTANT:
        return None
    return node


def _shown(value: Precise) -> str:
    return str(value) if is_rational(value) and value.denominator < 100 else f"{as_float(value):.6g}"


def _tested_mistake(comparer: Comparer) -> Mistake | None:
    """A swap or a shift of the parameters under which a formula agrees with built members, with no proof.

    All guesses are tried together, from the small members on, so a larger member is built only while some
    guess is left. Usually the first member rules them all out.
    """
    truth = comparer.truth
    count = len(numbers_of(truth.first_order))
    mended = dict.fromkeys(usual_shifts(count), 0)  # for each guess, the wrong values that it explains
    with suppress(TooLarge):  # the guesses that are left then rest on fewer members
        for order in islice(_later_members(truth), _MEMBERS_FOR_A_CAUSE[count]):
            as_typed = comparer.k_at(order)
            is_wrong = as_typed is None or not comparer.gives_the_value_at(as_typed, order)
            for guess in list(mended):
                own = comparer.k_at(guess.undone(order))
                if own is None or not comparer.is_claimed(own):
                    continue
                if comparer.gives_the_value_at(own, order):
                    mended[guess] += is_wrong
                else:
                    del mended[guess]
            if not mended:
                return None
    for shift, times in mended.items():
        if times >= _FEWEST_MENDED:
            its_order = shift.order(truth.own_letters or OUR_LETTERS)
            cause = f"{shift.kind}: on the built members it gives the value at {its_order}"
            return Mistake(cause, _definitions(comparer, *shift))
    return None


def _tested_constant(comparer: Comparer) -> Mistake | None:
    """A constant or a factor by which a formula is off on built members. The search ends when both vary."""
    truth, claim = comparer.truth, comparer.claim
    if truth.symbols or claim.decimals:
        return None
    offsets, ratios, true_values = set(), set(), set()
    for order in islice(_later_members(truth), _MEMBERS_FOR_A_CAUSE[len(numbers_of(truth.first_order))]):
        own = comparer.k_at(order)
        if own is None or not comparer.is_claimed(own):
            continue
        returned, expected = comparer.returned(own, {}), comparer.expected(own)
        if not (is_rational(returned) and is_rational(expected) and expected):
            return None
        true_values.add(expected)
        offsets.add(returned - expected)
        ratios.add(mpq(returned) / expected)
        if len(offsets) > 1 and len(ratios) > 1:
            return None
    if len(true_values) < _FEWEST_MENDED or 0 in offsets:
        return None
    if len(offsets) == 1:
        return Mistake(f"{_off_by(offsets.pop())} on the built members")
    return Mistake(f"{_off_by_a_factor(ratios.pop())} on the built members")


def _off_by(offset: Precise) -> str:
    return f"a constant is off: it is too {'large' if offset > 0 else 'small'} by {_shown(abs(offset))}"


def _off_by_a_factor(ratio: Precise) -> str:
    return f"a constant factor is off: it is {_shown(ratio)} times the value"


def _later_members(truth: Truth) -> Iterator[Order]:
    """The members that are tested, without the first ones, which may be exceptions to any formula."""
    if isinstance(truth.first_order, int):
        return takewhile(truth.is_in_reach, itertools.count(truth.first_order + _EARLY_MEMBERS))
    least_m, least_n = (first + _EARLY_MEMBERS for first in truth.first_order)
    return ((m, n) for m, n in truth.grid((None, None)) if m >= least_m and n >= least_n)


def _definitions(comparer: Comparer, is_swapped: bool, shift: tuple[int, ...]) -> tuple[str, ...]:
    """The definitions of our orders that undo this swap and shift, on top of those that the paper has."""
    letters = comparer.claim.letters
    if len(letters) != len(shift):
        return ()
    so_far = comparer.truth.defined_orders or (None,) * len(shift)
    orders = []
    for letter, definition in zip(letters, so_far, strict=True):
        _, step, offset = definition or OrderDefinition(letter)
        orders.append(step * sympy.Symbol(letter) + offset)
    if is_swapped:
        orders.reverse()
    ours = "k" if len(shift) == 1 else "mn"
    return tuple(
        f"{name} := {order + change}" for name, order, change in zip(ours, orders, shift, strict=True)
    )
