"""Check all the statements of a paper about one family, and count the verdicts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from chemtrees._errors import ChemtreesError, counted
from chemtrees._indices.local_sums import degree_kind
from chemtrees._indices.selection import chosen_index
from chemtrees._members.members import Members
from chemtrees._reading.containers import open_file
from chemtrees._reading.text import MAX_LINE, OverlongLine, text_lines
from chemtrees._referee.referee import Referee
from chemtrees._referee.statements.lines import Line
from chemtrees._referee.statements.surroundings import BREAK
from chemtrees._referee.subjects import Question
from chemtrees._referee.verdict import OUTCOMES, Check, line, without_a_verdict
from chemtrees._writing.cells import printable


@dataclass(frozen=True, repr=False)
class Paper:
    """What `check_paper` found. It prints as the command does.

    Attributes
    ----------
    checks : list of Check
        One for each statement, in the paper's order. Definitions have none.
    ok : bool
        Whether every statement was judged and is right.
    """

    checks: list[Check]
    _text: str = field(compare=False)

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self.checks)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return self._text


def referee_for(members: Members, index: str | None, partition: bool, degrees: str, fit: bool) -> Referee:
    if partition and index is not None:
        raise ChemtreesError("a statement is about either the partition or an index; give only one of them")
    if not partition and degree_kind(degrees) != "degree":
        raise ChemtreesError("degrees is for the partition; an index takes a modifier, as in abc:revan")
    chosen = None if index is None else chosen_index(index, of_a_family=True, with_symbols=True)
    return Referee(members, Question(chosen, partition, degree_kind(degrees)), fit)


def lines_in(path: str) -> list[str]:
    with open_file(path) as file:
        lines = list(text_lines(file.stream))
    if any(isinstance(each, OverlongLine) for each in lines):  # only its start was kept
        raise ChemtreesError(f"{path} has a line that is longer than the limit of {MAX_LINE:,} characters")
    return [each.removesuffix("\n") for each in lines]


def checked_paper(referee: Referee, lines: Sequence[Line]) -> Paper:
    """A statement that cannot be judged does not stop the others."""
    sections, checks = [], []
    for each, outcome in zip(lines, referee.verdicts(lines), strict=True):
        text = " ".join(each.text.replace(BREAK, " ").split())
        if outcome is None:
            sections.append(line("passed over" if each.claims_nothing else "definition", text))
            continue
        checks.append(without_a_verdict(outcome) if isinstance(outcome, ChemtreesError) else outcome)
        sections.append(f"{line(f'statement {len(checks)}', text)}\n{checks[-1]}")
    tally = Counter(check._outcome for check in checks)
    counts = ", ".join(f"{tally[outcome]} {outcome}" for outcome in OUTCOMES if tally[outcome])
    sections.append(f"{counted(len(checks), 'statement')}: {counts}")
    return Paper(checks, printable("\n\n".join(sections)))


def exit_status(checks: Sequence[Check]) -> int:
    if all(check.ok for check in checks):
        return 0
    return 1 if any(check._outcome == "wrong" for check in checks) else 2
