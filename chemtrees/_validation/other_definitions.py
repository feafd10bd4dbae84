"""How other programs compute the connectivity, shape and Ipc indices, where they differ from us."""

import math
from collections.abc import Iterator

import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._indices.quantities import Graphs
from chemtrees._indices.selection import index_of
from chemtrees._indices.table import value_of

_MOST_ATOMS = 300


def _closed_paths(graph: Graphs, length: int) -> Iterator[list[int]]:
    """The paths of three or four bonds whose last bond closes a ring, each as a list of atoms.

    The atom at which a tail meets its ring is in the list twice.
    """
    import networkx as nx

    bonds = nx.Graph(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
    for ring in nx.simple_cycles(bonds, length_bound=length):
        if len(ring) == length:
            yield ring
        else:
            yield from ([tail, atom, *ring] for atom in ring for tail in bonds[atom] if tail not in ring)


def chi_with_rings(graph: Graphs, length: int) -> float:
    """RDKit's sum, in which a path may end by closing a ring."""
    weights = (math.prod(graph.degree[path].tolist()) ** -0.5 for path in _closed_paths(graph, length))
    return value_of(graph, index_of(f"chi{length}")) + math.fsum(weights)


def kappa3(graph: Graphs, with_rings: bool, as_in_rdkit: bool) -> float:
    """RDKit has the exponents of n - 2 and n - 3 the other way round, if n is even."""
    n, paths = graph.size, value_of(graph, index_of("paths3"))
    if with_rings:
        paths += sum(1 for _ in _closed_paths(graph, 3))
    if n % 2:
        return (n - 1) * (n - 3) ** 2 / paths**2
    return (n - 2) * (n - 3) * (n - 3 if as_in_rdkit else n - 2) / paths**2


def chi0_without_lone_atoms(graph: Graphs) -> float:
    """An ion such as Na+ has the degree 0, and so has no weight."""
    return math.fsum(degree**-0.5 for degree in graph.degree.tolist() if degree)


def ipc_in_floats(graph: Graphs, times_the_total: bool) -> float:
    """By the recurrence of Le Verrier and Faddeev, whose differences lose every digit in a large graph."""
    if graph.size > _MOST_ATOMS:
        raise ChemtreesError("too large to replay")
    adjacency = np.zeros((graph.size, graph.size))
    adjacency[graph.u, graph.v] = adjacency[graph.v, graph.u] = 1
    product, coefficients = adjacency, [1.0]
    for k in range(1, graph.size + 1):
        coefficients.append(1 / k * float(product.trace()))
        product = adjacency @ (product - coefficients[-1] * np.eye(graph.size))
    total = math.fsum(map(abs, coefficients))
    entropy = -math.fsum(abs(c) / total * math.log2(abs(c) / total) for c in coefficients if c)
    return entropy * total if times_the_total else entropy
