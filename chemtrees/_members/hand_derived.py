"""Closed forms for the three families of `paper.py`. They are a few times faster than the general route.

Each holds from its family's first order on, and takes O(log k) multiplications.
"""

from collections.abc import Callable

import gmpy2

ClosedForm = Callable[[int], int]


def _fibonacci_pair(k: int) -> tuple[int, int]:
    """F(k) and F(k+1), for any k from -2 up."""
    after, last = gmpy2.fib2(k + 3)
    following = after - last
    return last - following, following


def _sign(k: int) -> int:
    return -1 if k % 2 else 1


def binomial_wiener(k: int) -> int:
    return (((k - 1) << (2 * k)) + (1 << k)) >> 1


def fibonacci_root_distance(k: int) -> int:
    f0, f1 = _fibonacci_pair(k)
    return (k * (f0 + f1) + (k + 2) * f0) // 5


def fibonacci_wiener(k: int) -> int:
    even, odd = _fibonacci_pair(2 * k)
    f0, _ = _fibonacci_pair(k)
    return ((10 * k - 11) * even + (20 * k - 8) * odd + 25 * f0 + (8 - 10 * k) * _sign(k)) // 50


def binary_fibonacci_root_distance(k: int) -> int:
    f2, f3 = _fibonacci_pair(k + 2)
    return ((k - 3) * f3 + 2 * (k - 2) * f2) // 5 + 2


def binary_fibonacci_wiener(k: int) -> int:
    even, odd = _fibonacci_pair(2 * k)
    f0, f1 = _fibonacci_pair(k)
    leading = (30 * k - 124) * even + (50 * k - 197) * odd
    return (leading + (30 * k + 155) * f0 + (40 * k + 175) * f1 + (22 - 10 * k) * _sign(k)) // 50


CLOSED_FORMS: dict[str, dict[str, ClosedForm]] = {
    "binomial": {
        "size": lambda k: 1 << k,
        "root_distance": lambda k: (k << k) >> 1,
        "wiener": binomial_wiener,
    },
    "fibonacci": {
        "size": lambda k: gmpy2.fib(k + 2),
        "root_distance": fibonacci_root_distance,
        "wiener": fibonacci_wiener,
    },
    "binary-fibonacci": {
        "size": lambda k: gmpy2.fib(k + 2) - 1,
        "root_distance": binary_fibonacci_root_distance,
        "wiener": binary_fibonacci_wiener,
    },
}
