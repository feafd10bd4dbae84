"""Which formula each index of a family has, or why it has none."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import sympy

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._families.matchings import COUNTS
from chemtrees._families.measures import MEASURES
from chemtrees._families.members import Members
from chemtrees._families.terms import Terms
from chemtrees._formulas.checking import Check, Truth, check
from chemtrees._formulas.formula import Formula, derive_formula, exact_at, mean_over_pairs
from chemtrees._formulas.recurrences import steady_order
from chemtrees._formulas.symbolic import Expression, exact_value, simplest
from chemtrees._indices.edge_terms import EdgeTerm, Pair
from chemtrees._indices.selection import heading, index_of

_LARGEST_COMPARED = 5_000  # atoms, where an index has no formula


class NoFormula(ChemtreesError):
    pass


def formula_of(members: Members, index: str) -> Formula:
    if index in COUNTS and not members.product_rank:
        raise NoFormula(
            f"{index} of {members.name} has no formula: it multiplies over the branches, so only a chain, "
            "whose rule has one growing reference, obeys a linear recurrence. Its values need no building"
        )
    if index in MEASURES or index in COUNTS:
        return derive_formula(index, {1: members.terms(index).recurrence})
    if index == "kirchhoff":
        return derive_formula(
            index, {sympy.Rational(1, members.kirchhoff_scale): members.terms(index).recurrence}
        )
    if index == "mean_distance":
        return mean_over_pairs(index, formula_of(members, "wiener"), formula_of(members, "size"))
    if term := index_of(index).term:
        return _by_degrees(
            heading(index), term, _partition_terms(members, heading(index)), members.rules.first_order
        )
    raise NoFormula(f"no formula is derived for {index}, as it is no sum that the joining rule carries")


def partition_formulas(members: Members) -> dict[Pair, Formula]:
    counts = _partition_terms(members, "the edge partition")
    return {(a, b): derive_formula(f"m({a},{b})", {1: terms.recurrence}) for (a, b), terms in counts.items()}


def _partition_terms(members: Members, what: str) -> dict[Pair, Terms]:
    if not members.partition.has_bounded_degrees:
        raise NoFormula(
            f"{what} of {members.name} has no formula: its degrees grow without bound, so every order "
            "brings new kinds of edge. Its values need no building"
        )
    return members.partition.terms


def _by_degrees(name: str, term: EdgeTerm, counts: dict[Pair, Terms], first_order: int) -> Formula:
    """Σ term·count, gathered by surd. Each surd has a sequence of rationals, which has a recurrence."""
    shares: dict[Expression, dict[Pair, Expression]] = defaultdict(dict)
    for a, b in counts:
        try:
            term(a, b)
        except Undefined as error:  # such as ethane's bond, at the start of a chain
            if counts[a, b].recurrence.coefficients:
                raise NoFormula(f"{name} has no formula: {error}") from None
            first_order = max(first_order, steady_order(counts[a, b].recurrence))
            continue
        for surd, share in simplest(exact_value(term.node, {"a": a, "b": b})).as_coefficients_dict().items():
            shares[surd][a, b] = share

    def total(weights: dict[Pair, int], order: int) -> int:
        return sum(weight * counts[pair].stepped(order) for pair, weight in weights.items())

    bound = max((terms.bound for terms in counts.values()), default=1)  # one space holds all the counts
    recurrences = {}
    for surd, own in (shares or {sympy.S.One: {}}).items():
        denominator = int(sympy.ilcm(1, 1, *(share.q for share in own.values())))
        weights = {pair: int(share * denominator) for pair, share in own.items()}
        recurrences[surd / denominator] = Terms(partial(total, weights), first_order, bound).recurrence
    return derive_formula(name, recurrences)


def checked(members: Members, text: object, index: str) -> Check:
    try:
        formula = formula_of(members, index)
    except NoFormula:
        formula = None

    def value(order: int) -> Expression:
        if formula:
            return exact_at(formula, order)
        if order > members.rules.first_order and members.value("size", order) > _LARGEST_COMPARED:
            raise ChemtreesError("it takes too long to compare")
        number = members.value(index, order)
        return sympy.Integer(number) if isinstance(number, int) else sympy.Float(number)

    def others() -> Iterator[Formula]:
        return (formula_of(members, other) for other in MEASURES if other != index)

    first_order = (
        formula.recurrence.first_order if formula and formula.recurrence else members.rules.first_order
    )
    return check(text, Truth(f"{heading(index)} of {members.name}", first_order, formula, value, others))
