"""Parse GraphML with networkx."""

from __future__ import annotations

import re
import warnings
from typing import TYPE_CHECKING

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.graph_elements import heavy_graph
from chemtrees._notes import Note

if TYPE_CHECKING:
    import networkx as nx


def parse_graphml(text: str) -> tuple[nx.Graph, list[Note]]:
    """The file's one graph, without its hydrogens."""
    import networkx as nx

    text = re.sub(r"(?s)<!--.*?-->", "", text).lstrip()
    # networkx would read the first graph alone, and make up a node for an end that is misspelt.
    if (graphs := len(re.findall(r"<graph[\s>]", text))) != 1:
        raise ChemtreesError(f"a GraphML file must hold one graph, and this has {graphs}")
    with warnings.catch_warnings(action="ignore"):  # of ports and types, which are not used
        graph = nx.parse_graphml(re.sub(r'attr\.type="\w+"', 'attr.type="string"', text))
    if len(graph) != len(re.findall(r"<node\s", text)):
        raise ChemtreesError("an edge ends at a node that the file does not list, or two nodes have one id")
    if graph.is_multigraph():
        raise ChemtreesError("this is a multigraph; list each edge once, also if it is a double bond")
    for node in graph:
        graph.nodes[node].update(graph.graph["node_default"] | graph.nodes[node])
    if graph.is_directed():
        return heavy_graph(nx.Graph(graph)), [Note("directed", "the directions of the edges are ignored")]
    return heavy_graph(graph), []
