import itertools
import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import gmpy2
import pytest
from oracles import CHEMTREES
from rdkit import Chem

import chemtrees as ct
from chemtrees._cli import cli
from chemtrees._families.catalog import BUILT_INS, CLOSED_FORMS, LATTICES
from chemtrees._molecules import mol_graph


def test_compare_by_default(run):
    header, *rows = run("compare").stdout.splitlines()
    assert header.split() == [
        "family",
        "order",
        "atoms",
        "alkane",
        "closed_form",
        "rdkit",
        "networkx",
        "status",
    ]
    assert {row.split()[0] for row in rows} == {"binomial", "fibonacci", "binary-fibonacci"}
    assert all(row.endswith(" agree") for row in rows)
    assert "binomial 5 32 no (skeleton) 2064 2064 2064 agree" in [" ".join(row.split()) for row in rows]


def test_compare_skips_past_max_atoms(run):
    assert run("compare", "binomial", "2,5", "--max-atoms", 4, "--format", "csv").stdout.splitlines()[1:] == [
        "binomial,2,4,true,10,10,10,agree",
        "binomial,5,32,false,2064,,,skipped",
    ]


def test_compare_pamam_and_huge_orders(run):
    assert {
        row["status"] for row in json.loads(run("compare", "pamam", "0..3", "--format", "json").stdout)
    } == {"agree"}
    (row,) = json.loads(
        run("compare", "binary-fibonacci", 20_000, "--format", "json").stdout, parse_int=gmpy2.mpz
    )
    assert (row["closed_form"], row["alkane"]) == (ct.family("binary-fibonacci").wiener(20_000), True)


def test_a_wrong_formula_exits_1(run, monkeypatch):
    monkeypatch.setitem(CLOSED_FORMS["binary-fibonacci"], "wiener", lambda k: 5)
    assert run("compare", "binary-fibonacci", 3, status=1).stdout.split()[-4:] == [
        "5",
        "10",
        "10",
        "disagree",
    ]


def test_the_rdkit_column_comes_from_its_matrix(monkeypatch):
    matrix = Chem.GetDistanceMatrix
    monkeypatch.setattr(Chem, "GetDistanceMatrix", lambda mol, **options: 3 * matrix(mol))
    assert ct.compare("binomial", [2])[0][-3:] == (30, 10, "disagree")


@pytest.mark.core
def test_index(run):
    assert run("index", "fibonacci", -1).stdout == "0\n"
    assert run(
        "index", "fibonacci", "-1..0,3", "--index", "size,Wiener", "--format", "csv"
    ).stdout.split() == [
        "order,size,Wiener",
        "-1,1,0",
        "0,1,0",
        "3,5,18",
    ]
    assert len(run("index", "fibonacci", 1_000_000).stdout.strip()) == 417_981


def test_families_prints_rules_that_parse(run):
    entries = run("families").stdout.split("\n\n")
    assert [entry.split(":")[0] for entry in entries] == [*BUILT_INS, *LATTICES]
    for entry in entries[: len(BUILT_INS)]:
        printed = ct.Family.parse("# " + entry) if " =" in entry else ct.polymer(entry.split()[-1])
        assert printed.smiles(3) == ct.family(entry.split(":")[0]).smiles(3)


def test_many_orders_of_a_family_that_never_grows_are_refused(run):
    Path("still").write_text("T[0] = C\nT[k] = {T[k-1]}")
    assert "steps" in run("generate", "still", "1..90000", status=2).stderr


def test_a_rules_file_works_in_every_command_and_is_never_overwritten(run):
    Path("mine").write_text(text := "T[1] = O\nT[k] = C{T[k-1]}")
    assert run("generate", "mine", 3).stdout == "CCO mine-3\n"
    assert run("index", "mine", 3).stdout == "4\n"
    assert "agree" in run("compare", "mine").stdout
    assert "(k^3 - k)/6 for k >= 1" in run("formula", "mine").stdout
    assert r"\frac{k^{3} - k}{6}" in run("formula", "mine", "--latex").stdout
    assert "also an input" in run("generate", "mine", 3, "-o", "./mine", status=2).stderr
    assert Path("mine").read_text() == text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("index fibonacci 10000000000000", "past the limit of 20,000,000"),
        ("index fibonacci 1..90000", "together are past the limit"),
        ("compare fibonacci 1..1000000000", "more orders than the limit"),
        ("compare fibonacci 3 --max-atoms 1000000", "past the limit of 10,000"),
        ("index fibonacci 2.5", "give orders such as"),
        ("index fibonacci 5..2", "is empty"),
        ("isomers C8H16", "type 8 for C8H18"),
        ("isomers octane", "such as 8 or C8H18"),
        ("index binomial -1", "at least 0"),
        ("index binomal 1", "did you mean 'binomial'"),
    ],
)
def test_bad_arguments_exit_2(run, arguments, message):
    assert message in run(*arguments.split(), status=2).stderr


@pytest.mark.parametrize("arguments", ["--help", "describe --help", "index pamam 5", "generate binomial 3"])
def test_light_commands_import_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "chemtrees", *arguments.split()]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported
    assert not imported & {"rdkit", "networkx", "sympy", "numpy"}


@pytest.mark.parametrize("name", cli.commands)
def test_each_help_has_an_example_that_runs(run, name):
    example = run(name, "--help").stdout.split("Example:")[1].strip().splitlines()[0]
    assert example.startswith(f"chemtrees {name}")
    run(*example.replace('"', "").split()[1:])


def test_version(run):
    assert run("--version").stdout == f"chemtrees {ct.__version__}\n"


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(
        [*CHEMTREES, "isomers", "26"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline() == b"C" * 26 + b"\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_keeps_the_old_file(tmp_path, interruption):
    (old := tmp_path / "out.sdf").write_text("old")
    with subprocess.Popen(
        [*CHEMTREES, "isomers", "22", "-o", old],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        while len(list(tmp_path.iterdir())) < 2 and process.poll() is None:
            time.sleep(0.02)
        time.sleep(0.1)
        process.send_signal(interruption)
        try:
            assert (process.communicate(timeout=60)[1], process.returncode) == (b"", 128 + interruption)
        finally:
            process.kill()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_interrupt_during_an_rdkit_search_ends_the_command():
    script = """
import os, signal, subprocess, time
from chemtrees._cli import _keep_interrupts_from_rdkit
signal.signal(signal.SIGINT, signal.default_int_handler)
_keep_interrupts_from_rdkit()
from rdkit import Chem
chain, bond = Chem.MolFromSmiles("C" * 300_000, sanitize=False), Chem.MolFromSmarts("*~*")
subprocess.Popen(f"sleep 0.05; kill -INT {os.getpid()}", shell=True)
chain.GetSubstructMatches(bond, uniquify=False, maxMatches=10**6)
time.sleep(20)
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stderr.endswith("KeyboardInterrupt\n")


@pytest.mark.parametrize("cut_search", [0, 1])
def test_a_search_that_was_cut_short_gives_no_number(monkeypatch, cut_search):
    mol, whole, calls = Chem.AddHs(Chem.MolFromSmiles("C1CC1" * 30)), mol_graph.matches, itertools.count()
    monkeypatch.setattr(
        mol_graph, "matches", lambda *given: whole(*given)[: -1 if next(calls) == cut_search else None]
    )
    with pytest.raises(KeyboardInterrupt):
        ct.wiener_index(mol)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("isomers C8H18", "isomers 8"),
        ("isomers c₅h₁₂", "isomers 5"),
        ("isomers CH4", "isomers 1"),
        ("generate binomial 1-4", "generate binomial 1..4"),
        ("index fibonacci -1-2,5–6", "index fibonacci -1..2,5..6"),
    ],
)
def test_arguments_as_a_chemist_types_them(run, typed, meant):
    assert run(*typed.split()).stdout == run(*meant.split()).stdout
