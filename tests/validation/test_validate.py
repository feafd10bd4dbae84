import json
import math
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import psutil
import pytest
from oracles import ROOT, brute_force, graph_of
from rdkit import Chem
from scipy.sparse.csgraph import shortest_path

import chemtrees as ct
from chemtrees._indices.table import DEFAULT_INDICES
from chemtrees._validation import suite
from chemtrees._validation.suite import all_cases

# The textbook values for the alkanes; OEIS A143938 for the acenes.
PUBLISHED = {
    **{
        "butane": 10,
        "2-methylpropane": 9,
        "pentane": 20,
        "2-methylbutane": 18,
        "neopentane": 16,
        "hexane": 35,
    },
    **{"2-methylpentane": 32, "3-methylpentane": 31, "neohexane": 28, "diisopropyl": 29, "heptane": 56},
    **{"3-ethylpentane": 48, "triptane": 42, "octane": 84, "isooctane": 66, "tetramethylbutane": 58},
    **{"cycle-6": 27, "naphthalene": 109, "anthracene": 279},
}


def distances(mol, hydrogens=False, weighted=False):
    mol = mol if hydrogens else Chem.RemoveAllHs(mol)
    adjacency = Chem.GetAdjacencyMatrix(mol, useBO=weighted, force=True).astype(float)
    return shortest_path(np.divide(1, adjacency, where=adjacency > 0, out=adjacency))


def correct(mol):
    return distances(mol).sum() / 2


def finite(mol):
    return int(correct(mol))  # raises on the disconnected case


def test_the_answers_equal_published_values_and_formulas():
    answers = {case.name: case.expected for case in ct.known_answers()}
    assert {name: answers[name] for name in PUBLISHED} == PUBLISHED
    assert [answers[f"cycle-{n}"] for n in (3, 4, 5, 7, 12)] == [
        n * (n * n // 4) // 2 for n in (3, 4, 5, 7, 12)
    ]
    for n, bits in ((466, 24), (2346, 31)):
        assert answers[f"chain-{n}"] == math.comb(n + 1, 3) > 2**bits
        assert answers[f"chain-{n}"] % 2
    sizes = [len(case.graph) for case in ct.known_answers()]
    assert sizes == sorted(sizes)


def test_every_answer_equals_brute_force():
    compared = 0
    for cases in zip(*map(all_cases, DEFAULT_INDICES), strict=True):
        if cases[0].expected is not None and len(cases[0].smiles) < 500:
            assert {c.index: c.expected for c in cases} == pytest.approx(brute_force(graph_of(cases[0].mol)))
            compared += 1
    assert compared >= 20


def test_the_shipped_suite_is_what_export_writes(run):
    """Users keep results under these names and structures: cases may be added, never changed."""

    def contents(path):
        return [(r.name, r.smiles, r.fields, r.error) for r in ct.read_molecules(path)]

    for name in ("known_answers.csv", "known_answers.sdf"):
        run("validate", "--export", name)
        assert contents(name) == contents(ROOT / "data" / name)
    assert [name for name, *_ in contents("known_answers.sdf")] == [case.name for case in all_cases("wiener")]
    assert Path("known_answers.csv").read_text() == (ROOT / "data" / "known_answers.csv").read_text()


def test_the_extra_indices_are_asked_for(run):
    report = json.loads(run("validate", "networkx", "--index", "extra", "--format", "json").stdout)
    assert {(result["index"], result["verdict"]) for result in report["results"]} == {("kirchhoff", "agree")}
    run("validate", "--export", "suite.csv", "--index", "hosoya")
    assert Path("suite.csv").read_text().split()[0].endswith("expected_abc,expected_hosoya")
    for index in ("augmented_zagreb", "hosoya"):
        assert ct.validate(lambda mol, index=index: ct.describe(mol, index)[index], index).ok
        assert not ct.validate(lambda mol, index=index: ct.describe(mol, index)[index] + 1, index).ok


@pytest.mark.core
def test_a_correct_function_passes():
    report = ct.validate(correct)
    assert report.ok
    assert {result.verdict for result in report.results} == {"agree"}
    assert ct.validate(
        lambda smiles: nx.diameter(graph_of(Chem.MolFromSmiles(smiles))), "diameter", input="smiles"
    )


@pytest.mark.parametrize(
    ("function", "verdict", "cause"),
    [
        (lambda mol: 2 * correct(mol), "wrong", "twice the value"),
        (lambda mol: distances(mol, hydrogens=True).sum() / 2, "convention", "explicit hydrogens counted"),
        (lambda mol: distances(mol, weighted=True).sum() / 2, "convention", "bond orders weighted"),
        (
            lambda mol: distances(mol).clip(max=9999).sum() / 2,
            "wrong",
            "a sentinel (9999) for disconnected pairs",
        ),
        (lambda mol: np.array(finite(mol)).astype(np.int32), "wrong", "32-bit overflow"),
        (lambda mol: int(np.array(2 * finite(mol)).astype(np.int32)) // 2, "wrong", "32-bit overflow"),
        (lambda mol: np.float32(correct(mol)), "wrong", "single precision"),
        (lambda mol: distances(mol).astype(np.float32).cumsum()[-1] / 2, "wrong", "single precision"),
        (
            lambda mol: (
                correct(mol)
                + 100 * (Chem.MolToSmiles(mol, canonical=False) == "C(CC)C" if mol.GetNumAtoms() == 4 else 0)
            ),
            "wrong",
            "dependence on atom order",
        ),
        (lambda mol: correct(mol) + (mol.GetNumAtoms() == 100), "wrong", None),
        (lambda mol: "ten", "wrong", None),
        (lambda mol: correct(mol) + 0 / (mol.GetNumAtoms() - 12), "crashed", None),
    ],
)
def test_planted_faults_are_caught_and_named(function, verdict, cause):
    report = ct.validate(function)
    assert {(r.verdict, r.cause) for r in report.results if r.verdict != "agree"} == {(verdict, cause)}
    assert report.ok == (verdict == "convention")
    assert (cause or verdict) in str(report)


def test_a_convention_that_is_followed_only_once_is_a_fault():
    report = ct.validate(
        lambda g: brute_force(g)["harary"] * (2 if len(g) == 100 else 1), "harary", input="graph"
    )
    assert [(r.name, r.verdict) for r in report.results if r.verdict != "agree"] == [("chain-100", "wrong")]


@pytest.fixture
def small_suite(monkeypatch):
    monkeypatch.setattr(suite, "_LARGE_ANSWER", math.inf)


@pytest.mark.parametrize(
    ("tool", "status", "findings"),
    [
        ("networkx", 0, {("hyper_wiener", "ethane", "twice the value")}),
        (
            "rdkit --index all",
            1,
            {
                ("wiener", "disconnected", "a sentinel (100000000) for disconnected pairs"),
                ("wiener", "butane-explicit-h", "explicit hydrogens counted"),
                ("balaban_j", "cycle-6-aromatic", "bond orders weighted"),
            },
        ),
        (
            "mordred --index all",
            1,
            {("wiener", "butane-deuterium", "isotopic hydrogens counted (deuterium)")},
        ),
        (
            "igraph --index wiener,mean_distance",
            0,
            {("mean_distance", "methane", "undefined for a single atom")},
        ),
    ],
)
def test_findings_in_real_libraries(run, small_suite, tool, status, findings):
    if tool == "networkx" and not hasattr(nx, "hyper_wiener_index"):
        pytest.skip("this networkx has no hyper-Wiener index")
    results = json.loads(run("validate", *tool.split(), "--format", "json", status=status).stdout)["results"]
    assert findings <= {(result["index"], result["name"], result["cause"]) for result in results}


UNRULY = """
import faulthandler, subprocess, sys, time, chemtrees
def wiener(smiles):
    print("debugging", flush=True)
    if smiles == "CCC":
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        with open("child.pid", "w") as file:
            file.write(str(child.pid))
        time.sleep(600)
    if smiles == "CCCC":
        faulthandler._sigsegv()
    return chemtrees.wiener_index(smiles)
"""


def test_a_hang_or_a_crash_costs_one_case_and_leaves_no_process(run):
    Path("unruly.py").write_text(UNRULY)
    result = run(
        "validate", "unruly.py:wiener", "--input", "smiles", "--timeout", 4, "--format", "json", status=1
    )
    failures = {r["name"]: r for r in json.loads(result.stdout)["results"] if r["verdict"] != "agree"}
    assert {name: r["verdict"] for name, r in failures.items()} == {
        "propane": "timed out",
        "butane": "crashed",
    }
    assert "Segmentation fault" in failures["butane"]["returned"]
    child = int(Path("child.pid").read_text())
    assert not psutil.pid_exists(child) or psutil.Process(child).status() == psutil.STATUS_ZOMBIE


def test_a_module_function(run):
    assert "wiener: 57 agree" in run("validate", "chemtrees:wiener_index").stdout


def test_commands(run):
    Path("answers").write_text("".join(f"{case.smiles} {case.expected}\n" for case in ct.known_answers()))
    lookup = "awk 'NR == FNR {w[$1] = $2; next} %s {print w[$1]}' answers -"
    assert "57 agree" in run("validate", "--command", "echo banner; " + lookup % "").stdout
    hanging = lookup % '$1 == "CCC" {system("sleep 600")}'
    assert "1 case timed out" in run("validate", "--command", hanging, "--timeout", 1, status=2).stdout
    assert "Killed" in run("validate", "--command", "kill -9 $$", status=1).stdout
    assert "no value could be" in run("validate", "--command", "sleep 9", "--timeout", 0.01, status=2).stdout
    assert "no case was answered" in run("validate", "--command", "cat", status=1).stdout


def results_table(template, index="wiener", header="Name,W"):
    rows = (template(case.name, case.expected) for case in all_cases(index) if case.expected is not None)
    Path("out.csv").write_text("\n".join([header, *rows, template("stranger", 1)]), encoding="utf-16")


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("Name,W", lambda name, w: f"{name},{w}"),
        ("", lambda name, w: f"{name} {w}.000"),
        ("A title\nName;WPATH;nAtom", lambda name, w: f'"{name}";{w},000;7'),
        ("value\tmolecule", lambda name, w: f"{w:,}\t{name}"),
        ("Name;wiener", lambda name, w: f"{name};{w:,}".replace(",", ".")),
    ],
)
def test_results_files(run, header, template):
    results_table(template, header=header)
    _, tally, judged, *others = run("validate", "--results", "out.csv", status=2).stdout.splitlines()
    assert tally == "wiener: 56 agree"
    assert judged.endswith(" as wiener")
    assert others[-3:-1] == [
        "1 missing row, not checked: disconnected",
        "1 unknown row: stranger",
    ]


def test_rounded_results_are_judged_at_their_precision(run):
    results_table(lambda name, j: f"{name};{j:.3f}".replace(".", ","), "balaban_j", "Name;BalabanJ")
    assert "judged at their printed precision" in run("validate", "--results", "out.csv", status=2).stdout
    results_table(lambda name, j: f"{name},{j + 0.002:.3f}", "balaban_j", "Name,BalabanJ")
    assert "56 wrong" in run("validate", "--results", "out.csv", status=1).stdout


def test_the_export_round_trips_but_cannot_pass_for_results(run):
    run("validate", "--export", "suite.sdf")
    run("describe", "suite.sdf", "--keep-columns", "-o", "out.csv")
    assert run("validate", "--results", "out.csv").stdout.count(": 57 agree") == 16
    assert (
        "cannot tell which column"
        in run("validate", "--results", ROOT / "data/known_answers.csv", status=2).stderr
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "exactly one of"),
        ("rdkot", "did you mean 'rdkit'"),
        ("rdkit --index harary", "rdkit has no harary"),
        ("missing.py:f", "cannot load missing.py:f"),
        ("math:pi", "is not a function"),
        ("--command ./no-such-program", "cannot run"),
        ("--command cat --index wiener,abc", "one --index"),
        ("rdkit --timeout nan", "--timeout must be"),
    ],
)
def test_refusals(run, arguments, message):
    assert message in run("validate", *arguments.split(), status=2).stderr


def test_a_missing_tool_gives_the_install_command(monkeypatch):
    from chemtrees._validation.tools import named_tool

    monkeypatch.setitem(sys.modules, "mordred", None)
    with pytest.raises(ct.ChemtreesError, match="pip install mordredcommunity"):
        named_tool("mordred")


def test_a_library_is_asked_for_an_index_by_its_symbol(run):
    assert "zagreb2: " in run("validate", "networkx", "--index", "M2").stdout
    assert "has no balaban_j" in run("validate", "networkx", "--index", "J", status=2).stderr
