"""Indices of many molecules as a pandas data frame."""

from collections.abc import Iterable, Mapping
from typing import Any

from rdkit import Chem

from chemtrees._describe.describe import describe_many
from chemtrees._errors import ChemtreesError, needing
from chemtrees._indices.selection import chosen_indices
from chemtrees._reading.inputs import one_column

_INT64 = range(-(2**63), 2**63)


def describe_frame(
    xs: Iterable[object],
    indices: str | Iterable[str] | None = None,
    n_jobs: int = 1,
    *,
    largest_fragment: bool = False,
    sanitize: bool = True,
    repeat: int | None = None,
    start: str | Chem.Mol | None = None,
    end: str | Chem.Mol | None = None,
    cyclic: bool = False,
) -> Any:
    """Topological indices of many molecules, as a pandas data frame that keeps the row labels of its input.

    Parameters
    ----------
    xs : iterable
        A pandas Series, a data frame with one column, a dict of molecules by name, or anything else
        that `describe_many` takes.
    indices : str or iterable of str, optional
        As for `describe`.
    n_jobs : int
        joblib's number of workers; -1 uses every core.
    largest_fragment, sanitize, repeat, start, end, cyclic : optional
        As for `describe`.

    Returns
    -------
    pandas.DataFrame
        A column for each index, and `error`. Records of `read_molecules` add `name` and `smiles`. Integers
        stay exact: their column has the type `int64`, or `Int64` if it has gaps, or `object` past 64 bits.

    Raises
    ------
    ChemtreesError
        For bad arguments, or if pandas is not installed; never for a bad molecule.

    Examples
    --------
    >>> import chemtrees as ct
    >>> import pandas as pd
    >>> table = pd.DataFrame({"smiles": ["CCCC", "CC"]}).sort_values("smiles")
    >>> table.join(ct.describe_frame(table.smiles, "wiener"))
      smiles  wiener error
    1     CC       1  None
    0   CCCC      10  None
    """
    with needing("pandas", "pandas"):
        import pandas as pd
    row_labels = None
    if isinstance(xs, pd.Series | pd.DataFrame):
        row_labels = xs.index
    elif isinstance(xs, Mapping):
        row_labels, xs = pd.Index(list(xs)), list(xs.values())
    if row_labels is not None and not row_labels.is_unique:
        raise ChemtreesError(
            "some row labels repeat, so join would mix those rows up; call reset_index(drop=True) on your "
            "table first"
        )
    if isinstance(xs, pd.DataFrame):  # first, since `indices` may be a column that was meant for this
        xs = one_column(xs)
    chosen = chosen_indices(indices)
    names = [index.choice for index in chosen]  # `indices` may be an iterator, which is used up now
    options: dict[str, Any] = {"repeat": repeat, "start": start, "end": end, "cyclic": cyclic}
    rows = list(
        describe_many(xs, names, n_jobs, largest_fragment=largest_fragment, sanitize=sanitize, **options)
    )

    columns = {}
    if any("smiles" in row for row in rows):
        for key in ("name", "smiles"):
            columns[key] = pd.Series([row.get(key) for row in rows])
    for index in chosen:
        values = [row[index.name] for row in rows]
        columns[index.name] = pd.Series(values, dtype=_exact_type(values, index.is_integer))
    columns["error"] = pd.Series([row["error"] for row in rows], dtype=object)
    frame = pd.DataFrame(columns)
    if row_labels is not None:
        frame.index = row_labels
    return frame


def _exact_type(values: list[Any], is_integer: bool) -> str:
    """The type of a column that holds these values unchanged. pandas' own choice would round integers."""
    present = [value for value in values if value is not None]
    if not is_integer and all(isinstance(value, float) for value in present):
        return "float64"
    if all(isinstance(value, int) and value in _INT64 for value in present):
        return "int64" if len(present) == len(values) else "Int64"
    return "object"
