"""Stereo marks in the text of a SMILES: what an `@` means, and where to write `@`, `/` and `\\`."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.smiles.smiles_scan import SmilesScan
from chemtrees._molecules.stereo import Centre, DoubleBond, Stereo

_Edit = tuple[int, int, str]  # replace the text from one position to another
_Pair = frozenset[int]  # the two atoms of a bond
_BEFORE_THE_MARK = re.compile(r"\[\d*(?:[A-Z][a-z]?|[a-z]{1,2}|\*)")


def _is_turned_round(scan: SmilesScan, number: int, atom: Chem.Atom, labels: int) -> bool:
    """Whether `@@` means anticlockwise for this atom's explicit neighbours, in the order of the text.

    That is so where an implicit hydrogen comes first, and for some lone pairs.
    """
    if atom.GetDegree() != 3:
        return False
    if atom.GetTotalNumHs():
        return scan.parents[number] < 0
    return is_lone_pair_turned_round(atom, labels)


def is_lone_pair_turned_round(atom: Chem.Atom, labels: int) -> bool:
    """RDKit reads a mark the other way round if the atom has a lone pair and exactly one ring label."""
    return labels == 1 and all(bond.GetBondType() == Chem.BondType.SINGLE for bond in atom.GetBonds())


def centres_in(scan: SmilesScan, mol: Chem.Mol) -> list[Centre]:
    """The centres that the text marks. `mol` has its atoms and bonds, in the same order of atoms."""
    marked = {number for number, token in enumerate(scan.atoms) if "@" in token[2]}
    labels = Counter(atom for atom, _ in scan.labels)
    centres = []
    for number, neighbours in scan.neighbours_as_written(marked).items():
        is_turned = _is_turned_round(scan, number, mol.GetAtomWithIdx(number), labels[number])
        centres.append(Centre(number, neighbours, ("@@" in scan.atoms[number][2]) != is_turned))
    return centres


def with_marks(smiles: str, mol: Chem.Mol, order: Sequence[int]) -> str:
    """Add the molecule's stereo marks to its plain SMILES, whose i-th atom is the molecule's `order[i]`."""
    stereo = Stereo.of(mol)
    if not stereo:
        return smiles
    scan = SmilesScan(smiles)
    stereo = stereo.renumbered({atom: number for number, atom in enumerate(order)}.__getitem__)
    edits = _directions(scan, stereo.double_bonds)

    labels = Counter(atom for atom, _ in scan.labels)
    written = scan.neighbours_as_written({centre.atom for centre in stereo.centres})
    for centre in stereo.centres:
        atom, token = mol.GetAtomWithIdx(order[centre.atom]), scan.atoms[centre.atom]
        is_turned = _is_turned_round(scan, centre.atom, atom, labels[centre.atom])
        mark = "@@" if centre.is_clockwise_in(written[centre.atom]) != is_turned else "@"
        if start := _BEFORE_THE_MARK.match(token[2]):
            text = start[0] + mark + token[2][start.end() :]
        else:
            text = f"[{token[2]}{mark}{'H' * atom.GetTotalNumHs()}]"
        edits.append((*token.span(2), text))

    chunks, position = [], 0
    for start_at, end_at, text in sorted(edits):
        chunks += [smiles[position:start_at], text]
        position = end_at
    return "".join([*chunks, smiles[position:]])


class _WrittenBond(NamedTuple):
    first_atom: int  # a `/` says that the bond rises from this atom
    token: re.Match[str]


class _SingleBonds:
    """The bonds of a SMILES that could take a `/` or a `\\`."""

    def __init__(self, scan: SmilesScan) -> None:
        self.written: dict[_Pair, _WrittenBond] = {}
        self.neighbours: dict[int, list[int]] = defaultdict(list)
        self._in_a_double_bond: set[int] = set()
        for source, target, token in scan.bonds():
            pair, symbol = frozenset((source, target)), token[1]
            if symbol == "=":
                self._in_a_double_bond |= pair
                if pair in self.written:  # a ring bond with the = only at its closing label, as in C1CCC=1
                    del self.written[pair]
                    self.neighbours[source].remove(target)
                    self.neighbours[target].remove(source)
            elif symbol in (None, "-") and pair not in self.written:
                self.written[pair] = _WrittenBond(source, token)
                self.neighbours[source].append(target)
                self.neighbours[target].append(source)

    def best_at(self, atom: int) -> _Pair:
        """If possible, one that leads to no other double bond, since its mark would speak of that one too."""
        return frozenset((atom, min(self.neighbours[atom], key=self._in_a_double_bond.__contains__)))


def _directions(scan: SmilesScan, double_bonds: list[DoubleBond]) -> list[_Edit]:
    """Choose one single bond at each end of each marked double bond, and give it `/` or `\\`.

    In CC=CC=CC with both double bonds trans, all three single bonds are chosen. Each double bond needs the
    same mark on both its sides. The first bond gets `/`, and the others follow: C/C=C/C=C/C.
    """
    if not double_bonds:
        return []
    singles = _SingleBonds(scan)
    ends = [end for bond in double_bonds for end in (bond.u, bond.v)]
    chosen = {singles.best_at(end) for end in ends if singles.neighbours[end]}
    in_order = sorted(chosen, key=lambda pair: singles.written[pair].token.start())
    edits = []
    for pair, rises in _rising(in_order, _ties(double_bonds, singles, chosen)).items():
        token = singles.written[pair].token
        old_symbol = token[1] or ""
        edits.append((token.start(), token.start() + len(old_symbol), "/" if rises else "\\"))
    return edits


def _ties(
    double_bonds: list[DoubleBond], singles: _SingleBonds, chosen: set[_Pair]
) -> dict[_Pair, list[tuple[_Pair, bool]]]:
    """For each chosen bond, the others at the same double bond, and whether each must get the same mark."""
    ties: dict[_Pair, list[tuple[_Pair, bool]]] = defaultdict(list)
    for a, u, v, b, is_cis in double_bonds:
        # Suppose that a lies above the double bond. That puts every other neighbour above or below.
        sides = [(u, other, other == a) for other in singles.neighbours[u]]
        sides += [(v, other, (other == b) == is_cis) for other in singles.neighbours[v]]
        slopes = []
        for end, other, is_above in sides:
            pair = frozenset((end, other))
            if pair in chosen:
                is_written_outwards = singles.written[pair].first_atom == end
                slopes.append((pair, is_above == is_written_outwards))
        for (one, one_rises), (another, another_rises) in permutations(slopes, 2):
            ties[one].append((another, one_rises == another_rises))
    return ties


def _rising(bonds: list[_Pair], ties: dict[_Pair, list[tuple[_Pair, bool]]]) -> dict[_Pair, bool]:
    """Whether each bond rises. The first of each conjugated system does, and that decides the others."""
    rises: dict[_Pair, bool] = {}
    for first in bonds:
        waiting = [(first, True)]
        while waiting:
            bond, is_rising = waiting.pop()
            if bond not in rises:
                rises[bond] = is_rising
                waiting += [(tied, is_rising == is_same) for tied, is_same in ties[bond]]
    # Around a conjugated ring, the last double bond gets both its marks from its neighbours.
    if any((rises[bond] == rises[tied]) != is_same for bond in bonds for tied, is_same in ties[bond]):
        raise ChemtreesError(
            "a SMILES without hydrogens cannot show the cis and trans bonds of this conjugated ring; "
            "write it with its hydrogens, or as a molfile"
        )
    return rises
