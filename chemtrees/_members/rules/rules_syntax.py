"""Read the lines of a rules file. The text is only matched against patterns, and never run as code."""

import re
from dataclasses import dataclass, field

from chemtrees._errors import ChemtreesError, brief
from chemtrees._members.rules.right_sides import RightSide
from chemtrees._members.rules.smiles_syntax import NAME, Place, squeeze

MAX_CHARACTERS = 100_000
MAX_BASE_ORDER = 100

_MOST_HASHES_TRIED = 8  # a line of many must not be slow
_RULE = re.compile(rf"\s*({NAME})\s*\[([^\]]*)\]\s*=")
_SPACED_HASH = re.compile(r"(?<=\s)#")


@dataclass
class Part:
    """A named sequence of members: its base cases, and the rule for all other orders."""

    place: Place
    bases: dict[int, RightSide] = field(default_factory=dict)
    rule: RightSide | None = None

    @property
    def right_sides(self) -> list[RightSide]:
        return [*self.bases.values(), *([self.rule] if self.rule else [])]


def parse_parts(text: str) -> tuple[dict[str, Part], list[str]]:
    """The parts by name, and a message for each comment that could pass for a triple bond."""
    if len(text) > MAX_CHARACTERS:
        raise ChemtreesError(f"the rules are longer than the limit of {MAX_CHARACTERS:,} characters")
    parts: dict[str, Part] = {}
    doubts: list[str] = []
    for number, line in enumerate(re.split(r"\r\n?|\n", text.lstrip("\ufeff")), start=1):
        if line.strip() and not line.lstrip().startswith("#"):
            _add_rule(parts, line, number, doubts)
    return parts, doubts


def limit_base_order(order: int, place: Place) -> None:
    if abs(order) > MAX_BASE_ORDER:
        raise place.error(f"order {order} is past the limit: -{MAX_BASE_ORDER} to {MAX_BASE_ORDER} in a rule")


def _add_rule(parts: dict[str, Part], line: str, number: int, doubts: list[str]) -> None:
    """Parse one line into `parts`, as the rule of a part (`T[k] = ...`) or a base case (`T[0] = ...`)."""
    place = Place(number, len(line) - len(line.lstrip()) + 1)
    match = _RULE.match(line)
    if not match:
        raise place.error("expected a rule such as T[0] = C or T[k] = C{T[k-1]}, or a # comment")
    name, order = match[1], squeeze(match[2])
    if not re.fullmatch(r"k|-?[0-9]{1,9}", order):
        raise Place(number, match.start(2) + 1).error(f"the order must be k or a number, not {brief(order)}")
    right_side = _right_side(line[match.end() :], number, match.end() + 1, doubts)
    part = parts.setdefault(name, Part(place))
    if part.rule if order == "k" else int(order) in part.bases:
        raise place.error(f"{name}[{order}] is defined twice")
    if order == "k":
        part.rule = right_side
        return
    limit_base_order(int(order), place)
    for reference in right_side.references:
        if reference.fixed is None:
            raise reference.place.error("a base case has no k; refer to a numbered order")
    part.bases[int(order)] = right_side


def _right_side(text: str, line: int, column: int, doubts: list[str]) -> RightSide:
    """After a space, `#` may be a comment or a triple bond: exactly one reading must make sense."""
    hashes = [match.start() for match in _SPACED_HASH.finditer(text)]
    readings, errors = [], []
    for cut in [*hashes[:_MOST_HASHES_TRIED], len(text)]:  # where the right side may end
        try:
            readings.append((cut, RightSide(text[:cut], line, column)))
        except ChemtreesError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    # The first release had no rings or stereo marks in rules. In a file that was written for it, a `#` before
    # text with a ring or a mark could only start a comment, and such files must keep their meaning.
    plain = [
        (cut, right_side)
        for cut, right_side in readings
        if not (right_side.has_rings or right_side.has_stereo)
    ]
    if len(readings) > 1 and len(plain) == 1:
        cut, right_side = plain[0]
        doubts.append(
            f"line {line}, column {column + cut}: this # was taken for a comment, not a triple bond"
        )
        return right_side
    if len(readings) > 1:
        raise Place(line, column + readings[0][0]).error(
            "this # could be a triple bond or a comment; drop the space before a bond, or write ## to comment"
        )
    return readings[0][1]
