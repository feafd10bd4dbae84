"""Whole statements as papers, the OEIS and PDFs print them. Each true one has a near miss that must fail."""

import pytest

import chemtrees as ct

PARA, ORTHO = "*c1ccc(*)cc1", "*c1ccccc1*"
CHAIN = ct.family("n-alkane")
HALVES = ct.Family.parse("T[0] = C\nT[1] = C\nT[k] = C{T[k-2]}")  # floor(k/2) + 1 atoms
FIFTHS = ct.Family.parse("".join(f"T[{k}] = C\n" for k in range(5)) + "T[k] = C{T[k-5]}")

# Each is true, and false with its first text replaced by its second.
STATEMENTS = [
    ("binomial", "wiener", "(n−1)2^(2n−1) + 2^(n−1)", "(n−1)2", "(n−2)2"),
    ("binomial", "wiener", r"\(W(T_k) = \bigl(k-1\bigr)2^{2k-1} + 2^{k-1}\),", "{k-1}", "{k}"),
    ("binomial", "wiener", "(n4^n - 4^n + 2^n)/2;", "n4", "n5"),
    ("binomial", "wiener", "½((𝑛−1)∙2^2𝑛 + 2^𝑛)", "½", "⅓"),
    ("binomial", "wiener", r"\frac12 (m-1) • 4^m + \frac1 2 2^m", "12", "13"),
    ("binomial", "wiener", "G.f.: x/((1-4*x)^2*(1-2*x)).", "^2", "^3"),
    ("binomial", "wiener", "G.f.: A(z) = z/((1-4z)^2 (1-2z))", "= z", "= z^2"),
    ("binomial", "wiener", r"\sum_{n \ge 0} a(n) x^n = \frac{x}{(1-4x)^2(1-2x)}", "2x", "3x"),
    ("binomial", "size", "a(n) = 2a(n-1), a(0) = 1", "= 1", "= 2"),
    ("binomial", "size", "a_{n+1} - a_n = 2^n", "2^n", "2^(n+1)"),
    ("binomial", "size", "a(n) = a(n-1)^2/a(n-2)", "^2", "^3"),
    ("binomial", "size", r"\sqrt[3]{8}^n", "[3]", "[2]"),
    ("dendrimer", "size", "6.3^n-1", "6", "7"),
    ("dendrimer", "size", r"6\,3^n - 1", "6", "5"),
    ("pamam", "wiener", "2^n(32,864 - 2,176n) + 4^n(28,672n - 23,552) - 4,454", "864", "865"),
    ("pamam", "wiener", r"2^n(32\,864 - 2176n) + 4^n(28{,}672n - 23552) - 4454", "864", "865"),
    ("fibonacci", "size", "Fibonacci(n+2)", "+2", "+1"),
    ("fibonacci", "size", "F_n+2, where F_n is the n-th Fibonacci number.", "+2", "+3"),
    ("fibonacci", "size", "(Lucas(n+1) + L_{n+3})/5", "3", "2"),
    ("fibonacci", "size", "(phi^(n+2) - (1-φ)^(n+2))/√5", "√5", "√6"),
    ("binary-fibonacci", "size", "F_{n+1} + F_n-1", "-1", "-2"),
    ("fibonacci", "wiener", "((10n-11)F_2n + (20n-8)F_2n+1 + 25F_n + (8-10n)(-1)^n)/50", "2n+1", "2n+2"),
    ("n-alkane", "wiener", "a(k) = (k^3 - k)/6 for k >= 1", "/6", "/7"),
    ("n-alkane", "wiener", "a(n) = binomial(n+1,3). - _A. N. Author_, Sep 21 2012", "3)", "2)"),
    ("n-alkane", "wiener", "W(G) = C(n+1,3) (n ≥ 1)", "+1", "+2"),
    ("n-alkane", "wiener", r"\binom{p+1}{p-2}", "-2", "-1"),
    ("n-alkane", "wiener", r"{n+1 \choose 3}", "3", "4"),
    ("n-alkane", "wiener", "(x^3 - x)/6", "6", "5"),
    ("n-alkane", "wiener", "(e^3 - e)/6", "6", "5"),
    ("n-alkane", "wiener", "For n = 1, 2, 3, ..., 6W(P_n) = n3 − n", "6W", "3W"),
    ("n-alkane", "wiener", "W = n(n^2-1)/6 = (n^3-n)/6", "(n^3-n)", "(n^3+n)"),
    ("n-alkane", "wiener", "W/n = (n^2-1)/6", "W/n", "W"),
    ("n-alkane", "wiener", "a(n) = (n+1)a(n-1)/(n-2) for n > 2", "> 2", "> 1"),
    ("n-alkane", "zagreb2", "M_2(G) = 4n - 8 for n >= 3", ">= 3", ">= 2"),
    ("n-alkane", "zagreb2", "a(1) = 0, a(2) = 1, and for n > 2, a(n) = 4n - 8", "= 1", "= 0"),
    ("n-alkane", "zagreb2", "n - 1 if n <= 2, 4n - 8 otherwise", "<= 2", "<= 3"),
    ("n-alkane", "size", "n for 1 <= n <= 9", "n for", "2n for"),
    ("n-alkane", "size", "V_n = n, n ∈ ℕ", "= n", "= 2n"),
    ("*CC*", "mean_distance", "(4n^2 - 1)/3(2n - 1)", "/3", "/4"),
    (PARA, "wiener", "a(n+1) = 24(n+1)^3 + 3(n+1)", "a(n+1)", "a(n)"),
    (PARA, "wiener", "2W = 48n^3 + 6n", "2W", "W"),
    (PARA, "wiener", "W(T_{2n}) = 192n^3 + 6n", "{2n}", "{2n+1}"),
    (ORTHO, "merrifield_simmons", "a(n) = 18*a(n-1) - 25*a(n-2); a(0)=1, a(1)=18.", "25", "24"),
    (ORTHO, "merrifield_simmons", "a(n) = 18*a(n-1) - 25*a(n-2); a(0)=1, a(1)=18.", "a(0)=1", "a(0)=2"),
    (ORTHO, "merrifield_simmons", "a(n) = 18a(n-1) - 25a(n-2); a(0)=7, a(1)=18, a(2)=299", "299", "298"),
    (ORTHO, "merrifield_simmons", "G.f.: 1/(1 - 18x + 25x^2)", "25", "26"),
    (HALVES, "size", "[n/2] + 1", "/2", "/3"),
    (HALVES, "size", r"\lfloor n/2 \rfloor + 1", "+ 1", "+ 2"),
    (HALVES, "size", "⌈(n+1)/2⌉", "+1", "+2"),
    (HALVES, "size", "(n + 2 - (n mod 2))/2", "mod 2", "mod 4"),
    (HALVES, "size", "(n + 1 + (n + 1 mod 2))/2", "mod 2", "mod 3"),
    (HALVES, "size", "n/2 + 1, n even", "even", "odd"),
    (HALVES, "size", "(n + 1)/2 for odd n", "odd", "even"),
    (HALVES, "size", r"a(n) = \begin{cases} n/2+1 & \text{if $n$ is even} \\"
     r" (n+1)/2 & \text{otherwise}\end{cases}", "+1)", "+3)"),
    (HALVES, "wiener", "binomial(floor(n/2) + 2, 3)", "+ 2", "+ 1"),
    (FIFTHS, "size", "floor(n/5) + 1", "/5", "/6"),
    (FIFTHS, "size", "(n + 3)/5 if n ≡ 2 (mod 5)", "≡ 2", "≡ 1"),
]  # fmt: skip


@pytest.mark.parametrize(("family", "index", "text", "right", "wrong"), STATEMENTS, ids=lambda x: str(x)[:30])
def test_a_true_statement_is_proved_and_its_near_miss_is_not(family, index, text, right, wrong):
    check = ct.family(family).check_formula(text, index)
    assert check.ok
    assert not check.rounded
    assert "\nproved:" in str(check)
    miss = ct.family(family).check_formula(text.replace(right, wrong, 1), index)
    assert not miss.ok
    assert miss.expected == ct.family(family).index(index, miss.order) != miss.returned


@pytest.mark.parametrize(
    ("family", "index", "text", "order"),
    [
        ("pamam", "wiener", "0.5(2^n(67528-4532n)+4^n(53744n-44104)-9808)", 0),
        ("n-alkane", "randic", "0.5(n-2)+1", 3),
        ("n-alkane", "randic", "0.5n - 0.0858 for n >= 2", 2),
        (PARA, "wiener", "a(n+1) = 24n^3+3n", 1),
        (PARA, "wiener", "2W = 24n^3+3n", 1),
        ("n-alkane", "wiener", "(n^3-n)(n-20)/(6(n-20))", 20),
        ("n-alkane", "size", "n + 0/(n - 10^30)", 10**30),
        ("n-alkane", "size", "n(2^n - 2^40)(2^n - 2^40)^-1", 40),
        ("n-alkane", "size", "n + 0/(F(n) - 832040)", 30),
        ("n-alkane", "size", "n + 0/(n√2 - √1800)", 30),
        ("n-alkane", "size", "n + 0/(2^n + (-2)^n - 2^31 + 1 - n mod 2 - 1)", 30),
        ("n-alkane", "size", "(n - 30)W = n(n - 30) + 0/(n - 30)", 30),
        ("n-alkane", "size", "n + sqrt(20 - n) - sqrt(20 - n)", 21),
        ("n-alkane", "size", "n + 0/(sqrt(3 + 2√2) - 1 - √2)", 1),
        ("n-alkane", "size", "n + floor(n/90)", 90),
        ("n-alkane", "zagreb2", "4n - 7", 3),  # not 1 or 2, where the right formula fails too
        ("n-alkane", "harary", "n - 1", 3),
    ],
)
def test_false_statements_are_wrong(family, index, text, order):
    check = ct.family(family).check_formula(text, index)
    assert (check.ok, check.order) == (False, order)


def test_a_rounded_match_is_never_called_proved(run):
    told = run("formula", "n-alkane", "--index", "randic", "--check", "R ≈ 0.5n-0.0858").stdout
    assert "agrees to its printed precision" in told
    assert "proved" not in told
    assert "from 3 on" in told
    assert "exceptions:    k = 1, 2" in told
    assert ct.family("pamam").check_formula("30,88·2^n − 13,52", "randic").rounded
    assert ct.family("pamam").check_formula("a(n) = 2a(n-1) + 13.52", "randic").rounded
    assert CHAIN.check_formula("a(3) = 1.414", "randic").rounded
    assert not CHAIN.check_formula("a(3) = 1.415", "randic").ok


def test_decimals_that_multiply_each_other_get_one_value_each():
    assert CHAIN.check_formula("0.33(1.5n - 0.26)", "randic").rounded
    assert not CHAIN.check_formula("0.33(1.5n - 0.28)", "randic").ok


def test_the_reading_that_holds_is_shown():
    assert "a(k) = 6*3^k - 1" in str(ct.family("dendrimer").check_formula("6.3^n-1", "size"))
    assert "floor(k/2)" in str(HALVES.check_formula("[n/2] + 1", "size"))
    assert "orders that it claims: 0, 2, 4," in str(HALVES.check_formula("n/2 + 1 for even n", "size"))


def test_an_index_without_a_formula_may_have_early_exceptions():
    star = ct.Family.parse("T[1] = C1CC1\nT[2] = CCC\nT[k] = {T[k-1]}(C)\nT[3] = C(C)(C)C")
    with pytest.raises(ct.ChemtreesError, match=r"at the orders 2 to 60.*no formula"):
        star.check_formula("n + n(n-1)/4", "harary")
    assert star.check_formula("n + n(n-1)/4 for n >= 1", "harary").order == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("W <= (n^3 - n)/6", "only an equation"),
        ("W ≠ (n^3 - n)/6", "only an equation"),
        ("W ~ n^3/6", "only an equation"),
        ("W^2 = (n^3 - n)/6", "solve it for the index"),
        ("log(W) = (n^3 - n)/6", "solve it for the index"),
        ("nW = (n^3 - n)/6", "a name or a product"),
        ("twice W = (n^3 - n)/6", "must name the index once"),
        ("W + Sz = (n^3 - n)/6", "must name the index once"),
        ("W(n^2) = (n^3 - n)/6", "must be like n"),
        ("W(3) = (n^3 - n)/6", "is one value"),
        ("a(n) = a(n)", "from earlier ones"),
        ("W = W", "on both sides"),
        ("(n^3 - n)/6 for prime n", "is not understood"),
        ("(n^3 - n)/6, + 1", "neither a left side nor a condition"),
        ("(n^3 - n)/6 for n < 0", "does not apply to any order"),
        ("E.g.f.: x^2/(1-x)^4", "is an exponential generating function"),
        ("G.f.: sqrt(1 - x)", "quotient of two polynomials"),
    ],
)
def test_what_would_change_the_claim_is_refused_and_not_dropped(text, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        CHAIN.check_formula(text)
