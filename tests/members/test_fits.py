"""Families that a function builds, fits, and statements that are tested on built members."""

import random
import re

import networkx as nx
import pytest
import sympy
from rdkit import Chem

import chemtrees as ct

k, m, n = sympy.symbols("k m n")


def paths(size_of):
    """A family of paths whose size is any function, so that a fit of `size` is a fit of that function."""
    if size_of.__code__.co_argcount == 1:
        return ct.Family.from_function(lambda a: nx.path_graph(size_of(a)))
    return ct.Family.from_function(lambda a, b: nx.path_graph(size_of(a, b)))


def test_generators_of_networkx_work_from_the_command_line(run):
    wheel = run("formula", "--python", "networkx:wheel_graph", "--first-order", 4).stdout
    assert "a(k) = k^2 - 3*k + 2 for k >= 4" in wheel
    assert re.search(
        r"fitted: +from the orders 4 to 9, and it agrees on \d+ further members; not proved", wheel
    )
    grid = run("formula", "--python", "networkx:grid_2d_graph").stdout
    assert "a(m,n) = m*n*(m + n)*(m*n - 1)/6 for m >= 1 and n >= 1" in grid


def test_a_function_in_a_file_gives_molecules_and_the_file_is_never_overwritten(run, tmp_path):
    (tmp_path / "mine.py").write_text("def glycol(k):\n    return 'O' + 'CCO' * k\n")
    assert run("generate", "--python", "mine.py:glycol", 2).stdout.split()[0] == "OCCOCCO"
    assert "a(k) = 3*k + 1" in run("formula", "--python", "mine.py:glycol", "--index", "size").stdout
    run("formula", "--python", "mine.py:glycol", "-o", "mine.py", status=2)
    assert "def glycol" in (tmp_path / "mine.py").read_text()
    assert "is for --python" in run("index", "pamam", 1, "--first-order", 2, status=2).stderr
    assert "does not apply" in run("index", "--python", "mine.py:glycol", 1, "--cyclic", status=2).stderr
    assert "module:function" in run("index", "--python", "pamam", 1, status=2).stderr


@pytest.mark.parametrize("name", ["acene", pytest.param("pamam", marks=pytest.mark.slow)])
def test_fits_equal_the_proved_formulas(name):
    proved = ct.family(name)
    fitted = ct.Family.from_function(proved.graph, proved.first_order)
    for index in ["size", "wiener", "szeged", "randic", "zagreb2", "ABC4"]:
        ours, theirs = fitted.formula(index), proved.formula(index)
        assert sympy.expand(ours.expression - theirs.expression) == 0
        assert (ours.valid_from, ours.recurrence) == (theirs.valid_from, theirs.recurrence)
        assert (theirs.proved, ours.proved) == (True, False)


def test_each_member_is_built_once_for_all_fits():
    built = []

    def long_path(order):
        built.append(order)
        return nx.path_graph(20_000 + order)

    family = ct.Family.from_function(long_path)
    assert family.formula("size").expression == k + 20_000
    assert family.formula("zagreb1").expression == 4 * (k + 20_000) - 6
    assert len(built) == len(set(built))


@pytest.mark.core
def test_a_molecule_may_be_returned():
    family = ct.Family.from_function(lambda length: Chem.MolFromSmiles("C" * length), name="chain")
    assert family.formula().expression == ct.family("n-alkane").formula().expression
    assert Chem.MolToSmiles(family.mol(4)) == "CCCC"


@pytest.mark.parametrize("change", [3, 9, 14, 20, 26, 30])
def test_a_change_of_behaviour_is_never_given_the_early_formula(change):
    formula = paths(lambda a: a if a < change else 2 * a).formula("size")
    assert (formula.expression, formula.valid_from) == (2 * k, change)


def test_a_change_that_one_fit_has_seen_binds_the_others(run, tmp_path):
    """The large members let a short fit stop early, while the Wiener index needs more of them."""
    (tmp_path / "f.py").write_text(
        "import networkx as nx\ndef f(k): return nx.path_graph(500 + k * k + (k > 13))"
    )
    printed = run("formula", "--python", "f.py:f", "--index", "size,wiener").stdout
    assert "a(k) = k^2 + 501 for k >= 14" in printed


@pytest.mark.parametrize("odd_one", [(13, 13), (7, 7), (12, 6)])
def test_one_member_that_differs_stops_a_fit_in_two_letters(odd_one):
    with pytest.raises(ct.ChemtreesError, match="nothing fits size"):
        paths(lambda a, b: a + b + ((a, b) == odd_one)).formula("size")


def test_values_that_only_one_letter_decides_are_not_interpolated():
    with pytest.raises(ct.ChemtreesError, match="nothing fits size"):
        paths(lambda a, b: int(sympy.prime(a)) + b).formula("size")


def test_a_sequence_without_a_recurrence_gets_no_formula():
    with pytest.raises(ct.ChemtreesError, match="its first 60 members obey no linear recurrence"):
        paths(lambda a: int(sympy.prime(a))).formula("size")


@pytest.mark.parametrize("seed", range(6))
def test_random_pieces_are_fitted_and_predict_far_members(seed):
    generator = random.Random(seed)
    c = [generator.randrange(3) for _ in range(6)]

    def size(a, b):
        return (
            1
            + c[0] * a * b
            + c[1] * a
            + c[2] * min(a, b)
            + c[3] * (a // 2)
            + c[4] * (b % 2)
            + c[5] * (a == 1)
        )

    formula = paths(size).formula("size")
    assert formula.valid_from == (1 + bool(c[5]), 1)
    for a, b in [(40, 51), (51, 40), (33, 33), (2, 60), (61, 1)]:
        assert formula.expression.subs({m: a, n: b}) == size(a, b)


def test_fit_is_suggested_and_changes_nothing_that_is_proved(run):
    assert "--fit" in run("formula", "acene", "--index", "edge_szeged", status=2).stderr
    assert run("formula", "acene", "--fit").stdout == run("formula", "acene").stdout
    acene = ct.family("acene")
    formula = acene.formula("edge_szeged", fit=True)
    assert formula.expression.subs(k, 70) == acene.index("edge_szeged", 70)
    assert not formula.proved
    statement = ["formula", "acene", "--index", "edge_szeged", "--check", formula.expression]
    assert "--fit" in run(*statement, status=2).stderr
    assert "tested on 60 members, not proved" in run(*statement, "--fit").stdout
    assert acene.check_formula("(16k^3 + 36k^2 + 26k + 3)/3", fit=True).proved


@pytest.mark.parametrize(
    "arguments",
    [
        ["triangulene", "--index", "wiener,randic", "--partition"],
        ["triangulene", "--latex"],
        ["parallelogram", "--latex", "--index", "size,randic", "--partition"],
        ["parallelogram", "--index", "size", "--check", "2(mn+m+n)", "--check", "2mn+2m+2n for m even"],
        ["acene", "--index", "edge_szeged", "--fit"],
    ],
)
def test_proved_never_stands_without_not(run, arguments):
    printed = run("formula", *arguments).output
    assert printed.count("proved") == printed.count("not proved") > 0


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda a: nx.path_graph(a + 0 // (a - 5)), "of order 5: the function raised ZeroDivisionError"),
        (lambda a: nx.path_graph(a) if a < 7 else nx.empty_graph(a), "of order 7: .*connected"),
        (lambda a, b: None, "of order 1x1: "),
        (lambda a: "C1CC", "of order 1: "),
    ],
)
def test_a_bad_member_is_an_error_that_names_its_order(function, message):
    family = ct.Family.from_function(function)
    for ask in (family.formula, lambda: family.check_formula("(n^3 - n)/6")):
        with pytest.raises(ct.ChemtreesError, match=message):
            ask()


def test_limits_and_wrong_functions(monkeypatch):
    with pytest.raises(ct.ChemtreesError, match="needs 3 arguments"):
        ct.Family.from_function(lambda a, b, c: None)
    with pytest.raises(ct.ChemtreesError, match="expected a function"):
        ct.Family.from_function("networkx:wheel_graph")
    monkeypatch.setattr("chemtrees._members.fitting.built_members.MAX_VERTICES", 10)
    with pytest.raises(ct.ChemtreesError, match="of order 9: its 11 vertices are past the limit"):
        paths(lambda a: a + 2).size(9)


@pytest.fixture(scope="module")
def cone():
    return ct.family("nanocone")


@pytest.mark.parametrize(
    "statement",
    [
        "m(n+1)^2",
        "p(q+1)^2",
        "V(q,p) = q(p+1)^2",
        "V(CNC_{s,r}) = s(r+1)^2",
        "m(n+1)^2 for m <= n; m n^2 + 2mn + m otherwise",
        "m(n+1)^2 + (-1)^m - 1 for m even",
        "5(n+1)^2 for m = 5",
    ],
)
def test_a_true_statement_in_two_letters_is_tested_and_not_proved(cone, statement):
    verdict = cone.check_formula(statement, "size")
    assert (verdict.ok, verdict.proved) == (True, False)
    assert re.search(r"tested on \d+ members, not proved", str(verdict))


@pytest.mark.parametrize(
    ("statement", "order", "cause"),
    [
        ("n(m+1)^2", (3, 0), "swapped"),
        ("V(p,q) = q(p+1)^2", (3, 0), "swapped"),
        ("m n^2", (3, 0), "shifted"),
        ("n(m+1)^2 for m < n", (3, 4), "swapped"),
        ("m(n+1)^2 + (-1)^m - 1", (3, 0), None),
        ("m(n+1)^2 + 1 for m <= n; m(n+1)^2 otherwise", (3, 3), "too large by 1"),
        ("m(n+1)^2 + floor(m/15) floor(n/7)", (15, 7), None),
        ("m(n+1)^2 + floor(3/m) for m >= 3", (3, 0), None),
        ("m(n+1)^2 + floor(1/(n+1)) for m >= n and m >= 3 and n >= 0", (3, 0), None),
        ("m(n+1)^2 + (-1)^n - 1 for m >= n, m even", (4, 1), None),
    ],
)
def test_a_near_miss_is_wrong_at_its_smallest_member(cone, statement, order, cause):
    verdict = cone.check_formula(statement, "size")
    assert (verdict.ok, verdict.proved, verdict.order) == (False, False, order)
    assert verdict.expected == len(cone.graph(order))
    assert cause in verdict.cause if cause else verdict.cause is None


@pytest.mark.parametrize(
    ("statement", "message"),
    [("p + q + r", "name the two parameters"), ("m for m > 99", "none of the")],
)
def test_a_statement_in_two_letters_that_cannot_be_tested_is_refused(cone, statement, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        cone.check_formula(statement, "size")


def test_statements_in_one_letter_and_partitions_are_tested(run):
    assert "tested on" in run("formula", "circumcoronene", "--check", "W = k(164k^4-30k^2+1)/5").stdout
    assert (
        "shifted"
        in run("formula", "circumcoronene", "--index", "size", "--check", "6(n+1)^2", status=1).stdout
    )
    polynomial = "M(x,y) = 6n x^3y^3 + (18n^2+6n)x^3y^6 + (18n^2-{}n)x^6y^6"
    assert "tested on" in run("formula", "silicate", "--partition", "--check", polynomial.format(12)).stdout
    wrong = run("formula", "silicate", "--partition", "--check", polynomial.format(11), status=1).stdout
    assert "m(6,6) is 6 there, and it has 7" in wrong


@pytest.mark.parametrize("index", ["wiener", "randic"])
def test_a_printed_fit_is_read_back(index):
    tube = ct.family("zigzag-tube")
    closed_form = str(tube.formula(index)).splitlines()[1].removeprefix("closed form:")
    assert "tested on 195 members" in str(tube.check_formula(closed_form, index))


def test_a_pattern_of_the_small_members_is_not_taken_for_the_formula():
    tubes = ct.family("zigzag-tube")
    family = ct.Family.from_function(lambda rings: tubes.graph((16, rings)))
    formula = family.formula()
    assert sympy.degree(formula.expression) == 3
    assert formula.expression.subs(k, 130) == family.wiener(130)


def test_a_plateau_is_no_formula():
    with pytest.raises(ct.ChemtreesError, match="nothing fits diameter"):
        ct.Family.from_function(lambda size: nx.full_rary_tree(2, size)).formula("diameter")


def test_far_members_are_tested_and_the_last_is_named():
    assert str(paths(lambda a: a).formula("size")).endswith("the last order tested is 120")
    with pytest.raises(ct.ChemtreesError, match="fails at order 120"):
        paths(lambda a: a + (a > 100)).formula("size")
    with pytest.raises(ct.ChemtreesError, match=r"fails at order \d+x52"):
        paths(lambda a, b: a + min(b, 40)).formula("size")
    with pytest.raises(ct.ChemtreesError, match=r"order 60: .*tested on such far members"):
        paths(lambda a: range(31)[a]).formula("size")


def test_a_fit_does_not_depend_on_the_fits_before_it():
    first, second = (paths(lambda a: 500 + a * a) for _ in range(2))
    second.formula("wiener")
    assert str(first.formula("size")) == str(second.formula("size"))
