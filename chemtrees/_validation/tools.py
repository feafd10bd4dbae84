"""Python tools to check: well-known libraries by name, and users' own functions."""

import importlib
import importlib.metadata
import importlib.util
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from chemtrees._errors import ChemtreesError, match_name
from chemtrees._indices.table import INDICES
from chemtrees._input_files import files_of_modules, mark_as_read
from chemtrees._validation.programs import HEADINGS, Descriptor

Function = Callable[[Any], Any]

_MOST_NAMES_SHOWN = 10


Functions = dict[Descriptor, Function]


class Tool(NamedTuple):
    label: str
    input: str  # what the functions take: mol, smiles or graph
    functions: Functions


def _of_a_program(program: str, by_heading: Mapping[str, Function]) -> Functions:
    """Its functions that are indices of ours, in the order of our indices."""
    return {
        Descriptor(index, heading): by_heading[heading]
        for index in INDICES
        for heading, meaning in HEADINGS[program].items()
        if meaning == index and heading in by_heading
    }


def _rdkit() -> tuple[str, Functions]:
    from rdkit import Chem
    from rdkit.Chem import GraphDescriptors

    wiener: Functions = {Descriptor("wiener"): lambda mol: Chem.GetDistanceMatrix(mol).sum() / 2}
    return "mol", wiener | _of_a_program("RDKit", vars(GraphDescriptors))


def _networkx() -> tuple[str, Functions]:
    import networkx as nx

    names = {
        "wiener": "wiener_index",
        "mean_distance": "average_shortest_path_length",
        "hyper_wiener": "hyper_wiener_index",  # older releases lack it
        "schultz": "schultz_index",
        "gutman": "gutman_index",
        "diameter": "diameter",
        "radius": "radius",
        "zagreb2": "s_metric",
        "kirchhoff": "effective_graph_resistance",
    }
    return "graph", {
        Descriptor(index): getattr(nx, name) for index, name in names.items() if hasattr(nx, name)
    }


def _igraph() -> tuple[str, Functions]:
    import igraph

    def on_igraph(function: Function) -> Function:
        return lambda graph: function(igraph.Graph(len(graph), list(graph.edges)))

    functions: dict[str, Function] = {
        "wiener": lambda g: sum(map(sum, g.distances())) / 2,
        "mean_distance": lambda g: g.average_path_length(unconn=False),
        "diameter": lambda g: g.diameter(unconn=False),
        "radius": lambda g: g.radius(),
    }
    return "graph", {Descriptor(index): on_igraph(function) for index, function in functions.items()}


def _mordred() -> tuple[str, Functions]:
    from mordred import Calculator, descriptors

    return "mol", _of_a_program(
        "mordred", {str(found): found for found in Calculator(descriptors).descriptors}
    )


# For each module, the package that pip installs, and the loader.
NAMED_TOOLS = {
    "rdkit": ("rdkit", _rdkit),
    "networkx": ("networkx", _networkx),
    "igraph": ("igraph", _igraph),
    "mordred": ("mordredcommunity", _mordred),
}


def is_function_path(specification: str) -> bool:
    return ":" in specification


def named_tool(name: str) -> Tool:
    if name.lower().endswith(".py"):
        raise ChemtreesError(f"name the function too, as in {name}:wiener")
    if name.lower().endswith((".csv", ".tsv", ".txt", ".xlsx")):
        raise ChemtreesError(f"to check a table, use --results {name}")
    try:
        name = match_name(name, NAMED_TOOLS, "tool")
    except ChemtreesError as error:
        raise ChemtreesError(f"{error}, module:function or file.py:function") from None
    package, load = NAMED_TOOLS[name]
    try:
        kind, functions = load()
    except ImportError as error:
        raise ChemtreesError(f"{name} is not installed ({error}); run: pip install {package}") from None
    versions = (installed.version for installed in importlib.metadata.distributions(name=package))
    return Tool(f"{name} {next(versions, '')}".strip(), kind, functions)


def load_function(specification: str) -> Function:
    """`module:function` or `file.py:function`, found as Python would find it from this folder."""
    where, _, name = specification.rpartition(":")
    try:
        if where.lower().endswith(".py"):
            path = Path(where).resolve(strict=True)
            sys.path.insert(0, str(path.parent))
            spec: Any = importlib.util.spec_from_file_location(path.stem, path)
            module = importlib.util.module_from_spec(spec)
            sys.modules.setdefault(path.stem, module)
            spec.loader.exec_module(module)
        else:
            sys.path.insert(0, str(Path.cwd()))
            module = importlib.import_module(where)
        function: Any = module
        for part in name.split("."):
            function = getattr(function, part, None)
    except (Exception, SystemExit) as error:
        raise ChemtreesError(f"cannot load {specification}: {type(error).__name__}: {error}") from None
    if function is None:
        own = [
            key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__
        ]
        others = f"; it has {', '.join(own[:_MOST_NAMES_SHOWN])}" if own else ""
        raise ChemtreesError(f"cannot load {specification}: {where} has no function {name}{others}")
    if not callable(function):
        raise ChemtreesError(f"{specification} is not a function")
    mark_as_read(where, *files_of_modules())
    return function
