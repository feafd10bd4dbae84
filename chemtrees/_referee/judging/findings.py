"""Judge all the claims of one reading. A product, or an index with symbols, is judged part by part."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import islice

import sympy

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.nodes import SAMPLE_VALUES, Node, apply, integer, variable
from chemtrees._expressions.precise import as_float
from chemtrees._formulas.coefficients import (
    TERMS,
    NotSplit,
    Parts,
    coefficients_of,
    exponents_of,
    has_symbols,
)
from chemtrees._formulas.formula import derive_formula, exact_at
from chemtrees._formulas.recurrences import Recurrence
from chemtrees._formulas.symbolic import Expression, as_text, node_of
from chemtrees._referee.claims.comparison import Comparer, Truth
from chemtrees._referee.claims.one_letter import Claim
from chemtrees._referee.claims.two_letters import GridClaim, GridComparer
from chemtrees._referee.judging.one_claim import judge
from chemtrees._referee.judging.outcomes import Fails, Finding, Holds, Mistake, Undecided
from chemtrees._referee.judging.polynomials import NotAQuotient, tested_by_coefficients
from chemtrees._referee.judging.series import SeriesComparer
from chemtrees._referee.statements.order_sets import Condition

_ORDERS_AS_TYPED = 3


def findings_of(claims: list[Claim], truth: Truth) -> list[Finding]:
    """One for each claim that can be judged, up to the first that fails."""
    if truth.parts is None and not truth.symbols:
        return _of_the_whole(claims, truth)
    powers = (node for claim in claims for node in claim.right.nodes() if node.kind == "^")
    if truth.is_a_partition and any(has_symbols(power.operands[1]) for power in powers):
        raise ChemtreesError("it has x or y in an exponent, so it is not an M-polynomial")
    has_decimals = any(claim.decimals for claim in claims)
    if truth.is_only_tested and (truth.has_an_optional_constant or (truth.symbols and not has_decimals)):
        try:
            return _up_to_a_failure(tested_by_coefficients(claim, truth) for claim in claims)
        except NotAQuotient:
            if truth.has_an_optional_constant:  # a sample value could not show which form it has
                raise
    try:
        findings = _part_by_part(claims, truth)
    except NotSplit:
        findings = None
    if has_decimals and not truth.symbols and (findings is None or isinstance(findings[-1], Fails)):
        # The primes of a rounded number mean nothing, so such a product is judged whole.
        return _of_the_whole(claims, truth)
    if findings is None:  # with a number for each symbol, a claim can be refuted and never proved
        return _of_the_whole(list(map(_with_samples, claims)), _sampled_truth_of(truth))
    failure = _failure_as_typed(claims, findings, truth)
    return [failure] if failure else findings


def with_the_lower_degree_first(claim: Claim) -> Claim:
    """An M-polynomial has x^2·y^3 for the degrees 2 and 3. Some papers print x^3·y^2 for the same edges."""
    try:
        coefficients = coefficients_of(claim.right)
    except NotSplit:
        return claim
    ordered = {monomial: _ordered(monomial) for monomial in coefficients}
    if TERMS in coefficients or all(old == new for old, new in ordered.items()):
        return claim
    terms = [
        apply("*", coefficient, node_of(ordered[monomial])) for monomial, coefficient in coefficients.items()
    ]
    renaming = f"{claim.renaming}, in which a term such as x^3*y^2 counts the same edges as x^2*y^3"
    return replace(claim, right=apply("+", integer(0), *terms), as_typed=(), renaming=renaming)


def _ordered(monomial: Expression) -> Expression:
    x, y = sympy.symbols("x y")
    of_x, of_y = (sympy.S(monomial.as_powers_dict().get(symbol, 0)) for symbol in (x, y))
    if of_x.is_Integer and of_y.is_Integer and of_x > of_y > 0:
        return monomial.xreplace({x: y, y: x})
    return monomial


def _up_to_a_failure(each: Iterable[Finding]) -> list[Finding]:
    findings = []
    for finding in each:
        findings.append(finding)
        if isinstance(finding, Fails):
            break
    return findings


def _failure_as_typed(claims: list[Claim], findings: list[Finding], truth: Truth) -> Fails | None:
    """As for any claim, "proved" needs the whole to agree as it was typed, and not only its parts."""
    proved = {
        finding.comparer.claim.text: finding
        for finding in findings
        if isinstance(finding, Holds) and not finding.fitted
    }
    for claim in claims:
        if claim.text not in proved or not claim.as_typed or claim.lags:
            continue
        comparer = Comparer(_with_samples(claim), _sampled_truth_of(truth), {})
        with suppress(ChemtreesError):  # a product soon gets too large
            for k in islice(comparer.claimed_ks(proved[claim.text].start), _ORDERS_AS_TYPED):
                if not comparer.holds_as_typed(k):
                    return Fails(comparer, k)
    return None


def _comparer_of(claim: Claim, truth: Truth, given: Mapping[int, Node]) -> Comparer:
    if isinstance(claim, GridClaim):
        return GridComparer(claim, truth, given)
    return SeriesComparer(claim, truth) if claim.is_series else Comparer(claim, truth, given)


def _of_the_whole(claims: list[Claim], truth: Truth) -> list[Finding]:
    """Judge each claim as a statement about plain numbers."""
    terms = {order: claim for claim in claims if (order := claim.single_order) is not None}
    given = {
        order: claim.at_face_value().right.with_variable("k", integer(claim.condition.start or 0))
        for order, claim in terms.items()
        if order < truth.first_order and not claim.lags
    }
    findings: list[Finding] = []
    for claim in claims:
        if claim.lags and terms and claim.condition.start is None:
            # With its first terms a recurrence defines the sequence, so it must hold right after them.
            after_the_terms = (max(terms) - claim.offset) // claim.step + 1
            claim = replace(claim, condition=claim.condition.and_also(Condition(start=after_the_terms)))
        comparer = _comparer_of(claim, truth, given)
        if not isinstance(claim, GridClaim) and next(comparer.claimed_ks(), None) is None:
            if claim.single_order in given and any(other.lags for other in claims):
                continue  # it starts a recurrence, and the terms that follow from it are judged
            raise ChemtreesError(
                f"{claim.text} does not apply to any order of {truth.family_name}, "
                f"which starts at {truth.first_order}"
            )
        findings.append(judge(comparer))
        if isinstance(findings[-1], Fails):
            break
    return findings


def _part_by_part(claims: list[Claim], truth: Truth) -> list[Finding]:
    """Judge the coefficient of each power of the symbols, or the exponent of each prime of a product."""
    if truth.parts is None:
        raise NotSplit
    if truth.symbols:
        typed = [coefficients_of(claim.right) for claim in claims]
    else:
        typed = [exponents_of(claim.at_face_value().right) for claim in claims]
    keys = sorted({*truth.parts, *(key for parts in typed for key in parts)} - {TERMS}, key=as_text)
    # Only powers of different primes are sure to differ. A true value of 0 differs from any such power too.
    are_independent = truth.symbols or all(
        key.is_prime or (key == 0 and not any(key in parts for parts in typed)) for key in keys
    )
    by_part = []
    for key in keys or [sympy.S.One]:
        own = [_part_of(claim, parts, key) for claim, parts in zip(claims, typed, strict=True)]
        by_part.append(_of_the_whole(own, _truth_of_a_part(truth, key)))
        *others, last = by_part[-1]
        if isinstance(last, Fails):
            if not are_independent:
                raise NotSplit
            return [*others, last if truth.symbols else replace(last, whole=truth)]
    return list(map(_together, zip(*by_part, strict=True)))


def _part_of(claim: Claim, parts: Parts, key: Expression) -> Claim:
    right = apply("+", integer(0), *(parts[wanted] for wanted in (key, TERMS) if wanted in parts))
    decimals = {name: number for name, number in claim.decimals.items() if variable(name) in right.nodes()}
    return replace(claim, right=right, decimals=decimals, as_typed=())


def _truth_of_a_part(truth: Truth, key: Expression) -> Truth:
    zero = Recurrence((), (), truth.first_order)
    formula = (truth.parts or {}).get(key) or derive_formula("", {1: zero})
    name, value = truth.name_of_a_part(key), cache(partial(exact_at, formula))
    return truth._replace(index_name=name, formula=formula, value=value, other_formulas=list, parts=None)


def _together(findings: tuple[Finding, ...]) -> Finding:
    """The finding on one claim, from those on its parts, of which none fails."""
    holding = [finding for finding in findings if isinstance(finding, Holds)]
    if len(holding) < len(findings):
        return next(finding for finding in findings if isinstance(finding, Undecided))
    exceptions = tuple(sorted({k for finding in holding for k in finding.exceptions}))
    shown = max(holding, key=lambda finding: bool(finding.fitted))
    fitted = {name: value for finding in holding for name, value in finding.fitted.items()}
    return Holds(shown.comparer, max(finding.start for finding in holding), exceptions, fitted)


def _with_samples(claim: Claim) -> Claim:
    def sampled(node: Node) -> Node:
        for name, value in SAMPLE_VALUES.items():
            node = node.with_variable(name, node_of(sympy.S(value)))
        return node

    return replace(claim, right=sampled(claim.right), as_typed=tuple(map(sampled, claim.as_typed)))


def _sampled_truth_of(truth: Truth) -> Truth:
    """The truth as plain numbers, which can refute a claim and never prove it."""
    samples = {sympy.Symbol(name): sympy.S(SAMPLE_VALUES[name]) for name in truth.symbols}
    where = ", ".join(f"{symbol} = {value}" for symbol, value in samples.items())
    return truth._replace(
        index_name=f"{truth.index_name} with {where}" if where else truth.index_name,
        formula=None,
        value=cache(lambda order: truth.value(order).xreplace(samples)),
    )


def cut_off_decimal(claims: list[Claim], truth: Truth) -> Mistake | None:
    """If a wrong statement is right once its decimals may have been cut off, say so."""
    if not any(claim.decimals for claim in claims):
        return None
    try:
        findings = findings_of([claim.with_decimals_cut_off() for claim in claims], truth)
    except ChemtreesError:
        return None
    accepted = (Holds, Undecided) if truth.is_only_tested else (Holds,)
    if not all(isinstance(finding, accepted) for finding in findings):
        return None
    for finding in findings:
        assert not isinstance(finding, Fails)
        own = next(claim for claim in claims if claim.text == finding.comparer.claim.text)
        for name, fitted in finding.fitted.items():
            printed = own.decimals[name]
            digits = max(-(printed.last_digit or 0), 0)
            # Undo the stretch of `with_decimals_cut_off`.
            true = (3 * as_float(fitted) - float(printed.text) + 0.5 * 10.0**-digits) / 2
            if round(true, digits) > float(printed.text):
                return Mistake(
                    f"{printed.text} was cut off, and not rounded: the right number is {true:.{digits + 2}f}"
                )
    return Mistake("a decimal was cut off, and not rounded")
