"""A family's classes: how many vertices have each value, and how many edges each pair of values.

The value of a vertex is its degree, the sum of its neighbours' degrees, or its number of vertices at distance
2.

**Result.** If degrees are bounded, each count obeys a linear recurrence, whose length `EdgePartition` bounds.

**Why.** A branch's root is a cut vertex, so a later join changes only the values of the root and its
neighbours. Classes with such an end are carried apart as *open*, and the others are *settled*. With bounded
degrees the open classes have finitely many forms, and those of the last N orders decide the next. So once
they repeat, they repeat for ever, with some period p. From there on, each order adds a periodic number to the
settled counts of its references. That is a linear system of rank N + p.
"""

from collections import Counter
from functools import cache, cached_property, partial
from typing import NamedTuple

from chemtrees._errors import NoFormula
from chemtrees._graphs.block import Block
from chemtrees._indices.local_sums import Classes
from chemtrees._members.rules.rules import FAMILY, Rules, Unfolding
from chemtrees._members.sums.measures import DEGREES, on_graph
from chemtrees._members.sums.terms import STEPPED_ORDERS, Terms

# Where degrees grow, the number of classes can be quadratic in the order, and for the other values cubic.
MAX_ORDER_WITH_GROWING_DEGREES, _MAX_ORDER_FOR_OTHER_VALUES = 200, 40
_LATEST_REPEAT = 3_000

# An end of an open class: how it follows the root, and a number.
_SETTLED, _BESIDE_THE_ROOT, _ROOT = range(3)  # its value; its value less the root's degree; nothing
_End = tuple[int, int]
_THE_ROOT: _End = (_ROOT, 0)


class _BranchClasses(NamedTuple):
    root_degree: int
    root_value: int
    open: Counter[tuple[_End, ...]]
    settled: Counter[tuple[int, ...]]


_VERTEX = _BranchClasses(0, 0, Counter([(_THE_ROOT,)]), Counter())


def _join(kind: str, block: Block, branches: list[_BranchClasses]) -> _BranchClasses:
    degrees = [branch.root_degree + gain for branch, gain in zip(branches, block.degrees, strict=True)]
    values = _root_values(kind, block, branches, degrees)
    ends: list[_End] = [_THE_ROOT, *((_SETTLED, value) for value in values[1:])]
    if kind != "degree":  # these values still change when the root gains a neighbour
        for vertex in block.neighbours[0]:
            ends[vertex] = _BESIDE_THE_ROOT, values[vertex] - degrees[0]

    joined = _BranchClasses(degrees[0], values[0], branches[0].open.copy(), branches[0].settled.copy())
    for branch, degree, end in zip(branches[1:], degrees[1:], ends[1:], strict=True):
        joined.settled.update(branch.settled)
        _close(branch, degree, end, into=joined)
    for u, v in block.edges:
        _add([ends[u], ends[v]], 1, joined)
    return joined


def _root_values(kind: str, block: Block, branches: list[_BranchClasses], degrees: list[int]) -> list[int]:
    """The value of each vertex of the block, once the branches are joined."""
    if kind == "degree":
        return degrees
    if kind == "neighbour_sum":
        gains = [sum(degrees[other] for other in around) for around in block.neighbours]
    else:  # at distance 2 are the neighbours of the next branches' roots, and some of the block itself
        gains = [
            sum(branches[other].root_degree for other in around) + row.count(2)
            for around, row in zip(block.neighbours, block.distances, strict=True)
        ]
    return [branch.root_value + gain for branch, gain in zip(branches, gains, strict=True)]


def _close(branch: _BranchClasses, degree: int, root: _End, into: _BranchClasses) -> None:
    """Count the open classes of a branch whose root has its last degree."""
    for key, times in branch.open.items():
        ends = []
        for way, number in key:
            if way == _ROOT:
                ends.append(root)
            elif way == _BESIDE_THE_ROOT:
                ends.append((_SETTLED, number + degree))
            else:
                ends.append((_SETTLED, number))
        _add(ends, times, into)


def _add(ends: list[_End], times: int, into: _BranchClasses) -> None:
    ends.sort()
    if ends[-1][0] == _SETTLED:
        into.settled[tuple([value for _, value in ends])] += times
    else:
        into.open[tuple(ends)] += times


class EdgePartition:
    def __init__(self, rules: Rules, kind: str) -> None:
        self._rules, self._parts = rules, sorted({FAMILY, *rules.reached_from(FAMILY)})
        self._unfolding = Unfolding(rules, on_graph(_VERTEX, partial(_join, kind)))
        self._stepped = cache(self._classes_at)
        self.last_unbuilt = (
            MAX_ORDER_WITH_GROWING_DEGREES if kind == "degree" else _MAX_ORDER_FOR_OTHER_VALUES
        )

    def needs_building(self, order: int) -> bool:
        return order > self.last_unbuilt and not self.has_bounded_degrees

    def at(self, order: int) -> Classes:
        if order <= STEPPED_ORDERS or not self.has_bounded_degrees:
            return self._stepped(order)
        return {key: number for key, terms in self.terms.items() if (number := terms.at(order))}

    def _classes_at(self, order: int) -> Classes:
        if (member := self._unfolding.at(order)) is None:
            return {}
        whole = member._replace(settled=member.settled.copy())
        _close(member, member.root_degree, (_SETTLED, member.root_value), into=whole)
        return whole.settled

    @cached_property
    def has_bounded_degrees(self) -> bool:
        """Whether no vertex gains bonds for ever.

        Only a root can gain bonds. At late orders its degree is linear on each residue of the root period, so
        it is bounded exactly if it does not grow over one period.
        """
        rules, degrees = self._rules, Unfolding(self._rules, DEGREES)
        late, period = rules.steady_order + 5 * rules.look_back, rules.root_period

        def root_degree(part: str, order: int) -> int:
            return getattr(degrees.at(order, part), "root", 0)

        return all(
            root_degree(part, order) == root_degree(part, order + period)
            for part in self._parts
            for order in range(late, late + period)
        )

    @cached_property
    def repeat(self) -> tuple[int, int]:
        """An order and a period from which the open classes repeat, and so does which classes occur."""

        def state(part: str, order: int) -> object:
            branch = self._unfolding.at(order, part)
            return branch and (*branch[:2], frozenset(branch.open.items()), frozenset(branch.settled))

        look_back = self._rules.look_back
        seen: dict[object, int] = {}
        for order in range(self._rules.steady_order + 2 * look_back, _LATEST_REPEAT):
            recent = tuple(state(part, order - lag) for part in self._parts for lag in range(look_back + 1))
            if recent in seen:
                return seen[recent], order - seen[recent]
            seen[recent] = order
        raise NoFormula(
            f"no formula is proved: the classes of edges do not repeat within {_LATEST_REPEAT:,} orders"
        )

    @cached_property
    def terms(self) -> dict[tuple[int, ...], Terms]:
        """The sequence of counts for each class that ever occurs. The degrees must be bounded."""
        first, (start, period) = self._rules.first_order, self.repeat
        keys = sorted({key for order in range(first, start + period) for key in self._stepped(order)})
        bound = start - first + self._rules.look_back + period + 1
        return {key: Terms(partial(self._count, key), first, bound) for key in keys}

    def _count(self, key: tuple[int, ...], order: int) -> int:
        return self._stepped(order).get(key, 0)
