"""Build members until their integers show a pattern, and test that pattern on far members.

Members of low order can mislead. The Wiener index of the tube with 16 hexagons around is a quartic up to 16
rings, and a cubic from there on. So a fit must also predict members at two and four times its last order.
"""

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any, NamedTuple

from chemtrees._errors import BadMember, ChemtreesError, NoFormula, counted
from chemtrees._formulas.recurrences import Recurrence, far_term, fitted_recurrence, steady_order
from chemtrees._indices.quantities import Graphs
from chemtrees._members.fitting import grids, samples
from chemtrees._members.members import Members
from chemtrees._orders import Order, order_as_text

Integers = Mapping[Any, int]  # those of one member; one that it lacks is 0
Measuring = Callable[[Graphs], Integers]


class LineFit(NamedTuple):
    """The recurrences of a family with one parameter. `how` says which members they rest on."""

    recurrences: dict[Any, Recurrence]
    how: str = ""

    def predicts(self, order: int, integers: Integers) -> bool:
        predicted = {key: far_term(recurrence, order) for key, recurrence in self.recurrences.items()}
        return _are_equal(predicted, integers)

    def early_members(self, first_order: int) -> int:
        """How many of the first members do not follow the pattern."""
        return max(map(steady_order, self.recurrences.values()), default=first_order) - first_order


def _are_equal(one: Integers, other: Integers) -> bool:
    return all(one.get(key, 0) == other.get(key, 0) for key in {*one, *other})


def _in_words(source: str, further: int, last: Order) -> str:
    return (
        f"from {source}, and it agrees on {further} further members; not proved; "
        f"the last order tested is {order_as_text(last)}"
    )


def _far_integers(members: Members, orders: Iterable[Order], measure: Measuring) -> dict[Any, Integers]:
    """The integers of those far members at which the index is within its limits."""
    found = {}
    for order in orders:
        try:
            found[order] = measure(members.built_graph(members.admit(order, build=True)))
        except BadMember as error:
            raise BadMember(
                f"{error}. A fit is tested on such far members, since the first ones can mislead; "
                "make the function build every order"
            ) from error.__cause__
        except ChemtreesError:  # the index is past one of its limits there
            continue
    return found


def line_fit(members: Members, name: str, measure: Measuring) -> LineFit:
    """Build the members in turn, until a recurrence for each integer gives them and the far ones."""
    first = members.first_order
    rows: list[Integers] = []
    vertices, edges = [], []
    far: dict[int, Integers] = {}
    fit, end = None, "the next would be past the limit on work"
    for graph, may_stop in samples.members_in_turn(members):
        order = first + len(rows)
        try:
            rows.append(measure(graph))
        except ChemtreesError as error:
            end = f"at order {order} there is {error}"
            break
        vertices.append(graph.size)
        edges.append(len(graph.u))
        if not may_stop:
            continue
        if fit is None or not fit.predicts(order, rows[-1]):
            fit = _recurrences_of(rows, first)
        if fit and 3 * fit.early_members(first) <= len(rows) and all(map(fit.predicts, far, far.values())):
            far |= _far_integers(members, samples.far_orders(first, vertices, edges), measure)
            if all(map(fit.predicts, far, far.values())):
                return fit._replace(how=_how_fitted(fit, first, {*range(first, order + 1), *far}))
        if len(rows) >= samples.MAX_MEMBERS and (fit is None or 3 * fit.early_members(first) <= len(rows)):
            break  # more members are built only while a fit waits for its early members to become few
    raise NoFormula(f"nothing fits {name} of {members.name}: {_why_not(fit, len(rows), far, end)}")


def _recurrences_of(rows: list[Integers], first_order: int) -> LineFit | None:
    recurrences = {}
    for key in sorted({key for row in rows for key in row}, reverse=True):  # a growing degree fails soonest
        if (recurrence := fitted_recurrence([row.get(key, 0) for row in rows], first_order)) is None:
            return None
        recurrences[key] = recurrence
    return LineFit(dict(reversed(recurrences.items())))


def _how_fitted(fit: LineFit, first_order: int, tested: set[int]) -> str:
    lengths = [len(each.first_terms) + len(each.coefficients) for each in fit.recurrences.values()]
    used = max([1, *lengths])
    return _in_words(f"the orders {first_order} to {first_order + used - 1}", len(tested) - used, max(tested))


def _why_not(fit: LineFit | None, built: int, far: Mapping[int, Integers], end: str) -> str:
    members = f"its first {counted(built, 'member')}"
    if fit is None:
        return (
            f"{members} obey no linear recurrence with enough members to spare, also without the early ones, "
            f"and {end}"
        )
    if missed := [order for order in sorted(far) if not fit.predicts(order, far[order])]:
        return f"a formula that agrees with the last of {members} fails at order {missed[0]}"
    return f"a formula agrees with the last of {members}, but more than a third of them would be exceptions"


def grid_fit(members: Members, name: str, measure: Measuring) -> grids.GridFit:
    """The polynomials of a family with two parameters."""
    points = list(samples.grid_of(members))
    graphs = {point: members.built_graph(point) for point in points}
    fit = _polynomials_of({point: measure(graph) for point, graph in graphs.items()})
    if fit is None:
        raise NoFormula(
            f"nothing fits {name} of {members.name}: on {len(points)} members, polynomials in m and n "
            f"up to degree {grids.MAX_DEGREE} were tried, also for each parity and for m <= n and m >= n"
        )
    far = _far_integers(members, _far_points(graphs, fit.start), measure)
    for point, integers in far.items():
        if not _are_equal(fit.at(point), integers):
            raise NoFormula(
                f"nothing fits {name} of {members.name}: a formula that agrees with {fit.agreeing} small "
                f"members fails at order {order_as_text(point)}"
            )
    source = f"{counted(fit.used, 'member')} of order {order_as_text(fit.start)} and up"
    return fit._replace(how=_in_words(source, fit.agreeing - fit.used + len(far), [*points, *far][-1]))


def _polynomials_of(measured: Mapping[grids.Point, Integers]) -> grids.GridFit | None:
    keys = sorted({key for integers in measured.values() for key in integers})
    sequences = {key: {point: integers.get(key, 0) for point, integers in measured.items()} for key in keys}
    return grids.fit_grid(list(measured), sequences)


def _far_points(graphs: Mapping[grids.Point, Graphs], start: grids.Point) -> list[grids.Point]:
    """Members that are far in m, in n or in both, as far as they are within reach. The largest comes last."""
    counts = _polynomials_of(
        {p: {"vertices": graph.size, "edges": len(graph.u)} for p, graph in graphs.items()}
    )
    if counts is None:  # its members may grow so fast that a far one could never be built
        return []
    last_m, last_n = map(max, zip(*graphs, strict=True))
    sizes = {}
    for factor in samples.FAR_FACTORS:
        # The two near values are even and odd, for a formula that depends on parity.
        for point in product(
            [start[0] + 2, start[0] + 3, factor * last_m], [start[1] + 2, start[1] + 3, factor * last_n]
        ):
            expected = counts.at(point)
            is_far = point[0] > last_m or point[1] > last_n
            if is_far and samples.is_within_reach(int(expected["vertices"]), int(expected["edges"])):
                sizes[point] = int(expected["vertices"])
    return sorted(sizes, key=sizes.__getitem__)
