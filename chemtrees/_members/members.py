"""The numbers of a family's members. Their molecules are in `_families/member_molecules.py`.

`Members` never looks at an index's name. It asks the index's `Method`, which knows how this kind of family
gets its values, its limits and its formula.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from chemtrees._errors import ChemtreesError, NoFormula, brief, prefixed, whole_number
from chemtrees._expressions.arithmetic import Undefined
from chemtrees._indices.edge_terms import EdgeTerm, Pair
from chemtrees._indices.local_sums import Classes, LocalSum, of_edges
from chemtrees._indices.selection import chosen_indices
from chemtrees._indices.table import FAMILY_INDICES, Index, Number, value_of
from chemtrees._members.work_limits import MAX_ORDERS_AT_ONCE
from chemtrees._orders import Letters, Order, order_as_text, pair_from_text
from chemtrees._progress import with_progress

if TYPE_CHECKING:
    from chemtrees._formulas.formula import Formula
    from chemtrees._indices.quantities import Graphs
    from chemtrees._members.degree_formulas import ClassCounts

M = TypeVar("M", bound="Members")  # the kind of family that a method serves


class Method(Generic[M]):
    """How one family gets one index. This base class builds the member, which works for any index."""

    def __init__(self, members: M, index: Index) -> None:
        self.members, self.index = members, index
        self.subject = index.name  # what messages call it

    def asked_as(self, subject: str) -> Self:
        """The same method, for when its limits serve something that is not an index."""
        renamed = copy(self)
        renamed.subject = subject
        return renamed

    def needs_building(self, order: Any) -> bool:
        return True

    def why_building(self) -> str:
        """The end of the message that refuses a member which is too large to build."""
        return f", which {self.subject} needs"

    def limit(self, orders: list[Any]) -> None:
        """Refuse orders whose values are past a limit. It is asked only where nothing must be built."""

    def value(self, order: Any) -> Number:
        """The value at an order that was admitted."""
        return value_of(self.members.built_graph(order), self.index)

    def formula(self) -> Formula:
        """The proved formula."""
        if self.index.is_from_counts or self.index.standard == "kirchhoff":
            raise NoFormula(f"no formula is given for {self.subject}: none is proved for this kind of family")
        raise NoFormula(
            f"no formula is derived for {self.subject}, as it obeys no linear recurrence in general"
        )


class Members(ABC):
    """What every kind of family does alike. A kind adds its limits, and a method for each index."""

    has_proofs = True  # false if every formula must be fitted
    has_structures = True  # false if no member can be built
    own_letters: Letters | None = None  # of a partition with two; they keep their meaning in any statement

    def __init__(self, name: str, first_order: Order) -> None:
        self.name = name
        self.first_order: Any = first_order
        self._methods: dict[Index, Method[Any]] = {}
        self._formulas: dict[Index, Formula] = {}

    @property
    def subject(self) -> str:
        """What a verdict calls the family."""
        return self.name

    @abstractmethod
    def _new_method(self, index: Index) -> Method[Any]: ...

    @abstractmethod
    def built_graph(self, order: Any) -> Graphs:
        """The graph of a member that was admitted for building."""

    @abstractmethod
    def _greatest_order(self) -> int: ...

    @abstractmethod
    def _require_buildable(self, orders: list[Any], why: str) -> None:
        """Refuse members that are too large to build. `why` ends the message."""

    def chosen(self, wanted: str | Iterable[str] | None) -> list[Index]:
        """The indices that the user asks for."""
        return chosen_indices(wanted, of_a_family=True)

    def method(self, index: Index) -> Method[Any]:
        """An index has one method under all its names, so that they share their work."""
        if index.standard:
            index = FAMILY_INDICES[index.standard]
        if index not in self._methods:
            self._methods[index] = self._new_method(index)
        return self._methods[index]

    def exact(self, name: str, order: Any) -> int:
        """An integer index of the table, at an order that was admitted."""
        return int(self.method(FAMILY_INDICES[name]).value(order))

    def value(self, index: Index, order: object) -> Number:
        return self.values([index], order)[index.name]

    def values(self, indices: Sequence[Index], order: object) -> dict[str, Number]:
        order = self.admit(order, indices)
        graph = cache(partial(self.built_graph, order))
        return {index.name: self._value(index, order, graph) for index in indices}

    def rows(self, orders: object, indices: Sequence[Index]) -> Iterator[dict[str, Any]]:
        """A row of values for each order. All the orders are admitted at the call."""
        admitted = with_progress(self.admit_all(orders, indices), "orders")
        return ({"order": order, **self.values(indices, order)} for order in admitted)

    def values_or_errors(self, indices: Sequence[Index], order: Order) -> dict[str, Number | ChemtreesError]:
        """Each index's value, or the error that it raised."""
        values: dict[str, Number | ChemtreesError] = {}
        graph = cache(partial(self.built_graph, order))
        for index in indices:
            try:
                values[index.name] = self._value(index, self.admit(order, [index]), graph)
            except ChemtreesError as error:
                values[index.name] = error
        return values

    def _value(self, index: Index, order: Any, graph: Callable[[], Graphs]) -> Number:
        """`graph` builds the member only once, however many indices need it."""
        method = self.method(index)
        if method.needs_building(order):
            return self._value_of_a_graph(graph(), index, order)
        try:
            return method.value(order)
        except Undefined as error:
            raise Undefined(f"{self.name} of order {brief(order)}: no {index.name}: {error}") from None
        except OverflowError:
            raise ChemtreesError(
                f"{index.name} of {self.name} at order {brief(order)} is too large for a float; "
                "its formula is exact at any order"
            ) from None

    def _value_of_a_graph(self, graph: Graphs, index: Index, order: Any) -> Number:
        with prefixed(f"{self.name} of order {order_as_text(order)}: "):
            return value_of(graph, index)

    def formula(self, index: Index) -> Formula:
        """The proved formula. Where there is none, this raises `NoFormula`."""
        if index not in self._formulas:
            self._formulas[index] = self.method(index).formula()
        return replace(self._formulas[index], index=index.name)  # equal indices may have different names

    def distance_counts(self, order: object) -> list[int]:
        return self.built_graph(self.admit_for_distances([order])[0]).pairs_by_distance()

    def classes(self, order: object, degrees: str) -> Classes:
        """How many vertices and edges each class has, by this kind of degree."""
        return self.built_graph(self.admit(order, build=True)).classes(degrees)

    def edge_partition(self, order: object, degrees: str) -> dict[Pair, int]:
        return of_edges(self.classes(order, degrees))

    def class_counts(self, what: str, local: LocalSum) -> ClassCounts:
        """The proved sequence of each class that an index runs over. `what` names the index in a refusal."""
        raise NoFormula(f"no formula is proved for {what} of {self.name}")

    def partition_formulas(self, degrees: str) -> dict[Pair, Formula]:
        """The proved formula of each count in the edge partition."""
        return self.class_counts(
            "the edge partition", LocalSum(EdgeTerm("a + b"), degrees)
        ).partition_formulas()

    def admit_for_distances(self, orders: object) -> list[Any]:
        """Counting the distances has the limits of the Harary index, which is a sum over those counts."""
        return self.admit_all(orders, [self.method(FAMILY_INDICES["harary"]).asked_as("counting distances")])

    def admit(self, order: object, indices: Iterable[Index | Method[Any]] = (), build: bool = False) -> Any:
        """Return the order as an int or a pair, if these values (or the structure) are within the limits."""
        return self.admit_all([order], indices, build)[0]

    def admit_all(
        self, orders: object, indices: Iterable[Index | Method[Any]] = (), build: bool = False
    ) -> list[Any]:
        """Hold one order or several against the limits, each alone and all together, before any work."""
        admitted = list(map(self._as_order, islice(self._listed(orders), MAX_ORDERS_AT_ONCE + 1)))
        if len(admitted) > MAX_ORDERS_AT_ONCE:
            raise ChemtreesError(f"more orders than the limit of {MAX_ORDERS_AT_ONCE:,} at once")
        if not admitted:
            return admitted
        for index in indices:
            self._limit(self.method(index) if isinstance(index, Index) else index, admitted)
        if build:
            self._require_buildable(admitted, "; its size and Wiener index need no building")
        return admitted

    def _limit(self, method: Method[Any], orders: list[Any]) -> None:
        if method.needs_building(max(orders)):
            self._require_buildable(orders, method.why_building())
        else:
            method.limit(orders)

    def _listed(self, orders: object) -> Iterable[object]:
        if isinstance(orders, str | bytes) or not isinstance(orders, Iterable):
            return [orders]
        is_a_tuple_of_numbers = isinstance(orders, tuple) and not any(isinstance(x, Iterable) for x in orders)
        if is_a_tuple_of_numbers and isinstance(self.first_order, tuple):
            return [orders]  # with two parameters, (3, 5) is one order
        return orders

    def _as_order(self, order: Any) -> Order:
        most = self._greatest_order()
        if isinstance(self.first_order, int):
            return whole_number(order, f"the order of {self.name}", self.first_order, most)
        order = pair_from_text(order)
        if not isinstance(order, tuple | list) or len(order) != 2:
            raise ChemtreesError(
                f"an order of {self.name} is two numbers, such as 3x5 or (3, 5), not {brief(order)}"
            )
        m = whole_number(order[0], f"m of {self.name}", self.first_order[0], most)
        n = whole_number(order[1], f"n of {self.name}", self.first_order[1], most)
        return m, n
