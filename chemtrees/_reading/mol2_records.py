"""Records from Tripos MOL2 files."""

from collections.abc import Iterable, Iterator

from chemtrees._notes import Note
from chemtrees._reading.kinds import MOL2_START
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.record_lines import RecordLines
from chemtrees._reading.records import Entry, Record


def mol2_records(lines: Iterable[str], source: str) -> Iterator[Record | Note]:
    held: RecordLines | None = None
    count = 0
    for number, line in enumerate(lines, start=1):
        if line.lstrip().startswith(MOL2_START):
            if held:
                yield from _record(held, count, source)
            held, count = RecordLines(number), count + 1
            held.add(f"{MOL2_START}\n")
        elif held is None or (line.lstrip().startswith("#") and len(held.lines) > 1):
            if line.strip():
                yield Note("a comment", "skipped a comment", "line").at(f"{source}, line {number}")
        else:
            held.add(line)
            if len(held.lines) == 3 and line.strip():
                held.declare(line.split()[0])
    if held:
        yield from _record(held, count, source)


def _record(held: RecordLines, count: int, source: str) -> Iterator[Record | Note]:
    place = f"{source}, record {count} (line {held.first_line})"
    name = "".join(held.lines[1:2]).strip()
    text = "".join(held.lines).rstrip() + "\n"
    yield Record(name if name.strip("*") else "", place, Entry(text, Notation.MOL2, held.problem))
