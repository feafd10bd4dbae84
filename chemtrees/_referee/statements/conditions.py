"""Read one condition, such as `for n >= 2`, `n even`, `if n ≡ 1 (mod 3)` or `for n = 2, 3`."""

import operator
import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief

MAX_NUMBER = 1_000  # in a condition, and as the order of a single term
MAX_ALTERNATIVES = 100

KEYWORD = r"(?i:\b(?:for|if|when|whenever|(?:let|suppose|assume)(?=\s(?!G)[a-z]\s?[=<>≥≤≡]))\b)"

_COMPARISONS = {
    ">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt, "=": operator.eq,
    "!=": operator.ne,
}  # fmt: skip
_REVERSED = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}


class Requirement(NamedTuple):
    """One test of a letter, such as n >= 2.

    The relation is a comparison with `other`, or "mod" with `other` as the remainder. Three relations test
    nothing by themselves: "all" as in `for all n`, "named" as in `n in N`, and "otherwise".
    """

    letter: str
    relation: str
    other: int | str = 0
    modulus: int = 0

    @property
    def is_lower_bound(self) -> bool:
        return self.relation in (">=", ">", "=")

    @property
    def is_upper_bound(self) -> bool:
        return self.relation in ("<=", "<", "=")

    def holds(self, values: Mapping[str, int]) -> bool:
        other = values[self.other] if isinstance(self.other, str) else self.other
        if self.relation == "mod":
            return (values[self.letter] - other) % self.modulus == 0
        return self.relation not in _COMPARISONS or _COMPARISONS[self.relation](values[self.letter], other)


# A condition holds where all the requirements of any one of its alternatives do.
Alternatives = list[tuple[Requirement, ...]]

OTHERWISE = Requirement("", "otherwise")

_LETTER = r"[^\W\d_]\b"
_FIRST_OF_TWO = (
    r"(?<![<>=])(?<![<>=] )"  # in `m <= n and m >= 3`, the n ends the first test
    r"(?-i:(?P<also>[a-z])(?:, ?| and )(?!(?P=also))"
    r"(?:(?=[a-z] ?(?:[<>]|(?:even|odd|are|in)\b))"
    r"|(?:(?<=all ., )|(?<=all .,)|(?<=all . and ))(?=[a-z] ?(?:$|[;.]))))"  # or `for all m, n`
)
_ONE_OF_TWO = r"(?<![<>=])(?<![<>=] )(?-i:(?P<either>[a-z]) or (?!(?P=either))(?=[a-z]\b))"
_SUBJECT = rf"(?:{_FIRST_OF_TWO}|{_ONE_OF_TWO})?(?P<letter>{_LETTER})"  # n, or `m, n`, or `m or n`
_AT_AN_END = r"(?= ?(?:$|[,;:.)}⦄]|and |or |then ))"
_NUMBER = r"-?[0-9]{1,9}(?![0-9])"
_NEXT = r" ?(?:,|,? ?(?:and|or) ) ?"
_RELATION = r" ?(?P<relation>>=|<=|!=|==?|<|>) ?"
_MODULUS = r"\{? ?(?P<modulus>[0-9]{1,9}) ?\}?"
# In `0 for n = 1, 1 for n = 2` the second 1 is a formula, so a listed number must not be followed by more.
_LIST = rf"(?P<numbers>{_NUMBER}(?:{_NEXT}(?:(?P=letter) ?= ?)?{_NUMBER}{_AT_AN_END})*)"
_PHRASES = {
    # n ≡ 1 (mod 3), or n = 0, 1 mod 3
    "congruence": rf"{_SUBJECT} ?(?:≡|==?) ?(?P<numbers>{_NUMBER}(?:{_NEXT}{_NUMBER})*) ?"
    rf"(?P<bracket>\()? ?mod ?{_MODULUS}(?(bracket) ?\))",
    # n mod 3 = 1
    "remainder": rf"{_SUBJECT} ?(?:mod|%) ?{_MODULUS} ?==? ?{_LIST}",
    # n = 2, 4, 6, ..., or n = 1..9
    "progression": rf"{_SUBJECT} ?= ?(?P<numbers>{_NUMBER}(?:, ?{_NUMBER})*),? ?\.\.\.?"
    rf"(?:,? ?(?P<last>{_NUMBER}){_AT_AN_END})?",
    # n = 2, 3, or n in {2, 3}
    "list": rf"{_SUBJECT}(?: ?==? ?| in ?(?P<brace>\{{) ?){_LIST}(?(brace) ?\}})",
    # n >= 2, or m <= n
    "comparison": rf"{_SUBJECT}{_RELATION}(?:(?P<numbers>{_NUMBER})|(?=(?P<other>{_LETTER})))",
    # the start of 2 <= n
    "reversed": rf"(?P<numbers>{_NUMBER}){_RELATION}(?=(?P<letter>{_LETTER}))",
    # even, in `n is even` or `even n`
    "word": rf"(?P<word>even|odd|positive)\b(?:(?=(?: \w\w+)*? (?P<ahead>{_LETTER})))?",
    "all": r"(?:all|every|each|any)\b",
    "natural": r"in ?N\b",
    "joiner": r"(?P<joiner>and|or)\b",
    "filler": r"(?:integers?|numbers?|is|are|both|either|an)\b",
    "letter": _SUBJECT,
}
_PATTERNS = {kind: re.compile(f" ?(?:{phrase})", re.IGNORECASE) for kind, phrase in _PHRASES.items()}
_TESTING_NOTHING = ("all", "joiner", "filler", "letter")
_ENDING_BEFORE_A_LETTER = ("joiner", "congruence", "remainder", "list", "letter", "comparison")
_WORDS = {"even": ("mod", 0, 2), "odd": ("mod", 1, 2), "positive": (">=", 1, 0)}


class _ConditionSoFar:
    """What the phrases that were read until now say.

    `for n >= 2 and m even` is the phrases `n >= 2`, `and`, `m` and `even`. A phrase such as `even` is about
    the `letters` that were named last.
    """

    def __init__(self, has_a_keyword: bool) -> None:
        self._before_or: Alternatives = []
        self._current: Alternatives = [()]
        self._letters = [""]
        self._one_letter_is_enough = False  # as in `m or n is even`
        self._has_a_subject = False
        self._says_something = has_a_keyword
        self._previous = "keyword"
        self.may_end = False

    @property
    def alternatives(self) -> Alternatives:
        return self._before_or + self._current

    @property
    def tests_something(self) -> bool:
        return all(any(part.relation != "named" for part in option) for option in self._current)

    def add(self, kind: str, match: re.Match[str]) -> None:
        found = match.groupdict()
        self._take_letters(found)
        if kind == "joiner":
            self._join(found["joiner"].lower())
        meanings = [_meaning(kind, match, letter) for letter in self._letters]
        if self._one_letter_is_enough and kind not in _TESTING_NOTHING:
            meanings = [[alternative for meaning in meanings for alternative in meaning]]
        self._current = all_of([self._current, *meanings])
        self._says_something |= kind not in _TESTING_NOTHING
        self.may_end = self._says_something and not self._needs_more(kind, found)
        self._previous = "reversed" if found.get("other") else kind

    def _take_letters(self, found: dict[str, str]) -> None:
        if named := [found[name] for name in ("also", "either", "letter") if found.get(name)]:
            self._letters, self._has_a_subject = named, True
            self._one_letter_is_enough = bool(found.get("either"))
        elif found.get("ahead") and not self._has_a_subject:  # as in `even n`
            self._letters, self._one_letter_is_enough = [found["ahead"]], False

    def _join(self, word: str) -> None:
        self._has_a_subject = False
        if word == "or":
            self._before_or, self._current = self.alternatives, [()]

    def _needs_more(self, kind: str, found: dict[str, str]) -> bool:
        if kind in ("joiner", "reversed") or found.get("other"):
            return True
        # A letter that is followed by no test is a formula, as the last n is in `1 if n = 1 and n otherwise`.
        return kind == "letter" and self._previous in _ENDING_BEFORE_A_LETTER


def conditions_at(text: str, start: int) -> Iterator[tuple[int, Alternatives]]:
    """Each position at which a condition that begins at `start` could end, with what it says up to there."""
    keyword = re.compile(KEYWORD).match(text, start)
    position = keyword.end() if keyword else start
    condition = _ConditionSoFar(has_a_keyword=bool(keyword))
    while phrase := _phrase_at(text, position):
        kind, match = phrase
        if match[0].strip().lower() == "or" and not condition.tests_something:
            return  # an alternative that tests nothing would make the whole condition hold everywhere
        condition.add(kind, match)
        position = match.end()
        if condition.may_end:
            yield position, condition.alternatives


def all_of(conditions: list[Alternatives]) -> Alternatives:
    """The condition that holds where each of these does."""
    combined: Alternatives = [()]
    for condition in conditions:
        combined = [one + other for one, other in product(combined, condition)]
        if len(combined) > MAX_ALTERNATIVES:
            raise ChemtreesError(f"a condition has more alternatives than the limit of {MAX_ALTERNATIVES}")
    return combined


def _phrase_at(text: str, position: int) -> tuple[str, re.Match[str]] | None:
    for kind, pattern in _PATTERNS.items():
        if match := pattern.match(text, position):
            return kind, match
    return None


def _meaning(kind: str, match: re.Match[str], letter: str) -> Alternatives:
    """What one phrase requires of this letter."""
    found = match.groupdict()
    numbers = [int(number) for number in re.findall("-?[0-9]+", found.get("numbers") or "")]
    if kind in ("congruence", "remainder"):
        if not int(found["modulus"]):
            raise ChemtreesError("a condition has the modulus 0")
        if kind == "remainder" and not all(0 <= number < int(found["modulus"]) for number in numbers):
            raise ChemtreesError(f"{brief(match[0].strip())} names a remainder that cannot occur")
        return [(Requirement(letter, "mod", number, int(found["modulus"])),) for number in numbers]
    if kind == "progression":
        return [_progression(match, letter, numbers)]
    if kind == "list":
        # Either each number has its `n =`, or only the first has.
        goes_on = re.match(rf", ?{KEYWORD} {letter} ?=", match.string[match.end() :])
        named = len(re.findall("=+", match[0]))
        if named < len(numbers) and (named > 1 or goes_on):
            raise ChemtreesError(
                f"in {brief(match[0].strip())}, a number could be an order or the next case's value; "
                "put a semicolon between the cases"
            )
        return [(Requirement(letter, "=", number),) for number in numbers]
    if kind in ("comparison", "reversed"):
        relation = found["relation"].replace("==", "=")
        relation = _REVERSED.get(relation, relation) if kind == "reversed" else relation
        return [(Requirement(letter, relation, found.get("other") or numbers[0]),)]
    if kind == "word":
        return [(Requirement(letter, *_WORDS[found["word"].lower()]),)]
    return [(Requirement(letter, "all" if kind == "all" else "named"),)]


def _progression(match: re.Match[str], letter: str, numbers: list[int]) -> tuple[Requirement, ...]:
    first, step = numbers[0], numbers[1] - numbers[0] if len(numbers) > 1 else 1
    if step < 1 or numbers != list(range(first, first + step * len(numbers), step)):
        raise ChemtreesError(f"the orders {brief(match[0].strip())} do not rise by equal steps")
    requirements = [Requirement(letter, ">=", first)]
    if step > 1:
        requirements.append(Requirement(letter, "mod", first, step))
    if match["last"]:
        requirements.append(Requirement(letter, "<=", int(match["last"])))
    return tuple(requirements)
