"""Statements that are tested on built members, with one letter and with two, and their decimals."""

import networkx as nx
import pytest

import chemtrees as ct

SHEET, DISC, CHAIN = map(ct.family, ["parallelogram", "circumcoronene", "n-alkane"])


@pytest.mark.parametrize(
    ("family", "right", "wrong"),
    [
        (DISC, "R(G) = 3n^2 - 0.1010n + 0.101", None),
        (DISC, "W = 32.8n^5 - 6n^3 + 0.2n for n >= 5", "W = 32.8n^5 - 5n^3 for n >= 5"),
        (
            SHEET,
            "R(G) = mn + 0.9663(m + n) + 0.0673 for m, n >= 2",
            "R(G) = 1.0mn + 0.97(m + n) for m, n >= 5",
        ),
    ],
)
def test_one_value_of_each_decimal_must_fit_all_members(family, right, wrong):
    check = family.check_formula(right)
    assert (check.ok, check.rounded) == (True, right.startswith("R"))
    assert wrong is None or "no one value of each decimal" in family.check_formula(wrong).cause


@pytest.mark.parametrize(
    ("family", "text", "cause"),
    [
        (CHAIN, "0.166n^3 - 0.167n", "0.166 was cut off, and not rounded: the right number is 0.16667"),
        (CHAIN, "R(G) = 0.5n - 0.0857", "0.0857 was cut off"),
        (DISC, "ABC(G) = 6n^2 - 1.75n", None),
        (SHEET, "R(G) = mn + 0.9663(m + n) + 0.06734 for m, n >= 2", "0.06734 was cut off"),
    ],
)
def test_a_decimal_that_was_cut_off_is_named(family, text, cause):
    check = family.check_formula(text)
    assert not check.ok
    assert cause in check.cause if cause else "cut off" not in str(check)


def test_a_rounded_product():
    assert CHAIN.check_formula("PM1(G) = 0.1406*4^n").rounded  # it is 9/64
    for near_miss in ("PM1(G) = 0.1408*4^n", "PM1(G) = 4^n/7"):
        told = str(CHAIN.check_formula(near_miss))
        assert "wrong:" in told
        assert f"right formula: a(k) = {str(CHAIN.formula('PM1').expression).replace('**', '^')}" in told


def grid(size_of):
    return ct.Family.from_function(lambda m, n: nx.path_graph(size_of(m, n)))


def test_a_member_that_is_claimed_is_no_exception():
    assert SHEET.check_formula("rad(G) = m+n for 1 <= m <= n").order == (1, 1)
    odd_start = grid(lambda m, n: m + n + (m == n == 1))
    assert not odd_start.check_formula("m+n for n >= m and m >= 1", "size")
    assert not odd_start.check_formula("m+n for all m, n", "size")
    assert "it fails at 1x1" in str(odd_start.check_formula("m+n for m <= n", "size"))


def test_no_failure_lies_after_valid_from():
    check = grid(lambda m, n: m + n + (m == 2 and n == 3)).check_formula("m+n", "size")
    assert "it fails at 2x3" in str(check)
    assert check.valid_from[0] > 2 or check.valid_from[1] > 3
    line = ct.Family.from_function(lambda k: nx.path_graph(k + (k == 2)))
    assert line.check_formula("n", "size").valid_from == 3
    assert line.check_formula("n for odd n; n for even n", "size").valid_from == 3


@pytest.mark.parametrize("odd_one", [1, 2, 3, 9])
def test_one_policy_for_early_exceptions(odd_one):
    line = ct.Family.from_function(lambda k: nx.path_graph(k + (k == odd_one)))
    plane = grid(lambda m, n: m + n + (m == n == odd_one))
    verdicts = [line.check_formula("n", "size"), plane.check_formula("m + n", "size")]
    assert [verdict.ok for verdict in verdicts] == [odd_one <= 2] * 2
    if odd_one > 2:
        assert f"at order {odd_one} it gives {odd_one}, but size of" in str(verdicts[0])
        assert f"at order {odd_one}x{odd_one} it gives {2 * odd_one}, but size of" in str(verdicts[1])
