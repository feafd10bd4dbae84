import random

import numpy as np
import pytest
from oracles import random_tree
from rdkit import Chem
from scipy.spatial.distance import pdist

from chemtrees._math.geometry.radial import is_clear, radial_layout
from chemtrees._math.indices.edge_list import EdgeList


def assert_tidy(positions, edges):
    assert pdist(positions).min(initial=1) >= 0.7
    start, end = (positions[[edge[side] for edge in edges], :2] for side in (0, 1))

    def turn(points):
        along, towards = (end - start)[:, None], points[None] - start[:, None]
        return along[..., 0] * towards[..., 1] - along[..., 1] * towards[..., 0]

    straddles = turn(start) * turn(end) < -1e-9
    assert not (straddles & straddles.T).any()


@pytest.mark.parametrize(
    "arguments",
    [
        "binary-fibonacci 2..14",
        "binomial 1..9 --skeleton",
        "fibonacci 1..13 --skeleton",
        "dendrimer 0..4",
        "pamam 0..3",
        "n-alkane 2,200,1200",
        "binary-fibonacci 1..9 --hydrogens",
    ],
)
def test_no_atoms_collide_and_no_bonds_cross(run, arguments):
    run("generate", *arguments.split(), "-o", "out.sdf")
    mols = list(Chem.SDMolSupplier("out.sdf", removeHs=False))
    assert len(mols) > 2
    for mol in mols:
        assert_tidy(
            mol.GetConformer().GetPositions(),
            list(zip(*np.nonzero(Chem.GetAdjacencyMatrix(mol)), strict=True)),
        )


@pytest.mark.parametrize("seed", range(60))
def test_the_radial_layout_is_tidy_for_any_tree(seed):
    generator = random.Random(seed)
    tree = random_tree(generator, generator.choice([2, 3, 5, 9, 30, 250]), generator.choice([3, 4, None]))
    assert_tidy(radial_layout(EdgeList.of(len(tree), list(tree.edges))).round(4), list(tree.edges))


def test_a_crossing_is_noticed():
    path = EdgeList.of(4, [(0, 1), (1, 2), (2, 3)])
    assert is_clear(np.array([(0, 0), (3, 0), (3, 3), (0, 3)]), path)
    assert not is_clear(np.array([(0, 0), (3, 3), (3, 0), (0, 3)]), path)


def test_small_alkanes_have_equal_bonds(run):
    mol = Chem.MolFromMolBlock(run("generate", "binary-fibonacci", 6, "--format", "mol").stdout)
    lengths = Chem.Get3DDistanceMatrix(mol)[Chem.GetAdjacencyMatrix(mol) > 0]
    assert lengths == pytest.approx(1.5, abs=0.01)
