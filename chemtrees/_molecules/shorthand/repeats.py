"""Repeat brackets and link nodes. Those with a number are written out, and the others need `--repeat`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.stereo import Stereo, clear_directions
from chemtrees._notes import Note

MAX_EXPANDED_ATOMS = 1_000_000
LINK_NODES = "_molLinkNodes"

POLYMER_BRACKETS = ("SRU", "COP", "MON", "MER", "CRO", "GRA", "MOD", "ANY")
_NUMBER = re.compile(r"\s*(?:[a-z]\s*=\s*)?([0-9]{1,18})\s*")
_HOW_TO_JOIN = (
    "its brackets let the units join head to head, which gives another graph than head to tail; mark them as "
    "head to tail (ht), and for head to head draw two units inside them"
)

_Bond = tuple[int, int, Chem.BondType]


@dataclass
class Bracketed:
    atoms: set[int]
    times: int | str  # a text such as n or 3-5 is no definite number
    joining: str = "HT"  # head to tail, HH for head to head, or EU for either


class OpenUnit(NamedTuple):
    """A molecule with all its shorthand expanded, but for one bracket that has no number."""

    mol: Chem.Mol
    bracket: Bracketed

    def is_between_stars(self) -> bool:
        """Whether the chain has no end groups. Its stars may be drawn inside the bracket too."""
        return all(self._ends_are_stars())

    def _ends_are_stars(self) -> list[bool]:
        ends = [self.mol.GetAtomWithIdx(v) for _, v, _ in _bonds_of(self.mol, self.bracket)[1]]
        return [not end.GetAtomicNum() and end.GetDegree() == 1 for end in ends]

    def as_joined(self) -> Chem.Mol:
        """The unit with its stars, for a caller that joins its copies head to tail."""
        if self.bracket.joining != "HT" and _has_a_direction(self.mol, self.bracket):
            raise ChemtreesError(_HOW_TO_JOIN)
        return Chem.Mol(self.mol)

    def chain(self, units: int) -> tuple[Chem.Mol, list[Note]]:
        if any(self._ends_are_stars()):
            raise ChemtreesError("only one end of its chain is a star; draw both end groups, or neither")
        mol = Chem.RWMol(self.mol)
        mol.RemoveAllConformers()
        notes = write_out(mol, [replace(self.bracket, times=units)])
        mol.ClearComputedProps()
        mol.UpdatePropertyCache(strict=False)
        return mol.GetMol(), notes


class NoNumberOfUnits(ChemtreesError):
    def __init__(self, unit: OpenUnit) -> None:
        super().__init__(
            f"its repeat unit has no definite number ({brief(unit.bracket.times)}); give one with "
            "describe --repeat (repeat=), or write it at the bracket"
        )
        self.unit = unit


def bracketed_units(mol: Chem.Mol) -> list[Bracketed]:
    """The units that must be written out. An inner unit comes before any that contains it."""
    units = sorted([*_brackets(mol), *_link_nodes(mol)], key=lambda unit: len(unit.atoms))
    units = [unit for unit in units if unit.times != 1]
    for unit in units:
        others = (other for other in units if other is not unit)
        if isinstance(unit.times, str) and any(
            isinstance(o.times, str) or unit.atoms <= o.atoms for o in others
        ):
            raise ChemtreesError(
                "it has several repeat units without a definite number, and describe --repeat gives only "
                "one; write a number at the brackets of each unit, and remove any other brackets"
            )
    return units


def _brackets(mol: Chem.Mol) -> Iterator[Bracketed]:
    for bracket in Chem.GetMolSubstanceGroups(mol):
        kind, subscript, multiplier, joining = (
            bracket.GetProp(name) if bracket.HasProp(name) else ""
            for name in ("TYPE", "LABEL", "MULT", "CONNECT")
        )
        atoms, number = set(bracket.GetAtoms()), _NUMBER.fullmatch(multiplier or subscript)
        # A multiple group normally lists every copy, and its parent atoms are then only the first.
        lacks_copies = kind == "MUL" and atoms == set(bracket.GetParentAtoms())
        if number and (kind in ("SRU", "GEN") or lacks_copies):
            yield Bracketed(atoms, int(number[1]), joining.upper() or "HT")
        elif kind in POLYMER_BRACKETS or (kind == "GEN" and subscript):
            yield Bracketed(atoms, subscript or "n", joining.upper() or "HT")


def _link_nodes(mol: Chem.Mol) -> Iterator[Bracketed]:
    """The units of a molfile's link nodes. Each repeats one atom with its substituents.

    RDKit stores a link node as: least count, greatest count, 2, atom, neighbour, atom, neighbour.
    """
    if not mol.HasProp(LINK_NODES):
        return
    for text in mol.GetProp(LINK_NODES).split("|"):
        least, most, _, *ends = map(int, text.split())
        atoms = [end - 1 for end in dict.fromkeys(ends[::2])]
        seen = {end - 1 for end in ends}
        for atom in atoms:
            found = {neighbour.GetIdx() for neighbour in mol.GetAtomWithIdx(atom).GetNeighbors()} - seen
            seen |= found
            atoms += found
        yield Bracketed(set(atoms), least if least == most else f"{least}-{most}")


def write_out(mol: Chem.RWMol, units: list[Bracketed]) -> list[Note]:
    """Add the copies of each unit that has a number to the molecule, in place."""
    _limit_size(mol.GetNumAtoms(), units)
    notes: list[Note] = []
    for position, unit in enumerate(units):
        size = mol.GetNumAtoms()
        if isinstance(unit.times, int):
            Chem.SetBondStereoFromDirections(mol)
            clear_directions(mol)
            _repeat(mol, unit, unit.times, notes)
        for outer in units[position + 1 :]:
            if unit.atoms <= outer.atoms:
                outer.atoms |= set(range(size, mol.GetNumAtoms()))
            elif unit.atoms & outer.atoms:
                raise ChemtreesError("two repeat units overlap, so neither can be written out")
    return notes


def _limit_size(atoms: int, units: list[Bracketed]) -> None:
    copies: dict[int, int] = {}
    for unit in units:
        for atom in unit.atoms:
            copies[atom] = copies.get(atom, 1) * (unit.times if isinstance(unit.times, int) else 1)
    if (total := atoms - len(copies) + sum(copies.values())) > MAX_EXPANDED_ATOMS:
        raise ChemtreesError(
            f"its repeat units give {brief(total)} atoms, past the limit of {MAX_EXPANDED_ATOMS:,}"
        )


def _bonds_of(mol: Chem.Mol, unit: Bracketed) -> tuple[list[_Bond], list[_Bond]]:
    """The bonds inside the unit, and those that leave it."""
    bonds = [
        (atom, bond.GetOtherAtomIdx(atom), bond.GetBondType(), bond.GetBeginAtomIdx() == atom)
        for atom in sorted(unit.atoms)
        for bond in mol.GetAtomWithIdx(atom).GetBonds()
    ]
    inner = [(u, v, kind) for u, v, kind, starts_here in bonds if v in unit.atoms and starts_here]
    return inner, [(u, v, kind) for u, v, kind, _ in bonds if v not in unit.atoms]


def _has_a_direction(mol: Chem.Mol, unit: Bracketed) -> bool:
    """Whether a copy that is turned round gives another graph."""
    import networkx as nx

    inner, crossing = _bonds_of(mol, unit)
    if len(crossing) != 2:
        return True
    heavy = {atom for atom in unit.atoms if mol.GetAtomWithIdx(atom).GetAtomicNum() != 1}
    forwards, backwards = nx.empty_graph(heavy), nx.empty_graph(heavy)
    for graph, ((head, _, _), (tail, _, _)) in ((forwards, crossing), (backwards, crossing[::-1])):
        graph.add_edges_from((u, v) for u, v, _ in inner if {u, v} <= heavy)
        graph.add_edges_from([(head, "head"), (tail, "tail")])
        nx.set_node_attributes(graph, {"head": 1, "tail": 2}, "end")
    return not nx.vf2pp_is_isomorphic(forwards, backwards, "end", 0)


def _repeat(mol: Chem.RWMol, unit: Bracketed, times: int, notes: list[Note]) -> None:
    """Write a bracketed unit out in place, by putting its copies into the bond that leaves its tail.

    The copies join head to tail. If the brackets say head to head (HH), every second copy is turned round.
    """
    atoms = sorted(unit.atoms)
    inner, crossing = _bonds_of(mol, unit)
    if len(crossing) != 2 or not times:
        raise ChemtreesError(
            f"a unit that {len(crossing)} bonds leave cannot be repeated {times} times: it needs two "
            "such bonds, and a number from 1; draw it out in full"
        )
    (head, before, head_bond), (tail, after, tail_bond) = crossing
    if unit.joining == "EU" and times > 1 and _has_a_direction(mol, unit):
        raise ChemtreesError(_HOW_TO_JOIN)
    stereo = Stereo.of(mol)
    mol.RemoveBond(tail, after)
    copies = [_Copy({atom: atom for atom in atoms}, head, tail)]
    last, last_bond = tail, tail_bond
    for copy in range(1, times):
        new = {atom: mol.AddAtom(mol.GetAtomWithIdx(atom)) for atom in atoms}
        for u, v, kind in inner:
            mol.AddBond(new[u], new[v], kind)
        is_turned = unit.joining == "HH" and copy % 2 == 1
        mol.AddBond(last, new[tail if is_turned else head], last_bond)
        copies.append(_Copy(new, tail, head) if is_turned else _Copy(new, head, tail))
        last, last_bond = (new[head], head_bond) if is_turned else (new[tail], tail_bond)
    mol.AddBond(last, after, last_bond)
    if stereo:
        _repeat_stereo(mol, stereo, copies, before, after, notes)


class _Copy(NamedTuple):
    """The new number of each atom of a unit, and the drawn atoms where the copy begins and ends."""

    numbers: dict[int, int]
    entry: int
    exit: int


def _repeat_stereo(
    mol: Chem.RWMol, stereo: Stereo, copies: list[_Copy], before: int, after: int, notes: list[Note]
) -> None:
    """Give each copy the marks of the drawn unit, with its neighbours in the chain for the atoms outside."""
    unit, tail = copies[0].numbers.keys(), copies[0].exit
    if any((bond.u in unit) != (bond.v in unit) for bond in stereo.double_bonds):
        notes.append(Note("stereo", "a bracket cuts a cis or trans bond, which is left open in the copies"))

    def marks(is_inside: bool) -> Stereo:
        centres = [centre for centre in stereo.centres if (centre.atom in unit) == is_inside]
        return Stereo(
            centres, [b for b in stereo.double_bonds if (b.u in unit) == (b.v in unit) == is_inside]
        )

    entries = [*(copy.numbers[copy.entry] for copy in copies), after]
    exits = [before, *(copy.numbers[copy.exit] for copy in copies)]
    inside = marks(is_inside=True)
    for position, copy in enumerate(copies):
        ends = exits[position], entries[position + 1]
        outside = dict(zip((before, after), ends if copy.exit == tail else ends[::-1], strict=True))
        inside.renumbered({**copy.numbers, **outside}.__getitem__).set_on(mol)

    # Outside the unit, only the atom after it has a new neighbour.
    def beside(atom: int, neighbour: int) -> int:
        return exits[-1] if (atom, neighbour) == (after, tail) else neighbour

    centres, double_bonds = marks(is_inside=False)
    centres = [c._replace(neighbours=[beside(c.atom, other) for other in c.neighbours]) for c in centres]
    double_bonds = [b._replace(a=beside(b.u, b.a), b=beside(b.v, b.b)) for b in double_bonds]
    Stereo(centres, double_bonds).set_on(mol)
