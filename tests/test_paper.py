import random

import networkx as nx
import pytest
import sympy
from oracles import random_tree

import chemtrees as ct
from chemtrees import paper

F = paper.fibonacci_numbers(60)


def rooted(graph):
    return paper.Rooted(len(graph), sum(nx.shortest_path_length(graph, 0).values()), nx.wiener_index(graph))


@pytest.mark.core
@pytest.mark.parametrize("seed", range(10))
def test_joining_rules_equal_brute_force(seed):
    generator = random.Random(seed)
    a, b = (random_tree(generator, generator.randint(1, 15)) for _ in range(2))
    joined = nx.disjoint_union(a, b)
    joined.add_edge(0, len(a))
    assert paper.corollary_1(rooted(a), rooted(b)) == rooted(joined)
    merged = nx.contracted_nodes(joined, 0, len(a), self_loops=False)
    assert paper.lemma_1(rooted(a), rooted(b)) == rooted(merged)


@pytest.mark.core
@pytest.mark.parametrize(
    ("name", "route"),
    [
        ("binomial", paper.binomial_by_corollary_1),
        ("fibonacci", paper.figure_4),
        ("binary-fibonacci", paper.lemma_3_corrected),
    ],
)
def test_the_papers_route_equals_the_closed_form(name, route):
    family = ct.family(name)
    for k in range(family.first_order, 200):
        assert route(k) == family.wiener(k)
    with pytest.raises(ct.ChemtreesError, match="at least"):
        route(family.first_order - 1)


def test_equation_23_as_printed_fails_on_butane():
    D, W = ct.family("binary-fibonacci").root_distance, {1: 0, 2: 1}
    for k in (3, 4, 5):
        W[k] = W[k - 1] + W[k - 2] + F[k + 1] * D(k - 2) + (F[k] - 1) * D(k - 1) + F[k + 1] * (F[k] - 1)
    assert [W[3], W[4], W[5]] == [5, 29, 142]
    assert nx.is_isomorphic(ct.binary_fibonacci_tree(3), nx.path_graph(4))
    assert nx.wiener_index(nx.path_graph(4)) == 10


def test_figure_4_in_doubles_is_wrong_from_order_37():
    W = {1: 1, 2: 4}
    for i in range(3, 40):
        d1, d2 = 0.2 * ((i - 1) * F[i + 1] + (i + 1) * F[i - 1]), 0.2 * ((i - 2) * F[i] + i * F[i - 2])
        W[i] = W[i - 1] + W[i - 2] + F[i + 1] * d2 + F[i] * d1 + F[i + 1] * F[i]
    assert min(k for k in W if round(W[k]) != paper.figure_4(k)) == 37


def test_equation_17_needs_a_2():
    z, phi = sympy.Rational(1, 7), (1 + sympy.sqrt(5)) / 2

    def error(numerator):
        bracket = 1 / (1 - phi * z) ** 2 + 1 / (1 - (1 - phi) * z) ** 2 - numerator / (1 - z - z**2)
        return sympy.simplify(bracket / (5 * z) - z / (1 - z - z**2) ** 2)

    assert error(2) == 0 != error(z)
