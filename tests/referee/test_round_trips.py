"""Whatever `formula` prints is proved when it is fed back, and never once one of its numbers is changed."""

import random
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import pytest
from sweeps import seeds

import chemtrees as ct
from chemtrees._families.catalog import BUILT_INS
from chemtrees._indices.table import INDICES

UNITS = ["*CC(*)c1ccccc1", "*c1ccccc1*", "*OCC*", "*C1CC1*"]


def random_formula(generator):
    """Of a built-in family, a polymer, or rules whose lags give waves, square roots or unreadable roots."""
    near, far = generator.choice([(1, 2), (1, 3), (2, 2), (2, 3), (1, 1)])
    bases = "".join(f"T[{order}] = {generator.choice(['C', 'CC', 'C(C)C'])}\n" for order in range(far))
    rule = generator.choice([f"C({{T[k-{near}]}}){{T[k-{far}]}}", f"CC{{T[k-{far}]}}"])
    family = generator.choice(
        [ct.family(generator.choice([*BUILT_INS, *UNITS])), ct.Family.parse(f"{bases}T[k] = {rule}")]
    )
    for _ in range(100):
        index = generator.choice(["size", "wiener", "own=exp(a+b)", *INDICES])
        try:
            return family, index, family.formula(index)
        except ct.ChemtreesError:
            continue
    pytest.fail("no index has a formula")


def printed_forms(formula):
    lines = dict(re.split(r": +", line, maxsplit=1) for line in str(formula).splitlines())
    forms = [] if formula.expression is None else [lines["closed form"]]
    if formula.recurrence:
        forms += [lines["recurrence"], lines["generating function"], f"G.f.: {lines['generating function']}"]
        if formula.recurrence.first_terms:
            forms.append(f"{lines['recurrence']}; {lines['first terms']}")
    return [*forms, *formula.latex().splitlines()[1:-1]]


@pytest.mark.parametrize("seed", seeds(8, 40))
def test_every_printed_form_is_proved(seed):
    family, index, formula = random_formula(random.Random(seed))
    whole = [formula.latex(), str(formula)] if formula.expression is not None else []
    for text in [*printed_forms(formula), *(text for text in whole if len(text) < 4_000)]:
        check = family.check_formula(text, index)
        assert check.ok, (text, check)
        assert not check.rounded, (text, check)


@pytest.mark.parametrize("seed", seeds(8, 40))
def test_a_changed_number_is_never_proved(seed):
    generator = random.Random(seed)
    family, index, formula = random_formula(generator)
    outcomes = Counter()
    for text in printed_forms(formula):
        equation, *condition = re.split(r"(?= for |, \\quad)", text, maxsplit=1)
        if generator.random() < 0.5 and equation.startswith("a(k) = "):
            equation = f"a(k) = 0.5*(2*({equation.removeprefix('a(k) = ')}))"
        numbers = list(re.finditer(r"(?<![\d.])(?<!a\()\d+(?![\d.])", equation))
        for number in generator.sample(numbers, min(2, len(numbers))):
            changed = f"{equation[: number.start()]}{int(number[0]) + 1}{equation[number.end() :]}"
            try:
                check = family.check_formula(changed + "".join(condition), index)
            except ct.ChemtreesError:
                outcomes["refused"] += 1
                continue
            outcomes["right" if check.ok else "wrong"] += 1
            # A recurrence may stay true, as a(k) = a(k-1) does when it becomes a(k) = a(k-2).
            is_a_lag = equation[: number.start()].endswith("a(k-")
            # So does a series that changes only before the family's first order.
            is_too_early = changed.endswith(("G.f.: 1", "x^k &= 1")) and family.first_order > 0
            assert "proved" not in str(check) or is_a_lag or is_too_early, (changed, check)
    assert outcomes["wrong"] > outcomes["refused"], outcomes


def random_expression(generator, depth):
    if depth == 0:
        return generator.choice(
            ["n", "n", "n", "0", "1", "2", "3", "20", "0.5", "1.41", "1,000", "phi", "pi", "½"]
        )
    shapes = [
        *("@+@", "@-@", "@*@", "@ @", "@/@", "(@)/(@)", "@^@", "(@)^(@)", "-@", "(@)", "[@/@]"),
        *("⌊@⌋", "⌈@⌉", "|@|", "log(@)", "exp(@)", "cos(@)"),
        *("@ mod @", "√@", "sqrt(@)", "F(@)", "F_@", "L(@)", "C(@,@)", "min(@,@)"),
        *(r"\frac{@}{@}", r"\sqrt[3]{@}", "@.@", "@²", "a(n-1)", "0(@)"),
    ]  # fmt: skip
    return re.sub(
        "@", lambda _: random_expression(generator, generator.randrange(depth)), generator.choice(shapes)
    )


@pytest.mark.parametrize("seed", seeds(2, 10))
def test_any_text_of_the_grammar_gets_a_verdict_or_a_clear_error(seed):
    generator, chain = random.Random(seed), ct.family("n-alkane")
    outcomes = Counter()
    for _ in range(60):
        left = generator.choice(["", "", "a(n) = ", "a(n+1) = ", "2a(2n) = ", "G.f.: ", "a(2) = "])
        # The last two hide the expression in a true formula, so that it reaches the proof.
        right = generator.choice(["@", "n + 0*(@)", "n + (@) - (@)"]).replace(
            "@", random_expression(generator, 4)
        )
        text = left + right + generator.choice(["", "", " for n >= 3", ", n even", " (n > 1)", "; a(1) = 1"])
        try:
            check = chain.check_formula(text, "size")
        except ct.ChemtreesError as error:
            assert str(error)
            outcomes["refused"] += 1
        else:
            assert check.ok or check.expected in (check.order, None), text
            outcomes["right" if check.ok else "wrong"] += 1
    assert outcomes["right"] >= 3, outcomes
    assert outcomes["wrong"] >= 3, outcomes


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_every_tex_file_compiles_in_text(run):
    requests = [
        "pamam --partition --index wiener",
        "pamam --partition --index all,extra",
        "pamam --partition",
        "fibonacci",
        "*c1ccccc1* --index hosoya",
        "n-alkane --index wiener,χ_é'=a*b,Ж=a+b",
    ]
    for number, request in enumerate(requests):
        run("formula", *request.split(), "-o", f"{number}.tex")
    body = "".join(f"Text \\input{{{number}}}\n\n" for number in range(len(requests)))
    body += r"In math mode: \[ \input{3} \]"
    Path("paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    result = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper"], capture_output=True
    )
    assert result.returncode == 0, result.stdout[-1000:]
