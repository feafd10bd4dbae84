"""A molecule as a tree of rigid bodies around its centre: ring systems, and atoms that are in no ring."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from chemtrees._graphs.block_tree import BlockTree
from chemtrees._graphs.edge_list import EdgeList


class Port(NamedTuple):
    """A body that hangs from the atom at `place` of another: by a bond, or by sharing that atom."""

    place: int
    body: "RigidBody"


@dataclass(eq=False, slots=True)
class RigidBody:
    """`atoms` start with the one nearest the centre, which `is_spiro` bodies share with their parent.

    `ring` is the graph of a ring system, in the order of `atoms`. `size` counts all that hangs from it too.
    """

    atoms: list[int]
    ring: EdgeList | None
    parent_atom: int | None = None
    is_spiro: bool = False
    ports: list[Port] = field(default_factory=list)
    size: int = 0


def bodies_of(edges: EdgeList) -> list[RigidBody]:
    """Of a connected graph; each before those that hang from it."""
    sizes = BlockTree(edges).subtree_sizes
    tree = BlockTree(edges, root=int(np.where(2 * sizes > edges.size, sizes, edges.size + 1).argmin()))
    rings: dict[int, list[tuple[list[int], EdgeList]]] = defaultdict(list)
    is_in_ring = np.zeros(edges.size, dtype=bool)
    for shape in tree.shapes:
        is_in_ring[shape.inner] = True
        for atoms in shape.vertices.tolist():
            rings[atoms[0]].append((atoms, shape.edges))
    bonded: dict[int, list[int]] = defaultdict(list)
    for atom in np.flatnonzero(~is_in_ring).tolist():
        if atom != tree.root:
            bonded[tree.gate[atom]].append(atom)

    def starting_at(atom: int, parent_atom: int | None) -> RigidBody:
        atoms, ring = rings[atom].pop() if rings.get(atom) else ([atom], None)
        return RigidBody(atoms, ring, parent_atom)

    bodies = [starting_at(tree.root, None)]
    for body in bodies:
        for place, atom in enumerate(body.atoms):
            if place or not body.is_spiro:
                body.ports += [Port(place, RigidBody(*ring, is_spiro=True)) for ring in rings.pop(atom, ())]
                body.ports += [Port(place, starting_at(other, atom)) for other in bonded.get(atom, ())]
        bodies += [port.body for port in body.ports]
    for body in reversed(bodies):
        body.size = len(body.atoms) - body.is_spiro + sum(port.body.size for port in body.ports)
        body.ports.sort(key=lambda port: -port.body.size)
    return bodies
