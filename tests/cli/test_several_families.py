"""Naming families and their orders, and tables of their values."""

import shutil
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import chemtrees as ct


def test_a_list_gives_what_each_family_gives(run):
    alone = "".join(run("generate", name, "1..3").stdout for name in ("binomial", "pamam"))
    assert run("generate", "binomial, PAMAM", "1..3").stdout == alone
    rows = run("compare", "fibonacci,n-alkane", "3,4", "--format", "csv").stdout.splitlines()[1:]
    expected = [("fibonacci", 18), ("fibonacci", 62), ("n-alkane", 4), ("n-alkane", 10)]
    assert [(row.split(",")[0], int(row.split(",")[5])) for row in rows] == expected
    assert [(row.family, row.rdkit) for row in ct.compare("fibonacci,n-alkane", iter([3, 4]))] == expected


def test_a_file_with_a_comma_in_its_name_is_one_family(run):
    Path("binomial,fibonacci").write_text("T[k] = O")
    assert run("generate", "./binomial,fibonacci", 1).stdout.split()[0] == "O"
    assert run("generate", "binomial,fibonacci", 1).stdout.split()[1::2] == ["binomial-1", "fibonacci-1"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("generate binomial,fibonaci 2", "did you mean 'fibonacci'"),
        ("generate binomial, 2", "a name is missing"),
        ("generate binomial,n-alkane 0..2", "order of n-alkane must be at least 1"),
        ("generate binomial,fibonacci 2 -o a.mol", "give a folder"),
        ("index binomial,fibonacci 2", "give one family here"),
        ("generate nanotube 5x2", "'zigzag-tube' or 'armchair-tube'"),
        ("formula Graphene", "'parallelogram' or 'circumcoronene'"),
        ("compare binomial,nanotubes", "'zigzag-tube' or 'armchair-tube'"),
    ],
)
def test_refusals(run, arguments, message):
    result = run(*arguments.split(), status=2)
    assert message in result.stderr
    assert result.stdout == ""


def test_the_library_lists_what_the_command_lists(run):
    listed = [line for line in run("families").stdout.splitlines() if line[:1].isalpha()]
    assert listed == [f"{ct.family(name).name}: {summary}" for name, summary in ct.families().items()]


def test_an_order_of_two_numbers_may_be_text():
    sheets = ct.family("parallelogram")
    assert sheets.wiener("2x2") == 362
    assert sheets.table(["1x2", "2×2"]) == sheets.table([(1, 2), (2, 2)])
    assert ct.Family.from_function(nx.grid_2d_graph, "2x3").first_order == (2, 3)
    with pytest.raises(ct.ChemtreesError, match="two numbers"):
        sheets.wiener("2x2x2")


def test_your_own_name():
    assert ct.polymer("*CC*", name="PE").molfile(2).startswith("PE-2\n")
    assert ct.polymer("*CC*", cyclic=True, name="ring").name == "ring"
    assert ct.dendrimer("*N(*)*", "*CCN(*)*", name="PEI").molfile(1).startswith("PEI-1\n")
    with pytest.raises(ct.ChemtreesError, match="the name must be"):
        ct.polymer("*CC*", name=3)


def test_a_skeleton_says_which_compound_it_is(run):
    assert "fully hydrogenated compound C45H60" in run("generate", "nanocone", "5x2", status=2).stderr
    result = run("generate", "nanocone", "5x2", "--skeleton")
    assert CalcMolFormula(Chem.MolFromSmiles(result.stdout.split()[0])) == "C45H60"
    assert "Note: nanocone-5x2 has no Kekulé form, and is written as the fully hydrogenated" in result.stderr
    assert "carbons in place of its own elements" in run("generate", "oxide", 1, "--skeleton").stderr
    assert run("generate", "nanocone", "5x1", "--skeleton").stderr == ""


def test_a_latex_table(run):
    run("index", "n-alkane", "3,4", "--index", "wiener,mean_distance", "-o", "a.tex")
    assert Path("a.tex").read_text().splitlines() == [
        r"\begin{tabular}{rrr}",
        r"\hline",
        r"order & wiener & mean\_distance \\",
        r"\hline",
        r"$3$ & $4$ & $1.3333$ \\",
        r"$4$ & $10$ & $1.6667$ \\",
        r"\hline",
        r"\end{tabular}",
    ]
    assert run("index", "n-alkane", "1..99", "--format", "latex").stdout.count("begin{tabular}") == 3
    assert "too wide for a page" in run("index", "n-alkane", 10**40, "--format", "latex").stderr


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_tables_compile(run):
    tables = [
        ["parallelogram", "1..2x2", "--index", "all,σ_1=-a*b,abc:neighbour_sum"],
        ["binary-fibonacci", "1000", "--index", "harary,randic"],
        ["fibonacci", "-1..400"],
        ["binomial", "3", "--distances"],
    ]
    text = "\n".join(run("index", *table, "--format", "latex").stdout for table in tables)
    Path("a.tex").write_text(f"\\documentclass{{article}}\\begin{{document}}\n{text}\\end{{document}}\n")
    result = subprocess.run(
        ["pdflatex", "-draftmode", "-halt-on-error", "a.tex"], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout
    assert r"\times 10^{414}" in text
