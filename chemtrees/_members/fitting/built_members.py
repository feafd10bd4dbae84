"""The members of a family that a function builds. Every value comes from a built member."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from chemtrees._errors import BadMember, ChemtreesError, NoFormula, brief, prefixed
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._indices.admission import limit_index, limit_size
from chemtrees._indices.by_matrices import MAX_VERTICES_TIMES_EDGES
from chemtrees._indices.limits import MAX_VERTICES
from chemtrees._indices.routes import DisconnectedError, connected_graph, matrix_graph
from chemtrees._indices.table import Index, Number
from chemtrees._members.members import Members, Method
from chemtrees._orders import Order, numbers_of, order_as_text

if TYPE_CHECKING:
    from chemtrees._formulas.formula import Formula
    from chemtrees._indices.quantities import Graphs

_MEMBERS_KEPT = 400  # as many as a fit builds
_LARGEST_KEPT = 20_000  # vertices
_MOST_EDGES_KEPT = 5_000_000  # of the larger members together, which is 80 MB
_LARGEST_AS_A_MATRIX = 400


class BuiltMember(NamedTuple):
    """A graph, with its `molecule` if the function gave one. `points` are flat, and in bond lengths."""

    edges: EdgeList
    molecule: Any = None
    is_saturated_carbon: bool = False
    is_conjugated_carbon: bool = False
    points: Sequence[complex] | None = None
    surface: Callable[[], Any] | None = None  # makes the `surfaces.Surface` on which it lies in space


class FunctionMembers(Members):
    """`vertices` gives a member's size without building it, where that is known."""

    has_proofs = False

    def __init__(
        self,
        name: str,
        first_order: Order,
        build: Callable[..., BuiltMember],
        vertices: Callable[..., int] | None = None,
    ) -> None:
        super().__init__(name, first_order)
        self._build, self._vertices = build, vertices
        self._small_members: dict[Order, BuiltMember] = {}
        self._small_graphs: dict[Order, Graphs] = {}
        self._large_edges: dict[Order, EdgeList] = {}
        self._edges_kept = 0

    def member(self, order: Order) -> BuiltMember:
        if order in self._small_members:
            return self._small_members[order]
        try:
            member = self._build(*numbers_of(order))
            if (size := member.edges.size) > MAX_VERTICES:
                raise ChemtreesError(f"its {size:,} vertices are past the limit of {MAX_VERTICES:,}")
            if not size:
                raise ChemtreesError("it has no vertex")
            if last_fragment := int(member.edges.fragments().max()):
                raise DisconnectedError(last_fragment + 1)
        except ChemtreesError as error:
            raise BadMember(f"{self.name} of order {order_as_text(order)}: {error}") from error.__cause__
        if size <= _LARGEST_KEPT and len(self._small_members) < _MEMBERS_KEPT:
            self._small_members[order] = member
        return member

    def built_graph(self, order: Order) -> Graphs:
        if order in self._small_graphs:
            return self._small_graphs[order]
        edges = self._large_edges.get(order) or self.member(order).edges
        with prefixed(f"{self.name} of order {order_as_text(order)}: "):
            graph = matrix_graph(edges) if edges.size <= _LARGEST_AS_A_MATRIX else connected_graph(edges)
        if order in self._small_members:
            self._small_graphs[order] = graph
        elif order not in self._large_edges and self._edges_kept + len(edges.u) <= _MOST_EDGES_KEPT:
            self._large_edges[order] = edges  # or the fit of each index would build it again
            self._edges_kept += len(edges.u)
        return graph

    def values(self, indices: Sequence[Index], order: object) -> dict[str, Number]:
        """No index is computed before all of them are known to be within their limits."""
        admitted = self.admit(order, indices)
        if not indices:
            return {}
        graph = self.built_graph(admitted)
        with prefixed(f"{self.name} of order {order_as_text(admitted)}: "):
            for index in indices[1:]:  # the first meets its own limits before any work
                limit_index(index, graph)
        return {index.name: self._value_of_a_graph(graph, index, admitted) for index in indices}

    def _greatest_order(self) -> int:
        return MAX_VERTICES

    def _require_buildable(self, orders: list[Order], why: str) -> None:
        """Only a built-in lattice knows its size beforehand. Every value needs building, so `why` is idle."""
        if not self._vertices:
            return
        total = sum(self._vertices(*numbers_of(order)) for order in orders)
        if total > MAX_VERTICES:
            where = f"order {order_as_text(orders[0])}" if len(orders) == 1 else "these orders"
            raise ChemtreesError(
                f"{self.name} of {where} has {brief(total)} vertices, "
                f"past the limit of {MAX_VERTICES:,} for building"
            )

    def _limit(self, method: Method[Any], orders: list[Order]) -> None:
        """A built-in lattice is one ring system, so its size can show that it is too large for an index."""
        super()._limit(method, orders)
        if not self._vertices:
            return
        size, order = max((self._vertices(*numbers_of(order)), order) for order in orders)
        with prefixed(f"{self.name} of order {order_as_text(order)}: "):
            limit_size(method.index, size)
        # A ring system has no fewer edges than vertices.
        if method.index.needs == "searches" and size * size > MAX_VERTICES_TIMES_EDGES:
            raise ChemtreesError(
                f"{self.name} of order {order_as_text(order)} is one ring system of {size:,} vertices, so "
                f"its vertices times edges are past the limit of {MAX_VERTICES_TIMES_EDGES:,} "
                f"for {method.subject}"
            )

    def _new_method(self, index: Index) -> Method[Any]:
        return Method(self, index)

    def formula(self, index: Index) -> Formula:
        raise NoFormula(f"no formula is proved for {self.name}, since a function builds it")
