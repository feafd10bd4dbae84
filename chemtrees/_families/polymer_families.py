"""The family of a repeat unit, or of a core and a branch."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._families.definitions import ByNumberedUnit, ByRules, Definition
from chemtrees._families.family import Family

if TYPE_CHECKING:
    from rdkit import Chem

    Drawn: TypeAlias = str | Chem.Mol | os.PathLike[str]  # a SMILES, a molecule or a molfile


def polymer(
    unit: Drawn,
    *,
    start: Drawn | None = None,
    end: Drawn | None = None,
    tacticity: str | None = None,
    seed: int = 0,
    cyclic: bool = False,
    name: str | None = None,
) -> Family:
    """The chains of a repeat unit: order k has k units, head to tail.

    Parameters
    ----------
    unit : str, rdkit.Chem.Mol or path
        A SMILES or a molfile with two stars for the bonds to its neighbours: `*`, `[*:1]` or `[1*]`.
        The first, or the one with the lower number, is the head. A unit that meets the next at m places has
        the atom-map numbers 1 to 2m, and m + i meets i. On stars they make bonds; on atoms, shared atoms.
        A unit with three stars gives a dendron, whose order k has k layers.
    start, end : str, rdkit.Chem.Mol or path, optional
        Groups with one star, such as `*O`, for the first unit's head and the last one's tail. By default
        both ends have hydrogens.
    tacticity : str, optional
        `isotactic`, `syndiotactic` or `atactic`, for the unit's unmarked stereocentres in the backbone.
        Without it they stay open, except in 3D, which is atactic.
    seed : int
        Decides the centres of an atactic chain.
    cyclic : bool
        The last unit meets the first.
    name : str, optional
        What files and pictures call the members. By default it is made of the tacticity and the parts.

    Returns
    -------
    Family
        Its first order is 1, or 3 if it is cyclic.

    Raises
    ------
    ChemtreesError
        If the SMILES is bad, or its meeting places are missing or do not match; or if an option does not
        apply to this unit.

    Examples
    --------
    >>> import chemtrees as ct
    >>> polystyrene = ct.polymer("*CC(*)c1ccccc1")
    >>> polystyrene.smiles(2), polystyrene.wiener(1000)
    ('CC(c1ccccc1)CCc1ccccc1', 21453256000)
    >>> ct.polymer("*O[C@H](C)C(=O)*", end="*O").smiles(2)
    'O[C@H](C)C(=O)O[C@H](C)C(=O)O'
    """
    return family_of_a_unit(unit, _own_name(name), start, end, tacticity, seed, cyclic)


def dendrimer(
    core: Drawn | None, branch: Drawn, end: Drawn | None = None, *, name: str | None = None
) -> Family:
    """The dendrimers of a core and a branch: order k has k layers of branches.

    Parameters
    ----------
    core : str, rdkit.Chem.Mol or path
        A SMILES, a molecule or a molfile, with a star for each branch. None gives a dendron, from order 1 on.
    branch : str, rdkit.Chem.Mol or path
        Its first star, or the one with the lowest number, is its head. The others are its tails.
    end : str, rdkit.Chem.Mol or path, optional
        A group with one star, for each tail of the last layer. By default those carry hydrogens.
    name : str, optional
        What files and pictures call the members. By default it is made of the parts' SMILES.

    Returns
    -------
    Family
        Order 0 is the core alone.

    Raises
    ------
    ChemtreesError
        If a part is unreadable or lacks its stars, or if the bonds to the stars do not match.

    Examples
    --------
    >>> import chemtrees as ct
    >>> pamam = ct.dendrimer("*N(*)CCN(*)*", "*CCC(=O)NCCN(*)*")
    >>> pamam.smiles(0), pamam.formula("size").expression
    ('NCCN', 32*2**k - 28)
    """
    return family_of_a_unit(branch, _own_name(name), end=end, core=core, is_a_dendrimer=True)


def _own_name(name: object) -> str | None:
    if name is None or (isinstance(name, str) and name.strip()):
        return name
    raise ChemtreesError(f"the name must be some text, such as 'polystyrene', not {brief(name)}")


def family_of_a_unit(
    unit: object,
    name: str | None,
    start: object = None,
    end: object = None,
    tacticity: str | None = None,
    seed: int = 0,
    cyclic: bool = False,
    core: object = None,
    is_a_dendrimer: bool = False,
) -> Family:
    """The family of a repeat unit, or of a branch.

    Without a `name` it is named after all that decides its molecules, so that their files differ in name.
    """
    from chemtrees._molecules.polymers.chain_stereo import ChainStereo
    from chemtrees._molecules.polymers.chains import TwoStarChain
    from chemtrees._molecules.rdkit_log import quiet_rdkit
    from chemtrees._molecules.smiles.mol_smiles import smiles_of_mol
    from chemtrees._reading import polymers

    is_a_dendrimer |= core is not None
    with prefixed("the branch: " if is_a_dendrimer else ""):
        smiles, mol = polymers.named_mol(unit)
    ends = polymers.Ends.of(start, end, cyclic)
    first, last = (group and smiles_of_mol(group.mol) for group in (ends.start, ends.end))
    parts = "+".join(filter(None, [first, smiles, last]))
    files = [str(Path(x).absolute()) for x in (unit, core, start, end) if polymers.is_molfile_path(x)]
    definition: Definition
    with quiet_rdkit, polymers.errors_about(brief(name or smiles)):
        if is_a_dendrimer or polymers.is_a_branch(mol):
            core_name, tree = polymers.dendrimer_of(core, mol, ends)
            definition = ByRules(tree.rules, name or (f"{core_name}+{parts}" if core_name else parts), tree)
        elif isinstance(chain := ends.chain_of(mol), TwoStarChain):
            stereo = ChainStereo(chain, tacticity, seed)
            return Family(ByRules(chain.rules, name or stereo.prefix + parts, stereo), files)
        else:
            definition = ByNumberedUnit(smiles, name or (f"cyclo-{parts}" if cyclic else parts), chain)
        if tacticity is not None:
            raise ChemtreesError("tacticity is for an open chain of a unit with two stars")
        return Family(definition, files)
