"""The verdict on each case, and the report that sums them up."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from chemtrees._chem.writing.cells import printable
from chemtrees._errors import brief
from chemtrees._math.indices.table import Number

VERDICTS = ("agree", "convention", "wrong", "crashed", "timed out")
_MOST_CAUSES_SHOWN = 4


@dataclass(frozen=True)
class Result:
    """One case. `returned` is a number, or text where there was none; `cause` is None if unexplained."""

    index: str
    name: str
    smiles: str
    expected: Number | None
    returned: Number | str
    verdict: str
    cause: str | None = None
    rounded: bool = False  # it agrees only at its printed precision


@dataclass(frozen=True, repr=False)
class Report:
    """`results` come smallest case first. `missing` and `unknown` name rows of a results file."""

    tool: str
    results: list[Result]
    missing: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        """Nothing is wrong or crashed, and some case that has an answer was answered."""
        return self._answered and not any(result.verdict in ("wrong", "crashed") for result in self.results)

    @property
    def _answered(self) -> bool:
        return any(r.expected is not None and r.verdict in VERDICTS[:3] for r in self.results)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return printable("\n".join(self._lines()))

    def _lines(self) -> Iterator[str]:
        yield self.tool
        for index in dict.fromkeys(result.index for result in self.results):
            results = [result for result in self.results if result.index == index]
            tally = Counter(result.verdict for result in results)
            yield f"{index}: " + ", ".join(
                f"{tally[verdict]} {verdict}" for verdict in VERDICTS if tally[verdict]
            )
            smallest: dict[tuple[str, str | None], Result] = {}
            for result in results:
                if result.verdict != "agree":
                    smallest.setdefault((result.verdict, result.cause), result)
            failures_first = sorted(smallest.values(), key=lambda result: result.verdict == "convention")
            yield from map(_finding, failures_first[:_MOST_CAUSES_SHOWN])
        if rounded := sum(result.rounded for result in self.results):
            yield f"{rounded} values were printed rounded, and were judged at their printed precision"
        for label, names in (("missing rows, not checked", self.missing), ("unknown rows", self.unknown)):
            if names:
                yield f"{len(names)} {label}: {', '.join(names[:8])}{', ...' * (len(names) > 8)}"
        unchecked = len(self.missing) + sum(result.verdict == "timed out" for result in self.results)
        if not self._answered:
            yield "FAILED: no case was answered"
        elif not self.ok:
            yield "FAILED"
        elif unchecked:
            yield f"No fault found, but {unchecked} not checked"
        else:
            yield (
                "OK, apart from conventions" if any(r.verdict == "convention" for r in self.results) else "OK"
            )


def as_json(report: Report) -> str:
    summary = {"tool": report.tool, "ok": report.ok, "missing": report.missing, "unknown": report.unknown}
    return json.dumps({**summary, "results": [vars(result) for result in report.results]}, indent=2)


def _finding(result: Result) -> str:
    where = f"  {result.verdict}: {brief(result.smiles)[1:-1]} ({result.name})"
    if result.verdict == "timed out":
        return f"{where} was not checked"
    expected = "no answer" if result.expected is None else result.expected
    outcome = f"got {result.returned}" if result.verdict == "crashed" else f"returned {result.returned}"
    return f"{where} expected {expected}, {outcome}" + (f": {result.cause}" if result.cause else "")
