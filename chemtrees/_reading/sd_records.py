"""Read SD files and molfiles. We split the records ourselves: RDKit merges those that lack a blank line."""

import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from chemtrees._notes import Note
from chemtrees._reading.headings import find_heading, name_headings
from chemtrees._reading.kinds import COUNTS_LINE
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.record_lines import RecordLines
from chemtrees._reading.records import Entry, Record, unique_names

_FIELD = re.compile(r">.*?<(.*)>|>\s*(DT\d+)")
# Where the blank line before it is missing, a heading must not look like a value such as `>10 uM <LOD>`.
_SURE_FIELD = re.compile(r">(\s*| +(\d+|DT\d+) +)<")
_HEADER_LINES = 3


class _Sections(NamedTuple):
    title: str
    molfile: str  # with an empty title
    data: list[str]
    stray_lines: int  # above the header


def sd_records(lines: Iterable[str], source: str, wanted_name: str | None) -> Iterator[Record | Note]:
    for number, held in enumerate(_split(lines), start=1):
        place = f"{source}, record {number} (line {held.first_line})"
        sections = _sections(held.lines)
        fields, stray_lines = _fields(sections.data)
        is_molfile = sections.molfile.rstrip().endswith("M  END")
        if is_molfile and (stray_lines := stray_lines + sections.stray_lines):
            yield Note("stray", "skipped text that is neither molfile nor field", "line", stray_lines).at(
                place
            )
        entry = Entry(sections.molfile, Notation.MOLFILE, held.problem)
        if is_molfile and _has_another_molfile(sections.data):
            entry.problem = "a second molfile follows this one; put a line $$$$ between the two"
        yield Record(_name(sections.title, fields, wanted_name), place, entry, fields)


def _has_another_molfile(data: list[str]) -> bool:
    """An old molfile has no V2000 in its counts line, so `_split` cannot see where it starts."""
    return any(line.startswith("M  END") for line in takewhile(lambda line: not _FIELD.match(line), data))


def molfile_in_cell(cell: str) -> tuple[str, str]:
    """Split a molfile from a table's cell into its title and the rest."""
    return _sections(re.findall(".*\n", f"{cell}\n"))[:2]


def _name(title: str, fields: dict[str, str], wanted: str | None) -> str:
    keys, values = list(fields), list(fields.values())
    if wanted:
        named = find_heading(wanted, keys)
        return title if named is None else values[named]
    return title or next((values[i] for i in name_headings(keys) if values[i]), "")


def _sections(lines: list[str]) -> _Sections:
    # Editors add and drop blank lines around an empty title, so the header is found from the counts line.
    counts = next((i for i, line in enumerate(lines) if COUNTS_LINE.match(line)), _HEADER_LINES)
    header = lines[:counts]
    while len(header) > _HEADER_LINES and not header[0].strip():
        del header[0]
    stray = sum(bool(line.strip()) for line in header[1:-2])
    title = header[0].strip() if len(header) >= _HEADER_LINES else ""
    dimensions, comment = header[-2:] if len(header) > 1 else ("\n", "\n")
    end = next((i + 1 for i in range(counts, len(lines)) if lines[i].startswith("M  END")), len(lines))
    molfile = f"\n{dimensions}{comment}" + "".join(lines[counts:end])
    has_end = end > counts and lines[end - 1].startswith("M  END")
    return _Sections(title, molfile, lines[end:] if has_end else lines[counts:], stray)


def _split(lines: Iterable[str]) -> Iterator[RecordLines]:
    """The lines of each record. A record ends at `$$$$`, or where the next molfile starts without one.

    Molfiles that were simply concatenated have no `$$$$`. The next one is noticed only at its counts line,
    which is its fourth. By then its header has been added to the record before, and must be taken back.
    """
    held = RecordLines(1)
    molfile_end = 0  # the number of held lines up to `M  END`, or 0 before that line
    has_counts_line = follows_a_delimiter = False
    for number, line in enumerate(lines, start=1):
        # This loop sees every line of a large file, so each test starts with its cheapest part.
        if line.startswith("$$$$") and line.strip() == "$$$$":
            if follows_a_delimiter or held.lines:  # a delimiter on the file's first line ends no record
                yield held
            held, molfile_end = RecordLines(number + 1), 0
            has_counts_line, follows_a_delimiter = False, True
            continue
        if line.startswith("M  "):
            if line.startswith("M  END"):
                molfile_end = len(held.lines) + 1
            elif line.startswith("M  V30 COUNTS "):
                held.declare("".join(line.split()[3:4]))
        elif "000" in line[30:] and COUNTS_LINE.match(line):
            if has_counts_line and not held.problem and not _is_in_a_field(held, molfile_end):
                following = _take_back_header(held, molfile_end)
                yield held
                held, molfile_end = following, 0
            has_counts_line = True
        held.add(line)
    if held.problem or any(line.strip(" \t\n\x1a") for line in held.lines):
        yield held


def _is_in_a_field(held: RecordLines, molfile_end: int) -> bool:
    """Whether the header that was just read is right below a field's heading, and so starts its value."""
    if not molfile_end or len(held.lines) <= _HEADER_LINES + 1:
        return False
    return bool(_FIELD.match(held.lines[-_HEADER_LINES - 1]))


def _take_back_header(held: RecordLines, molfile_end: int) -> RecordLines:
    """Move the header at the end of `held` to a new record. A short one stops at the `M  END` before it."""
    cut = max(len(held.lines) - _HEADER_LINES, molfile_end)
    following = RecordLines(held.first_line + cut)
    for line in held.lines[cut:]:
        following.add(line)
    del held.lines[cut:]
    return following


def _fields(lines: list[str]) -> tuple[dict[str, str], int]:
    """The data items, and the number of lines that belong to none."""
    items: list[tuple[str, list[str]]] = []
    stray, follows_a_value = 0, False
    for line in lines:
        match = _FIELD.match(line)
        if match and (not follows_a_value or _SURE_FIELD.match(line)):
            items.append((match[1] or match[2] or "", []))
        elif items:
            items[-1][1].append(line)
        else:
            stray += bool(line.strip(" \t\n\x1a"))
        follows_a_value = bool(items and line.strip())
    names = unique_names([name for name, _ in items])
    return {name: "".join(value).strip() for name, (_, value) in zip(names, items, strict=True)}, stray
