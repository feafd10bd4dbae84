"""Random graphs, written by the libraries themselves. Each value is right, or it is refused."""

import csv
import random
import re
import string
from itertools import product
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from sweeps import seeds

import chemtrees as ct

LABELS = [
    lambda i: i,
    lambda i: i + 1,
    lambda i: 3 * i + 2,
    lambda i: string.ascii_uppercase[i],
    lambda i: f"C{i + 1}",
    lambda i: f"V{i + 1}",
]


def random_graph(generator, label):
    """Connected, with its vertices and edges in any order, and sometimes with weights."""
    smallest = 3 if label(1) == "B" else 2  # the lone line `A B` is a name and a SMILES too
    size = generator.randint(smallest, 9)
    order = list(range(size))
    if generator.random() < 0.6:
        generator.shuffle(order)
    is_a_path = generator.random() < 0.25
    edges = [(order[i - 1 if is_a_path else generator.randrange(i)], order[i]) for i in range(1, size)]
    edges += [generator.sample(order, 2) for _ in range(generator.choice([0, 0, 1, 6]))]
    weights = generator.choice([None, None, [1], [1, 2, 3], [0.5, 1.5]])
    graph = nx.Graph((label(u), label(v)) for u, v in edges)
    if weights:
        nx.set_edge_attributes(graph, {edge: generator.choice(weights) for edge in graph.edges}, "weight")
    return graph


def write_as_r(frame, path, delimiter, row_names):
    """The bytes of R's `write.csv`, for a comma, and of `write.table`, for a space."""
    headings = [""] * (row_names and delimiter == ",") + list(frame.columns)
    rows = [[str(i)] * row_names + list(row) for i, row in enumerate(frame.itertuples(index=False), start=1)]
    with Path(path).open("w", newline="") as file:
        csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC).writerows([headings, *rows])


def plain_writers(graph):
    """These files leave no doubt, so each must give the right value."""
    peer, matrix = igraph.Graph.from_networkx(graph), nx.to_numpy_array(graph, weight=None)
    peer.vs["name"] = list(map(str, graph))
    edges, square = nx.to_pandas_edgelist(graph), nx.to_pandas_adjacency(graph, weight=None, dtype=int)
    yield "a.txt", lambda path: nx.write_edgelist(graph, path)
    yield "a.txt", lambda path: nx.write_adjlist(graph, path)
    yield "a.txt", lambda path: nx.write_multiline_adjlist(graph, path)
    yield "a.graphml", lambda path: nx.write_graphml(graph, path)
    yield "a.graphml", lambda path: peer.write_graphml(path)
    yield "a.txt", lambda path: peer.write_adjacency(path)
    yield "a.txt", lambda path: np.savetxt(path, matrix)
    yield "a.csv", lambda path: np.savetxt(path, matrix, fmt="%d", delimiter=",")
    yield "a.txt", lambda path: peer.get_edge_dataframe().to_csv(path)
    for index, delimiter in product([True, False], ",\t; "):
        yield "a.csv", lambda path, i=index, d=delimiter: edges.to_csv(path, index=i, sep=d)
    for delimiter, row_names in product(", ", [True, False]):
        yield "a.txt", lambda path, d=delimiter, r=row_names: write_as_r(edges, path, d, r)
        if len(graph) > 2:
            unnamed = square.set_axis([f"V{i + 1}" for i in range(len(graph))], axis=1)
            yield "a.txt", lambda path, d=delimiter, r=row_names, u=unnamed: write_as_r(u, path, d, r)
    if len(graph) > 2:
        for index, header in product([True, False], repeat=2):
            yield "a.csv", lambda path, i=index, h=header: square.to_csv(path, index=i, header=h)
            yield "a.csv", lambda path, i=index, h=header: (square > 0).to_csv(path, index=i, header=h)


def other_writers(graph):
    peer = igraph.Graph.from_networkx(graph)
    peer.vs["name"] = list(map(str, graph))
    unnamed = pd.DataFrame(list(graph.edges))
    for name in ("a.txt", "a.edges"):
        for delimiter in " ,\t":
            yield name, lambda path, d=delimiter: nx.write_edgelist(graph, path, delimiter=d, data=False)
        yield name, lambda path: nx.write_weighted_edgelist(graph, path)
        yield name, lambda path: peer.write_edgelist(path)
        yield name, lambda path: peer.write_ncol(path)
        yield name, lambda path: np.savetxt(path, nx.to_numpy_array(graph))
        yield name, lambda path: np.savetxt(path, peer.get_edgelist())
        yield name, lambda path: np.savetxt(path, list(graph.edges), fmt="%s", header="u v")
        yield name, lambda path: unnamed.to_string(path)
        yield name, lambda path: unnamed.to_string(path, index=False)
        yield name, lambda path: unnamed.sort_values(1).to_csv(path, header=False)
        for delimiter, row_names in product(", ", [True, False]):
            of_r = unnamed.set_axis(["V1", "V2"], axis=1)
            yield name, lambda path, d=delimiter, r=row_names, u=of_r: write_as_r(u, path, d, r)
        yield name, lambda path: nx.to_pandas_edgelist(graph).to_string(path)
        for index, header, delimiter in product([True, False], [True, False], ",\t"):
            yield (
                name,
                lambda path, i=index, h=header, d=delimiter: unnamed.to_csv(path, index=i, header=h, sep=d),
            )
        yield name, lambda path: nx.to_pandas_edgelist(graph).to_csv(path, header=False)
    yield "a.mtx", lambda path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph))
    yield "a.xlsx", lambda path: unnamed.to_excel(path)
    yield "a.xlsx", lambda path: unnamed.to_excel(path, index=False)


def outcome(path):
    """The Wiener index, or the error."""
    try:
        (row,) = ct.describe_many(ct.read_molecules(path), "wiener")
    except ct.ChemtreesError as error:
        return str(error)
    return row["error"] or row["wiener"]


def outcomes_of_the_advice(path, error):
    lines = path.read_text().splitlines(keepends=True)
    for header, number in re.findall(r"put the header (\S+) above line (\d+)", error):
        path.write_text("".join([*lines[: int(number) - 1], f"{header}\n", *lines[int(number) - 1 :]]))
        yield outcome(path)
    for number, header in re.findall(r"replace line (\d+), '.*?', by ([\w,]+)", error):
        path.write_text("".join([*lines[: int(number) - 1], f"{header}\n", *lines[int(number) :]]))
        yield outcome(path)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # igraph tells of each attribute that is not there
@pytest.mark.parametrize("seed", seeds(3, 60))
def test_every_value_is_right_or_refused_and_most_are_read(tmp_path, seed):
    """Each seed writes about 550 files."""
    generator, were_read = random.Random(seed), []
    for label in LABELS:
        graph = random_graph(generator, label)
        right = nx.wiener_index(graph)
        for name, write in plain_writers(graph):
            write(str(path := tmp_path / name))
            assert outcome(path) == right, path.read_text()
        for name, write in other_writers(graph):
            write(str(path := tmp_path / name))
            result, data = outcome(path), path.read_bytes()
            were_read.append(result == right)
            assert result == right or isinstance(result, str), data
            if "different graphs" in str(result) and name != "a.xlsx":
                assert right in outcomes_of_the_advice(path, result), (result, data)
    assert sum(were_read) > len(were_read) / 2
