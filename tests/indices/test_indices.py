import math
import random
from itertools import count, islice
from pathlib import Path

import joblib
import networkx as nx
import pandas as pd
import pytest
from oracles import brute_force, graph_of, random_blocks, random_tree
from rdkit import Chem, RDConfig
from sweeps import seeds

import chemtrees as ct
from chemtrees._graphs import block_tree, edge_list
from chemtrees._indices import by_blocks, by_matrices, routes
from chemtrees._indices.table import DEFAULT_INDICES, INDICES
from chemtrees._validation.tables.headings import HEADINGS

NCI = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi")
MOLECULES = [
    *["C", "CC", "c1ccccc1", "c1ccc2ccccc2c1", "C1CC2CCC1C2", "C1CC12CCC2", "C12C3C4C1C5C2C3C45", "*CC*"],
    *["[2H]C([3H])O", "N->[Pt]<-N", "C1" + "C(C)" * 45 + "C1", "C" + "C(CO)" * 40],
]


@pytest.mark.core
def test_butane():
    published = [10, 1.6667, 1, 15, 4.3333, 28, 19, 10, 1.9747, 14, 3, 2, 10, 8, 1.9142, 2.1213]
    assert list(ct.describe("CCCC").values()) == pytest.approx(published, abs=5e-5)


@pytest.mark.parametrize("seed", range(40))
def test_random_graphs_equal_brute_force_and_networkx(seed, monkeypatch):
    monkeypatch.setattr(edge_list, "_ENTRIES_AT_ONCE", 200)  # the matrix in several parts
    monkeypatch.setattr(routes, "LARGEST_SMALL_RING_SYSTEM", 0)
    generator = random.Random(seed)
    graph = random_tree(generator, generator.randint(2, 50))
    graph.add_edges_from((*generator.sample(list(graph), 2), {"weight": 9}) for _ in range(seed % 2 * 5))
    graph = nx.relabel_nodes(graph, lambda node: ("atom", node))
    values = ct.describe(graph)
    assert values == pytest.approx(brute_force(graph), rel=1e-12)
    assert (values["schultz"], values["gutman"]) == (nx.schultz_index(graph), nx.gutman_index(graph))


@pytest.mark.parametrize("seed", seeds(50, 120))
def test_random_ring_systems_block_by_block(seed, monkeypatch):
    if seed % 4 == 0:  # as if they were large
        monkeypatch.setattr(edge_list, "_ENTRIES_AT_ONCE", 20)
        monkeypatch.setattr(block_tree, "_LARGEST_MATRIX_KEPT", 0)
        monkeypatch.setattr(by_blocks, "LARGEST_SMALL_RING_SYSTEM", 0)
    graph = random_blocks(random.Random(seed), blocks=seed % 15 + 1)
    assert ct.describe(graph) == pytest.approx(brute_force(graph), rel=1e-12)


def test_a_long_chain_of_rings_has_the_published_wiener_index():
    k = 8_000  # OEIS A216112
    values = ct.describe("c1ccc(cc1)" * k)
    assert (values["wiener"], values["diameter"]) == (24 * k**3 + 3 * k, 4 * k - 1)


@pytest.mark.parametrize("smiles", MOLECULES)
def test_every_route_gives_the_same_bits(smiles):
    mol = Chem.MolFromSmiles(smiles)
    values = ct.describe(smiles)
    assert values == pytest.approx(brute_force(graph_of(mol)), rel=1e-12)
    assert [type(value) for value in values.values()] == [
        int if i.is_integer else float for i in map(INDICES.get, DEFAULT_INDICES)
    ]
    shuffled = Chem.AddHs(mol)
    shuffled = Chem.RenumberAtoms(
        shuffled, random.Random(1).sample(range(shuffled.GetNumAtoms()), shuffled.GetNumAtoms())
    )
    assert ct.wiener_index(mol) == values["wiener"]
    assert values == ct.describe(mol) == ct.describe(shuffled) == ct.describe(graph_of(shuffled))


def test_nci_molecules_equal_mordred():
    records = list(ct.read_molecules(NCI))
    results = list(ct.describe_many(records))
    assert len(results) == 4999
    assert [record.error is None for record in records] == [
        Chem.MolFromSmiles(r.smiles) is not None for r in records
    ]
    assert all(result["error"] for record, result in zip(records, results, strict=True) if record.error)
    good = [
        (record.mol, result) for record, result in zip(records, results, strict=True) if not result["error"]
    ]
    from mordred import Calculator, descriptors

    for peer in Calculator(descriptors).descriptors:
        if (index := HEADINGS["mordred"].get(str(peer))) in results[0] and not str(peer).endswith("v"):
            assert [result[index] for _, result in good[::25]] == pytest.approx(
                [peer(mol) for mol, _ in good[::25]]
            )


def test_nothing_overflows():
    n = 200_000
    values = ct.describe("C" * n, ["hyper_wiener", "szeged", "harary"])
    assert values["hyper_wiener"] == math.comb(n + 2, 4) > 2**64
    assert values["szeged"] == math.comb(n + 1, 3)
    assert values["harary"] == math.fsum((n - d) / d for d in range(1, n))


@pytest.mark.parametrize("sanitize", [True, False])
def test_the_callers_molecule_is_neither_trusted_nor_changed(sanitize):
    def state():
        return list(mol.GetPropNames(True, True)), mol.ToBinary(Chem.PropertyPickleOptions.AllProps)

    mol = Chem.RWMol(Chem.MolFromSmiles("CCCC", sanitize=sanitize))
    before = state()
    assert ct.wiener_index(mol) == ct.describe(mol)["wiener"] == 10
    assert state() == before
    Chem.GetDistanceMatrix(mol)
    mol.AddBond(0, 3, Chem.BondType.SINGLE)
    assert ct.wiener_index(mol) == 8


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ("CC.O", r"disconnected \(2 fragments\).*--largest-fragment"),
        ("C" * 100 + ".O.O", r"disconnected \(3 fragments\)"),
        (nx.disjoint_union(nx.cycle_graph(3), nx.path_graph(2)), "disconnected"),
        ("[H][H]", "no heavy atom"),
        (nx.Graph(), "no heavy atom or vertex"),
        ("", "is empty"),
        ("C1CC", "unclosed ring"),
        ("CCé", "the character 'é'"),
        ("CC\nO", "the character"),
        ("CC O", "the character ' '"),
        ("C(C)(C)(C)(C)C", "valence"),
        ("c1cccc1", "kekulize"),
        (None, "expected an RDKit molecule"),
        (nx.DiGraph([(0, 1)]), "directed"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_are_clear_and_quiet(x, message, capfd):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.describe(x, "zagreb1")
    assert capfd.readouterr() == ("", "")


def test_a_tie_between_fragments_does_not_depend_on_their_order():
    assert {ct.describe(s, largest_fragment=True)["wiener"] for s in ("CCCC.CC(C)C.O", "O.CC(C)C.CCCC")} == {
        10
    }


def test_only_what_was_asked_for_is_computed(monkeypatch):
    monkeypatch.delattr(by_matrices, "distance_rows")
    monkeypatch.delattr(block_tree, "distance_rows")
    assert ct.describe(nx.cycle_graph(500), "zagreb1") == {"zagreb1": 2000}


def test_describe_many_is_lazy_ordered_and_checked_at_the_call():
    results = ct.describe_many(("C" * (n % 9 + 1) for n in count()), ["diameter"])
    assert [row["diameter"] for row in islice(results, 2500)] == [n % 9 for n in range(2500)]
    frame = pd.DataFrame(ct.describe_many(["CCC", None], "wiener"))
    assert list(frame) == ["wiener", "error"]
    assert frame.wiener[0] == 4
    for arguments in (("CC",), ([], "nope"), ([], None, 0), ([], [])):
        with pytest.raises(ct.ChemtreesError):
            ct.describe_many(*arguments)


@pytest.mark.slow  # the manual starts a cluster in the quick tests
def test_workers_and_a_dask_cluster_give_the_same_rows():
    from distributed import Client

    inputs = [*MOLECULES[:9], "C1", nx.path_graph(3), Chem.MolFromSmiles("CCO")] * 200
    serial = list(ct.describe_many(inputs))
    assert list(ct.describe_many(inputs, n_jobs=2)) == serial
    with (
        Client(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as client,
        joblib.parallel_config(backend="dask"),
    ):
        assert list(ct.describe_many(inputs, n_jobs=-1)) == serial
        assert any(client.run(lambda: "chemtrees._describe.describe" in __import__("sys").modules).values())
