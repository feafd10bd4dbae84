"""The paper's own route to the Wiener index, to be read beside it.

K. Viswanathan Iyer and K. R. Udaya Kumar Reddy, "Wiener index of binomial trees and Fibonacci trees",
arXiv:0910.4432. The closed forms in `trees.py` are faster, and the tests hold them against this route.
docs/mathematics.md shows where the printed text is wrong.
"""

from typing import NamedTuple

from chemtrees._errors import whole_number


class Rooted(NamedTuple):
    """A tree's size n, the sum D of distances from its root, and its Wiener index W."""

    n: int
    D: int
    W: int


def lemma_1(a: Rooted, b: Rooted) -> Rooted:
    """Merge the two roots into one vertex.

    Two ethanes make propane:

    >>> lemma_1(Rooted(2, 1, 1), Rooted(2, 1, 1))
    Rooted(n=3, D=2, W=4)
    """
    return Rooted(a.n + b.n - 1, a.D + b.D, a.W + b.W + (a.n - 1) * b.D + (b.n - 1) * a.D)


def corollary_1(a: Rooted, b: Rooted) -> Rooted:
    """Hang the root of b under the root of a by a new edge.

    Two ethanes make butane:

    >>> corollary_1(Rooted(2, 1, 1), Rooted(2, 1, 1))
    Rooted(n=4, D=4, W=10)
    """
    return Rooted(a.n + b.n, a.D + b.D + b.n, a.W + b.W + a.n * b.D + b.n * a.D + a.n * b.n)


def binomial_by_corollary_1(k: int) -> int:
    """W of the binomial tree, by hanging the tree under itself k times.

    Theorem 1, which is `trees.binomial_wiener`, is the solution of this recurrence.

    >>> [binomial_by_corollary_1(k) for k in range(6)]
    [0, 1, 10, 68, 392, 2064]
    """
    tree = Rooted(n=1, D=0, W=0)
    for _ in range(whole_number(k, "the order", least=0)):
        tree = corollary_1(tree, tree)
    return tree.W


def fibonacci_numbers(last: int) -> list[int]:
    """F(0) to F(last): step 1 of Figure 4."""
    numbers = [0, 1]
    while len(numbers) <= last:
        numbers.append(numbers[-1] + numbers[-2])
    return numbers


def figure_4(k: int) -> int:
    """W of the Fibonacci tree, by Lemma 2.

    The figure multiplies by 0.2, which rounds, and has no result below k = 3. Here the division is exact,
    and the loop starts from orders 0 and 1.

    >>> [figure_4(k) for k in range(-1, 6)]
    [0, 0, 1, 4, 18, 62, 210]
    """
    k = whole_number(k, "the order", least=-1)
    F = fibonacci_numbers(k + 1)

    def D(i: int) -> int:  # equation (18)
        return (i * F[i + 2] + (i + 2) * F[i]) // 5

    before, last = 0, 1
    for i in range(2, k + 1):
        before, last = last, last + before + F[i + 1] * D(i - 2) + F[i] * D(i - 1) + F[i + 1] * F[i]
    return last if k >= 1 else 0


def lemma_3_corrected(k: int) -> int:
    """W of the binary Fibonacci tree.

    Equation (23) takes the left subtree with the new root attached for the left subtree alone. Using
    Corollary 1 twice, once for each subtree, gives this recurrence instead.

    >>> [lemma_3_corrected(k) for k in range(6)]
    [0, 0, 1, 10, 50, 214]
    """
    k = whole_number(k, "the order", least=0)
    F = fibonacci_numbers(k + 2)

    def D(i: int) -> int:  # equation (22)
        return ((i - 3) * F[i + 3] + 2 * (i - 2) * F[i + 2]) // 5 + 2

    before, last = 0, 0
    for i in range(2, k + 1):
        across = F[i + 1] * D(i - 2) + F[i] * D(i - 1) + 2 * F[i + 1] * F[i] - F[i + 2]
        before, last = last, last + before + across
    return last
