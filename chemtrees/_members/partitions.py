"""What a family must know of its classes, so that their counts have formulas."""

from collections.abc import Mapping
from typing import Protocol

from chemtrees._indices.local_sums import Classes
from chemtrees._members.sums.terms import Terms


class Partition(Protocol):
    """The classes of vertices and edges by one kind of degree, at each order."""

    last_unbuilt: int  # the last order that needs no building if degrees grow

    @property
    def has_bounded_degrees(self) -> bool: ...

    @property
    def terms(self) -> Mapping[tuple[int, ...], Terms]: ...

    @property
    def repeat(self) -> tuple[int, int]:
        """An order and a period from which the same classes occur again."""

    def needs_building(self, order: int) -> bool: ...

    def at(self, order: int) -> Classes: ...
