"""The known answers. Users store results under these names, so a case is never renamed or changed."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import cache, lru_cache, partial
from typing import NamedTuple

from chemtrees._coordinates.flat.molecule import flattened
from chemtrees._describe.describe import describe_many
from chemtrees._errors import ChemtreesError, brief, match_name, whole_number
from chemtrees._families.family_lookup import family
from chemtrees._indices.selection import chosen_index, index_of
from chemtrees._indices.table import DEFAULT_INDICES, Number
from chemtrees._isomers.isomers import isomers
from chemtrees._isomers.nomenclature import alkane_name
from chemtrees._molecules.parsing import mol_of_own_smiles
from chemtrees._validation.case import Case as Case  # `as` tells mypy that others may import it from here
from chemtrees._validation.views import LARGE_ATOMS, TAGS, Views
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
_LARGE_ANSWER = 2**24
_MOST_CARBONS = 16  # there are 18,030 alkanes up to that size


def renumbers(name: str) -> str | None:
    """The case that this one repeats with its atoms in another order."""
    return name.removesuffix("-renumbered") if name.endswith("-renumbered") else None


@cache
def _molecules(alkanes: int) -> list[tuple[str, str, int]]:
    """Each name and SMILES with its heavy atoms, smallest first. All the `alkanes` up to a size are added."""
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
    if alkanes:
        present = set(map(alkane_name, _ALKANES.values()))
        added = ((alkane_name(smiles), smiles, n) for n in range(1, alkanes + 1) for smiles in isomers(n))
        rows += [row for row in added if row[0] not in present]
    return sorted(rows, key=lambda row: row[2])


@cache
def all_cases(index: str, alkanes: int = 0) -> list[Case]:
    answers = describe_many([smiles for _, smiles, _ in _molecules(alkanes)], [index])
    return [
        Case(name, smiles, index, answer[index_of(index).name], size)
        for (name, smiles, size), answer in zip(_molecules(alkanes), answers, strict=True)
    ]


@lru_cache(maxsize=128)
def views_of(smiles: str) -> Views:
    """Every index has the same molecules, so their views are kept."""
    return Views(partial(mol_of_own_smiles, smiles))


def is_large(case: Case) -> bool:
    return case._size >= LARGE_ATOMS


class Suite(NamedTuple):
    """The cases that a user wants: with all `alkanes` up to a size, less the tags and names in `skip`."""

    skip: frozenset[str] = frozenset()
    alkanes: int = 0
    is_quick: bool = False

    @classmethod
    def of(cls, skip: str | Iterable[str] | None, alkanes: int | None, quick: bool = False) -> "Suite":
        carbons = 0 if alkanes is None else whole_number(alkanes, "the size of the alkanes", 0, _MOST_CARBONS)
        if not isinstance(skip, Iterable | None):
            raise ChemtreesError(f"skip takes tags or names of cases, not {brief(skip)}")
        items = [skip] if isinstance(skip, str) else list(skip or ())
        names = {name for name, _, _ in _molecules(carbons)} if items else set()
        return cls(
            frozenset(found for item in items for found in _tags_and_names(item, names)), carbons, quick
        )

    def skips(self, name: str, views: Views | None) -> bool:
        return bool(self.skip) and (name in self.skip or bool(views and views.tags & self.skip))

    def cases(self, index: str) -> list[Case]:
        """Those that a tool is asked."""
        wanted = (case for case in self._useful(index) if not self.skips(case.name, views_of(case.smiles)))
        return [case for case in wanted if not (self.is_quick and is_large(case))]

    def skipped(self, indices: Iterable[str]) -> list[str]:
        cases = (case for index in indices for case in self._useful(index))
        return list(
            dict.fromkeys(case.name for case in cases if self.skips(case.name, views_of(case.smiles)))
        )

    def left_out(self, indices: Iterable[str]) -> list[str]:
        """The cases that a quick run does without."""
        full = self._replace(is_quick=False)
        return large_names(case for index in indices for case in full.cases(index)) if self.is_quick else []

    def molecules(self) -> dict[str, str]:
        """The SMILES of each case by its name, with those that are skipped."""
        return _smiles_by_name(self.alkanes)

    def _useful(self, index: str) -> list[Case]:
        """Large molecules take minutes in some programs, so they run only to test large values."""
        is_integer = index_of(index).is_integer
        return [
            case
            for case in all_cases(index, self.alkanes)
            if not is_large(case) or (is_integer and _LARGE_ANSWER < (case.expected or 0) < 2**64)
        ]


def large_names(cases: Iterable[Case]) -> list[str]:
    return list(dict.fromkeys(case.name for case in cases if is_large(case)))


@cache
def _smiles_by_name(alkanes: int) -> dict[str, str]:
    return {name: smiles for name, smiles, _ in _molecules(alkanes)}


def _tags_and_names(item: object, names: set[str]) -> Iterator[str]:
    """Commas stand between them, and also inside a name such as 2,3-dimethylhexane."""
    if not isinstance(item, str):
        raise ChemtreesError(f"skip takes tags or names of cases, not {brief(item)}")
    pieces: list[str] = []
    for piece in filter(None, map(str.strip, item.split(","))):
        pieces.append(piece)
        if (name := ",".join(pieces).casefold()) in names:
            yield name
        elif piece[-1].isdigit():
            continue
        else:
            yield _tag(name, names)
        pieces.clear()
    if pieces:
        yield _tag(",".join(pieces), names)


def _tag(text: str, names: set[str]) -> str:
    try:
        return match_name(text, TAGS, "tag", next(iter(get_close_matches(text, [*TAGS, *names], 1)), None))
    except ChemtreesError as error:
        raise ChemtreesError(f"{error}; or give the name of a case, such as chain-100") from None


def known_answers(
    index: str = "wiener", *, skip: str | Iterable[str] = (), alkanes: int | None = None
) -> list[Case]:
    """Molecules with exact answers, smallest first, for `pytest.mark.parametrize`.

    Parameters
    ----------
    index : str
        Any index of `describe`.
    skip : str or list of str
        Tags or names of cases to leave out, as for `validate`.
    alkanes : int, optional
        Add every alkane of up to so many carbons.

    Returns
    -------
    list of Case
        Each has `name`, `smiles`, `mol`, `graph`, `index` and `expected`.

    Raises
    ------
    ChemtreesError
        If the index, a tag or a name is unknown.

    Examples
    --------
    >>> import chemtrees as ct
    >>> case = ct.known_answers()[1]
    >>> case.name, case.smiles, case.expected, case.mol.GetNumAtoms()
    ('ethane', 'CC', 1, 2)
    """
    return [
        case
        for case in Suite.of(skip, alkanes).cases(chosen_index(index).choice)
        if case.expected is not None
    ]


def _expected(suite: Suite, more: list[str]) -> Iterator[tuple[str, str, dict[str, Number | None]]]:
    """Each case with its answers. Exports always include the default indices, and then those of `more`."""
    by_index = (all_cases(index, suite.alkanes) for index in dict.fromkeys([*DEFAULT_INDICES, *more]))
    for cases in zip(*by_index, strict=True):
        name, smiles = cases[0].name, cases[0].smiles
        if not suite.skips(name, views_of(smiles)):
            yield name, smiles, {f"expected_{index_of(case.index).name}": case.expected for case in cases}


def _as_csv(suite: Suite, more: list[str]) -> Iterator[str]:
    if not (rows := list(_expected(suite, more))):
        raise ChemtreesError("every case is skipped, so there is nothing to export")
    return csv_lines(
        ["name", "smiles", *rows[0][2]], ([name, smiles, *known.values()] for name, smiles, known in rows)
    )


def _as_sdf(suite: Suite, more: list[str]) -> Iterator[str]:
    for name, smiles, expected in _expected(suite, more):
        mol = flattened(mol_of_own_smiles(smiles))
        mol.SetProp("_Name", name)
        known = {field: value for field, value in expected.items() if value is not None}
        yield sd_record(molblock(mol), {"name": name, **known})


def _as_smi(suite: Suite, more: list[str]) -> Iterator[str]:
    return (f"{smiles} {name}\n" for name, smiles, _ in _expected(suite, more))


EXPORTS = {"sdf": _as_sdf, "csv": _as_csv, "smi": _as_smi}
