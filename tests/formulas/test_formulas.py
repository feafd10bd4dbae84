import pytest
import sympy
from oracles import ROOT
from sympy import fibonacci as F

import chemtrees as ct
from chemtrees._families.catalog import BUILT_INS
from chemtrees._formulas.recurrences import far_term, shortest_recurrence
from chemtrees._members.sums.terms import PolynomialTerms, Terms

k, x = sympy.symbols("k x")
KNOWN = {
    "binomial": (k - 1) * 4**k / 2 + 2**k / 2,
    "fibonacci": (
        (10 * k - 11) * F(2 * k) + (20 * k - 8) * F(2 * k + 1) + 25 * F(k) + (8 - 10 * k) * (-1) ** k
    )
    / 50,
    "binary-fibonacci": (
        (30 * k - 124) * F(2 * k)
        + (50 * k - 197) * F(2 * k + 1)
        + (30 * k + 155) * F(k)
        + (40 * k + 175) * F(k + 1)
        + (22 - 10 * k) * (-1) ** k
    )
    / 50,
    "complete-binary": (k + 4) * 2 * 2**k + (k - 2) * 4 * 4**k,  # OEIS A158681
}


@pytest.mark.core
@pytest.mark.parametrize("name", KNOWN)
def test_derived_formulas_equal_the_known_ones(name):
    formula = ct.family(name).formula("wiener")
    assert sympy.expand(formula.expression - KNOWN[name]) == 0
    assert formula.valid_from == ct.family(name).first_order


def test_the_recurrence_is_the_one_in_the_oeis():
    assert ct.family("fibonacci").formula().recurrence.coefficients == (5, -3, -14, 10, 14, -5, -3, 1)


@pytest.mark.parametrize("name", [*BUILT_INS, str(ROOT / "data" / "tribonacci.rules")])
def test_generating_function_and_first_valid_order(name):
    family = ct.family(name)
    for index in ("size", "wiener", "zagreb2"):
        formula, first = family.formula(index), family.first_order
        series = sum(family.index(index, order) * x ** (order - first) for order in range(first, first + 30))
        numerator, denominator = sympy.fraction(sympy.cancel(formula.generating_function / x**first))
        assert sympy.rem(sympy.expand(series * denominator - numerator), x**30, x) == 0
        if formula.expression is not None:
            holds = [
                formula.expression.subs(k, o) == family.index(index, o) for o in range(first, first + 12)
            ]
            assert holds == [order >= formula.valid_from for order in range(first, first + 12)]


@pytest.mark.parametrize("look_back", [3, 8])
def test_unreadable_roots_leave_the_recurrence(look_back):
    bases = "".join(f"T[{order}] = C\n" for order in range(look_back))
    formula = ct.Family.parse(f"{bases}T[k] = C({{T[k-1]}}){{T[k-{look_back}]}}").formula()
    assert formula.expression is None
    assert "the recurrence is the answer" in str(formula)
    assert "a(k-1)" in formula.latex()


def test_a_late_base_case_is_not_missed():
    family = ct.Family.parse("T[1] = C\nT[k] = C{T[k-1]}\nT[90] = C")
    formula = family.formula("size")
    assert (formula.expression, formula.valid_from, family.size(10**9)) == (k - 89, 90, 10**9 - 89)


def test_a_sequence_that_first_looks_simpler_than_it_is():
    recurrence = shortest_recurrence(lambda n: int(n % 100 == 99), 0, bound=100)
    assert [far_term(recurrence, n) for n in (10**9 - 1, 10**9)] == [1, 0]


def test_a_bound_that_is_too_low_is_noticed():
    with pytest.raises(ct.ChemtreesError, match="break the bound"):
        shortest_recurrence(lambda n: int(sympy.factorial(n)) + n**n, 0, bound=4)


def test_latex_on_standard_output_pastes_into_a_notebook(run):
    assert (
        run("formula", "binomial", "--latex").stdout == ct.family("binomial").formula("wiener").latex() + "\n"
    )


def test_a_bound_that_is_too_low_gives_no_formula():
    assert PolynomialTerms(lambda k: k**3, 0, 0, 1, 3).at(100) == 100**3
    for terms in (
        PolynomialTerms(lambda k: k**3, 0, 0, 1, 2),
        PolynomialTerms(lambda k: k // 2, 0, 0, 1, 1),
        Terms(lambda k: 2**k + (k > 2), 0, 1),
        Terms(lambda k: 2**k + 3**k, 0, 1),
    ):
        with pytest.raises(ct.ChemtreesError, match="no formula is given"):
            _ = terms.recurrence


def test_the_search_for_a_chains_period_has_a_limit(monkeypatch):
    monkeypatch.setattr("chemtrees._members.chains.chain_bounds.MAX_POWERS", 0)
    ladder = ct.polymer("[CH2:1]1[CH2:2][CH2:4]C[CH2:3]1")
    with pytest.raises(ct.ChemtreesError, match="do not repeat within the limit"):
        ladder.formula("wiener")
    assert ladder.index("wiener", 120) == ct.wiener_index(ladder.graph(120))


@pytest.mark.core
def test_the_descent_of_a_family_whose_parts_are_mostly_empty():
    def every(lag, part):
        bases = "".join(f"{part}[{k}] = {'' if k else 'C'}\n" for k in range(lag))
        return f"{bases}{part}[k] = {{{part}[k-{lag}]}}\n"

    family = ct.Family.parse(every(4, "A") + every(5, "B") + "T[0] = C\nT[k] = {T[k-1]}({A[k]}){B[k]}")
    for index in ("diameter", "eccentric_connectivity"):
        assert family.index(index, 1003) == ct.describe(family.graph(1003), index)[index]


def test_a_formula_has_the_name_that_was_asked_for_whatever_came_before():
    chains = ct.Family.parse("T[1] = C \n T[k] = C{T[k-1]}")
    assert chains.check_formula("R_α(G) = 2*2^α + (n - 3)*4^α").ok
    assert chains.formula("R=(a*b)^alpha").index == "R"
