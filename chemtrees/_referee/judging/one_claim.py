"""Judge one claim: it holds, or it fails at some order, or it cannot be decided."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import count, islice, takewhile

from chemtrees._expressions.arithmetic import TooLarge, Undefined
from chemtrees._formulas.symbolic import node_of
from chemtrees._referee.algebra.normal_form import MAX_TERMS
from chemtrees._referee.algebra.proofs import Progression, Proof, at_single_orders, by_expansion, by_rank
from chemtrees._referee.claims.comparison import Comparer
from chemtrees._referee.judging.outcomes import NO_ONE_VALUE, Fails, Finding, Holds, Mistake, Undecided
from chemtrees._referee.judging.series import SeriesComparer
from chemtrees._referee.judging.tester import tested

EARLY_ORDERS = 10  # a formula that states no first order may have exceptions among so many
_ORDERS_COMPARED = 60
_MOST_SEARCHED = 3_000  # for an earlier failure, once one is known
_ORDERS_AS_TYPED = 6
_QUICK_ORDERS = 4  # these show most wrong formulas, before any algebra is done


def judge(comparer: Comparer) -> Finding:
    if comparer.truth.is_only_tested:
        return tested(comparer)
    allows_exceptions = bool(comparer.open_parameters())
    finding = _by_algebra(comparer, allows_exceptions)
    if isinstance(finding, Holds) and not finding.fitted and comparer.claim.as_typed:
        # This shares no step with the proof, so a fault in solving or expanding cannot end in "proved".
        with suppress(TooLarge):
            for k in islice(comparer.claimed_ks(finding.start), _ORDERS_AS_TYPED):
                if not comparer.holds_as_typed(k):
                    return Fails(comparer, k)
    return finding


def _by_algebra(comparer: Comparer, allows_exceptions: bool) -> Finding:
    """Look for a failure at a few orders first, since that is quick. Then try to prove the claim."""
    formula, condition = comparer.truth.formula, comparer.claim.condition
    if not condition.is_endless:
        return _judge_single_orders(comparer, list(comparer.claimed_ks()))
    if formula is None:
        return _compare_without_a_formula(comparer, allows_exceptions)
    if isinstance(comparer, SeriesComparer):
        return _judge_series(comparer)

    # From `steady` on the true formula holds at every order that the claim mentions.
    steady = next(comparer.claimed_ks(comparer.first_k_from(formula.valid_from)))
    failure = _first_failure(comparer, comparer.claimed_ks(steady), _QUICK_ORDERS)
    if failure and not (allows_exceptions and _has_no_value(comparer, failure.k)):
        return failure
    starts = filter(condition.holds_for_ever, range(steady, steady + condition.period))
    proof = _proof(comparer, [(condition.period, start) for start in starts])
    if proof.holds:
        return _with_early_orders(comparer, proof, steady, allows_exceptions)
    return _refuted_or_undecided(comparer, proof, steady, allows_exceptions)


def _proof(comparer: Comparer, progressions: list[Progression]) -> Proof:
    claim, formula = comparer.claim, comparer.truth.formula
    assert formula
    proof = Proof()
    if formula.recurrence and (claim.lags or formula.expression is None):
        proof = by_rank(comparer, len(formula.recurrence.coefficients), progressions)
    if formula.expression is not None and not (proof.holds or proof.differs_on):
        proof = by_expansion(claim, node_of(formula.expression), progressions)
    return proof


def _first_failure(comparer: Comparer, ks: Iterable[int], most: int) -> Fails | None:
    return next((Fails(comparer, k) for k, agrees in comparer.compared(ks, most) if not agrees), None)


def _has_no_value(comparer: Comparer, k: int) -> bool:
    try:
        comparer.returned(k, comparer.claim.printed_decimals)
    except Undefined:
        return True
    return False


def _with_early_orders(comparer: Comparer, proof: Proof, steady: int, allows_exceptions: bool) -> Finding:
    """The claim is right in the long run. Check the orders that the proof does not cover."""
    condition = comparer.claim.condition

    def is_right(k: int) -> bool:
        if proof.fitted:
            return comparer.agrees_with(k, proof.fitted)
        exactly = comparer.may_agree(k) and at_single_orders(comparer, [k])
        return bool(exactly and exactly.holds and not exactly.fitted)

    first_ks = list(takewhile(lambda k: k <= max(steady, condition.horizon), comparer.claimed_ks()))
    uncovered = [k for k in first_ks if k < steady or not condition.holds_for_ever(k)]
    wrong_ks = [k for k in uncovered if not is_right(k)]
    undefined_ks = []
    for k in filter(condition.holds, sorted(set(proof.doubtful_ks))):
        try:
            if _has_no_value(comparer, k):
                undefined_ks.append(k)
        except TooLarge:
            return Undecided(comparer, first_ks)

    exceptions = sorted(wrong_ks + undefined_ks)
    start = next(comparer.claimed_ks(max(exceptions) + 1)) if exceptions else first_ks[0]
    for k in exceptions:
        if not allows_exceptions or k >= steady + EARLY_ORDERS:
            is_undefined = _has_no_value(comparer, k) and not comparer.claim.has_a_varying_factor
            problem = "it divides by zero there" if is_undefined else "it starts too early"
            return Fails(
                comparer, k, Mistake(f"{problem}; it is right from order {comparer.claim.order_at(start)} on")
            )
    return Holds(comparer, start, tuple(exceptions), proof.fitted)


def _refuted_or_undecided(comparer: Comparer, proof: Proof, steady: int, allows_exceptions: bool) -> Finding:
    """The proof has failed. Find an order at which the claim is wrong, if there is one within reach."""
    # Two different expansions differ within as many orders as they have terms.
    most = 2 * MAX_TERMS if proof.differs_on else _ORDERS_COMPARED
    agreeing = []
    for k, agrees in comparer.compared(comparer.claimed_ks(steady), most):
        if not agrees:
            return Fails(comparer, k)
        agreeing.append(k)

    if proof.differs_on:
        step, start = proof.differs_on
        ks = list(islice(filter(comparer.claim.condition.holds, count(start, step)), MAX_TERMS))
        if step > 1 and (failure := _first_failure(comparer, ks, MAX_TERMS)):
            before = takewhile(lambda k: k < failure.k, comparer.claimed_ks(steady))
            return _first_failure(comparer, before, _MOST_SEARCHED) or failure
        if comparer.claim.decimals:  # each order alone can be met, but no one value of the decimals meets all
            printed = comparer.claim.printed_decimals
            for k in agreeing:
                if not comparer.agrees_with(k, printed):
                    return Fails(comparer, k, NO_ONE_VALUE)

    early = takewhile(lambda k: k < steady, comparer.claimed_ks())
    early_failure = None if allows_exceptions else _first_failure(comparer, early, _ORDERS_COMPARED)
    return early_failure or Undecided(comparer, agreeing)


def _judge_single_orders(comparer: Comparer, ks: list[int]) -> Finding:
    for k in ks:
        comparer.require_in_reach(k)
        if not comparer.may_agree(k):
            return Fails(comparer, k)
    are_exact = not any(comparer.truth.value(comparer.claim.order_at(k)).is_Float for k in ks)
    if are_exact and (proof := at_single_orders(comparer, ks)).holds:
        return Holds(comparer, ks[0], fitted=proof.fitted)
    return Undecided(comparer, ks)


def _judge_series(comparer: SeriesComparer) -> Finding:
    """Both sequences obey recurrences, so their difference obeys one whose length is the sum of theirs."""
    truth, series = comparer.truth, comparer.series
    assert truth.formula
    recurrence = truth.formula.recurrence
    first = next(comparer.claimed_ks())
    rank = series.rank + len(recurrence.coefficients) if recurrence else _ORDERS_COMPARED
    ks = list(range(first, max(first, series.steady_order, truth.formula.valid_from) + rank + 1))
    if failure := _first_failure(comparer, ks, len(ks)):
        return failure
    if recurrence and at_single_orders(comparer, ks).holds:
        return Holds(comparer, ks[0])
    return Undecided(comparer, ks)


def _compare_without_a_formula(comparer: Comparer, allows_exceptions: bool) -> Finding:
    """Nothing can be proved here. The first orders may be exceptions, if more agree after them."""
    compared = list(comparer.compared(comparer.claimed_ks(), _ORDERS_COMPARED))
    failing = [k for k, agrees in compared if not agrees]
    early = [k for k, _ in compared[: min(EARLY_ORDERS, len(compared) // 2)]] if allows_exceptions else []
    if not set(failing) <= set(early):
        agreeing = [k for k, agrees in compared if agrees]
        late = [k for k in failing if agreeing and k > agreeing[0]]
        return Fails(comparer, (late or failing)[0])
    return Undecided(comparer, [k for k, _ in compared if k > max(failing, default=k - 1)])
