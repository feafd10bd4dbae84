"""Parse the notations of nauty: graph6, sparse6, and the edge lists of `listg -e`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.mol_graph import MAX_ATOMS

if TYPE_CHECKING:
    import networkx as nx


def is_graph6(line: str) -> bool:
    """Whether the line has the characters of graph6, and the length that its number of vertices calls for."""
    if not re.fullmatch(r"[?-~]+", line):
        return False
    size, rest = _declared_size(line)
    return rest == -(-size * (size - 1) // 12)


def _declared_size(line: str) -> tuple[int, int]:
    """The number of vertices, and how many characters follow it."""
    from networkx.readwrite.graph6 import data_to_n

    size, rest = data_to_n([ord(character) - 63 for character in line[:8].ljust(8, "?")])
    return size, len(line) - (8 - len(rest))


def parse_graph6(line: str) -> nx.Graph:
    """One line of graph6, or of sparse6, which starts with a colon."""
    import networkx as nx

    if line.startswith(("&", ";")):
        kind = (
            "a directed graph (digraph6)" if line[0] == "&" else "incremental sparse6; convert it with copyg"
        )
        raise ChemtreesError(f"this is {kind}")
    if is_graph6(line):
        return nx.from_graph6_bytes(line.encode())
    if not re.fullmatch(r":[?-~]+", line) or _declared_size(line[1:])[1] < 0:
        raise ChemtreesError(f"{brief(line)} is neither graph6 nor sparse6")
    _limit_size(_declared_size(line[1:])[0])
    return nx.from_sparse6_bytes(line.encode())


def parse_counted_edges(text: str) -> nx.Graph:
    """The numbers of vertices and edges, and then the ends of each edge."""
    import networkx as nx

    size, _, *ends = map(int, text.split())
    first = int(size in ends)  # the vertices are numbered from 0, or from 1
    _limit_size(size)
    if outside := [end for end in ends if not first <= end < size + first]:
        raise ChemtreesError(f"a graph of {size} vertices has no vertex {outside[0]}")
    graph = nx.empty_graph(size)
    graph.add_edges_from((u - first, v - first) for u, v in zip(ends[::2], ends[1::2], strict=True))
    return graph


def _limit_size(size: int) -> None:
    if size > MAX_ATOMS:
        raise ChemtreesError(f"its {size:,} vertices are past the limit of {MAX_ATOMS:,}")
