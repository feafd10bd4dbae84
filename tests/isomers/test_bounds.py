import random

import pytest
from sweeps import seeds, slow

import chemtrees as ct


def lines(text, carbons, **options):
    return str(ct.check_bound(text, carbons, **options)).splitlines()


def test_a_bound_that_holds(run):
    assert run("isomers", "5..200", "--check", "M2 <= 8n - 24").stdout.splitlines() == [
        "HOLDS: M2 <= 8n - 24",
        "Tested on every isomer with 5 to 200 carbons; not proved for larger ones.",
        "Equality is reached for n = 5, 8, 11, ..., 200, first by 2,2-dimethylpropane, CC(C)(C)C.",
    ]
    result = ct.check_bound("M2 <= 8n - 23", range(5, 30))
    assert (result.ok, bool(result), result.counterexample) == (True, True, None)
    assert str(result).endswith("Equality is never reached.")
    assert not ct.check_bound("M2 <= 8n - 25", range(5, 30))


def test_a_bound_that_fails(run):
    assert run("isomers", "4..14", "--check", "M2 >= 11*leaves - 27", status=1).stdout.splitlines() == [
        "FAILS: M2 >= 11*leaves - 27",
        "The smallest counterexample has 5 carbons:",
        "  2,2-dimethylpropane",
        "  CC(C)(C)C",
        "  M2 = 16",
        "  11*leaves - 27 = 17",
        "It fails for n = 5.",
        "It holds for n = 4 and 6 to 14.",
    ]


def test_published_bounds():
    assert "It fails for n = 4 to 6." in lines("polarity <= 3n - 15", range(4, 61))
    assert "reached for n = 7 to 60" in lines("polarity <= 3n - 15", range(7, 61))[2]
    assert "It fails for n = 5 and 8." in lines("GA > ABC", range(4, 14))
    exceptions = ct.isomer_table(range(4, 14), "GA", where="not GA > ABC", names=True)
    assert [row["name"] for row in exceptions] == ["2,2-dimethylpropane", "2,2,3,3-tetramethylbutane"]
    assert lines("M2 >= 11*leaves - 27", range(9, 15), max_degree=13)[3:6] == [
        "  M2 = 60",
        "  11*leaves - 27 = 61",
        "It fails for n = 11.",
    ]
    assert ct.check_bound("ABC <= 0.78n", range(5, 73)).ok
    smiles = ct.check_bound("ABC <= 0.78n", range(5, 100)).counterexample
    assert smiles.count("C") == 73
    assert ct.describe(smiles, "abc")["abc"] > 0.78 * 73


@pytest.mark.parametrize("largest", [40, slow(1000)])
def test_equality_is_exact(largest):
    sizes = range(3, largest + 1)
    assert f"reached for n = 3 to {largest}" in lines("randic <= (n-3)/2 + sqrt(2)", sizes)[2]
    assert lines("randic < (n-3)/2 + sqrt(2)", sizes)[-2:] == [
        "  The two sides are equal.",
        f"It fails for n = 3 to {largest}.",
    ]
    assert ct.check_bound("W <= (n^3 - n)/6", range(1, largest + 1)).ok


def test_a_near_miss_shows_the_difference():
    assert lines("randic <= (n-3)/2 + sqrt(2) - 10^(-200)", 9)[6].endswith("less the right one is 1e-200.")
    for power in (150, 1900):
        bound, own = f"x <= 5*sqrt(2) + 18/10^{power}", f"x=sqrt(2) + a*b/10^{power}"
        assert ct.check_bound(bound, 6, indices=own).counterexample == "CC(C)(C)CC"


def test_the_path_has_the_least_spectral_radius():
    """Lovász and Pelikán, 1973."""
    assert "reached for n = 2 to 9" in lines("spectral_radius >= 2cos(pi/(n + 1))", range(2, 10))[2]


def test_chains_equations_and_the_smallest_alkanes():
    report = lines("4n - 6 <= M1 <= 6n - 10", range(2, 61))
    assert report[2].startswith("Equality in 4n - 6 <= M1 is reached for n = 2 to 60, first by ethane")
    assert report[3].startswith("Equality in M1 <= 6n - 10 is reached for n = 2, 5, 8, ..., 59")
    assert ct.check_bound("4n - 6 <= M1 <= 6n - 10", range(1, 4)).counterexample == "C"
    assert ct.check_bound("schultz = 4W - n(n - 1)", range(1, 12)).ok
    assert ct.check_bound("vertex_pi == n*m", range(1, 40)).ok
    assert "It holds for n = 2 and 3." in lines("M1 == 4n - 6", range(2, 40))
    assert ct.check_bound("W != 18", range(1, 9)).counterexample == "CC(C)CC"  # it is not an extreme
    assert ct.check_bound("(W - 18)^2 > 0", range(1, 9)).counterexample == "CC(C)CC"


@pytest.mark.parametrize("seed", seeds(3, 40))
def test_the_extremes_give_the_verdict_of_the_listing(seed):
    generator = random.Random(seed)
    for _ in range(3):
        index = generator.choice(["M1", "M2", "polarity", "W/n", "3R"])
        left = f"({generator.choice(['1', '-2', 'n - 7'])})*{index}"
        text = f"{left} {generator.choice(['<', '<=', '>=', '>'])} {generator.randint(-6, 6)}n - 10"
        quick, listed = (lines(text, range(1, 11), where=where) for where in ("n > 0", "W >= 0"))
        assert [line for line in quick if line[0] != " "] == [line for line in listed if line[0] != " "]


def test_a_condition_narrows_the_bound(run):
    assert lines("M2 == 8n - 24", range(4, 10), where="M1 == 6n - 10")[1:] == [
        "Tested on every isomer that meets the condition with 5 and 8 carbons; not proved for larger ones.",
        "There is no isomer that meets the condition with n = 4, 6, 7 and 9.",
    ]
    assert run("isomers", 9, "--check", "W > 0", "--where", "W < 0", status=1).stdout.startswith(
        "NOT CHECKED"
    )
    run("isomers", "5..50", "--index", "mine=a*b", "--check", "mine < 8n - 24", "--where", "n mod 3 != 2")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["5..40", "--check", "GA > ABC"], "compares several indices"),
        (["5..40", "--check", "M1 != 20"], "does not have M1 alone on one side"),
        (["5..9", "--check", "W < 9 or W > 10"], "cannot have the word or"),
        (["1..9", "--check", "W <= n^4/(n - 2)"], "no value for ethane"),
        (["1..9", "--check", "AZI >= 0"], "no AZI for ethane"),
        (["9", "--check", "W > 0", "--part", "1/2"], "--part does not apply"),
    ],
)
def test_refusals(run, arguments, message):
    assert message in run("isomers", *arguments, status=2).stderr
