"""Tables of alkanes with their indices, sorting, and counts of different values."""

import csv
import json
import shutil
import subprocess
from fractions import Fraction
from functools import cache
from pathlib import Path

import gmpy2
import mpmath
import networkx as nx
import numpy as np
import openpyxl
import pytest
from rdkit import Chem
from sweeps import slow

import chemtrees as ct
from chemtrees._alkanes.listing import Listing
from chemtrees._alkanes.positions import Positions
from chemtrees._alkanes.skeletons import parents_in
from chemtrees._indices.selection import chosen_index
from chemtrees._indices.table import INDICES
from chemtrees._isomers import batches, selection
from chemtrees._isomers.precise_values import precise_values

DERIVED = [
    "abc:neighbour_sum",
    "zagreb2:connection",
    "zagreb1:reverse",
    "randic:revan",
    "zagreb2:product",
    "randic:product",
    "sombor:entropy",
    "harmonic:coindex",
    "big=(a*b)^30",
    "signed=sqrt(a*b) - 2",
    "vertex=log(d + 1)",
]
EVERY_INDEX = [*INDICES, *DERIVED]


@cache
def described(n, max_degree=4):
    return list(ct.describe_many(ct.isomers(n, max_degree=max_degree), EVERY_INDEX))


def rows_of(result):
    return list(csv.DictReader(result.stdout.splitlines()))


@pytest.mark.parametrize(
    ("n", "max_degree"),
    [*((n, 4) for n in range(1, 11)), slow(11, 4), slow(12, 4), slow(13, 4), (9, 8), (150, 2)],
)
def test_every_index_agrees_with_describe(n, max_degree):
    expected = described(n, max_degree)
    columns = {index: [row[chosen_index(index).name] for row in expected] for index in EVERY_INDEX}
    defined = [index for index, values in columns.items() if None not in values]
    rows = list(ct.isomer_table(n, defined, max_degree=max_degree))
    assert [row["smiles"] for row in rows] == list(ct.isomers(n, max_degree=max_degree))
    for index, wanted in columns.items():
        if index not in defined:
            with pytest.raises(ct.ChemtreesError, match=f"no {index} for"):
                list(ct.isomer_table(n, index, max_degree=max_degree))
            continue
        values = [row[chosen_index(index).name] for row in rows]
        assert list(map(type, values)) == list(map(type, wanted)), index
        is_rounded_once = index not in ("energy", "estrada", "spectral_radius")
        assert values == (wanted if is_rounded_once else pytest.approx(wanted, rel=1e-12)), index


@pytest.mark.parametrize(("n", "max_degree"), [(1, 4), (2, 1), (13, 4), (14, 3), (12, 11), (24, 4)])
def test_positions_follow_the_listing(n, max_degree):
    listing, total = Listing(n, max_degree), ct.count_isomers(n, max_degree=max_degree)
    wanted = np.random.default_rng(n).integers(total, size=30)
    expected = [head + tail for i in wanted.tolist() for head, (tail,) in listing.batches(i, i + 1)]
    positions = Positions(listing)
    assert positions.smiles(wanted) == expected
    for parents, smiles in zip(positions.parents(wanted).tolist(), expected, strict=True):
        ours, theirs = (nx.Graph(list(enumerate(row))[1:]) for row in (parents, parents_in(smiles)))
        assert n == 1 or nx.isomorphism.tree_isomorphism(ours, theirs)


def test_the_published_numbers_of_different_values(run):
    assert run("isomers", "7..14", "--index", "wiener,balaban_j,harmonic", "--distinct").stdout.split() == [
        "carbons,isomers,wiener,balaban_j,harmonic",
        "7,9,7,9,8",
        "8,18,16,18,14",
        "9,35,16,35,26",
        "10,75,40,75,41",
        "11,159,37,159,66",
        "12,355,87,349,97",
        "13,802,69,799,137",
        "14,1858,163,1808,188",
    ]


def test_every_index_has_the_ties_that_rounding_shows(monkeypatch):
    """At this size, different values are far apart. Small batches put tied isomers into different ones."""
    monkeypatch.setattr(batches, "_VERTICES_IN_A_BATCH", 600)
    for name, count in ct.distinct_values(11, EVERY_INDEX).items():
        values = {row[name] for row in described(11)}
        assert count == len({v if type(v) is int else f"{v + 0.123456789:.11g}" for v in values}), name


@pytest.mark.parametrize("n", [1_000, 3_000])
def test_sums_along_a_long_chain_do_not_overflow(n):
    values = batches.Batch.of(["C" * n]).values(INDICES["hyper_wiener"])
    assert values.tolist() == [(n - 1) * n * (n + 1) * (n + 2) // 24]


def test_values_that_no_float_tells_apart():
    indices = "M2,lost=1 + a*b/10^30,huge=10^30 + a*b/2,nought=sqrt(a)*sqrt(b) - sqrt(a*b)"
    counts = ct.distinct_values(10, indices)
    assert counts["M2"] == counts["lost"] == counts["huge"] > counts["nought"] == 1
    orders = [
        [row["smiles"] for row in ct.isomer_table(10, indices, sort=by)] for by in ("M2", "lost", "huge")
    ]
    assert orders[0] == orders[1] == orders[2] != list(ct.isomers(10))


def test_a_term_that_cancels_keeps_its_digits():
    indices = "x=log(1 + a*b/10^20),y=sqrt(a*b + 10^20) - 10^10"
    for row in (next(ct.isomer_table(5, indices)), ct.describe("CCCCC", indices)):
        assert (row["x"], row["y"]) == pytest.approx((1.2e-19, 6e-10), rel=1e-12, abs=0)


def test_precise_values_have_fifty_right_digits():
    smiles = "CC(C)(C)C(C)CC(C)(C)C"  # it has a multiple eigenvalue
    graph = ct.to_graph(smiles)
    distances = dict(nx.shortest_path_length(graph))
    sums, degree = {v: sum(distances[v].values()) for v in graph}, graph.degree
    with mpmath.workdps(70):
        eigenvalues = mpmath.eigsy(mpmath.matrix(nx.to_numpy_array(graph).tolist()), eigvals_only=True)
        counts = [abs(round(c)) for c in np.poly(nx.to_numpy_array(graph)) if round(c)]
        ipc = sum(c * mpmath.log(mpmath.mpf(sum(counts)) / c, 2) for c in counts)
        pairs = [(u, v) for u in graph for v in graph if u < v]
        paths = [nx.shortest_path(graph, u, v) for u, v in pairs if distances[u][v] == 2]
        terms = [mpmath.hypot(degree[u], degree[v]) for u, v in graph.edges]
        expected = {
            "balaban_j": sum(10 / mpmath.sqrt(sums[u] * sums[v]) for u, v in graph.edges),
            "harary": sum(mpmath.mpf(1) / distances[u][v] for u, v in pairs),
            "mean_distance": mpmath.mpf(sum(sums.values())) / 110,
            "kappa2": mpmath.mpf(10 * 9**2) / len(paths) ** 2,
            "chi2": sum(1 / mpmath.sqrt(degree[u] * degree[v] * degree[w]) for u, v, w in paths),
            "energy": sum(map(abs, eigenvalues)),
            "estrada": sum(map(mpmath.exp, eigenvalues)),
            "spectral_radius": max(eigenvalues),
            "ipc": ipc,
            "avg_ipc": ipc / sum(counts),
            "sombor:product": mpmath.fprod(terms),
            "sombor:entropy": -sum(t / sum(terms) * mpmath.log(t / sum(terms)) for t in terms),
        }
        for name, wanted in expected.items():
            with gmpy2.context(precision=200):
                (value,) = precise_values(chosen_index(name), batches.Batch.of([smiles]).trees)
                digits = f"{gmpy2.mpfr(value):.58f}"
            assert abs(mpmath.mpf(digits) / wanted - 1) < 1e-52, name


@pytest.mark.parametrize("n", [12, slow(16)])
def test_sorting_keeps_exact_ties_in_the_order_of_the_list(n):
    def harmonic(smiles):
        return sum(Fraction(2 * count, a + b) for (a, b), count in ct.edge_partition(smiles).items())

    rows = ct.isomer_table([n, 5], "W", sort="harmonic")
    expected = [smiles for size in (5, n) for smiles in sorted(ct.isomers(size), key=harmonic)]
    assert [row["smiles"] for row in rows] == expected


def test_the_limit_on_what_is_held(run, monkeypatch):
    for options in (["--sort", "W"], ["--distinct"]):
        assert "limit of 15,000,000" in run("isomers", "4..25", "--index", "W", *options, status=2).stderr
    monkeypatch.setattr(selection, "MAX_HELD", 10)
    assert len(list(ct.isomer_table(10, "W", sort="W", where="leaves == 3"))) == 7
    with pytest.raises(ct.ChemtreesError, match="limit of 10"):
        list(ct.isomer_table(10, "W", sort="W", where="leaves == 4"))


def test_every_format_has_the_values(run):
    arguments = ["isomers", "4..5", "--names", "--index", "W,M1", "--sort", "W"]
    expected = [
        ["name", "smiles", "formula", "W", "M1"],
        ["2-methylpropane", "CC(C)C", "C4H10", 9, 12],
        ["butane", "CCCC", "C4H10", 10, 10],
        ["2,2-dimethylpropane", "CC(C)(C)C", "C5H12", 16, 20],
        ["2-methylbutane", "CC(C)CC", "C5H12", 18, 16],
        ["pentane", "CCCCC", "C5H12", 20, 14],
    ]
    records = [dict(zip(expected[0], row, strict=True)) for row in expected[1:]]
    assert list(ct.isomer_table([4, 5], "W,M1", sort="W", names=True)) == records
    assert list(csv.reader(run(*arguments).stdout.splitlines())) == [list(map(str, row)) for row in expected]
    assert json.loads(run(*arguments, "--format", "json").stdout) == records
    assert run(*arguments, "--format", "table").stdout.split() == [str(x) for row in expected for x in row]
    for path in ("a.xlsx", "a.sdf", "a.svg", "folder/"):
        run(*arguments, "-o", path)
    assert list(map(list, openpyxl.load_workbook("a.xlsx").active.values)) == expected
    fields = [[mol.GetProp("name"), mol.GetIntProp("M1")] for mol in Chem.SDMolSupplier("a.sdf")]
    assert fields == [[row["name"], row["M1"]] for row in records]
    assert next(Chem.SDMolSupplier("folder/butane.sdf")).GetIntProp("M1") == 10


def test_captions_have_the_values(run, monkeypatch):
    from chemtrees._writing.pictures import drawing

    seen, grid = [], drawing.Grid
    monkeypatch.setattr(drawing, "Grid", lambda *given: seen.extend(given[1]) or grid(*given))
    run("isomers", 4, "--index", "M1,R", "-o", "a.png")
    run("generate", "binomial", 2, "--index", "M2", "-o", "a.png")
    run("extremes", 4, "--index", "W", "--names", "-o", "a.png")
    assert seen == [
        "butane\nM1 = 10, R = 1.9142",
        "2-methylpropane\nM1 = 12, R = 1.7321",
        "binomial-2\nM2 = 8",
        "2-methylpropane\nC4, least W = 9",
        "butane\nC4, greatest W = 10",
    ]


def test_members_and_designs(run):
    table = run("generate", "binomial,fibonacci", "2..3", "--names", "--index", "W,M1").stdout.splitlines()
    assert table[0] == "family,order,name,smiles,formula,W,M1"
    assert table[-1] == "fibonacci,3,2-methylbutane,C(C)(C)CC,C5H12,18,16"
    (sheet,) = json.loads(run("generate", "parallelogram", "1x2", "--index", "W", "--format", "json").stdout)
    assert (sheet["order"], sheet["formula"], sheet["W"]) == ("1x2", "C10H8", 109)
    run("generate", "binomial,binary-fibonacci", "2..3", "--names", "-o", "d/")
    assert {"binomial-2_butane.mol", "binary-fibonacci-3_butane.mol"} < {p.name for p in Path("d").iterdir()}
    assert run("design", 18, "--names", "--index", "M1,mine=a*b").stdout.split() == [
        "name,smiles,formula,M1,mine",
        "2-methylbutane,CC(C)CC,C5H12,16,14",
    ]


def test_a_skeleton_has_the_formula_that_it_has_without_indices(run):
    plain = rows_of(run("isomers", 7, "--max-degree", 6, "--format", "csv"))
    assert rows_of(run("isomers", 7, "--max-degree", 6, "--index", "wiener")) == plain


def test_ranges_and_parts(run):
    assert run("isomers", "4..6").stdout.split() == [s for n in (4, 5, 6) for s in ct.isomers(n)]
    assert run("isomers", "C6H14,4-5", "--count").stdout.split() == ["carbons,isomers", "4,2", "5,3", "6,5"]
    assert run("isomers", 9, "--count", "--format", "jsonl").stdout == '{"carbons": 9, "isomers": 35}\n'
    arguments = ["isomers", 9, "--index", "W", "--where", "W < 92"]
    parts = [rows_of(run(*arguments, "--part", f"{i}/5")) for i in range(1, 6)]
    assert [] in parts
    assert [row for part in parts for row in part] == rows_of(run(*arguments))


@pytest.mark.parametrize("indices", [[], ["--index", "M1,J"]])
def test_an_empty_part_is_a_table_with_the_usual_header(run, indices):
    def rows(part):
        run("isomers", 5, "--part", f"{part}/8", "-o", "a.xlsx", *indices)
        return list(openpyxl.load_workbook("a.xlsx").active.values)

    assert rows(7) == rows(8)[:1]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_tables_compile_and_fit_their_pages(run):
    families = "binomial,fibonacci,binary-fibonacci"
    run("generate", families, "2..4", "--names", "--index", "W,M1", "-o", "a.tex")
    run("isomers", "4..11", "--names", "--index", "W,R,J", "-o", "b.tex")
    run("generate", "*C#C[13CH2]*", "1..2", "--index", "σ_1=a+b", "-o", "c.tex")
    tables = "".join(f"\\input{{{name}}}\n\n" for name in "abc")
    Path("t.tex").write_text(
        f"\\documentclass{{article}}\\textwidth=16cm\\parindent=0pt\\begin{{document}}{tables}\\end{{document}}"
    )
    log = subprocess.run(["pdflatex", "-halt-on-error", "t.tex"], capture_output=True, text=True, check=True)
    assert "Overfull" not in log.stdout
    assert Path("b.tex").read_text().count("C$_{11}$H$_{24}$") == 159


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("isomers 8 --index wienr", "did you mean 'wiener'"),
        ("isomers 8 --sort wienr", "did you mean 'wiener'"),
        ("generate binomial 0..3 --index W,AZI", "binomial-1 has no value"),
        ("isomers 8 --sort W,M1", "takes one index"),
        ("isomers 5 --part 7/8 -o a.png", "no structure to write"),
        ("extremes 4..30 --index x=1/(8-a-b)", "no x for some isomers with 8 carbons or more"),
        ("isomers 8 --sort -W", "from the least value up"),
        ("isomers 2..5 --index AZI", "no AZI for ethane, CC"),
        ("isomers 5 --index kappa3 --distinct", "no kappa3 for 2,2-dimethylpropane"),
        ("isomers 12 --index x=1/(a+b-8) -o a.csv", "divides by zero"),
        ("isomers 8 --index W -o a.smi", "smi has no place for the values"),
        ("generate binomial 2 --index W -o a.xyz", "xyz has no place for the values"),
        ("isomers 8 --index formula=a*b", "the name formula is taken"),
        ("isomers 8 --distinct", "name them"),
        ("isomers 8 --index W --count", "use --distinct"),
        ("isomers 8 --index W --distinct --part 1/2", "--part does not apply"),
        ("isomers 8 --index W --distinct -o a.png", "cannot tell the format"),
        ("isomers 9..4", "is empty"),
        ("isomers 4..", "give the number of carbons"),
        ("isomers 4..999999999999", "past the limit of 1,000"),
    ],
)
def test_refusals(run, arguments, message):
    assert message in run(*arguments.split(), status=2).stderr
    assert not list(Path().iterdir())
