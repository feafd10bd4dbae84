"""Slow, plain answers that share no code with the package."""

import math
import sys
from functools import cache
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
from rdkit import Chem

ROOT = Path(__file__).parent.parent
CHEMTREES = [sys.executable, "-m", "chemtrees"]


def graph_of(mol):
    graph = nx.Graph()
    graph.add_nodes_from(atom.GetIdx() for atom in mol.GetAtoms() if atom.GetAtomicNum() != 1)
    pairs = ((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in mol.GetBonds())
    graph.add_edges_from((u, v) for u, v in pairs if u in graph and v in graph)
    return graph


def canonical(smiles):
    return Chem.MolToSmiles(Chem.MolFromSmiles(smiles))


def brute_force(graph):
    d, degree, edges = dict(nx.all_pairs_shortest_path_length(graph)), graph.degree, list(graph.edges)
    pairs = [(u, v, d[u][v]) for u, v in combinations(graph, 2)]
    total = {u: sum(d[u].values()) for u in graph}
    farthest = {u: max(d[u].values()) for u in graph}

    def nearer(u, v):
        return sum(d[u][w] < d[v][w] for w in graph)

    return {
        "wiener": sum(x for _, _, x in pairs),
        "mean_distance": sum(x for _, _, x in pairs) / max(len(pairs), 1),
        "polarity": sum(x == 3 for _, _, x in pairs),
        "hyper_wiener": sum(x + x * x for _, _, x in pairs) // 2,
        "harary": math.fsum(1 / x for _, _, x in pairs),
        "schultz": sum((degree[u] + degree[v]) * x for u, v, x in pairs),
        "gutman": sum(degree[u] * degree[v] * x for u, v, x in pairs),
        "szeged": sum(nearer(u, v) * nearer(v, u) for u, v in edges),
        "balaban_j": len(edges)
        / (len(edges) - len(graph) + 2)
        * sum((total[u] * total[v]) ** -0.5 for u, v in edges),
        "eccentric_connectivity": sum(degree[u] * farthest[u] for u in graph),
        "diameter": max(farthest.values(), default=0),
        "radius": min(farthest.values(), default=0),
        "zagreb1": sum(degree[u] ** 2 for u in graph),
        "zagreb2": sum(degree[u] * degree[v] for u, v in edges),
        "randic": math.fsum((degree[u] * degree[v]) ** -0.5 for u, v in edges),
        "abc": math.fsum(math.sqrt((degree[u] + degree[v] - 2) / (degree[u] * degree[v])) for u, v in edges),
    }


def brute_force_extra(graph):
    d, degree, edges = dict(nx.all_pairs_shortest_path_length(graph)), graph.degree, list(graph.edges)
    ends = [(degree[u], degree[v]) for u, v in edges]
    sides = [(sum(d[u][w] < d[v][w] for w in graph), sum(d[v][w] < d[u][w] for w in graph)) for u, v in edges]
    leaves = [u for u in graph if degree[u] == 1]
    eigenvalues = np.linalg.eigvalsh(nx.laplacian_matrix(graph, weight=None).toarray())[1:]
    return {
        "sombor": sum(math.hypot(a, b) for a, b in ends),
        "geometric_arithmetic": sum(2 * math.sqrt(a * b) / (a + b) for a, b in ends),
        "harmonic": sum(2 / (a + b) for a, b in ends),
        "sum_connectivity": sum((a + b) ** -0.5 for a, b in ends),
        "augmented_zagreb": None if ends == [(1, 1)] else sum((a * b / (a + b - 2)) ** 3 for a, b in ends),
        "forgotten": sum(degree[u] ** 3 for u in graph),
        "hyper_zagreb": sum((a + b) ** 2 for a, b in ends),
        "symmetric_division": sum(a / b + b / a for a, b in ends),
        "inverse_sum": sum(a * b / (a + b) for a, b in ends),
        "mostar": sum(abs(near - far) for near, far in sides),
        "vertex_pi": sum(near + far for near, far in sides),
        "terminal_wiener": sum(d[u][v] for u, v in combinations(leaves, 2)),
        "kirchhoff": len(graph) * (1 / eigenvalues).sum(),
        "hosoya": independent_sets(nx.line_graph(graph)),
        "merrifield_simmons": independent_sets(graph),
    }


def brute_force_by_name(graph):
    d, degree, edges = dict(nx.all_pairs_shortest_path_length(graph)), graph.degree, list(graph.edges)
    ends = [(degree[u], degree[v]) for u, v in edges]

    def nearer(u, v):
        return sum(min(d[u][x], d[u][y]) < min(d[v][x], d[v][y]) for x, y in edges)

    eigenvalues = np.linalg.eigvals(nx.to_numpy_array(graph, weight=None)).real
    return {
        "size": len(graph),
        "edges": len(edges),
        "leaves": sum(degree[u] == 1 for u in graph),
        "modified_zagreb2": sum(1 / (a * b) for a, b in ends),
        "arithmetic_geometric": sum((a + b) / 2 / math.sqrt(a * b) for a, b in ends),
        "atom_bond_sum": sum(math.sqrt(1 - 2 / (a + b)) for a, b in ends),
        "albertson": sum(abs(a - b) for a, b in ends),
        "sigma": sum((a - b) ** 2 for a, b in ends),
        "edge_pi": sum(nearer(u, v) + nearer(v, u) for u, v in edges),
        "edge_szeged": sum(nearer(u, v) * nearer(v, u) for u, v in edges),
        "mti": sum(degree[u] * (d[u][v] + graph.has_edge(u, v)) for u in graph for v in graph),
        "energy": abs(eigenvalues).sum(),
        "estrada": np.exp(eigenvalues).sum(),
        "spectral_radius": eigenvalues.max(),
    }


def brute_force_subgraphs(graph):
    """The chi, path and kappa indices. One that is undefined is None."""
    n, degree = len(graph), graph.degree

    def chi(subgraphs):
        return math.fsum(math.prod(degree[u] for u in vertices) ** -0.5 for vertices in subgraphs)

    paths = [[(u,) for u in graph]]  # each in both directions
    for _ in range(7):
        paths.append([(*path, u) for path in paths[-1] for u in graph[path[-1]] if u not in path])
    p = [len(both_ways) // 2 for both_ways in paths]
    stars = {k: [(u, *ends) for u in graph for ends in combinations(graph[u], k)] for k in (3, 4)}
    forked = [(*star, tip) for star in stars[3] for end in star[1:] for tip in graph[end] if tip not in star]
    above = [
        n * (n - 1) ** 2,
        (n - 1) * (n - 2) ** 2,
        (n - 1) * (n - 3) ** 2 if n % 2 else (n - 3) * (n - 2) ** 2,
    ]
    return {
        "chi0": chi(paths[0]) if n > 1 else None,
        **{f"chi{k}": chi(paths[k]) / 2 for k in range(1, 8)},
        "chi3_cluster": chi(stars[3]),
        "chi4_cluster": chi(stars[4]),
        "chi4_path_cluster": chi(forked),
        **{f"kappa{k}": above[k - 1] / p[k] ** 2 if p[k] else None for k in (1, 2, 3)},
        **{f"paths{k}": p[k] for k in range(2, 8)},
    }


def brute_force_ipc(graph):
    """The characteristic polynomial follows from the numbers of closed walks, by Newton's identities."""
    adjacency = nx.to_numpy_array(graph, weight=None, dtype=int).astype(object)
    power, closed, coefficients = adjacency, [], [1]
    for k in range(1, len(graph) + 1):
        closed.append(power.trace())
        coefficients.append(-sum(c * walks for c, walks in zip(coefficients, closed[::-1], strict=True)) // k)
        power = np.array([sum((power[v] for v in row.nonzero()[0]), 0 * row) for row in adjacency])
    total = sum(map(abs, coefficients))
    entropy = sum(abs(c) / total * math.log2(total / abs(c)) for c in coefficients if c)
    return {"avg_ipc": entropy, "ipc": total * entropy}


def independent_sets(graph):
    """By the choice at one vertex, in each piece."""

    @cache
    def count(nodes):
        pieces = [frozenset(piece) for piece in nx.connected_components(graph.subgraph(nodes))]
        if len(pieces) != 1:
            return math.prod(map(count, pieces))
        vertex = max(nodes, key=graph.degree)
        return count(nodes - {vertex}) + count(nodes - {vertex, *graph[vertex]})

    return count(frozenset(graph))


def random_tree(generator, size, max_degree=None):
    graph = nx.empty_graph(1)
    reach = generator.choice([2, 5, size])  # from chains to bushes
    for node in range(1, size):
        free = [other for other in graph if graph.degree[other] != max_degree]
        graph.add_edge(generator.choice(free[-reach:]), node)
    return graph


def random_blocks(generator, blocks):
    """Bonds and odd, even, fused and bridged rings, joined at single vertices, in a shuffled order."""
    graph = nx.empty_graph(1)
    for _ in range(blocks):
        size = generator.choice([2, 2, 2, 3, 4, 5, 6, 6, 9])
        ring = [
            generator.choice(list(graph)[-generator.choice([3, 99]) :]),
            *range(len(graph), len(graph) + size - 1),
        ]
        nx.add_cycle(graph, ring)
        graph.add_edges_from(generator.sample(ring, 2) for _ in range(generator.choice([0, 0, 1, 3])))
    shuffled = nx.empty_graph(generator.sample(list(graph), len(graph)))
    shuffled.add_edges_from(graph.edges)
    return shuffled
