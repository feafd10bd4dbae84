"""Known faults and conventions. Each is replayed, and named only if it gives the value that came back."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rdkit import Chem

from chemtrees._chem.mol_graph import all_edges
from chemtrees._errors import ChemtreesError
from chemtrees._jobs.validation.suite import Case
from chemtrees._math.indices.by_matrices import MatrixStack
from chemtrees._math.indices.edge_list import EdgeList, sparse_adjacency
from chemtrees._math.indices.quantities import Array, Graphs
from chemtrees._math.indices.routes import connected_graph
from chemtrees._math.indices.selection import index_of
from chemtrees._math.indices.table import Number, value_of

# Zero comes first, so it is the one named where several give the same value.
_SENTINELS = [
    0,
    *sorted(
        {-1}
        | {10**power - less for power in range(2, 13) for less in (0, 1)}
        | {2**power - less for power in (7, 8, 15, 16, 31, 32, 63) for less in (0, 1)}
    ),
]


class Explanation(NamedTuple):
    """What a tool with these conventions and faults returns."""

    value: Number
    conventions: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()
    is_exact: bool = True  # false where the value went through rounded arithmetic

    @property
    def cause(self) -> str:
        return " and ".join(self.conventions + self.faults)

    def then(self, value: Number, cause: str, is_convention: bool = False) -> "Explanation":
        if is_convention:
            return self._replace(value=value, conventions=(*self.conventions, cause))
        return self._replace(value=value, faults=(*self.faults, cause))


def explanations(case: Case) -> Iterator[Explanation]:
    """The simplest come first."""
    readings = _readings(case)
    yield from readings
    for reading in readings:
        if case.expected is not None and reading.is_exact and reading.value % 1 == 0:
            yield from _integer_faults(case, reading)
    if case.expected is not None and not index_of(case.index).is_integer:
        yield readings[0].then(float(np.float32(case.expected)), "single precision")


def under_conventions(case: Case, conventions: tuple[str, ...]) -> Number | None:
    """What a tool that always follows these conventions must return for this case."""
    return next((r.value for r in _readings(case) if r.conventions == conventions and not r.faults), None)


@lru_cache(maxsize=256)
def _readings(case: Case) -> list[Explanation]:
    index = index_of(case.index)
    if case.expected is not None:
        readings = list(_connected_readings(case))
    else:
        readings = list(_disconnected_readings(case)) if len(Chem.GetMolFrags(case.mol)) > 1 else []
    doubled = [r.then(2 * r.value, "twice the value", index.often_doubled) for r in readings]
    return readings + doubled


def _connected_readings(case: Case) -> Iterator[Explanation]:
    assert case.expected is not None
    mol, exact = case.mol, index_of(case.index).is_integer
    yield Explanation(case.expected, is_exact=exact)
    for convention, variant in (
        ("explicit hydrogens counted", mol),
        ("isotopic hydrogens counted (deuterium)", Chem.RemoveHs(mol)),
        ("all hydrogens counted, implicit ones too", Chem.AddHs(mol)),
    ):
        value = _of_graph(case.index, all_edges(variant))
        yield Explanation(value, (convention,), is_exact=exact)
    for conventions, variant in (((), Chem.RemoveAllHs(mol)), (("explicit hydrogens counted",), mol)):
        edges = all_edges(variant)
        bonds = map(variant.GetBondBetweenAtoms, edges.u.tolist(), edges.v.tolist())
        orders = np.array([bond.GetBondTypeAsDouble() for bond in bonds])
        for convention, lengths in (
            ("bond orders weighted", 1 / orders),
            ("bond orders weighted as lengths", orders),
        ):
            if (orders == 1).all():
                value = _of_graph(case.index, edges)
            else:
                value = _from_matrix(case.index, edges, _distances(edges, lengths))
            yield Explanation(value, (*conventions, convention), is_exact=False)


def _disconnected_readings(case: Case) -> Iterator[Explanation]:
    for conventions, mol in (
        ((), case.mol),
        (("all hydrogens counted, implicit ones too",), Chem.AddHs(case.mol)),
    ):
        edges = all_edges(mol)
        distances = _distances(edges)
        if index_of(case.index).is_local:
            value = _from_matrix(case.index, edges, distances)
            yield Explanation(value, (*conventions, "summed over the fragments"), is_exact=False)
        for sentinel in _SENTINELS:
            value = _from_matrix(case.index, edges, np.where(np.isinf(distances), sentinel, distances))
            fault = f"a sentinel ({sentinel}) for disconnected pairs"
            yield Explanation(value, conventions, (fault,), is_exact=index_of(case.index).is_integer)


def _distances(edges: EdgeList, lengths: Array | None = None) -> Array:
    from scipy.sparse.csgraph import dijkstra

    return dijkstra(sparse_adjacency(*edges, lengths))


def _of_graph(index: str, edges: EdgeList) -> Number:
    return _value(connected_graph(edges), index)


def _from_matrix(index: str, edges: EdgeList, distances: Array) -> Number:
    adjacency = sparse_adjacency(*edges).toarray() > 0
    with np.errstate(all="ignore"):
        return _value(MatrixStack.of(distances[None], adjacency[None]), index)


def _value(graph: Graphs, index: str) -> Number:
    """NaN, which matches no answer, where the index has no value."""
    try:
        return value_of(graph, index_of(index))
    except ChemtreesError:
        return math.nan


def _integer_faults(case: Case, reading: Explanation) -> Iterator[Explanation]:
    value = int(reading.value)
    if value >= 2**30:
        for factor in (1, 2, 4):  # the sum may be halved once or twice after it overflows
            unsigned = factor * value % 2**32
            for total in (unsigned, (unsigned + 2**31) % 2**32 - 2**31, min(factor * value, 2**31 - 1)):
                for result in (total / factor, total // factor, int(total / factor)):
                    yield reading.then(result, "32-bit overflow")
    if 2**23 <= value < 2**127:
        yield reading.then(float(np.float32(value)), "single precision")
        if case.index == "wiener" and not reading.cause:
            yield from (reading.then(total, "single precision") for total in _float32_sums(case))


def _float32_sums(case: Case) -> Iterator[float]:
    """W as the usual loops and numpy calls add it up in single precision."""
    matrix = _distances(all_edges(case.mol)).astype(np.float32)
    upper, lower = np.triu(matrix), np.tril(matrix)
    for terms, share in ((matrix, 2), (upper, 1), (lower, 1), (upper[upper > 0], 1), (matrix.sum(axis=1), 2)):
        yield float(terms.sum()) / share
        yield float(terms.cumsum()[-1]) / share
