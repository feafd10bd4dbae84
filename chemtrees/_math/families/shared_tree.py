"""The one kind of tree: an atom, or a tree with a branch hung under its root."""

from collections.abc import Iterator

from chemtrees._math.families.fragments import Atom, Fragment, Hang

MAX_VERTICES = 5_000_000


class Tree:
    """A rooted tree that is never changed, so larger trees can share it. `size` counts hydrogens too."""

    __slots__ = ("atom", "last_join", "size")

    def __init__(self, atom: Atom, last_join: "tuple[Tree, str, Tree] | None" = None) -> None:
        self.atom = atom
        self.last_join = last_join
        self.size: int = last_join[0].size + last_join[2].size if last_join else 1

    def branches_from_last(self) -> list[tuple[str, "Tree"]]:
        """The root's bonds and branches, in the order that suits a stack."""
        branches = []
        trunk = self
        while trunk.last_join:
            trunk, bond, branch = trunk.last_join
            branches.append((bond, branch))
        return branches


def hang(trunk: Tree | None, link: Hang, branch: Tree | None) -> Tree | None:
    """The joining rule on structures. None is the empty tree."""
    return Tree(trunk.atom, (trunk, link.bond, branch)) if trunk and branch else trunk


def tree_of_smiles(smiles: str) -> Tree | None:
    return Fragment(smiles).fold(None, Tree, hang, [])


def vertices(tree: Tree | None) -> Iterator[tuple[int, Atom]]:
    """Each heavy atom after its parent's number (-1 for the root), in the order of the SMILES."""
    stack = [(-1, tree)] if tree and tree.atom.is_vertex else []
    number = 0
    while stack:
        parent, subtree = stack.pop()
        yield parent, subtree.atom
        stack += [(number, branch) for _, branch in subtree.branches_from_last() if branch.atom.is_vertex]
        number += 1


def edges(tree: Tree | None) -> list[tuple[int, int]]:
    return [(parent, child) for child, (parent, _) in enumerate(vertices(tree)) if parent >= 0]
