"""Find where each atom of a member comes from. Stereo marks and residues both need to know."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from chemtrees._members.rules.right_sides import RightSide
from chemtrees._members.rules.rules import FAMILY, Key, Rules, Unfolding
from chemtrees._members.rules.shared_tree import STRUCTURE, Tree, atoms_as_written, vertices
from chemtrees._members.rules.smiles_syntax import Atom, Place


class Use(NamedTuple):
    """One use of a right side, or of a fused unit, in a member. Atoms are numbered as in the member's SMILES.

    For a right side, `numbers` has one entry for each node as it is written. A reference has the number of
    its root, or None for the empty tree. `own_atoms` are those that this use adds.
    """

    numbers: list[int | None]
    own_atoms: list[int]
    right_side: RightSide | None = None


@dataclass(slots=True)
class _Unshared:
    """A member of a part that shares no atom with any other, so that its atoms can be told apart."""

    key: Key
    right_side: RightSide
    referred: list["_Unshared | None"] = field(default_factory=list)
    atom_at: dict[Place, Atom] = field(default_factory=dict)
    tree: Tree | None = None

    def build(self) -> None:
        def new_atom(atom: Atom) -> Tree:
            self.atom_at[atom.place] = replace(atom)
            return Tree(self.atom_at[atom.place])

        trees = [copy.tree if copy else None for copy in self.referred]
        self.tree = self.right_side.fold(STRUCTURE._replace(leaf=new_atom), trees)
        for reference, tree in zip(self.right_side.references, trees, strict=True):
            if tree:
                self.atom_at[reference.place] = tree.atom


def uses_in(rules: Rules, order: int) -> list[Use]:
    """The uses of right sides in a member, from its root outwards."""
    copies = _copies(rules, order)
    in_order = atoms_as_written(copies[0].tree if copies else None)
    number_of = {id(atom): number for number, atom in enumerate(in_order)}

    def use(copy: _Unshared) -> Use:
        nodes = [written.node for written in copy.right_side.written]
        numbers = [number_of.get(id(copy.atom_at.get(node.place))) for node in nodes]
        own = [number_of[id(copy.atom_at[node.place])] for node in nodes if isinstance(node, Atom)]
        return Use(numbers, own, copy.right_side)

    return list(map(use, copies))


def references_of_vertices(rules: Rules, order: int) -> list[int | None]:
    """For each vertex of a member, which reference of its rule it comes from. None is the rule's own atom.

    With `T[k] = C({T[k-1]})({T[k-2]})`, the root has None, its left subtree 0, and its right subtree 1.
    """
    copies = _copies(rules, order)
    if not copies:
        return []
    reference_of: dict[int, int] = {}
    for number, referred in enumerate(copies[0].referred):
        if referred:
            reference_of |= dict.fromkeys(map(id, atoms_as_written(referred.tree)), number)
    return [reference_of.get(id(atom)) for atom, _ in vertices(copies[0].tree)]


def _copies(rules: Rules, order: int) -> list[_Unshared]:
    """A built copy of the member, and then one of each earlier member inside it."""
    shared = Unfolding(rules, STRUCTURE)
    shared.at(order)
    # A rule may only pass a member on, and there can be far more such uses than atoms. They are skipped.
    maker_of: dict[Tree | None, Key] = {}
    for key, tree in shared.known.items():
        maker_of.setdefault(tree, key)

    def copy_of(key: Key) -> _Unshared | None:
        if shared.known[key] is None:
            return None
        maker = maker_of[shared.known[key]]
        return _Unshared(maker, rules.right_side(maker, rules.parts[maker[0]].place))

    whole = copy_of((FAMILY, order))
    copies = [whole] if whole else []
    for copy in copies:
        copy.referred = [copy_of(reference.target(copy.key[1])) for reference in copy.right_side.references]
        copies += filter(None, copy.referred)
    for copy in reversed(copies):
        copy.build()
    return copies
