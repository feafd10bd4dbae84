"""Parse a Tripos MOL2 record.

RDKit's reader expects the atom types of one program, Corina, and refuses many records from Open Babel. So we
take only the elements, bonds and charges from the file, and find the bond orders that fit them.
"""

import math
import re
from collections import defaultdict

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.bond_types import TYPE_OF_ORDER
from chemtrees._molecules.stereo import marked_atoms
from chemtrees._notes import Note
from chemtrees._reading.parsers.mol2_elements import TypedAtom, elements_of
from chemtrees._reading.parsers.mol2_hydrogens import VALENCES, Hydrogens
from chemtrees._reading.parsers.mol2_orders import Bonding
from chemtrees._reading.parsers.mol2_types import is_massless

# `ar` is raised later where it must be.
_ORDERS = {"1": 1, "2": 2, "3": 3, "am": 1, "ar": 1, "du": 1, "un": 1}
_NON_METALS = {*VALENCES, "H", "F", "Cl", "Br", "I", "*"}
_WATER_OXYGENS = {"OW", "ow", "OT", "O.3", "O.spc", "O.t3p"}
_WATER_HYDROGENS = {"HW", "hw", "HT", "HX", "HDW", "H.spc", "H.t3p"}
_REACH_OF_A_CENTROID = 1.45  # Å; a benzene's atoms are 1.39 from its centre


def parse_mol2(text: str) -> tuple[Chem.Mol, list[Note]]:
    sections: dict[str, list[list[str]]] = defaultdict(list)
    for section in text.split("@<TRIPOS>")[1:]:
        name, *lines = section.replace("\\\n", " ").split("\n")
        if name.strip() == "MOLECULE":
            lines = lines[1:]  # the molecule's name, which may be blank
        sections[name.strip()] += [line.split() for line in lines if line.strip()]
    try:
        record = _Mol2Record(sections)
    except (ValueError, IndexError, KeyError, RuntimeError) as error:
        cause = str(error) if isinstance(error, ChemtreesError) else "a line of atoms or bonds cannot be read"
        raise ChemtreesError(f"broken MOL2 record: {cause}") from None
    return record.molecule(), record.notes


class _Mol2Record:
    def __init__(self, sections: dict[str, list[list[str]]]) -> None:
        """Take the atoms, bonds and listed charges. `sections` has the words of each line, by section."""
        atoms, bonds = sections["ATOM"], sections["BOND"]
        declared = [int(count) for count in sections["MOLECULE"][0][:2]]
        if not atoms or declared != [len(atoms), len(bonds)][: len(declared)]:
            raise ChemtreesError(
                f"it declares {declared[0]} atoms, and has {len(atoms)} atoms and {len(bonds)} bonds"
            )
        massless = {line[0] for line in atoms if is_massless(line[5])}
        atoms = [line for line in atoms if line[0] not in massless]
        number = {line[0]: position for position, line in enumerate(atoms)}
        if len(number) < len(atoms):
            raise ChemtreesError("two atoms have the same number")

        self._types = [line[5] for line in atoms]
        self._positions = [tuple(map(float, line[2:5])) for line in atoms]
        self._orders: list[dict[int, int]] = [{} for _ in atoms]  # of each atom's bond to each neighbour
        self._aromatic: list[tuple[int, int]] = []
        for _, first, second, kind, *_ in bonds:
            if kind.lower() != "nc" and not massless & {first, second}:
                self._add_bond(number[first], number[second], kind, f"between atoms {first} and {second}")
        self._open_rigid_waters()

        self._atoms = [
            TypedAtom(line[0], line[1], line[5], list(bonded))
            for line, bonded in zip(atoms, self._orders, strict=True)
        ]
        self._elements = elements_of(self._atoms)
        self.notes: list[Note] = []
        if not bonds and len(atoms) > 1 and {"C", "H"} & set(self._elements):
            # It would pass for a salt, whose largest fragment is one atom.
            raise ChemtreesError("it lists no bonds; save it again from a program that writes them")
        self._centroids: set[int] = set()
        self._haptic_bonds: set[tuple[int, int]] = set()
        self._take_out_centroids()

        self._charges = [int(atom_type == "N.4") for atom_type in self._types]
        self._read_charges(sections["UNITY_ATOM_ATTR"], number)

    def _add_bond(self, u: int, v: int, kind: str, place: str) -> None:
        if u == v or v in self._orders[u]:
            raise ChemtreesError(f"the bond {place} is repeated")
        if kind.lower() not in _ORDERS:
            raise ChemtreesError(f"the bond {place} has the type {brief(kind)}, which is not known")
        self._orders[u][v] = self._orders[v][u] = _ORDERS[kind.lower()]
        if kind.lower() == "ar":
            self._aromatic.append((u, v))

    def _read_charges(self, lines: list[list[str]], number: dict[str, int]) -> None:
        """A line starts with an atom, and the next has its charge: `charge 1`, or Tripos's `AtomExpr +1`."""
        atom = 0
        for name, value, *_ in (line for line in lines if len(line) > 1):
            if name in ("charge", "AtomExpr") and (charge := re.fullmatch(r"([-+]?)([0-9]*)(\.0*)?", value)):
                self._charges[atom] = int(charge[1] + (charge[2] or "1"))
            elif name == "charge":
                raise ChemtreesError(
                    f"the charge {brief(value)} of {self._atoms[atom]} is not a whole number"
                )
            elif name in number:
                atom = number[name]

    def molecule(self) -> Chem.Mol:
        """Settle the bond orders and charges, and build the molecule."""
        bonding = Bonding(self._elements, self._types, self._orders, self._aromatic, self._charges)
        nitroxides = bonding.settle()
        self.notes += bonding.notes

        mol = Chem.RWMol()
        for element, charge in zip(self._elements, self._charges, strict=True):
            mol.GetAtomWithIdx(mol.AddAtom(Chem.Atom(element))).SetFormalCharge(charge)
        for u, orders in enumerate(self._orders):
            for v, order in orders.items():
                if u < v:
                    mol.AddBond(u, v, TYPE_OF_ORDER[order])
        for atom, metal in sorted(self._haptic_bonds):
            mol.AddBond(atom, metal, Chem.BondType.DATIVE)
        mol.UpdatePropertyCache(strict=False)
        for oxygen in nitroxides:
            _make_a_radical(mol.GetAtomWithIdx(oxygen))
        self._keep_the_formula(mol, bonding.hydrogens)
        self._add_shape(mol)
        for centroid in sorted(self._centroids, reverse=True):
            mol.RemoveAtom(centroid)
        return mol.GetMol()

    def _keep_the_formula(self, mol: Chem.RWMol, hydrogens: Hydrogens) -> None:
        """RDKit fills each free valence with a hydrogen. That is right only if the file leaves some out."""
        filled, radicals = [], []
        for position, typed in enumerate(self._atoms):
            atom = mol.GetAtomWithIdx(position)
            if not atom.GetNumImplicitHs():
                continue
            if atom.GetSymbol() not in _NON_METALS and (hydrogens is Hydrogens.ALL or not typed.neighbours):
                atom.SetNoImplicit(True)
                atom.UpdatePropertyCache(strict=False)
            elif hydrogens is Hydrogens.ALL and not _has_lost_its_hydrogens(atom, typed.type):
                _make_a_radical(atom)
                radicals.append(typed)
            else:
                filled.append(typed)
        if radicals:
            text = f"{radicals[0]} has too few bonds; it is read as a radical, since the hydrogens are listed"
            self.notes.append(Note("radical", text))
        has_hydrogen_on_carbon = any(
            self._elements[other] == "C" for atom in self._atoms_of("H") for other in self._orders[atom]
        )
        if filled and (has_hydrogen_on_carbon or hydrogens is Hydrogens.ALL):
            text = f"only some hydrogens are listed, so the others are added, as to {filled[0]}"
            self.notes.append(Note("added hydrogens", text))

    def _add_shape(self, mol: Chem.RWMol) -> None:
        """Give the molecule its coordinates, if it has any, and the stereo marks that they show."""
        if not any(map(any, self._positions)):
            return
        conformer = Chem.Conformer(len(self._positions))
        for atom, position in enumerate(self._positions):
            conformer.SetAtomPosition(atom, position)
        conformer.Set3D(any(z for _, _, z in self._positions))
        mol.AddConformer(conformer)
        Chem.AssignAtomChiralTagsFromStructure(mol)
        for atom in marked_atoms(mol):  # the oxygens of a phosphate differ only in how they are written
            if sum(other.GetAtomicNum() == 8 and other.GetDegree() == 1 for other in atom.GetNeighbors()) > 1:
                atom.SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
        Chem.DetectBondStereochemistry(mol)

    def _open_rigid_waters(self) -> None:
        """AMBER and CHARMM keep a water rigid by a bond between its hydrogens. It is not a real bond."""
        for u, bonded in enumerate(self._orders):
            if self._types[u] in _WATER_HYDROGENS and len(bonded) == 2:
                for v in [other for other in bonded if self._types[other] == self._types[u]]:
                    del self._orders[u][v], self._orders[v][u]

    def _take_out_centroids(self) -> None:
        """A dummy atom at the middle of a ligand stands for a bond from the metal to each of its atoms."""
        for dummy in self._atoms_of("*"):
            metals = [atom for atom in self._orders[dummy] if self._elements[atom] not in _NON_METALS]
            ligand = set(self._orders[dummy]) - set(metals)
            if metals and not ligand and any(self._positions[dummy]):  # only its place shows the ligand
                ligand = {
                    atom
                    for atom, position in enumerate(self._positions)
                    if self._elements[atom] in VALENCES
                    and math.dist(position, self._positions[dummy]) < _REACH_OF_A_CENTROID
                }
            is_joined_up = all(ligand & self._orders[atom].keys() for atom in ligand)
            if is_joined_up and len(ligand) >= (2 if metals else 3):
                self._centroids.add(dummy)
                for atom in self._orders[dummy]:
                    del self._orders[atom][dummy]
                self._orders[dummy] = {}
                self._aromatic = [pair for pair in self._aromatic if dummy not in pair]
                self._haptic_bonds |= {
                    (u, metal) for u in ligand for metal in metals if metal not in self._orders[u]
                }

    def _atoms_of(self, element: str) -> list[int]:
        return [atom for atom, its_element in enumerate(self._elements) if its_element == element]


def _make_a_radical(atom: Chem.Atom) -> None:
    atom.SetNumRadicalElectrons(atom.GetNumImplicitHs())
    atom.SetNoImplicit(True)
    atom.UpdatePropertyCache(strict=False)


def _has_lost_its_hydrogens(atom: Chem.Atom, atom_type: str) -> bool:
    """The water of a crystal structure, and an ammonium with one bond, cannot be meant as they stand."""
    is_water = atom_type in _WATER_OXYGENS and not atom.GetDegree()
    is_an_ammonium = atom.GetSymbol() == "N" and atom.GetFormalCharge() == 1 and atom.GetNumImplicitHs() == 3
    return is_water or is_an_ammonium
