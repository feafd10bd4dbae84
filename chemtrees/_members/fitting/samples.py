"""Which members a fit or a test builds. The limits on that work are here."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

from chemtrees._formulas.recurrences import far_term, fitted_recurrence
from chemtrees._indices.by_matrices import SparseGraph
from chemtrees._indices.limits import MAX_VERTICES
from chemtrees._indices.quantities import Graphs
from chemtrees._indices.table import FAMILY_INDICES
from chemtrees._members.members import Members
from chemtrees._progress import with_progress

# With one parameter. The second number is for a family whose members change their pattern late.
MAX_MEMBERS, MAX_MEMBERS_AFTER_A_CHANGE = 60, 120
MAX_SEARCH_WORK = 5 * 10**8  # vertices times edges, over the members that are one large ring system
GRID_SIDE, LARGEST_IN_A_GRID = 13, 1_200  # with two parameters: the values of each, and a member's vertices

FAR_FACTORS = (2, 4)  # a fit is tested at so many times its last order
_LARGEST_FAR_MEMBER = 100_000  # vertices and edges together
_MOST_FAR_SEARCH_WORK = 3 * 10**7  # vertices times edges, for a far member that has rings

_MOST_EDGES_IN_A_GRID = 6_000
_MEMBERS_WHILE_SMALL, _SMALL = 30, 400  # so many are built in any case, while they have so few vertices


def members_in_turn(members: Members) -> Iterator[tuple[Graphs, bool]]:
    """The graph of each order from the first on, and whether enough are built that a fit may stop there."""
    sizes: list[int] = []
    work = 0
    orders = range(members.first_order, members.first_order + MAX_MEMBERS_AFTER_A_CHANGE)
    for order in with_progress(orders, "members"):
        expected = sizes[-1] ** 2 // sizes[-2] if len(sizes) > 3 else 0
        if sum(sizes) + expected > MAX_VERTICES or work > MAX_SEARCH_WORK:
            return
        graph = members.built_graph(members.admit(order, build=True))
        sizes.append(graph.size)
        if isinstance(graph, SparseGraph):  # only such a graph is searched from every vertex
            work += graph.size * len(graph.u)
        is_cheap = len(sizes) < _MEMBERS_WHILE_SMALL and graph.size <= _SMALL
        yield graph, not is_cheap


def is_within_reach(vertices: int, edges: int) -> bool:
    """Whether a far member with these counts may be built to test a fit."""
    has_rings = edges >= vertices
    return vertices + edges <= _LARGEST_FAR_MEMBER and not (
        has_rings and vertices * edges > _MOST_FAR_SEARCH_WORK
    )


def far_orders(first_order: int, vertices: list[int], edges: list[int]) -> list[int]:
    """The orders at which to test a fit to members with these counts.

    They are two and four times the last order, or else the farthest order that is within reach.
    """
    last = first_order + len(vertices) - 1
    targets = [factor * max(last, len(vertices)) for factor in FAR_FACTORS]
    counts = zip(_continued(vertices), _continued(edges), strict=True)
    reach = last
    while reach < targets[-1] and is_within_reach(*next(counts)):
        reach += 1
    return sorted({min(target, reach) for target in targets} - {last})


def _continued(counts: list[int]) -> Iterator[int]:
    """An estimate of the counts of the next members, which are not built yet."""
    recurrence = fitted_recurrence(counts, 0)
    half = len(counts) // 2
    # Without a recurrence, we assume that the growth of the second half goes on exponentially.
    growth = max(counts[-1] / max(counts[half - 1], 1), 1) ** (1 / (len(counts) - half))
    for steps in count(1):
        if recurrence:
            yield far_term(recurrence, len(counts) - 1 + steps)
        else:
            yield int(max(counts) * growth**steps)


def grid_of(members: Members, fixed: tuple[int | None, ...] = (None, None)) -> Iterator[tuple[int, int]]:
    """The orders of a family with two parameters, with the smallest members first.

    A parameter may be `fixed` to one number. A member is built only when those before it have been used.
    """
    end = max(members.first_order) + GRID_SIDE
    all_m, all_n = (
        range(first, end)[: 2 * GRID_SIDE] if value is None else range(max(first, value), value + 1)
        for first, value in zip(members.first_order, fixed, strict=True)
    )
    waiting: list[tuple[int, tuple[int, int]]] = []
    small: set[tuple[int, int]] = set()

    def offer(m: int, n: int) -> None:
        before = [(a, b) for a, b in ((m - 1, n), (m, n - 1)) if a in all_m and b in all_n]
        if m in all_m and n in all_n and small.issuperset(before):
            heappush(
                waiting, (members.exact("size", members.admit((m, n), [FAMILY_INDICES["size"]])), (m, n))
            )

    offer(all_m.start, all_n.start)
    for _ in with_progress(range(len(all_m) * len(all_n)), "members"):
        if not waiting:
            return
        size, (m, n) = heappop(waiting)
        yield m, n
        is_small = size < LARGEST_IN_A_GRID and members.exact("edges", (m, n)) < _MOST_EDGES_IN_A_GRID
        if is_small or not members.has_structures:
            small.add((m, n))
            offer(m + 1, n)
            offer(m, n + 1)
