"""A symbol is judged under each of its ordinary meanings, and is wrong only if all of them fail."""

import pytest

import chemtrees as ct

CHAIN, ACENE = ct.family("n-alkane"), ct.family("acene")
PARTITION = "m(2,2) = 6; m(2,3) = 4n - 4; m(3,3) = n - 1"  # of the acenes
HARMONIC = "6/2 + 2(4n-4)/5 + (n-1)/3"
W = "(n^3-n)/6"  # of the chain


@pytest.mark.parametrize(
    ("family", "left", "right", "meaning"),
    [
        (ACENE, "H(G)", HARMONIC, "harmonic"),
        (ACENE, "χ(G)", "3 + (4n-4)/√6 + (n-1)/3", "randic"),
        (ACENE, r"\chi(G)", "3 + (4n-4)/√5 + (n-1)/√6", "sum_connectivity"),
        (ACENE, "PI(G)", "(4n+2)(5n+1)", "vertex_pi"),  # vertices times edges, in a bipartite graph
        (ACENE, "CM_1(G)", "40n^2 - 8n + 4", "zagreb1:coindex"),
        (ACENE, "CM_1(G)", "6*4 + (4n-4)*3 + (n-1)*2 for n >= 2", "zagreb1:reverse"),
        (ACENE, "R_1(G)", "33n - 9", "R=(a*b)^(1)"),
        (ACENE, "H(G,x)", "12x^3 + (8n-8)x^4 + (2n-2)x^5", "the harmonic polynomial"),
        (ACENE, "H(G,x)", "6x^3 + (4n-4)x^4 + (n-1)x^5", "the harmonic polynomial without its factor 2"),
        (CHAIN, "σ(G)", "F(n+2)", "merrifield_simmons"),
        (CHAIN, "F(n)", "8n - 14", "forgotten"),
        (CHAIN, "F(n)", W, "wiener"),
        (ACENE, "m_{22}", "6 for n >= 1", "m(2,2)"),
        (ACENE, "m_{22}", "6", "m(2,2)"),
        (ct.polymer("*C*", cyclic=True), "E_{23}", "0", "m(2,3)"),
    ],
)
def test_the_meaning_that_holds_is_named(family, left, right, meaning):
    check = family.check_formula(f"{left} = {right}")
    assert check.proved
    assert f"it is {meaning} of {family.name}" in str(check)
    near_miss = family.check_formula(f"{left} = 1 + {right}")
    assert not near_miss.ok
    assert near_miss.order is not None


def test_a_wrong_verdict_shows_every_meaning_and_the_likely_one_first():
    check = ACENE.check_formula(f"H(G) = {HARMONIC} + 1")
    assert (check.order, check.expected, check.returned) == (1, 3, 4)
    assert "also wrong:    at order 1 it gives 4, but harary of acene is 10" in str(check)


def test_the_hosoya_polynomial_is_wrong_where_degrees_have_no_bound():
    star = ct.Family.parse("T[1] = CC\nT[k] = {T[k-1]}(C)")
    assert star.check_formula("H(G,x) = n x + n(n-1)x^2/2").ok
    assert not star.check_formula("H(G,x) = n x + n(n+1)x^2/2").ok


@pytest.mark.parametrize(
    ("family", "true", "choice"),
    [
        ([PARTITION, "--from-partition"], f"H(G) = {HARMONIC}", "H := harmonic"),
        ([PARTITION, "--from-partition"], "F(n) = 70n - 22", "F := forgotten"),
        ([PARTITION, "--from-partition"], "H(G,x) = 12x^3 + (8n-8)x^4 + (2n-2)x^5", "H := H=2*x^(a+b-1)"),
        (["n-alkane"], f"T(G) = {W}", "T := wiener"),
        (["n-alkane"], f"T = {W}", "T := wiener"),
    ],
)
def test_a_meaning_that_cannot_be_judged_keeps_a_statement_from_being_wrong(run, family, true, choice):
    assert "\nproved:" in run("formula", *family, "--check", true).stdout
    told = run("formula", *family, "--check", f"{true} + 1", status=2).stderr
    assert "undecided: at order 1 it gives" in told
    assert f"'{choice}'" in told
    run("formula", *family, "--check", choice, "--check", f"{true} + 1", status=1)
    run("formula", *family, "--index", choice.partition(" := ")[2], "--check", f"{true} + 1", status=1)
    both = run("formula", *family, "--check", true, "--check", f"{true} + 1", status=2).stdout
    assert both.endswith("2 statements: 1 proved, 1 undecided\n")


def test_a_meaning_that_agrees_without_a_proof_is_not_wrong():
    star = ct.Family.parse("T[1] = CC\nT[k] = {T[k-1]}(C)")
    with pytest.raises(ct.ChemtreesError, match=r"not proved: .* agrees with harary"):
        star.check_formula("H(G) = n + n(n-1)/4")


def test_a_choice_leaves_only_its_own_meaning():
    assert not ACENE.check_formula(f"H(G) = {HARMONIC}", "harary")
    assert not ACENE.check_paper("CM_1 := zagreb1:reverse\nCM_1(G) = 40n^2 - 8n + 4")
    assert ACENE.check_paper("Y := M2\nY(G) = 33n - 9", index="M1")
    assert ACENE.check_paper(f"H := harmonic\nH(G) = {HARMONIC}\nH(G_1,x) = 6x + 6x^2 + 3x^3")


@pytest.mark.parametrize("text", ["n_2 = 8", "E_3 = 7", "x_{22} = 6", "m(22) = 6", "M_{22} = 6"])
def test_a_numbered_class_is_not_wrong_as_a_value_at_that_order(text):
    with pytest.raises(ct.ChemtreesError, match="may count one class"):
        ACENE.check_formula(text)


@pytest.mark.parametrize(
    ("statements", "status"),
    [
        (["M_1(G) = 26n - 2", "R(G) = 1.966n + 1.034"], 0),
        (["M_1(G) = 26n - 2", "W_e(G) = n"], 2),
        (["M_1(G) = 26n - 2", "T(G) = n"], 2),
        (["M_1(G) = 26n - 2", "M_1(G) = 26n - 2 + floor(log(n)/99)"], 2),
        (["M_1(G) = 26n - 3", "T(G) = n"], 1),
    ],
)
def test_ok_is_true_exactly_when_the_command_exits_0(run, statements, status):
    run("formula", "acene", *(word for text in statements for word in ("--check", text)), status=status)
    assert ACENE.check_paper("\n".join(statements)).ok == (status == 0)
