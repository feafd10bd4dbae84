"""Exact answers about tree-shaped molecules.

>>> import chemtrees as ct
>>> ct.family("binary-fibonacci").wiener(4), ct.wiener_index("CCCC")
(50, 10)
"""

import importlib as _importlib
import typing as _typing

__version__ = "0.5.0"

# Names load on first use, so that importing the package, or asking for --help, is instant.
_HOMES = {
    "trees": ["binomial_tree", "fibonacci_tree", "binary_fibonacci_tree"],
    "_errors": ["ChemtreesError"],
    "_notes": ["NoteWarning"],
    "_families.family": ["Family"],
    "_families.family_lookup": ["families", "family"],
    "_families.polymer_families": ["polymer", "dendrimer"],
    "_writing.convert": ["to_graph", "to_mol", "to_smiles"],
    "_reading.files": ["read_molecules"],
    "_reading.records": ["Record"],
    "_describe.frames": ["describe_frame"],
    "_formulas.formula": ["Formula"],
    "_referee.verdict": ["Check"],
    "_validation.report": ["Report"],
    "_writing.picture": ["Picture"],
    "comparison": ["compare"],
    "_describe.describe": ["describe", "describe_many", "distance_counts", "edge_partition", "wiener_index"],
    "_describe.rdkit_plugin": ["register_with_rdkit"],
    "_validation.run": ["validate"],
    "_validation.tables.run": ["validate_table"],
    "_validation.suite": ["known_answers"],
    "_isomers.isomers": ["count_isomers", "isomers", "isomer_table", "distinct_values"],
    "_isomers.extremes": ["extremes"],
    "_isomers.bounds": ["check_bound"],
    "_isomers.nomenclature": ["alkane_name", "alkane_smiles"],
    "_isomers.design": ["design"],
    "_writing.write": ["draw", "to_molfile", "write"],
}

__all__ = sorted(name for names in _HOMES.values() for name in names)

if _typing.TYPE_CHECKING:  # `as` tells a type checker that the name is public
    from chemtrees._describe.describe import describe as describe
    from chemtrees._describe.describe import describe_many as describe_many
    from chemtrees._describe.describe import distance_counts as distance_counts
    from chemtrees._describe.describe import edge_partition as edge_partition
    from chemtrees._describe.describe import wiener_index as wiener_index
    from chemtrees._describe.frames import describe_frame as describe_frame
    from chemtrees._describe.rdkit_plugin import register_with_rdkit as register_with_rdkit
    from chemtrees._errors import ChemtreesError as ChemtreesError
    from chemtrees._families.family import Family as Family
    from chemtrees._families.family_lookup import families as families
    from chemtrees._families.family_lookup import family as family
    from chemtrees._families.polymer_families import dendrimer as dendrimer
    from chemtrees._families.polymer_families import polymer as polymer
    from chemtrees._formulas.formula import Formula as Formula
    from chemtrees._isomers.bounds import check_bound as check_bound
    from chemtrees._isomers.design import design as design
    from chemtrees._isomers.extremes import extremes as extremes
    from chemtrees._isomers.isomers import count_isomers as count_isomers
    from chemtrees._isomers.isomers import distinct_values as distinct_values
    from chemtrees._isomers.isomers import isomer_table as isomer_table
    from chemtrees._isomers.isomers import isomers as isomers
    from chemtrees._isomers.nomenclature import alkane_name as alkane_name
    from chemtrees._isomers.nomenclature import alkane_smiles as alkane_smiles
    from chemtrees._notes import NoteWarning as NoteWarning
    from chemtrees._reading.files import read_molecules as read_molecules
    from chemtrees._reading.records import Record as Record
    from chemtrees._referee.verdict import Check as Check
    from chemtrees._validation.report import Report as Report
    from chemtrees._validation.run import validate as validate
    from chemtrees._validation.suite import known_answers as known_answers
    from chemtrees._validation.tables.run import validate_table as validate_table
    from chemtrees._writing.convert import to_graph as to_graph
    from chemtrees._writing.convert import to_mol as to_mol
    from chemtrees._writing.convert import to_smiles as to_smiles
    from chemtrees._writing.picture import Picture as Picture
    from chemtrees._writing.write import draw as draw
    from chemtrees._writing.write import to_molfile as to_molfile
    from chemtrees._writing.write import write as write
    from chemtrees.comparison import compare as compare
    from chemtrees.trees import binary_fibonacci_tree as binary_fibonacci_tree
    from chemtrees.trees import binomial_tree as binomial_tree
    from chemtrees.trees import fibonacci_tree as fibonacci_tree
else:

    def __getattr__(name: str) -> object:
        if name in ("sklearn", "trees"):
            return _importlib.import_module(f"{__name__}.{name}")
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(_importlib.import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
