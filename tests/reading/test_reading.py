import gzip

import openpyxl
import pytest
from rdkit import Chem

import chemtrees as ct

EXPECTED = [("ethyl alcohol", "CCO"), ("café", "CC(C)C"), ("benzene", "c1ccccc1")]
PLAIN = "name,smiles\n" + "".join(f"{name},{smiles}\n" for name, smiles in EXPECTED)


def lines(template):
    return "".join(template.format(n=name, s=smiles, i=i) + "\n" for i, (name, smiles) in enumerate(EXPECTED))


def molblock(smiles, title="", **options):
    return title + Chem.MolToMolBlock(Chem.MolFromSmiles(smiles), **options)


@pytest.mark.core
@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.smi", lines("{s} {n}")),
        ("a.smi", lines("  {s}\t{n}  \n")),
        ("a.smi", lines("{n} {s}")),
        ("a.smi", lines("{n}\t{s}")),
        ("a.smi", lines('{s} "{n}"')),
        ("a.smi", "# my SMILES, as C\nSMILES Name\n" + lines("{s} {n}") + "# end\n"),
        ("a.smi", "#SMILES Name\n" + lines("{s} {n}")),
        ("a.smi", "SMILES of three compounds\n\nName SMILES\n" + lines("{n} {s}")),
        ("a.smi", "Three compounds from the shelf\n" + lines("{s} {n}")),
        ("a.smi", "smiles name mass\n" + lines("{s} {n} 1{i}.5")),
        ("a.smi", "structure id\n" + lines("{s} {n}")),
        ("a.smi", "Compound Name Isomeric SMILES\n" + lines("{n} {s}")),
        ("a.txt", lines("{s},{n}")),
        ("a.CSV", lines("{n},{s},{i}")),
        ("a.csv", "Export of 2 May\n\nID;Name;Isomeric SMILES\n" + lines("{i};{n}; {s} \n;;")),
        ("a.csv", "SMILES export,,\nName,canonical_smiles,N\n" + lines('"{n}", "{s}",N')),
        ("a.csv", "Shelf 4,,\n" + lines("{n},{s},{i}")),
        ("a.csv", "sep=|\nName|Smiles\n" + lines("{n}|{s}")),
        ("a.csv", "Compound,Formula line,Active\n" + lines("{n},{s},N")),
        ("a.csv", "Stoff,Struktur,Masse\n" + lines("{n},{s},4{i}")),
        ("a.csv", "name,CanonicalSMILES,IsomericSMILES\n" + lines("{n},{s},{s}")),
        ("a.csv", "name,note,smiles\n" + lines('{n},"two\nlines, ""quoted""",{s}')),
        ("a.csv", PLAIN.replace("CCO", "CCO\0")),
        ("a.tsv", "smiles\tname\n" + lines("{s}\t{n}")),
        *[("a.csv", PLAIN.encode(code)) for code in ("utf-8-sig", "utf-16")],
        *[("a.csv", PLAIN.replace("\n", end)) for end in ("\r\n", "\r")],
        ("a.CSV.GZ", gzip.compress(PLAIN.encode("utf-16"), mtime=0)),
        ("a.sdf", "".join(molblock(s, n) + "$$$$\n" for n, s in EXPECTED) + "\n\n"),
        ("a.SDF", "$$$$\n\n".join(molblock(s, n, forceV3000=True) for n, s in EXPECTED)),
        ("a.sdf", "".join(molblock(s) + f"> <Name>\n{n}\n> <x>\n1\n$$$$\n" for n, s in EXPECTED)),
        ("a.sdf", "".join(molblock(s) + f"> <Name>\n{n}\n\n$$$$\n" for n, s in EXPECTED).lstrip()),
        ("unnamed", "".join(molblock(s, n) for n, s in EXPECTED)),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_untidy_files_read_as_a_clean_one(read, name, data):
    assert [(record.name, record.smiles) for record in read(data, name)] == EXPECTED


@pytest.mark.parametrize("name", ["a.smi", "a.csv", "a"])
@pytest.mark.parametrize(
    "header", ["", "SMILES\n", "Isomeric SMILES\n", "structure\n", "My molecules\nsmiles\n"]
)
def test_a_single_column(read, name, header):
    assert [record.smiles for record in read(header + lines("{s}"), name)] == [s for _, s in EXPECTED]


def test_smiles_between_other_words(read):
    assert [(r.name, r.smiles) for r in read("a CCO 4.5\nb CCC 5.5 kg\n", "a.smi")] == [
        ("a", "CCO"),
        ("b", "CCC"),
    ]


def test_an_empty_cell_in_a_single_column_is_a_record(read):
    assert [record.smiles for record in read('smiles\nCC\n""\n\nCCC\n')] == ["CC", "", "CCC"]


def test_cxsmiles(read):
    smiles = "C[C@H](O)[C@H](N)C |&1:1,3|"
    assert [(r.name, r.smiles, r.error) for r in read(f"{smiles} a mixture\nCC x\n", "a.smi")] == [
        ("a mixture", smiles, None),
        ("x", "CC", None),
    ]


@pytest.mark.parametrize("bad", ["C1CC", "not_a_smiles", "xyz", "C(", "Cé"])
@pytest.mark.parametrize(
    ("name", "template"), [("a.smi", "{s} {n}"), ("a.csv", "{s},{n}"), ("a.csv", "{n},{s}")]
)
def test_a_bad_first_record_is_not_taken_for_a_header(read, bad, name, template):
    first, *rest = read(template.format(s=bad, n="first") + "\n" + lines(template), name)
    assert (first.name, first.mol, len(rest)) == ("first", None, 3)
    assert first.error.startswith(f"{name}, line 1: bad SMILES")


def test_a_bad_first_record_with_a_long_name_is_not_taken_for_a_title(read):
    assert [record.name for record in read("C?C one two three\nCC x\n", "a.smi")] == ["one two three", "x"]


def test_odd_rows_are_kept(read):
    records = read('name,smiles\n"open,CC\nempty,\nshort\n#4,CCC\n"x" ,CCCC\nlong,"' + "C" * 140_000 + '"\n')
    assert [record.smiles[:5] for record in records] == ["CC", "", "", "CCC", "CCCC", "CCCCC"]


@pytest.mark.core
def test_a_broken_sd_record_costs_only_itself(read, capfd):
    good = molblock("CCO", "good") + "$$$$\n"
    records = read(good + good.replace("  3  2", "  9  2") + "junk\n$$$$\n" + good + good[:120], "a.sdf")
    assert [record.error is None for record in records] == [True, False, False, True, False]
    assert records[1].error.startswith("a.sdf, record 2 (line 12): broken molfile: Atom line too short")
    assert capfd.readouterr() == ("", "")


def test_stereo_survives_from_a_molfile(read):
    smiles = Chem.CanonSmiles("C/C=C/[C@H](O)CC")
    assert read(molblock(smiles), "a.mol")[0].smiles == smiles


def test_a_records_molecule_is_ready_for_rdkit(read):
    (record,) = read("[H]C1=CC=CC=C1", "a.smi")
    assert (Chem.MolToSmiles(record.mol), record.mol.GetRingInfo().NumRings()) == ("c1ccccc1", 1)


def test_every_sheet_of_a_workbook(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Notes on the data"])
    for title, rows in (("one", EXPECTED[:1]), ("two", EXPECTED[1:])):
        sheet = workbook.create_sheet(title)
        for row in [["Title"], [], ["Name", "SMILES", "mass"], *([*row, 1.5] for row in rows)]:
            sheet.append(row)
    workbook.save(tmp_path / "a.xlsx")
    records = list(ct.read_molecules(tmp_path / "a.xlsx"))
    assert [(record.name, record.smiles) for record in records] == EXPECTED
    assert (records[2].location, records[2].fields) == ("a.xlsx, sheet 'two', row 5", {"mass": "1.5"})


def test_ambiguity_names_the_flag_that_settles_it(read):
    text = "id,reactant,product\nr1,CCO,CC=O\nr2,CCCO,CCC=O\n"
    with pytest.raises(ct.ChemtreesError, match=r"'reactant' and 'product'.*--smiles-column"):
        read(text)
    for column in ("Product", 3):
        records = read(text, smiles_column=column, name_column="reactant")
        assert [(record.name, record.smiles) for record in records] == [("CCO", "CC=O"), ("CCCO", "CCC=O")]


@pytest.mark.parametrize(
    ("name", "data", "options", "message"),
    [
        ("a.csv", "a,b\n1,2\n", {}, "found no column of SMILES"),
        ("a.csv", PLAIN, {"smiles_column": "nope"}, "the columns are 'name', 'smiles'"),
        ("a.csv", PLAIN, {"name_column": 7}, "--name-column '7' is not a column"),
        ("a.sdf", molblock("C"), {"name_column": "ID"}, "is not a field"),
        ("a.xlsx", b"PK\x03\x04broken", {}, "not a readable xlsx"),
        ("a.xls", b"\xd0\xcf\x11\xe0", {}, "old .xls"),
        ("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\4", {}, "not a text file"),
        ("a.gz", gzip.compress(PLAIN.encode(), mtime=0)[:-12], {}, "cannot read"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_unreadable_files(read, name, data, options, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        read(data, name, **options)


def test_a_missing_file_is_refused_at_the_call(tmp_path):
    with pytest.raises(ct.ChemtreesError, match="No such file"):
        ct.read_molecules(tmp_path / "missing.smi")
