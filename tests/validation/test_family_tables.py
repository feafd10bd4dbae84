"""A table whose key is the order is judged by the family's values."""

import random
import re
from pathlib import Path

import networkx as nx
import openpyxl
import pytest
from sweeps import seeds

import chemtrees as ct

SHEET = ct.family("parallelogram")
ACENES = "m(2,2) = 6; m(2,3) = 4n - 4; m(3,3) = n - 1"


def audited(text, family, **options):
    Path("table.csv").write_text(text, encoding="utf-8")
    return ct.validate_table("table.csv", family=family, **options)


def brute_force(family, order):
    graph = family.graph(order)
    return round(nx.wiener_index(graph)), sum(degree**2 for _, degree in graph.degree)


def verdicts(report):
    return [result.verdict for result in report.results]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "form",
    [
        "n,W\n1,27\n2,{}\n",
        "Generation (n);W(G)\n1;27\n2;{}\n",
        "W\tn\n27\tn = 1\n{}\tn = 2\n",
        "t,k,W(D[k])\n6,1,27\n10,2,{}\n",
        "$n$ $W(L_n)$\n1 27\n2 {}\n",
        "n,1,2\nW,27,{}\n",
        "N,W\n1,27\n2,{}\n",
        "GENERATION,W\n1,27\n2,{}\n",
        "K,1,2\nW,27,{}\n",
        "Number of rings,W\n1,27\n2,{}\n",
        "No. of Hexagons (h),W\n1,27\n2,{}\n",
        "No.,order,Wiener index\n7,1.0,27\n8,2.0,{}\n",
    ],
)
def test_one_parameter(form):
    assert verdicts(audited(form.format(109), "acene")) == ["agree", "agree"]
    assert verdicts(audited(form.format(110), "acene")) == ["agree", "wrong"]


@pytest.mark.parametrize(
    "form",
    [
        "m,n,M1\n3,1,78\n4,2,{}\n",
        "n,m,M1\n1,3,78\n2,4,{}\n",
        "N,M,M1\n1,3,78\n2,4,{}\n",
        "(N,M),M1\n(1,3),78\n(2,4),{}\n",
        "p;q;M1\n3;1;78\n4;2;{}\n",
        "[m,n],M1(m,n)\n[3,1],78\n[4,2],{}\n",
        "(n,m),M1\n(1,3),78\n(2,4),{}\n",
        "(m, n) M1\n(3, 1) 78\n(4, 2) {}\n",
        '"m,n",M1\n"3,1",78\n"4,2",{}\n',
        "tube,M1\n3x1,78\n4×2,{}\n",
        "[m,n],[3,1],[4,2]\nM1,78,{}\n",
        "m,3,4\nn,1,2\nM1,78,{}\n",
    ],
)
def test_two_parameters(form):
    tubes = ct.family("zigzag-tube")
    right = brute_force(tubes, (4, 2))[1]
    assert verdicts(audited(form.format(right), tubes)) == ["agree", "agree"]
    assert verdicts(audited(form.format(right + 1), tubes)) == ["agree", "wrong"]


@pytest.mark.parametrize("seed", seeds(3, 30))
def test_planted_errors_are_found_and_no_others(seed):
    rng = random.Random(seed)
    family = ct.family(rng.choice(["acene", "fibonacci", "triangulene", "ppi"]))
    planted, lines = set(), ["n,W,M1"]
    for order in rng.sample(range(1, 6), 4):
        values = dict(zip(["W", "M1"], brute_force(family, order), strict=True))
        for heading in values:
            if rng.random() < 0.3:
                values[heading] += 1
                planted.add((f"order {order}", heading))
        lines.append(f"{order},{values['W']},{values['M1']}")
    report = audited("\n".join(lines), family)
    assert {(r.name, r.column) for r in report.results if r.verdict != "agree"} == planted


def test_a_far_order_needs_no_building():
    n = 10**9
    assert audited(f"n,W,mass\n{n},{(n**3 - n) // 6},1\n", "n-alkane").ok
    assert not audited(f"n,W\n{n},{(n**3 - n) // 6 + 1}\n", "n-alkane").ok


def test_shifted_orders_are_named():
    rows = [f"{n},{(n + 1) ** 3 // 6 - (n + 1) // 6}" for n in range(1, 7)]
    report = audited("\n".join(["n,W", *rows, "9,1"]), "n-alkane")
    cause = "the order is shifted: it is the value at order k + 1"
    assert [result.cause for result in report.results] == [cause] * 6 + [None]
    assert [r.cause for r in audited("n,W\n2,1\n3,10\n4,20\n", "n-alkane").results] == [None] * 3

    cones = ct.family("nanocone")
    rows = [f"{m},{n},{brute_force(cones, (n, m))[1]}" for m, n in [(3, 4), (3, 5), (4, 4), (5, 3)]]
    assert "the parameters are swapped: it is the value at order n, m" in str(
        audited("\n".join(["m,n,M1", *rows]), cones)
    )


def test_the_causes_and_the_precision_of_the_audit():
    report = audited("n,W,R(G)\n1,54,3.000\n2,218,4.966\n3,558,6.933\n", "acene")
    assert [result.cause for result in report.results[:3]] == ["twice the value"] * 3
    assert verdicts(report)[3:] == ["agree"] * 3


@pytest.mark.parametrize(
    ("text", "conclusion"),
    [
        ("n,M1\n0,0\n1,24\n", "undecided: M1 at order 0: the order"),
        ("n,M1,W\n1,24,27\n", "undecided: W at order 1: .*partition"),
        ("n,M1\n1,24\n2,50\nthree,76\n", "1 row matched no molecule"),
    ],
)
def test_what_was_not_judged_exits_2(text, conclusion):
    report = audited(text, ct.Family.from_partition(ACENES))
    assert report.exit_status == 2
    assert re.search(conclusion, str(report))


@pytest.mark.parametrize(
    ("text", "family", "message"),
    [
        ("mass,W\n1,27\n", "acene", "give that column the heading n or order"),
        ("Number of rings,W\n1,27\n7,1002\n", "circumcoronene", "the order is not the number of rings"),
        ("Carbons,W\n6,27\n", "acene", "the order is not the number of carbons"),
        ("n,m,W\n1,2,27\n", "acene", "the columns n, m could each hold the order"),
        ("[m,n],W\n[1,1],27\n", "acene", "its orders are pairs"),
        ("n,W\n1,27\n", "parallelogram", "which are pairs in this family"),
        ("n,W\n1,27,5\n", "acene", "line 2 has more cells"),
        ("n,W\n-5,27\n", "acene", "no value could be judged"),
    ],
)
def test_refusals(text, family, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        audited(text, family)


@pytest.mark.parametrize("header", ["n,Order,Size,W", "G,n,m,W", "n,N,M,W"])
def test_numbers_of_vertices_and_edges_are_not_the_order(header):
    assert audited(f"{header}\n1,6,6,27\n2,10,11,109\n", "acene").ok
    assert audited(f"{header}\n1,6,6,27\n2,10,11,110\n", "acene").exit_status == 1


def test_the_user_says_which_column_is_not_the_order():
    text = "Order,n,W\n1,2,109\n2,4,569\n"
    with pytest.raises(ct.ChemtreesError, match="--column HEADING=none"):
        audited(text, "acene")
    assert audited(text, "acene", columns={"Order": "none"}).ok
    assert audited(text, "acene", columns={"n": "none"}).exit_status == 1


def test_units_and_means_are_skipped():
    with pytest.warns(ct.NoteWarning, match="skipped a row"):
        assert audited("n,w\n(-),(bonds)\n1,27\n2,109\n3,279\nMean,138\n", "acene").ok


def test_a_workbook():
    book = openpyxl.Workbook()
    for row in [("m", "n", "W"), (2, 2, 362), (1, 2, 109.0)]:
        book.active.append(row)
    book.save("table.xlsx")
    assert verdicts(ct.validate_table("table.xlsx", family=SHEET)) == ["agree", "agree"]


def test_the_command_takes_the_options_of_a_family(run):
    Path("table.csv").write_text("n,M1\n2,50\n3,76\n")
    stated = ["--family", ACENES, "--from-partition", "--first-order", "2"]
    assert "with the stated partition" in run("validate", "--results", "table.csv", *stated).stdout
    Path("rings.csv").write_text("n,W\n6,27\n")
    assert run("validate", "--results", "rings.csv", "--family", "*C*", "--cyclic").stdout.endswith("OK\n")
    assert "needs --family" in run("validate", "--results", "rings.csv", "--cyclic", status=2).stderr
    assert "only to --results" in run("validate", "rdkit", "--family", "acene", status=2).stderr


@pytest.mark.parametrize(
    ("text", "family"),
    [
        ("Index,n=1,n=2\nM1,24,{}\n", "acene"),
        ("Graph\tM1\nL(1)\t24\nL(2)\t{}\n", "acene"),
        ("Index,L[1],L[2]\nM1,24,{}\n", "acene"),
        ("Graph;M1\nP[1,1];24\nP[2,1];{}\n", "parallelogram"),
    ],
)
def test_an_order_with_its_letter_or_the_name_of_its_member(text, family, tmp_path):
    for value, is_right in [(50, True), (51, False)]:
        (tmp_path / "t.csv").write_text(text.format(value))
        report = ct.validate_table(tmp_path / "t.csv", family=family)
        assert (report.ok, len(report.results)) == (is_right, 2)


@pytest.mark.parametrize("heading", ["m(2,3)", "|E_{3,2}|", "$|E_{\\{2,3\\}}(G)|$"])
def test_a_column_of_counts(heading, tmp_path):
    def report(*counts):
        rows = [f"{n};{4 * n + 2};{count}" for n, count in zip((2, 5, 9), counts, strict=True)]
        (tmp_path / "t.csv").write_text("\n".join([f"n;|V(G)|;{heading}", *rows]))
        return ct.validate_table(tmp_path / "t.csv", family=ct.Family.from_partition(ACENES))

    assert str(report(4, 16, 32)).endswith("\nOK")
    assert report(4, 16, 32).columns == {"|V(G)|": "size", heading: "m(2,3)"}
    assert not report(4, 16, 33).ok
    assert "was not judged" in str(report(5, 17, 33)).splitlines()[-1]


def test_a_symbol_means_the_index_that_a_partition_has(tmp_path):
    (tmp_path / "t.csv").write_text("n,H(G)\n1,3.1\n2,5.1\n")
    report = ct.validate_table(tmp_path / "t.csv", family=ct.Family.from_partition(ACENES))
    assert (report.ok, report.columns) == (False, {"H(G)": "harmonic"})


def test_a_second_header(tmp_path):
    (tmp_path / "t.csv").write_text("n,M1\n1,24\nn,M1\n2,50\n")
    assert str(ct.validate_table(tmp_path / "t.csv", family="acene")).endswith("\nOK")
    (tmp_path / "t.csv").write_text("n,M1\n1,24\nn,M2\n2,57\n")
    with pytest.raises(ct.ChemtreesError, match="line 3 is the header of a second table"):
        ct.validate_table(tmp_path / "t.csv", family="acene")
