"""Turn what a user names into indices: `wiener`, a group such as `all`, or their own as NAME=EXPRESSION."""

import copyreg
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from chemtrees._errors import ChemtreesError, brief, match_name, plain_name
from chemtrees._indices.edge_terms import EdgeTerm
from chemtrees._indices.local_sums import POLYNOMIAL, LocalSum, degree_kind
from chemtrees._indices.names import is_another_name, meanings_of, nearest_name
from chemtrees._indices.table import (
    DEFAULT_INDICES,
    EXTRA_INDICES,
    FAMILY_INDICES,
    INDICES,
    KIER_HALL_INDICES,
    Index,
    by_degrees,
    of_local_sum,
)

_PARTITION = "partition="  # no user's index has an empty expression
_FIRST_IN_A_FAMILY = ["size", "root_distance"]  # for a family, `all` starts with these
_GROUPS = {"all": DEFAULT_INDICES, "extra": EXTRA_INDICES, "kierhall": KIER_HALL_INDICES}  # by plain names
# The headings of RDKit and mordred that look like ours.
_WEIGHTS_ATOMS = re.compile(r"Chi[0-4][nv]|Kappa[1-3]|(?:Xp-[0-7]|Xc-[34]|Xpc-4)dv")
_COLUMNS = ("name", "smiles", "error", "order", "size", "root_distance", "all", "extra")


def index_of(choice: str) -> Index:
    """The record for the `choice` of an index that was chosen before, or for a meaning of a symbol."""
    return FAMILY_INDICES.get(choice) or _derived(choice)


# An index holds functions, which cannot be pickled. So it goes to another process as its text.
copyreg.pickle(Index, lambda index: (index_of, (index.choice,)))


def partition_column(degrees: object) -> Index:
    """The index whose value is the M-polynomial, as text."""
    return index_of(f"{_PARTITION}:{degree_kind(degrees)}")


def edge_class(a: int, b: int) -> str:
    """The choice of the index that counts the edges between these two degrees."""
    return f"m({min(a, b)},{max(a, b)})"


@lru_cache(maxsize=256)
def _derived(choice: str) -> Index:
    """An index under another name, a user's own, or either with modifiers."""
    base, *modifiers = choice.split(":")
    name = choice.partition("=")[0]
    if base == _PARTITION and modifiers:
        local = LocalSum(EdgeTerm("a + b"), degree_kind(modifiers[0]), POLYNOMIAL)
        return replace(
            of_local_sum(name, local, "the M-polynomial", "Deutsch and Klavžar 2015"), choice=choice
        )
    if degrees := re.fullmatch(r"m\(([0-9]+),([0-9]+)\)", base):
        one_if_equal = f"max(0, 1 - abs(min(a, b) - {degrees[1]}) - abs(max(a, b) - {degrees[2]}))"
        index = by_degrees(name, one_if_equal, "the edges between two degrees", "graph theory")
    elif "=" in base:
        index = _own_index(base)
    else:
        index = FAMILY_INDICES.get(base) or index_of(meanings_of(base)[0])
    if modifiers:
        if not index.term:
            raise ChemtreesError(
                f"{base} is not a degree-based index, so it takes no modifier such as {modifiers[0]}"
            )
        definition = f"{index.definition}, with {' and '.join(modifiers)}"
        index = of_local_sum(name, index.term.modified(modifiers), definition, index.source)
    return replace(index, name=name, choice=choice)


def meaning(index: Index) -> str:
    """What a symbol or a name in words stands for: `zagreb1` for M1. Any other choice stays as it is."""
    if index.standard or "=" in index.choice:
        return index.standard or index.choice
    return next(iter(meanings_of(index.choice)), index.choice)


def _own_index(choice: str) -> Index:
    name, _, expression = choice.partition("=")
    if not re.fullmatch(r"[^\W\d][\w']{0,63}", name):
        raise ChemtreesError(
            f"an index of your own needs a name of letters and digits, as in mine=a*b, not {brief(name)}"
        )
    if plain_name(name) in map(plain_name, [*DEFAULT_INDICES, *_COLUMNS]):
        raise ChemtreesError(f"the name {name} is taken; give your index another")
    index = by_degrees(name, expression, f"Σ over edges of {expression}", "its user")
    assert index.term
    index.term.term.require_one_reading()
    index.term.term.require_defined()
    return index


def chosen_index(wanted: object, of_a_family: bool = False, with_symbols: bool = False) -> Index:
    """The index that a user names or defines.

    A member `of_a_family` has a `root_distance` too. Only a formula can be `with_symbols`, such as the x of
    x^(a+b).
    """
    if isinstance(wanted, str) and ("=" in wanted or ":" in wanted):
        base, *modifiers = (part.strip() for part in wanted.split(":"))
        if "=" in base:
            base = "=".join(side.strip() for side in base.split("=", 1))
        else:
            base = chosen_index(base, of_a_family).choice
        index = index_of(":".join([base, *modifiers]))
        if index.term and index.term.term.symbols and not with_symbols:
            raise ChemtreesError(
                f"{index.name} has the symbol {index.term.term.symbols[0]}, so it has a formula and no "
                "value; put a number in its place"
            )
        return index
    if isinstance(wanted, str) and _WEIGHTS_ATOMS.fullmatch(heading := wanted.strip()):
        raise ChemtreesError(
            f"{heading} weights atoms by their element and bonds, and our indices do not; "
            f"for the index of the bare graph, ask for {meanings_of(heading.rstrip('nv'))[0]}"
        )
    names = list(dict.fromkeys([*_FIRST_IN_A_FAMILY, *INDICES])) if of_a_family else list(INDICES)
    # ABC and Wiener head their columns as they were typed, although they are also our names in other letters.
    if not isinstance(wanted, str) or (
        plain_name(wanted) in map(plain_name, names) and not is_another_name(wanted)
    ):
        return index_of(match_name(wanted, names, "index"))
    meanings = meanings_of(wanted.strip())
    if len(meanings) > 1:
        raise ChemtreesError(f"{wanted.strip()} can mean {' or '.join(meanings)}; use one of those names")
    if not meanings:
        match_name(wanted, names, "index", nearest_name(wanted))  # this raises, with a suggestion
    return index_of(wanted.strip())


def listed(wanted: str | Iterable[str] | None) -> list[str]:
    """The items of a list, or of text with commas outside its brackets."""
    if wanted is None:
        return ["all"]
    if not isinstance(wanted, Iterable):
        raise ChemtreesError(f"indices are given by name, not as {brief(wanted)}")
    if not isinstance(wanted, str):
        return list(wanted)
    items, depth = [""], 0
    for character in wanted:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth <= 0:
            items.append("")
        else:
            items[-1] += character
    if len(items) > 1 and not items[-1].strip():
        raise ChemtreesError(f"an index is missing at the end of {brief(wanted)}; put no space after a comma")
    return items


def is_group(item: object) -> bool:
    return isinstance(item, str) and plain_name(item) in _GROUPS


def named_singly(wanted: str | Iterable[str] | None, of_a_family: bool = False) -> list[Index]:
    """The indices that were asked for by name.

    One that only a group brings may be left out where it has no value.
    """
    return [
        chosen_index(item, of_a_family, with_symbols=True) for item in listed(wanted) if not is_group(item)
    ]


def chosen_indices(
    wanted: str | Iterable[str] | None, of_a_family: bool = False, with_symbols: bool = False
) -> list[Index]:
    """The list of indices that was asked for.

    None and `all` must always mean the same default indices, since programs depend on those columns.
    """
    first = _FIRST_IN_A_FAMILY if of_a_family else []
    groups = _GROUPS | {"all": [*first, *DEFAULT_INDICES]}
    chosen: list[Index] = []
    for item in listed(wanted):
        if is_group(item):
            chosen += map(index_of, groups[plain_name(item)])
        else:
            chosen.append(chosen_index(item, of_a_family, with_symbols))
    if not chosen:
        raise ChemtreesError("no index was named; name at least one, such as 'wiener'")
    return with_different_names(chosen)


def with_different_names(indices: Iterable[Index]) -> list[Index]:
    """Each index once. Two different ones cannot head the same column."""
    by_name: dict[str, Index] = {}
    for index in indices:
        if by_name.setdefault(index.name, index) != index:
            raise ChemtreesError(f"two indices have the name {index.name}; give yours another")
    return list(by_name.values())
