"""A repeat unit that meets the next at several places, or whose chain is closed into a ring."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from chemtrees._members.chains.sections import Section, SectionChain

AROMATIC = 0  # as the order of a bond, until a Kekulé form is chosen


class UnitAtom(NamedTuple):
    symbol: str
    isotope: int
    charge: int
    valence: int  # its hydrogens included
    needs_double_bond: bool  # among its aromatic bonds


class UnitBond(NamedTuple):
    u: int
    v: int
    order: int


@dataclass(frozen=True)
class FusedUnit:
    """Its atoms come first that meet the unit before, and its hydrogens last. It has no stars.

    Each of the `meetings` is a bond from an atom of this unit to one of the next. If the unit `shares_atoms`,
    the two are one atom instead.
    """

    atoms: Sequence[UnitAtom]
    bonds: Sequence[UnitBond]
    meetings: Sequence[UnitBond]
    shares_atoms: bool
    is_cyclic: bool

    @cached_property
    def graph(self) -> SectionChain:
        return self.sections(sum(atom.symbol != "H" for atom in self.atoms))

    def sections(self, size: int) -> SectionChain:
        """The chain of the unit's first `size` atoms.

        They keep their numbers in each section that holds a unit.
        """
        edges = [(u, v) for u, v, _ in self.bonds if max(u, v) < size]
        heads = range(len({meeting.v for meeting in self.meetings}))
        bare = Section(len(heads), [], heads, heads)
        if not self.shares_atoms:  # a section then holds the next unit's heads too
            onwards = [(u, size + v) for u, v, _ in self.meetings]
            middle = Section(size + len(heads), edges + onwards, heads, [size + head for head in heads])
            return SectionChain(bare, middle, Section(size, edges, heads, []), 1, self.is_cyclic)

        # A bond that two units share belongs to the section before.
        tails = [meeting.u for meeting in self.meetings]
        pairs = {frozenset(edge) for edge in edges}
        shared = [(u, v) for u, v in edges if u in heads and v in heads and {tails[u], tails[v]} in pairs]
        middle = Section(size, [edge for edge in edges if edge not in shared], heads, tails)
        return SectionChain(bare._replace(edges=shared), middle, bare, 0, self.is_cyclic)
