"""Build a member of a fused chain or a ring as a molecule, in a form whose SMILES any program can read.

The molecule is in a Kekulé form, since readers give up searching for one in a long ring system. Its spanning
tree follows the chain, so that only a few rings are ever open at once.
"""

from chemtrees._graphs.neighbours import distances_from, neighbour_lists
from chemtrees._graphs.perfect_matching import double_bonds
from chemtrees._members.chains.fused_units import AROMATIC, FusedUnit, UnitAtom
from chemtrees._members.rules.origins import Use
from chemtrees._members.rules.shared_tree import Closure, Link, Tree, atoms_as_written
from chemtrees._members.rules.smiles_syntax import Atom, Place
from chemtrees._smiles_tokens import BOND_SYMBOLS

_NOWHERE = Place(0, 0)
_RING = object()  # no atom is aromatic, so the writer need not tell one ring system from another

# The valences that SMILES assumes for an atom without brackets.
_USUAL_VALENCES = {
    "B": [3],
    "C": [4],
    "N": [3],
    "O": [2],
    "P": [3, 5],
    "S": [2, 4, 6],
    "F": [1],
    "Cl": [1],
    "Br": [1],
    "I": [1],
}

_Orders = dict[tuple[int, int], int]  # of each bond, with the lower atom first


class Assembly:
    """`fault` says why it is not a molecule. The atoms at fault are then stars in `tree`."""

    def __init__(self, unit: FusedUnit, order: int) -> None:
        self._unit = unit
        member = unit.sections(len(unit.atoms)).member(order)
        first_unit = 0 if unit.is_cyclic else 1
        self._copies = [
            numbers[: len(unit.atoms)] for numbers in member.numbers[first_unit : first_unit + order]
        ]
        self.fault: str | None = None
        kinds, orders = self._kinds(member.size), self._bonds()
        failed = self._choose_double_bonds(kinds, orders)
        self._atoms = self._spelled(kinds, orders, failed)
        self.tree = _tree(self._atoms, orders, self._spine(orders))

    def _kinds(self, size: int) -> list[UnitAtom]:
        kinds: dict[int, UnitAtom] = {}
        for numbers in self._copies:
            for number, kind in zip(numbers, self._unit.atoms, strict=True):
                if number not in kinds or kind.needs_double_bond:
                    kinds[number] = kind
        return [kinds[number] for number in range(size)]

    def _neighbouring_copies(self) -> list[tuple[list[int], list[int]]]:
        following = self._copies[1:]
        if self._unit.is_cyclic:
            following += self._copies[:1]
        return list(zip(self._copies, following, strict=False))

    def _bonds(self) -> _Orders:
        found = [
            (numbers[u], numbers[v], order) for numbers in self._copies for u, v, order in self._unit.bonds
        ]
        if not self._unit.shares_atoms:
            for before, after in self._neighbouring_copies():
                found += [(before[u], after[v], order) for u, v, order in self._unit.meetings]
        orders: _Orders = {}
        for u, v, order in found:
            ends = min(u, v), max(u, v)
            if orders.get(ends, 1) == 1 or order > 1:  # a shared bond is single only if both units say so
                orders[ends] = order
        return orders

    def _choose_double_bonds(self, kinds: list[UnitAtom], orders: _Orders) -> set[int]:
        """Replace the aromatic bonds by a Kekulé form. Without one, return the atoms that needed it."""
        has_one = {end for ends, order in orders.items() if order > 1 for end in ends}
        needy = {atom for atom, kind in enumerate(kinds) if kind.needs_double_bond} - has_one
        aromatic = [ends for ends, order in orders.items() if order == AROMATIC]
        pairs = double_bonds(sorted(needy), aromatic)
        orders.update(dict.fromkeys(aromatic, 1) | dict.fromkeys(pairs or (), 2))
        if pairs is None:
            self.fault = "its aromatic atoms have no Kekulé form"
        return needy if pairs is None else set()

    def _spelled(self, kinds: list[UnitAtom], orders: _Orders, failed: set[int]) -> list[Atom]:
        used = [0] * len(kinds)
        for (u, v), order in orders.items():
            used[u] += order
            used[v] += order
        atoms = []
        for number, (kind, bonds) in enumerate(zip(kinds, used, strict=True)):
            if bonds > kind.valence:
                self.fault = f"a shared atom {kind.symbol} with {bonds} bonds is over its valence"
            text = "*" if bonds > kind.valence or number in failed else _text(kind, bonds)
            atoms.append(Atom(text, _NOWHERE, is_vertex=kind.symbol != "H"))
        return atoms

    def _spine(self, orders: _Orders) -> list[int]:
        """A path from the root that runs once along the whole chain.

        A ring is cut open at the root for that.
        """
        heads = {meeting.v for meeting in self._unit.meetings}
        at_the_far_end = set(self._copies[-1]) - heads if self._unit.is_cyclic else set()
        along = [
            (u, v) for u, v in orders if self._atoms[v].is_vertex and not (u in heads and v in at_the_far_end)
        ]
        neighbours = neighbour_lists(len(self._atoms), along)
        distances = distances_from(neighbours, 0)
        spine = [next(reversed(distances))]
        while spine[-1]:
            spine.append(min(neighbours[spine[-1]], key=distances.__getitem__))
        return spine[::-1]

    def uses(self) -> list[Use]:
        """One for each unit.

        Its numbers are those of the unit's atoms, of the tails before it, and of the heads after.
        """
        position = {id(atom): number for number, atom in enumerate(atoms_as_written(self.tree))}
        written = [position[id(atom)] for atom in self._atoms]
        meetings, pairs = self._unit.meetings, self._neighbouring_copies()
        before = {id(after): [written[own[u]] for u, _, _ in meetings] for own, after in pairs}
        beyond = {id(own): [written[after[v]] for _, v, _ in meetings] for own, after in pairs}
        nothing: list[int | None] = [None] * len(meetings)
        taken: set[int] = set()
        uses = []
        for copy in self._copies:
            numbers = [written[atom] for atom in copy]
            own = [number for number in numbers if number not in taken]
            taken.update(own)
            uses.append(Use([*numbers, *before.get(id(copy), nothing), *beyond.get(id(copy), nothing)], own))
        return uses


def _text(kind: UnitAtom, bonds: int) -> str:
    """The atom keeps the hydrogens that its valence leaves."""
    assumed = next((valence for valence in _USUAL_VALENCES.get(kind.symbol, ()) if valence >= bonds), None)
    if assumed == kind.valence and not (kind.isotope or kind.charge):
        return kind.symbol
    hydrogens = kind.valence - bonds
    text = f"{kind.isotope or ''}{kind.symbol}"
    if hydrogens:
        text += "H" if hydrogens == 1 else f"H{hydrogens}"
    if kind.charge:
        text += f"{kind.charge:+}"
    return f"[{text}]"


def _tree(atoms: list[Atom], orders: _Orders, spine: list[int]) -> Tree:
    """The spanning tree in which every other atom hangs from the spine by a shortest path."""
    neighbours = neighbour_lists(len(atoms), orders)
    parent, found = dict(zip(spine, [-1, *spine], strict=False)), list(spine)
    for atom in found:
        for other in neighbours[atom]:
            if other not in parent:
                parent[other] = atom
                found.append(other)

    trees = list(map(Tree, atoms))
    for (u, v), order in orders.items():
        if u != parent[v] and v != parent[u]:
            key = object()
            trees[u] = trees[u].linked(Link(BOND_SYMBOLS[order], Closure(key, atoms[v]), _RING))
            trees[v] = trees[v].linked(Link(BOND_SYMBOLS[order], Closure(key, atoms[u]), _RING))
    for atom in reversed(found[1:]):
        above = parent[atom]
        symbol = BOND_SYMBOLS[orders[min(atom, above), max(atom, above)]]
        trees[above] = trees[above].linked(Link(symbol, trees[atom], _RING))
    return trees[0]
