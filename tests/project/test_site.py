"""The parts of the site that are made from the README, the examples and the package."""

import re
import runpy
import subprocess
import tomllib

import pytest
from oracles import ROOT

import chemtrees as ct

SITE = runpy.run_path(str(ROOT / "docs" / "site" / "site_pages.py"))
README = (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_menu_has_every_page_once():
    menu = SITE["menu"](README)
    assert re.findall(r":caption: (.*)", menu)[0] == "Start here"
    pages = [f"docs/{page.stem}" for page in (ROOT / "docs").glob("*.md")]
    pages += ["CHANGELOG", "CONTRIBUTING", "examples/README", "examples/first_steps"]
    assert sorted(re.findall(r"<(.*)>", menu)) == sorted(pages)


def test_each_public_name_has_one_topic():
    names = [name for topic in SITE["TOPICS"].values() for name in topic]
    assert sorted(names) == sorted([*ct.__all__, "sklearn.TopologicalIndices"])


def test_the_readme_says_how_to_install_each_extra():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    shown = re.findall(r'`pip install "\.\[(\w+)\]"`', README)
    assert sorted(shown) == sorted(project["optional-dependencies"])


def test_the_list_of_examples_links_to_every_script():
    page = (ROOT / "examples" / "README.md").read_text(encoding="utf-8")
    scripts = SITE["example_scripts"]()
    assert {"dendrimer.py", "cdk/wiener.sh"} <= set(scripts)
    assert [script for script in scripts if f"]({script})" not in page] == []


def test_the_page_of_a_script_has_its_picture_its_code_and_its_output():
    script = ROOT / "examples" / "tree_alkanes.py"
    page = SITE["example"](script)
    assert "](/examples/pictures/binary-fibonacci.png)" in page
    assert script.read_text(encoding="utf-8") in page
    assert re.search(r"binary-fibonacci-4 +C7H16 +W = 50 +confirmed", page)


def test_a_script_that_fails_stops_the_build(tmp_path):
    script = tmp_path / "broken.py"
    script.write_text("raise SystemExit(1)\n")
    with pytest.raises(subprocess.CalledProcessError):
        SITE["output_of"](script)
