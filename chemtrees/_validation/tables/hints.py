"""Columns under an unknown heading that equal one of our indices on every row."""

from collections.abc import Mapping, Sequence
from typing import Any

from chemtrees._indices.table import INDICES
from chemtrees._reading.tables import Row
from chemtrees._validation.tables.numbers import NumberReader

_FEWEST_DIFFERENT_VALUES = 5  # fewer could agree by chance


class Hints:
    """Every pair of a column and an index is a candidate, until one row speaks against it."""

    def __init__(self, unknown: Mapping[int, str], sample: Sequence[Row]) -> None:
        self._headings = unknown
        self._readers = {
            i: NumberReader((row.cell(i) for row in sample), are_integers=False) for i in unknown
        }
        self.candidates = {position: list(INDICES) for position in unknown}
        self._seen: dict[int, set[object]] = {position: set() for position in unknown}

    @property
    def indices(self) -> list[str]:
        return list(dict.fromkeys(index for indices in self.candidates.values() for index in indices))

    def see(self, cells: Mapping[int, str], values: Mapping[str, Any]) -> None:
        for position, indices in list(self.candidates.items()):
            answer = self._readers[position](cells.get(position, ""))
            if answer.failure or all(values[index] is None for index in indices):
                continue
            # A real-valued index is not matched by rounding it to a whole number.
            as_real = answer._replace(last_digit=None) if (answer.last_digit or 0) >= 0 else answer
            indices[:] = [
                i for i in indices if values[i] is None or as_real.matches(values[i], INDICES[i].is_integer)
            ]
            if not indices:
                del self.candidates[position], self._seen[position]
            elif len(self._seen[position]) < _FEWEST_DIFFERENT_VALUES:
                self._seen[position].add(answer.value)

    def texts(self) -> list[str]:
        """At most one hint for each index, since a large table may hold it under many headings."""
        hints: list[str] = []
        hinted: set[str] = set()
        for position, candidates in self.candidates.items():
            indices = [index for index in candidates if index not in hinted]
            if indices and len(self._seen[position]) >= _FEWEST_DIFFERENT_VALUES:
                heading = self._headings[position]
                hints.append(
                    f"{heading} equals {' and '.join(indices)} on every row; "
                    f"to judge it, use --column {heading.removeprefix('column ')}={indices[0]}"
                )
                hinted.update(indices)
        return hints
