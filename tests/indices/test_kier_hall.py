"""The indices from subgraphs (chi, paths and kappa), and those from the characteristic polynomial."""

import math
import random
from pathlib import Path

import networkx as nx
import pytest
from oracles import brute_force_ipc, brute_force_subgraphs, graph_of, random_blocks, random_tree
from rdkit import Chem, RDConfig, rdBase
from rdkit.Chem import GraphDescriptors
from sweeps import seeds

import chemtrees as ct
from chemtrees._graphs.subgraph_types import SubgraphType
from chemtrees._indices import subgraphs
from chemtrees._indices.names import PROGRAM_HEADINGS
from chemtrees._indices.routes import connected_graph
from chemtrees._molecules.graph_conversion import graph_edges


def brute_force(graph):
    return brute_force_subgraphs(graph) | brute_force_ipc(graph)


NAMES = list(brute_force(nx.path_graph(2)))
MOLECULES = [
    *["C", "CC", "CCC", "CC(C)C", "CC(C)(C)C", "CC(C)CC(C)(C)C", "FS(F)(F)(F)(F)F", "[2H]C([2H])=CC#N"],
    *["C1CC1", "CC1CC1", "C1CCC1", "CC1CCC1C", "C1C2CC12", "C1CC12CC2", "c1ccc2ccccc2c1"],
    *["C12C3C1C23", "C12C3C1C4C2C34", "C12C3C4C1C5C2C3C45", "C1C2CC3CC1CC(C2)C3"],  # cages
]


def described(xs, names=NAMES):
    return [{name: row[name] for name in names} for row in ct.describe_many(xs, names)]


def close_to(values):
    if isinstance(values, dict):
        return {name: close_to(value) for name, value in values.items()}
    return None if values is None else pytest.approx(values, rel=1e-12)


def test_small_rings_and_cages_against_brute_force():
    graphs = [graph_of(Chem.MolFromSmiles(smiles)) for smiles in MOLECULES]
    rows = described(MOLECULES)
    assert rows == [close_to(brute_force(graph)) for graph in graphs]
    assert described(graphs) == rows  # by another route, and to the last bit
    assert [type(value) for value in rows[5].values()] == [int if "paths" in n else float for n in NAMES]


@pytest.mark.parametrize("seed", seeds(8, 200))
def test_random_graphs_against_brute_force(seed, monkeypatch):
    monkeypatch.setattr(subgraphs, "_ROWS_AT_ONCE", 500)
    generator = random.Random(seed)
    graph = random_blocks(generator, 1 + seed % 7) if seed % 2 else random_tree(generator, 2 + seed * 7 % 50)
    shuffled = nx.empty_graph(generator.sample(list(graph), len(graph)))
    shuffled.add_edges_from(generator.sample(list(graph.edges), graph.size()))
    one, other = described([graph, shuffled])
    assert one == other
    assert one == close_to(brute_force(graph))


def test_products_of_degrees_past_64_bits():
    graph = nx.path_graph(8)
    graph.add_edges_from((hub, (hub, leaf)) for hub in range(8) for leaf in range(250))
    table = connected_graph(graph_edges(graph)).subgraph_table(SubgraphType(7))
    assert table.rows()[0][251**2 * 252**6,] == 1


@pytest.mark.parametrize("count", [40, pytest.param(1_000, marks=pytest.mark.slow)])
def test_real_molecules_against_the_headings_of_mordred_and_rdkit(count):
    from mordred import Calculator, descriptors

    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines()
    with rdBase.BlockLogs():
        sample = random.Random(0).sample([line for line in lines if "." not in line], count + 10)
        mols = list(filter(None, map(Chem.MolFromSmiles, sample)))[:count]
    headings = " ".join(PROGRAM_HEADINGS.values()).split()
    mordred = Calculator([d for d in Calculator(descriptors).descriptors if str(d) in headings])
    assert len(mols) == count
    for mol, row in zip(mols, described(mols, headings), strict=True):
        theirs = mordred(mol).fill_missing(None).asdict()
        theirs |= {name: getattr(GraphDescriptors, name)(mol) for name in ("Chi0", "Chi1", "Ipc", "AvgIpc")}
        if mol.GetNumAtoms() > 40:  # older releases of RDKit lose digits there
            theirs |= dict(zip(("AvgIpc", "Ipc"), brute_force_ipc(graph_of(mol)).values(), strict=True))
        assert row == pytest.approx(theirs), Chem.MolToSmiles(mol)


def test_the_group_and_the_headings():
    assert list(ct.describe("CCCC", "kier_hall")) == [name for name in NAMES if name[:3] in ("chi", "kap")]
    typed = ["ABC", "Chi1", "Chi0", "Xp-2d", "MTI", "Ipc", "WPath", "Wiener"]
    assert list(ct.describe("CCCC", [*typed, "Hyper-Wiener"])) == [*typed, "hyper_wiener"]
    for heading, ours in {
        "Chi2v": "chi2",
        "Chi1n": "randic",
        "Xc-3dv": "chi3_cluster",
        "Kappa1": "kappa1",
    }.items():
        with pytest.raises(ct.ChemtreesError, match=f"weights atoms.*ask for {ours}$"):
            ct.describe("CCO", heading)


def test_an_undefined_index_costs_only_its_own_cell():
    rows = list(ct.describe_many(["CC(C)C", "CCCC"], "kappa2,kappa3"))
    assert [(row["kappa2"], row["kappa3"]) for row in rows] == [(4 / 3, None), (3, 4)]
    assert "no path of 3 bonds" in rows[0]["error"]


def test_ipc_keeps_its_digits_and_ends_with_the_floats():
    tree = ct.family("binary-fibonacci")
    assert {name: tree.index(name, 9) for name in ("avg_ipc", "ipc")} == close_to(
        brute_force_ipc(tree.graph(9))
    )
    (row,) = ct.describe_many([nx.path_graph(1_500)], "ipc,avg_ipc")
    matchings = [math.comb(1_500 - k, k) for k in range(751)]
    shares = [count / total for total in [sum(matchings)] for count in matchings]
    assert row["avg_ipc"] == close_to(-sum(share * math.log2(share) for share in shares if share))
    assert (row["ipc"], row["error"]) == (None, "no ipc: it is too large for a float")


@pytest.mark.parametrize(
    ("graph", "index"),
    [
        (nx.complete_graph(30), "chi7"),
        (nx.complete_graph(30), "paths7"),
        (nx.star_graph(200), "chi4_cluster"),
        (nx.cycle_graph(311), "ipc"),
        (nx.path_graph(3_001), "avg_ipc"),
    ],
)
def test_limits(graph, index):
    with pytest.raises(ct.ChemtreesError, match="past the limit"):
        ct.describe(graph, index)


def test_the_paths_of_a_tree_are_counted_without_a_limit():
    assert ct.describe(nx.star_graph(20_000), "paths2,kappa2") == {
        "paths2": math.comb(20_000, 2),
        "kappa2": 4 / 20_000,
    }


@pytest.mark.parametrize("n", [10_000, pytest.param(1_000_000, marks=pytest.mark.slow)])
def test_a_long_chain(n):
    values = ct.describe("C" * n, "kier_hall")
    assert values["chi7"] == close_to((n - 9) / 2**4 + 2 / 2**3.5)
    assert (values["kappa1"], values["kappa2"]) == (n, n - 1)


@pytest.mark.parametrize(
    ("family", "order"),
    [(ct.family("acene"), 9), (ct.polymer("*CC(CC)C*"), 7), (ct.family("parallelogram"), (4, 5))],
)
def test_families_and_their_fits(family, order):
    expected = brute_force_subgraphs(family.graph(order))
    letters = dict(zip("mn", order, strict=True)) if isinstance(order, tuple) else {"k": order}
    for index in ("chi3", "chi4_path_cluster", "paths3", "kappa3"):
        assert family.index(index, order) == close_to(expected[index])
        assert float(family.formula(index, fit=True).expression.subs(letters)) == close_to(expected[index])


def test_a_fit_is_offered_and_parity_is_shown_only_where_it_matters():
    with pytest.raises(ct.ChemtreesError, match="--fit"):
        ct.family("acene").formula("chi2")
    assert "Mod" not in str(ct.family("acene").formula("kappa3", fit=True).expression)


@pytest.mark.parametrize(("order", "index"), [(1, "chi0"), (2, "kappa2")])
def test_a_family_names_the_order_at_which_an_index_is_undefined(order, index):
    with pytest.raises(ct.ChemtreesError, match=f"n-alkane of order {order}: no {index}: "):
        ct.family("n-alkane").table(range(order, 6), "kier_hall")
