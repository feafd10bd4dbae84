"""The orders for which a formula is claimed: `for n >= 2`, `n even`, `n ≡ 1 (mod 3)` or `otherwise`."""

import math
import re
from dataclasses import dataclass, replace

from chemtrees._errors import ChemtreesError

MAX_NUMBER = 1_000  # in a condition, and as the order of a single term

_FILLER = r"\b(?:for|if|when|whenever|where|with|all|any|every|each|integers?|is|an)\b|\bin\s+N\b|[()]"
_LETTER = r"\b(?P<letter>[^\W\d_])\b"
_NUMBER = r"(?P<number>-?[0-9]{1,9})"
_RELATION = r"\s*(?P<relation>>=|<=|!=|==?|<|>)\s*"
_MODULUS = r"(?P<modulus>[0-9]{1,9})"
_PHRASES = [
    rf"{_LETTER}\s*(?:≡|==?)\s*{_NUMBER}\s*\(?\s*mod\s*\{{?{_MODULUS}\}}?",
    rf"{_LETTER}\s*(?:mod|%)\s*{_MODULUS}\s*==?\s*{_NUMBER}",
    rf"{_LETTER}{_RELATION}{_NUMBER}",
    rf"{_NUMBER}{_RELATION}(?={_LETTER})(?P<is_reversed>)",
    r"\b(?P<word>even|odd|positive|otherwise|else)\b",
    _LETTER,
    _FILLER,
]
_REVERSED = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}


@dataclass(frozen=True)
class Condition:
    """A set of integers. It is those that pass every test below and belong to none of `unless`."""

    start: int | None = None
    end: int | None = None
    excluded: tuple[int, ...] = ()
    residues: tuple[tuple[int, int], ...] = ()  # pairs of a remainder and its modulus
    unless: tuple["Condition", ...] = ()

    def holds(self, k: int) -> bool:
        is_in_range = (self.start is None or k >= self.start) and (self.end is None or k <= self.end)
        has_residues = all((k - remainder) % modulus == 0 for remainder, modulus in self.residues)
        is_excluded = k in self.excluded or any(other.holds(k) for other in self.unless)
        return is_in_range and has_residues and not is_excluded

    @property
    def period(self) -> int:
        return math.lcm(*(modulus for _, modulus in self.residues), *(other.period for other in self.unless))

    @property
    def horizon(self) -> int:
        """Past this number the set repeats with its period."""
        return max(
            [self.start or 0, self.end or 0, *self.excluded, *(other.horizon for other in self.unless)]
        )

    def holds_for_ever(self, k: int) -> bool:
        """Whether the set has all large numbers that equal k modulo the period."""
        return self.holds(k + self.period * (self.horizon + abs(k) + 1))

    def and_also(self, other: "Condition") -> "Condition":
        starts = [start for start in (self.start, other.start) if start is not None]
        ends = [end for end in (self.end, other.end) if end is not None]
        both = Condition(
            max(starts, default=None),
            min(ends, default=None),
            self.excluded + other.excluded,
            self.residues + other.residues,
            self.unless + other.unless,
        )
        if (
            both.period > MAX_NUMBER
            or max(abs(both.start or 0), abs(both.end or 0), both.horizon) > MAX_NUMBER
        ):
            raise ChemtreesError(f"a number in a condition is past the limit of {MAX_NUMBER:,}")
        return both

    def __str__(self) -> str:
        tests = [f"k >= {self.start}"] if self.start is not None else []
        tests += [f"k <= {self.end}"] if self.end is not None else []
        tests += [f"k != {number}" for number in self.excluded]
        tests += [f"k mod {modulus} = {remainder % modulus}" for remainder, modulus in self.residues]
        text = f" for {' and '.join(tests)}" if tests else ""
        return f"{text} otherwise" if self.unless else text


def read_condition(text: str, earlier: tuple[Condition, ...] = ()) -> tuple[Condition, set[str]] | None:
    """The condition and the letters in it, or None if the text is something else.

    `earlier` are the conditions of the cases before this one, which `otherwise` leaves out.
    """
    if re.match(r"\s*\w\s+(?:for|if|when)\b", text):  # the letter is a whole formula, as in `n for n > 1`
        return None
    condition, letters, says_something = Condition(), set(), False
    while text := text.lstrip():
        match = next(filter(None, (re.match(phrase, text, re.IGNORECASE) for phrase in _PHRASES)), None)
        if match is None:
            return None
        found, text = match.groupdict(), text[match.end() :]
        letters |= {found["letter"]} if "letter" in found else set()
        says_something |= "number" in found or "word" in found or bool(re.match("(?i)for|in\\s", match[0]))
        condition = condition.and_also(_meaning(found, earlier))
    return (condition, letters) if says_something else None


def _meaning(found: dict[str, str], earlier: tuple[Condition, ...]) -> Condition:
    if "word" in found:
        return {
            "even": Condition(residues=((0, 2),)),
            "odd": Condition(residues=((1, 2),)),
            "positive": Condition(start=1),
        }.get(found["word"].lower(), replace(Condition(), unless=earlier))
    if "number" not in found:
        return Condition()
    number = int(found["number"])
    if "modulus" in found:
        if not int(found["modulus"]):
            raise ChemtreesError("a condition has the modulus 0")
        return Condition(residues=((number, int(found["modulus"])),))
    relation = (
        _REVERSED.get(found["relation"], found["relation"]) if "is_reversed" in found else found["relation"]
    )
    return {
        ">=": Condition(start=number),
        ">": Condition(start=number + 1),
        "<=": Condition(end=number),
        "<": Condition(end=number - 1),
        "!=": Condition(excluded=(number,)),
    }.get(relation, Condition(number, number))
