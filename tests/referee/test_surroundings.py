"""What stands around an equation on a page never changes its verdict."""

import random
from pathlib import Path

import pytest
from sweeps import seeds

import chemtrees as ct

ACENE = ct.family("acene")

# The false ones would be true if a 2 or a 3 beside them were a factor, or a dash a minus.
STATEMENTS = {
    "M_1(G) = 26n - 2": True,
    "M_2(G) = -9 + 33n": True,
    "|V(G)| = 2(2n + 1)": True,
    r"\overline{M_1}(G) = 40n^{2} - 8n + 4": True,
    "m(2,3) = 4n - 4 for n >= 2": True,
    r"SO(G) = 12\sqrt{2} + (4n-4)\sqrt{13} + 3(n-1)\sqrt{2}": True,
    "first Zagreb index = 6(4) + (4n-4)(5) + (n-1)(6)": True,
    "W(2) = 109": True,
    "M_2(G) = 33n - 3": False,
    "M_1(G) = 26n - 1": False,
    "M_1(G) = 52n - 4": False,
    "M_1(G) = 2 - 26n": False,
    "|V(G)| = 1(2n + 1)": False,
}
LABELS = [
    "1. ", "2. ", "2) ", "(2) ", "2.1. ", "(ii) ", "iv. ", "(b) ", "b) ", "B. ", "- ", "– ", "− ", "* ", "+ ",
    "• ", "·  ", "[2] ", r"\item ", r"\item[(a)] ", "Theorem 2. ", "Lemma 3.1: ", "Theorem 2 (Gutman [3]). ",
    r"\textbf{Theorem 2.} ", "**Theorem 2.** ", "Case 2: ", "Theorem 3.2 ([14]). ", "Theorem 2 ([5]) ",
    r"Lemma 2 (\cite{g}). ",
]  # fmt: skip
WORDS = [
    "Then ", "Hence, ", "Thus we obtain ", "It follows from Eq. (2) that ", "By [2], ",
    "By Theorem 2, we get ", "Using the edge partition in Table 2, ", "So the index of G is given by: ",
    r"\text{Therefore } ", "⇒ ", "Let G be an acene. Then ", "Let $G=L_n$. Then ",
    "Let G be the linear polyacene with n hexagons. Then ", "Let $L_n$ be an acene with $n$ rings.\n",
    "Gutman et al. [2] showed that ",
]  # fmt: skip
ENDS = [
    " (2)", " (3)", "   (2.1)", "\t(3)", ", (3)", ". (2)", " (2a)", " (A.3)", " (ii)", " ...... (3)",
    " Eq. (3)", " [2]", "[3]", " [2, 3]", " [2-5]", " [2–5].", " [2], [3]", " [2]–[3].", " [1]-[2]", ".¹²",
    ".$^{2,3}$", " [3] (2)", " [2, Theorem 3]", " (see [3])", " (Gutman et al., 1972)", " (by Lemma 2)",
    r"~\cite{g72}", r" \cite[p.~2]{g72}.", r" \quad (3)", r" \tag{3}", r" \label{eq:2}", r" \nonumber",
    r" \notag \\", ", as required.", ", which ends the proof.", " [Eq. 3]", ". Q.E.D.", ". See [3].",
    " [2]. This ends the proof. □",
]  # fmt: skip
AROUND = [
    "$@$", r"\[ @ \]", "$$\n@\n$$", r"\begin{equation} @ \end{equation}", "\\begin{align*}\n@\n\\end{align*}",
    "\\begin{equation}\\label{eq:2}\n@\n\\end{equation}", "\\begin{itemize}\n\\item @\n\\end{itemize}",
    "\\begin{theorem}[Gutman]\n@\n\\end{theorem}", "7\n@", "@\n\n3", "@\n13", "@\n\n- 2 -\n",
    "@\nPage 2 of 3", "@\n(3)", "Proof.\n@", "We obtain:\n@", "For $n \\ge 1$, the index is\n@",
    "% from Table 2\n@", "\\section{Main results}\n@",
]  # fmt: skip


def outcomes(text):
    """Only a wrong statement has an order, so one that is not read has neither outcome."""
    return [
        check.proved or (None if check.order is None else False) for check in ACENE.check_paper(text).checks
    ]


FORMS = [*(f"{start}@" for start in LABELS + WORDS), *(f"@{end}" for end in ENDS), *AROUND]


@pytest.mark.parametrize("form", FORMS)
def test_each_surrounding_is_passed_over(form):
    statements = ["M_1(G) = 26n - 2", "M_2(G) = 33n - 3", "M_1(G) = 52n - 4"]
    assert outcomes("\n".join(form.replace("@", text) for text in statements)) == [True, False, False]
    alone = ACENE.check_formula(form.replace("@", statements[0]))
    assert alone.proved
    assert "passed over:" in str(alone) or form in AROUND


@pytest.mark.parametrize("seed", seeds(2, 40))
def test_no_mixture_of_surroundings_changes_a_verdict(seed):
    rng = random.Random(seed)

    def wrapped(text):
        start, words, end = (rng.choice(["", rng.choice(each)]) for each in (LABELS, WORDS, ENDS))
        return rng.choice(["@", rng.choice(AROUND)]).replace("@", f"{start}{words}{text}{end}")

    for _ in range(8):
        chosen = rng.sample(list(STATEMENTS), 4)
        paper = "\n".join(map(wrapped, chosen))
        assert outcomes(paper) == [STATEMENTS[text] for text in chosen], paper


@pytest.mark.parametrize(
    "text",
    [
        "M_1(G) = 26n\n- 2",
        "M_1(G) = 26n\n– 2 for n = 3",
        "M_1(G) = 26n\n\n7\n\n- 2",
        "M_1(G) = 26n -\n- 7 -\n2",
        "M_1(G) = 24 + 26(n - 1) (3)\n= 26n - 2 (4)",
        "M_1(G) = 26n - 2 [12] for n >= 1",
        "Then, for n >= 1, it follows that M_1(G) = 26n - 2 (3), and hence M_2(G) = 33n - 9 (4).",
        "\\begin{align}\nM_1(G) &= 26n \\nonumber \\\\\n&\\quad - 2 \\label{a}\n\\end{align}",
        "M_1(G) = \\begin{cases}\n26n - 2 & n \\text{ even} \\\\\n-2 + 26n & n\\ odd\n\\end{cases} (3)",
        "M_1(G) = 26n - sqrt (4)",
        "M_1(G) = 26n - 1 \\cdot (2)",
        "M_1(G) = 26n - 1(2)",
        "-M_1(G) = -26n + 2",
        "(1) M_2(G) = 33n - 9, (2) M_1(G) = 26n - 2 and (3) F(G) = 70n - 22.",
        "For n = 2, we obtain\n- M_1(G) = 26 + 24",
        "Case 1: n = 2\n\\[\nM_1(G) = 26 + 24\n\\]",
        "M_1(G) = 26 + 24\nfor n = 2.",
        "Let n = 2.\nM_1(G) = 26 + 24",
        "Let $n \\ge 1$. Then M_1(G) = 26n - 2",
        "M_1(G) = 26n - 2\nwhere n is the number of rings.",
        "1. Let k := n + 1.\n2. Y := a + b (3)\n3. Y(G) = 26(n + 1) - 2",
    ],
)
def test_what_belongs_to_the_formula_stays_in_it(text):
    assert outcomes(text) == [True]
    assert outcomes(text.replace("26", "27")) == [False]


@pytest.mark.parametrize(
    "text",
    [
        "M_1(G) = 6 (4) + (4n-4) (5) + (n-1) (6)",
        "M_1(G) = 6[4] + (4n-4)[5] + (n-1)[6]",
        "-M_1(G) = 26n - 2",
        "2.M_1(G) = 26n - 2",
        "Twice M_1(G) = 52n - 4",
        "It is not true that M_1(G) = 26n - 2",
        "The reverse M_1(G) = 14n + 10",
        "The edge Wiener index = n",
        "In the line graph, M_1(G) = 26n - 2",
        "The revised Szeged index is a(n) = n",
        "Let G be the acene with n vertices. Then M_1(G) = 26n - 2",
        r"\partial M_1(G) = 26",
        "Let n = 3",
        "Recall n2. M_1(G) = 26n - 2",
        "Put n = 3",
        "Let n be even.\nM_1(G) = 50",
        "3.1 M_1(G) = 26n - 2",
        "M_1(G) = (13n - 1) (2)",
        "M_1(G) = 4(6) + 5(4n-4) + (n-1) (6)",
        "M_1(G) = 26n\n2\n- 2",
        "3/12",
        "3.2",
        "(2019) 123–130",
        "M_1(G) = 26n - 2. This fails for n = 1",
        "The diameter is 7",
    ],
)
def test_what_may_be_a_part_of_the_claim_is_refused(text):
    assert outcomes(text) == [None]


def test_a_condition_on_a_line_of_its_own():
    ring = ct.polymer("*C*", cyclic=True)
    assert ring.check_paper("If n is even, then\nW = n^3/8\nIf $n$ is odd, then\nW = n(n^2-1)/8")
    # It may or may not reach past the next line, so a later one is wrong only if it is so either way.
    assert outcomes("For n = 1:\nM_1(G) = 24\nM_2(G) = 24\nM_2(G) = 33n - 9\nM_2(G) = 25") == [
        *(True, None, True, False)
    ]


def test_a_range_on_a_line_of_its_own_may_rule_out_the_exceptions_of_later_lines():
    paper = "Let n ≥ {}. Then\n(i) M1(P_n) = 4n − 6\n(ii) M2(P_n) = 4n − 8"
    assert ct.family("n-alkane").check_paper(paper.format(3))
    assert "may hold for this line too" in ct.family("n-alkane").check_paper(paper.format(2)).checks[1].cause


@pytest.mark.parametrize(
    "text",
    [
        "For n = 2, W(G) = 109 and M1(G) = 50.",
        "W(G) = 109, M1(G) = 50 for n = 2",
        "Case 1: n = 2. M1(G) = 50",
    ],
)
def test_one_condition_holds_for_its_whole_sentence(text):
    assert outcomes(text) == [True]
    assert outcomes(text.replace("50", "51")) == outcomes(text.replace("= 2", "= 3")) == [False]


def test_a_condition_stays_in_its_own_sentence():
    assert outcomes("W(G) = 109; M1(G) = 50 for n = 2") == [False]


@pytest.mark.parametrize(
    "form",
    [
        "The {} index of L_n is H(G) = (29n + 16)/15",
        "The {} index is a(n) = (29n + 16)/15",
        "The {} index is T(G) = (29n + 16)/15",
        "The {} index of $L_n$ is given by\n\\begin{{equation}}\n(29n + 16)/15.\n\\end{{equation}}",
    ],
)
def test_words_that_name_the_index_choose_the_meaning(form):
    assert outcomes(form.format("harmonic")) == [True]
    assert outcomes(form.format("Harary")) == [False]
    assert ACENE.check_formula(form.format("harmonic")).proved


@pytest.mark.parametrize(
    "form",
    [
        "The forgotten and {} indices of G are F(G) = 70n − 22 and H(G) = (29n + 16)/15.",
        "The {} and the forgotten topological indices are given by\n(a) H(G) = (29n + 16)/15",
        "Theorem 5 ({} index). Let G be a polyacene. Then\nH(G) = (29n + 16)/15",
        "\\subsection{{{} index}}\nH(G) = (29n + 16)/15",
    ],
)
def test_a_list_or_a_heading_may_name_the_index(form):
    assert [outcomes(form.format(name)) for name in ("Harmonic", "Harary")] == [[True], [False]]


def test_a_condition_after_a_list_may_hold_for_all_of_it():
    def verdicts(first_line):
        paper = ct.polymer("*C*", cyclic=True).check_paper(f"{first_line}\nSz = n^3/4,\nwhere n is even.")
        return [(check.ok, check.order is not None) for check in paper.checks]

    assert verdicts("W = n^3/8,") == [(False, False), (True, False)]
    assert verdicts("W = n^3/7,") == verdicts("W = n^3/8.") == [(False, True), (True, False)]
    paper = "M2 = 4n − 8,\nM1 = 4n − 6,\nfor all n ≥ {}."
    assert [ct.family("n-alkane").check_paper(paper.format(first)).ok for first in (3, 2)] == [True, False]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Let G be the line graph of an acene.\nWe get:\nThen M1(G) = 52n − 28", [None, None]),
        ("The first and second Zagreb coindices are\nM1(G) = 40n^2 − 8n + 4", [None, None]),
        ("M1(G) = 50\nHere n is two.", [None, None]),
        ("M1(G) = 50\nThe diameter is 7", [False, None]),
        ("The diameter is 7\nM1(G) = 26n - 2\nWe also get:\nM1(G) = 50", [None, True, False]),
        ("M1(G) = 26n +)\nM1(G) = 50", [None, False]),
    ],
)
def test_an_equation_is_not_called_wrong_beside_a_hypothesis_that_was_not_read(text, expected):
    assert outcomes(text) == expected


def test_w_is_refused_after_words_that_name_another_index_of_wiener():
    wiener = "W(G) = (16n^3 + 36n^2 + 26n + 3)/3"
    for formula in (wiener, "W(G) = 9n - 6"):
        assert outcomes(f"The Wiener polarity index is\n{formula}") == [None]
    assert outcomes("W := polarity\nThe Wiener polarity index is\nW(G) = 9n - 6") == [True]
    assert outcomes(f"The Wiener polarity index is\nW_p(G) = 9n - 6\n{wiener}") == [True, True]


def test_words_keep_a_bare_formula_from_passing_for_the_wiener_index():
    wiener = "(16n^3 + 36n^2 + 26n + 3)/3"
    paper = [f"The {name} index is\n{wiener}" for name in ("Wiener", "Szeged", "detour")]
    assert outcomes("\n".join(paper)) == [True, False, None]
    # Further down, the words may or may not still hold.
    assert outcomes(f"{paper[1]}\na(n) = {wiener}\nW(G) = {wiener}\na(n) = n") == [False, None, True, False]


@pytest.mark.parametrize(
    ("text", "is_wrong"), [("36 × 3n − 16", False), ("4 · 3n+2 − 16", False), ("36 × 3n − 15", True)]
)
def test_a_power_that_a_pdf_has_flattened_is_neither_proved_nor_wrong(text, is_wrong):
    (check,) = ct.family("dendrimer").check_paper(f"M1(G) = {text}").checks
    assert (check.ok, check.order is not None) == (False, is_wrong)


def test_a_long_run_of_words_is_refused_without_trying_every_way_to_cut_it():
    assert outcomes("Eq. (3) then, " * 100 + "? = 1") == [None]


def test_a_file_shows_each_line_that_is_passed_over(run):
    Path("paper.txt").write_text(
        "\\begin{align}\nM_1(G) &= 26n - 2 \\\\\n- 7 -\nM_2(G) &= 33n - 9\n\\end{align}\n"
    )
    report = run("formula", "acene", "--check-file", "paper.txt").stdout
    assert all(f"passed over:   {text}\n" in report for text in (r"\begin{align}", "- 7 -", r"\end{align}"))
    assert report.endswith("2 statements: 2 proved\n")


def test_a_number_alone_is_a_page_in_a_file_and_otherwise_a_formula(run):
    Path("paper.txt").write_text("Results\n7\n")
    assert "no statement" in run("formula", "acene", "--check-file", "paper.txt", status=2).stderr
    assert ct.polymer("*C*", cyclic=True).check_formula("0", "terminal_wiener").proved


def test_a_line_past_the_limit_is_not_judged_by_its_start(run):
    Path("paper.txt").write_text("M_1(G) = 26n - 2" + " " * 2**25 + "+ 1\n")
    assert "longer than the limit" in run("formula", "acene", "--check-file", "paper.txt", status=2).stderr
