import random
import re
import shutil

import networkx as nx
import pytest
from oracles import canonical, graph_of, random_tree
from rdkit import Chem
from slow_namer import slow_name
from sweeps import slow

import chemtrees as ct

BINARY = ct.family("binary-fibonacci")


def random_alkanes(count, most_carbons):
    generator = random.Random(21)
    return [random_tree(generator, generator.randint(1, most_carbons), 4) for _ in range(count)]


def smiles_of(tree):
    return Chem.MolToSmiles(Chem.MolFromMolBlock(ct.to_molfile(tree)))


def round_brackets(name):
    return name.translate(str.maketrans("[]{}", "()()"))


@pytest.mark.parametrize(
    ("smiles", "name"),
    [
        ("C", "methane"),
        (BINARY.smiles(4), "3-methylhexane"),
        (BINARY.smiles(7), "5,8-di(butan-2-yl)-4,9-diethyl-3,10-dimethyl-6-(4-methylhexan-3-yl)dodecane"),
        (ct.family("dendrimer").smiles(1), "3,3-di-tert-butyl-2,2,4,4-tetramethylpentane"),
        ("CC(C)C(C)CCCC(C)(C)C", "2,2,6,7-tetramethyloctane"),
        ("CCC(CC)CCCCC(C)CC", "3-ethyl-8-methyldecane"),
        ("[CH3][CH2]C([H])([H])[H]", "propane"),
        pytest.param("C" * 486, "hexaoctacontatetractane", id="C486"),
    ],
)
def test_published_names(smiles, name):
    assert ct.alkane_name(smiles) == ct.alkane_name(Chem.MolFromSmiles(smiles)) == name


@pytest.mark.skipif(not shutil.which("java"), reason="OPSIN needs Java")
@pytest.mark.parametrize(("carbons", "count", "order"), [(10, 15, 9), slow(14, 150, 12)])
@pytest.mark.slow
def test_opsin_reads_each_name_back(carbons, count, order, tmp_path):
    from py2opsin import py2opsin

    alkanes = [smiles for size in range(1, carbons + 1) for smiles in ct.isomers(size)]
    alkanes += map(smiles_of, random_alkanes(count, 100))
    alkanes += map(BINARY.smiles, range(1, order + 1))
    alkanes += ["C" * size for size in [*range(15, 125), 211, 486, 1001, 2022]]
    read_back = py2opsin(list(map(ct.alkane_name, alkanes)), tmp_fpath=str(tmp_path / "names.txt"))
    assert list(map(canonical, read_back)) == list(map(canonical, alkanes))


@pytest.mark.parametrize(("carbons", "count"), [(10, 30), slow(13, 150)])
def test_trying_every_chain_gives_the_same_name(carbons, count):
    trees = [graph_of(Chem.MolFromSmiles(smiles)) for smiles in ct.isomers(carbons)] + random_alkanes(
        count, 36
    )
    for tree in trees:
        if nx.diameter(tree) < 20:
            assert round_brackets(ct.alkane_name(tree)) == slow_name(tree)


def test_pubchem_gives_the_same_name():
    from chemicals.identifiers import get_pubchem_db

    database = get_pubchem_db()
    database.finish_loading()
    alkanes = {
        entry.smiles: entry.iupac_name
        for entry in database.CAS_index.values()
        if re.fullmatch(r"[C()]+", entry.smiles) and entry.iupac_name
    }
    assert len(alkanes) > 800
    for smiles, name in alkanes.items():
        assert re.sub(r"[^\w,]", "", ct.alkane_name(smiles)) == re.sub(r"[^\w,]", "", name)


@pytest.mark.parametrize("count", [20, slow(150)])
def test_a_name_ignores_the_order_of_the_atoms_and_reads_back(count):
    for tree in random_alkanes(count, 90):
        mol = Chem.MolFromSmiles(smiles_of(tree))
        (name,) = set(map(ct.alkane_name, [tree, *Chem.MolToRandomSmilesVect(mol, 4, randomSeed=1)]))
        assert canonical(ct.alkane_smiles(name)) == Chem.MolToSmiles(mol)


def test_a_large_member_is_named_and_read_back():
    assert ct.wiener_index(ct.alkane_smiles(ct.alkane_name(BINARY.smiles(20)))) == BINARY.wiener(20)


@pytest.mark.parametrize(
    "x",
    ["C1CC1", "CCO", "C=C", "CC.C", "C[CH2]", "C[CH2+]", "*C", "", nx.star_graph(5), nx.cycle_graph(4), 7],
)
def test_what_is_no_acyclic_alkane_has_no_name(x):
    with pytest.raises(ct.ChemtreesError):
        ct.alkane_name(x)


def test_the_numerals_end():
    assert ct.alkane_smiles(ct.alkane_name("C" * 9999)) == "C" * 9999
    with pytest.raises(ct.ChemtreesError, match="9,999"):
        ct.alkane_name("C" * 10_000)


@pytest.mark.parametrize("smiles", ["CC[C@H](C)CCC", "[13CH3]CC(C)CCC", "[2H]CCC(C)CCC"])
def test_a_name_never_leaves_out_a_stereocentre_or_an_isotope(smiles):
    with pytest.raises(ct.ChemtreesError, match="our names show no"):
        ct.alkane_name(smiles)


def test_a_stereo_descriptor_is_never_dropped():
    with pytest.raises(ct.ChemtreesError, match="stereo descriptor"):
        ct.alkane_smiles("(S)-3-methylhexane")


def test_a_mark_that_distinguishes_nothing_needs_no_name():
    assert ct.alkane_name("CC[C@H](C)CC") == "3-methylpentane"


@pytest.mark.parametrize(
    ("printed", "preferred"),
    [
        ("n-Octane", "octane"),
        ("2-METHYL-heptane", "2-methylheptane"),
        ("2, 2, 4 trimethyl pentane", "2,2,4-trimethylpentane"),
        ("isooctane", "2,2,4-trimethylpentane"),
        ("isobutane", "2-methylpropane"),
        ("neopentane", "2,2-dimethylpropane"),
        ("eicosane", "icosane"),
        ("3-methyl-3-ethylpentane", "3-ethyl-3-methylpentane"),
        ("4-isopropylheptane", "4-(propan-2-yl)heptane"),
        ("4-(1-methylethyl)heptane", "4-(propan-2-yl)heptane"),
        ("5-sec-butylnonane", "5-(butan-2-yl)nonane"),
        ("5-neopentylnonane", "5-(2,2-dimethylpropyl)nonane"),
        ("2-ethylbutane", "3-methylpentane"),
        ("dimethylpropane", "2,2-dimethylpropane"),
    ],
)
def test_names_as_books_print_them(printed, preferred):
    assert ct.alkane_name(ct.alkane_smiles(printed)) == preferred


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("7-methylhexane", "has no atom 7"),
        ("2,2,2-trimethylbutane", "carbon 2 .* 5 bonds"),
        ("2,3-methylbutane", "locants 2,3 are 2"),
        ("methylhexane", "more than one molecule"),
        ("isodecane", "no single meaning"),
        ("cyclohexane", "without rings"),
        ("4-(1-methylethylheptane", "never closed"),
        ("", "does not end"),
    ],
)
def test_an_impossible_or_ambiguous_name_says_why(name, cause):
    with pytest.raises(ct.ChemtreesError, match=cause):
        ct.alkane_smiles(name)


def test_a_damaged_name_gives_an_alkane_or_an_error():
    generator, outcomes = random.Random(3), set()
    pieces = [*"()[]-, 0129", "di", "bis", "tert-", "iso", "yl", "ane", "methyl", "9" * 5000, "\0", "²"]
    for name in map(ct.alkane_name, random_alkanes(100, 30)):
        for _ in range(30):
            at = generator.randrange(len(name))
            damaged = name[:at] + generator.choice(pieces) + name[at + generator.randrange(4) :]
            try:
                mol = Chem.MolFromSmiles(ct.alkane_smiles(damaged))
                outcomes.add(nx.is_tree(graph_of(mol)))
            except ct.ChemtreesError:
                outcomes.add("error")
    assert outcomes == {True, "error"}


@pytest.mark.core
def test_titles_change_only_when_asked(run):
    assert run("isomers", 4).stdout == "CCCC\nCC(C)C\n"
    assert run("isomers", 4, "--names").stdout == "CCCC butane\nCC(C)C 2-methylpropane\n"
    assert run("design", 9, "--names", "--format", "mol").stdout.startswith("2-methylpropane\n")
    assert run("generate", BINARY.name, 4, "--names").stdout.endswith(" 3-methylhexane\n")
    assert "alkane" in run("generate", "pamam", 1, "--names", status=2).stderr


OCTANES = 'Alkane,Wiener,bp\nn-Octane,84,125.7\n"2,2,4-trimethylpentane",66,99.2\n9-methylheptane,79,117\n'


@pytest.mark.parametrize("table", [OCTANES, re.sub(r",(?=\d\d|W|b)", "\t", OCTANES).replace('"', "")])
def test_a_table_is_read_by_its_names(run, table):
    result = run("describe", "-", "--index", "wiener", stdin=table)
    _, octane, isooctane, impossible = result.stdout.splitlines()
    assert octane == "n-Octane,CCCCCCCC,84,"
    assert isooctane.endswith(",66,")
    assert "no atom 9" in impossible


def test_a_table_of_names_is_audited(run, tmp_path):
    (tmp_path / "right.csv").write_text(OCTANES)
    (tmp_path / "wrong.csv").write_text(OCTANES.replace("66", "67"))
    assert "2 agree" in run("validate", "--results", "right.csv", status=2).stdout  # one name is impossible
    assert "1 wrong" in run("validate", "--results", "wrong.csv", status=1).stdout
