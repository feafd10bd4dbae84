import random
from collections import Counter

import networkx as nx
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import ROOT, brute_force, canonical, graph_of
from sweeps import seeds

import chemtrees as ct
from chemtrees._members.rule_members import SUMMED_INDICES

CLEAN = "# β-branched\nT[0] = C#N\nT[k] = C({T[k-1]})(=O)\n"


def random_rules(generator):
    """Rules as data, a node being (atom or reference, children), and the same rules as text."""
    names, bases = ["T", "A", "B"][: generator.randint(1, 3)], generator.randint(1, 3)

    def node(part, depth):
        other = generator.choice(names)
        least_lag = 0 if part is not None and names.index(other) > names.index(part) else 1
        refers = part is not None and generator.random() < 0.45
        head = (other, generator.randint(least_lag, bases)) if refers else "C"
        return head, [
            node(part, depth + 1) for _ in range(generator.choice([0, 1, 1, 2]) if depth < 2 else 0)
        ]

    def text(tree):
        if tree is None:
            return ""
        head, children = tree
        return (head if head == "C" else f"{{{head[0]}[k-{head[1]}]}}") + "".join(
            f"({text(c)})" for c in children
        )

    rules = {}
    for name in names:
        for order in [
            *range(bases),
            *([bases + generator.randint(1, 4)] if generator.random() < 0.3 else []),
        ]:
            rules[name, order] = None if generator.random() < 0.25 else node(None, 1)
        rules[name, "k"] = node(name, 0)
    return rules, "\n".join(f"{name}[{order}] = {text(tree)}" for (name, order), tree in rules.items())


def expand(rules, graph, tree, k):
    """Build by plain recursion. Returns the root; None for the empty tree."""
    if tree is None:
        return None
    head, children = tree
    if head == "C":
        graph.add_node(root := len(graph))
    else:
        root = expand(rules, graph, rules.get((head[0], k - head[1]), rules[head[0], "k"]), k - head[1])
    for child in children:
        if (below := expand(rules, graph, child, k)) is not None:
            graph.add_edge(root, below)
    return root


def random_family(seed):
    generator = random.Random(seed)
    while True:
        rules, text = random_rules(generator)
        try:
            return rules, ct.Family.parse(text)
        except ct.ChemtreesError as error:
            assert "would bond to the empty tree" in str(error)


@pytest.mark.parametrize("seed", seeds(20, 60))
def test_random_rules_equal_brute_force(seed):
    rules, family = random_family(seed)
    for k in range(14):
        if family.size(k) > 70:
            break
        graph = nx.Graph()
        expand(rules, graph, rules.get(("T", k), rules["T", "k"]), k)
        assert nx.utils.graphs_equal(family.graph(k), graph)
        assert nx.utils.graphs_equal(graph_of(family.mol(k, skeleton=True)), graph)
        assert ct.compare(family, k, max_atoms=0)[0].alkane == (
            len(graph) > 0 and max(dict(graph.degree).values()) <= 4
        )
        for index, expected in brute_force(graph).items():
            assert family.index(index, k) == pytest.approx(expected, rel=1e-12), (k, index)


@pytest.mark.parametrize("seed", seeds(12, 40))
def test_random_formulas_hold_far_past_the_terms_that_proved_them(seed):
    _, family = random_family(seed)

    def stepped(index, k):
        return family.members.terms(index).stepped(k)

    for index in SUMMED_INDICES:
        assert [family.index(index, k) for k in (700, 701)] == [stepped(index, k) for k in (700, 701)]
        formula = family.formula(index)
        if formula.expression is not None:
            for k in (formula.valid_from, 701):
                exact = stepped(index, k)
                error = formula.expression.subs(sympy.Symbol("k"), k).evalf(exact.bit_length() + 30) - exact
                assert abs(error) < 1e-9, (index, k)


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        "\n T [ 0 ]=C#N # nitrile\n\tT[ k ] = C ( { T [ k – 1 ] } ) ( = O )  ## C".encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, data):
    (path := tmp_path / "ketone.rules").write_bytes(data)
    assert ct.family(path).smiles(2) == ct.family(str(path)).smiles(2) == "C(C(C#N)=O)=O"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T[0] = C\nT[k] = C{T[k-2]}", r"line 2, column 9: missing base case: T\[-1\]"),
        ("T[k] = C{T[k-1]}", "line 1, column 9: missing base case: T has none"),
        ("T[k] = C{A[k]}", "line 1, column 9: undefined reference A"),
        ("T[k] = C{A[k]}\nA[k] = {T[k]}", "line 2, column 8: circular reference"),
        ("T[0] = C\nT[5] = {T[7]}\nT[k] = C{T[k-1]}", "circular reference"),
        ("T[k] = C(C", "line 1, column 9: unbalanced brackets"),
        ("T[k] = CC)", "line 1, column 10: unbalanced brackets"),
        ("T[k] = C{T[k-1]", "line 1, column 9: unbalanced brackets"),
        ("T[k] = C[NH2", "line 1, column 9: unbalanced brackets"),
        ("T[k] = C1CC", "line 1, column 9: ring 1 is never closed"),
        ("A[k] = C1\nT[k] = C1C{A[k]}", "line 1, column 9: .*within one right side"),
        ("T[k] = C1C1", "column 11: .*bonded already"),
        ("T[k] = C=1CC#1", "opens with the bond '='"),
        ("T[k] = C(1)CC1", "column 10: expected an atom"),
        ("T[k] = C1[H]C1", "column 10: .*ring would be a hydrogen"),
        ("T[0] =\nT[k] = C1C{T[k-1]}1", "line 2, column 11: .*ring would be the empty tree"),
        ("T[k] = C1" + "C" * 200 + "1", "limit of 200 atoms"),
        ("T[k] = C:C", "column 10: aromatic bonds"),
        ("T[k] = C.C", "line 1, column 9: a dot"),
        ("T[k] = cc", "column 8: aromatic"),
        ("T[k] = C[Xx]", r"column 9: \[Xx\] is not an atom"),
        ("T[k] = C=", "column 9: the bond '=' leads to no atom"),
        ("T[k] = C()", "column 10: expected an atom"),
        ("T[k] = C # N", "column 10: this # could be a triple bond or a comment"),
        ("T[k] = [H](C)C", "only one bond"),
        ("T[k] = C=[H]", "column 10: a hydrogen can have only one bond"),
        ("T[k] = C[HH]", "column 9: .*over its valence"),
        ("T[k] = C[H]C", "column 12: .*bond to a hydrogen"),
        ("T[0] =\nT[k] = {T[k-1]}C", "line 2, column 16: .*bond to the empty tree"),
        ("T[0] = C\nT[k] = {T[k+1]}", "is not a reference"),
        ("T[0] = {T[k-1]}", "a base case has no k"),
        ("T[0] = C\nT[0] = N", r"line 2, column 1: T\[0\] is defined twice"),
        ("A[k] = C", "no rule T"),
        ("T[k] = {__import__('os')}", "is not a reference"),
        ("T[0] = C\nT[k] = C{T[k-25]}", "look-back.*limit of 24"),
        ("T[101] = C", "past the limit"),
        ("T[k] = " + "C" * 5001, "limit of 5,000 atoms"),
        ("#" * 100_001, "limit of 100,000 characters"),
    ],
    ids=lambda value: value[:30],
)
def test_mistakes_get_a_place_and_a_cause(text, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.Family.parse(text)


def test_valence_is_checked_only_for_molecules():
    family = ct.Family.parse("T[0] = N\nT[k] = {T[k-1]}C")
    assert (family.smiles(3), family.wiener(4), family.smiles(4, skeleton=True)) == (
        "N(C)(C)C",
        16,
        "*(C)(C)(C)C",
    )
    with pytest.raises(ct.ChemtreesError, match=r"line 1, column 8: .*over its valence. Order 3 is the last"):
        family.mol(4)


@pytest.mark.parametrize(
    "smiles", ["CN(=O)=O", "[H]OC([2H])([H])[NH3+]", "ClS(=O)(=O)[13CH2]C#N", "C[Si](Br)*", "C[Hg]C"]
)
def test_fragments_keep_their_chemistry_and_drop_hydrogens_from_the_graph(smiles):
    family = ct.Family.parse(f"T[k] = {smiles}")
    assert canonical(family.smiles(0)) == canonical(smiles)
    assert family.wiener(0) == nx.wiener_index(graph_of(family.mol(0))) == ct.compare(family, 0)[0].rdkit


def test_numbered_references_and_a_first_order_that_is_inherited():
    family = ct.Family.parse("A[2] = O\nA[3] = C{A[2]}\nA[k] = N{A[k-1]}\nT[k] = S({A[3]}){A[k-1]}")
    assert (family.first_order, family.smiles(5)) == (3, "S(CO)NCO")


@pytest.mark.parametrize(
    ("name", "k", "smiles"),
    [
        ("carbosilane", 0, "C=CC[Si](CC=C)(CC=C)CC=C"),
        ("polyisobutylene", 2, "CC(C)(C)CC(C)C"),
        ("tribonacci", 4, "CC(C)C(C)(C)C"),
    ],
)
def test_the_shipped_rules_files(name, k, smiles):
    assert canonical(ct.family(ROOT / "data" / f"{name}.rules").smiles(k)) == canonical(smiles)


PIECES = [
    *"CCCNO()()=#[]{}.11122%/:cn@ \n\0é",
    "c1ccccc1",
    "C3CC3",
    "[C@H]",
    "[H]",
    "[O-]",
    "{T[k-1]}",
    "{A[k]}",
    "{A[k-2]}",
    "{T[0]}",
    "\nA[k]=",
    "\nA[0]=",
    "\nT[1]=",
]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_any_text_is_a_family_or_a_clear_error():
    outcomes = Counter()

    @settings(max_examples=800)
    @given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
    def parse(tail):
        try:
            family = ct.Family.parse(f"T[0] = C\nT[k] = C{tail}")
        except ct.ChemtreesError as error:
            assert str(error).startswith("line ")
            outcomes["refused"] += 1
        else:
            assert family.size(2) == len(graph_of(family.mol(2, skeleton=True)))
            outcomes["family"] += 1

    parse()
    assert outcomes["family"] >= 10
    assert outcomes["refused"] >= 10
