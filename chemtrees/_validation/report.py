"""The verdict on each case, and the report that sums them up."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any

from chemtrees._errors import brief, counted
from chemtrees._indices.table import Number
from chemtrees._writing.cells import printable

OUT_OF_SCOPE = "out of scope"
VERDICTS = ("agree", "convention", "wrong", "crashed", "timed out", OUT_OF_SCOPE)
FAULTS = ("wrong", "crashed")
NAME = "name"  # stands for the index, in the result of a row whose name and structure differ
LARGE_CHAINS_TEST = "lost digits (single precision) and 32-bit overflow"
_MOST_CAUSES_SHOWN, _MOST_ROWS_SHOWN = 4, 3
_MOST_NAMES_SHOWN, _MOST_COLUMNS_SHOWN = 8, 30


@dataclass(unsafe_hash=True)  # a frozen one takes four times as long to make, and a table has many
class Result:
    """One case. `returned` is a number, or text where there was none; `cause` is None if unexplained.

    `column` is the heading in a table, or a library's name for the descriptor. `location` is the row, unless
    the table is of the suite. In a table of a family, `name` has the order, and `smiles` is empty.
    """

    index: str
    name: str
    smiles: str
    expected: Number | None
    returned: Number | str
    verdict: str
    cause: str | None = None
    rounded: bool = False  # it agrees only at its printed precision
    column: str | None = None
    location: str | None = None


@dataclass(frozen=True, repr=False)
class Report:
    """What `validate` or `validate_table` found. Most attributes are about a table.

    Attributes
    ----------
    tool : str
        What was judged.
    results : list of Result
        One for each value. Those of the suite come smallest case first.
    missing : list of str
        The molecules that have no row.
    unknown : list of str
        The rows that have no molecule.
    columns : dict
        The index of each heading that was judged.
    not_judged : list of str
        The other headings.
    unreadable : list of str
        Why each molecule that was not judged has no value of ours.
    hints : list of str
        The columns with an unknown heading that equal an index on every row.
    suspect : list of str
        The headings of the `undecided` columns that equal an index on some rows only.
    left_out : list of str
        The cases that a quick run did not check.
    skipped : list of str
        The cases or rows that `skip` left out.
    advice : list of str
        The lines that say how to treat a salt, or which kind of input the function takes.
    undecided : dict
        Each column or sheet that may hold an index and was not judged, with the reason and the options
        that decide it.
    remarks : list of str
        How a number with two readings, such as 1,330, or one with a footnote mark was read.
    """

    tool: str
    results: list[Result]
    missing: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    not_judged: list[str] = field(default_factory=list)
    unreadable: list[str] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    suspect: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    undecided: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        """Everything that may be an index was judged, and no fault was found."""
        return self.exit_status == 0

    @property
    def exit_status(self) -> int:
        """That of the command: 0 if it is `ok`, 1 for a fault, and 2 if it is undecided or incomplete."""
        if any(result.verdict in FAULTS for result in self.results):
            return 1
        return 2 if self._gaps() or not self._answered else 0

    @property
    def _answered(self) -> bool:
        return any(r.expected is not None and r.verdict in VERDICTS[:3] for r in self.results)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        """One line with the first fault, since pytest cuts anything longer out of a failed assertion."""
        first = next((result for result in self.results if result.verdict in FAULTS), None)
        finding = (
            f"{self._conclusion()}: {first.column or first.index} {_finding(first).strip()}"
            if first
            else self._conclusion()
        )
        return printable(f"<Report {finding}>")

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """A notebook shows the whole report."""
        printer.text(str(self))

    def __str__(self) -> str:
        lines = [
            self.tool,
            *self._findings(),
            *self.remarks,
            *self._scope(),
            *self.advice,
            *(f"undecided: {what}: {reason}" for what, reason in self.undecided.items()),
            self._conclusion(),
        ]
        return printable("\n".join(lines))

    def _findings(self) -> Iterator[str]:
        by_column: dict[tuple[str, str | None], list[Result]] = defaultdict(list)
        for result in self.results:
            by_column[result.index, result.column].append(result)
        columns_of = Counter(index for index, _ in by_column)
        for (index, column), results in by_column.items():
            tally = Counter(map(attrgetter("verdict"), results))
            counts = ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS if tally[verdict])
            yield f"{index} ({column}): {counts}" if columns_of[index] > 1 else f"{index}: {counts}"
            yield from _examples(results)
        if weighted := dict.fromkeys(r.column or r.index for r in self.results if r.verdict == OUT_OF_SCOPE):
            yield f"judged only on saturated hydrocarbons, as they weight atoms: {', '.join(weighted)}"
        if rounded := sum(result.rounded for result in self.results):
            yield (
                f"{rounded} values were printed rounded, and were judged at their printed precision"
                if rounded > 1
                else "1 value was printed rounded, and was judged at its printed precision"
            )

    def _scope(self) -> Iterator[str]:
        if self.columns:
            yield "judged: " + ", ".join(f"{heading} as {index}" for heading, index in self.columns.items())
        for label, names, most in (
            ("other column{s}, not judged", self.not_judged, _MOST_COLUMNS_SHOWN),
            ("case{s} skipped, as asked", self.skipped, _MOST_NAMES_SHOWN),
            ("missing row{s}, not checked", self.missing, _MOST_NAMES_SHOWN),
            ("unknown row{s}", self.unknown, _MOST_NAMES_SHOWN),
            ("molecule{s} that we cannot read, not judged", self.unreadable, 1),
        ):
            if names:
                label = label.format(s="s" if len(names) > 1 else "")
                shown = ", ".join(names[:most])
                if len(names) > most:
                    shown += ", ..."
                yield f"{len(names)} {label}: {shown}"
        if self.left_out:
            yield f"left out: {' and '.join(self.left_out)}, the check for {LARGE_CHAINS_TEST}"
        yield from (f"hint: {hint}" for hint in self.hints)

    def _conclusion(self) -> str:
        if self.exit_status == 1:
            return "FAILED" if self._answered else "FAILED: no case was answered"
        if not self._answered:
            is_out_of_scope = any(result.verdict == OUT_OF_SCOPE for result in self.results)
            advice = "; add some alkanes" if is_out_of_scope else ""
            return f"UNDECIDED: no value could be judged{advice}"
        if gaps := self._gaps():
            return f"UNDECIDED: no fault was found, but {'; '.join(gaps)}"
        return "OK, apart from conventions" if any(r.verdict == "convention" for r in self.results) else "OK"

    def _gaps(self) -> list[str]:
        """What was not judged, each with what to do about it."""
        timed_out = sum(result.verdict == "timed out" for result in self.results)
        gaps = [
            f"{counted(count, noun)} {what}"
            for count, noun, what in (
                (
                    len(self.missing),
                    "molecule",
                    "had no row (add the rows; for cases of the suite, use --skip)",
                ),
                (len(self.unknown), "row", "matched no molecule (correct or delete such rows)"),
                (len(self.unreadable), "molecule", "could not be read (correct or delete such rows)"),
                (timed_out, "case", "timed out (raise --timeout)"),
            )
            if count
        ]
        if self.undecided:
            verb = "was" if len(self.undecided) == 1 else "were"
            advice = "decide as shown above, or name the indices to judge with --index"
            gaps.append(f"{', '.join(self.undecided)} {verb} not judged ({advice})")
        return gaps


def as_json(report: Report) -> Iterator[str]:
    """In chunks, with one result a line."""
    summary = {field.name: getattr(report, field.name) for field in fields(report) if field.name != "results"}
    yield json.dumps(
        {"tool": report.tool, "ok": report.ok, "exit_status": report.exit_status, **summary}, indent=2
    ).removesuffix("\n}")
    yield ',\n  "results": ['
    for number, result in enumerate(report.results):
        comma = "," if number else ""
        yield f"{comma}\n    {json.dumps(vars(result))}"
    yield "\n  ]\n}\n"


def _examples(results: list[Result]) -> Iterator[str]:
    """The lines that show each cause: the suite's smallest case, or the first few rows of a user's table."""
    by_cause: dict[tuple[str, str | None], list[Result]] = defaultdict(list)
    for result in results:
        if result.verdict not in ("agree", OUT_OF_SCOPE):
            by_cause[result.verdict, result.cause].append(result)
    failures_first = sorted(by_cause.values(), key=lambda group: group[0].verdict == "convention")
    if results[0].location is None:
        yield from (_finding(group[0]) for group in failures_first[:_MOST_CAUSES_SHOWN])
        return
    for group in failures_first:
        yield from map(_finding, group[:_MOST_ROWS_SHOWN])
        if len(group) > _MOST_ROWS_SHOWN:
            yield f"    and {len(group) - _MOST_ROWS_SHOWN} more like these"


def _finding(result: Result) -> str:
    name = "; ".join(filter(None, [result.name, result.location]))
    where = f"  {result.verdict}: {brief(result.smiles)[1:-1]} ({name})"
    if not result.smiles:  # a member of a family, which was not built
        where = f"  {result.verdict}: {result.name} ({result.location})"
    if result.verdict == "timed out":
        return f"{where} was not checked"
    if result.index == NAME:
        return f"{where}: {result.cause}"
    expected = "no answer" if result.expected is None else result.expected
    outcome = f"got {result.returned}" if result.verdict == "crashed" else f"returned {result.returned}"
    return f"{where} expected {expected}, {outcome}" + (f": {result.cause}" if result.cause else "")
