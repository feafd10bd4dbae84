"""Prove that a claim holds at every large order, in one of two ways.

**By expansion.** The difference of the claim and the true closed form is written as a sum of terms c·k^p·r^k.
Different functions k^p·r^k are linearly independent, so the claim holds exactly if every c is zero.

**By rank.** If the claim is linear in the terms of the sequence, its error obeys a linear recurrence of a
known length r. An error that is zero r times in a row is then zero for ever.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

import sympy

from chemtrees._expressions.arithmetic import TooLarge, Undefined
from chemtrees._expressions.nodes import Node, apply, integer, minus, over, variable
from chemtrees._expressions.precise import Precise, precise_value
from chemtrees._formulas.symbolic import Expression, exact_value, node_of, simplest
from chemtrees._referee.algebra.decimals import fitted_decimals
from chemtrees._referee.algebra.normal_form import (
    NeedsResidues,
    NotOfThatKind,
    Quotient,
    constant,
    linear,
    normal_form,
)
from chemtrees._referee.algebra.zeros import zeros_of
from chemtrees._referee.claims.comparison import Comparer
from chemtrees._referee.claims.one_letter import ORDER, Claim, lag_of

MAX_RESIDUES = 120

Progression = tuple[int, int]  # the values k = step·m + start for m = 0, 1, 2, ..., as (step, start)


@dataclass
class Proof:
    """The outcome of an attempt.

    Unless it `holds`, the claim is wrong or of a kind that cannot be decided.
    """

    holds: bool = False
    fitted: dict[str, Precise] = field(default_factory=dict)  # the decimals' values, if rounding was needed
    doubtful_ks: list[int] = field(default_factory=list)  # where a divisor may be zero
    differs_on: Progression | None = None  # where the two sides are different functions


def _expansions(
    node: Node, progressions: Iterable[Progression], symbols: Iterable[str], printed: dict[str, Node]
) -> Iterator[tuple[Progression, Quotient, list[int]]]:
    """The node's normal form on each progression, and the k at which it may divide by zero.

    A progression is split by residues where a floor needs that.
    """
    variables = {name: constant(sympy.Symbol(name)) for name in symbols}
    at_face_value = {sympy.Symbol(name): exact_value(decimal, {}) for name, decimal in printed.items()}
    waiting = list(progressions)[::-1]
    for _ in range(2 * MAX_RESIDUES):
        if not waiting:
            return
        step, start = waiting.pop()
        try:
            quotient, divisors = normal_form(node, {"k": linear(step, start), **variables})
            numeric = [{shape: c.xreplace(at_face_value) for shape, c in terms.items()} for terms in divisors]
            if any(c.free_symbols for terms in numeric for c in terms.values()):
                raise NotOfThatKind
            zeros = [step * m + start for terms in numeric for m in zeros_of(terms)]
        except NeedsResidues as need:
            residues = islice(range(need.modulus), 2 * MAX_RESIDUES)  # more would never be reached
            waiting += [(step * need.modulus, start + step * residue) for residue in residues][::-1]
            continue
        yield (step, start), quotient, zeros
    if waiting:
        raise NotOfThatKind


def by_expansion(claim: Claim, closed_form: Node, progressions: list[Progression]) -> Proof:
    """Put the true closed form for each term of the sequence, and expand the difference of the two sides."""

    def term(lag: int) -> Node:
        order = apply("+", apply("*", integer(claim.step), ORDER), integer(claim.offset - lag))
        return closed_form.with_variable("k", order)

    def attempt(tried: Claim) -> Proof:
        right = tried.right.replaced(lambda node: term(lag_of(node)) if node.kind == "term" else None)
        difference, logarithms = _with_logarithms_named(minus(right, term(0)), term(0), progressions)
        expansions = _expansions(difference, progressions, [*tried.decimals, *logarithms], tried.decimals)
        return _vanishes(expansions, tried.decimals)

    return _exactly_or_rounded(claim, attempt)


def _with_logarithms_named(
    difference: Node, true: Node, progressions: list[Progression]
) -> tuple[Node, list[str]]:
    """Make a symbol of an entropy's logarithm, and of each that is proved to have the same argument."""
    own = next((node for node in true.nodes() if node.kind == "log" and node.has("variable")), None)

    def named(node: Node) -> Node | None:
        if own is None or node.kind != "log" or ORDER not in node.nodes():
            return None
        if any(inner.kind == "variable" and inner != ORDER for inner in node.nodes()):
            raise NotOfThatKind
        # Its argument may be a constant times the true one, as ln(2I) - ln 2 is ln I.
        factor = over(node.operands[0], own.operands[0]).with_variable("k", integer(progressions[0][1]))
        gap = minus(node.operands[0], apply("*", factor, own.operands[0]))
        proof = _vanishes(_expansions(gap, progressions, [], {}), {})
        if not proof.holds or proof.doubtful_ks:
            raise NotOfThatKind
        return apply("+", variable("logarithm"), apply("log", factor))

    return difference.replaced(named), ["logarithm"] if own else []


def at_single_orders(comparer: Comparer, ks: list[int]) -> Proof:
    """Prove the claim at each of these k, with one value for each decimal."""
    claim = comparer.claim

    def attempt(tried: Claim) -> Proof:
        def expansions() -> Iterator[tuple[Progression, Quotient, list[int]]]:
            for k in ks:
                difference = minus(comparer.right_side_at(k), comparer.true_node(claim.order_at(k)))
                if not tried.decimals:
                    difference = claim.with_printed_decimals(difference)
                yield from _expansions(difference, [(0, k)], tried.decimals, tried.decimals)

        return _vanishes(expansions(), tried.decimals)

    return _exactly_or_rounded(claim, attempt)


def by_rank(comparer: Comparer, rank: int, progressions: list[Progression]) -> Proof:
    """For a sequence that obeys a recurrence of length `rank`, with or without a closed form.

    If the claim is linear in the terms of the sequence, its error obeys a recurrence too. So an error that is
    zero as many times in a row as that recurrence is long is zero for ever.
    """
    claim = comparer.claim.at_face_value()
    if any(
        node.kind not in ("+", "*", "negative", "term") and node.has("term") for node in claim.right.nodes()
    ):
        return Proof()
    names = [f"term {lag}" for lag in [0, *claim.lags]]
    right = claim.right.replaced(
        lambda node: variable(f"term {lag_of(node)}") if node.kind == "term" else None
    )
    symbols, proof = list(map(sympy.Symbol, names)), Proof(True)
    try:
        for (step, start), quotient, zeros in _expansions(
            minus(right, variable(names[0])), progressions, names, {}
        ):
            if not all(_is_linear(coefficient, symbols) for coefficient in quotient.above.values()):
                return Proof()
            degrees = dict(sorted(quotient.above, key=lambda shape: shape[1]))  # the highest for each ratio
            count = sum(degree + 1 for degree in degrees.values()) * (rank + 1)
            start = max((zero + step for zero in zeros), default=start)
            at_orders = at_single_orders(comparer, [start + step * m for m in range(count)])
            if not at_orders.holds or at_orders.fitted:
                return Proof(differs_on=None if comparer.claim.decimals else (step, start))
            proof.doubtful_ks += zeros
    except (NotOfThatKind, TooLarge, Undefined):
        return Proof()
    return proof


def _is_linear(coefficient: Expression, symbols: list[Expression]) -> bool:
    return not any(coefficient.diff(symbol).has(*symbols) for symbol in coefficient.free_symbols)


def _exactly_or_rounded(claim: Claim, attempt: Callable[[Claim], Proof]) -> Proof:
    """Decimals are first taken for exact numbers, as in 5.5n.

    Only if that fails may they have been rounded.
    """
    readings = [claim]
    if claim.decimals:
        readings.insert(0, claim.at_face_value())
    proof = Proof()
    for tried in readings:
        try:
            proof = attempt(tried)
        except (NotOfThatKind, TooLarge, Undefined):
            proof = Proof()
        if proof.holds:
            break
    return proof


def _vanishes(
    expansions: Iterable[tuple[Progression, Quotient, list[int]]], decimals: dict[str, Node]
) -> Proof:
    """Whether every coefficient is zero, for one choice of the decimals."""
    proof, equations, first = Proof(True), [], None
    for progression, quotient, zeros in expansions:
        proof.doubtful_ks += zeros
        for coefficient in quotient.above.values():
            if any(symbol.name in decimals for symbol in coefficient.free_symbols):
                if any(symbol.name not in decimals for symbol in coefficient.free_symbols):
                    raise NotOfThatKind
                equations.append(coefficient)
                first = first or progression
            elif simplest(coefficient) != 0:
                return Proof(differs_on=progression)
    if decimals:
        values = fitted_decimals(equations, decimals) if equations else None
        if values is None:
            return Proof(differs_on=first)
        proof.fitted = {name: precise_value(node_of(value), {}) for name, value in values.items()}
    return proof
