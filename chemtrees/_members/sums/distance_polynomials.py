"""The joining rule on polynomials, whose coefficient of x^d counts what lies at distance d.

A polynomial is packed into one integer, so that GMP's fast multiplication multiplies it. This is Kronecker
substitution; `_formulas/recurrences.py` has an example and a source.
"""

from typing import NamedTuple

import gmpy2

from chemtrees._graphs.block import Block
from chemtrees._members.rules.rules import Rules, Unfolding
from chemtrees._members.sums.measures import on_graph


class _Polynomials(NamedTuple):
    from_root: int
    pairs: int


def coefficient_bits(size: int) -> int:
    return 2 * size.bit_length()


def distance_counts(rules: Rules, order: int, size: int) -> list[int]:
    """Item d counts the pairs at distance d in the member, which has this size. Item 0 is the size."""
    bits = coefficient_bits(size)

    def join(block: Block, branches: list[_Polynomials]) -> _Polynomials:
        def seen_from(vertex: int, among: int) -> int:
            """The vertices of the first `among` branches, by their distance from a vertex of the block."""
            row = block.distances[vertex]
            return sum(branches[other].from_root << bits * row[other] for other in range(among))

        across = sum(
            branches[vertex].from_root * seen_from(vertex, vertex) for vertex in range(1, block.size)
        )
        return _Polynomials(seen_from(0, block.size), across + sum(branch.pairs for branch in branches))

    member = Unfolding(rules, on_graph(_Polynomials(gmpy2.mpz(1), gmpy2.mpz(0)), join)).at_without_keeping(
        order
    )
    return [int(count) for count in gmpy2.unpack(member.pairs + size, bits)] if size else [0]
