"""No command overwrites a file that it reads, and a run that exits with status 2 changes no file."""

import shlex
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from oracles import CHEMTREES
from rdkit import Chem

import chemtrees as ct

FILES = {
    "bad.smi": "C1CC\n",
    "old.csv": "smiles,W\nCCCC,10\n",
    "unit.mol": Chem.MolToMolBlock(Chem.MolFromSmiles("*CC*")),
    "end.sdf": Chem.MolToMolBlock(Chem.MolFromSmiles("*O")),
    "rules.txt": "T[1] = C\nT[k] = C{T[k-1]}\n",
    "paper.txt": "M1(G) = 26n - 2\nW(G) = (\n",
    "counts.txt": "m(2,2) = 6n\n",
    "own_chain.py": "from own_parts import chain\ndef w(mol): return 1\n",
    "own_parts.py": "def chain(k): return 'C' * k\n",
}


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*.*") if path.suffix != ".pyc"}


@pytest.fixture
def files(run, monkeypatch):
    monkeypatch.setattr("sys.path", list(sys.path))
    for name, text in FILES.items():
        Path(name).write_text(text)
    Path("link.csv").hardlink_to("old.csv")
    return contents()


def in_a_shell(arguments):
    return subprocess.run(f"{shlex.join(CHEMTREES)} {arguments}", shell=True, capture_output=True, text=True)


@pytest.mark.parametrize(
    "arguments",
    [
        "describe old.csv -o old.csv",
        "describe bad.smi old.csv -o link.csv",
        "describe unit.mol --repeat 2 --start end.sdf -o end.sdf",
        "generate unit.mol 2 -o unit.mol",
        "generate *CC* 2 --end end.sdf -o end.sdf",
        "index rules.txt 2 -o rules.txt",
        "compare rules.txt 2 -o rules.txt",
        "index counts.txt 2 --from-partition --index M1 -o counts.txt",
        "formula rules.txt --check 0 -o rules.txt",
        "validate --results old.csv --format table -o old.csv",
        "validate --command 'python own_parts.py' --quick --format table -o own_parts.py",
    ],
)
def test_an_input_is_never_the_output(run, files, arguments):
    assert "also an input" in run(*shlex.split(arguments), status=2).stderr
    assert contents() == files


@pytest.mark.parametrize(
    "arguments",
    [
        "index --python own_chain:chain 2 --format csv -o own_chain.py",
        "index --python own_chain.py:chain 2 --format csv -o own_parts.py",
        "validate own_chain:w --quick --format table -o own_parts.py",
        "describe old.csv >> old.csv",
        "describe - < old.csv -o old.csv",
    ],
)
def test_neither_is_a_module_or_a_redirected_stream(files, arguments):
    result = in_a_shell(arguments)
    assert (result.returncode, "also an input" in result.stderr) == (2, True)
    assert contents() == files


def test_a_run_that_exits_2_changes_no_file(run, files):
    assert (
        "no record could be read; bad.smi, line 1"
        in run("describe", "bad.smi", "-o", "old.csv", status=2).stderr
    )
    assert (
        "1 not read"
        in run("formula", "acene", "--check-file", "paper.txt", "-o", "rules.txt", status=2).stdout
    )
    run("generate", "binary-fibonacci", "3..4", "-o", "two.pdb", status=2)
    assert contents() == files


def test_a_program_may_replace_what_it_has_read_but_a_family_keeps_its_own_files(files):
    with pytest.raises(ct.ChemtreesError, match="also an input"):
        ct.family("unit.mol").write(2, "unit.mol")
    ct.write(list(ct.read_molecules("old.csv")), "old.csv")
    assert "C4H10" in Path("old.csv").read_text()


@pytest.mark.parametrize(("trouble", "status"), [(KeyboardInterrupt, 130), (PermissionError, 2)])
@pytest.mark.parametrize("moves_before", [0, 3, 8, 12])
def test_after_trouble_a_folder_is_all_old(run, monkeypatch, trouble, status, moves_before):
    run("isomers", 7, "-o", "d/")
    for number, path in enumerate(list(Path("d").iterdir())):
        path.write_text("old") if number % 2 else path.unlink()
    before, replace, moves = contents(), Path.replace, count()

    def troubled(source, target):
        if Path("d") in (source.parent, target.parent) and next(moves) == moves_before:
            raise trouble
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", troubled)
    run("isomers", 7, "-o", "d/", status=status)
    assert contents() == before


def test_different_structures_get_different_names(run):
    for unit in ("*C/C=C/C*", "*C/C=C\\C*", f"*{'C' * 60}O{'C' * 60}*", f"*{'C' * 60}S{'C' * 60}*"):
        run("generate", unit, 1, "-o", "o/")
    run("generate", f"*{'C' * 90}O{'C' * 30}*", 1, "-o", "o/")
    run("generate", f"*{'C' * 90}S{'C' * 30}*", 1, "-o", "o/")
    assert len(list(Path("o").iterdir())) == 6
