import csv
import math
import random
from pathlib import Path
from unittest import mock

import igraph
import networkx as nx
import numpy as np
import pytest
from oracles import brute_force_extra, graph_of, random_blocks, random_tree
from rdkit import Chem, RDConfig

import chemtrees as ct
from chemtrees._indices import block_sums

C60 = (
    "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1c6c6c%11"
    "c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41"
)


@pytest.mark.parametrize(
    ("smiles", "values"),
    [
        ("CCCC", [7.3006, 2.8856, 1.8333, 1.6547, 24, 18, 34, 7, 2.3333, 4, 12, 3, 10, 5, 8]),
        ("c1ccccc1", [16.9706, 6, 3, 3, 48, 48, 96, 12, 6, 0, 36, 0, 17.5, 18, 18]),
        ("C", [0] * 13 + [1, 2]),
    ],
)
def test_textbook_values(smiles, values):
    assert list(ct.describe(smiles, "extra").values()) == pytest.approx(values, abs=5e-5)


@pytest.mark.parametrize("seed", range(50))
def test_random_trees_and_ring_systems(seed, monkeypatch):
    generator = random.Random(seed)
    graph = random_blocks(generator, seed % 6 + 2) if seed % 3 else random_tree(generator, seed % 20 + 3)
    if seed % 5 == 0:
        monkeypatch.setattr(block_sums, "_LARGEST_SOLVED_EXACTLY", 0)
    values = ct.describe(graph, "extra")
    assert values == pytest.approx(brute_force_extra(graph), rel=1e-10)
    assert values["kirchhoff"] == pytest.approx(nx.effective_graph_resistance(graph))


@pytest.mark.parametrize(
    "smiles", ["C1CC2CCC1C2", "CC12CCC3C(CCC4CC(O)CCC34C)C1CCC2=O", "C12C3C4C1C5C2C3C45"]
)
def test_every_route_gives_the_same_bits(smiles):
    graph = graph_of(Chem.MolFromSmiles(smiles))
    assert (
        ct.describe(smiles, "extra") == ct.describe(graph, "extra") == pytest.approx(brute_force_extra(graph))
    )


def test_graphcalc_agrees():
    from graphcalc import graphs as peer

    names = {"geometric_arithmetic": "ga"}
    for seed in range(10):
        graph = random_blocks(random.Random(seed), 6)
        shared = "sombor,geometric_arithmetic,harmonic,sum_connectivity,augmented_zagreb,hyper_zagreb"
        for index, value in ct.describe(graph, shared).items():
            assert value == pytest.approx(getattr(peer, f"{names.get(index, index)}_index")(graph))


def test_buckminsterfullerene_has_its_published_counts():
    values = ct.describe(C60, "hosoya,merrifield_simmons")
    assert values == {"hosoya": 1417036634543488, "merrifield_simmons": 217727997152}


def test_an_index_without_a_value_empties_only_its_own_cell(run):
    ethane, propane, ethanol = ct.describe_many(["CC", "CCC", "CO"], "wiener,augmented_zagreb,hosoya")
    assert (ethane["wiener"], ethane["augmented_zagreb"], ethane["hosoya"]) == (
        1,
        None,
        2,
    )
    assert ethanol == ethane
    assert "no augmented_zagreb" in ethane["error"]
    assert propane["error"] is None
    (grid,) = ct.describe_many([nx.grid_2d_graph(30, 30)], "diameter,hosoya")
    assert (grid["diameter"], grid["hosoya"]) == (58, None)
    assert "past the limit of 20,000,000 states" in grid["error"]
    (chain,) = ct.describe_many(["*CC*"], "zagreb1,harary", repeat=10**7, cyclic=True)
    assert (chain["zagreb1"], chain["harary"]) == (8 * 10**7, None)
    assert "for building" in chain["error"]
    with pytest.raises(ct.ChemtreesError, match="divides by zero"):
        ct.describe("CC", "augmented_zagreb")


@pytest.mark.parametrize(
    ("expression", "term"),
    [
        ("sqrt(a^2+b^2)", math.hypot),
        ("2ab", lambda a, b: 2 * a * b),
        ("min(a, b)/max(a, b)", lambda a, b: min(a, b) / max(a, b)),
        ("|a − b|²", lambda a, b: (a - b) ** 2),
        (
            "(ab)**-0.5 + log(a + b) exp(1/a + 1/b)",
            lambda a, b: (a * b) ** -0.5 + math.log(a + b) * math.exp(1 / a + 1 / b),
        ),
        ("2^(a - b) + 2^(b - a)", lambda a, b: 2.0 ** (a - b) + 2.0 ** (b - a)),
    ],
)
def test_a_users_own_index(expression, term):
    family, index = ct.family("pamam"), f"mine = {expression}"
    graph = family.graph(1)
    expected = sum(term(graph.degree[u], graph.degree[v]) for u, v in graph.edges)
    value = ct.describe(graph, f"wiener,{index}")["mine"]
    assert value == family.index(index, 1) == pytest.approx(expected)
    assert type(value) is type(expected)
    assert float(family.formula(index).expression.subs("k", 1)) == pytest.approx(expected)


def test_own_indices_in_the_commands(run):
    Path("a.smi").write_text("CCCC\n")
    for arguments in (["describe", "a.smi", "--jobs", 2], ["index", "n-alkane", 4]):
        text = run(*arguments, "--index", "wiener,low=min(a,b)", "--format", "csv").stdout
        assert [(row["wiener"], row["low"]) for row in csv.DictReader(text.splitlines())] == [("10", "4")]


@pytest.mark.parametrize(
    ("index", "message"),
    [
        ("x=a-b", "not symmetric"),
        ("x=a/10^20", "not symmetric"),
        ("x=sqrt(a-b)", "not symmetric"),
        ("x=a+c", "'c' is not known"),
        ("x=", "expected a number"),
        ("x=1/(a-a)", "divides by zero"),
        ("x=9^9^9", "past the limit"),
        ("x=__import__('os')", "is not known"),
        ("wiener=a*b", "is taken"),
        ("=a*b", "needs a name"),
        ("x=a*b,x=a+b", "two indices have the name x"),
    ],
)
def test_bad_own_indices_are_refused_at_the_call(index, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.describe_many([], index)


def test_an_asymmetry_at_high_degrees_is_still_noticed():
    with pytest.raises(ct.ChemtreesError, match="not symmetric"):
        ct.describe(nx.star_graph(9), "x=max(a, 8)")


def test_the_quick_way_for_small_graphs_changes_no_value():
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().split()[::20]
    molecules = [
        *lines,
        "C",
        "C12C3C4C1C5C2C3C45",
        ct.family("acene").smiles(14),
        ct.polymer("*c1ccc(*)cc1").smiles(11),
    ]
    names = "kirchhoff,hosoya,merrifield_simmons"
    quick = list(ct.describe_many(molecules, names))
    with mock.patch("chemtrees._indices.small_graphs.MOST_VERTICES", 0):
        assert quick == list(ct.describe_many(molecules, names))


@pytest.mark.parametrize(
    "graph", [nx.hexagonal_lattice_graph(22, 23), nx.cycle_graph(1_001), nx.circular_ladder_graph(503)]
)
def test_the_searches_of_a_large_ring_system(graph):
    peer = igraph.Graph.from_networkx(graph)
    distances = np.array(peer.distances())
    assert ct.wiener_index(graph) == distances.sum() // 2
    assert ct.distance_counts(graph)[1:] == (np.bincount(distances.ravel())[1:] // 2).tolist()
    assert ct.describe(graph, "schultz")["schultz"] == distances.sum(axis=1) @ peer.degree()
