"""Check statements about one family: read each, and judge it under every meaning of its left side."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._expressions.parser import limit_length
from chemtrees._indices.table import Index
from chemtrees._members.members import Members
from chemtrees._orders import numbers_of
from chemtrees._referee.definitions import Definitions
from chemtrees._referee.doubts import Context, completions, in_view_of_unread_words
from chemtrees._referee.statements.equations import NamedEquations, Statement, read_statement
from chemtrees._referee.statements.lines import Line, as_one_line
from chemtrees._referee.statements.mentions import Mention
from chemtrees._referee.subjects import Question, Subject, Unknown, indices_in_words
from chemtrees._referee.truths import truth_of
from chemtrees._referee.verdict import Check, NoVerdict, check, failure_in_words, together, wrong_under_all


class Referee:
    def __init__(self, members: Members, question: Question, fit: bool) -> None:
        self._truth_of, self._question = cache(partial(truth_of, members, fit=fit)), question
        self._no_definitions = Definitions((None,) * len(numbers_of(members.first_order)), {})

    def verdict(self, text: object) -> Check:
        """The verdict on one statement. One that cannot be judged raises."""
        (outcome,) = self.verdicts([as_one_line(text)])
        if isinstance(outcome, ChemtreesError):
            raise outcome
        assert outcome is not None
        return outcome

    def verdicts(self, lines: Sequence[Line]) -> Iterator[Check | ChemtreesError | None]:
        """For each line its verdict, or why it has none. A line that is no statement has None.

        All are read first, since the meaning of one left side can depend on the others. A definition that
        cannot be read raises, since the statements after it would be judged with the wrong meaning.
        """
        statements: dict[int, Context] = {}  # by their places
        everyone: set[Mention | None] = set()
        context = Context(self._no_definitions)
        for place, line in enumerate(lines):
            if definitions := context.definitions.after(line.text):
                context = context._replace(definitions=definitions)
            elif not line.claims_nothing:
                statements[place] = context
                context = Context(context.definitions, "", context.words or context.earlier_words)
                with suppress(ChemtreesError):
                    everyone |= {group.mention for group in self._read(line, context.definitions).groups}
            elif indices_in_words(line.text):
                context = Context(context.definitions, line.text)
        if not statements:
            raise ChemtreesError("there is no statement to check; give one such as W(G) = (n^3 - n)/6")
        outcomes: dict[int, Check | ChemtreesError] = {}
        for place, context in statements.items():
            try:
                outcomes[place] = self._sure_verdict(lines[place], context, everyone)
            except ChemtreesError as error:
                outcomes[place] = error
        return map(in_view_of_unread_words(outcomes, lines).get, range(len(lines)))

    def _read(self, line: Line, definitions: Definitions) -> Statement:
        if line.refusal:
            raise ChemtreesError(line.refusal)
        limit_length(line.text)
        with prefixed(f"cannot read {brief(line.text)}: "):
            return read_statement(line.text, self._question.default.name, frozenset(definitions.names))

    def _sure_verdict(self, line: Line, context: Context, everyone: set[Mention | None]) -> Check:
        """The verdict, unless it would be another if the line were completed in a way that is plausible."""
        verdict = self._verdict(line, context, everyone)
        for text, its_context, doubt in completions(line, context, may_have_lost_powers=not verdict.ok):
            other = None  # if it cannot be judged, it may be right
            with suppress(ChemtreesError):
                other = self._verdict(Line(text), its_context, everyone)
            failing = [each for each in (verdict, other) if each is not None and not each.ok]
            if len(failing) == 1:
                raise NoVerdict("undecided", f"in one reading, {failure_in_words(failing[0])}. {doubt}")
        return verdict

    def _verdict(self, line: Line, context: Context, everyone: set[Mention | None]) -> Check:
        definitions, words = context.definitions, context.words
        statement = self._read(line, definitions)
        own_words = [index for remark in statement.passed_over for index in indices_in_words(remark)]
        question = replace(
            self._question, defined=definitions.names, in_words=own_words or indices_in_words(words)
        )
        verdicts = [
            self._judged(line.text, each, question, definitions, everyone) for each in statement.groups
        ]
        return together(verdicts, statement.passed_over)

    def _judged(
        self,
        text: str,
        group: NamedEquations,
        question: Question,
        definitions: Definitions,
        everyone: set[Mention | None],
    ) -> Check:
        """It holds if one meaning does. It is wrong only if every meaning was judged, and fails."""
        meanings = question.meanings(group.mention, everyone)
        verdicts: dict[Subject, Check] = {}
        errors: list[ChemtreesError] = []
        for meaning in meanings:
            try:
                if isinstance(meaning, Unknown):
                    raise meaning
                truth = self._truth_of(meaning)._replace(
                    is_named_by_the_statement=question.partition or meanings != [question.default],
                    defined_orders=definitions.orders,
                )
                verdicts[meaning] = verdict = check(text, group.equations, truth)
                if verdict.ok and not verdict.rounded:
                    return verdict
            except ChemtreesError as error:
                errors.append(error)

        if rounded := [verdict for verdict in verdicts.values() if verdict.ok]:
            return rounded[0]
        if not errors:
            return wrong_under_all(list(verdicts.values()))
        agreeing = [error for error in errors if isinstance(error, NoVerdict)]
        if agreeing or not verdicts:
            raise (agreeing or errors)[0]
        judged, verdict = next(iter(verdicts.items()))
        reason = f"{failure_in_words(verdict)}. But it may have another meaning: {errors[0]}"
        if group.mention and isinstance(judged, Index) and not isinstance(errors[0], Unknown):
            reason += f". If it means {judged.name}, add '{group.mention.name} := {judged.choice}' before it"
        raise NoVerdict("undecided", reason)
