"""Tell what kind of file this is.

A kind that we cannot read is refused by name, and never taken for a table.
"""

import re
from itertools import islice

from chemtrees._errors import ChemtreesError
from chemtrees._reading.containers import File
from chemtrees._reading.graph_signs import looks_like_a_graph, looks_like_named_edges
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.text import Lookahead

COUNTS_LINE = re.compile(r"[ \d]{3}[ \d]{2}\d[ \d]*[Vv][23]000\s*$")
_OLD_COUNTS = re.compile(r"[ \d]{2}\d[ \d]{2}\d|M  V30 ")
MOL2_START = "@<TRIPOS>MOLECULE"

GRAPH6_HEADER = re.compile(r"\A>>(?:graph6|sparse6|digraph6)<<")
LISTG_TITLE = re.compile(r"Graph \d+, order \d+\.")
_GRAPH6_EXTENSIONS = (".g6", ".s6", ".graph6", ".sparse6")
_EDGE_LIST_EXTENSIONS = (".edgelist", ".edges", ".ncol")
_SD_EXTENSIONS = (".sdf", ".sd", ".mol", ".mdl")
_LINES_LOOKED_AT = 200
_COORDINATES = r"(?:[ \t]+[-+]?\d*\.?\d+\.?(?:[eEdD][-+]?\d+)?){3}"


def _convert(extension: str) -> str:
    return f"convert it with Open Babel: obabel FILE.{extension} -O FILE.sdf"


_CHEMDRAW = "a ChemDraw file; save it there as an SD file or a molfile"
_REACTION = "a reaction file; save its reactants or products as an SD file, or " + _convert("rxn")
_XYZ = f"an XYZ file, which has no bonds; {_convert('xyz')}"
_PDB = f"a PDB file, which need not have its bonds; {_convert('pdb')}"
_CIF = f"a CIF file; {_convert('cif')}"
_XML = f"an XML or HTML file; save a table as CSV, or {_convert('cml')}"
_BINARY = "not a text file; tables and SD, mol and MOL2 files can be read"
_BY_EXTENSION = {".pdb": _PDB, ".ent": _PDB, ".xyz": _XYZ, ".cif": _CIF, ".mmcif": _CIF}
_SIGNATURES = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or an encrypted one; save it as .xlsx or CSV",
    rb"\x89PNG|\xff\xd8\xff|%PDF": _BINARY,
    rb"VjCD0100": _CHEMDRAW,
    rb"PAR1[\0-\x1f]": "a Parquet file; convert it with pandas.read_parquet(FILE).to_csv('FILE.csv')",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "a 7z, RAR or zstd archive; unpack it first",
    rb"(?s).{257}ustar": "a tar archive; unpack it first",
}
_OPENINGS = {
    r"(?s)\A\s*<.*?<!?(DOCTYPE )?CDXML|\A\s*<CDXML": _CHEMDRAW,
    r"\A\n*\$(RXN|RDFILE)": _REACTION,
    r"\A\n*\$MDL": "an R-group file, which is not a single molecule; enumerate it into an SD file",
    r"\A\s*<(?:\?xml|!DOCTYPE|cml|molecule|html)|(?s:\A\s*<(\w+)[ >].*</\1>\s*\Z)": _XML,
    rf"\A\s*\d+[ \t]*\n.*\n[ \t]*(?:[A-Za-z]{{1,2}}\d*|\d+){_COORDINATES}": _XYZ,
    rf"\A(?:[ \t]*[A-Z][a-z]?{_COORDINATES}[ \t]*(?:\n|\Z)){{3,}}\Z": _XYZ,  # without its first two lines
    r"(?m)^(?:ATOM  |HETATM)[ \d]{4}\d .{18}[ \d-]{4}\.\d{3}|\AHEADER    .*\n(?:TITLE|COMPND|REMARK) ": _PDB,
    r"(?ms)^data_\S*[ \t]*$.*?^[ \t]*(?:loop_[ \t]*$|_[A-Za-z])": _CIF,
    r'\A\s*(?:\[\s*\{|[\[{])\s*"': "a JSON file; convert it with pandas.read_json(FILE).to_csv('FILE.csv')",
    rf"\A.*\n *\d+ +\d+ *\n{_COORDINATES} +[A-Z]": f"a connection table of ChemDraw; {_convert('ct')}",
    r"\A(?:.*\n){1,8}\|(?: ?:?-+:? ?\|)+\s": "a Markdown table; save it as CSV, with commas for its bars",
    r"\A(?:.*\n){0,5}.*[\x01-\x08\x0e-\x19]": _BINARY,
}
_RESAVE = "read it with networkx.read_{}, and save it with write_graphml"
_LGL = "the LGL format; read it with igraph's Graph.Read_Lgl, and save it with write_graphml"
_OTHER_GRAPHS = {
    r"\A(?:\s*(?:#|Creator |Version ).*\n)*\s*graph\s*\[": f"GML; {_RESAVE.format('gml')}",
    r"(?im)^\s*\*vertices\s+\d": f"Pajek's format; {_RESAVE.format('pajek')}",
    r"(?s)\A\s*(?:<[?!][^>]*>\s*)*<gexf": f"GEXF; {_RESAVE.format('gexf')}",
    r"\A\s*&[?-~]+\n": "digraph6, which is directed; nauty's underlyingg makes graph6 of it",
    r"\A(?:\s*(?://|#|/\*).*\n)*\s*(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{": "DOT; save an edge list",
    r"(?m)^p (?:edge|col) \d+ \d+": "DIMACS format; keep its lines with an e, without that letter",
    r"\A\s*Graph \d+, order \d+\.\n\s*(?:\d+ :|[01]+\n|[01](?: [01]){2})": "another form of listg; use -e",
    r"\A\s*LEDA\.GRAPH": f"LEDA's format; {_RESAVE.format('leda')}",
    r"\A# \d+\n(?:\d+\n(?:\d+\n)*\Z|(?:\d+(?: \S+)?\n)+# \d+\n\d+(?: \S+)?\n)": _LGL,
    r'(?s)\A\s*\{\s*"directed".*"nodes"': "JSON; read it with networkx.node_link_graph, and save GraphML",
}


class UnreadableKind(ChemtreesError):
    pass


def notation_of_file(file: File, lines: Lookahead) -> Notation | None:
    """The notation of the file's records. None for a list or a table, in which each cell has its own.

    The file's contents decide, and only then its extension.
    """
    for signature, refusal in _SIGNATURES.items():
        if re.match(signature, file.stream.peek()):
            raise UnreadableKind(f"this is {refusal}")
    head = list(islice(lines.start(), _LINES_LOOKED_AT))
    text = "".join(line if len(line) < 1000 else f"{line[:1000]}\n" for line in head)
    if of_graphs := _notation_of_graphs(file, head, text):
        return of_graphs
    for opening, refusal in _OPENINGS.items():
        if re.search(opening, text):
            raise UnreadableKind(f"this is {refusal}")
    if file.extension in _BY_EXTENSION and head:
        raise UnreadableKind(f"this is {_BY_EXTENSION[file.extension]}")
    if any(line.startswith(MOL2_START) for line in head) or file.extension == ".mol2":
        return Notation.MOL2
    if file.extension in _SD_EXTENSIONS or _has_a_molfile_outside_quotes(head):
        return Notation.MOLFILE
    return None


def _notation_of_graphs(file: File, head: list[str], text: str) -> Notation | None:
    """A graph6 line can be a valid SMILES, so only an extension or a header shows it.

    sparse6 cannot be one.
    """
    if re.match(r"(?s)\s*(<[?!].*?>\s*)*<graphml", text):
        return Notation.GRAPHML
    lines = [line.strip() for line in head if line.strip() and not line.startswith("#")]
    is_sparse6 = lines and re.fullmatch(r":[?-~]+", lines[0])
    if file.extension in _GRAPH6_EXTENSIONS or GRAPH6_HEADER.match(text) or is_sparse6:
        return Notation.GRAPH6
    for opening, name in _OTHER_GRAPHS.items():
        if re.search(opening, text):
            raise UnreadableKind(f"this is a graph in {name}")
    if file.extension == ".lgl":
        raise UnreadableKind(f"this is a graph in {_LGL}")
    if file.extension == ".adjlist":
        return Notation.ADJACENCY_LIST
    if re.match(rf"\s*{LISTG_TITLE.pattern}|\s*\d+ \d+\n(?:\d+ \d+\n|\n)*\d+ \d+(?:  \d+ \d+)+\n", text):
        return Notation.COUNTED_EDGES
    if file.extension in _BY_EXTENSION:  # rows of coordinates can look like a matrix
        return None
    if file.extension in _EDGE_LIST_EXTENSIONS:
        return Notation.STATED_EDGE_LIST
    if looks_like_a_graph(head):
        return Notation.EDGE_LIST
    if looks_like_named_edges(head):
        raise UnreadableKind(
            "this seems to be an edge list whose vertices have names; if it is, give it the extension .edges"
        )
    return None


def _has_a_molfile_outside_quotes(head: list[str]) -> bool:
    for position, line in enumerate(head):
        # An old molfile has no version in its counts line.
        if COUNTS_LINE.match(line) or (
            line.startswith("M  END") and any(map(_OLD_COUNTS.match, head[:position]))
        ):
            before = "".join(head[:position])
            return not (before.count('"') % 2 and re.search(r'(?m)(^|[,;\t]) *"[^"]*\Z', before))
    return False
