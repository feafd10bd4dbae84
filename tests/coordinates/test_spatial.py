import re
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from oracles import canonical, graph_of
from rdkit import Chem
from rdkit.Chem import rdForceFieldHelpers, rdMolTransforms
from rdkit.Chem.rdMolTransforms import GetAngleDeg, GetBondLength, GetDihedralDeg
from scipy.spatial import cKDTree

import chemtrees as ct

FLAT = Chem.MolFromSmarts("[$(O=C),$(*-[#6]=[#6]),a]~[$(C(=O)N),$(C=C),a]~[$(NC=O),$(C=C),a]~*")


def in_space(name, order):
    return Chem.MolFromMolBlock(ct.family(name).molfile(order, hydrogens=True, three_d=True), removeHs=False)


def bond_errors(mol):
    mmff, conformer = rdForceFieldHelpers.MMFFGetMoleculeProperties(mol), mol.GetConformer()
    bonds = mol.GetSubstructMatches(Chem.MolFromSmarts("*~*"), maxMatches=10**6)
    return [
        abs(GetBondLength(conformer, *ends) / mmff.GetMMFFBondStretchParams(mol, *ends)[2] - 1)
        for ends in bonds
    ]


def passes_through(ring, start, end):
    centre = ring.mean(axis=0)
    normal = np.linalg.svd(ring - centre)[2][2]
    above, below = (start - centre) @ normal, (end - centre) @ normal
    return (
        above * below < 0 and np.linalg.norm(start + (end - start) * above / (above - below) - centre) < 1.2
    )


@pytest.mark.parametrize(
    ("name", "order"),
    [
        *[("pamam", 0), ("pamam", 2), ("pamam", 5), ("ppi", 5), ("frechet", 2), ("frechet", 4)],
        *[("phenylacetylene", 3), ("*CC(*)c1ccccc1", 200), ("*CC(*)(C)C(=O)OC", 200), ("*CC=CC*", 200)],
    ],
)
@pytest.mark.slow
def test_bonds_angles_and_contacts_are_near_those_of_the_force_field(name, order, recwarn):
    mol = in_space(name, order)
    mmff, conformer = rdForceFieldHelpers.MMFFGetMoleculeProperties(mol), mol.GetConformer()
    positions = conformer.GetPositions()
    graph = nx.Graph(mol.GetSubstructMatches(Chem.MolFromSmarts("*~*"), maxMatches=10**6))
    assert max(bond_errors(mol)) <= 0.06
    assert all("atactic" in str(note.message) for note in recwarn)
    for b in graph:
        for a, c in combinations(graph[b], 2):
            assert abs(GetAngleDeg(conformer, a, b, c) - mmff.GetMMFFAngleBendParams(mol, a, b, c)[2]) <= 15
    for atoms in mol.GetSubstructMatches(FLAT, uniquify=False, maxMatches=10**6):
        assert abs(np.sin(np.radians(GetDihedralDeg(conformer, *atoms)))) <= np.sin(np.radians(25))
    tree = cKDTree(positions)
    for u, v in tree.query_pairs(2.5):
        if not (graph.has_edge(u, v) or set(graph[u]) & set(graph[v])):
            has_hydrogen = 1 in (mol.GetAtomWithIdx(u).GetAtomicNum(), mol.GetAtomWithIdx(v).GetAtomicNum())
            assert has_hydrogen
            assert np.linalg.norm(positions[u] - positions[v]) >= 1.5
    for ring in map(list, mol.GetRingInfo().AtomRings()):
        near = set(tree.query_ball_point(positions[ring].mean(axis=0), 2.5)) - set(ring)
        bonds = [(u, v) for u in near for v in graph[u] if v not in ring]
        assert not any(passes_through(positions[ring], positions[u], positions[v]) for u, v in bonds)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "order"), [("pamam", 0), ("frechet", 1), ("*CC(*)c1ccccc1", 3), ("ppi", 1)])
def test_posebusters(name, order):
    from posebusters import PoseBusters

    assert PoseBusters("mol", max_workers=0).bust([in_space(name, order)]).all(axis=None)


@pytest.mark.core
def test_it_is_repeatable_and_keeps_the_order_of_the_atoms(run):
    first, second = (
        run("generate", "binary-fibonacci", 5, "--3d", "--format", "mol").stdout for _ in range(2)
    )
    mol = Chem.MolFromMolBlock(first)
    assert first == second
    assert mol.GetConformer().Is3D()
    assert nx.utils.graphs_equal(graph_of(mol), ct.binary_fibonacci_tree(5))
    assert ct.family("ppi").molfile(4, three_d=True) == ct.family("ppi").molfile(4, three_d=True)


@pytest.mark.parametrize(
    "smiles",
    [
        "C[C@]12CC[C@H]3[C@@H](CCc4cc(O)ccc43)[C@@H]1CC[C@@H]2O",
        "C/C=C\\[C@@H](N)/C(C)=N/O",
        "C1CCC/C=C/CCCC1",
        "C[C@H]1CC[C@]2(CCCO2)OC1",
        "C12C3C4C1C5C2C3C45",
        "[Na+].CC(=O)[O-].O",
        "C=C=CC#CC[N+](=O)[O-]",
        "CB(C)O",
        "O" + "C(=O)[C@H](C)OC(=O)[C@@H](C)O" * 14,
    ],
    ids=lambda smiles: smiles[:20],
)
def test_a_users_molecule_keeps_its_stereochemistry(smiles):
    mol = Chem.MolFromMolBlock(ct.to_molfile(smiles, hydrogens=True, three_d=True))
    assert Chem.MolToSmiles(mol) == canonical(smiles)


def test_a_ring_with_a_bond_through_it_is_freed():
    unit = "*C#CC(COS(=O)(=O)c1ccc(C)cc1)=C(*)COS(=O)(=O)c1ccc(C)cc1"
    assert max(bond_errors(in_space(unit, 10))) <= 0.06


def test_strain_is_told_as_it_is(run):
    result = run("generate", "binary-fibonacci", 9, "--3d", "--hydrogens", "--format", "mol")
    told = int(re.search(r"Note: binary-fibonacci-9 is crowded.* (\d+)% off", result.stderr)[1])
    assert 6 < told == round(100 * max(bond_errors(Chem.MolFromMolBlock(result.stdout, removeHs=False))))


@pytest.mark.parametrize(
    ("name", "order", "measured"), [("binary-fibonacci", 12, "% off"), ("dendrimer", 5, "Å³ each")]
)
def test_a_refusal_says_what_it_measured(name, order, measured):
    with pytest.raises(ct.ChemtreesError, match=f"too crowded.*{measured}"):
        ct.family(name).molfile(order, three_d=True)


@pytest.mark.parametrize("carbons", [4, 20, 70, 200])
def test_a_straight_chain_is_all_anti(carbons):
    conformer = Chem.MolFromMolBlock(ct.to_molfile("C" * carbons, three_d=True)).GetConformer()
    assert all(
        abs(rdMolTransforms.GetDihedralDeg(conformer, *range(a, a + 4))) > 160 for a in range(carbons - 3)
    )


def test_a_minimum_of_the_force_field_needs_no_note(run):
    result = run("isomers", 12, "--part", "4/4", "--format", "xyz")
    assert not result.stderr
    assert result.stdout.count("\n38\n") > 80


def test_a_long_crowded_chain_is_refused_from_its_centre_alone():
    with pytest.raises(ct.ChemtreesError, match="in its centre alone"):
        ct.polymer("*C(*)(C(C)(C)C)C(C)(C)C").molfile(300, three_d=True)
