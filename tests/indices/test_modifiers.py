"""Degree-based indices with modifiers, against their definitions."""

import itertools
import math
import random
import re
import tracemalloc
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest
import sympy
from oracles import graph_of, random_blocks
from rdkit import Chem
from sweeps import seeds

import chemtrees as ct
from chemtrees._graphs import two_steps

KINDS = ["degree", "neighbour_sum", "connection", "reverse", "revan"]
TERMS = {
    "zagreb1": lambda a, b: a + b,
    "zagreb2": lambda a, b: a * b,
    "albertson": lambda a, b: abs(a - b),
    "sombor": math.hypot,
    "own=1/(a+b+1)": lambda a, b: 1 / (a + b + 1),
    "own=d^2+1": lambda d: d * d + 1,
}
CHOICES = [
    (term, kind, over, way)
    for term, kind, over, way in itertools.product(TERMS, KINDS, ["", "coindex"], ["", "product", "entropy"])
    if not (over and "d^" in term)
]
FAMILIES = [
    "T[0] = C\nT[1] = CC\nT[k] = C({T[k-1]})C{T[k-2]}",
    "T[0] = C\nT[k] = C1C({T[k-1]})C1C",
    "T[0] = C\nT[k] = C1CC{T[k-1]}1",
    "A[0] =\nA[1] = C(C)(C)C\nA[k] = {A[k-2]}\nT[0] = C\nT[1] = CC\nT[k] = C({A[k]})C{T[k-2]}",
    "A[0] = C\nA[k] = CC{A[k-1]}\nT[k] = {A[k]}(C){A[k]}",
    "*CC(*)c1ccccc1",
    "*C*",
    "acene",
    "[*:1]C1C([*:2])C([*:4])C1[*:3]",
    "cyclo*CC(C)*",
]


def family_of(text):
    if "=" in text:
        return ct.Family.parse(text)
    return ct.polymer(text[5:], cyclic=True) if text.startswith("cyclo") else ct.family(text)


def values_of(graph, kind):
    degree = dict(graph.degree)
    most, least = max(degree.values()), min(degree.values())
    return {
        "degree": lambda v: degree[v],
        "neighbour_sum": lambda v: sum(degree[u] for u in graph[v]),
        "connection": lambda v: len(nx.descendants_at_distance(graph, v, 2)),
        "reverse": lambda v: most + 1 - degree[v],
        "revan": lambda v: most + least - degree[v],
    }[kind]


def by_definition(graph, term, kind, over, way):
    """None where it is undefined, or past the range of a float."""
    value = dict(zip(graph, map(values_of(graph, kind), graph), strict=True))
    items = [(v,) for v in graph] if "d^" in term else nx.non_edges(graph) if over else graph.edges
    terms = [TERMS[term](*map(value.get, item)) for item in items]
    if way == "product":
        if all(isinstance(f, int) for f in terms) or 0 in terms:
            return math.prod(sorted(terms))
        logarithm = math.fsum(map(math.log, terms))
        return math.exp(logarithm) if abs(logarithm) < 708 else None
    if way == "entropy":
        total = sum(terms)
        return (
            None if terms and not total else -math.fsum(f / total * math.log(f / total) for f in terms if f)
        )
    return sum(terms)


def named(choice):
    return ":".join(filter(None, choice))


def assert_equal(compute, expected, what):
    if expected is None:
        with pytest.raises(ct.ChemtreesError):
            compute()
    else:
        assert compute() == (
            expected if isinstance(expected, int) else pytest.approx(expected, rel=1e-9, abs=1e-12)
        ), what


@pytest.mark.parametrize("seed", seeds(2, 20))
def test_any_graph(seed):
    graph = random_blocks(random.Random(seed), 2 + seed % 6)
    for choice in CHOICES:
        assert_equal(
            lambda c=choice: ct.describe(graph, named(c)).popitem()[1], by_definition(graph, *choice), choice
        )
    for kind in KINDS:
        value = values_of(graph, kind)
        assert ct.edge_partition(graph, kind) == Counter(
            tuple(sorted(map(value, edge))) for edge in graph.edges
        )


def test_many_molecules_at_once():
    molecules = [
        "C",
        "CC",
        "CCCC",
        "CC(C)C",
        "C1CC1C",
        "C1CCC1",
        "C12C3C1C23",
        "c1ccc2ccccc2c1",
        "CC1CCC2(C1)CC2CO",
    ]
    graphs = [graph_of(Chem.MolFromSmiles(smiles)) for smiles in molecules]
    for choice in CHOICES:
        values = [next(iter(row.values())) for row in ct.describe_many(molecules, named(choice))]
        assert values == pytest.approx([by_definition(graph, *choice) for graph in graphs]), choice


def test_the_usual_symbols():
    values = ct.describe("CCCC", "ABC4,ZC2,CM2,PM2,MN,NK,Sanskruti index,M1:entropy,GA5:coindex")
    assert list(values.values())[:6] == pytest.approx([2.0809, 3, 5, 16, 26, 4], abs=1e-4)
    assert values["M1:entropy"] == pytest.approx(1.0889, abs=1e-4)


@pytest.mark.parametrize("seed", seeds(10, 150))
def test_families_far_past_the_orders_that_fixed_a_formula(seed):
    generator, text = random.Random(seed), FAMILIES[seed % len(FAMILIES)]
    family = family_of(text)
    far = 9 if text == FAMILIES[0] else 31
    graphs = {k: family.graph(k) for k in (family.first_order, family.first_order + 1, far - 1, far)}
    for choice in generator.sample(CHOICES, 6):
        for k, graph in graphs.items():
            expected = by_definition(graph, *choice)
            assert_equal(lambda c=choice, k=k: family.index(named(c), k), expected, (choice, k))
        if expected is not None:
            by_formula = family.formula(named(choice)).expression.subs("k", far)
            assert abs(sympy.N(by_formula - expected, 20)) <= sympy.S(expected) / 10**9, choice
    kind = generator.choice(KINDS)
    if text != FAMILIES[0]:
        assert family.edge_partition(150, kind) == ct.edge_partition(family.graph(150), kind)


def test_growing_degrees_have_values_and_no_formula():
    binomial = ct.family("binomial")
    assert binomial.index("ABC4", 7) == pytest.approx(ct.describe(binomial.graph(7), "ABC4")["ABC4"])
    with pytest.raises(ct.ChemtreesError, match="grow without bound"):
        binomial.formula("ZC2")


def test_pamams_other_partitions():
    pamam, power = ct.family("pamam"), 2**200
    assert pamam.edge_partition(200, "connection") == {
        (1, 1): 4 * power, (1, 2): 4 * power, (2, 2): 8 * power - 4,
        (2, 3): 28 * power - 16, (3, 3): 20 * power - 9,
    }  # fmt: skip
    assert str(pamam.partition_formulas("neighbor_sum")[5, 5].expression) == "24*2**k - 11"


def changed(text, generator):
    """The equation with one of its numbers raised by 1."""
    equation, *condition = re.split("(?= for )", text, maxsplit=1)
    start = equation.find("=") + 1
    number = generator.choice([m for m in re.finditer(r"(?<!k-)\b\d+", equation) if m.start() >= start])
    return f"{equation[: number.start()]}{int(number[0]) + 1}{equation[number.end() :]}{''.join(condition)}"


PRINTED = [
    "ABC4", "GA5", "zagreb2:reverse:product", "randic:product", "abc:product", "zagreb1:entropy",
    "randic:entropy", "zagreb2:coindex", "own=d^3:connection", "ZP=x^(a+b)", "R=(a*b)^alpha",
    "own=(a+b)^alpha*x^(a*b):revan",
]  # fmt: skip


@pytest.mark.parametrize("index", PRINTED)
@pytest.mark.parametrize("name", ["pamam", "n-alkane", pytest.param("acene", marks=pytest.mark.slow)])
def test_what_is_printed_is_proved_and_is_wrong_once_changed(name, index):
    family, generator = ct.family(name), random.Random(index)
    formula = family.formula(index)
    for whole in (str(formula), formula.latex()):
        assert "\nproved:" in str(family.check_formula(whole, index))
    closed_form = str(formula).splitlines()[1].partition(":")[2].strip()
    refuted = 0
    for _ in range(2):
        try:
            assert not family.check_formula(text := changed(closed_form, generator), index), text
            refuted += 1
        except ct.ChemtreesError as error:
            assert "not proved" not in str(error), text
    assert refuted


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["pamam", "n-alkane"])
def test_a_printed_partition(run, name, kind):
    printed = run("formula", name, "--partition", "--degrees", kind).stdout
    check = ["formula", name, "--partition", "--degrees", kind, "--check"]
    assert "wrong" not in run(*check, printed).stdout
    for line in printed.splitlines()[-2:]:
        assert re.search(
            r"wrong: .* but m\(\d+,\d+\) of", run(*check, changed(line, random.Random(0)), status=1).stdout
        )


@pytest.mark.parametrize(
    "left",
    ["m(2,3)", "m_{2,3}", "|E_{2,3}|", r"\left|E_{(3,2)}(D[n])\right|", "E_{23}", "|E_(2,3)(G)|", "m₂₃"],
)
def test_the_ways_to_write_a_count(left):
    pamam = ct.family("pamam")
    assert pamam.check_formula(f"{left} = 28*2^n - 14", partition=True)
    assert "but m(2,3) of pamam is 14" in str(pamam.check_formula(f"{left} = 28*2^n - 13", partition=True))


def test_powers_of_alpha_as_papers_write_them():
    chain = ct.family("n-alkane")
    assert chain.check_formula(r"R_\alpha(G) = 2^{\alpha+1} + (n-3)2^{2\alpha}, n \ge 3", "R=(a*b)^alpha")
    wrong = chain.check_formula("R_α(G) = 2^(α+1) + (n-2)4^α, n ≥ 3", "R=(a*b)^alpha")
    assert "the coefficient of 4^alpha in R" in str(wrong)
    with pytest.raises(ct.ChemtreesError, match="not proved"):
        chain.check_formula("2x^3 + (n-3)x^4 + 0*log(x) for n >= 3", "ZP=x^(a+b)")
    assert not chain.check_formula("2x^3 + (n-3)x^4 + log(x) for n >= 3", "ZP=x^(a+b)")


@pytest.mark.parametrize(
    ("left", "index"),
    [("M1(G)", "zagreb1"), ("M_{2}(D_n)", "zagreb2"), ("F(G)", "forgotten"), ("|E(G)|", "edges"),
     ("|V|", "size"), ("first Zagreb index", "zagreb1"), ("ZC_2(D[n])", "zagreb2:connection"),
     ("PI_v(G)", "vertex_pi")],
)  # fmt: skip
def test_a_left_side_names_the_index(left, index):
    pamam = ct.family("pamam")
    check = pamam.check_formula(f"{left} = {str(pamam.formula(index).expression).replace('k', 'n')}")
    assert check.ok
    assert str(check).startswith(f"read as:       {index}: a(k) =")


def test_a_whole_paper(run):
    Path("paper.txt").write_text(
        "# Theorem 1\nM1(G) = 4n - 6 for n > 1\n\nW(G) = n^3/6\nH(G) = n\nQ(G) = n\n"
    )
    told = run("formula", "n-alkane", "--check", "|V(G)| = n", "--check-file", "paper.txt", status=1).stdout
    assert told.endswith("5 statements: 2 proved, 2 wrong, 1 undecided\n")
    assert "but harary of" in told
    assert "but harmonic of" in told
    assert run("formula", "n-alkane", "--check", "|V| = n", "--check", "a(n) = C(n+1,3)").stdout.endswith(
        "2 proved\n"
    )
    run("formula", "n-alkane", "--check", "|V| = n", "--check", "(n", status=2)


def test_describe_with_the_partition(run):
    told = run("describe", "--smiles", "CCCC", "--smiles", "C", "--index", "M1", "--partition").stdout
    assert told.splitlines() == ["name,smiles,M1,partition,error", ",CCCC,10,2*x*y^2 + x^2*y^2,", ",C,0,0,"]
    chain = run(
        "describe",
        "--smiles",
        "*C*",
        "--repeat",
        10**9,
        "--index",
        "size",
        "--partition",
        "--degrees",
        "connection",
    )
    assert f",2*x*y + 2*x*y^2 + {10**9 - 5}*x^2*y^2," in chain.stdout


def test_the_audit_and_the_plug_in(tmp_path):
    molecules = list(ct.isomers(6))
    rows = [
        f"{smiles},{ct.describe(smiles, 'ABC4')['ABC4'] + (smiles == molecules[0]):.3f}"
        for smiles in molecules
    ]
    (tmp_path / "t.csv").write_text("\n".join(["smiles,ABC4", *rows]))
    assert [result.verdict for result in ct.validate_table(tmp_path / "t.csv").results] == [
        "wrong",
        *["agree"] * 4,
    ]
    from chemtrees._describe.rdkit_plugin import _Descriptor
    from chemtrees._indices.selection import chosen_index

    assert _Descriptor(chosen_index("zagreb2:reverse"))(Chem.MolFromSmiles("CCCC")) == 5


@pytest.mark.parametrize(
    ("index", "message"),
    [
        ("abc:reverse:connection", "two kinds of degree"),
        ("ABC4:revan", "two kinds of degree"),
        ("wiener:product", "not a degree-based index"),
        ("abc:product:entropy", "both combine"),
        ("abc:prodcut", "did you mean 'product'"),
        ("own=a+b-4:entropy", "not negative"),
        ("own=1/(a+b-3)", "undefined for a bond between the degrees 1 and 2"),
        ("own=1/(d-1):connection", "undefined for a vertex of degree 1"),
        ("own=d:coindex", "a term in a and b"),
        ("own=a*b*d", "use one kind"),
        ("own=x^(a+b)", "has a formula and no value"),
    ],
)
def test_bad_input(index, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.describe("CCCC", index)


def test_a_product_is_exact_within_the_limit():
    pamam = ct.family("pamam")
    assert pamam.index("PM2", 10) == math.prod((a * b) ** m for (a, b), m in pamam.edge_partition(10).items())
    for index, message in [
        ("PM2", "past the limit of 20,000,000"),
        ("randic:product", "too small for a float"),
    ]:
        with pytest.raises(ct.ChemtreesError, match=message):
            pamam.index(index, 100)


@pytest.mark.parametrize("seed", range(8))
def test_connection_numbers_in_batches_equal_those_of_a_search(seed, monkeypatch):
    monkeypatch.setattr(two_steps, "_PAIRS_AT_ONCE", 1 + 10 * seed)
    monkeypatch.setattr(two_steps, "_HUBS", 2 * seed)
    graph = random_blocks(random.Random(seed), blocks=12)
    graph.add_edges_from(("hub", vertex) for vertex in list(graph)[::3])
    at_two = {vertex: len(nx.descendants_at_distance(graph, vertex, 2)) for vertex in graph}
    assert ct.describe(graph, "ZC2") == {"ZC2": sum(at_two[u] * at_two[v] for u, v in graph.edges)}


def test_connection_numbers_at_a_hub_need_little_memory():
    rim = 4_000
    wheel = nx.wheel_graph(rim + 1)
    ct.describe(nx.wheel_graph(5), "ZC2")  # so that no import is counted
    tracemalloc.start()
    try:
        value = ct.describe(wheel, "ZC2")["ZC2"]
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert value == rim * (rim - 3) ** 2  # nothing is at distance 2 from the hub
    assert peak < rim**2  # less than one byte for each pair


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.windmill_graph(1_000, 3), 1_000 * 1_998**2),
        (nx.wheel_graph(2_001), 2_000 * 1_997**2),
        (nx.complete_bipartite_graph(3, 2_000), 6_000 * 2 * 1_999),
    ],
)
def test_the_walks_through_a_hub_are_not_listed(graph, expected, monkeypatch):
    monkeypatch.setattr(two_steps, "MAX_WALKS", 20 * len(graph))
    assert ct.describe(graph, "ZC2") == {"ZC2": expected}
    monkeypatch.setattr(two_steps, "_HUBS", 0)
    with pytest.raises(ct.ChemtreesError, match="walks of two bonds than the limit"):
        ct.describe(graph, "ZC2")


@pytest.mark.parametrize(
    ("term", "usual", "other"),
    [
        ("(a+b)/2sqrt(ab)", "((a+b)/2)*sqrt(a*b)", "(a+b)/(2*sqrt(a*b))"),
        ("1/ab", "(1/a)*b", "1/(a*b)"),
        ("1/2(a-b)^2 - 1", "(1/2)*(a-b)^2-1", "1/(2*(a-b)^2)-1"),
        ("2^2d", "2^2*d", "2^(2*d)"),
    ],
)
def test_a_term_with_two_readings_is_refused_with_both(term, usual, other):
    with pytest.raises(ct.ChemtreesError) as error:
        ct.describe("CC(C)CC", f"own={term}")
    assert f"can mean {usual} or {other};" in str(error.value)


def test_a_term_with_one_reading_is_read():
    terms = {"(a+b)/(2sqrt(ab))": "AG", "a^2b^2": "HM2", "a^2b+ab^2": "ReZG3", "[(a+b)/2]*2": "M1"}
    terms |= {"1.5^(a+b)": "other=(3/2)^(a+b)", "2sqrt(ab)/(a+b)": "GA"}
    for term, index in terms.items():
        own, expected = ct.describe("CC(C)CC", [f"own={term}", index]).values()
        assert own == pytest.approx(expected)


def test_a_product_far_past_the_limit_says_about_once():
    with pytest.raises(ct.ChemtreesError, match=r"needs about 10\^"):
        ct.family("pamam").index("zagreb2:product", 1_000)
