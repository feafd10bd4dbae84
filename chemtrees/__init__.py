"""Exact answers about tree-shaped molecules.

>>> import chemtrees as ct
>>> ct.family("binary-fibonacci").wiener(4), ct.wiener_index("CCCC")
(50, 10)
"""

import importlib as _importlib
import typing as _typing

__version__ = "0.2.0"

# Names load on first use, so that importing the package, or asking for --help, is instant.
_HOMES = {
    "_errors": ["ChemtreesError"],
    "_api.family": ["Family"],
    "_api.family_lookup": ["family", "polymer", "binomial_tree", "fibonacci_tree", "binary_fibonacci_tree"],
    "_api.convert": ["to_graph", "to_mol", "to_smiles"],
    "_reading.files": ["read_molecules"],
    "_api.compare": ["compare"],
    "_api.describe": ["describe", "describe_many", "distance_counts", "wiener_index"],
    "_api.rdkit_plugin": ["register_with_rdkit"],
    "_validation.run": ["validate"],
    "_validation.tables.run": ["validate_table"],
    "_validation.suite": ["known_answers"],
    "_api.isomers": ["count_isomers", "isomers"],
    "_api.names": ["alkane_name", "alkane_smiles"],
    "_api.design": ["design"],
    "_api.write": ["draw", "to_molfile", "write"],
}

__all__ = [
    "ChemtreesError",
    "Family",
    "alkane_name",
    "alkane_smiles",
    "binary_fibonacci_tree",
    "binomial_tree",
    "compare",
    "count_isomers",
    "describe",
    "describe_many",
    "design",
    "distance_counts",
    "draw",
    "family",
    "fibonacci_tree",
    "isomers",
    "known_answers",
    "polymer",
    "read_molecules",
    "register_with_rdkit",
    "to_graph",
    "to_mol",
    "to_molfile",
    "to_smiles",
    "validate",
    "validate_table",
    "wiener_index",
    "write",
]

if _typing.TYPE_CHECKING:
    from chemtrees._api.compare import compare
    from chemtrees._api.convert import to_graph, to_mol, to_smiles
    from chemtrees._api.describe import describe, describe_many, distance_counts, wiener_index
    from chemtrees._api.design import design
    from chemtrees._api.family import Family
    from chemtrees._api.family_lookup import (
        binary_fibonacci_tree,
        binomial_tree,
        family,
        fibonacci_tree,
        polymer,
    )
    from chemtrees._api.isomers import count_isomers, isomers
    from chemtrees._api.names import alkane_name, alkane_smiles
    from chemtrees._api.rdkit_plugin import register_with_rdkit
    from chemtrees._api.write import draw, to_molfile, write
    from chemtrees._errors import ChemtreesError
    from chemtrees._reading.files import read_molecules
    from chemtrees._validation.run import validate
    from chemtrees._validation.suite import known_answers
    from chemtrees._validation.tables.run import validate_table
else:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(_importlib.import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
