"""Read files of graphs.

graph6 and sparse6 have one graph a line; an edge list or GraphML file is one graph. nauty's `listg -e`
writes many edge lists, each after its numbers of vertices and edges.
"""

import html
import re
from collections.abc import Iterable, Iterator

from chemtrees._errors import brief
from chemtrees._notes import Note
from chemtrees._reading.kinds import GRAPH6_HEADER, LISTG_TITLE
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.records import Entry, Record, entry_of
from chemtrees._reading.text import TOO_LONG, OverlongLine

_CUT_SHORT = "it has fewer edges than it declares"
_LONGEST_NAME = 200
_MOST_CHARACTERS = 500_000_000  # of a file that is one graph
_GRAPHML_NAME = re.compile(r'<key id="([^"]+)" for="graph" attr.name="name"')


def graph6_records(lines: Iterable[str], source: str) -> Iterator[Record | Note]:
    """Each graph is named by its own line, which is how other programs will know it."""
    for number, line in enumerate(lines, start=1):
        text, place = GRAPH6_HEADER.sub("", line.strip(" \t\n\x1a")), f"{source}, line {number}"
        if isinstance(line, OverlongLine):
            yield Record("", place, Entry("", problem=f"the line is not read: {TOO_LONG}"))
        elif text.startswith("#"):
            yield Note("a comment", "skipped a comment", "line").at(place)
        elif text:
            yield Record(text if len(text) <= _LONGEST_NAME else "", place, Entry(text, Notation.GRAPH6))


def counted_edge_records(lines: Iterable[str], source: str) -> Iterator[Record]:
    """Graphs that each start with their numbers of vertices and edges, as `3 2  0 1  1 2` for propane.

    Line breaks may fall anywhere, so a graph ends at the line that completes its declared edges.
    """
    numbers: list[str] = []
    name, place = "", source
    for line_number, line in enumerate(lines, start=1):
        words = line.partition("#")[0].split()
        if title := LISTG_TITLE.match(line):
            if numbers:
                yield Record(name, place, Entry("", problem=_CUT_SHORT))
            name, numbers = title[0].partition(",")[0], []
        elif not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
            problem = f"{brief(line.strip())} is not a list of edges"
            yield Record("", f"{source}, line {line_number}", Entry("", problem=problem))
        elif words:
            if not numbers:
                place = f"{source}, line {line_number}"
            numbers += words
            if len(numbers) > 1 and (surplus := len(numbers) - 2 - 2 * int(numbers[1])) >= 0:
                fault = "it has more edges than it declares" if surplus else None
                yield Record(name, place, Entry(" ".join(numbers), Notation.COUNTED_EDGES, fault))
                name, numbers = "", []
    if numbers:
        yield Record(name, place, Entry("", problem=_CUT_SHORT))


def _as_several_graphs(lines: list[str], source: str) -> list[Record]:
    """The records of a list in which each graph follows its right counts. Nothing, if it is no such list."""
    records = []
    for record in counted_edge_records(lines, source):
        entry = entry_of(record)
        numbers = entry.text.split()
        if entry.problem or numbers[0] != str(len(set(numbers[2:]))):
            return []
        records.append(record)
    edges = [frozenset(line.split()) for line in lines if line.strip()]
    if len(records) > 1 and len(set(edges)) == len(edges):  # with an edge twice, it could not be one graph
        problem = (
            f"these lines may be {len(records)} graphs, each below its numbers of vertices and edges; if so, "
            "put each graph in a file of its own; for one graph, put the header source,target above the lines"
        )
        return [Record("", source, Entry("", problem=problem))]
    return records if len(records) > 1 else []


def one_graph_record(lines: Iterable[str], source: str, notation: Notation) -> Iterator[Record]:
    kept, characters = [], 0
    for line in lines:
        characters += len(line)
        if characters > _MOST_CHARACTERS or isinstance(line, OverlongLine):
            problem = f"it is past the limit of {_MOST_CHARACTERS:,} characters, or has too long a line"
            yield Record("", source, Entry("", problem=problem))
            return
        kept.append(line)
    text = "".join(kept)
    if notation in (Notation.EDGE_LIST, Notation.STATED_EDGE_LIST) and (
        several := _as_several_graphs(kept, source)
    ):
        yield from several
        return
    key = _GRAPHML_NAME.search(text)
    name = key and re.search(f'<data key="{re.escape(key[1])}">([^<]*)<', text)
    yield Record(html.unescape(name[1]) if name else "", f"{source}, line 1", Entry(text, notation))
