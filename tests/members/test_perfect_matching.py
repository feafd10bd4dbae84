"""Double bonds are found exactly where networkx finds a perfect matching."""

import networkx as nx
import pytest
from sweeps import seeds, slow

from chemtrees._graphs.perfect_matching import double_bonds
from chemtrees._members.fitting import lattices


def has_a_kekule_form(graph, atoms):
    pairs, among = double_bonds(atoms, graph.edges), nx.Graph(graph.subgraph(atoms))
    if pairs is None:
        assert 2 * len(nx.max_weight_matching(among, maxcardinality=True)) < len(among)
    else:
        assert nx.is_perfect_matching(among, set(pairs))
    return pairs is not None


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
    ],
)
def test_lattices(build, orders):
    graphs = [nx.Graph(build(*order).edges.pairs()) for order in orders]
    assert sum(has_a_kekule_form(graph, sorted(graph)) for graph in graphs) > 0


@pytest.mark.parametrize("seed", seeds(1, 20))
def test_graphs_with_many_odd_cycles(seed):
    graphs = (nx.gnm_random_graph(20, 25 + number % 25, seed=300 * seed + number) for number in range(300))
    found = [has_a_kekule_form(graph, range(2, 20)) for graph in graphs]
    assert 50 < sum(found) < 250
