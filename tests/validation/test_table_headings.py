"""Headings that have more in them than a name or a symbol, and columns under an unknown heading."""

import pytest
from audited_tables import MOLECULES, audit, cells, last_line
from rdkit import Chem

import chemtrees as ct

ALL_WRONG = [str(1000 + number) for number in range(len(MOLECULES))]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


SURE = {
    "wiener": ["Wiener index W(G)", "Wiener Index W", "Wiener.index", "Wiener index (W)a", "W, Wiener index"],
    "zagreb1": ["Zagreb M1", "M1 [12]", "M1 value", "M1.G.", "M1_calc", "First.Zagreb.index..M1."],
    "zagreb2": ["Second Zagreb index M2(G)", "Zagreb index M2", "Zagreb index (M2)", "M2ᵃ"],
    "randic": ["Randic index R(G)", "Randić index χ"],
    "balaban_j": ["Balaban index J"],
    "geometric_arithmetic": ["GA†"],
    "abc": ["ABC (calc.)", "ABC..calc.."],
    "size": ["|V(G)|", "|V|", "$|V(G)|$"],
    "edges": ["|E(G)|", "|E|"],
}


@pytest.mark.parametrize(("index", "heading"), [(index, one) for index in SURE for one in SURE[index]])
def test_a_longer_heading_that_can_only_mean_an_index(index, heading):
    report = audit({heading: ALL_WRONG})
    assert (report.columns, report.ok) == ({heading: index}, False)


@pytest.mark.parametrize(
    "heading",
    [
        "log Wiener",
        "modified Randic",
        "M2*ᵃ/10",
        "M1*",
        "M2a",
        "log_M_1",
        "Wiener index M2",
        "Diameter D",
        "J value",
        "WI",
        "W*",
        "W^a",
        "Wiener1",
        "Zg1",
        "Connectivity index",
    ],
)
def test_a_heading_that_only_mentions_an_index_is_told(heading):
    report = audit({"SO": cells("sombor"), heading: ALL_WRONG})
    assert (report.exit_status, list(report.undecided)) == (2, [heading])


@pytest.mark.parametrize("heading", ["Revised Szeged", "our Szeged values (new)"])
def test_a_heading_that_mentions_an_index_is_judged_only_if_every_row_fits(heading):
    assert audit({heading: cells("szeged")}).columns == {heading: "szeged"}
    report = audit({"W": cells("wiener"), heading: [*cells("szeged")[:-1], "77.25"]})
    assert report.exit_status == 2
    assert report.undecided[heading].startswith("it equals szeged on 6 of 7 rows, but not on line 8")


@pytest.mark.parametrize(
    ("heading", "index", "if_all_wrong"),
    [
        ("Weiner index", "wiener", 1),
        ("WeinerIndex", "wiener", 1),
        ("Hyper-Weiner index (WW)", "hyper_wiener", 1),
        ("Schulz index", "schultz", 1),
        ("First Zagerb Index", "zagreb1", 1),
        ("Weiner", "wiener", 2),
        ("WIENNER", "wiener", 2),
        ("Randich", "randic", 2),
        ("eccentric conectivity", "eccentric_connectivity", 2),
        ("new Balabon values", "balaban_j", 2),
    ],
)
@pytest.mark.parametrize("beside", ["M2", "ZM2"])
def test_a_misspelt_name(heading, index, if_all_wrong, beside):
    report = audit({beside: cells("zagreb2"), heading: cells(index)})
    assert (report.ok, report.columns[heading]) == (True, index)
    assert audit({beside: cells("zagreb2"), heading: ALL_WRONG}).exit_status == if_all_wrong


@pytest.mark.parametrize(
    "heading", ["JX", "Jy", "J_X", "Balaban JX", "Balaban index JY", "Balaban index (JX)"]
)
def test_balabans_weighted_forms_are_other_indices(heading):
    report = audit({"W": cells("wiener"), heading: [*cells("balaban_j")[:-1], "2.5"]})
    assert (last_line(report), report.columns, report.hints) == ("OK", {"W": "wiener"}, [])


@pytest.mark.parametrize(
    "heading",
    [
        "log P",
        "BP",
        "Molarity",
        "Refractive index",
        "Polarizability",
        "Wienerwald",
        "SC-5",
        "sp3",
        "EE_D",
        "CATS2D_02_DD",
        "F01[S-O]",
        "M.1",
    ],
)
def test_other_headings_leave_a_plain_ok(heading):
    assert last_line(audit({"W": cells("wiener"), heading: ALL_WRONG})) == "OK"


def test_a_right_table_of_all_rdkits_descriptors_is_ok():
    from rdkit.Chem import Descriptors

    rows = [Descriptors.CalcMolDescriptors(Chem.MolFromSmiles(smiles)) for smiles in MOLECULES]
    columns = {heading: [row[heading] for row in rows] for heading in rows[0]}
    assert last_line(audit(columns, indices="randic")) == "OK"
    assert audit(columns).undecided == {}


@pytest.mark.parametrize("wrong", range(1, 7))
def test_more_errors_under_an_unknown_heading_still_look_wrong(wrong):
    column = [*ALL_WRONG[:wrong], *cells("sombor", ".7f")[wrong:]]
    report = audit({"M1": cells("zagreb1"), "my (own) x": column})
    assert report.exit_status == 2
    assert "--column 'my (own) x=sombor'" in report.undecided["my (own) x"]


def test_an_unknown_column_that_goes_wrong_after_its_first_rows():
    decanes = list(ct.isomers(10))
    column = [*cells("sombor", molecules=decanes[:-1]), "1.5"]
    report = audit({"W": cells("wiener", molecules=decanes), "x": column}, decanes)
    assert report.undecided["x"].startswith("it equals sombor on 74 of 75 rows")


def test_a_slip_in_a_short_table_under_an_unknown_heading():
    assert audit({"M1": [10, 14, 18], "x": [10, 20, 36]}, ["CCCC", "CCCCC", "CCCCCC"]).suspect == ["x"]


def test_a_match_of_few_digits_under_an_unknown_heading_is_chance():
    report = audit({"M1": cells("zagreb1"), "x": [*cells("wiener")[:2], *ALL_WRONG[2:]]})
    assert (report.hints, last_line(report)) == ([], "OK")


def test_no_hint_at_an_index_that_the_user_left_out():
    columns = {"M1": cells("zagreb1"), "x": ["1", *cells("randic")[1:]]}
    assert last_line(audit(columns, indices="M1")) == "OK"
    assert audit(columns, indices="all").suspect == ["x"]


def test_a_programs_variants_of_an_index_get_no_hint():
    variants = {f"V{n}": [*cells("randic", ".9f")[:2], *ALL_WRONG[2:]] for n in range(30)}
    assert last_line(audit({"WPath": cells("wiener"), **variants})) == "OK"
    assert audit({"WPath": cells("wiener"), "V1": variants["V1"]}).suspect == ["V1"]
    assert len(audit({"W": cells("wiener"), **variants}).suspect) == 30
