"""`skip` and `alkanes` choose the cases, and `ok` is a gate for pytest."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from audited_tables import written
from oracles import graph_of
from rdkit import Chem

import chemtrees as ct

ALKANES_UP_TO_9 = 1 + 1 + 1 + 2 + 3 + 5 + 9 + 18 + 35  # OEIS A000602


def recipe(mol):
    return Chem.GetDistanceMatrix(mol).sum() / 2


@pytest.mark.parametrize(
    ("tag", "smarts"),
    [("hydrogens", "[#1]"), ("bond-orders", "*!-*"), ("heteroatoms", "[!#6;!#1]"), ("rings", "[R]")],
)
def test_a_tag_skips_exactly_its_molecules(tag, smarts):
    def has_it(case):
        return case.mol.HasSubstructMatch(Chem.MolFromSmarts(smarts))

    cases = ct.known_answers("zagreb1")
    assert ct.known_answers("zagreb1", skip=tag) == [case for case in cases if not has_it(case)] != cases


def test_skipping_salts_passes_rdkits_recipe_and_hides_no_other_fault():
    report = ct.validate(recipe, skip="salts, large")
    assert (report.ok, report.skipped) == (True, ["disconnected", "chain-466", "chain-2346"])
    assert "3 cases skipped, as asked: disconnected, chain-466, chain-2346" in str(report)
    assert not ct.validate(recipe, skip="large").ok
    assert not ct.validate(lambda mol: recipe(mol) + (mol.GetNumAtoms() == 20), skip=["salts", "large"]).ok


def test_names_of_cases_may_have_commas():
    names = ["chain-20", "2-methylbutane", "2,3-dimethylhexane", "3-ethyl-2,4-dimethylpentane"]
    skipped = ct.validate(ct.wiener_index, skip=",".join(names), alkanes=9, quick=True).skipped
    assert sorted(skipped) == sorted(names)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"skip": "salt"}, "did you mean 'salts'"),
        ({"skip": "chain-10"}, "did you mean 'chain-100'"),
        ({"skip": 3}, "tags or names"),
        ({"skip": [3]}, "tags or names"),
        ({"alkanes": 17}, "past the limit of 16"),
        ({"alkanes": "8"}, "must be an integer"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.validate(recipe, **options)


def test_skipping_every_case_is_not_ok():
    assert ct.validate(recipe, skip=["salts", *(case.name for case in ct.known_answers())]).exit_status == 2


def test_every_alkane_is_added_and_no_case_changes():
    usual, cases = ct.known_answers(), ct.known_answers(alkanes=9)
    assert [case for case in cases if case in usual] == usual
    assert len({case.name for case in cases}) == len(cases)
    small = [case for case in cases if set(case.smiles) <= set("C()") and case.smiles.count("C") <= 9]
    assert len({Chem.CanonSmiles(case.smiles) for case in small}) == ALKANES_UP_TO_9
    assert all(case.expected == nx.wiener_index(graph_of(case.mol)) for case in small)


def test_a_fault_that_only_an_added_alkane_shows(run):
    Path("f.py").write_text(
        "from chemtrees import wiener_index\ndef f(mol): return wiener_index(mol) + (wiener_index(mol) == 88)"
    )
    arguments = ["validate", "f.py:f", "--skip", "large", "--skip", "rings"]
    run(*arguments)
    assert "expected 88, returned 89" in run(*arguments, "--alkanes", 9, status=1).stdout


@pytest.mark.parametrize("columns", [["name", "smiles", "wiener"], ["name", "wiener"]])
def test_an_export_with_other_cases_round_trips(run, columns):
    options = ["--alkanes", 8, "--skip", "large,salts"]
    run("validate", "--export", "suite.smi", *options)
    rows = list(csv.DictReader(run("describe", "suite.smi", "--index", "wiener").stdout.splitlines()))
    assert len(rows) == len(ct.known_answers(skip="large", alkanes=8))
    table = [columns, *([row[column] for column in columns] for row in rows)]
    assert f"{len(rows)} agree" in run("validate", "--results", written(table), *options).stdout
    run("validate", "--results", "t.csv", "--alkanes", 8, status=2)
    run("validate", "--results", written(table[:-1]), *options, status=2)


def test_a_tag_skips_rows_of_any_table(run):
    written([["smiles", "W"], ["CCCO", 10], ["CC.O", 200000001]])
    run("validate", "--results", "t.csv", status=1)
    run("validate", "--results", "t.csv", "--skip", "rings", status=1)
    report = json.loads(run("validate", "--results", "t.csv", "--skip", "salts", "--format", "json").stdout)
    assert report["skipped"] == ["line 3"]


def test_a_fault_does_not_put_the_blame_on_a_convention():
    report = ct.validate(lambda mol: recipe(mol) + (mol.GetNumHeavyAtoms() >= 10), skip="salts,large")
    assert "(naphthalene) expected 109, returned 110" in repr(report)


GATE = """
import chemtrees as ct
def test_gate():
    assert ct.validate(lambda smiles: 2 * ct.wiener_index(smiles), input="smiles", skip="salts,large").ok
"""


def test_a_failed_gate_shows_the_smallest_molecule_and_its_cause(tmp_path):
    (tmp_path / "test_gate.py").write_text(GATE)
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "CC (ethane) expected 1, returned 2: twice the value>.ok" in output
