"""Read a repeat unit with two stars, and the groups that end its chains."""

from collections.abc import Sequence
from typing import NamedTuple

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._molecules.bond_types import ORDER_OF_TYPE
from chemtrees._molecules.mol_graph import all_edges, skeleton
from chemtrees._molecules.polymers.stars import bond_at, is_on_one_heavy_atom, stars_from_the_head, stars_of

MAX_UNIT_ATOMS = 1_000


class RepeatUnit(NamedTuple):
    """One connected molecule, and its two stars."""

    mol: Chem.Mol
    head: int
    tail: int


class EndGroup(NamedTuple):
    mol: Chem.Mol
    star: int


def end_group(mol: Chem.Mol) -> EndGroup | None:
    """None for a plain hydrogen, which is the default."""
    if mol.GetNumHeavyAtoms() > MAX_UNIT_ATOMS:
        raise ChemtreesError(f"an end group is past the limit of {MAX_UNIT_ATOMS:,} heavy atoms")
    if Chem.MolToSmiles(mol) == "*[H]":
        return None
    stars = stars_of(mol)
    if len(stars) != 1:
        raise ChemtreesError(f"an end group has one star (*), as in *O, and this has {len(stars)}")
    if len(Chem.GetMolFrags(mol)) > 1:
        raise ChemtreesError("an end group is one connected molecule; leave out its counter-ions")
    if not is_on_one_heavy_atom(mol, stars[0]):
        raise ChemtreesError("the star of an end group must have one bond, to a heavy atom, as in *O")
    return EndGroup(mol, stars[0])


def repeat_unit(mol: Chem.Mol, drop_other_fragments: bool = False) -> RepeatUnit:
    stars = stars_of(mol)
    if len(stars) != 2:
        advice = "mark the two bonds to its neighbours, as in *CC(*)C"
        if len(stars) > 2:
            advice = "keep the two that continue the chain, or take it as the family of a dendron"
        raise ChemtreesError(f"a repeat unit has two stars (*), and this has {len(stars)}; {advice}")
    mol = fragment_of_the_unit(mol, stars, drop_other_fragments)
    head, tail = stars_from_the_head(mol)
    require_matching_stars(mol, head, tail)
    return RepeatUnit(mol, head, tail)


def fragment_of_the_unit(mol: Chem.Mol, places: Sequence[int], drop_other_fragments: bool) -> Chem.Mol:
    """The fragment that holds the places at which the unit meets its neighbours."""
    if mol.GetNumHeavyAtoms() > MAX_UNIT_ATOMS:
        raise ChemtreesError(f"a repeat unit is past the limit of {MAX_UNIT_ATOMS:,} heavy atoms")
    fragments = Chem.GetMolFrags(mol)
    position = next(position for position, atoms in enumerate(fragments) if places[0] in atoms)
    if not set(places) <= set(fragments[position]):
        raise ChemtreesError("its meeting places are in different fragments; bond them all to one unit")
    if len(fragments) > 1 and not drop_other_fragments:
        raise ChemtreesError(
            "a repeat unit is one connected molecule; leave out its counter-ions, or use "
            "describe --largest-fragment (largest_fragment=True)"
        )
    return Chem.GetMolFrags(mol, asMols=True, sanitizeFrags=False)[position]


def require_matching_stars(mol: Chem.Mol, head: int, tail: int) -> None:
    """Refuse two stars that cannot stand for one bond."""
    if not all(is_on_one_heavy_atom(mol, star) for star in (head, tail)):
        raise ChemtreesError("each star must have one bond, to a heavy atom of the unit, as in *CC(*)C")
    kinds = {bond_at(mol, star).GetBondType() for star in (head, tail)}
    if len(kinds) > 1 or not kinds <= ORDER_OF_TYPE.keys():
        raise ChemtreesError(
            "the bonds to the two stars do not match; make both single, both double or both triple"
        )


def skeleton_of(mol: Chem.Mol) -> Chem.Mol:
    """The molecule with carbons for its heavy atoms. An index needs only the graph, whatever the valences."""
    elements = (atom.GetAtomicNum() for atom in mol.GetAtoms())
    return skeleton(all_edges(mol), [6 if element > 1 else element for element in elements])
