"""The verdict on a whole statement, in whichever of its readings does best, and the words that report it."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice, starmap, takewhile
from typing import Any, TypeVar

import gmpy2

from chemtrees._errors import ChemtreesError, brief, counted, prefixed
from chemtrees._expressions.ambiguity import Choose, each_reading
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._expressions.precise import Precise, as_float, full_precision, whole_if_it_is
from chemtrees._formulas.formula import Formula, as_an_equation
from chemtrees._formulas.symbolic import as_text
from chemtrees._orders import Order, numbers_of, order_as_text
from chemtrees._referee.claims.comparison import Truth
from chemtrees._referee.claims.one_letter import Claim, claims_of
from chemtrees._referee.claims.two_letters import grid_claims_of
from chemtrees._referee.judging.findings import cut_off_decimal, findings_of, with_the_lower_degree_first
from chemtrees._referee.judging.mistakes import mistake_in
from chemtrees._referee.judging.outcomes import Fails, Holds, Undecided
from chemtrees._referee.statements.equations import Equation

T = TypeVar("T")

_TESTED = "tested and not proved"
OUTCOMES = ["proved", "rounded", _TESTED, "wrong", "undecided", "not proved", "not read"]  # the best first

_ORDERS_LISTED = 6
_ORDERS_MEASURED = 100


class NoVerdict(ChemtreesError):
    """The statement was understood, and is "not proved" or "undecided". That word comes with the reason."""

    def __str__(self) -> str:
        return ": ".join(self.args)


@dataclass(frozen=True, repr=False)
class Check:
    """What `check_formula` found. It prints as the command does.

    Attributes
    ----------
    ok : bool
        Whether the statement is right at all its orders from `valid_from` on. For a family that has only
        fits, it is right on the members that were built.
    proved : bool
        Whether it is `ok` by an exact proof. One that is rounded or only tested is not.
    valid_from : int or None
        Earlier orders are exceptions, or were not claimed.
    rounded : bool
        Whether it agrees only to the precision of its printed decimals.
    order : int or None
        An order at which a statement that is not `ok` fails. It is the first at which the right formula
        holds.
    expected, returned : int or float or None
        The true value at that order, and the statement's own, which is None if it has none.
    cause : str or None
        The mistake, where it is known. In a paper, a statement that could not be judged is not `ok`, has no
        `order`, and has the reason here.
    """

    ok: bool
    valid_from: Order | None = None
    rounded: bool = False
    order: Order | None = None
    expected: int | float | None = None
    returned: int | float | None = None
    cause: str | None = None
    _lines: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    _outcome: str = "wrong"  # one of OUTCOMES

    @property
    def proved(self) -> bool:
        return self._outcome == "proved"

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return "\n".join(starmap(line, self._lines))


def without_a_verdict(error: ChemtreesError) -> Check:
    """What stands in a paper's list for a statement that could not be judged."""
    outcome, reason = error.args if isinstance(error, NoVerdict) else ("not read", str(error))
    return Check(False, cause=reason, _lines=((outcome, reason),), _outcome=outcome)


def check(text: str, equations: list[Equation], truth: Truth) -> Check:
    """The verdict on equations that are all about one index."""
    if isinstance(truth.first_order, int):
        read = partial(claims_of, equations, truth.symbols, truth.defined_orders)
    else:
        read = partial(grid_claims_of, equations, truth.symbols, truth.defined_orders, truth.own_letters)
    each = readings(text, read)
    if truth.is_a_partition:
        each = (list(map(with_the_lower_degree_first, claims)) for claims in each)
    return _best_reading(each, truth)


def wrong_under_all(verdicts: list[Check]) -> Check:
    """One verdict from those on each meaning. One whose mistake is known is likely the author's."""
    first, *others = sorted(verdicts, key=lambda verdict: verdict.cause is None)
    lines = list(first._lines)
    for other in others:
        lines.append(("also wrong", failure_in_words(other)))
        lines += [(label, text) for label, text in other._lines if label == "right formula"]
    return replace(first, _lines=tuple(lines))


def failure_in_words(verdict: Check) -> str:
    return dict(verdict._lines)["wrong"]


def together(verdicts: list[Check], passed_over: list[str]) -> Check:
    """The verdict on a whole statement, from those on each index that it is about."""
    read_as, *rest = (text for verdict in verdicts for text in verdict._lines)
    lines = (read_as, *(("passed over", remark) for remark in passed_over), *rest)
    if wrong := [verdict for verdict in verdicts if not verdict.ok]:
        return replace(wrong[0], _lines=lines)
    starts = zip(*(numbers_of(verdict.valid_from or 0) for verdict in verdicts), strict=True)
    latest: Any = tuple(map(max, starts))
    return Check(
        True,
        latest if len(latest) > 1 else latest[0],
        any(verdict.rounded for verdict in verdicts),
        _lines=lines,
        _outcome=max((verdict._outcome for verdict in verdicts), key=OUTCOMES.index),
    )


def _best_reading(each: Iterator[list[Claim]], truth: Truth) -> Check:
    """An exact reading is better than a rounded one, that is better than an undecided one, and so on."""
    holding: list[Check] = []
    undecided: list[tuple[list[Claim], list[Undecided]]] = []
    failing: list[tuple[list[Claim], Fails]] = []
    first_error = None
    for claims in each:
        try:
            findings = findings_of(claims, truth)
        except ChemtreesError as error:
            if not (holding or undecided or failing or first_error):
                first_error = error
            continue
        if isinstance(findings[-1], Fails):
            failing.append((claims, findings[-1]))
        elif doubts := [finding for finding in findings if isinstance(finding, Undecided)]:
            undecided.append((claims, doubts))
            if truth.is_only_tested and not any(doubt.fitted for doubt in doubts):
                break
        else:
            holding.append(_holds(claims, [each for each in findings if isinstance(each, Holds)], truth))
            if not holding[-1].rounded:
                return holding[-1]

    if holding:
        return holding[0]
    if undecided and truth.is_only_tested:
        best = min(undecided, key=lambda each: any(doubt.fitted for doubt in each[1]))
        return _agrees(*best, truth)
    if undecided:
        raise _not_proved(*undecided[0], truth)
    if first_error:  # the usual reading could not be judged, so the statement is not known to be wrong
        raise first_error
    return _fails(*failing[0], truth, other_readings=len(failing) - 1)


def readings(text: str, read: Callable[[Choose], T]) -> Iterator[T]:
    """The different readings that make sense. If none does, the usual one's error is raised."""
    seen: list[T] = []
    errors = []
    with prefixed(f"cannot read {brief(text)}: "):
        for reading in each_reading(read):
            if isinstance(reading, ChemtreesError):
                errors.append(reading)
            elif reading not in seen:
                seen.append(reading)
                yield reading
        if not seen:
            raise errors[0]


def line(label: str, text: str) -> str:
    return f"{label + ':':15}{text}"


def _read_as(claims: list[Claim], truth: Truth) -> tuple[str, str]:
    index = f"{truth.index_name}: " if truth.is_named_by_the_statement else ""
    renamings = dict.fromkeys(claim.renaming for claim in claims)
    if len(renamings) > 1:
        return ("read as", index + "; ".join(claim.text + claim.renaming for claim in claims))
    return ("read as", index + "; ".join(claim.text for claim in claims) + claims[0].renaming)


def _holds(claims: list[Claim], findings: list[Holds], truth: Truth) -> Check:
    """The verdict on a statement whose claims are all proved, perhaps with rounded decimals."""
    first, scope = _scope(findings)
    is_rounded = any(finding.fitted for finding in findings)
    if is_rounded:
        finding = ("rounded", f"it agrees to its printed precision with {truth.subject} {scope}")
    elif any(claim.lags or claim.has_a_varying_factor for claim in claims):
        finding = ("proved", f"{truth.subject} obeys it {scope}")
    elif all(claim.is_series for claim in claims):
        finding = ("proved", f"its coefficient is {truth.subject} {scope}")
    else:
        finding = ("proved", f"it is {truth.subject} {scope}")
    lines = [_read_as(claims, truth), finding]
    if exceptions := sorted({k for holds in findings for k in holds.exceptions}):
        lines.append(("exceptions", f"k = {', '.join(map(str, exceptions))}"))
    judged = [finding.comparer.claim.text for finding in findings]
    if early := [claim.text for claim in claims if claim.text not in judged]:
        lines.append(("not judged", f"{'; '.join(early)}, since the family starts at {truth.first_order}"))
    if is_rounded:
        lines.append(("off by", _worst_error(findings)))
    if is_rounded and truth.formula and truth.formula.expression is not None:
        lines.append(("exact formula", f"a(k) = {as_text(truth.formula.expression)}"))
    return Check(True, first, is_rounded, _lines=tuple(lines), _outcome=finding[0])


def _worst_error(findings: list[Holds]) -> str:
    """How far the formula is from the truth when it is used as printed."""
    shares: dict[int, float] = {}
    for finding in findings:
        comparer = finding.comparer
        with suppress(ChemtreesError), full_precision():  # the values may get too large
            for k in islice(comparer.claimed_ks(finding.start), _ORDERS_MEASURED):
                expected, order = comparer.expected(k), comparer.claim.order_at(k)
                error = abs(comparer.returned(k, comparer.claim.printed_decimals) - expected)
                shares[order] = max(as_float(error / (abs(expected) or 1)), shares.get(order, 0))
    worst = max(shares, key=shares.__getitem__)
    among = f", among the orders {min(shares)} to {max(shares)}" if len(shares) > 1 else ""
    return f"{100 * shares[worst]:.2g}% at worst, at order {worst}{among}"


def _scope(findings: list[Holds]) -> tuple[int, str]:
    """The first order at which the statement holds, and all of them in words."""
    claims = [finding.comparer.claim for finding in findings]
    period = math.lcm(*(claim.step * claim.condition.period for claim in claims))
    regular_from = max(
        claim.order_at(max(finding.start, claim.condition.horizon))
        for claim, finding in zip(claims, findings, strict=True)
    )
    end = regular_from + _ORDERS_LISTED * min(period, 10_000)
    covered: set[int] = set()
    for claim, finding in zip(claims, findings, strict=True):
        orders = map(claim.order_at, finding.comparer.claimed_ks(finding.start))
        covered.update(takewhile(lambda order: order <= end, orders))
    # One case may hold at an order before the exception of another case.
    exceptions = [finding.comparer.claim.order_at(k) for finding in findings for k in finding.exceptions]
    first = _first_after(sorted(covered), exceptions)
    if len(covered) == end - min(covered) + 1:
        return first, f"at every order from {first} on"
    listed = ", ".join(map(str, islice(sorted(covered), _ORDERS_LISTED)))
    if max(covered) > regular_from:
        return first, f"at the orders that it claims: {listed}, ..."
    more = f", ..., {max(covered)}" if len(covered) > _ORDERS_LISTED else ""
    noun = "orders" if len(covered) > 1 else "order"
    return first, f"at {noun} {listed}{more}"


def _first_after(agreeing: Sequence[Order], exceptions: Sequence[Order]) -> Any:
    """The first of these orders from which on there is no exception."""

    def is_before(order: Order, exception: Order) -> bool:
        return all(map(operator.le, numbers_of(order), numbers_of(exception)))

    clear = (order for order in agreeing if not any(is_before(order, exception) for exception in exceptions))
    return next(clear, agreeing[-1])


def _fails(claims: list[Claim], failure: Fails, truth: Truth, other_readings: int) -> Check:
    """The verdict on a wrong statement, with one parameter or two."""
    comparer = failure.comparer  # it may be of one coefficient or exponent alone
    claim = comparer.claim
    order = claim.order_at(failure.k)
    try:
        returned = _plain(comparer.returned(failure.k, claim.printed_decimals))
    except Undefined:
        returned = None
    try:
        expected = _plain(comparer.expected(failure.k))
    except ChemtreesError:  # a divisor can be zero at an order that is too far to compute
        expected = None
    mistake = cut_off_decimal(claims, truth) or failure.mistake or mistake_in(comparer)
    cause = mistake.cause if mistake else None

    finding = f"at order {order_as_text(order)} {_difference(failure, returned, expected)}"
    lines = [_read_as(claims, truth), ("wrong", finding)]
    if other_readings:
        lines.append(("also wrong", f"its {counted(other_readings, 'other reading')}"))
    if cause:
        lines.append(("cause", cause))
    if exact := _short_decimals(claim):
        lines.append(
            ("taken exactly", f"{', '.join(exact)}, since a rounded decimal needs two significant digits")
        )
    if mistake and mistake.definitions:
        definitions = " and ".join(f"'{definition}'" for definition in mistake.definitions)
        lines.append(("to fix it", f"if the paper counts its members so, add {definitions} before it"))
    formula = (failure.whole or comparer.truth).formula or truth.derived_formula()
    if formula and (right_formula := _right_formula(claim, formula)):
        lines.append(("right formula", right_formula))
    with suppress(ChemtreesError):
        lines.append(_member_line(order, *truth.vertices_and_edges(order)))
    return Check(False, None, False, order, expected, returned, cause, tuple(lines))


def _short_decimals(claim: Claim) -> list[str]:
    """Those that look rounded but are taken as exact. Nobody doubts that 0.5 is exact."""
    texts = [node.text for node in claim.right.nodes() if node.last_digit is not None]
    return [text for text in dict.fromkeys(texts) if re.fullmatch(r"0?\.0*[1-46-9]", text)]


def _difference(failure: Fails, returned: int | float | None, expected: int | float | None) -> str:
    comparer = failure.comparer
    if returned is None and comparer.claim.has_a_varying_factor:
        with suppress(ChemtreesError):
            left, right = (_in_full(_plain(side)) for side in comparer.typed_sides(failure.k))
            return f"its left side is {left}, but its right side is {right}"
    gives = "has no value" if returned is None else f"gives {_in_full(returned)}"
    truly = "has one" if expected is None else f"is {_in_full(expected)}"
    return f"it {gives}, but {comparer.truth.subject} {truly}"


def _right_formula(claim: Claim, formula: Formula) -> str | None:
    """The true formula, in the form that the claim has."""
    if claim.is_series and formula.generating_function is not None:
        return as_text(formula.generating_function)
    if formula.recurrence and (claim.lags or formula.expression is None):
        return str(formula.recurrence)
    return None if formula.expression is None else as_an_equation(formula)


def _member_line(order: Order, vertices: int, edges: int) -> tuple[str, str]:
    """With these counts a user can tell whether the family is the one that the author meant."""
    of_vertices = "1 vertex" if vertices == 1 else f"{_in_full(vertices)} vertices"
    of_edges = "1 edge" if edges == 1 else f"{_in_full(edges)} edges"
    return ("member", f"order {order_as_text(order)} has {of_vertices} and {of_edges}")


def _agrees(claims: list[Claim], findings: list[Undecided], truth: Truth) -> Check:
    """The verdict on a statement that agrees with the built members."""
    agreeing = {finding.comparer.claim.order_at(k) for finding in findings for k in finding.ks}
    failing = {finding.comparer.claim.order_at(k) for finding in findings for k in finding.exceptions}

    def smallest_first(orders: set[Any]) -> list[Any]:
        if isinstance(truth.first_order, int) or len(orders) < 2:
            return sorted(orders)
        places = {order: place for place, order in enumerate(truth.grid((None, None)))}
        return sorted(orders, key=lambda order: (places.get(order, len(places)), order))

    orders, exceptions = smallest_first(agreeing - failing), smallest_first(failing)
    is_rounded = any(finding.fitted for finding in findings)
    agrees = "it agrees to its printed precision with" if is_rounded else "it agrees with"
    span = " to ".join(dict.fromkeys(map(order_as_text, (orders[0], orders[-1]))))
    finding = f"tested on {counted(len(orders), 'member')}, not proved: {agrees} {truth.subject} at {span}"
    lines = [_read_as(claims, truth), ("verdict", finding)]
    if exceptions:
        listed = list(map(order_as_text, exceptions[:_ORDERS_LISTED]))
        if len(exceptions) > _ORDERS_LISTED:
            listed.append("...")
        lines.append(("exceptions", f"it fails at {', '.join(listed)}"))
    return Check(True, _first_after(orders, exceptions), is_rounded, _lines=tuple(lines), _outcome=_TESTED)


def _not_proved(claims: list[Claim], doubts: list[Undecided], truth: Truth) -> ChemtreesError:
    first, last = (doubts[0].comparer.claim.order_at(k) for k in (doubts[0].ks[0], doubts[0].ks[-1]))
    if truth.formula is None:
        why = "that index has no formula to prove it against; --fit (fit=True) accepts such a test"
    else:
        why = (
            "only sums, products and quotients of polynomials, their floors, powers such as 2^k and F(k) can "
            "be proved"
        )
    return NoVerdict(
        "not proved",
        f"{'; '.join(claim.text for claim in claims)} agrees with {truth.subject} at the orders "
        f"{first} to {last}, but that is not a proof; {why}",
    )


def _plain(value: Precise) -> int | float:
    return whole if isinstance(whole := whole_if_it_is(value), int) else as_float(value)


def _in_full(number: int | float) -> str:
    return gmpy2.digits(number) if isinstance(number, int) else str(number)
