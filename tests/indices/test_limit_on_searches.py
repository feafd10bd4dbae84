"""Only an index that must search a ring system meets the limit on its size."""

import networkx as nx
import pytest

import chemtrees as ct
from chemtrees._families.catalog import LATTICES
from chemtrees._indices import by_blocks, by_matrices
from chemtrees._indices.routes import connected_graph
from chemtrees._indices.table import FAMILY_INDICES, values_of
from chemtrees._members.chains.sections import SectionChain
from chemtrees._members.fitting.built_members import FunctionMembers
from chemtrees._molecules.graph_conversion import graph_edges

ACENE_UNIT = "[cH:1]1[cH:2]c[cH:4][cH:3]c1"


def test_a_huge_ring_has_degrees_and_counts_but_no_distances():
    n = 32_000
    ring = nx.cycle_graph(n)
    (row,) = ct.describe_many([ring], "size,edges,zagreb1,ZC2,wiener")
    assert (row["size"], row["edges"], row["zagreb1"], row["ZC2"], row["wiener"]) == (
        n,
        n,
        4 * n,
        4 * n,
        None,
    )
    assert "no wiener: one of its ring systems has 32,000 vertices times 32,000 edges" in row["error"]


def test_molecules_and_functions_keep_their_degrees_and_counts(monkeypatch):
    monkeypatch.setattr(by_matrices, "MAX_VERTICES_TIMES_EDGES", 0)
    smiles = "C1" + "C" * 98 + "C1"
    assert ct.edge_partition(smiles) == {(2, 2): 100}
    assert ct.describe(smiles, "M1,hosoya") == {"M1": 400, "hosoya": 792070839848372253127}  # Lucas's L(100)
    cycles = ct.Family.from_function(nx.cycle_graph, first_order=3)
    assert cycles.index("zagreb2", 500) == 2_000
    with pytest.raises(ct.ChemtreesError, match="past the limit"):
        cycles.wiener(500)


@pytest.mark.parametrize(
    ("name", "order", "refused_needs"),
    [("circumcoronene", 5, {"searches"}), ("zigzag-tube", (4, 14), {"searches", "cuts"})],
)
@pytest.mark.slow
def test_the_table_knows_what_each_index_needs(name, order, refused_needs, monkeypatch):
    graph = ct.family(name).graph(order)
    monkeypatch.setattr(by_matrices, "MAX_VERTICES_TIMES_EDGES", 0)
    monkeypatch.setattr(by_blocks, "LARGEST_SMALL_RING_SYSTEM", 0)
    with_own_limits = {"kirchhoff", "edge_pi", "edge_szeged"}  # which are stricter
    indices = [index for index in FAMILY_INDICES.values() if index.name not in with_own_limits]
    (values,) = values_of(connected_graph(graph_edges(graph)), indices)
    refused = {name for name, value in values.items() if isinstance(value, ct.ChemtreesError)}
    without_leaves = {"terminal_wiener"}
    assert refused == {index.name for index in indices if index.needs in refused_needs} - without_leaves


def test_a_fused_benzenoid_is_built_for_what_the_cuts_give(monkeypatch):
    acene = ct.family("acene")
    expected = ct.describe(acene.graph(800), "balaban_j")["balaban_j"]
    monkeypatch.setattr(by_matrices, "MAX_VERTICES_TIMES_EDGES", 10**6)
    assert acene.index("balaban_j", 800) == expected
    assert acene.index("edge_pi", 800) == 24 * 800**2
    with pytest.raises(ct.ChemtreesError, match="3,202 vertices times 4,001 edges"):
        acene.index("harary", 800)


@pytest.mark.parametrize(("index", "cyclic"), [("harary", False), ("kirchhoff", False), ("balaban_j", True)])
def test_a_fused_chain_is_refused_before_it_is_built(index, cyclic, monkeypatch):
    def short_member(chain, order):
        assert order < 100
        return member(chain, order)

    member = SectionChain.member
    monkeypatch.setattr(SectionChain, "member", short_member)
    with pytest.raises(ct.ChemtreesError, match=r"its ring system has .* past the limit"):
        ct.polymer(ACENE_UNIT, cyclic=cyclic).index(index, 100_000)


def test_a_lattice_is_refused_before_it_is_built(monkeypatch):
    monkeypatch.delattr(FunctionMembers, "member")
    with pytest.raises(ct.ChemtreesError, match=r"240,000 vertices.*past the limit.*for diameter"):
        ct.family("circumcoronene").index("diameter", 200)


@pytest.mark.parametrize("name", LATTICES)
def test_every_lattice_is_one_ring_system_as_that_refusal_assumes(name):
    first = LATTICES[name].first_order
    orders = [3] if isinstance(first, int) else [(first[0], 4), (5, first[1]), (5, 4)]
    assert all(nx.is_biconnected(ct.family(name).graph(order)) for order in orders)


def test_a_tube_past_the_limit_has_its_degrees():
    m, n = 100, 150
    tube = ct.family("zigzag-tube")
    assert tube.edge_partition((m, n)) == {(2, 3): 4 * m, (3, 3): 3 * m * n - 2 * m}
    with pytest.raises(ct.ChemtreesError, match="past the limit"):
        tube.wiener((m, n))


@pytest.mark.parametrize(
    ("name", "order"), [("zigzag-tube", (4, 60)), ("nanocone", (3, 12)), ("silicate", 6)]
)
def test_indices_that_need_few_searches_have_no_limit(name, order, monkeypatch):
    graph = ct.family(name).graph(order)
    distances = [d for _, row in nx.all_pairs_shortest_path_length(graph, 3) for d in row.values()]
    expected = {
        "root_distance": sum(nx.shortest_path_length(graph, 0).values()),
        "terminal_wiener": 0,
        "polarity": distances.count(3) // 2,
    }
    monkeypatch.setattr(by_matrices, "MAX_VERTICES_TIMES_EDGES", 0)
    monkeypatch.setattr(by_blocks, "LARGEST_SMALL_RING_SYSTEM", 0)
    monkeypatch.setattr(by_blocks, "_SOURCES_AT_ONCE", 100)
    indices = [FAMILY_INDICES[index] for index in expected]
    assert values_of(connected_graph(graph_edges(graph)), indices) == [expected]


@pytest.mark.parametrize("seed", range(10))
def test_steps_count_the_same_pairs_as_searches(seed, monkeypatch):
    graph = nx.random_labeled_tree(60, seed=seed)
    graph.add_edges_from(nx.gnm_random_graph(60, seed + 1, seed=seed).edges)
    expected = ct.describe(graph, "polarity")
    monkeypatch.setattr(by_blocks, "LARGEST_SMALL_RING_SYSTEM", 0)
    assert values_of(connected_graph(graph_edges(graph)), [FAMILY_INDICES["polarity"]]) == [expected]


@pytest.mark.parametrize(
    ("order", "last"),
    [("30x60", "energy"), ("30x60", "edge_pi"), ("30x90", "kirchhoff"), ("100x150", "wiener")],
)
def test_no_index_of_a_built_member_is_computed_before_another_is_refused(order, last, monkeypatch):
    members = ct.family("zigzag-tube").members
    monkeypatch.setattr(FunctionMembers, "_value_of_a_graph", None)
    with pytest.raises(ct.ChemtreesError, match=f"no {last}: .*past the limit"):
        members.values([FAMILY_INDICES["zagreb1"], FAMILY_INDICES[last]], order)
