import csv
import gc
import itertools
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from oracles import canonical, graph_of
from rdkit import Chem
from rdkit.Chem import rdDepictor

import chemtrees as ct

STEREO = [
    "C/C=C\\[C@H](O)CC",
    "N[C@@H](Cc1ccccc1)C(=O)O",
    "F/C=C/" + "C" * 200 + "[C@H](N)O",
    "[Na+].CC(=O)[O-]",
]


def legends(svg):
    return sum(element.get("class") == "legend" for element in ElementTree.fromstring(svg).iter())


@pytest.mark.core
@pytest.mark.parametrize("extension", ["smi", "csv", "sdf", "xyz", "svg", "sdf.gz"])
def test_the_library_writes_what_the_commands_write(run, extension):
    for arguments, write in (
        ("generate binary-fibonacci 0..4", lambda path: ct.family("binary-fibonacci").write(range(5), path)),
        ("isomers 6", lambda path: ct.write(ct.isomers(6), path)),
        ("design 100", lambda path: ct.write(ct.design(100), path)),
    ):
        run(*arguments.split(), "-o", by_command := Path(f"a.{extension}"))
        write(by_library := Path(f"b.{extension}"))
        assert by_library.read_bytes() == by_command.read_bytes() != b""


def test_csv(run):
    assert list(csv.reader(run("isomers", 4, "--format", "csv").stdout.splitlines())) == [
        ["name", "smiles", "formula", "wiener"],
        ["CCCC", "CCCC", "C4H10", "10"],
        ["CC(C)C", "CC(C)C", "C4H10", "9"],
    ]


def test_design_follows_the_extension(run):
    run("design", 100, "-o", "d.mol")
    run("design", 100, "-o", "d.out")
    assert Chem.MolToSmiles(Chem.MolFromMolFile("d.mol")) == canonical(Path("d.out").read_text())


@pytest.mark.skipif(not shutil.which("obabel"), reason="needs Open Babel")
@pytest.mark.parametrize("extension", ["xyz", "pdb", "pdb.gz", "sdf.gz"])
def test_open_babel_reads_the_same_molecules(tmp_path, extension):
    molecules = [*ct.isomers(6), ct.family("pamam").smiles(0), "Oc1ccccc1"]
    if extension.startswith("pdb"):  # its models are one molecule
        molecules = [molecules[-2]] * 2
    ct.write(molecules, path := tmp_path / f"a.{extension}")
    lines = subprocess.check_output(["obabel", path, "-osmi", "-xi"], text=True).splitlines()
    assert [canonical(line.split()[0]) for line in lines] == list(map(canonical, molecules))


@pytest.mark.parametrize("smiles", STEREO, ids=lambda smiles: smiles[:20])
@pytest.mark.parametrize("hydrogens", [False, True])
def test_stereochemistry_is_kept(smiles, hydrogens):
    for x in (smiles, Chem.MolFromSmiles(smiles)):
        assert Chem.MolToSmiles(Chem.MolFromMolBlock(ct.to_molfile(x, hydrogens=hydrogens))) == canonical(
            smiles
        )


def test_stereochemistry_is_kept_in_space():
    for smiles in STEREO[:2]:
        mol = Chem.MolFromMolBlock(ct.to_molfile(smiles, three_d=True))
        assert mol.GetConformer().Is3D()
        assert Chem.MolToSmiles(mol) == canonical(smiles)


def test_a_molecule_keeps_its_name_fields_and_coordinates_and_is_not_changed(tmp_path):
    mol = Chem.MolFromSmiles("CCO")
    rdDepictor.Compute2DCoords(mol, bondLength=3)
    for key, value in {
        "_Name": "$$$$\nx",
        "code": "007",
        "formula": "EtOH",
        "note": "a\n\n> <b>\n$$$$",
    }.items():
        mol.SetProp(key, value)
    before = mol.ToBinary(Chem.PropertyPickleOptions.AllProps)
    ct.write(mol, tmp_path / "a.sdf")
    ct.write(ct.read_molecules(tmp_path / "a.sdf"), tmp_path / "b.sdf")
    assert mol.ToBinary(Chem.PropertyPickleOptions.AllProps) == before
    for name in ("a.sdf", "b.sdf"):
        (read,) = Chem.SDMolSupplier(tmp_path / name)
        assert [read.GetProp(key).split() for key in ("_Name", "code", "formula", "note", "wiener")] == [
            ["$$$$", "x"],
            ["007"],
            ["EtOH"],
            ["a", ">", "<b>", "$$$$"],
            ["4"],
        ]
        assert np.allclose(read.GetConformer().GetPositions(), mol.GetConformer().GetPositions(), atol=1e-4)


def test_a_graph_keeps_the_order_of_its_nodes(tmp_path):
    tree = nx.convert_node_labels_to_integers(nx.binomial_tree(5))
    assert nx.utils.graphs_equal(graph_of(Chem.MolFromMolBlock(ct.to_molfile(tree, skeleton=True))), tree)
    ct.write(tree, tmp_path / "a.edgelist")
    assert nx.utils.edges_equal(nx.read_edgelist(tmp_path / "a.edgelist", nodetype=int).edges, tree.edges)


def test_pictures_have_a_label_for_each_panel():
    assert legends(ct.family("binary-fibonacci").draw(0).svg) > 10
    assert legends(ct.draw(["CC", nx.path_graph(3)], labels=["a", "bc"]).svg) == 3
    assert ct.draw(ct.design(100))._repr_svg_().count("bond-") >= 8


def test_the_empty_tree_is_no_bad_record(run):
    run("generate", "binary-fibonacci", "0..2", "-o", "a.smi")
    assert [(record.smiles, record.error) for record in ct.read_molecules("a.smi")] == [
        ("C", None),
        ("CC", None),
    ]


def test_a_rules_file_is_never_overwritten(tmp_path):
    (path := tmp_path / "mine").write_text("T[k] = C")
    with pytest.raises(ct.ChemtreesError, match="also an input"):
        ct.family(path).write(0, path)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ct.write(["CC", "C1C"], "a.sdf"), "structure 2: bad SMILES"),
        (lambda: ct.write([None], "a.sdf"), "expected an RDKit molecule"),
        (lambda: ct.write("[Mo]$[Mo]", "a.sdf"), "quadruple bond"),
        (lambda: ct.Family.parse("T[k] = [Mo]$[Mo]").molfile(0), "quadruple bond"),
        (lambda: ct.write(itertools.repeat("CC"), "a.mol"), "limit of 1 for mol"),
        (lambda: ct.draw(itertools.repeat("CC")), "limit of 400"),
        (lambda: ct.draw([]), "no structure"),
        (lambda: ct.draw(["CC", "CCC"], "ab"), "1 labels for 2 structures"),
        (lambda: ct.write("C" * 30_000, "a.xyz"), "for a 3D structure"),
        (lambda: ct.write("CC", "a.sdf", "sfd"), "did you mean 'sdf'"),
        (lambda: ct.write("CC", None), "expected the path"),
        (lambda: ct.write(nx.star_graph(5), "a.sdf"), "skeleton=True"),
        (lambda: ct.family("binomial").write("1..3", "a.sdf"), "must be an integer"),
    ],
)
def test_a_refusal_leaves_no_file(tmp_path, monkeypatch, call, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ct.ChemtreesError, match=message):
        call()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("carbons", "is_paused"), [(9_999, False), (10_000, True)])
def test_the_collector_is_paused_only_for_a_large_structure(carbons, is_paused, monkeypatch):
    pauses, disable = [], gc.disable
    monkeypatch.setattr(gc, "disable", lambda: pauses.append(disable()))
    ct.family("n-alkane").molfile(carbons)
    assert bool(pauses) == is_paused
    assert gc.isenabled()


def test_the_ends_of_a_ladder_are_written_as_numbered_stars(tmp_path):
    ct.write("[e]c1c([d])cc([g])c([t])c1", tmp_path / "a.smi")
    assert (tmp_path / "a.smi").read_text().split()[0] == "[*:1]c1c([*:2])cc([*:4])c([*:3])c1"
