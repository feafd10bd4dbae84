"""Read a condition on isomers, such as `W < 130 and leaves == 5`. A bound is such a condition too.

This module reads the logic and the comparisons, and finds the indices. `_expressions` reads the arithmetic.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._expressions.ambiguity import each_reading
from chemtrees._expressions.nodes import Kind, Node, integer, minus, variable
from chemtrees._expressions.parser import MAX_NESTING, UnknownWord, limit_length, parse_plain
from chemtrees._expressions.spelling import group_end, plain_spelling
from chemtrees._indices.selection import chosen_index, chosen_indices, index_of
from chemtrees._indices.table import Index

CARBONS = variable("n")

_KINDS: list[Kind] = [
    "sqrt", "abs", "min", "max", "log", "exp", "cos", "sin", "floor", "ceil", "mod", "binomial", "pi",
]  # fmt: skip
_FUNCTIONS: dict[str, Kind] = {**{kind: kind for kind in _KINDS}, "ln": "log", "binom": "binomial"}
_BY_THE_SIZE = {"size": CARBONS, "edges": minus(CARBONS, integer(1))}
_TAKEN_NAMES = ("n", "formula", "family", "carbons", "isomers", "and", "or", "not")

_SIGN = re.compile(r"[<>=!]+")
_SIGNS = ("<", "<=", ">", ">=", "==", "!=")
# A number stays as it is, so that 1e5 has no index e5. An index may be written as M_{1}(G) or as abc:revan.
_NUMBER_OR_NAME = re.compile(
    r"[0-9][0-9.]*(?:[eE][+-]?[0-9]+)?"
    r"|(?P<name>[^\W\d_][\w']*(?:(?<=_)(?:\(\w+\)|\{\w+\}))?)(?P<modifiers>(?::\w+)*)(?: ?\([GT]\))?"
)
_FIRST_STAND_IN = 0x4E00  # the parser knows only names of letters, so each index becomes one Chinese letter


class Side(NamedTuple):
    text: str
    node: Node  # its variables are n and the `choice` of each index


class Comparison(NamedTuple):
    left: Side
    sign: str
    right: Side

    def __str__(self) -> str:
        return f"{self.left.text} {self.sign} {self.right.text}"

    @property
    def difference(self) -> Node:
        return minus(self.left.node, self.right.node)


class Logic(NamedTuple):
    word: Literal["and", "or", "not"]
    operands: tuple["Condition", ...]


Condition = Comparison | Logic


def comparisons_in(condition: Condition) -> Iterator[Comparison]:
    if isinstance(condition, Comparison):
        yield condition
    else:
        for operand in condition.operands:
            yield from comparisons_in(operand)


def indices_of(node: Node) -> list[Index]:
    choices = (part.text for part in node.nodes() if part.kind == "variable" and part != CARBONS)
    return list(map(index_of, dict.fromkeys(choices)))


def indices_in(condition: Condition | None) -> list[Index]:
    comparisons = comparisons_in(condition) if condition else []
    return list(dict.fromkeys(index for each in comparisons for index in indices_of(each.difference)))


def required_indices(wanted: str | Iterable[str], of_a_family: bool = False) -> list[Index]:
    """As `chosen_indices`, but a user's own may not have a name that a table or a condition needs."""
    indices = chosen_indices(wanted, of_a_family)
    for index in indices:
        if "=" in index.choice and index.name in _TAKEN_NAMES:
            raise ChemtreesError(f"the name {index.name} is taken; give your index another")
    return indices


def listed_indices(wanted: str | Iterable[str] | None, of_a_family: bool = False) -> list[Index]:
    return [] if wanted is None else required_indices(wanted, of_a_family)


def _index_named(name: object, given: Sequence[Index]) -> Index:
    """The index of this name, which may be a user's own among those `given`, or such a one with modifiers."""
    if isinstance(name, str):
        base, colon, modifiers = name.strip().partition(":")
        for index in given:
            if "=" in index.choice and index.name == base:
                return chosen_index(index.choice + colon + modifiers)
    return chosen_index(name)


def sorting_index(name: object, given: Sequence[Index]) -> Index | None:
    if isinstance(name, str) and name.lstrip().startswith("-"):
        raise ChemtreesError("sorting always goes from the least value up, so leave out the minus")
    if isinstance(name, str) and "," in name and "=" not in name:
        raise ChemtreesError(f"sorting takes one index, not {brief(name)}")
    return None if name is None else _index_named(name, given)


def parse_condition(text: object, given: Sequence[Index] = ()) -> Condition:
    if not isinstance(text, str):
        raise ChemtreesError(f"a condition must be text, such as 'W < 130', not {brief(text)}")
    limit_length(text)
    with prefixed(f"cannot read {brief(text)}: "):
        if "&" in text or "||" in text:
            raise ChemtreesError("join comparisons with the words and, or and not")
        return _condition(plain_spelling(text), given, 0)


def _condition(text: str, given: Sequence[Index], depth: int) -> Condition:
    """`or` binds most weakly, then `and`, then `not`, as in Python."""
    if depth > MAX_NESTING:
        raise ChemtreesError(f"it is nested past the limit of {MAX_NESTING} levels")
    text = text.strip()
    words: tuple[Literal["and", "or"], ...] = ("or", "and")
    for word in words:
        parts, _ = _split(text, re.compile(rf"(?<![^\W\d]){word}(?!\w)", re.IGNORECASE))
        if len(parts) > 1:
            return Logic(word, tuple(_condition(part, given, depth + 1) for part in parts))
    if re.match(r"not\b", text, re.IGNORECASE):
        return Logic("not", (_condition(text[len("not") :], given, depth + 1),))
    parts, signs = _split(text, _SIGN)
    if signs:
        sides = [_side(part.strip(), given) for part in parts]
        chain = tuple(map(Comparison, sides, map(_known_sign, signs), sides[1:]))
        return Logic("and", chain) if len(chain) > 1 else chain[0]
    if text.startswith("(") and text.endswith(")") and group_end(text, 0) == len(text):
        return _condition(text[1:-1], given, depth + 1)
    if _SIGN.search(text):
        raise ChemtreesError("its brackets do not match, or a comparison stands inside a formula")
    fault = f"{brief(text)} compares nothing" if text else "a comparison is missing"
    raise ChemtreesError(f"{fault}; write one such as W < 130 or leaves == 5")


def _split(text: str, separator: re.Pattern[str]) -> tuple[list[str], list[str]]:
    """The parts between the separators that stand outside all brackets, and those separators."""
    parts, separators, start = [], [], 0
    for match in separator.finditer(text):
        before = text[: match.start()]
        if sum(map(before.count, "([{")) == sum(map(before.count, ")]}")):
            parts.append(before[start:])
            separators.append(match[0])
            start = match.end()
    return [*parts, text[start:]], separators


def _known_sign(sign: str) -> str:
    if sign != "=" and sign not in _SIGNS:
        raise ChemtreesError(f"{brief(sign)} is not a comparison; use one of {' '.join(_SIGNS)}")
    return "==" if sign == "=" else sign


def _side(text: str, given: Sequence[Index]) -> Side:
    if not text:
        raise ChemtreesError("a comparison needs something on both of its sides")
    meanings: dict[str, Node] = {}
    typed: dict[int, str] = {}

    def with_a_stand_in(match: re.Match[str]) -> str:
        is_own = any(index.name == match["name"] for index in given)
        if match["name"] is None or (match[0] in (*_FUNCTIONS, "frac", "n") and not is_own):
            return match[0]
        index = _index_in_a_formula(match["name"], match["modifiers"], given)
        letter = chr(_FIRST_STAND_IN + len(meanings))
        meanings[letter], typed[ord(letter)] = (
            _BY_THE_SIZE.get(index.standard or "", variable(index.choice)),
            match[0],
        )
        return f" {letter}"

    plain = _NUMBER_OR_NAME.sub(with_a_stand_in, text)
    readings = list(each_reading(lambda choose: parse_plain(plain, ["n", *meanings], _FUNCTIONS, choose)))
    if isinstance(usual := readings[0], UnknownWord):
        raise ChemtreesError(f"{brief(usual.args[0])} has no meaning in a formula")
    if isinstance(usual, ChemtreesError):
        raise ChemtreesError(f"in {brief(text)}: {str(usual).translate(typed)}")
    if other := next((node for node in readings if isinstance(node, Node) and node != usual), None):
        first, second = (_spelled_out(node, typed) for node in (usual, other))
        raise ChemtreesError(f"{brief(text)} can mean {first} or {second}; write the one that you mean")
    node = usual.replaced(lambda part: meanings.get(part.text) if part.kind == "variable" else None)
    return Side(" ".join(text.split()), node)


def _spelled_out(node: Node, typed: dict[int, str]) -> str:
    import sympy

    from chemtrees._formulas.symbolic import node_as_text

    return node_as_text(node, {name: sympy.Symbol(name) for name in ["n", *map(chr, typed)]}).translate(typed)


def _index_in_a_formula(name: str, modifiers: str, given: Sequence[Index]) -> Index:
    try:
        return _index_named(re.sub(r"_[({](\w+)[)}]", r"\1", name) + modifiers, given)
    except ChemtreesError as error:
        if not str(error).startswith("unknown index"):
            raise
        cause = str(error).partition(" Choose from")[0]
        raise ChemtreesError(
            f"{cause} A condition may use n for the number of carbons, the indices that --help lists, your "
            f"own from --index (indices=), and {', '.join(_KINDS)}. Put * between two names"
        ) from None
