"""A starting structure in three dimensions: grown from the centre outwards, then relaxed."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np
from rdkit import Chem

from chemtrees._coordinates.conformers import with_positions
from chemtrees._coordinates.rigid_bodies import RigidBody, bodies_of
from chemtrees._coordinates.spatial import small_alkanes
from chemtrees._coordinates.spatial.force_field import SEED, ForceField, minimise
from chemtrees._coordinates.spatial.growth import grow
from chemtrees._coordinates.spatial.relaxation import HOPELESS_BOND, SOUND, note_strain, relaxation
from chemtrees._coordinates.spatial.restraints import Restraints, Strain
from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import Array
from chemtrees._molecules.alkanes import small_alkane_skeleton
from chemtrees._molecules.kekule import in_a_kekule_form
from chemtrees._molecules.mol_graph import all_edges
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.stereo import DoubleBond, double_bonds_of, marked_atoms
from chemtrees._progress import with_progress

MOST_ATOMS_FOR_FORCE_FIELD = 120  # heavy ones

# The worst strain that is still written, with a note. MMFF lets a bond stretch much farther than our springs.
BEARABLE = Strain(bond=0.075, angle=22, contact=1.4, heavy_contact=2.3)
BEARABLE_IN_A_FORCE_FIELD = BEARABLE._replace(bond=0.3)

# A minimum of the force field needs no note, unless its bonds are longer than real molecules have them.
UNREMARKABLE_AT_A_MINIMUM = BEARABLE._replace(bond=0.12)
_CARBON_BOND = 1.508  # Å, in MMFF

_MOST_TWIST = math.radians(60)  # that of trans-cyclooctene is 44°
_MOST_TRIES, _TRIES_TIMES_ATOMS = 3, 1_500
_ATOMS_WORTH_A_TRIAL, _ATOMS_IN_A_TRIAL = 2_000, 300
_LEAST_VOLUME = 15  # Å³ for a heavy atom; a liquid alkane has 27
_REACH_OF_A_BOND, _REACH_OF_AN_ATOM, _BETWEEN_FRAGMENTS = 1.3, 2, 4  # Å


def embedded(mol: Chem.Mol, hydrogens: bool) -> Chem.Mol:
    """The molecule with one 3D conformer, which is the same on every run."""
    name, full = mol.GetProp("_Name"), Chem.AddHs(mol)
    positions, right = np.zeros((full.GetNumAtoms(), 3)), 0.0
    atoms_of_fragments: list[Sequence[int]] = []
    is_whole = len(Chem.GetMolFrags(full)) == 1
    fragments = [full]
    if not is_whole:
        atoms_of_fragments = list(Chem.GetMolFrags(full))
        fragments = in_a_kekule_form(full, lambda whole: Chem.GetMolFrags(whole, asMols=True))
    for fragment, atoms in zip(
        fragments, atoms_of_fragments or [range(len(positions))] * len(fragments), strict=True
    ):
        try:
            with quiet_rdkit:
                double_bonds = double_bonds_of(fragment)
                own, strained = _positions(fragment)
            _require_cis_and_trans(own, double_bonds)
        except ChemtreesError as error:
            raise ChemtreesError(
                f"no 3D structure for {name}: {error}; write flat coordinates or SMILES instead"
            ) from None
        note_strain(name, strained)
        positions[list(atoms)] = own + np.array([right - own[:, 0].min(), 0, 0])
        right += np.ptp(own[:, 0]) + _BETWEEN_FRAGMENTS
    positions -= positions.mean(axis=0) if len(positions) else 0
    written = full if hydrogens else mol
    return with_positions(written, positions[: written.GetNumAtoms()].copy(), is_3d=True)


def _require_cis_and_trans(positions: Array, double_bonds: list[DoubleBond]) -> None:
    """A tight ring can twist a double bond until it is neither."""
    if not double_bonds:
        return
    a, u, v, b = positions[np.array([bond[:4] for bond in double_bonds]).T]
    first, second = np.cross(a - u, v - u), np.cross(b - v, v - u)
    cosines = (first * second).sum(axis=1) / np.linalg.norm(first, axis=1) / np.linalg.norm(second, axis=1)
    if (np.where([bond.is_cis for bond in double_bonds], cosines, -cosines) < math.cos(_MOST_TWIST)).any():
        raise ChemtreesError("we find no shape that keeps its double bonds cis or trans")


def _positions(mol: Chem.Mol) -> tuple[Array, str]:
    """The positions of a connected molecule's atoms, and a description of any strain that is left."""
    if mol.GetNumAtoms() == 1:
        return np.zeros((1, 3)), ""
    if (found := _small_alkane(mol)) is not None:
        return found, ""
    force_field = ForceField(mol)
    bodies = bodies_of(force_field.edges)
    _require_room(bodies, force_field.is_hydrogen)
    if mol.GetNumHeavyAtoms() > _ATOMS_WORTH_A_TRIAL:
        _try_the_centre(mol, bodies)
    restraints, positions, strain = _best_of_tries(force_field, bodies)
    limits = BEARABLE
    if mol.GetNumHeavyAtoms() <= MOST_ATOMS_FOR_FORCE_FIELD:
        has_converged = minimise(with_positions(mol, positions, is_3d=True))
        polished = mol.GetConformer().GetPositions()
        left = restraints.strain(polished)
        # Crowding shows as stretched bonds, and then the force field's result is the honest one. If it only
        # bends an angle far from its reference, as at an aryl ether, our own sound structure is kept. In a
        # cage no structure has the reference angles, so angles are not judged after the force field.
        if left.bond > SOUND.bond or left.is_within(SOUND) or not strain.is_within(SOUND):
            strain, positions, limits = left._replace(angle=0), polished, BEARABLE_IN_A_FORCE_FIELD
            if has_converged and strain.is_within(UNREMARKABLE_AT_A_MINIMUM):
                return positions, ""
    if not strain.is_within(limits):
        raise ChemtreesError(f"it is too crowded: at best {strain.beyond(SOUND)}")
    return positions, strain.beyond(SOUND)


def _small_alkane(mol: Chem.Mol) -> Array | None:
    """Its positions at a minimum of the force field. None for other molecules, and for very crowded ones."""
    skeleton = None if marked_atoms(mol) else small_alkane_skeleton(mol, small_alkanes.MOST_CARBONS)
    if skeleton is None:
        return None
    around = all_edges(mol).neighbours()
    hydrogens = [[other for other in around[atom] if other >= len(skeleton)] for atom in range(len(skeleton))]
    start = small_alkanes.lattice_positions(skeleton, hydrogens)
    if start is None or not minimise(with_positions(mol, start, is_3d=True)):
        return None
    positions = mol.GetConformer().GetPositions()
    longest = max(
        math.dist(positions[u], positions[v]) for u, others in enumerate(skeleton) for v in [u, *others]
    )
    return positions if longest <= _CARBON_BOND * (1 + UNREMARKABLE_AT_A_MINIMUM.bond) else None


def _best_of_tries(
    force_field: ForceField, bodies: list[RigidBody], most_tries: int = _MOST_TRIES
) -> tuple[Restraints, Array, Strain]:
    size, tries = force_field.edges.size, []
    for seed in range(SEED, SEED + max(1, min(most_tries, _TRIES_TIMES_ATOMS // size))):
        grown = grow(
            with_progress(bodies, "groups of atoms placed"),
            size,
            force_field.template,
            force_field.torsions,
            seed,
        )
        restraints = force_field.restraints(grown)
        (positions,) = deque(
            with_progress(relaxation(restraints, grown, bodies, seed), "rounds of relaxing"), maxlen=1
        )
        tries.append((restraints, positions, restraints.strain(positions)))
        if tries[-1][2].is_within(SOUND):
            return tries[-1]
    return min(tries, key=lambda attempt: attempt[2].bond)


def _try_the_centre(mol: Chem.Mol, bodies: list[RigidBody]) -> None:
    """Refuse early a large molecule whose centre alone is hopelessly strained.

    The rest can only add to that.
    """
    atoms: set[int] = set()
    for body in bodies:
        if len(atoms) < _ATOMS_IN_A_TRIAL:
            atoms.update(body.atoms)
    bonds = {
        bond.GetIdx()
        for atom in atoms
        for bond in mol.GetAtomWithIdx(atom).GetBonds()
        if bond.GetOtherAtomIdx(atom) in atoms
    }
    centre = Chem.PathToSubmol(mol, sorted(bonds))
    Chem.RemoveStereochemistry(centre)
    if Chem.SanitizeMol(centre, catchErrors=True) != Chem.SANITIZE_NONE:
        return
    try:
        force_field = ForceField(Chem.AddHs(centre))
    except ChemtreesError:  # the cut has left an atom that no force field covers
        return
    _, _, strain = _best_of_tries(force_field, bodies_of(force_field.edges), most_tries=1)
    if strain.bond > HOPELESS_BOND:
        raise ChemtreesError(f"it is too crowded: in its centre alone {strain.beyond(SOUND)}")


def _require_room(bodies: list[RigidBody], is_hydrogen: Array) -> None:
    """Refuse at once a molecule that cannot fit in space.

    However it folds, the atoms within r bonds of its centre lie in a ball.
    """
    reach_of, reaches = {bodies[0]: 0}, []
    for body in bodies:
        reach = reach_of.pop(body) + len(body.atoms) // 2
        reaches += [reach] * int((~is_hydrogen[body.atoms]).sum())
        reach_of |= {port.body: reach + 1 for port in body.ports}
    within = np.cumsum(np.bincount(reaches or [0]))
    balls = 4 / 3 * math.pi * (_REACH_OF_A_BOND * np.arange(len(within)) + _REACH_OF_AN_ATOM) ** 3
    bonds = int((balls / within.clip(min=1)).argmin())
    if (volume := balls[bonds] / max(within[bonds], 1)) < _LEAST_VOLUME:
        raise ChemtreesError(
            f"it is too crowded: the {within[bonds]:,} heavy atoms within {bonds} bonds of its centre "
            f"would have {volume:.1f} Å³ each, and need over {_LEAST_VOLUME}"
        )
