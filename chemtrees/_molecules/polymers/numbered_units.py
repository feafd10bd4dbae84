"""Read a repeat unit whose places of attachment are numbered, or whose chain is closed into a ring.

Neighbouring units are joined at several stars, or at shared atoms. These form a separator of the chain.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._graphs.neighbours import distances_from
from chemtrees._members.chains.fused_units import AROMATIC, FusedUnit, UnitAtom, UnitBond
from chemtrees._members.rules.origins import Use
from chemtrees._molecules.bond_types import ORDER_OF_TYPE
from chemtrees._molecules.kekule import lacks_a_double_bond
from chemtrees._molecules.mol_graph import all_edges, matches, skeleton
from chemtrees._molecules.polymers.chain_stereo import marks_of_pieces, sides_in
from chemtrees._molecules.polymers.repeat_units import (
    fragment_of_the_unit,
    repeat_unit,
    require_matching_stars,
    skeleton_of,
)
from chemtrees._molecules.polymers.rule_text import Placed
from chemtrees._molecules.polymers.stars import STAR, atom_at, bond_at, number_of, stars_of
from chemtrees._molecules.sanitising import finished
from chemtrees._molecules.smiles.mol_smiles import smiles_of_mol
from chemtrees._molecules.stereo import SMALLEST_RING_WITH_TRANS, Stereo, centres_of, double_bonds_of

MAX_SEPARATOR_SIZE = 8
_WIDEST_END = 5  # bonds from one star of a ladder's end to the other


def is_numbered(mol: Chem.Mol) -> bool:
    """Whether it is meant to meet the next unit at several stars, or at shared atoms."""
    stars = len(matches(mol, STAR))
    has_numbers = any(atom.GetAtomMapNum() for atom in mol.GetAtoms()) if stars != 2 else False
    return (stars > 3 and (has_numbers or stars % 2 == 0)) or (stars == 0 and has_numbers)


class NumberedUnit(NamedTuple):
    """`heads` meet the `tails` of the unit before. Both are stars, or else both are shared atoms."""

    mol: Chem.Mol
    heads: list[int]
    tails: list[int]
    is_cyclic: bool

    @classmethod
    def of(cls, mol: Chem.Mol, is_cyclic: bool, drop_other_fragments: bool) -> "NumberedUnit":
        if not is_numbered(mol):
            mol, head, tail = repeat_unit(mol, drop_other_fragments)
            return cls(mol, [head], [tail], is_cyclic)
        mol = fragment_of_the_unit(mol, _unordered_places(mol), drop_other_fragments)
        mol = _with_ends_numbered(mol, is_cyclic)
        places = _places(mol)
        unit = cls(mol, places[: len(places) // 2], places[len(places) // 2 :], is_cyclic)
        unit._require_matching_ends()
        return unit

    @property
    def _shares_atoms(self) -> bool:
        return bool(self.mol.GetAtomWithIdx(self.heads[0]).GetAtomicNum())

    def _require_matching_ends(self) -> None:
        count = len(self.heads)
        for number, (head, tail) in enumerate(zip(self.heads, self.tails, strict=True), start=1):
            if not self._shares_atoms:
                require_matching_stars(self.mol, head, tail)
                continue
            first, second = (_kind_of(self.mol.GetAtomWithIdx(atom)) for atom in (head, tail))
            if first != second or first[0] == "H":
                raise ChemtreesError(
                    f"the atoms {number} and {number + count} become one heavy atom, so they must have the "
                    f"same element, isotope and charge; they are {_spelled(*first)} and {_spelled(*second)}"
                )
        if len(set(self._joined_atoms())) < count:
            raise ChemtreesError("two pairs of stars join the same two atoms; write one double bond instead")

    def _joined_atoms(self) -> list[tuple[int, int]]:
        """Each atom of this unit that meets the next, with the atom that it meets."""
        pairs = list(zip(self.tails, self.heads, strict=True))
        return (
            pairs if self._shares_atoms else [(atom_at(self.mol, u), atom_at(self.mol, v)) for u, v in pairs]
        )

    def _atoms_in_order(self) -> list[int]:
        """As `FusedUnit` has them.

        Near atoms get near numbers, which keeps the search for a Kekulé form short.
        """
        heads = [head for _, head in self._joined_atoms()]
        outwards = dict.fromkeys([*heads, *distances_from(all_edges(self.mol).neighbours(), heads[0])])
        elements = {atom: self.mol.GetAtomWithIdx(atom).GetAtomicNum() for atom in outwards}
        return sorted(filter(elements.__getitem__, outwards), key=lambda atom: elements[atom] == 1)

    def as_skeleton(self) -> "NumberedUnit":
        return self._replace(mol=skeleton_of(self.mol))

    def rules(self) -> str | None:
        """Rules for its graph, if it is an open chain whose units share one atom."""
        if self.is_cyclic or len(self.heads) > 1 or not self._shares_atoms:
            return None
        middle = self.fused().graph.middle
        (tail,) = middle.exits
        elements = [6] * middle.size
        elements[tail] = 0  # a star, which the next unit replaces
        mol = skeleton(EdgeList.of(middle.size, middle.edges), elements)
        text = re.sub(r"\[?([C*])H?[0-9]?\]", r"\1", Chem.MolToSmiles(mol, rootedAtAtom=0, canonical=False))
        return f"T[1] = {text.replace('*', 'C')}\nT[k] = {text.replace('*', '{T[k-1]}')}"

    def fused(self) -> FusedUnit:
        place = {atom: number for number, atom in enumerate(self._atoms_in_order())}
        atoms = [
            UnitAtom(*_kind_of(atom), atom.GetTotalValence(), lacks_a_double_bond(atom))
            for atom in map(self.mol.GetAtomWithIdx, place)
        ]
        bonds = [
            UnitBond(place[bond.GetBeginAtomIdx()], place[bond.GetEndAtomIdx()], _order_of(bond))
            for bond in self.mol.GetBonds()
            if bond.GetBeginAtomIdx() in place and bond.GetEndAtomIdx() in place
        ]
        meetings = [
            UnitBond(place[u], place[v], 0 if self._shares_atoms else _order_of(bond_at(self.mol, star)))
            for (u, v), star in zip(self._joined_atoms(), self.tails, strict=True)
        ]
        return FusedUnit(atoms, bonds, meetings, self._shares_atoms, self.is_cyclic)

    def has_marks(self, in_3d: bool) -> bool:
        return bool(centres_of(self.mol) or sides_in(self.mol))

    def stereo(self, uses: Sequence[Use], mol: Chem.Mol, in_3d: bool) -> Stereo:
        atoms = self._atoms_in_order() + ([] if self._shares_atoms else self.heads + self.tails)
        pieces = [
            Placed(self.mol, {atom: n for atom, n in zip(atoms, use.numbers, strict=False) if n is not None})
            for use in uses
        ]
        _refuse_trans_in_a_small_ring(self.mol, pieces[len(pieces) // 2].numbers, mol)
        return marks_of_pieces(pieces).stereo_in(mol)


def _refuse_trans_in_a_small_ring(unit: Chem.Mol, numbers: dict[int, int], member: Chem.Mol) -> None:
    """Joining the units can close a ring, in which a trans bond would silently become cis."""
    for *ends, is_cis in double_bonds_of(finished(unit)):
        a, u, v, b = map(numbers.get, ends)
        for ring in member.GetRingInfo().AtomRings():
            is_small = len(ring) < SMALLEST_RING_WITH_TRANS and u in ring and v in ring
            if is_small and is_cis != ((a in ring) == (b in ring)):
                raise ChemtreesError(
                    f"a ring of {len(ring)} atoms cannot have a trans double bond; mark it as cis"
                )


def _with_ends_numbered(mol: Chem.Mol, is_cyclic: bool) -> Chem.Mol:
    """Number four plain stars that form two close pairs, as data sets write a ladder's two ends.

    The pairs can meet in two ways. Both must give the same chain, unless the bonds match in only one.
    """
    if (ends := _two_close_pairs(mol)) is None:
        return mol
    a, b, c, d = ends
    if bond_at(mol, c).GetBondType() != bond_at(mol, d).GetBondType():
        is_straight = bond_at(mol, a).GetBondType() == bond_at(mol, c).GetBondType()
        return _numbered(mol, [a, b, c, d] if is_straight else [a, b, d, c])

    def text(*stars: int) -> str:
        numbered = _numbered(mol, stars)
        Chem.SanitizeMol(numbered, catchErrors=True)  # a Kekulé form would hide a symmetry
        return smiles_of_mol(numbered)

    one, other = text(a, b, c, d), text(a, b, d, c)
    # A chain is the same with its two rails exchanged, or read from its far end.
    same_chain = {one, upside_down := text(b, a, d, c), text(c, d, a, b), text(d, c, b, a)}
    # If the unit is the same upside down, every second one can be turned over. That twists an odd ring.
    if other in same_chain or (upside_down == one and not is_cyclic):
        return _numbered(mol, ends)
    raise ChemtreesError(
        f"its four stars can be joined into two different ladders; number them, as in {one} or {other}, "
        "where 3 meets 1 of the next unit, and 4 meets 2"
    )


def _two_close_pairs(mol: Chem.Mol) -> list[int] | None:
    """The stars, pair by pair, if there are four without numbers. The third is the nearer to the first."""
    stars = [atom for atom in mol.GetAtoms() if not atom.GetAtomicNum()]
    if len(stars) != 4 or any(map(number_of, stars)):
        return None
    neighbours = all_edges(mol).neighbours()
    away = {star.GetIdx(): distances_from(neighbours, star.GetIdx()) for star in stars}
    a, *others = away
    b, c, d = sorted(others, key=away[a].__getitem__)
    within, between = max(away[a][b], away[c][d]), min(away[a][c], away[b][c], away[b][d])
    return [a, b, c, d] if within <= _WIDEST_END and within < between else None


def _numbered(mol: Chem.Mol, stars: Sequence[int]) -> Chem.Mol:
    numbered = Chem.Mol(mol)
    for number, star in enumerate(stars, start=1):
        numbered.GetAtomWithIdx(star).SetAtomMapNum(number)
    return numbered


def _unordered_places(mol: Chem.Mol) -> list[int]:
    """The stars, or else the shared atoms."""
    return stars_of(mol) or [atom.GetIdx() for atom in mol.GetAtoms() if atom.GetAtomMapNum()]


def _places(mol: Chem.Mol) -> list[int]:
    """In the order of their numbers."""
    places = _unordered_places(mol)
    numbers = [number_of(mol.GetAtomWithIdx(place)) for place in places]
    if not any(numbers):
        raise ChemtreesError(
            f"it has {len(places)} stars, so they need numbers, as in [*:1]c1c([*:2])cc([*:4])c([*:3])c1, "
            "where 3 meets 1 of the next unit, and 4 meets 2. For a dendrimer's branch, give a core"
        )
    wanted = range(1, len(places) + len(places) % 2 + 1)
    if sorted(numbers) != list(wanted):
        repeated = [number for number in wanted if numbers.count(number) > 1]
        cause = f"{repeated[0]} is repeated" if repeated else f"{min(set(wanted) - set(numbers))} is missing"
        raise ChemtreesError(f"its meeting places must have the numbers 1 to {wanted[-1]}, and {cause}")
    if len(places) > 2 * MAX_SEPARATOR_SIZE:
        raise ChemtreesError(
            f"it meets the next unit at {len(places) // 2} places, past the limit of {MAX_SEPARATOR_SIZE}"
        )
    return [places[numbers.index(number)] for number in wanted]


def _kind_of(atom: Chem.Atom) -> tuple[str, int, int]:
    return atom.GetSymbol(), atom.GetIsotope(), atom.GetFormalCharge()


def _spelled(symbol: str, isotope: int, charge: int) -> str:
    return f"{isotope or ''}{symbol}" + (f" with charge {charge:+}" if charge else "")


def _order_of(bond: Chem.Bond) -> int:
    if bond.GetBondType() == Chem.BondType.AROMATIC:
        return AROMATIC
    if bond.GetBondType() not in ORDER_OF_TYPE:
        raise ChemtreesError("the bonds of a fused or cyclic unit must be single, double, triple or aromatic")
    return ORDER_OF_TYPE[bond.GetBondType()]
