"""The joining rule on structures. A member is stored as its spanning tree, with marks where rings close."""

from collections.abc import Iterator
from typing import NamedTuple

from chemtrees._members.rules.right_sides import Algebra, Join, RightSide
from chemtrees._members.rules.smiles_syntax import Atom


class Closure(NamedTuple):
    """One end of a bond that closes a ring. Both ends have the same `key`."""

    key: object
    other: Atom


class Link(NamedTuple):
    """A bond from an atom. The bonds of one ring system share their `ring`; the others have None."""

    bond: str
    end: "Tree | Closure"
    ring: object = None


class Tree:
    """One atom, or a `trunk` with one more `link` at its root.

    A tree is never changed, so larger trees can share it. `size` counts its atoms, hydrogens included.
    """

    __slots__ = ("atom", "link", "size", "trunk")

    def __init__(self, atom: Atom, trunk: "Tree | None" = None, link: Link | None = None) -> None:
        self.atom, self.trunk, self.link = atom, trunk, link
        self.size: int = trunk.size if trunk else 1
        if link and isinstance(link.end, Tree):
            self.size += link.end.size

    def linked(self, link: Link) -> "Tree":
        return Tree(self.atom, self, link)

    def links_from_last(self) -> list[Link]:
        """The root's links, from the last that is written to the first, as a stack needs them.

        At a ring atom the largest branch is written last, after the ring has closed. So a branch that is
        written while a ring is open has at most half of the atoms, and few rings are ever open at once.
        """
        if self.trunk and self.link and not self.trunk.link:  # most atoms have one link
            return [self.link]
        links, tree, is_in_a_ring = [], self, False
        while tree.trunk and tree.link:
            links.append(tree.link)
            is_in_a_ring |= tree.link.ring is not None
            tree = tree.trunk
        if is_in_a_ring:
            links.sort(key=lambda link: -link.end.size if isinstance(link.end, Tree) else 0)
        return links


def _join(join: Join, branches: list[Tree | None]) -> Tree | None:
    trees = [branch for branch in branches if branch]
    if len(trees) < len(branches):  # a branch that holds only the empty tree vanishes
        return branches[0]
    ring, spanning = object() if len(trees) > 2 else None, len(trees) - 1
    for u, v, bond in join.bonds[spanning:]:
        key = object()
        trees[u] = trees[u].linked(Link(bond, Closure(key, trees[v].atom), ring))
        trees[v] = trees[v].linked(Link(bond, Closure(key, trees[u].atom), ring))
    for u, v, bond in reversed(join.bonds[:spanning]):
        trees[u] = trees[u].linked(Link(bond, trees[v], ring))
    return trees[0]


STRUCTURE = Algebra[Tree | None](None, Tree, _join)


def tree_of_smiles(smiles: str) -> Tree | None:
    return RightSide(smiles).fold(STRUCTURE)


def vertices(tree: Tree | None) -> Iterator[tuple[Atom, list[int]]]:
    """Each heavy atom in the order of the SMILES, with the numbers of its neighbours that came before."""
    stack = [(tree, list[int]())] if tree and tree.atom.is_vertex else []
    open_rings: dict[object, int] = {}
    number = 0
    while stack:
        subtree, earlier = stack.pop()
        for _, end, _ in subtree.links_from_last():
            if isinstance(end, Tree):
                if end.atom.is_vertex:
                    stack.append((end, [number]))
            elif end.key in open_rings:
                earlier.append(open_rings.pop(end.key))
            else:
                open_rings[end.key] = number
        yield subtree.atom, earlier
        number += 1


def edges(tree: Tree | None) -> list[tuple[int, int]]:
    return [(other, number) for number, (_, earlier) in enumerate(vertices(tree)) for other in earlier]


def atoms_as_written(tree: Tree | None) -> Iterator[Atom]:
    """Every atom in the order of the SMILES, hydrogens included."""
    stack = [tree] if tree else []
    while stack:
        subtree = stack.pop()
        stack += [link.end for link in subtree.links_from_last() if isinstance(link.end, Tree)]
        yield subtree.atom
