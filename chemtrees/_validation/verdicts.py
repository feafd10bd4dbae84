"""Judge the values of one index, whether a tool returned them or a table holds them.

They are judged together, since a cause is believed only if the other values bear it out.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from chemtrees._indices.selection import index_of
from chemtrees._indices.table import Number
from chemtrees._validation.answers import Answer
from chemtrees._validation.case import Case
from chemtrees._validation.causes import Explanation, Habit, always_following, explanations, replays
from chemtrees._validation.report import OUT_OF_SCOPE, Result
from chemtrees._validation.suite import renumbers
from chemtrees._validation.views import Views

_MOST_WITNESSES = 200  # for each habit; a table may have a million rows, and their molecules take memory
_MOST_FRUITLESS_SEARCHES = 200  # after them, only the habits that explained other values are tried
_TOO_LARGE_FOR_CHANCE = 10**6
_CUT_OFF = "the values were cut off, not rounded"
_NO_HABIT = Habit()


class _Value(NamedTuple):
    """`place` is that of its result. Without `views` of its molecule, no cause is looked for."""

    place: int
    case: Case
    answer: Answer
    views: Views | None
    refuted_cause: str | None = None  # a habit that gives this value, with a row that does not follow it


class Judge:
    """It sees the values one by one, and keeps only what a cause is later tested against."""

    def __init__(self, index: str, weights_atoms: bool = False) -> None:
        self._index, self._weights_atoms = index, weights_atoms
        self.results: list[Result] = []
        self._witnesses: list[_Value] = []  # the first values that agree
        self._explained: dict[Habit, list[_Value]] = defaultdict(list)
        self._unexplained: list[_Value] = []  # the first of them
        self._refuted: set[Habit] = set()
        self._fruitless = 0
        self._inexact: dict[int, Answer] = {}  # the unexplained values, and one that was rounded up
        self._rounds_up = False

    @property
    def must_see_the_next(self) -> bool:
        """If not, a result that plainly agrees may be added to `results` without `see`."""
        return self._weights_atoms or len(self._witnesses) < _MOST_WITNESSES

    def see(self, case: Case, answer: Answer, views: Views | None) -> Result:
        value, result = _Value(len(self.results), case, answer, views), _result_of(case, answer)
        if self._weights_atoms and not (views and views.is_a_saturated_hydrocarbon):
            result.verdict, result.cause, result.rounded = OUT_OF_SCOPE, None, False
        self.results.append(result)
        if result.verdict == "wrong":
            self._explain(value)
        elif result.verdict == "agree" and case.expected:
            if views and len(self._witnesses) < _MOST_WITNESSES:
                self._witnesses.append(value)
            if result.rounded and not self._rounds_up and not answer.is_cut_from(case.expected):
                self._inexact[value.place], self._rounds_up = answer, True
        return result

    def finish(self) -> list[Result]:
        """One result for each value, in the order in which they were seen."""
        while refuted := {habit: found for habit in self._explained if (found := self._objections(habit))}:
            self._refuted.update(refuted)
            for habit, values in [(habit, self._explained.pop(habit)) for habit in refuted]:
                cause = None
                if len(values) > len(refuted[habit]):  # then it is those few rows that need a look
                    other = self.results[refuted[habit][0].place]
                    cause = f"{habit.cause}, but {other.location or other.name} does not follow that"
                for value in values:
                    # The first habit was the simplest, so it stays as the cause if no other holds.
                    self._explain(value._replace(refuted_cause=value.refuted_cause or cause))
        # Values that a habit leaves as they are have another fault, so they do not speak against it.
        unaffected = {
            habit.cause: sum(self._leaves_alone(habit, value) for value in self._unexplained)
            for habit in self._explained
        }
        results = _with_cut_off_named(self.results, self._inexact)
        return _with_atom_order_named(_without_chance_causes(results, unaffected))

    def _explain(self, value: _Value) -> None:
        """Give a value that differs from ours its cause, if it has a known one."""
        result, habit = self.results[value.place], self._habit_behind(value)
        if habit is None:
            result.verdict, result.cause = "wrong", value.refuted_cause
            self._inexact[value.place] = value.answer
            if not result.cause and len(self._unexplained) < _MOST_WITNESSES:
                self._unexplained.append(value)
            return
        result.verdict, result.cause = "wrong" if habit.faults else "convention", habit.cause
        alike = self._explained[habit]
        alike.append(value if len(alike) < _MOST_WITNESSES else value._replace(views=None))

    def _habit_behind(self, value: _Value) -> Habit | None:
        """Habits that explained earlier values are tried first. That is quick, and breaks ties."""
        if value.views is None or not value.answer.is_finite:
            return None
        # One convention of a known pair may be enough for this molecule.
        parts = [Habit((convention,)) for habit in self._explained for convention in habit.conventions]
        known = sorted(dict.fromkeys([*self._explained, *parts]), key=lambda habit: sum(map(len, habit)))
        candidates: Iterable[Explanation] = replays(known, value.views, self._index)
        if self._fruitless < _MOST_FRUITLESS_SEARCHES:
            candidates = chain(candidates, explanations(value.views, self._index))
        for candidate in candidates:
            habit = candidate.habit
            if habit != _NO_HABIT and habit not in self._refuted and candidate.fits(value.answer):
                return habit
        self._fruitless += 1
        return None

    def _objections(self, habit: Habit) -> list[_Value]:
        """The other values that do not show this habit, though it would change them.

        Those that agree are asked, and those of any other convention that is at least as common.
        """
        others = list(self._witnesses)
        for other, values in self._explained.items():
            is_a_rival = not other.faults and not set(habit.conventions) <= set(other.conventions)
            if is_a_rival and len(values) >= len(self._explained[habit]):
                others += values
        parts = {habit, habit._replace(faults=())}
        return [value for value in others if any(self._contradicts(value, part) for part in parts)]

    def _contradicts(self, value: _Value, habit: Habit) -> bool:
        predicted = self._predicted(habit, value)
        if predicted is None or value.answer.matches(predicted, exactly=False):
            return False
        # Another convention may explain a value that this habit leaves as it is.
        return self.results[value.place].verdict == "agree" or not self._leaves_alone(habit, value)

    def _leaves_alone(self, habit: Habit, value: _Value) -> bool:
        predicted = self._predicted(habit, value)
        return predicted is not None and math.isclose(predicted, value.case.expected or 0, rel_tol=1e-6)

    def _predicted(self, habit: Habit, value: _Value) -> Number | None:
        return (
            always_following(habit, value.views, self._index) if value.views and value.case.expected else None
        )


def agrees(case: Case, answer: Answer) -> bool:
    if case.expected is None:  # refusing is right, but dying or hanging is not refusing
        return not answer.is_finite and answer.failure in (None, "raised")
    return answer.matches(case.expected, index_of(case.index).is_integer)


def _result_of(case: Case, answer: Answer) -> Result:
    """The verdict on one answer by itself. A value that differs is `wrong` until it is explained."""
    shown: float | str
    if answer.value is None:
        shown = answer.detail
    elif answer.is_finite:
        shown = answer.value
    else:  # JSON has no number for infinity or NaN
        shown = str(answer.value)
    result = Result(case.index, case.name, case.smiles, case.expected, shown, "wrong")
    is_integer = index_of(case.index).is_integer
    if agrees(case, answer):
        result.verdict = "agree"
        result.rounded = case.expected is not None and not answer.is_precisely(case.expected, is_integer)
    elif case._size == 1 and not is_integer and str(shown).startswith(("nan", "a dash", "ZeroDivisionError")):
        result.verdict, result.cause = "convention", "undefined for a single atom"
    elif case.expected is None and "." not in case.smiles and answer.value == 0:
        result.verdict, result.cause = "convention", "0 where the index is undefined"
    elif answer.failure:
        result.verdict = "timed out" if answer.failure == "timed out" else "crashed"
    return result


def _with_cut_off_named(results: list[Result], answers: Mapping[int, Answer]) -> list[Result]:
    """Name the cause of values that lost their later digits, unless some other value was rounded up.

    `answers` has at least those that are not exact, by their place among the results.
    """

    def is_cut(place: int) -> bool:
        expected = results[place].expected
        return expected is not None and answers[place].is_cut_from(expected)

    cut = {place for place in answers if results[place].verdict == "wrong" and is_cut(place)}
    if len(cut) < 2 or not all(is_cut(place) for place in answers if results[place].rounded):
        return results
    return [
        replace(result, cause=_CUT_OFF) if place in cut else result for place, result in enumerate(results)
    ]


def _without_chance_causes(results: list[Result], unaffected: Mapping[str, int]) -> list[Result]:
    """Among many wrong values, one or two will equal some known fault's by chance. Such a cause is dropped.

    Salts are counted apart from connected molecules, since their causes are different ones.
    """
    differing = [result for result in results if result.verdict in ("wrong", "convention")]
    counts = Counter((result.expected is None, result.cause) for result in differing)

    def is_chance(result: Result) -> bool:
        is_salt = result.expected is None
        explained, unexplained = counts[is_salt, result.cause], counts[is_salt, None]
        if not is_salt:
            unexplained -= unaffected.get(result.cause or "", 0)
        is_common = explained > unexplained or (explained >= 5 and 4 * explained >= unexplained)
        is_unmistakable = isinstance(result.returned, str) or abs(result.returned) >= _TOO_LARGE_FOR_CHANCE
        return not (is_common or is_unmistakable)

    return [replace(r, verdict="wrong", cause=None) if r.cause and is_chance(r) else r for r in results]


def _with_atom_order_named(results: list[Result]) -> list[Result]:
    """The suite has some molecules twice, with their atoms in two orders. The two values must be equal."""
    for second in results:
        if (original := renumbers(second.name)) is None:
            continue
        pair = [result for result in results if result.name == original or result is second]
        values = [result.returned for result in pair if not isinstance(result.returned, str)]
        if len(values) == 2 and not Answer(values[0]).matches(values[1], exactly=False):
            for result in pair:
                if result.verdict == "wrong":
                    result.cause = "dependence on atom order"
    return results
