"""A partition that a paper states is a family, with every number that the partition decides."""

import pickle
import random
import re
from pathlib import Path

import networkx as nx
import pytest
import sympy
from sweeps import seeds

import chemtrees as ct

k, m, n = sympy.symbols("k m n")
PAMAM = "m(1,2) = 4*2^n; m(1,3) = 8*2^n - 4; m(2,2) = 24*2^n - 11; m(2,3) = 28*2^n - 14"
SHEET = "M(G;x,y) = 6x^2y^2 + 4(p+q-2)x^2y^3 + (3pq-2p-2q+1)x^3y^3"
INDICES = [
    "size",
    "edges",
    "M1",
    "M2",
    "randic",
    "zagreb2:reverse",
    "forgotten:revan",
    "zagreb1:coindex",
    "PM1",
    "NK",
]


def test_published_values():
    pamam, sheet = ct.Family.from_partition(PAMAM, 0), ct.Family.from_partition(SHEET, "2x2")
    assert [pamam.formula(index).expression for index in ("size", "M1")] == [64 * 2**k - 28, 280 * 2**k - 130]
    p, q = sympy.symbols("p q")
    assert sheet.formula("M1").expression == 18 * p * q + 8 * p + 8 * q - 10
    assert sheet.table([(2, 2)], "size,edges") == [{"order": (2, 2), "size": 16, "edges": 19}]
    assert pickle.loads(pickle.dumps(pamam)).size(1000) == 64 * 2**1000 - 28
    assert len(pamam.plot(range(5), "M1").lines) == 1
    assert "<td>35</td>" in pamam._repr_html_()


def random_family(rng, kind):
    def chain(length):
        return "".join(rng.choice(["C", "C(C)", "C(C)(C)", "O", "C(CC)"]) for _ in range(length))

    if kind == "polymer":
        return ct.polymer(f"*C{chain(rng.randrange(3))}{rng.choice(['', 'c1ccc(cc1)'])}*")
    if kind == "dendrimer":
        return ct.dendrimer(rng.choice(["*N(*)*", "*C(*)(*)*", "*CC*"]), f"*C{chain(rng.randrange(3))}N(*)*")
    return ct.family(rng.choice(["triangulene", "parallelogram", "zigzag-tube", "nanocone", "oxide"]))


def printed_partition(family):
    from chemtrees._formulas.printed_tables import partition_text

    formulas = family.partition_formulas()
    starts = [formula.valid_from for formula in formulas.values()]
    first = (
        family.first_order
        if isinstance(family.first_order, int)
        else tuple(map(max, zip(*starts, strict=True)))
    )
    return partition_text(formulas, "degree"), first


def orders_from(first):
    if isinstance(first, int):
        return [first, first + 1, first + 5]
    return [first, (first[0] + 3, first[1]), (first[0] + 1, first[1] + 4)]


@pytest.mark.parametrize("kind", ["polymer", "dendrimer", "lattice"])
@pytest.mark.parametrize("seed", seeds(1, 8))
def test_the_printed_partition_gives_the_family_itself(kind, seed):
    rng = random.Random(seed)
    family = random_family(rng, kind)
    text, first = printed_partition(family)
    stated = ct.Family.from_partition(text, first)
    for order in orders_from(first):
        for index in INDICES:
            assert stated.index(index, order) == pytest.approx(family.index(index, order))
        assert stated.edge_partition(order, "revan") == family.edge_partition(order, "revan")
    for index in INDICES[:8]:
        assert sympy.expand(stated.formula(index).expression - family.formula(index).expression) == 0

    # With one count changed, the partition is reported or a true statement fails.
    statement = f"M_2(G) = {family.formula('M2').expression}"
    assert stated.check_formula(statement)
    counts = [line for line in text.splitlines() if re.match(r"m\(\d", line)]
    for position, count in enumerate(counts):
        changed = [
            *counts[:position],
            count.replace(" = ", f" = {rng.choice([1, 6, 12])} + ", 1),
            *counts[position + 1 :],
        ]
        try:
            assert not ct.Family.from_partition("\n".join(changed), first).check_formula(statement)
        except ct.ChemtreesError as error:
            assert "no connected graph has" in str(error)


@pytest.mark.parametrize("seed", range(3))
def test_the_partition_of_any_connected_graph_is_accepted(seed):
    rng = random.Random(seed)
    for _ in range(8):
        graph = nx.gnm_random_graph(size := rng.randrange(2, 9), rng.randrange(size, 3 * size), seed=rng)
        graph = graph.subgraph(max(nx.connected_components(graph), key=len))
        text = " + ".join(f"{count}x^{a}y^{b}" for (a, b), count in ct.edge_partition(graph).items())
        values = ct.Family.from_partition(text).table(1, INDICES)[0]
        assert values == pytest.approx({"order": 1, **ct.describe(graph, INDICES)})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "m(2,2) = 6; m(2,3) = 4n - 3; m(3,3) = n - 1",
            "order 1: the number of vertices of degree 2 would be 13/2",
        ),
        ("m(1,2) = 2; m(2,2) = n - 3", r"order 1: m\(2,2\) is -2, .*say so with --first-order"),
        ("m(2,2) = 500 - n", r"order 498: m\(2,2\) is 2, but"),
        ("m(2,2) = 3 + n/2", r"order 1: m\(2,2\) is 3.5"),
        ("m(2,2) = 2^(k^2) + 1/2", r"order 1: m\(2,2\) is 2.5, which is not a number of edges"),
        ("m(1,2) = 4; m(2,2) = n", "order 1: its 7 vertices need at least 6 edges"),
        ("m(2,2) = 6; m(3,3) = 6n", "no path would lead"),
        ("m(2,2) = 6; m(2,3) = 4p - 4; m(3,3) = p - q", r"order 1x2: m\(3,3\) is -1"),
        ("m(2,2) = n + 2 for n >= 2", r"order 1: m\(2,2\) is not stated"),
        ("m(2,2) = n + 2; M(x,y) = 3n x^2y^2", "order 2: .* both 4 and 6"),
        ("m(2,2) = p + q + r", "the letters p, q, r"),
        ("M(G;x,y) = 6x^2y^2 + n", "not a class of edges"),
        ("M(G;x,y) = n x y^n", "must be numbers"),
        ("NM(G;x,y) = 6x^4y^4", "NM is not a part of an edge partition"),
    ],
)
def test_a_partition_that_no_connected_graph_has(text, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.Family.from_partition(text)


def test_an_m_polynomial_with_many_terms():
    graph = nx.barabasi_albert_graph(40, 2, seed=1)
    partition = ct.edge_partition(graph)
    assert len(partition) > 20
    text = " + ".join(f"{count}x^{a}y^{b}" for (a, b), count in partition.items())
    assert ct.Family.from_partition(text).edge_partition(1) == partition


@pytest.mark.parametrize(
    ("count", "one", "other"),
    [
        ("9n2+3n", "21*n", "9*n^2 + 3*n"),
        ("3*2^2n", "12*n", "3*2^(2*n)"),
        ("3,000n", "3000*n", "3.000*n"),
        ("3p2 + 1", "6*p + 1", "3*p^2 + 1"),  # no graph has either, which is for the author to mend
        ("3mn2", "6*m*n", "3*m*n^2"),
    ],
)
def test_a_partition_with_two_readings_is_refused(count, one, other):
    letter = "p" if "p" in count else "n"
    with pytest.raises(ct.ChemtreesError, match=re.escape(f"as m(3,3) = {one}, or as m(3,3) = {other};")):
        ct.Family.from_partition(f"m(2,2) = 6; m(2,3) = 12{letter}; m(3,3) = {count}")


def test_a_reading_is_not_chosen_because_the_other_starts_later():
    with pytest.raises(ct.ChemtreesError, match="can be read as"):
        ct.Family.from_partition("m(2,2) = 6; m(2,3) = 12n; m(3,3) = 9n2 - 12")


@pytest.mark.parametrize(
    ("text", "partition"),
    [
        ("6x2y2 + (4n-4)x2y3 + (n-1)x3y3", {(2, 2): 6, (2, 3): 8, (3, 3): 2}),
        ("m(2,2) = 3/2n^2 + 3/2n", {(2, 2): 18}),
        ("m(2,2) = 4.3^n", {(2, 2): 108}),
        ("m(2,2) = 3[n(n+1)/2]", {(2, 2): 18}),
    ],
)
def test_a_reading_that_gives_no_counts_or_the_same_ones_is_no_rival(text, partition):
    assert ct.Family.from_partition(text).edge_partition(3) == partition


@pytest.mark.parametrize(
    "row",
    [
        "(2) 6",
        "(22) 6",
        "2,2) 6",
        "(2.2) 6",
        "(2,2)",
        "(2) -6",
        "(2,2) 6n 2",
        "(2,2) 6n (2)",
        "(2,2)\t6n\t(n+1)",
    ],
)
@pytest.mark.parametrize("place", [0, 1, 3])
def test_a_mistyped_row_is_named(run, row, place):
    rows = ["(2,2) 6", "(2,3) 12n", "(3,3) 3n"]
    rows.insert(place, row)
    Path("rows.txt").write_text("\n".join(["# Table 1", *rows]))
    told = run("index", "rows.txt", 2, "--from-partition", "--index", "size", status=2).stderr
    assert f"line {place + 2} of the partition, {row!r}" in told


@pytest.mark.parametrize(("text", "first", "order"), [(PAMAM, 0, 2), (SHEET, 2, (2, 2))])
def test_what_a_partition_does_not_decide(text, first, order):
    family = ct.Family.from_partition(text, first)
    questions = [
        lambda: family.wiener(order),
        lambda: family.formula("ABC4", fit=True),
        lambda: family.formula("szeged"),
        lambda: family.edge_partition(order, "connection"),
        lambda: family.distance_counts(order),
        lambda: family.check_formula("W(G) = 3"),
        lambda: family.check_formula("H(G,x) = 3x"),
        lambda: family.graph(order),
        lambda: family.smiles(order),
        lambda: family.draw(order),
        lambda: ct.compare(family),
    ]
    for question in questions:
        with pytest.raises(ct.ChemtreesError, match="does not say how they are joined"):
            question()


def test_a_count_that_obeys_no_recurrence_has_values_and_is_tested():
    rings = ct.Family.from_partition("m(2,2) = 3 + floor(sqrt(n))")
    assert rings.size(100) == 13
    with pytest.raises(ct.ChemtreesError, match="is not proved to be a sum"):
        rings.formula("size")
    assert "tested on 60 members" in str(rings.check_formula("M_1(G) = 12 + 4 floor(sqrt(n))"))
    with pytest.raises(
        ct.ChemtreesError, match="is not proved to be a sum"
    ):  # its first values fit a constant
        ct.Family.from_partition("m(2,2) = 3 + floor(n/500)").formula("size")


@pytest.mark.parametrize(
    ("text", "first", "statement"), [(PAMAM, 0, "280*2^n - 130"), (SHEET, "2x2", "18pq+8p+8q-10")]
)
def test_everything_printed_says_of_the_stated_partition(run, text, first, statement):
    Path("partition.txt").write_text("# from Table 1\n" + text.replace("; ", "\n"))
    family = ["--from-partition", "partition.txt", "--first-order", first]
    for options in (
        ["--index", "M1"],
        ["--index", "M1", "--latex"],
        ["--index", "all", "--latex"],
        ["--partition"],
    ):
        assert "of the stated partition" in run("formula", *family, *options).stdout
    assert "of the stated partition" in run("formula", *family, "--check", f"M_1(G) = {statement}").stdout
    assert (
        "of the stated partition"
        in run("formula", *family, "--check", f"M_2(G) = {statement}", status=1).stdout
    )
    assert run(
        "index", "--from-partition", text, "--first-order", first, first, "--index", "size"
    ).stdout.strip() in ("36", "16")
    assert "also an input" in run("formula", *family, "--index", "M1", "-o", "partition.txt", status=2).stderr


TUBES = [
    ("M(G[n,m];x,y) = 4n x^2y^3 + (3mn-2n)x^3y^3", "n", "m"),
    ("m(2,3) = 4n; m(3,3) = 3mn - 2n", "n", "m"),
    ("m(2,3) = 4q; m(3,3) = 3pq - 2q", "q", "p"),
    ("|E_{2,3}(G[q,p])| = 4p; |E_{3,3}| = 3pq - 2p", "p", "q"),
]


@pytest.mark.parametrize(("text", "rim", "other"), TUBES)
def test_the_letters_of_a_partition_keep_their_meaning(text, rim, other, tmp_path):
    family = ct.Family.from_partition(text, (3, 3))
    r, o = sympy.symbols([rim, other])
    formula = family.formula("M1")
    assert sympy.expand(formula.expression) == 18 * r * o + 8 * r
    assert pickle.loads(pickle.dumps(formula)) == formula
    assert family.check_formula(str(formula), "M1").ok
    assert family.check_formula(text).ok
    for graph in ("G", f"G[{rim},{other}]", f"G[{other},{rim}]"):
        assert family.check_formula(f"M_1({graph}) = 18{rim}{other} + 8{rim}").ok
        assert not family.check_formula(f"M_1({graph}) = 18{rim}{other} + 8{other}").ok
        assert family.check_formula(f"|E_{{2,3}}({graph})| = 4{rim}").ok
        assert not family.check_formula(f"|E_{{2,3}}({graph})| = 4{other}").ok

    table = tmp_path / "t.csv"
    for header, is_right in [(f"{rim},{other}", True), (f"{other},{rim}", False)]:
        table.write_text(f"{header},M1\n5,4,400\n4,5,392\n")
        assert ct.validate_table(table, family=family).ok == is_right
        table.write_text(f"[{header}];M1\n[5,4];400\n[4,5];392\n")
        assert ct.validate_table(table, family=family).ok == is_right


def test_a_pair_of_numbers_follows_the_left_side_of_the_partition():
    family = ct.Family.from_partition(TUBES[0][0], (3, 3))
    assert family.index("M1", (5, 4)) == 400
    assert family.check_formula("M_1(G[5,4]) = 400").ok
    assert "a(n,m) = " in str(family.formula("M1"))


@pytest.mark.parametrize(
    "text",
    [
        "(2,2) 6\n(2,3)\t4n - 4\n(3,3): n-1",
        "(d_u, d_v) & Edges \\\\\n\\hline\n(2,2) & 6 \\\\\n$(2,3)$ & $4(n-1)$ \\\\ \\hline\n(3,3) & $n-1$",
        "\\begin{tabular}{ll} (2,2) & 6 \\\\\n(2,3) & 4n-4 \\\\\n(3,3) & n-1\n\\end{tabular}",
        "The partition is:\n- m(2,2) = 6 [3]\n- 7 -\n2. m(2,3) = 4n - 4 (2)\n8\n- (3,3) n - 1",
        "|E_1| = |E_{2,2}| = 6; |E_2| = |E_{2,3}| = 4n - 4; |E_{3}| = |E_{3,3}| = n - 1",
        "M(G;x,y) = 6x^2y^2 + (4n-4)x^3y^2\n + (n-1)x^3y^3",
    ],
)
def test_a_partition_as_papers_print_it(text):
    assert ct.Family.from_partition(text).edge_partition(5) == ct.family("acene").edge_partition(5)


def test_one_file_is_both_the_partition_and_the_paper(run):
    lines = ["Y := a + b", "m(2,2) = 6", "|V(G)| = 4n + 2", "m(2,3) = 4n - 4", "m(3,3) = n - 1", "Y(G) = 26n"]
    Path("paper.txt").write_text("\n".join(lines))
    result = run("formula", "paper.txt", "--from-partition", "--check-file", "paper.txt", status=1)
    assert result.stdout.endswith("5 statements: 4 proved, 1 wrong\n")
    assert not result.stderr
    assert "add --from-partition" in run("formula", "paper.txt", status=2).stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("k := n + 1\nm(3,3) = n - 1", "does not apply"),
        ("|E_3| = n - 1", "E3 is not a part"),
        ("E_3 := m(3,3)\n|E_3| = n - 1", "E3 is not a part"),
        ("m(3,3) = n - 1; |V| = 4n + 2", "a line of its own"),
        ("m(3,3) = n - 1 -", "cannot read"),
        ("(3,3) n\n2\n- 1", "page number or an exponent"),
        ("m(3,3) = (n - 1) (4)", "may be a factor"),
        ("|E(3)| = n - 1", "E is not a part"),
        ("n_{3,3} = n - 1", "n is not a part"),
        ("(i,j) Edges\n(3,3) 2", "delete their heading"),
    ],
)
def test_no_line_that_may_be_a_count_is_left_out(line, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.Family.from_partition(f"m(2,2) = 6\nm(2,3) = 4n - 4\n{line}")


def test_all_and_extra_give_what_the_partition_decides():
    [row] = ct.Family.from_partition(PAMAM, 0).table([2], "all,extra")
    assert list(row)[:5] == ["order", "size", "zagreb1", "zagreb2", "randic"]
    assert row == pytest.approx(ct.family("pamam").table([2], list(row)[1:])[0])


@pytest.mark.parametrize(
    ("right_side", "cause"),
    [
        ("18pq + 8q + 1", "too large by 1"),
        ("36pq + 16q", "2 times the value"),
        ("18pq + 8p", "value at q, p"),
    ],
)
def test_a_wrong_statement_is_reported_in_the_letters_of_the_partition(right_side, cause):
    report = str(ct.Family.from_partition(TUBES[2][0], (3, 3)).check_formula(f"M_1(G) = {right_side}"))
    assert report.startswith("read as:       zagreb1: a(p,q) = ")
    assert cause in report
    assert "right formula: a(p,q) = " in report
    assert not re.search(r"\bfor its\b", report)


def test_a_statement_that_is_off_by_more_than_a_constant_gets_no_cause():
    assert ct.Family.from_partition(TUBES[2][0], (3, 3)).check_formula("M_1(G) = 18pq + 9q + 1").cause is None


def test_the_advised_definitions_work_in_the_same_file():
    counts, statement = "m(2,3) = 4q\nm(3,3) = 3pq - 2q", "M_1(G) = 18pq + 8p"
    advised = re.findall("'(.*?)'", str(ct.Family.from_partition(counts, (3, 3)).check_formula(statement)))
    paper = "\n".join([counts, *advised, statement])
    assert ct.Family.from_partition(paper, (3, 3)).check_paper(paper).ok


def test_rows_of_counts_and_a_table_in_the_same_file():
    paper = "(du,dv) Edges\n(2,2) 6\n(2,3) 4n - 4\n(3,3) n - 1\nM1(G) = 26n - 2\nn  M1\n1  24\n2  50\n3  76"
    *checks, table = ct.Family.from_partition(paper).check_paper(paper).checks
    assert [check.proved for check in checks] == [True] * 4
    assert not table.ok
    assert "this is a table of values" in table.cause


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ("(d_u,d_v) & Edges \\\\ (2,2) & 6", "cannot read"),
        ("(i,j) Edges\n(2,2) 6", "delete their heading"),
    ],
)
def test_a_count_beside_a_heading_is_not_dropped(start, message):
    rest = "(2,3) 6n\n(3,3) 3n"  # a graph can have these counts, with the first one or without it
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.Family.from_partition(f"{start}\n{rest}", 4)
    whole = ct.Family.from_partition(
        f"\\begin{{tabular}}{{|l|l|}} \\hline\n(2,2) 6\n{rest}\n\\end{{tabular}}", 4
    )
    assert whole.edge_partition(5) == {(2, 2): 6, (2, 3): 30, (3, 3): 15}
