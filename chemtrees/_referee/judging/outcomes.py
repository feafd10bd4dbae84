"""What judging one claim can find."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from chemtrees._expressions.precise import Precise
from chemtrees._referee.claims.comparison import Comparer, Truth


class Mistake(NamedTuple):
    """If the orders are shifted or swapped, the `definitions` would make the statement right."""

    cause: str
    definitions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Holds:
    """The claim is right at each of its k from `start` on. `fitted` has its rounded decimals in full."""

    comparer: Comparer
    start: int
    exceptions: tuple[int, ...] = ()
    fitted: Mapping[str, Precise] = field(default_factory=dict)


@dataclass(frozen=True)
class Fails:
    """If the comparer has only one exponent of a product, `whole` is the truth of the product."""

    comparer: Comparer
    k: Any
    mistake: Mistake | None = None
    whole: Truth | None = None


@dataclass(frozen=True)
class Undecided:
    """The claim agrees at these k, which is not a proof."""

    comparer: Comparer
    ks: list[Any]
    exceptions: tuple[Any, ...] = ()
    fitted: Mapping[str, Precise] = field(default_factory=dict)


Finding = Holds | Fails | Undecided

NO_ONE_VALUE = Mistake("no one value of each decimal fits all the orders")
