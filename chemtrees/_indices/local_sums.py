"""A degree-based index with its modifiers, as a function of a graph's *classes*.

A class is the vertices with one value, or the edges with one pair of values. The value is the degree, or what
a modifier puts in its place. Butane has the classes {(1,): 2, (2,): 2, (1, 2): 2, (2, 2): 1}. With m for the
count of a class, and f for its term:

    sum = I = Σ m·f        product = Π f^m        entropy = ln I - (Σ m·f·ln f)/I

A coindex counts the pairs of vertices of each two classes, less the edges between them. The reverse and Revan
degrees only rename the classes of the plain degree.
"""

import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any

import gmpy2

from chemtrees._errors import ChemtreesError, match_name, roughly
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._indices.edge_terms import EdgeTerm, in_words
from chemtrees._indices.limits import MAX_DIGITS

Classes = Mapping[tuple[int, ...], int]

DEGREE_KINDS = ["degree", "neighbour_sum", "connection", "reverse", "revan"]
POLYNOMIAL = "polynomial"  # the way of combining that gives the M-polynomial as text

_COMBINATIONS = ["product", "entropy"]
_RENAMINGS = ("reverse", "revan")
_PRECISION = 128  # bits, since a count may be far past the range of a float


def degree_kind(name: object) -> str:
    return match_name(
        name.replace("neighbor", "neighbour") if isinstance(name, str) else name,
        DEGREE_KINDS,
        "kind of degree",
    )


def renamed(classes: Classes, degrees: str) -> Classes:
    """The classes by this kind of degree, from those by the kind that `counted_by` gives."""
    present = [key[0] for key in classes if len(key) == 1]
    if degrees not in _RENAMINGS or not present:
        return classes
    mirror = max(present) + (1 if degrees == "reverse" else min(present))
    return {tuple(mirror - value for value in reversed(key)): count for key, count in classes.items()}


def counted_by(degrees: str) -> str:
    return "degree" if degrees in _RENAMINGS else degrees


def of_edges(classes: Classes) -> dict[tuple[int, int], int]:
    return {(key[0], key[1]): count for key, count in sorted(classes.items()) if len(key) == 2}


@dataclass(frozen=True)
class LocalSum:
    term: EdgeTerm
    degrees: str = "degree"
    combination: str = "sum"
    is_a_coindex: bool = False

    @property
    def is_integer(self) -> bool:
        return self.term.is_integer and self.combination in ("sum", "product")

    def modified(self, modifiers: Sequence[str]) -> "LocalSum":
        """This index with the words after its colons applied, as in `abc:neighbour_sum:product`.

        It takes at most one kind of degree, one way to combine the terms, and one `coindex`, in any order.
        """
        local = self
        for typed in modifiers:
            known = [*DEGREE_KINDS, *_COMBINATIONS, "coindex"]
            modifier = match_name(typed.replace("neighbor", "neighbour"), known, "modifier")
            if modifier in DEGREE_KINDS:
                if local.degrees != "degree":
                    raise ChemtreesError(
                        f"{local.degrees} and {modifier} are two kinds of degree; choose one"
                    )
                local = replace(local, degrees=modifier)
            elif modifier in _COMBINATIONS:
                if local.combination != "sum":
                    raise ChemtreesError(
                        f"{local.combination} and {modifier} both combine the terms; choose one"
                    )
                local = replace(local, combination=modifier)
            elif local.term.is_of_a_vertex or local.is_a_coindex:
                raise ChemtreesError(
                    "coindex runs over pairs of vertices, so it takes a term in a and b, once"
                )
            else:
                local = replace(local, is_a_coindex=True)
        if local.term.symbols and local.combination != "sum":
            raise ChemtreesError(
                f"{local.combination} needs numbers for its terms, and not {local.term.symbols[0]}"
            )
        return local

    def counts(self, classes: Classes) -> dict[tuple[int, ...], int]:
        """The classes that the index runs over, each with its count. None is empty."""
        classes = renamed(classes, self.degrees)
        if not self.is_a_coindex:
            return {key: count for key, count in classes.items() if len(key) == 2 - self.term.is_of_a_vertex}
        vertices = sorted((key[0], count) for key, count in classes.items() if len(key) == 1)
        apart: dict[tuple[int, ...], int] = {
            (a, b): (math.comb(first, 2) if a == b else first * second) - classes.get((a, b), 0)
            for (a, first), (b, second) in combinations_with_replacement(vertices, 2)
        }
        return {key: count for key, count in apart.items() if count}

    def term_of(self, key: tuple[int, ...]) -> int | float:
        value = self.term(*key)
        if self.combination == "entropy" and value < 0:
            raise Undefined(
                f"an entropy needs terms that are not negative, and "
                f"{self.term.text} is {value:g} for {in_words(key)}"
            )
        return value

    def limit_digits(self, counts: Classes) -> None:
        """Refuse an exact product that is too long, without computing it."""
        if self.combination != "product" or not self.is_integer or not all(map(self.term_of, counts)):
            return
        digits = int(
            sum(count * Fraction(math.log10(abs(self.term_of(key)))) for key, count in counts.items())
        )
        if digits > MAX_DIGITS:
            raise ChemtreesError(
                f"the product needs {roughly(digits)} digits, past the limit of {MAX_DIGITS:,}"
            )

    def total(self, counts: Classes) -> Any:
        """The index. It is rounded only once, so a sum equals that over a built molecule's edges."""
        if self.combination == POLYNOMIAL:
            return as_m_polynomial(counts)
        terms = [(self.term_of(key), count) for key, count in counts.items()]
        if self.combination == "product":
            self.limit_digits(counts)
            return _product(terms, self.is_integer)
        total = sum(Fraction(term) * count for term, count in terms)
        if self.combination == "sum":
            return int(total) if self.is_integer else float(total)
        if terms and not total:
            raise Undefined(f"the entropy is undefined, as {self.term.text} is 0 throughout")
        with gmpy2.context(precision=_PRECISION):
            shares = [(gmpy2.mpfr(Fraction(term) / total), count) for term, count in terms if term]
            return float(sum(-count * share * gmpy2.log(share) for share, count in shares)) + 0.0


def _product(terms: list[tuple[int | float, int]], is_integer: bool) -> int | float:
    if not all(term for term, _ in terms):
        return 0 if is_integer else 0.0
    sign = (-1) ** (sum(count for term, count in terms if term < 0) % 2)
    powers = [(abs(term), count) for term, count in terms if abs(term) != 1]
    if is_integer:
        return sign * int(math.prod(gmpy2.mpz(term) ** count for term, count in powers))
    with gmpy2.context(precision=_PRECISION):
        size = float(gmpy2.exp(sum(count * gmpy2.log(gmpy2.mpfr(term)) for term, count in powers)))
    if not sys.float_info.min <= size <= sys.float_info.max:
        raise ChemtreesError(f"the product is too {'large' if size > 1 else 'small'} for a float")
    return sign * size


def as_m_polynomial(counts: Classes) -> str:
    """The edge classes as text. Butane gives `2*x*y^2 + x^2*y^2`."""
    terms = []
    for (a, b), count in of_edges(counts).items():
        factors = [gmpy2.digits(count)] if count > 1 else []
        for letter, exponent in (("x", a), ("y", b)):
            if exponent == 1:
                factors.append(letter)
            elif exponent:
                factors.append(f"{letter}^{exponent}")
        terms.append("*".join(factors) or "1")
    return " + ".join(terms) or "0"
