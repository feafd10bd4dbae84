"""Is my descriptor right? Run this file for four reports, or pass it to pytest. It writes no files."""

import numpy as np
import pytest
from rdkit import Chem
from scipy.sparse.csgraph import shortest_path

import chemtrees as ct


def distance_matrix(mol):
    """The number of bonds between each two atoms. scipy is much faster than RDKit on long chains."""
    return shortest_path(Chem.GetAdjacencyMatrix(mol))


def without_the_half(mol):
    """The matrix holds each pair of atoms twice, so its sum is twice the Wiener index."""
    return distance_matrix(mol).sum()


def with_explicit_hydrogens(mol):
    """Right for most SMILES. But if a file lists the hydrogens as atoms, they are counted too."""
    return distance_matrix(mol).sum() / 2


def in_single_precision(mol):
    """Right on every drug-sized molecule, but float32 holds only about seven digits."""
    return np.float32(mended_wiener(mol))


def mended_wiener(mol):
    return distance_matrix(Chem.RemoveAllHs(mol)).sum() / 2


def test_wiener_is_right():
    """The gate for your test suite. If it fails, pytest shows the smallest failing molecule and its cause."""
    assert ct.validate(mended_wiener, skip="salts", alkanes=10).ok


@pytest.mark.parametrize("case", ct.known_answers("wiener"), ids=str)
def test_each_case(case):
    """Or have one test for each molecule."""
    assert mended_wiener(case.mol) == case.expected


if __name__ == "__main__":
    # Small molecules show the first two mistakes, so a quick run is enough.
    print(ct.validate(without_the_half, skip="salts", quick=True), end="\n\n")
    print(ct.validate(with_explicit_hydrogens, skip="salts", quick=True), end="\n\n")
    # Only the two large chains show the third.
    print(ct.validate(in_single_precision, skip="salts"), end="\n\n")
    print(ct.validate(mended_wiener, skip="salts"))
