"""No message may advise an option that its command lacks."""

import ast
import re
from pathlib import Path

import pytest
from molfiles import v2000
from oracles import ROOT

from chemtrees._cli import cli

# For each file or folder whose messages name an option, the commands that can show them.
SHOWN_BY = {
    "_describe/describe.py": "describe",
    "_describe/evaluation.py": "describe",  # an audit removes this advice
    "_families/family_lookup.py": "generate index formula compare",
    "_referee/subjects.py": "formula",
    "_families/functions.py": "generate",
    "_referee/verdict.py": "formula",
    "_members/fitting/proved_or_fitted.py": "formula",
    "_referee/stated/stated_members.py": "index formula validate",
    "_isomers/selection.py": "isomers",
    "_isomers/extremes_output.py": "extremes",
    "_isomers/": "isomers extremes",
    "_families/member_molecules.py": "generate",
    "_molecules/polymers/chain_stereo.py": "generate",
    "_molecules/parsing.py": "describe validate",  # the others use `strictly_accepted`
    "_reading/files.py": "describe",
    "_reading/tables/alkane_names.py": "describe validate",
    "_referee/referee.py": "formula",
    "_reading/tables/layout.py": "describe validate",
    "_reading/tables/structure_column.py": "describe validate",
    "_reading/text.py": "describe validate generate index formula compare",
    "_reading/tables/order_column.py": "validate",
    "_validation/": "validate",
    "_writing/pdb.py": "generate isomers design",
    "_writing/folders.py": "generate isomers design",
    "_writing/structures.py": "generate isomers design",
    "_writing/formats.py": "generate",  # only a request that used the option gets these
}
# It names the flag that was given, so it shows only where there is one.
ECHOED = {("_reading/tables/layout.py", "--name-column")}


def options_in_messages(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in docstrings:
            yield from re.findall(r"(\w*) ?(?<![\w-])(--[a-z3][a-z-]+)", node.value)


def test_every_advised_option_belongs_to_the_command_that_shows_it():
    options = {
        name: {o for p in command.params for o in p.opts} | {"--help"}
        for name, command in cli.commands.items()
    }
    advised = 0
    for path in (ROOT / "chemtrees").rglob("*.py"):
        name = path.relative_to(ROOT / "chemtrees").as_posix()
        shown_by = next((commands for place, commands in SHOWN_BY.items() if name.startswith(place)), None)
        if name.startswith("_cli/") and path.stem in options:
            shown_by = path.stem
        for word_before, option in options_in_messages(path):
            if (name.startswith("_cli/") and not shown_by) or (name, option) in ECHOED:
                continue  # these define options, or show whole commands
            commands = [word_before] if word_before in options else (shown_by or " ".join(options)).split()
            assert all(option in options[command] for command in commands), (name, option)
            advised += 1
    assert advised > 40


def test_a_family_does_not_advise_what_only_describe_has(run):
    assert "--no-sanitize" not in run("generate", "*C(C)(C)(C)*", 2, status=2).stderr


def test_the_advice_to_make_a_table_of_an_sd_file_keeps_its_wrong_value(run):
    Path("a.sdf").write_text(v2000("C C O") + "> <wiener>\n5\n\n$$$$\n")
    assert "describe --keep-columns" in run("validate", "--results", "a.sdf", status=2).stderr
    run("describe", "a.sdf", "--keep-columns", "-o", "a.csv")
    assert "expected 4, returned 5" in run("validate", "--results", "a.csv", status=1).stdout


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("generate binary fibonacci 4", "as in binary-fibonacci"),
        ("generate binomial fibonacci 4", "as in binomial,fibonacci"),
        ("generate binary-fibonacci-4", "as in binary-fibonacci 4"),
        ("index fibonacci 1 2 3", "as in 1,2,3"),
        ("index fibonacci 3 --index wiener,", "no space after a comma"),
        ("generate *CC* 2 --end *COOH", "COOH is C(=O)O"),
        ("generate CCN 2 --core *N(*)*", "has no star"),
        ("describe .", "it is a folder"),
        ("validate mine.py first", "as in mine.py:first"),
        ("validate mine.py:wiener", "it has first, second"),
        ("validate table.csv", "--results table.csv"),
        ("formula acene --check mine.py", "--check-file mine.py"),
        ("formula --check-file mine.py", "mine.py --from-partition"),
    ],
)
def test_a_newcomer_is_told_what_to_type(run, typed, advice):
    Path("mine.py").write_text("from math import sqrt\ndef first(mol): return 1\ndef second(mol): return 2\n")
    assert advice in run(*typed.split(), status=2).stderr
