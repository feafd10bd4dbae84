"""The formulas of the edge partition, and of the degree-based indices that follow from it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial, reduce

import sympy

from chemtrees._errors import NoFormula
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._formulas.closed_forms import characteristic
from chemtrees._formulas.coefficients import coefficients_of, exponents_of
from chemtrees._formulas.formula import Formula, derive_formula, entropy_formula, product_formula
from chemtrees._formulas.recurrences import steady_order
from chemtrees._formulas.symbolic import Expression, exact_value, node_of, simplest
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.local_sums import LocalSum, counted_by
from chemtrees._members.partitions import Partition
from chemtrees._members.sums.terms import Terms

Weights = Mapping[tuple[int, ...], Expression]  # one for each class


def exact_term(local: LocalSum, key: tuple[int, ...]) -> Expression:
    local.term_of(key)  # which refuses one that is undefined
    return simplest(exact_value(local.term.node, {"a": key[0], "b": key[-1], "d": key[0]}))


@dataclass
class ClassCounts:
    """Every combination of the `terms` obeys a recurrence of length at most `bound`."""

    local: LocalSum
    terms: Mapping[tuple[int, ...], Terms]
    first_order: int
    bound: int

    def formula(self, name: str) -> Formula:
        try:
            values, _ = self._values
        except Undefined as error:
            raise NoFormula(f"{name} has no formula: {error}") from None
        if self.local.combination == "product":
            return product_formula(name, self.parts(name), self._values[1])
        total = self._weighted(name, values)
        if self.local.combination == "entropy":
            logarithms = {key: simplest(value * sympy.log(value)) for key, value in values.items() if value}
            return entropy_formula(name, total, self._weighted(name, logarithms))
        return total

    def partition_formulas(self) -> dict[Pair, Formula]:
        """The formula of each count, for an index that runs over the edges."""
        return {
            (a, b): derive_formula(f"m({a},{b})", {1: terms.recurrence})
            for (a, b), terms in self.terms.items()
        }

    def parts(self, name: str) -> dict[Expression, Formula]:
        """For a product, the exponent of each base. For a sum with symbols, the coefficient of each power."""
        weights: dict[Expression, dict[tuple[int, ...], Expression]] = defaultdict(dict)
        split = exponents_of if self.local.combination == "product" else coefficients_of
        for key, value in self._values[0].items():
            for part, weight in split(node_of(value)).items():
                weights[part][key] = simplest(exact_value(weight, {}))
        return {part: self._weighted(name, own) for part, own in weights.items()}

    @cached_property
    def _values(self) -> tuple[Weights, int]:
        """The exact term of each class, and the first order from which all that occur have one."""
        values, first_order = {}, self.first_order
        for key, terms in self.terms.items():
            try:
                values[key] = exact_term(self.local, key)
            except Undefined:  # such as ethane's bond, at the start of a chain
                if terms.recurrence.coefficients:
                    raise
                first_order = max(first_order, steady_order(terms.recurrence))
        return values, first_order

    def _weighted(self, name: str, weights: Weights) -> Formula:
        """The sum of weight·count over the classes.

        A weight such as 1/√6 is irrational, and a recurrence needs integers. So the sum is split by
        root: each different root multiplies a sequence of rational numbers, which has a recurrence.
        """
        shares: dict[Expression, dict[tuple[int, ...], Expression]] = defaultdict(dict)
        for key, weight in weights.items():
            for surd, share in weight.as_coefficients_dict().items():
                shares[surd][key] = share

        def total(whole: dict[tuple[int, ...], int], order: int) -> int:
            return sum(weight * self.terms[key].stepped(order) for key, weight in whole.items())

        recurrences = {}
        for surd, own in (shares or {sympy.S.One: {}}).items():
            denominator = int(sympy.ilcm(1, 1, *(share.q for share in own.values())))
            whole = {key: int(share * denominator) for key, share in own.items()}
            recurrences[surd / denominator] = Terms(
                partial(total, whole), self._values[1], self.bound
            ).recurrence
        return derive_formula(name, recurrences)


def class_counts(what: str, first: int, partition: Partition, local: LocalSum) -> ClassCounts:
    """The sequence of each class that the index runs over, from the order `first` on."""
    if not partition.has_bounded_degrees:
        raise NoFormula(
            f"{what} has no formula: its degrees grow without bound, so every order "
            "brings new kinds of edge. You can still get its values"
        )
    if local.degrees == counted_by(local.degrees) and not local.is_a_coindex:
        key_length = 1 if local.term.is_of_a_vertex else 2
        own = {key: terms for key, terms in partition.terms.items() if len(key) == key_length}
        return ClassCounts(local, own, first, max((terms.bound for terms in own.values()), default=1))

    # All the counts lie in one space of sequences, and a coindex's in that of their products.
    # Which classes occur is periodic, and so is their renaming.
    recurrences = [terms.recurrence for terms in partition.terms.values()]
    rank = 1 + reduce(sympy.lcm, map(characteristic, recurrences)).degree() if recurrences else 1
    start, period = partition.repeat if local.degrees != counted_by(local.degrees) else (first, 1)
    early = max([start, *map(steady_order, recurrences)]) - first
    if local.is_a_coindex:
        rank = rank * (rank + 1) // 2
    bound = early + period * rank
    counts_at = cache(lambda order: local.counts(partition.at(order)))

    def count(key: tuple[int, ...], order: int) -> int:
        return counts_at(order).get(key, 0)

    keys = sorted({key for order in range(first, first + bound) for key in counts_at(order)})
    return ClassCounts(local, {key: Terms(partial(count, key), first, bound) for key in keys}, first, bound)
