import re
import runpy
import subprocess
import sys

import pytest
from oracles import ROOT

import chemtrees as ct


@pytest.fixture
def example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run_example(name, files):
        runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
        written = [path for path in tmp_path.rglob("*") if path.is_file()]
        assert [path.parent for path in written] == [tmp_path / "example-output" / name] * files
        return capsys.readouterr().out

    return run_example


def test_tree_alkanes(example):
    assert example("tree_alkanes", files=9).count("confirmed") == 16


def test_extremal_alkanes(example):
    output = example("extremal_alkanes", files=2)
    assert "HOLDS: M2 <= 8n - 24" in output
    assert "The smallest counterexample has 73 carbons" in output


def test_boiling_points(example):
    output = example("boiling_points", files=1)
    a, b, error = map(float, re.search(r"Refitted, (.*) and (.*): .* error (.*) °C", output).groups())
    assert int(output.split()[0]) > 90
    assert (a, b) == pytest.approx((98, 5.5), rel=0.05)
    assert error < 2


def test_check_your_descriptor(example):
    no_half, hydrogens, single, mended = example("check_your_descriptor", files=0).split("\n\n")
    assert "twice the value" in no_half
    assert no_half.endswith("FAILED")
    assert "explicit hydrogens counted" in hydrogens
    assert hydrogens.endswith("OK, apart from conventions")
    assert "returned 16865704.0: single precision" in single
    assert single.endswith("FAILED")
    assert mended.endswith("56 agree\n1 case skipped, as asked: disconnected\nOK\n")


def test_the_same_check_under_pytest(tmp_path):
    command = [sys.executable, "-m", "pytest", "-n0", ROOT / "examples" / "check_your_descriptor.py"]
    output = subprocess.check_output([*command, "-p", "no:cacheprovider"], cwd=tmp_path, text=True)
    assert f"{len(ct.known_answers()) + 1} passed" in output


def test_dendrimer(example):
    output = example("dendrimer", files=1)
    # The figure is wiener_index of the built tree, which takes too long to repeat here.
    assert "1,180,973 heavy atoms and W = 53,417,597,489,408" in output
    assert "9**k" in output


def test_design_alkanes(example):
    output = example("design_alkanes", files=1)
    lines = re.findall(r"W = (\d+): (C.*)", output)
    assert len(lines) == 6
    assert "W = 257: no alkane" in output
    assert all(ct.wiener_index(s) == int(wiener) for wiener, text in lines for s in text.split(" and "))


def test_polymers(example):
    assert "poly(p-phenylene)  W(k) = 24*k**3 + 3*k" in example("polymers", files=1)  # OEIS A216112


def test_pamam_table(example):
    output = example("pamam_table", files=2)
    assert re.search(r"m\(2,3\) +28\*2\*\*k - 14", output)
    assert "sqrt(13)" in output


def test_octanes(example):
    table, ranking = example("octanes", files=0).split("\n\n")
    assert len(table.splitlines()) == 19
    assert re.search(r"2,2,4-trimethylpentane +66 .* 99.2", table)
    assert re.search(r"randic +\+0.82", ranking)  # the figure that the literature gives for the octanes


def test_the_paper(example):
    output = example("the_paper", files=3)
    theorem, loop, lemma, others, _ = output.split("\n\n")
    assert "proved:" in theorem
    assert len(re.findall(r"^ +\d +(\d+) +\1$", loop, re.M)) == 6
    rows = re.findall(r"^ +\d +(\d+) +(\d+) +\2$", lemma, re.M)
    assert [int(printed) < int(right) for printed, right in rows] == [True] * 5
    assert re.search(r"diameter +39 +\d+ +37", others)
    assert "**" not in output


@pytest.mark.slow
def test_three_d(example):
    assert "Polystyrene, 14 units: 112 heavy atoms" in example("three_d", files=4)


def test_tubes(example):
    output = example("tubes", files=5)
    assert "(10, 0) tube: C160H20, radius 3.91 Å" in output  # ASE's tubes have these radii
    assert "(6, 6) tube: C168H24, radius 4.07 Å" in output
    assert "four sectors: C100H20" in output


@pytest.mark.slow
def test_one_command_makes_every_picture(tmp_path):
    subprocess.run([sys.executable, ROOT / "docs" / "make_pictures.py", tmp_path], check=True)
    committed = (ROOT / "examples" / "pictures").rglob("*")
    assert sorted(path.name for path in tmp_path.rglob("*")) == sorted(path.name for path in committed)


def test_referee(example):
    output = example("referee", files=1)
    assert "15 statements: 13 tested and not proved, 2 wrong" in output
    assert re.findall(r"wrong: .* but (\S+) of", output) == ["zagreb2", "sombor"]
    assert re.findall(r"wrong: (order \S+) .* expected (.*)", output) == [("order 4x4", "342, returned 324")]
    assert "forgotten: 4 agree\nrandic: 4 agree" in output


@pytest.mark.slow
def test_the_notebook_runs_and_has_stored_what_it_prints(tmp_path):
    import nbclient
    import nbformat

    def printed(notebook):
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
        return [
            output.text for output in outputs if output.output_type == "stream" and output.name == "stdout"
        ]

    notebook = nbformat.read(ROOT / "examples" / "first_steps.ipynb", as_version=4)
    stored = printed(notebook)
    nbclient.execute(notebook, cwd=tmp_path)
    assert printed(notebook) == stored
    assert float(re.search(r"Mean error: (.*) °C", stored[-1])[1]) < 4
    assert str(notebook).count("'image/svg+xml'") == 3
