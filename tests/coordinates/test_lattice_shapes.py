"""Sheets, tubes and cones in 3D. They are judged from the written files."""

import io
import math
import re
import shutil
import subprocess

import ase.build
import ase.io
import networkx as nx
import numpy as np
import pytest
from ase.neighborlist import neighbor_list
from openmm.app import PDBFile
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula
from scipy.spatial import cKDTree
from scipy.spatial.distance import pdist
from sweeps import slow

import chemtrees as ct
from chemtrees._members.fitting.built_members import FunctionMembers

pytestmark = pytest.mark.filterwarnings("error::chemtrees.NoteWarning", "ignore:.*no Kekulé form")


class Written:
    """A 3D molfile with its hydrogens. It is not sanitised, so RDKit does not look for rings."""

    def __init__(self, name, order):
        block = ct.family(name).molfile(order, skeleton=True, hydrogens=True, three_d=True)
        self.mol = Chem.MolFromMolBlock(block, sanitize=False, removeHs=False)
        self.points = self.mol.GetConformer().GetPositions()
        self.graph = nx.from_numpy_array(Chem.GetAdjacencyMatrix(self.mol))
        self.carbon_count = self.mol.GetNumHeavyAtoms()
        self.carbons = self.points[: self.carbon_count]

    def lengths(self, to_hydrogen=False):
        bonds = [bond for bond in self.graph.edges if (max(bond) >= self.carbon_count) == to_hydrogen]
        return np.array([math.dist(self.points[u], self.points[v]) for u, v in bonds])

    def angles(self, atoms):
        found = []
        for atom in atoms:
            arms = self.points[list(self.graph[atom])] - self.points[atom]
            found += np.degrees(np.arccos(1 - pdist(arms, "cosine"))).tolist()
        return np.array(found)

    def far_pairs_within(self, distance, points):
        pairs = cKDTree(points).query_pairs(distance)
        return [(u, v) for u, v in pairs if nx.shortest_path_length(self.graph, u, v) >= 3]

    def assert_no_overlap(self):
        assert self.far_pairs_within(1.5, self.points) == []
        assert self.far_pairs_within(2.5, self.carbons) == []


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("circumcoronene", 1),
        ("circumcoronene", 7),
        ("parallelogram", (5, 3)),
        ("nanocone", (6, 2)),
        ("zigzag-tube", (5, 1)),
        ("zigzag-tube", (10, 12)),
        ("armchair-tube", (5, 1)),
        ("armchair-tube", (6, 6)),
        ("armchair-tube", (12, 2)),
        *(slow(f"{kind}-tube", (m, 4)) for kind in ("zigzag", "armchair") for m in range(5, 21)),
    ],
)
def test_sheets_and_tubes_have_the_bonds_of_graphene(name, order):
    written = Written(name, order)
    assert written.lengths() == pytest.approx(1.42, abs=0.02)
    assert written.lengths(to_hydrogen=True) == pytest.approx(1.09, abs=0.001)
    assert written.angles(range(written.carbon_count)) == pytest.approx(120, abs=10)
    assert {written.graph.degree[atom] for atom in range(written.carbon_count)} == {3}
    assert nx.utils.edges_equal(
        written.graph.subgraph(range(written.carbon_count)).edges, ct.family(name).graph(order).edges
    )
    assert np.ptp(written.points[:, 2]) == 0 or "tube" in name
    written.assert_no_overlap()


@pytest.mark.parametrize(
    ("name", "order", "chirality", "cells"),
    [
        ("zigzag-tube", (10, 5), (10, 0), 3),
        ("zigzag-tube", (4, 3), (4, 0), 2),
        ("armchair-tube", (6, 6), (6, 6), 4),
        ("armchair-tube", (3, 4), (3, 3), 3),
    ],
)
def test_a_tube_is_the_one_that_ase_builds(run, name, order, chirality, cells):
    text = run("generate", name, "{}x{}".format(*order), "--format", "xyz").stdout
    atoms = ase.io.read(io.StringIO(text), format="xyz")
    ours, theirs = atoms[atoms.numbers == 6], ase.build.nanotube(*chirality, length=cells, bond=1.42)
    radii = np.linalg.norm(theirs.positions[:, :2] - theirs.positions[:, :2].mean(axis=0), axis=1)
    assert np.linalg.norm(ours.positions[:, :2], axis=1) == pytest.approx(radii, abs=1e-4)
    # ASE may cut its endless tube at another place, so compare what an atom in the middle has around it.
    middle = abs(ours.positions[:, 2]).argmin()
    atom_of_pair, distances = neighbor_list("id", theirs, 3.0)
    around = np.sort(ours.get_distances(middle, range(len(ours))))[1:]
    assert around[around < 3.0] == pytest.approx(np.sort(distances[atom_of_pair == 0]), abs=1e-4)


@pytest.mark.parametrize(("m", "n"), [(3, 1), (3, 7), (4, 6), (5, 1), (5, 7), slow(3, 21), slow(4, 20)])
def test_a_cone_has_even_bonds_and_the_angle_of_its_sectors(m, n):
    written = Written("nanocone", (m, n))
    assert written.lengths() == pytest.approx(1.42, abs=0.02)
    assert written.angles(range(m, written.carbon_count)) == pytest.approx(120, abs=6)
    written.assert_no_overlap()
    # A circle about the tip has m sixths of its length in the plane, which gives these angles.
    slope, _ = np.polyfit(np.linalg.norm(written.carbons[:, :2], axis=1), written.carbons[:, 2], 1)
    tip_angle = 2 * math.degrees(math.atan(-1 / slope))
    assert tip_angle == pytest.approx({3: 60, 4: 83.6, 5: 112.9}[m], abs=2 if n > 1 else 12)


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("triangulene", 4),
        ("nanocone", (3, 2)),
        ("nanocone", (5, 4)),
        *(slow("nanocone", (m, n)) for m in (3, 5) for n in range(4, 16, 2)),
    ],
)
def test_a_hydrogenated_skeleton_has_tetrahedral_carbons(name, order):
    written = Written(name, order)
    assert {written.graph.degree[atom] for atom in range(written.carbon_count)} == {4}
    assert written.lengths() == pytest.approx(1.54, abs=0.05)
    assert written.angles(range(3, written.carbon_count)) == pytest.approx(109.5, abs=15)
    written.assert_no_overlap()


def test_without_skeleton_a_member_that_has_no_kekule_form_is_refused(run):
    error = run("generate", "nanocone", "5x2", "-o", "a.xyz", status=2).stderr
    assert "nanocone of order 5x2: it has no Kekulé form" in error


@pytest.mark.parametrize("n", [1, 6])
def test_the_narrowest_tube_is_relaxed(n):
    written = Written("zigzag-tube", (3, n))  # on its cylinder, it has angles of 96°
    assert written.angles(range(written.carbon_count)) == pytest.approx(120, abs=15)
    assert written.lengths() == pytest.approx(1.42, rel=0.06)
    written.assert_no_overlap()


def test_strain_that_the_relaxation_leaves_gets_a_note(monkeypatch):
    def stuck(restraints, positions, bodies, seed):
        yield positions

    monkeypatch.setattr("chemtrees._coordinates.spatial.lattice_shapes.relaxation", stuck)
    with pytest.warns(ct.NoteWarning, match="zigzag-tube-3x2 is crowded.*an angle is 24° off"):
        ct.family("zigzag-tube").molfile((3, 2), three_d=True)


@pytest.mark.parametrize("hydrogens", [False, True])
@pytest.mark.parametrize(("name", "order"), [("nanocone", (5, 3)), ("parallelogram", (170, 1))])
def test_a_molfile_is_as_rdkit_writes_it(name, order, hydrogens):
    """With its hydrogens, the longer member is past the 999 atoms of V2000."""
    block = ct.family(name).molfile(order, hydrogens=hydrogens, three_d=True)
    mol = Chem.MolFromMolBlock(block, sanitize=False, removeHs=False)
    mol.UpdatePropertyCache()
    assert ("V3000" in block) == (hydrogens and name == "parallelogram")
    assert Chem.MolToMolBlock(mol).splitlines() == block.splitlines()


MEMBERS = [("zigzag-tube", "7x2"), ("armchair-tube", "4x3"), ("nanocone", "5x3"), ("nanocone", "3x2")]


def bond_orders(mol):
    """Those between carbons, which come first in every file."""
    carbons = mol.GetNumHeavyAtoms()
    return Chem.GetAdjacencyMatrix(mol, useBO=True)[:carbons, :carbons].tolist()


@pytest.mark.parametrize(("name", "order"), MEMBERS)
def test_rdkit_reads_back_the_same_compound(run, tmp_path, name, order):
    flat = ct.family(name).molfile(order, skeleton=True)
    run("generate", name, order, "--skeleton", "--3d", "-o", "a.sdf")
    run("generate", name, order, "--skeleton", "-o", "a.pdb")
    (from_sdf,) = Chem.SDMolSupplier(str(tmp_path / "a.sdf"), sanitize=False)
    from_pdb = Chem.MolFromPDBFile(str(tmp_path / "a.pdb"), sanitize=False, proximityBonding=False)
    expected = Chem.MolFromMolBlock(flat, sanitize=False)
    assert bond_orders(from_sdf) == bond_orders(from_pdb) == bond_orders(expected)
    for mol in (from_sdf, from_pdb):
        Chem.SanitizeMol(mol)
        assert CalcMolFormula(mol) == from_sdf.GetProp("formula")
    assert from_sdf.GetIntProp("wiener") == Chem.GetDistanceMatrix(expected).sum() / 2


@pytest.mark.skipif(not shutil.which("obabel"), reason="needs Open Babel")
@pytest.mark.parametrize("ending", ["xyz", slow("mol"), slow("pdb")])
def test_open_babel_finds_every_bond(run, ending):
    """In an XYZ file, it has only the distances to go by."""
    for number, (name, order) in enumerate(MEMBERS):
        run("generate", name, order, "--skeleton", "--3d", "--hydrogens", "-o", f"{number}.{ending}")
    files = [f"{number}.{ending}" for number in range(len(MEMBERS))]
    records = subprocess.run(["obabel", *files, "-osdf"], capture_output=True, text=True, check=True).stdout
    for (name, order), block in zip(MEMBERS, records.split("$$$$\n")[:-1], strict=True):
        mol = Chem.MolFromMolBlock(block, sanitize=False, removeHs=False)
        assert np.array_equal(Chem.GetAdjacencyMatrix(mol), Chem.GetAdjacencyMatrix(Written(name, order).mol))


@pytest.mark.parametrize("n", [58, slow(498)])
def test_a_tube_past_the_limit_on_rings_is_written_in_every_3d_format(run, tmp_path, n):
    carbons = 20 * (n + 2)
    assert "or a 3D structure" in run("generate", "armchair-tube", f"10x{n}", "-o", "a.mol", status=2).stderr
    for ending in ("xyz", "pdb", "sdf"):
        run("generate", "armchair-tube", f"10x{n}", "--3d", "--hydrogens", "-o", f"a.{ending}")
    atoms, pdb = ase.io.read(tmp_path / "a.xyz"), PDBFile(str(tmp_path / "a.pdb"))
    assert atoms.get_chemical_formula() == f"C{carbons}H40"
    assert pdb.topology.getNumBonds() == (3 * carbons + 40) // 2
    # RDKit's reader would look for the rings, so the atoms and the bonds are taken from their lines.
    record = (tmp_path / "a.sdf").read_text()
    points = np.array(re.findall(r"V30 \d+ [CH] (\S+) (\S+) (\S+) 0", record), dtype=float)
    bonds = np.array(re.findall(r"V30 \d+ ([12]) (\d+) (\d+)\n", record), dtype=int)
    assert abs(points - atoms.positions).max() < 1e-5
    assert {(u - 1, v - 1) for u, v in np.sort(bonds[:, 1:]).tolist()} == cKDTree(points).query_pairs(1.5)
    assert sorted(bonds[bonds[:, 0] == 2, 1:].ravel()) == list(range(1, carbons + 1))


def test_the_wiener_index_is_computed_only_for_a_file_that_shows_it(run, monkeypatch):
    asked, value = [], FunctionMembers.value

    def recorded(members, index, order):
        asked.append(index.name)
        return value(members, index, order)

    monkeypatch.setattr(FunctionMembers, "value", recorded)
    for ending in ("xyz", "pdb", "mol", "smi"):
        run("generate", "zigzag-tube", "6x2", "-o", f"a.{ending}")
    assert "wiener" not in asked
    run("generate", "zigzag-tube", "6x2", "-o", "a.csv")
    assert "wiener" in asked


def test_what_is_past_a_limit_is_refused(run):
    assert "limit of 12,000" in run("generate", "zigzag-tube", "10x600", "-o", "a.xyz", status=2).stderr
    assert "limit of 200 atoms" in run("generate", "nanocone", "7x5", "-o", "a.xyz", status=2).stderr
