"""Tables whose rows are about the members of a family, and are known by their orders."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from chemtrees._orders import OUR_LETTERS, Letters, Order
from chemtrees._reading.cells import is_number
from chemtrees._reading.tables.delimiter import with_brackets_whole
from chemtrees._reading.tables.layout import TableLayout, rows_of_values
from chemtrees._reading.tables.rows import Row, Table
from chemtrees._reading.tables.structure_column import NoStructureColumn
from chemtrees._reading.tables.transposed import with_keys_down

_WHOLE = r"(-?[0-9]{1,1000})(?:\.0*)?"
_GRAPH = r"[A-Z][\w{}]*(?=[(\[])"  # the SL of SL(2)
_MEMBER = rf"[a-z] ?= ?|{_GRAPH}"
_ONE_NUMBER = re.compile(rf"(?:{_MEMBER})?[(\[]?{_WHOLE}[)\]]?")
_TWO_NUMBERS = re.compile(rf"(?:{_GRAPH})?[(\[]? ?{_WHOLE} ?[,;x×] ?{_WHOLE} ?[)\]]?")

_ORDER_WORD = r"(?:(?:no\.?|number) of )?(?:order|generation|gen\.?|level|stage|dimension|iteration)s?"
_WORDS = re.compile(rf"(?i:{_ORDER_WORD}(?: number| no\.?)?(?:,? ?\(?[a-z]\)?)?|[a-z] ?\({_ORDER_WORD}\))")
_LETTER = re.compile(r"(?![fwz])[a-zGKMNPQ]")  # the others stand for indices
_TWO_LETTERS = re.compile(r"(?i)[(\[]? ?([a-z]) ?[,;x×] ?([a-z]) ?[)\]]?")
_COUNT = re.compile(
    r"(?i)(?:(?:no\.?|number)[ _]of[ _]|# ?|n_?)?"
    r"(?:(?P<rings>(?:benzene )?rings|hexagons)|(?P<carbons>carbons|carbon atoms)|(?:repeat(?:ing)? )?units)"
    r"(?:,? ?\(?[a-z]\)?)?"
)
_HEADINGS_OF_ORDERS = (_WORDS, _LETTER, _TWO_LETTERS, _COUNT)
_ROWS_SEARCHED = 10  # for the header


class Orders(NamedTuple):
    """What is known before the table is read.

    An order has so many `parameters`, which the family calls by these `letters`. `sizes_at` gives the numbers
    of vertices and edges of a member. The user has said what the columns with the `taken` headings hold.
    """

    parameters: int
    letters: Letters
    sizes_at: Callable[[int], Collection[object]]
    taken: Collection[str]


class OrderedRows(NamedTuple):
    """A table with its header. `order_columns` has two columns if m and n stand apart."""

    table: Table
    header: Row
    order_columns: tuple[int, ...]
    parameters: int
    letters: Letters = OUR_LETTERS  # the family's names for two parameters

    @property
    def sample(self) -> list[Row]:
        return [row for row in self.table.sample if self._layout.is_data(row)]

    @property
    def reading(self) -> str:
        """Where the orders were found, for the report."""
        headings = " and ".join(self.header.cells[column] for column in self.order_columns)
        if self.parameters == 1:
            return f"{headings} taken for the order"
        first, second = self.letters[::-1] if self._is_swapped else self.letters
        if headings == f"{first} and {second}":
            return f"{headings} taken for the order"
        return f"{headings} taken for our {first} and {second}"

    @property
    def counts(self) -> str | None:
        """`rings` or `carbons`, if the heading of the orders says that they count those."""
        count = _COUNT.fullmatch(_plain(self.header.cells[self.order_columns[0]]))
        return count.lastgroup if count else None

    @property
    def _is_swapped(self) -> bool:
        """Whether the headings have the family's two letters the other way round, as in n, m."""
        headings = ",".join(_plain(self.header.cells[column]) for column in self.order_columns)
        letters = _TWO_LETTERS.fullmatch(headings.lower())
        return letters is not None and letters.groups() == self.letters[::-1]

    @property
    def _layout(self) -> TableLayout:
        number, headings = self.header.number, tuple(self.header.cells)
        return TableLayout(self.table.delimiter, self.order_columns[0], number, headings, number - 1)

    def rows(self) -> Iterator[Row]:
        return rows_of_values(self.table, self._layout)

    def order_of(self, row: Row) -> Order | None:
        cell = row.cell(self.order_columns[0])
        if self.parameters == 1:
            return _one_number(cell)
        if len(self.order_columns) == 2:
            first, second = _one_number(cell), _one_number(row.cell(self.order_columns[1]))
            pair = None if first is None or second is None else (first, second)
        else:
            pair = _two_numbers(cell)
        return pair[::-1] if pair and self._is_swapped else pair


def ordered_rows(table: Table, orders: Orders) -> OrderedRows:
    """Find the header and the orders. A table whose orders run along a row is turned."""
    table, parameters, letters = with_brackets_whole(table), orders.parameters, orders.letters
    for place, header in enumerate(table.sample[:_ROWS_SEARCHED]):
        if _has_orders_along(header):
            table = with_keys_down(table, header, first_key=1)
            if columns := _order_columns(table.sample[0], table.sample[1:], orders):
                return OrderedRows(table, table.sample[0], columns, parameters, letters)
            break
        below = table.sample[place + 1 :]
        if header.filled > 1 and (columns := _order_columns(header, below, orders)):
            return OrderedRows(table, header, columns, parameters, letters)
    raise _no_orders(parameters)


def _has_orders_along(row: Row) -> bool:
    """As in `n, 1, 2, 3` and `Index, n=1, n=2`, where each column is a member."""
    cells = [cell for cell in row.cells[1:] if cell]
    are_orders = all(_one_number(cell) is not None or _two_numbers(cell) for cell in cells)
    return bool(cells) and are_orders and (_may_head_orders(row.cell(0)) or all(map(_names_a_member, cells)))


def _names_a_member(cell: str) -> bool:
    """Whether it is an order under any heading, as n=2 and SL(2) are."""
    return _one_number(cell) is not None and bool(re.match(_MEMBER, _plain(cell)))


def _may_head_orders(heading: str) -> bool:
    return any(form.fullmatch(_plain(heading)) for form in _HEADINGS_OF_ORDERS)


def _order_columns(header: Row, below: list[Row], orders: Orders) -> tuple[int, ...]:
    """None are returned if this row is not the header. A header that leaves a doubt is refused."""
    parameters, letters = orders.parameters, orders.letters
    headings = {column: _plain(cell) for column, cell in enumerate(header.cells) if cell not in orders.taken}
    rows = [row for row in below if row.filled > 1 and not row.cell(0).startswith("#")]
    single, paired = [], []
    for column, heading in headings.items():
        cells = [row.cell(column) for row in rows]
        if _holds_single_orders(heading, cells):
            single.append(column)
        elif _holds_pairs(heading, cells):
            paired.append(column)

    if parameters == 2 and paired:
        return (paired[0],)
    if paired and not single:
        raise NoStructureColumn("its orders are pairs, but an order of this family is one number")
    if not single:
        return ()
    if parameters == 1:
        columns = _without_sizes(single, rows, orders)
    else:
        by_case = ([i for i in single if case(headings[i]) in letters] for case in (str, str.lower))
        columns = next((named for named in by_case if len(named) == 2), single)
    if len(columns) < parameters:
        raise _no_orders(parameters)
    if len(columns) > parameters:
        rivals = ", ".join(header.cells[column] for column in columns)
        raise NoStructureColumn(
            f"the columns {rivals} could each hold the order; rule one out with --column HEADING=none"
        )
    return tuple(columns)


def _without_sizes(columns: list[int], rows: list[Row], orders: Orders) -> list[int]:
    """Papers also write n, N and "order" over the number of vertices, and m over that of edges."""
    numbers = [[_one_number(row.cell(column)) for column in columns] for row in rows[:_ROWS_SEARCHED]]
    whole = [[number for number in row if number is not None] for row in numbers if None not in row]
    if len(columns) == 1 or not whole:
        return columns
    least = min(range(len(columns)), key=whole[0].__getitem__)
    return [
        column
        for i, column in enumerate(columns)
        if i == least or not any(row[i] in orders.sizes_at(row[least]) for row in whole)
    ]


def _holds_single_orders(heading: str, cells: list[str]) -> bool:
    if _may_head_orders(heading):
        return 2 * sum(_one_number(cell) is not None for cell in cells) > len(cells)
    return not _names_a_member(heading) and 2 * sum(map(_names_a_member, cells)) > len(cells)


def _holds_pairs(heading: str, cells: list[str]) -> bool:
    """Without brackets, 3,4 may be a decimal number. It is a pair only under a heading such as m,n."""
    if heading and _two_numbers(heading):
        return False
    pairs = [cell for cell in cells if _two_numbers(cell)]
    if not _may_head_orders(heading):
        pairs = [cell for cell in pairs if not is_number(cell)]
    return 2 * len(pairs) > len(cells)


def _no_orders(parameters: int) -> NoStructureColumn:
    if parameters == 1:
        return NoStructureColumn("no column holds the orders; give that column the heading n or order")
    return NoStructureColumn(
        "no column holds the orders, which are pairs in this family; "
        "give two columns with the headings m and n, or cells such as [3,4]"
    )


def _plain(cell: str) -> str:
    return " ".join(cell.replace("$", "").replace("−", "-").split())


def _one_number(cell: str) -> int | None:
    match = _ONE_NUMBER.fullmatch(_plain(cell))
    return int(match[1]) if match else None


def _two_numbers(cell: str) -> tuple[int, int] | None:
    match = _TWO_NUMBERS.fullmatch(_plain(cell))
    return (int(match[1]), int(match[2])) if match else None
