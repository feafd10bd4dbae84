"""A written member is the isomer that was asked for, or it is refused."""

import itertools
import random
import warnings

import numpy as np
import pytest
from rdkit import Chem
from rdkit.Chem import rdDepictor, rdDetermineBonds, rdMolTransforms
from sweeps import seeds, slow

import chemtrees as ct

PIECES = [
    "C/C=C/C",
    r"C/C=C\C",
    "[C@H](C)C",
    "[C@@H](F)O",
    "c1ccc(cc1)",
    r"C/C(C)=C\C",
    "C([2H])([2H])",
    "CC",
]


def read_back(path):
    if path.suffix in (".smi", ".csv"):
        return next(ct.read_molecules(path)).mol
    if path.suffix in (".mol", ".sdf"):
        return Chem.MolFromMolFile(str(path))
    if path.suffix == ".pdb":
        mol = Chem.MolFromPDBFile(str(path), removeHs=False, proximityBonding=False)
    else:
        mol = Chem.MolFromXYZFile(str(path))
        rdDetermineBonds.DetermineBonds(mol)
    Chem.AssignStereochemistryFrom3D(mol)
    return Chem.RemoveHs(mol)


def isomer(mol):
    return Chem.MolToInchi(Chem.MolFromSmiles(Chem.MolToSmiles(mol)))


@pytest.mark.parametrize("seed", seeds(1, 16))
@pytest.mark.slow
def test_each_format_with_each_combination_of_flags(tmp_path, seed):
    generator = random.Random(seed)
    unit = generator.choice(PIECES[:2]) + "".join(generator.sample(PIECES, 2)) + "O"
    formats = ["smi", "csv", "mol", "sdf", "xyz", "pdb"]
    for extension, hydrogens, three_d, cyclic in itertools.product(formats, *[[False, True]] * 3):
        if three_d and extension in ("smi", "csv"):
            continue
        family = (
            ct.polymer(f"*{unit}*", cyclic=True) if cyclic else ct.polymer(f"*{unit}*", start="*N", end="*C")
        )
        whole = f"C9{unit[1:]}{unit * 2}9" if cyclic else f"N{unit * 3}C"
        with warnings.catch_warnings(record=True, action="always") as notes:
            family.write(3, path := tmp_path / f"a.{extension}", hydrogens=hydrogens, three_d=three_d)
        if any("isotopes" in str(note.message) for note in notes):
            assert extension in ("xyz", "pdb")
            whole = whole.replace("[2H]", "[H]")
        read = read_back(path)
        for atom in read.GetAtoms() if extension == "pdb" else ():
            atom.SetIsotope(0)
        assert isomer(read) == isomer(Chem.MolFromSmiles(whole)), (whole, extension, hydrogens, three_d)


def test_marked_centres_set_the_chiral_flag():
    def flag(text):
        return Chem.MolFromMolBlock(text).GetIntProp("_MolFileChiralFlag")

    assert flag(ct.polymer("*O[C@@H](C)C(=O)*", end="*O").molfile(2)) == 1
    assert flag(ct.polymer("*O[C@@H](C)C(=O)*", end="*O").molfile(250)) == 1
    assert flag(ct.polymer("*OC(C)C(=O)*", end="*O").molfile(2)) == 0


@pytest.mark.parametrize("extension", ["pdb", "xyz"])
def test_the_loss_of_deuterium_is_told(run, extension):
    assert "has isotopes" in run("generate", "*C([2H])([2H])C*", 2, "-o", f"a.{extension}").stderr


@pytest.mark.parametrize("order", [3, 4, 7, slow(200)])
@pytest.mark.parametrize(("mark", "is_trans"), [("/", True), ("\\", False)])
def test_cyclic_stilbenes(mark, is_trans, order):
    # RDKit would call a hoop of odd order aromatic, so the angles are read from the drawing itself.
    mol = Chem.MolFromMolBlock(
        ct.polymer(f"*/C=C{mark}c1ccc(*)cc1", cyclic=True).molfile(order), sanitize=False
    )
    paths = mol.GetSubstructMatches(Chem.MolFromSmarts("[D3]-[D2]=[D2]-[D3]"), maxMatches=10_000)
    angles = [abs(rdMolTransforms.GetDihedralDeg(mol.GetConformer(), *path)) for path in paths]
    assert sum(abs(angle - 180) < 1 for angle in angles) == (order if is_trans else 0)
    assert not any(bond.GetBondDir() == Chem.BondDir.EITHERDOUBLE for bond in mol.GetBonds())


@pytest.mark.parametrize(("unit", "order"), [("*c1ccc(*)cc1", 8), ("*c1ccc(*)s1", 10), ("*c1ccc(*)cc1", 80)])
def test_the_small_rings_of_a_hoop_are_regular(unit, order):
    mol = Chem.MolFromMolBlock(ct.polymer(unit, cyclic=True).molfile(order), sanitize=False)
    points = mol.GetConformer().GetPositions()
    rings = mol.GetSubstructMatches(Chem.MolFromSmarts("*1~*~*~*~*~1" if "s" in unit else "*1~*~*~*~*~*~1"))
    assert len(rings) == order
    for ring in rings:
        radii = np.linalg.norm(points[list(ring)] - points[list(ring)].mean(axis=0), axis=1)
        assert radii.max() < 1.03 * radii.min()


def test_a_double_bond_that_is_drawn_wrongly_is_refused(monkeypatch):
    def as_a_polygon(mol, **_):
        plain = Chem.Mol(mol)
        Chem.RemoveStereochemistry(plain)
        original(plain)
        mol.AddConformer(plain.GetConformer())

    original = rdDepictor.Compute2DCoords
    monkeypatch.setattr(rdDepictor, "Compute2DCoords", as_a_polygon)
    with pytest.raises(ct.ChemtreesError, match="cannot be drawn flat"):
        ct.to_molfile("C1CCCC/C=C/CCC1")
    in_space = Chem.MolFromMolBlock(ct.to_molfile("C1CCCC/C=C/CCC1", three_d=True))
    assert isomer(in_space) == isomer(Chem.MolFromSmiles("C1CCCC/C=C/CCC1"))


def test_a_callers_drawing_that_contradicts_its_marks_is_replaced():
    mol = Chem.MolFromSmiles("C/C=C/C")
    cis = Chem.MolFromSmiles(r"C/C=C\C")
    rdDepictor.Compute2DCoords(cis)
    mol.AddConformer(cis.GetConformer())
    assert Chem.MolToSmiles(Chem.MolFromMolBlock(ct.to_molfile(mol))) == "C/C=C/C"
