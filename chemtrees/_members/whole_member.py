"""The routes to those indices of a family that no joining rule adds up: by descent, or as a chain."""

from collections.abc import Callable
from functools import cache, cached_property, lru_cache, partial
from typing import TYPE_CHECKING

import gmpy2

from chemtrees._errors import ChemtreesError, brief
from chemtrees._members.chains.sections import SectionChain, chain_of
from chemtrees._members.rules.rules import Rules, Unfolding
from chemtrees._members.sums import descent, distance_polynomials
from chemtrees._members.sums.descent import SHARED, VERTEX, DescentBounds, Shared
from chemtrees._members.sums.terms import STEPPED_ORDERS, PolynomialTerms, Terms

if TYPE_CHECKING:
    from chemtrees._members.chains.chain_bounds import ChainBounds
    from chemtrees._members.chains.chain_sums import ChainSums

MAX_DESCENT_STEPS = 1_000_000  # the order, times the atoms and references in the rules
MAX_DESCENT_DIGITS = 100_000_000  # those steps, times the digits of the size
MAX_POLYNOMIAL_BITS = 20_000_000_000  # those steps, times the bits of the distance counts
MAX_DISTANCES = 10_000_000
_LEAST_MIDDLES = 3


class WholeMember:
    def __init__(self, family: str, rules: Rules, sizes: Terms) -> None:
        self._family, self._rules, self._sizes = family, rules, sizes
        self._shared = Unfolding(rules, SHARED)
        self._descent_bounds = DescentBounds(rules, self._shared)
        self._eccentricities = cache(lambda order: descent.eccentricities(self._member(order)))
        self.balaban_j = lru_cache(maxsize=16)(self._balaban_j)

    def _member(self, order: int) -> Shared:
        return self._shared.at(order) or VERTEX

    @cached_property
    def _chain(self) -> SectionChain | None:
        return chain_of(self._rules)

    @cached_property
    def _chain_bounds(self) -> "ChainBounds":
        from chemtrees._members.chains.chain_bounds import ChainBounds

        assert self._chain
        return ChainBounds(self._chain)

    @cached_property
    def _chain_sums(self) -> "ChainSums":
        from chemtrees._members.chains.chain_sums import ChainSums

        assert self._chain
        return ChainSums(self._chain)

    def _middles(self, order: int) -> int | None:
        """The number of middle sections, if the member is a chain that is long enough for `ChainSums`."""
        middles = order - self._chain.offset if self._chain else 0
        return middles if middles >= _LEAST_MIDDLES else None

    def by_descent(self, index: str, order: int) -> int:
        """`mostar`, or one of the indices of eccentricity."""
        if index == "mostar":
            return descent.balance(self._member(order)).mostar
        return int(getattr(self._eccentricities(order), index))

    def terms(self, index: str) -> Terms | None:
        """The sequence of such an index, or None if no bound on its rank is proved."""
        stepped: Callable[[int], int] = partial(self.by_descent, index)
        if self._chain:
            terms = PolynomialTerms(stepped, self._rules.first_order, *self._chain_bounds.pattern(index))
            return terms if self.can_descend(terms.last_computed) else None
        bound = self._descent_bounds.mostar if index == "mostar" else self._descent_bounds.eccentricity
        return None if bound is None else Terms(stepped, self._rules.first_order, bound)

    def _steps(self, order: int) -> int:
        return (order - self._rules.first_order + 1) * self._rules.node_count

    def can_descend(self, order: int) -> bool:
        steps = self._steps(order)
        is_cheap = steps <= MAX_DESCENT_STEPS and steps * self._sizes.digits(order) <= MAX_DESCENT_DIGITS
        return order <= STEPPED_ORDERS or is_cheap

    def limit_descent(self, what: str, order: int) -> None:
        if not self.can_descend(order):
            raise ChemtreesError(
                f"{what} of {self._family} needs every order up to {brief(order)}, which is past the "
                f"limit of {MAX_DESCENT_STEPS:,} steps or of {MAX_DESCENT_DIGITS:,} digits"
            )

    def can_count_distances(self, order: int) -> bool:
        """Whether the polynomials of all the orders up to this one are within the limit."""
        if not self.can_descend(order):
            return False
        member = self._member(order)
        bits = 2 * member.height * distance_polynomials.coefficient_bits(member.size)
        return self._steps(order) * bits <= MAX_POLYNOMIAL_BITS

    def has_distances(self, order: int) -> bool:
        """Whether `distance_counts` and `harary` need no building."""
        return bool(self._middles(order)) or self.can_count_distances(order)

    def distance_counts(self, order: int) -> list[int]:
        if middles := self._middles(order):
            if middles * self._chain_sums.length > MAX_DISTANCES:
                raise ChemtreesError(
                    f"{self._family} of order {brief(order)} is past the limit of {MAX_DISTANCES:,} distances"
                )
            return self._chain_sums.distance_counts(middles)
        return distance_polynomials.distance_counts(self._rules, order, self._sizes.at(order))

    def harary(self, order: int) -> gmpy2.mpfr:
        if middles := self._middles(order):
            return self._chain_sums.harary(middles)
        pairs = enumerate(self.distance_counts(order)[1:], start=1)
        return gmpy2.fsum(gmpy2.mpfr(count) / distance for distance, count in pairs)

    def _balaban_j(self, order: int) -> gmpy2.mpfr | None:
        """None if the member must be built."""
        if middles := self._middles(order):
            return gmpy2.mpfr(self._chain_sums.balaban_j(middles))
        return descent.balaban_j(self._member(order)) if self.can_descend(order) else None
