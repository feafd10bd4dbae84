"""What RDKit's force fields know of a molecule's shape.

That is its bond lengths and angles, and a template for each rigid body.
"""

import math
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np
import rdkit.ForceField.rdForceField  # noqa: F401 (older RDKit cannot return MMFF's properties without it)
from rdkit import Chem
from rdkit.Chem import rdDistGeom, rdForceFieldHelpers

from chemtrees._coordinates.rigid_bodies import RigidBody
from chemtrees._coordinates.spatial.growth import Template, Torsions
from chemtrees._coordinates.spatial.restraints import Restraints, volumes
from chemtrees._errors import ChemtreesError
from chemtrees._graphs.block_tree import BlockTree
from chemtrees._graphs.edge_list import Array
from chemtrees._molecules.kekule import in_a_kekule_form, kekulize_by_ring_system
from chemtrees._molecules.large_rings import FEWEST_RINGS_TO_GIVE_UP, MAX_EMBEDDED_RING_SYSTEM, ring_systems
from chemtrees._molecules.mol_graph import all_edges, matches
from chemtrees._molecules.rdkit_log import quiet_rdkit

SEED = 1947
_MOST_ITERATIONS = 1_000

_FLAT_BOND = Chem.MolFromSmarts("[#6,#7;D2,D3]=,:[#6,#7,#8,#16;D2,D3]")
_AMIDE_OR_ESTER = Chem.MolFromSmarts("[O,S]=[CX3]-[NX3,OX2]")
_CIS = (Chem.BondStereo.STEREOZ, Chem.BondStereo.STEREOCIS)
_FLAT_SUM = math.radians(347)  # of an atom's three angles
_STAGGERED = [math.radians(degrees) for degrees in (60, 180, 300)]
_ANY = [math.radians(degrees) for degrees in range(0, 360, 30)]

_AtomKey = tuple[int, int, Chem.ChiralType]  # element, charge and handedness
_BondKey = tuple[int, int, Chem.BondType, Chem.BondStereo, tuple[int, ...]]


class ForceField:
    """MMFF's parameters, or else UFF's, for one connected molecule that has all its hydrogens."""

    def __init__(self, mol: Chem.Mol) -> None:
        self._mol, self.edges = mol, all_edges(mol)
        _prepare_large_ring_systems(mol)
        # A copy is kept, since MMFF marks aromatic rings and RDKit cannot undo that in a large cone.
        self._as_given = Chem.Mol(mol)
        self._mmff = rdForceFieldHelpers.MMFFGetMoleculeProperties(mol)
        if self._mmff is None and not rdForceFieldHelpers.UFFHasAllMoleculeParams(mol):
            raise ChemtreesError(
                "no force field covers its atoms (a skeleton's dummy atoms have no geometry)"
            )
        self._neighbours = self.edges.neighbours()
        self._oxygen_of = {
            (carbon, other): oxygen for oxygen, carbon, other in matches(mol, _AMIDE_OR_ESTER).tolist()
        }
        self._flat_bonds = {
            (min(ends), max(ends)) for ends in [*matches(mol, _FLAT_BOND).tolist(), *self._oxygen_of]
        }
        self.is_hydrogen = np.array(
            [mol.GetAtomWithIdx(i).GetAtomicNum() == 1 for i in range(self.edges.size)]
        )

    def restraints(self, grown: Array) -> Restraints:
        """The lengths, angles and volumes to relax towards.

        Where the force field has no single value, as for the angles at a metal, the one in `grown` is kept.
        """
        corners = [(a, b, c) for b, around in enumerate(self._neighbours) for a, c in combinations(around, 2)]
        angles = [self._angle(*corner, grown) for corner in corners]
        sums = (
            np.bincount([b for _, b, _ in corners], angles, self.edges.size)
            if corners
            else [0] * self.edges.size
        )
        flat = [
            (b, *around)
            for b, around in enumerate(self._neighbours)
            if len(around) == 3 and sums[b] > _FLAT_SUM
        ]
        for b, c in self._flat_bonds:
            flat += [
                (a, b, c, d)
                for a in self._neighbours[b]
                for d in self._neighbours[c]
                if len({a, b, c, d}) == 4
            ]
        handed = [(atom, *self._neighbours[atom][:3]) for atom in self._handed_atoms()]
        tetrahedra = np.array(flat + handed, dtype=int).reshape(-1, 4)
        wanted = volumes(grown, tetrahedra)
        wanted[: len(flat)] = 0  # four atoms in a plane enclose no volume
        lengths = [self._length(u, v, grown) for u, v in self.edges.pairs()]
        rows = np.array(corners, dtype=int).reshape(-1, 3)
        return Restraints(
            self.edges, np.array(lengths), rows, np.array(angles), tetrahedra, wanted, self.is_hydrogen
        )

    def _handed_atoms(self) -> list[int]:
        tags = (
            (i, self._mol.GetAtomWithIdx(i).GetChiralTag())
            for i, around in enumerate(self._neighbours)
            if len(around) > 2
        )
        return [atom for atom, tag in tags if tag != Chem.ChiralType.CHI_UNSPECIFIED]

    def _length(self, u: int, v: int, grown: Array) -> float:
        found = self._mmff and self._mmff.GetMMFFBondStretchParams(self._mol, u, v)
        found = found or rdForceFieldHelpers.GetUFFBondStretchParams(self._mol, u, v)
        return float(found[-1] if found else np.linalg.norm(grown[u] - grown[v]))

    def _angle(self, a: int, b: int, c: int, grown: Array) -> float:
        is_usual = self._mmff and len(self._neighbours[b]) <= 4
        if is_usual and (found := self._mmff.GetMMFFAngleBendParams(self._mol, a, b, c)):
            return math.radians(found[-1])
        first, second = grown[a] - grown[b], grown[c] - grown[b]
        return math.acos(np.clip(first @ second / np.linalg.norm(first) / np.linalg.norm(second), -1, 1))

    def torsions(self, parent: int, child: int) -> Torsions:
        """The torsion angles that this bond may take, and the neighbour at each end that they refer to."""

        def heaviest(atom: int, other: int) -> int:
            others = [neighbour for neighbour in self._neighbours[atom] if neighbour != other] or [other]
            return min(others, key=self.is_hydrogen.__getitem__)

        near, far = heaviest(parent, child), heaviest(child, parent)
        if (min(parent, child), max(parent, child)) not in self._flat_bonds:
            if self._is_a_straight_chain:
                return Torsions(near, far, [math.pi])
            is_saturated = all(len(self._neighbours[atom]) == 4 for atom in (parent, child))
            return Torsions(near, far, _STAGGERED if is_saturated else _ANY)
        bond = self._mol.GetBondBetweenAtoms(parent, child)
        if bond.GetStereo() > Chem.BondStereo.STEREOANY:
            near, far = bond.GetStereoAtoms()
            if bond.GetBeginAtomIdx() != parent:
                near, far = far, near
            return Torsions(near, far, [0 if bond.GetStereo() in _CIS else math.pi])
        if bond.GetBondType() == Chem.BondType.DOUBLE:  # left open, so its largest branches are put trans
            return Torsions(
                self._largest_branch(parent, child), self._largest_branch(child, parent), [math.pi]
            )
        # Esters and secondary amides are Z: the group on O or N lies on the side of the carbonyl oxygen.
        if (parent, child) in self._oxygen_of and self._has_one_group(child):
            return Torsions(self._oxygen_of[parent, child], far, [0])
        if (child, parent) in self._oxygen_of and self._has_one_group(parent):
            return Torsions(near, self._oxygen_of[child, parent], [0])
        return Torsions(near, far, [0, math.pi])

    @cached_property
    def _is_a_straight_chain(self) -> bool:
        """Such a molecule is all anti. It cannot meet itself, so no bond need turn."""
        heavy = self.edges.among(~self.is_hydrogen)
        return len(heavy.u) < heavy.size and bool(heavy.degree().max() <= 2)

    @cached_property
    def _block_tree(self) -> BlockTree:
        return BlockTree(self.edges)

    def _largest_branch(self, atom: int, partner: int) -> int:
        sizes, gate = self._block_tree.subtree_sizes, self._block_tree.gate

        def size(neighbour: int) -> int:
            is_below = gate[neighbour] == atom and neighbour != self._block_tree.root
            return int(sizes[neighbour] if is_below else self.edges.size - sizes[atom])

        return max((other for other in self._neighbours[atom] if other != partner), key=size, default=partner)

    def _has_one_group(self, atom: int) -> bool:
        return bool((~self.is_hydrogen[self._neighbours[atom]]).sum() <= 2)

    @cached_property
    def _kekule(self) -> Chem.Mol:
        kekulize_by_ring_system(self._as_given)
        return self._as_given

    def template(self, body: RigidBody) -> Template:
        """The shape of one body, with the atoms that are bonded to it.

        The body is described in its own numbering, so that equal bodies are embedded only once.
        """
        own = [self._kekule.GetAtomWithIdx(atom) for atom in body.atoms]
        # The bonds keep the molecule's order, since a chiral tag refers to that order.
        bonds = [
            bond
            for _, bond in sorted({bond.GetIdx(): bond for atom in own for bond in atom.GetBonds()}.items())
        ]
        ends = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in bonds]
        place = {atom: number for number, atom in enumerate(dict.fromkeys([*body.atoms, *sum(ends, ())]))}
        atoms = [(atom.GetAtomicNum(), atom.GetFormalCharge(), atom.GetChiralTag()) for atom in own]
        outside = [self._kekule.GetAtomWithIdx(atom).GetAtomicNum() for atom in list(place)[len(own) :]]
        described = []
        for (u, v), bond in zip(ends, bonds, strict=True):
            is_fixed = bond.GetStereo() > Chem.BondStereo.STEREOANY and max(place[u], place[v]) < len(own)
            stereo = (
                (bond.GetStereo(), tuple(place[atom] for atom in bond.GetStereoAtoms()))
                if is_fixed
                else (Chem.BondStereo.STEREONONE, ())
            )
            described.append((place[u], place[v], bond.GetBondType(), *stereo))
        return Template(list(place), _embedded(tuple(atoms), tuple(outside), tuple(described)))


def _prepare_large_ring_systems(mol: Chem.Mol) -> None:
    """Refuse one that is past the limit. Give the molecule a Kekulé form, if MMFF would not find one."""
    if mol.GetNumBonds() < mol.GetNumAtoms():
        return
    systems = ring_systems(all_edges(mol))
    if any(atoms > MAX_EMBEDDED_RING_SYSTEM for atoms, _ in systems):
        raise ChemtreesError(f"a ring system is past the limit of {MAX_EMBEDDED_RING_SYSTEM} atoms")
    if any(rings >= FEWEST_RINGS_TO_GIVE_UP for _, rings in systems):
        # MMFF is tried on a copy, since a failure leaves it half changed.
        in_a_kekule_form(mol, lambda tried: rdForceFieldHelpers.MMFFGetMoleculeProperties(Chem.Mol(tried)))


@lru_cache(maxsize=4096)
def _embedded(own: tuple[_AtomKey, ...], outside: tuple[int, ...], bonds: tuple[_BondKey, ...]) -> Array:
    """RDKit's 3D positions for a body and its neighbours.

    Hydrogens complete the neighbours while it is embedded.
    """
    mol = Chem.RWMol()
    for element, charge, handedness in own:
        atom = mol.GetAtomWithIdx(mol.AddAtom(Chem.Atom(element)))
        atom.SetFormalCharge(charge)
        atom.SetChiralTag(handedness)
        atom.SetNoImplicit(True)
    for element in outside:
        mol.AddAtom(Chem.Atom(element))
    for u, v, kind, _, _ in bonds:
        mol.AddBond(u, v, kind)
    for u, v, _, stereo, stereo_atoms in bonds:
        if stereo_atoms:
            mol.GetBondBetweenAtoms(u, v).SetStereoAtoms(*stereo_atoms)
            mol.GetBondBetweenAtoms(u, v).SetStereo(
                Chem.BondStereo.STEREOCIS if stereo in _CIS else Chem.BondStereo.STEREOTRANS
            )
    steps, aromatic = Chem.SANITIZE_ALL ^ Chem.SANITIZE_CLEANUPCHIRALITY, Chem.RWMol(mol)
    Chem.SanitizeMol(aromatic, steps, catchErrors=True)
    if Chem.SanitizeMol(Chem.Mol(aromatic), Chem.SANITIZE_KEKULIZE, catchErrors=True):
        # RDKit would search for a Kekulé form again while embedding, and gives up on a tube.
        Chem.SanitizeMol(mol, steps ^ Chem.SANITIZE_SETAROMATICITY, catchErrors=True)
    else:
        mol = aromatic
    whole = Chem.AddHs(mol)
    _prepare_large_ring_systems(whole)
    parameters = rdDistGeom.ETKDGv3()
    parameters.randomSeed, parameters.maxIterations = SEED, 30
    for is_second_try in (False, True):
        parameters.useRandomCoords = parameters.ignoreSmoothingFailures = is_second_try
        parameters.useExpTorsionAnglePrefs = parameters.useBasicKnowledge = not is_second_try
        if rdDistGeom.EmbedMolecule(whole, parameters) >= 0:
            minimise(whole)
            return whole.GetConformer().GetPositions()[: mol.GetNumAtoms()]
    raise ChemtreesError(f"RDKit finds no shape for its part {Chem.MolToSmiles(mol)}")


def minimise(mol: Chem.Mol) -> bool:
    """Minimise the energy with MMFF or else UFF, in quadratic time, and say whether that converged."""
    tried = Chem.Mol(mol)  # a failure leaves it half changed
    try:
        with quiet_rdkit:
            status = rdForceFieldHelpers.MMFFOptimizeMolecule(tried, maxIters=_MOST_ITERATIONS)
            if status == -1 and rdForceFieldHelpers.UFFHasAllMoleculeParams(tried):  # MMFF has no parameters
                status = rdForceFieldHelpers.UFFOptimizeMolecule(tried, maxIters=_MOST_ITERATIONS)
    except Chem.KekulizeException:  # both look for a Kekulé form again, and may give up on a large cone
        return False
    mol.GetConformer().SetPositions(tried.GetConformer().GetPositions())
    return bool(status == 0)
