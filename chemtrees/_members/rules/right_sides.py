"""Turn the right side of a rule into the steps that join its blocks."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from chemtrees._graphs.block import EDGE, Block
from chemtrees._graphs.ring_systems import blocks_of
from chemtrees._members.rules.smiles_syntax import Atom, ParsedSmiles, Place, Reference
from chemtrees._smiles_tokens import Bond

V = TypeVar("V")

MAX_RING_SYSTEM = 200  # joining takes quadratic time in it, at every order


@dataclass(frozen=True, slots=True)
class Join:
    """One step: take the latest values, one for each vertex of `block`, and join their roots by its edges.

    The earliest value goes on the gate. `bonds` are the block's edges with their SMILES symbols; the first
    `size - 1` of them form a spanning tree from the gate outwards. `places` says where each vertex stands in
    the rules, for messages.
    """

    block: Block
    bonds: Sequence[Bond]
    places: Sequence[Place]


class Algebra(NamedTuple, Generic[V]):
    """One way to evaluate rules, such as to a size or to a structure.

    It has a value for the empty tree, a value for one atom, and the function that joins values at a block.
    """

    empty: V
    leaf: Callable[[Atom], V]
    join: Callable[[Join, list[V]], V]


Step = Atom | Reference | Join


class RightSide:
    """A right side as steps in postfix order, so that evaluating it needs no recursion.

    The empty tree has no steps.
    """

    def __init__(self, text: str, line: int = 1, first_column: int = 1) -> None:
        parsed = ParsedSmiles(text, line, first_column)
        self.has_stereo, self.has_rings = parsed.has_stereo, bool(parsed.closures)
        self.line, self.written, self.directions = line, parsed.written, parsed.directions
        self.steps = _postfix(parsed)
        self.references = [step for step in self.steps if isinstance(step, Reference)]

    def fold(self, algebra: Algebra[V], referred: Sequence[V] = ()) -> V:
        """Evaluate the right side, given the values of its references in order."""
        empty, leaf, join = algebra
        values = iter(referred)
        stack = [empty]
        for step in self.steps:
            if isinstance(step, Join):
                size = step.block.size
                stack[-size:] = [join(step, stack[-size:])]
            else:
                stack.append(leaf(step) if isinstance(step, Atom) else next(values))
        return stack[-1]


def _postfix(parsed: ParsedSmiles) -> list[Step]:
    joins = _joins_by_gate(parsed)
    steps: list[Step] = []
    waiting: list[int | Join] = [0] if parsed.nodes else []
    while waiting:
        item = waiting.pop()
        if isinstance(item, Join):
            steps.append(item)
            continue
        steps.append(parsed.nodes[item])
        for join, inner in reversed(joins.get(item, ())):
            waiting += [join, *reversed(inner)]
    return steps


def _joins_by_gate(parsed: ParsedSmiles) -> dict[int, list[tuple[Join, list[int]]]]:
    """Split a right side into its blocks, and list each block under the node that is its gate.

    Each comes with its inner nodes. In `CC1CC1`, node 0 has the bond to node 1, and node 1 has the ring with
    the inner nodes 2 and 3.
    """
    parent, depth = [0], [0]
    for bond in parsed.tree_bonds:
        parent.append(bond.u)
        depth.append(depth[bond.u] + 1)
    leader, _ = blocks_of(parent, depth, (bond[:2] for bond in parsed.closures))
    bonds_of: dict[int, list[Bond]] = defaultdict(list)
    for bond in [*parsed.tree_bonds, *parsed.closures]:
        bonds_of[leader[bond.v]].append(bond)

    joins: dict[int, list[tuple[Join, list[int]]]] = defaultdict(list)
    in_rings: set[int] = set()
    for bonds in bonds_of.values():
        vertices = list(dict.fromkeys(end for bond in bonds for end in bond[:2]))
        nodes = [parsed.nodes[vertex] for vertex in vertices]
        if len(bonds) == 1:
            join = _single_bond(bonds[0].symbol, nodes)
        else:
            number = {vertex: position for position, vertex in enumerate(vertices)}
            join = _ring_system([Bond(number[u], number[v], symbol) for u, v, symbol in bonds], nodes)
            in_rings.update(vertices)
        joins[vertices[0]].append((join, vertices[1:]))
    for position, node in enumerate(parsed.nodes):
        if isinstance(node, Atom) and node.is_aromatic and position not in in_rings:
            raise node.place.error("aromatic atoms need a ring in the same right side")
    return joins


def _single_bond(symbol: str, nodes: list[Atom | Reference]) -> Join:
    if symbol == ":":
        raise nodes[1].place.error("aromatic bonds need a ring in the same right side")
    return Join(EDGE, [Bond(0, 1, symbol.strip("-"))], [node.place for node in nodes])


def _ring_system(bonds: list[Bond], nodes: list[Atom | Reference]) -> Join:
    if len(nodes) > MAX_RING_SYSTEM:
        raise nodes[0].place.error(f"this ring system is past the limit of {MAX_RING_SYSTEM} atoms")
    block = Block([bond[:2] for bond in bonds])
    if isinstance(nodes[0], Reference):
        bonds = _spanning_from_gate(block, bonds)
    return Join(block, bonds, [node.place for node in nodes])


def _spanning_from_gate(block: Block, bonds: list[Bond]) -> list[Bond]:
    """Reorder the bonds so that those at the gate belong to the spanning tree, and close no ring.

    A gate that is a reference may gain one more ring at every order, and SMILES would run out of ring labels
    there.
    """
    distance = block.distances_from(0)
    outwards = [Bond(v, u, s) if distance[v] < distance[u] else Bond(u, v, s) for u, v, s in bonds]
    outwards.sort(key=lambda bond: distance[bond.u])
    spanning: dict[int, Bond] = {}
    for bond in outwards:
        spanning.setdefault(bond.v, bond)
    return [*spanning.values(), *(bond for bond in outwards if spanning[bond.v] != bond)]
