"""What a user sees who checks their own function: progress, quick runs and advice."""

import json
import math
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from oracles import ROOT
from rdkit import Chem
from scipy.sparse.csgraph import shortest_path

import chemtrees as ct
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._validation.views import _path_lengths

RECIPE = f"{ROOT / 'examples' / 'my_wiener.py'}:wiener"
ONLY_SALTS = "right on every connected molecule"
CHAINS = ["chain-466", "chain-2346"]


def recipe(mol):
    return Chem.GetDistanceMatrix(mol).sum() / 2


def of_a_mol(mol):
    return recipe(Chem.RemoveAllHs(mol))


def of_a_smiles(smiles):
    return of_a_mol(Chem.MolFromSmiles(smiles))


def of_a_graph(graph):
    distances = dict(nx.all_pairs_shortest_path_length(graph))
    return sum(distances[u].get(v, 999) for u in graph for v in graph) / 2


FUNCTIONS = {"mol": of_a_mol, "smiles": of_a_smiles, "graph": of_a_graph}


def lookup_command(salt):
    """A command that knows each answer, prints `salt` for a salt, and keeps what it was asked."""
    answers = [f"{case.smiles} {case.expected}\n" for case in ct.known_answers()]
    Path("answers").write_text("".join([*answers, f"CC.O {salt}\n"]))
    return "tee -a asked | awk 'NR == FNR {w[$1] = $2; next} {print w[$1]}' answers -"


def test_a_quick_run_leaves_out_only_the_large_chains_and_says_so():
    full, quick = ct.validate(ct.wiener_index), ct.validate(ct.wiener_index, quick=True)
    assert quick.results == [result for result in full.results if result.name not in CHAINS]
    assert (quick.left_out, full.left_out) == (CHAINS, [])
    assert str(quick).splitlines()[-2].startswith("left out: chain-466 and chain-2346")
    assert str(quick).endswith("\nOK")
    assert str(full).splitlines() == ["wiener_index", "wiener: 57 agree", "OK"]


def test_an_index_with_small_values_has_no_chains_to_announce_or_leave_out(run):
    full, quick = (run("validate", "networkx", "--index", "zagreb2", *flag) for flag in ([], ["--quick"]))
    assert full.stdout == quick.stdout
    assert full.stderr == ""


def test_a_library_can_be_checked_quickly(run):
    result = run("validate", "rdkit", "--quick", "--index", "all", "--format", "json", status=1)
    report = json.loads(result.stdout)
    assert report["left_out"] == CHAINS
    assert {row["name"] for row in report["results"]}.isdisjoint(CHAINS)
    assert report["advice"][0].startswith(f"wiener is {ONLY_SALTS}")
    assert not any("randic" in line for line in report["advice"])  # its sum over fragments is a convention
    assert result.stderr == ""


def test_a_command_gets_the_large_chains_only_in_a_full_run(run):
    quick = run("validate", "--command", lookup_command("NaN"), "--quick")
    assert "left out: " in quick.stdout
    assert "C" * 466 not in Path("asked").read_text()
    assert quick.stderr == ""
    full = run("validate", "--command", lookup_command("NaN"))
    assert "C" * 2346 in Path("asked").read_text()
    assert full.stderr.count("--quick leaves them out") == 1


@pytest.mark.parametrize("option", ["--results", "--export"])
def test_quick_is_refused_where_nothing_is_run(run, option):
    assert (
        f"--quick does not apply to {option}" in run("validate", option, "x.csv", "--quick", status=2).stderr
    )
    assert not Path("x.csv").exists()


READS_THE_LOG = """
import chemtrees, pathlib
def wiener(mol):
    was_announced = "--quick leaves them out" in pathlib.Path("log").read_text()
    assert was_announced == (mol.GetNumAtoms() > 400)
    return chemtrees.wiener_index(mol)
"""


def test_the_large_chains_are_announced_just_before_they_run_without_a_terminal(tmp_path):
    (tmp_path / "w.py").write_text(READS_THE_LOG)
    command = [sys.executable, "-m", "chemtrees", "validate", "w.py:wiener"]
    with (tmp_path / "log").open("w") as log:
        assert "57 agree" in subprocess.check_output(command, cwd=tmp_path, stderr=log, text=True)
    (line,) = (tmp_path / "log").read_text().splitlines()
    assert all(words in line for words in [*CHAINS, "single precision", "32-bit overflow"])


def test_the_standard_recipe_is_told_that_only_salts_fail(run):
    lines = run("validate", RECIPE, "--quick", status=1).stdout.splitlines()
    assert lines[-4] == f"wiener is {ONLY_SALTS} that was checked, apart from conventions."
    assert lines[-1] == "FAILED"
    assert str(ct.validate(recipe, quick=True)).splitlines()[1:] == lines[1:]


def test_a_full_run_without_conventions_needs_no_reservation():
    report = ct.validate(lambda smiles: ct.wiener_index(smiles.replace(".", "")), input="smiles")
    assert report.advice[0] == f"wiener is {ONLY_SALTS}."
    assert not report.ok


@pytest.mark.parametrize(
    "function",
    [
        lambda mol: 2 * recipe(mol),
        lambda mol: recipe(mol) + (mol.GetNumAtoms() == 100),
        lambda mol: recipe(mol) + 0 / (mol.GetNumAtoms() - 100),
        ct.wiener_index,
    ],
    ids=["doubled", "wrong once", "crashes once", "right on the salt too"],
)
def test_near_misses_get_no_advice(function):
    assert ct.validate(function, quick=True).advice == []


def test_a_connected_molecule_without_a_value_is_not_taken_for_a_salt():
    def augmented_zagreb(graph):
        if len(graph) == 2 or not nx.is_connected(graph):
            return 12345
        return ct.describe(graph, "augmented_zagreb")["augmented_zagreb"]

    report = ct.validate(augmented_zagreb, "augmented_zagreb", input="graph")
    assert {r.smiles for r in report.results if r.verdict == "wrong"} >= {"CC", "CC.O"}
    assert report.advice == []


@pytest.mark.parametrize("kind", FUNCTIONS)
def test_following_the_advice_about_salts_passes(kind):
    advice = ct.validate(FUNCTIONS[kind], input=kind, quick=True).advice[-2]
    condition = advice.partition("Raise ValueError if ")[2].removesuffix(".")

    def mended(given):
        if eval(condition, {"Chem": Chem, "networkx": nx, kind: given}):
            raise ValueError
        return FUNCTIONS[kind](given)

    assert str(ct.validate(mended, input=kind, quick=True)).endswith("\nOK")
    assert ct.validate(FUNCTIONS[kind], input=kind, quick=True, skip="salts").ok


def test_a_command_is_told_to_print_nan_for_a_salt(run):
    assert "Print NaN" in run("validate", "--command", lookup_command(777), "--quick", status=1).stdout
    assert run("validate", "--command", lookup_command("NaN"), "--quick").stdout.endswith("\nOK\n")


def test_a_case_that_timed_out_is_not_called_right(run):
    command = "grep -v '^C\\{2346\\}$' || sleep 9"
    report = run("validate", "--command", f"({command}) | {lookup_command(777)}", "--timeout", 1, status=1)
    assert "1 timed out" in report.stdout
    assert f"{ONLY_SALTS} that was checked." in report.stdout


@pytest.mark.parametrize(
    ("takes", "given"), [(takes, given) for takes in FUNCTIONS for given in FUNCTIONS if takes != given]
)
def test_the_input_that_works_is_advised(takes, given):
    (advice,) = ct.validate(FUNCTIONS[takes], input=given, quick=True).advice
    assert advice.endswith(f'Use --input {takes} (in Python, input="{takes}").')


@pytest.mark.parametrize("fallback", [None, 0, -1, 1, math.nan, "error"])
def test_a_function_that_hides_its_crash_gets_the_advice_too(fallback):
    def careful(smiles):
        try:
            return of_a_smiles(smiles)
        except TypeError:
            return fallback

    assert "Use --input smiles" in str(ct.validate(careful, quick=True))


def test_a_function_that_counts_letters_for_nodes_gets_the_advice_too():
    report = ct.validate(len, "size", input="smiles")
    assert {result.verdict for result in report.results} >= {"agree", "wrong"}
    assert "Use --input graph" in report.advice[0]


def test_a_second_fault_does_not_hide_the_wrong_input():
    def doubled(smiles):
        return 2 * of_a_smiles(smiles)

    (advice,) = ct.validate(doubled, quick=True).advice
    assert "returns 132.0 for isooctane, where 66 is expected" in advice
    assert "--input smiles" in advice
    assert "twice the value" in str(ct.validate(doubled, input="smiles", quick=True))


@pytest.mark.parametrize(
    "function",
    [
        lambda mol: mol.NoSuchMethod(),
        lambda mol: mol.NoSuchMethod() if isinstance(mol, Chem.Mol) else 0,
        lambda mol: mol.NoSuchMethod() if isinstance(mol, Chem.Mol) else sys.exit("not a molecule"),
        lambda anything: 2 * ct.wiener_index(anything),
        lambda given: ct.wiener_index(given) + (isinstance(given, Chem.Mol) and given.GetNumAtoms() == 8),
    ],
    ids=["always crashes", "gives up on others", "exits on others", "always doubled", "mostly right"],
)
def test_no_input_is_advised_if_the_input_is_not_the_fault(function):
    report = ct.validate(function, quick=True)
    assert not report.ok
    assert report.advice == []


def test_the_command_line_advises_an_input_that_passes(run):
    *_, advice, last = run("validate", "networkx:wiener_index", "--quick", status=1).stdout.splitlines()
    assert "Use --input graph" in advice
    assert last == "FAILED: no case was answered"
    assert run("validate", "networkx:wiener_index", "--quick", "--input", "graph").stdout.endswith("\nOK\n")


def test_a_quick_run_does_not_import_scipy():
    command = [sys.executable, "-X", "importtime", "-m", "chemtrees", "validate", RECIPE, "--quick"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert "a sentinel" in result.stdout
    assert "scipy" not in result.stderr.split()


@pytest.mark.parametrize("size", [1, 8, 30, 31])
def test_path_lengths_equal_scipys(size):
    graph = nx.gnm_random_graph(size, size, seed=size)
    edges = EdgeList.of(size, list(graph.edges))
    lengths = np.random.default_rng(size).uniform(0.3, 3, len(edges.u))
    matrix = np.zeros((size, size))
    matrix[edges.u, edges.v] = lengths
    assert _path_lengths(edges, lengths) == pytest.approx(shortest_path(matrix, directed=False))


def test_the_largest_fragment_of_a_salt_is_a_convention():
    def of_the_largest(smiles):
        return ct.wiener_index(max(smiles.split("."), key=len))

    report = ct.validate(of_the_largest, input="smiles", quick=True)
    assert [r.cause for r in report.results if r.verdict != "agree"] == ["the largest fragment alone"]
    assert report.ok


def by_the_rule_for_trees(graph):
    total = 0
    for edge in graph.edges:
        side = len(nx.node_connected_component(nx.restricted_view(graph, [], [edge]), edge[0]))
        total += side * (len(graph) - side)
    return total


def test_a_function_that_fails_only_on_rings_is_told_so():
    report = ct.validate(by_the_rule_for_trees, input="graph", quick=True)
    assert report.advice == ["wiener fails only on molecules with rings, apart from any salt."]
    assert "twice the value" not in str(report)  # its 2 for CC.O is chance
    assert not ct.validate(
        lambda g: by_the_rule_for_trees(g) + (len(g) == 8), input="graph", quick=True
    ).advice


def test_a_function_for_another_index_is_told_so():
    def zagreb(mol):
        return sum(atom.GetDegree() ** 2 for atom in mol.GetAtoms())

    assert "Use --index zagreb1" in str(ct.validate(zagreb, quick=True))
    assert "--index" not in str(ct.validate(lambda mol: zagreb(mol) + 1, quick=True))
