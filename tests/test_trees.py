import csv
import io
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import chemtrees as ct
from chemtrees import trees

pytestmark = pytest.mark.core
each_tree = pytest.mark.parametrize("name", ["binomial", "fibonacci", "binary_fibonacci"])


def functions_of(name):
    return [getattr(trees, f"{name}_{what}") for what in ("tree", "size", "root_distance", "wiener")]


@each_tree
def test_a_tree_is_its_familys_member_node_for_node(name):
    family, generator = ct.family(name), getattr(ct, f"{name}_tree")
    for k in range(family.first_order, 11):
        ours, theirs = (nx.to_dict_of_lists(graph) for graph in (generator(k), family.graph(k)))
        assert list(ours.items()) == list(theirs.items())


@each_tree
def test_closed_forms_equal_brute_force(name):
    generator, size, root_distance, wiener = functions_of(name)
    for k in range(ct.family(name).first_order, 8):
        graph = generator(k)
        assert size(k) == len(graph)
        assert root_distance(k) == (sum(nx.shortest_path_length(graph, 0).values()) if graph else 0)
        assert wiener(k) == (nx.wiener_index(graph) if graph else 0)


def test_binomial_tree_has_the_labels_of_networkx():
    for k in range(9):
        assert nx.utils.edges_equal(ct.binomial_tree(k).edges, nx.binomial_tree(k).edges)


@pytest.mark.parametrize(
    ("graph", "sizes"),
    [
        (ct.binomial_tree(4), [8, 4, 2, 1]),
        (ct.fibonacci_tree(5), [1, 1, 2, 3, 5]),
        (ct.binary_fibonacci_tree(5), [7, 4]),
    ],
)
def test_children_come_in_the_papers_order(graph, sizes):
    directed = nx.bfs_tree(graph, 0)
    assert [1 + len(nx.descendants(directed, child)) for child in graph[0]] == sizes


@each_tree
def test_an_order_is_a_whole_number_within_the_limits(name):
    generator, *closed_forms = functions_of(name)
    for function in (generator, *closed_forms):
        for bad in (ct.family(name).first_order - 1, 2.0, True, "3", 10**12):
            with pytest.raises(ct.ChemtreesError, match="the order"):
                function(bad)
    for closed_form in closed_forms:
        assert closed_form(np.int8(127)) == closed_form(127)
        assert type(closed_form(np.int8(127))) is int
    with pytest.raises(ct.ChemtreesError, match="vertices, past the limit of 5,000,000"):
        generator(23 if name == "binomial" else 32)


def test_a_tree_needs_none_of_the_machinery_for_rules():
    script = "import sys, chemtrees; chemtrees.binomial_tree(3); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    ours = [name for name in modules if name.startswith("chemtrees")]
    assert len(ours) <= 25
    assert not {"chemtrees._members", "rdkit", "sympy"} & set(modules)


def test_compare_takes_a_list():
    assert ct.compare(["binomial", ct.family("ppi")], 2) == ct.compare("binomial,ppi", 2)


def test_compare_without_arguments_does_what_the_command_does(run):
    _, *printed = csv.reader(io.StringIO(run("compare", "--format", "csv").stdout))
    rows = ct.compare()
    assert {row.family for row in rows} == {"binomial", "fibonacci", "binary-fibonacci"}
    assert [[str(cell).lower() for cell in row] for row in rows] == printed
