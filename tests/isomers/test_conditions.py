import math
import random
from contextlib import suppress
from fractions import Fraction
from functools import cache

import pytest
from sweeps import seeds

import chemtrees as ct


@cache
def decanes():
    smiles = list(ct.isomers(10))
    rows = list(ct.describe_many(smiles, "W,M1,M2,leaves,J"))
    for text, row in zip(smiles, rows, strict=True):
        harmonic = sum(Fraction(2 * count, a + b) for (a, b), count in ct.edge_partition(text).items())
        row |= {"n": 10, "harmonic": harmonic}
    return dict(zip(smiles, rows, strict=True))


def by_python(condition):
    names = {"Q": Fraction, "floor": math.floor, "ceil": math.ceil, "sqrt": math.sqrt}
    return [smiles for smiles, row in decanes().items() if eval(condition, names, row)]


@pytest.mark.parametrize(
    ("text", "in_python"),
    [
        ("W < 130 and leaves == 5", None),
        ("W < 115 or W > 150 and leaves > 2", None),
        ("(W < 115 or W > 150) and leaves > 2", None),
        ("not W < 130 and not (leaves == 3 or leaves == 4)", None),
        ("120 <= W < 130 != 2*M2 + 40", None),
        ("(W - 130)^2 < 50", "(W - 130)**2 < 50"),
        ("|W - 130| <= 2 AND J > 3", "abs(W - 130) <= 2 and J > 3"),
        ("W mod 3 = 1", "W % 3 == 1"),
        ("floor(W/n) == 12 or ceil(J) == 3", None),
        ("sqrt(W) == 11", None),
        ("M₂ ≥ 5n − 4", "M2 >= 46"),
        (r"M_{2}(T) \le \frac{7}{2} m + size", "M2 <= 41.5"),
        ("first_Zagreb > 4.2e1", "M1 > 42"),
        ("harmonic == 4.3", "harmonic == Q(43, 10)"),
        ("harmonic > 4.3", "harmonic > Q(43, 10)"),
        ("harmonic >= 4.3 + 10^(-40)", "harmonic > Q(43, 10)"),
        ("leaves != 2 and W/(leaves - 2) > 40", None),
    ],
)
def test_conditions_mean_what_they_do_in_python(text, in_python):
    expected = by_python(in_python or text)
    assert 0 < len(expected) < 75
    assert list(ct.isomers(10, where=text)) == expected
    assert ct.count_isomers(10, where=text) == len(expected)


@pytest.mark.parametrize("seed", seeds(2, 40))
def test_random_conditions(seed):
    generator = random.Random(seed)

    def formula(depth):
        if not depth:
            return generator.choice(["W", "M1", "M2", "leaves", "harmonic", "n", "Q(3)", "Q(40)"])
        a, b = formula(depth - 1), formula(generator.randrange(depth))
        of_one = [f"({a}/Q(7))", f"abs({a})", f"floor({a}/Q(3))", f"({a})**2", f"(-{a})"]
        return generator.choice([*of_one, f"({a} + {b})", f"({a} - {b})", f"({a}*{b})", f"min({a}, {b})"])

    for _ in range(15):
        left = formula(3)
        reached = eval(left, {"Q": Fraction, "floor": math.floor}, generator.choice([*decanes().values()]))
        text = f"{left} {generator.choice(['<', '<=', '==', '!=', '>=', '>'])} Q({reached.numerator})"
        text += f"/Q({reached.denominator})"
        assert list(ct.isomers(10, where=text.replace("Q", ""))) == by_python(text), text


def test_equality_of_roots_is_exact():
    assert list(ct.isomers(10, where="randic == 7/2 + sqrt(2)")) == ["C" * 10]
    assert list(ct.isomers(10, where="randic == 4.914213562373095")) == []
    assert list(ct.isomers(5, where="energy == 4 and spectral_radius == 2")) == ["CC(C)(C)C"]
    assert list(ct.isomers(4, where="J == 9/sqrt(15)")) == ["CC(C)C"]
    assert ct.count_isomers(9, where="mean_distance*binom(n, 2) == kirchhoff == szeged") == 35


def test_a_rounded_value_gets_a_hint(run):
    assert "taken exactly" in run("isomers", 6, "--where", "R == 2.9142", status=1).stderr


def test_own_indices_and_modifiers(run):
    expected = by_python("M2 > 48")
    assert list(ct.isomers(10, where="e > 48", indices="e=a*b")) == expected
    arguments = ["isomers", 10, "--index", "mine=a*b", "--where", "mine > 48"]
    assert run(*arguments, "--count").stdout == f"{len(expected)}\n"
    assert run(*arguments, "--format", "smi").stdout.split() == expected
    assert ct.count_isomers(10, where="mine:reverse == M2:reverse", indices="mine=a*b") == 75
    assert run("isomers", 10, "--wiener", 121, "--where", "leaves < 5").stdout.split() == by_python(
        "W == 121 and leaves < 5"
    )


def test_an_earlier_condition_shields_a_later_one(run):
    assert run("isomers", "1..3", "--where", "n > 2 and AZI > 0").stdout == "CCC\n"
    assert "no AZI for ethane" in run("isomers", "1..3", "--where", "AZI > 0 and n > 2", status=2).stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "a comparison is missing"),
        ("W", "compares nothing"),
        ("W < 130 and", "a comparison is missing"),
        ("W == 120 or 130", "'130' compares nothing"),
        ("W <", "both of its sides"),
        ("W =< 130", "not a comparison"),
        ("W < 130 && J > 2", "the words and, or"),
        ("(W < 130", "brackets do not match"),
        ("W + < 130", "in 'W \\+'"),
        ("wienr < 130", "did you mean 'wiener'"),
        ("H > 3", "can mean harary or harmonic"),
        ("n < 1/2W", r"can mean W/2 or 1/\(2\*W\)"),
        ("W < 1,000", "can mean 1000 or 1.000"),
        ("W < 130; 1", "';' has no meaning"),
        ("W/(leaves - 2) > 1", "no value for decane.*divides by zero"),
        ("sqrt(W - 120) >= 0", "no real value"),
        ("W^W^W > 1", "past the limit"),
        ("(" * 50 + "W < 1" + ")" * 50, "nested past"),
        ("__import__('os') > 1", "unknown index"),
        (130, "must be text"),
    ],
)
def test_bad_conditions(text, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.count_isomers(10, where=text)


PIECES = (
    "W M1 M_{2} R J n n m leaves abc:revan AZI kappa3 ipc energy mine W(G) χ x : ' _ 一 "
    "< <= > >= == = != ≤ and or not + - * / ^ ** ( ) ( ) [ ] { } | , . % ! ⌊ ⌋ √ ² ½ $ \\ \0 \ud800 "
    "0 1 2 10 0.5 1e999 1e-999 99999999999999999999 1/2n 2^2n 1,000 "
    "sqrt( log( exp( floor( cos( min( binom( mod pi \\frac"
)


@pytest.mark.parametrize("seed", seeds(1, 12))
def test_any_text_gives_an_answer_or_our_error(seed):
    """Valid conditions with a few pieces changed get further into the code than random text does."""
    generator = random.Random(seed)
    valid = [
        "W < 130 and not ( R >= n / 2 or M1 == 2 ^ 4 )",
        "0 <= sqrt( J * 2 ) - min( W , 3 ) < mine mod 2",
    ]
    answers = 0
    for _ in range(2_000 if seed else 200):
        pieces = generator.choice(valid).split()
        for _ in range(generator.choice([1, 1, 2, 3, 12])):
            place = generator.randrange(len(pieces))
            pieces[place : place + generator.randrange(2)] = [generator.choice(PIECES.split())]
        text, n = generator.choice(["", " ", " "]).join(pieces), generator.choice([1, 2, 6])
        with suppress(ct.ChemtreesError):
            answers += ct.count_isomers(n, where=text, indices="mine=a/b + b/a") >= 0
        with suppress(ct.ChemtreesError):
            answers += bool(str(ct.check_bound(text, n, indices="mine=a/b + b/a")))
    assert answers > 10
