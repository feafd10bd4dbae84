"""Tables as they are printed in papers: footnotes, headers of two rows, and several tables on one page."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
from audited_tables import audit, cells, last_line, wrong_rows

import chemtrees as ct

CHAINS = ["CCCC", "CCCCC"]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, name="t.csv"):
    Path(name).write_text(text, encoding="utf-8")
    return name


@pytest.mark.parametrize("mark", ["a", " b", "a,b", "*", "**", "ᵇ", "†", " [12]", "[3, 4]", "$^a$", " (a)"])
def test_a_footnote_mark_on_a_value(mark):
    report = audit({"W": [f"10{mark}", "20"], "R": ["1.9142", f"2.4142{mark}"]}, CHAINS)
    assert last_line(report) == "OK"
    assert report.remarks[0] == f"in W, footnote marks are ignored: 10{mark} is read as 10"
    assert {result.name for result in report.results} == {""}
    assert wrong_rows(audit({"W": [f"11{mark}", "20"]}, CHAINS)) == [0]


@pytest.mark.parametrize("cell", ["10²", "10e", "10k", "10ⁿ", "10×10¹⁰", "10*2", "10 (2)", "10ab", ">10*"])
def test_what_is_no_footnote_mark(cell):
    report = audit({"W": [cell, "20"]}, CHAINS)
    assert (wrong_rows(report), report.remarks[1:]) == ([0], [])


def test_labels_of_compounds_are_still_names():
    report = audit({"No.": ["1", "2a"], "W": ["10*", "20"]}, CHAINS)
    assert [result.name for result in report.results] == ["1", "2a"]


FIRST = "Name,SMILES,W\nbutane,CCCC,10\npentane,CCCCC,20\n"


def test_a_repeat_of_the_header_is_skipped():
    saved(f"{FIRST}\nTable 1 (continued)\nName,SMILES,W\nhexane,CCCCCC,35\n")
    with pytest.warns(ct.NoteWarning, match="line 6: skipped a repeat of the header"):
        report = ct.validate_table("t.csv")
    assert (len(report.results), last_line(report)) == (3, "OK")
    assert last_line(ct.validate_table(saved("Name,W\na,10\nName,W\nb,20\n"), two_molecules())) == "OK"


def two_molecules():
    return saved("CCCC a\nCCCCC b\n", "m.smi")


@pytest.mark.parametrize("header", ["Name,SMILES,M2", "Name,SMILES,BP", "Name,SMILES,W,M1", ",,M2"])
def test_a_second_table_with_other_headings_is_refused(header):
    with pytest.raises(ct.ChemtreesError, match="line 5 is the header of a second table"):
        ct.validate_table(saved(f"{FIRST}\n{header}\nbutane,CCCC,8\n"))


@pytest.mark.parametrize(("first", "second"), [("a", "b"), ("butane", "pentane")])
def test_a_second_table_of_names_is_refused(first, second):
    saved(f"Name,W\n{first},10\n{second},20\nName,R\n{first},1.9142\n")
    with pytest.raises(ct.ChemtreesError, match="line 4 is the header of a second table"):
        ct.validate_table("t.csv", two_molecules() if first == "a" else None)


@pytest.mark.parametrize(
    "line", [",,-", ",,(none)", "a From a handbook.,,", ",a From a handbook.,", "Mean,,15"]
)
def test_units_footnotes_and_means_are_no_molecules(line):
    with pytest.warns(ct.NoteWarning, match="line 4: skipped a row"):
        assert last_line(ct.validate_table(saved(f"{FIRST}{line}\n"))) == "OK"


@pytest.mark.parametrize(
    "line",
    [
        "hexane,,35",
        "hexane,,",
        "acetic acid,,",
        "hexane,C(C,",
        "2,2-dimethylbutane,CC(C)(C)CC,28",
        "hexane,35",
    ],
)
def test_a_molecule_that_cannot_be_read_is_still_counted(line):
    report = ct.validate_table(saved(f"{FIRST}{line}\n"))
    assert (report.exit_status, len(report.unreadable)) == (2, 1)


@pytest.mark.parametrize(
    ("header", "headings"),
    [
        ("SMILES,Indices,\n,W,M1", ["W", "M1"]),
        ("SMILES,Distances,Degrees\n,W,M1", ["W", "M1"]),
        ("SMILES,Wiener index,Zagreb\n,W,M1", ["Wiener index W", "M1"]),
        ("SMILES,W,Degrees\n,,M1", ["W", "M1"]),
        ("SMILES,W,M1\n,(bonds),-", ["W", "M1"]),
    ],
)
def test_a_header_of_two_rows(header, headings):
    report = ct.validate_table(saved(f"{header}\nCCCC,10,10\nCCCCC,20,14\n"))
    assert (list(report.columns), last_line(report)) == (headings, "OK")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("SMILES,W,SMILES,W\nCCCC,10,CCCCC,20\n", {}),
        ("SMILES,W,SMILES,W\nCCCC,10,CCCCC,20\n", {"smiles_column": 3}),
        ("SMILES,W,SMILES.1,W.1\nCCCC,10,CCCCC,20\n", {}),
        ("Name,W,Name,W\nbutane,10,pentane,20\nhexane,35,octane,84\n", {}),
        ("Name,W,Name,W\na,10,b,20\n", {"molecules": "m.smi"}),
    ],
)
def test_two_halves_side_by_side_are_refused(text, options):
    two_molecules()
    with pytest.raises(ct.ChemtreesError, match="two halves side by side"):
        ct.validate_table(saved(text), **options)


def test_the_same_molecules_twice_are_no_halves():
    assert last_line(ct.validate_table(saved("SMILES,W,SMILES,W\nCCCO,10,OCCC,10\n"))) == "OK"


def test_small_whole_numbers_do_not_show_a_real_valued_index():
    assert list(audit({"W": cells("wiener"), "H": cells("harmonic", ".0f")}).undecided) == ["H"]


def test_no_row_is_blamed_if_no_molecule_was_read():
    with pytest.raises(ct.ChemtreesError, match=r"no molecule could be read \(t.csv, line 2") as refusal:
        ct.validate_table(saved("SMILES,R\nC(C,1.0\nC(CC,1.4142\n"))
    assert "--column" not in str(refusal.value)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("my book.xlsx")
    return "my book.xlsx"


def test_structures_on_one_sheet_and_indices_on_another(run):
    name = workbook(
        Drawn=[["Drug", "SMILES"], ["x", "CCCO"], ["y", "CCCCO"]],
        Values=[["Drug", "W"], ["x", 10], ["y", 20]],
    )
    with pytest.raises(ct.ChemtreesError, match=r"sheet 'Values'.* add --molecules 'my book.xlsx'"):
        ct.validate_table(name)
    result = run("validate", "--results", name, "--molecules", name)
    assert result.stdout.endswith("judged: W as wiener\nOK\n")
    assert "Values" not in result.stderr


def test_a_formula_without_its_value_is_not_called_wrong():
    for key, keys, options in [("SMILES", ["CCCC", "CCCCC"], {}), ("n", [4, 5], {"family": "n-alkane"})]:
        report = ct.validate_table(workbook(Table=[[key, "W"], [keys[0], "=5*2"], [keys[1], 20]]), **options)
        assert (report.exit_status, len(report.results)) == (2, 1)
        assert "row 2: a cell holds a formula without its value" in str(report)


def test_an_empty_cell_is_called_so():
    report = audit({"W": ["", "n.d."]}, CHAINS)
    assert [result.returned for result in report.results] == [
        "an empty cell",
        "a cell with no number ('n.d.')",
    ]
    assert ([result.verdict for result in report.results], report.remarks) == (["crashed"] * 2, [])


def test_a_table_of_drug_names_needs_structures():
    with pytest.raises(ct.ChemtreesError, match="no column of structures; add a column of SMILES"):
        ct.validate_table(saved("Drug,W\naspirin,246\n"))


def test_a_readme_in_an_archive_gets_a_short_note():
    with zipfile.ZipFile("t.zip", "w") as archive:
        archive.writestr("README.txt", "The tables of our paper.\n")
        archive.writestr("t.csv", FIRST)
    with pytest.warns(ct.NoteWarning, match=r"README.txt: skipped: it has no molecules$"):
        assert last_line(ct.validate_table("t.zip")) == "OK"


@pytest.mark.parametrize("options", [{}, {"indices": "wiener"}, {"columns": {"Value": "wiener"}}])
def test_a_table_in_long_form_is_refused(options):
    with pytest.raises(ct.ChemtreesError, match="give each index a column of its own"):
        ct.validate_table(saved("SMILES,Index,Value\nCCCCC,W,20\nCCCCC,M1,14\n"), **options)


def test_a_column_of_grades_is_no_long_form():
    assert last_line(audit({"Grade": ["A", "D"], "R": ["1.9142", "2.4142"]}, CHAINS)) == "OK"


def test_a_failed_report_says_what_was_not_judged():
    report = audit({"W": ["10", "21"], "Pol": ["7.5", "9.5"]}, CHAINS)
    assert str(report).splitlines()[-2].startswith("undecided: Pol: no row fits polarity")
    assert (last_line(report), report.exit_status) == ("FAILED", 1)


def test_a_markdown_table_is_refused_by_name():
    with pytest.raises(ct.ChemtreesError, match="a Markdown table; save it as CSV"):
        ct.validate_table(saved("| SMILES | W |\n|---|--:|\n| CCCC | 10 |\n", "t.md"))
