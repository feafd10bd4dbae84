"""An index of trees with as many digits as are wanted: the same definition, run on gmpy2's numbers."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import gmpy2
import numpy as np

from chemtrees._expressions.precise import Precise, full_precision, precise_sum, precise_value
from chemtrees._graphs.edge_list import Array
from chemtrees._graphs.subgraph_types import SubgraphType
from chemtrees._indices.by_parents import Trees
from chemtrees._indices.class_tables import distinct
from chemtrees._indices.edge_terms import EdgeTerm
from chemtrees._indices.local_sums import LocalSum
from chemtrees._indices.matchings import Counts, join_matchings
from chemtrees._indices.table import INDICES, Index

# Eigenvalues that are nearer than this are one multiple root. In trees that can be listed, different ones
# are at least a thousand times as far apart, and a float's error is a thousand times smaller.
_SAME_EIGENVALUE = 1e-11
_BITS_OF_A_GUESS = 20


def computed(index: Index, trees: Any) -> Any:
    """Run the index's definition. In a tree, the resistance between two vertices is their distance."""
    if index.standard == "kirchhoff":
        return trees.quotient(INDICES["wiener"].compute(trees), 1)
    return index.compute(trees)


def precise_values(index: Index, trees: Trees) -> list[Precise]:
    """With the digits of gmpy2's context, or more. The index must have a value for each of the trees."""
    if index.is_integer:
        return computed(index, trees).tolist()
    if local := index.term:
        table = trees.class_table_of(local)
        return [_precise_total(local, tuple(counts.items())) for counts in table.rows()]
    return computed(index, PreciseTrees(trees.parents)).tolist()


@lru_cache(maxsize=4096)
def precise_term(term: EdgeTerm, degrees: tuple[int, ...]) -> Precise:
    term(*degrees)  # it raises an error in a chemist's words, if the term is undefined
    return precise_value(term.node, {"a": degrees[0], "b": degrees[-1], "d": degrees[0]})


@lru_cache(maxsize=16_384)
def _precise_total(local: LocalSum, counts: tuple[tuple[tuple[int, ...], int], ...]) -> Precise:
    """Always with full precision, since the terms of a user's own index may cancel."""
    terms = [(precise_term(local.term, degrees), count) for degrees, count in counts]
    with full_precision():
        if local.combination == "product":
            return math.prod(term**count for term, count in terms)
        total = precise_sum(0, *(term * count for term, count in terms))
        if local.combination == "sum" or not terms:
            return total
        return precise_sum(
            _logarithm(total), *(-count * term / total * _logarithm(term) for term, count in terms if term)
        )


_logarithm = lru_cache(maxsize=4096)(gmpy2.log)  # only for full precision, where it is slow


def _each(function: Callable[..., Precise], *arrays: Any) -> Array:
    return np.frompyfunc(function, len(arrays), 1)(*arrays)


class _Roots:
    """The square roots of many integers. Definitions only divide by them, and few of them differ."""

    def __init__(self, squares: Array) -> None:
        self._different, self._which = distinct(squares)

    def __rtruediv__(self, above: int) -> Array:
        return (above * _each(gmpy2.rec_sqrt, self._different)).take(self._which)


class PreciseTrees(Trees):
    """Each step of a definition that can leave the integers is replaced here."""

    @staticmethod
    def quotient(above: Any, below: Any) -> Array:
        return _each(gmpy2.mpq, above, below)

    @staticmethod
    def sqrt(values: Array) -> Any:
        return _Roots(values)

    @staticmethod
    def exp(values: Array) -> Array:
        return _each(gmpy2.exp, values)

    @staticmethod
    def finite(function: Callable[[Array], Array], values: Array) -> Array:
        return function(values)

    @staticmethod
    def entropies(rows: list[list[int]], times_the_total: bool) -> Array:
        def entropy(counts: list[int]) -> Precise:
            total = sum(counts)
            bits = sum(count * gmpy2.log2(gmpy2.mpq(total, count)) for count in counts if count)
            return bits if times_the_total else bits / total

        return np.array(list(map(entropy, rows)), dtype=object)

    def over_edges(self, per_edge: Array) -> Array:
        if not (len(per_edge) and isinstance(per_edge[0], gmpy2.mpfr)):
            return super().over_edges(per_edge)
        return np.array(list(map(gmpy2.fsum, per_edge.reshape(self.count, -1).tolist())), dtype=object)

    def over_pairs(self, term: Callable[[Array, Array], Array]) -> Array:
        return term(self.quotient(self.distance_counts[:, 1:], 2), self.levels[1:].astype(object)).sum(axis=1)

    def over_subgraphs(self, subgraph: SubgraphType, term: Callable[[Array], Array]) -> Array:
        table = self.subgraph_table(subgraph)
        terms = dict(
            zip(table.keys, term(np.array([key for (key,) in table.keys], dtype=object)), strict=True)
        )
        sums = [sum(terms[key] * count for key, count in counts.items()) for counts in table.rows()]
        return np.array(sums, dtype=object)

    @cached_property
    def eigenvalues(self) -> Array:
        """The roots of the characteristic polynomial, which for a tree is Σ (-1)^k·m(k)·x^(n-2k).

        m(k) counts the matchings of k edges. With x = 2^n for each unmatched vertex, they are the digits of
        one count.
        """
        totals = self.counted(Counts(2**self.size, 1), join_matchings).tolist()
        roots: dict[int, list[Precise]] = {}
        for total, guesses in zip(totals, np.linalg.eigvalsh(self.adjacency), strict=True):
            if total not in roots:
                digits = gmpy2.unpack(total, self.size)[::-1]
                signed = [(-1) ** (place // 2) * digit for place, digit in enumerate(digits)]
                roots[total] = _polished_roots(signed, guesses)
        return np.array([roots[total] for total in totals], dtype=object)


def _polished_roots(coefficients: list[int], guesses: Array) -> list[Precise]:
    """Newton's method doubles the digits at each step. An m-fold root is a simple one of derivative m-1."""
    bits = gmpy2.get_context().precision + 2 * len(coefficients)  # the terms of the polynomial cancel
    starts = np.flatnonzero(np.diff(guesses, prepend=-np.inf) > _SAME_EIGENVALUE).tolist()
    roots = []
    with gmpy2.context(precision=bits):
        for start, end in pairwise([*starts, len(guesses)]):
            polynomial = np.polyder(np.array(coefficients, dtype=object), end - start - 1).tolist()
            root = gmpy2.mpfr(guesses[start] if abs(guesses[start]) > _SAME_EIGENVALUE else 0)
            for _ in range(math.ceil(math.log2(bits / _BITS_OF_A_GUESS))):
                value = slope = gmpy2.mpfr(0)
                for coefficient in polynomial:
                    value, slope = value * root + coefficient, slope * root + value
                root -= value / slope
            roots += [root] * (end - start)
    return roots
