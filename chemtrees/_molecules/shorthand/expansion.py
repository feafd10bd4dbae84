"""Expand the shorthand in a drawn molecule: labels, repeat brackets and special bonds.

A molecule's graph is taken from the result.
"""

from rdkit import Chem

from chemtrees._molecules.shorthand import bonds, labels, repeats
from chemtrees._notes import Note

_PLAIN_SEARCH = Chem.SubstructMatchParameters()
_PLAIN_SEARCH.recursionPossible = _PLAIN_SEARCH.uniquify = False


def has_shorthand(mol: Chem.Mol) -> bool:
    """Whether the molecule may have shorthand, by a test that is quick enough for every molecule.

    It misses multicentre bonds, which always have a dummy atom.
    """
    return bool(
        mol.HasSubstructMatch(labels.LABELLED_ATOM, _PLAIN_SEARCH)
        or len(Chem.GetMolSubstanceGroups(mol))
        or mol.HasProp(repeats.LINK_NODES)
        or mol.HasSubstructMatch(bonds.HYDROGEN_BOND, _PLAIN_SEARCH)
    )


def as_meant(drawn: Chem.Mol) -> tuple[Chem.Mol, list[Note]]:
    """The molecule with its shorthand expanded. The caller's molecule is not changed."""
    may_have_dummy = drawn.GetNumHeavyAtoms() < drawn.GetNumAtoms()
    if not (has_shorthand(drawn) or (may_have_dummy and drawn.HasSubstructMatch(bonds.MULTICENTRE_BOND))):
        return drawn, []
    mol = Chem.RWMol(drawn)
    notes: list[Note] = []
    bonds.drop_hydrogen_bonds(mol)
    no_atoms = bonds.spread_haptic_bonds(mol) | set(labels.lone_pairs(mol))
    units = repeats.bracketed_units(mol)
    gained = labels.expand_labels(mol)
    for unit in units:
        unit.atoms.update(new for atom in unit.atoms & gained.keys() for new in gained[atom])
    if units or mol.GetNumAtoms() > drawn.GetNumAtoms():
        mol.RemoveAllConformers()  # the new atoms have no place
    Chem.ClearMolSubstanceGroups(mol)
    if not units:
        _keep_unexpanded_brackets(drawn, mol, gained)
    else:
        for unit in units:
            unit.atoms -= no_atoms
        notes = repeats.write_out(mol, units)
        mol.ClearProp(repeats.LINK_NODES)
    for atom in sorted(no_atoms, reverse=True):
        mol.RemoveAtom(atom)
    mol.ClearComputedProps()
    mol.UpdatePropertyCache(strict=False)
    for unit in units:
        if isinstance(unit.times, str):
            unit.atoms = {atom - sum(removed < atom for removed in no_atoms) for atom in unit.atoms}
            raise repeats.NoNumberOfUnits(repeats.OpenUnit(mol.GetMol(), unit))
    return mol.GetMol(), notes[:1]


def _keep_unexpanded_brackets(drawn: Chem.Mol, mol: Chem.RWMol, gained: dict[int, range]) -> None:
    """Copy the S-groups that still mean something. One that was expanded would be expanded again."""
    for bracket in Chem.GetMolSubstanceGroups(drawn):
        replaced = [atom for atom in bracket.GetAtoms() if atom in gained]
        if not (bonds.is_marvins_multicentre(bracket) or (replaced and bracket.GetProp("TYPE") == "SUP")):
            kept = Chem.AddMolSubstanceGroup(mol, bracket)
            kept.SetAtoms([*bracket.GetAtoms(), *(new for atom in replaced for new in gained[atom])])
