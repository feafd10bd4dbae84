"""Recognise rows that hold another molecule's values.

A program that computes in threads can write such rows.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from chemtrees._validation.report import Result

ROWS_HOLD = "rows hold"  # these words are in each cause that is named here
_FARTHEST_SHIFT = 5
_MOST_DECIMALS = 6
_LEAST_SHARE = 0.9  # of a column's wrong values that must belong to other rows


class _Misplaced(NamedTuple):
    rows: list[int]  # positions in the column
    shift: int | None  # how many rows later their molecules come, if that is the same for all


def name_misplaced_rows(columns: list[list[Result]]) -> None:
    """Give such rows their cause. Each column has its results in the order of the rows."""
    found = [(column, misplaced) for column in columns if (misplaced := _misplaced(column))]
    if found:
        column, earliest = min(found, key=lambda pair: pair[1].rows[0])
        start = (column[earliest.rows[0]].location or "").rpartition(", ")[2]
        shift = Counter(misplaced.shift for _, misplaced in found).most_common(1)[0][0]
        cause = f"from {start} on, {ROWS_HOLD} {_whose(shift)}"
        for column, misplaced in found:
            for row in misplaced.rows:
                column[row] = replace(column[row], verdict="wrong", cause=cause)


def _whose(shift: int | None) -> str:
    if shift is None:
        return "the values of other molecules of the table, as if they were reordered"
    if abs(shift) == 1:
        return f"the {'next' if shift > 0 else 'previous'} molecule's values"
    return f"the values of the molecule {abs(shift)} rows {'later' if shift > 0 else 'earlier'}"


def _misplaced(column: list[Result]) -> _Misplaced | None:
    """The rows that hold the values of other rows, if that explains nearly all that differ."""
    differing = [
        row
        for row, result in enumerate(column)
        if result.verdict in ("wrong", "convention")
        and result.expected is not None
        and not isinstance(result.returned, str)
    ]
    if len(differing) < 2 or all(column[row].cause for row in differing):
        return None

    # Compare at the precision that the column was printed with.
    decimals = max(-int(Decimal(repr(column[row].returned)).as_tuple().exponent) for row in differing)
    decimals = min(max(decimals, 0), _MOST_DECIMALS)
    true = [None if result.expected is None else round(result.expected, decimals) for result in column]
    held = {
        row: round(value, decimals) for row in differing if not isinstance(value := column[row].returned, str)
    }

    def fitting(shift: int) -> int:
        return sum(0 <= row + shift < len(true) and true[row + shift] == value for row, value in held.items())

    # The rows at one end of a shifted run get their values from somewhere else.
    shift = max((s for distance in range(1, _FARTHEST_SHIFT + 1) for s in (distance, -distance)), key=fitting)
    if fitting(shift) >= max(3, min(len(held) - abs(shift), _LEAST_SHARE * len(held))):
        return _Misplaced(differing, shift)

    # Reordering keeps the set of values. Where few values are different, chance would keep most of it too.
    unclaimed = Counter(true[row] for row in differing)
    rows_holding = defaultdict(list)
    for row, value in held.items():
        rows_holding[value].append(row)
    moved = sorted(row for value, rows in rows_holding.items() for row in rows[: unclaimed[value]])
    is_varied = 4 * len(unclaimed) >= len(differing) or len(unclaimed) >= 50
    errs_both_ways = len({value > (true[row] or 0) for row, value in held.items()}) == 2
    if len(moved) == len(held) or (is_varied and errs_both_ways and len(moved) >= _LEAST_SHARE * len(held)):
        return _Misplaced(moved, None)
    return None
