"""Hold an index against its limits on one graph, without computing it."""

from chemtrees._errors import prefixed
from chemtrees._graphs.block_tree import BlockTree
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._indices import block_sums, characteristic
from chemtrees._indices.quantities import Graphs, require_room_for_a_matrix
from chemtrees._indices.table import Index


def limit_size(index: Index, vertices: int) -> None:
    """The limits that depend only on the number of vertices of the whole graph."""
    with prefixed(f"no {index.name}: "):
        if index.most_vertices:
            require_room_for_a_matrix(vertices)
        if index.standard in ("hosoya", "merrifield_simmons"):
            block_sums.require_countable(vertices)


def limit_index(index: Index, graph: Graphs) -> None:
    """Raise the error that computing the index would raise for the size of the graph or its ring systems."""
    limit_size(index, graph.size)
    with prefixed(f"no {index.name}: "):
        if index.standard == "kirchhoff":
            if graph.size > block_sums.MAX_RESISTIVE_RING_SYSTEM:
                block_sums.require_solvable(BlockTree(EdgeList(graph.size, graph.u, graph.v)))
        elif index.standard in ("edge_pi", "edge_szeged"):
            graph.limit_edge_sides()
        elif index.standard in ("ipc", "avg_ipc"):
            characteristic.limit_polynomials(graph)
        elif subgraph := index.weighs or index.counts:
            graph.limit_subgraphs(subgraph, counts_will_do=not index.weighs)
        elif index.standard == "terminal_wiener" and not graph.has_leaves:
            return
        elif index.needs:
            graph.limit_searches(cuts_will_do=index.needs == "cuts")
