"""Check all the statements of a paper about one family, and count the verdicts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from chemtrees._errors import ChemtreesError, counted
from chemtrees._indices.local_sums import degree_kind
from chemtrees._indices.selection import chosen_index
from chemtrees._members.members import Members
from chemtrees._reading.containers import open_file
from chemtrees._reading.text import text_lines
from chemtrees._referee.referee import Referee
from chemtrees._referee.statements.lines import lines_of_a_paper
from chemtrees._referee.subjects import Question
from chemtrees._referee.truths import referee_of
from chemtrees._referee.verdict import Check, line, outcome_of, without_a_verdict
from chemtrees._writing.cells import printable

_OUTCOMES = ["proved", "rounded", "tested and not proved", "wrong", "not proved", "not read"]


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
    return referee_of(members, Question(chosen, partition, degree_kind(degrees)), fit)


def lines_in(path: str) -> list[str]:
    with open_file(path) as file:
        return lines_of_a_paper(text_lines(file.stream))


def checked_paper(referee: Referee, lines: Sequence[str]) -> Paper:
    """A statement that cannot be judged does not stop the others."""
    sections, checks = [], []
    for text, outcome in referee.verdicts(lines):
        if outcome is None:
            sections.append(line("definition", text))
            continue
        checks.append(without_a_verdict(outcome) if isinstance(outcome, ChemtreesError) else outcome)
        sections.append(f"{line(f'statement {len(checks)}', text)}\n{checks[-1]}")
    tally = Counter(map(outcome_of, checks))
    counts = ", ".join(f"{tally[outcome]} {outcome}" for outcome in _OUTCOMES if tally[outcome])
    sections.append(f"{counted(len(checks), 'statement')}: {counts}")
    return Paper(checks, printable("\n\n".join(sections)))


def exit_status(checks: Iterable[Check]) -> int:
    outcomes = set(map(outcome_of, checks))
    if "wrong" in outcomes:
        return 1
    return 2 if outcomes & {"not proved", "not read"} else 0
