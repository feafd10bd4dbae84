import random

import networkx as nx
import pytest
from oracles import canonical, graph_of, random_tree
from rdkit import Chem

import chemtrees as ct
from chemtrees._molecules.smiles import mol_smiles
from chemtrees._smiles_tokens import ring_label


@pytest.mark.core
@pytest.mark.parametrize("seed", range(20))
def test_round_trip_with_any_labels(seed):
    generator = random.Random(seed)
    tree = random_tree(generator, generator.randint(1, 60), max_degree=4)
    labels = [generator.choice([str(n), (n, "x"), n + 0.5]) for n in tree]
    graph = nx.empty_graph(generator.sample(labels, len(labels)))
    graph.add_edges_from((labels[u], labels[v]) for u, v in tree.edges)
    mol = ct.to_mol(graph)
    assert nx.utils.graphs_equal(graph_of(mol), nx.convert_node_labels_to_integers(graph))
    assert nx.utils.graphs_equal(ct.to_graph(Chem.AddHs(mol)), graph_of(mol))
    assert canonical(ct.to_smiles(graph)) == Chem.MolToSmiles(mol)


def test_empty_and_long_trees():
    assert (ct.to_smiles(nx.Graph()), ct.to_mol(nx.Graph()).GetNumAtoms()) == ("", 0)
    assert ct.to_smiles(nx.path_graph(25_000)).replace("(", "").replace(")", "") == "C" * 25_000


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.cycle_graph(3), "has a ring"),
        (nx.disjoint_union(nx.cycle_graph(3), nx.path_graph(2)), "is disconnected"),
        (nx.DiGraph([(0, 1)]), "directed"),
        (nx.MultiGraph([(0, 1)]), "multigraph"),
        (nx.Graph([(0, 0)]), "self-loop"),
        (nx.star_graph(5), "node 0 has degree 5.*skeleton=True"),
        ("CC", "expected a networkx graph"),
    ],
)
def test_refusals(graph, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.to_mol(graph)


@pytest.mark.parametrize(
    "smiles",
    [
        "C12C3C4C1C5C2C3C45",
        "c1ccc2[nH]ccc2c1.[Na+].CC(=O)[O-]",
        "[13CH3]C#N",
        "N->[Pt]<-N",
        "C1CC12CC2",
        "*C=[CH]",
    ],
)
def test_the_writer_for_large_molecules_spells_the_same_molecule(smiles, monkeypatch):
    monkeypatch.setattr(mol_smiles, "MAX_CANONICAL_ATOMS", 0)
    assert canonical(mol_smiles.smiles_of_mol(Chem.MolFromSmiles(smiles))) == canonical(smiles)


def test_ring_labels_are_plain_up_to_99():
    assert "%" not in mol_smiles.smiles_of_mol(Chem.MolFromSmiles("C1CC1" + "C" * 1000))
    assert [ring_label(number) for number in (9, 10, 99, 100)] == ["9", "%10", "%99", "%(100)"]
