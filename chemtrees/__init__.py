"""Exact answers about tree-shaped molecules.

>>> import chemtrees as ct
>>> ct.family("binary-fibonacci").wiener(4), ct.wiener_index("CCCC")
(50, 10)
"""

import importlib as _importlib
import typing as _typing

__version__ = "0.1.0"

# Names load on first use, so that importing the package, or asking for --help, is instant.
_HOMES = {
    "_errors": ["ChemtreesError"],
    "_chem.family": ["Family"],
    "_chem.family_lookup": ["family", "polymer", "binomial_tree", "fibonacci_tree", "binary_fibonacci_tree"],
    "_chem.convert": ["to_graph", "to_mol", "to_smiles"],
    "_chem.reading.files": ["read_molecules"],
    "_jobs.compare": ["compare"],
    "_jobs.describe": ["describe", "describe_many", "wiener_index"],
    "_jobs.rdkit_plugin": ["register_with_rdkit"],
    "_jobs.validation.run": ["validate"],
    "_jobs.validation.tables.run": ["validate_table"],
    "_jobs.validation.suite": ["known_answers"],
    "_jobs.isomers": ["count_isomers", "isomers"],
    "_jobs.design": ["design"],
    "_jobs.write": ["draw", "to_molfile", "write"],
}

__all__ = [
    "ChemtreesError",
    "Family",
    "binary_fibonacci_tree",
    "binomial_tree",
    "compare",
    "count_isomers",
    "describe",
    "describe_many",
    "design",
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
    from chemtrees._chem.convert import to_graph, to_mol, to_smiles
    from chemtrees._chem.family import Family
    from chemtrees._chem.family_lookup import (
        binary_fibonacci_tree,
        binomial_tree,
        family,
        fibonacci_tree,
        polymer,
    )
    from chemtrees._chem.reading.files import read_molecules
    from chemtrees._errors import ChemtreesError
    from chemtrees._jobs.compare import compare
    from chemtrees._jobs.describe import describe, describe_many, wiener_index
    from chemtrees._jobs.design import design
    from chemtrees._jobs.isomers import count_isomers, isomers
    from chemtrees._jobs.rdkit_plugin import register_with_rdkit
    from chemtrees._jobs.validation.run import validate
    from chemtrees._jobs.validation.suite import known_answers
    from chemtrees._jobs.validation.tables.run import validate_table
    from chemtrees._jobs.write import draw, to_molfile, write
else:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(_importlib.import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
