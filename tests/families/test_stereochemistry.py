"""Members are compared with the same molecules spelled out as plain text, which RDKit then reads."""

import pickle
import random
import re
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from oracles import canonical
from rdkit import Chem
from rdkit.Chem import rdCIPLabeler, rdMolTransforms
from sweeps import slow

import chemtrees as ct

# Each is written from head to tail, so that an oligomer is the text repeated.
UNITS = [
    "O[C@H](C)C(=O)",
    "O[C@@H](C)CC(=O)",
    "N[C@@H](Cc1ccccc1)C(=O)",
    "N1CCC[C@H]1C(=O)",
    "C/C=C(C)\\C",
    "C/C=C/C",
    "C[C@H](C)",
    "[C@H](F)[C@@](C)(Cl)",
    "[C@H]1CC[C@H](CC1)",
    "O[C@@H]1[C@H](O)C[C@H](O[C@@H]1CO)",
    "C[S@](=O)CC",
    "C[Si@](C)(CC)O",
    "C[C@H](/C=C\\C)O",
]


def labelled(mol):
    rdCIPLabeler.AssignCIPLabels(mol)
    labels = [
        part.GetProp("_CIPCode") for part in [*mol.GetAtoms(), *mol.GetBonds()] if part.HasProp("_CIPCode")
    ]
    return Chem.MolToSmiles(mol), sorted(labels)


def from_coordinates(molfile):
    mol = Chem.MolFromMolBlock(molfile, removeHs=False)
    Chem.RemoveStereochemistry(mol)
    Chem.AssignStereochemistryFrom3D(mol)
    return Chem.MolFromSmiles(Chem.MolToSmiles(Chem.RemoveHs(mol)))


def assert_same_in_every_format(family, order, text):
    expected = labelled(Chem.MolFromSmiles(text))
    assert expected[1]
    assert labelled(Chem.MolFromSmiles(family.smiles(order))) == expected
    assert labelled(family.mol(order)) == expected
    assert labelled(Chem.MolFromMolBlock(family.molfile(order))) == expected
    assert labelled(from_coordinates(family.molfile(order, hydrogens=True, three_d=True))) == expected


@pytest.mark.parametrize("unit", UNITS)
def test_the_marks_of_a_unit_are_kept(unit):
    assert_same_in_every_format(ct.polymer(f"*{unit}*", start="*Br", end="*I"), 3, f"Br{unit * 3}I")
    between_hydrogens = canonical(f"[H]{unit * 4}[H]")
    for given in (f"*{unit}*", Chem.MolFromSmiles(f"[*:1]{unit}[*:2]")):
        assert canonical(pickle.loads(pickle.dumps(ct.polymer(given))).smiles(4)) == between_hydrogens


@pytest.mark.parametrize("unit", UNITS)
def test_a_rules_file_means_the_same(unit):
    family = ct.Family.parse(f"A[0] = I\nA[k] = {unit}{{A[k-1]}}\nT[k] = Br{{A[k]}}")
    assert canonical(family.smiles(3)) == canonical(f"Br{unit * 3}I")


@pytest.mark.parametrize(
    ("unit", "trimer"),
    [
        ("*/C=C\\*", "Br/C=C\\C=C/C=C\\I"),
        ("*/C=C/*", "Br/C=C/C=C/C=C/I"),
        ("*/C(C)=C(\\C)C*", "Br" + "/C(C)=C(\\C)C" * 3 + "I"),
        ("*/C=C\\c1ccc(*)cc1", "Br" + "/C=C\\c1ccc(cc1)" * 3 + "I"),
    ],
)
def test_a_double_bond_at_a_star(unit, trimer):
    assert_same_in_every_format(ct.polymer(unit, start="*Br", end="*I"), 3, trimer)


def test_a_double_bond_between_units_and_a_marked_end_group():
    assert canonical(ct.polymer("*=C/CC\\C=*").smiles(3)) == canonical("CCC\\C=C/CC\\C=C/CCC")
    assert canonical(ct.polymer("*CC*", start="F[C@H](Cl)*", end="*/C=C\\F").smiles(1)) == canonical(
        "F[C@H](Cl)CC/C=C\\F"
    )


def test_a_chiral_dendrimer():
    rule = "C(=O)[C@H](CCCCN{A[k-1]})N{A[k-1]}"  # polylysine
    text = "C(=O)C"
    for _ in range(3):
        text = rule.replace("{A[k-1]}", text)
    assert_same_in_every_format(
        ct.Family.parse(f"A[0] = C(=O)C\nA[k] = {rule}\nT[k] = N{{A[k]}}"), 3, f"N{text}"
    )


def test_random_rules_mean_what_their_text_would():
    generator = random.Random(22)
    links = [
        "C",
        "[C@H](X)",
        "[C@@](X)(X)",
        "[C@]1(X)CC[C@@H](X)N1",
        "C/C(X)=C(X)\\C",
        "[C@@H]1CC[C@H](X)CC1",
    ]
    for _ in range(150):
        rule = "".join(generator.choices(links, k=2)) + "X"
        rule = re.sub("X", lambda _: generator.choice(["{A[k-1]}", "{A[k-1]}", "F", "C"]), rule)
        text = "C"
        for order in (1, 2):  # each level needs ring labels of its own
            text = re.sub(r"(?<!k-)1", str(order), rule).replace("{A[k-1]}", text)
        smiles = ct.Family.parse(f"A[0] = C\nA[k] = {rule}\nT[k] = Br{{A[k]}}").smiles(2)
        assert Chem.MolToInchi(Chem.MolFromSmiles(smiles)) == Chem.MolToInchi(Chem.MolFromSmiles(f"Br{text}"))


@pytest.mark.parametrize(
    ("rules", "smiles"),
    [
        ("A[0] = C[C@H](N)O\nT[k] = F[C@H]({A[0]}){A[0]}", "FC(C[C@H](N)O)C[C@H](N)O"),
        ("T[k] = F[C@H](C[C@H](N)O)C[C@@H](N)O", "F[C@H](C[C@H](N)O)C[C@@H](N)O"),
        ("T[k] = C/C=C(C)/C", "CC=C(C)C"),
        ("A[0] =\nT[k] = F[C@]({A[0]})(Cl)Br", "F[C@H](Cl)Br"),
        ("T[k] = [H][C@](F)(Cl)Br", "[C@]([H])(F)(Cl)Br"),
        ("A[0] = [C@H](F)Cl\nT[k] = {A[0]}Br", "[C@H](F)(Cl)Br"),
    ],
)
def test_only_a_mark_that_means_nothing_is_dropped(rules, smiles):
    assert ct.Family.parse(rules).smiles(0) == smiles


def test_marks_are_kept_and_dropped_at_any_size():
    unit = "C[C@H](C)"
    assert ct.polymer(f"*{unit}*").smiles(3000) == "CC(C)" + unit * 2998 + "CCC"
    family = ct.polymer("*C/C=C(C)\\C[C@H](O)*")
    assert canonical(Chem.MolToSmiles(Chem.MolFromMolBlock(family.molfile(350)))) == canonical(
        family.smiles(350)
    )


@pytest.mark.parametrize(
    ("text", "cause", "mended"),
    [
        ("F[Pt@SP1](Cl)(Br)I", "line 1, column 9: .* not tetrahedral", "F[Pt](Cl)(Br)I"),
        ("F/C(\\Cl)=C/F", "atom 2 of the member contradict", "F/C(Cl)=C/F"),
    ],
)
def test_a_mark_that_cannot_be_kept_refuses_the_structure_and_no_number(text, cause, mended):
    family, advised = (ct.Family.parse(f"T[k] = {each}") for each in (text, mended))
    for write in (family.smiles, family.mol, family.molfile):
        with pytest.raises(ct.ChemtreesError, match=cause):
            write(0)
    assert family.wiener(0) == nx.wiener_index(family.graph(0)) == advised.wiener(0)
    assert canonical(advised.smiles(0)) == canonical(mended)


def test_different_chains_of_one_unit_get_different_files(run):
    options = ["", "--start *O", "--end *O", "--end *N", "--tacticity isotactic", "--tacticity syndiotactic"]
    options += ["--tacticity atactic", "--tacticity atactic --seed 7", "--cyclic"]
    for each in options:
        run("generate", "*CC(*)C", 6, *each.split(), "-o", "chains/")
    assert len(list(Path("chains").iterdir())) == len(options)


def meso_share(family, order):
    """From coordinates alone: at each centre, on which side of the backbone the side group stands."""
    mol = Chem.MolFromMolBlock(family.molfile(order, three_d=True))
    points = mol.GetConformer().GetPositions()
    (first,), (last,) = (mol.GetSubstructMatch(Chem.MolFromSmarts(end)) for end in ("Br", "I"))
    backbone, sides = Chem.GetShortestPath(mol, first, last), []
    for before, atom, after in zip(backbone[1::2], backbone[2::2], backbone[3::2], strict=False):
        others = [
            other for other in mol.GetAtomWithIdx(atom).GetNeighbors() if other.GetIdx() not in backbone
        ]
        group = max(others, key=Chem.Atom.GetDegree).GetIdx()
        sides.append(np.linalg.det(points[[before, after, group]] - points[atom]) > 0)
    assert len(sides) == order
    return np.mean([one == other for one, other in pairwise(sides)])


@pytest.mark.parametrize("unit", ["*CC(*)C", slow("*CC(*)c1ccccc1"), slow("*CC(*)(C)C(=O)OC")])
def test_dyads_are_as_asked(unit):
    def chain(**options):
        return ct.polymer(unit, start="*Br", end="*I", **options)

    assert meso_share(chain(tacticity="isotactic"), 12) == 1
    assert meso_share(chain(tacticity="syndiotactic"), 12) == 0
    with pytest.warns(UserWarning, match="atactic"):
        assert 0.3 < meso_share(chain(), 60) < 0.7


def test_tacticity_is_open_unless_chosen_and_follows_the_seed(run):
    assert run("generate", "*CC(*)C", 3).output == "CC(C)CC(C)CCC *CC(*)C-3\n"
    first, again, other = (
        run("generate", "*CC(*)C", 30, "--tacticity", "atactic", "--seed", s).output for s in (1, 1, 2)
    )
    assert first == again != other
    assert "unknown tacticity" in run("generate", "*CC(*)C", 3, "--tacticity", "iso", status=2).stderr
    for unit in ("*CC*", "*CC(*)(C)C", "*C[C@H](*)C"):
        assert "needs a stereocentre" in run("generate", unit, 3, "--tacticity", "atactic", status=2).stderr


@pytest.mark.parametrize(
    "name", ["*CC=CC*", "*CC(c1ccccc1)=CC*", "*C=C*", "A[0] = C\nA[k] = CC=C(C)C{A[k-1]}\nT[k] = C{A[k]}"]
)
def test_an_open_double_bond_is_trans_in_space(name):
    family = ct.Family.parse(name) if "\n" in name else ct.polymer(name)
    mol = Chem.MolFromMolBlock(family.molfile(9, three_d=True))
    path = Chem.GetShortestPath(mol, 0, mol.GetNumAtoms() - 1)
    quartets = [path[at : at + 4] for at in range(len(path) - 3)]
    doubles = [q for q in quartets if mol.GetBondBetweenAtoms(*q[1:3]).GetBondType() == Chem.BondType.DOUBLE]
    assert len(doubles) >= 7
    assert all(abs(rdMolTransforms.GetDihedralDeg(mol.GetConformer(), *quartet)) > 150 for quartet in doubles)


def cis_and_trans(mol):
    """Counted on the molecule as it is written, since RDKit would call some of these rings aromatic."""
    Chem.SanitizeMol(mol, Chem.SANITIZE_ALL ^ Chem.SANITIZE_SETAROMATICITY)
    if mol.GetNumConformers():
        Chem.DetectBondStereochemistry(mol)
    Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
    kinds = [bond.GetStereo() for bond in mol.GetBonds()]
    return kinds.count(Chem.BondStereo.STEREOZ), kinds.count(Chem.BondStereo.STEREOE)


@pytest.mark.parametrize("order", [4, 5, 7])
@pytest.mark.parametrize(("unit", "cis", "trans"), [("*/C=C\\*", 1, 0), ("*/C=C/C=C\\*", 1, 1)])
def test_the_smiles_of_a_conjugated_ring_is_right_or_needs_hydrogens(run, unit, cis, trans, order):
    command = ["generate", unit, order, "--cyclic"]
    if order % 2:
        assert "with its hydrogens" in run(*command, status=2).stderr
        command.append("--hydrogens")
    mol = Chem.MolFromSmiles(run(*command).stdout.split()[0], sanitize=False)
    assert cis_and_trans(mol) == (cis * order, trans * order)


def test_a_conjugated_ring_in_3d_is_the_isomer_or_is_refused():
    text = ct.polymer("*/C=C/C=C\\*", cyclic=True).molfile(3, three_d=True)
    mol = Chem.MolFromMolBlock(text, sanitize=False)
    paths = mol.GetSubstructMatches(Chem.MolFromSmarts("*-*=*-*"))
    torsions = sorted(abs(rdMolTransforms.GetDihedralDeg(mol.GetConformer(), *path)) for path in paths)
    assert torsions == pytest.approx([0, 0, 0, 180, 180, 180], abs=45)
    with pytest.raises(ct.ChemtreesError, match="keeps its double bonds"):
        ct.polymer("*/C=C/*", cyclic=True).molfile(5, three_d=True)


def test_a_six_ring_has_no_trans_bond():
    assert canonical(ct.polymer("*/C=C\\*", cyclic=True).smiles(3)) == "c1ccccc1"
    with pytest.raises(ct.ChemtreesError, match="ring of 6 atoms cannot have a trans"):
        ct.polymer("*/C=C/*", cyclic=True).smiles(3)


def test_the_marks_of_its_neighbours_leave_an_open_bond_open():
    family = ct.polymer("*C=C*", start="*/C=C/F", end="*/C=C/Cl")
    assert cis_and_trans(Chem.MolFromMolBlock(family.molfile(1))) == (0, 2)
    assert cis_and_trans(Chem.MolFromMolBlock(family.molfile(1, three_d=True))) == (0, 3)
    with pytest.raises(ct.ChemtreesError, match="cannot keep open"):
        family.smiles(1)


@pytest.mark.parametrize(
    "write",
    [
        lambda: ct.polymer("*CC(F)=[C@]=C(F)*").smiles(2),
        lambda: ct.Family.parse("T[k] = CC(F)=[C@@]=C(C)F").smiles(0),
        lambda: ct.to_molfile("CC(F)=[C@]=C(C)F", three_d=True),
    ],
)
def test_the_mark_of_an_allene_is_not_dropped(write):
    with pytest.raises(ct.ChemtreesError, match="not tetrahedral"):
        write()


def test_describe_writes_no_other_isomer_either(run):
    assert "not tetrahedral" in run("describe", "--smiles", "CC(F)=[C@]=C(C)F", "--format", "sdf").stdout
