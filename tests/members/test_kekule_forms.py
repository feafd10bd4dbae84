"""The double bonds of a lattice must be those that networkx finds, since released files show them."""

import hashlib

import networkx as nx
import pytest
from sweeps import seeds, slow

import chemtrees as ct
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._members.fitting import lattices
from chemtrees._members.fitting.kekule_forms import double_bonds


def by_networkx(edges):
    matching = nx.max_weight_matching(nx.Graph(edges.pairs()), maxcardinality=True)
    if 2 * len(matching) < edges.size:
        return None
    return sorted((min(pair), max(pair)) for pair in matching)


@pytest.mark.parametrize(
    ("build", "orders"),
    [
        (lattices.circumcoronene, [(1,), (2,), (4,)]),
        (lattices.triangulene, [(1,), (2,), (3,)]),
        (lattices.parallelogram, [(1, 4), (5, 3)]),
        (lattices.zigzag_tube, [(3, 1), (7, 4)]),
        (lattices.armchair_tube, [(3, 1), (6, 6)]),
        (lattices.nanocone, [(3, 3), (4, 2), (5, 2), (5, 5), (7, 3), (8, 0)]),
        slow(lattices.nanocone, [(m, n) for m in range(3, 12) for n in range(10)]),
        slow(lattices.zigzag_tube, [(m, n) for m in range(3, 15) for n in range(1, 12)]),
        slow(lattices.armchair_tube, [(m, n) for m in range(3, 15) for n in range(1, 12)]),
        slow(lattices.parallelogram, [(m, n) for m in range(1, 12) for n in range(1, 12)]),
    ],
)
def test_a_lattice_has_the_form_that_networkx_finds(build, orders):
    for order in orders:
        edges = build(*order).edges
        assert double_bonds(edges) == by_networkx(edges), order


@pytest.mark.parametrize("seed", seeds(1, 20))
def test_graphs_with_many_odd_cycles(seed):
    found = []
    for number in range(50):
        graph = nx.gnm_random_graph(16, 20 + number % 15, seed=50 * seed + number)
        edges = EdgeList.of(len(graph), list(graph.edges))
        if not nx.number_of_isolates(graph):
            found.append(double_bonds(edges))
            assert found[-1] == by_networkx(edges)
    assert any(found)


@pytest.mark.parametrize(
    ("name", "order", "digest"),
    [
        ("circumcoronene", 3, "f31f11e4043f"),
        ("zigzag-tube", (6, 3), "1c8fae89d3a5"),
        ("armchair-tube", (5, 4), "ae7925defba5"),
        ("nanocone", (5, 5), "7ceadbd4f75f"),
    ],
)
def test_flat_molfiles_are_as_released(name, order, digest):
    """The header is left out, since RDKit writes its own name there."""
    lines = ct.family(name).molfile(order).splitlines()[3:]
    assert hashlib.sha256(" ".join(lines).replace("-0.0000", " 0.0000").encode()).hexdigest()[:12] == digest
