"""Give the checker the truth about each index of a family."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from typing import Any

import sympy

from chemtrees._errors import NoFormula, NoStructure
from chemtrees._formulas.coefficients import NotSplit
from chemtrees._formulas.formula import Formula, exact_at
from chemtrees._formulas.symbolic import Expression, power
from chemtrees._indices.local_sums import counted_by
from chemtrees._indices.table import FAMILY_INDICES, Index
from chemtrees._members.degree_formulas import exact_term
from chemtrees._members.fitting.samples import grid_of
from chemtrees._members.members import Members
from chemtrees._members.rule_members import SUMMED_INDICES
from chemtrees._orders import Order
from chemtrees._referee.claims.comparison import Truth
from chemtrees._referee.subjects import M_POLYNOMIAL, HosoyaPolynomial, Subject

_LARGEST_COMPARED = 5_000  # atoms, where an index has no formula and needs the member built
_MOST_VERTICES_TESTED, _MOST_EDGES_TESTED = 2_000, 6_000

_SIZE, _EDGES = FAMILY_INDICES["size"], FAMILY_INDICES["edges"]


def truth_of(members: Members, subject: Subject, fit: bool) -> Truth:
    """With `fit`, an index that has no proved formula is tested on built members."""
    if isinstance(subject, HosoyaPolynomial):
        truth = _tested_truth(members, subject.name, partial(_hosoya_polynomial, members))
        return truth._replace(symbols=["x"], has_an_optional_constant=True)
    return _truth_of_an_index(members, subject, fit)._replace(
        symbols=subject.term.term.symbols if subject.term else [],
        is_a_partition=subject.choice.startswith(M_POLYNOMIAL),
    )


def _vertices_and_edges(members: Members, order: Order) -> tuple[int, int]:
    return int(members.value(_SIZE, order)), int(members.value(_EDGES, order))


def _truth(members: Members, name: str, value: Callable[[Any], Expression], formula: Formula | None) -> Truth:
    counts = partial(_vertices_and_edges, members)
    return Truth(name, members.subject, members.first_order, formula, cache(value), list, counts)


def _tested_truth(members: Members, name: str, value: Callable[[Any], Expression]) -> Truth:
    """The truth on members alone. They are taken in turn, up to the first that is past the limit."""

    @cache
    def is_large(order: int) -> bool:
        vertices, edges = _vertices_and_edges(members, order)
        return members.has_structures and (vertices > _MOST_VERTICES_TESTED or edges > _MOST_EDGES_TESTED)

    def is_in_reach(order: int) -> bool:
        return not any(map(is_large, range(members.first_order, order)))

    truth = _truth(members, name, value, None)
    return truth._replace(
        is_only_tested=True,
        is_in_reach=is_in_reach,
        grid=partial(grid_of, members),
        own_letters=members.own_letters,
    )


def _exact(members: Members, formula: Formula, order: int) -> Expression:
    return exact_at(formula, members.admit(order, [_SIZE]))


def _computed(members: Members, index: Index, order: Order) -> Expression:
    """One value, without a formula. It is exact, unless the index is a float."""
    local = index.term
    if local and (local.term.symbols or local.combination == "product"):
        counts = local.counts(members.classes(order, counted_by(local.degrees))).items()
        if local.term.symbols:
            return sympy.Add(*(count * exact_term(local, key) for key, count in counts))
        return sympy.Mul(*(power(exact_term(local, key), sympy.Integer(count)) for key, count in counts))
    number = members.value(index, order)
    return sympy.Integer(number) if isinstance(number, int) else sympy.Float(str(number), 17)


def _hosoya_polynomial(members: Members, order: Order) -> Expression:
    x = sympy.Symbol("x")
    return sympy.Add(*(count * x**distance for distance, count in enumerate(members.distance_counts(order))))


def _truth_of_an_index(members: Members, index: Index, fit: bool) -> Truth:
    """With its proved formula if it has one. Otherwise it has values only."""
    if members.has_proofs and isinstance(members.first_order, int):  # the prover takes one letter only
        try:
            return _truth_with_a_formula(members, index, members.formula(index))
        except NoFormula as refusal:
            if not (fit or isinstance(refusal, NoStructure)):
                return _truth_without_a_formula(members, index)
    truth = _tested_truth(members, index.name, partial(_computed, members, index))
    return truth._replace(derived_formula=partial(_derived_formula, members, index))


def _derived_formula(members: Members, index: Index) -> Formula | None:
    """That of a stated partition with two letters. A fit would take far longer than the test."""
    if members.own_letters:
        with suppress(NoFormula):
            return members.formula(index)
    return None


def _truth_with_a_formula(members: Members, index: Index, formula: Formula) -> Truth:
    """A product has its exponents as its parts, and an index with symbols has its coefficients."""
    parts = None
    if index.term and (index.term.term.symbols or index.term.combination == "product"):
        with suppress(NotSplit):
            parts = members.class_counts(index.name, index.term).parts(index.name)
    # An index that is undefined at the first orders has a formula that starts after them.
    linear = next(iter(parts.values())) if parts else formula
    first_order = linear.recurrence.first_order if linear.recurrence else members.first_order

    def other_formulas() -> Iterator[Formula]:
        for other in SUMMED_INDICES:
            with suppress(NoFormula):
                if other != index.standard:
                    yield members.formula(FAMILY_INDICES[other])

    truth = _truth(members, index.name, partial(_exact, members, formula), formula)
    return truth._replace(first_order=first_order, other_formulas=other_formulas, parts=parts)


def _truth_without_a_formula(members: Members, index: Index) -> Truth:
    """Its values can refute a statement. One that agrees with them is not accepted."""

    def is_in_reach(order: int) -> bool:
        is_built = order > members.first_order and members.method(index).needs_building(order)
        return not is_built or members.value(_SIZE, order) <= _LARGEST_COMPARED

    truth = _truth(members, index.name, partial(_computed, members, index), None)
    return truth._replace(is_in_reach=is_in_reach)
