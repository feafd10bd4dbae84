"""A statement is about the index that its left side names, or it is refused. Nothing is guessed."""

import random
import re
from functools import cache

import pytest
import sympy
from sweeps import seeds

import chemtrees as ct
from chemtrees._indices.names import MODIFIED, meanings_of
from chemtrees._indices.table import INDICES
from chemtrees._referee.subjects import FURTHER_MEANINGS

CHAIN, PARA, ACENE, SHEET = map(ct.family, ["n-alkane", "*c1ccc(*)cc1", "acene", "parallelogram"])
W = "(n^3-n)/6"  # of the chain


@pytest.mark.parametrize(
    ("family", "text", "index"),
    [
        (PARA, "W_P(G) = 11n - 8", "polarity"),
        (PARA, "W_p(G) = 11p - 8", "polarity"),
        (CHAIN, r"\xi^c(G) = 3n^2/2 - 3n + 2 for even n", "eccentric_connectivity"),
        (CHAIN, r"\begin{aligned} M_1(G) =& 4n \\ &- 6 \end{aligned}", "zagreb1"),
        (CHAIN, r"\begin{eqnarray} {M}_{1}\left(G\right) &=& 4n - 6 \end{eqnarray}", "zagreb1"),
        (CHAIN, r"F(\Gamma) = 8n - 14", "forgotten"),
        (CHAIN, "F = 8n - 14", "forgotten"),
        (CHAIN, "n(G) = n", "size"),
        (CHAIN, "NM(G;x,y) = 2x^2y^3 + 2x^3y^4 + (n-5)x^4y^4", "NM"),
        (CHAIN, "R_α(G) = 2^(α+1) + (n-3)4^α", "R=(a*b)^alpha"),
        (ACENE, "ReZG_3(G) = 174n - 78", "ReZG3"),
        (ACENE, "ReZG1(G) = 4n + 2", "ReZG1"),
        (ACENE, "HM_2(G) = 225n - 129", "HM2"),
        (ACENE, "R_{-1}(G) = (14n + 13)/18", "R=(a*b)^(-1)"),
        (ACENE, r"R_{\frac{1}{2}}(G) = 12 + (n-1)(4\sqrt{6} + 3)", "R=(a*b)^(1/2)"),
        (ACENE, r"\overline{M_1}(G) = 40n^2 - 8n + 4", "zagreb1:coindex"),
        (ACENE, r"\bar{M}_1(G) = 40n^2 - 8n + 4", "zagreb1:coindex"),
        (ACENE, "M̄₁(G) = 40n^2 - 8n + 4", "zagreb1:coindex"),
        (ACENE, "{}^mM_2(G) = (14n + 13)/18", "modified_zagreb2"),
        (SHEET, "F{(G)} = 54mn+16m+16n-38", "forgotten"),
        (SHEET, "2M_1(G) = 36mn+16m+16n-20", "zagreb1"),
        (SHEET, "m(2,3) = 4m + 4n - 8 for m, n >= 2", "m(2,3)"),
        (SHEET, "M(O(m,n);x,y) = 6x^2y^2 + 4(m+n-2)x^2y^3 + (3mn-2m-2n+1)x^3y^3 for m, n >= 2", "M"),
        (SHEET, "D(G) = 2m+2n-1 + (m mod 2)(n mod 2) if m or n is even", "diameter"),
        (ct.family("nanocone"), "M_1(CNC_m[n]) = 9mn^2 + 13mn + 4m", "zagreb1"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_true_statement_is_about_its_own_index(family, text, index):
    check = family.check_formula(text)
    assert check.ok
    assert str(check).startswith(f"read as:       {index}: a(")
    near_miss = re.sub(r"(=&? )", r"\g<1>1 + ", text, count=1)
    assert not family.check_formula(near_miss)


@pytest.mark.parametrize(
    ("family", "text", "index", "message"),
    [
        (CHAIN, f"ReZG_4(G) = {W}", None, "ReZG4 is not an index that is known"),
        (CHAIN, f"NW = {W}", None, "not an index that is known"),
        (CHAIN, f"W_e(G) = {W}", None, "not an index that is known"),
        (CHAIN, f"W_3(G) = {W}", None, "not an index that is known"),
        (CHAIN, f"|V_2(G)| = {W}", None, "not an index that is known"),
        (CHAIN, f"W(L(G)) = {W}", "wiener", "line graph"),
        (CHAIN, rf"W(\overline{{G}}) = {W}", "wiener", "not a member of the family"),
        (CHAIN, f"W(G^2) = {W}", "wiener", "not a member of the family"),
        (CHAIN, f"W(G, q) = {W}", None, "has the argument q"),
        (CHAIN, f"W(m,n) = {W}", None, "this family has one order"),
        (SHEET, "M_1(L(G)) = 18mn+8m+8n-10", None, "line graph"),
        (SHEET, "log(V) = 2(mn+m+n)", "size", "solve it for the index"),
        (SHEET, "mnV = 2(mn+m+n)", "size", "a name or a product"),
        (SHEET, "V(n) = 2(mn+m+n)", "size", "two parameters"),
        (SHEET, "V = 2(mn+m+n) if m is or n > 3", "size", "not understood"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_what_is_not_understood_is_refused(family, text, index, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        family.check_formula(text, index)


def test_a_known_name_before_another_formula_is_wrong():
    assert "but ReZG3 of" in str(ct.family("*CC*").check_formula("ReZG_3(G) = n(4n^2-1)/3"))
    assert "but eccentric_connectivity of" in str(CHAIN.check_formula(rf"\xi^c(G) = {W}"))
    assert not CHAIN.check_formula("NM(G;x,y) = 2xy^2 + (n-3)x^2y^2", partition=True)


def outcomes(run, *statements, options=(), status=0):
    checks = [word for statement in statements for word in ("--check", statement)]
    told = run("formula", "*CC*", *options, *checks, status=status).stdout
    return re.findall(r"^(?:proved: +it is (\S+)|(wrong|not read):)", told, re.MULTILINE)


def test_the_index_option_among_several_names(run):
    first, wiener = "= 8n-6", "= n(4n^2-1)/3"
    index = ["--index", "M1"]
    assert outcomes(run, f"M_1(G) {first}", f"W(G) {wiener}", options=index) == [("M1", ""), ("wiener", "")]
    assert outcomes(run, f"Zg(G) {first}", f"W(G) {wiener}", f"a(n) {first}", options=index) == [
        ("M1", ""),
        ("wiener", ""),
        ("M1", ""),
    ]
    assert outcomes(run, f"Zg(G) {first}", f"Q(G) {first}", options=index, status=2) == [("", "not read")] * 2
    assert outcomes(run, f"T(G) {wiener}", f"F {wiener}", status=1) == [("wiener", ""), ("", "wrong")]
    assert "it is M1 of" in run("formula", "*CC*", *index, "--check", f"W(G) {first}").stdout


SYMBOLS = sorted(
    {symbol for index in INDICES.values() for symbol in index.symbols}
    | {symbol for also in MODIFIED.values() for symbol in also.partition(";")[0].split()}
)
TRUE_INDICES = [
    "wiener",
    "size",
    "edges",
    "polarity",
    "zagreb1",
    "zagreb2",
    "forgotten",
    "randic",
    "ABC4",
    "HM2",
]
LATEX_LETTERS = {"χ": r"\chi ", "ξ": r"\xi ", "σ": r"\sigma ", "ρ": r"\rho ", "λ": r"\lambda ", "Π": r"\Pi "}


def in_latex(symbol):
    spelled = {"ξc": "ξ^{c}", "mM2": "{}^{m}M_{2}", "WP": "W_{P}", "Wp": "W_{p}"}.get(symbol, symbol)
    spelled = re.sub(r"(?<=[^{])([0-9])", r"_{\1}", spelled).replace("*", "^{*}")
    return "".join(LATEX_LETTERS.get(letter, letter) for letter in spelled)


@cache
def true_formula(family, index):
    """One that holds from order 2 or 2x2 on."""
    expression = family.formula(index).expression
    if isinstance(expression, sympy.Piecewise):
        return None
    return str(expression).replace("k", "n")


def accepted(family, text):
    try:
        return family.check_formula(text).ok
    except ct.ChemtreesError:
        return False


def value(family, index):
    try:
        return family.index(index, (5, 4) if family is SHEET else 9)
    except ct.ChemtreesError:
        return None


@pytest.mark.parametrize("family", [ACENE, SHEET], ids=["one letter", "two letters"])
@pytest.mark.parametrize("seed", seeds(1, 12))
@pytest.mark.slow
def test_no_symbol_is_accepted_before_the_formula_of_another_index(family, seed):
    """Each seed takes a twelfth of the pairs of a symbol and an index, so together they take them all."""
    pairs = [(symbol, index) for symbol in SYMBOLS for index in TRUE_INDICES if true_formula(family, index)]
    random.Random(0).shuffle(pairs)
    rightly = 0
    own = [(symbol, index) for symbol, index in pairs if index in meanings_of(symbol)]
    for symbol, index in [*pairs[seed::12], *own]:
        meanings = [*meanings_of(symbol), *FURTHER_MEANINGS.get(symbol, [])]
        is_true = any(value(family, meaning) == pytest.approx(value(family, index)) for meaning in meanings)
        for spelling in {symbol, in_latex(symbol)}:
            verdict = accepted(family, f"{spelling}(G) = {true_formula(family, index)}")
            assert is_true or not verdict, (spelling, index)
            assert verdict or (symbol, index) not in own, (spelling, index)
            rightly += verdict
    assert rightly >= 10


DECORATIONS = [
    r"\tilde{{{}}}(G)", r"\hat {}(G)", r"\overline{{{}}}(G)", r"\underline{{{}}}(G)", "{}\u0303(G)", "{}'(G)",
    "{}^*(G)", "{}^+(G)", "{}^{{e}}(G)", "^e{}(G)", "{}_e(G)",
    "{}_{{7}}(G)", r"{}_\beta(G)", "{}^2(G)", "{}(G)^2", "-{}(G)",
    r"\ln {}(G)", r"\sqrt{{{}(G)}}", r"\Delta {}(G)", "e^{{{}(G)}}", "{}(G)!", "1/{}(G)",
    "{}(G')", "{}(L(G))", "{}(G-e)", r"{}(\bar G)", "{}(Ḡ)", "{}(G^c)", "{}(G,x)",
    "{}(G) mod 2", "D_x {}(G)", "{}(G)/2",
]  # fmt: skip


@pytest.mark.parametrize("family", [ACENE, SHEET], ids=["one letter", "two letters"])
@pytest.mark.parametrize(("symbol", "index"), [("F", "forgotten"), ("M_2", "zagreb2"), ("ABC_4", "ABC4")])
def test_one_more_mark_on_the_left_side_is_never_accepted(family, symbol, index):
    formula = true_formula(family, index)
    assert accepted(family, f"{symbol}(G) = {formula}")
    assert [form for form in DECORATIONS if accepted(family, f"{form.format(symbol)} = {formula}")] == []


def test_a_subscript_that_may_be_the_order_is_tried_both_ways():
    assert "it is wiener" in str(CHAIN.check_formula("W_p(P_p) = (p^3-p)/6"))
    assert "but polarity" in str(CHAIN.check_formula("W_p(G) = p^3"))
