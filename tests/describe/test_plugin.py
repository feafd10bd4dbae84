"""Registering cannot be undone, so each test runs in a process of its own."""

import subprocess
import sys

START = """
import collections.abc, math, pickle, chemtrees as ct
from rdkit import Chem
from rdkit.Chem import Descriptors, rdMolDescriptors
from rdkit.ML.Descriptors.MoleculeDescriptors import MolecularDescriptorCalculator
mol = Chem.MolFromSmiles("c1ccccc1")
before = Descriptors.CalcMolDescriptors(mol)
ct.register_with_rdkit(); ct.register_with_rdkit()
"""


def check(script):
    result = subprocess.run([sys.executable, "-c", START + script], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_the_indices_join_rdkits_own():
    check("""
assert Descriptors.CalcMolDescriptors(mol) == before | ct.describe(mol)
assert len(Descriptors.descList) == len(before) + 16
properties = rdMolDescriptors.Properties()
names = list(properties.GetPropertyNames())
assert names.count("wiener") == 1 and "exactmw" in names
assert properties.ComputeProperties(mol)[names.index("wiener")] == 27
assert math.isnan(properties.ComputeProperties(Chem.MolFromSmiles("CC.O"))[names.index("wiener")])

assert MolecularDescriptorCalculator(["abc"]).CalcDescriptors(mol) == (ct.describe(mol)["abc"],)
assert vars(Descriptors)["abc"] is collections.abc and Descriptors._isCallable(len)
assert Descriptors.abc.Callable is collections.abc.Callable
assert pickle.loads(pickle.dumps(Descriptors.abc))(mol) == ct.describe(mol)["abc"]
""")


def test_an_edited_molecule_gets_new_values():
    check("""
mol = Chem.RWMol(Chem.MolFromSmiles("CCCC"))
assert Descriptors.wiener(mol) == 10
mol.RemoveBond(2, 3); mol.AddBond(1, 3, Chem.BondType.SINGLE)
assert Descriptors.wiener(mol) == 9
mol.GetAtomWithIdx(3).SetAtomicNum(1)
assert Descriptors.wiener(mol) == 4
""")


def test_the_extra_indices_are_asked_for():
    check("""
ct.register_with_rdkit("all,extra")
assert Descriptors.CalcMolDescriptors(mol) == before | ct.describe(mol, "all,extra")
assert math.isnan(Descriptors.augmented_zagreb(Chem.MolFromSmiles("CC")))
assert Descriptors.hosoya(Chem.MolFromSmiles("CC")) == 2
""")
