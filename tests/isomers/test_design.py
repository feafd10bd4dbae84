import random
from functools import cache

import pytest
from rdkit import Chem

import chemtrees as ct
from chemtrees._alkanes.inverse_exact import Deficits, chain_wiener
from chemtrees._alkanes.inverse_search import least_wiener


def by_rdkit(smiles):
    mol = Chem.MolFromSmiles(smiles)
    assert set(smiles) <= set("C()")
    return mol.GetNumAtoms(), Chem.GetDistanceMatrix(mol).sum() / 2


@cache
def listed(n):
    return {by_rdkit(smiles)[1] for smiles in ct.isomers(n)}


def test_every_value_up_to_5000():
    designs = {w: ct.design(w) for w in range(5001)}
    impossible = [w for w, smiles in designs.items() if smiles is None]
    assert (len(impossible), max(impossible)) == (79, 257)
    for w, smiles in designs.items():
        fewest = next((n for n in range(1, 17) if w in listed(n)), None)
        if smiles is None:
            assert fewest is None
        else:
            carbons, wiener = by_rdkit(smiles)
            assert wiener == w
            assert carbons == fewest if fewest else carbons > 16


@pytest.mark.parametrize("n", range(1, 17))
def test_a_given_size_agrees_with_the_listing(n):
    assert (least_wiener(n), chain_wiener(n)) == (min(listed(n)), max(listed(n)))
    table = Deficits(n, chain_wiener(n))
    for w in range(chain_wiener(n) + 3):
        smiles = ct.design(w, carbons=n)
        assert (smiles is not None) == (chain_wiener(n) - w in table) == (w in listed(n))
        assert smiles is None or by_rdkit(smiles) == by_rdkit(table.smiles(chain_wiener(n) - w)) == (n, w)


@pytest.mark.parametrize("n", [25, 39, 40, 53])
def test_the_least_value_is_the_exhaustive_one(n):
    table = Deficits(n, chain_wiener(n))
    assert least_wiener(n) == next(w for w in range(chain_wiener(n)) if chain_wiener(n) - w in table)
    assert by_rdkit(ct.design(least_wiener(n), n)) == (n, least_wiener(n))


@pytest.mark.slow
def test_the_exhaustive_range_covers_every_value_up_to_a_million():
    """So a size is never passed over undecided, and the fewest carbons are guaranteed."""
    missing = set(range(258, 10**6 + 1))
    for n in range(10, 186):
        most = chain_wiener(n) if n <= 30 else 2 * n * n
        table = Deficits(n, most if n <= 30 else 3 * n * n // 2)
        missing -= {chain_wiener(n) - deficit for deficit in range(most) if deficit in table}
    assert not missing


def test_large_values():
    generator = random.Random(6)
    for w in [generator.randrange(10**power) + 300 for power in (5, 6, 7, 8, 9, 10)]:
        smiles = ct.design(w)
        assert ct.wiener_index(smiles) == w
        assert ct.design(w) == smiles
        assert chain_wiener(smiles.count("C") - 5) < w
    assert by_rdkit(ct.design(400_000, carbons=300)) == (300, 400_000)


@pytest.mark.core
def test_command(run):
    assert by_rdkit(run("design", 1947).stdout.strip())[1] == 1947
    assert "nearest values that exist are 10 and 16" in run("design", 12, status=1).stderr
    assert "run from 28 to 35; the nearest values that exist are 29 and 31" in (
        run("design", 30, "--carbons", 6, status=1).stderr
    )
    assert "all even" in run("design", 400_001, "--carbons", 301, status=1).stderr
    assert "at least 0" in run("design", -4, status=2).stderr
    assert "past the limit" in run("design", 10**16, status=2).stderr


def test_giving_up_is_never_none(run):
    assert "gave up undecided" in run("design", least_wiener(300) + 1, "--carbons", 300, status=2).stderr
