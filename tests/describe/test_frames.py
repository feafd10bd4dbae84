import networkx as nx
import pandas as pd
import pytest

import chemtrees as ct


@pytest.mark.core
@pytest.mark.parametrize("column", ["smiles", ["smiles"]])
def test_values_stay_on_their_rows(column):
    table = pd.DataFrame({"smiles": ["CCCC", "CC", None, "CCC", "CC.O"]}).sort_values("smiles").drop(3)
    joined = table.join(ct.describe_frame(table[column], "W,randic", largest_fragment=True))
    assert joined.W.dropna().to_dict() == {0: 10, 1: 1, 4: 1}
    assert joined.error.notna().to_dict() == {0: False, 1: False, 2: True, 4: False}
    assert list(map(str, joined.dtypes[["W", "randic"]])) == ["Int64", "float64"]


@pytest.mark.parametrize("carbons", [10**6 + 2, 10**8])
@pytest.mark.parametrize("gap", [[], ["C1C"]])
def test_large_integers_stay_exact(carbons, gap):
    frame = ct.describe_frame(["*C*", *gap], "wiener", repeat=carbons)
    assert int(frame.wiener[0]) == (carbons**3 - carbons) // 6 != int(float(frame.wiener[0]))


def test_records_and_no_molecules(read):
    frame = ct.describe_frame(read("CCO ethanol\n", "a.smi"), "wiener")
    assert frame.to_dict("records") == [{"name": "ethanol", "smiles": "CCO", "wiener": 4, "error": None}]
    assert list(ct.describe_frame([], "wiener").columns) == ["wiener", "error"]


def test_write_and_draw_take_one_column(tmp_path):
    table = pd.DataFrame({"smiles": ["CC", "CCO"], "name": ["a", "b"]})
    ct.write(table[["smiles"]], tmp_path / "a.smi")
    assert (tmp_path / "a.smi").read_text() == "CC\nCCO\n"
    assert ct.draw(table[["smiles"]], table[["name"]]) == ct.draw(["CC", "CCO"], ["a", "b"])
    with pytest.raises(ct.ChemtreesError, match=r"table\['smiles'\]"):
        ct.draw(table)


@pytest.mark.parametrize(
    ("several", "advice"), [(pd.Series(["CC"]), "describe_frame"), (["CC"], "describe_many")]
)
def test_describe_points_to_the_function_for_several(several, advice):
    with pytest.raises(ct.ChemtreesError, match=advice):
        ct.describe(several)


def test_the_classes_of_results_are_public(read):
    chains = ct.family("n-alkane")
    assert isinstance(chains.formula(), ct.Formula)
    assert isinstance(chains.check_formula("n", "size"), ct.Check)
    assert isinstance(read("CC\n", "a.smi")[0], ct.Record)
    assert isinstance(ct.validate(nx.number_of_edges, "edges", input="graph"), ct.Report)
    assert isinstance(ct.draw("C"), ct.Picture)


def test_a_dict_is_not_taken_for_its_keys(tmp_path):
    for use in (lambda xs: list(ct.describe_many(xs)), lambda xs: ct.write(xs, tmp_path / "a.smi"), ct.draw):
        with pytest.raises(ct.ChemtreesError, match=r"\.values\(\)"):
            use({"CO": "CCCC"})


def test_row_labels_that_repeat_are_refused_and_a_dict_gives_its_own():
    with pytest.raises(ct.ChemtreesError, match="reset_index"):
        ct.describe_frame(pd.concat([pd.Series(["CC"]), pd.Series(["CCC"])]))
    assert ct.describe_frame({"ethanol": "CCO", "C": "CCCC"}, "wiener").wiener.to_dict() == {
        "ethanol": 4,
        "C": 10,
    }
