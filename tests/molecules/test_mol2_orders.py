"""The bond orders, charges and hydrogens of a MOL2 record that does not state them all."""

import pytest
from molfiles import mol2
from rdkit import Chem


def all_single(smiles, types, hydrogens=True):
    """The molecule with every bond called single. `types` has one type for each heavy atom."""
    mol = Chem.MolFromSmiles(smiles)
    if hydrogens:
        mol = Chem.AddHs(mol)
    types = types.split()
    types += ["H"] * (mol.GetNumAtoms() - len(types))
    atoms = [f"{atom.GetSymbol()}{atom.GetIdx()} {types[atom.GetIdx()]}" for atom in mol.GetAtoms()]
    bonds = [f"{bond.GetBeginAtomIdx() + 1}-{bond.GetEndAtomIdx() + 1}" for bond in mol.GetBonds()]
    return mol2(atoms, " ".join(bonds))


def assert_read_as(record, smiles, note):
    assert record.smiles == Chem.CanonSmiles(smiles)
    assert len(record.notes) == (note is not None)
    assert all(note in text for text in record.notes)


FROM_HYDROGENS = "the hydrogens give the bond orders"


@pytest.mark.parametrize(
    ("smiles", "types", "note"),
    [
        ("c1ccccc1", "C.ar " * 6, FROM_HYDROGENS),
        ("Cc1ccccc1", "C.3 " * 7, FROM_HYDROGENS),
        ("CC#N", "C C N", FROM_HYDROGENS),
        ("C=CC=O", "C.2 C.2 C.2 O.2", FROM_HYDROGENS),
        ("C[N+]#[C-]", "c3 n1 c1", FROM_HYDROGENS),
        ("NC#N", "opls_1 opls_2 opls_3", FROM_HYDROGENS),
        ("ClC(Cl)=C(Cl)Cl", "Cl C.2 Cl C.2 Cl Cl", FROM_HYDROGENS),
        ("C1CCCCC1", "C.3 " * 6, None),
        ("FC(F)(F)[N+](=O)[O-]", "f c3 f f no o o", None),
        ("C[S+](C)C.[Br-]", "C.3 S.3 C.3 C.3 Br", None),
        ("C[P+](C)(C)C", "c3 p5 c3 c3 c3", None),
        ("C[CH]C", "c3 c3 c3", "atom 2 (name 'C1', type 'c3') has too few bonds"),
    ],
)
def test_a_record_with_its_hydrogens_keeps_its_formula(read, smiles, types, note):
    (record,) = read(all_single(smiles, types), "a.mol2")
    assert_read_as(record, smiles, note)


@pytest.mark.parametrize(
    ("smiles", "types", "note"),
    [
        ("Oc1ccccc1", "O.3 " + "C.ar " * 6, "the atom types give the bond orders"),
        ("CC(=O)CC#N", "c3 c o c3 c1 n1", "the atom types give the bond orders"),
        ("CC[N+](=O)[O-]", "c3 c3 no o o", None),
        ("FC(F)(F)N", "f c3 f f n3", None),
        ("CCO", "opls_1 opls_2 opls_3", None),
        ("C12C3C4C1C5C2C3C45", "C " * 8, None),
    ],
)
def test_without_hydrogens_the_types_give_the_orders(read, smiles, types, note):
    (record,) = read(all_single(smiles, types, hydrogens=False), "a.mol2")
    assert_read_as(record, smiles, note)


def test_one_bond_that_is_called_single_among_others(read):
    text = all_single("C=CC=O", "C.2 C.2 C.2 O.2").replace("\n1 1 2 1\n", "\n1 1 2 2\n")
    (record,) = read(text, "a.mol2")
    assert_read_as(record, "C=CC=O", FROM_HYDROGENS)


@pytest.mark.parametrize(
    ("atoms", "bonds", "smiles"),
    [
        (["C1 C.3", "C2 C.3", "C3 C.2", "O1 O.2", "H1 H"], "1-2 2-3 3-4:2 3-5", "CCC=O"),
        (["C1 C.2", "O1 O.2", "H1 H", "H2 H", "O2 O.3"], "1-2:2 1-3 1-4", "C=O.O"),
    ],
)
def test_hydrogens_that_are_plainly_left_out_are_added_with_a_note(read, atoms, bonds, smiles):
    (record,) = read(mol2(atoms, bonds), "a.mol2")
    assert_read_as(record, smiles, "only some hydrogens are listed")


@pytest.mark.parametrize(
    "smiles",
    ["c1cc[n-]c1", "c1c[n-]cn1", "c1ccc2[n-]ccc2c1", "c1nn[n-]n1", "C[n+]1ccccc1", "[N-]=[N+]=Nc1ccccc1"],
)
def test_a_ring_nitrogen_never_gets_two_double_bonds(read, smiles):
    mol = Chem.MolFromSmiles(smiles)
    types = " ".join(f"{atom.GetSymbol()}.2" for atom in mol.GetAtoms())
    (record,) = read(all_single(smiles, types), "a.mol2")
    assert Chem.MolToInchi(record.mol) == Chem.MolToInchi(mol)
