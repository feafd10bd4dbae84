"""Prove that a sequence with a linear recurrence never becomes negative."""

from collections.abc import Callable
from itertools import accumulate, pairwise

from chemtrees._formulas.recurrences import shortest_recurrence

_GREATEST_ROOT_TRIED = 64


def is_never_negative(term: Callable[[int], int], rank: int) -> bool:
    """Whether that is proved for term(0), term(1), and so on. False may only mean that no proof was found.

    A recurrence with no negative coefficient keeps terms that start non-negative so. And if a(0) and every
    a(n + 1) - r·a(n) are non-negative, for some r > 0, so is every a(n). That step removes the root r.
    """
    recurrence = shortest_recurrence(term, 0, rank)
    terms = list(recurrence.first_terms)
    polynomial = [1, *(-coefficient for coefficient in recurrence.coefficients)]
    while min(terms, default=0) >= 0:
        if max(polynomial[1:], default=0) <= 0:
            return True
        for root in range(1, _GREATEST_ROOT_TRIED + 1):
            *quotient, remainder = _divided(polynomial, root)
            if not remainder:
                break
        else:
            return False
        polynomial = quotient
        terms = [later - root * earlier for earlier, later in pairwise(terms)]
    return False


def _divided(polynomial: list[int], root: int) -> list[int]:
    """Horner's scheme: the quotient by x - root, followed by the remainder."""
    return list(accumulate(polynomial, lambda carried, coefficient: carried * root + coefficient))
