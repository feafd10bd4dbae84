"""Check statements about one family: read each, decide what it is about, and give its verdict."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from chemtrees._errors import BadMember, ChemtreesError, brief, prefixed
from chemtrees._expressions.parser import limit_length
from chemtrees._notes import warn_of
from chemtrees._referee.claims.comparison import Truth
from chemtrees._referee.definitions import Definitions
from chemtrees._referee.statements.equations import NamedEquations, Statement, read_statement
from chemtrees._referee.statements.lines import is_a_table
from chemtrees._referee.statements.mentions import Mention, Vocabulary
from chemtrees._referee.statements.remarks import with_its_number_apart
from chemtrees._referee.subjects import Candidate, Decision, Question, Subject
from chemtrees._referee.verdict import Check, NotProved, check, together


class _Read(NamedTuple):
    """A statement, or why it cannot be read, with the definitions that hold for it."""

    text: str
    statement: Statement | ChemtreesError
    definitions: Definitions


class Referee:
    def __init__(self, truth_of: Callable[[Subject], Truth], question: Question, parameters: int) -> None:
        self._truth_of, self._question = cache(truth_of), question
        self._no_definitions = Definitions((None,) * parameters, {})

    def verdict(self, *lines: object) -> Check:
        """The verdict on one statement, after any definitions. One that cannot be judged raises."""
        ((_, outcome),) = (each for each in self.verdicts(lines, is_a_list=False) if each[1] is not None)
        if isinstance(outcome, ChemtreesError):
            raise outcome
        assert outcome is not None
        return outcome

    def statements_among(self, lines: Sequence[str]) -> int:
        return sum(self._no_definitions.after(line) is None for line in lines)

    def verdicts(
        self, lines: Sequence[object], is_a_list: bool = True
    ) -> Iterator[tuple[str, Check | ChemtreesError | None]]:
        """Each line with its verdict, or with why it has none. A definition has None.

        All are read first, since the meaning of one left side can depend on the others. A definition that
        cannot be read raises, since the statements after it would be judged with the wrong meaning.
        """
        all_read = list(self._read(lines))
        statements = [
            read.statement for _, read in all_read if read and isinstance(read.statement, Statement)
        ]
        if not any(read for _, read in all_read):
            raise ChemtreesError("there is no statement to check; give one such as W(G) = (n^3 - n)/6")
        everyone = {group.mention for statement in statements for group in statement.groups}
        for text, read in all_read:
            try:
                outcome = self._verdict(read, everyone, is_a_list) if read else None
            except ChemtreesError as error:
                yield text, error
            else:
                yield text, outcome

    def _read(self, lines: Sequence[object]) -> Iterator[tuple[str, _Read | None]]:
        """Each line as a statement, or with None if it is a definition."""
        definitions = self._no_definitions
        for text in lines:
            if not isinstance(text, str):
                raise ChemtreesError(f"the formula must be text, not {brief(text)}")
            if with_this_one := definitions.after(text):
                definitions = with_this_one
                yield text, None
                continue
            yield text, self._statement(text, with_its_number_apart(text), definitions)

    def _statement(self, text: str, to_read: str, definitions: Definitions) -> _Read:
        index = self._question.index
        vocabulary = Vocabulary(frozenset(definitions.names), self._question.partition)
        try:
            if is_a_table(text):
                raise ChemtreesError(
                    "this is a table of values; save it in a file of its own, and check that with "
                    "validate --results, and the same family"
                )
            limit_length(text)
            with prefixed(f"cannot read {brief(text)}: "):
                statement = read_statement(to_read, index.name if index else "wiener", vocabulary)
        except ChemtreesError as error:
            return _Read(text, error, definitions)
        return _Read(text, statement, definitions)

    def _verdict(self, read: _Read, everyone: set[Mention | None], is_a_list: bool) -> Check:
        """A number in brackets at the end numbers the equation, if the statement then holds."""
        if with_its_number_apart(read.text) != read.text:
            with suppress(ChemtreesError):
                if verdict := self._verdict_as_read(read, everyone, is_a_list):
                    return verdict
            read = self._statement(read.text, read.text, read.definitions)
        return self._verdict_as_read(read, everyone, is_a_list)

    def _verdict_as_read(self, read: _Read, everyone: set[Mention | None], is_a_list: bool) -> Check:
        if isinstance(read.statement, ChemtreesError):
            raise read.statement
        question = replace(self._question, defined=read.definitions.names, is_a_list=is_a_list)
        verdicts = [
            self._judged(read, group, question.decision(group.mention, everyone))
            for group in read.statement.groups
        ]
        return together(verdicts, read.statement.passed_over)

    def _judged(self, read: _Read, group: NamedEquations, decision: Decision) -> Check:
        """The verdict for the first trial that holds, or else for the decision's own subject."""
        wrong: dict[Candidate, Check] = {}
        errors: list[ChemtreesError] = []
        for trial in decision.trials:
            try:
                verdict = self._about(trial, read, group)
            except ChemtreesError as error:
                errors.append(error)
                continue
            if verdict.ok:
                return _noted(verdict, trial)
            wrong[trial] = verdict
        for failure in errors:
            # One that agrees without a proof is not known to be wrong. One that is unreadable is so for all.
            if isinstance(failure, NotProved | BadMember) or decision.subject is None:
                raise failure
        if decision.subject is None:
            raise ChemtreesError(decision.refusal)
        if wrong:  # the first trial is the decision's own subject, if the family has that index
            trial, verdict = next(iter(wrong.items()))
            return _noted(verdict, trial)
        return _noted(self._about(decision.subject, read, group), decision.subject)

    def _about(self, candidate: Candidate, read: _Read, group: NamedEquations) -> Check:
        question = self._question
        truth = self._truth_of(candidate.subject)._replace(
            is_named_by_the_statement=question.partition or candidate.subject != question.default,
            defined_orders=read.definitions.orders,
        )
        return check(read.text, group.equations, truth)


def _noted(verdict: Check, candidate: Candidate) -> Check:
    if candidate.note:
        warn_of(candidate.note, candidate.note, "statement")
    return verdict
