"""The three trees of the paper: each one's definition, its generator and its closed forms.

K. Viswanathan Iyer and K. R. Udaya Kumar Reddy, "Wiener index of binomial trees and Fibonacci trees",
arXiv:0910.4432. The paper's Theorem 1 is `binomial_wiener`.

A tree of order k has n vertices. D is the sum of the distances from its root, and W, its Wiener index, is the
sum of the distances over all pairs of vertices. F is Fibonacci, with F(0) = 0 and F(1) = 1.

Each closed form takes O(log k) multiplications, and all its divisions are exact. `paper.py` reaches the same
values by the paper's own lemmas, and `comparison.py` sets them beside RDKit's and networkx's.

>>> import networkx as nx
>>> binomial_wiener(4), nx.wiener_index(binomial_tree(4))
(392, 392.0)
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import gmpy2
from gmpy2 import mpz

from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._indices.limits import MAX_VERTICES

if TYPE_CHECKING:
    import networkx as nx

# The binomial tree


def binomial_tree(k: int) -> nx.Graph:
    r"""The binomial tree of order k.

    Order 0 is one vertex. Order k is order k-1, with a second copy of it as the leftmost child of the root::

        k = 0    k = 1    k = 2      k = 3

          0        0        0          0
                   |       / \       / | \
                   1      2   1     4  2  1
                          |        / \  \
                          3       6   5  3
                                  |
                                  7

    Parameters
    ----------
    k : int
        The order, from 0 to 22.

    Returns
    -------
    networkx.Graph
        The nodes are 0..n-1, with root 0, and children are listed from left to right. The labels are those
        of `networkx.binomial_tree`.

    Examples
    --------
    >>> import chemtrees as ct
    >>> sorted(ct.binomial_tree(2).edges)
    [(0, 1), (0, 2), (2, 3)]
    """
    _require_buildable(binomial_size(k))
    tree = _VERTEX
    for _ in range(k):
        tree = _hang(tree, under=tree)
    return _graph(tree, newest_child_first=True)


def binomial_size(k: int) -> int:
    """n = 2^k"""
    return 1 << _order(k, first=0)


def binomial_root_distance(k: int) -> int:
    """D = k·2^(k-1)"""
    k = _order(k, first=0)
    return int(k * mpz(2) ** k // 2)


def binomial_wiener(k: int) -> int:
    """Theorem 1:  W = (k-1)·2^(2k-1) + 2^(k-1)

    >>> [binomial_wiener(k) for k in range(6)]  # OEIS A192021
    [0, 1, 10, 68, 392, 2064]
    """
    k = _order(k, first=0)
    return int(((k - 1) * mpz(4) ** k + mpz(2) ** k) // 2)  # halved last, so that k = 0 stays whole


# The Fibonacci tree


def fibonacci_tree(k: int) -> nx.Graph:
    r"""The Fibonacci tree of order k.

    Orders -1 and 0 are one vertex. Order k is order k-1, with order k-2 as the rightmost child of the root::

        k = 0    k = 1    k = 2      k = 3        k = 4

          0        0        0          0            0
                   |       / \       / | \       / | | \
                   1      1   2     1  2  3     1  2 3  5
                                          |          |  | \
                                          4          4  6  7

    Parameters
    ----------
    k : int
        The order, from -1 to 31.

    Returns
    -------
    networkx.Graph
        The nodes are 0..n-1, with root 0, and children are listed from left to right.

    Examples
    --------
    >>> import chemtrees as ct
    >>> list(ct.fibonacci_tree(3).edges)
    [(0, 1), (0, 2), (0, 3), (3, 4)]
    """
    _require_buildable(fibonacci_size(k))
    before, tree = _VERTEX, _VERTEX
    for _ in range(k):
        before, tree = tree, _hang(before, under=tree)
    return _graph(tree)


def fibonacci_size(k: int) -> int:
    """n = F(k+2)"""
    return int(gmpy2.fib(_order(k, first=-1) + 2))


def fibonacci_root_distance(k: int) -> int:
    """D = (k·F(k+2) + (k+2)·F(k)) / 5, the paper's equation (18)"""
    k = _order(k, first=-1)
    F_k, F_k1 = _fibonacci_pair(k)
    return int((k * (F_k + F_k1) + (k + 2) * F_k) // 5)


def fibonacci_wiener(k: int) -> int:
    """W = ((10k-11)·F(2k) + (20k-8)·F(2k+1) + 25·F(k) + (8-10k)·(-1)^k) / 50

    The paper has a loop for it, its Figure 4, and no closed form.

    >>> [fibonacci_wiener(k) for k in range(6)]  # OEIS A165910
    [0, 1, 4, 18, 62, 210]
    """
    k = _order(k, first=-1)
    F_2k, F_2k1 = _fibonacci_pair(2 * k)
    F_k, _ = _fibonacci_pair(k)
    sign = -1 if k % 2 else 1
    return int(((10 * k - 11) * F_2k + (20 * k - 8) * F_2k1 + 25 * F_k + (8 - 10 * k) * sign) // 50)


# The binary Fibonacci tree


def binary_fibonacci_tree(k: int) -> nx.Graph:
    r"""The binary Fibonacci tree of order k.

    Order 0 is empty. Order k is a new root, with order k-1 on its left and order k-2 on its right::

        k = 1    k = 2    k = 3        k = 4

          0        0        0            0
                  /        / \         /   \
                 1        1   3       1     5
                         /           / \   /
                        2           2   4 6
                                   /
                                  3

    Parameters
    ----------
    k : int
        The order, from 0 to 31.

    Returns
    -------
    networkx.Graph
        The nodes are 0..n-1, with root 0, and children are listed from left to right.

    Examples
    --------
    >>> import chemtrees as ct
    >>> list(ct.binary_fibonacci_tree(3).edges)
    [(0, 1), (0, 3), (1, 2)]
    """
    _require_buildable(binary_fibonacci_size(k))
    before, tree = _EMPTY, _EMPTY
    for _ in range(k):
        before, tree = tree, _hang(before, under=_hang(tree, under=_VERTEX))
    return _graph(tree)


def binary_fibonacci_size(k: int) -> int:
    """n = F(k+2) - 1"""
    return int(gmpy2.fib(_order(k, first=0) + 2) - 1)


def binary_fibonacci_root_distance(k: int) -> int:
    """D = ((k-3)·F(k+3) + 2(k-2)·F(k+2)) / 5 + 2, the paper's equation (22)"""
    k = _order(k, first=0)
    F_k2, F_k3 = _fibonacci_pair(k + 2)
    return int(((k - 3) * F_k3 + 2 * (k - 2) * F_k2) // 5 + 2)


def binary_fibonacci_wiener(k: int) -> int:
    """W = ((30k-124)·F(2k) + (50k-197)·F(2k+1) + (30k+155)·F(k) + (40k+175)·F(k+1) + (22-10k)·(-1)^k) / 50

    The paper's recurrence for it, equation (23), is wrong. `paper.lemma_3_corrected` has the right one.

    >>> [binary_fibonacci_wiener(k) for k in range(6)]  # OEIS A192019
    [0, 0, 1, 10, 50, 214]
    """
    k = _order(k, first=0)
    F_2k, F_2k1 = _fibonacci_pair(2 * k)
    F_k, F_k1 = _fibonacci_pair(k)
    sign = -1 if k % 2 else 1
    leading = (30 * k - 124) * F_2k + (50 * k - 197) * F_2k1
    return int((leading + (30 * k + 155) * F_k + (40 * k + 175) * F_k1 + (22 - 10 * k) * sign) // 50)


# What the three trees share

_Tree = list[int | None]  # the parent of each vertex; the root is vertex 0, and has none
_EMPTY: _Tree = []
_VERTEX: _Tree = [None]

_GREATEST_ORDER = 10**8  # its values have tens of millions of digits


def _hang(child: _Tree, under: _Tree) -> _Tree:
    """Join the root of `child` to the root of `under` by a new edge. The child takes the next numbers."""
    return under + [0 if parent is None else parent + len(under) for parent in child]


def _graph(tree: _Tree, newest_child_first: bool = False) -> nx.Graph:
    import networkx as nx

    vertices = range(1, len(tree))
    graph = nx.empty_graph(len(tree))
    graph.add_edges_from((tree[v], v) for v in (reversed(vertices) if newest_child_first else vertices))
    return graph


def _fibonacci_pair(i: int) -> tuple[mpz, mpz]:
    """F(i) and F(i+1). gmpy2 takes no negative index, so we step back from F(i+2) and F(i+3)."""
    F_i3, F_i2 = gmpy2.fib2(i + 3)
    F_i1 = F_i3 - F_i2
    return F_i2 - F_i1, F_i1


def _order(k: int, first: int) -> int:
    return whole_number(k, "the order", least=first, most=_GREATEST_ORDER)


def _require_buildable(size: int) -> None:
    if size > MAX_VERTICES:
        raise ChemtreesError(
            f"this tree has {brief(size)} vertices, past the limit of {MAX_VERTICES:,} for building; "
            "chemtrees.family gives its size and Wiener index without building it"
        )
