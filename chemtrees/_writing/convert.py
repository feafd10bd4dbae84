"""Between RDKit molecules, networkx graphs and edge lists."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._graphs.block_tree import BlockTree
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._members.rules.shared_tree import Link, Tree
from chemtrees._members.rules.smiles_syntax import Atom, Place
from chemtrees._molecules.graph_conversion import graph_edges
from chemtrees._molecules.mol_graph import heavy_edges
from chemtrees._molecules.parsing import mol_of_own_smiles
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.smiles.tree_smiles import smiles_chunks
from chemtrees._notes import warn
from chemtrees._reading.inputs import input_of

if TYPE_CHECKING:
    import networkx as nx

_CARBON = Atom("C", Place(1, 1))


def to_graph(mol: Chem.Mol | str) -> nx.Graph:
    """The graph of a molecule's heavy atoms.

    Parameters
    ----------
    mol : rdkit.Chem.Mol or str
        A molecule or its SMILES.

    Returns
    -------
    networkx.Graph
        The nodes are 0..n-1, in the molecule's order.

    Raises
    ------
    ChemtreesError
        If the SMILES is bad.

    Examples
    --------
    >>> import chemtrees as ct
    >>> list(ct.to_graph("[2H]OCC").edges)
    [(0, 1), (1, 2)]
    """
    import networkx as nx

    with quiet_rdkit:
        reading = input_of(mol).reading
    edges = reading.edges or heavy_edges(reading.strictly_accepted())
    warn(reading.notes)
    graph = nx.empty_graph(edges.size)
    graph.add_edges_from(edges.pairs())
    return graph


def to_smiles(graph: nx.Graph, skeleton: bool = False) -> str:
    """The SMILES of the alkane that has this tree as its skeleton.

    Parameters
    ----------
    graph : networkx.Graph
        A tree, with any node labels.
    skeleton : bool
        Write nodes of degree above 4 as dummy atoms (`*`).

    Returns
    -------
    str

    Raises
    ------
    ChemtreesError
        If the graph is not a tree, or has a degree above 4 without `skeleton`.

    Examples
    --------
    >>> import chemtrees as ct
    >>> import networkx as nx
    >>> ct.to_smiles(nx.star_graph(5), skeleton=True)
    'C*(C)(C)(C)C'
    """
    return "".join(smiles_chunks(alkane_tree(graph, skeleton)[0], skeleton))


def to_mol(graph: nx.Graph, skeleton: bool = False) -> Chem.Mol:
    """The alkane that has this tree as its skeleton.

    Parameters
    ----------
    graph : networkx.Graph
        A tree, with any node labels.
    skeleton : bool
        Write nodes of degree above 4 as dummy atoms (`*`).

    Returns
    -------
    rdkit.Chem.Mol
        Atom i stands for the graph's i-th node.

    Raises
    ------
    ChemtreesError
        If the graph is not a tree, or has a degree above 4 without `skeleton`.

    Examples
    --------
    >>> import chemtrees as ct
    >>> import networkx as nx
    >>> ct.to_mol(nx.star_graph(3)).GetAtomWithIdx(0).GetDegree()
    3
    """
    tree, atom_numbers = alkane_tree(graph, skeleton)
    mol = mol_of_own_smiles("".join(smiles_chunks(tree, skeleton)))
    return Chem.RenumberAtoms(mol, atom_numbers) if tree else mol


def alkane_tree(graph: Any, skeleton: bool) -> tuple[Tree | None, list[int]]:
    """The tree of carbons, and for each node of the graph the number of its atom in the SMILES."""
    edges = graph_edges(graph)
    if not edges.size:
        return None, []
    peeled, degree = BlockTree(edges), edges.degree()
    if not peeled.is_tree:
        cause = "is disconnected" if edges.fragments().any() else "has a ring"
        raise ChemtreesError(f"only a tree can be converted, and this graph {cause}")
    if not skeleton and degree.max() > CARBON_VALENCE:
        node = list(graph)[degree.argmax()]
        raise ChemtreesError(
            f"node {brief(node)} has degree {degree.max()}, so it cannot be a carbon; "
            "use skeleton=True to write such nodes as *"
        )
    trees = [Tree(_CARBON)] * edges.size
    numbers = [0] * edges.size  # counted from the parent at first, and then from the root
    # Small branches first: the largest comes last and needs no brackets, so nesting stays shallow.
    for child in sorted(peeled.order, key=peeled.subtree_sizes.tolist().__getitem__):
        trunk = trees[peeled.gate[child]]
        numbers[child] = trunk.size
        trees[peeled.gate[child]] = trunk.linked(Link("", trees[child]))
    for child in reversed(peeled.order):
        numbers[child] += numbers[peeled.gate[child]]
    return trees[peeled.root], numbers
