"""Decide which isomers have equal values of an index, and in which order the others stand.

Floats decide wherever they differ by more than their `margins`. The rest are *settled*: computed again with
many more digits, and rounded to over 50. Equal values, however they were added up, then compare equal.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import product

import gmpy2
import numpy as np

from chemtrees._expressions.arithmetic import TooLarge, Undefined
from chemtrees._expressions.nodes import Node
from chemtrees._expressions.precise import Precise, precise_value
from chemtrees._graphs.edge_list import Array
from chemtrees._indices.class_tables import distinct
from chemtrees._indices.table import Index
from chemtrees._isomers.batches import Batch
from chemtrees._isomers.precise_values import precise_values
from chemtrees._progress import with_progress

_RELATIVE_MARGIN = 1e-9
_DEGREES_TRIED = [(1, 2), (4, 4), (1, 199), (100, 100)]
_WORKING_BITS = 255  # a degree-based index always works with full precision


def _own_term(index: Index) -> Node | None:
    return index.term.term.node if index.term and "=" in index.choice else None


@lru_cache(maxsize=256)
def bits_compared(index: Index) -> int:
    """Over 50 digits. A user's own term gets more, and all that we have if it may hide a tiny part.

    That takes a step whose value is tiny or huge, as in 1 + exp(-50ab) or sqrt(ab + 10^200).
    """
    if not (term := _own_term(index)):
        return 180
    for step, (a, b) in product(term.nodes(), _DEGREES_TRIED):
        try:
            value = abs(precise_value(step, {"a": a, "b": b, "d": b}))
        except Undefined:
            continue
        except TooLarge:
            value = math.inf
        if value and not 1e-30 < value < 1e30:
            return 13_900
    return 1_200


def margins(index: Index, values: Array) -> Array:
    """How far each float may lie from the true value."""
    if (term := _own_term(index)) and (term.has("negative") or term.has("log")):
        return np.full(np.shape(values), np.inf)  # a user's terms may cancel, and leave no digit right
    return _RELATIVE_MARGIN * np.maximum(abs(values), 1)


def equal_rows(columns: Iterable[Array], length: int) -> tuple[Array, Array]:
    """For a table of counts: the first row of each kind, and the kind of each row."""
    keys, bound = np.zeros(length, dtype=np.int64), 1
    for column in columns:
        base = int(column.max()) + 1
        if bound * base >= 2**62:
            keys, bound = np.unique(keys, return_inverse=True)[1], length
        keys, bound = keys * base + column, bound * base
    return _equal_numbers(keys)


def _equal_numbers(numbers: Array) -> tuple[Array, Array]:
    different, kinds = distinct(numbers)
    firsts = np.full(len(different), len(numbers))
    np.minimum.at(firsts, kinds, np.arange(len(numbers)))
    return firsts, kinds


def alike(batch: Batch, index: Index) -> tuple[Array, Array]:
    """Group isomers that plainly tie: the first of each group, and the group of each. Groups may tie too."""
    if index.is_integer:
        return _equal_numbers(batch.values(index))
    if index.term:
        return equal_rows(batch.trees.class_table_of(index.term).counts.T, len(batch))
    return np.arange(len(batch)), np.arange(len(batch))


def settled(batch: Batch, index: Index) -> tuple[list[Precise], Array]:
    """Values that can be compared with ==, and which of them each isomer has. A value may stand twice."""
    firsts, groups = alike(batch, index)
    with gmpy2.context(precision=_WORKING_BITS):
        values = precise_values(index, batch[firsts].trees)
    if not index.is_integer:
        with gmpy2.context(precision=bits_compared(index)):
            zero = gmpy2.mpfr(0)
            values = [zero + value for value in values]  # this rounds ten times as fast as mpfr(value) does
    return values, groups


def ranks(isomers: Batch, index: Index, values: Array) -> Array:
    """Integers that are ordered, and equal, exactly as the true `values` of these isomers are."""
    if index.is_integer:
        return np.unique(values, return_inverse=True)[1]
    order = np.argsort(values)
    is_near = np.diff(values[order]) <= margins(index, values[order[1:]])
    in_doubt = order[np.r_[is_near, False] | np.r_[False, is_near]]
    if not index.term:  # `alike` groups none of them, and neighbours in the listing are quicker to build
        in_doubt.sort()

    numbers: dict[Precise, int] = {}  # of the different settled values, as they turn up
    found = [np.zeros(0, dtype=np.int64)]
    for piece in with_progress(isomers[in_doubt].pieces(), "batches of ties"):
        precise, which = settled(piece, index)
        found.append(np.array([numbers.setdefault(value, len(numbers)) for value in precise])[which])
    rank_of_number = np.argsort(sorted(numbers.values(), key=list(numbers).__getitem__))

    # The run of near floats is the first key, and the settled value the second.
    keys = np.zeros(len(values), dtype=np.int64)
    keys[order[1:]] = np.cumsum(~is_near) * (len(numbers) + 1)
    keys[in_doubt] += rank_of_number[np.concatenate(found)]
    return keys
