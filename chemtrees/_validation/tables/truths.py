"""What the audit needs to know about the rows of a table, whatever their values come from."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from chemtrees._indices.table import Number
from chemtrees._notes import Note
from chemtrees._validation.report import Result
from chemtrees._validation.views import Views


class AuditedRow(NamedTuple):
    """`key` says what the row is about, as a record does. `cells` has those that are needed, by position."""

    key: Any
    location: str
    cells: Mapping[int, str]


class RowTruth(NamedTuple):
    """The right values for one row.

    `values` has each index by its choice. None means that the right answer is to give no number, as for a
    salt. An index whose value we cannot find is left out, and `problem` says why.
    """

    name: str
    smiles: str
    values: Mapping[str, Number | None]
    problem: str = ""
    size: int = 0  # its heavy atoms, or 0 if they were not counted
    views: Views | None = None  # without them, no other program's conventions are tried
    notes: Sequence[Note] = ()
    fault: Result | None = None  # of the key itself, such as a name that does not fit the structure


def is_undefined(index: str, error: str) -> bool:
    """Whether the error says that the index has no value here, and not that we cannot find it."""
    return bool(re.search(rf"no {re.escape(index)}: [^;]* is undefined", error))


# For some keys and the choices of some indices, one truth for each key. A key may be asked for twice.
TrueValues = Callable[[Sequence[Any], Sequence[str]], list[RowTruth]]
