"""Each record is held against the SMILES of the molecule that it means."""

import random
from pathlib import Path

import networkx as nx
import pytest
from molfiles import chain, v2000, v3000
from oracles import brute_force, canonical, graph_of
from rdkit import Chem
from rdkit.Chem import rdAbbreviations

import chemtrees as ct
from chemtrees._describe import evaluation


@pytest.fixture
def read(read):
    def read_one(text):
        (record,) = read(text, "a.mol" if "M  END" in text else "a.smi")
        return record

    return read_one


def sru(atoms, subscript, joining="HT"):
    listed = "".join(f"{atom:4}" for atom in atoms)
    return (
        "M  STY  1   1 SRU",
        f"M  SCN  1   1 {joining} ",
        f"M  SAL   1{len(atoms):3}{listed}",
        f"M  SMT   1 {subscript}",
    )


GROUPS = {
    "COOH HOOC HO2C CO2H CO₂H": "C(=O)O",
    "OMe MeO OCH3 CH3O H3CO": "OC",
    "NO2 O2N": "[N+](=O)[O-]",
    "CN": "C#N",
    "CO2Et EtO2C EtOOC COOC2H5": "C(=O)OCC",
    "OAc AcO CH3COO OCOCH3": "OC(C)=O",
    "NHAc AcNH AcHN CH3CONH": "NC(C)=O",
    "CH2CN NCCH2": "CC#N",
    "NMe2 Me2N N(CH3)2 (H3C)2N": "N(C)C",
    "NHBoc BocHN": "NC(=O)OC(C)(C)C",
    "Ph C6H5": "c1ccccc1",
    "Bn CH2Ph PhCH2": "Cc1ccccc1",
    "Ts": "S(=O)(=O)c1ccc(C)cc1",
    "iBu i-Bu": "CC(C)C",
    "OCF3 F3CO": "OC(F)(F)F",
    "B(OH)2 (HO)2B": "B(O)O",
    "SO2NH2 H2NO2S": "S(N)(=O)=O",
    "(CH2)5CH3 CH3(CH2)5 n-C6H13": "CCCCCC",
    "Me CH3": "C",
    "TBS": "[Si](C)(C)C(C)(C)C",
}


@pytest.mark.parametrize(("labels", "group"), GROUPS.items())
def test_a_label_means_the_same_in_every_notation(read, labels, group):
    for label in labels.split():
        for text in (
            v2000("C C C C", None, "A    4", label),
            v2000("C C C *", None, "A    4", label),
            v2000(f"C C C {label}"),
            v3000(f'C C C "{label}"'),
            v3000("C C C *", None, f'SUP 0 ATOMS=(1 4) XBONDS=(1 3) LABEL="{label}"'),
            f"CCC* |$;;;{label}_p$|",
            f"CCC* |$;;;{label}$|",
        ):
            record = read(text)
            assert Chem.MolToSmiles(record.mol) == canonical(f"CCC{group}"), text
            assert ct.describe(record) == ct.describe(f"CCC{group}")
            assert not record.notes


def test_rdkits_abbreviations_are_known(read):
    for known in rdAbbreviations.GetDefaultAbbreviations():
        if known.label not in ("iBu", "iPent", "NC"):  # RDKit's first two are other isomers
            expected = ct.wiener_index(Chem.MolToSmiles(known.mol))
            assert ct.wiener_index(read(f"C* |$;{known.label}$|")) == expected, known.label


MARVIN = "M  STY  1   1 DAT", "M  SAL   1  2   1   2", "M  SDT   1 MRV_MULTICENTER_ATOM_INDEX", "M  SED   1 3"
ZEISE = [(1, 2, 2), (4, 5), (4, 6)]
RING = [*chain(5), (1, 5, 10)]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (v2000("C C C2H5"), "CCCC"),
        (v2000("Cl Pr Cl"), "Cl[Pr]Cl"),
        (v2000("CL C SI BR"), "ClC[SiH2]Br"),
        (v2000("C C R1"), "CC*"),
        (v2000("C O LP"), "CO"),
        (v2000("C C C", None, "A    3", "D"), "CC"),
        (v2000("C C C", None, "A    2", "NBoc"), "CN(C)C(=O)OC(C)(C)C"),
        ("OCC* |$O1;C2;;_R1$|", "OCC*"),
        (v3000("C C O C", None, "SUP 0 ATOMS=(2 3 4) XBONDS=(1 2) LABEL=OMe"), "CCOC"),
        (v2000("C C O C", None, "A    3", "OMe", "M  STY  1   1 SUP", "M  SAL   1  2   3   4"), "CCOC"),
        (v2000("C C O C", None, "G    3  2", "OMe"), "CCOC"),
        (v2000("C C C", None, *sru([2], 10)), "C" * 12),
        (v2000("C C C", None, *sru([2], "n=4", "EU")), "C" * 6),
        (v2000("H O C C O", None, *sru([2, 3, 4], 3)), "OCCOCCOCCO"),
        (v3000("C C C C", None, "MUL 0 ATOMS=(2 2 3) PATOMS=(1 2) MULT=2"), "CCCC"),
        (v3000("C C C", None, "MUL 0 ATOMS=(1 2) PATOMS=(1 2) MULT=3"), "CCCCC"),
        ("OCC(*)N |$;;;Ph;$,Sg:n:1,2,3:2:ht|", "OCC(c1ccccc1)CC(c1ccccc1)N"),
        ("OCC(C)N |Sg:n:1,2,3:3:hh|", "OCC(C)C(C)CCC(C)N"),
        ("NCON |Sg:n:1:3:ht,Sg:n:1,2:2:ht|", "NCCCOCCCON"),
        ("OC1CCC1 |LN:1:3.3.2.4|", "OC1C(O)C(O)CCC1"),
        (v3000("O C C C O", RING), "OCCCO"),
        (v2000("O C C C O", RING), "OCCCO"),
        ("O1CCCO1 |H:4.4|", "OCCCO"),
        (v2000("C C C", [(1, 2, 8), (2, 3, 5)]), "CCC"),
        ("Cc1cc2cccc~c2cn1", "CC1CC2CCCCC2CN1"),
        (v3000("C C * Pt Cl Cl", [*ZEISE, (3, 4, 9, "ENDPTS=(2 1 2) ATTACH=ALL")]), "C1C[Pt]1(Cl)Cl"),
        (v3000("C C * Pt", [(7, 8), (10, 9, 1, "ENDPTS=(2 7 8) ATTACH=ALL")], first=7), "C1C[Pt]1"),
        (v2000("C C * Pt Cl Cl", [*ZEISE, (3, 4)], *MARVIN), "C1C[Pt]1(Cl)Cl"),
        ("*[Fe].c1cc[cH-]c1 |m:0:2.3.4.5.6|", "C12C3C4C5C1[Fe]2345"),
    ],
    ids=lambda value: ascii(value)[-24:],
)
def test_the_graph_is_the_one_that_is_meant(read, text, meant, monkeypatch):
    record, expected = read(text), graph_of(Chem.MolFromSmiles(meant))
    assert nx.is_isomorphic(graph_of(record.mol), expected)
    assert not record.notes
    by_matrix = ct.describe(record)
    monkeypatch.setattr(evaluation, "MOST_ATOMS_FOR_MATRIX", 0)
    assert by_matrix == ct.describe(record) == pytest.approx(brute_force(expected))


@pytest.mark.parametrize("seed", range(25))
def test_small_and_large_molecules_have_one_graph(seed, monkeypatch):
    generator = random.Random(seed)
    mol = Chem.RWMol(
        Chem.AddHs(Chem.MolFromSmiles(generator.choice(["OCC(*)O", "C[C@H](N)/C=N/[2H]", "c1ccccc1"])))
    )
    for kind in ("SUP", "DAT", "MUL"):
        group = Chem.CreateMolSubstanceGroup(mol, kind)
        group.SetAtoms(generator.sample(range(mol.GetNumAtoms()), generator.randint(1, 4)))
        group.SetBonds(generator.sample(range(mol.GetNumBonds()), 2))
    by_matrix = ct.describe(mol)
    monkeypatch.setattr(evaluation, "MOST_ATOMS_FOR_MATRIX", 0)
    assert by_matrix == ct.describe(mol) == pytest.approx(brute_force(graph_of(mol)))


def test_a_callers_molecule_is_read_the_same_way():
    mol = Chem.MolFromMolBlock(v2000("C C C C", None, "A    4", "COOH"))
    assert (ct.wiener_index(mol), len(ct.to_graph(mol)), mol.GetNumAtoms()) == (32, 6, 4)
    assert next(ct.describe_many([mol], "wiener", n_jobs=2))["wiener"] == 32
    polymer = Chem.MolFromSmiles("CCOCCO |Sg:n:2,3,4:n:ht|")
    for call in (ct.wiener_index, ct.to_graph, ct.distance_counts):
        with pytest.raises(ct.ChemtreesError, match="--repeat"):
            call(polymer)
    assert next(ct.describe_many([polymer], "wiener", n_jobs=2, repeat=3))["wiener"] == 286


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("CCOCCO |Sg:n:2,3,4:n:ht|", "CCOCCOCCOCCO"),
        ("CCOCCO |Sg:n:2,3,4:n:eu|", "CCOCCOCCOCCO"),
        (v2000("H O C C O", None, *sru([2, 3, 4], "n")), "OCCOCCOCCO"),
        (v2000("LP O C C Ph", None, *sru([3], "n")), "OCCCCc1ccccc1"),
        ("OCC(*)N |$;;;Ph;$,Sg:n:1,2,3:x:ht|", "O" + "CC(c1ccccc1)" * 3 + "N"),
        ("OCC(C)N |Sg:n:1,2,3:n:hh|", "OCC(C)C(C)CCC(C)N"),
        ("CCC |Sg:n:1:3-5:ht|", "CCCCC"),
        ("NCON |Sg:n:1:2:ht,Sg:n:1,2:n:ht|", "NCCOCCOCCON"),
        ("NCOCN |Sg:n:1:2:ht,Sg:n:3:n:ht|", "NCCOCCCN"),
        ("OC1CCC1 |LN:1:1.3.2.4|", "OC1C(O)C(O)CCC1"),
        ("*CC(*)C |Sg:n:1,2,4::ht|", "CC(C)CC(C)CCC"),
        ("*CC(*)C |Sg:n:0,1,2,3,4::ht|", "CC(C)CC(C)CCC"),
    ],
    ids=lambda value: ascii(value)[-24:],
)
def test_a_bracket_without_a_number_takes_it_from_repeat(read, text, meant):
    record = read(text)
    assert "--repeat" in record.error
    assert record.smiles
    assert ct.describe(record, repeat=3) == pytest.approx(brute_force(graph_of(Chem.MolFromSmiles(meant))))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("CCOCCO |Sg:n:2,3,4:n:ht|", {"end": "*C"}, "drawn already"),
        ("*CCOC |Sg:n:1,2,3:n:ht|", {}, "only one end"),
        ("*CC(*)C |Sg:n:1,2,4::hh|", {}, "head to head"),
        ("*CCOC* |Sg:n:1,2:n:ht,Sg:n:3,4:m:ht|", {}, "several repeat units"),
        ("NCON |Sg:n:1:n:ht,Sg:n:1,2:2:ht|", {}, "several repeat units"),
    ],
)
def test_a_chain_that_repeat_does_not_settle(text, options, message):
    with pytest.raises(ct.ChemtreesError, match=message):
        ct.describe(text, repeat=3, **options)


def test_a_label_keeps_its_neighbours_stereochemistry(read):
    assert Chem.MolToSmiles(read("C[C@H](*)N |$;;COOH;$|").mol) == canonical("C[C@H](C(=O)O)N")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (v2000("C C Foo"), "'Foo' is not a known group"),
        (v2000("C C C", None, "A    3", "Foo"), "'Foo' is not a known group"),
        (v2000("C O C", None, "A    3", "Np"), "'Np' is not a known group"),
        (v2000("C Ph C"), "does not fit"),
        ("CCN |$C1;;N3$|", "an azide or a name"),
        ("OCC(C)N |Sg:n:1,2,3:2:eu|", "head to tail"),
        ("InChI=1B/C2H4Zz2/c3-1-2-4/h1-2H2/z101-1-2(3-1,4-2)", "--repeat"),
        ("C*.c1ccccc1 |m:1:2.3.4|", "any of 3 atoms"),
        ("CCC |Sg:n:1:999999999:ht|", "past the limit of 1,000,000"),
        ("CC(C)C |Sg:n:1:3:ht|", "3 bonds leave"),
        (v3000("C C").replace("M  END", "M  V30 BEGIN TEMPLATE\nM  END"), "monomer templates"),
    ],
)
def test_what_is_no_single_molecule_is_an_error(read, text, message):
    assert message in read(text).error


@pytest.mark.parametrize("name", ["RemoveAllHs", "GetDistanceMatrix", "SanitizeMol", "MolFromMolBlock"])
def test_no_record_can_end_a_run(run, monkeypatch, name):
    def failing_once(*arguments, **keywords):
        monkeypatch.setattr(Chem, name, original)
        raise KeyError("surprise")

    original = getattr(Chem, name)
    Path("a.sdf").write_text((v2000("H C C") + "$$$$\n") * 2)
    monkeypatch.setattr(Chem, name, failing_once)
    _, first, second = run("describe", "a.sdf", "--index", "wiener").stdout.splitlines()
    assert "surprise" in first
    assert second == ",CC,1,"


def test_valences_can_be_waived(run):
    drawn = {"c1ccnc1": 15, "FCl(F)F": 9, "CN(=O)O": 9, "CN(C)(C)C": 16}
    assert all("--no-sanitize" in row["error"] for row in ct.describe_many(drawn.keys()))
    assert [row["wiener"] for row in ct.describe_many(drawn.keys(), sanitize=False)] == list(drawn.values())
    assert ct.describe("FCl(F)F", "wiener", sanitize=False) == {"wiener": 9}
    assert run("describe", "--smiles", "FCl(F)F", "--no-sanitize", "--index", "wiener").stdout.endswith(
        ",9,\n"
    )


def test_each_kind_of_note_is_told_once_with_a_count(run):
    Path("a.smi").write_text("CC a\n" + "# a comment\nCC b\n" * 3)
    for jobs in (1, 2):
        told, _ = run("describe", "a.smi", "--strict", "--jobs", jobs).stderr.splitlines()
        assert told == "Note: a.smi, line 2: skipped a comment (3 lines in all)"
