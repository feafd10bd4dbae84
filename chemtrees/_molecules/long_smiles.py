"""Parse a long SMILES that has many rings. RDKit's own parser takes quadratic time to close them."""

import re
from collections.abc import Callable

from rdkit import Chem

from chemtrees._families.smiles_syntax import RING_LABEL, RingLabels
from chemtrees._molecules.kekule import add_bond

_TOKEN = re.compile(rf"(\[[^\]]*\]|[BCNOPSFIbcnops*])|([-=#$:]?)({RING_LABEL})|([()])")
_LEFT_TO_RDKIT = re.compile(r"[|~<>]|[/\\][\d%]")


def parsed_without_stereo(smiles: str, parse: Callable[[str], Chem.Mol | None]) -> Chem.Mol | None:
    """Let `parse` read the SMILES without its ring labels, and then add the bonds that close the rings.

    Returns None if the SMILES has no rings or is not of the plain kind. The caller then leaves it to RDKit.
    """
    if _LEFT_TO_RDKIT.search(smiles):
        return None
    rings = RingLabels()
    branch_points: list[int] = []
    kept_text: list[str] = []
    atom_count, current_atom, kept_from = 0, -1, 0
    for match in _TOKEN.finditer(smiles):
        atom, bond, label, bracket = match.groups()
        if atom:
            current_atom = atom_count
            atom_count += 1
        elif bracket == "(":
            branch_points.append(current_atom)
        elif bracket:
            current_atom = branch_points.pop() if branch_points else -1
        else:
            rings.meet(label, current_atom, bond)
            kept_text.append(smiles[kept_from : match.start()])
            kept_from = match.end()
    if rings.still_open or not rings.closures:
        return None
    tree = parse("".join(kept_text) + smiles[kept_from:])
    if tree is None or tree.GetNumAtoms() != atom_count:
        return None
    mol = Chem.RWMol(tree)
    for u, v, bond in rings.closures:
        if u < 0 or u == v or mol.GetBondBetweenAtoms(u, v):
            return None
        add_bond(mol, u, v, bond)
    Chem.RemoveStereochemistry(mol)
    return mol.GetMol()
