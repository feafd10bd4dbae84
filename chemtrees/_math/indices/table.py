"""The one table of indices. Help, docs, `describe`, `validate` and the RDKit plug-in all read it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from chemtrees._errors import ChemtreesError, brief, match_name

if TYPE_CHECKING:
    from chemtrees._math.families.measures import Measures
    from chemtrees._math.indices.quantities import Array, Graphs

Number = int | float


@dataclass(frozen=True)
class Index:
    """`compute` gives one value for each graph of a batch, from degrees and the quantity that it `needs`.

    `from_measures`, where there is one, gives a family's value without building the tree.
    """

    name: str
    definition: str
    source: str
    needs: str | None
    compute: Callable[[Graphs], Array]
    from_measures: Callable[[Measures], int] | None = None
    is_integer: bool = True
    often_doubled: bool = False  # authors differ on whether to count each pair once or twice
    is_local: bool = False  # the definition makes sense for a disconnected graph too


def _wiener(g: Graphs) -> Array:
    return g.half(g.over_vertices(g["distance_sums"]))


def _mean_distance(g: Graphs) -> Array:
    return _wiener(g) / max(g.size * (g.size - 1) // 2, 1)


def _balaban_j(g: Graphs) -> Array:
    rings = g.edge_counts - g.size + 1
    return g.edge_counts / (rings + 1) * g.over_edges(1 / g.sqrt(g.end_product(g["distance_sums"])))


def _abc(g: Graphs) -> Array:
    return g.over_edges(g.sqrt((g.degree[g.u] + g.degree[g.v] - 2) / g.end_product(g.degree)))


# fmt: off
INDICES = {index.name: index for index in [
    Index("wiener", "Σ d", "Wiener 1947",
          "distance_sums", _wiener,
          lambda t: t.wiener),
    Index("mean_distance", "W over the number of pairs", "Doyle and Graver 1977",
          "distance_sums", _mean_distance,
          is_integer=False),
    Index("polarity", "pairs at distance 3", "Wiener 1947",
          "third_neighbours", lambda g: g.half(g["third_neighbours"]),
          lambda t: t.zagreb2 - t.zagreb1 + t.edge_count, is_local=True),
    Index("hyper_wiener", "½ Σ (d + d²)", "Klein, Lukovits and Gutman 1995",
          "triangular_sums", lambda g: g.half(g.over_vertices(g["triangular_sums"])),
          lambda t: (t.wiener + t.pair_squares) // 2, often_doubled=True),
    Index("harary", "Σ 1/d", "Plavšić, Nikolić, Trinajstić and Mihalić 1993",
          "distance_counts", lambda g: g.over_pairs(lambda count, distance: count / distance),
          is_integer=False, often_doubled=True, is_local=True),
    Index("schultz", "Σ (δu + δv)·d, the degree distance", "Gutman 1994",
          "distance_sums", lambda g: g.over_vertices(g.degree * g["distance_sums"]),
          lambda t: 4 * t.wiener - t.size * t.edge_count, often_doubled=True),
    Index("gutman", "Σ δu·δv·d", "Gutman 1994",
          "weighted_sums", lambda g: g.half(g.over_vertices(g.degree * g["weighted_sums"])),
          lambda t: 4 * t.wiener - (2 * t.size - 1) * t.edge_count, often_doubled=True),
    Index("szeged", "Σ over edges of (vertices nearer u)·(vertices nearer v)", "Gutman 1994",
          "sides", lambda g: g.over_edges(g["sides"][0] * g["sides"][1]),
          lambda t: t.wiener),
    Index("balaban_j", "m/(μ+1) · Σ over edges of 1/√(su·sv), s the distance sum", "Balaban 1982",
          "distance_sums", _balaban_j,
          is_integer=False),
    Index("eccentric_connectivity", "Σ δ·eccentricity", "Sharma, Goswami and Madan 1997",
          "eccentricities", lambda g: g.over_vertices(g.degree * g["eccentricities"])),
    Index("diameter", "greatest eccentricity", "graph theory",
          "eccentricities", lambda g: g.by_graph(g["eccentricities"]).max(axis=1)),
    Index("radius", "least eccentricity", "graph theory",
          "eccentricities", lambda g: g.by_graph(g["eccentricities"]).min(axis=1)),
    Index("zagreb1", "Σ δ²", "Gutman and Trinajstić 1972",
          None, lambda g: g.over_vertices(g.degree * g.degree),
          lambda t: t.zagreb1, is_local=True),
    Index("zagreb2", "Σ over edges of δu·δv", "Gutman, Ruščić, Trinajstić and Wilcox 1975",
          None, lambda g: g.over_edges(g.end_product(g.degree)),
          lambda t: t.zagreb2, is_local=True),
    Index("randic", "Σ over edges of 1/√(δu·δv)", "Randić 1975",
          None, lambda g: g.over_edges(1 / g.sqrt(g.end_product(g.degree))),
          is_integer=False, is_local=True),
    Index("abc", "Σ over edges of √((δu + δv − 2)/(δu·δv))", "Estrada, Torres, Rodríguez and Gutman 1998",
          None, _abc,
          is_integer=False, is_local=True),
]}
# fmt: on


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
