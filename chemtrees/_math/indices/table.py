"""The one table of indices. Help, docs, `describe`, `validate` and the RDKit plug-in all read it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from chemtrees._errors import ChemtreesError, brief, match_name

if TYPE_CHECKING:
    from chemtrees._math.indices.quantities import Array, Graphs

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


def _wiener(g: Graphs) -> Array:
    return g.half(g.over_vertices(g.distance_sums))


def _mean_distance(g: Graphs) -> Array:
    return _wiener(g) / max(g.size * (g.size - 1) // 2, 1)


def _balaban_j(g: Graphs) -> Array:
    rings = g.edge_counts - g.size + 1
    return g.edge_counts / (rings + 1) * g.over_edges(1 / g.sqrt(g.end_product(g.distance_sums)))


def _abc(g: Graphs) -> Array:
    return g.over_edges(g.sqrt((g.degree[g.u] + g.degree[g.v] - 2) / g.end_product(g.degree)))


# fmt: off
INDICES = {index.name: index for index in [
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
    Index("zagreb1", "Σ δ²", "Gutman and Trinajstić 1972",
          lambda g: g.over_vertices(g.degree * g.degree),
          is_local=True),
    Index("zagreb2", "Σ over edges of δu·δv", "Gutman, Ruščić, Trinajstić and Wilcox 1975",
          lambda g: g.over_edges(g.end_product(g.degree)),
          is_local=True),
    Index("randic", "Σ over edges of 1/√(δu·δv)", "Randić 1975",
          lambda g: g.over_edges(1 / g.sqrt(g.end_product(g.degree))),
          is_integer=False, is_local=True),
    Index("abc", "Σ over edges of √((δu + δv − 2)/(δu·δv))", "Estrada, Torres, Rodríguez and Gutman 1998",
          _abc,
          is_integer=False, is_local=True),
]}
# fmt: on


def values_of(graphs: Graphs, names: Sequence[str]) -> list[dict[str, Number]]:
    """The named indices of each graph, as Python numbers."""
    columns = [INDICES[name].compute(graphs).tolist() for name in names]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def index_names(names: str | Iterable[str] | None, known: Collection[str] = INDICES) -> list[str]:
    """The chosen names, from a list or from text with commas. None and `all` choose every one."""
    if names is None or (isinstance(names, str) and names.strip().lower() == "all"):
        return list(known)
    if not isinstance(names, Iterable):
        raise ChemtreesError(f"indices are given by name, not as {brief(names)}")
    wanted = names.split(",") if isinstance(names, str) else list(names)
    if not wanted:
        raise ChemtreesError("no index was named; name at least one, such as 'wiener'")
    return list(dict.fromkeys(match_name(name, known, "index") for name in wanted))
