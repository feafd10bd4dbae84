"""Every alkane of one size: counted, listed, or written in a structure format."""

from collections.abc import Iterable, Iterator
from itertools import chain

from chemtrees._alkanes.counting import admitted_size, count_trees
from chemtrees._alkanes.listing import Batch, Listing
from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._progress import with_progress
from chemtrees._writing import destination
from chemtrees._writing.folders import require_writable_sizes, write_structures
from chemtrees._writing.formats import FORMATS, Style, require_format_holds
from chemtrees._writing.structures import isomer_structure

MAX_LISTED = 10**12

Share = tuple[int, int]


class Selection:
    """The isomers that a request picks out, with its arguments checked."""

    def __init__(self, n: int, max_degree: int, wiener: int | None, part: Share | None) -> None:
        self.size, self._max_degree = admitted_size(n, max_degree)
        self._wiener = None if wiener is None else whole_number(wiener, "the Wiener index", least=0)
        if part is not None and not (isinstance(part, tuple | list) and len(part) == 2):
            raise ChemtreesError(f"the part must be a pair such as (1, 8), not {brief(part)}")
        share, shares = (
            whole_number(number, "each number of the part", least=1) for number in part or (1, 1)
        )
        if share > shares:
            raise ChemtreesError(f"there is no part {brief(share)} of {brief(shares)}; parts count from 1")
        self._total = count_trees(self.size, self._max_degree)
        self._start, self._stop = self._total * (share - 1) // shares, self._total * share // shares

    def count(self) -> int:
        if self._wiener is None:
            return self._stop - self._start
        return sum(len(tails) for _, tails in self.batches())

    def batches(self) -> Iterator[Batch]:
        if self._total > MAX_LISTED:
            raise ChemtreesError(
                f"there are {self._total:,} isomers with {self.size} carbons, past the limit of 10^12 for "
                "listing or filtering; --count (count_isomers) alone lists nothing"
            )
        return Listing(self.size, self._max_degree).batches(self._start, self._stop, self._wiener)

    def smiles(self) -> Iterator[str]:
        return (head + tail for head, tails in self.batches() for tail in tails)

    def write(self, path: str | None, format_name: str, style: Style) -> bool:
        """Write the isomers. If there is none, write nothing and return False."""
        if style.names and min(self._max_degree, self.size - 1) > CARBON_VALENCE:
            raise ChemtreesError("only alkanes have names, so --names cannot go with a --max-degree above 4")
        require_format_holds(format_name, style, 0, 0, 0)
        is_folder = destination.is_folder(path)
        if is_folder or FORMATS[format_name].most_structures:
            count = self.count()
            require_writable_sizes(path, format_name, style, count, count * self.size, self.size)
        batches = self.batches()
        if (first := next(batches, None)) is None:
            return False
        batches = chain([first], batches)
        if format_name == "smi" and not (style.names or is_folder):  # joining text is far quicker
            destination.write(
                (head + f"\n{head}".join(tails) + "\n" for head, tails in with_progress(batches, "batches")),
                path,
            )
            return True
        smiles: Iterable[str] = (head + tail for head, tails in batches for tail in tails)
        if not is_folder:  # a folder shows its own progress
            smiles = with_progress(smiles, "isomers")
        write_structures(map(isomer_structure, smiles), path, format_name, style)
        return True


def isomers(
    n: int, *, max_degree: int = CARBON_VALENCE, wiener: int | None = None, part: Share | None = None
) -> Iterator[str]:
    """Every constitutional isomer of C(n)H(2n+2), once and in a stable order.

    Parameters
    ----------
    n : int
        The number of carbons.
    max_degree : int
        3 leaves out quaternary carbons; above 4 gives skeletons, with `*` for such atoms.
    wiener : int, optional
        Keep only those with this Wiener index.
    part : (int, int), optional
        `(i, m)` gives the i-th of m equal shares, from 1.

    Returns
    -------
    iterator of str
        SMILES.

    Raises
    ------
    ChemtreesError
        At the call, if there are more than 10^12 isomers.

    Examples
    --------
    >>> import chemtrees as ct
    >>> list(ct.isomers(5))
    ['CCCCC', 'CC(C)CC', 'CC(C)(C)C']
    """
    return Selection(n, max_degree, wiener, part).smiles()


def count_isomers(n: int, *, max_degree: int = CARBON_VALENCE) -> int:
    """The number of `isomers`, by formula and without listing them.

    Parameters
    ----------
    n : int
        The number of carbons.
    max_degree : int
        3 leaves out quaternary carbons; above 4 gives skeletons, with `*` for such atoms.

    Returns
    -------
    int

    Raises
    ------
    ChemtreesError
        Past 1,000 carbons, or 200 with a `max_degree` above 8.

    References
    ----------
    OEIS A000602.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.count_isomers(20)
    366319
    """
    return Selection(n, max_degree, None, None).count()
