"""The element of each atom in a MOL2 record, from its type, its name and its bonds."""

import pytest
from molfiles import mol2
from rdkit import Chem

import chemtrees as ct

FOUR_DONORS = ["N1 NB", "N2 NB", "N3 NB", "N4 NB"]
STAR = "1-2 1-3 1-4 1-5"


def elements(record):
    return " ".join(atom.GetSymbol() for atom in record.mol.GetAtoms() if atom.GetAtomicNum() != 1)


@pytest.mark.parametrize(
    ("atoms", "bonds", "smiles"),
    [
        (["C1 c3", "O1 os", "C2 c3"], "1-2 2-3", "COC"),
        (["c3 c3", "os os", "c3 c3"], "1-2 2-3", "COC"),
        (["CA CT", "CL1 CLGA1", "BR1 br", "SG SM", "HG HS"], "1-2 1-3 1-4 4-5", "SC(Cl)Br"),
        (["CA CA", "CD CD", "NE NE"], "1-2 2-3", "CCN"),
        (["N N", "CA XC", "CB CT"], "1-2 2-3", "NCC"),
        (["C1 2C", "Si1 si", "NA Na+", "CLA CLA"], "1-2", "C[SiH3].[Na+].[Cl-]"),
        (["A1 c3", "A2 no", "A3 o", "A4 o"], "1-2 2-3:2 2-4", "C[N+](=O)[O-]"),
        (["Cu1 cu", "O1 ow"], "1-2", "O[Cu]"),
        (["C1 CG331", "SE2 SEGD1", "C3 CG331"], "1-2 2-3", "C[Se]C"),
        (["C1 CTL3", "C2 CL", "O1 OBL", "CL CL"], "1-2 2-3:2 2-4", "CC(=O)Cl"),
        (["C1 Cg", "O1 Os", "C2 Cg", "O2 Oh", "HO Ho"], "1-2 2-3 3-4 4-5", "COCO"),
        (["C1 opls_135", "C2 opls_157", "O1 opls_154"], "1-2 2-3", "CCO"),
        (["C1 17", "Cl1 18", "H1 19", "H2 19", "HG 19"], STAR, "CCl"),
        (["C1 C.3", "O1 os", "C2 C.3", "CA ca"], "1-2 2-3 3-4", "COCC"),
        (["OH2 OT", "H1 HT", "H2 HT", "OM LP", "FE FE3P", "CA CA"], "1-2 1-3 2-3", "O.[Fe+3].[Ca]"),
    ],
)
def test_types_that_are_read(read, atoms, bonds, smiles):
    (record,) = read(mol2(atoms, bonds), "a.mol2")
    assert record.smiles == Chem.CanonSmiles(smiles)


def test_a_hydrogen_whose_type_starts_like_a_dummy_atom(read):
    atoms = ["C1 CTL3", "O1 OHL", "H1 HAL3", "H2 HAL3", "H3 HAL3", "HO HOL"]
    (record,) = read(mol2(atoms, "1-2 1-3 1-4 1-5 2-6"), "a.mol2")
    assert (record.smiles, ct.wiener_index(record), record.notes) == ("CO", 1, [])


@pytest.mark.parametrize(
    ("centre", "element"),
    [("FE M1", "Fe"), ("NI NI1P", "Ni"), ("ZN ZN", "Zn"), ("C1 CO", "C")],
)
def test_an_atom_among_donors(read, centre, element):
    (record,) = read(mol2([centre, *FOUR_DONORS], STAR), "a.mol2")
    assert elements(record) == f"{element} N N N N"


@pytest.mark.parametrize(
    ("atom", "bonds", "cause"),
    [
        ("N5 c3", "1-3", "no element fits"),
        ("Cl1 c3", "1-3", "no element fits"),
        ("C5 cl", "1-3", "no element fits"),
        ("H5 hc", "1-3 2-3", "no element fits"),
        ("HG opls_140", "1-3", "it could be H or Hg"),
        ("CL1 opls_151", "1-3", "it could be C or Cl"),
        ("Os1 os", "1-3 2-3", "it could be O or Os"),
        ("A5 opls_135", "1-3", "no element fits"),
        ("HG HG", "1-3", "it could be H or Hg"),
        ("C5 Co", "1-3", "no element fits"),
        ("N5 CQX7", "1-3", "no element fits"),
        ("A5 Qq.3", "1-3", "no element fits"),
    ],
)
def test_an_atom_that_is_not_clear_is_named_and_no_flag_gives_a_number(run, atom, bonds, cause):
    text = mol2(["C1 c3", "C2 c3", atom], f"1-2 {bonds}")
    name, atom_type = atom.split()
    for flags in ([], ["--no-sanitize"]):
        row = run("describe", "-", "--index", "wiener", *flags, stdin=text, status=2).stdout.splitlines()[1]
        assert row.startswith("x,,,")
        assert f"atom 3 (name '{name}', type '{atom_type}') is not clear: {cause}" in row
        assert "--" not in row


def test_a_type_of_carbon_among_donors_may_be_a_metal(read):
    (record,) = read(mol2(["CO CO", *FOUR_DONORS], STAR), "a.mol2")
    assert "it could be C or Co" in record.error
    assert elements(read(mol2(["Co1 Co", *FOUR_DONORS], STAR), "a.mol2")[0]) == "Co N N N N"


def test_a_sybyl_type_outweighs_an_old_name(read):
    (record,) = read(mol2(["C1 C.3", "C2 O.3"], "1-2"), "a.mol2")
    assert record.smiles == "CO"


@pytest.mark.parametrize(
    ("bonds", "more", "cause"),
    [
        ("", "", "it lists no bonds"),
        ("1-2:7", "", "the bond between atoms 1 and 2 has the type '7'"),
        ("1-2", "@<TRIPOS>UNITY_ATOM_ATTR\n2 1\ncharge 0.5\n", "the charge '0.5' of atom 2"),
    ],
)
def test_a_record_that_is_not_understood(read, bonds, more, cause):
    (record,) = read(mol2(["C1 C.3", "O1 O.3"], bonds, more), "a.mol2")
    assert cause in record.error


@pytest.mark.parametrize(
    ("atom", "others", "bonds", "common", "metal"),
    [
        ("HO1 Ho", ["O1 O.3", "C1 C.3"], "1-2 2-3", "H", "Ho"),
        ("HG Hg", ["SG S.3", "CB C.3"], "1-2 2-3", "H", "Hg"),
        ("CA Ca", ["N N.3", "C C.3"], "1-2 1-3", "C.3", "Ca"),
        ("CD Cd", ["CG C.3", "C5 C.3"], "1-2 1-3", "C.3", "Cd"),
        ("OS Os", ["C1 C.3", "C2 C.3"], "1-2 1-3", "O.3", "Os"),
        ("PB Pb", ["O1 O.3", "O2 O.3", "O3 O.3", "O4 O.3"], STAR, "P.3", "Pb"),
    ],
)
def test_a_metal_that_may_be_a_common_element_is_refused(read, atom, others, bonds, common, metal):
    (record,) = read(mol2([atom, *others], bonds), "a.mol2")
    name = atom.split()[0]
    assert f"atom 1 (name '{name}', type '{metal}') is not clear" in record.error
    assert f"for {common[0]}, give it the type {common}" in record.error
    assert f"for {metal}, give it the type {metal} and the name {metal}1" in record.error

    (retyped,) = read(mol2([f"{name} {common}", *others], bonds), "a.mol2")
    (renamed,) = read(mol2([f"{metal}1 {metal}", *others], bonds), "a.mol2")
    assert metal not in elements(retyped).split()
    assert metal in elements(renamed).split()


@pytest.mark.parametrize(
    ("atoms", "bonds"),
    [
        (["CA Ca", "O1 O.3", "O2 O.3"], "1-2 1-3"),
        (["NA Na", "O1 O.3", "C1 C.3"], "1-2 2-3"),
        (["NA Na", "O1 O.3", "C1 C.3"], "2-3"),
        (["HG Hg", "C1 C.3", "CL Cl"], "1-2 1-3"),
        (["PB Pb", "C1 C.3", "C2 C.3", "C3 C.3", "C4 C.3"], STAR),
    ],
)
def test_a_metal_whose_bonds_leave_no_doubt(read, atoms, bonds):
    (record,) = read(mol2(atoms, bonds), "a.mol2")
    assert elements(record).split()[0] == atoms[0].split()[-1]
