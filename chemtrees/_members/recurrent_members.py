"""What rules and fused chains share: their values obey recurrences, so far members are never built."""

from __future__ import annotations

import math
from abc import abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._indices.local_sums import Classes, LocalSum, counted_by, renamed
from chemtrees._indices.selection import partition_column
from chemtrees._indices.table import FAMILY_INDICES, Index, Number
from chemtrees._members.members import Members, Method
from chemtrees._members.partitions import Partition
from chemtrees._members.sums.terms import Terms
from chemtrees._members.work_limits import MAX_ORDER, Limits

if TYPE_CHECKING:
    from chemtrees._formulas.formula import Formula
    from chemtrees._members.degree_formulas import ClassCounts

OF_THE_CENTRE = ["diameter", "radius", "eccentric_connectivity", "mostar"]

R = TypeVar("R", bound="RecurrentMembers")


class RecurrentMembers(Members):
    def __init__(self, name: str, first_order: int, look_back: int, steps_per_order: int) -> None:
        super().__init__(name, first_order)
        self._partitions: dict[str, Partition] = {}
        self.limits = Limits(name, first_order, look_back, steps_per_order, self.terms("size"))

    @abstractmethod
    def _new_partition(self, kind: str) -> Partition: ...

    def _new_method(self, index: Index) -> Method[Any]:
        """The methods that serve both kinds. Each kind looks among its own first."""
        if index.standard == "mean_distance":
            return _MeanDistance(self, index)
        if index.term:
            return _ByDegrees(self, index, index.term)
        return Method(self, index)

    def terms(self, name: str) -> Terms:
        """The integer sequence behind an index. For `kirchhoff` it is the index times `kirchhoff_scale`."""
        method = self.method(FAMILY_INDICES[name])
        assert isinstance(method, FromTerms)
        return method.terms

    def partition(self, degrees: str) -> Partition:
        """The classes from which those by this kind of degree follow."""
        if (kind := counted_by(degrees)) not in self._partitions:
            self._partitions[kind] = self._new_partition(kind)
        return self._partitions[kind]

    def classes(self, order: object, degrees: str) -> Classes:
        admitted = self.admit(order, [self.method(partition_column(degrees)).asked_as("the edge partition")])
        if self.partition(degrees).needs_building(admitted):
            return self.built_graph(admitted).classes(degrees)
        return renamed(self.partition(degrees).at(admitted), degrees)

    def class_counts(self, what: str, local: LocalSum) -> ClassCounts:
        from chemtrees._members.degree_formulas import class_counts

        return class_counts(f"{what} of {self.name}", self.first_order, self.partition(local.degrees), local)

    def _greatest_order(self) -> int:
        return MAX_ORDER

    def _require_buildable(self, orders: list[int], why: str) -> None:
        self.limits.require_buildable(orders, why)

    def _limit(self, method: Method[Any], orders: list[int]) -> None:
        super()._limit(method, orders)
        limit = method.index.most_vertices
        if limit and (size := max(self.exact("size", order) for order in orders)) > limit:
            raise ChemtreesError(
                f"{self.name} has {size:,} vertices there, past the limit of {limit:,} for {method.subject}"
            )


class Unbuilt(Method[R]):
    """A method that needs no built member, unless it says so. Its limit is on the digits of its values."""

    def needs_building(self, order: int) -> bool:
        return False

    def limit(self, orders: list[int]) -> None:
        power = 2 if self.index.is_over_pairs and not self.index.is_local else 1
        self.members.limits.limit_digits(self.subject, orders, self.members.terms("size"), power)


class FromTerms(Unbuilt[R]):
    """An index whose values and formula come from a sequence of integers."""

    by_cases = True  # a formula with a period has a case for each residue, and no sines and cosines

    @cached_property
    def terms(self) -> Terms:
        return self._new_terms()

    def _new_terms(self) -> Terms:
        raise NotImplementedError

    def value(self, order: int) -> Number:
        return self.terms.at(order)

    def formula(self) -> Formula:
        from chemtrees._formulas.formula import derive_formula

        return derive_formula(self.subject, {1: self.terms.recurrence}, self.by_cases)


class _MeanDistance(Unbuilt[RecurrentMembers]):
    """The Wiener index over the number of pairs."""

    def value(self, order: int) -> Number:
        pairs = math.comb(self.members.exact("size", order), 2)
        return self.members.exact("wiener", order) / max(pairs, 1)

    def formula(self) -> Formula:
        from chemtrees._formulas.formula import mean_over_pairs

        wiener, size = (self.members.formula(FAMILY_INDICES[name]) for name in ("wiener", "size"))
        return mean_over_pairs(self.subject, wiener, size)


class _ByDegrees(Method[RecurrentMembers]):
    """A degree-based index, with any modifiers. It follows from the classes of vertices and edges."""

    def __init__(self, members: RecurrentMembers, index: Index, local: LocalSum) -> None:
        super().__init__(members, index)
        self._local, self._partition = local, members.partition(local.degrees)

    def needs_building(self, order: int) -> bool:
        return self._partition.needs_building(order)

    def why_building(self) -> str:
        return f", which growing degrees call for past order {self._partition.last_unbuilt}"

    def limit(self, orders: list[int]) -> None:
        members, power = self.members, 2 if self._local.is_a_coindex else 1
        members.limits.limit_digits(self.subject, orders, members.terms("size"), power)
        if self._local.combination == "product":
            with prefixed(f"{self.subject} of {members.name} at order {brief(max(orders))}: "):
                self._local.limit_digits(self._counts(max(orders)))

    def value(self, order: int) -> Number:
        return self._local.total(self._counts(order))

    def _counts(self, order: int) -> Classes:
        return self._local.counts(self._partition.at(order))

    def formula(self) -> Formula:
        return self.members.class_counts(self.subject, self._local).formula(self.subject)
