"""Fit the formula of an index to built members.

An integer index is fitted to its values. Any other degree-based index is fitted through the counts of its
classes, so that its square roots stay exact.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial, reduce
from operator import itemgetter
from typing import Any

import sympy

from chemtrees._errors import NoFormula
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._formulas.closed_forms import characteristic
from chemtrees._formulas.formula import Formula, derive_formula, mean_over_pairs
from chemtrees._formulas.recurrences import far_term, steady_order
from chemtrees._formulas.symbolic import Expression
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.local_sums import LocalSum, counted_by, of_edges
from chemtrees._indices.table import INDICES, Index, value_of
from chemtrees._members.degree_formulas import ClassCounts, exact_term
from chemtrees._members.fitting import grids
from chemtrees._members.fitting.search import LineFit, Measuring, grid_fit, line_fit
from chemtrees._members.members import Members
from chemtrees._members.sums.terms import Terms

_COUNTS = ("hosoya", "merrifield_simmons")


def fitted_formula(members: Members, index: Index) -> Formula:
    """The formula that the built members suggest. Where nothing fits, this raises `NoFormula`."""
    name, key, local = index.name, index.standard, index.term
    if local and not (local.is_integer and local.combination == "sum"):
        return _by_classes(members, name, local)
    if key != "mean_distance" and not index.is_integer:
        raise NoFormula(f"no formula is fitted for {name}, which is neither an integer nor degree-based")
    if key in _COUNTS and isinstance(members.first_order, tuple):
        raise NoFormula(f"no formula is fitted for {name}: it grows too fast for a polynomial in m and n")

    needed = [INDICES["wiener"], INDICES["size"]] if key == "mean_distance" else [index]
    fit = _fit(members, name, lambda graph: {each.name: int(value_of(graph, each)) for each in needed})
    if isinstance(fit, LineFit):
        formulas = [derive_formula(name, {1: fit.recurrences[each.name]}, by_cases=True) for each in needed]
        return _marked(mean_over_pairs(name, *formulas) if key == "mean_distance" else formulas[0], fit)

    def combined(values: Mapping[Any, Expression]) -> Expression:
        if key != "mean_distance":
            return sympy.factor(values[name])
        return sympy.factor(2 * values["wiener"] / (values["size"] * (values["size"] - 1)))

    return _on_a_grid(name, fit, combined)


def fitted_partition(members: Members, degrees: str) -> dict[Pair, Formula]:
    fit = _fit(members, "the edge partition", lambda graph: of_edges(graph.classes(degrees)))
    if isinstance(fit, LineFit):
        counts = fit.recurrences.items()
        return {(a, b): _marked(derive_formula(f"m({a},{b})", {1: count}), fit) for (a, b), count in counts}
    pairs = sorted({pair for _, counts in fit.pieces for pair, count in counts.items() if count})
    return {(a, b): _on_a_grid(f"m({a},{b})", fit, itemgetter((a, b))) for a, b in pairs}


def _by_classes(members: Members, name: str, local: LocalSum) -> Formula:
    """Fit the count of each class of edges, and combine the counts with the exact terms of the index."""
    fit = _fit(members, name, lambda graph: local.counts(graph.classes(counted_by(local.degrees))))
    if isinstance(fit, LineFit):
        first, recurrences = members.first_order, fit.recurrences
        rank = reduce(sympy.lcm, map(characteristic, recurrences.values())).degree() if recurrences else 0
        bound = max(map(steady_order, recurrences.values()), default=first) - first + rank + 1
        terms = {key: Terms(partial(far_term, count), first, bound) for key, count in recurrences.items()}
        return _marked(ClassCounts(local, terms, first, bound).formula(name), fit)

    return _on_a_grid(name, fit, partial(combined_counts, name, local))


def combined_counts(name: str, local: LocalSum, counts: Mapping[Any, Expression]) -> Expression:
    """A degree-based index in m and n, from the count of each class that it runs over."""
    try:
        terms = [(exact_term(local, key), count) for key, count in counts.items() if count]
    except Undefined as error:
        raise NoFormula(f"{name} has no formula: {error}") from None
    if local.combination == "product":
        return sympy.Mul(*(term**count for term, count in terms))
    total = sympy.collect(
        sympy.expand(sum(term * count for term, count in terms)), [grids.m * grids.n, grids.m, grids.n]
    )
    if local.combination == "sum":
        return total
    if total == 0:
        raise NoFormula(f"{name} has no formula: the sum of its terms is 0")
    return sympy.log(total) - sum(count * term * sympy.log(term) for term, count in terms if term) / total


def _fit(members: Members, name: str, measure: Measuring) -> LineFit | grids.GridFit:
    if isinstance(members.first_order, int):
        return line_fit(members, name, measure)
    return grid_fit(members, name, measure)


def _marked(formula: Formula, fit: LineFit) -> Formula:
    return replace(formula, _fit=fit.how)


def _on_a_grid(name: str, fit: grids.GridFit, combined: Callable[[Any], Expression]) -> Formula:
    cases = [(combined(values), condition) for condition, values in fit.pieces]
    is_one = len({case for case, _ in cases}) == 1
    expression = cases[0][0] if is_one else sympy.Piecewise(*cases, evaluate=False)
    return Formula(name, expression, None, None, fit.start, partial(at_a_point, expression), fit.how)


def at_a_point(expression: Expression, order: tuple[int, int]) -> Expression:
    return expression.subs(dict(zip((grids.m, grids.n), order, strict=True)))
