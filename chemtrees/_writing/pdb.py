"""Write PDB files that simulation programs load whole.

They need residues, unique atom names, and numbers that keep within their columns.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from string import ascii_uppercase

import numpy as np
from rdkit import Chem

from chemtrees._coordinates.conformers import with_positions
from chemtrees._errors import ChemtreesError, brief
from chemtrees._graphs.edge_list import Array
from chemtrees._molecules.kekule import in_a_kekule_form, kekulize_by_ring_system
from chemtrees._molecules.large_rings import is_large_with_rings
from chemtrees._molecules.mol_graph import all_edges

Residues = Sequence[list[int]]  # the atoms of each, without the hydrogens that were added

_LOWEST, _HIGHEST = -999.999, 9999.999  # Å; a coordinate has eight columns
_MOST_ATOMS, _MOST_RESIDUES_IN_A_CHAIN, _MOST_MODELS, _HIGHEST_CHARGE = 99_999, 9_999, 9_999, 9
_NAME_COLUMNS, _LONGEST_TITLE = 4, 70
_UNKNOWN_LIGAND = "UNL"


def pdb_models(molecules: Iterable[tuple[Chem.Mol, Residues]]) -> Iterator[str]:
    """Readers stop at the first END, so each molecule is a model."""
    graphs = set()
    for number, (mol, residues) in enumerate(molecules, start=1):
        if number > _MOST_MODELS:
            raise ChemtreesError(f"PDB has columns for only {_MOST_MODELS:,} models; use sdf")
        block = _block(mol, residues)
        graphs.add(hash(re.sub(r"(?m)^COMPND.*\n|(?<=^(?:HETATM|ATOM  ).{24}).{24}", "", block)))
        if len(graphs) > 1:
            raise ChemtreesError(
                "the models of a PDB file are shapes of one molecule, and these molecules differ; "
                "write them to a folder, as with -o mols/ --format pdb, or to one sdf file"
            )
        yield f"MODEL {number:8}\n{block}ENDMDL\n"
    yield "END\n"


def _block(mol: Chem.Mol, residues: Residues) -> str:
    name = mol.GetProp("_Name")
    if mol.GetNumAtoms() > _MOST_ATOMS:
        raise ChemtreesError(
            f"{brief(name)} has more atoms than the {_MOST_ATOMS:,} that PDB can number; use sdf"
        )
    atoms = list(map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())))
    if any(abs(atom.GetFormalCharge()) > _HIGHEST_CHARGE for atom in atoms):
        raise ChemtreesError(f"{brief(name)} has a charge that the one column of PDB cannot hold; use sdf")
    if atoms:
        with_positions(mol, _within_the_columns(mol.GetConformer().GetPositions(), name), is_3d=True)
    if atoms and not atoms[0].GetPDBResidueInfo():  # a molecule from a PDB file keeps its own residues
        mol = Chem.RenumberAtoms(mol, _name_atoms(mol, atoms, residues))
    if is_large_with_rings(mol):
        kekulize_by_ring_system(mol)
    mol.SetProp("_Name", name[:_LONGEST_TITLE])
    return in_a_kekule_form(mol, Chem.MolToPDBBlock).removesuffix("END\n")


def _within_the_columns(positions: Array, name: str) -> Array:
    """Move the molecule as little as it needs.

    A very long one is also laid along the diagonal of the space.
    """
    if np.ptp(positions, axis=0).max() > _HIGHEST - _LOWEST:
        centred = positions - positions.mean(axis=0)
        own_axes = np.linalg.svd(centred, full_matrices=False)[2]
        diagonal_axes = np.array([[1, 1, 1], [1, -1, 0], [1, 1, -2]]) / np.sqrt([[3], [2], [6]])
        rotation = own_axes.T @ diagonal_axes[: len(own_axes)]
        positions = centred @ (rotation if np.linalg.det(rotation) > 0 else -rotation)  # never a mirror image
    if np.ptp(positions, axis=0).max() > _HIGHEST - _LOWEST:
        raise ChemtreesError(f"{brief(name)} is too long for the coordinate columns of PDB; use sdf or xyz")
    return (
        positions
        + (_LOWEST - positions.min(axis=0)).clip(min=0)
        - (positions.max(axis=0) - _HIGHEST).clip(min=0)
    )


def _name_atoms(mol: Chem.Mol, atoms: list[Chem.Atom], residues: Residues) -> list[int]:
    """Give each atom its name and residue. Returns the atoms in the order in which they must be written."""
    symbols = [atom.GetSymbol().upper() for atom in atoms]
    neighbours = all_edges(mol).neighbours()
    hydrogens = {
        a
        for a, symbol in enumerate(symbols)
        if symbol == "H" and [symbols[b] != "H" for b in neighbours[a]] == [True]
    }
    hydrogens_at = [[other for other in around if other in hydrogens] for around in neighbours]
    names: dict[object, str] = {}
    order: list[int] = []
    groups = [
        part
        for own in residues or [list(range(len(atoms)))]
        for part in _cut([atom for atom in own if atom not in hydrogens], hydrogens_at, symbols)
    ]
    for number, heavy in enumerate(groups):
        place = {atom: position for position, atom in enumerate(heavy)}
        pattern = tuple(
            (
                symbols[atom],
                len(hydrogens_at[atom]),
                *sorted(place.get(other, -1) for other in neighbours[atom]),
            )
            for atom in heavy
        )
        name = names.setdefault(pattern, f"R{len(names) + 1:02}" if len(names) < 99 else f"{len(names) + 1}")
        chain, number_in_chain = divmod(number, _MOST_RESIDUES_IN_A_CHAIN)
        counts: Counter[str] = Counter()
        for atom in [*heavy, *(hydrogen for owner in heavy for hydrogen in hydrogens_at[owner])]:
            counts[symbols[atom]] += 1
            info = Chem.AtomPDBResidueInfo(
                _atom_name(symbols[atom], counts[symbols[atom]]), isHeteroAtom=True
            )
            info.SetResidueName(name if residues and len(name) == 3 else _UNKNOWN_LIGAND)
            info.SetResidueNumber(number_in_chain + 1)
            info.SetChainId(ascii_uppercase[chain] if len(groups) > 1 else " ")
            atoms[atom].SetMonomerInfo(info)
            order.append(atom)
    return order if len(groups) > 1 else sorted(order)


def _cut(heavy: list[int], hydrogens_at: list[list[int]], symbols: list[str]) -> list[list[int]]:
    """Cut a residue that has more atoms of one element than its names can number."""
    parts: list[list[int]] = []
    counts: Counter[str] = Counter()
    for atom in heavy:
        added = Counter(symbols[other] for other in [atom, *hydrogens_at[atom]])
        counts += added
        if not parts or any(len(f"{symbol}{counts[symbol]}") > _NAME_COLUMNS for symbol in added):
            parts.append([])
            counts = added
        parts[-1].append(atom)
    return parts


def _atom_name(symbol: str, number: int) -> str:
    """An element of one letter stands in the second column, if the name leaves room for that."""
    name = f"{symbol}{number}"
    return f"{name:4}" if len(symbol) == 2 or len(name) == _NAME_COLUMNS else f" {name:3}"
