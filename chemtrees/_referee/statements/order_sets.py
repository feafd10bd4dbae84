"""The set of orders that a claim is about."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from chemtrees._errors import ChemtreesError
from chemtrees._referee.statements.conditions import MAX_NUMBER, Requirement


@dataclass(frozen=True)
class Condition:
    """A set of integers. It is those that pass every test below and belong to none of `unless`."""

    start: int | None = None
    end: int | None = None
    excluded: tuple[int, ...] = ()
    residues: tuple[tuple[int, int], ...] = ()  # pairs of a remainder and its modulus
    unless: tuple["Condition", ...] = ()
    says_all: bool = False  # "for all n" rules out exceptions, as a first order does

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

    @property
    def is_endless(self) -> bool:
        return any(map(self.holds_for_ever, range(self.period)))

    def and_also(self, other: "Condition") -> "Condition":
        starts = [start for start in (self.start, other.start) if start is not None]
        ends = [end for end in (self.end, other.end) if end is not None]
        both = Condition(
            max(starts, default=None),
            min(ends, default=None),
            self.excluded + other.excluded,
            self.residues + other.residues,
            self.unless + other.unless,
            self.says_all or other.says_all,
        )
        numbers = [both.period, both.horizon, both.start or 0, both.end or 0]
        if max(map(abs, numbers)) > MAX_NUMBER:
            raise ChemtreesError(f"a number in a condition is past the limit of {MAX_NUMBER:,}")
        return both

    def __str__(self) -> str:
        tests = []
        if self.start is not None:
            tests.append(f"k = {self.start}" if self.start == self.end else f"k >= {self.start}")
        if self.end is not None and self.end != self.start:
            tests.append(f"k <= {self.end}")
        tests += [f"k != {number}" for number in self.excluded]
        tests += [f"k mod {modulus} = {remainder % modulus}" for remainder, modulus in self.residues]
        if tests:
            return f" for {' and '.join(tests)}"
        return " for all k" if self.says_all else ""


def condition_of(requirements: Iterable[Requirement]) -> Condition:
    """The orders that meet all of these requirements, which are about one letter."""
    return reduce(Condition.and_also, map(_orders_that_meet, requirements), Condition())


def _orders_that_meet(requirement: Requirement) -> Condition:
    number = requirement.other
    if isinstance(number, str):
        raise ChemtreesError(
            f"a condition compares {requirement.letter} with {number}, and not with a number"
        )
    return {
        ">=": Condition(start=number),
        ">": Condition(start=number + 1),
        "<=": Condition(end=number),
        "<": Condition(end=number - 1),
        "=": Condition(number, number),
        "!=": Condition(excluded=(number,)),
        "mod": Condition(residues=((number, requirement.modulus),)),
        "all": Condition(says_all=True),
    }.get(requirement.relation, Condition())
