"""The hydrogens of a graph are left out in the same way, whether it is a GraphML file or a networkx graph."""

import networkx as nx
import pytest

import chemtrees as ct


def as_graphml(graph):
    return "\n".join(nx.generate_graphml(graph))


@pytest.mark.parametrize(
    ("attribute", "values", "expected"),
    [
        ("element", ["H", "C", "N", "H"], 1),
        ("element", ["H", "c", "*", "D"], 1),
        ("element", ["h", "CL", "C", "C"], 4),
        ("atomic_number", [1.0, 6.0, 7.0, 1.0], 1),
        ("atomic_number", [1, 6.0, 7, 1.0], 1),
        ("element", [1, 2, 3, 4], 10),
        ("atom", [0, 1, 2, 3], 10),
        ("label", ["A", "C", "H", "E"], 10),
        ("weight", [1, 6, 6, 1], 10),
        ("atomic_number", [1.0, 6.5, 7.0, 1.0], None),
        ("element", ["H", "C", "Foo", "H"], None),
        ("atom", [1, 6, 7, 1], None),
        ("symbol", ["T", "U", "V", "W"], None),
        ("label", ["H", "C", "N", "H"], None),
        ("name", ["H1", "C1", "C2", "H2"], None),
    ],
)
def test_hydrogens_are_left_out_if_they_are_stated_and_refused_if_they_are_likely(
    read, attribute, values, expected
):
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, dict(enumerate(values)), attribute)
    for row in ct.describe_many([graph, *read(as_graphml(graph), "a.graphml")], "wiener"):
        assert row["wiener"] == expected
        assert expected or "an attribute called element" in row["error"]
    assert len(graph) == 4

    for symbols, wiener in (("HCCH", 1), ("CCCC", 10)):  # as the error advises
        nx.set_node_attributes(graph, dict(enumerate(symbols)), "element")
        assert ct.wiener_index(graph) == ct.wiener_index(read(as_graphml(graph), "a.graphml")[0]) == wiener


def test_nodes_that_are_named_as_hydrogens():
    with pytest.raises(ct.ChemtreesError, match="'H1' in the names of the nodes"):
        ct.wiener_index(nx.path_graph(["H1", "C1", "C2"]))
    assert ct.wiener_index(nx.path_graph("ABCDEFGH")) == 84


def test_a_default_element(read):
    graph = nx.star_graph(3)
    graph.nodes[0]["element"], graph.graph["node_default"] = "N", {"element": "H"}
    assert read(as_graphml(graph), "a.graphml")[0].smiles == "N"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('target="2"', 'target="7"', "a node that the file does not list"),
        ("</graph>", '</graph><graph edgedefault="undirected"></graph>', "this has 2"),
        ('<node id="2" />', '<node id="2"><graph><node id="3"/></graph></node>', "this has 2"),
        ("</graph>", "<hyperedge/></graph>", "hyperedge"),
    ],
)
def test_no_part_of_a_file_is_dropped_or_made_up(read, old, new, message):
    assert message in read(as_graphml(nx.path_graph(3)).replace(old, new), "a.graphml")[0].error
