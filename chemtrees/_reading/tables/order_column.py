"""Tables whose rows are about the members of a family, and are known by their orders."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from chemtrees._errors import ChemtreesError
from chemtrees._notes import warn_of
from chemtrees._orders import OUR_LETTERS, Letters, Order
from chemtrees._reading.cells import is_number
from chemtrees._reading.tables.rows import SPACES, Row, Table
from chemtrees._reading.tables.structure_column import NoStructureColumn
from chemtrees._reading.tables.transposed import with_keys_down
from chemtrees._reading.text import TOO_LONG, OverlongLine

_WHOLE = r"(-?[0-9]{1,1000})(?:\.0*)?"
_GRAPH = r"[A-Z][\w{}]*(?=[(\[])"  # the SL of SL(2)
_MEMBER = rf"[a-z] ?= ?|{_GRAPH}"
_ONE_NUMBER = re.compile(rf"(?:{_MEMBER})?[(\[]?{_WHOLE}[)\]]?")
_TWO_NUMBERS = re.compile(rf"(?:{_GRAPH})?[(\[]? ?{_WHOLE} ?[,;x×] ?{_WHOLE} ?[)\]]?")

_ORDER_WORD = r"(?:(?:no\.?|number) of )?(?:order|generation|gen\.?|level|stage|dimension|iteration)s?"
_SURE_HEADING = re.compile(
    rf"(?i:{_ORDER_WORD}(?: number| no\.?)?(?:,? ?\(?[a-z]\)?)?|[a-z] ?\({_ORDER_WORD}\))|k"
)
_LETTER = re.compile(r"[a-z]")
_CAPITAL = re.compile(r"[GKMNPQ]")  # the others are symbols of indices
_TWO_LETTERS = re.compile(r"(?i)[(\[]? ?([a-z]) ?[,;x×] ?([a-z]) ?[)\]]?")
_COUNT = re.compile(
    r"(?i)(?:(?:no\.?|number)[ _]of[ _]|# ?|n_?)?"
    r"(?:(?P<rings>(?:benzene )?rings|hexagons)|(?P<carbons>carbons|carbon atoms)|(?:repeat(?:ing)? )?units)"
    r"(?:,? ?\(?[a-z]\)?)?"
)
# Of several columns that could hold the order, those with the earliest of these forms are taken.
_HEADINGS_OF_ORDERS = (_SURE_HEADING, _LETTER, _CAPITAL, _TWO_LETTERS, _COUNT)
_ROWS_SEARCHED = 10  # for the header


class OrderedRows(NamedTuple):
    """A table with its header. `order_columns` has two columns if m and n stand apart."""

    table: Table
    header: Row
    order_columns: tuple[int, ...]
    parameters: int
    letters: Letters = OUR_LETTERS  # the family's names for two parameters

    @property
    def sample(self) -> list[Row]:
        return [row for row in self.table.sample if self._is_data(row)]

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

    def rows(self) -> Iterator[Row]:
        """The rows of data. Titles and comments are skipped with a note."""
        for doubt in self.table.doubts:
            warn_of("title", doubt, "line")
        for row in self.table.rows:
            where = f"{self.table.row_word} {row.number}"
            if isinstance(row.line, OverlongLine):
                raise ChemtreesError(f"{where} is not read: {TOO_LONG}")
            if self._is_data(row):
                if any(row.cells[len(self.header.cells) :]):
                    raise ChemtreesError(
                        f"{where} has more cells than the header; quote decimal commas, or use semicolons"
                    )
                yield row
            elif row.filled and row.number != self.header.number:
                warn_of("title", f"{where}: skipped a title or a comment", "line")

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

    def _is_data(self, row: Row) -> bool:
        return row.number > self.header.number and bool(row.filled) and not row.cell(0).startswith("#")


def ordered_rows(tables: list[Table], parameters: int, letters: Letters) -> OrderedRows:
    """Choose among the ways to split the text: most orders win, and then most numbers."""
    found, refusals = [], []
    for table in map(_with_brackets_whole, tables):
        try:
            found.append(_ordered_rows(table, parameters, letters))
        except NoStructureColumn as refusal:
            refusals.append(refusal)
    if not found:
        general = _no_orders(parameters)
        raise next((refusal for refusal in refusals if refusal.args != general.args), general)
    return _upright(max(found, key=_merit))


def _merit(found: OrderedRows) -> tuple[int, int, bool]:
    full_rows = [row for row in found.sample if row.filled <= len(found.header.cells)]
    numbers = sum(is_number(cell) for row in full_rows for cell in row.cells)
    orders = sum(found.order_of(row) is not None for row in full_rows)
    if _has_orders_along(found.header):
        orders = found.header.filled - 1
    return orders, numbers, found.table.delimiter != SPACES


def _ordered_rows(table: Table, parameters: int, letters: Letters) -> OrderedRows:
    """A table whose orders run along a row is returned as it is, and `_upright` turns it."""
    for place, header in enumerate(table.sample[:_ROWS_SEARCHED]):
        if _has_orders_along(header):
            return OrderedRows(table, header, (0,), parameters, letters)
        below = table.sample[place + 1 :]
        if header.filled > 1 and (columns := _order_columns(header, below, parameters, letters)):
            return OrderedRows(table, header, columns, parameters, letters)
    raise _no_orders(parameters)


def _upright(found: OrderedRows) -> OrderedRows:
    """Turning a table reads all of it, so that is done only for the way of splitting that was chosen."""
    if not _has_orders_along(found.header):
        return found
    table = with_keys_down(found.table, found.header, first_key=1)
    columns = _order_columns(table.sample[0], table.sample[1:], found.parameters, found.letters)
    if not columns:
        raise _no_orders(found.parameters)
    return found._replace(table=table, header=table.sample[0], order_columns=columns)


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


def _order_columns(header: Row, below: list[Row], parameters: int, letters: Letters) -> tuple[int, ...]:
    """None are returned if this row is not the header. A header that leaves a doubt is refused."""
    headings = {column: _plain(cell) for column, cell in enumerate(header.cells)}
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
        by_form = ([i for i in single if form.fullmatch(headings[i])] for form in _HEADINGS_OF_ORDERS)
        columns = next(filter(None, by_form), single)
    else:
        by_case = ([i for i in single if case(headings[i]) in letters] for case in (str, str.lower))
        columns = next((named for named in by_case if len(named) == 2), single)
    if len(columns) < parameters:
        raise _no_orders(parameters)
    if len(columns) > parameters:
        rivals = ", ".join(header.cells[column] for column in columns)
        wanted = "the heading order" if parameters == 1 else f"the headings {' and '.join(letters)}"
        raise NoStructureColumn(f"the columns {rivals} could each hold the order; use {wanted} to say which")
    return tuple(columns)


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


def _with_brackets_whole(table: Table) -> Table:
    """A table that is typed by hand has no quotes around (3,4) or W(m,n), so the comma has split them."""
    if table.delimiter is None:
        return table

    def mended(row: Row) -> Row:
        cells: list[str] = []
        for cell in row.cells:
            if cells and _open_brackets(cells[-1]) > 0 > _open_brackets(cell):
                cells[-1] += f"{table.delimiter}{cell}"
            else:
                cells.append(cell)
        return row._replace(cells=cells)

    return table._replace(sample=list(map(mended, table.sample)), rows=map(mended, table.rows))


def _open_brackets(cell: str) -> int:
    return sum(map(cell.count, "([{")) - sum(map(cell.count, ")]}"))
