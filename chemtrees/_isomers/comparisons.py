"""Decide a condition exactly for each isomer of a batch.

Each side is first enclosed between two floats. That decides nearly every isomer. For the others, the sides
are computed again as exact fractions, or with 4,500 digits.
"""

import math
from collections.abc import Callable
from functools import lru_cache, reduce
from itertools import product
from typing import Any

import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.nodes import Kind, Node
from chemtrees._expressions.precise import Precise, as_float, full_precision, precise_value
from chemtrees._graphs.edge_list import Array
from chemtrees._isomers.batches import ADVICE_FOR_NO_VALUE, Batch, in_words
from chemtrees._isomers.conditions import Comparison, Condition, indices_of
from chemtrees._isomers.precise_values import precise_values
from chemtrees._isomers.ties import alike, equal_rows, margins

Interval = tuple[Any, Any]  # the lower and the upper ends, as floats or arrays; NaN if nothing is known

# For each comparison, the signs of left - right that satisfy it.
SIGNS_THAT_HOLD = {"<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1], "==": [0], "!=": [-1, 1]}

_UNKNOWN = (math.nan, math.nan)
_ROUNDING, _UNDERFLOW = 1e-14, 1e-300
# Each of these rises or falls steadily in each operand, so its extremes lie at the ends of the intervals.
_STEADY: dict[Kind, Callable[..., Any]] = {
    "+": np.add, "*": np.multiply, "min": np.minimum, "max": np.maximum, "^": np.power, "sqrt": np.sqrt,
    "log": np.log, "exp": np.exp, "floor": np.floor, "ceil": np.ceil, "negative": np.negative,
    "abs": np.abs, "reciprocal": np.reciprocal,
}  # fmt: skip
_TURNS_AT_ZERO = ("abs", "reciprocal", "^")


def holds(condition: Condition, batch: Batch) -> Array:
    """For each isomer, whether it meets the condition."""
    if isinstance(condition, Comparison):
        return np.isin(signs(condition, batch), SIGNS_THAT_HOLD[condition.sign])
    if condition.word == "not":
        return ~holds(condition.operands[0], batch)
    # An operand sees only the isomers that are still undecided, so `n > 2 and AZI < 20` never meets ethane.
    undecided = condition.word == "and"
    results = holds(condition.operands[0], batch)
    for operand in condition.operands[1:]:
        if len(rows := np.flatnonzero(results == undecided)):
            results[rows] = holds(operand, batch[rows])
    return results


def signs(comparison: Comparison, batch: Batch) -> Array:
    """For each isomer, the sign of the left side less the right one."""
    difference = comparison.difference
    with np.errstate(all="ignore"):
        low, high = (np.broadcast_to(end, len(batch)) for end in _interval(difference, batch))
    results = (low > 0).astype(np.int8) - (high < 0)
    if len(rows := np.flatnonzero(results == 0)):
        in_doubt = batch[rows]
        firsts, groups = equal_rows(
            (alike(in_doubt, index)[1] for index in indices_of(difference)), len(rows)
        )
        values = values_of(difference, in_doubt[firsts], str(comparison))
        results[rows] = np.array([(value > 0) - (value < 0) for value in values])[groups]
    return results


def values_of(node: Node, batch: Batch, text: str) -> list[Precise]:
    """A formula for each isomer, with full precision. An error calls it by this `text`."""
    with full_precision():
        columns = {index.choice: precise_values(index, batch.trees) for index in indices_of(node)}
    values = []
    for row in range(len(batch)):
        try:
            values.append(_value(node, batch.size, **{name: column[row] for name, column in columns.items()}))
        except ChemtreesError as error:
            raise ChemtreesError(
                f"{text} has no value for {in_words(batch.smiles()[row])}: {error}; {ADVICE_FOR_NO_VALUE}"
            ) from None
    return values


@lru_cache(maxsize=4096, typed=True)
def _value(node: Node, size: int, /, **indices: Precise) -> Precise:
    return precise_value(node, {"n": size, **indices})


def _interval(node: Node, batch: Batch) -> Interval:
    if not (indices := indices_of(node)):
        try:
            value = as_float(_value(node, batch.size))
        except ChemtreesError:
            return _UNKNOWN  # `values_of` meets the same error, and says for which isomer
        return _widened(value, value)
    if node.kind == "variable":
        try:
            values = batch.values(indices[0]).astype(float)
        except OverflowError:
            return _UNKNOWN
        margin = 0 if indices[0].is_integer else margins(indices[0], values)
        return _widened(values - margin, values + margin)
    operands = [_interval(operand, batch) for operand in node.operands]
    if node.kind not in _STEADY:
        return _UNKNOWN
    if node.kind == "^" and node.operands[1].kind == "number" and float(node.operands[1].text).is_integer():
        operands[1] = (
            float(node.operands[1].text),
        ) * 2  # it must stay whole, since the base may be negative
    if node.kind in _TURNS_AT_ZERO:
        low, high = operands[0]
        operands[0] = np.where((low <= 0) & (high >= 0), np.nan, low), high

    def applied(*intervals: Interval) -> Interval:
        corners = [_STEADY[node.kind](*ends) for ends in product(*intervals)]
        return _widened(reduce(np.minimum, corners), reduce(np.maximum, corners))

    return reduce(applied, operands) if len(operands) > 1 else applied(operands[0])


def _widened(low: Any, high: Any) -> Interval:
    """With room for the rounding of one step. An infinite end makes both unknown."""
    room = _ROUNDING * (abs(low) + abs(high)) + _UNDERFLOW
    return low - room + 0 * room, high + room + 0 * room
