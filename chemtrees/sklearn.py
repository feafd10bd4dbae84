"""Topological indices as a scikit-learn transformer."""

import math
import sys
from collections.abc import Iterable
from typing import Any

import joblib
import numpy as np

from chemtrees._describe.describe import describe_many
from chemtrees._errors import ChemtreesError, brief, needing
from chemtrees._indices.selection import chosen_indices
from chemtrees._notes import warn_of
from chemtrees._reading.inputs import is_several, one_column

with needing("scikit-learn", "sklearn"):
    from sklearn.base import BaseEstimator, TransformerMixin
    from sklearn.utils.validation import validate_data

__all__ = ["TopologicalIndices"]


class TopologicalIndices(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Turn molecules into a matrix of floats, with one column for each index.

    It learns nothing, so it needs no fitting. A value that is undefined or too large for a float is NaN, and
    so is the whole row of a molecule that cannot be read. One `NoteWarning` then gives the first cause.

    Parameters
    ----------
    indices : str or list of str, optional
        As for `chemtrees.describe`.
    largest_fragment : bool
        Describe a salt's fragment with the most heavy atoms.
    n_jobs : int, optional
        joblib's number of workers; -1 uses every core. None means 1, unless `joblib.parallel_config` says
        otherwise.

    Attributes
    ----------
    n_features_in_ : int
        Always 1, after `fit`.
    feature_names_in_ : numpy.ndarray
        The name of the column, if `fit` got a data frame. `transform` then refuses any other column.

    Examples
    --------
    >>> from chemtrees.sklearn import TopologicalIndices
    >>> TopologicalIndices(["wiener", "zagreb1"]).fit_transform(["CCCC", "CC(C)C"]).tolist()
    [[10.0, 10.0], [9.0, 12.0]]
    """

    def __init__(
        self,
        indices: str | Iterable[str] | None = None,
        largest_fragment: bool = False,
        n_jobs: int | None = 1,
    ) -> None:
        self.indices, self.largest_fragment, self.n_jobs = indices, largest_fragment, n_jobs

    def fit(self, X: Any, y: Any = None) -> "TopologicalIndices":
        """Validate the parameters and the shape of the molecules, and remember the name of their column."""
        chosen_indices(self.indices)
        _molecules_in(X)
        self._check_column_name(X, reset=True)
        self.n_features_in_ = 1
        return self

    def transform(self, X: Any) -> Any:
        """The indices of SMILES, RDKit molecules or graphs, in a list or in a table with one column."""
        molecules, names = _molecules_in(X), self.get_feature_names_out().tolist()
        if hasattr(self, "n_features_in_"):
            self._check_column_name(X, reset=False)
        jobs = joblib.effective_n_jobs(None) if self.n_jobs is None else self.n_jobs
        rows: list[list[float]] = []
        causes = []
        for row in describe_many(molecules, self.indices, jobs, largest_fragment=self.largest_fragment):
            values = _as_floats([row[name] for name in names])
            if any(map(math.isnan, values)):
                missing = [name for name, value in zip(names, values, strict=True) if math.isnan(value)]
                cause = row["error"] or f"{missing[0]} is too large for a float; describe gives it exactly"
                causes.append(f"row {len(rows)} has NaN: {cause}")
            rows.append(values)
        if causes:
            warn_of("failed", causes[0], "row", len(causes))
        return np.array(rows, dtype=float).reshape(-1, len(names))

    def get_feature_names_out(self, input_features: Any = None) -> Any:
        """The names of the columns. They do not depend on `input_features`, which is only checked."""
        if input_features is not None:
            given = list(input_features)
            fitted = list(getattr(self, "feature_names_in_", given))
            if given != fitted:
                raise ChemtreesError(f"input_features is not equal to feature_names_in_, which is {fitted}")
            if len(given) != 1:
                raise ChemtreesError(
                    f"input_features should have length equal to number of features (1), got {len(given)}"
                )
        return np.array([index.name for index in chosen_indices(self.indices)], dtype=object)

    def _check_column_name(self, X: Any, reset: bool) -> None:
        # scikit-learn would count the nodes of a graph as features, so it is asked to check the names alone.
        try:
            validate_data(self, X, reset=reset, skip_check_array=True, ensure_2d=False)
        except ValueError as error:
            raise ChemtreesError(str(error)) from None

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        tags.input_tags.string = tags.input_tags.one_d_array = tags.input_tags.allow_nan = True
        tags.input_tags.two_d_array = False
        tags.transformer_tags.preserves_dtype = []
        return tags


def _molecules_in(X: Any) -> Any:
    if not is_several(X):
        raise ChemtreesError(f"expected several molecules, not {brief(X)}; put one in a list")
    if not isinstance(X, list | tuple) or not any(map(is_several, X)):
        return one_column(X)
    # numpy would take graphs of equal size for one more dimension, so the rows are unpacked here.
    molecules = []
    for number, row in enumerate(X):
        cells = list(row) if is_several(row) else [row]
        if len(cells) != 1:
            raise ChemtreesError(
                f"expected one column of molecules, and row {number} has {len(cells)}; choose one"
            )
        molecules += cells
    return molecules


def _as_floats(values: list[float | None]) -> list[float]:
    """NaN stands for a value that is missing, or too large for a float."""
    largest = sys.float_info.max
    return [math.nan if value is None or abs(value) > largest else float(value) for value in values]
