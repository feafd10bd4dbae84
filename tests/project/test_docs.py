"""The manual is run: `console` blocks as commands, and `pycon` blocks as doctests."""

import doctest
import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from oracles import ROOT

import chemtrees as ct
from chemtrees._indices.table import INDICES, KIER_HALL_INDICES

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CDK = shutil.which("javac") and Path("/usr/share/java/cdk-core.jar").exists()


def blocks(page, kind=None):
    found = re.findall(r"^```(.*?)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [text if kind else (label, text) for label, text in found if kind in (None, label)]


def commands(block):
    return [tuple(item.split("\n", 1)) for item in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]]


def shell_sessions():
    for page in PAGES:
        for number, block in enumerate(blocks(page, "console")):
            yield pytest.param(commands(block), id=f"{page.stem}-{number}")
        for number, block in enumerate(blocks(page, "console slow")):
            marks = [pytest.mark.slow, pytest.mark.skipif("cdk" in block and not CDK, reason="needs CDK")]
            yield pytest.param(commands(block), id=f"{page.stem}-slow-{number}", marks=marks)


@pytest.fixture
def folder(tmp_path):
    for name in ("data", "examples"):
        shutil.copytree(ROOT / name, tmp_path / name)
    return tmp_path


def needs_a_shell(command):
    outside_quotes = re.sub(r"\"[^\"$`]*\"|'[^']*'", "", command)
    return not command.startswith("chemtrees ") or re.search(r"[|;&<>$`*]", outside_quotes)


@pytest.mark.parametrize("session", list(shell_sessions()))
def test_commands(session, folder, run):
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    assert session, "a console block needs a command after a $"
    for command, expected in session:
        if needs_a_shell(command):
            result = subprocess.run(
                command, shell=True, cwd=folder, env=environment, capture_output=True, text=True
            )
            assert result.returncode == 0, result.stderr
        else:
            result = run(*shlex.split(command)[1:])
        assert doctest.OutputChecker().check_output(expected, result.stdout, doctest.ELLIPSIS), result.stdout


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.stem
)
def test_python(page, folder, monkeypatch):
    text = "\n".join(blocks(page, "pycon"))
    (folder / "page.txt").write_text(text, encoding="utf-8")
    if "register_with_rdkit" in text:  # that changes RDKit for the whole process
        command = [sys.executable, "-m", "doctest", "-o", "ELLIPSIS", "page.txt"]
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout
    else:
        monkeypatch.chdir(folder)
        options = {"module_relative": False, "optionflags": doctest.ELLIPSIS, "encoding": "utf-8"}
        assert doctest.testfile("page.txt", **options).failed == 0


def test_no_block_escapes_the_tests():
    """.ci/run runs the README's test line; test_install.py runs the other set-up line and the benchmark."""
    others = [(page.name, label) for page in PAGES for label, _ in blocks(page) if "con" not in label]
    assert others == [("README.md", "sh"), ("README.md", "sh"), ("benchmarks.md", "sh")]


def test_links_lead_somewhere():
    links = 0
    for page in PAGES:
        prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
        for target in re.findall(r"\]\(([^)#]+)", prose):
            assert (page.parent / target).exists(), (page.name, target)
            links += 1
    assert links > len(PAGES)


def test_the_manual_has_every_index_and_public_name():
    page = (ROOT / "docs" / "indices.md").read_text(encoding="utf-8")
    butane = {name: round(value, 4) for name, value in ct.describe("CCCC", list(INDICES)).items()}
    in_a_series = {
        f"{stem}{number}"
        for stem, first, last in re.findall(r"`([a-z]+)([0-9])` to `\1([0-9])`", page)
        for number in range(int(first), int(last) + 1)
    }
    for name, index in INDICES.items():
        definition = index.definition.replace("Σ over edges of", "Σₑ")
        if name in in_a_series or index.weighs:
            assert name in in_a_series or f"`{name}`" in page
        elif name in KIER_HALL_INDICES:
            assert f"| `{name}` | {definition} | {butane[name]} |" in page
        else:
            also = ", ".join([*(f"`{symbol}`" for symbol in index.symbols), *index.words])
            cells = [f"`{name}`", definition, butane[name], index.source.replace("graph theory", ""), also]
            assert " ".join(f"| {' | '.join(map(str, cells))} |".split()) in page
    library = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert [name for name in ct.__all__ if name not in library] == []


def public_functions():
    methods = [method for name, method in inspect.getmembers(ct.Family) if not name.startswith("_")]
    return [
        *filter(inspect.isfunction, (getattr(ct, name) for name in ct.__all__)),
        ct.Family,
        ct.Picture.save,
        *methods,
    ]


@pytest.mark.parametrize("function", public_functions(), ids=lambda function: function.__qualname__)
def test_help_lists_every_parameter_and_has_an_example(function):
    text = inspect.getdoc(function)
    listed = re.findall(r"\w+", " ".join(re.findall(r"^([\w, ]+) : ", text, re.MULTILINE)))
    assert listed == [name for name in inspect.signature(function).parameters if name != "self"]
    assert "Examples\n--------\n>>> " in text
