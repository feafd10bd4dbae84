"""Fit the formula of an index to built members.

An integer index is fitted to its values. Any other degree-based index is fitted through the counts of its
classes, so that its square roots stay exact. So is a chi index, whose classes are those of its subgraphs.
"""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial, reduce
from operator import itemgetter
from typing import Any

import sympy

from chemtrees._errors import NoFormula
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._formulas.closed_forms import characteristic
from chemtrees._formulas.formula import Formula, derive_formula, exact_at, mean_over_pairs
from chemtrees._formulas.recurrences import far_term, steady_order
from chemtrees._formulas.symbolic import Expression
from chemtrees._indices.edge_terms import EdgeTerm, Pair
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
        return _by_classes(
            members, name, local, lambda graph: local.counts(graph.classes(counted_by(local.degrees)))
        )
    if subgraph := index.weighs:
        weight = LocalSum(EdgeTerm("1/sqrt(d)"))  # with a subgraph's product of degrees for d
        return _by_classes(members, name, weight, lambda graph: graph.subgraph_table(subgraph).rows()[0])
    if index.numerator:
        return _kappa(members, index)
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


def _by_classes(members: Members, name: str, local: LocalSum, classes: Measuring) -> Formula:
    """Fit the count of each class, and combine the counts with the exact terms of the index."""
    fit = _fit(members, name, classes)
    if isinstance(fit, LineFit):
        first, recurrences = members.first_order, fit.recurrences
        rank = reduce(sympy.lcm, map(characteristic, recurrences.values())).degree() if recurrences else 0
        bound = max(map(steady_order, recurrences.values()), default=first) - first + rank + 1
        terms = {key: Terms(partial(far_term, count), first, bound) for key, count in recurrences.items()}
        return _marked(ClassCounts(local, terms, first, bound).formula(name), fit)

    return _on_a_grid(name, fit, partial(combined_counts, name, local))


def _kappa(members: Members, index: Index) -> Formula:
    """Fit the number of vertices and that of the paths. Their quotient obeys no linear recurrence."""
    name, path = index.name, index.counts
    assert path
    fit = _fit(
        members, name, lambda graph: {"size": graph.size, "paths": int(graph.subgraph_counts(path)[0])}
    )
    if not isinstance(fit, LineFit):
        return _on_a_grid(name, fit, lambda values: _kappa_of(index, values["size"], values["paths"]))
    size, paths = (
        derive_formula(name, {1: fit.recurrences[key]}, by_cases=True) for key in ("size", "paths")
    )
    is_readable = size.expression is not None and paths.expression is not None
    expression = _kappa_of(index, size.expression, paths.expression) if is_readable else None
    orders = itertools.count(max(size.valid_from, paths.valid_from))
    start = next(order for order in orders if exact_at(paths, order))
    return Formula(name, expression, None, None, start, partial(_kappa_at, index, size, paths), fit.how)


def _kappa_of(index: Index, size: Expression, paths: Expression) -> Expression:
    assert index.numerator
    if paths == 0:
        raise NoFormula(f"{index.name} has no formula: the members have no path that is long enough")
    # Only for integer letters can sympy see that a size such as 4k + 2 is even.
    integers = {letter: sympy.Dummy(integer=True, nonnegative=True) for letter in size.free_symbols}
    numerator = index.numerator(size.subs(integers)).subs({new: old for old, new in integers.items()})
    quotient = sympy.piecewise_fold(numerator / paths**2)
    return sympy.factor(quotient) if quotient.is_rational_function() else quotient


def _kappa_at(index: Index, size: Formula, paths: Formula, order: int) -> Expression:
    return _kappa_of(index, exact_at(size, order), exact_at(paths, order))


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
