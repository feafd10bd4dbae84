"""The one way from whatever a user passes as a molecule to a molecule or a graph."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.graph_conversion import is_networkx
from chemtrees._molecules.graph_elements import heavy_graph
from chemtrees._molecules.parsing import Reading, read_mol
from chemtrees._molecules.sanitising import finished
from chemtrees._notes import Note
from chemtrees._reading.parsers.notations import read_text
from chemtrees._reading.records import Record, notes_of, reading_of

if TYPE_CHECKING:
    import networkx as nx


@dataclass(slots=True)
class Input:
    """What every function needs to know of one input. Callers keep RDKit's log quiet with `quiet_rdkit`.

    A graph has its `graph`. Anything else has a `reading`, which is the molecule for its graph alone.
    """

    given: object
    reading: Reading
    notes: Sequence[Note]
    name: str = ""
    smiles: str | None = None  # as the user wrote it
    graph: nx.Graph | None = None

    @property
    def fields(self) -> Mapping[str, object]:
        if isinstance(self.given, Record):
            return self.given.fields
        if isinstance(self.given, Chem.Mol):
            return {key: self.given.GetProp(key) for key in list(self.given.GetPropNames())}
        return {}

    def whole_mol(self) -> Chem.Mol:
        """The molecule as it is written to a file: sanitised, and with its stereochemistry."""
        if not isinstance(self.given, Record):
            return finished(self.reading.strictly_accepted())
        record = self.given
        if record.mol is None:
            raise ChemtreesError(
                record.error or f"{record.location}: its degrees are too high for a molecule"
            )
        return record.mol


def input_of(x: Any) -> Input:
    """Take a SMILES, an RDKit molecule, a record of `read_molecules` or a networkx graph."""
    if isinstance(x, Record):
        return Input(x, reading_of(x), notes_of(x), x.name)
    if isinstance(x, str):
        text = x.strip()
        reading = read_text(text)
        return Input(x, reading, reading.notes, name=text, smiles=text)
    if isinstance(x, Chem.Mol):
        reading = read_mol(x)
        return Input(x, reading, reading.notes, x.GetProp("_Name") if x.HasProp("_Name") else "")
    if isinstance(x, Reading):  # a molecule that `portable` has prepared
        return Input(x, x, x.notes)
    if is_networkx(x):
        reading = Reading(None, "expected an RDKit molecule or a SMILES, not a graph")
        return Input(x, reading, (), str(x.name), graph=heavy_graph(x))
    message = f"expected an RDKit molecule, a SMILES or a networkx graph, not {brief(x)}"
    if isinstance(x, float) and math.isnan(x):
        message += ", which is what pandas has for an empty cell"
    raise ChemtreesError(message)


def portable(x: object) -> object:
    """The input in a form that can go to another process. A pickled RDKit molecule would lose its labels."""
    return read_mol(x) if isinstance(x, Chem.Mol) else x


def is_several(xs: object) -> bool:
    """Whether this is a collection of inputs. Text and graphs can be iterated too, but are one input each."""
    return isinstance(xs, Iterable) and not (isinstance(xs, str | bytes | Chem.Mol) or is_networkx(xs))


def one_column(xs: Any) -> Any:
    """The cells of a data frame or an array with one column. Anything else stays as it is."""
    if isinstance(xs, Mapping):
        raise ChemtreesError(
            "a dict has keys and values; pass its .values(), or its .keys() if you mean those"
        )
    shape: tuple[int, ...] = getattr(xs, "shape", ())
    if len(shape) < 2:
        return xs
    if shape[1:] != (1,):
        choice = "[:, 0]"
        if hasattr(xs, "columns"):
            likeliest = next((name for name in xs.columns if "smi" in str(name).lower()), "smiles")
            choice = f"[{likeliest!r}]"
        raise ChemtreesError(
            f"expected one column of molecules, and this table has {shape[1]}; choose one, as in "
            f"table{choice}"
        )
    return np.asarray(xs, dtype=object)[:, 0].tolist()
