"""The Markdown that only the site has: its menu, a page for each example script, and the API reference."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SCRIPT_LANGUAGES = {".py": "python", ".sh": "sh"}

# Every public name has one topic. A name with a dot is not exported by the package itself.
TOPICS = {
    "The three trees": ["binomial_tree", "fibonacci_tree", "binary_fibonacci_tree", "compare"],
    "Indices of molecules": [
        "wiener_index",
        "describe",
        "describe_many",
        "describe_frame",
        "distance_counts",
        "edge_partition",
    ],
    "Families, dendrimers and polymers": ["families", "family", "dendrimer", "polymer", "Family"],
    "Formulas and their checks": ["Formula", "Check"],
    "Reading and converting": ["read_molecules", "Record", "to_mol", "to_graph", "to_smiles", "to_molfile"],
    "Writing and drawing": ["write", "draw", "Picture"],
    "Alkanes and their names": ["isomers", "count_isomers", "design", "alkane_name", "alkane_smiles"],
    "Questions to all isomers": ["isomer_table", "distinct_values", "extremes", "check_bound"],
    "Checking a function or a table": ["validate", "validate_table", "known_answers", "Report"],
    "scikit-learn and RDKit": ["sklearn.TopologicalIndices", "register_with_rdkit"],
    "Errors and notes": ["ChemtreesError", "NoteWarning"],
}
# Users seldom need the names of these classes, so the package does not export them.
PARTS_OF_RESULTS = [
    "_formulas.recurrences.Recurrence",
    "comparison.Comparison",
    "_referee.papers.Paper",
    "_isomers.extremes.Extreme",
    "_isomers.bounds.BoundCheck",
    "_validation.verdicts.Result",
    "_validation.suite.Case",
]


def fenced(label, text):
    return f"\n```{label}\n{text.rstrip()}\n```\n"


def menu(readme):
    """One part of the menu for each row of the table under the README's heading "Manual"."""
    manual = readme.split("\n## Manual\n")[1]
    text = ""
    for part, links in re.findall(r"^\| ([^|]*) \| (\[.*)", manual, re.MULTILINE):
        lines = [":hidden:", f":caption: {part}"]
        for title, path in re.findall(r"\[(.*?)\]\((.*?)\.(?:md|ipynb)\)", links):
            lines.append(f"{title} <{path}>")
        text += fenced("{toctree}", "\n".join(lines))
    return text


def example_sections():
    """The text under each heading of examples/README.md. The heading is the name of a file."""
    readme = (EXAMPLES / "README.md").read_text(encoding="utf-8")
    return dict(section.split("\n", 1) for section in readme.split("\n## ")[1:])


def example_scripts():
    paths = sorted(path for path in EXAMPLES.rglob("*") if path.suffix in SCRIPT_LANGUAGES)
    return [path.relative_to(EXAMPLES).as_posix() for path in paths]


def menu_of_examples():
    return fenced("{toctree}", "\n".join([":hidden:", *example_scripts()]))


def output_of(script):
    """Run a Python script in an empty folder. If the script fails, so does the build."""
    environment = {**os.environ, "MPLBACKEND": "Agg", "PYTHONUTF8": "1"}
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.check_output(
            [sys.executable, script], cwd=folder, env=environment, encoding="utf-8"
        )


def example(script):
    """A script's page: its section of examples/README.md with the pictures, its code, and its output."""
    name = script.resolve().relative_to(EXAMPLES).as_posix()
    section = example_sections().get(name, "").replace(f"[The script]({name}). ", "")
    # The section's links start from the folder of examples, but the script may be in a folder below it.
    section = section.replace("](", "](/examples/")
    page = f"# {name}\n{section}\n\n## Code\n"
    page += fenced(SCRIPT_LANGUAGES[script.suffix], script.read_text(encoding="utf-8"))
    if script.suffix == ".py":
        output = output_of(script)
        if output:
            page += f"\n## Output\n\n`python examples/{name}` prints this:\n" + fenced("text", output)
    return page


def api_entry(name):
    if name.startswith("sklearn."):  # its methods are those of every scikit-learn transformer
        return f".. autoclass:: chemtrees.{name}"
    if name[0].isupper():
        return f".. autoclass:: chemtrees.{name}\n   :members:"
    return f".. autofunction:: chemtrees.{name}"


def api_section(title, entries):
    return f"\n## {title}\n" + fenced("{eval-rst}", "\n\n".join(entries))


def reference():
    """A table of the topics with their names, and then a section for each topic."""
    table = "\n| Topic | Names |\n|---|---|\n"
    sections = ""
    for topic, names in TOPICS.items():
        links = [f"{{py:obj}}`~chemtrees.{name}`" for name in names]
        table += f"| {topic} | {', '.join(links)} |\n"
        sections += api_section(topic, [api_entry(name) for name in names])
    sections += api_section(
        "Parts of results", [f".. autoclass:: chemtrees.{path}()" for path in PARTS_OF_RESULTS]
    )
    sections += api_section(
        "Commands", [".. click:: chemtrees._cli:cli\n   :prog: chemtrees\n   :nested: full"]
    )
    return table + sections
