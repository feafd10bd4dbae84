"""A graph in plain text is read if it has one meaning. Otherwise the error says how to choose."""

import io

import networkx as nx
import openpyxl
import pytest

import chemtrees as ct


@pytest.fixture
def outcome(read):
    def wiener_or_error(text, name="a.txt"):
        (row,) = ct.describe_many(read(text, name), "wiener")
        return row["error"] or row["wiener"]

    return wiener_or_error


@pytest.mark.parametrize(
    ("text", "wiener"),
    [
        ("1 2\n2 3\n3 3a\n", 10),
        ("01 02\r\n02 10\r\n\x1a", 4),
        ("from,to\nC,Na\nNa,O\n", 4),
        ("from to\na#1 b\nb a#2\n", 4),
        ("1 2\n2 1\n2 3\n3 2\n", 4),
        ("1 2\n\n2 3\n# 9 9\n3 4\n", 10),
        ("1 2\n2 3 0.4\n", 4),
        ("1 2 3.0\n2 4 5.0\n", 4),
        ("4 3\n1 2\n2 3\n3 4\n", 10),  # as an edge, the line of counts would be there twice
        # adjacency lists
        ("1 2 4\n2 1 3\n3 2 4\n4 3 1\n", 8),
        ("1 2\n2 1 3 4\n3 2\n4 2\n", 9),
        ("0 1 2\n1 3\n2\n3\n", 10),
        # pandas
        (",0,1\n0,7,1\n1,8,1\n2,9,1\n", 9),
        ("   0  1\n0  7  1\n1  8  1\n2  9  1\n", 9),
        ("   source  target\n0  1  7\n1  2  7\n2  3  7\n", 9),
        ("   0  1\n0  B  A\n1  B  C\n", 4),
        ("source,target,weight\n2,1,1\n3,1,1\n", 4),  # its last two columns are no matrix
        ("0,1\n0,1\n1,2\n", 4),
        (",0,1,2\n0,False,True,False\n1,True,False,True\n2,False,True,False\n", 4),
        (",a,b\na,0,1\nb,1,0\n", 1),
        ("# u,v\n0,1\n1,2\n2,3\n", 10),  # numpy puts its header in a comment
        # R
        ("     [,1] [,2] [,3]\n[1,]    0    1    0\n[2,]    1    0    1\n[3,]    0    1    0\n", 4),
        ('"from" "to"\n"1" 2 1\n"5" 3 1\n"3" 4 1\n', 9),
        ('"from" "to"\n"1" "2" "1"\n"2" "3" "1"\n"3" "4" "1"\n', 9),
        ('"1" 2 1\n"2" 3 1\n"3" 4 1\n', 9),
        ("V1 V2\n1 2 1\n2 3 1\n3 4 1\n", 9),
        # A header is one cell short, and only one of the columns can lack its heading.
        ("source,target\n0,1,1\n1,2,1\n2,3,1\n", 10),
        ("from to\n1 1 2\n2 2 3\n3 2 4\n", 9),
        ("from to\n1 a b\n2 b c\n3 b d\n", 9),
        ("from to weight\n1 a b 2\n2 b c 2\n3 b d 1\n", 9),
        ('"from","to"\n"a","b",1\n"b","c",1\n"c","d",1\n', 10),
        # other columns
        ("mol,from,to\na,1,2\na,2,3\na,3,4\na,4,5\n", 20),
        ("bond,from,to\nsingle,1,2\nsingle,2,3\ndouble,3,4\ndouble,4,5\n", 20),
        ("id,from,to,is_aromatic\n0,1,2,0\n1,2,3,1\n", 4),
        ("source,target,bonded\n1,2,1\n2,3,1\n", 4),
        ("from,to,remark\n1,2,\n2,3,long\n", 4),
        # names of atoms
        ("source,target\nN,CA\nCA,C\nC,O\nCA,CB\n", 18),
        ("atom1,atom2\nN,CA\nCA,C\nC,O\nCA,CB\nCA,HA\nN,H\n", 18),
        ("atom1,atom2\nC,Cl\nC,O\n", 4),
        ("atom1,atom2\nC1,C2\nC2,Me1\nC1,H1\n", 4),
        ("atom1,atom2\nC1,C2\nC2,O1\nO1,D1\nC1,H1\n", 4),
        ("from,to\nA1,B1\nB1,C1\nC1,D1\n", 10),
        ("from,to\nG,H\nH,J\n", 4),
        ("from,to\nC1,Hg1\nHg1,Cl1\n", 4),
        ("from,to\nH1,H2\nH2,H3\n", 4),
    ],
)
def test_a_file_with_one_meaning(outcome, text, wiener):
    assert outcome(text) == wiener


@pytest.mark.parametrize(
    ("first", "rest", "meanings"),
    [
        ("5 4", "4 3\n3 2\n2 1\n1 5\n", {"above source,target": 15, "by source,target": 20}),
        ("4 3", "0 1\n1 2\n2 3\n", {"above source,target": 20, "by source,target": 10}),
        ("5 3", "0 1\n1 2\n2 3\n", {"above source,target": 20, "by source,target": 10}),
        ("0,1", "1,2\n2,3\n3,4\n", {"above source,target": 20, "by source,target": 10}),
        ("1 2 5", "2 3 5\n", {"above source,target,weight": 4, "adjlist": 8}),
        ("1 2", "2 3 4\n", {"above source,target,weight": 4, "adjlist": 9}),
        ("1,2,1", "2,3,1\n3,4,1\n", {"above source,target,weight": 10, "above row,source,target": 9}),
        ("from,to", "1,2,1\n2,3,1\n3,4,1\n", {"by from,to,weight": 10, "by row,from,to": 9}),
    ],
)
def test_each_meaning_is_shown_and_its_advice_gives_its_value(outcome, first, rest, meanings):
    error = outcome(f"{first}\n{rest}")
    for choice, wiener in meanings.items():
        how, _, header = choice.partition(" ")
        if how == "above":
            assert f"put the header {header} above line 1" in error
            assert outcome(f"{header}\n{first}\n{rest}") == wiener
        elif how == "by":
            assert f"replace line 1, {first!r}, by {header}" in error
            assert outcome(f"{header}\n{rest}") == wiener
        else:
            assert "extension .adjlist" in error
            assert outcome(f"{first}\n{rest}", "a.adjlist") == wiener


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(
            (f"from,to\n1,2\n2,3\n3,{cell}\n", "line 4 of the graph")
            for cell in ("n/a", "NA", "nan", "?", "-", "", "unknown", "2.5", "3-4")
        ),
        ("from,to\na,b\nb,NA\n", "line 3 of the graph has 'NA'"),
        ("1,2\n2,,3\n3,4\n", "line 2 of the graph has ''"),
        ("1 2\n2 3\n3 => 4\n", "line 3 of the graph"),
        ("1 2\n2 3\n3 01\n", "write one vertex in one way"),
        ("id source target\n1 1 2\n2 3\n", "line 3 of the graph does not fit"),
        ("source,target\n1,2\n2,3,x\n", "line 3 of the graph does not fit"),
        (",a,b,c\nb,0,1,1\na,1,0,0\nc,1,0,0\n", "another order"),
        ("0 2 0\n2 0 1\n0 1 0\n", "other entries than 0 and 1"),
        (",a,b,c\na,0,1,\nb,1,0,1\nc,0,1,0\n", "looks like a matrix"),
        ("1,NA\n2,3\n3,4\n", "line 1 of the graph has 'NA'"),
        ("C,C,H\n0,1,0\n1,0,1\n0,1,0\n", "may be a hydrogen"),
        ("source,target,bonded\n1,2,1\n2,3,1\n1,3,0\n", "'0' in line 4"),
        ("source,target,bonded\n1,2,TRUE\n2,3,TRUE\n1,3,FALSE\n", "'FALSE' in line 4"),
        ("source,target,weight\n0,1,1.0\n0,2,\n1,2,1.0\n", "'' in line 3"),
        ("from to weight\n0 1 1\n0 2 NA\n1 2 1\n", "'NA' in line 3"),
        ("source,target,distance\n1,2,1\n1,3,2\n2,3,1\n", "a distance for every pair"),
        ("source,target\nC1,X1\nC1,H1\n", "may be hydrogens"),
        ("1 2 1.5\n2 3 1.5\n1 3 0.0\n", "'0.0' in line 3"),
        ("from,to,element1,element2\n1,2,C,C\n2,3,C,H\n", "seems to name hydrogens"),
        ("mol,atom1,atom2\na,1,2\na,2,3\nb,1,3\n", "names several graphs"),
        ("set,from,to\na,1,2\na,2,3\nb,1,2\nb,1,3\n", "lines 2 and 4 have the same edge"),
        ("# propane\n1 2\n2 3\n\n# again\n1 2\n1 3\n", "lines 2 and 6 have the same edge"),
        ("1 2\n2 3\n2 1\n1 3\n", "lines 1 and 3 have the same edge"),
        ("# one\n1 2\n2 3\n# two\n1 3\n1 4\n", "another graph seems to start in line 5"),
        ("1 2\n2 3\n\n1 3\n1 4\n2 4\n", "another graph seems to start in line 4"),
        ("1 2\n3 4\n4 5\n", "disconnected"),
        ("5 5 3\n1 2\n2 3\n3 4\n", "disconnected"),  # its fifth vertex has no edge
    ],
)
def test_a_fault_or_a_doubt_is_named(outcome, text, message):
    assert message in outcome(text)


@pytest.mark.parametrize(
    "text",
    [
        "New York Boston\nBoston Salem\n",
        "a a\nb c\n",
        "[(0, 1), (1, 2)]\n",
        "0: 1 2\n1: 0\n2: 0\n",
        "1 bond 2\n2 bond 3\n",
        "# only\n",
    ],
)
def test_other_forms_are_refused_under_the_extension_too(read, text):
    assert "the graph" in read(text, "a.edges")[0].error


@pytest.mark.parametrize("hydrogen", ["H", "H1", "HO2", "1HB", "H(3a)", "H_4"])
def test_the_header_says_whether_a_hydrogen_counts(outcome, hydrogen):
    rows = f"C1,O1\nO1,{hydrogen}\n"
    assert "atom1,atom2 to leave them out, or vertex1,vertex2" in outcome(f"source,target\n{rows}")
    assert (outcome(f"atom1,atom2\n{rows}"), outcome(f"vertex1,vertex2\n{rows}")) == (1, 4)


@pytest.mark.parametrize("header", ["u,v", "i,j", "parent,child", "Begin,End", "atom_a,atom_b"])
def test_other_usual_headings(outcome, header):
    assert outcome(f"{header}\n0,1\n1,2\n1,3\n") == outcome(f",{header}\n0,0,1\n1,1,2\n2,1,3\n") == 9
    assert outcome(f"{header}\na,b\nb,c\nb,d\n".replace(",", " "), "a.edges") == 9


@pytest.mark.parametrize(
    "text",
    [
        "u v\nv w\nw x\n",
        "s t\nt u\nu v\n",
        "t u\nu v\ns t\n",
        "V1 V2\nV2 V3\nV1 V4\n",
        "atom1 atom2\natom2 a\na b\n",
    ],
)
def test_vertices_that_are_named_as_headings_are(outcome, text):
    assert outcome(text, "a.edges") == 10


def test_a_first_line_that_shares_no_name_with_the_others_may_be_a_header(outcome):
    assert "replace line 1, 'left right', by source,target" in outcome("left right\na b\nb c\n", "a.edges")


def test_the_extension_settles_the_kind_of_list(outcome):
    assert (outcome("1 2 3\n2 4 5\n3 6 7\n", "a.adjlist"), outcome("a b c\nb d\n", "a.adjlist")) == (48, 10)
    assert outcome("1 2 5\n2 3 5\n", "a.edges") == 4
    error = outcome("3 2\n0 1\n1 2\n", "a.adjlist")
    assert "move line 1, '3 2', to the end" in error
    assert "delete line 1" in error
    assert outcome("0 1\n1 2\n3 2\n", "a.adjlist") == 10


def test_the_advice_about_an_edge_list_leads_to_the_right_value(read, outcome):
    for path in ("B C\nC F\nF I\n", "0,B,C\n1,C,F\n2,F,I\n"):  # each letter is a SMILES too
        with pytest.raises(ct.ChemtreesError, match=r"extension \.edges"):
            read(path, "a.txt")
        assert outcome(path, "a.edges") == 10

    with pytest.raises(ct.ChemtreesError, match=r"extension \.edges"):
        read("hub,B\nhub,C\nhub,D\n")

    for text in ("hub,b\nhub,c\nhub,d\n", "p,q\n1,2\n1,3\n1,4\n"):
        with pytest.raises(ct.ChemtreesError, match="header source,target") as refusal:
            read(text)
        assert "--smiles-column" not in str(refusal.value)
        assert outcome("source,target\n" + text.removeprefix("p,q\n")) == 9


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("methanol\n 2 1\n 0.0 0.0 0.0 C\n 1.4 0.0 0.0 O\n 1 2 1 1\n", "ChemDraw.*obabel"),
        ("| SMILES | W |\n|---|---|\n| CCC | 4 |\n", "Markdown"),
        ("Dear all,\nhere is the list that you asked for.\nRegards\n", "no column of SMILES"),
    ],
)
def test_a_header_is_advised_only_where_it_can_help(read, text, message):
    with pytest.raises(ct.ChemtreesError, match=message) as refusal:
        read(text, "a.txt")
    assert "source,target" not in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        "source,target\nshelf,CCCC\nshelf,CCCCC\n",
        "name,smiles\nM  END,CCCC\nb,CCCCC\n",
        "smiles,a,b\nCCCC,0,1\nCCCCC,1,0\n",
        "name,a,b\nbutane,0,1\npentane,1,0\n",
        '"V1","V2"\n"butane",10\n"pentane",20\n',
        ",0,1\n0,CCCC,10\n1,CCCCC,20\n",
        "i,j,name\n1,2,butane\n2,3,pentane\n",
    ],
)
def test_such_headings_may_stand_over_molecules(read, text):
    assert [row["wiener"] for row in ct.describe_many(read(text), "wiener")][-2:] == [10, 20]


def test_a_matrix_that_is_wider_than_what_shows_the_kind_of_file(outcome):
    frame = nx.to_pandas_adjacency(nx.path_graph([f"v{number}" for number in range(250)]))
    assert outcome(frame.to_csv()) == outcome((frame > 0).to_csv()) == (250**3 - 250) // 6


def test_a_table_of_alkanes_with_zeros_on_its_diagonal_is_no_matrix(read):
    records = read("name,W,p,rings\nmethane,0,0,0\nethane,1,0,0\npropane,4,0,0\n")
    assert list(map(ct.wiener_index, records)) == [0, 1, 4]


def test_each_sheet_may_be_a_graph(read):
    book = openpyxl.Workbook()
    for title, rows in {
        "plain": [[1, 2], [2, 3.0], [3, 4]],
        "titled": [
            ["Bonds of isobutane"],
            [],
            [None, "From", "To"],
            *([None, "C 1", f"C {i}"] for i in (2, 3, 4)),
        ],
        "matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]],
        "faulty": [["source", "target"], [1, 2], [], [2, None]],
        "molecules": [["smiles"], ["CC"]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    records = read(data.getvalue(), "a.xlsx")
    assert [row["wiener"] for row in ct.describe_many(records, "wiener")] == [10, 9, 4, None, 1]
    assert records[3].error.startswith("a.xlsx, sheet 'faulty', line 1: line 4 of the graph")


def test_the_header_of_pandas_does_not_join_a_disconnected_graph(read):
    assert "source,target" in read("0,1\n0,2\n1,3\n", "a.csv")[0].error
