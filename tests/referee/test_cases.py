"""A statement's cases and conditions are read as they were meant, or refused."""

import random

import pytest
from sweeps import seeds

import chemtrees as ct

CHAIN, RING, PARA = ct.family("n-alkane"), ct.polymer("*C*", cyclic=True), ct.family("*c1ccc(*)cc1")
EVEN, ODD = "n^3/8", "n(n^2-1)/8"  # the Wiener index of a ring


@pytest.mark.parametrize(
    "form",
    [
        "For n >= 3, W = {0}, n even; W = {1}, n odd",
        "For n >= 3, W = {0}, n even, W = {1}, n odd.",
        "For n >= 3: if n is even, then W = {0}; if n is odd, then W = {1}",
        "For even n, W = {0}, for odd n, W = {1}",
        "For n even W = {0}, and for n odd W = {1}",
        "n even: W = {0}\nn odd: W = {1}",
        "W = {0} if n is even, otherwise {1}",
        "W = {0} if n is even else {1}",
        "W = {0} (n even), {1} (n odd)",
        "W = {0} if n is even and {1} if n is odd, where n >= 3",
        "W = {{ {0}, if n is even; {1}, if n is odd }}",
        "W = {0} if n ≡ 0, 2 (mod 4); {1} if n mod 4 = 1 or n mod 4 = 3",
        "W = {0} for n = 4, 6, 8, ...; {1} for n = 3, 5, 7, ...",
        r"For $n \ge 3$, $$W(C_n) = \begin{{cases}} {0}, "
        r"& n \text{{ even}} \\ {1}, & n \text{{ odd}}\end{{cases}}$$",
        r"W = \frac12 \begin{{cases}} 2{0} & \text{{if }} n \text{{ is even}},"
        r"\\[2pt] 2{1} & \text{{else}}.\end{{cases}}",
        r"W = \left\{{\begin{{array}}{{ll}} {0} + 1 & n \text{{ even}} "
        r"\\ {1} + 1 & n \text{{ odd}} \end{{array}}\right. - 1",
    ],
)  # fmt: skip
def test_each_case_keeps_its_own_condition(form):
    assert "\nproved:        it is wiener of" in str(check := RING.check_formula(form.format(EVEN, ODD)))
    assert "at every order from 3 on" in str(check)
    assert not RING.check_formula(form.format(ODD, EVEN))
    assert not RING.check_formula(form.format(EVEN, EVEN))
    assert not RING.check_formula(form.format(ODD, ODD))


@pytest.mark.parametrize(
    ("family", "index", "text", "order"),
    [
        (PARA, "wiener", "a(n) = 24*n^3 + 3*n - n. - _A. Author_, Oct 26 2012", 1),
        (PARA, "wiener", "a(n) = 24*n^3 + 3*n - n - Jean-Luc Author, Oct 26 2012", 1),
        (PARA, "wiener", "0.5*n*(52n^2+6.5)", 1),
        (PARA, "wiener", "a(n) = 24n^3 + 3n = A000001(n) = 3n(8n^2 - 1)", 1),
        (CHAIN, "wiener", "a(1) = 0, a(n) = n^7 otherwise", 2),
        (CHAIN, "wiener", "a(1) = 0; a(n) = 5 for n = 2, n = 3", 2),
        (CHAIN, "wiener", "a(n) = 1 for n = 2 and 3", 3),
        (CHAIN, "wiener", "a(2) = 1; a(n+1) = n - 1 otherwise", 1),
        (CHAIN, "wiener", "(n-2)*a(n) = (n+1)*a(n-1) + 0^(n-2) for n >= 2", 2),
        (CHAIN, "polarity", "For n >= 2, a(n) = n-3 if n is odd; a(n) = n-3 if n is even", 2),
        (CHAIN, "polarity", "For n >= 5, a(n) = n-3. a(n) = n-3 for n >= 2", 2),
        (CHAIN, "polarity", "n - 3 for all n", 1),
        (CHAIN, "polarity", "For n <= 2, a(n) = 0; a(n) = 0 for even n", 4),
        (CHAIN, "size", "a(n) = n for n >= 1; a(n) = n if n is even, 7 otherwise", 1),
    ],
)
def test_false_statements_are_wrong(family, index, text, order):
    check = family.check_formula(text, index)
    assert (check.ok, check.order) == (False, order)


@pytest.mark.parametrize(
    ("index", "text", "right", "wrong"),
    [
        ("wiener", "(n-2)*a(n) = (n+1)*a(n-1) for n >= 2", "n+1", "n+2"),
        ("wiener", "a(n) = a(n-1) + n(n-1)/2, a(1) = 0, for n >= 2", "= 0", "= 1"),
        ("wiener", "W = 0, n = 1; W = 1, n = 2", "W = 1", "W = 2"),
        ("size", "(n - 30)W = n(n - 30)", "= n", "= 2n"),
        ("size", "|V(G)| = n", "= n", "= n + 1"),
        ("size", r"\lvert V(P_{n+1}) \rvert = n + 1", "{n+1}", "{n}"),
        ("size", "1 if n = 1 and n otherwise", "n otherwise", "2n otherwise"),
        ("radius", "round((n - 1)/2)", "n - 1", "n"),
        ("polarity", "For n >= 3, a(n) = n - 3; a(n) = 0 for n < 3", "= 0", "= 1"),
        ("polarity", "For n >= 3, a(n) = n - 3; a(n) = 0 otherwise", "= 0", "= 1"),
        ("polarity", "0 for n in {1, 2, 3}; n - 3 for n > 3", "3}", "4}"),
        ("polarity", "Theorem 2.1. For all integers n > 2 we have W(P_n) = n - 3.", "> 2", "> 1"),
    ],
)
def test_true_statements_are_proved_and_their_near_misses_are_not(index, text, right, wrong):
    assert "\nproved:" in str(CHAIN.check_formula(text, index))
    assert not CHAIN.check_formula(text.replace(right, wrong, 1), index)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("W = n, for n >= 3, W = 2n", "could belong to 'W = n' or to 'W = 2n'"),
        ("For n >= 3, W = n, n even, W = 2n", "could belong to"),
        ("W = n for n odd W = 2n", "could belong to"),
        ("For n even, W = n if n < 9; W = 2n if n > 9", "alone, or to"),
        ("W = 1 for n = 1, 3, n = 3", "an order or the next case's value"),
        ("W = n; W = 7 for n even and n odd", "does not apply to any order"),
        ("W = n; W = 7 otherwise", "does not apply to any order"),
        ("a(0) = 7; a(n) = n", r"a\(0\) = 7 does not apply to any order"),
        ("a(3) = 3 for n even", "does not apply to any order"),
        ("W = n; W = 7 if n mod 3 = 4", "remainder that cannot occur"),
        ("W = n otherwise", "no case before it"),
        ("a(2n) = 2n; a(n) = n otherwise", "the same left side"),
        ("a(n) = A000027(n)", "another sequence"),
        ("0*W = 0", "says nothing about it"),
    ],
)
def test_what_has_no_one_meaning_is_refused(text, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        CHAIN.check_formula(text, "size")


def test_what_is_passed_over_is_shown():
    check = PARA.check_formula("%F A224455 a(n) = 24*n^3 + 3*n = 3*A000001(n). - _A. Author_, Oct 26 2012")
    assert str(check).splitlines() == [
        "read as:       a(k) = 24*k^3 + 3*k",
        "passed over:   %F A224455",
        "passed over:   - _A. Author_, Oct 26 2012",
        "passed over:   = 3*A000001(n)",
        "proved:        it is wiener of *c1ccc(*)cc1 at every order from 1 on",
    ]
    assert "not judged:    a(0) = 0, since" in str(CHAIN.check_formula("a(n) = a(n-1) + 1, a(0) = 0", "size"))


def test_a_wrong_verdict_names_a_scaled_order_and_counts_the_member():
    told = str(ct.family("*c1ccc(cc1)c1ccc(*)cc1").check_formula("24n^3 + 3n"))
    assert "the order is halved" in told
    assert told.endswith("member:        order 1 has 12 vertices and 13 edges")
    assert "the order is doubled" in PARA.check_formula("192n^3 + 6n").cause
    assert str(ct.family("acene").check_formula("n for n >= 3")).endswith(
        "order 3 has 14 vertices and 16 edges"
    )


def test_a_rounded_verdict_says_how_far_off_it_is():
    worst = 100 * abs(0.5 * 3 - 0.086 - 2**0.5) / 2**0.5
    assert f"off by:        {worst:.2g}% at worst, at order 3," in str(
        CHAIN.check_formula("0.5n - 0.086", "randic")
    )


def test_a_fault_in_solving_cannot_end_in_proved(monkeypatch):
    monkeypatch.setattr("chemtrees._referee.claims.one_letter.solved_for", lambda _left, _term, right: right)
    assert not CHAIN.check_formula("2W = n", "size")


# floor(n/m) + 1 atoms, which is another polynomial on each residue of m.
STEPS = {
    m: ct.Family.parse("".join(f"T[{k}] = C\n" for k in range(m)) + f"T[k] = C{{T[k-{m}]}}")
    for m in (1, 2, 3)
}


def random_statement(generator, formulas, conditions, modulus):
    """The cases in one of the layouts that papers use. The same generator state gives the same layout."""
    pick = generator.choice
    left, heading = pick(["a(n)", "W", "W(T_n)"]), pick(["", "For n >= 4, ", "For all n > 3: "])
    layout = pick(["trailing", "leading", "latex"])
    cases = list(zip(formulas, conditions, strict=True))
    if layout == "latex":
        joint = pick([" & ", r", & \text{if } ", r" & \text{for}\ "])
        rows = r" \\ ".join(f"{formula}{joint}{condition}" for formula, condition in cases)
        text = rf"${left} = \begin{{cases}} {rows} \end{{cases}}$" + (
            "" if heading else pick(["", ", n ≥ 4"])
        )
    elif layout == "leading":
        form = pick(["for {1}, {2} = {0}", "if {1} then {2} = {0}", "{1}: {2} = {0}"])
        text = pick(["; ", ". ", ", and " if form[0] != "{" else "; "]).join(
            form.format(*c, left) for c in cases
        )
    else:
        form, repeated = pick(["{} if {}", "{}, {}", "{} ({})", "{}, for {}"]), pick(["", f"{left} = "])
        text = f"{left} = " + (pick(["; ", ", ", " and "]) + repeated).join(
            form.format(*case) for case in cases
        )
    terms = pick(["", f"a(1) = {1 // modulus + 1}"]) if left == "a(n)" else ""
    text = pick([f"{terms}; {heading}{text}", f"{heading}{text}; {terms}"]) if terms else heading + text
    return text + pick(["", ".", ";", ". - _A. N. Author_, Oct 26 2012", " [Ann Author, May 01 2020]"])


@pytest.mark.parametrize("seed", seeds(6, 60))
def test_statements_made_from_a_known_meaning(seed):
    generator = random.Random(seed)
    for _ in range(12):
        modulus = generator.choice([1, 2, 2, 3])
        residues = generator.sample(range(modulus), modulus)
        spellings = [
            [f"n ≡ {r} (mod {modulus})" for r in residues],
            [f"n mod {modulus} = {r}" for r in residues],
        ]
        if modulus == 2:
            spellings += [[f"n {verb}{('even', 'odd')[r]}" for r in residues] for verb in ("", "is ")]
        conditions = generator.choice(spellings)
        formulas = [f"n/{modulus} + 1 - {residue}/{modulus}" for residue in residues]
        falsified = list(formulas)
        falsified[generator.randrange(modulus)] += generator.choice([" - n", " + 1"])
        layout = generator.random()

        def check(formulas, conditions, modulus=modulus, layout=layout):
            return STEPS[modulus].check_formula(
                random_statement(random.Random(layout), formulas, conditions, modulus), "size"
            )

        assert "\nproved:" in str(check(formulas, conditions))
        assert not check(falsified, conditions)
        if modulus > 1:
            assert not check(formulas, [conditions[1], conditions[0], *conditions[2:]])
