from collections import defaultdict

import numpy as np
import pytest
from openmm.app import PDBFile
from rdkit import Chem
from sweeps import slow

import chemtrees as ct


def loaded(path, mol):
    """OpenMM's residues, once it and RDKit have found every atom and bond of the molecule."""
    mol = Chem.AddHs(mol)
    topology = PDBFile(str(path)).topology
    by_rdkit = Chem.MolFromPDBFile(str(path), sanitize=False, removeHs=False, proximityBonding=False)
    assert topology.getNumAtoms() == by_rdkit.GetNumAtoms() == mol.GetNumAtoms()
    assert topology.getNumBonds() == by_rdkit.GetNumBonds() == mol.GetNumBonds()
    points = by_rdkit.GetConformer().GetPositions()
    assert all(0.9 < np.linalg.norm(points[u.index] - points[v.index]) < 1.9 for u, v in topology.bonds())
    assert all(len(line) <= 80 for line in path.read_text().splitlines())
    return [(residue.name, tuple(atom.name for atom in residue.atoms())) for residue in topology.residues()]


@pytest.mark.filterwarnings("ignore:.*atactic")
@pytest.mark.parametrize(
    ("name", "order", "residues"),
    [
        ("pamam", 4, 125),
        ("*CC(*)c1ccccc1", 200, 200),
        ("*CC*", 2000, 2000),
        slow("pamam", 6, 509),
        slow("n-alkane", 11_000, 11_000),
    ],
)
def test_a_member_loads_whole(tmp_path, name, order, residues):
    ct.family(name).write(order, path := tmp_path / "a.pdb")
    found, atoms_of = loaded(path, ct.family(name).mol(order)), defaultdict(set)
    for residue, atoms in found:
        atoms_of[residue].add(atoms)
    assert len(found) == residues
    assert len(atoms_of) <= 3
    assert all(len(variants) == 1 for variants in atoms_of.values())


def test_each_unit_and_end_group_is_a_residue(tmp_path):
    family = ct.polymer("*CC*", start="*Cl", end="*O")
    family.write(10, path := tmp_path / "a.pdb")
    unit = "R02", ("C1", "C2", "H1", "H2", "H3", "H4")
    assert loaded(path, family.mol(10)) == [("R01", ("CL1",)), *[unit] * 10, ("R03", ("O1", "H1"))]


def test_any_other_large_molecule_is_cut_into_residues(tmp_path):
    mol = Chem.MolFromSmiles("C(Cl)CO" * 250)
    ct.write(mol, path := tmp_path / "a.pdb")
    assert len(loaded(path, mol)) == 3


def placed(smiles, positions):
    mol, conformer = Chem.MolFromSmiles(smiles), Chem.Conformer(len(positions))
    conformer.SetPositions(np.array(positions, dtype=float))
    mol.AddConformer(conformer)
    return mol


def test_coordinates_are_moved_and_turned_to_fit_or_refused(tmp_path):
    positions = np.array([[-8000, 0, 0], [8000, 0, 0], [0, 50, 0], [0, 0, 70]])
    ct.write(placed("[Ar].[Ne].[He].[Kr]", positions), path := tmp_path / "a.pdb")
    written = Chem.MolFromPDBFile(str(path)).GetConformer().GetPositions()
    assert np.linalg.det(written[1:] - written[0]) == pytest.approx(
        np.linalg.det(positions[1:] - positions[0]), rel=1e-3
    )
    with pytest.raises(ct.ChemtreesError, match=r"too long.*use sdf"):
        ct.write(placed("[Ar].[Ne].[He].[Kr]", 2 * positions), tmp_path / "b.pdb")
    assert not (tmp_path / "b.pdb").exists()


def test_different_molecules_in_one_file_are_refused(run):
    assert "a folder" in run("isomers", 4, "--format", "pdb", status=2).stderr
    assert not run("generate", "n-alkane", "4,4", "--format", "pdb").stderr
