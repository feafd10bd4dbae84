"""The notations that a record may be written in, and the parser for each.

Callers keep RDKit's log quiet with `quiet_rdkit`.
"""

import re
from collections.abc import Callable
from enum import Enum
from typing import Any

from rdkit import Chem
from rdkit.Chem import rdinchi

from chemtrees._alkanes.name_parsing import smiles_of_name
from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.graph_conversion import graph_edges, skeleton_of
from chemtrees._molecules.molfile import parse_molfile
from chemtrees._molecules.parsing import Reading, checked, parse_smiles, refusal
from chemtrees._molecules.shorthand.expansion import as_meant
from chemtrees._notes import UNREAD_DESCRIPTOR, Note
from chemtrees._reading.parsers.graph6 import parse_counted_edges, parse_graph6
from chemtrees._reading.parsers.graph_text import parse_graph_text
from chemtrees._reading.parsers.graphml import parse_graphml
from chemtrees._reading.parsers.mol2 import parse_mol2


class Notation(Enum):
    SMILES = "SMILES"
    MOLFILE = "molfile"
    MOL2 = "MOL2 record"
    INCHI = "InChI"
    ALKANE_NAME = "name of an alkane"
    GRAPH6 = "graph6"
    EDGE_LIST = "edge list, adjacency list or matrix"  # its lines must show which
    STATED_EDGE_LIST = "edge list or matrix"
    ADJACENCY_LIST = "adjacency list"
    COUNTED_EDGES = "edges after their count"
    GRAPHML = "GraphML"


GRAPH_READERS: dict[Notation, Callable[[str], tuple[Any, list[Note]]]] = {
    Notation.GRAPH6: lambda text: (parse_graph6(text), []),
    Notation.EDGE_LIST: parse_graph_text,
    Notation.ADJACENCY_LIST: lambda text: parse_graph_text(text, ".adjlist"),
    Notation.STATED_EDGE_LIST: lambda text: parse_graph_text(text, ".edges"),
    Notation.COUNTED_EDGES: lambda text: (parse_counted_edges(text), []),
    Notation.GRAPHML: parse_graphml,
}


def read_text(text: str, notation: Notation = Notation.SMILES) -> Reading:
    """Parse one structure. It never raises, since no exception of RDKit's may end a whole run."""
    try:
        if notation in GRAPH_READERS:
            graph, notes = GRAPH_READERS[notation](text)
            return Reading(skeleton_of(graph), notes=notes, edges=graph_edges(graph))
        drawn, notes = _PARSERS[notation](text)
        mol = drawn
        if notation is Notation.MOLFILE or "|" in text:
            mol, more_notes = as_meant(drawn)
            notes += more_notes
    except Exception as error:
        return refusal(error)
    return checked(mol, notes, is_expanded=mol is not drawn)


def _parse_inchi(text: str) -> tuple[Chem.Mol, list[Note]]:
    if not re.fullmatch(r"InChI=1[SB]?/[!-~]+", text):
        raise ChemtreesError(f"broken InChI {brief(text)}")
    if "/z" in text:
        raise ChemtreesError(
            "this InChI is a polymer; give describe --repeat its unit, as a SMILES with two *"
        )
    mol, _, message, _ = rdinchi.InchiToMol(text, False, False)
    if mol is None:
        raise ChemtreesError(f"broken InChI {brief(text)}: {message or 'RDKit cannot parse it'}")
    return mol, []


def _parse_alkane_name(text: str) -> tuple[Chem.Mol, list[Note]]:
    smiles, has_descriptor = smiles_of_name(text)
    return parse_smiles(smiles), [UNREAD_DESCRIPTOR] if has_descriptor else []


_PARSERS: dict[Notation, Callable[[str], tuple[Chem.Mol, list[Note]]]] = {
    Notation.SMILES: lambda text: (parse_smiles(text), []),
    Notation.MOLFILE: parse_molfile,
    Notation.MOL2: parse_mol2,
    Notation.INCHI: _parse_inchi,
    Notation.ALKANE_NAME: _parse_alkane_name,
}
