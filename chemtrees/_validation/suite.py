"""The known answers. Users store results under these names, so a case is never renamed or changed."""

from collections.abc import Iterator
from functools import cache, lru_cache, partial

from chemtrees._coordinates.flat.molecule import flattened
from chemtrees._describe.describe import describe_many
from chemtrees._families.family_lookup import family
from chemtrees._indices.selection import chosen_index, index_of
from chemtrees._indices.table import DEFAULT_INDICES, Number
from chemtrees._molecules.parsing import mol_of_own_smiles
from chemtrees._validation.case import Case as Case  # `as` tells mypy that others may import it from here
from chemtrees._validation.views import Views
from chemtrees._writing.molfiles import molblock, sd_record
from chemtrees._writing.rows import csv_lines

# fmt: off
_ALKANES = {
    "methane": "C", "ethane": "CC", "propane": "CCC", "butane": "CCCC", "2-methylpropane": "CC(C)C",
    "pentane": "CCCCC", "2-methylbutane": "CC(C)CC", "neopentane": "CC(C)(C)C", "hexane": "CCCCCC",
    "2-methylpentane": "CC(C)CCC", "3-methylpentane": "CCC(C)CC", "neohexane": "CC(C)(C)CC",
    "diisopropyl": "CC(C)C(C)C", "heptane": "CCCCCCC", "3-ethylpentane": "CCC(CC)CC",
    "triptane": "CC(C)C(C)(C)C", "octane": "CCCCCCCC", "isooctane": "CC(C)CC(C)(C)C",
    "tetramethylbutane": "CC(C)(C)C(C)(C)C",
}
_POLYCYCLES = {
    "naphthalene": "c1ccc2ccccc2c1", "anthracene": "c1ccc2cc3ccccc3cc2c1", "cubane": "C12C3C4C1C5C2C3C45",
    "norbornane": "C1CC2CCC1C2", "spiropentane": "C1CC12CC2",
}
# Each has the graph of the case that its name starts with.
_VARIANTS = {
    "butane-renumbered": "C(CC)C", "isooctane-renumbered": "C(C(C)C)C(C)(C)C",
    "2-methylpentane-renumbered": "C(CC)C(C)C", "norbornane-renumbered": "C1C2CCC1CC2",
    "ethane-explicit-h": "[H]C([H])([H])C([H])([H])[H]",
    "butane-explicit-h": "[H]C([H])([H])C([H])([H])C([H])([H])C([H])([H])[H]",
    "butane-deuterium": "[2H]CCCC", "butane-double-bond": "CC=CC", "butane-triple-bond": "C#CCC",
    "butane-heteroatoms": "NCCO", "cycle-6-aromatic": "c1ccccc1", "cycle-6-heteroatoms": "C1COCCN1",
}
# fmt: on
_ORDERS = {"binomial": [3, 4], "fibonacci": [4], "binary-fibonacci": [4, 5, 6, 8, 10], "dendrimer": [1, 2]}
_CYCLES = [3, 4, 5, 6, 7, 12]
# The last two have an odd W just past 2^24 and 2^31, which no float32 or int32 can hold.
_CHAINS = [20, 100, 466, 2346]
_LARGE_ATOMS, _LARGE_ANSWER = 400, 2**24


def renumbers(name: str) -> str | None:
    """The case that this one repeats with its atoms in another order."""
    return name.removesuffix("-renumbered") if name.endswith("-renumbered") else None


@cache
def _molecules() -> list[tuple[str, str, int]]:
    """Each name and SMILES with its heavy atoms, smallest first."""
    molecules = {
        **_ALKANES,
        **{f"cycle-{n}": f"C1{'C' * (n - 1)}1" for n in _CYCLES},
        **_POLYCYCLES,
        **_VARIANTS,
        "disconnected": "CC.O",
        **{f"{name}-{k}": family(name).smiles(k) for name, orders in _ORDERS.items() for k in orders},
        **{f"chain-{n}": "C" * n for n in _CHAINS},
    }
    rows = [
        (name, smiles, mol_of_own_smiles(smiles).GetNumHeavyAtoms()) for name, smiles in molecules.items()
    ]
    return sorted(rows, key=lambda row: row[2])


@cache
def all_cases(index: str) -> list[Case]:
    answers = describe_many([smiles for _, smiles, _ in _molecules()], [index])
    return [
        Case(name, smiles, index, answer[index_of(index).name], size)
        for (name, smiles, size), answer in zip(_molecules(), answers, strict=True)
    ]


@lru_cache(maxsize=128)
def views_of(smiles: str) -> Views:
    """Every index has the same molecules, so their views are kept."""
    return Views(partial(mol_of_own_smiles, smiles))


def is_large(case: Case) -> bool:
    return case._size >= _LARGE_ATOMS


def cases_to_run(index: str, quick: bool = False) -> list[Case]:
    """The cases for one index. A `quick` run has no large molecules.

    Large molecules take minutes in some programs, so they run only to test large values.
    """
    if quick:
        return [case for case in all_cases(index) if not is_large(case)]
    return [case for case in all_cases(index) if not is_large(case) or _has_a_large_answer(case)]


def _has_a_large_answer(case: Case) -> bool:
    return index_of(case.index).is_integer and _LARGE_ANSWER < (case.expected or 0) < 2**64


def known_answers(index: str = "wiener") -> list[Case]:
    """Molecules with exact answers, smallest first, for `pytest.mark.parametrize`.

    Parameters
    ----------
    index : str
        Any index of `describe`.

    Returns
    -------
    list of Case
        Each has `name`, `smiles`, `mol`, `graph`, `index` and `expected`.

    Raises
    ------
    ChemtreesError
        If the index is unknown.

    Examples
    --------
    >>> import chemtrees as ct
    >>> case = ct.known_answers()[1]
    >>> case.name, case.smiles, case.expected, case.mol.GetNumAtoms()
    ('ethane', 'CC', 1, 2)
    """
    return [case for case in cases_to_run(chosen_index(index).choice) if case.expected is not None]


def _expected(more: list[str]) -> Iterator[tuple[str, str, dict[str, Number | None]]]:
    """Each case with its answers. Exports always include the default indices, and then those of `more`."""
    for cases in zip(*map(all_cases, dict.fromkeys([*DEFAULT_INDICES, *more])), strict=True):
        yield (
            cases[0].name,
            cases[0].smiles,
            {f"expected_{index_of(case.index).name}": case.expected for case in cases},
        )


def _as_csv(more: list[str]) -> Iterator[str]:
    rows = list(_expected(more))
    return csv_lines(
        ["name", "smiles", *rows[0][2]], ([name, smiles, *known.values()] for name, smiles, known in rows)
    )


def _as_sdf(more: list[str]) -> Iterator[str]:
    for name, smiles, expected in _expected(more):
        mol = flattened(mol_of_own_smiles(smiles))
        mol.SetProp("_Name", name)
        known = {field: value for field, value in expected.items() if value is not None}
        yield sd_record(molblock(mol), {"name": name, **known})


def _as_smi(more: list[str]) -> Iterator[str]:
    return (f"{smiles} {name}\n" for name, smiles, _ in _molecules())


EXPORTS = {"sdf": _as_sdf, "csv": _as_csv, "smi": _as_smi}
