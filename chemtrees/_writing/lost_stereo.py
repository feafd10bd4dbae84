"""Stereochemistry and isotopes at the limits of a format.

Where the file would show another isomer, that is an error. A note tells only of what the format has no place
for: a graph has no stereochemistry, and XYZ and PDB have one geometry and no isotopes.
"""

import re

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.parsing import parse_smiles
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.sanitising import finished
from chemtrees._molecules.smiles.mol_smiles import MAX_CANONICAL_ATOMS, smiles_of_mol
from chemtrees._molecules.stereo import (
    Stereo,
    all_double_bonds,
    double_bonds_of,
    has_other_centres,
    has_relative_centres,
    marked_atoms,
)
from chemtrees._notes import warn_of

_ISOTOPE = Chem.MolFromSmarts("[!0]")


def note_loss_in_a_graph(mol: Chem.Mol, name: str) -> None:
    if marked_atoms(mol) or Stereo.of(mol):
        text = "has stereochemistry, which a graph cannot hold; use smi or sdf to keep it"
        warn_of("graph without stereo", _about(name, text), "structure")


def note_loss_in_xyz_or_pdb(mol: Chem.Mol, name: str) -> None:
    if mol.HasSubstructMatch(_ISOTOPE):
        text = "has isotopes, which xyz and pdb cannot hold; use sdf to keep them"
        warn_of("lost isotopes", _about(name, text), "structure")
    if has_relative_centres(mol):
        text = "is a mixture of stereoisomers, and xyz and pdb hold the one that is drawn; use sdf for all"
        warn_of("one of a mixture", _about(name, text), "structure")


def require_placeable_centres(mol: Chem.Mol, name: str) -> None:
    """The coordinates that we make know only tetrahedral centres. Cisplatin could come out trans."""
    has_its_own = mol.GetNumConformers() and mol.GetConformer().Is3D()
    if not has_its_own and has_other_centres(mol):
        text = "has a stereocentre that is not tetrahedral, and we make no coordinates for one; use smi"
        raise ChemtreesError(_about(name, text))


def smiles_of_the_isomer(mol: Chem.Mol, name: str) -> str:
    """Its SMILES with all its stereochemistry. Groups of relative stereocentres make it a CXSMILES."""
    smiles = smiles_of_mol(mol)
    require_same_isomer(mol, smiles, name)
    if not has_relative_centres(mol):
        return smiles
    if mol.GetNumAtoms() > MAX_CANONICAL_ATOMS or smiles != Chem.MolToSmiles(mol):  # we spelled it ourselves
        text = "has groups of relative stereocentres, which its SMILES would show as absolute; use sdf"
        raise ChemtreesError(_about(name, text))
    return Chem.MolToCXSmiles(mol, Chem.SmilesWriteParams(), Chem.CXSmilesFields.CX_ENHANCEDSTEREO)


def require_same_isomer(mol: Chem.Mol, smiles: str, name: str) -> None:
    """Refuse a SMILES of ours that has lost a mark of the molecule, or gained one."""
    if has_other_centres(mol) and not re.search("@[A-GI-Z]", smiles):
        text = "has a stereocentre that is not tetrahedral, which we cannot write in this SMILES"
        raise ChemtreesError(_about(name, f"{text}; remove its mark to leave it open"))

    # The marks of two double bonds also mark an open one that lies between them.
    marked = len(double_bonds_of(mol))
    if 1 < marked < len(all_double_bonds(mol)):
        with quiet_rdkit:
            if len(double_bonds_of(finished(parse_smiles(smiles)))) > marked:
                text = "has an open double bond between marked ones, which SMILES cannot keep open"
                raise ChemtreesError(_about(name, f"{text}; mark it too, or use sdf"))


def _about(name: str, text: str) -> str:
    return f"{brief(name) if name else 'a molecule'} {text}"
