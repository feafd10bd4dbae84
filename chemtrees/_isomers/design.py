"""An alkane with a wanted Wiener index."""

from chemtrees._alkanes.inverse import MAX_DESIGNED_CARBONS, MAX_WIENER, designed
from chemtrees._errors import whole_number


def design(w: int, carbons: int | None = None) -> str | None:
    """An alkane that has a wanted Wiener index.

    Parameters
    ----------
    w : int
        The Wiener index, up to 10^15.
    carbons : int, optional
        The exact number of carbons. By default few: up to w = 10^6, the fewest possible.

    Returns
    -------
    str or None
        A SMILES, or None where it is proved that no such alkane exists.

    Raises
    ------
    ChemtreesError
        If the search gives up undecided, which it never does for up to 60 `carbons`.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.design(10), ct.design(11), ct.design(18, carbons=5)
    ('CCCC', None, 'CC(C)CC')
    """
    wiener = whole_number(w, "the Wiener index", least=0, most=MAX_WIENER)
    if carbons is not None:
        carbons = whole_number(carbons, "the number of carbons", least=1, most=MAX_DESIGNED_CARBONS)
    return designed(wiener, carbons)
