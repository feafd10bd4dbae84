"""The indices that are asked for by name, and the other names of all indices."""

import random

import networkx as nx
import pytest
from oracles import brute_force_by_name, graph_of, random_blocks
from rdkit import Chem
from sweeps import seeds

import chemtrees as ct
from chemtrees._indices.names import meanings_of
from chemtrees._indices.table import INDICES

NAMES = list(brute_force_by_name(nx.path_graph(2)))
MOLECULES = [
    "C",
    "CC",
    "CCCC",
    "C1CC1C",
    "C1CCC1",
    "C12C3C1C23",
    "c1ccc2ccccc2c1",
    "CC1CCC2(C1)CC2CO",
    "CC(C)CCCCCCC",
]


@pytest.mark.parametrize("seed", seeds(6, 40))
def test_graphs_against_brute_force(seed):
    graph = random_blocks(random.Random(seed), 1 + seed % 9 * 3)
    assert ct.describe(graph, NAMES) == pytest.approx(brute_force_by_name(graph))
    assert ct.describe(graph, "estrada")["estrada"] == pytest.approx(nx.estrada_index(graph))


def test_many_molecules_at_once_against_brute_force_and_mordred():
    from mordred import AdjacencyMatrix, ZagrebIndex

    peers = {
        "energy": AdjacencyMatrix.AdjacencyMatrix("SpAbs"),
        "spectral_radius": AdjacencyMatrix.AdjacencyMatrix("SpMax"),
    }
    peers["modified_zagreb2"] = ZagrebIndex.ZagrebIndex(2, -1)
    for mol, row in zip(map(Chem.MolFromSmiles, MOLECULES), ct.describe_many(MOLECULES, NAMES), strict=True):
        assert row == pytest.approx(brute_force_by_name(graph_of(mol)) | {"error": None})
        assert {name: row[name] for name in peers} == pytest.approx(
            {name: peer(mol) for name, peer in peers.items()}
        )


@pytest.mark.parametrize("name", ["pamam", "acene", "frechet"])
def test_families(name):
    family = ct.family(name)
    expected = brute_force_by_name(family.graph(2))
    assert {index: family.index(index, 2) for index in NAMES} == pytest.approx(expected)
    for index in NAMES[:8]:
        assert float(family.formula(index).expression.subs("k", 2)) == pytest.approx(expected[index])


def test_limits():
    assert ct.describe(nx.path_graph(10_001), "edge_pi") == {"edge_pi": 10_000 * 9_999}
    for index in ("edge_pi", "energy"):
        with pytest.raises(ct.ChemtreesError, match="past the limit of 3,000"):
            ct.describe(nx.cycle_graph(3_001), index)
    with pytest.raises(ct.ChemtreesError, match="past the limit of 3,000 for energy"):
        ct.family("pamam").index("energy", 15)
    with pytest.raises(ct.ChemtreesError, match="too large for a float"):
        ct.describe(nx.complete_graph(720), "estrada")


def test_another_name_heads_its_column_as_it_was_typed():
    typed = {
        "M1": "zagreb1",
        "M₂": "zagreb2",
        "first_zagreb": "zagreb1",
        "Randić": "randic",
        "WW": "hyper_wiener",
    }
    typed |= {"first Zagreb index": "zagreb1", "Sz": "szeged", "GA index": "geometric_arithmetic"}
    values = ct.describe("CC(C)C1CC1", list(typed.values()))
    assert ct.describe("CC(C)C1CC1", list(typed)) == {other: values[name] for other, name in typed.items()}
    pamam = ct.family("pamam")
    assert (pamam.index("WW", 50), pamam.formula("M1").index) == (pamam.index("hyper_wiener", 50), "M1")
    assert ct.describe("CCC", "sigma=a*b,M1=a*b") == {"sigma": 4, "M1": 4}


def test_each_other_name_finds_its_index():
    for index in INDICES.values():
        assert all(index.name in meanings_of(symbol) for symbol in index.symbols)
        assert all(meanings_of(f"{words} index") == [index.name] for words in index.words)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("H", "harary or harmonic"),
        ("PI", "vertex_pi or edge_pi"),
        ("frist_zagreb", "mean 'zagreb1'"),
        ("kierhal", "mean 'kier_hall'"),
        ("m1", "mean 'zagreb1'"),
    ],
)
def test_a_name_without_one_meaning_is_refused(name, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.describe("CCC", name)
