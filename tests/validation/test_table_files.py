"""The audit reads every table that `describe` reads, and all of it."""

import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
from audited_tables import last_line, written

import chemtrees as ct

RIGHT = [["smiles", "W"], ["CCCO", 10], ["CC(C)O", 9]]
WRONG = [["smiles", "W"], ["CCCCO", 21]]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def workbook(*sheets, hidden=()):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{number}")
        sheet.sheet_state = "hidden" if number in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save("t.xlsx")
    return "t.xlsx"


def archive(*tables):
    with zipfile.ZipFile("t.zip", "w") as packed:
        for number, rows in enumerate(tables):
            packed.write(written(rows, f"s{number}.csv"))
    return "t.zip"


def wrong(report):
    return [result.location for result in report.results if result.verdict != "agree"]


@pytest.mark.parametrize(
    ("pack", "place"), [(workbook, "t.xlsx, sheet 's2', row 2"), (archive, "t.zip/s2.csv, line 2")]
)
def test_every_part_is_judged(pack, place):
    with pytest.warns(ct.NoteWarning, match="s0.*skipped"):
        assert last_line(ct.validate_table(pack([["About W, by its authors"]], RIGHT, RIGHT))) == "OK"
    assert wrong(ct.validate_table(pack(RIGHT, [["smiles", "bp"], ["CCO", 78]], WRONG))) == [place]


@pytest.mark.parametrize(("second", "hidden"), [([["drug", "W"], ["aspirin", 246]], []), (WRONG, [1])])
def test_a_skipped_sheet_with_an_index_is_undecided(run, second, hidden):
    result = run("validate", "--results", workbook(RIGHT, second, hidden=hidden), status=2)
    assert "but t.xlsx, sheet 's1' was not judged" in result.stdout.splitlines()[-1]
    assert "sheet 's1': skipped" in result.stderr


def test_one_name_of_the_suite_does_not_make_a_sheet_the_suite():
    name = workbook(RIGHT, [["name", "W"], ["naphthalene", 109], ["phenol", 42], ["toluene", 42]])
    assert "add --molecules t.xlsx" in str(ct.validate_table(name))


def test_a_sheet_of_statistics_can_be_declared_so(run):
    name = workbook(RIGHT, [["model", "R", "F"], ["linear", 0.98, 412]])
    assert "use --column R=none --column F=none." in run("validate", "--results", name, status=2).stdout
    run("validate", "--results", name, "--column", "R=none", status=2)
    run("validate", "--results", name, "--column", "R=none", "--column", "F=none")
    run("validate", "--results", name, "--index", "wiener")


def test_a_doubt_on_a_sheet_without_judged_columns_is_kept(run):
    name = workbook(RIGHT, [["smiles", "H"], ["CCO", 0.5]])
    report = json.loads(run("validate", "--results", name, "--format", "json", status=2).stdout)
    assert (list(report["undecided"]), report["ok"], report["exit_status"]) == (
        ["H (t.xlsx, sheet 's1')"],
        False,
        2,
    )


def test_a_heading_may_mean_another_index_on_another_sheet():
    report = ct.validate_table(
        workbook([["smiles", "H"], ["CCCC", 4.3333]], [["smiles", "H"], ["CCCC", 1.8333]])
    )
    assert (list(report.columns.values()), last_line(report)) == (["harary", "harmonic"], "OK")


def test_a_named_column_or_index_need_be_on_only_one_sheet():
    name = workbook(RIGHT, [["smiles", "x", "y"], ["CCCO", 10, 7]])
    assert ct.validate_table(name, columns={"x": "zagreb1"}, indices="wiener,zagreb1").ok
    with pytest.raises(ct.ChemtreesError, match="'z' is not a column"):
        ct.validate_table(name, columns={"z": "zagreb1"})


def test_a_molecule_is_missing_only_if_no_sheet_has_it():
    Path("m.smi").write_text("CCC a\nCCCC b\nCC c\n")
    name = workbook([["name", "W"], ["a", 4]], [["made in", 2020]], [["name", "W"], ["b", 10]])
    report = ct.validate_table(name, "m.smi")
    assert (len(report.results), report.missing, report.exit_status) == (2, ["c"], 2)


TABLES = [
    '"SMILES" "W" "M1"\n"propanol" "CCCO" 10 10\n"iso propanol" "CC(C)O" {} 12\n',
    '"W" "M1"\n"butane" 10 10\n"2-methylpropane" {} 12\n',
    '"","SMILES","W"\n"1","CCCO",10\n"2","CC(C)O",{}\n',
    '"","W"\n"butane",10\n"isobutane",{}\n',
    "W\tM1\nbutane\t10\t10\nisobutane\t{}\t12\n",
    "Index,butane,2-methylpropane\nW,10,{}\nM1,10,12\n",
    "Table 3\n;CCCO;CC(C)O\nJ;1,97;2,32\nW;10;{}\n",
    "name,W\nbutane,10\n2-methylpropane,{}\n",  # these are names of the suite too
]


@pytest.mark.parametrize("text", TABLES)
def test_the_audit_sees_the_rows_that_describe_sees(text):
    Path("t.txt").write_text(text.format(9))
    assert last_line(ct.validate_table("t.txt")) == "OK"
    Path("t.txt").write_text(text.format(8))
    records, report = list(ct.read_molecules("t.txt")), ct.validate_table("t.txt")
    rows = [(result.location, result.smiles) for result in report.results if result.index == "wiener"]
    assert rows == [(record.location, record.smiles) for record in records]
    assert wrong(report) == [records[1].location]


def test_the_column_of_structures_may_be_named_though_it_has_alkane_names():
    name = written([["compound", "W"], ["3-ethylhexane", 72], ["nonane", 120]])
    assert last_line(ct.validate_table(name, smiles_column="compound")) == "OK"


def test_the_suites_alkanes_with_its_other_cases_are_the_suite():
    report = ct.validate_table(written([["name", "W"], ["butane", 10], ["pentane", 20], ["cycle-6", 27]]))
    assert (len(report.results), len(report.missing)) == (3, 54)


@pytest.mark.parametrize("value", [9, 8])
def test_names_of_another_file_may_head_the_columns(value):
    Path("m.smi").write_text("CCCO propanol\nCC(C)O isopropanol\n")
    report = ct.validate_table(written([["Index", "isopropanol", "propanol"], ["W", value, 10]]), "m.smi")
    assert (len(report.results), report.ok) == (2, value == 9)


@pytest.mark.parametrize("stem", ["my_set_2", "renamed"])
def test_padels_own_names_are_matched_by_their_number(stem):
    Path("my_set_2.smi").write_text("CCC\nCCCC butane\nCCCCC\nCC\n")
    rows = [["Name", "WPATH"], [f"AUTOGEN_{stem}_3", 20.0], ["butane", 10.0], [f"AUTOGEN_{stem}_1", 4.0]]
    report = ct.validate_table(written(rows), "my_set_2.smi")
    assert [(result.smiles, result.verdict) for result in report.results] == [
        (smiles, "agree") for smiles in ("CCCCC", "CCCC", "CCC")
    ]
    assert report.missing == ["my_set_2.smi, line 4"]

    strangers = [f"AUTOGEN_{stem}_5", "AUTOGEN_other_4"]
    report = ct.validate_table(written([*rows, *([name, 1] for name in strangers)]), "my_set_2.smi")
    assert report.unknown == strangers


def test_padel_gives_the_only_molecule_of_a_file_no_number():
    Path("mol_7.smi").write_text("CCC\n")
    assert (
        last_line(ct.validate_table(written([["Name", "WPATH"], ["AUTOGEN_mol_7", 4]]), "mol_7.smi")) == "OK"
    )


def test_a_row_without_a_molecule_exits_2():
    Path("m.smi").write_text("CCC a\n")
    report = ct.validate_table(written([["name", "W"], ["a", 4], ["b", 99]]), "m.smi")
    assert (report.exit_status, report.unknown) == (2, ["b"])
