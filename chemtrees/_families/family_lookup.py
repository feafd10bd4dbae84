"""Find the family that a user names: a built-in one, a rules file or a repeat unit."""

from __future__ import annotations

import os
import re
from functools import cache
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from chemtrees._errors import ChemtreesError, brief, match_name, plain_name, prefixed
from chemtrees._families.catalog import BUILT_INS, LATTICES, families_for_a_word
from chemtrees._families.family import Family
from chemtrees._families.family_kinds import (
    from_built_in_rules,
    from_generated_rules,
    from_lattice,
    from_numbered_unit,
)
from chemtrees._input_files import decoding
from chemtrees._members.rules.rules_syntax import MAX_CHARACTERS
from chemtrees._notes import warn
from chemtrees._reading.containers import name_of_file, open_file
from chemtrees._reading.text import text_lines

if TYPE_CHECKING:
    import networkx as nx
    from rdkit import Chem

    Drawn: TypeAlias = str | Chem.Mol | os.PathLike[str]  # a SMILES, a molecule or a molfile


FamilyLike = Family | str | os.PathLike[str]


def family(name: FamilyLike, *, encoding: str | None = None) -> Family:
    """A built-in family, or the family of a rules file or a repeat unit.

    Parameters
    ----------
    name : str or path
        One of the names that `chemtrees families` lists, in any case; a path; or a unit as for `polymer`.
        A built-in name wins over a file's.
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
            return _from_file(Path(name))
    # Programs that were written before the lattices may keep their rules in a file of such a name.
    is_a_file = isinstance(name, str) and os.path.isfile(name)  # noqa: PTH113
    try:
        known = match_name(name, BUILT_INS if is_a_file else families(), "family")
    except ChemtreesError as unknown:
        if not isinstance(name, str):
            raise
        not_built_in = str(unknown)
    else:
        return Family._defined_by(from_lattice, known) if known in LATTICES else _built_in(known)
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
    return _from_file(Path(name))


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
    if not re.fullmatch(r"[\w\s-]*(,[\w\s-]*)+", text) or os.path.exists(text):  # noqa: PTH110
        return [text]
    names = []
    for name in text.split(","):
        if not name.strip():
            raise ChemtreesError(f"a name is missing in {brief(text)}; put no space after a comma")
        _refuse_lists_and_general_words(name)
        names.append(match_name(name, families(), "family"))
    return names


def _refuse_lists_and_general_words(name: str) -> None:
    if meant := families_for_a_word(name):
        choices = " or ".join(map(repr, meant))
        raise ChemtreesError(f"unknown family {brief(name)}; did you mean {choices}?")
    if "," in name and all(plain_name(part) in map(plain_name, families()) for part in name.split(",")):
        raise ChemtreesError(
            f"give one family here, not {brief(name)}; only generate and compare take several"
        )


def polymer(
    unit: Drawn,
    *,
    start: Drawn | None = None,
    end: Drawn | None = None,
    tacticity: str | None = None,
    seed: int = 0,
    cyclic: bool = False,
    name: str | None = None,
) -> Family:
    """The chains of a repeat unit: order k has k units, head to tail.

    Parameters
    ----------
    unit : str, rdkit.Chem.Mol or path
        A SMILES or a molfile with two stars for the bonds to its neighbours: `*`, `[*:1]` or `[1*]`.
        The first, or the one with the lower number, is the head. A unit that meets the next at m places has
        the atom-map numbers 1 to 2m, and m + i meets i. On stars they make bonds; on atoms, shared atoms.
        A unit with three stars gives a dendron, whose order k has k layers.
    start, end : str, rdkit.Chem.Mol or path, optional
        Groups with one star, such as `*O`, for the first unit's head and the last one's tail. By default
        both ends have hydrogens.
    tacticity : str, optional
        `isotactic`, `syndiotactic` or `atactic`, for the unit's unmarked stereocentres in the backbone.
        Without it they stay open, except in 3D, which is atactic.
    seed : int
        Decides the centres of an atactic chain.
    cyclic : bool
        The last unit meets the first.
    name : str, optional
        What files and pictures call the members. By default it is the unit's SMILES.

    Returns
    -------
    Family
        Its first order is 1, or 3 if it is cyclic.

    Raises
    ------
    ChemtreesError
        If the SMILES is bad, or its meeting places are missing or do not match; or if an option does not
        apply to this unit.

    Examples
    --------
    >>> import chemtrees as ct
    >>> polystyrene = ct.polymer("*CC(*)c1ccccc1")
    >>> polystyrene.smiles(2), polystyrene.wiener(1000)
    ('CC(c1ccccc1)CCc1ccccc1', 21453256000)
    >>> ct.polymer("*O[C@H](C)C(=O)*", end="*O").smiles(2)
    'O[C@H](C)C(=O)O[C@H](C)C(=O)O'
    """
    return _polymer(unit, _own_name(name), start, end, tacticity, seed, cyclic)


def dendrimer(
    core: Drawn | None, branch: Drawn, end: Drawn | None = None, *, name: str | None = None
) -> Family:
    """The dendrimers of a core and a branch: order k has k layers of branches.

    Parameters
    ----------
    core : str, rdkit.Chem.Mol or path
        A SMILES, a molecule or a molfile, with a star for each branch. None gives a dendron, from order 1 on.
    branch : str, rdkit.Chem.Mol or path
        Its first star, or the one with the lowest number, is its head. The others are its tails.
    end : str, rdkit.Chem.Mol or path, optional
        A group with one star, for each tail of the last layer. By default those carry hydrogens.
    name : str, optional
        What files and pictures call the members. By default it is made of the core's and the branch's SMILES.

    Returns
    -------
    Family
        Order 0 is the core alone.

    Raises
    ------
    ChemtreesError
        If a part is unreadable or lacks its stars, or if the bonds to the stars do not match.

    Examples
    --------
    >>> import chemtrees as ct
    >>> pamam = ct.dendrimer("*N(*)CCN(*)*", "*CCC(=O)NCCN(*)*")
    >>> pamam.smiles(0), pamam.formula("size").expression
    ('NCCN', 32*2**k - 28)
    """
    return _polymer(branch, _own_name(name), end=end, core=core, is_a_dendrimer=True)


def _own_name(name: object) -> str | None:
    if name is None or (isinstance(name, str) and name.strip()):
        return name
    raise ChemtreesError(f"the name must be some text, such as 'polystyrene', not {brief(name)}")


def _polymer(
    unit: object,
    name: str | None,
    start: object = None,
    end: object = None,
    tacticity: str | None = None,
    seed: int = 0,
    cyclic: bool = False,
    core: object = None,
    is_a_dendrimer: bool = False,
) -> Family:
    """The family of a repeat unit, or of a branch. Without a `name`, it is named after its parts."""
    from chemtrees._molecules.polymers.chain_stereo import ChainStereo
    from chemtrees._molecules.polymers.chains import TwoStarChain
    from chemtrees._molecules.rdkit_log import quiet_rdkit
    from chemtrees._reading import polymers

    is_a_dendrimer |= core is not None
    with prefixed("the branch: " if is_a_dendrimer else ""):
        smiles, mol = polymers.named_mol(unit)
    ends = polymers.Ends.of(start, end, cyclic)
    with quiet_rdkit, polymers.errors_about(brief(name or smiles)):
        if is_a_dendrimer or polymers.is_a_branch(mol):
            core_name, tree = polymers.dendrimer_of(core, mol, ends)
            usual_name = f"{core_name}+{smiles}" if core_name else smiles
            found = Family._defined_by(from_generated_rules, tree.rules, name or usual_name, tree)
        elif isinstance(chain := ends.chain_of(mol), TwoStarChain):
            found = Family._defined_by(
                from_generated_rules, chain.rules, name or smiles, ChainStereo(chain, tacticity, seed)
            )
            tacticity = None
        else:
            warn(chain.notes)
            usual_name = f"cyclo-{smiles}" if cyclic else smiles
            found = Family._defined_by(from_numbered_unit, smiles, name or usual_name, chain)
        if tacticity is not None:
            raise ChemtreesError("tacticity is for an open chain of a unit with two stars")
    found._sources += [
        str(Path(part).absolute()) for part in (unit, core, start, end) if polymers.is_molfile_path(part)
    ]
    return found


def family_with(name: str, **options: Any) -> Family:
    """The family of a command. Options that are not None need a repeat unit or a branch."""
    given = {option: value for option, value in options.items() if value is not None}
    if not given:
        return family(name)
    for built_in, entry in BUILT_INS.items():
        if entry.is_unit and plain_name(name) == built_in:
            its_name = f"cyclo-{built_in}" if given.get("cyclic") else built_in
            return _polymer(entry.rules[0], its_name, **given)
    _refuse_bigsmiles(name)
    from chemtrees._reading.polymers import is_molfile_path

    if not (_is_repeat_unit(name) or is_molfile_path(name)):
        needed = (
            "--core needs a branch such as *CCN(*)*"
            if "core" in given
            else f"--{next(iter(given))} needs a repeat unit such as *CC(*)C"
        )
        raise ChemtreesError(f"{needed}, and {brief(name)} has no star")
    return _polymer(name, None, **given)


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
        return _polymer(BUILT_INS[name].rules[0], name)
    return Family._defined_by(from_built_in_rules, name)


def _from_file(path: Path) -> Family:
    with open_file(path) as file:
        if file.is_workbook:
            raise ChemtreesError("this is a workbook, and rules are plain text")
        # Read enough to tell in any encoding that a file is past the limit, but never an endless file.
        text = "".join(text_lines(file.stream, most_bytes=4 * MAX_CHARACTERS + 8))
    try:
        with prefixed(f"{path}, "):
            found = Family(text, name_of_file(path))
    except ChemtreesError:
        if re.search(r"(?m)^\s*\w+\s*\[[^]]*\]\s*=", text) and "M  END" not in text:
            raise
        if not (found_unit := _unit_in_a_file_of_molecules(path)):
            raise
        return found_unit
    found._sources.append(str(path.absolute()))
    return found


def _unit_in_a_file_of_molecules(path: Path) -> Family | None:
    """The family of the file's one molecule with stars. None if it is not a file of molecules."""
    from chemtrees._reading.files import read_molecules
    from chemtrees._reading.polymers import named_mol

    try:
        records = (
            [record for record in islice(read_molecules(path), 20) if record.mol] if path.is_file() else []
        )
    except ChemtreesError:
        return None
    if len(records) == 1 and any(
        not atom.GetAtomicNum() or atom.GetAtomMapNum() for atom in named_mol(records[0])[1].GetAtoms()
    ):
        return polymer(path)
    if records:
        raise ChemtreesError(
            f"{path} is a file of molecules, and a family is a rules file or one unit with stars. "
            f"For their indices, type: chemtrees describe {path}"
        )
    return None


def binomial_tree(k: int) -> nx.Graph:
    """The binomial tree: order k-1 hung leftmost under the root of order k-1. It has 2^k nodes.

    Parameters
    ----------
    k : int
        The order, from 0 on.

    Returns
    -------
    networkx.Graph
        The nodes are 0..n-1, with root 0. The labels are networkx's own.

    Raises
    ------
    ChemtreesError
        If the order is not an integer, is too low, or has more than 5 million nodes.

    References
    ----------
    K. Viswanathan Iyer and K. R. Udaya Kumar Reddy, arXiv:0910.4432.

    Examples
    --------
    >>> import chemtrees as ct
    >>> sorted(ct.binomial_tree(2).edges)
    [(0, 1), (0, 2), (2, 3)]
    """
    return family("binomial").graph(k)


def fibonacci_tree(k: int) -> nx.Graph:
    """The Fibonacci tree: order k-2 hung rightmost under the root of order k-1. It has F(k+2) nodes.

    Parameters
    ----------
    k : int
        The order, from -1 on.

    Returns
    -------
    networkx.Graph
        The nodes are 0..n-1, with root 0.

    Raises
    ------
    ChemtreesError
        If the order is not an integer, is too low, or has more than 5 million nodes.

    References
    ----------
    K. Viswanathan Iyer and K. R. Udaya Kumar Reddy, arXiv:0910.4432.

    Examples
    --------
    >>> import chemtrees as ct
    >>> list(ct.fibonacci_tree(3).edges)
    [(0, 1), (0, 2), (0, 3), (3, 4)]
    """
    return family("fibonacci").graph(k)


def binary_fibonacci_tree(k: int) -> nx.Graph:
    """The binary Fibonacci tree: a root over orders k-1 (left) and k-2 (right). It has F(k+2) - 1 nodes.

    Parameters
    ----------
    k : int
        The order, from 0 on.

    Returns
    -------
    networkx.Graph
        The nodes are 0..n-1, with root 0.

    Raises
    ------
    ChemtreesError
        If the order is not an integer, is too low, or has more than 5 million nodes.

    References
    ----------
    K. Viswanathan Iyer and K. R. Udaya Kumar Reddy, arXiv:0910.4432.

    Examples
    --------
    >>> import chemtrees as ct
    >>> list(ct.binary_fibonacci_tree(3).edges)
    [(0, 1), (0, 3), (1, 2)]
    """
    return family("binary-fibonacci").graph(k)
