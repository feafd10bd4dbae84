"""The formulas of a stated partition with two letters, by algebra on its counts."""

from collections.abc import Mapping
from functools import partial
from itertools import combinations_with_replacement
from typing import Any

import sympy

from chemtrees._errors import NoStructure
from chemtrees._expressions.arithmetic import evaluate
from chemtrees._formulas.formula import Formula
from chemtrees._formulas.symbolic import EXACT, Expression
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.local_sums import LocalSum, counted_by, renamed
from chemtrees._members.fitting.fits import combined_counts
from chemtrees._members.fitting.grids import Point, m, n
from chemtrees._orders import Letters
from chemtrees._referee.claims.one_letter import Claim
from chemtrees._referee.claims.two_letters import GridClaim, Parameter
from chemtrees._referee.stated.possibility import ends_by_degree
from chemtrees._referee.stated.reading import StatedCounts

SymbolicClasses = Mapping[tuple[int, ...], Expression]

_MOST_EARLY_VALUES = 3


def _refusal(reason: str) -> NoStructure:
    return NoStructure(
        f"no formula is derived from the stated partition, since {reason}. Its values can be given"
    )


def _formula(name: str, expression: Expression, start: Point, letters: Letters) -> Formula:
    return Formula(
        name, expression, None, None, start, partial(_at_a_point, expression, letters), _letters=letters
    )


def _at_a_point(expression: Expression, letters: Letters, order: Point) -> Expression:
    return expression.subs(dict(zip(sympy.symbols(letters), order, strict=True)))


def _in_its_letters(classes: SymbolicClasses, letters: Letters) -> SymbolicClasses:
    renaming = dict(zip((m, n), sympy.symbols(letters), strict=True))
    return {key: count.xreplace(renaming) for key, count in classes.items()}


def _holds_throughout(claim: Claim, first: Point) -> bool:
    """Whether it is one formula for all members from the first on."""
    assert isinstance(claim, GridClaim)
    only_starts = all(
        part.relation in ("all", "named") or (part.relation in (">=", ">") and isinstance(part.other, int))
        for part in claim.requirements
    )
    is_plain = claim.parameters == (Parameter("m"), Parameter("n")) and not claim.unless
    return is_plain and only_starts and claim.is_about(first)


def edge_counts(counts: StatedCounts, first: Point) -> dict[Pair, Expression]:
    expressions = {}
    for (a, b), claims in counts.items():
        claim = next((claim for claim in claims if _holds_throughout(claim, first)), None)
        if claim is None or any(node.kind in ("mod", "L", "binomial") for node in claim.right.nodes()):
            raise _refusal(f"m({a},{b}) has cases, a remainder or a binomial")
        expressions[a, b] = sympy.expand(evaluate(claim.right, {"m": m, "n": n}, EXACT))
    return {pair: count for pair, count in expressions.items() if count != 0}


def partition_formulas(
    counts: StatedCounts, first: Point, degrees: str, letters: Letters
) -> dict[Pair, Formula]:
    classes, start = _classes(counts, first, degrees)
    classes = _in_its_letters(classes, letters)
    edges = sorted(key for key in classes if len(key) == 2)
    return {(a, b): _formula(f"m({a},{b})", classes[a, b], start, letters) for a, b in edges}


def index_formula(
    name: str, local: LocalSum, counts: StatedCounts, first: Point, letters: Letters
) -> Formula:
    classes, start = _classes(counts, first, local.degrees)
    classes = _in_its_letters(classes, letters)
    vertices = sorted((key[0], count) for key, count in classes.items() if len(key) == 1)
    own: dict[Any, Expression]
    if local.is_a_coindex:
        own = {}
        for (a, of_a), (b, of_b) in combinations_with_replacement(vertices, 2):
            pairs = of_a * (of_a - 1) / 2 if a == b else of_a * of_b
            own[a, b] = sympy.expand(pairs - classes.get((a, b), 0))
    else:
        own = {key: count for key, count in classes.items() if (len(key) == 1) == local.term.is_of_a_vertex}
    return _formula(name, combined_counts(name, local, own), start, letters)


def _classes(counts: StatedCounts, first: Point, degrees: str) -> tuple[SymbolicClasses, Point]:
    """The count of each class by this kind of degree, and the order from which those counts hold."""
    edges = edge_counts(counts, first)
    vertices = {degree: sympy.expand(ends / degree) for degree, ends in ends_by_degree(edges).items()}
    classes: dict[tuple[int, ...], Expression] = {(degree,): count for degree, count in vertices.items()}
    classes.update(edges.items())
    if degrees == counted_by(degrees):
        return classes, first
    # The reverse and Revan degrees depend on the least and greatest degree, so those must always occur.
    extremes = vertices[min(vertices)], vertices[max(vertices)]
    for later in range(_MOST_EARLY_VALUES + 1):
        start = first[0] + later, first[1] + later
        if all(_is_positive_from(count, start) for count in extremes):
            return renamed(classes, degrees), start
    raise _refusal(
        f"{degrees} degrees need its least and greatest degree, and those are not proved to stay the same"
    )


def _is_positive_from(count: Expression, start: Point) -> bool:
    """Whether it is positive at the start, and has no negative coefficient in m - m0 and n - n0."""
    moved = sympy.expand(count.subs({m: m + start[0], n: n + start[1]}, simultaneous=True))
    if not moved.is_polynomial(m, n):
        return False
    return all(c >= 0 for c in sympy.Poly(moved, m, n).coeffs()) and bool(moved.subs({m: 0, n: 0}) > 0)
