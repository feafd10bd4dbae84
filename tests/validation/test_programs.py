"""The graph descriptors of RDKit and mordred, under their own headings."""

import json
import random
import re
from functools import cache

import numpy as np
import pytest
from audited_tables import audit, last_line, verdicts
from oracles import ROOT
from rdkit import Chem
from rdkit.Chem import Descriptors, GraphDescriptors, rdMolDescriptors
from sweeps import slow

import chemtrees as ct
from chemtrees._indices.table import INDICES
from chemtrees._validation.programs import HEADINGS

OCTANES = tuple(ct.isomers(8))
CAGES = (
    "C1CC1",
    "CC1CC1",
    "CC1(C)CC1C",
    "C1CCC1",
    "CC1CCC1",
    "C1CC12CC2",
    "C1C2CC12",
    "C12C3C1C23",
    "C",
    "CC",
)
OTHERS = ("CCCCO", "CC=CC", "c1ccccc1C", "[2H]CCCC", "[CH2]CCC", "CCC.CCCC")
OF_RDKIT = [heading for heading, index in HEADINGS["RDKit"].items() if index in INDICES]
EVEN_N, RINGS = "RDKit's formula for an even number of atoms", "rings counted as paths"
LOST_DIGITS = "wrong", "lost digits in the characteristic polynomial"


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@cache
def rdkits_table(molecules):
    rows = [Descriptors.CalcMolDescriptors(Chem.MolFromSmiles(smiles)) for smiles in molecules]
    return {heading: [row[heading] for row in rows] for heading in rows[0]}


def test_rdkits_table_of_the_octanes():
    report = audit(rdkits_table(OCTANES), OCTANES)
    assert last_line(report) == "OK, apart from conventions"
    assert set(report.columns) == {
        name for name in rdkits_table(OCTANES) if re.match("Chi|Kappa|Bal|.*Ipc", name)
    }
    assert {(r.column, r.cause) for r in report.results if r.verdict != "agree"} == {("Kappa3", EVEN_N)}


@pytest.mark.parametrize("heading", OF_RDKIT)
@pytest.mark.parametrize("every_row", [False, slow(True)])
def test_any_one_spoilt_cell_of_that_table_fails(heading, every_row):
    right = rdkits_table(OCTANES)[heading]
    for row in range(18) if every_row else [random.Random(heading).randrange(18)]:
        for value in (right[row] + 0.001, 2 * right[row] + 1):
            assert audit({heading: [*right[:row], value, *right[row + 1 :]]}, OCTANES).exit_status == 1


def test_kappa3_must_keep_to_one_formula():
    column = [*rdkits_table(OCTANES)["Kappa3"]]
    column[0] *= 6 / 5  # Kier's own formula
    report = audit({"Kappa3": column}, OCTANES)
    assert report.exit_status == 1
    assert f"{EVEN_N}, but t.csv, line 2 does not follow that" in str(report)


def test_rdkits_small_rings_are_conventions():
    table = {heading: rdkits_table(CAGES)[heading] for heading in OF_RDKIT}
    report = audit(table, CAGES)
    causes = {cause for _, cause in verdicts(report)}
    assert report.ok, str(report)
    assert causes == {None, RINGS, EVEN_N, f"{EVEN_N} and {RINGS}", "0 where the index is undefined"}
    for heading, row in [("Chi3n", 1), ("Chi4v", 4), ("Kappa3", 5), ("Kappa2", -1)]:
        column = [*table[heading]]
        column[row] += 0.01
        assert audit({heading: column}, CAGES).exit_status == 1


@pytest.mark.parametrize("heading", ["Chi2v", "Kappa2", "Xp-2dv", "VP-2", "VP.2", "²χᵛ"])
def test_a_column_that_weights_atoms_is_judged_on_saturated_hydrocarbons(heading):
    molecules = ("CCCCC", "[H]C1CCCCC1", *OTHERS)
    column = rdkits_table(molecules)["Kappa2" if heading == "Kappa2" else "Chi2v"]
    report = audit({heading: column}, molecules)
    assert (report.ok, report.undecided) == (True, {})
    assert "2 agree, 6 out of scope" in str(report)
    assert audit({heading: [999, *column[1:]]}, molecules).exit_status == 1
    assert audit({heading: column[2:]}, OTHERS).exit_status == 2


@pytest.mark.parametrize(
    ("heading", "source"), [("¹χ", "Chi1"), ("χ1", "Chi1"), (r"$^2\chi$", "Chi2v"), ("²κ", "Kappa2")]
)
def test_the_headings_of_kier_and_hall(heading, source):
    column = rdkits_table(OCTANES)[source]
    assert audit({heading: column}, OCTANES).ok
    assert audit({heading: [value + 0.5 for value in column]}, OCTANES).exit_status == 1


def test_the_advice_for_a_renamed_weighted_column_keeps_its_scope():
    molecules = (*OCTANES, *OTHERS)
    column = rdkits_table(molecules)["Chi2v"]
    assert audit({"rdkit_Chi2v": column}, molecules).ok
    spoilt = {"rdkit_Chi2v": [9, *column[1:]]}
    with pytest.raises(ct.ChemtreesError, match=r"17 of 18 rows.*--column rdkit_Chi2v=Chi2v "):
        audit(spoilt, molecules)
    report = audit(spoilt, molecules, columns={"rdkit_Chi2v": "Chi2v"})
    assert f"17 agree, 1 wrong, {len(OTHERS)} out of scope" in str(report)


@pytest.mark.parametrize(("imaginary", "ok"), [(0, True), (1e-16j, True), (1j, False)])
def test_a_complex_eigenvalue_is_right_if_it_is_real(imaginary, ok):
    def radius(mol):
        return complex(np.linalg.eigvalsh(Chem.GetAdjacencyMatrix(Chem.RemoveAllHs(mol)))[-1]) + imaginary

    assert ct.validate(radius, "spectral_radius", skip="salts", quick=True).ok == ok


def test_the_name_of_a_weighted_form_brings_its_scope(run):
    assert ct.validate(Descriptors.Kappa3, "Kappa3").ok
    assert not ct.validate(Descriptors.Chi3v, "Chi2v").ok
    assert "give Chi2v as its index" in str(ct.validate(Descriptors.Chi2v, "chi2", skip="salts"))
    run("validate", "rdkit.Chem.Descriptors:Chi2v", "--index", "Chi2v")
    molecules = ("CCCC", "CCO")
    assert audit({"k": [4, 2.96]}, molecules, columns={"k": "Kappa1"}, indices="Kappa1").ok
    assert audit({"k": [4, 2.96]}, molecules, columns={"k": "kappa1"}).exit_status == 1


def test_a_value_past_our_limit_is_undecided_and_its_row_is_judged():
    report = audit({"W": [10, 1], "Ipc": [6.8548, 1e300]}, ("CCCC", "C" * 3001))
    assert (report.unreadable, list(report.undecided)) == ([], ["Ipc"])
    assert [result.verdict for result in report.results] == ["agree", "wrong", "agree"]


def test_our_own_kappa_has_no_such_scope_but_rdkits_in_small_letters_has():
    molecules = ("CCCCC", "CCCCO")
    calculator = rdMolDescriptors.Properties(["kappa2", "chi0v"])
    kappas, chis = zip(*(calculator.ComputeProperties(Chem.MolFromSmiles(s)) for s in molecules), strict=True)
    assert audit({"kappa2": kappas, "chi0v": chis}, molecules).ok
    assert audit({"kappa2": kappas}, molecules).exit_status == 1


@pytest.mark.parametrize(("value", "status"), [(999, 0), (997, 1)])
def test_a_family_of_alkanes_is_in_scope_at_any_order(tmp_path, value, status):
    (tmp_path / "t.csv").write_text(f"n,Kappa2\n2,0\n5,4\n1000,{value}\n")
    assert ct.validate_table("t.csv", family="n-alkane").exit_status == status


def ipc_by_le_verrier(mol):
    """In floats, which was RDKit's method up to 2026.03."""
    adjacency = Chem.GetAdjacencyMatrix(Chem.RemoveAllHs(mol)).astype(float)
    matrix, coefficients = adjacency, [1.0]
    for k in range(1, len(adjacency) + 1):
        coefficients.append(1.0 / k * np.trace(matrix))
        matrix = np.dot(adjacency, matrix - coefficients[-1] * np.identity(len(adjacency)))
    sizes = np.abs([coefficient for coefficient in coefficients if coefficient])
    return -(sizes * np.log2(sizes / sizes.sum())).sum()


def test_lost_digits_in_ipc_are_wrong():
    assert verdicts(ct.validate(ipc_by_le_verrier, "ipc", skip="salts")) == {("agree", None), LOST_DIGITS}

    def near_miss(mol):
        return ipc_by_le_verrier(mol) * (1.01 if mol.GetNumAtoms() >= 100 else 1)

    assert verdicts(ct.validate(near_miss, "ipc", skip="salts")) == {("agree", None), ("wrong", None)}


def test_every_index_of_the_installed_rdkit(run):
    chain = Chem.MolFromSmiles("C" * 100)
    is_old = GraphDescriptors.Ipc(chain) != pytest.approx(ct.describe(chain, "ipc")["ipc"])
    output = run("validate", "rdkit", "--skip", "salts,large", "--format", "json", status=int(is_old)).stdout
    results = json.loads(output)["results"]
    assert {result["column"] for result in results} == {None, *OF_RDKIT}
    faults = {(r["index"], r["verdict"], r["cause"]) for r in results if r["verdict"] in ("wrong", "crashed")}
    assert faults == ({("ipc", *LOST_DIGITS), ("avg_ipc", *LOST_DIGITS)} if is_old else set())


@pytest.mark.slow
def test_every_index_of_mordred(run):
    output = run("validate", "mordred", "--skip", "salts,large,butane-deuterium", "--format", "json").stdout
    headings = {heading for heading, index in HEADINGS["mordred"].items() if index in INDICES}
    assert {result["column"] for result in json.loads(output)["results"]} == headings


def test_the_manual_has_every_heading_beside_its_index():
    def expanded(cell):
        """`X2` to `X5` stands for four headings."""
        names = []
        for first, last in re.findall(r"`([^`]+)`(?: to `([^`]+)`)?", cell):
            number = re.search(r"\d", first)
            digits = range(int(number[0]), int(re.search(r"\d", last)[0]) + 1) if last else []
            names += [first.replace(number[0], str(digit), 1) for digit in digits] or [first]
        return names

    documented = set()
    text = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    for line in re.search(r"(?s)\| Index \| mordred.*?\n\n", text)[0].splitlines()[2:-1]:
        indices, *programs = map(expanded, line.strip("|").split("|"))
        documented |= {pair for headings in programs for pair in zip(headings, indices, strict=False)}
    documented = {(heading, "randic" if index == "chi1" else index) for heading, index in documented}
    pairs = {pair for program in HEADINGS.values() for pair in program.items() if pair[1] in INDICES}
    # The valence forms are described in words.
    assert documented == {pair for pair in pairs if not re.fullmatch(r"V.*|X.*dv|Chi\d[nv]", pair[0])}
