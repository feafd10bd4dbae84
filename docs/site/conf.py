"""Build the manual as a site. The pages stay plain Markdown, and this file adds what only a site needs."""

import re
import shutil
import sys
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert

import chemtrees

sys.path.insert(0, str(Path(__file__).parent))
import site_pages

project, version = "chemtrees", chemtrees.__version__
copyright = "The chemtrees maintainers"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_click"]
html_theme, html_title = "furo", f"chemtrees {version}"
html_static_path, html_css_files = ["static"], ["chemtrees.css"]
html_math_renderer = "mathml"  # browsers show MathML by themselves, so no script is loaded from a network

root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs/*.md", "examples/**"]
# A script counts as a page, whose text add_to_page() writes. So a link to a script leads to its page.
source_suffix = dict.fromkeys([".md", ".ipynb", *site_pages.SCRIPT_LANGUAGES], "myst-nb")
exclude_patterns = ["**/.ipynb_checkpoints"]
nb_execution_mode = "off"  # the tests run the notebook, and the site shows the outputs that it has stored
myst_heading_anchors = 3
myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_space = False  # so a $ in ordinary text starts no formula
default_role = "literal"  # docstrings put code in single backticks
add_module_names = False
autodoc_typehints = "none"  # the docstrings give the types
autodoc_member_order = "bysource"
napoleon_use_ivar = True
napoleon_use_rtype = False
smartquotes = False  # it would turn --flag into a dash


def add_to_page(app, page, source):
    path = Path(app.env.doc2path(page))
    if path.suffix in site_pages.SCRIPT_LANGUAGES:
        source[0] = site_pages.example(path)
    elif page == "README":
        source[0] += site_pages.menu(source[0])
    elif page == "examples/README":
        source[0] += site_pages.menu_of_examples()
    elif page == "docs/reference":
        source[0] += site_pages.reference()
    source[0] = source[0].replace("```console slow", "```console")
    # Of the Python files, only the example scripts are pages. A link to any other one downloads it.
    source[0] = re.sub(r"\]\(((?:\.\./)?(?:chemtrees|tests)/[\w/]+\.py)\)", r"](path:\1)", source[0])


def write_inline_formula(writer, node):
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def write_displayed_formula(writer, node):
    # latex2mathml knows `aligned` by the name `align*`.
    latex = node.astext().replace("{aligned}", "{align*}")
    writer.body.append(f'<div class="formula">{convert(latex, display="block")}</div>')
    raise nodes.SkipNode


def escape_stars(app, context, lines):
    """A star in a command's help is part of a SMILES or a product, and no emphasis."""
    lines[:] = [line.replace("*", r"\*") for line in lines]


def add_front_page(app, error):
    if not error:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app):
    app.add_html_math_renderer("mathml", (write_inline_formula, None), (write_displayed_formula, None))
    app.connect("source-read", add_to_page)
    for part in ("description", "options", "epilog"):
        app.connect(f"sphinx-click-process-{part}", escape_stars)
    app.connect("build-finished", add_front_page)
