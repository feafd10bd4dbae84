"""Whatever is typed gets a verdict or a ChemtreesError, and never a traceback."""

import random
import re
from collections import Counter

import pytest
from sweeps import seeds

import chemtrees as ct

STATEMENTS = [
    "1. Then M_1(G) = 26n - 2 [12], for n >= 1. (3)",
    "M(G;x,y) = 6x^2y^2 + (4n-4)x^2y^3 + (n-1)x^3y^3",
    "H(G,x) = 12x^3 + (8n-8)x^4 + (2n-2)x^5",
    "R_α(G) = 6*4^α + (4n-4)6^α + (n-1)9^α",
    "(n-2)M(G;x,y) = (n-2)(6x^2y^2 + (4n-4)x^2y^3 + (n-1)x^3y^3)(1-x)/(1-x)",
    "R(G) ≈ 1.966n + 1.034",
    "PM_2(G) = 4^6 * 6^(4n-4) * 9^(n-1)",
    "|V(G_{2n+1})| = 8n + 6 if n is even, 2(4n + 3) otherwise",
    "M_2(n) = 2M_2(n-1) - M_2(n-2); M_2(1) = 24, M_2(2) = 57",
    "G.f.: x(6 - 2x)/(1 - x)^2",
    "M_1(G[p,q]) = 18pq + 8p + 8q - 10 for p, q >= 2",
    r"\bar{M_1}(G) = \begin{cases} \frac{80n^2}{2} - 8n + 4 & n \text{ odd} \\ 4 & \text{else} \end{cases}",
    "k := n + 1\nY := a^3 + b^3\nY(G) = 194n + 96\n= 2(97n + 48)",
]
PARTITIONS = [
    "m(2,2) = 6; m(2,3) = 4n - 4; m(3,3) = n - 1",
    "(d_u, d_v) & Edges \\\\\n(2,2) & 6 \\\\\n(2,3) & 4(n-1) \\\\\n(3,3) & n-1",
    "M(G;x,y) = 6x^2y^2 + 4(p+q-2)x^2y^3 + (3pq-2p-2q+1)x^3y^3",
    "|E_{1,2}| = 2\n|E_{2,2}| = 3*2^n - 4\nM_1(G) = 12*2^n - 10",
    "m(2,2) = n + 2 if n is even; m(2,2) = 3*floor(n/2) + 3 if n is odd",
]
PIECES = [
    *"knmpxyab0129+-*/^^()()[]{}|,.;:_=²√½α&\n ", ":=", "sqrt(", "F(", "L(", "log(", "exp(", "min(", "cos(",
    "C(", "floor(", " mod ", "pi", "0.5", "1.41", "1e99", "999", "^n", "^x", "^(n^2)", "/0", "/(n-2)", "(-1)",
    "+ 1/2", " for ", " even", " >= ", " and ", " or ", " otherwise", "a(n-1)", "G.f.:", "m(2,3)", r"\frac",
    r"\\",
]  # fmt: skip


def spoiled(rng, text):
    """With a few of its tokens deleted, replaced, or given a new neighbour."""
    tokens = re.findall(r"[A-Za-z]+|[0-9]+|\s+|.", text)
    for _ in range(rng.choice([0, 1, 1, 1, 2, 2, 3, 6])):
        place = rng.randrange(len(tokens) + 1)
        tokens[place : place + rng.randrange(2)] = rng.choices(PIECES, k=rng.choice([0, 1, 1, 1, 2]))
    return "".join(tokens)


def outcomes_of(judge, texts):
    outcomes = Counter()
    for text in texts:
        try:
            outcomes[judge(text)] += 1
        except ct.ChemtreesError as error:
            assert str(error), text
            outcomes["refused"] += 1
        except Exception as error:
            error.add_note(f"for {text!r}")
            raise
    return outcomes


@pytest.mark.parametrize("seed", seeds(0, 14))
def test_a_spoiled_statement(seed):
    rng = random.Random(seed)

    def judge(text):
        family = ct.family("parallelogram" if "pq" in text else "acene")
        (*_, check) = family.check_paper(text, index="size" if "G.f" in text else None).checks
        return "right" if check.ok else "refused" if check.order is None else "wrong"

    outcomes = outcomes_of(judge, [spoiled(rng, text) for text in STATEMENTS * 20])
    assert min(outcomes["right"], outcomes["wrong"], outcomes["refused"]) >= 10, outcomes


@pytest.mark.parametrize("seed", seeds(0, 14))
def test_a_spoiled_partition(seed):
    rng = random.Random(seed)

    def judge(text):
        family = ct.Family.from_partition(text, 2)
        assert family.index("M1", family.first_order) % 2 == 0, text  # the degrees add up to twice the edges
        assert "of the stated partition" in str(family.formula("M1")), text
        return "read"

    outcomes = outcomes_of(judge, [spoiled(rng, text) for text in PARTITIONS * 40])
    assert min(outcomes["read"], outcomes["refused"]) >= 10, outcomes
