"""Find the bond orders and charges that fit the atoms of a MOL2 record."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import product

from chemtrees._notes import Note
from chemtrees._reading.parsers.mol2_hydrogens import VALENCES, Hydrogens, listed_hydrogens
from chemtrees._reading.parsers.mol2_types import extra_bond_orders, ion_of

# How much an atom gains from having a double bond among its aromatic ones.
_NEEDS_ONE, _PREFERS_ONE, _MAY_TAKE_ONE, _TAKES_A_CHARGE_FOR_ONE = 1000, 10, 8, -50
_EASE_AS_AN_ANION = {"N": 20, "O": 40, "S": 40}  # so that a phenolate keeps its charge on the oxygen

_FROM_HYDROGENS = Note("bond orders", "some atoms have too few bonds, so the hydrogens give the bond orders")
_FROM_TYPES = Note("bond orders", "every bond is called single, so the atom types give the bond orders")


class Bonding:
    """The bonds and charges of a record. `settle` changes `orders` and `charges` in place."""

    def __init__(
        self,
        elements: list[str],
        types: list[str],
        orders: list[dict[int, int]],
        aromatic: list[tuple[int, int]],
        charges: list[int],
    ) -> None:
        self._elements, self._types, self._orders = elements, types, orders
        self._aromatic, self._charges = aromatic, charges
        self.notes: list[Note] = []
        self._extra = extra_bond_orders(types)
        self._are_single = not aromatic and all(set(bonded.values()) <= {1} for bonded in orders)
        self.hydrogens = listed_hydrogens(elements, types, orders, self._are_single)

    def settle(self) -> list[int]:
        """Raise the bonds that need it, and add the charges. Returns the oxygens of nitroxides."""
        self._settle_oxo_groups()
        self._raise_orders(self._aromatic + self._bonds_of_guanidiniums(), self._one_slot)
        if self.hydrogens is Hydrogens.ALL:
            # tleap and some other programs call every bond single. The hydrogens then show the real orders.
            lack_bonds = self._are_single or any(self._free_valence(atom) > 0 for atom in self._atoms_of("C"))
            if lack_bonds and self._raise_orders(self._bonds(), self._slots_by_valence):
                self.notes.append(_FROM_HYDROGENS)
        elif self._are_single and self._raise_orders(self._bonds(), self._slots_by_type):
            self.notes.append(_FROM_TYPES)
        nitroxides = [atom for atom in self._atoms_of("O") if self._is_a_nitroxide(atom)]
        uncharged = [
            atom for atom, charge in enumerate(self._charges) if not charge and atom not in nitroxides
        ]
        for atom in uncharged:
            self._charges[atom] = self._charge_of_an_ion(atom) or self._charge_from_a_bond_too_many(atom)
        for atom in uncharged:
            if self._is_an_anion(atom):
                self._charges[atom] = -1
        return nitroxides

    def _is_a_nitroxide(self, oxygen: int) -> bool:
        """A lone oxygen on a nitrogen between two saturated carbons is a radical, and not an anion."""
        if self.hydrogens is not Hydrogens.ALL or self._charges[oxygen] or self._free_valence(oxygen) != 1:
            return False
        (nitrogen,) = self._orders[oxygen]
        others = [atom for atom in self._orders[nitrogen] if atom != oxygen]
        are_saturated = [(self._elements[atom], len(self._orders[atom])) for atom in others] == [("C", 4)] * 2
        return self._elements[nitrogen] == "N" and not self._charges[nitrogen] and are_saturated

    def _atoms_of(self, element: str) -> list[int]:
        return [atom for atom, its_element in enumerate(self._elements) if its_element == element]

    def _set_order(self, u: int, v: int, order: int) -> None:
        self._orders[u][v] = self._orders[v][u] = order

    def _free_valence(self, atom: int) -> int:
        """The usual valence for its charge, less the bonds that it has. An unusual element has none."""
        element, charge = self._elements[atom], self._charges[atom]
        if element not in VALENCES:
            return 0
        valence = VALENCES[element]
        if element == "B":  # a borate has four bonds
            valence -= charge
        elif element in ("C", "Si"):  # a cation and an anion both have three
            valence -= abs(charge)
        else:  # an ammonium has four, and an alkoxide one
            valence += charge
        return valence - sum(self._orders[atom].values())

    def _settle_oxo_groups(self) -> None:
        """The bonds to oxygen in a carboxylate, nitro group or sulfone may be called aromatic or single."""
        aromatic = set(map(frozenset, self._aromatic))
        ends = [oxygen for oxygen in self._atoms_of("O") if len(self._orders[oxygen]) == 1]
        oxo = [(next(iter(self._orders[oxygen])), oxygen) for oxygen in ends]
        oxygens_at = Counter(centre for centre, _ in oxo)
        for centre, oxygen in oxo:
            element, degree = self._elements[centre], len(self._orders[centre])
            full = {"C": 4, "N": degree + 1, "P": 5 if degree == 4 else 3, "S": 2 * degree - 2}.get(
                element, 0
            )
            has_no_hydrogen = self.hydrogens is not Hydrogens.NONE or self._extra[oxygen] == 1
            is_an_oxo_group = element in ("P", "S") or (
                oxygens_at[centre] > 1 and self._types[centre] != "C.3"
            )
            may_be_double = {centre, oxygen} in aromatic or (has_no_hydrogen and is_an_oxo_group)
            if may_be_double and not self._charges[oxygen] and sum(self._orders[centre].values()) < full:
                self._set_order(centre, oxygen, 2)
        settled = set(map(frozenset, oxo))
        self._aromatic = [pair for pair in self._aromatic if frozenset(pair) not in settled]

    def _gain_from_a_double_bond(self, atom: int) -> int | None:
        """None if it cannot take one."""
        element, free = self._elements[atom], self._free_valence(atom)
        if max(self._orders[atom].values()) > 1 or element not in VALENCES:
            return None
        if free < 1:  # as in pyridinium, where the file gives no charges
            can_be_a_cation = free == 0 and element in ("N", "O", "S") and not self._charges[atom]
            return _TAKES_A_CHARGE_FOR_ONE if can_be_a_cation else None
        if element == "C" or self._charges[atom] or self.hydrogens is not Hydrogens.NONE:
            return _NEEDS_ONE - _EASE_AS_AN_ANION.get(element, 0)
        return _MAY_TAKE_ONE if self._types[atom] in ("N.pl3", "N.am") else _PREFERS_ONE  # or else a hydrogen

    def _one_slot(self, atom: int, partner: int) -> list[int]:
        """The gain from each of the atom's *slots*. It has one for each bond order that it can add."""
        gain = self._gain_from_a_double_bond(atom)
        return [] if gain is None else [gain]

    def _slots_by_type(self, atom: int, partner: int) -> list[int]:
        return self._one_slot(atom, partner) * (self._extra[atom] or 0)

    def _slots_by_valence(self, atom: int, partner: int) -> list[int]:
        gain = self._gain_from_a_double_bond(atom)
        if gain is None:
            return []
        gains = [max(gain, _PREFERS_ONE)] * self._free_valence(atom)
        if self._elements[atom] == "N" and self._elements[partner] != "O":
            # It may take one more, as a cation. With two neighbours it is then linear, as in an azide.
            must_be_bent = len(self._orders[atom]) == 2 and atom in self._ring_atoms
            if not must_be_bent:
                gains.append(_TAKES_A_CHARGE_FOR_ONE)
        return gains

    @cached_property
    def _ring_atoms(self) -> set[int]:
        import networkx as nx

        blocks = nx.biconnected_components(nx.Graph(self._bonds()))
        return {atom for block in blocks if len(block) > 2 for atom in block}

    def _bonds(self) -> list[tuple[int, int]]:
        return [(u, v) for u, orders in enumerate(self._orders) for v in orders if u < v]

    def _bonds_of_guanidiniums(self) -> list[tuple[int, int]]:
        """Sybyl leaves open which bond of the centre, `C.cat`, is double."""
        return [(u, v) for u, v in self._bonds() if "C.cat" in (self._types[u], self._types[v])]

    def _raise_orders(self, bonds: list[tuple[int, int]], slots: Callable[[int, int], list[int]]) -> bool:
        """Raise the orders of these bonds, by a maximum-weight matching of slots. Returns whether any rose.

        Each matched pair of slots raises one bond by one. In benzene each carbon has one slot, and a perfect
        matching is a Kekulé form. In ethyne without bond orders each carbon has two, and both pairs are
        matched, which makes the triple bond. networkx's `max_weight_matching` uses Edmonds's blossom method.
        """
        import networkx as nx

        graph = nx.Graph()
        for u, v in bonds:
            slots_of_u = enumerate(slots(u, v))
            slots_of_v = enumerate(slots(v, u))
            for (u_slot, u_gain), (v_slot, v_gain) in product(slots_of_u, slots_of_v):
                if u_gain + v_gain > 0:
                    graph.add_edge((u, u_slot), (v, v_slot), weight=u_gain + v_gain)
        # The matching takes cubic time, so each conjugated system is matched on its own.
        for system in nx.connected_components(graph):
            for (u, _), (v, _) in nx.max_weight_matching(graph.subgraph(sorted(system)).copy()):
                self._set_order(u, v, min(self._orders[u][v] + 1, 3))
        return bool(graph)

    def _charge_of_an_ion(self, atom: int) -> int:
        if self._orders[atom]:
            return 0
        if ion := ion_of(self._types[atom]):
            return ion[1]
        is_a_halide = self._elements[atom] in ("F", "Cl", "Br", "I") and self.hydrogens is not Hydrogens.NONE
        return -1 if is_a_halide else 0

    def _charge_from_a_bond_too_many(self, atom: int) -> int:
        element = self._elements[atom]
        if self._free_valence(atom) != -1 or element in ("C", "Si"):
            return 0
        if element == "B":
            return -1
        # The heavier elements may have a higher valence instead, with a hydrogen that is not listed.
        is_thiopyrylium = element == "S" and len(self._orders[atom]) == 2
        return int(element in ("N", "O") or is_thiopyrylium or self.hydrogens is Hydrogens.ALL)

    def _is_an_anion(self, atom: int) -> bool:
        """Whether the atom has a bond too few, and that cannot be a hydrogen that the file leaves out."""
        element, bonded = self._elements[atom], self._orders[atom]
        if self._charges[atom] or not bonded or self._free_valence(atom) != 1:
            return False
        balances_a_cation = any(  # as in an amine oxide or an isocyanide
            self._charges[other] > 0 and not any(self._charges[third] < 0 for third in self._orders[other])
            for other in bonded
        )
        if element == "C":
            return balances_a_cation and self.hydrogens is Hydrogens.ALL
        if element == "O" and balances_a_cation:
            return True
        return element in ("N", "O", "S", "Se") and self.hydrogens is not Hydrogens.NONE
