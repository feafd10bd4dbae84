"""Write molecules with stars as the rules of a family.

A dendron is a branch with one head and some tails, whose every tail carries a smaller dendron. A chain is a
dendron with one tail, so `DendronRules` serves both.
"""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rdkit import Chem

from chemtrees._members.rules.origins import Use
from chemtrees._molecules.bond_types import ORDER_OF_TYPE
from chemtrees._molecules.polymers.repeat_units import EndGroup
from chemtrees._molecules.polymers.stars import atom_at, bond_at, stars_of

_TAIL_MARK = 2  # an isotope, by which a tail's star is found again in the SMILES


class Spelling(NamedTuple):
    """A right side, and the atoms of `mol` in the order in which it has them."""

    text: str
    mol: Chem.Mol
    atoms: list[int]


class Placed(NamedTuple):
    """A unit or end group in a member. `numbers` gives the member's atom for each of the molecule's.

    A star has the number of the neighbour that it stands for. It has none at an end that hydrogens close.
    """

    mol: Chem.Mol
    numbers: dict[int, int]


class DendronRules:
    """The rules of a family that grows from one branch, whose `stars` are its head and then its tails.

    For the branch *CCN(*)* with the end group *O, and B as its `part`, they are:

        B[1] = CCN({E[1]}){E[1]}
        B[k] = CCN({B[k-1]}){B[k-1]}
        ...
        E[1] = O

    `top` has the lines in the middle, which define the whole molecule T. Without them, T is a dendron whose
    head is closed by hydrogen. Without an end group, so are the outermost tails.
    """

    def __init__(
        self,
        part: str,
        branch: Chem.Mol,
        stars: Sequence[int],
        top: dict[str, Spelling],
        end: EndGroup | None,
    ) -> None:
        """Spell the `lines`. Their order matters, since a use finds its spelling by the line's number."""
        head, *tails = stars
        last_caps = [] if end else tails
        smaller = "{" + part + "[k-1]}"
        self.lines = {
            f"{part}[1]": spelled(branch, head, last_caps, "{E[1]}"),
            f"{part}[k]": spelled(branch, head, [], smaller),
        }
        if top:
            self.lines |= top
        else:
            self.lines["T[1]"] = spelled(branch, head, [head, *last_caps], "{E[1]}")
            self.lines["T[k]"] = spelled(branch, head, [head], smaller)
        if end:
            self.lines["E[1]"] = spelled(*end)

    @property
    def text(self) -> str:
        return "\n".join(f"{left} = {spelling.text}" for left, spelling in self.lines.items())

    def placed(self, uses: Sequence[Use]) -> list[Placed]:
        """The pieces of a member, each before those that hang from it. Their heads have no numbers yet."""
        spellings = list(self.lines.values())
        pieces = []
        for numbers, _, right_side in uses:
            assert right_side
            _, mol, atoms = spellings[right_side.line - 1]
            if atoms:  # a line that only joins two references has none
                pairs = zip(atoms, numbers, strict=True)
                pieces.append(Placed(mol, {atom: number for atom, number in pairs if number is not None}))
        return pieces


def spelled(
    whole: Chem.Mol, first: int, capped: Collection[int] = (), reference: str = "", has_a_parent: bool = True
) -> Spelling:
    """The text from the atom at the star `first` on. That star is left out, if it stands for a parent.

    The `capped` stars become hydrogens, and all others the reference.
    """
    mol = Chem.RWMol(whole)
    Chem.RemoveStereochemistry(mol)
    mol.UpdatePropertyCache(strict=False)
    for bond in [bond for bond in mol.GetBonds() if bond.GetBondType() == Chem.BondType.DATIVE]:
        bond.SetBondType(Chem.BondType.SINGLE)  # rules have no dative bond, so it is written with charges
        for atom, change in ((bond.GetBeginAtom(), 1), (bond.GetEndAtom(), -1)):
            atom.SetNumExplicitHs(atom.GetTotalNumHs())
            atom.SetNoImplicit(True)
            atom.SetFormalCharge(atom.GetFormalCharge() + change)
        mol.UpdatePropertyCache(strict=False)
    head = first if has_a_parent and first not in capped else None
    for number in stars_of(whole):
        star = Chem.Atom(0)
        star.SetIsotope(0 if number == head else _TAIL_MARK)
        mol.ReplaceAtom(number, star)
    for number in sorted(capped, reverse=True):
        end = mol.GetAtomWithIdx(atom_at(mol, number))
        end.SetNumExplicitHs(end.GetTotalNumHs() + ORDER_OF_TYPE[bond_at(mol, number).GetBondType()])
        end.SetNoImplicit(True)
        mol.RemoveAtom(number)
        mol.UpdatePropertyCache(strict=False)
    kept = [atom for atom in range(whole.GetNumAtoms()) if atom not in capped]
    options = Chem.SmilesWriteParams()
    options.canonical, options.cleanStereo = False, False
    options.rootedAtAtom = kept.index(atom_at(whole, first) if head is None else head)
    # The head's star and its bond are left out. Beside a metal, RDKit writes that star in brackets.
    smiles = re.sub(r"^(\*|\[\*\])[-=#]?", "", Chem.MolToSmiles(mol, options))
    order = [kept[int(atom)] for atom in re.findall(r"\d+", mol.GetProp("_smilesAtomOutputOrder"))]
    return Spelling(
        smiles.replace(f"[{_TAIL_MARK}*]", reference), whole, [atom for atom in order if atom != head]
    )
