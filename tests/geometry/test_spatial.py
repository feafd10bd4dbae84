import networkx as nx
import pytest
from oracles import graph_of
from rdkit import Chem

import chemtrees as ct


def test_3d_is_repeatable_and_sound(run):
    first, second = (
        run("generate", "binary-fibonacci", 5, "--3d", "--format", "mol").stdout for _ in range(2)
    )
    mol = Chem.MolFromMolBlock(first)
    assert first == second and mol.GetConformer().Is3D()
    assert Chem.Get3DDistanceMatrix(mol)[Chem.GetAdjacencyMatrix(mol) > 0] == pytest.approx(1.54, abs=0.05)
    assert nx.utils.graphs_equal(graph_of(mol), ct.binary_fibonacci_tree(5))
