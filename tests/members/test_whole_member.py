"""The indices that depend on the whole member: eccentricities, mostar, harary and balaban_j."""

import json
import math
import random
from collections import Counter
from decimal import Decimal

import networkx as nx
import pytest
import sympy
from oracles import brute_force, brute_force_extra, random_blocks
from sweeps import seeds
from test_rings import random_family

import chemtrees as ct
from chemtrees._errors import NoFormula
from chemtrees._families.catalog import BUILT_INS
from chemtrees._formulas.signs import is_never_negative
from chemtrees._members.recurrent_members import OF_THE_CENTRE

SIX = [*OF_THE_CENTRE, "harary", "balaban_j"]
UNITS = [
    "*CC(*)c1ccccc1",
    "*C1CC1*",
    "*c1ccc(*)s1",
    "*C(*)CCCCCCCCC",
    "*C1C(CCC)CCC1(*)",
    "*C12CC(*)(C1)C2",
    "*CC*",
]


def counted_pairs(graph):
    ordered = Counter(d for _, row in nx.all_pairs_shortest_path_length(graph) for d in row.values())
    return [len(graph), *(ordered[distance] // 2 for distance in range(1, len(ordered)))]


def assert_equal_to_brute_force(family, order):
    graph = family.graph(order)
    expected = brute_force(graph) | brute_force_extra(graph)
    for name in SIX:
        assert family.index(name, order) == pytest.approx(expected[name], rel=1e-12), (name, order)
    assert family.distance_counts(order) == ct.distance_counts(graph) == counted_pairs(graph)


def assert_formulas_hold_far_on(family):
    """The descent is compared with brute force elsewhere. Returns how many formulas there are."""
    members, proved = family.members, 0
    for name in OF_THE_CENTRE:
        try:
            formula = family.formula(name)
        except NoFormula:
            continue
        proved += 1
        far = family.first_order + 2 * members.terms(name).bound + 130
        for order in range(far, far + 4):
            expected = members.whole.by_descent(name, order)
            assert family.index(name, order) == expected, (name, order)
            assert (
                formula.expression is None
                or abs(formula.expression.subs("k", order) - expected).expand() == 0
            )
    return proved


@pytest.mark.parametrize("name", BUILT_INS)
@pytest.mark.slow
def test_every_built_in_family(name):
    family = ct.family(name)
    for order in range(family.first_order, family.first_order + 12):
        if 0 < family.size(order) < 130:
            assert_equal_to_brute_force(family, order)
    assert all(family.formula(index).expression is not None for index in OF_THE_CENTRE)


@pytest.mark.parametrize("name", ["binomial", "fibonacci", "binary-fibonacci", "ppi", "frechet", "n-alkane"])
def test_their_formulas_hold_far_on(name):
    assert assert_formulas_hold_far_on(ct.family(name)) == 4


@pytest.mark.parametrize("seed", seeds(5, 30))
def test_random_rules(seed):
    family = random_family(seed)[1]
    for order in range(family.first_order, family.first_order + 7):
        if 0 < family.size(order) < 70:
            assert_equal_to_brute_force(family, order)
    proved = assert_formulas_hold_far_on(family)
    if seed < 5:  # these are known to have formulas, which not all rules do
        assert proved == 4


@pytest.mark.parametrize("unit", UNITS)
def test_repeat_units_with_and_without_end_groups(unit):
    for family in (ct.polymer(unit), ct.polymer(unit, start="*C1CC1", end="*" + "C" * 17)):
        for order in (1, 2, 5, 6):
            assert_equal_to_brute_force(family, order)
        assert assert_formulas_hold_far_on(family) == 4


def random_unit(seed):
    generator = random.Random(seed)
    graph = random_blocks(generator, generator.randint(1, 4))
    closures = {edge: f"%{number + 10}" for number, edge in enumerate(graph.edges)}
    head, tail = (generator.choice(list(graph)) for _ in range(2))
    return ".".join(
        "[U]"
        + "".join(label for edge, label in closures.items() if atom in edge)
        + "(*)" * [head, tail].count(atom)
        for atom in graph
    )


@pytest.mark.parametrize("seed", seeds(4, 12))
def test_random_units_equal_the_built_chain(seed):
    family = ct.polymer(random_unit(seed))
    assert assert_formulas_hold_far_on(family) == 4
    assert ct.describe(random_unit(seed), SIX, repeat=301) == pytest.approx(
        ct.describe(family.graph(301), SIX), rel=1e-12
    )


@pytest.mark.parametrize("order", [4002, 4003, 9000])
def test_long_chains_keep_twelve_digits(order):
    family = ct.polymer("*CC(*)C1CC1", start="*CCCCCCC", end="*c1ccccc1")
    graph = family.graph(order)
    assert {name: family.index(name, order) for name in SIX} == pytest.approx(
        ct.describe(graph, SIX), rel=1e-12
    )
    assert family.distance_counts(order) == ct.distance_counts(graph)


def test_an_endless_chain():
    alkane, order = ct.family("n-alkane"), 10**100
    assert alkane.index("balaban_j", order) == pytest.approx(math.pi, rel=1e-13)  # Balaban's limit
    assert alkane.index("harary", order) == pytest.approx(
        order * (math.log(order) + float(sympy.EulerGamma) - 1), rel=1e-13
    )
    assert alkane.index("mostar", order + 1) == order**2 // 2
    with pytest.raises(ct.ChemtreesError, match="limit of 10,000,000 distances"):
        alkane.distance_counts(order)


@pytest.mark.parametrize(
    ("name", "index", "statement"),
    [
        ("binomial", "eccentric_connectivity", "(3k - 2)*2^k - 2k + 2 for k >= 1"),
        ("binomial", "mostar", "4^k - (k + 1)*2^k for k >= 1"),
        (
            "fibonacci",
            "eccentric_connectivity",
            "((18k-7)F(k) + (14k-5)F(k+1) - 5(-1)^k F(k-1))/10 - k + 1 for k >= 1",
        ),
        ("binary-fibonacci", "diameter", "2k - 3 for k >= 2"),
        ("pamam", "mostar", "4096*4^k - (896k + 3456)*2^k + 260 for k >= 0"),
        ("n-alkane", "radius", "floor(n/2) for n >= 1"),
    ],
)
def test_known_forms_are_proved_and_near_misses_are_not(name, index, statement):
    assert ct.family(name).check_formula(statement, index).ok
    assert not ct.family(name).check_formula(f"floor(k/500) + {statement}".replace("k", "n"), index).ok


@pytest.mark.parametrize(
    "rules", ["T[0] = C\nT[1] = C\nT[2] = C\nT[k] = {T[k-1]}{T[k-3]}", "T[0] = C\nT[k] = C{T[k-1]}"]
)
def test_a_printed_formula_reads_back(rules):
    family = ct.Family.parse(rules)
    formula = family.formula("radius")
    assert family.check_formula(str(formula), "radius").ok
    assert [formula.expression.subs("k", k) for k in range(9, 16)] == [
        nx.radius(family.graph(k)) for k in range(9, 16)
    ]


def test_a_change_that_comes_late_is_not_missed():
    """The fixed arm is the longest until order 60, so a fit to the early orders would be wrong."""
    family = ct.Family.parse(
        f"A[0] = C\nA[k] = C({{A[k-1]}}){{A[k-1]}}\nT[k] = C({'C' * 61})({{A[k]}}){{A[k]}}"
    )
    formula = family.formula("diameter")
    assert formula.valid_from == 60
    assert formula.expression == sympy.sympify("2*k + 2")


def test_without_a_proof_the_reason_is_given_and_values_are_compared(run, tmp_path):
    (tmp_path / "comb").write_text("A[0] = C\nA[k] = C{A[k-1]}\nT[0] = C\nT[k] = CCC({A[k]}){T[k-1]}")
    assert "could not be shown" in run("formula", "comb", "--index", "radius", status=2).stderr
    assert (
        "no formula to prove it against"
        in run("formula", "comb", "--index", "diameter", "--check", "4k", status=2).stderr
    )
    assert (
        "at order 40"
        in run("formula", "comb", "--index", "diameter", "--check", "4k+floor(k/40)", status=1).stdout
    )
    assert "past the limit" in run("index", "comb", 10**7, "--index", "radius", status=2).stderr


def test_members_far_too_large_to_build(run):
    assert run("index", "binary-fibonacci", 40, "--index", "diameter").stdout == "77\n"
    (row,) = json.loads(run("index", "pamam", 30, "--index", "all", "--format", "json").stdout)
    counts = ct.family("pamam").distance_counts(30)
    assert row["diameter"] == len(counts) - 1 == 14 * 30 + 17
    assert row["wiener"] == sum(distance * count for distance, count in enumerate(counts))
    assert ct.family("pamam").index("balaban_j", 6) == pytest.approx(
        ct.describe(ct.family("pamam").graph(6))["balaban_j"], rel=1e-12
    )


def test_a_harary_index_past_the_floats(run):
    text = run("index", "complete-binary", 530, "--index", "harary", "--format", "json").stdout
    pairs, harary = math.comb(2**531 - 1, 2), json.loads(text, parse_float=Decimal)[0]["harary"]
    assert pairs // 1060 < harary < pairs // 1050  # nearly all pairs are nearly the diameter apart


def test_distances_as_rows(run):
    result = run("index", "binary-fibonacci", "0,3", "--distances", "--format", "csv")
    assert result.stdout == "order,distance,pairs\n0,0,0\n3,0,4\n3,1,3\n3,2,2\n3,3,1\n"
    run("index", "pamam", 1, "--distances", "--index", "wiener", status=2)


def test_a_sign_is_proved_only_if_it_holds():
    assert is_never_negative(lambda n: 3**n - 2**n + n, 4)
    assert not is_never_negative(lambda n: 10**9 * 2**n - 3**n, 2)
    assert not is_never_negative(lambda n: 10**6 - n, 2)
