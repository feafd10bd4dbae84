"""Write an index as a sum over the edges of a tree, if it is one. The terms are those that `Knapsack` takes.

There is no list of such indices. A degree-based one has its term in its record. For any other, its own
definition is run on `_AnyTree`, whose quantities are tables over all possible edges. A definition that asks
for something else is not such a sum.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from chemtrees._errors import prefixed
from chemtrees._expressions.precise import Precise, full_precision, is_rational
from chemtrees._graphs.edge_list import Array
from chemtrees._graphs.subgraph_types import SubgraphType
from chemtrees._indices.edge_terms import EdgeTerm
from chemtrees._indices.table import Index
from chemtrees._isomers.precise_values import computed, precise_term
from chemtrees._isomers.ties import bits_compared


class EdgeTerms(NamedTuple):
    """A positive multiple of the terms, as integers. Sums within the `tolerance` are equal."""

    table: Array
    tolerance: int = 0

    @property
    def serve_every_size(self) -> bool:
        return self.table.shape[2] == 1


def is_an_edge_sum(index: Index) -> bool:
    if local := index.term:
        return (local.degrees, local.combination, local.is_a_coindex) == ("degree", "sum", False)
    try:
        return isinstance(computed(index, _AnyTree(size=5, max_degree=4)), _Sum)
    except (AttributeError, TypeError):
        return False


def edge_terms(index: Index, size: int, max_degree: int) -> EdgeTerms:
    """For the trees of at least three vertices, and up to `size`."""
    if index.term:
        return _of_a_term(index.name, index.term.term, size, max_degree, bits_compared(index))
    return EdgeTerms(computed(index, _AnyTree(size, max_degree)).terms)


def _of_a_term(name: str, term: EdgeTerm, size: int, max_degree: int, bits: int) -> EdgeTerms:
    """A term need not be defined for degrees that meet in no such tree."""
    pairs = [(a, b) for b in range(2, max_degree + 1) for a in range(1, min(b, size - b) + 1)]
    pairs.sort(key=sum)  # the smallest tree with a pair has so many vertices

    def shares_of(pair: tuple[int, int]) -> list[Precise]:
        with prefixed(f"no {name} for some isomers with {sum(pair)} carbons or more: "):
            if term.is_of_a_vertex:  # each edge at a vertex takes an equal share of its term
                return [precise_term(term, (degree,)) / degree for degree in pair]
            return [precise_term(term, pair)]

    with full_precision():
        shares = list(map(shares_of, pairs))
        numbers = [number for each in shares for number in each if number]
        is_exact = all(map(is_rational, numbers))
        if is_exact:
            scale = math.lcm(*(number.denominator for number in numbers))
        else:
            scale = 2**bits * 4 * size / max(map(abs, numbers))
        table = np.zeros((max_degree + 1, max_degree + 1, 1), dtype=object)
        for (a, b), each in zip(pairs, shares, strict=True):
            table[a, b] = table[b, a] = int(sum(each) * scale)
    return EdgeTerms(table, 0 if is_exact else 4 * size)  # each edge lost one unit at most


class _Sum:
    """A sum over the edges of `terms`, divided by a positive integer."""

    def __init__(self, terms: Array, divisor: int = 1) -> None:
        self.terms, self.divisor = terms, divisor

    def __add__(self, other: "_Sum") -> "_Sum":
        terms = self.terms.astype(object) * other.divisor + other.terms.astype(object) * self.divisor
        return _Sum(terms, self.divisor * other.divisor)


class _DistanceSums:
    """For each vertex, Σ d, times the degrees of so many of the two ends."""

    __array_ufunc__ = None  # so that numpy leaves the product to us

    def __init__(self, degree: Array, weighted_ends: int) -> None:
        self._degree, self.weighted_ends = degree, weighted_ends

    def __rmul__(self, factor: object) -> "_DistanceSums":
        if factor is not self._degree or self.weighted_ends == 2:
            return NotImplemented
        return _DistanceSums(self._degree, self.weighted_ends + 1)


class _AnyTree:
    """It stands in for `Graphs`. A vertex's quantity is a table by degree, and an edge's by a, b and s."""

    def __init__(self, size: int, max_degree: int) -> None:
        self.size, self.degree = size, np.arange(max_degree + 1)
        self._a, self._b, below = np.ix_(self.degree, self.degree, np.arange(size // 2 + 1))
        self.sides = np.array([size - below, below])
        self.edge_sides = self.sides - 1
        self.edge_counts = self.over_edges(1)
        self.third_neighbours = self.over_edges(2 * (self._a - 1) * (self._b - 1))
        self.distance_sums, self.weighted_sums = _DistanceSums(self.degree, 0), _DistanceSums(self.degree, 1)

    def subgraph_counts(self, subgraph: SubgraphType) -> _Sum | None:
        """A path of two edges has a middle vertex, and one of three a middle edge."""
        return {
            SubgraphType(2): self.half(self.over_vertices(self.degree * (self.degree - 1))),
            SubgraphType(3): self.half(self.third_neighbours),
        }.get(subgraph)

    def over_edges(self, per_edge: Any) -> _Sum:
        return _Sum(per_edge + 0 * self._a * self._b)

    def over_vertices(self, per_vertex: Array | _DistanceSums) -> _Sum:
        if isinstance(per_vertex, _DistanceSums):
            # An edge lies on the path of each pair that it separates. The degrees on one side add up to 2s-1.
            weights = [self.sides, 2 * self.sides - 1]
            first, second = weights[per_vertex.weighted_ends > 0], weights[per_vertex.weighted_ends > 1]
            return self.over_edges(first[0] * second[1] + first[1] * second[0])
        divisor = math.lcm(*self.degree[1:].tolist())
        shares = per_vertex.astype(object) * divisor // np.maximum(self.degree, 1)
        return _Sum(shares[self._a] + shares[self._b], divisor)

    @staticmethod
    def quotient(above: _Sum, below: int) -> _Sum:
        return _Sum(above.terms, above.divisor * int(below))

    def half(self, totals: _Sum) -> _Sum:
        return self.quotient(totals, 2)
