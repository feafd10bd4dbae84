"""Tables from R, and tables whose molecules are their columns."""

import pytest

import chemtrees as ct

EXPECTED = [("CCCO", "10"), ("CC(C)O", "9")]


def structures_and_values(records):
    return [(record.smiles, record.fields.get("W")) for record in records]


@pytest.mark.parametrize(
    "text",
    [
        '"SMILES" "W" "M1"\n"propanol" "CCCO" 10 10\n"iso propanol" "CC(C)O" 9 12\n',
        '"name" "SMILES" "W"\n"1" "a" "CCCO" 10\n"7" "b" "CC(C)O" 9\n',
        '"SMILES"\t"W"\n"a"\t"CCCO"\t10\n"b"\t"CC(C)O"\t9\n',
        '"SMILES","W"\n"a","CCCO",10\n"b","CC(C)O",9\n',
        '"W" "M1"\n"CCCO" 10 10\n"CC(C)O" 9 NA\n',
        '"","SMILES","W"\n"1","CCCO",10\n"2","CC(C)O",9\n',
        '"";"SMILES";"W";"J"\n"a";"CCCO";10;1,97\n"b";"CC(C)O";9;2,32\n',
    ],
)
def test_what_r_writes_by_default_is_read_without_a_note(read, text):
    records = read(text, "a.txt")
    assert structures_and_values(records) == EXPECTED
    assert [record.notes for record in records] == [[], []]


def test_structures_as_the_names_of_the_rows(read):
    assert structures_and_values(read('"","W"\n"CCCO",10\n"CC(C)O",9\n')) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "SMILES W\npropanol CCCO 10\nisopropanol CC(C)O 9\n",
        "name\tSMILES\tW\n1\ta\tCCCO\t10\n2\tb\tCC(C)O\t9\n",
        "W\tSMILES\na\t10\tCCCO\nb\t9\tCC(C)O\n",
        "W M1\nCCCO 10 10\nCC(C)O 9 12\n",
    ],
)
def test_without_quotes_a_short_header_is_read_where_it_has_one_meaning(read, text):
    records = read(text, "a.txt")
    assert structures_and_values(records) == EXPECTED


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("SMILES Name\nCCO ethyl alcohol\nCC(=O)O acetic acid\n", ["ethyl alcohol", "acetic acid"]),
        ("Name SMILES\nethyl alcohol CCO\nacetic acid CC(=O)O\n", ["ethyl alcohol", "acetic acid"]),
        ('"name","smiles"\n"a","CCO",\n"b","CC(=O)O",\n', ["a", "b"]),
        ('"Two acids"\n"name","smiles"\n"a","CCO"\n"b","CC(=O)O"\n', ["a", "b"]),
    ],
)
def test_other_rows_with_one_more_cell_are_not_shifted(read, text, names):
    records = read(text, "a.txt")
    assert [(record.name, record.smiles) for record in records] == list(
        zip(names, ["CCO", "CC(=O)O"], strict=True)
    )


@pytest.mark.parametrize(
    "text",
    [
        "SMILES,CCCO,CC(C)O\nW,10,9\nM1,10,12\n",
        ",CCCO,CC(C)O\nW,10,9\n",
        "Name;a;b\nStructure;CCCO;CC(C)O\nW;10;9\n",
        "Table 2\nNo.\tIndex\tCCCO\tCC(C)O\n1\tW\t10\t9\n2\tSO\t7.3\t9.5\n",
        '"CCCO" "CC(C)O"\n"W" 10 9\n"M1" 10 12\n',
    ],
)
def test_molecules_may_be_the_columns(read, text):
    records = read(text, "a.txt")
    assert structures_and_values(records) == EXPECTED
    assert records[1].location in ("a.txt, column 3", "a.txt, column 4")


def test_alkane_names_may_head_the_columns(read):
    records = read("Index\t2,2-dimethylbutane\t2,3-dimethylbutane\tbutanol\nW\t28\t29\t20\n", "a.txt")
    assert [row["wiener"] for row in ct.describe_many(records, "wiener")] == [28, 29, None]


def test_a_row_that_does_not_fit_the_columns_is_refused(read):
    with pytest.raises(ct.ChemtreesError, match="line 3 does not have one cell for each"):
        read("Index,butane,pentane\nW,10,20\nJ,1,97,2,19\n")


@pytest.mark.parametrize("header", ["name,SO,ISI,SCI", "name,CO,NO,CN", "name,C,N,O"])
def test_headings_that_are_valid_smiles_are_no_molecules(read, header):
    with pytest.raises(ct.ChemtreesError, match="no column of SMILES"):
        read(f"{header}\naspirin,1,2,3\nphenol,4,5,6\n")
