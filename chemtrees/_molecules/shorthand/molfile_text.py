"""Prepare a molfile for RDKit.

RDKit refuses or misreads a group in the element column, and a few rarer things.
"""

import re
from dataclasses import dataclass, field

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.shorthand.labels import ELEMENTS

# Symbols that are an element or a group, with the bonds that the group has. Tennessine has no compounds.
_ALSO_GROUPS = {"Ac": 1, "Pr": 1, "Ts": 1, "CO": 2}
_TWO_MEANINGS = {
    "Ac": "acetyl or actinium; write COMe for the group, or set the atom's valence for the metal",
    "Pr": "propyl or praseodymium; write nPr for the group, or set the atom's valence for the metal",
    "CO": "a carbonyl or cobalt; write C=O for the group, or Co for the metal",
}
# RDKit takes capitals for an element, which is right for CL and wrong for these.
_GROUPS_IN_CAPITALS = {"CN", "NO", "NH", "HO", "HS"}
_GROUPS_BIND_TO = {"C", "N", "O", "S", "P", "B", "Si"}
_KNOWN_TO_RDKIT = re.compile(r"[*DTL]|[AQXM]H?|R#?|R\d\d?|Pol|Mod|NOT|\"?(NOT ?)?\[.*")
_V2000_SYMBOL = re.compile(r"^([ \d.+-]{30} )([^\s]*[A-Za-z][^\s]*)", re.MULTILINE)
_V3000_SYMBOL = re.compile(r'^(M  V30 +(\d+) +)("[^"]*"|\S+)', re.MULTILINE)
_V3000_ATOMS = re.compile(r"M  V30 BEGIN ATOM\n(.*?)M  V30 END ATOM", re.DOTALL)


@dataclass
class Molfile:
    """`text` is the molfile with those things replaced.

    After RDKit has parsed it, `complete` puts them back.
    """

    text: str
    _labels: dict[int, str] = field(default_factory=dict)
    _elements_or_groups: dict[int, str] = field(default_factory=dict)
    _argon: list[int] = field(default_factory=list)
    _hydrogen_bonds: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        if "M  V30 " in self.text:
            self._read_v3000()
        else:
            self._read_v2000()

    def complete(self, mol: Chem.Mol) -> None:
        for atom, label in self._labels.items():
            mol.GetAtomWithIdx(atom).SetProp("dummyLabel", label)
        for bond in self._hydrogen_bonds:
            mol.GetBondWithIdx(bond).SetBondType(Chem.BondType.HYDROGEN)
        for number in self._argon:
            if mol.GetAtomWithIdx(number).GetDegree():  # argon has no bonds, so this is any aryl group
                _make_a_label(mol.GetAtomWithIdx(number), "Ar")
        for number, symbol in self._elements_or_groups.items():
            if _is_bonded_as_a_group(atom := mol.GetAtomWithIdx(number), _ALSO_GROUPS[symbol]):
                if symbol in _TWO_MEANINGS:
                    raise ChemtreesError(f"{symbol} at atom {number + 1} may be {_TWO_MEANINGS[symbol]}")
                _make_a_label(atom, symbol)

    def _is_label(self, symbol: str, atom: int) -> bool:
        if symbol in _ALSO_GROUPS:
            self._elements_or_groups[atom] = symbol
        if symbol.title() == "Ar":
            self._argon.append(atom)
        is_element = symbol.title() in ELEMENTS and symbol not in _GROUPS_IN_CAPITALS
        if is_element or _KNOWN_TO_RDKIT.fullmatch(symbol):
            return False
        self._labels[atom] = symbol.strip('"')
        return True

    def _read_v2000(self) -> None:
        lines = self.text.split("\n")
        try:
            atoms, bonds = int(lines[3][:3]), int(lines[3][3:6])
        except (IndexError, ValueError):
            return  # RDKit will say what is wrong
        for atom, line in enumerate(lines[4 : 4 + atoms]):
            if line[31:34] in ("C  ", "H  ", "N  ", "O  "):
                continue
            match = _V2000_SYMBOL.match(line)
            if match and self._is_label(match[2], atom):
                lines[4 + atom] = f"{match[1]}*  {line[max(match.end(), 34) :]}"
        for bond, line in enumerate(lines[4 + atoms : 4 + atoms + bonds]):
            if line[6:9] == " 10":  # V3000's code, which some programs write here too
                lines[4 + atoms + bond] = f"{line[:6]}  1{line[9:]}"
                self._hydrogen_bonds.append(bond)
        self.text = "\n".join(lines)

    def _read_v3000(self) -> None:
        if "M  V30 BEGIN TEMPLATE" in self.text:
            raise ChemtreesError("its atoms stand for monomer templates; save it with all its atoms expanded")
        text = self.text.replace("-\nM  V30 ", "")
        if not (block := _V3000_ATOMS.search(text)):
            return
        positions: dict[str, int] = {}

        def relabelled(match: re.Match[str]) -> str:
            positions[match[2]] = atom = len(positions)
            return f"{match[1]}*" if self._is_label(match[3], atom) else match[0]

        def renumbered(match: re.Match[str]) -> str:  # RDKit passes on the file's own numbers
            count, *ends = match[1].split() or ["0"]
            return f"ENDPTS=({count} {' '.join(str(positions.get(end, -1) + 1) for end in ends)})"

        atoms = _V3000_SYMBOL.sub(relabelled, block[1])
        rest = re.sub(r"ENDPTS=\(([\d ]*)\)", renumbered, text[block.end(1) :])
        self.text = text[: block.start(1)] + atoms + rest


def _make_a_label(atom: Chem.Atom, label: str) -> None:
    atom.SetAtomicNum(0)
    atom.SetProp("dummyLabel", label)
    atom.UpdatePropertyCache(strict=False)


def _is_bonded_as_a_group(atom: Chem.Atom, bonds: int) -> bool:
    if atom.GetDegree() != bonds or atom.GetFormalCharge() or atom.GetIsotope() or atom.GetNoImplicit():
        return False
    are_single = all(bond.GetBondType() == Chem.BondType.SINGLE for bond in atom.GetBonds())
    return are_single and all(neighbour.GetSymbol() in _GROUPS_BIND_TO for neighbour in atom.GetNeighbors())
