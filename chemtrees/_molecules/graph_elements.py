"""Leave out the hydrogens of a graph whose nodes are atoms, as they are left out of a molecule."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.shorthand.labels import ELEMENTS

if TYPE_CHECKING:
    import networkx as nx

SHOWN_AS = "_chemtrees_element"  # the atomic number that a node has in the graph's SMILES

_ELEMENT_KEY = re.compile(r"(?i)element|(?:atom(?:ic)?[ _]?)?symbol|atom|atomic[ _]?num(?:ber)?")
_HYDROGEN = re.compile(r"[0-9]?H[A-Z]{0,2}([ _(]?[0-9]+[A-Za-z]?\)?)?['′]*|h[0-9]+")  # H, H1, HB2, H(3a)
_DEUTERIUM = re.compile("D[0-9]+[A-Z]?")
_TABLE = Chem.GetPeriodicTable()
_ATOMIC_NUMBERS = {symbol: _TABLE.GetAtomicNumber(symbol) for symbol in ELEMENTS} | {"D": 1, "T": 1}
_ATOMIC_NUMBERS |= {text: number for number in range(119) for text in (str(number), f"{number}.0")}


def hydrogens_among(vertices: Iterable[object]) -> list[str]:
    """The names such as H1, if the others may be names of atoms too. In A, B, ..., H they may not."""
    names = [name for name in vertices if isinstance(name, str)]
    hydrogens = [name for name in names if _HYDROGEN.fullmatch(name) or _DEUTERIUM.fullmatch(name)]
    if not 0 < len(hydrogens) < len(names):
        return []
    others = {name.lstrip("0123456789").title() for name in set(names) - set(hydrogens)}
    if all(name[:1] in ("R", "*") or {name[:1], name[:2]} & ELEMENTS for name in others):
        return hydrogens
    # Beside a carbon, H1 is a hydrogen even if some names are those of groups, such as Me1.
    is_the_alphabet = len(set(names)) == len(names) and all(len(name) == 1 for name in names)
    has_a_carbon = any(re.fullmatch(r"C[a-z]?[0-9_(].*|C[a-z]?", name) for name in others)
    return hydrogens if has_a_carbon and not is_the_alphabet and any(map(_HYDROGEN.fullmatch, names)) else []


def heavy_graph(graph: nx.Graph) -> nx.Graph:
    """A copy without the hydrogens, if an attribute such as `element` shows them. Otherwise the graph itself.

    A graph is refused if its nodes only seem to be hydrogens.
    """
    attributes: dict[str, dict[Hashable, str]] = defaultdict(dict)
    for node, data in graph.nodes(data=True):
        for key, value in data.items():
            if isinstance(value, str) or _ELEMENT_KEY.fullmatch(str(key)):
                attributes[str(key)][node] = str(value).strip()
    for key in sorted(filter(_ELEMENT_KEY.fullmatch, attributes), key=lambda key: key.lower() != "element"):
        if (elements := _elements_in(key, attributes[key])) is not None:
            return _without_hydrogens(graph, elements)
    named = {f"the attribute {brief(key)}": values.values() for key, values in attributes.items()}
    for place, names in {**named, "the names of the nodes": graph}.items():
        if hydrogens := hydrogens_among(names):
            raise _may_be_hydrogens(f"{brief(hydrogens[0])} in {place}")
    return graph


def _elements_in(key: str, values: dict[Hashable, str]) -> dict[Hashable, int] | None:
    """Each node's atomic number, with 0 for a placeholder. None if the values are something else."""
    texts = [text for text in values.values() if text]
    numbers = {text: _ATOMIC_NUMBERS.get(text.title()) for text in texts}
    numbers |= {text: 0 for text in texts if re.fullmatch(r"\*|R[0-9]*", text)}
    hydrogens = [text for text, number in numbers.items() if number == 1]
    are_numbers, are_different = all(text[0].isdigit() for text in texts), len(numbers) == len(texts)
    if are_numbers and are_different and "2" in {text.removesuffix(".0") for text in texts}:
        return None  # they number the nodes, since no molecule has a helium
    # The numbers of `atom` may be those of types, and B, C, D may be mere letters.
    may_be_letters = are_different and "H" not in texts and bool({"D", "T"} & set(texts))
    is_clear = not (may_be_letters or (are_numbers and key.lower() == "atom"))
    if is_clear and None not in numbers.values():
        return {node: numbers[text] or 0 for node, text in values.items() if text}
    if hydrogens:
        raise _may_be_hydrogens(f"{brief(hydrogens[0])} in the attribute {brief(key)}")
    return None


def _may_be_hydrogens(what: str) -> ChemtreesError:
    return ChemtreesError(
        f"{what} may be a hydrogen; give each node its symbol in an attribute called element: "
        "H for a node to leave out, and C for one to count"
    )


def _without_hydrogens(graph: nx.Graph, elements: dict[Hashable, int]) -> nx.Graph:
    # A graph has no bond orders. Only if its hydrogens fill every valence is it known to be that molecule.
    is_saturated = all(
        graph.degree[node] == _TABLE.GetDefaultValence(elements.get(node, 6)) for node in graph
    )
    heavy = graph.copy()
    for node, element in elements.items():
        heavy.nodes[node][SHOWN_AS] = element if is_saturated or element == 6 else 0
    heavy.remove_nodes_from(node for node, element in elements.items() if element == 1)
    return heavy
