"""Records from SD files and molfiles. RDKit's supplier merges records that lack a blank line, so we split."""

import re
from collections.abc import Iterable, Iterator

from chemtrees._chem.parsing import Notation
from chemtrees._chem.reading.headings import find_heading, name_heading
from chemtrees._chem.reading.records import Entry, Record, unique_names

COUNTS_LINE = re.compile(r"[ \d]{3}[ \d]{2}\d[ \d]*[Vv][23]000\s*$")
_FIELD = re.compile(r">.*?<(.*)>|>\s*(DT\d+)")
_HEADER_LINES = 3


def sd_records(lines: Iterable[str], source: str, wanted_name: str | None) -> Iterator[Record]:
    for number, (first_line, entry) in enumerate(_entries(lines), start=1):
        counts = next((i for i, line in enumerate(entry) if COUNTS_LINE.match(line)), _HEADER_LINES)
        # Editors add and drop blank lines around an empty title, so the counts line is the anchor.
        header = entry[:counts]
        while len(header) > _HEADER_LINES and not header[0].strip():
            del header[0]
        title = header[0].strip() if len(header) >= _HEADER_LINES else ""
        dimensions = header[-2] if len(header) > 1 else "\n"
        comment = header[-1] if len(header) > 1 else "\n"
        end = next((i + 1 for i in range(counts, len(entry)) if entry[i].startswith("M  END")), len(entry))
        fields = _fields(entry[end:] if end < len(entry) else entry[counts:])
        names = list(fields)
        named = find_heading(wanted_name, names) if wanted_name else None if title else name_heading(names)
        yield Record(
            title if named is None else fields[names[named]],
            f"{source}, record {number} (line {first_line})",
            Entry(f"\n{dimensions}{comment}" + "".join(entry[counts:end]), Notation.MOLFILE),
            fields,
        )


def _entries(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    entry: list[str] = []
    first_line, ended_at, has_counts, has_delimiter = 1, 0, False, False
    for number, line in enumerate(lines, start=1):
        if line.startswith("$$$$") and line.strip() == "$$$$":
            if has_delimiter or entry:
                yield first_line, entry
            entry, first_line, ended_at, has_counts, has_delimiter = [], number + 1, 0, False, True
            continue
        if line.startswith("M  END"):
            ended_at = len(entry) + 1
        elif "000" in line[30:] and COUNTS_LINE.match(line):
            if has_counts:  # molfiles joined with no $$$$ between them
                cut = max(len(entry) - _HEADER_LINES, ended_at)
                yield first_line, entry[:cut]
                entry, first_line, ended_at = entry[cut:], first_line + cut, 0
            has_counts = True
        entry.append(line)
    if any(line.strip(" \t\n\x1a") for line in entry):
        yield first_line, entry


def _fields(lines: list[str]) -> dict[str, str]:
    items: list[tuple[str, list[str]]] = []
    for line in lines:
        if match := _FIELD.match(line):
            items.append((match[1] or match[2] or "", []))
        elif items:
            items[-1][1].append(line)
    names = unique_names([name for name, _ in items])
    return {name: "".join(value).strip() for name, (_, value) in zip(names, items, strict=True)}
