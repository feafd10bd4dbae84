"""Let a column's first values decide which index it holds, and how its numbers are written."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from chemtrees._errors import counted
from chemtrees._indices.table import Number
from chemtrees._validation.answers import Answer, in_single_precision
from chemtrees._validation.tables.columns import CandidateColumn, Column
from chemtrees._validation.tables.headings import Certainty
from chemtrees._validation.tables.truths import AuditedRow, RowTruth

Sample = Sequence[tuple[AuditedRow, RowTruth]]

NO_MOLECULE = "no molecule could be read"
# The digits that an unknown column must match: all together if most rows match, or else in one value.
_DIGITS_OF_MOST_ROWS, _DIGITS_OF_ONE_VALUE = 4, 7


class Fit(NamedTuple):
    """A `column` in one reading. Of its `compared` numbers, the `matches` equal that index."""

    column: Column
    matches: list[Answer]
    compared: int

    @property
    def has_most_rows(self) -> bool:
        return 2 * len(self.matches) > self.compared

    @property
    def is_beyond_chance(self) -> bool:
        """An unknown column is compared with every index, so a few small counts will match one of them."""
        values = {min(answer.value or 0, 10**9 - 1) for answer in self.matches}
        digits = [len(f"{value:.9g}".replace(".", "").lstrip("0")) for value in values]
        if self.has_most_rows:
            return sum(digits) >= _DIGITS_OF_MOST_ROWS
        return max(digits, default=0) >= _DIGITS_OF_ONE_VALUE


def best_fit(candidate: CandidateColumn, sample: Sample) -> Fit:
    """The reading that fits most rows. In a tie the likelier wins, unless we have no values of it."""
    position = candidate.readings[0].position
    numbers = {
        read: [
            _Number.of(answer, truth)
            for row, truth in sample
            if (answer := read(row.cells.get(position, ""))).is_finite
        ]
        for read in {column.read for column in candidate.readings}
    }
    fits = (_fit(column, numbers[column.read]) for column in candidate.readings)
    return max(fits, key=lambda fit: (len(fit.matches), fit.compared > 0))


class _Number(NamedTuple):
    """A cell's number, with the right `values` of its row. It can match only between `least` and `most`."""

    answer: Answer
    values: Mapping[str, Number | None]
    least: Number
    most: Number

    @classmethod
    def of(cls, answer: Answer, truth: RowTruth) -> "_Number":
        number = answer.value or 0
        if (
            answer.last_digit == 0 and abs(number) < 100
        ):  # a count such as 3 is near some real value by chance
            answer = answer._replace(last_digit=None)
        if abs(number) > 1e300 or abs(answer.last_digit or 0) > 300:  # past the range of a float
            return cls(answer, truth.values, -math.inf, math.inf)
        reach = 10.0 ** (answer.last_digit or 0) + abs(number) * 1e-6
        return cls(answer, truth.values, number - reach, number + reach)


def _fit(column: Column, numbers: list[_Number]) -> Fit:
    matches, compared = [], 0
    for answer, values, least, most in numbers:
        if (value := values.get(column.index_name)) is not None:
            compared += 1
            if least <= value <= most and _is_equal(answer, value):  # most indices are far off
                matches.append(answer)
    return Fit(column, matches, compared)


def _is_equal(answer: Answer, value: Number) -> bool:
    if isinstance(value, int):
        return answer.matches(value, exactly=True)
    return answer.matches(value, exactly=False) or answer.matches(in_single_precision(value), exactly=False)


def is_worth_judging(candidate: CandidateColumn, fit: Fit) -> bool:
    if candidate.certainty is Certainty.UNKNOWN:
        return fit.is_beyond_chance
    return candidate.certainty is Certainty.SURE or fit.has_most_rows


def why_undecided(candidate: CandidateColumn, fit: Fit, sample: Sample) -> str:
    """For a column whose heading may mean an index, and whose values do not bear that out."""
    if sample and not any(truth.values for _, truth in sample):
        return f"{NO_MOLECULE} ({sample[0][1].problem})"
    if fit.matches:
        reason = (
            f"it fits {fit.column.index_name} on only {len(fit.matches)} of {counted(fit.compared, 'row')}"
        )
    elif fit.compared:
        reason = f"no row fits {' or '.join(candidate.indices)}"
    else:
        reason = "it has no number that could be compared"
    return f"{reason}. {candidate.how_to_decide(candidate.indices)}"
