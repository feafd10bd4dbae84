"""What users stored with an earlier release still opens. Never edit the files in `stored/`."""

import csv
import io
import re
from pathlib import Path

import pytest

import chemtrees as ct

STORED = Path(__file__).parent / "stored"
SIXTEEN = (
    "wiener,mean_distance,polarity,hyper_wiener,harary,schultz,gutman,szeged,balaban_j,"
    "eccentric_connectivity,diameter,radius,zagreb1,zagreb2,randic,abc"
)


@pytest.mark.parametrize(
    ("arguments", "first_line"),
    [
        ("describe --smiles CC", f"name,smiles,{SIXTEEN},error"),
        ("describe --smiles CC --index all", f"name,smiles,{SIXTEEN},error"),
        ("index pamam 1 --index all --format csv", f"order,size,root_distance,{SIXTEEN}"),
        ("index pamam 1", "77402"),
        ("compare binomial 1 --format csv", "family,order,atoms,alkane,closed_form,rdkit,networkx,status"),
        ("generate binomial 2", "C(C)CC binomial-2"),
        ("isomers 3", "CCC"),
        ("design 4", "CCC"),
    ],
)
def test_default_columns(run, arguments, first_line):
    assert run(*arguments.split()).stdout.splitlines()[0] == first_line


def test_the_library_defaults_to_the_sixteen():
    assert ",".join(ct.describe("CC")) == SIXTEEN
    assert ",".join(next(ct.describe_many(["CC"]))) == f"{SIXTEEN},error"


@pytest.mark.parametrize(
    ("name", "wiener"),
    [
        ("carbosilane", 50319073280),
        ("polyisobutylene", 2191),
        ("tribonacci", 5046),
        ("syntax", 6248),
        ("rings", 102779),
    ],
)
def test_stored_rules_files_open(name, wiener):
    family = ct.family(STORED / f"{name}.rules")
    assert family.wiener(7) == ct.wiener_index(family.smiles(7, skeleton=True)) == wiener


def test_stored_results_are_judged_whole(run):
    report = run("validate", "--results", STORED / "results.csv").stdout
    assert report.count(": 57 agree") == 16
    assert report.endswith("\nOK\n")


@pytest.mark.parametrize("name", ["suite.smi", "suite.csv", "suite.sdf.gz"])
def test_a_stored_suite_gives_the_stored_results(run, name):
    def values(text):
        rows = csv.DictReader(io.StringIO(text))
        return [[row[column] for column in ["name", *SIXTEEN.split(",")]] for row in rows]

    assert values(run("describe", STORED / name).stdout) == values((STORED / "results.csv").read_text())


def test_stored_results_with_the_extra_indices_are_judged_whole(run):
    report = run("validate", "--results", STORED / "results-extra.csv").stdout
    assert report.count(": 57 agree") == 31
    assert report.endswith("\nOK\n")


@pytest.mark.parametrize("name", ["suite-extra.csv", "suite-extra.sdf.gz"])
def test_a_stored_suite_with_the_extra_indices_gives_the_stored_results(run, name):
    def values(text):
        return [row | {"smiles": "", "error": ""} for row in csv.DictReader(io.StringIO(text))]

    described = run("describe", STORED / name, "--index", "all,extra").stdout
    assert values(described) == values((STORED / "results-extra.csv").read_text())


def test_a_stored_file_of_statements_keeps_its_verdicts(run):
    report = run("formula", "pamam", "--check-file", STORED / "statements.txt", status=1).stdout
    assert report.endswith("\n12 statements: 10 proved, 1 rounded, 1 wrong\n")
    assert "at order 0 it gives 152, but zagreb2 of pamam is 156" in report


@pytest.mark.parametrize(
    "family", [["acene"], [STORED / "paper.txt", "--from-partition"]], ids=["built", "stated"]
)
def test_a_stored_paper_with_definitions_and_a_partition_keeps_its_verdicts(run, family):
    report = run("formula", *family, "--check-file", STORED / "paper.txt", status=1).stdout
    assert report.endswith("\n13 statements: 11 proved, 1 rounded, 1 wrong\n")
    assert re.findall(r"(?m)^proved: +it is (\S+)", report) == [
        *("m(2,2)", "m(2,3)", "m(3,3)", "size", "Y", "zagreb1:coindex", "harmonic", "ReZ", "zagreb1"),
        *("zagreb2", "zagreb2"),
    ]
    assert "at order 1 it gives 50, but forgotten of" in report
