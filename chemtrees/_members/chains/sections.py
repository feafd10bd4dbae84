"""A chain as a graph: a first section, any number of equal middle ones, and a last one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from chemtrees._members.rules import shared_tree
from chemtrees._members.rules.rules import FAMILY, Rules, Unfolding
from chemtrees._members.rules.shared_tree import STRUCTURE, Tree
from chemtrees._members.rules.smiles_syntax import Atom, Place, Reference
from chemtrees._members.sums.measures import SIZE

if TYPE_CHECKING:
    from chemtrees._indices.quantities import Graphs

_LARGEST_FIRST_MEMBER = 10_000  # atoms; the bounds of a chain come from a few built members
_EXIT = Atom("*", Place(0, 0))


class Section(NamedTuple):
    """A small graph. Its `entries` are the same vertices as the `exits` of the section before it."""

    size: int
    edges: Sequence[tuple[int, int]]
    entries: Sequence[int]
    exits: Sequence[int]


class Joined(NamedTuple):
    """Sections as one graph, with its edges in their order. `numbers[i][v]` is vertex v of section i."""

    size: int
    edges: list[tuple[int, int]]
    numbers: list[list[int]]

    def graph(self) -> "Graphs":
        from chemtrees._graphs.edge_list import EdgeList
        from chemtrees._indices.routes import connected_graph

        return connected_graph(EdgeList.of(self.size, self.edges))


def joined(sections: Sequence[Section], is_cyclic: bool = False) -> Joined:
    """The entries of the first section get the first numbers."""
    unused = count()
    first_separator = separator = [next(unused) for _ in sections[0].entries]
    edges, numbers = [], []
    for position, section in enumerate(sections, start=1):
        known = dict(zip(section.entries, separator, strict=True))
        if is_cyclic and position == len(sections):
            known.update(zip(section.exits, first_separator, strict=True))
        own = [known[vertex] if vertex in known else next(unused) for vertex in range(section.size)]
        edges += [(own[u], own[v]) for u, v in section.edges]
        separator = [own[vertex] for vertex in section.exits]
        numbers.append(own)
    return Joined(next(unused), edges, numbers)


@dataclass(frozen=True)
class SectionChain:
    """The member of order k has k - `offset` middle sections. If it is cyclic, it has k and no others."""

    first: Section
    middle: Section
    last: Section
    offset: int
    is_cyclic: bool = False

    def open_with(self, middles: int) -> Joined:
        return joined([self.first, *[self.middle] * middles, self.last])

    def member(self, order: int) -> Joined:
        if self.is_cyclic:
            return joined([self.middle] * order, is_cyclic=True)
        return self.open_with(order - self.offset)

    @cached_property
    def vertices_per_section(self) -> int:
        return self.middle.size - len(self.middle.entries)


def chain_of(rules: Rules) -> SectionChain | None:
    """The family as a chain, if each order adds one section at a single vertex.

    It holds from one section on.
    """
    path = _path_to_the_growth(rules)
    if path is None:
        return None
    *before, (growing_part, growth) = path
    lag = sum(reference.lag for _, reference in before)

    # The last section is the growing part at the latest order at which it can still be an exception.
    has_relative_sides = any(len(rules.used_by(part)) > 1 for part, _ in path)
    base = rules.steady_order - 1 + (rules.look_back if has_relative_sides else 0)
    sizes, trees = Unfolding(rules, SIZE.algebra), Unfolding(rules, STRUCTURE)
    if sizes.at(base, growing_part) is None:  # a section needs a vertex, so take the next order
        base += 1
    if not sizes.at(base, growing_part) or (sizes.at(base + lag + 1) or 0) > _LARGEST_FIRST_MEMBER:
        return None

    def with_inside(part: str, onwards: Reference, inside: Tree | None) -> Tree | None:
        rule = rules.parts[part].rule
        assert rule
        referred = [
            inside if reference is onwards else trees.at(reference.target(base + 1)[1], reference.part)
            for reference in rule.references
        ]
        return rule.fold(STRUCTURE, referred)

    first: Tree | None = Tree(_EXIT)
    for part, reference in reversed(before):
        first = with_inside(part, reference, first)
    middle = _section(with_inside(growing_part, growth, Tree(_EXIT)))
    if middle.exits in ([], [0]):  # a star grows at its root, and gets no longer
        return None
    return SectionChain(_section(first), middle, _section(trees.at(base, growing_part)), base + lag)


def _path_to_the_growth(rules: Rules) -> list[tuple[str, Reference]] | None:
    """Each part from T to the one that recurs, with its only growing reference."""
    growing = rules.growing_parts()
    path: list[tuple[str, Reference]] = []
    part = FAMILY
    while part not in dict(path):
        rule = rules.parts[part].rule
        onwards = (
            [ref for ref in rule.references if ref.fixed is None and ref.part in growing] if rule else []
        )
        if len(onwards) != 1:
            return None
        path.append((part, onwards[0]))
        part = onwards[0].part
    return path if path[-1][0] == part and path[-1][1].lag == 1 else None


def _section(tree: Tree | None) -> Section:
    atoms = [atom for atom, _ in shared_tree.vertices(tree)]
    exits = [number for number, atom in enumerate(atoms) if atom is _EXIT]
    return Section(len(atoms), shared_tree.edges(tree), [0], exits)
