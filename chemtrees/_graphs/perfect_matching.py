"""Choose the double bonds of a Kekulé form: a set of bonds that has each atom exactly once.

That is a perfect matching, and this is Edmonds's blossom algorithm for it. Each search stops at the nearest
atom that is still free, so a chain or a sheet takes about linear time. networkx's `max_weight_matching`
starts afresh for each bond, which takes quadratic time.
"""

from collections import deque
from collections.abc import Iterable


def double_bonds(atoms: Iterable[int], bonds: Iterable[tuple[int, int]]) -> list[tuple[int, int]] | None:
    """Some of the bonds, which give each of these atoms one double bond. None if there is no way to do so.

    A bond to any other atom stays single.

    >>> double_bonds([1, 2, 3, 4], [(0, 1), (1, 2), (2, 3), (3, 4)])
    [(1, 2), (3, 4)]
    """
    neighbours: dict[int, list[int]] = {atom: [] for atom in atoms}
    if len(neighbours) % 2:
        return None
    for u, v in bonds:
        if u in neighbours and v in neighbours:
            neighbours[u].append(v)
            neighbours[v].append(u)
    partner: dict[int, int] = {}
    for atom in neighbours:
        if atom not in partner and not _AlternatingSearch(neighbours, partner, atom).pair_the_start():
            return None
    return sorted((u, v) for u, v in partner.items() if u < v)


class _AlternatingSearch:
    """Search from an atom that has no double bond to another, along single and double bonds in turn.

    Exchanging the two kinds along that path gives both ends a double bond. An atom is *outer* if it is the
    start, or if a path reaches it by a double bond. Two outer atoms that are bonded close an odd cycle, a
    *blossom*. A path can go either way round it, so all its atoms become outer. Its *base* is the atom at
    which paths enter it.
    """

    def __init__(self, neighbours: dict[int, list[int]], partner: dict[int, int], start: int) -> None:
        self._neighbours, self._partner, self._start = neighbours, partner, start
        self._reached_from: dict[int, int] = {}  # by a single bond
        self._closing_bond: dict[int, tuple[int, int]] = {}  # of the blossom that made an atom outer
        self._merged_into: dict[int, int] = {}  # leads from an atom of a blossom towards its base
        self._outer, self._waiting = {start}, deque([start])

    def pair_the_start(self) -> bool:
        """Give the start a double bond, by changing `partner`. Say whether that could be done."""
        while self._waiting:
            atom = self._waiting.popleft()
            for other in self._neighbours[atom]:
                if other in self._outer:
                    self._merge_blossom(atom, other)
                elif other not in self._partner:
                    self._exchange_bonds(atom, other)
                    return True
                elif other not in self._reached_from:
                    self._reached_from[other] = atom
                    self._make_outer(self._partner[other])
        return False

    def _make_outer(self, atom: int) -> None:
        self._outer.add(atom)
        self._waiting.append(atom)

    def _exchange_bonds(self, last_outer: int, end: int) -> None:
        """Exchange single and double bonds along the path from `end` back to the start."""
        partner = self._partner
        partner[end] = last_outer
        new_pairs = [(last_outer, end)]
        while new_pairs:
            atom, new = new_pairs.pop()
            old = partner.get(atom)
            partner[atom] = new
            if old is None or partner[old] != atom:  # the start, or a part of the path that is done
                continue
            if atom in self._closing_bond:  # the path goes on through that bond, so follow it both ways
                u, v = self._closing_bond[atom]
                new_pairs += [(u, v), (v, u)]
            else:
                partner[old] = self._reached_from[old]
                new_pairs.append((partner[old], old))

    def _base(self, atom: int) -> int:
        passed = []
        while atom in self._merged_into:
            passed.append(atom)
            atom = self._merged_into[atom]
        for each in passed:  # so that the next call takes one step
            self._merged_into[each] = atom
        return atom

    def _base_before(self, base: int) -> int:
        return self._base(self._reached_from[self._partner[base]])

    def _common_base(self, one: int, other: int) -> int:
        """Where the paths from two bases back to the start meet. They take their steps in turn."""
        seen = set()
        walkers = [one, other]
        while (base := walkers.pop(0)) not in seen:
            seen.add(base)
            if base != self._start:
                walkers.append(self._base_before(base))
        return base

    def _bases_between(self, base: int, common: int) -> list[int]:
        bases = []
        while base != common:
            bases.append(base)
            base = self._base_before(base)
        return bases

    def _merge_blossom(self, u: int, v: int) -> None:
        """The bond between these outer atoms closes a blossom, unless they are in the same one already."""
        one, other = self._base(u), self._base(v)
        if one == other:
            return
        common = self._common_base(one, other)
        for base in self._bases_between(one, common) + self._bases_between(other, common):
            inner = self._partner[base]
            self._merged_into[base] = self._merged_into[inner] = common
            self._closing_bond[inner] = (u, v)
            self._make_outer(inner)
