"""List what the lines of a graph may mean. None of the meanings is preferred to another."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from chemtrees._reading.parsers.graph_headers import UNNAMED_COLUMNS, ends_under, plain_headings
from chemtrees._reading.parsers.graph_lines import GraphLine, is_a_number, is_numbered_vertex, vertex_name

# R puts quotes around the name of a row, also where it puts none around the vertices.
_ROW_OF_R = re.compile(r'"\d+"(?:[\s,;]+\d| "[^"]*" ")')
_FROM_A_DATA_FRAME = re.compile(r'\w+ *[,;\t]|"| +\w+  ')


class Meaning(NamedTuple):
    """One way to read a file."""

    name: str
    lines: list[GraphLine]
    headings: list[str]  # with these above the lines, the file would have no other meaning
    ends: tuple[int, int] | None  # the columns of an edge; None if a line has a vertex and its neighbours
    dropped: GraphLine | None = None  # a first line that is no part of the graph
    counts: tuple[int, ...] = ()  # the numbers of vertices and edges that this line declares


def as_an_adjacency_list(lines: list[GraphLine]) -> Meaning:
    return Meaning("an adjacency list", lines, [], None)


def meanings_of(lines: list[GraphLine], is_an_edge_list: bool) -> Iterator[Meaning]:
    """`is_an_edge_list` is what the file's extension says."""
    first, below = lines[0], lines[1:]
    ends = ends_under(first, below)
    # igraph and networkx begin most files with `0 1`, and `u` and `v` may be vertices too.
    stands_apart = {*first.cells[:2]}.isdisjoint(cell for line in below for cell in line.cells)
    may_be_an_edge = is_a_number(first.cell(0)) or not stands_apart
    if ends and (ends != (0, 1) or not may_be_an_edge or _is_indented_above(first, below)):
        yield from _under_a_header(first, below, ends)
        return
    yield from _without_a_header(lines, is_an_edge_list)
    yield from after_counts(
        first, list(_without_a_header(below, is_an_edge_list)) if counts_in(first) else []
    )
    if ends and (stands_apart or _FROM_A_DATA_FRAME.match(first.text)):
        yield from _under_a_header(first, below, ends)
    elif below and stands_apart and len({*first.cells}) == len(first.cells) == 2 and first.cells[0].isalpha():
        yield Meaning("edges below a header", below, ["source", "target"], (0, 1), first)


def counts_in(line: GraphLine) -> tuple[int, ...]:
    """The line's numbers, if they may count vertices and edges. Matrix Market has the first twice."""
    if not all(re.fullmatch("[0-9]{1,9}", cell) for cell in line.cells):
        return ()
    numbers = tuple(map(int, line.cells))
    return numbers if len(numbers) < 3 else numbers[1:] if numbers[:-1] == (numbers[0],) * 2 else ()


def after_counts(first: GraphLine, meanings: list[Meaning]) -> Iterator[Meaning]:
    for meaning in meanings:
        if meaning.lines and (counts := counts_in(first)):
            name = f"{meaning.name} below the numbers of vertices and edges"
            yield meaning._replace(name=name, dropped=first, counts=counts)


def _is_indented_above(first: GraphLine, below: list[GraphLine]) -> bool:
    """pandas prints nothing but spaces over the names of its rows."""
    return first.text.startswith(" ") and all(
        line.text[0] != " " and _is_longer(line, first) for line in below
    )


def _is_longer(line: GraphLine, header: GraphLine) -> bool:
    return len(line.cells) == len(header.cells) + 1


def _under_a_header(first: GraphLine, below: list[GraphLine], ends: tuple[int, int]) -> Iterator[Meaning]:
    """A header that is one cell short lacks the heading over the names of rows, or over the weights."""
    headings = plain_headings(first)
    is_unnamed = headings[ends[0] : ends[1] + 1] in UNNAMED_COLUMNS
    if is_unnamed:
        headings[ends[0] :] = ["source", "target", "weight"][: len(headings) - ends[0]]
    is_short = bool(below) and all(_is_longer(line, first) for line in below)
    has_row_names = is_short and (is_unnamed or _is_indented_above(first, below) or _are_from_r(below))
    if not has_row_names:
        yield Meaning("edges below a header", below, headings + ["weight"] * is_short, ends, first)
    if is_short and (has_row_names or _start_with_different_numbers(below)):
        yield Meaning("numbered rows of edges", below, ["row", *headings], (ends[0] + 1, ends[1] + 1), first)


def _without_a_header(lines: list[GraphLine], is_an_edge_list: bool) -> Iterator[Meaning]:
    widths = {len(line.cells) for line in lines}
    if not _are_from_r(lines):
        has_weights = max(widths) > 2
        headings = ["source", "target", *["weight"] * has_weights]
        yield Meaning("edges with weights" if has_weights else "a list of edges", lines, headings, (0, 1))
    if widths in ({3}, {4}) and _start_with_different_numbers(lines) and _are_alike(lines, slice(1, 3)):
        headings = ["row", "source", "target", "weight"][: max(widths)]
        yield Meaning("numbered rows of edges", lines, headings, (1, 2))
    if (
        (is_an_edge_list and widths == {3})
        or widths <= {2}
        or _are_from_r(lines)
        or not _are_alike(lines, slice(None))
    ):
        return
    starts = {line.cells[0] for line in lines}
    cells = {cell for line in lines for cell in line.cells}
    # A vertex alone belongs to a list that gives every vertex a line. Otherwise it is half of an edge.
    is_whole = cells == starts if 1 in widths else len(starts) == len(lines) or len(widths) > 1
    if is_whole and all(map(is_numbered_vertex, cells)):
        yield as_an_adjacency_list(lines)


def _are_from_r(lines: list[GraphLine]) -> bool:
    return all(len(line.cells) > 2 and _ROW_OF_R.match(line.text) for line in lines)


def _start_with_different_numbers(lines: list[GraphLine]) -> bool:
    return len({vertex_name(line.cells[0]) for line in lines if is_a_number(line.cells[0])}) == len(lines)


def _are_alike(lines: list[GraphLine], columns: slice) -> bool:
    """No program writes one vertex as 1 and another as 2.0, so the second is a weight."""
    return (
        len({is_a_number(cell) and not cell.isdecimal() for line in lines for cell in line.cells[columns]})
        == 1
    )
