"""Degree-based indices of a batch of graphs at once. `local_sums` has their definitions."""

import math

import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import Array
from chemtrees._indices.class_tables import ClassTable
from chemtrees._indices.local_sums import POLYNOMIAL, LocalSum
from chemtrees._indices.quantities import Graphs

_MOST_FACTORS_AT_ONCE = 100_000


def local_values(graphs: Graphs, local: LocalSum) -> Array:
    over_edges = not (local.term.is_of_a_vertex or local.is_a_coindex)
    if over_edges and (local.degrees, local.combination) == ("degree", "sum"):
        return graphs.over_degree_pairs(local.term, local.is_integer)
    table = graphs.class_table_of(local)
    if table.keys and (quick := _for_all_at_once(table, local)) is not None:
        return quick
    try:
        return np.array([local.total(counts) for counts in table.rows()], dtype=object)
    except OverflowError:
        raise ChemtreesError("it is too large for a float") from None


def _for_all_at_once(table: ClassTable, local: LocalSum) -> Array | None:
    """None where plain machine arithmetic will not do."""
    if local.combination == POLYNOMIAL:
        return None
    terms = list(map(local.term_of, table.keys))
    largest = max(map(abs, terms))
    if local.is_integer and local.combination == "product":
        if table.counts.sum() > _MOST_FACTORS_AT_ONCE or largest > 2**64:
            return None
        return np.array(
            [math.prod(map(pow, terms, counts)) for counts in table.counts.tolist()], dtype=object
        )
    if local.is_integer:
        fits = largest * int(table.counts.sum()) < 2**62
        return table.counts @ np.array(terms, dtype=np.int64) if fits else None
    if largest > 1e100:
        return None

    def total(per_class: Array) -> Array:
        """Added from left to right, so that the empty classes of a batch cannot change the last bit."""
        return np.cumsum(table.counts * per_class, axis=1)[:, -1]

    f = np.array(terms, dtype=float)
    if local.combination == "sum":
        return total(f)
    with np.errstate(all="ignore"):
        if local.combination == "entropy":
            whole = total(f)
            results = np.log(whole) - total(f * np.log(np.where(f > 0, f, 1))) / whole
            return np.maximum(results, 0) if np.isfinite(results).all() else None
        steps = np.cumprod(f**table.counts, axis=1)
    has_a_zero = (table.counts[:, f == 0] > 0).any(axis=1, keepdims=True)
    is_in_range = (abs(steps) < 1e300) & ((abs(steps) > 1e-300) | has_a_zero)
    return steps[:, -1] if is_in_range.all() else None
