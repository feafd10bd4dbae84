"""Fused chains, ladders and rings, against graphs that the tests put together themselves."""

import pickle
import random
import re

import networkx as nx
import numpy as np
import pytest
import sympy
from oracles import brute_force, brute_force_extra, canonical, graph_of
from rdkit import Chem
from sweeps import seeds, slow

import chemtrees as ct
from chemtrees._errors import NoFormula
from chemtrees._formulas.formula import exact_at
from chemtrees._members.recurrent_members import OF_THE_CENTRE

ACENE = "[cH:1]1[cH:2]c[cH:4][cH:3]c1"
PHENYLENE = "[*:1]c1c([*:2])cc([*:4])c([*:3])c1"
LADDER = "[CH2:1]1[CH2:2][CH2:4][CH2:3]1"
TWISTED = "[CH2:1]1[CH2:2]C[CH2:3][CH2:4]1"  # five-membered rings that point up and down in turn
WITH_FORMULA = ["wiener", "hyper_wiener", "schultz", "gutman", "szeged", "polarity", "zagreb2", "vertex_pi"]
WITH_FORMULA += ["terminal_wiener", *OF_THE_CENTRE]


@pytest.mark.parametrize(
    ("name", "cyclic", "index", "published"),
    [
        ("acene", False, "wiener", "(16k^3 + 36k^2 + 26k + 3)/3 for k >= 1"),  # OEIS A143938
        ("acene", False, "szeged", "(44k^3 + 72k^2 + 43k + 3)/3 for k >= 1"),  # A245830
        (ACENE, True, "wiener", "2k(2k^2 + 2k + 1) for k >= 3"),  # A227703
        ("phenacene", False, "wiener", "(16k^3 + 24k^2 + 62k - 21)/3 for k >= 1"),  # A193393
        ("helicene", False, "wiener", "(8k^3 + 72k^2 - 26k + 27)/3 for k >= 1"),  # A193391
        (PHENYLENE, False, "wiener", "9k^2(2k + 1) for k >= 1"),  # A224454
    ],
)
def test_published_formulas(run, name, cyclic, index, published):
    command = ["formula", name, *["--cyclic"] * cyclic, "--index", index, "--check"]
    assert "proved" in run(*command, published).stdout
    run(*command, f"floor(k/300) + {published}", status=1)


@pytest.mark.core
def test_the_matchings_of_a_ladder():
    ladder = ct.polymer(LADDER)
    assert [exact_at(ladder.formula("hosoya"), k) for k in range(1, 6)] == [7, 22, 71, 228, 733]  # A030186
    assert ladder.index("hosoya", 200) == ct.describe(nx.ladder_graph(201), "hosoya")["hosoya"]


def assembled(unit, order, cyclic):
    """Copies of the unit's graph, joined as the manual says."""
    mol = Chem.MolFromSmiles(unit)
    numbered = sorted(
        (atom.GetAtomMapNum(), atom.GetIdx()) for atom in mol.GetAtoms() if atom.GetAtomMapNum()
    )
    places = [atom for _, atom in numbered]
    one = nx.from_numpy_array(Chem.GetAdjacencyMatrix(mol))
    graph = nx.Graph(((copy, u), (copy, v)) for copy in range(order) for u, v in one.edges)
    same = {}
    for copy in range(order if cyclic else order - 1):
        for head, tail in zip(places, places[len(places) // 2 :], strict=False):
            if "*" in unit:
                graph.add_edge((copy, *one[tail]), ((copy + 1) % order, *one[head]))
            else:
                same[(copy + 1) % order, head] = copy, tail
    graph.remove_nodes_from((copy, star) for copy in range(order) for star in places if "*" in unit)
    return nx.convert_node_labels_to_integers(nx.relabel_nodes(graph, same))


def random_unit(seed):
    generator = random.Random(seed)
    meetings, has_stars = seed % 3 + 1, seed % 2
    while True:
        size = generator.randint(2 * meetings, 2 * meetings + 3)
        graph = nx.gnm_random_graph(size, size + generator.randint(-1, 1), generator.randrange(10**9))
        places = [atom for _ in range(2) for atom in generator.sample(range(size), meetings)]
        if nx.is_connected(graph) and (has_stars or len(set(places)) == len(places)):
            break
    atoms = []
    for atom in graph:
        numbers = [number for number, place in enumerate(places, start=1) if place == atom]
        labels = "".join(f"%{10 + label}" for label, edge in enumerate(graph.edges) if atom in edge)
        stars = "".join(f"([*:{number}])" for number in numbers)
        atoms.append(f"[U:{numbers[0]}]{labels}" if numbers and not has_stars else f"[U]{labels}{stars}")
    return ".".join(atoms)


def assert_formulas_hold(unit, cyclic):
    family = ct.polymer(unit, cyclic=cyclic)
    for order in (family.first_order, 5):
        graph = assembled(unit, order, cyclic)
        assert nx.is_isomorphic(family.graph(order), graph)
        expected = brute_force(graph) | brute_force_extra(graph)
        expected = {name: value for name, value in expected.items() if value is not None}
        assert ct.describe(unit, list(expected), repeat=order, cyclic=cyclic) == pytest.approx(expected)
    proved = {}
    for name in [*WITH_FORMULA, "hosoya", "merrifield_simmons"]:
        try:
            proved[name] = family.members.terms(name)
        except NoFormula:
            assert name == "mostar"
    far = 10 + max(terms.bound for terms in proved.values())
    for order in (far, far + 1, far + 17):
        graph = assembled(unit, order, cyclic)
        assert {name: terms.at(order) for name, terms in proved.items()} == ct.describe(graph, list(proved))
        assert family.size(order) == len(graph)
        assert sum(family.edge_partition(order).values()) == graph.size()


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("seed", seeds(5, 60))
def test_random_units(seed, cyclic):
    assert_formulas_hold(random_unit(seed), cyclic)


@pytest.mark.parametrize("cyclic", [False, True])
def test_a_unit_with_period_two(cyclic):
    assert_formulas_hold(TWISTED, cyclic)
    family = ct.polymer(TWISTED, cyclic=cyclic)
    for name in ("wiener", "diameter", "eccentric_connectivity", "mean_distance"):
        formula = family.formula(name)
        assert formula.expression.has((-1) ** sympy.Symbol("k"), sympy.Piecewise)
        assert family.check_formula(str(formula), name).ok
        for order in range(60, 64):
            expected = ct.describe(assembled(TWISTED, order, cyclic), name)[name]
            assert float(formula.expression.subs("k", order)) == pytest.approx(expected, rel=1e-14)


@pytest.mark.core
@pytest.mark.parametrize(
    ("arguments", "compound"),
    [
        (["acene", 3], "c1ccc2cc3ccccc3cc2c1"),
        (["phenacene", 4], "c1ccc2c(c1)ccc1c3ccccc3ccc21"),  # chrysene
        (["helicene", 4], "c1ccc2c(c1)ccc1ccc3ccccc3c12"),
        (["*c1ccc(*)cc1", 8, "--cyclic"], "c9%10ccc(cc9)" + "-c1ccc(cc1)" * 6 + "-c1ccc%10cc1"),
        ([PHENYLENE, 2], "c1ccc2c(c1)-c1ccccc1-2"),
        (["*CCO*", 6, "--cyclic"], "C1COCCOCCOCCOCCOCCO1"),
        (["[cH:1]1[cH:2]n[cH:4][cH:3]n1", 2], "c1cnc2nccnc2n1"),
        (["[SiH2:1]1O[SiH2:2]O1", 2], "[SiH2]1O[Si]2(O1)O[SiH2]O2"),
        (["*C([2H])[N+](C)(C)*", 3, "--cyclic"], "C1([2H])[N+](C)(C)C([2H])[N+](C)(C)C([2H])[N+]1(C)C"),
        (["*O[C@H](C)C(=O)*", 3, "--cyclic"], "O1[C@H](C)C(=O)O[C@H](C)C(=O)O[C@H](C)C1=O"),
        (["*C/C=C\\C*", 3, "--cyclic"], "C1/C=C\\CC/C=C\\CC/C=C\\C1"),
    ],
)
def test_known_compounds(run, arguments, compound):
    assert canonical(run("generate", *arguments).stdout.split()[0]) == canonical(compound)
    molfile = run("generate", *arguments, "--format", "mol").stdout
    assert Chem.MolToSmiles(Chem.MolFromMolBlock(molfile)) == canonical(compound)


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("unit", [ACENE, PHENYLENE, LADDER, "*c1ccc(*)cc1", "[cH:1]1[cH:2][cH:4][cH:3]cc1"])
@pytest.mark.slow
def test_a_long_smiles_needs_few_ring_labels(unit, cyclic):
    family = pickle.loads(pickle.dumps(ct.polymer(unit, cyclic=cyclic)))
    mol = Chem.MolFromSmiles(family.smiles(1000), sanitize=False)
    assert "%" not in family.smiles(1000)
    assert not Chem.DetectChemistryProblems(mol, Chem.SANITIZE_PROPERTIES)
    assert nx.utils.edges_equal(
        mol.GetSubstructMatches(Chem.MolFromSmarts("*~*"), maxMatches=10**5), family.graph(1000).edges
    )
    assert family.root_distance(1000) == sum(nx.shortest_path_length(family.graph(1000), 0).values())


@pytest.mark.parametrize(("name", "width"), [("acene", 3), (LADDER, 1.5), (PHENYLENE, 3)])
@pytest.mark.parametrize("order", [6, 40, slow(250)])
def test_acenes_and_ladders_are_drawn_straight(name, width, order, recwarn):
    mol = Chem.MolFromMolBlock(ct.family(name).molfile(order), sanitize=False)
    assert np.ptp(mol.GetConformer().GetPositions()[:, 1]) == pytest.approx(width, abs=0.02)
    assert not recwarn


def test_a_helicene_cannot_lie_flat(run):
    assert not run("generate", "helicene", 5, "--format", "mol").stderr
    for order in (6, 8, 70):
        assert "without overlap" in run("generate", "helicene", order, "--format", "mol").stderr


def test_every_command_takes_them(run):
    assert ",109,109,109,agree" in run("compare", "acene", 2, "--format", "csv").stdout
    assert run("index", "acene", 10**30, "--cyclic").stdout == f"{4 * 10**90 + 4 * 10**60 + 2 * 10**30}\n"
    assert "m(3,3) = k - 1" in run("formula", "acene", "--partition").stdout
    assert run("index", "acene", 1, "--distances", "--format", "csv").stdout.endswith("1,3,3\n")
    assert len(set(re.findall(r"R0\d A +(\d)", run("generate", "acene", 3, "--format", "pdb").stdout))) == 3
    for arguments, message in [
        (["formula", "acene", "--index", "kirchhoff"], "no formula"),
        (["index", "acene", 10**7, "--index", "harary"], "past the limit"),
        (["index", "acene", 10**6, "--index", "harary"], "4,000,002 vertices times 5,000,001 edges"),
        (["index", "*CC*", 2, "--cyclic"], "at least 3"),
        (["generate", "acene", 60, "--format", "xyz"], "limit of 200 atoms"),
        (["generate", "acene", 2000, "--format", "svg"], "limit of 500"),
    ]:
        assert message in run(*arguments, status=2).stderr


@pytest.mark.parametrize(
    ("unit", "options", "message"),
    [
        ("[CH3:1][CH2:2][CH3:4]", {}, "1 to 4, and 3 is missing"),
        ("[CH3:1][CH2:1][CH2:2][CH3:3]", {}, "1 is repeated"),
        ("[*:1]C([*:2])C([*:3])*", {}, "4 is missing"),
        ("[CH3:1]C[NH2:2]", {}, "they are C and N"),
        ("[13CH3:1]C[CH2-:2]", {}, "they are 13C and C with charge -1"),
        ("*c1c(*)c(*)c(*)cc1", {}, r"need numbers, as in \[\*:1\]"),
        ("[*:1]C([*:2])C([*:3])[*:4]", {}, "same two atoms"),
        ("[*:1]CC([*:2])C(=[*:3])C[*:4]", {}, "do not match"),
        ("".join(f"[CH2:{number}]" for number in range(1, 19)), {}, "limit of 8"),
        (ACENE, {"end": "*O"}, "two stars"),
        (ACENE, {"tacticity": "atactic"}, "two stars"),
        ("*CC(*)C", {"cyclic": True, "start": "*O"}, "no ends"),
    ],
)
def test_a_bad_unit(unit, options, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.polymer(unit, **options)


@pytest.mark.parametrize(
    ("unit", "message"),
    [
        ("[C:1](C)(C)(C)[C:2](C)(C)C", "over its valence"),
        ("[cH:1]1[cH:2][cH:3][cH:4][cH:5][cH:6]1", "no Kekulé form"),
    ],
)
def test_a_chain_that_is_no_molecule_still_has_values(unit, message):
    family = ct.polymer(unit)
    assert family.wiener(2) == nx.wiener_index(assembled(unit, 2, False))
    assert nx.is_isomorphic(graph_of(family.mol(2, skeleton=True)), family.graph(2))
    with pytest.raises(ct.ChemtreesError, match=message):
        family.smiles(2)
