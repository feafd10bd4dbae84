"""Dendrimers from a core and a branch, parts from molfiles, and ladders as data sets write them."""

import pickle
import random
import re
from pathlib import Path

import networkx as nx
import pytest
from oracles import brute_force, canonical, graph_of
from rdkit import Chem
from sweeps import seeds

import chemtrees as ct

PORPHYRIN = "*c1c2ccc(n2)c(*)c2ccc([nH]2)c(*)c2ccc(n2)c(*)c2ccc1[nH]2"
CORES = [
    "*N(*)*",
    "*O",
    "*c1cc(*)cc(*)c1",
    "*[C@H](F)C(*)=O",
    r"*C/C=C\C*",
    "*[C@]1(C)CC[C@@H](*)O1",
    PORPHYRIN,
]
BRANCHES = [
    "*CCN(*)*",
    "*O[C@@H](C)C(*)*",
    "*C/C=C/[Si](*)(*)*",
    "*c1cc(*)cc(*)c1",
    "*N[C@@H](CC*)C(=O)*",
    "*[C@@H](C)O*",
]
ENDS = [None, "*C", "*[C@H](N)O", "*c1ccccc1", r"*C/C=C\F"]


def assembled(core, branch, end, order):
    """RDKit's own joining, one bond at a time. The stars of the next layer wait as isotopes."""

    def attach(mol, piece):
        for _ in [atom for atom in mol.GetAtoms() if not atom.GetAtomicNum()]:
            other = Chem.MolFromSmiles("[*:1]" + piece[1:].replace("*", "[7*]"))
            next(a for a in mol.GetAtoms() if not a.GetAtomicNum() and not a.GetIsotope()).SetAtomMapNum(1)
            mol = Chem.molzip(mol, other)
        for atom in mol.GetAtoms():
            atom.SetIsotope(0)
        return mol

    mol = Chem.MolFromSmiles(core)
    for _ in range(order):
        mol = attach(mol, branch)
    return Chem.MolFromSmiles(
        Chem.MolToSmiles(attach(mol, end)) if end else Chem.MolToSmiles(mol).replace("*", "[H]")
    )


@pytest.mark.parametrize("seed", seeds(12, 120))
def test_against_rdkits_own_assembly(seed):
    generator = random.Random(seed)
    parts = [generator.choice(choices) for choices in (CORES, BRANCHES, ENDS)]
    family = ct.dendrimer(*parts)
    for order in range(3):
        expected = assembled(*parts, order)
        assert Chem.MolToInchi(family.mol(order)) == Chem.MolToInchi(expected), (parts, order)
    values = brute_force(graph_of(expected))
    for index in ("wiener", "szeged", "abc"):
        assert float(family.formula(index).expression.subs("k", 2)) == pytest.approx(values[index])


@pytest.mark.parametrize(
    ("parts", "built_in", "shift"),
    [(("*N(*)CCN(*)*", "*CCC(=O)NCCN(*)*"), "pamam", 1), (("*C(*)(*)*", "*C(*)(*)*", "*C"), "dendrimer", 0)],
)
def test_the_built_in_dendrimers(parts, built_in, shift):
    family = pickle.loads(pickle.dumps(ct.dendrimer(*parts)))
    for order in range(3):
        assert canonical(family.smiles(order + shift)) == canonical(ct.family(built_in).smiles(order))


@pytest.mark.core
def test_a_published_formula(run):
    """OEIS A278128, after Golriz, Darafsheh and Khalifeh."""
    family = ["*c1ccc(C(*)*)cc1", "--core", "*C(*)(*)*", "--end", "*c1ccccc1"]
    assert "proved:" in run("formula", *family, "--index", "M1", "--check", "288*2^n - 156").stdout
    assert "m(2,3) = 24*2^k - 16 for" in run("formula", *family, "--partition").stdout


def test_each_command_and_a_residue_for_each_branch(run):
    family = ["*CCN(*)*", "--core", "*N(*)*", "--end", "*C"]
    assert run("compare", *family, "0..2").stdout.count("agree") == 3
    assert run("index", *family, 2, "--index", "size").stdout == "40\n"
    run("generate", *family, 2, "-o", "a.png")
    run("generate", *family[:3], 2, "-o", "a.pdb")
    residues = {
        atom.GetPDBResidueInfo().GetResidueNumber() for atom in Chem.MolFromPDBFile("a.pdb").GetAtoms()
    }
    assert len(residues) == 1 + 3 + 6


def test_double_bonds_and_a_metal_in_the_core():
    assert canonical(ct.dendrimer("*=C=*", "*=CN(N=*)N=*", "*=C").smiles(1)) == canonical(
        "C(=CN(N=C)N=C)=CN(N=C)N=C"
    )
    zinc = "*C1=C2C=CC3=N2->[Zn]24<-N5=C(C=CC5=C(*)c5ccc1n52)C(*)=c1ccc(n14)=C3*"
    family = ct.dendrimer(zinc, "*CC(*)*")
    assert family.wiener(1) == ct.wiener_index("CC" + zinc[1:].replace("*", "CC"))
    assert ct.wiener_index(family.mol(1)) == family.wiener(1)


def test_a_branch_without_a_core_is_a_dendron():
    dendron = ct.family("*CN(*)*")
    assert (dendron.first_order, canonical(dendron.smiles(2))) == (1, canonical("CN(CN)CN"))
    frechet = ct.polymer("[*:2]c1cc([*:3])cc(CO[*:1])c1", start="*C", end="*OCc1ccccc1")
    assert (frechet.first_order, canonical(frechet.smiles(1))) == (
        1,
        canonical(f"C{ct.family('frechet').smiles(1)}"),
    )
    assert canonical(ct.dendrimer(None, "*C(*)(*)*").smiles(2)) == canonical("CC(C)C")
    assert "this has 3" in next(ct.describe_many(["*C(*)*"], repeat=3))["error"]


def molfile(smiles, kind):
    """With `*`, R groups or attachment points for its stars."""
    mol = Chem.RWMol(Chem.MolFromSmiles(smiles))
    stars = [atom for atom in mol.GetAtoms() if not atom.GetAtomicNum()]
    for number, star in enumerate(stars if kind == "R" else (), start=1):
        Chem.SetAtomRLabel(star, number)
    if kind != "APO":
        return Chem.MolToMolBlock(mol)
    marked = [star.GetNeighbors()[0].SetIntProp("point", n) for n, star in enumerate(stars, start=1)]
    for star in sorted((star.GetIdx() for star in stars), reverse=True):
        mol.RemoveAtom(star)
    points = "".join(
        f"{a.GetIdx() + 1:4}{a.GetIntProp('point'):4}" for a in mol.GetAtoms() if a.HasProp("point")
    )
    return Chem.MolToMolBlock(mol).replace("M  END", f"M  APO{len(marked):3}{points}\nM  END")


@pytest.mark.parametrize("kind", ["*", "R", "APO"])
def test_parts_from_molfiles(run, kind):
    parts = {"core": "*CCO*", "branch": r"*C/C=C\C[C@H](C)CO*", "end": "*CF"}
    for name, smiles in parts.items():
        Path(f"{name}.mol").write_text(molfile(smiles, kind))
    written = run("generate", "branch.mol", 2, "--core", "core.mol", "--end", "end.mol").stdout.split()
    assert (canonical(written[0]), written[1].split("+")[:2]) == (
        canonical(ct.dendrimer(*parts.values()).smiles(2)),
        ["core", "branch"],
    )
    assert canonical(ct.family("branch.mol").smiles(3)) == canonical(ct.polymer(parts["branch"]).smiles(3))
    assert ct.describe(next(ct.read_molecules("core.mol")), "size", repeat=4) == {"size": 12}
    assert (
        "also an input"
        in run(
            "index", "branch.mol", 2, "--core", "core.mol", "-o", "core.mol", "--format", "csv", status=2
        ).stderr
    )


def test_ladders_as_data_sets_write_them(run):
    numbered = ct.polymer("[*:1]c1c([*:2])cc([*:4])c([*:3])c1")
    assert nx.is_isomorphic(ct.family("[e]c1c([d])cc([g])c([t])c1").graph(4), numbered.graph(4))
    assert nx.is_isomorphic(ct.family("*c1cc(*)c(*)cc1*").graph(4), numbered.graph(4))
    Path("units.csv").write_text(
        "id,unit\na,[e]c1c([d])cc([g])c([t])c1\nb,*c1cc(*)c(*)cc1*\nc,*c1c(*)c(*)c(*)cc1\n"
    )
    told = run("describe", "units.csv", "--repeat", 50, "--index", "wiener")
    assert told.stdout.count(f",{numbered.wiener(50)},") == 2
    assert "so they need numbers" in told.stdout
    assert "Note" not in told.stderr


@pytest.mark.parametrize("is_cyclic", [False, True])
@pytest.mark.parametrize(
    "unit",
    [
        "{}c1c({})cc({})c({})c1",
        "{}C1=C({})C=C({})C({})=C1",
        "{}c1c({})nc({})c({})c1",
        "{}c1c({})c(C)c({})c({})c1",
        "{}c1c({})cc2cc({})c({})c(C)c2c1",
        "{}C1C({})CC2(C1)CC({})C2{}",
        "{}C1C({})COC({})C({})OC1",
    ],
)
def test_plain_stars_are_read_only_if_both_ways_give_one_ladder(unit, is_cyclic):
    def members(text):
        family = ct.polymer(text, cyclic=is_cyclic)
        return [Chem.MolToInchi(family.mol(k)) for k in (3, 4)]

    ways = [unit.format(*(f"[*:{n}]" for n in numbers)) for numbers in ("1234", "1243")]
    if members(ways[0]) == members(ways[1]):
        assert members(unit.format(*"****")) == members(ways[0])
        return
    with pytest.raises(ct.ChemtreesError, match="two different ladders") as refusal:
        members(unit.format(*"****"))
    advised = re.search(r"as in (\S+) or (\S+),", str(refusal.value)).groups()
    assert sorted(map(members, advised)) == sorted(map(members, ways))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["*CN(*)*", "--core", "CCO"], "the core: it has no star"),
        (["*CN", "--core", "*N(*)*"], "the branch: it has 1 star"),
        (["pamam", "--core", "*N(*)*"], "--core needs a branch"),
        (["*CN(*)*", "--core", "*=C=*"], "head has a single bond, and the core's stars a double one"),
        (["*CC=*", "--core", "*N(*)*"], "and the branch's tails a double one"),
        (["*CN(*)*", "--core", "*C(*)(*)(*)*"], "the core: RDKit rejects"),
        (["*CN(*)*", "--core", "*N(*)*", "--cyclic"], "never cyclic"),
        (["*CN(*)*", "--core", "*C1" + "C" * 250 + "C1"], "ring system is past the limit"),
        (["{[][$]CC(C)[$][]}"], "one repeat unit with stars for its bonds, as in *CC(C)*"),
        (["O{[>][<]CCO[>][<]}C"], "as in *CCO*"),
        (["several.smi"], "is a file of molecules"),
        (["one.mol"], "type: chemtrees describe one.mol"),
    ],
)
def test_errors_speak_of_what_was_given(run, arguments, message):
    Path("several.smi").write_text("CCO ethanol\nCCC propane\n")
    Path("one.mol").write_text(ct.to_molfile("CCO"))
    told = run("index", *arguments, 2, status=2).stderr
    assert message in told
    assert ", column " not in told
