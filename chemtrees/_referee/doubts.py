"""A line may depend on the lines around it, as on a condition or a sentence above it.

If we cannot tell whether it does, and that would change its verdict, the verdict is "undecided".
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile, takewhile
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._referee.definitions import Definitions
from chemtrees._referee.statements.lines import Line
from chemtrees._referee.statements.surroundings import BREAK
from chemtrees._referee.verdict import Check, NoVerdict, failure_in_words

Outcomes = dict[int, Check | ChemtreesError]  # by the places of the statements among the lines

_SENTENCE = re.compile(r"[^=]*?(?<![\\{\w])[^\W\d_][a-z]{2,} ")  # it has a word before any equals sign
_ON_THE_ORDER = re.compile(r"\b[a-z]\$? ?(?:[<>=≥≤≡]|\\[gl]e|is\b)")
# As in 36 × 3n+2, which a PDF makes of 36 × 3^(n+2).
_FLAT_POWER = re.compile(r"([×·] ?[2-9])([a-z])\b(?!\^)([-+−][0-9]\b)?")


class Context(NamedTuple):
    """What stands above a statement. `words` name an index just above it, and `earlier_words` further up."""

    definitions: Definitions
    words: str = ""
    earlier_words: str = ""


def completions(
    line: Line, context: Context, may_have_lost_powers: bool
) -> Iterator[tuple[str, Context, str]]:
    """Other ways in which the line may be meant, each with what the user can do about that."""
    if line.heading:
        advice = "put each condition on the line of its equation"
        doubt = f"{brief(line.heading)} may hold for this line too; {advice}"
        yield line.heading + BREAK + line.text, context, doubt
    if words := context.earlier_words:
        doubt = f"{brief(words)} may be about this line too; give it a left side that has one meaning"
        yield line.text, context._replace(words=words), doubt
    if may_have_lost_powers and (flat := _FLAT_POWER.search(line.text)):
        doubt = f"{brief(flat[0][1:].strip())} may be a power that has lost its ^; write ^ or *"
        for power in (r"\1^(\2\3)", r"\1^\2\3"):
            yield _FLAT_POWER.sub(power, line.text), context, doubt


def in_view_of_unread_words(outcomes: Outcomes, lines: Sequence[Line]) -> Outcomes:
    """A sentence that was not read may hold the hypothesis that makes the equations beside it right."""

    def is_prose(place: int) -> bool:
        was_judged = isinstance(outcomes.get(place), Check | NoVerdict)
        return not was_judged and bool(_SENTENCE.match(lines[place].text))

    def nearest_equations(places: Iterable[int]) -> list[int]:
        from_the_first = dropwhile(lambda place: place not in outcomes, places)
        return list(takewhile(lambda place: not is_prose(place), from_the_first))

    doubted: Outcomes = {}
    for sentence in filter(is_prose, outcomes):
        text, beside = lines[sentence].text, nearest_equations(range(sentence + 1, len(lines)))
        if _ON_THE_ORDER.search(text):  # as in `Here n is even`
            beside += nearest_equations(reversed(range(sentence)))
        doubt = f"{brief(text)} was not read, and may change that; reword or delete it"
        for place in beside:
            if isinstance(verdict := outcomes.get(place), Check) and not verdict.ok:
                doubted[place] = NoVerdict("undecided", f"{failure_in_words(verdict)}. But {doubt}")
    return outcomes | doubted
