"""MOL2 as Open Babel writes it, against the SMILES that it was made from."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from rdkit import Chem, RDConfig
from rdkit.Chem import rdDistGeom

import chemtrees as ct

pytestmark = pytest.mark.skipif(not shutil.which("obabel"), reason="needs Open Babel")

MOLECULES = [
    *("c1cc[nH]c1", "c1ccc2[nH]ccc2c1", "C[N+](C)(C)C", "Cn1cnc2c1c(=O)n(C)c(=O)n2C", "C[n+]1ccccc1"),
    *("CC(=O)[O-]", "CC(=O)O", "O=[N+]([O-])c1ccncc1", "CS(=O)(=O)[O-]", "COP(=O)([O-])O", "[O-][n+]1ccccc1"),
    *("c1nn[nH]n1", "c1cscn1", "NC(=[NH2+])NC", "C/C=C/C", "C/C=C\\C"),
    *("O=c1cccc[nH]1", "C[C@H](N)C(=O)O", "C[C@@H]1CC[C@H](O)CC1"),
]  # fmt: skip


def as_mol2(molecules, hydrogens=True):
    blocks = []
    for smiles in molecules:
        mol = Chem.AddHs(Chem.MolFromSmiles(smiles))
        assert rdDistGeom.EmbedMolecule(mol, randomSeed=1) == 0
        blocks.append(Chem.MolToMolBlock(mol if hydrogens else Chem.RemoveHs(mol)) + "$$$$\n")
    command = ["obabel", "-isdf", "-omol2"]
    return subprocess.run(command, input="".join(blocks), text=True, capture_output=True, check=True).stdout


@pytest.mark.parametrize("lists_charges", [True, False])
def test_each_record_has_its_smiles_and_the_stereochemistry_of_its_coordinates(read, lists_charges):
    text = as_mol2(MOLECULES)
    text = text if lists_charges else re.sub(r"(?s)@<TRIPOS>UNITY_ATOM_ATTR.*?(?=@)", "", text)
    assert [record.smiles for record in read(text, "a.mol2")] == list(map(Chem.CanonSmiles, MOLECULES))


def test_without_hydrogens(read):
    molecules = [smiles for smiles in MOLECULES if smiles != "c1nn[nH]n1"]  # its tautomer is not in the file
    records = read(as_mol2(molecules, hydrogens=False), "a.mol2")
    assert [record.smiles for record in records] == list(map(Chem.CanonSmiles, molecules))


def test_drug_like_molecules(read):
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().split()[:: 2 * 25]
    organic = [s for s in lines if Chem.MolFromSmiles(s) and not re.search(r"\.|\[(?![NOS][H+-])", s)]
    command = ["obabel", "-ismi", "-omol2", "-h"]
    text = subprocess.run(
        command, input="\n".join(organic), text=True, capture_output=True, check=True
    ).stdout
    records = read(text, "a.mol2")
    assert [record.smiles for record in records] == list(map(Chem.CanonSmiles, organic))
    assert list(map(ct.wiener_index, records)) == list(map(ct.wiener_index, organic))
