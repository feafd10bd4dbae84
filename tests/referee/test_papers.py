"""A whole paper: its definitions, single values, slices, Hosoya polynomials and remarks."""

import re
from pathlib import Path

import networkx as nx
import pytest

import chemtrees as ct

CHAIN, ACENE, SHEET, CONE = map(ct.family, ["n-alkane", "acene", "parallelogram", "nanocone"])

PAPER = """
k := n + 1                     # our order, in the paper's letter
M_2 := zagreb1:coindex
Y := a^3 + b^3
Y_1 := size
|E_1| := m(2,2)
Y(G) = 194n + 96
M_2(G) = 40n^2 + 72n + 36
W(2) = 279
|E_1| = 6
Y_1 = 4n + 6
M_1(G_n) = M_1(G_{n-1}) + 26 for n >= 1
"""


def test_definitions_hold_for_the_lines_after_them(run):
    paper = ACENE.check_paper(PAPER)
    assert [check.proved for check in paper.checks] == [True] * 6
    Path("paper.txt").write_text(PAPER)
    assert run("formula", "acene", "--check-file", "paper.txt").stdout == f"{paper}\n"
    for definition in re.findall(r"(?m)^.*:=.*", PAPER):
        assert not ACENE.check_paper(PAPER.replace(definition, "") + definition)
    assert "proved:" in run("formula", "acene", "--check", "k := n + 1", "--check", "W(2) = 279").stdout


def test_a_paper_has_a_check_for_each_statement():
    paper = CHAIN.check_paper(
        "a(n) := (n^3-n)/6\nW := (a^3-a)/6\nV := n\nW = n\nQ(G) = n\nY_1 := size\nY_1 = 1"
    )
    assert [check.ok for check in paper.checks] == [True, True, True, False, False, False]
    assert (paper.checks[3].order, paper.checks[4].order) == (1, None)
    assert "Q is not an index" in paper.checks[4].cause
    assert "but size of" in str(paper.checks[5])


@pytest.mark.parametrize(
    ("family", "text"),
    [
        (ACENE, "Zg_1(G) = 26n - 2"),
        (ACENE, r"\tilde{M}_1(G) = 26n - 2"),
        (ACENE, "M_1(G) = 26p + 24"),
        (ACENE, "k := p + 2\nM_1(G) = 26p + 24"),
        (ct.family("triangulene"), "|V(G)| = n^2 + 6n + 6"),
        (CONE, "|V(G)| = q(p+1)^2"),
        (CONE, "V(G_{s,t}) = (s+2)t^2"),
    ],
)
def test_the_definition_that_is_shown_mends_the_statement(family, text):
    before = family.check_paper(text)
    assert not before
    definitions = [found for found in re.findall(r"'([^']+ := [^']+)'", str(before)) if "a^3" not in found]
    *earlier, statement = text.splitlines()
    assert family.check_paper("\n".join([*earlier, *definitions, statement]).replace(":= wiener", ":= M1"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Y := zagreb1:coindx\nY(G) = n", "did you mean 'coindex'"),
        ("Y := zagrb\nY(G) = n", "unknown index"),
        ("Y := a - b\nY(G) = n", "not symmetric"),
        ("n := k - 1\nW = n", "must be our order"),
        ("k := n/2\nW = n", "must be like n"),
        ("k := n + 1", "no statement"),
    ],
)
def test_a_bad_definition_stops_the_paper(text, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        CHAIN.check_paper(text)


def test_a_defined_order_binds_its_own_letter_only():
    assert "defined with n" in ACENE.check_paper("k := n + 1\nM_1(G) = 26p + 24").checks[0].cause
    assert ACENE.check_paper("k := 2n\nM_1(G) = 52n - 2")
    assert CHAIN.check_paper("k := n + 1\nG.f.: x/(1-x)^4")
    assert CONE.check_paper("m := q\nn := p - 1\nV(G_{p,q}) = q p^2\n|V(G_{2,5})| = 20\n|V(G)| = q p^2")


@pytest.mark.parametrize(
    ("family", "left", "value"),
    [
        (SHEET, "W(2,2)", "362"),
        (SHEET, "W(G_{20,3})", str(round(nx.wiener_index(SHEET.graph((20, 3)))))),
        (SHEET, "W(n,1)", "(16n^3 + 36n^2 + 26n + 3)/3"),
        (SHEET, "M_1(20,n)", "368n + 150"),
        (SHEET, "M_1(n,n)", "18n^2 + 16n - 10"),
        (CONE, "|V(CNC_5[n])|", "5(n+1)^2"),
        (ct.family("circumcoronene"), "M_1(40)", "54*40^2 - 30*40"),
    ],
)
def test_a_value_or_a_slice(family, left, value):
    assert family.check_formula(f"{left} = {value}")
    assert not family.check_formula(f"{left} = {value} + 1")


@pytest.mark.parametrize(
    ("family", "text", "wrong_power"),
    [
        (ACENE, "H(G_1,x) = {}6x + 6x^2 + 3x^3", "x^2"),
        (ACENE, "W(G_1;x) = {}6 + 6x + 6x^2 + 3x^3", "x^2"),
        (CHAIN, "H(P_n,x) = {}(x^(n+1) - n x^2 + (n-1)x)/(x-1)^2", "x^2"),
        (CHAIN, "H(P_n,x) = {}n + (x^(n+1) - n x^2 + (n-1)x)/(x-1)^2", "x^2"),
        (SHEET, "H(G_{{1,1}},x) = {}6x + 6x^2 + 3x^3", "x^2"),
    ],
)
def test_the_hosoya_polynomial(family, text, wrong_power):
    assert "not proved: it agrees with the Hosoya polynomial" in str(family.check_formula(text.format("")))
    # This is zero at the sample value of x, so only the coefficients show it.
    near_miss = family.check_formula(text.format("10x^3 - 11x^2 + "))
    assert f"the coefficient of {wrong_power} in the Hosoya polynomial" in str(near_miss)
    assert near_miss.returned == near_miss.expected - 11


def test_an_m_polynomial_is_tested_by_its_coefficients():
    true = "M(G;x,y) = 6x^2y^2 + 4(m+n-2)x^2y^3 + (3mn-2m-2n+1)x^3y^3"
    assert "m(1,1) is 0 there, and it has -11" in SHEET.check_formula(f"{true} + (10x - 11)xy").cause


@pytest.mark.parametrize("left", ["H(G,x)", "M(G;x,y)"])
def test_a_factor_in_the_order_before_a_polynomial(left):
    assert not ACENE.check_formula(f"{left}/(n-2) = 12x^3/(1-x)")


def test_an_exponent_whose_symbol_drops_out_is_wrong():
    assert not ct.family("pamam").check_formula("R_α(G) = 4^α^n")


def test_a_generating_function_may_start_at_the_first_power():
    binomial = ct.family("binomial")
    for text in ("G.f.: 2x/(1-2x)", r"\sum_{n \ge 1} a(n) x^n = 2x/(1-2x)"):
        assert binomial.check_formula(text, "size").valid_from == 1
    assert binomial.check_formula("G.f.: 2 + 2x/(1-2x)", "size").order == 0
    assert binomial.check_formula("G.f.: 4x^2/(1-2x)", "size").order == 1
    assert binomial.check_formula(r"\sum_{n \ge 0} a(n) x^n = 2x/(1-2x)", "size").order == 0


def test_a_sentence_after_the_full_stop():
    check = CHAIN.check_formula("W = (n^3-n)/6. This completes the proof. See Table 2.")
    assert check.proved
    assert "passed over:   This completes the proof. See Table 2." in str(check)
    assert not CHAIN.check_formula("W = (n^3-n)/6. But W = n.")
    for sentence in ("Here n is odd.", "This holds from the third member on.", "Then add one."):
        with pytest.raises(ct.ChemtreesError, match="cannot read"):
            CHAIN.check_formula(f"W = (n^3-n)/6. {sentence}")


def outcomes(text, family="acene"):
    return [check.ok for check in ct.family(family).check_paper(text).checks]


@pytest.mark.parametrize(
    "term",
    ["d_u + d_v", "d(u) + d(v)", r"\sum_{uv \in E(G)} (d_G(u) + d_G(v))", "deg(u)+deg(v)", "d_{u}+d_{v}"],
)
def test_a_definition_in_the_degrees_of_u_and_v(term):
    assert outcomes(f"M_2 := {term}\nM_2(G) = 26n - 2\nM_2(G) = 33n - 9") == [True, False]


@pytest.mark.parametrize("term", [r"\sum_{u \in V(G)} d_u^2", "d_u + d_w", r"\sum_{uv \notin E(G)} d_u d_v"])
def test_another_sum_of_degrees_is_refused(term):
    with pytest.raises(ct.ChemtreesError, match="with a and b"):
        outcomes(f"M_2 := {term}\nM_2(G) = 33n - 9")


def test_a_verdict_uses_the_name_that_the_paper_defined():
    assert "it is SO_red of acene" in str(
        ct.family("acene").check_paper("SO_{red} := a+b\nSO_{red}(G) = 26n-2")
    )


def test_a_wrapped_formula_is_one_statement():
    assert outcomes("M_1(G) = 6(4) + (4n-4)(5)\n + (n-1)(6)\n = 26n - 2\nM_2(G) = 33n -\n 9") == [True, True]
    assert outcomes("M_1(G) = 26n\n - 2\n = 26n - 3") == [False]
    assert outcomes("(n^3 - n)/6\n-n/6 + n^3/6", "n-alkane") == [True, True]


@pytest.mark.parametrize(
    "end",
    [
        " (2.1)",
        " (3)",
        ". □",
        r". \qed",
        ", where n is the number of hexagons.",
        ". Here n is the generation.",
    ],
)
def test_what_follows_a_formula_is_passed_over(end):
    assert "passed over" in str(ct.family("acene").check_formula(f"M_1(G) = 26n - 2{end}"))
    assert outcomes(f"M_1(G) = 26n - 2{end}\nM_1(G) = 26n - 3{end}") == [True, False]


def test_a_letter_that_counts_the_vertices_is_not_taken_for_the_order():
    assert outcomes("M_1(G) = 26n - 2, where n is the number of vertices.") == [False]


@pytest.mark.parametrize("family", ["acene", "parallelogram"])
def test_an_m_polynomial_with_the_higher_degree_first(family):
    left = "M(G;x,y)" if family == "acene" else "M(G[n,1];x,y)"
    check = ct.family(family).check_formula(f"{left} = 6x^2y^2 + (4n-4)x^3y^2 + (n-1)x^3y^3")
    assert check.ok
    assert "counts the same edges" in str(check)
    assert outcomes(f"{left} = 6x^2y^2 + (4n-3)x^3y^2 + (n-1)x^3y^3", family) == [False]


def test_the_variable_of_the_hosoya_polynomial():
    assert outcomes("H(1,x) = 6x + 6x^2 + 3x^3\nH(1,x) = 6x + 6x^2 + 2x^3") == [True, False]
    with pytest.raises(ct.ChemtreesError, match="write it in x"):
        ct.family("acene").check_formula("H(G,q) = 6q + 6q^2 + 3q^3")
