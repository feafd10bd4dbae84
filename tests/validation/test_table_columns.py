"""Which columns of a table are judged. More errors must never give a better verdict."""

import math
import random
import re
import shlex

import pytest
from audited_tables import (
    MOLECULES,
    audit,
    cells,
    exit_status,
    last_line,
    rows_of,
    true,
    verdicts,
    written,
    wrong_rows,
)
from oracles import ROOT, graph_of
from rdkit import Chem
from sweeps import seeds

import chemtrees as ct
from chemtrees._indices.names import meanings_of

TREES = ["CCCCCN", "CC(C)CCO", "CCOC(C)=O", "CC(C)(C)CCCl", "CCC(CC)CCO"]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def documented_headings():
    """Each symbol and name in the manual's tables of indices, with the index of its row."""
    pairs = []
    for table in re.findall(
        r"(?m)^\|.*Also called \|\n\|[-|]+\n((?:\|.*\n)+)", (ROOT / "docs/indices.md").read_text("utf-8")
    ):
        for row in table.splitlines():
            first, *_, last = (cell.strip() for cell in row.strip("|").split("|"))
            index = first.strip("`")
            pairs += [(heading.strip("`"), index) for heading in last.split(", ") if heading]
            if index.isidentifier():
                pairs.append((index, index))
    return pairs


def test_every_documented_symbol_and_name_as_a_heading():
    pairs = documented_headings()
    assert len(pairs) > 150
    molecules = MOLECULES[1:4]
    for heading, index in pairs:
        column = [list(ct.describe(smiles, [index]).values()).pop() for smiles in molecules]
        right = audit({heading: column}, molecules)
        assert last_line(right) == "OK", heading
        assert right.columns[heading] in meanings_of(heading), heading
        column[0] += 1
        assert wrong_rows(audit({heading: column}, molecules)) == [0], heading


def test_a_symbol_of_an_expression_beside_an_index_of_the_same_name():
    products = {"NK": [16, 12, 144], "x": true("zagreb2", MOLECULES[:3])}
    assert last_line(audit(products, MOLECULES[:3], columns={"x": "NK=a*b"})) == "OK"


HEADINGS = {
    "W": "wiener", "M1": "zagreb1", "R": "randic", "R(G)": "randic", "H": "harmonic", "H(G)": "harary",
    "F": "forgotten", "PI": "vertex_pi", "Pol": "polarity", "Diameter": "diameter", "EE": "estrada",
    "Kf": "kirchhoff", "m2": "zagreb2", "ga": "geometric_arithmetic", "Z": "hosoya",
    "n": "size", "Energy": "energy",
}  # fmt: skip


@pytest.mark.parametrize("seed", seeds(6, 150))
def test_one_more_wrong_cell_never_exits_0(seed):
    generator = random.Random(seed)
    form = f".{generator.randint(2, 5)}f"
    columns = {}
    for heading in generator.sample(list(HEADINGS), 2):
        columns[heading] = [v if isinstance(v, int) else format(v, form) for v in true(HEADINGS[heading])]
    assert last_line(audit(columns)) == "OK"

    places = [(heading, row) for heading in columns for row in range(len(MOLECULES))]
    if generator.random() < 0.5:  # otherwise one column is all wrong while the other is still right
        generator.shuffle(places)
    for count, (heading, row) in enumerate(places, start=1):
        value, step = float(columns[heading][row]), generator.choice([-1, 1, 2, 40])
        columns[heading][row] = generator.choice([f"{value + step:g}", f"{value * 1.3 + 1:.3f}", "NaN"])
        assert exit_status(rows_of(columns)) in ((1, 2) if count > 1 else (1,)), columns


def spoiled(column, right):
    return column[:right] + [f"{float(cell) + 0.2:.4f}" for cell in column[right:]]


@pytest.mark.parametrize(("right", "status"), [(0, 2), (3, 2), (4, 1), (7, 0)])
def test_a_symbol_is_that_index_if_most_rows_fit(right, status):
    columns = {"M1": cells("zagreb1"), "H": spoiled(cells("harmonic"), right)}
    assert audit(columns).exit_status == status
    assert wrong_rows(audit(columns, columns={"H": "harmonic"})) == list(range(right, len(MOLECULES)))


def test_a_column_in_exponent_form_under_an_unsure_heading():
    graphs = [graph_of(Chem.MolFromSmiles(smiles)) for smiles in MOLECULES]
    products = [math.prod(graph.degree[u] * graph.degree[v] for u, v in graph.edges) for graph in graphs]
    assert last_line(audit({"PM2": list(map("{:.2E}".format, products))})) == "OK"
    products[5] *= 3
    assert wrong_rows(audit({"PM2": list(map("{:.2E}".format, products))})) == [5]


@pytest.mark.parametrize(
    "heading", ["Pol", "Diameter", "radius", "EE", "Kf", "Polarity", "H(T)", "m2", "Energy (E)"]
)
def test_a_heading_that_may_be_a_property_and_that_no_row_fits(run, heading):
    written(rows_of({"W": cells("wiener"), heading: spoiled(cells("abc"), 0)}))
    *_, reason, last = run("validate", "--results", "t.csv", status=2).stdout.splitlines()
    assert reason.startswith(f"undecided: {heading}: no row fits")
    assert re.match("UNDECIDED.*--index", last)
    words = shlex.split(reason)
    *to_judge, to_leave = (words[i + 1] for i, word in enumerate(words) if word == "--column")
    run("validate", "--results", "t.csv", "--column", to_judge[0], status=1)
    run("validate", "--results", "t.csv", "--column", to_leave)
    assert run("validate", "--results", "t.csv", "--index", "wiener").stdout.endswith("\nOK\n")


@pytest.mark.parametrize("heading", ["R(G)", "H(G)", "χ(G)", "D(G)", "EE(G)", "H index", "Diameter(G)"])
def test_the_index_of_a_graph_is_no_measured_property(heading):
    report = audit({"W": cells("wiener"), heading: spoiled(cells("abc"), 0)})
    assert wrong_rows(report) == list(range(len(MOLECULES)))


@pytest.mark.parametrize("seed", seeds(3, 100))
def test_a_property_that_is_close_to_an_index_is_not_taken_for_it(seed):
    generator, molecules = random.Random(seed), list(ct.isomers(9))
    measured = [f"{value + generator.gauss(0, 4):.{seed % 3}f}" for value in true("polarity", molecules)]
    assert audit({"W": true("wiener", molecules), "Pol": measured}, molecules).columns == {"W": "wiener"}


@pytest.mark.parametrize(
    ("heading", "index"),
    [("w", "wiener"), ("m1", "zagreb1"), ("SZ", "szeged"), ("r", "randic"), ("azi", "augmented_zagreb")],
)
@pytest.mark.parametrize("molecules", [MOLECULES, TREES])
def test_a_symbol_in_another_letter_case(heading, index, molecules):
    column = cells(index, molecules=molecules)
    assert last_line(audit({heading: column}, molecules)) == "OK"
    # Dragon's w and mordred's SZ are other descriptors, so a row that differs decides nothing.
    status = exit_status(rows_of({heading: [*column[:-1], "777.7777"]}, molecules))
    assert status == (2 if heading in ("w", "SZ") else 1)


@pytest.mark.parametrize(
    ("beside", "is_plain"),
    [({"ZM1": cells("zagreb1")}, True), ({"J": cells("balaban_j")}, False)],
)
def test_dragons_detour_index_equals_wieners_only_without_rings(beside, is_plain):
    detour = [
        value + 30 if "1" in smiles else value
        for smiles, value in zip(MOLECULES, true("wiener"), strict=True)
    ]
    report = audit({**beside, "w": detour})
    assert (report.exit_status, report.not_judged) == (0 if is_plain else 2, ["w (the detour index)"])


@pytest.mark.parametrize(
    ("own", "index", "heading"),
    [("ZM1", "zagreb1", "Pol"), ("Wi_D", "wiener", "Pol"), ("WPath", "wiener", "Diameter")],
)
def test_in_a_programs_table_its_headings_are_no_properties(own, index, heading):
    assert len(wrong_rows(audit({own: cells(index), heading: [77] * 7}))) == 7
    assert audit({"WPATH": cells("wiener"), heading: [77] * 7}).exit_status == 2  # PaDEL has no such heading


def test_the_suite_has_no_measured_properties():
    rows = [[case.name, case.expected + 1000] for case in ct.known_answers("diameter")]
    assert verdicts(ct.validate_table(written([["Name", "Diameter"], *rows]))) == {("wrong", None)}


def test_a_lone_column_of_the_suite_is_judged_by_its_heading():
    rows = [[case.name, case.expected] for case in ct.known_answers("randic")]
    report = ct.validate_table(written([["Name", "R"], *rows]))
    assert (verdicts(report), report.columns) == ({("agree", None)}, {"R": "randic"})


def test_numbers_of_rows_are_no_doubt():
    assert last_line(audit({"N": range(1, 8), "W": cells("wiener")})) == "OK"


def test_a_column_with_a_word_in_it_is_not_taken_for_the_names():
    assert wrong_rows(audit({"H": ["failed", *cells("harmonic")[1:]], "W": cells("wiener")})) == [0]


@pytest.mark.parametrize(
    ("heading", "column", "remark"),
    [
        ("W", ["1,540", "2,925"], "in W, 1,540 is read as 1540, with a separator of thousands"),
        ("W", ["1.540", "2.925"], "in W, 1.540 is read as 1540, with a separator of thousands"),
        ("Kf", ["1,540", "2,925"], "in Kf, 1,540 is read as 1540, with a separator of thousands"),
        ("M1", ["78,000", "98"], "in M1, 78,000 is read as 78.000, with a decimal mark"),
        ("R", ["10,414", "12,914"], "in R, 10,414 is read as 10.414, with a decimal mark"),
        ("R", ["10.414", "12.914"], None),
        ("R", ["10,414", "12,9142"], None),
    ],
)
def test_the_values_decide_what_a_mark_means(heading, column, remark):
    chains = ["C" * 21, "C" * 26]
    report = audit({heading: column}, chains)
    assert (report.remarks, last_line(report)) == ([remark] if remark else [], "OK")
    assert (remark or "OK") in str(report)
    column[1] = column[1].replace("9", "8")
    assert wrong_rows(audit({heading: column}, chains, indices=report.columns[heading])) == [1]
