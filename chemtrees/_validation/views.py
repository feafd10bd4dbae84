"""The graphs that other programs make of a molecule: with hydrogens, with bond orders, or in fragments."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from rdkit import Chem

from chemtrees._describe.evaluation import MOST_ATOMS_FOR_MATRIX, distance_matrix, largest_of
from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import Array, EdgeList, sparse_adjacency
from chemtrees._indices.by_matrices import MatrixStack
from chemtrees._indices.quantities import Graphs
from chemtrees._indices.routes import connected_graph
from chemtrees._molecules.mol_graph import all_edges, heavy_edges

TAGS = ("salts", "hydrogens", "bond-orders", "heteroatoms", "rings", "large")
LARGE_ATOMS = 400
MOST_ATOMS_REPLAYED = 3_000  # where that takes a whole matrix
_MOST_ATOMS_WITHOUT_SCIPY = 30  # importing scipy would take a quarter of the time of a quick run
EXPLICIT, ISOTOPIC = "explicit hydrogens counted", "isotopic hydrogens counted (deuterium)"
ALL_HYDROGENS = "all hydrogens counted, implicit ones too"
WEIGHTED, AS_LENGTHS = "bond orders weighted", "bond orders weighted as lengths"
AS_EDGES, IN_DEGREES = "a double bond counted as two edges", "a double bond counted twice in the degrees"
HYDROGENS: dict[str | None, Callable[[Chem.Mol], Chem.Mol]] = {
    None: partial(Chem.RemoveAllHs, sanitize=False),
    EXPLICIT: Chem.Mol,
    ISOTOPIC: partial(Chem.RemoveHs, sanitize=False),
    ALL_HYDROGENS: Chem.AddHs,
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
    def tags(self) -> set[str]:
        """What it has that a small alkane has not."""
        mol, elements = self.mol, {atom.GetAtomicNum() for atom in self.mol.GetAtoms()}
        has = {
            "salts": self.is_salt,
            "hydrogens": 1 in elements,
            "bond-orders": any(bond.GetBondType() != Chem.BondType.SINGLE for bond in mol.GetBonds()),
            "heteroatoms": not elements <= {1, 6},
            "rings": mol.GetNumBonds() > mol.GetNumAtoms() - len(Chem.GetMolFrags(mol)),
            "large": mol.GetNumHeavyAtoms() >= LARGE_ATOMS,
        }
        return {tag for tag in TAGS if has[tag]}

    @cached_property
    def is_a_saturated_hydrocarbon(self) -> bool:
        """Deuterium does not count as hydrogen here, since programs keep it as an atom."""
        return not self.is_salt and all(
            (atom.GetAtomicNum(), atom.GetTotalDegree()) == (6, 4)
            or (atom.GetAtomicNum(), atom.GetIsotope()) == (1, 0)
            for atom in self.mol.GetAtoms()
        )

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
        if len(edges.u) > MOST_ATOMS_REPLAYED:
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
            mol = HYDROGENS[hydrogens](self.mol)
            self._variants[hydrogens] = mol, all_edges(mol)
        return self._variants[hydrogens]

    def _new_distances(self, hydrogens: str | None, weights: str | None) -> Array:
        mol, edges = self._variant(hydrogens)
        if edges.size > MOST_ATOMS_REPLAYED:
            raise ChemtreesError("too large to replay")
        # scipy takes longer to start than RDKit to finish.
        if not weights and edges.size <= MOST_ATOMS_FOR_MATRIX:
            distances = distance_matrix(mol)
            return np.where(distances < edges.size, distances, np.inf)
        if not weights:
            return _path_lengths(edges, np.ones(len(edges.u)))
        orders = self._orders(mol, edges)
        lengths = orders if weights == AS_LENGTHS else 1 / orders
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
        if weights in (AS_EDGES, IN_DEGREES):
            return self._multigraph(hydrogens, repeats_edges=weights == AS_EDGES)
        is_plain = no_path is None and (not weights or (self._orders(mol, edges) == 1).all())
        if is_plain and (edges.size > MOST_ATOMS_FOR_MATRIX or self.is_salt):
            return connected_graph(edges)
        distances = self.distances(hydrogens, None if is_plain else weights)
        if no_path is not None:
            distances = np.where(np.isinf(distances), no_path, distances)
        return MatrixStack((distances.astype(np.int64) if is_plain else distances)[None], edges.u, edges.v)
