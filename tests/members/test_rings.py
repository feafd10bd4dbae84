import random
import re
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import pytest
import sympy
from oracles import brute_force, brute_force_extra, canonical, graph_of
from rdkit import Chem
from sweeps import seeds

import chemtrees as ct
from chemtrees._members.rule_members import SUMMED_INDICES

k = sympy.Symbol("k")
# Right sides with holes: a bond, odd and even rings, fused, bridged and spiro ones.
SHAPES = [
    "{}{}",
    "{}({}){}",
    "{}1{}{}1",
    "{}1{}({}){}{}1",
    "{}1{}{}{}{}1{}",
    "{}({})1{}{}({}){}{}{}1",
    "{}1{}2{}{}1{}{}2",
    "{}12{}{}({}1){}{}2",
    "{}1{}{}12{}{}{}2",
    "{}%10{}{}2{}%10{}2",
]


def random_family(seed):
    generator = random.Random(seed)

    def right_side(*references):
        shape = generator.choice(SHAPES)
        nodes = ["*"] * shape.count("{}")
        for reference in references:
            nodes[generator.randrange(len(nodes))] = reference
        return shape.format(*nodes) + generator.choice(["", "({E[k]})"]) * bool(references)

    rules = {
        "E[0]": "",
        "E[1]": "*",
        "E[k]": "{E[k-2]}",
        "A[0]": generator.choice(["*", right_side()]),
        "A[k]": right_side(*generator.choices(["{A[k-1]}", "{T[k-1]}"], k=generator.randint(1, 2))),
        "T[0]": right_side(),
        "T[k]": right_side("{A[k]}", generator.choice(["{T[k-1]}", "*"])),
    }
    return rules, ct.Family.parse("\n".join(f"{left} = {right}" for left, right in rules.items()))


def expand(rules, graph, part, order):
    """Let RDKit read each right side, with isotopes for its references. Returns the root, or None."""
    text = rules.get(f"{part}[{order}]", rules[f"{part}[k]"])
    references = re.findall(r"\{(\w)\[k-?(\d*)\]\}", text)
    numbers = iter(range(1, 9))
    mol = Chem.MolFromSmiles(re.sub(r"\{.*?\}", lambda _: f"[{next(numbers)}*]", text), sanitize=False)
    nodes = []
    for atom in mol.GetAtoms():
        if atom.GetIsotope():
            name, lag = references[atom.GetIsotope() - 1]
            nodes.append(expand(rules, graph, name, order - int(lag or 0)))
        else:
            nodes.append(len(graph))
            graph.add_node(len(graph))
    pairs = ((nodes[bond.GetBeginAtomIdx()], nodes[bond.GetEndAtomIdx()]) for bond in mol.GetBonds())
    graph.add_edges_from(pair for pair in pairs if None not in pair)
    return nodes[0] if nodes else None


@pytest.mark.parametrize("seed", seeds(20, 60))
def test_random_rules_equal_brute_force(seed):
    rules, family = random_family(seed)
    for order in range(6):
        if family.size(order) > 70:
            break
        root = expand(rules, expected := nx.Graph(), "T", order)
        assert family.root_distance(order) == sum(nx.shortest_path_length(expected, root).values())
        assert nx.utils.graphs_equal(graph_of(family.mol(order)), family.graph(order))
        values = brute_force(expected)
        if 2 < len(expected) < 30:
            values |= brute_force_extra(expected)
        assert {index: family.index(index, order) for index in values} == pytest.approx(values, rel=1e-10)


@pytest.mark.parametrize("seed", seeds(8, 20))
def test_recurrences_hold_far_past_the_terms_that_proved_them(seed):
    _, family = random_family(seed)
    members = family.members
    partition = members.partition("degree")
    counts = partition.terms.values() if partition.has_bounded_degrees else []
    for terms in [*map(members.terms, [*SUMMED_INDICES, "kirchhoff"]), *counts]:
        assert terms.at(301) == terms.stepped(301)


PHENYLENES = "A[0] = c1ccccc1\nA[k] = c1cc({A[k-1]})cc({A[k-1]})c1\nT[k] = {A[k]}{A[k]}"
BENZENE_CORE = "A[0] = C\nA[k] = C({A[k-1]}){A[k-1]}\nT[k] = c1({A[k]})cc({A[k]})cc({A[k]})c1"


@pytest.mark.parametrize(
    ("family", "index", "published"),
    [
        ("*c1ccc(*)cc1", "wiener", 24 * k**3 + 3 * k),  # OEIS A216112
        ("*c1ccccc1*", "wiener", 12 * k**3 + 36 * k**2 - 21 * k),  # A216108
        ("*c1ccccc1*", "hyper_wiener", 3 * k * (4 * k**3 + 20 * k**2 + 43 * k - 39) / 2),  # A216109
        ("*CC(*)c1ccccc1", "wiener", (64 * k**3 + 360 * k**2 - 232 * k) / 3),
        ("T[0] = C\nT[k] = C1C{T[k-1]}1", "wiener", k * (2 * k**2 + 6 * k + 1) / 3),  # A143941
        ("phenylacetylene", "wiener", 4**k * (5120 * k - 6656) + 8112 * 2**k - 1113),  # A224427
        (PHENYLENES, "wiener", 4**k * (1728 * k - 1872) + 2340 * 2**k - 270),  # A227705
        (BENZENE_CORE, "wiener", 36 * k * 4**k + 2**k * (30 * k + 66) + 18),  # A227708
    ],
)
def test_published_formulas(family, index, published):
    formula = (ct.Family.parse if "=" in family else ct.family)(family).formula(index)
    assert sympy.expand(formula.expression - published) == 0
    assert formula.valid_from <= 1


def test_the_dendrimers_are_the_known_compounds():
    assert canonical(ct.family("frechet").smiles(1)) == canonical("OCc1cc(OCc2ccccc2)cc(OCc2ccccc2)c1")
    assert canonical(ct.family("phenylacetylene").smiles(0)) == canonical("c1ccccc1C#Cc1ccccc1")
    assert not ct.compare(ct.Family.parse("T[k] = C1CC1"), 0)[0].alkane


@pytest.mark.parametrize(
    "rule",
    ["c1ccc({T[k-1]})cc1", "C({T[k-1]})1CC1", "C1{T[k-1]}C1", "{T[k-1]}1CC1", "C12CC({T[k-1]})C1C(C3CC3)C2"],
)
@pytest.mark.slow
def test_few_rings_are_open_at_any_depth(rule):
    family = ct.Family.parse(f"T[0] = C\nT[k] = {rule}")
    smiles = family.smiles(1500, skeleton=True)
    assert max(re.findall(r"\d", smiles)) <= "5"
    assert "%" not in smiles
    assert ct.describe(smiles, "wiener", sanitize=False)["wiener"] == family.wiener(1500)


@pytest.mark.skipif(not shutil.which("obabel"), reason="needs Open Babel")
@pytest.mark.parametrize("extension", ["smi", "sdf"])
@pytest.mark.parametrize(
    "name", ["frechet", "phenylacetylene", "*n1ccc(*)c1", "*c1ccc2c(c1)C(C)(C)c1cc(*)ccc12"]
)
def test_rdkit_and_open_babel_read_the_same_molecule(run, name, extension):
    run("generate", name, 3, "-o", f"a.{extension}")
    by_babel = subprocess.check_output(["obabel", f"a.{extension}", "-osmi"], text=True).split()[0]
    (record,) = ct.read_molecules(f"a.{extension}")
    assert canonical(by_babel) == Chem.MolToSmiles(record.mol) == canonical(ct.family(name).smiles(3))


def test_a_ring_with_no_kekule_form_is_no_molecule():
    family = ct.Family.parse("T[0] =\nT[k] = c1ccn({T[k-1]})c1")
    with pytest.raises(ct.ChemtreesError, match=r"line 2, column 8: .*no Kekulé form"):
        family.smiles(2)
    assert family.smiles(2, skeleton=True) == "c1ccn(c1)-*1****1"
    assert ct.compare(family, 2)[0].status == "agree"


def test_stereo_marks_change_no_value(run):
    Path("marked").write_text("T[0] = O\nT[k] = C/C=C\\[C@@H](N){T[k-1]}")
    assert run("index", "marked", 1).output == f"{ct.wiener_index('CC=CC(N)O')}\n"
    assert run("generate", "marked", 1).output == "C/C=C\\[C@@H](N)O marked-1\n"


def test_a_comment_that_holds_a_ring_is_still_a_comment():
    with pytest.warns(UserWarning, match="column 10: this # was taken for a comment"):
        assert ct.Family.parse("T[k] = C # C1CC1").smiles(0) == "C"
