"""Hand the cells of one column to a judge."""

import math

from chemtrees._indices.table import Number
from chemtrees._validation.case import Case
from chemtrees._validation.report import Result
from chemtrees._validation.tables.columns import Column
from chemtrees._validation.tables.numbers import NumberReader
from chemtrees._validation.tables.truths import AuditedRow, RowTruth
from chemtrees._validation.verdicts import Judge


class ColumnJudge(Judge):
    def __init__(self, column: Column) -> None:
        super().__init__(column.index_name, column.weights_atoms)
        self._column = column

    def see_row(self, row: AuditedRow, truth: RowTruth) -> None:
        """Its truth has the column's index."""
        index, read = self._column.index_name, self._column.read
        cell, expected = row.cells.get(self._column.position, ""), truth.values[index]
        value = None if expected is None or self.must_see_the_next else _plainly_equal(cell, read, expected)
        if value is None:
            case = Case(truth.name, truth.smiles, index, expected, truth.size)
            result = self.see(case, read(cell), truth.views)
        else:
            result = Result(index, truth.name, truth.smiles, expected, value, "agree")
            self.results.append(result)
        result.column, result.location = self._column.heading, row.location


def _plainly_equal(cell: str, read: NumberReader, expected: Number) -> Number | None:
    """A quick test for the usual cell. It gives the value if it clearly agrees, and otherwise None."""
    if isinstance(expected, int) and expected < 10**15 and cell == str(expected):
        return expected
    try:
        value = float(text := read.plain(cell))
    except ValueError:
        return None
    if isinstance(expected, int):
        return expected if value == expected and expected < 10**15 and len(text) < 16 else None
    return value if math.isclose(value, expected, rel_tol=1e-10) else None
