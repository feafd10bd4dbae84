"""Auditing another program's table of any molecules. The values come from brute force, RDKit and mordred."""

import csv
import json
import math
import random
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from audited_tables import true
from rdkit import Chem, RDConfig
from rdkit.Chem import GraphDescriptors
from sweeps import slow

import chemtrees as ct
from chemtrees._indices.table import INDICES
from chemtrees._validation.tables.headings import HEADINGS, meaning_of

MOLECULES = {
    "octane": "CCCCCCCC",
    "isooctane": "CC(C)CC(C)(C)C",
    "ethanol": "CCO",
    "aspirin": "CC(=O)Oc1ccccc1C(=O)O",
    "caffeine": "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
    "toluene": "Cc1ccccc1",
    "menthol": "CC(C)C1CCC(C)CC1O",
}


def exact(smiles, index):
    return true(index, [smiles])[0]


def table(columns, labels=("name", "smiles")):
    """`columns` gives each heading an index, or a function of the SMILES."""
    rows = [[*labels, *columns]]
    for name, smiles in MOLECULES.items():
        values = [how(smiles) if callable(how) else exact(smiles, how) for how in columns.values()]
        rows.append([*({"name": name, "smiles": smiles}[label] for label in labels), *values])
    return rows


def write(rows, name="t.csv", delimiter=","):
    with Path(name).open("w", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return name


def verdicts(report):
    return {(result.verdict, result.cause) for result in report.results}


@pytest.fixture(autouse=True)
def molecules(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.smi").write_text("".join(f"{smiles} {name}\n" for name, smiles in MOLECULES.items()))


@pytest.mark.core
@pytest.mark.parametrize("delimiter", ",;\t ")
@pytest.mark.parametrize("labels", [("name", "smiles"), ("smiles", "name"), ("smiles",)])
def test_a_table_with_its_own_smiles(labels, delimiter):
    report = ct.validate_table(write(table({"W": "wiener", "J": "balaban_j"}, labels), "t.txt", delimiter))
    assert report.columns == {"W": "wiener", "J": "balaban_j"}
    assert [result.verdict for result in report.results] == ["agree"] * 2 * len(MOLECULES)


def test_a_workbook():
    book = openpyxl.Workbook()
    for row in table({"WPATH": "wiener", "SP-1": "randic"}):
        book.active.append(row)
    book.save("t.xlsx")
    assert verdicts(ct.validate_table("t.xlsx")) == {("agree", None)}


@pytest.mark.parametrize("seed", range(10))
def test_any_one_changed_value_is_found_with_its_row(seed):
    generator = random.Random(seed)
    dragon = {heading: index for heading, index in HEADINGS["Dragon 5"].items() if index in INDICES}
    header, *rows = table(dragon, labels=["name"])
    generator.shuffle(rows)
    row, column = generator.randrange(len(rows)), generator.randrange(1, len(header))
    rows[row][column] += 1001
    report = ct.validate_table(write([header, *rows]), "m.smi")
    found = [(r.name, r.column, r.location, r.verdict) for r in report.results if r.verdict != "agree"]
    assert found == [(rows[row][0], header[column], f"t.csv, line {row + 2}", "wrong")]
    assert not report.ok


def test_rows_without_a_partner_are_reported():
    header, _, *rows = table({"W": "wiener"}, labels=["name"])
    report = ct.validate_table(write([header, *rows, ["stranger", 5]]), "m.smi")
    assert (report.missing, report.unknown) == (["octane"], ["stranger"])
    assert report.exit_status == 2


def test_equal_names_pair_up_in_their_order():
    Path("m.smi").write_text("CCC x\nCCCC x\nCC y\n")
    assert ct.validate_table(write([["name", "W"], ["y", 1], ["x", 4], ["x", 10]]), "m.smi").ok


def test_rows_are_matched_by_position_with_a_note(run):
    rows = table({"W": "wiener", "ZM1": "zagreb1"}, labels=[])
    result = run("validate", "--results", write(rows), "--molecules", "m.smi")
    assert "wiener: 7 agree" in result.stdout
    assert "by position" in result.stderr
    with pytest.raises(ct.ChemtreesError, match="6 rows cannot be matched to 7 molecules"):
        ct.validate_table(write(rows[:-1]), "m.smi")


def test_a_table_without_structures_asks_for_them():
    with pytest.raises(ct.ChemtreesError, match="--molecules FILE"):
        ct.validate_table(write([["name", "W"], ["aspirin", 246]]))


def test_a_molecule_that_we_cannot_read_is_counted_and_not_judged():
    report = ct.validate_table(write([*table({"W": "wiener"}), ["broken", "C1CC", 3]]))
    assert len(report.results) == len(MOLECULES)
    assert len(report.unreadable) == 1
    assert "1 molecule that we cannot read, not judged" in str(report)


@pytest.mark.parametrize(
    ("cell", "verdict", "cause"),
    [
        (9, "convention", "the largest fragment alone"),
        (400000009, "wrong", "a sentinel (100000000) for disconnected pairs"),
        (123, "wrong", None),
        *((cell, "agree", None) for cell in (-999, "-999.000", "NaN", "")),
    ],
)
def test_a_salt(cell, verdict, cause):
    last = ct.validate_table(write([*table({"W": "wiener"}), ["acetate", "CC(=O)[O-].[Na+]", cell]])).results[
        -1
    ]
    assert (last.name, last.expected, last.verdict, last.cause) == ("acetate", None, verdict, cause)


@pytest.mark.parametrize("cell", [-999, "NaN", ""])
def test_no_answer_where_there_is_one(cell):
    rows = table({"W": "wiener"})
    rows[1][2] = cell
    assert ct.validate_table(write(rows)).results[0].verdict == "crashed"


@pytest.mark.parametrize("last", [["salt", "C.O", "-999"], ["methane", "C", "0"]])
def test_three_decimals_are_not_taken_for_thousands(last):
    rows = table({"W": lambda smiles: f"{exact(smiles, 'wiener'):.3f}"})
    assert verdicts(ct.validate_table(write([*rows, last]))) == {("agree", None)}


@pytest.mark.parametrize("index", INDICES)
def test_an_unexplained_value_of_any_index_is_wrong_and_no_crash(index):
    molecules = ["C.O", "CC.[Na+].[Na+]", "[Na+].[Cl-]", "CCO.c1ccccc1.O", "[2H]C=CC#N", "C1CC12CC2"]
    report = ct.validate_table(
        write([["smiles", index], *([smiles, 987.654321] for smiles in molecules)]), indices=index
    )
    assert len(report.results) == len(molecules)
    assert verdicts(report) == {("wrong", None)}


def with_hydrogens(smiles):
    return int(Chem.GetDistanceMatrix(Chem.AddHs(Chem.MolFromSmiles(smiles))).sum()) // 2


def test_conventions_are_named():
    report = ct.validate_table(
        write(table({"W": with_hydrogens, "J": lambda s: GraphDescriptors.BalabanJ(Chem.MolFromSmiles(s))}))
    )
    assert report.ok
    assert verdicts(report) == {
        ("agree", None),
        ("convention", "all hydrogens counted, implicit ones too"),
        ("convention", "bond orders weighted"),
    }


def test_a_convention_in_one_row_alone_is_a_fault():
    rows = table({"W": "wiener"})
    rows[1][2] = with_hydrogens(rows[1][1])
    assert ct.validate_table(write(rows)).results[0].verdict == "wrong"


def test_values_are_judged_at_their_printed_precision():
    def printed(error):
        return write(
            table({"J": lambda s: f"{exact(s, 'balaban_j') + error:.3f}".replace(".", ",")}), "t", ";"
        )

    report = ct.validate_table(printed(0))
    assert report.ok
    assert all(result.rounded for result in report.results)
    assert verdicts(ct.validate_table(printed(0.002))) == {("wrong", None)}


def test_a_heading_decides_the_index_also_for_the_suite():
    cases = [case for case in ct.known_answers("balaban_j") if len(case.smiles) < 20]
    report = ct.validate_table(write([["Name", "J"], *([case.name, case.expected] for case in cases)]))
    assert (verdicts(report), report.columns) == ({("agree", None)}, {"J": "balaban_j"})


def test_a_heading_that_means_something_else_is_never_judged():
    with pytest.raises(ct.ChemtreesError, match="--column HEADING=zagreb1"):
        ct.validate_table(write([["Name", "W", "MW"], ["butane", 10, 58.1]]), indices="zagreb1")
    report = ct.validate_table(write(table({"W": "wiener", "w": len, "Har": len, "Ss": len, "Sv": len})))
    assert report.ok
    assert report.columns == {"W": "wiener"}
    assert "4 other columns, not judged: w (the detour index), Har (" in str(report)


def test_each_heading_means_one_thing():
    pairs = {pair for program in HEADINGS.values() for pair in program.items()}
    for heading, meaning in pairs:
        assert meaning in (*meaning_of(heading).indices, meaning_of(heading).other)


@pytest.mark.parametrize("heading", ["CSI", "X1", "topoRadius", "topoDiameter"])
def test_wrong_values_beside_right_ones(heading):
    report = ct.validate_table(write(table({"W": "wiener", heading: lambda smiles: 777})))
    assert {(r.column, r.verdict) for r in report.results} == {("W", "agree"), (heading, "wrong")}


def test_the_column_flag_settles_a_doubt(run):
    write(table({"W": len, "WI": "wiener"}))
    run("validate", "--results", "t.csv", status=1)
    run("validate", "--results", "t.csv", "--column", "WI=wiener", status=1)
    result = run("validate", "--results", "t.csv", "--column", "WI=wiener", "--column", "W=none")
    assert "judged: WI as wiener" in result.stdout
    assert "not judged: W\n" in result.stdout
    for wish, complaint in (
        ("X=wiener", "is not a column"),
        ("WI=weiner", "weiner"),
        ("WI", "HEADING=INDEX"),
    ):
        result = run("validate", "--results", "t.csv", "--column", wish, status=2)
        assert complaint in result.stderr


def test_two_columns_of_structures(run):
    write([["a", "b", "W"], ["CCC", "CCCC", 4], ["CCCC", "CCC", 10]])
    assert "--smiles-column" in run("validate", "--results", "t.csv", status=2).stderr
    run("validate", "--results", "t.csv", "--smiles-column", "a")
    run("validate", "--results", "t.csv", "--smiles-column", "b", status=1)
    assert "'c'" in run("validate", "--results", "t.csv", "--smiles-column", "c", status=2).stderr


def test_two_columns_under_one_heading_are_judged_apart():
    report = ct.validate_table(write([["smiles", "W", "W"], ["CCC", 4, 5]]))
    assert [(result.column, result.verdict) for result in report.results] == [
        ("W", "agree"),
        ("W_2", "wrong"),
    ]
    assert ct.validate_table("t.csv", columns={"W_2": "none"}).ok


def test_a_dash_where_the_index_has_no_value():
    rows = [["smiles", "W", "J", "AZI"], ["C", 0, "-", "–"], ["CC", 1, 1, "-"], ["CCC", 4, 1.633, 16]]
    assert ct.validate_table(write(rows)).ok
    rows[3][3] = "-"
    assert ct.validate_table(write(rows)).exit_status == 1


def test_a_convention_that_one_row_breaks_is_still_named():
    rows = table({"Schultz": "mti"})
    rows[1][2] = exact(rows[1][1], "schultz")
    assert "MTI, which is schultz + zagreb1, but t.csv, line 2 does not follow that" in str(
        ct.validate_table(write(rows))
    )


def test_a_table_without_a_header_takes_column_numbers():
    name = write(table({"W": "wiener"}, labels=["smiles"])[1:], "t.smi", " ")
    assert ct.validate_table(name, columns={2: "wiener"}).ok


def test_an_unknown_column_that_equals_an_index_gets_a_hint():
    rows = table({"W": "wiener", "mystery": "gutman", "other": len})
    assert ct.validate_table(write(rows)).hints == [
        "mystery equals gutman on every row; to judge it, use --column mystery=gutman."
    ]
    assert ct.validate_table(write(rows[:2])).hints == []
    with pytest.raises(ct.ChemtreesError, match="--column mystery=gutman"):
        ct.validate_table(write(table({"mystery": "gutman", "other": len})))


def test_the_text_shows_a_few_examples_and_json_all(run):
    write(table({"W": lambda smiles: 777}))
    assert "and 4 more like these" in run("validate", "--results", "t.csv", status=1).stdout
    report = json.loads(run("validate", "--results", "t.csv", "--format", "json", status=1).stdout)
    assert report["columns"] == {"W": "wiener"}
    assert not report["ok"]
    assert [(row["name"], row["returned"]) for row in report["results"]] == [(n, 777) for n in MOLECULES]


@pytest.mark.parametrize("count", [300, slow(None)])
def test_mordred_on_the_nci_set(count):
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines(keepends=True)[:count]
    Path("nci.smi").write_text("".join(lines))
    modules = [word for module in ("WienerIndex", "ZagrebIndex", "BalabanJ") for word in ("-d", module)]
    mordred = [sys.executable, "-m", "mordred", "-q", "-p", "1", *modules, "nci.smi", "-o", "out.csv"]
    subprocess.run(mordred, check=True, capture_output=True)

    with warnings.catch_warnings(action="ignore"):
        report = ct.validate_table("out.csv", "nci.smi")
        differing = [result for result in report.results if result.verdict != "agree"]
        assert differing
        assert all("." in result.smiles and result.cause for result in differing)
        assert not report.missing
        assert not report.unknown

        rows = list(csv.reader(Path("out.csv").read_text().splitlines()))
        column = rows[0].index("WPath")
        rows[5][column] = int(rows[5][column]) + 1
        unexplained = [
            r
            for r in ct.validate_table(write(rows), "nci.smi").results
            if r.verdict == "wrong" and not r.cause
        ]
    assert [(result.column, result.location) for result in unexplained] == [("WPath", "t.csv, line 6")]


def test_a_value_that_was_rounded_twice_agrees():
    methylanthracene = "Cc1ccc2cc3ccccc3cc2c1"  # its Randić index is 7.3264998
    assert ct.validate_table(write([["smiles", "X1"], [methylanthracene, "7.327"]])).ok
    assert not ct.validate_table(write([["smiles", "X1"], ["CCCC", "1.915"]])).ok  # 1.91421


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ([0, 2, 3, 4, 5, 6, 1], "from line 3 on, rows hold the next molecule's values"),
        ([0, 1, 1, 2, 3, 4, 5], "from line 4 on, rows hold the previous molecule's values"),
        (
            [0, 1, 2, 6, 4, 5, 3],
            "from line 5 on, rows hold the values of other molecules of the table, as if ",
        ),
    ],
)
def test_rows_that_hold_other_molecules_values(order, cause):
    header, *rows = table({"W": "wiener", "J": lambda smiles: round(exact(smiles, "balaban_j"), 3)})
    moved = [row[:2] + rows[other][2:] for row, other in zip(rows, order, strict=True)]
    differing = [r for r in ct.validate_table(write([header, *moved])).results if r.verdict != "agree"]
    assert len(differing) == 2 * sum(row != other for row, other in enumerate(order))
    assert all(result.verdict == "wrong" and result.cause.startswith(cause) for result in differing)


def test_values_that_are_all_too_large_are_not_taken_for_shifted_rows():
    report = ct.validate_table(write(table({"topoDiameter": lambda smiles: exact(smiles, "diameter") + 1})))
    assert verdicts(report) == {("wrong", None)}


@pytest.mark.parametrize(
    ("logarithm", "cause"),
    [
        (math.log10, "the logarithm to base 10"),
        (math.log, "the natural logarithm"),
        (math.log1p, "the natural logarithm of one plus the value"),
        (lambda value: math.log10(1 + value), "the logarithm to base 10 of one plus the value"),
        (math.log2, None),
        (lambda value: round(math.log(value)), None),
    ],
)
def test_a_logarithm_is_a_convention(logarithm, cause):
    report = ct.validate_table(
        write(table({"GMTI": lambda smiles: round(logarithm(exact(smiles, "gutman")), 5)}))
    )
    assert verdicts(report) == {("convention" if cause else "wrong", cause)}


@pytest.mark.parametrize("others", ["wiener", lambda smiles: 9999])
def test_one_row_that_fits_a_cause_by_chance(others):
    rows = table({"W": others})
    rows[1][2] = 2 * exact(rows[1][1], "wiener")
    first = ct.validate_table(write(rows)).results[0]
    assert (first.verdict, first.cause) == ("wrong", None)
    doubled = table({"W": lambda smiles: 2 * exact(smiles, "wiener")})
    assert verdicts(ct.validate_table(write(doubled))) == {("wrong", "twice the value")}


@pytest.mark.parametrize("order", [[1, 0, 2, 3, 4, 5, 6], [6, 5, 4, 3, 2, 1, 0], [0] * 7])
def test_rows_without_names_in_another_order_are_not_called_wrong(order):
    header, *rows = table({"W": "wiener", "ZM1": "zagreb1"}, labels=[])
    with pytest.raises(ct.ChemtreesError, match="add a column of names"):
        ct.validate_table(write([header, *(rows[row] for row in order)]), "m.smi")
    rows[3][0] += 1
    assert ct.validate_table(write([header, *rows]), "m.smi").exit_status == 1


def test_schultzs_own_index_is_a_convention():
    def mti(smiles):
        """Schultz's definition: the sum of the entries of (adjacencies + distances) times the degrees."""
        adjacency = Chem.GetAdjacencyMatrix(mol := Chem.MolFromSmiles(smiles))
        return int(((adjacency + Chem.GetDistanceMatrix(mol)) @ adjacency.sum(axis=0)).sum())

    rows = table({"Schultz index": mti})
    ((verdict, cause),) = verdicts(ct.validate_table(write(rows)))
    assert (verdict, "MTI" in cause) == ("convention", True)
    for other in (rows[1][2] + 1, exact(rows[1][1], "schultz"), 2 * exact(rows[1][1], "schultz")):
        rows[1][2] = other
        assert ct.validate_table(write(rows)).exit_status == 1


@pytest.mark.parametrize("heading", ["Randic index", "R"])
@pytest.mark.parametrize("printed", [float, str])
def test_single_precision_is_a_convention_for_a_real_valued_index(heading, printed):
    rows = table({heading: lambda smiles: printed(np.float32(exact(smiles, "randic")))})
    assert verdicts(ct.validate_table(write(rows))) - {("agree", None)} == {
        ("convention", "single precision")
    }
    rows[2][2] = printed(np.float32(rows[2][2]) + np.float32(1e-6))
    assert ct.validate_table(write(rows)).exit_status == 1


def test_single_precision_is_wrong_for_an_integer_index():
    report = ct.validate_table(write([["smiles", "W"], ["C" * 466, int(np.float32(math.comb(467, 3)))]]))
    assert verdicts(report) == {("wrong", "single precision")}


def test_a_column_of_zeros_follows_no_convention():
    assert verdicts(ct.validate_table(write([["smiles", "WPol"], ["c1ccccc1", 0]]))) == {("wrong", None)}


def test_a_property_beside_the_names_of_the_suite_is_not_called_wrong():
    with pytest.raises(ct.ChemtreesError, match="cannot tell which column"):
        ct.validate_table(write([["name", "BP"], ["pentane", 36.1], ["hexane", 68.7]]))


def test_valences_can_be_waived(run):
    write([["smiles", "WPath"], ["CCC", 4], ["c1cccc1", 15], ["C(C)(C)(C)(C)C", 26]])
    assert "--no-sanitize" in run("validate", "--results", "t.csv", status=2).stdout
    assert "2 agree, 1 wrong" in run("validate", "--results", "t.csv", "--no-sanitize", status=1).stdout
