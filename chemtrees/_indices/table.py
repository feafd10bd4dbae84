"""The one table of indices. Help, docs, `describe`, `validate` and the RDKit plug-in all read it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from chemtrees._errors import ChemtreesError, counted
from chemtrees._graphs.block import Block
from chemtrees._graphs.subgraph_types import SubgraphType
from chemtrees._indices import matchings
from chemtrees._indices.edge_terms import EdgeTerm
from chemtrees._indices.limits import MAX_MATRIX_VERTICES
from chemtrees._indices.local_sums import LocalSum
from chemtrees._indices.matchings import Counts

if TYPE_CHECKING:
    from chemtrees._graphs.edge_list import Array
    from chemtrees._indices.quantities import Graphs

Number = int | float


@dataclass(frozen=True, eq=False)
class Index:
    """An index of the table, or one that a user asked for. `compute` gives a value for each graph of a batch.

    `name` heads its column, and `choice` is the text that names it in full. `standard` is the entry of the
    table that it equals, if there is one. So `W` has the standard `wiener`, while `abc:reverse` and a user's
    `energy=a*b` have none. `also` has what papers call it: its symbols, and after each semicolon a name.

    `needs` tells a family which limit on ring systems to apply before it builds a member. "searches" means
    that the index needs all the distances in a ring system. "cuts" means the same, except in a benzenoid.
    An index that `weighs` subgraphs must list them, and one that only `counts` them may not have to.
    """

    name: str
    definition: str
    source: str
    compute: Callable[[Graphs], Array]
    is_integer: bool = True
    often_doubled: bool = False  # authors differ on whether to count each pair once or twice
    is_local: bool = False  # the definition makes sense for a disconnected graph too
    term: LocalSum | None = None  # of a degree-based index
    also: str = ""
    most_vertices: int | None = None
    needs: Literal["cuts", "searches"] | None = None
    weighs: SubgraphType | None = None
    counts: SubgraphType | None = None
    numerator: Callable[[Any], Any] | None = None  # of a kappa index, from n; it also takes a formula for n
    is_over_pairs: bool = True  # unless it is local, its value then has twice the digits of the size
    choice: str = ""
    standard: str | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Index) and self.choice == other.choice

    def __hash__(self) -> int:
        return hash(self.choice)

    @property
    def is_from_counts(self) -> bool:
        """Whether it is an integer or follows from counts of subgraphs, so that a formula can be fitted."""
        return bool(self.is_integer or self.weighs or self.counts)

    @property
    def symbols(self) -> list[str]:
        return self.also.partition(";")[0].split()

    @property
    def words(self) -> list[str]:
        return [name.strip() for name in self.also.split(";")[1:]]


def _wiener(g: Graphs) -> Array:
    return g.half(g.over_vertices(g.distance_sums))


def _mean_distance(g: Graphs) -> Array:
    return g.quotient(_wiener(g), max(g.size * (g.size - 1) // 2, 1))


def _balaban_j(g: Graphs) -> Array:
    rings = g.edge_counts - g.size + 1
    return g.quotient(g.edge_counts, rings + 1) * g.over_edges(1 / g.sqrt(g.end_product(g.distance_sums)))


def _terminal_wiener(g: Graphs) -> Array:
    return g.half(g.over_vertices((g.degree == 1) * g.leaf_sums))


def _schultz(g: Graphs) -> Array:
    return g.over_vertices(g.degree * g.distance_sums)


def _kirchhoff(g: Graphs) -> Array:
    from chemtrees._indices import block_sums

    return block_sums.kirchhoff_of_each(g)


def _counted(vertex: Counts, join: Callable[[Block, Sequence[Counts]], Counts]) -> Callable[[Graphs], Array]:
    def compute(g: Graphs) -> Array:
        from chemtrees._indices import block_sums

        return block_sums.count_of_each(vertex, join, g)

    return compute


def of_local_sum(name: str, local: LocalSum, definition: str, source: str, also: str = "") -> Index:
    def compute(g: Graphs) -> Array:
        from chemtrees._indices.local_batches import local_values

        return local_values(g, local)

    return Index(name, definition, source, compute, local.is_integer, is_local=True, term=local, also=also)


def by_degrees(name: str, expression: str, definition: str, source: str, also: str = "") -> Index:
    return of_local_sum(name, LocalSum(EdgeTerm(expression)), definition, source, also)


def _of_term(name: str, expression: str, source: str, also: str) -> Index:
    return by_degrees(name, expression, f"Σ over edges of `{expression}`", source, also)


def _spectral(
    name: str, definition: str, source: str, also: str, of_eigenvalues: Callable[[Graphs, Array], Array]
) -> Index:
    def compute(g: Graphs) -> Array:
        return g.finite(partial(of_eigenvalues, g), g.eigenvalues)

    return Index(
        name, definition, source, compute, is_integer=False, also=also, most_vertices=MAX_MATRIX_VERTICES
    )


def _chi(name: str, subgraph: SubgraphType, subgraphs: str, source: str) -> Index:
    def compute(g: Graphs) -> Array:
        return g.over_subgraphs(subgraph, lambda products: 1 / g.sqrt(products))

    definition = f"Σ weight over the {subgraphs}"
    return Index(name, definition, source, compute, is_integer=False, is_local=True, weighs=subgraph)


def _paths(length: int) -> Index:
    path = SubgraphType(length)
    return Index(
        f"paths{length}",
        f"P{length}, the number of paths of {length} edges",
        "graph theory",
        lambda g: g.subgraph_counts(path),
        is_local=True,
        counts=path,
    )


def _kappa(length: int, definition: str, source: str, numerator: Callable[[Any], Any]) -> Index:
    path = SubgraphType(length)

    def compute(g: Graphs) -> Array:
        paths = g.subgraph_counts(path)
        if not paths.all():
            raise ChemtreesError(f"it is undefined, since there is no path of {counted(length, 'bond')}")
        return g.quotient(numerator(g.size), paths.astype(object) ** 2)

    return Index(
        f"kappa{length}", definition, source, compute, is_integer=False, counts=path, numerator=numerator
    )


def _information(name: str, definition: str, times_the_total: bool) -> Index:
    def compute(g: Graphs) -> Array:
        from chemtrees._indices.characteristic import absolute_coefficients

        return g.entropies(absolute_coefficients(g), times_the_total)

    source = "Bonchev and Trinajstić 1977"
    return Index(name, definition, source, compute, is_integer=False, most_vertices=MAX_MATRIX_VERTICES)


# fmt: off
_DEFAULT_INDICES = [
    Index("wiener", "Σ d", "Wiener 1947",
          _wiener, also="W; Wiener", needs="cuts"),
    Index("mean_distance", "W over the number of pairs", "Doyle and Graver 1977",
          _mean_distance,
          is_integer=False, also="; average distance", needs="cuts"),
    Index("polarity", "pairs at distance 3", "Wiener 1947",
          lambda g: g.half(g.third_neighbours),
          is_local=True, also="Wp WP; Wiener polarity"),
    Index("hyper_wiener", "½ Σ (d + d²)", "Klein, Lukovits and Gutman 1995",
          lambda g: g.half(g.over_vertices(g.triangular_sums)),
          often_doubled=True, also="WW HW; hyper-Wiener", needs="searches"),
    Index("harary", "Σ 1/d", "Plavšić, Nikolić, Trinajstić and Mihalić 1993",
          lambda g: g.over_pairs(lambda count, distance: count / distance),
          is_integer=False, often_doubled=True, is_local=True, also="H; Harary", needs="searches"),
    Index("schultz", "Σ (δu + δv)·d, the degree distance", "Gutman 1994",
          _schultz,
          often_doubled=True, also="DD S Sc; degree distance", needs="cuts"),
    Index("gutman", "Σ δu·δv·d", "Gutman 1994",
          lambda g: g.half(g.over_vertices(g.degree * g.weighted_sums)),
          often_doubled=True, also="Gut; modified Schultz", needs="cuts"),
    Index("szeged", "Σ over edges of (vertices nearer u)·(vertices nearer v)", "Gutman 1994",
          lambda g: g.over_edges(g.sides[0] * g.sides[1]), also="Sz Szv; vertex Szeged", needs="cuts"),
    Index("balaban_j", "m/(μ+1) · Σ over edges of 1/√(su·sv), s the distance sum", "Balaban 1982",
          _balaban_j,
          is_integer=False, also="J; Balaban", needs="cuts"),
    Index("eccentric_connectivity", "Σ δ·eccentricity", "Sharma, Goswami and Madan 1997",
          lambda g: g.over_vertices(g.degree * g.eccentricities), also="ECI ξc ξ; eccentric connectivity",
          needs="searches"),
    Index("diameter", "greatest eccentricity", "graph theory",
          lambda g: g.by_graph(g.eccentricities).max(axis=1), also="D diam", needs="searches"),
    Index("radius", "least eccentricity", "graph theory",
          lambda g: g.by_graph(g.eccentricities).min(axis=1), also="r rad", needs="searches"),
    by_degrees("zagreb1", "a + b", "Σ δ²", "Gutman and Trinajstić 1972", also="M1; first Zagreb; Zagreb 1"),
    by_degrees("zagreb2", "a*b", "Σ over edges of δu·δv", "Gutman, Ruščić, Trinajstić and Wilcox 1975",
               also="M2; second Zagreb; Zagreb 2"),
    by_degrees("randic", "1/sqrt(a*b)", "Σ over edges of 1/√(δu·δv)", "Randić 1975",
               also="R χ; chi1; Randić; Randić connectivity; product connectivity"),
    by_degrees("abc", "sqrt((a + b - 2)/(a*b))", "Σ over edges of √((δu + δv − 2)/(δu·δv))",
               "Estrada, Torres, Rodríguez and Gutman 1998", also="ABC ABC1; atom-bond connectivity"),
]
_EXTRA_INDICES = [
    _of_term("sombor", "sqrt(a^2 + b^2)", "Gutman 2021", also="SO; Sombor"),
    _of_term("geometric_arithmetic", "2*sqrt(a*b)/(a + b)", "Vukičević and Furtula 2009",
             also="GA GA1; geometric-arithmetic"),
    _of_term("harmonic", "2/(a + b)", "Fajtlowicz 1987", also="H"),
    _of_term("sum_connectivity", "1/sqrt(a + b)", "Zhou and Trinajstić 2009",
             also="SCI SC S χ; sum connectivity"),
    _of_term("augmented_zagreb", "(a*b/(a + b - 2))^3", "Furtula, Graovac and Vukičević 2010",
             also="AZI AZ A; augmented Zagreb"),
    _of_term("forgotten", "a^2 + b^2", "Furtula and Gutman 2015", also="F; forgotten topological"),
    _of_term("hyper_zagreb", "(a + b)^2", "Shirdel, Rezapour and Sayadi 2013",
             also="HM HZ HM1; hyper-Zagreb; first hyper-Zagreb"),
    _of_term("symmetric_division", "a/b + b/a", "Vukičević and Gašperov 2010",
             also="SDD SSD; symmetric division degree; symmetric division deg"),
    _of_term("inverse_sum", "a*b/(a + b)", "Vukičević and Gašperov 2010", also="ISI I; inverse sum indeg"),
    Index("mostar", "Σ over edges of abs(nu − nv)", "Došlić and others 2018",
          lambda g: g.over_edges(abs(g.sides[0] - g.sides[1])), also="Mo", needs="cuts"),
    Index("vertex_pi", "Σ over edges of (nu + nv)", "Khalifeh, Yousefi-Azari and Ashrafi 2008",
          lambda g: g.over_edges(g.sides[0] + g.sides[1]), also="PIv PI; vertex Padmakar-Ivan", needs="cuts"),
    Index("terminal_wiener", "Σ d over pairs of leaves", "Gutman, Furtula and Petrović 2009",
          _terminal_wiener, also="TW", needs="cuts"),
    Index("kirchhoff", "Σ resistance distance", "Klein and Randić 1993",
          _kirchhoff, is_integer=False, often_doubled=True, also="Kf", needs="searches"),
    Index("hosoya", "matchings, the empty one included", "Hosoya 1971",
          _counted(matchings.MATCHINGS_OF_A_VERTEX, matchings.join_matchings), also="Z; Hosoya Z"),
    Index("merrifield_simmons", "independent sets, the empty one included", "Merrifield and Simmons 1980",
          _counted(matchings.INDEPENDENT_SETS_OF_A_VERTEX, matchings.join_independent_sets), also="σ"),
]
_BY_NAME_ONLY = [
    Index("size", "the number of vertices", "graph theory",
          lambda g: g.over_vertices(g.degree >= 0),
          is_local=True, also="n V; number of vertices"),
    Index("edges", "the number of edges", "graph theory",
          lambda g: g.edge_counts,
          is_local=True, also="m E; number of edges"),
    by_degrees("leaves", "max(0, 1 - abs(d - 1))", "the vertices of degree 1", "graph theory",
               also="; number of leaves"),
    _of_term("modified_zagreb2", "1/(a*b)", "Nikolić, Kovačević, Miličević and Trinajstić 2003",
             also="mM2 M2*; modified second Zagreb; second modified Zagreb"),
    _of_term("arithmetic_geometric", "(a + b)/(2*sqrt(a*b))", "Shegehalli and Kanabur 2015",
             also="AG AG1; arithmetic-geometric"),
    _of_term("atom_bond_sum", "sqrt((a + b - 2)/(a + b))", "Ali, Furtula, Redžepović and Gutman 2022",
             also="ABS; atom-bond sum-connectivity"),
    _of_term("albertson", "abs(a - b)", "Albertson 1997", also="Alb irr; irregularity"),
    _of_term("sigma", "(a - b)^2", "Gutman, Togan, Yurttas, Cevik and Cangul 2018", also="σ"),
    Index("edge_pi", "Σ over edges of (mu + mv)", "Khadikar 2000",
          lambda g: g.over_edges(g.edge_sides[0] + g.edge_sides[1]),
          also="PIe PI; edge Padmakar-Ivan", needs="cuts"),
    Index("edge_szeged", "Σ over edges of mu·mv", "Gutman and Ashrafi 2008",
          lambda g: g.over_edges(g.edge_sides[0] * g.edge_sides[1]),
          also="Sze", needs="cuts"),
    _spectral("energy", "Σ abs(λ)", "Gutman 1978", "E En; graph energy",
              lambda g, eigenvalues: abs(eigenvalues).sum(axis=1)),
    _spectral("estrada", "Σ exp(λ)", "Estrada 2000", "EE",
              lambda g, eigenvalues: g.exp(eigenvalues).sum(axis=1)),
    _spectral("spectral_radius", "the greatest λ", "graph theory", "SpecRad λ1 ρ; leading eigenvalue",
              lambda g, eigenvalues: eigenvalues[:, -1]),
    Index("mti", "`schultz` + `zagreb1`", "Schultz 1989",
          lambda g: _schultz(g) + g.over_vertices(g.degree * g.degree),
          also="MTI; molecular topological", needs="cuts"),
    *map(_paths, range(2, 8)),
    _information("avg_ipc", "−Σ (c/C)·log₂(c/C)", times_the_total=False),
    _information("ipc", "C·`avg_ipc`", times_the_total=True),
]
_KIER_HALL_INDICES = [
    by_degrees("chi0", "1/sqrt(d)", "Σ weight over the vertices", "Kier and Hall 1976"),
    *(_chi(f"chi{length}", SubgraphType(length), f"paths of {length} edges", "Kier and Hall 1976")
      for length in range(2, 8)),
    _chi("chi3_cluster", SubgraphType(1, forks=2), "stars of 3 edges", "Kier and Hall 1976"),
    _chi("chi4_cluster", SubgraphType(1, forks=3), "stars of 4 edges", "Kier and Hall 1976"),
    _chi("chi4_path_cluster", SubgraphType(2, forks=2), "subgraphs shaped like 2-methylbutane",
         "Kier and Hall 1976"),
    _kappa(1, "n(n − 1)²/m²", "Kier 1986", lambda n: n * (n - 1) ** 2),
    _kappa(2, "(n − 1)(n − 2)²/P2²", "Kier 1985", lambda n: (n - 1) * (n - 2) ** 2),
    _kappa(3, "(n − 1)(n − 3)²/P3² for odd n, (n − 3)(n − 2)²/P3² for even n", "Kier 1986",
           lambda n: (n - 3) * ((n - 2) ** 2 - n % 2)),
]
# A molecule that is not a member of a family has no root.
_OF_MEMBERS_ONLY = [
    Index("root_distance", "Σ d from the root, which is the first vertex", "Iyer and Reddy 2009",
          lambda g: g.root_sums, is_over_pairs=False),
]
# fmt: on


def _by_name(indices: list[Index]) -> dict[str, Index]:
    return {index.name: replace(index, choice=index.name, standard=index.name) for index in indices}


INDICES = _by_name([*_DEFAULT_INDICES, *_EXTRA_INDICES, *_BY_NAME_ONLY, *_KIER_HALL_INDICES])
FAMILY_INDICES = _by_name(_OF_MEMBERS_ONLY) | INDICES
DEFAULT_INDICES, EXTRA_INDICES = (
    [index.name for index in _DEFAULT_INDICES],
    [index.name for index in _EXTRA_INDICES],
)
KIER_HALL_INDICES = [index.name for index in _KIER_HALL_INDICES]
KIER_HALL_INDICES.insert(1, "chi1")  # it is `randic`, under the name that it has in this series


def values_of(graphs: Graphs, indices: Sequence[Index]) -> list[dict[str, Number | ChemtreesError]]:
    """For each graph, the value of each index as a Python number, or else why it has none."""
    names, columns = [index.name for index in indices], [_column(graphs, index) for index in indices]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def value_of(graph: Graphs, index: Index) -> Number:
    (value,) = _column(graph, index)
    if isinstance(value, ChemtreesError):
        raise value
    return value


def _column(graphs: Graphs, index: Index) -> list[Number | ChemtreesError]:
    try:
        return index.compute(graphs).tolist()
    except ChemtreesError as error:
        if graphs.count == 1:
            return [ChemtreesError(f"no {index.name}: {error}")]
    return [value for graph in graphs.each() for value in _column(graph, index)]
