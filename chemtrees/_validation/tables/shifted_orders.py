"""Recognise a column whose author numbers the members differently from us."""

from collections.abc import Callable
from dataclasses import replace

from chemtrees._indices.selection import index_of
from chemtrees._indices.table import Number
from chemtrees._orders import Letters, Order, Shift, numbers_of, usual_shifts
from chemtrees._validation.answers import Answer
from chemtrees._validation.report import Result
from chemtrees._validation.tables.column_judge import ColumnJudge
from chemtrees._validation.tables.columns import Column
from chemtrees._validation.tables.truths import AuditedRow, RowTruth

_FEWEST_MENDED = 2  # different values; one could match by chance
_MOST_MISSES_AHEAD = 2  # a shift that has missed so many more rows than it has mended is given up


class ShiftJudge(ColumnJudge):
    """Judges a column as usual, and then looks for a shift that explains its wrong values.

    If it finds one, `shifted` has all the results of the column.
    """

    def __init__(self, column: Column, value_at: Callable[[Order], Number | None], letters: Letters) -> None:
        super().__init__(column)
        self._value_at, self._letters = value_at, letters
        self._rows: list[tuple[Order, Answer]] = []
        self.shifted: list[Result] = []

    def see_row(self, row: AuditedRow, truth: RowTruth) -> None:
        super().see_row(row, truth)
        self._rows.append((row.key, self._column.read(row.cells.get(self._column.position, ""))))

    def finish(self) -> list[Result]:
        results = super().finish()
        if sum(result.verdict == "wrong" and not result.cause for result in results) < _FEWEST_MENDED:
            return results
        for shift in usual_shifts(len(numbers_of(self._rows[0][0]))):
            if mended := self._mended_by(shift, results):
                cause = f"{shift.kind}: it is the value at order {shift.order(self._letters)}"
                for place in mended:
                    results[place] = replace(results[place], verdict="wrong", cause=cause)
                self.shifted = results
                break
        return results

    def _mended_by(self, shift: Shift, results: list[Result]) -> list[int]:
        """The wrong rows that hold the value at the shifted order, if most do and no right row objects."""
        is_integer = index_of(self._column.index_name).is_integer
        mended: list[int] = []
        misses = 0
        # Small members come first, since they rule out a wrong shift at little cost.
        for place in sorted(range(len(results)), key=lambda place: self._rows[place][0]):
            order, answer = self._rows[place]
            value = self._value_at(shift.of(order))
            if value is None or not answer.is_finite:
                continue
            agrees = results[place].verdict == "agree"
            if answer.matches(value, is_integer):
                if not agrees:
                    mended.append(place)
                continue
            misses += 1
            if agrees or misses >= len(mended) + _MOST_MISSES_AHEAD:
                return []
        different_values = {self._rows[place][1].value for place in mended}
        return mended if len(different_values) >= _FEWEST_MENDED and len(mended) > misses else []
