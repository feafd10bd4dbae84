"""The built-in sheets, tubes, cones and networks, and the formulas that are fitted to them."""

import json
import pickle
from collections import Counter
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pytest
import sympy
from rdkit import Chem

import chemtrees as ct

k, m, n = sympy.symbols("k m n")


def wiener_by_igraph(graph):
    return int(np.sum(igraph.Graph.from_networkx(graph).distances())) // 2


def partition_by_hand(graph, by_neighbours=False):
    weight = {v: sum(graph.degree[u] for u in graph[v]) if by_neighbours else graph.degree[v] for v in graph}
    return Counter(tuple(sorted((weight[u], weight[v]))) for u, v in graph.edges)


def at(expression, order):
    return expression.subs({k: order} if isinstance(order, int) else dict(zip((m, n), order, strict=True)))


@pytest.mark.parametrize(
    ("name", "order", "smiles"),
    [
        ("circumcoronene", 1, "c1ccccc1"),
        ("circumcoronene", 2, "c1cc2ccc3ccc4ccc5ccc6ccc1c1c2c3c4c5c61"),
        ("parallelogram", (2, 2), "c1cc2ccc3cccc4ccc(c1)c2c34"),
        ("parallelogram", (3, 1), "c1ccc2cc3ccccc3cc2c1"),
        ("nanocone", (5, 1), "c1cc2ccc3ccc4ccc5ccc1c1c2c3c4c51"),
        ("nanocone", (6, 1), "c1cc2ccc3ccc4ccc5ccc6ccc1c1c2c3c4c5c61"),
    ],
)
def test_small_members_are_the_known_hydrocarbons(name, order, smiles):
    assert Chem.CanonSmiles(ct.family(name).smiles(order)) == Chem.CanonSmiles(smiles)


@pytest.mark.parametrize(
    ("name", "orders", "vertices"),
    [
        ("circumcoronene", [1, 4], 6 * k**2),
        ("triangulene", [1, 4], k**2 + 4 * k + 1),
        ("parallelogram", [(1, 1), (3, 5)], 2 * (m * n + m + n)),
        ("zigzag-tube", [(3, 1), (4, 7)], 2 * m * (n + 1)),
        ("armchair-tube", [(3, 1), (4, 7)], 2 * m * (n + 2)),
        ("nanocone", [(3, 0), (7, 3)], m * (n + 1) ** 2),
        ("silicate", [1, 3], 15 * k**2 + 3 * k),
        ("oxide", [1, 3], 9 * k**2 + 3 * k),
    ],
)
def test_each_lattice_has_its_size_and_its_values_are_those_of_its_graph(name, orders, vertices):
    family = pickle.loads(pickle.dumps(ct.family(name)))
    for order in orders:
        graph = family.graph(order)
        assert family.size(order) == len(graph) == at(vertices, order)
        assert family.wiener(order) == wiener_by_igraph(graph)
        assert family.edge_partition(order) == partition_by_hand(graph)


def test_tubes_and_cones_equal_other_constructions():
    cyclacene = ct.polymer("[cH:1]1[cH:2]c[cH:4][cH:3]c1", cyclic=True)
    assert nx.is_isomorphic(ct.family("zigzag-tube").graph((7, 1)), cyclacene.graph(7))
    assert nx.is_isomorphic(ct.family("nanocone").graph((6, 3)), ct.family("circumcoronene").graph(4))
    # A tube of m hexagons around and n rings has mn faces that are hexagons, and two open ends.
    for name in ("zigzag-tube", "armchair-tube"):
        rings = nx.minimum_cycle_basis(ct.family(name).graph((5, 3)))
        assert [len(ring) for ring in rings].count(6) == 15 == len(rings) - 1


@pytest.mark.parametrize(
    ("name", "expected", "large"),
    [
        ("circumcoronene", k * (164 * k**4 - 30 * k**2 + 1) / 5, 38),  # Yang and Yeh; OEIS A143366
        ("triangulene", k * (k + 1) * (4 * k**3 + 36 * k**2 + 79 * k + 16) / 10, 40),
    ],
)
def test_the_wiener_index_of_a_sheet_is_fitted(name, expected, large):
    family = ct.family(name)
    formula = family.formula()
    assert sympy.expand(formula.expression - expected) == 0
    assert (formula.valid_from, formula.proved) == (1, False)
    distances = igraph.Graph.from_networkx(family.graph(large)).path_length_hist().bins()
    assert at(expected, large) == sum(int(length) * pairs for length, _, pairs in distances)


def test_the_zigzag_tube_has_a_formula_for_each_half():
    family = ct.family("zigzag-tube")
    cases = {condition: case for case, condition in family.formula().expression.args}
    short = m * (n + 1) * (6 * m**2 * n + 6 * m**2 + 4 * m * n**2 + 8 * m * n + n**3 + 3 * n**2 + 2 * n) / 6
    long = m**2 * (8 * n**3 + 24 * n**2 + 18 * n + 2 + 4 * m**2 * n + 4 * m**2 - m**3 + m) / 6
    assert sympy.expand(cases[m >= n] - short) == 0 == sympy.expand(cases[m <= n] - long)
    assert at(short, (31, 30)) == wiener_by_igraph(family.graph((31, 30)))
    assert at(long, (30, 32)) == wiener_by_igraph(family.graph((30, 32)))


@pytest.mark.parametrize(
    ("name", "degrees", "start", "expected", "large"),
    [
        # Javaid and Jung; OEIS A305070
        ("silicate", "degree", 1, {(3, 3): 6 * k, (3, 6): 18 * k**2 + 6 * k, (6, 6): 18 * k**2 - 12 * k}, 24),
        (
            "parallelogram",
            "degree",
            (1, 1),
            {(2, 2): 6, (2, 3): 4 * (m + n - 2), (3, 3): 3 * m * n - 2 * m - 2 * n + 1},
            (26, 29),
        ),
        (
            "armchair-tube",
            "neighbour_sum",
            (3, 3),
            {(5, 5): 2 * m, (5, 8): 4 * m, (8, 8): 2 * m, (8, 9): 4 * m, (9, 9): m * (3 * n - 8)},
            (31, 30),
        ),
        (
            "nanocone",
            "degree",
            (3, 0),
            {(2, 2): m, (2, 3): 2 * m * n, (3, 3): m * n * (3 * n + 1) / 2},
            (31, 30),
        ),
    ],
)
def test_partitions_are_fitted_from_their_true_start(name, degrees, start, expected, large):
    family = ct.family(name)
    formulas = family.partition_formulas(degrees)
    assert {
        pair: sympy.expand(f.expression - expected[pair]) for pair, f in formulas.items()
    } == dict.fromkeys(expected, 0)
    assert {(formula.valid_from, formula.proved) for formula in formulas.values()} == {(start, False)}
    counted = partition_by_hand(family.graph(large), degrees == "neighbour_sum")
    assert {pair: at(formula.expression, large) for pair, formula in formulas.items()} == counted


@pytest.mark.parametrize(("name", "order"), [("armchair-tube", (20, 17)), ("oxide", 15)])
def test_indices_with_modifiers_are_fitted_through_the_classes(name, order):
    family = ct.family(name)
    indices = ["randic", "ABC4", "zagreb2:product", "sombor:entropy", "zagreb1:coindex", "mean_distance"]
    for index in indices[: 5 if isinstance(order, tuple) else None]:
        value = at(family.formula(index).expression, order)
        true = family.index(index, order)
        assert value == true if isinstance(true, int) else float(value) == pytest.approx(true, rel=1e-12)
    assert not family.formula("randic").expression.has(sympy.Float)


def test_a_failed_fit_says_what_was_tried():
    cone = ct.family("nanocone")
    with pytest.raises(
        ct.ChemtreesError, match=r"nothing fits wiener .* degree 8 were tried, also for each parity"
    ):
        cone.formula()
    with pytest.raises(ct.ChemtreesError, match="neither an integer nor degree-based"):
        cone.formula("harary")
    # One kind of cone can still be checked. This formula is by Alipour and Ashrafi, for the pentagonal one.
    statement = "W(m,n) = 62/3 n^5 + 310/3 n^4 + 1205/6 n^3 + {}/6 n^2 + 86n + 15 for m = 5"
    assert cone.check_formula(statement.format(1135)).ok
    assert cone.check_formula(statement.format(1136)).order == (5, 1)


def test_a_sheet_is_drawn_with_regular_hexagons():
    mol = Chem.MolFromMolBlock(ct.family("parallelogram").molfile((7, 4)))
    points = mol.GetConformer().GetPositions()
    assert all(atom.GetIsAromatic() for atom in mol.GetAtoms())
    assert mol.GetRingInfo().NumRings() == 7 * 4
    for ring in mol.GetRingInfo().AtomRings():
        corners = points[list(ring)]
        assert np.linalg.norm(corners - corners.mean(axis=0), axis=1) == pytest.approx([1.5] * 6, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "order"), [("zigzag-tube", "6x3"), ("armchair-tube", "5x4"), ("nanocone", "5x3")]
)
@pytest.mark.parametrize("ending", ["smi", "sdf"])
def test_tubes_and_cones_are_hydrocarbons_that_rdkit_reads_back(run, tmp_path, name, order, ending):
    run("generate", name, order, "-o", f"out.{ending}")
    text = (tmp_path / f"out.{ending}").read_text()
    mol = Chem.MolFromSmiles(text) if ending == "smi" else Chem.MolFromMolBlock(text)
    graph = ct.family(name).graph(tuple(map(int, order.split("x"))))
    assert nx.is_isomorphic(nx.from_numpy_array(Chem.GetAdjacencyMatrix(mol)), graph)
    assert {atom.GetTotalDegree() for atom in mol.GetAtoms()} == {3}


def test_what_is_no_molecule_is_refused_and_can_be_a_skeleton_or_a_graph(run):
    assert "no Kekulé form" in run("generate", "triangulene", 2, status=2).stderr
    assert "a graph, and no molecule" in run("generate", "silicate", 1, status=2).stderr
    assert Chem.MolFromSmiles(run("generate", "triangulene", 2, "--skeleton").stdout).GetNumAtoms() == 13
    written = run("generate", "silicate", 2, "--format", "graphml").stdout
    assert nx.is_isomorphic(nx.parse_graphml(written), ct.family("silicate").graph(2))


def test_orders_of_two_numbers_on_the_command_line(run):
    rows = run("index", "parallelogram", "1..2x2,3x1", "--format", "csv").stdout.split()
    assert rows == ["order,wiener", "1x2,109", "2x2,362", "3x1,279"]  # naphthalene, pyrene, anthracene
    assert json.loads(run("index", "nanocone", "5x1", "--format", "json").stdout)[0]["order"] == [5, 1]
    assert run("compare", "nanocone", "5x0..2").stdout.count("agree") == 3
    assert "two numbers, such as 3x5" in run("index", "nanocone", 5, status=2).stderr
    assert "m of nanocone" in run("index", "nanocone", "2x1", status=2).stderr
    assert "order of pamam" in run("index", "pamam", "2x1", status=2).stderr
    assert "past the limit" in run("index", "nanocone", "9999x9999", status=2).stderr
    assert len(ct.family("nanocone").plot([(m, n) for m in (4, 5, 6) for n in (1, 2)]).lines) == 2


@pytest.mark.parametrize(
    ("name", "order"), [("zigzag-tube", (8, 4)), ("armchair-tube", (4, 5)), ("nanocone", (5, 3))]
)
def test_tubes_and_cones_are_drawn_with_no_crossing(name, order):
    mol = Chem.MolFromMolBlock(ct.family(name).molfile(order))
    points = [complex(x, y) for x, y, _ in mol.GetConformer().GetPositions()]
    bonds = [(points[bond.GetBeginAtomIdx()], points[bond.GetEndAtomIdx()]) for bond in mol.GetBonds()]

    def separates(a, b, c, d):
        return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag < -1e-9

    assert not any(
        separates(*one, *other) and separates(*other, *one) for one, other in combinations(bonds, 2)
    )
    assert min(abs(a - b) for a, b in combinations(points, 2)) > 1.2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "order"), [("zigzag-tube", (8, 4)), ("nanocone", (5, 3)), ("nanocone", (7, 3))]
)
def test_3d_needs_no_second_search_for_a_kekule_form(name, order):
    mol = Chem.MolFromMolBlock(ct.family(name).molfile(order, three_d=True))
    lengths = Chem.Get3DDistanceMatrix(mol)[Chem.GetAdjacencyMatrix(mol) > 0]
    assert 1.3 < lengths.min() < lengths.max() < 1.52
