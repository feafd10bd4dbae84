from collections import Counter

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import chemtrees as ct
from chemtrees._families.catalog import BUILT_INS
from chemtrees._formulas.symbolic import as_text

FIBONACCI = "[(10k−11)·F(2k) + (20k−8)·F(2k+1) + 25·F(k) + (8−10k)·(−1)^k] / 50"
CHAIN = ct.family("n-alkane")


@pytest.mark.parametrize(
    ("family", "index", "formula"),
    [
        ("*c1ccc(*)cc1", "wiener", "24n^3 + 3n"),
        ("*c1ccccc1*", "wiener", "W(k) = 12k³ + 36k² − 21k"),
        ("*c1ccccc1*", "hyper_wiener", "3k(4k³ + 20k² + 43k − 39)/2"),
        ("*CC(*)c1ccccc1", "wiener", r"\frac{64k^{3} + 360k^{2} - 232k}{3}"),
        ("phenylacetylene", "wiener", "4^k(5120k − 6656) + 8112·2^k − 1113"),
        ("binomial", "wiener", "(k−1)·2**(2k−1) + 2**(k−1)"),
        ("fibonacci", "wiener", FIBONACCI),
        ("fibonacci", "size", "(((1+√5)/2)^(n+2) - ((1-√5)/2)^(n+2))/sqrt(5)"),
        ("*c1ccc(*)cc1", "kirchhoff", "15n^3 + 8n^2 - 5.5n"),
        ("pamam", "randic", "2^(n+2)/√2 + (2^(n+3)-4)/√3 + (24·2^n - 11)/2 + 14(2^(n+1) - 1)/√6"),
        ("*CC*", "mean_distance", "(4n^2 - 1)/(6n - 3)"),
        ("n-alkane", "merrifield_simmons", "F(n+2)"),
    ],
)
def test_right_formulas_are_proved(run, family, index, formula):
    check = ct.family(family).check_formula(formula, index)
    assert (check.ok, check.order, check.rounded) == (True, None, False)
    assert check.valid_from == ct.family(family).first_order
    assert run("formula", family, "--index", index, "--check", formula).stdout == f"{check}\n"


@pytest.mark.parametrize(
    "rules",
    [
        *("\n".join(BUILT_INS[name].rules) for name in ("ppi", "knuth-fibonacci")),
        "T[0]=C\nT[1]=C\nT[2]=CC\nT[k]=C{T[k-3]}",
    ],
)
def test_our_own_formulas_are_read_back(rules):
    family = ct.Family.parse(rules)
    for index in ("wiener", "abc"):
        assert family.check_formula(as_text(family.formula(index).expression), index).ok


@pytest.mark.core
def test_the_two_wrong_formulas_of_the_oeis(run):
    shifted = ct.polymer("*c1ccccc1*").check_formula("3(4k⁴ + 36k³ + 127k² + 123k + 28)/2", "hyper_wiener")
    assert (shifted.ok, shifted.order, shifted.expected, shifted.returned) == (False, 1, 42, 477)
    assert shifted.cause == "the order is shifted: it gives the value at order k + 1"
    arguments = "formula", "*c1cccc(*)c1", "--index", "hyper_wiener", "--check", "3k(16k³ + 8k² − 5k + 9)/2"
    told = run(*arguments, status=1).stdout
    assert "at order 3 it gives 2241" in told
    assert "is 1953" in told
    assert "right formula: a(k) = (27*k^4" in told


@pytest.mark.parametrize(
    ("formula", "order", "cause"),
    [
        ("(n^3 - n)/3", 2, "doubled"),
        ("(n^3 - n)/12", 2, "halved"),
        ("(n^3 - n)/6 - 4", 1, "too small by 4"),
        ("n(n-1)(n-2)/6", 2, "order k - 1"),
        ("n(n-1)/2", 3, "formula of root_distance"),
        ("(n^3 - n)/6 + 1/(n-1)", 1, None),
        ("(n^3 - n)/6 + 10^-80", 1, "too large by 1e-80"),
        ("(n^3 - n)/6 + floor(n/20)", 20, None),
        ("(n^3 - n)/6 + " + "".join(f"(n-{i})" for i in range(1, 71)), 71, None),
        ("(n^3 - n)/6 + floor(n/1000)", 1000, None),
        ("0.166n^3 - 0.167n", 2, "0.166 was cut off"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_wrong_formula_gets_its_first_order_and_cause(formula, order, cause):
    check = CHAIN.check_formula(formula)
    assert (check.ok, check.order) == (False, order)
    assert cause in check.cause if cause else check.cause is None


@pytest.mark.core
def test_early_exceptions_are_told():
    check = CHAIN.check_formula("4n - 8", "zagreb2")
    assert (check.ok, check.valid_from) == (True, 3)
    assert "exceptions:    k = 1, 2" in str(check)


def test_decimals_are_judged_at_their_printed_precision():
    check = ct.family("pamam").check_formula("30.88·2^n − 13.52", "randic")
    assert check.ok
    assert check.rounded
    assert "printed precision" in str(check)
    assert not ct.family("pamam").check_formula("30.89·2^n − 13.52", "randic").ok


@pytest.mark.parametrize(
    ("index", "formula", "message"),
    [
        ("wiener", "(n^3 - n)/6 + floor(log(n)/99)", "at the orders 1 to 60, but that is not a proof"),
        ("wiener", "9^9^9", "past the limit"),
        ("wiener", "((9^99)^99)^99 n", "past the limit"),
        ("wiener", "(n+1)^999", "past the limit"),
        ("wiener", "2^(n + 9999999999)", "past the limit"),
        ("wiener", "(" * 99 + "n" + ")" * 99, "nested past the limit"),
        ("wiener", "1+" * 2000 + "1", "longer than the limit"),
        ("M=x^min(a,b)*y^max(a,b)", "M(G;x,y) = 4^x^n", "not an M-polynomial"),
        ("wiener", "n + k", "both k and n"),
        ("wiener", "1 000", "expected an operator before '000'"),
        ("wiener", "(n", "expected ')' at its end"),
        ("wiener", "exec('1')", "is not known"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_neither_proved_nor_refuted_exits_2(run, index, formula, message):
    assert message in run("formula", "n-alkane", "--index", index, "--check", formula, status=2).stderr


PIECES = [
    *"kkn1290+-*/^^()()|,.²√ ",
    "sqrt(",
    "F(",
    "log(",
    "exp(",
    "min(",
    "cos(",
    "pi",
    "0.5",
    "1e9",
    "2^k",
]


def test_any_text_is_judged_or_refused():
    outcomes = Counter()

    @settings(max_examples=400)
    @given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=8))
    @example("k")  # random text is seldom right
    def judge(text):
        try:
            check = CHAIN.check_formula(text, "size")
        except ct.ChemtreesError as error:
            assert str(error)
            outcomes["refused"] += 1
        else:
            assert check.ok or check.expected == check.order != check.returned
            outcomes["right" if check.ok else "wrong"] += 1

    judge()
    assert outcomes["right"] >= 1
    assert outcomes["wrong"] >= 10
    assert outcomes["refused"] >= 10


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ("({})/log(2)", "logarithms to base 2"),
        ("({})/log(10)", "logarithms to base 10"),
        ("({})*3/2", "1.5 times"),
        ("({})/log(3)", None),  # its proof would be past the limit on the search for a cause
    ],
)
def test_the_cause_of_a_wrong_entropy(wrong, cause):
    pamam = ct.family("pamam")
    check = pamam.check_formula(wrong.format(pamam.formula("randic:entropy").expression), "randic:entropy")
    assert (check.ok, check.order) == (False, 0)
    assert cause in check.cause if cause else check.cause is None
