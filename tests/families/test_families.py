import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from oracles import brute_force, graph_of
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import chemtrees as ct
from chemtrees._families.catalog import BUILT_INS, PAPER_FAMILIES

# From the OEIS: the first order of each sequence, and its terms.
OEIS = {
    "binomial": (1, [1, 10, 68, 392, 2064, 10272, 49216, 229504]),
    "fibonacci": (1, [1, 4, 18, 62, 210, 666, 2063, 6226, 18484, 54100, 156620, 449268, 1278981]),
    "binary-fibonacci": (2, [1, 10, 50, 214, 802, 2802, 9275, 29580, 91668, 277924, 828092, 2433140]),
    "complete-binary": (1, [4, 48, 368, 2304, 12864, 66816, 330496, 1579008, 7353344]),
    "knuth-fibonacci": (0, [0, 0, 4, 18, 96, 374, 1380, 4696, 15336, 48318, 148448]),
}


@pytest.mark.parametrize("name", OEIS)
def test_wiener_equals_oeis(name):
    first, terms = OEIS[name]
    assert [ct.family(name).wiener(first + i) for i in range(len(terms))] == terms


@pytest.mark.parametrize("name", BUILT_INS)
def test_every_index_equals_brute_force_on_graph_and_molecule(name):
    family = ct.family(name)
    for k in range(family.first_order, 9):
        if family.size(k) > 130:
            break
        graph = family.graph(k)
        assert list(graph) == list(range(family.size(k)))
        assert nx.utils.edges_equal(graph.edges, graph_of(family.mol(k, skeleton=True)).edges)
        assert family.root_distance(k) == (sum(nx.shortest_path_length(graph, 0).values()) if graph else 0)
        for index, expected in brute_force(graph).items():
            assert family.index(index, k) == pytest.approx(expected, rel=1e-12), (k, index)


@pytest.mark.parametrize("name", PAPER_FAMILIES)
def test_closed_forms_equal_the_rules_from_the_first_order(name):
    fast, general = ct.family(name), ct.Family.parse("\n".join(BUILT_INS[name].rules), name)
    for k in [*range(fast.first_order, 260), 5_000, 100_001]:
        for index in ("size", "root_distance", "wiener"):
            value = fast.index(index, k)
            assert type(value) is type(general.index(index, k)) is int
            assert value == general.index(index, k)


def test_first_orders():
    assert len(ct.fibonacci_tree(-1)) == 1
    empty = ct.family("binary-fibonacci")
    assert (len(empty.graph(0)), empty.smiles(0), empty.mol(0).GetNumAtoms()) == (0, "", 0)


@pytest.mark.parametrize(
    ("name", "k", "formula"),
    [
        ("pamam", 0, "C22H48N10O4"),
        ("pamam", 4, "C622H1248N250O124"),
        ("ppi", 1, "C16H40N6"),
        ("dendrimer", 1, "C17H36"),
    ],
)
def test_dendrimers_are_the_real_compounds(name, k, formula):
    assert CalcMolFormula(ct.family(name).mol(k)) == formula


def test_pamam_wiener():
    assert [ct.family("pamam").wiener(k) for k in (0, 4)] == [4858, 23712922]


@pytest.mark.parametrize("name", ["binomial", "fibonacci"])
def test_non_alkanes_are_refused_with_the_way_out(name):
    family = ct.family(name)
    assert "*" not in family.smiles(4)
    for build in (family.mol, family.smiles):
        with pytest.raises(ct.ChemtreesError, match=r"Order 4 is the last that is an alkane.*skeleton=True"):
            build(7)
    for atom in Chem.MolFromSmiles(family.smiles(7, skeleton=True)).GetAtoms():
        assert atom.GetSymbol() == ("*" if atom.GetDegree() > 4 else "C")


def test_a_long_chain_needs_no_recursion():
    assert ct.family("n-alkane").smiles(30_000) == "C" * 30_000


def test_the_limit_follows_the_size_of_the_answer():
    n = 10**18
    assert ct.family("n-alkane").wiener(n) == (n**3 - n) // 6
    assert ct.family("n-alkane").index("mean_distance", n) == (n + 1) / 3
    assert ct.family("binomial").wiener(17_000_000).bit_length() > 10**7 * 3.33


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda f: f.wiener(2.0), "must be an integer, not the float"),
        (lambda f: f.wiener(True), "must be an integer, not the bool"),
        (lambda f: f.wiener(np.True_), "must be an integer"),
        (lambda f: f.graph("3"), "must be an integer"),
        (lambda f: f.size(-2), "at least -1, not -2"),
        (lambda f: f.wiener(10**13), "digits, past the limit"),
        (lambda f: f.wiener(10**5000), "past the limit"),
        (lambda f: f.graph(10**12), "vertices, past the limit"),
        (lambda f: f.index("balaban_j", 200), "vertices, past the limit"),
        (lambda f: f.index("weiner", 3), "did you mean 'wiener'"),
        (lambda f: f.index(["wiener"], 3), "by name"),
        (lambda f: f.formula("harary"), "no formula"),
        (lambda f: ct.family("fibonaci"), "did you mean 'fibonacci'"),
        (lambda f: ct.family("no/such.rules"), "cannot read no/such.rules"),
        (lambda f: ct.family(3), "by name"),
        (lambda f: ct.Family("pamam"), "call chemtrees.family"),
        (lambda f: ct.compare(f, range(10**30)), "more orders than the limit"),
        (lambda f: ct.Family.parse("T[0] = C\nT[k] = {T[k-1]}").graph(10**18), "steps"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        call(ct.family("fibonacci"))


def test_names_and_numpy_orders_are_tolerated():
    assert ct.family("Binary_FIBONACCI") is ct.family("binaryfibonacci")
    assert ct.family("binomial").wiener(np.int8(100)) == 99 * 2**199 + 2**99


def test_the_library_changes_no_interpreter_setting_and_exports_only_its_interface():
    script = """
import csv, sys
def settings():
    return sys.get_int_max_str_digits(), sys.getrecursionlimit(), csv.field_size_limit()
before = settings()
import chemtrees
from chemtrees import *
assert settings() == before
assert {name for name in vars(chemtrees) if name[0] != "_"} == {*chemtrees.__all__, "trees", "comparison"}
from rdkit.Chem import Descriptors
assert "wiener" not in dict(Descriptors.descList)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_family_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(ct.family("binomial"))).wiener(3) == 68


def test_notebook_views():
    assert "<td>4858</td>" in ct.family("pamam")._repr_html_()
    assert "&lt;b&gt;" in ct.Family.parse("T[k] = C", "<b>")._repr_html_()
    assert "<td>agree</td>" in ct.compare("pamam", [0])._repr_html_()
    assert r"F_{2 k}" in ct.family("fibonacci").formula()._repr_latex_()


@pytest.mark.parametrize(("name", "built_in"), [("oxide", "141"), ("pamam", "77402")])
def test_a_built_in_name_always_wins_over_a_file(run, name, built_in):
    Path(name).write_text("T[k] = CC")
    assert run("index", name, 1).stdout.strip() == built_in
    assert run("index", f"./{name}", 1).stdout.strip() == "1"
