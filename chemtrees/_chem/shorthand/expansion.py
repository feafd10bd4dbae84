"""From a molecule as it is drawn to the one that is meant. Every graph is taken from the second."""

from rdkit import Chem

from chemtrees._chem.notes import Note
from chemtrees._chem.shorthand import bonds, labels, repeats


def has_shorthand(mol: Chem.Mol) -> bool:
    """Quick, since every molecule is asked. A multicentre bond ends at a dummy atom, which is not heavy."""
    return bool(
        mol.HasSubstructMatch(labels.LABELLED_ATOM)
        or len(Chem.GetMolSubstanceGroups(mol))
        or mol.HasProp(repeats.LINK_NODES)
        or mol.HasSubstructMatch(bonds.HYDROGEN_BOND)
        or (mol.GetNumHeavyAtoms() < mol.GetNumAtoms() and mol.HasSubstructMatch(bonds.MULTICENTRE_BOND))
    )


def as_meant(drawn: Chem.Mol) -> tuple[Chem.Mol, list[Note]]:
    """The molecule itself if it has no shorthand, or else a copy; and the guesses that were made."""
    if not has_shorthand(drawn):
        return drawn, []
    mol = Chem.RWMol(drawn)
    notes: list[Note] = []
    bonds.drop_hydrogen_bonds(mol)
    no_atoms = bonds.spread_haptic_bonds(mol) | set(labels.lone_pairs(mol))
    units = repeats.repeat_units(mol, notes)
    for atom, gained in labels.expand_labels(mol, notes).items():
        for unit in units:
            if atom in unit.atoms:
                unit.atoms.update(gained)
    if units or mol.GetNumAtoms() > drawn.GetNumAtoms():
        mol.RemoveAllConformers()  # the new atoms have no place
    if units:
        Chem.ClearMolSubstanceGroups(mol)
        Chem.RemoveStereochemistry(mol)  # joining the copies reorders neighbours
        for unit in units:
            unit.atoms -= no_atoms
        repeats.write_out(mol, units, notes)
        mol.ClearProp(repeats.LINK_NODES)
    for atom in sorted(no_atoms, reverse=True):
        mol.RemoveAtom(atom)
    mol.ClearComputedProps()
    mol.UpdatePropertyCache(strict=False)
    return mol.GetMol(), list({note.kind: note for note in reversed(notes)}.values())
