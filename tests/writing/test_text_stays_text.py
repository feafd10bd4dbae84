"""Awkward names go through every format that we write, and come back as text."""

import csv
import json
import random
import re
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import openpyxl
import pytest
from openpyxl.utils.escape import unescape
from PIL import Image
from rdkit import Chem
from sweeps import seeds

import chemtrees as ct
from chemtrees._writing.formats import FORMATS
from chemtrees._writing.rows import ROW_FORMATS

pytestmark = pytest.mark.filterwarnings("ignore::chemtrees.NoteWarning", "ignore:Glyph")

PIECES = [
    *["<sub>2</sub>", "<sub>", "</sup>", "<lit>", "<b>", "&amp;", "]]>", "<!--", "--", "<", ">", "&"],
    *["$", r"$\overline M_1 $", r"\input{x}", "\\", "%", "#", "^", "_", "~", "{", "}", "[", "*", "％"],
    *["=1+1", "@x", "-", "+", "#N/A", "_x0041_", "_x000D", ",", ";", '"', "'", "|"],
    *["$$$$", "$RXN", "M  END", "> <a>"],
    *["\x1b[31m", "\x9b", "\x07", "\x7f", "\r", "\n", "\r\n", "\t", "\x85", "\u2028", "\ufffe", "\uffff"],
    *["⁵", "₂", "½", "±", "′", "µ", "°", "–", "ü", "ß", "é", "χ", "水", "😀", " ", "name", "7"],
]  # fmt: skip
OBEYED = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")  # by a terminal


def awkward_names(seed):
    """Every piece stands in one of them."""
    generator = random.Random(seed)
    pieces = generator.sample(PIECES, len(PIECES))
    return ["".join([*pieces[start : start + 5], "z"]) for start in range(0, len(pieces), 5)]


def letters(text):
    """What every format must keep. White space may change, and what cannot be shown may be spelled out."""
    spelled = re.sub(r"\\(r|x0[bc]|x85|u2028)", "", text)
    hidden = (
        repr(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cn") else c for c in "".join(spelled.split())
    )
    return "".join(hidden).lstrip("'")


def molecule(name):
    mol = Chem.MolFromSmiles("CCO")
    mol.SetProp("_Name", name)
    return mol


def column_of(rows):
    header, *body = rows
    return [row[header.index("name")] for row in body]


def delimited(path, delimiter):
    with path.open(encoding="utf-8", newline="") as file:
        return column_of(list(csv.reader(file, delimiter=delimiter, strict=True)))


def lines(path):
    return path.read_text("utf-8").removesuffix("\n").split("\n")


def sheet(path):
    rows = list(openpyxl.load_workbook(path).active.rows)
    assert {cell.data_type for row in rows for cell in row} <= {"s", "n"}
    return list(map(unescape, column_of([[cell.value for cell in row] for row in rows])))


# For each format, how a program that is not ours reads the names.
READERS = {
    "csv": lambda path: delimited(path, ","),
    "tsv": lambda path: delimited(path, "\t"),
    "json": lambda path: [row["name"] for row in json.loads(path.read_bytes())],
    "jsonl": lambda path: [json.loads(line)["name"] for line in lines(path)],
    "table": lambda path: [line.rpartition(" CCO")[0] for line in lines(path)[1:]],
    "xlsx": sheet,
    "smi": lambda path: [line.partition(" ")[2] for line in lines(path)],
    "mol": lambda path: [Chem.MolFromMolFile(str(path)).GetProp("_Name")],
    "sdf": lambda path: [mol.GetProp("_Name") for mol in Chem.SDMolSupplier(str(path))],
    "xyz": lambda path: lines(path)[1::11],
    "pdb": lambda path: [line[10:] for line in lines(path) if line.startswith("COMPND")],
    "graphml": lambda path: [nx.read_graphml(path).name],
}
# These hold no name that could be read back, but they must open.
OPENERS = {
    "svg": lambda path: ElementTree.parse(path).getroot().tag.endswith("svg"),
    "png": lambda path: Image.open(path).load() is not None,
    "edgelist": lambda path: nx.read_edgelist(path).size() == 2,
    "latex": lambda path: not shutil.which("pdflatex") or compiles(path),
}


def compiles(path):
    document = rf"\documentclass{{article}}\begin{{document}}\input{{{path.name}}}\end{{document}}"
    command = ["pdflatex", "-draftmode", "-halt-on-error", "-no-shell-escape", document]
    return subprocess.run(command, cwd=path.parent, capture_output=True, input=b"").returncode == 0


def require_text(path, format_name, names):
    if format_name not in ("png", "xlsx"):
        assert not OBEYED.search(path.read_bytes().decode()), format_name
    if format_name in OPENERS:
        assert OPENERS[format_name](path), format_name
    else:
        assert list(map(letters, READERS[format_name](path))) == list(map(letters, names)), format_name


@pytest.mark.parametrize("seed", seeds(1, 25))
def test_awkward_names_through_every_format(seed, run, tmp_path):
    names = awkward_names(seed)
    for format_name, chosen in FORMATS.items():
        path = tmp_path / f"written.{format_name}"
        for some in [[name] for name in names] if chosen.most_structures == 1 else [names]:
            ct.write(map(molecule, some), path, format_name)
            require_text(path, format_name, some)

    ct.write(map(molecule, names), "names.xlsx")
    assert [letters(record.name) for record in ct.read_molecules("names.xlsx")] == list(map(letters, names))

    rows = [[name, "CCO", *names] for name in names]  # the names as headings and as fields too
    Path("in.xlsx").write_bytes(b"".join(ROW_FORMATS["xlsx"](["name", "smiles", *names], rows)))
    for format_name in [*ROW_FORMATS, "sdf"]:
        path = tmp_path / f"described.{format_name}"
        kept = [] if format_name == "table" else ["--keep-columns"]
        run("describe", "in.xlsx", "--index", "wiener", *kept, "--format", format_name, "-o", path)
        require_text(path, format_name, names)
    for record in ct.read_molecules("described.sdf"):  # older RDKit cuts a field's name at its first >
        fields = list(record.fields.values())
        assert list(map(letters, fields[-len(names) :])) == list(map(letters, names))

    family = ct.Family.from_function(nx.path_graph, name="".join(names))
    family.plot(range(2, 4)).figure.savefig("plot.svg")
    require_text(tmp_path / "plot.svg", "svg", names)


def test_an_index_is_headed_as_text_in_plots_and_latex(run, tmp_path):
    for indices in (r"$\overline M_1 $", r"^mM_2,\overline{M_1},$\overline M_2 $"):
        run("index", "acene", "1..3", "--index", indices, "-o", "plot.svg")
        assert indices.split(",")[-1] in Path("plot.svg").read_text("utf-8")
    for command in (["index", "acene", 1], ["formula", "acene"]):
        run(*command, "--index", indices, "-o", "table.tex")
        assert not shutil.which("pdflatex") or compiles(tmp_path / "table.tex")


DRAWING = """
import chemtrees as ct
from rdkit import Chem

def glyphs(mol, label=""):
    return ct.draw([mol], [label]).svg.count("<path")

def with_text(text):
    for key in ("_displayLabel", "atomNote", "bondNote", "molNote"):
        mol = Chem.MolFromSmiles("*CCO")
        {"bondNote": mol.GetBondWithIdx(0), "molNote": mol}.get(key, mol.GetAtomWithIdx(0)).SetProp(key, text)
        yield glyphs(mol)
    yield glyphs(f"CCO |SgD:1:name:{text}::::|")
    yield glyphs("CCO", text)

for text in ("<sub>2</sub>", "a<sub>b", "<sup></sup>", "<lit>a</lit>", "<"):
    assert list(with_text(text)) == list(with_text("x" * len(text))), text
"""


def test_rdkit_draws_every_letter_of_what_looks_like_its_markup():
    """It runs in a process of its own, since RDKit crashes on such markup."""
    result = subprocess.run([sys.executable, "-c", DRAWING], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_powers_and_fractions_keep_their_values(run):
    name = "10⁻³ 2½ (±) ü"
    Path("in.csv").write_text(f"name,smiles\n{name},CC\n", encoding="utf-8")
    table = run("describe", "in.csv", "--index", "W", "--format", "latex").stdout
    assert r"10$^{\mbox{\scriptsize $-$}}$$^{\mbox{\scriptsize 3}}$ 2$\frac{1}{2}$ ($\pm$) \"{u}" in table
    assert ct.draw("CC", name) == ct.draw("CC", "10^-3 2(1/2) (+/-) u")


@pytest.mark.parametrize("title", ["$RXN", "$MDL", "$RDFILE 1", "$$$$", "M  END"])
def test_a_title_is_not_taken_for_a_line_of_the_format(title, tmp_path):
    for path in (tmp_path / "a.mol", tmp_path / "a.sdf"):
        ct.write(molecule(title), path)
        assert [(record.name, record.error) for record in ct.read_molecules(path)] == [(title, None)]
