"""A note may tell only of what changes no result. Each kind is listed here, with the reason why that is so.

If a new note has no such reason, make it an error instead.
"""

import ast

from oracles import ROOT

NO_MOLECULE = "the text that is skipped holds no molecule, edge or value"
SAME_GRAPH = (
    "the atoms and bonds are the file's own, and no index depends on bond orders, charges or hydrogens"
)
NO_PLACE = "the format that was chosen has no place for it, and nothing false is written"

REASONS = {
    "a comment": NO_MOLECULE,
    "title": NO_MOLECULE,
    "skipped": NO_MOLECULE,
    "stray": f"{NO_MOLECULE}; a second molfile there is an error",
    "part": f"{NO_MOLECULE}; a part that may hold one gets an error row",
    "comment": "the format of rules defines this # as the start of a comment, and stored files rely on that",
    "column": "a column that could change the graph is an error, and weights change no index",
    "directed": "an index is defined on the edges without their directions",
    "lenient": "a molfile that loses an atom, a label or a repeat unit in this way is an error",
    "bond orders": SAME_GRAPH,
    "radical": SAME_GRAPH,
    "added hydrogens": SAME_GRAPH,
    "descriptor": "a name in a file gives a constitution, and no index depends on stereochemistry",
    "stereo": "the drawing gives no configuration to the bonds between the copies, so they stay open",
    "position": "rows that fit only in another order are an error, so a verdict never rests on the order",
    "no isomer": "it says why a size has no row",
    "failed": "the cells are NaN, so there is no number",
    "hydrogenated": "--skeleton asks for this compound, and the note gives its formula",
    "tacticity": "coordinates cannot leave a centre open, and each stereoisomer is what was asked for",
    "graph without stereo": NO_PLACE,
    "lost isotopes": NO_PLACE,
    "one of a mixture": NO_PLACE,
    "overlap": "only the drawing is crowded",
    "strain": "only the geometry is strained",
    "letters": "only a caption is spelled in another way",
    "page": "the table is whole, though it may not fit a page",
    "extension": "the file is the one that was named, and it holds every structure",
}


def kinds_of_notes():
    """The first argument of each `Note` and `warn_of`: its text, or else the name of its variable."""
    for path in (ROOT / "chemtrees").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Note", "warn_of"):
                yield ast.unparse(node.args[0]).strip("'")


def test_every_kind_of_note_has_its_reason():
    assert set(kinds_of_notes()) - {"kind"} == set(REASONS)  # `kind` is the parameter of warn_of itself
