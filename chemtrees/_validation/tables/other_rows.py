"""The rows that are about no molecule: units, footnotes, means, and the header of another table."""

from collections.abc import Collection

from chemtrees._errors import ChemtreesError
from chemtrees._notes import warn_of
from chemtrees._reading.cells import is_missing, is_number, resembles_structure, without_footnote
from chemtrees._reading.headings import may_head_structures, name_headings
from chemtrees._reading.tables.rows import Row
from chemtrees._validation.tables.headings import may_head_an_index

_SUMMARIES = {"mean", "average", "median", "total", "sum", "min", "max", "minimum", "maximum", "sd"}


def set_aside(row: Row, key_column: int | None, row_word: str, unknown: list[str]) -> None:
    """Skip a row whose key we do not know, or else add it to the `unknown` rows."""
    key, values, where = row.cell(key_column), row.cells_without(key_column), f"{row_word} {row.number}"
    require_no_second_header(key, values, where)
    if what := what_else(key, values):
        warn_of("title", f"{where}: skipped {what}", "line")
    else:
        unknown.append(key or f"({where})")


def what_else(label: str, values: Collection[str]) -> str | None:
    """What a row is, if it was never meant to have a molecule."""
    if label.casefold().rstrip(".:") in _SUMMARIES:
        return "a row of totals or means"
    # A name of one or two words is a molecule whose values are missing.
    is_a_sentence = len(label.split()) > 2 and not resembles_structure(label) and not any(values)
    has_numbers = any(is_number(without_footnote(cell)) for cell in values)
    if is_a_sentence or (_is_blank(label) and not has_numbers):
        return "a row with no molecule and no values, such as units or a footnote"
    return None


def _is_blank(label: str) -> bool:
    """As a row of units is in the column of names: empty, `-` or `(-)`."""
    return is_missing(label.strip("()[]"))


def require_no_second_header(key: str, others: Collection[str], where: str) -> None:
    """Refuse a row without a molecule that is another header. `key` is its cell in the key column."""
    words = [cell for cell in others if not is_missing(cell)]
    if not words or any(map(is_number, words)):
        return
    heads_the_keys = may_head_structures(key) or bool(name_headings([key]))
    # A row of units has no key, and its J or D is not an index.
    heads_an_index = any(may_head_an_index(cell) and (key or len(cell) > 1) for cell in words)
    if heads_the_keys or heads_an_index:
        raise ChemtreesError(
            f"{where} is the header of a second table, with other headings; "
            "put each table in a file or on a sheet of its own"
        )
