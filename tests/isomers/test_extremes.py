import csv
import random
from functools import cache
from itertools import islice
from pathlib import Path

import networkx as nx
import pytest
from oracles import canonical
from rdkit import Chem
from sweeps import seeds, slow

import chemtrees as ct
from chemtrees._indices.selection import chosen_indices
from chemtrees._indices.table import INDICES
from chemtrees._isomers import batches
from chemtrees._isomers.edge_sums import is_an_edge_sum
from chemtrees._isomers.extremes import ENDS, Extremes
from chemtrees._isomers.selection import Selection

EDGE_SUMS = [name for name, index in INDICES.items() if is_an_edge_sum(index)]


@cache
def trees(n, max_degree):
    """networkx's list, which owes nothing to ours."""
    graphs = (tree for tree in nx.nonisomorphic_trees(n) if max(dict(tree.degree).values()) <= max_degree)
    return [canonical(ct.to_smiles(tree, skeleton=True)) for tree in graphs]


def assert_equal_brute_force(indices, sizes, max_degree, where=None, keep=lambda row: True):
    chosen = chosen_indices(indices)
    search, canonical_of = Extremes(Selection(sizes, max_degree, where), chosen), cache(canonical)
    for n in sizes:
        rows = zip(trees(n, max_degree), ct.describe_many(trees(n, max_degree), indices), strict=True)
        rows = [(smiles, row) for smiles, row in rows if keep(row)]
        listed = list(ct.isomers(n, max_degree=max_degree))
        for index in chosen:
            for end, best in zip(ENDS, (min, max), strict=True):
                value, found = best(row[index.name] for _, row in rows), search.at(n, index, end)
                tied = [smiles for smiles, row in rows if abs(row[index.name] - value) < 1e-9]
                smiles = list(found.smiles())
                assert (found.value, found.count) == (pytest.approx(value), len(tied)), (index.name, n, end)
                assert sorted(map(canonical_of, smiles)) == sorted(tied), (index.name, n, end)
                assert smiles[0] == min(smiles, key=listed.index)


def test_which_indices_need_no_listing():
    assert {name for name in EDGE_SUMS if not INDICES[name].term} == {
        *("wiener", "mean_distance", "kirchhoff", "schultz", "gutman", "mti", "polarity", "paths2", "paths3"),
        *("szeged", "edge_szeged", "mostar", "vertex_pi", "edge_pi", "size", "edges"),
    }
    assert {name for name, index in INDICES.items() if index.term} <= set(EDGE_SUMS)


@pytest.mark.parametrize(
    ("largest", "max_degree"), [(10, 4), (8, 3), (8, 6), slow(14, 4), slow(14, 3), slow(14, 6), slow(13, 99)]
)
def test_the_knapsack_equals_brute_force(largest, max_degree):
    assert_equal_brute_force(EDGE_SUMS, range(3, largest + 1), max_degree)


@pytest.mark.parametrize("seed", seeds(2, 60))
def test_random_own_indices(seed):
    generator = random.Random(seed)
    terms = ["a*b", "abs(a - b)", "min(a, b)", "sqrt(a*b)", "1/(a + b)", "log(a*b)", "(sqrt(a) + sqrt(b))"]
    mixed = [
        " + ".join(f"({generator.randint(-3, 3)})*{t}" for t in generator.sample(terms, k)) for k in (1, 2, 3)
    ]
    own = [f"x{k}={term}" for k, term in enumerate([*mixed, f"abs(d - {generator.randint(1, 4)})^0.5"])]
    assert_equal_brute_force(own, [generator.randint(4, 11), 12], generator.choice([3, 4, 6]))


def test_the_listing_equals_brute_force(monkeypatch):
    monkeypatch.setattr(batches, "_VERTICES_IN_A_BATCH", 200)
    others = [name for name in INDICES if name not in EDGE_SUMS]
    assert_equal_brute_force([*others, "abc:revan", "NK"], [10], 4)
    assert_equal_brute_force(["W", "harmonic"], [9, 12], 4, "W mod 4 == 0", lambda row: row["W"] % 4 == 0)


@pytest.mark.parametrize(
    ("index", "ten", "twenty", "thousand"),
    [
        ("wiener", (108, 1, 165, 1), (613, 1, 1330, 1), (4828050, 166666500)),
        ("mostar", (40, 1, 62, 4), (180, 1, 306, 6), (499000, 988444)),
        ("zagreb2", (32, 1, 54, 1), (72, 1, 136, 5), (3992, 7974)),
        ("randic", (4.154701, 1, 4.914214, 1), (8.25, 5, 9.914214, 1), (416.616025, 499.914214)),
        ("abc", (6.323521, 1, 7.317473, 1), (13.217075, 2, 15.247318, 6), (686.755378, 786.082089)),
        ("sombor", (24.271126, 1, 37.900911, 1), (52.555397, 1, 86.00775, 5), (2824.413979, 4626.2165)),
    ],
)
def test_known_extremes(index, ten, twenty, thousand):
    for n, expected in ((10, ten), (20, twenty)):
        least, greatest = ct.extremes(n, index)
        assert (round(least.value, 6), least.count, round(greatest.value, 6), greatest.count) == expected
    for extreme, value in zip(ct.extremes(1000, index), thousand, strict=True):
        assert round(extreme.value, 6) == value
        some = list(islice(extreme.smiles(), 4 if index in ("abc", "mostar") else 1))
        assert len(set(map(canonical, some))) == len(some)
        for smiles in some:
            assert ct.describe(smiles, [index, "size"]) == {index: pytest.approx(extreme.value), "size": 1000}


@pytest.mark.parametrize(("n", "max_degree"), [(200, 4), (61, 3), (30, 29), slow(1000, 4)])
def test_a_constant_index_counts_every_isomer(n, max_degree):
    least, _ = ct.extremes(n, "one=sqrt(2)", max_degree=max_degree)
    assert least.count == ct.count_isomers(n, max_degree=max_degree)


@pytest.mark.parametrize("power", [30, 1900])
def test_terms_that_no_float_tells_apart(power):
    expected = [list(extreme.smiles()) for extreme in ct.extremes(14, "M2")]
    for where in (None, "W > 0"):
        found = ct.extremes(14, f"x=sqrt(2) + a*b/10^{power}", where=where)
        assert [list(extreme.smiles()) for extreme in found] == expected


def test_the_smallest_alkanes(run):
    rows = list(csv.reader(run("extremes", "1..3", "--index", "W,chi2", "--format", "csv").stdout.split()))
    assert rows[0] == ["carbons", "index", "extreme", "value", "isomers", "smiles"]
    assert [row[3:] for row in rows[1::4]] == [["0", "1", "C"], ["1", "1", "CC"], ["4", "1", "CCC"]]
    assert [extreme.value for n in (1, 2, 3) for extreme in ct.extremes(n, "leaves")] == [0, 0, 2, 2, 2, 2]
    assert ct.extremes(3, "AZI")[0].value == 16
    assert ct.extremes(7, "x=1/(a + b - 8)")[0].count == 1  # no heptane has two quaternary carbons


def test_closed_forms(run):
    def exact(n, index):
        heading, *lines = run("extremes", n, "--index", index).stdout.splitlines()
        return [line[heading.index("exact") : heading.index("isomers")].strip() for line in lines]

    assert exact(10, "randic") == ["(9 + 2√3)/3", "(7 + 2√2)/2"]
    assert exact(4, "J,harary") == ["(3 + 2√6)/4", "3√15/5", "13/3", "9/2"]
    assert exact(3, "x=1 - sqrt(a*b),y=-1/(sqrt(a) + sqrt(b)),z=log(a*b),energy,W")[::2] == [
        *("2 - 2√2", "2 - 2√2", "", "", ""),
    ]


def test_every_tied_isomer_is_written(run):
    arguments = ["extremes", 10, "--index", "mostar", "--names"]
    rows = list(csv.DictReader(run(*arguments, "--all", "--format", "csv").stdout.splitlines()))
    assert [(row["extreme"], row["isomers"]) for row in rows] == [("least", "1"), *[("greatest", "4")] * 4]
    assert [row["name"] for row in rows] == [ct.alkane_name(row["smiles"]) for row in rows]
    assert len(run(*arguments, "--format", "csv").stdout.splitlines()) == 3
    run(*arguments, "-o", "a.sdf")
    written = [(mol.GetProp("_Name"), mol.GetProp("value")) for mol in Chem.SDMolSupplier("a.sdf")]
    assert written == [(row["name"], row["value"]) for row in rows]
    run(*arguments, "-o", "d/")
    assert len(list(Path("d").glob("C10-greatest-mostar-?.sdf"))) == 4


def test_a_condition_on_the_size_alone_needs_no_listing(run):
    table = run("extremes", "99..102", "--index", "W", "--where", "n mod 2 == 0", "--format", "csv").stdout
    assert [row["carbons"] for row in csv.DictReader(table.split())] == ["100", "100", "102", "102"]
    assert "with 4 carbons fits" in run("extremes", "4..5", "--index", "W", "--where", "leaves > 3").stderr
    assert "no isomer" in run("extremes", 9, "--index", "W", "--where", "W < 0", status=1).stderr
    with pytest.raises(ct.ChemtreesError, match="no isomer"):
        ct.extremes(5, "W", max_degree=1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("5..27 --index W,J", "stop at 26 carbons"),
        ("40 --index W --where leaves>3", "--where has an index"),
        ("40 --index abc:revan", "abc:revan is not a simple sum"),
        ("1001 --index W", "past the limit of 1,000"),
        ("200 --index M1 --all", "past the limit of 100,000 isomers"),
        ("40 --index M1 -o a.png", "past the limit of 400"),
        ("2..5 --index AZI", "no AZI for ethane"),
        ("80 --index x=1/(a+b-8)", "between the degrees 4 and 4"),
        ("8 --index W --names --max-degree 6", "only alkanes have names"),
    ],
)
def test_refusals(run, arguments, message):
    result = run("extremes", *arguments.split(), status=2)
    assert message in result.stderr
    assert not result.stdout
