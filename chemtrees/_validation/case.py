"""One case, and how a function is called on it.

This is apart from the suite so that a worker process, which does not need the suite, starts quickly.
"""

from dataclasses import dataclass, field
from typing import Any

from rdkit import Chem

from chemtrees._indices.table import Number
from chemtrees._molecules.parsing import mol_of_own_smiles
from chemtrees._validation.answers import Answer, raised, returned
from chemtrees._validation.tools import Function


@dataclass(frozen=True, repr=False)
class Case:
    """A molecule and the exact value of one index. `expected` is None where it has none."""

    name: str
    smiles: str
    index: str
    expected: Number | None
    _size: int = field(compare=False)

    @property
    def mol(self) -> Chem.Mol:
        """A new RDKit molecule, with the atom order and the explicit hydrogens of the SMILES."""
        return mol_of_own_smiles(self.smiles)

    @property
    def graph(self) -> Any:
        """A new networkx graph of the heavy atoms."""
        from chemtrees._writing.convert import to_graph

        return to_graph(self.smiles)

    def __repr__(self) -> str:
        return self.name


def call(function: Function, kind: str, case: Case) -> Answer:
    argument = getattr(case, kind)
    try:
        return returned(function(argument))
    except Exception as error:
        return raised(error)
