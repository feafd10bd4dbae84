"""The one table of indices. Help, docs, `describe`, `validate` and the RDKit plug-in all read it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.block import Block
from chemtrees._indices import matchings
from chemtrees._indices.edge_terms import EdgeTerm
from chemtrees._indices.matchings import Counts

if TYPE_CHECKING:
    from chemtrees._graphs.arrays import Array
    from chemtrees._indices.quantities import Graphs

Number = int | float


@dataclass(frozen=True)
class Index:
    """`compute` gives one value for each graph of a batch."""

    name: str
    definition: str
    source: str
    compute: Callable[[Graphs], Array]
    is_integer: bool = True
    often_doubled: bool = False  # authors differ on whether to count each pair once or twice
    is_local: bool = False  # the definition makes sense for a disconnected graph too
    term: EdgeTerm | None = None  # of a degree-based index


def _wiener(g: Graphs) -> Array:
    return g.half(g.over_vertices(g.distance_sums))


def _mean_distance(g: Graphs) -> Array:
    return _wiener(g) / max(g.size * (g.size - 1) // 2, 1)


def _balaban_j(g: Graphs) -> Array:
    rings = g.edge_counts - g.size + 1
    return g.edge_counts / (rings + 1) * g.over_edges(1 / g.sqrt(g.end_product(g.distance_sums)))


def _terminal_wiener(g: Graphs) -> Array:
    return g.half(g.over_vertices((g.degree == 1) * g.leaf_sums))


def _kirchhoff(g: Graphs) -> Array:
    from chemtrees._indices import block_sums

    return block_sums.of_each(g, block_sums.kirchhoff)


def _counted(vertex: Counts, join: Callable[[Block, Sequence[Counts]], Counts]) -> Callable[[Graphs], Array]:
    def compute(g: Graphs) -> Array:
        from chemtrees._indices import block_sums

        return block_sums.of_each(g, partial(block_sums.counted, vertex, join))

    return compute


def by_degrees(name: str, expression: str, definition: str, source: str) -> Index:
    term = EdgeTerm(expression)
    return Index(
        name,
        definition,
        source,
        lambda g: g.over_degree_pairs(term, term.is_integer),
        term.is_integer,
        is_local=True,
        term=term,
    )


def _extra_by_degrees(name: str, expression: str, source: str) -> Index:
    return by_degrees(name, expression, f"Σ over edges of `{expression}`", source)


# fmt: off
_DEFAULT_INDICES = [
    Index("wiener", "Σ d", "Wiener 1947",
          _wiener),
    Index("mean_distance", "W over the number of pairs", "Doyle and Graver 1977",
          _mean_distance,
          is_integer=False),
    Index("polarity", "pairs at distance 3", "Wiener 1947",
          lambda g: g.half(g.third_neighbours),
          is_local=True),
    Index("hyper_wiener", "½ Σ (d + d²)", "Klein, Lukovits and Gutman 1995",
          lambda g: g.half(g.over_vertices(g.triangular_sums)),
          often_doubled=True),
    Index("harary", "Σ 1/d", "Plavšić, Nikolić, Trinajstić and Mihalić 1993",
          lambda g: g.over_pairs(lambda count, distance: count / distance),
          is_integer=False, often_doubled=True, is_local=True),
    Index("schultz", "Σ (δu + δv)·d, the degree distance", "Gutman 1994",
          lambda g: g.over_vertices(g.degree * g.distance_sums),
          often_doubled=True),
    Index("gutman", "Σ δu·δv·d", "Gutman 1994",
          lambda g: g.half(g.over_vertices(g.degree * g.weighted_sums)),
          often_doubled=True),
    Index("szeged", "Σ over edges of (vertices nearer u)·(vertices nearer v)", "Gutman 1994",
          lambda g: g.over_edges(g.sides[0] * g.sides[1])),
    Index("balaban_j", "m/(μ+1) · Σ over edges of 1/√(su·sv), s the distance sum", "Balaban 1982",
          _balaban_j,
          is_integer=False),
    Index("eccentric_connectivity", "Σ δ·eccentricity", "Sharma, Goswami and Madan 1997",
          lambda g: g.over_vertices(g.degree * g.eccentricities)),
    Index("diameter", "greatest eccentricity", "graph theory",
          lambda g: g.by_graph(g.eccentricities).max(axis=1)),
    Index("radius", "least eccentricity", "graph theory",
          lambda g: g.by_graph(g.eccentricities).min(axis=1)),
    by_degrees("zagreb1", "a + b", "Σ δ²", "Gutman and Trinajstić 1972"),
    by_degrees("zagreb2", "a*b", "Σ over edges of δu·δv", "Gutman, Ruščić, Trinajstić and Wilcox 1975"),
    by_degrees("randic", "1/sqrt(a*b)", "Σ over edges of 1/√(δu·δv)", "Randić 1975"),
    by_degrees("abc", "sqrt((a + b - 2)/(a*b))", "Σ over edges of √((δu + δv − 2)/(δu·δv))",
               "Estrada, Torres, Rodríguez and Gutman 1998"),
]
_EXTRA_INDICES = [
    _extra_by_degrees("sombor", "sqrt(a^2 + b^2)", "Gutman 2021"),
    _extra_by_degrees("geometric_arithmetic", "2*sqrt(a*b)/(a + b)", "Vukičević and Furtula 2009"),
    _extra_by_degrees("harmonic", "2/(a + b)", "Fajtlowicz 1987"),
    _extra_by_degrees("sum_connectivity", "1/sqrt(a + b)", "Zhou and Trinajstić 2009"),
    _extra_by_degrees("augmented_zagreb", "(a*b/(a + b - 2))^3", "Furtula, Graovac and Vukičević 2010"),
    _extra_by_degrees("forgotten", "a^2 + b^2", "Furtula and Gutman 2015"),
    _extra_by_degrees("hyper_zagreb", "(a + b)^2", "Shirdel, Rezapour and Sayadi 2013"),
    _extra_by_degrees("symmetric_division", "a/b + b/a", "Vukičević and Gašperov 2010"),
    _extra_by_degrees("inverse_sum", "a*b/(a + b)", "Vukičević and Gašperov 2010"),
    Index("mostar", "Σ over edges of abs(nu − nv)", "Došlić and others 2018",
          lambda g: g.over_edges(abs(g.sides[0] - g.sides[1]))),
    Index("vertex_pi", "Σ over edges of (nu + nv)", "Khalifeh, Yousefi-Azari and Ashrafi 2008",
          lambda g: g.over_edges(g.sides[0] + g.sides[1])),
    Index("terminal_wiener", "Σ d over pairs of leaves", "Gutman, Furtula and Petrović 2009",
          _terminal_wiener),
    Index("kirchhoff", "Σ resistance distance", "Klein and Randić 1993",
          _kirchhoff, is_integer=False, often_doubled=True),
    Index("hosoya", "matchings, the empty one included", "Hosoya 1971",
          _counted(matchings.MATCHINGS_OF_A_VERTEX, matchings.join_matchings)),
    Index("merrifield_simmons", "independent sets, the empty one included", "Merrifield and Simmons 1980",
          _counted(matchings.INDEPENDENT_SETS_OF_A_VERTEX, matchings.join_independent_sets)),
]
# fmt: on


INDICES = {index.name: index for index in [*_DEFAULT_INDICES, *_EXTRA_INDICES]}
DEFAULT_INDICES, EXTRA_INDICES = (
    [index.name for index in _DEFAULT_INDICES],
    [index.name for index in _EXTRA_INDICES],
)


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
