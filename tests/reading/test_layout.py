"""Every line that is not blank is a record, the header, or skipped and counted."""

import io
import random
import re
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from molfiles import v2000, v3000
from sweeps import seeds

import chemtrees as ct
from chemtrees._reading.tables.delimiter import text_table
from chemtrees._reading.tables.layout import TableLayout, decide_layout
from chemtrees._reading.text import Lookahead

GOOD = ["CCO", "CC(C)C", "c1ccccc1", "C[N+](C)(C)C", "ClCCl", "CC#N"]
BAD = ["C1CC", "#N/A", "#VALUE!", "#DIV/0!", "#NV", "unknown", "n.d.", "?", "C("]


def skipped_lines(records):
    notes = [note for record in records for note in record.notes if ": skipped" in note]
    return sum(int(match[1]) if (match := re.search(r"\((\d+) lines in all", note)) else 1 for note in notes)


def test_a_layout_is_a_plain_value():
    text = "Shelf 4\nID;Name;SMILES\n1;;CCO\n2;;CCC\n"
    layout = decide_layout(text_table(Lookahead(io.StringIO(text)), ".csv"), None, None)
    assert layout == TableLayout(
        ";", 2, 2, ("ID", "Name", "SMILES"), last_title_row=1, width=3, name_columns=(0, 1)
    )


@pytest.mark.parametrize("seed", seeds(100, 300))
def test_no_line_is_lost(read, seed):
    generator = random.Random(seed)
    delimiter = generator.choice(",;\t |")
    order = generator.sample(range(3), 3)
    header = generator.choice([None, ["Name", "SMILES", "IC50"], ["ID", "Structure", "pKa"]])
    structures = [*GOOD, *generator.choices(GOOD + BAD, k=generator.choice([1, 6, 250]))]
    generator.shuffle(structures)
    rows = [[f"m{i}", s, generator.choice(["1.5", "7", ">100", "#N/A"])] for i, s in enumerate(structures)]
    lines = [delimiter.join(row[i] for i in order) for row in [*([header] if header else []), *rows]]
    titles = ["Export of the second shelf, made in May"] * generator.randint(0, 1) * (delimiter != ",")
    lines = titles + lines
    extras = generator.choices(["# checked twice", "#", "", "  ", delimiter * 2], k=generator.randint(0, 5))
    for extra in extras:
        lines.insert(generator.randint(0, len(lines)), extra)
    records = read("\n".join(lines), "a.txt")
    assert [record.smiles for record in records] == structures
    assert [record.error is None for record in records] == [structure in GOOD for structure in structures]
    assert len(records) + bool(header) + skipped_lines(records) == sum(bool(line.strip()) for line in lines)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Name,Structure,IC50\na,C1CC,3\nb,not available,>100\nc,CCC,44\n",
            [("a", None), ("b", None), ("c", 4)],
        ),
        ("a,not available,>100\nb,CCC,44\nc,CCO,5\n", [("a", None), ("b", 4), ("c", 4)]),
        ("name,smiles,note\nN,N-x,CCC,\nb,CCO,\n", [("N", None), ("b", 4)]),
        ("a,CCC\n2,N,CCCC\nb,CCO\n", [("a", 4), ("2", None), ("b", 4)]),
        ("name,smiles\na,CCC,,\nb,CCO,,\n", [("a", 4), ("b", 4)]),
        ('name,smiles\n"a,CCC\nb,CCO\n5",CCCC\n', [('"a', 4), ("b", 4), ('5"', 10)]),
        ("a\tCCC\n" * 201 + "b c CCCC\n", [("a", 4)] * 201 + [("b c", 10)]),
        ("CCC\t|Sg:n:1:2:ht|\ta\nCCO\tb\nCCN\tc\n", [("a", 10), ("b", 4), ("c", 4)]),
        ("ID,Name,smiles\n1,a,CCC\n2,,CCO\n3,c,CCCC\n", [("a", 4), ("2", 4), ("c", 10)]),
        ("smiles,pref_name,mol_chembl_id\nCCC,kinase,A\nCCO,kinase,B\n", [("A", 4), ("B", 4)]),
        ("Target Name,Vendor ID,Reg ID,smiles\nx,1,A,CCC\ny,2,B,CCO\n", [("A", 4), ("B", 4)]),
    ],
    ids=lambda value: ascii(value)[:25],
)
def test_names_and_values(read, text, expected):
    assert [(row["name"], row["wiener"]) for row in ct.describe_many(read(text), "wiener")] == expected


@pytest.mark.parametrize(
    "text",
    [
        "pair,exp,CCC\n1,0.4,0.7\n",
        "name,formula\nnitric oxide,NO\ncarbon monoxide,CO\n",
        "I made this set.\nNo guarantee\n",
        "id,active\n1,NO\n2,NO\n3,YES\n",
        "id,code\n1,ABX\n2,CCO\n3,XYZ\n",
    ],
)
def test_a_cell_that_happens_to_parse_makes_no_column(read, text):
    with pytest.raises(ct.ChemtreesError, match="found no column"):
        read(text)


@pytest.mark.parametrize("text", ["smiles,parent_smiles\nCCO.Cl,CCO\n", "CCCC CCO\nCCC CCN\n"])
def test_two_columns_of_different_molecules_need_a_choice(read, text):
    with pytest.raises(ct.ChemtreesError, match="hold different SMILES; choose one with --smiles-column"):
        read(text)
    assert read(text, smiles_column=2)[0].smiles == "CCO"


@pytest.mark.parametrize(
    "text", ["name,smiles\na,CCO\nSMILES,Name\nCCCC,NBS\n", "CNS drugs\nSMILES Name\nCCO ethanol\n"]
)
def test_a_header_that_does_not_fit_the_lines_above_is_refused(read, text):
    with pytest.raises(ct.ChemtreesError, match="is a header that does not fit"):
        read(text, "a.txt")


def test_bars_separate_cells_unless_they_belong_to_cxsmiles(read):
    assert [record.name for record in read("Name|SMILES\na|CCO\nb | CCCC\n", "a.txt")] == ["a", "b"]
    assert ct.wiener_index(read("CC* |$;;Et$|\nCCC\n", "a.txt")[0]) == 10


def test_rows_that_are_one_cell_each_get_advice(read):
    with pytest.raises(ct.ChemtreesError, match="if each row is one cell, split it"):
        read('"Name,SMILES"\n"ethanol,CCO"\n"butane,CCCC"\n')


def test_in_a_smiles_file_a_name_may_be_a_smiles_too(read):
    assert [(record.smiles, record.name) for record in read("[C-]#[O+] CO\n", "a.smi")] == [
        ("[C-]#[O+]", "CO")
    ]


def test_a_name_that_is_cut_at_its_comma_is_an_error(read):
    cut, whole = read('smiles,name\nOCCO,1,2-ethanediol\nOCCO,"1,2-ethanediol"\n')
    assert "put quotes" in cut.error
    assert (whole.name, whole.error) == ("1,2-ethanediol", None)


def test_notes_change_no_exit_status(run):
    Path("a.csv").write_text("# one\nsmiles\n# two\nCC\n# three\n")
    told = run("describe", "a.csv", "--strict").stderr
    assert told.startswith("Note: a.csv, line 1: skipped a comment (3 lines in all)\n")


@pytest.mark.parametrize(
    "value", [">10 uM <LOD>", ">10 <LOD>", "first\n> 5 and <7>", v2000("C C", title="x").strip()]
)
def test_a_value_is_no_heading(read, value):
    (record,) = read(f"{v2000('C O')}> <IC50>\n{value}\n\n> <next>\n1\n$$$$\n", "a.sdf")
    assert record.fields == {"IC50": value, "next": "1"}


def test_stray_text_in_an_sd_file_is_counted(read):
    assert skipped_lines(read(f"{v2000('C O')}one\ntwo\n> <x>\n1\n$$$$\n", "a.sdf")) == 2


TABLE_PIECES = [
    *',;\t "#\n\n\n|',
    "CCO",
    "N",
    "smiles",
    "name",
    "#N/A",
    "1.5",
    "InChI=1S/CH4/h1H4",
    "\0",
    "é",
]
SD_PIECES = [v2000("C OMe"), v3000("C Ph"), *v2000("C C").splitlines(True), "$$$$\n", "> <a>\n", "\n", "x\n"]


def test_any_text_gives_rows_or_a_clear_error(tmp_path_factory):
    outcomes = Counter()

    @settings(max_examples=600)
    @given(
        st.lists(st.sampled_from(TABLE_PIECES), max_size=25)
        | st.lists(st.sampled_from(SD_PIECES), max_size=12)
    )
    def describe(pieces):
        (path := tmp_path_factory.getbasetemp() / "fuzzed").write_text("".join(pieces), encoding="utf-8")
        try:
            rows = list(ct.describe_many(ct.read_molecules(path), "wiener"))
        except ct.ChemtreesError as error:
            assert "fuzzed: " in str(error)
            outcomes["refused"] += 1
        else:
            assert all((row["wiener"] is None) != (row["error"] is None) for row in rows)
            assert not any("could not be read" in (row["error"] or "") for row in rows)
            outcomes.update("bad row" if row["error"] else "good row" for row in rows)

    describe()
    assert outcomes["good row"] >= 10
    assert outcomes["bad row"] >= 10
    assert outcomes["refused"] >= 10
