"""Acyclic SMILES with references: the right side of a rule."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from chemtrees._errors import ChemtreesError, brief

V = TypeVar("V")

NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_TOKEN = re.compile(r"Cl|Br|\[[^\[\]{}()]*\]|\{[^{}]*\}|\S")
_ATOM = re.compile(r"Cl|Br|[BCNOPSFI*]|\[\d*([A-Z][a-z]{0,2}|\*)(H\d?)?(\++|-+|[+-]\d+)?(:\d+)?\]", re.ASCII)
_HYDROGEN = re.compile(r"\[\d*H(?![a-z])")
_REFERENCE = re.compile(rf"\{{({NAME})\[(?:(k)(?:-(\d{{1,9}}))?|(-?\d{{1,9}}))\]\}}", re.ASCII)
_REFUSALS = {
    r"[0-9%]": "ring closures are not supported: a family is made of trees",
    r"\.": "a dot is not supported: a tree is connected",
    r"[/\\]|\[.*@.*": "stereo marks are not supported, since joining reorders neighbours; remove the mark",
    r"[bcnops:]|\[\d*[a-z].*": "aromatic atoms and bonds need a ring, and rings are not supported",
    r"[\[{]": "unbalanced brackets: {token} is never closed",
    r"[\]}]": "unbalanced brackets: {token} closes nothing",
    r"\{.*": "{token} is no reference; write {{A[k]}}, {{A[k-1]}} or {{A[0]}}",
    r".*": "{token} is not a SMILES atom or bond",
}


@dataclass(frozen=True, slots=True)
class Place:
    line: int
    column: int

    def error(self, cause: str) -> ChemtreesError:
        return ChemtreesError(f"line {self.line}, column {self.column}: {cause}")


@dataclass(frozen=True, slots=True)
class Atom:
    text: str
    place: Place
    is_vertex: bool = True  # false for hydrogen, which molecules keep and graphs drop


@dataclass(frozen=True, slots=True)
class Reference:
    """`{part[k - lag]}`, or `{part[fixed]}`."""

    part: str
    place: Place
    lag: int = 0
    fixed: int | None = None

    def target(self, order: int) -> tuple[str, int]:
        return self.part, order - self.lag if self.fixed is None else self.fixed


@dataclass(frozen=True, slots=True)
class Hang:
    """Hang the latest tree under the root of the one before it."""

    bond: str
    place: Place


Step = Atom | Reference | Hang


class Fragment:
    """A tree as postfix steps, so that no depth needs recursion. No steps is the empty tree."""

    def __init__(self, text: str, line: int = 1, first_column: int = 1) -> None:
        self.steps = _rooted_at_heavy_atom(_postfix(_tokens(text, line, first_column)))
        self.references = [step for step in self.steps if isinstance(step, Reference)]

    def fold(
        self, empty: V, leaf: Callable[[Atom], V], hang: Callable[[V, Hang, V], V], referred: list[V]
    ) -> V:
        """Evaluate the tree, given the values of its references in order."""
        values = iter(referred)
        stack = [empty]
        for step in self.steps:
            if isinstance(step, Hang):
                branch = stack.pop()
                stack[-1] = hang(stack[-1], step, branch)
            else:
                stack.append(leaf(step) if isinstance(step, Atom) else next(values))
        return stack[-1]


def squeeze(text: str) -> str:
    """Remove spaces, and turn a word processor's dashes back into minus signs."""
    return "".join(text.split()).replace("−", "-").replace("–", "-")


def _tokens(text: str, line: int, first_column: int) -> Iterator[tuple[str, Place]]:
    for match in _TOKEN.finditer(text):
        yield squeeze(match[0]), Place(line, first_column + match.start())


def _node(token: str, place: Place) -> Atom | Reference:
    if _ATOM.fullmatch(token):
        return Atom(token, place, not _HYDROGEN.match(token))
    if match := _REFERENCE.fullmatch(token):
        part, relative, lag, fixed = match.groups()
        return Reference(part, place, int(lag or 0), None if relative else int(fixed))
    cause = next(cause for pattern, cause in _REFUSALS.items() if re.fullmatch(pattern, token))
    raise place.error(cause.format(token=brief(token)))


def _postfix(tokens: Iterator[tuple[str, Place]]) -> list[Step]:
    steps: list[Step] = []
    waiting: list[Hang] = []  # one for each node on the path from the root to the latest node
    branches: list[tuple[int, Place]] = []
    bond, needs_node = "", None
    for token, place in tokens:
        is_bond = token in ("-", "=", "#", "$")
        if is_bond or token in ("(", ")"):
            if token == ")" and not branches:
                raise place.error("unbalanced brackets: ')' closes nothing")
            if not steps or bond or (needs_node and not is_bond):
                raise place.error(f"expected an atom or a reference before {token!r}")
        if is_bond:
            bond, needs_node = token, place
        elif token == "(":
            branches.append((len(waiting), place))
            needs_node = place
        elif token == ")":
            depth, _ = branches.pop()
            steps += reversed(waiting[depth:])
            del waiting[depth:]
        else:
            if steps:
                waiting.append(Hang(bond.strip("-"), place))
            steps.append(_node(token, place))
            bond, needs_node = "", None
    if branches:
        raise branches[-1][1].error("unbalanced brackets: '(' is never closed")
    if needs_node:
        raise needs_node.error(f"the bond {bond!r} leads to no atom")
    return steps + waiting[::-1]


def _rooted_at_heavy_atom(steps: list[Step]) -> list[Step]:
    """Read `[H]O` as `O[H]`: a hydrogen is no vertex, so it cannot be a root."""
    if len(steps) < 3 or not isinstance(steps[0], Atom) or steps[0].is_vertex:
        return steps
    depth = 0
    for step in steps[1:-1]:
        depth += -1 if isinstance(step, Hang) else 1
        if depth == 0:
            raise steps[0].place.error("a hydrogen can have only one bond")
    return [steps[1], steps[0], steps[-1], *steps[2:-1]]
