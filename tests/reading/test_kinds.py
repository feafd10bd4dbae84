"""Each kind of file is read, or refused by name."""

import bz2
import csv
import gzip
import io
import lzma
import shutil
import subprocess
import tarfile
import tracemalloc
import zipfile
from pathlib import Path

import openpyxl
import pytest
from molfiles import v2000, v3000
from rdkit import Chem

import chemtrees as ct
from chemtrees._molecules import parsing

TABLE = b"name,smiles\na,CCO\nb,CC(C)C\n"
EXPECTED = [("a", "CCO"), ("b", "CC(C)C")]
INCHIS = [Chem.MolToInchi(Chem.MolFromSmiles(smiles)) for _, smiles in EXPECTED]
MOLFILES = [v2000("C C O"), v3000("C C C C", [(1, 2), (2, 3), (2, 4)])]
MOL2 = """@<TRIPOS>MOLECULE
a
3 2 0 0 0
SMALL
NO_CHARGES

@<TRIPOS>ATOM
1 C1 0.0 0.0 0.0 C.3
2 C2 1.5 0.0 0.0 C.3
3 O3 2.0 1.4 0.0 O.3
@<TRIPOS>BOND
1 1 2 1
2 2 3 1
"""


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return data.getvalue()


def table(heading, structures, **options):
    csv.writer(text := io.StringIO(), **options).writerows(
        [["id", heading], *zip("ab", structures, strict=True)]
    )
    return text.getvalue()


def workbook(*sheets, hidden=()):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{number}")
        sheet.sheet_state = "hidden" if number in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def rezipped(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return zipped({name: change(name, archive.read(name)) for name in archive.namelist()})


def tarred():
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"))
    return data.getvalue()


BOOK = workbook([["name", "smiles"], *EXPECTED])


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.csv.bz2", bz2.compress(TABLE)),
        ("a.csv.xz", lzma.compress(TABLE)),
        ("a.zip", zipped({"folder/a.csv": TABLE, "__MACOSX/folder/._a.csv": b"\0\5\x16\7"})),
        ("a.zip", zipped({"1.smi": "CCO a", "2.sdf.gz": gzip.compress(b"b" + MOLFILES[1].encode())})),
        ("a.zip", zipped({"a.xlsx": BOOK})),
        ("a.xlsx.gz", gzip.compress(BOOK)),
        ("a.inchi", "".join(f"{inchi} {name}\n" for inchi, name in zip(INCHIS, "ab", strict=True))),
        ("a.csv", table("InChI", INCHIS)),
        ("a.tsv", table("x", INCHIS, delimiter="\t")),
        ("a.csv", f'name,formula,std_inchi\na,NO,"{INCHIS[0]}"\nb,CO,"{INCHIS[1]}"'),
        ("a.csv", table("molfile", MOLFILES)),
        ("unnamed", table("x", MOLFILES, delimiter=";")),
        ("a.xlsx", workbook([["id", "Structure"], *zip("ab", MOLFILES, strict=True)])),
        ("misnamed.csv", f"a{MOLFILES[0]}$$$$\nb{MOLFILES[1]}"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 15 else "",
)
def test_every_kind_gives_the_same_records_and_no_note(read, name, data):
    assert [(r.name, r.smiles, r.notes) for r in read(data, name)] == [(*pair, []) for pair in EXPECTED]


def test_an_archive_on_standard_input(run):
    assert run("describe", "-", "--index", "wiener", stdin=zipped({"a.csv": TABLE})).stdout.count(",\n") == 2


def test_a_list_of_inchis_keeps_its_commas(read):
    records = read("\n".join([*INCHIS, "InChI=1S/junk"]))
    assert [record.smiles for record in records] == ["CCO", "CC(C)C", ""]
    assert "broken InChI" in records[2].error


def test_a_long_molfile_in_a_cell(read):
    records = read(table("mol", [v2000("C " * 400), MOLFILES[0]]))
    assert [ct.describe(record)["diameter"] for record in records] == [399, 2]


def test_mol2(read):
    first, broken, last = read("# made by hand\n" + MOL2 + MOL2[:70] + "\n" + MOL2, "a.txt")
    assert (first.name, first.smiles, last.smiles) == ("a", "CCO", "CCO")
    assert "skipped a comment" in first.notes[0]
    assert "broken MOL2" in broken.error


@pytest.mark.skipif(not shutil.which("obabel"), reason="needs Open Babel")
@pytest.mark.parametrize("hydrogens", [[], ["-h"]])
def test_open_babels_mol2(read, hydrogens):
    molecules = ["CC(=O)Oc1ccccc1C(=O)O", "C[N+](C)(C)CC(=O)[O-]", "O=[N+]([O-])c1ccncc1", "CS(N)(=O)=O"]
    command = ["obabel", "-ismi", "-omol2", "--gen2D", *hydrogens]
    data = subprocess.run(
        command, input="\n".join(molecules).encode(), capture_output=True, check=True
    ).stdout
    assert [ct.describe(record) for record in read(data, "a.mol2")] == list(map(ct.describe, molecules))


@pytest.mark.skipif(not shutil.which("obabel"), reason="needs Open Babel")
def test_without_coordinates_the_parities_give_the_stereocentres(read):
    isomers = ["C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O", "CC[C@H](Cl)[C@](C)(O)F", "CC[S@](C)=O", "CC(N)CC"]
    mols = [with_h(Chem.MolFromSmiles(smiles)) for smiles in isomers for with_h in (Chem.Mol, Chem.AddHs)]
    spellings = [smiles for mol in mols for smiles in Chem.MolToRandomSmilesVect(mol, 8, randomSeed=1)]
    # The two programs read a SMILES that starts at a sulfoxide's sulfur in opposite ways.
    spellings = [smiles for smiles in spellings if not smiles.startswith("[S")]
    made = subprocess.run(
        ["obabel", "-ismi", "-osdf"], input="\n".join(spellings).encode(), capture_output=True, check=True
    )
    assert [record.smiles for record in read(made.stdout, "a.sdf")] == list(map(Chem.CanonSmiles, spellings))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (Chem.MolToXYZBlock(Chem.MolFromMolBlock(MOLFILES[0])), "XYZ file.*obabel"),
        ("REMARK x\n" + Chem.MolToPDBBlock(Chem.MolFromSmiles("CCO")), "PDB file.*obabel"),
        (b"VjCD0100\4\3\2\1", "ChemDraw"),
        ('<?xml version="1.0"?>\n<!DOCTYPE CDXML SYSTEM "cdxml.dtd">\n<CDXML>', "ChemDraw"),
        ('<?xml version="1.0"?>\n<cml>', "XML"),
        (f"$RXN\n\n\n\n  1  0\n$MOL\n{MOLFILES[0]}", "reaction file"),
        ("$RDFILE 1\n$DATM\n", "reaction file"),
        ("CCO>>CC=O one\nCC>O>C=C two\n", "reaction SMILES"),
        (f"$MDL  REV  1\n$MOL\n$HDR\n{MOLFILES[0]}", "R-group file"),
        ("data_x\n_cell_length_a 5\nloop_\n", "CIF"),
        (
            "data_I\nloop_\n    _atom_site_label\n    _atom_site_type_symbol\n    C0 C\n    O1 O\n",
            "CIF",
        ),
        ('[{"smiles": "CCO"}]', "JSON"),
        ('["CCO", "CCC"]', "JSON"),
        ("<list>\n<item> CCO </item>\n</list>\n", "XML"),
        ("O 0.0 0.0 0.0\nC 1.4 0.0 0.0\nC 2.0 1.4 0.0", "XYZ"),
        (b"PAR1\x15\x04", "Parquet.*read_parquet"),
        (tarred(), "tar archive"),
        (
            rezipped(BOOK, lambda _, xml: xml.replace(b"schemas.openxmlformats.org", b"purl.oclc.org/ooxml")),
            "Strict",
        ),
        (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "OpenDocument"),
        (zipped({}), "holds no file"),
        (lzma.compress(TABLE)[:-20], "cannot read"),
    ],
    ids=lambda value: value[:14] if isinstance(value, str) else "",
)
def test_other_kinds_are_refused_by_name_whatever_the_extension(read, data, message):
    for name in ("a.txt", "a"):
        with pytest.raises(ct.ChemtreesError, match=message):
            read(data, name)


@pytest.mark.parametrize(
    ("text", "kind"),
    [("data_x\n" + "# more\n" * 300 + "loop_\n", "cif"), ("3\n\n8 0 0 0\n6 1 0 0\n7 2 1 0\n", "xyz")],
    ids=["cif", "xyz"],
)
def test_where_the_first_lines_leave_a_doubt_the_extension_names_the_kind(read, text, kind):
    with pytest.raises(ct.ChemtreesError, match=f"{kind.upper()} file"):
        read(text, f"a.{kind}")


def test_single_atoms_are_no_graph_and_no_coordinates(read):
    for text in ("1 C\n2 C\n3 C\n", "C a\nN a\nO a\n", "C 1.0 2.0\nN 1.5 2.5\nO 0.5 1.0\n"):
        assert [ct.wiener_index(record) for record in read(text, "a.smi")] == [0, 0, 0]


def test_parts_without_structures_are_told(read):
    (record, _) = read(zipped({"README": "I made these.\nSee the paper.", "a.csv": TABLE}), "a.zip")
    assert record.notes[0].startswith("a.zip/README: skipped")
    assert record.location == "a.zip/a.csv, line 2"
    (record,) = read(workbook([["smiles"], ["CC"]], [["units"], ["kelvin"]], hidden=[1]), "a.xlsx")
    assert record.notes[0].startswith("a.xlsx, sheet 's1': skipped: the sheet is hidden")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (workbook([["smiles"], ["CC"]], [["smiles"], ["CCC"]], hidden=[1]), "the sheet is hidden"),
        (zipped({"a.smi": "CC", "b.xyz": "1\n\nC 0 0 0\n"}), "a/b.xyz: this is an XYZ file"),
        (zipped({"a.smi": "CC", "b.smi": "CCC é".encode("cp1252")}), "a/b.smi: line 1 is not text"),
        (zipped({"a.smi": "CC", "b.csv": "x,y\nCCO,CCN\n"}), "a/b.csv: columns 'x' and 'y'"),
        (workbook([["smiles", "W"], ["CC", 1], ['="CC"&"C"', "=2+2"]]), "row 3: the cell holds a formula"),
    ],
    ids=range(5),
)
def test_what_may_be_a_molecule_and_is_not_read_gets_a_row(read, data, cause):
    good, bad = read(data, "a")
    assert (good.smiles, good.error) == ("CC", None)
    assert cause in bad.error


def test_a_workbook_spells_some_characters_as_codes(read):
    book = workbook([["smiles", "name"], ["CC", "a_x000D_b"], ["CC", "a_x005F_x0041_b"]])
    assert [record.name for record in read(book, "a.xlsx")] == ["a\rb", "a_x0041_b"]


def test_a_molfile_that_hides_in_the_record_before_is_not_lost(read):
    (record,) = read(MOLFILES[0] + MOLFILES[0].replace("V2000", ""), "a.sdf")
    assert "a second molfile" in record.error


def test_openpyxls_warnings_stay_off_the_terminal(read, recwarn):
    extension = b'<extLst><ext uri="{78C0D931-6437-407d-A8EE-F0AAD7539E65}"/></extLst></worksheet>'
    assert len(read(rezipped(BOOK, lambda _, xml: xml.replace(b"</worksheet>", extension)), "a.xlsx")) == 2
    assert list(recwarn) == []


@pytest.mark.parametrize("encoding", ["klingon", "hex", 5])
def test_an_unknown_encoding(read, encoding):
    with pytest.raises(ct.ChemtreesError, match="unknown encoding"):
        read(TABLE, encoding=encoding)


@pytest.mark.parametrize(
    ("name", "before", "piece", "after"),
    [
        ("a.smi", "CC a\n", "C" * 10**6, "\nCCC b\n"),
        ("a.sdf", MOLFILES[0] + "$$$$\n" + MOLFILES[0], "x" * 10**6 + "\n", "$$$$\n" + MOLFILES[0]),
    ],
    ids=["line", "record"],
)
def test_what_is_past_the_limit_is_an_error_row_and_is_not_held(tmp_path, name, before, piece, after):
    with gzip.open(path := Path(tmp_path, f"{name}.gz"), "wt", compresslevel=1) as file:
        file.writelines([before, *[piece] * 150, after])
    tracemalloc.start()
    errors = [record.error for record in ct.read_molecules(path)]
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert errors[::2] == [None, None]
    assert "limit of 20,000,000" in errors[1]
    assert peak < 70 * 10**6


def test_too_many_atoms_are_refused_before_rdkit_sees_them(read, monkeypatch):
    assert (
        "limit of 5,000,000 atoms"
        in read(MOLFILES[1].replace("COUNTS 4", "COUNTS 5000001"), "a.mol")[0].error
    )
    monkeypatch.setattr(parsing, "MAX_ATOMS", 4)
    assert [record.error is None for record in read("ClCC[NH3+]\nCCCCC", "a.smi")] == [True, False]
