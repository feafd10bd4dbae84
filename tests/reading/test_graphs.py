import io
import shutil
import subprocess
import zipfile
from pathlib import Path

import networkx as nx
import pytest
from oracles import brute_force
from rdkit import Chem

import chemtrees as ct

GRAPHS = [nx.path_graph(4), nx.petersen_graph(), nx.star_graph(200), nx.complete_graph(45), nx.empty_graph(1)]


def wiener_of_each(records):
    return [row["wiener"] for row in ct.describe_many(records, "wiener")]


@pytest.mark.parametrize(
    ("writer", "header", "name"),
    [
        (nx.to_graph6_bytes, False, "a.g6"),
        (nx.to_graph6_bytes, True, "a.txt"),
        (nx.to_sparse6_bytes, False, "a"),
    ],
)
def test_one_graph_a_line(read, writer, header, name):
    records = read(b"".join(writer(graph, header=header) for graph in GRAPHS), name)
    assert wiener_of_each(records) == list(map(nx.wiener_index, GRAPHS))
    assert [bool(record.smiles) for record in records] == [True, True, False, True, True]
    assert nx.is_isomorphic(ct.to_graph(records[1].smiles), GRAPHS[1])


def test_graph6_without_an_extension_or_a_header_is_refused(read):
    with pytest.raises(ct.ChemtreesError, match="every line is a graph in graph6"):
        read("CF\nCN\nC]\n", "a")
    with pytest.raises(ct.ChemtreesError, match="every line is a graph in graph6"):
        read("CF\nCU\nCV\nC]\n", "a.txt")
    assert wiener_of_each(read("CF\nCN\nC]\n", "a", smiles_column=1)) == [1, 1, None]
    assert not read("CF\nCN\n", "a")[0].notes


@pytest.mark.skipif(not shutil.which("nauty-gentreeg"), reason="needs nauty")
def test_trees_from_nauty(run):
    trees = subprocess.check_output(["nauty-gentreeg", "-q", "10"])
    rows = run("describe", "-", "--index", "wiener", stdin=trees).stdout.split()[1:]
    expected = sorted(nx.wiener_index(tree) for tree in nx.nonisomorphic_trees(10))
    assert sorted(int(row.split(",")[-2]) for row in rows) == expected


@pytest.mark.parametrize("extension", ["graphml", "edgelist"])
@pytest.mark.parametrize(("family", "order"), [("binomial", 8), ("frechet", 1)])
def test_the_graphs_that_we_write(tmp_path, family, order, extension):
    ct.family(family).write(order, tmp_path / f"a.{extension}")
    (record,) = ct.read_molecules(tmp_path / f"a.{extension}")
    assert ct.describe(record) == pytest.approx(brute_force(ct.family(family).graph(order)))
    assert record.name == (f"{family}-{order}" if extension == "graphml" else "")


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("CFF\n", "a.g6", "neither graph6 nor sparse6"),
        (":~~~~~~~~\n", "a.s6", "past the limit"),
        ("&CF\n", "a.g6", "directed"),
        (nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1)])).decode(), "a", "multigraph"),
        ("0 1\n2\n", "a.edgelist", "line 2 of the graph"),
        ("source,target\n0,1\n#N/A,2\n", "a.csv", "line 3 of the graph"),
        ("0 1 2 3\n0 4 5 6\n", "a.edges", "is not one edge"),
        ("0 1\n1 1\n", "a.edgelist", "self-loop"),
        ("\n".join(nx.generate_graphml(nx.MultiGraph([(0, 1), (0, 1)]))), "a.graphml", "multigraph"),
        ("0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n", "a.txt", "other entries than 0 and 1"),
        ("0 1 0\n0 0 1\n0 0 0\n", "a.txt", "is not symmetric"),
        ("Graph 1, order 3.\n3 2\n0 1\nGraph 2, order 2.\n2 1\n0 1\n", "a.txt", "fewer edges"),
        ("Graph 1, order 3.\n3 2\n0 1  1 7\n", "a.txt", "has no vertex 7"),
        ("<graphml><graph>", "a.graphml", "could not be read"),
    ],
)
def test_a_bad_graph_is_an_error_row(read, text, name, message):
    assert message in read(text, name)[0].error


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_an_archive_with_dots_and_one_name_twice(read):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, text in (("./a.smi", "CC"), ("b.smi", "CCC"), ("b.smi", "CCCC")):
            archive.writestr(zipfile.ZipInfo(name), text)
    records = read(data.getvalue(), "a.zip")
    assert wiener_of_each(records) == [1, 4, 10]
    assert len({record.location for record in records}) == 3


@pytest.mark.parametrize("heading", ["smiles_unit", "PSMILES", "SMILES (repeat unit)"])
def test_a_heading_that_holds_the_word_smiles(read, heading):
    records = read(f"code,{heading}\nPE,[*]CC[*]\nPEO,[*]CCO[*]\n")
    assert [(record.name, record.notes) for record in records] == [("PE", []), ("PEO", [])]


def test_each_row_can_be_traced_to_its_file(run):
    for folder in "ab":
        Path(folder).mkdir()
        Path(folder, "m.csv").write_text("smiles,name,location\nCC,x,shelf\n")
    arguments = "describe", "a/m.csv", "b/m.csv", "--index", "wiener", "--location"
    assert run(*arguments).stdout.splitlines()[1:] == [f'x,CC,1,,"{Path(f, "m.csv")}, line 2"' for f in "ab"]
    assert "error,input_location,location\n" in run(*arguments, "--keep-columns").stdout
    assert "<location>\n" in run(*arguments, "--format", "sdf").stdout


def as_text(graph, row, first=""):
    return first + "".join(row.format(u, v, u + 1, v + 1) + "\n" for u, v in graph.edges)


def as_matrix(graph, delimiter, cell="{:.0f}"):
    return "".join(delimiter.join(map(cell.format, row)) + "\n" for row in nx.to_numpy_array(graph))


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.edges"])
@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.star_graph(4), nx.petersen_graph()])
def test_the_forms_of_an_edge_list_and_a_matrix(read, graph, name):
    size, edges = len(graph), len(graph.edges)
    quiet = [
        as_text(graph, "{0} {1}", "% undirected\n// a comment\n# another\n"),
        as_text(graph, "{0},{1}", "Source,Target\n"),
        as_text(graph, "{0:.2E},{1}\n,", "from,to\n"),
        as_text(graph, "({0}, 0) ({1}, 0) {{}}"),
        as_text(graph, "{2} -- {3};"),
        as_text(graph, "{2} - {3}"),
        as_text(graph, "{2}-{3}"),
        as_text(graph, "[{2}, {3}],"),
        as_text(graph, "{2} {3} # a bond"),
        as_text(graph, "{0} -> {1}"),
        as_text(
            graph, "{2} {3}", f"%%MatrixMarket matrix coordinate pattern symmetric\n{size} {size} {edges}\n"
        ),
        as_text(graph, "{2} {3}", f"{size}\n"),
        as_matrix(graph, " "),
        f"{size}\n" + as_matrix(graph, " "),
        "Adjacency matrix\n" + as_matrix(graph, ","),
        as_matrix(graph, ",", "{:.18e}"),
        nx.to_pandas_adjacency(graph).to_csv(),
    ]
    noted = [
        as_text(graph, '7,"atom {0}","atom {1}",Undirected,1.0', "Id,Source,Target,Type,Weight\n"),
        as_text(graph, "{0}\t{1}\t2.5"),
        as_text(graph, "({0}, 0) ({1}, 0) {{'weight': 2}}"),
        as_text(graph, "{2};{3};0,5"),
    ]
    for text in quiet + noted:
        (record,) = read(text, name)
        assert ct.wiener_index(record) == nx.wiener_index(graph), text
        assert bool(record.notes) == (text in noted), text


def test_a_first_line_with_wrong_counts_is_an_edge(read):
    assert wiener_of_each(read("5 3\n0 1\n0 2\n0 3\n0 4\n", "a.txt")) == [28]


@pytest.mark.skipif(not shutil.which("nauty-listg"), reason="needs nauty")
@pytest.mark.parametrize("flags", ["-e", "-eq", "-eo1", "-eql4", "-el20"])
def test_the_edge_lists_of_listg(read, flags):
    graphs = subprocess.run(["nauty-geng", "-cq", "5"], capture_output=True, check=True).stdout
    text = subprocess.run(["nauty-listg", flags], input=graphs, capture_output=True, check=True).stdout
    expected = [nx.wiener_index(nx.from_graph6_bytes(line)) for line in graphs.split()]
    assert wiener_of_each(read(text, "a.txt")) == expected


def test_graphml_obeys_elements_and_no_other_attribute(read):
    for smiles, skeleton in [("CCO", "CCO"), ("CC=O", "*CC")]:
        mol = Chem.AddHs(Chem.MolFromSmiles(smiles))
        graph = nx.from_numpy_array(Chem.GetAdjacencyMatrix(mol), create_using=nx.DiGraph)
        for atom in mol.GetAtoms():
            graph.add_node(atom.GetIdx(), element=atom.GetSymbol(), flag=True)
        (record,) = read("\n".join(nx.generate_graphml(graph)).replace("True", " yes "), "a.graphml")
        assert (record.smiles, ct.wiener_index(record)) == (skeleton, 4)
        assert "directions of the edges are ignored" in record.notes[0]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("\n".join(nx.generate_gml(nx.path_graph(3))), "GML"),
        ("\n".join(nx.generate_pajek(nx.path_graph(3))), "Pajek"),
        ("\n".join(nx.generate_gexf(nx.path_graph(3))), "GEXF"),
        ("&DI?AO?\n", "digraph6"),
        ("graph G {\n a -- b\n}\n", "DOT"),
        ("/* made up */\ngraph {\n 1 -- 0;\n}\n", "DOT"),
        ("# 0\n1 2\n# 1\n2 3\n3 1\n", "LGL"),
        ("LEDA.GRAPH\nvoid\n", "LEDA"),
        ('{"directed": false, "nodes": [], "edges": []}', "node_link_graph"),
        ("c made up\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("\nGraph 1, order 2.\n  0 : 1;\n  1 : 0;\n", "listg"),
    ],
)
def test_other_formats_of_graphs_are_named(read, text, name):
    with pytest.raises(ct.ChemtreesError, match=name):
        read(text, "a.txt")


@pytest.mark.parametrize(
    "top",
    [
        "Table 1: edges of butane\nsource,target\n",
        "Table 1,\n\n",  # as a spreadsheet pads it
        "Edges\n",
        "Graph of CCCC\nsource,target\n",
        "# made up\nMy graph\nfrom,to\n",
    ],
)
def test_a_title_above_the_edges_is_skipped_with_a_note(read, top):
    (record,) = read(top + "1,2\n2,3\n3,4\n", "a.csv")
    assert ct.wiener_index(record) == 10
    assert "skipped a title" in record.notes[0]


def test_between_spaces_a_title_needs_a_header_below_it(read):
    (record,) = read("The edges of butane\nfrom to\n1 2\n2 3\n3 4\n", "a.txt")
    assert ct.wiener_index(record) == 10


@pytest.mark.parametrize("text", ["a 1 0.5\n1 2\n2 3\n", "a 1 {}\n1 2 {'x': 1, 'y': 2}\n2 3 {}\n"])
def test_an_edge_from_a_named_vertex_is_no_title(read, text):
    (record,) = read(text, "a.edgelist")
    assert ct.wiener_index(record) == 10


@pytest.mark.parametrize(
    "text",
    ["carbons,isomers\n4,2\n5,3\n", "Table 1\ncarbons,isomers\n4,2\n5,3\n", "n Wiener index\n2 1\n3 4\n"],
)
def test_numbers_under_other_headings_are_no_edges(read, text):
    with pytest.raises(ct.ChemtreesError, match="no column of SMILES"):
        read(text, "a.csv")


@pytest.mark.parametrize("title", ["", "Table 1\n"])
def test_source_and_target_may_head_a_table_of_molecules(read, title):
    assert [record.smiles for record in read(f"{title}source,target,smiles\nzinc,kinase,CCO\n")] == ["CCO"]
