from itertools import chain
from pathlib import Path

import networkx as nx
import pytest
from oracles import canonical, graph_of
from rdkit import Chem

import chemtrees as ct

A000602 = [1, 1, 1, 2, 3, 5, 9, 18, 35, 75, 159, 355, 802, 1858, 4347, 10359, 24894, 60523, 148284, 366319]


def test_counts_equal_the_oeis():
    assert [ct.count_isomers(n) for n in range(1, 21)] == A000602
    assert [sum(1 for _ in ct.isomers(n)) for n in range(1, 21)] == A000602
    assert [ct.count_isomers(n) for n in (24, 32)] == [14490245, 27711253769]


@pytest.mark.parametrize("n", range(3, 15))
def test_sets_equal_those_of_networkx(n):
    trees = [
        (max(dict(t.degree).values()), canonical(ct.to_smiles(t, skeleton=True)))
        for t in nx.nonisomorphic_trees(n)
    ]
    for degree in (1, 2, 3, 4, 5, 99):
        expected = sorted(smiles for greatest, smiles in trees if greatest <= degree)
        assert sorted(map(canonical, ct.isomers(n, max_degree=degree))) == expected
        assert ct.count_isomers(n, max_degree=degree) == len(expected)


@pytest.mark.parametrize(("n", "shares"), [(1, 3), (2, 1), (6, 9), (12, 7), (15, 100)])
def test_shares_add_up_to_the_whole(n, shares):
    parts = [list(ct.isomers(n, part=(i, shares))) for i in range(1, shares + 1)]
    assert list(chain(*parts)) == list(ct.isomers(n))
    assert max(map(len, parts)) - min(map(len, parts)) <= 1


def test_a_share_of_a_huge_list():
    assert len(set(ct.isomers(28, part=(600_000, 617_105)))) in (1000, 1001)


@pytest.mark.parametrize("n", [1, 2, 9, 10])
def test_the_wiener_filter(n):
    values = {smiles: nx.wiener_index(graph_of(Chem.MolFromSmiles(smiles))) for smiles in ct.isomers(n)}
    for w in range(170):
        shares = (ct.isomers(n, wiener=w, part=(i, 3)) for i in (1, 2, 3))
        assert list(chain(*shares)) == [smiles for smiles, value in values.items() if value == w]


def test_command(run):
    listing = run("isomers", 12).stdout
    assert listing.split() == list(ct.isomers(12))
    assert run("describe", "-", stdin=listing).stderr.startswith("355 records: 355 described")
    assert run("isomers", 500, "--count").stdout == f"{ct.count_isomers(500)}\n"
    assert run("isomers", 7, "--wiener", 48, "--count").stdout == "2\n"
    assert (
        run("isomers", 7, "--wiener", 47, status=1).stdout == run("isomers", 1, "--part", "1/2").stdout == ""
    )
    run("isomers", 6, "-o", "out.sdf")
    assert sorted(mol.GetIntProp("wiener") for mol in Chem.SDMolSupplier("out.sdf")) == [28, 29, 31, 32, 35]
    run("isomers", 8, "-o", "octanes.svg")
    assert Path("octanes.svg").read_text().count("bond-6 ") >= 18


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("40", "62,481,801,147,341 isomers"),
        ("1001 --count", "past the limit of 1,000"),
        ("0", "at least 1"),
        ("8 --part 0/3", "at least 1"),
        ("8 --part 4/3", "no part 4 of 3"),
        ("8 --part x", "must look like"),
        ("16 -o out.png", "10,359 structures are past the limit"),
    ],
)
def test_refusals(run, arguments, message):
    assert message in run("isomers", *arguments.split(), status=2).stderr


def test_arguments_are_checked_at_the_call():
    for n in (50, 2.0):
        with pytest.raises(ct.ChemtreesError):
            ct.isomers(n)
