"""Every alkane of one size: counted, listed, or in a table with its indices."""

from collections.abc import Iterable, Iterator
from typing import Any

from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._isomers.conditions import listed_indices, required_indices, sorting_index
from chemtrees._isomers.output import IsomerTable
from chemtrees._isomers.selection import Selection, Share, one_size

Names = str | Iterable[str]


def isomers(
    n: int,
    *,
    max_degree: int = CARBON_VALENCE,
    where: str | None = None,
    indices: Names | None = None,
    wiener: int | None = None,
    part: Share | None = None,
) -> Iterator[str]:
    """Every constitutional isomer of C(n)H(2n+2), once and in a stable order.

    Parameters
    ----------
    n : int
        The number of carbons.
    max_degree : int
        3 leaves out quaternary carbons; above 4 gives skeletons, with `*` for such atoms.
    where : str, optional
        Keep only those that meet a condition, such as `W < 130 and leaves == 5`. Equality is exact.
    indices : str or iterable of str, optional
        Your own indices, such as `mine=a*b`, for use in `where`.
    wiener : int, optional
        Short for `where="wiener == ..."`.
    part : (int, int), optional
        `(i, m)` gives the i-th of m equal shares, from 1. The condition is applied within it.

    Returns
    -------
    iterator of str
        SMILES.

    Raises
    ------
    ChemtreesError
        At the call, for a bad condition or for more than 10^12 isomers. Later, at an isomer for which the
        condition has no value.

    Examples
    --------
    >>> import chemtrees as ct
    >>> list(ct.isomers(5))
    ['CCCCC', 'CC(C)CC', 'CC(C)(C)C']
    >>> list(ct.isomers(5, where="W < 20 and leaves == 3"))
    ['CC(C)CC']
    """
    selection = Selection(one_size(n), max_degree, where, listed_indices(indices), wiener, part)
    selection.require_listable()
    return (head + tail for head, tails in selection.text_batches(*selection.sizes) for tail in tails)


def count_isomers(
    n: int, *, max_degree: int = CARBON_VALENCE, where: str | None = None, indices: Names | None = None
) -> int:
    """The number of `isomers`. Without a condition it comes from a formula, and nothing is listed.

    Parameters
    ----------
    n : int
        The number of carbons.
    max_degree : int
        As for `isomers`.
    where : str, optional
        A condition, as for `isomers`.
    indices : str or iterable of str, optional
        Your own indices, for use in `where`.

    Returns
    -------
    int

    Raises
    ------
    ChemtreesError
        Past 1,000 carbons, or 200 with a `max_degree` above 8. With a condition, as for `isomers`.

    References
    ----------
    OEIS A000602.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.count_isomers(20), ct.count_isomers(10, where="leaves == 3")
    (366319, 7)
    """
    (count,) = Selection(one_size(n), max_degree, where, listed_indices(indices)).counts()
    return count


def isomer_table(
    carbons: int | Iterable[int],
    indices: Names,
    *,
    where: str | None = None,
    sort: str | None = None,
    names: bool = False,
    max_degree: int = CARBON_VALENCE,
    part: Share | None = None,
) -> Iterator[dict[str, Any]]:
    """A row for each isomer, with its indices. `pandas.DataFrame` takes the result as it is.

    Parameters
    ----------
    carbons : int or iterable of int
        One size, or several such as `range(4, 11)`. The smallest comes first.
    indices : str or iterable of str
        As for `describe`. `where` and `sort` may name your own indices among them.
    where : str, optional
        A condition, as for `isomers`.
    sort : str, optional
        An index. Within each size, rows go from its least value up, and ties keep the order of `isomers`.
    names : bool
        Put the IUPAC name into `name`, which otherwise repeats the SMILES.
    max_degree : int
        As for `isomers`.
    part : (int, int), optional
        As for `isomers`, within each size.

    Returns
    -------
    iterator of dict
        `name`, `smiles`, `formula` and the indices.

    Raises
    ------
    ChemtreesError
        At the call, for bad arguments. Later, at an isomer for which an index has no value.

    Examples
    --------
    >>> import chemtrees as ct
    >>> next(ct.isomer_table(5, "W,M1", sort="W", names=True))
    {'name': '2,2-dimethylpropane', 'smiles': 'CC(C)(C)C', 'formula': 'C5H12', 'W': 16, 'M1': 20}
    """
    chosen = required_indices(indices)
    selection = Selection(carbons, max_degree, where, chosen, part=part)
    table = IsomerTable(selection, chosen, sorting_index(sort, chosen), names)
    return (dict(zip(table.columns, row, strict=True)) for row in table.rows())


def distinct_values(
    n: int, indices: Names, *, where: str | None = None, max_degree: int = CARBON_VALENCE
) -> dict[str, int]:
    """How many different values each index takes among the isomers. Ties are exact, and not those of floats.

    Parameters
    ----------
    n : int
        The number of carbons.
    indices : str or iterable of str
        As for `describe`.
    where : str, optional
        A condition, as for `isomers`.
    max_degree : int
        As for `isomers`.

    Returns
    -------
    dict
        For each index, the number of its values.

    Raises
    ------
    ChemtreesError
        Past 15,000,000 isomers, or if an index has no value for one of them.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.count_isomers(12), ct.distinct_values(12, "wiener,harmonic,balaban_j")
    (355, {'wiener': 87, 'harmonic': 97, 'balaban_j': 349})
    """
    chosen = required_indices(indices)
    selection = Selection(one_size(n), max_degree, where, chosen)
    selection.require_holdable()
    _, counts = selection.distinct_values(selection.sizes[0], chosen)
    return {index.name: count for index, count in zip(chosen, counts, strict=True)}
