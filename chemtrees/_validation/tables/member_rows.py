"""Audit a table whose rows are members of a family. The right values come from the family."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from chemtrees._errors import ChemtreesError, counted
from chemtrees._families.family import Family
from chemtrees._indices.selection import index_of
from chemtrees._indices.table import Number
from chemtrees._orders import OUR_LETTERS, Order, numbers_of, order_as_text
from chemtrees._progress import with_progress
from chemtrees._reading.parts import Part
from chemtrees._reading.tables.order_column import OrderedRows, Orders, ordered_rows
from chemtrees._validation.report import Report
from chemtrees._validation.tables.audit import AuditedTable
from chemtrees._validation.tables.columns import Column, Wishes, choose_columns
from chemtrees._validation.tables.other_rows import set_aside
from chemtrees._validation.tables.shifted_orders import ShiftJudge
from chemtrees._validation.tables.truths import AuditedRow, RowTruth, is_undefined
from chemtrees._validation.views import Views

# Only members up to this size are built, to try the conventions of other programs.
_LARGEST_MEMBER_FOR_A_GUESS = 500
_MOST_ORDERS_NAMED = 3


def table_of_a_family(part: Part, wishes: Wishes, family: Family) -> AuditedTable:
    """The key of each row is its order."""
    letters = family.members.own_letters or OUR_LETTERS
    truths = _FamilyTruths(family)
    orders = Orders(len(numbers_of(family.first_order)), letters, truths.sizes_at, set(wishes.columns))
    found = ordered_rows(part.table(), orders)
    _require_count_is_the_order(found, family, truths)
    columns = choose_columns(
        found.header.cells, found.sample, found.order_columns, wishes, may_be_measured=False
    )
    unknown: list[str] = []
    judges: list[ShiftJudge] = []

    def rows() -> Iterator[AuditedRow]:
        for row in found.rows():
            if (order := found.order_of(row)) is None:
                set_aside(row, found.order_columns[0], found.table.row_word, unknown)
            else:
                location = f"{part.file.name}, {found.table.row_word} {row.number}"
                yield AuditedRow(order, location, columns.cells_of(row))

    def judge_of(column: Column) -> ShiftJudge:
        if column.weights_atoms and truths.are_saturated_hydrocarbons:  # also those too large to build
            column = column._replace(weights_atoms=False)
        judges.append(ShiftJudge(column, partial(truths.value, column.index_name), letters))
        return judges[-1]

    def finish(report: Report) -> Report:
        # A shift of the orders also looks like rows that were moved, but it is the better explanation.
        shifted = {(result.column, result.location): result for judge in judges for result in judge.shifted}
        results = [shifted.get((result.column, result.location), result) for result in report.results]
        if not results and (gaps := truths.gaps(report.columns)):
            raise ChemtreesError(f"no value could be judged: {next(iter(gaps.values()))}")
        return replace(
            report,
            results=results,
            unknown=unknown,
            unreadable=list(filter(None, report.unreadable)),  # the gaps tell of the values that we lack
            undecided=report.undecided | truths.gaps(report.columns),
            remarks=[*report.remarks, f"compared with {family.members.subject}, with {found.reading}"],
        )

    return AuditedTable(columns, with_progress(rows(), "rows"), truths.of_rows, judge_of, finish)


def _require_count_is_the_order(found: OrderedRows, family: Family, truths: "_FamilyTruths") -> None:
    """The order of an acene is its number of rings, but that of a coronene is not."""
    if found.counts is None or not isinstance(first := family.first_order, int):
        return
    for order in (first + 1, first + 2):
        size, edges = truths.sizes_at(order)
        if order != (edges - size + 1 if found.counts == "rings" else size):
            raise ChemtreesError(
                f"in this family, the order is not the number of {found.counts}; "
                "add a column of orders with the heading order"
            )


class _FamilyTruths:
    """The values of a family, and the reasons why it lacks some."""

    def __init__(self, family: Family) -> None:
        self._family, self._members = family, family.members
        self._errors: dict[str, dict[Order, str]] = defaultdict(dict)
        self._views: dict[Order, Views] = {}

    @property
    def are_saturated_hydrocarbons(self) -> bool:
        """Judged by the members that were small enough to build."""
        return bool(self._views) and all(views.is_a_saturated_hydrocarbon for views in self._views.values())

    def value(self, index: str, order: Order) -> Number | None:
        """None if the family has no such member, or no value for it."""
        with suppress(ChemtreesError):
            return self._members.value(index_of(index), order)
        return None

    def sizes_at(self, order: int) -> tuple[Number, Number]:
        """The numbers of vertices and of edges, or zeros if there is no such member."""
        return self.value("size", order) or 0, self.value("edges", order) or 0

    def of_rows(self, orders: Sequence[Order], indices: Sequence[str]) -> list[RowTruth]:
        return [self._of_a_row(order, indices) for order in orders]

    def _of_a_row(self, order: Order, indices: Sequence[str]) -> RowTruth:
        size = int(self.value("size", order) or 0)
        is_small = 0 < size <= _LARGEST_MEMBER_FOR_A_GUESS
        # Values come back under an index's name, and two indices may share one. No two share a choice.
        wanted = [replace(index_of(i), name=i) for i in indices]
        values: dict[str, Number | None] = {}
        for index, value in self._members.values_or_errors(wanted, order).items():
            if not isinstance(value, ChemtreesError):
                values[index] = value
            elif is_undefined(index, str(value)):
                values[index] = None
            else:
                self._errors[index][order] = str(value)
        views = None
        if is_small and self._members.has_structures:
            views = self._views.setdefault(order, Views(partial(self._family.mol, order, skeleton=True)))
        return RowTruth(f"order {order_as_text(order)}", "", values, size=size, views=views)

    def gaps(self, columns: dict[str, str]) -> dict[str, str]:
        """For each column that has rows which were not judged, the first reason."""
        gaps = {}
        for heading, index in columns.items():
            if errors := self._errors[index]:
                if len(errors) > _MOST_ORDERS_NAMED:
                    where = counted(len(errors), "order")
                else:
                    where = "order " + ", ".join(map(order_as_text, errors))
                gaps[f"{heading} at {where}"] = next(iter(errors.values()))
        return gaps
