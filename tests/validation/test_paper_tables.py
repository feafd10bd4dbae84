"""Tables as papers print them."""

import random
from pathlib import Path

import networkx as nx
import pytest
from oracles import brute_force, brute_force_by_name, brute_force_extra, graph_of
from rdkit import Chem
from sweeps import seeds

import chemtrees as ct

MOLECULES = [*ct.isomers(7), "CC1CCCCC1", "CCC1CC1C", "CCCCCCCCC"]
VALUES = [
    brute_force(graph) | brute_force_extra(graph) | brute_force_by_name(graph)
    for graph in (graph_of(Chem.MolFromSmiles(smiles)) for smiles in MOLECULES)
]
HEADINGS = {
    "M1": "zagreb1", "M_2(G)": "zagreb2", "mM2": "modified_zagreb2", "F": "forgotten", "R": "randic",
    "H": "harmonic", "AG": "arithmetic_geometric", "ABS": "atom_bond_sum", "Alb": "albertson",
    "Sigma": "sigma", "W": "wiener", "WW": "hyper_wiener", "PI": "edge_pi", "Sze": "edge_szeged",
    "Energy": "energy", "EE": "estrada", "SpecRad": "spectral_radius", "GA": "geometric_arithmetic",
    "ISI": "inverse_sum", "SDD": "symmetric_division", "AZI": "augmented_zagreb",
    "Balaban index (J)": "balaban_j",
}  # fmt: skip


@pytest.fixture
def audit(tmp_path):
    def audit_columns(columns, molecules=MOLECULES, /, **options):
        rows = [["smiles", *columns], *zip(molecules, *columns.values(), strict=True)]
        Path(tmp_path, "t.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
        return ct.validate_table(tmp_path / "t.csv", **options)

    return audit_columns


def column(index, decimals=4):
    return [row[index] if isinstance(row[index], int) else f"{row[index]:.{decimals}f}" for row in VALUES]


@pytest.mark.parametrize("seed", seeds(12, 150))
def test_one_changed_cell_is_always_named(audit, seed):
    generator = random.Random(seed)
    decimals, headings = (
        generator.randint(2, 6),
        generator.sample(list(HEADINGS), generator.randint(1, len(HEADINGS))),
    )
    columns = {heading: column(HEADINGS[heading], decimals) for heading in headings}
    right = audit(columns)
    assert (right.ok, right.columns) == (True, {heading: HEADINGS[heading] for heading in headings})

    heading, row = generator.choice(headings), generator.randrange(len(MOLECULES))
    cell, step = columns[heading][row], generator.choice([-2, 2, 30])
    columns[heading][row] = (
        cell + step if isinstance(cell, int) else f"{float(cell) + step / 10**decimals:.{decimals}f}"
    )
    report = audit(columns)
    assert str(report).endswith("\nFAILED")
    assert [(r.column, r.location) for r in report.results if r.verdict != "agree"] == [
        (heading, f"t.csv, line {row + 2}")
    ]


def test_measured_properties_under_the_symbols_of_indices_are_undecided(audit):
    generator = random.Random(0)
    measured = {
        heading: [round(generator.uniform(2, 110), 1) for _ in MOLECULES]
        for heading in ["H", "S", "F", "Energy"]
    }
    report = audit({"M1": column("zagreb1"), **measured})
    assert report.exit_status == 2
    assert report.not_judged == list(report.undecided) == list(measured)
    assert audit({"M1": column("zagreb1"), **measured}, columns=dict.fromkeys(measured, "none")).ok


@pytest.mark.parametrize(
    ("heading", "index"), [("H", "harary"), ("H", "harmonic"), ("PI", "vertex_pi"), ("S", "schultz")]
)
def test_the_report_says_which_meaning_fits(audit, heading, index):
    assert f"judged: {heading} as {index}" in str(audit({heading: column(index)}))


def test_an_index_that_is_named_is_judged_whatever_its_values(audit):
    assert not audit({"H": column("randic"), "S": column("wiener")}, indices="harmonic")


def test_case_matters_in_short_symbols(audit):
    report = audit({"W": column("wiener"), "SZ": range(12), "ww": range(5, 17)})
    assert (report.exit_status, list(report.columns)) == (2, ["W"])


def test_an_unknown_column_with_a_wrong_row_is_undecided(audit):
    values = column("szeged")
    values[0] = 7
    report = audit({"M1": column("zagreb1"), "x": values})
    assert report.undecided["x"].startswith(
        f"it equals szeged on 11 of 12 rows, but not on line 2 (7 for {VALUES[0]['szeged']})"
    )
    assert (report.exit_status, report.suspect) == (2, ["x"])


def test_a_name_and_a_structure_that_differ(audit):
    names, molecules = (
        ["hexane", "3-ethylhexane", "hexane", "ethanol"],
        ["CCCCCC", "CCCCC(C)CC", "C1CCCCC1", "CCO"],
    )
    report = audit({"name": names, "W": [35, 76, 27, 4]}, molecules)
    assert not report.ok
    assert [result.cause for result in report.results if result.verdict == "wrong"] == [
        "the name is 3-ethylhexane, but the structure is 3-methylheptane",
        "the name is hexane, but the structure is not an acyclic alkane",
    ]


@pytest.mark.parametrize(
    ("with_hydrogens", "cause"),
    [(True, "all hydrogens counted, implicit ones too"), (False, "a double bond counted as two edges")],
)
def test_a_papers_usual_departures_are_causes(audit, with_hydrogens, cause):
    def zagreb2(smiles):
        mol = Chem.MolFromSmiles(smiles)
        Chem.Kekulize(mol)
        graph = nx.MultiGraph()
        for bond in (Chem.AddHs(mol) if with_hydrogens else mol).GetBonds():
            times = 1 if with_hydrogens else int(bond.GetBondTypeAsDouble())
            graph.add_edges_from([(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())] * times)
        return sum(graph.degree[u] * graph.degree[v] for u, v in graph.edges())

    molecules = ["CC=CC", "CC(=O)O", "c1ccccc1", "C#CCC=C", "CC(C)=CC=O", "C=C"]
    report = audit({"M2": list(map(zagreb2, molecules))}, molecules)
    assert {(result.verdict, result.cause) for result in report.results} == {("convention", cause)}
