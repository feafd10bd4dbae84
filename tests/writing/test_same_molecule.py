"""A written file is the molecule that was asked for, as RDKit reads it back."""

import csv
import random
from pathlib import Path

import pytest
from oracles import canonical
from rdkit import Chem
from rdkit.Chem import rdDetermineBonds
from sweeps import seeds

import chemtrees as ct
from chemtrees._molecules.parsing import raw_smiles
from chemtrees._molecules.smiles import mol_smiles
from chemtrees._molecules.smiles.long_smiles import parsed_as_a_tree

LINKS = ["C", "O", "[C@H](N)", "[C@@H](F)", "[C@](C)(O)", "C/C=C/C", "C/C=C\\C", "C/C(C)=C/C=C\\C", "[NH2+]"]
LINKS += ["c1ccc(cc1)", "[C@H]1CC[C@@H](O1)", "C(=O)N", "[S@](=O)", "C/C=C/c1ccccc1"]
OPEN_LINKS = ["CC=CC", "C/C=C/C=CC", "C(Cl)"]
ENDS = {"COOH": "C(=O)O", "OMe": "OC", "NO2": "[N+](=O)[O-]", "CO2-": "C(=O)[O-]", "Ph": "c1ccccc1"}


def random_molecule(generator, links, count):
    """With a label, and as the plain SMILES that it means."""
    chain, label = "Br" + "C".join(generator.choices(links, k=count)) + "C", generator.choice(list(ENDS))
    atoms = Chem.MolFromSmiles(chain, sanitize=False).GetNumAtoms()
    return f"{chain}* |${';' * atoms}{label}$|", chain + ENDS[label]


def read_back(path, meant):
    text = Path(path).read_text()
    if path.suffix in (".smi", ".csv"):
        return Chem.MolFromSmiles(
            text.split()[0] if path.suffix == ".smi" else next(csv.DictReader(text.splitlines()))["smiles"]
        )
    if path.suffix in (".mol", ".sdf"):
        return Chem.MolFromMolBlock(text)
    # These have no bond orders, so the bonds are those of the molecule, and only the coordinates are read.
    placed = (
        Chem.MolFromXYZBlock(text)
        if path.suffix == ".xyz"
        else Chem.MolFromPDBBlock(text, False, False, 0, False)
    )
    mol = Chem.AddHs(Chem.MolFromSmiles(meant))
    rdDetermineBonds.DetermineConnectivity(placed)
    flat = Chem.RWMol(mol)
    for bond in flat.GetBonds():
        bond.SetBondType(Chem.BondType.SINGLE)
        bond.SetIsAromatic(False)
    for atom in flat.GetAtoms():
        atom.SetFormalCharge(0)
    placed = Chem.RenumberAtoms(placed, placed.GetSubstructMatch(flat))
    mol.AddConformer(placed.GetConformer())
    Chem.AssignStereochemistryFrom3D(mol)
    return Chem.RemoveHs(mol)


@pytest.mark.parametrize("extension", ["smi", "csv", "mol", "sdf", "xyz", "pdb"])
@pytest.mark.parametrize("seed", range(12))
def test_random_molecules_in_every_format(tmp_path, seed, extension):
    generator, is_3d = random.Random(seed), extension in ("xyz", "pdb")
    drawn, meant = random_molecule(
        generator, LINKS if is_3d else LINKS + OPEN_LINKS, generator.choice([2, 5] if is_3d else [3, 30])
    )
    ct.write(drawn, path := tmp_path / f"a.{extension}", hydrogens=seed % 3 == 0)
    assert Chem.MolToSmiles(read_back(path, meant)) == canonical(meant)


@pytest.mark.parametrize("extension", ["smi", "sdf"])
def test_stereochemistry_survives_past_a_thousand_atoms(tmp_path, extension):
    _, meant = random_molecule(random.Random(0), LINKS + OPEN_LINKS, 300)
    for smiles in (meant, "N[C@@H](C)C(=O)" * 200 + "O"):
        ct.write(Chem.MolFromSmiles(smiles), path := tmp_path / f"a.{extension}")
        assert Chem.MolToSmiles(read_back(path, smiles)) == canonical(smiles)


@pytest.mark.parametrize("seed", seeds(25, 60))
def test_our_own_smiles_writer_and_parser_keep_every_mark(seed, monkeypatch):
    generator = random.Random(seed)
    links = [*LINKS, *OPEN_LINKS, "[C@]12CC[C@@H](C1)C(=O)N2", "C1CCC/C=C/CC1"]
    links += ["[C@H]1CC[S@](=O)C1", "[P@]1CCC(C)(O1)"]
    mol = Chem.MolFromSmiles(random_molecule(generator, links, 4)[1])
    shuffled = Chem.RenumberAtoms(mol, generator.sample(range(mol.GetNumAtoms()), mol.GetNumAtoms()))
    monkeypatch.setattr(mol_smiles, "MAX_CANONICAL_ATOMS", 0)
    smiles = mol_smiles.smiles_of_mol(shuffled)
    assert canonical(smiles) == Chem.MolToSmiles(mol)
    if parsed := parsed_as_a_tree(smiles, raw_smiles):
        Chem.SanitizeMol(parsed)
        Chem.AssignStereochemistry(parsed, cleanIt=True)
        assert Chem.MolToSmiles(parsed) == Chem.MolToSmiles(mol)


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ("C/C=C/C=CC", "C/C=C/C=CC"),
        ("CC=CC |t:1|", "C/C=C/C"),
        ("CC=CC=CC |c:1|", "C/C=C\\C=CC"),
        ("CN[C@@H](C)C(=O)O |Sg:n:1,2,3,4,5:3:ht|", "C" + "N[C@@H](C)C(=O)" * 3 + "O"),
        ("F[C@H](O)C/C=C\\C[C@H](N)F |Sg:n:3,4,5,6:2:ht|", "F[C@H](O)C/C=C\\CC/C=C\\C[C@H](N)F"),
        ("FC[C@H](C)O |Sg:n:1,2,3:2:ht|", "FC[C@H](C)C[C@H](C)O"),
    ],
)  # fmt: skip
def test_describe_writes_the_marks_that_it_was_given(run, given, meant):
    block = run("describe", "--smiles", given, "--format", "sdf").stdout
    assert Chem.MolToSmiles(Chem.MolFromMolBlock(block)) == canonical(meant)
    assert Chem.MolToSmiles(Chem.MolFromMolBlock(ct.to_molfile(given))) == canonical(meant)


def test_a_picture_shows_the_expanded_molecule():
    assert ct.draw("CC* |$;;COOH$|", "a").svg.count("atom-4")
    assert "atom-5" not in ct.draw("CC* |$;;COOH$|", "a").svg


@pytest.mark.parametrize(
    ("smiles", "name", "message"),
    [
        ("C[C@H](N)O", "a.graphml", "a graph cannot hold"),
        ("C/C=C/C", "a.edgelist", "a graph cannot hold"),
        ("C[C@H](N)O |&1:1|", "a.xyz", "mixture of stereoisomers"),
    ],
)
def test_what_a_format_cannot_hold_is_told(tmp_path, smiles, name, message):
    with pytest.warns(UserWarning, match=message):
        ct.write(smiles, tmp_path / name)


@pytest.mark.parametrize(
    ("smiles", "name", "message", "advised"),
    [
        ("Cl[Pt@SP1](Cl)(Br)Br", "a.sdf", "not tetrahedral", "a.smi"),
        ("Cl[Pt@SP1](Cl)(Br)Br", "a.xyz", "not tetrahedral", "a.smi"),
        ("CC=CC=CC=C* |$;;;;;;;Et$,t:1,5|", "a.smi", "cannot keep open", "a.sdf"),
    ],
)
def test_a_file_that_would_show_another_isomer_is_refused(tmp_path, smiles, name, message, advised):
    with pytest.raises(ct.ChemtreesError, match=f"{message}.* use {advised[-3:]}"):
        ct.write(smiles, tmp_path / name)
    ct.write(smiles, tmp_path / advised)
    (written,) = tmp_path.iterdir()
    (record,) = ct.read_molecules(written)
    marked = [bond for bond in record.mol.GetBonds() if bond.GetStereo() > Chem.BondStereo.STEREOANY]
    assert len(marked) == 2 if advised == "a.sdf" else Chem.MolToSmiles(record.mol) == canonical(smiles)


@pytest.mark.parametrize("group", ["&1:1,3", "o1:1,3", "a:1,&1:3"])
def test_relative_stereocentres_stay_relative_in_smiles(tmp_path, group):
    mol = Chem.MolFromSmiles(f"C[C@H](N)[C@H](C)O |{group}|")
    mol.SetProp("_Name", "a mixture")
    ct.write(mol, tmp_path / "a.smi")
    read = Chem.MolFromSmiles((tmp_path / "a.smi").read_text().strip())
    assert (Chem.MolToCXSmiles(read), read.GetProp("_Name")) == (Chem.MolToCXSmiles(mol), "a mixture")


@pytest.mark.parametrize(
    ("first", "is_alkane"),
    [("[CH2]", False), ("[CH3]", True), ("[13CH3]", True), ("[C]([2H])([H])[H]", True), ("[C]", False)],
)
def test_a_radical_is_no_alkane(first, is_alkane):
    family = ct.Family.parse(f"T[1]={first}\nT[k]=C{{T[k-1]}}")
    assert [row.alkane for row in ct.compare(family, [1, 3, 500])] == [False, is_alkane, is_alkane]
