"""The known faults and conventions of other programs.

Each is replayed on the molecule, and named only if it gives the program's value.
"""

import math
import operator
from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial
from itertools import product
from typing import NamedTuple

import numpy as np
from rdkit import Chem

from chemtrees._describe.evaluation import MOST_ATOMS_FOR_MATRIX, distance_matrix, largest_of
from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import Array, EdgeList, sparse_adjacency
from chemtrees._indices.by_matrices import MatrixStack
from chemtrees._indices.quantities import Graphs
from chemtrees._indices.routes import connected_graph
from chemtrees._indices.selection import index_of
from chemtrees._indices.table import Number, value_of
from chemtrees._molecules.mol_graph import all_edges, heavy_edges
from chemtrees._validation.answers import Answer

_MOST_ATOMS_REPLAYED = 3_000  # where that takes a whole matrix
_MOST_ATOMS_WITHOUT_SCIPY = 30  # importing scipy would take a quarter of the time of a quick run
# Where several give the same value, the first is named.
_SENTINELS = [
    0,
    -1,
    *(10**power - less for less in (0, 1) for power in range(2, 13)),
    *(2**power - less for less in (1, 0) for power in (7, 8, 15, 16, 31, 32, 63)),
]
_EXPLICIT, _ISOTOPIC = "explicit hydrogens counted", "isotopic hydrogens counted (deuterium)"
_ALL_HYDROGENS = "all hydrogens counted, implicit ones too"
_WEIGHTED, _AS_LENGTHS = "bond orders weighted", "bond orders weighted as lengths"
_AS_EDGES, _IN_DEGREES = "a double bond counted as two edges", "a double bond counted twice in the degrees"
_DOUBLED, _LARGEST = "twice the value", "the largest fragment alone"
_BOTH_ENDS = "an edge counts only if both of its ends are nearer"
_LOGARITHMS: dict[str, Callable[[Number], Number]] = {
    "the logarithm to base 10": math.log10,
    "the natural logarithm": math.log,
    "the logarithm to base 10 of one plus the value": lambda value: math.log10(1 + value),
    "the natural logarithm of one plus the value": lambda value: math.log(1 + value),
}
_VARIANTS: dict[str | None, Callable[[Chem.Mol], Chem.Mol]] = {
    None: partial(Chem.RemoveAllHs, sanitize=False),
    _EXPLICIT: Chem.Mol,
    _ISOTOPIC: partial(Chem.RemoveHs, sanitize=False),
    _ALL_HYDROGENS: Chem.AddHs,
}


def _path_lengths(edges: EdgeList, lengths: Array) -> Array:
    """The length of the shortest path between each two atoms, for bonds of these lengths."""
    if edges.size > _MOST_ATOMS_WITHOUT_SCIPY:
        from scipy.sparse.csgraph import dijkstra

        return dijkstra(sparse_adjacency(edges.size, edges.u, edges.v, lengths))
    # Floyd's algorithm: let the paths pass through one more atom at each step.
    distances = np.full((edges.size, edges.size), np.inf)
    np.fill_diagonal(distances, 0)
    distances[edges.u, edges.v] = distances[edges.v, edges.u] = lengths
    for atom in range(edges.size):
        through_atom = distances[:, atom, None] + distances[atom]
        np.minimum(distances, through_atom, out=distances)
    return distances


class Views:
    """The graphs that different tools make of one molecule. Each is made once, and serves every index."""

    def __init__(self, make_mol: Callable[[], Chem.Mol]) -> None:
        self._make_mol = make_mol
        self._variants: dict[str | None, tuple[Chem.Mol, EdgeList]] = {}
        self._distances: dict[tuple[str | None, str | None], Array] = {}
        self._graphs: dict[tuple[str | None, str | None, float | None], Graphs] = {}

    @cached_property
    def mol(self) -> Chem.Mol:
        return self._make_mol()

    @cached_property
    def is_salt(self) -> bool:
        return len(Chem.GetMolFrags(self._variant(None)[0])) > 1

    @cached_property
    def largest_fragment(self) -> Graphs:
        edges = heavy_edges(self.mol)
        if 0 < edges.size <= _MOST_ATOMS_WITHOUT_SCIPY:
            fragment_sizes = np.isfinite(_path_lengths(edges, np.ones(len(edges.u)))).sum(axis=1)
            largest = edges.among(fragment_sizes == fragment_sizes.max())
            if largest.size == fragment_sizes.max():  # otherwise there is a tie, which `largest_of` breaks
                return connected_graph(largest)
        return largest_of(edges)

    @cached_property
    def with_edges_by_both_ends(self) -> Graphs:
        """The graph in which an edge is nearer u than v only if both of its ends are. Odd rings show this."""
        edges, distances = self._variant(None)[1], self.distances(None, None)
        if len(edges.u) > _MOST_ATOMS_REPLAYED:
            raise ChemtreesError("too large to replay")
        graph = MatrixStack(distances.astype(np.int64)[None], edges.u, edges.v)
        to_u, to_v = distances[edges.u], distances[edges.v]  # a row for each edge, a column for each vertex
        graph.edge_sides = np.array(
            [
                (is_nearer[:, edges.u] & is_nearer[:, edges.v]).sum(axis=1)
                for is_nearer in (to_u < to_v, to_v < to_u)
            ]
        )
        return graph

    def graph(self, hydrogens: str | None, weights: str | None, no_path: float | None) -> Graphs:
        if (key := (hydrogens, weights, no_path)) not in self._graphs:
            self._graphs[key] = self._new_graph(*key)
        return self._graphs[key]

    def distances(self, hydrogens: str | None, weights: str | None) -> Array:
        if (key := (hydrogens, weights)) not in self._distances:
            self._distances[key] = self._new_distances(*key)
        return self._distances[key]

    def _variant(self, hydrogens: str | None) -> tuple[Chem.Mol, EdgeList]:
        if hydrogens not in self._variants:
            mol = _VARIANTS[hydrogens](self.mol)
            self._variants[hydrogens] = mol, all_edges(mol)
        return self._variants[hydrogens]

    def _new_distances(self, hydrogens: str | None, weights: str | None) -> Array:
        mol, edges = self._variant(hydrogens)
        if edges.size > _MOST_ATOMS_REPLAYED:
            raise ChemtreesError("too large to replay")
        # scipy takes longer to start than RDKit to finish.
        if not weights and edges.size <= MOST_ATOMS_FOR_MATRIX:
            distances = distance_matrix(mol)
            return np.where(distances < edges.size, distances, np.inf)
        if not weights:
            return _path_lengths(edges, np.ones(len(edges.u)))
        orders = self._orders(mol, edges)
        lengths = orders if weights == _AS_LENGTHS else 1 / orders
        return _path_lengths(edges, lengths)

    @staticmethod
    def _orders(mol: Chem.Mol, edges: EdgeList) -> Array:
        bonds = map(mol.GetBondBetweenAtoms, edges.u.tolist(), edges.v.tolist())
        return np.array([bond.GetBondTypeAsDouble() or 1 for bond in bonds])

    def _multigraph(self, hydrogens: str | None, repeats_edges: bool) -> Graphs:
        """The Kekulé form, with each bond counted as often as its order says."""
        mol, edges = self._variant(hydrogens)
        Chem.Kekulize(kekule := Chem.Mol(mol), clearAromaticFlags=True)
        orders, distances = self._orders(kekule, edges).astype(int), self.distances(hydrogens, None)[None]
        graph = MatrixStack(distances, edges.u.repeat(orders), edges.v.repeat(orders))
        if repeats_edges:
            return graph
        simple = MatrixStack(distances, edges.u, edges.v)
        # The edges are counted from the degrees, so that count is fixed before the degrees change.
        simple.edge_counts = np.array([len(edges.u)])
        simple.degree = graph.degree
        return simple

    def _new_graph(self, hydrogens: str | None, weights: str | None, no_path: float | None) -> Graphs:
        mol, edges = self._variant(hydrogens)
        if weights in (_AS_EDGES, _IN_DEGREES):
            return self._multigraph(hydrogens, repeats_edges=weights == _AS_EDGES)
        is_plain = no_path is None and (not weights or (self._orders(mol, edges) == 1).all())
        if is_plain and (edges.size > MOST_ATOMS_FOR_MATRIX or self.is_salt):
            return connected_graph(edges)
        distances = self.distances(hydrogens, None if is_plain else weights)
        if no_path is not None:
            distances = np.where(np.isinf(distances), no_path, distances)
        return MatrixStack((distances.astype(np.int64) if is_plain else distances)[None], edges.u, edges.v)


class Recipe(NamedTuple):
    """One way in which a program may compute a value that differs from ours."""

    graph: Callable[[Views], Graphs]
    conventions: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()
    is_exact: bool = True  # false where the value goes through rounded arithmetic
    rescale: Callable[[Number], Number] = operator.pos  # applied to the index of that graph


class Explanation(NamedTuple):
    """What a tool with these conventions and faults returns."""

    value: Number
    conventions: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()
    is_exact: bool = True

    @property
    def cause(self) -> str:
        return " and ".join(self.conventions + self.faults)

    @property
    def kind(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return self.conventions, self.faults

    def fits(self, answer: Answer) -> bool:
        # Logarithms are small, so one that is printed with few decimals would match by chance.
        is_coarse = answer.last_digit is not None and answer.last_digit > -2
        if is_coarse and not _LOGARITHMS.keys().isdisjoint(self.conventions):
            return answer.is_precisely(self.value, exactly=False)
        return answer.matches(self.value, self.is_exact)

    def then(self, value: Number, fault: str) -> "Explanation":
        return self._replace(value=value, faults=(*self.faults, fault))


def _on(
    hydrogens: str | None, weights: str | None = None, no_path: float | None = None
) -> Callable[[Views], Graphs]:
    return lambda views: views.graph(hydrogens, weights, no_path)


@cache
def recipes(index: str, is_salt: bool) -> list[Recipe]:
    """Every known recipe for this index, with the simplest first."""
    plain = list(_for_a_salt(index) if is_salt else _for_a_molecule(index))
    doubled = [recipe._replace(rescale=partial(operator.mul, 2)) for recipe in plain]
    if index_of(index).often_doubled:
        doubled = [recipe._replace(conventions=(*recipe.conventions, _DOUBLED)) for recipe in doubled]
    else:
        doubled = [recipe._replace(faults=(*recipe.faults, _DOUBLED)) for recipe in doubled]
    logarithms = [
        recipe._replace(conventions=(*recipe.conventions, name), is_exact=False, rescale=logarithm)
        for recipe in plain
        if recipe.conventions in ((), (_LARGEST,) if is_salt else (_ALL_HYDROGENS,))
        for name, logarithm in _LOGARITHMS.items()
    ]
    return plain + doubled + logarithms


def _for_a_molecule(index: str) -> Iterator[Recipe]:
    """The ways in which a program may compute this index: with hydrogens, with bond orders, or with both."""
    for hydrogens in _VARIANTS:
        yield Recipe(_on(hydrogens), (hydrogens,) if hydrogens else (), is_exact=index_of(index).is_integer)
    for hydrogens in (None, _EXPLICIT):
        for weights in (_WEIGHTED, _AS_LENGTHS):
            yield Recipe(
                _on(hydrogens, weights), (hydrogens, weights) if hydrogens else (weights,), is_exact=False
            )
    if index in ("edge_pi", "edge_szeged"):
        yield Recipe(lambda views: views.with_edges_by_both_ends, (_BOTH_ENDS,))
    counts_edges = index_of(index).term or index_of(index).standard in (
        "edges",
        "energy",
        "estrada",
        "spectral_radius",
    )
    if not counts_edges:
        return
    for hydrogens, weights in product((None, _ALL_HYDROGENS), (_AS_EDGES, _IN_DEGREES)):
        yield Recipe(
            _on(hydrogens, weights), (hydrogens, weights) if hydrogens else (weights,), is_exact=False
        )


def _for_a_salt(index: str) -> Iterator[Recipe]:
    is_exact = index_of(index).is_integer
    for hydrogens in (None, _ALL_HYDROGENS):
        conventions = (hydrogens,) if hydrogens else ()
        if index_of(index).is_local:
            yield Recipe(
                _on(hydrogens, no_path=math.inf), (*conventions, "summed over the fragments"), is_exact=False
            )
        if not hydrogens:
            yield Recipe(lambda views: views.largest_fragment, (_LARGEST,), is_exact=is_exact)
        for sentinel in _SENTINELS:
            fault = f"a sentinel ({sentinel}) for disconnected pairs"
            yield Recipe(_on(hydrogens, no_path=sentinel), conventions, (fault,), is_exact)
            if sentinel == 10**8 and index == "balaban_j":  # RDKit's own
                yield Recipe(_on(hydrogens, _WEIGHTED, sentinel), (*conventions, _WEIGHTED), (fault,), False)


def replay(recipe: Recipe, views: Views, index: str) -> Explanation:
    """Follow a recipe. Where it gives no value the result is NaN, which matches no answer."""
    try:
        with np.errstate(all="ignore"):
            value = recipe.rescale(value_of(recipe.graph(views), index_of(index)))
    except (ChemtreesError, ValueError, ArithmeticError):  # a sentinel can take a formula out of its domain
        value = math.nan
    return Explanation(value, recipe.conventions, recipe.faults, recipe.is_exact)


def always_following(explanation: Explanation, views: Views, index: str) -> Number | None:
    """What a tool must return for a connected molecule if it always does what this explanation says.

    Causes that show only in some molecules, such as an overflow or a salt's sentinel, predict nothing. If it
    has only those, the result is None.
    """
    known = recipes(index, is_salt=False)
    everywhere = {cause for recipe in known for cause in recipe.conventions + recipe.faults}
    kind = tuple(tuple(filter(everywhere.__contains__, causes)) for causes in explanation.kind)
    if not any(kind):
        return None
    same = (recipe for recipe in known if (recipe.conventions, recipe.faults) == kind)
    return next((replay(recipe, views, index).value for recipe in same), None)


def explanations(views: Views, index: str) -> Iterator[Explanation]:
    """Every known way to get a value for this molecule, with the simplest first."""
    replayed = (replay(recipe, views, index) for recipe in recipes(index, views.is_salt))
    if views.is_salt:
        edges = heavy_edges(views.mol)
        if index == "balaban_j" and len(edges.u) == edges.size - 2:
            yield Explanation(0, faults=("0 where a salt's ring count makes the formula divide by zero",))
        yield from replayed
        return
    readings = list(replayed)
    yield from readings
    for reading in readings:
        if reading.is_exact and reading.value % 1 == 0:
            yield from _integer_faults(views, index, reading)
    if not index_of(index).is_integer:
        yield readings[0].then(float(np.float32(readings[0].value)), "single precision")


def _integer_faults(views: Views, index: str, reading: Explanation) -> Iterator[Explanation]:
    value = int(reading.value)
    if value >= 2**30:
        for factor in (1, 2, 4):  # the sum may be halved once or twice after it overflows
            unsigned = factor * value % 2**32
            for total in (unsigned, (unsigned + 2**31) % 2**32 - 2**31, min(factor * value, 2**31 - 1)):
                for result in (total / factor, total // factor, int(total / factor)):
                    yield reading.then(result, "32-bit overflow")
    if 2**23 <= value < 2**127:
        yield reading.then(float(np.float32(value)), "single precision")
        if index == "wiener" and not reading.cause and views.mol.GetNumAtoms() <= _MOST_ATOMS_REPLAYED:
            yield from (reading.then(total, "single precision") for total in _float32_sums(views))


def _float32_sums(views: Views) -> Iterator[float]:
    """W as the usual loops and numpy calls add it up in single precision."""
    matrix = views.distances(None, None).astype(np.float32)
    upper, lower = np.triu(matrix), np.tril(matrix)
    for terms, share in ((matrix, 2), (upper, 1), (lower, 1), (upper[upper > 0], 1), (matrix.sum(axis=1), 2)):
        yield float(terms.sum()) / share
        yield float(terms.cumsum()[-1]) / share
