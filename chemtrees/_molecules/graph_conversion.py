"""Convert a networkx graph to an edge list, and either of them to a molecule's skeleton."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._molecules.graph_elements import SHOWN_AS
from chemtrees._molecules.mol_graph import skeleton

if TYPE_CHECKING:
    import networkx as nx

_HIGHEST_DEGREE_FOR_RDKIT = 127


def is_networkx(candidate: object) -> bool:
    return "networkx" in sys.modules and isinstance(candidate, sys.modules["networkx"].Graph)


def graph_edges(graph: nx.Graph) -> EdgeList:
    if not is_networkx(graph):
        raise ChemtreesError(f"expected a networkx graph, not {brief(graph)}")
    if graph.is_directed() or graph.is_multigraph():
        kind = "a directed graph" if graph.is_directed() else "a multigraph"
        raise ChemtreesError(f"this is {kind}; make it a simple graph first, as networkx.Graph(graph) does")
    number = {node: position for position, node in enumerate(graph)}
    edges = EdgeList.of(len(number), [(number[u], number[v]) for u, v in graph.edges()])
    if (loops := edges.u[edges.u == edges.v]).size:
        raise ChemtreesError(f"node {brief(list(graph)[loops[0]])} has a self-loop; remove it first")
    return edges


def skeleton_of(graph: nx.Graph) -> Chem.Mol | None:
    """The graph as a molecule with single bonds. A vertex is a carbon, unless its element is known.

    One that has too many bonds for a carbon is a dummy atom.
    """
    return skeleton_of_edges(
        graph_edges(graph), [element for _, element in graph.nodes(data=SHOWN_AS, default=6)]
    )


def skeleton_of_edges(edges: EdgeList, elements: list[int] | None = None) -> Chem.Mol | None:
    """None if a degree is past what RDKit can hold."""
    degrees = edges.degree().tolist()
    if max(degrees, default=0) > _HIGHEST_DEGREE_FOR_RDKIT:
        return None
    atoms = zip(elements or [6] * edges.size, degrees, strict=True)
    return skeleton(
        edges, [0 if element == 6 and degree > CARBON_VALENCE else element for element, degree in atoms]
    )
