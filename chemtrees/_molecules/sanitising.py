"""Let RDKit sanitise a molecule, and perceive its rings, aromaticity and stereochemistry."""

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.kekule import kekulize_by_ring_system
from chemtrees._molecules.large_rings import (
    FEWEST_RINGS_TO_GIVE_UP,
    is_large_with_rings,
    is_past_the_ring_search,
)
from chemtrees._molecules.meaningless_marks import drop_meaningless_marks
from chemtrees._molecules.smiles.mol_smiles import MAX_CANONICAL_ATOMS
from chemtrees._molecules.stereo import double_bonds_of, marked_atoms, perceive, tag_allenes

# The steps that can reject a molecule, but for the Kekulé search.
_VALENCE_STEPS = Chem.SANITIZE_CLEANUP | Chem.SANITIZE_CLEANUP_ORGANOMETALLICS | Chem.SANITIZE_PROPERTIES
_REJECTING_STEPS = _VALENCE_STEPS | Chem.SANITIZE_KEKULIZE


def sanitised(mol: Chem.Mol, fully: bool = True) -> Chem.Mol:
    """The sanitised molecule, which may be a copy. Unless `fully`, do only the steps that could reject it.

    Those steps leave out the rings of a large molecule, since perceiving them can take cubic time. A ring
    system that is past RDKit's limit never gets more than those steps.
    """
    if fully:
        tag_allenes(marked_atoms(mol))
    is_large = is_large_with_rings(mol)
    if is_large and fully:
        kekulize_by_ring_system(mol)
    if fully and not (is_large and is_past_the_ring_search(mol)):
        steps = Chem.SANITIZE_ALL
    elif is_large:
        steps = _VALENCE_STEPS
    else:
        steps = _REJECTING_STEPS
    try:
        return _after_steps(mol, steps)
    except Exception as error:
        raise ChemtreesError(f"RDKit rejects the structure: {' '.join(str(error).split())[:200]}") from None


def _after_steps(mol: Chem.Mol, steps: Chem.SanitizeFlags) -> Chem.Mol:
    """Where RDKit gives up its search for a Kekulé form, start again from one of ours."""
    may_give_up = mol.GetNumBonds() - mol.GetNumAtoms() + 1 >= FEWEST_RINGS_TO_GIVE_UP
    untouched = Chem.Mol(mol) if may_give_up else None  # a search that fails leaves `mol` half changed
    try:
        Chem.SanitizeMol(mol, steps)
    except Chem.KekulizeException as error:
        if untouched is None:
            raise
        try:
            kekulize_by_ring_system(untouched)
        except ChemtreesError:
            raise error from None
        Chem.SanitizeMol(untouched, steps)
        return untouched
    return mol


def finished(parsed: Chem.Mol) -> Chem.Mol:
    """A copy that is ready for the rest of RDKit: rings, aromaticity and stereochemistry perceived."""
    mol = Chem.Mol(parsed)
    marked_directly = double_bonds_of(mol)  # as CXSMILES marks them with c: and t:, without / and \\
    Chem.SetBondStereoFromDirections(mol)
    mol = sanitised(mol)
    if is_past_the_ring_search(mol):  # without its rings no mark can be judged, so all are kept
        return mol
    if mol.GetNumHeavyAtoms() > MAX_CANONICAL_ATOMS:  # RDKit would take minutes to rank the atoms
        drop_meaningless_marks(mol)
    else:
        perceive(mol, bool(marked_directly))
    return mol
