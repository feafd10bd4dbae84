"""Data frames, scikit-learn, tables and plots."""

import gc
import json
import math
import pickle
import subprocess
import sys
import tracemalloc
from pathlib import Path
from xml.etree import ElementTree

import joblib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from rdkit import Chem
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

import chemtrees as ct
from chemtrees.sklearn import TopologicalIndices

FRAME = pd.DataFrame({"SMILES": ["CCC", "CCCC"], "weight": [44.0, 58.0]}, index=[7, 9])


@pytest.mark.parametrize(
    "column", [FRAME[["SMILES"]], FRAME.SMILES, FRAME[["SMILES"]].to_numpy(), np.array([["CCC"], ["CCCC"]])]
)
def test_one_column(column):
    assert [row["wiener"] for row in ct.describe_many(column, "wiener")] == [4, 10]
    assert TopologicalIndices("wiener").fit_transform(column).tolist() == [[4], [10]]


def test_a_wider_frame_is_refused_with_advice():
    for use in (ct.describe_many, TopologicalIndices().fit, TopologicalIndices().transform):
        with pytest.raises(ct.ChemtreesError, match=r"has 2; choose one, as in table\['SMILES'\]"):
            use(FRAME)


def test_a_row_that_fails_is_nan():
    molecules = ["CC", "C1CC", None, float("nan"), "CCO.O", Chem.MolFromSmiles("CCC")]
    with pytest.warns(ct.NoteWarning, match=r"row 0 has NaN: .*\(5 rows in all\)"):
        matrix = TopologicalIndices("wiener,AZI").transform(molecules)
    np.testing.assert_equal(matrix, [[1, np.nan], *[[np.nan] * 2] * 4, [4, 16]])
    assert TopologicalIndices("wiener", largest_fragment=True).transform(["CCO.O"]).tolist() == [[4]]
    assert TopologicalIndices().transform([]).shape == (0, 16)


def test_a_value_past_floats_is_nan_with_a_warning():
    with pytest.warns(ct.NoteWarning, match="row 1 has NaN: hosoya is too large for a float"):
        matrix = TopologicalIndices("hosoya").transform(["CCC", "C" * 2_000])
    np.testing.assert_equal(matrix, [[3], [np.nan]])


def test_the_name_of_the_column_is_remembered():
    fitted = TopologicalIndices("wiener").fit(FRAME[["SMILES"]])
    assert fitted.feature_names_in_.tolist() == ["SMILES"]
    assert fitted.get_feature_names_out(["SMILES"]).tolist() == ["wiener"]
    with pytest.raises(ct.ChemtreesError, match="feature names should match"):
        fitted.transform(pd.DataFrame({"solvent": ["CCO"]}))
    with pytest.raises(ct.ChemtreesError, match="not equal to feature_names_in_"):
        fitted.get_feature_names_out(["solvent"])
    with pytest.warns(UserWarning, match="does not have valid feature names"):
        assert fitted.transform(["CCC"]).tolist() == [[4]]
    assert not hasattr(fitted.fit(["CCC"]), "feature_names_in_")
    with pytest.raises(ct.ChemtreesError, match="should have length equal"):
        fitted.get_feature_names_out(["a", "b"])


@pytest.mark.filterwarnings("error")
def test_a_frame_needs_no_fitting():
    assert TopologicalIndices("wiener").transform(FRAME[["SMILES"]]).tolist() == [[4], [10]]


def test_graphs_of_equal_size_in_rows():
    path, star = nx.path_graph(4), nx.star_graph(3)
    for rows in ([path, star], [[path], [star]], ((path,), (star,))):
        assert TopologicalIndices("wiener").fit_transform(rows).tolist() == [[10], [9]]
    with pytest.raises(ct.ChemtreesError, match="row 1 has 2"):
        TopologicalIndices().fit([[path], [path, star]])


@pytest.mark.parametrize(("n_jobs", "is_parallel"), [(None, True), (1, False)])
def test_no_number_of_jobs_means_that_of_parallel_config(capsys, n_jobs, is_parallel):
    with joblib.parallel_config(backend="threading", n_jobs=2, verbose=1):
        assert TopologicalIndices("wiener", n_jobs=n_jobs).transform(["CCC"]).tolist() == [[4]]
    assert ("2 concurrent workers" in capsys.readouterr().err) == is_parallel


@pytest.mark.parametrize("selector", ["SMILES", ["SMILES"]])
def test_in_a_column_transformer_with_pandas_output(selector):
    columns = ColumnTransformer(
        [("graph", TopologicalIndices("wiener,M1"), selector)], remainder="passthrough"
    )
    result = pickle.loads(pickle.dumps(clone(columns).set_output(transform="pandas").fit(FRAME))).transform(
        FRAME
    )
    assert result.to_dict("index") == {
        7: {"graph__wiener": 4, "graph__M1": 6, "remainder__weight": 44},
        9: {"graph__wiener": 10, "graph__M1": 10, "remainder__weight": 58},
    }


def test_a_grid_search_finds_the_index_behind_the_data():
    molecules = list(ct.isomers(8))
    target = [3 * ct.wiener_index(smiles) + 1 for smiles in molecules]
    grid = {"topologicalindices__indices": ["randic", "wiener", ["polarity", "M1"]]}
    search = GridSearchCV(make_pipeline(TopologicalIndices(), LinearRegression()), grid, cv=KFold(3))
    assert search.fit(molecules, target).best_params_ == {"topologicalindices__indices": "wiener"}
    assert search.predict(["CCCC"]) == pytest.approx([31])


@pytest.mark.parametrize(
    "check",
    [
        "check_estimator_cloneable", "check_estimator_repr", "check_estimator_tags_renamed",
        "check_get_params_invariance", "check_mixin_order", "check_no_attributes_set_in_init",
        "check_parameters_default_constructible", "check_set_params", "check_valid_tag_types",
        "check_do_not_raise_errors_in_init_or_set_params",
    ],
)  # fmt: skip
def test_the_estimator_checks_that_need_no_numeric_input(check):
    assert getattr(estimator_checks, check)("TopologicalIndices", TopologicalIndices()) is None


def test_a_table_is_what_the_command_prints(run):
    printed = run(
        "index", "pamam", "0,40", "--index", "size", "--index", "wiener,R", "--format", "json"
    ).stdout
    assert ct.family("pamam").table([0, 40], ["size", "wiener", "R"]) == json.loads(printed)


def plotted(name, orders, indices=None):
    ax = ct.family(name).plot(orders, indices, Figure().subplots())
    ax.figure.canvas.draw()
    return ax


def test_plots():
    ax = plotted("pamam", range(60), "size,wiener")
    assert (ax.get_yscale(), ax.get_xlabel(), ax.get_title()) == ("log", "order", "pamam")
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["size", "wiener"]
    assert ax.lines[1].get_ydata()[-1] == float(ct.family("pamam").wiener(59)) > 2**63
    assert (plotted("n-alkane", range(1, 9)).get_yscale(), plotted("binomial", range(20)).get_yscale()) == (
        "linear",
        "symlog",
    )
    assert plotted("binomial", [10, 1000]).lines[0].get_ydata()[1] == pytest.approx(604.76, abs=0.01)


@pytest.mark.parametrize("orders", [(1000, 8), (8, 1000)])
@pytest.mark.parametrize("second_axes", [0, 1])
def test_plots_on_shared_axes_have_one_scale(orders, second_axes):
    axes, binomial = Figure().subplots(1, 2, sharey=True), ct.family("binomial")
    lines = [
        binomial.plot([1, order], ax=ax).lines[-1]
        for order, ax in zip(orders, (axes[0], axes[second_axes]), strict=True)
    ]
    heights = [line.get_ydata()[-1] for line in lines]
    assert heights == pytest.approx([math.log10(binomial.wiener(order)) for order in orders])
    for ax in axes:
        assert (ax.get_yscale(), ax.yaxis.get_major_formatter()(5, 0)) == ("linear", "$10^{5}$")
        assert 604 < ax.get_ylim()[1] < 700


def test_a_second_plot_loses_no_zero_and_is_not_mislabelled():
    ax = ct.family("binomial").plot([1, 20], ax=Figure().subplots())
    assert (ax.get_yscale(), ax.get_ylabel()) == ("log", "wiener")
    ct.family("n-alkane").plot([1, 2], "zagreb1", ax)
    assert (ax.get_yscale(), ax.get_ylabel()) == ("symlog", "value")


def test_points_that_cannot_change_their_scale_are_refused():
    ax = Figure().subplots()
    ax.scatter([1], [500])
    with pytest.raises(ct.ChemtreesError, match="use new axes"):
        ct.family("binomial").plot(1000, ax=ax)
    assert not ax.lines


def test_a_name_is_plain_text():
    ax = ct.polymer("*C*", name=r"$\x$").plot([1, 2], "size,_mine=a+b", Figure().subplots())
    ax.figure.draw_without_rendering()
    assert ax.get_title() == r"$\x$"
    assert [text.get_text().strip() for text in ax.get_legend().get_texts()] == ["size", "_mine"]


def test_several_families_are_named_in_the_legend():
    ax = ct.family("binomial").plot([1, 2], ax=Figure().subplots())
    ct.family("n-alkane").plot([1, 2], ax=ax).lines[-1].set_label("mine")
    ct.polymer("*C*", name=r"_$\x$").plot([1, 2], ax=ax)
    ax.figure.draw_without_rendering()
    labels = [text.get_text().strip() for text in ax.get_legend().get_texts()]
    assert labels == ["binomial: wiener", "mine", r"_$\x$: wiener"]
    assert ax.get_title() == r"binomial, n-alkane, _$\x$"


@pytest.mark.parametrize("ax", [Figure().subplots(1, 2), Figure(), "left"])
def test_ax_must_be_one_axes(ax):
    with pytest.raises(ct.ChemtreesError, match="one matplotlib Axes"):
        ct.family("binomial").plot([1, 2], ax=ax)


def test_an_error_leaves_no_figure_open():
    before = pyplot.get_fignums()
    with pytest.raises(ct.ChemtreesError, match="negative"):
        ct.family("n-alkane").plot(10**100, ["wiener", "mine=-a-b"])
    assert pyplot.get_fignums() == before


def test_plot_files(run):
    for name in ("a.png", "a.svg", "b.svg"):
        run("index", "pamam", "0..9", "-o", name)
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert ElementTree.parse("a.svg").getroot().tag.endswith("svg")
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()


def test_without_the_two_extras():
    script = """
import sys
sys.modules.update(matplotlib=None, sklearn=None)
import chemtrees as ct
print(ct.family("n-alkane").table(4))
for use in (lambda: ct.family("n-alkane").plot(4), lambda: ct.sklearn):
    try:
        use()
    except ImportError as error:
        print(isinstance(error, ct.ChemtreesError), error)
"""
    table, plot, transformer = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    assert table == "[{'order': 4, 'wiener': 10}]"
    assert plot.startswith("True this needs matplotlib; install it with: pip install matplotlib")
    assert transformer.startswith("True this needs scikit-learn")


def test_a_large_member_is_not_kept():
    acene = ct.family("acene")
    acene.smiles(3)
    tracemalloc.start()
    try:
        acene.smiles(3_000)
        gc.collect()
        held, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert held < peak / 20
