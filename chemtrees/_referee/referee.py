"""Check statements about one family: read each, and judge it under every meaning of its left side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._expressions.parser import limit_length
from chemtrees._indices.table import Index
from chemtrees._members.members import Members
from chemtrees._orders import numbers_of
from chemtrees._referee.definitions import Definitions
from chemtrees._referee.statements.equations import NamedEquations, Statement, read_statement
from chemtrees._referee.statements.lines import Line, as_one_line
from chemtrees._referee.statements.mentions import Mention
from chemtrees._referee.subjects import Question, Subject
from chemtrees._referee.truths import truth_of
from chemtrees._referee.verdict import Check, NoVerdict, check, failure_in_words, together, wrong_under_all


class Referee:
    def __init__(self, members: Members, question: Question, fit: bool) -> None:
        self._truth_of, self._question = cache(partial(truth_of, members, fit=fit)), question
        self._no_definitions = Definitions((None,) * len(numbers_of(members.first_order)), {})

    def verdict(self, *texts: object) -> Check:
        """The verdict on one statement, after any definitions. One that cannot be judged raises."""
        outcomes = self.verdicts(list(map(as_one_line, texts)))
        (outcome,) = (outcome for outcome in outcomes if outcome is not None)
        if isinstance(outcome, ChemtreesError):
            raise outcome
        return outcome

    def statements_among(self, lines: Sequence[Line]) -> int:
        return sum(self._no_definitions.after(line.text) is None for line in lines)

    def verdicts(self, lines: Sequence[Line]) -> Iterator[Check | ChemtreesError | None]:
        """For each line its verdict, or why it has none. A line that is no statement has None.

        All are read first, since the meaning of one left side can depend on the others. A definition that
        cannot be read raises, since the statements after it would be judged with the wrong meaning.
        """
        all_read = list(self._read(lines))
        if all(read is None for read, _ in all_read):
            raise ChemtreesError("there is no statement to check; give one such as W(G) = (n^3 - n)/6")
        statements = [read for read, _ in all_read if isinstance(read, Statement)]
        everyone = {group.mention for statement in statements for group in statement.groups}
        for line, (read, definitions) in zip(lines, all_read, strict=True):
            if not isinstance(read, Statement):
                yield read
                continue
            try:
                verdicts = [self._judged(line.text, group, definitions, everyone) for group in read.groups]
            except ChemtreesError as error:
                yield error
            else:
                yield together(verdicts, read.passed_over)

    def _read(self, lines: Sequence[Line]) -> Iterator[tuple[Statement | ChemtreesError | None, Definitions]]:
        """Each line as a statement, or why it cannot be read, with the definitions that hold for it."""
        definitions = self._no_definitions
        for line in lines:
            with_this_one = definitions.after(line.text)
            definitions = with_this_one or definitions
            try:
                yield (
                    None if with_this_one or line.claims_nothing else self._statement(line, definitions),
                    definitions,
                )
            except ChemtreesError as error:
                yield error, definitions

    def _statement(self, line: Line, definitions: Definitions) -> Statement:
        if line.is_a_table:
            raise ChemtreesError(
                "this is a table of values; save it in a file of its own, and check that with "
                "validate --results, and the same family"
            )
        limit_length(line.text)
        with prefixed(f"cannot read {brief(line.text)}: "):
            return read_statement(line.text, self._question.default.name, frozenset(definitions.names))

    def _judged(
        self, text: str, group: NamedEquations, definitions: Definitions, everyone: set[Mention | None]
    ) -> Check:
        """It holds if one meaning does. It is wrong only if every meaning was judged, and fails."""
        question = replace(self._question, defined=definitions.names)
        meanings, name = (
            question.meanings(group.mention, everyone),
            group.mention.name if group.mention else "",
        )
        verdicts: dict[Subject, Check] = {}
        errors: list[ChemtreesError] = []
        for meaning in meanings:
            try:
                if meaning is None:
                    raise ChemtreesError(self._unknown(name))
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
        reason = f"{failure_in_words(verdict)}. But {name} may have another meaning, and {errors[0]}"
        if None not in meanings and isinstance(judged, Index):
            reason += f". If it means {judged.name}, add '{name} := {judged.choice}' before it"
        raise NoVerdict("undecided", reason)

    def _unknown(self, name: str) -> str:
        option = "" if self._question.index else "give its meaning with --index (index=), or "
        return (
            f"{name} is not an index that is known; {option}add a definition such as '{name} := wiener' or "
            f"'{name} := a^3 + b^3' before it"
        )
