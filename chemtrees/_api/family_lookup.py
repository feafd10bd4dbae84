"""Find the family that a user names: a built-in one, a rules file or a repeat unit."""

from __future__ import annotations

import os
import re
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from chemtrees._api.catalog import BUILT_INS
from chemtrees._api.family import Family
from chemtrees._errors import ChemtreesError, brief, match_name
from chemtrees._families.rules_syntax import MAX_CHARACTERS
from chemtrees._molecules.notes import warn
from chemtrees._reading.containers import open_file
from chemtrees._reading.text import text_lines

if TYPE_CHECKING:
    import networkx as nx
    from rdkit import Chem


FamilyLike = Family | str | os.PathLike[str]


def family(name: FamilyLike) -> Family:
    """A built-in family, or the family of a rules file or a repeat unit.

    Parameters
    ----------
    name : str or path
        One of the names that `chemtrees families` lists, in any case; a path; or a unit as for `polymer`.
        A built-in name wins over a file's.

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
    if not isinstance(name, os.PathLike):
        try:
            return _built_in(match_name(name, BUILT_INS, "family"))
        except ChemtreesError as error:
            if not isinstance(name, str):
                raise
            is_there = os.path.exists(name)  # noqa: PTH110 (Path.exists can raise on a long SMILES)
            if "*" in name and not is_there:
                return polymer(name)
            if not (is_there or "." in name or os.sep in name):
                others = "the path of a rules file, or a repeat unit with two stars such as *CC(*)C"
                raise ChemtreesError(f"{error}; or give {others}") from None
    return _from_file(Path(name))


def polymer(unit: str | Chem.Mol) -> Family:
    """The chains of a repeat unit: order k has k units, head to tail, and is ended by hydrogens.

    Parameters
    ----------
    unit : str or rdkit.Chem.Mol
        A SMILES with two stars for the bonds to its neighbours: `*`, `[*]`, or numbered as `[*:1]` or `[1*]`.
        The first, or the one with the lower number, is the head.

    Returns
    -------
    Family
        Its first order is 1.

    Raises
    ------
    ChemtreesError
        If the SMILES is bad, has not exactly two stars, or the bonds to them differ.

    Examples
    --------
    >>> import chemtrees as ct
    >>> polystyrene = ct.polymer("*CC(*)c1ccccc1")
    >>> polystyrene.smiles(2), polystyrene.wiener(1000)
    ('CC(c1ccccc1)CCc1ccccc1', 21453256000)
    """
    from rdkit import Chem

    from chemtrees._api.inputs import input_of
    from chemtrees._molecules.mol_smiles import smiles_of_mol
    from chemtrees._molecules.rdkit_log import quiet_rdkit
    from chemtrees._molecules.repeat_units import chain_rules, repeat_unit, without_repeat_note
    from chemtrees._molecules.sanitising import sanitised

    with quiet_rdkit:
        given = input_of(unit)
        reading = given.reading
        mol = reading.strictly_accepted()
        name = given.smiles.split()[0] if given.smiles else smiles_of_mol(mol)
        try:
            found = repeat_unit(Chem.RemoveHs(sanitised(Chem.Mol(mol))))
            chains = Family(chain_rules(found), name)
        except ChemtreesError as error:
            cause = re.sub(r"^line \d+, column \d+: ", "", str(error))  # the user wrote no rules
            raise ChemtreesError(f"{brief(name)}: {cause}") from None
    warn(without_repeat_note(reading.notes))
    return chains


@cache
def _built_in(name: str) -> Family:
    return Family("\n".join(BUILT_INS[name].rules), name, _built_in=True)


def _from_file(path: Path) -> Family:
    with open_file(path) as file:
        if file.is_workbook:
            raise ChemtreesError("this is a workbook, and rules are plain text")
        # Read enough to tell in any encoding that a file is past the limit, but never an endless file.
        text = "".join(text_lines(file.stream, most_bytes=4 * MAX_CHARACTERS + 8))
    try:
        return Family(
            text, "".join(c if c.isprintable() else "_" for c in path.stem), _sources=[str(path.absolute())]
        )
    except ChemtreesError as error:
        raise ChemtreesError(f"{path}, {error}") from None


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
        If the order is no integer, is too low, or has more than 5 million nodes.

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
        If the order is no integer, is too low, or has more than 5 million nodes.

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
        If the order is no integer, is too low, or has more than 5 million nodes.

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
