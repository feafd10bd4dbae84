import os
import random
import subprocess
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from oracles import CHEMTREES, canonical, graph_of, random_tree
from rdkit import Chem
from scipy.spatial.distance import pdist
from sweeps import seeds

import chemtrees as ct
from chemtrees._coordinates.flat import molecule
from chemtrees._coordinates.flat.clearance import is_clear
from chemtrees._coordinates.flat.radial import radial_layout
from chemtrees._graphs.edge_list import EdgeList

COMMON_POLYMERS = [
    *["*CC*", "*CC(*)C", "*CC(*)Cl", "*CC(*)c1ccccc1", "*CC(*)(C)C(=O)OC", "*CC(*)(C)C", "*C(F)(F)C(*)(F)F"],
    *["*OCCOC(=O)c1ccc(cc1)C(*)=O", "*NCCCCCC(*)=O", "*Oc1ccc(cc1)C(C)(C)c1ccc(cc1)OC(*)=O", "*CC(*)C#N"],
]


def assert_tidy(positions, edges):
    assert pdist(positions).min(initial=1) >= 0.7
    start, end = (positions[[edge[side] for edge in edges], :2] for side in (0, 1))

    def turn(points):
        along, towards = (end - start)[:, None], points[None] - start[:, None]
        return along[..., 0] * towards[..., 1] - along[..., 1] * towards[..., 0]

    straddles = turn(start) * turn(end) < -1e-6
    assert not (straddles & straddles.T).any()


def checked_stretch(molfile):
    """Assert no overlap, open angles and regular rings. Returns the longest bond over the shortest."""
    mol = Chem.MolFromMolBlock(molfile, removeHs=False)
    positions = mol.GetConformer().GetPositions()
    points = positions[:, 0] + 1j * positions[:, 1]
    edges = list(zip(*np.nonzero(np.triu(Chem.GetAdjacencyMatrix(mol))), strict=True))
    assert_tidy(positions, edges)
    for atom in mol.GetAtoms():
        outside = [bond for bond in atom.GetBonds() if not bond.IsInRing()]
        arms = [points[bond.GetOtherAtomIdx(atom.GetIdx())] - points[atom.GetIdx()] for bond in outside]
        angles = [abs(np.angle(a / b, deg=True)) for a, b in combinations(arms, 2)]
        assert atom.GetDegree() > 4 or min(angles, default=90) >= 75
        if atom.GetDegree() == len(arms) == 2:
            assert (angles[0] > 160) == (sum(bond.GetBondTypeAsDouble() for bond in outside) == 4)
    for ring in map(list, mol.GetRingInfo().AtomRings()):
        centre = points[ring].mean()
        assert np.ptp(abs(points[ring] - centre)) < 0.01
        assert np.ptp(abs(points[ring] - np.roll(points[ring], 1))) < 0.01
        for atom in ring:
            others = [other.GetIdx() for other in mol.GetAtomWithIdx(atom).GetNeighbors()]
            assert all(abs(points[o] - centre) > abs(points[atom] - centre) for o in others if o not in ring)
    lengths = [abs(points[u] - points[v]) for u, v in edges] or [1]
    return max(lengths) / min(lengths)


@pytest.mark.parametrize(
    ("name", "orders"),
    [
        ("binary-fibonacci", [1, 2, 3, 7, 8, 11, 14]),
        ("binomial", [4, 6, 9]),
        ("fibonacci", [4, 7, 14]),
        ("n-alkane", [2, 200, 1000]),
        ("complete-binary", [3, 8]),
        ("knuth-fibonacci", [5, 13]),
        ("dendrimer", [1, 2, 4]),
        ("pamam", [0, 4]),
        ("ppi", [1, 3]),
        ("phenylacetylene", [0, 2, 4]),
        ("frechet", [0, 3, 5]),
    ],
)
def test_every_built_in_family(name, orders):
    for order in orders:
        checked_stretch(ct.family(name).molfile(order, skeleton=True))


@pytest.mark.parametrize(
    ("name", "order", "most"),
    [
        ("binary-fibonacci", 6, 1.01),
        ("binary-fibonacci", 9, 2.5),
        ("binary-fibonacci", 10, 4),
        ("pamam", 2, 1.5),
        ("ppi", 4, 1.5),
        ("*CC(*)c1ccccc1", 125, 1.5),
        *((unit, 20, 1.5) for unit in COMMON_POLYMERS),
    ],
)
def test_bonds_are_even(name, order, most):
    assert checked_stretch(ct.family(name).molfile(order)) <= most


@pytest.mark.parametrize(
    ("name", "order"), [("binary-fibonacci", 3), ("binary-fibonacci", 8), ("frechet", 2)]
)
def test_with_hydrogens(name, order):
    checked_stretch(ct.family(name).molfile(order, hydrogens=True))


@pytest.mark.parametrize(
    "rule",
    [
        "C1C{T[k-1]}1",
        "C1{T[k-1]}C{T[k-1]}1",
        "C1CCCCCCCCC1(C){T[k-1]}",
        "c1ccccc1{T[k-1]}",
        "c1cc2ccc3cccc({T[k-1]})c3c2c(CC)c1",
        "c1cc({T[k-1]})c2c({T[k-1]})cccc2c1",
        "C=C=CC({T[k-1]})C#C{T[k-1]}",
    ],
)
def test_rings_in_awkward_places(rule):
    checked_stretch(ct.Family.parse(f"T[0] = C\nT[k] = {rule}").molfile(4))


@pytest.mark.parametrize("seed", range(16))
def test_any_tree(seed):
    generator = random.Random(seed)
    tree = random_tree(generator, generator.choice([2, 5, 9, 30, 70, 120]), generator.choice([3, 4, None]))
    checked_stretch(molfile := ct.to_molfile(tree, skeleton=True))
    assert nx.utils.graphs_equal(graph_of(Chem.MolFromMolBlock(molfile)), tree)


@pytest.mark.parametrize("seed", seeds(15, 40))
def test_the_radial_layout_is_tidy_for_any_tree(seed):
    generator = random.Random(seed)
    tree = random_tree(generator, generator.choice([2, 3, 5, 9, 30, 250]), generator.choice([3, 4, None]))
    assert_tidy(radial_layout(EdgeList.of(len(tree), list(tree.edges))).round(4), list(tree.edges))


def test_a_crossing_is_noticed():
    path, no_rings = EdgeList.of(4, [(0, 1), (1, 2), (2, 3)]), np.full(4, -1)
    assert is_clear(np.array([0, 3, 3 + 3j, 3j]), path, no_rings)
    assert not is_clear(np.array([0, 3 + 3j, 3, 3j]), path, no_rings)


@pytest.mark.parametrize(
    "smiles",
    [
        "C/C=C\\C(C)=C/C=C/CC=CC",
        "CC/C(=C(\\c1ccccc1)c1ccc(OCCN(C)C)cc1)c1ccccc1",
        "C/C=C1/CCC[C@H](C)C1=N/O.[Na+].O",
        "C1CCC/C=C/CCCC1",
        "C" + "C/C=C(C)\\C" * 8 + "C/C=C/C",
    ],
)
def test_coordinates_claim_only_the_stereochemistry_that_is_there(smiles, monkeypatch):
    monkeypatch.setattr(molecule, "_MOST_ATOMS_FOR_RDKIT", 0)
    assert Chem.MolToSmiles(Chem.MolFromMolBlock(ct.to_molfile(smiles))) == canonical(smiles)


def test_a_double_bond_with_no_geometry_is_crossed():
    assert Chem.MolToSmiles(Chem.MolFromMolBlock(ct.polymer("*CC=CC*").molfile(40))) == "CC=CC" * 40
    assert ct.draw("CC=CC", "").svg != ct.draw("C/C=C/C", "").svg


def test_rings_that_cannot_be_kept_apart_are_told():
    with pytest.warns(UserWarning, match="without overlap"):
        ct.Family.parse("T[0] = *\nT[k] = {T[k-1]}1CCCCC1").molfile(5)


def test_every_run_gives_the_same_drawing():
    def drawn(hash_seed):
        command = [*CHEMTREES, "generate", "frechet", "1..3", "--format", "sdf"]
        return subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": hash_seed})

    assert drawn("1") == drawn("2")
    assert ct.family("ppi").molfile(3) == ct.family("ppi").molfile(3)


def test_small_alkanes_have_even_bonds_and_the_text_that_rdkit_writes(run):
    records = run("isomers", 12, "--format", "sdf").stdout.split("$$$$\n")[:-1]
    for smiles, record in zip(ct.isomers(12), records, strict=True):
        block = record[: record.index(">  <name>")]
        mol = Chem.MolFromMolBlock(block, sanitize=False)
        assert checked_stretch(block) < 1.01
        assert "\nC12H26\n" in record
        assert Chem.MolToSmiles(mol) == canonical(smiles)
        assert Chem.MolToMolBlock(mol, includeStereo=False) == block


@pytest.mark.core
@pytest.mark.parametrize("smiles", ["CCCC", "CCC(C)CC(CC)CCC", "CCCO"])
def test_a_main_chain_is_level(smiles):
    mol = Chem.MolFromMolBlock(ct.to_molfile(smiles))
    chain = nx.shortest_path(graph_of(mol), 0, mol.GetNumAtoms() - 1)
    heights = mol.GetConformer().GetPositions()[chain, 1]
    assert np.ptp(heights[::2]) < 0.01
    assert np.ptp(heights[1::2]) < 0.01


@pytest.mark.parametrize("unit", ["*c1ccc(*)cc1", "*c1ccccc1*", "*CC(*)c1ccccc1"])
@pytest.mark.slow
def test_a_long_chain_is_drawn_as_well_as_a_short_one(unit):
    assert checked_stretch(ct.polymer(unit).molfile(340)) < 1.05 * checked_stretch(
        ct.polymer(unit).molfile(40)
    )
