"""Find the family that a user names: a built-in one, a rules file or a repeat unit."""

import os
import re
from functools import cache
from pathlib import Path
from typing import Any

from chemtrees._errors import ChemtreesError, brief, match_name, plain_name
from chemtrees._families.catalog import BUILT_INS, LATTICES, families_for_a_word
from chemtrees._families.definitions import ByBuiltInRules, ByLattice
from chemtrees._families.family import Family
from chemtrees._families.family_files import family_of_a_file
from chemtrees._families.polymer_families import family_of_a_unit, polymer
from chemtrees._input_files import decoding

FamilyLike = Family | str | os.PathLike[str]


def family(name: FamilyLike, *, encoding: str | None = None) -> Family:
    """A built-in family, or the family of a rules file or a repeat unit.

    Parameters
    ----------
    name : str or path
        One of the names that `chemtrees families` lists, in any case; a path; or a unit as for `polymer`.
        A built-in name always wins, so write `./oxide` for a file of that name.
    encoding : str, optional
        That of a rules file, such as `cp1252`, if it is not UTF-8.

    Returns
    -------
    Family

    Raises
    ------
    ChemtreesError
        If the name is unknown, or the file is unreadable or has a mistake.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.family("Binary_Fibonacci").smiles(3)
    'C(CC)C'
    """
    if isinstance(name, Family):
        return name
    if isinstance(name, os.PathLike):
        with decoding(encoding):
            return family_of_a_file(Path(name))
    try:
        known = match_name(name, families(), "family")
    except ChemtreesError as unknown:
        if not isinstance(name, str):
            raise
        not_built_in = str(unknown)
    else:
        return Family(ByLattice(known)) if known in LATTICES else _built_in(known)
    with decoding(encoding):
        return _from_a_unit_or_a_file(name, not_built_in)


def _from_a_unit_or_a_file(name: str, not_built_in: str) -> Family:
    """`not_built_in` is the message for a name that is neither."""
    _refuse_bigsmiles(name)
    if _is_repeat_unit(name):
        if "," in name.split()[0]:  # after a space, a CXSMILES has commas of its own
            raise ChemtreesError("only built-in families can be listed; give one repeat unit")
        return polymer(name)
    if not os.path.exists(name):  # noqa: PTH110
        _refuse_lists_and_general_words(name)
        if "." not in name and os.sep not in name:
            others = "the path of a rules file, or a repeat unit with two stars such as *CC(*)C"
            raise ChemtreesError(f"{not_built_in}; or give {others}")
    return family_of_a_file(name)


def families() -> dict[str, str]:
    """The built-in families, as `chemtrees families` lists them.

    Returns
    -------
    dict
        A short description for each name that `chemtrees.family` takes.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.families()["n-alkane"]
    'straight chain of k carbons'
    """
    return {name: entry.summary for table in (BUILT_INS, LATTICES) for name, entry in table.items()}


def listed_names(text: str) -> list[str]:
    """The built-in names in a list with commas. A path or a repeat unit stays whole, even with a comma."""
    is_a_path = os.path.exists(text) and not _lists_built_in_names(text)  # noqa: PTH110
    if is_a_path or not re.fullmatch(r"[\w\s-]*(,[\w\s-]*)+", text):
        return [text]
    names = []
    for name in text.split(","):
        if not name.strip():
            raise ChemtreesError(f"a name is missing in {brief(text)}; put no space after a comma")
        _refuse_lists_and_general_words(name)
        names.append(match_name(name, families(), "family"))
    return names


def _lists_built_in_names(text: str) -> bool:
    return "," in text and all(plain_name(part) in map(plain_name, families()) for part in text.split(","))


def _refuse_lists_and_general_words(name: str) -> None:
    if meant := families_for_a_word(name):
        choices = " or ".join(map(repr, meant))
        raise ChemtreesError(f"unknown family {brief(name)}; did you mean {choices}?")
    if _lists_built_in_names(name):
        raise ChemtreesError(
            f"give one family here, not {brief(name)}; only generate and compare take several"
        )


def family_with(name: str, **options: Any) -> Family:
    """The family of a command. Options that are not None need a repeat unit or a branch."""
    given = {option: value for option, value in options.items() if value is not None}
    if not given:
        return family(name)
    for built_in, entry in BUILT_INS.items():
        if entry.is_unit and plain_name(name) == built_in:
            its_name = f"cyclo-{built_in}" if given.get("cyclic") else built_in
            return family_of_a_unit(entry.rules[0], its_name, **given)
    _refuse_bigsmiles(name)
    from chemtrees._reading.polymers import is_molfile_path

    if not (_is_repeat_unit(name) or is_molfile_path(name)):
        needed = (
            "--core needs a branch such as *CCN(*)*"
            if "core" in given
            else f"--{next(iter(given))} needs a repeat unit such as *CC(*)C"
        )
        raise ChemtreesError(f"{needed}, and {brief(name)} has no star")
    return family_of_a_unit(name, None, **given)


def _refuse_bigsmiles(name: str) -> None:
    bond = r"\[[<>$][0-9]*\]"
    inside = re.search(
        rf"\{{(?:\[\]|{bond}(?={bond}|.*{bond}.*{bond}.*{bond}))?([^,;{{}}]*{bond}[^,;{{}}]*)", name
    )
    if inside and not os.path.exists(name):  # noqa: PTH110
        unit = re.sub(bond, "*", re.sub(rf"\[\]$|(?<=[<>$0-9]\]){bond}$", "", inside[1]))
        raise ChemtreesError(
            f"{brief(name)} is BigSMILES, which describes a mixture of chains; type one repeat unit with "
            f"stars for its bonds, as in {unit if unit.count('*') > 1 else '*CC(*)C'}"
        )


def _is_repeat_unit(name: str) -> bool:
    return bool(re.search(r"\*|:[0-9]+\]|\[e\]", name)) and not os.path.exists(name)  # noqa: PTH110 (Path.exists can raise on a long SMILES)


@cache
def _built_in(name: str) -> Family:
    if BUILT_INS[name].is_unit:
        return family_of_a_unit(BUILT_INS[name].rules[0], name)
    return Family(ByBuiltInRules(name))
