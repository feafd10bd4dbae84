"""The joining rule on numbers: what we must know of some branches to know an index of their join.

Each branch is rooted at one vertex of a block. A path between two branches runs to the first one's root,
through the block, and on from the other one's root.

**Result.** Let branch i have n(i) vertices, the sum D(i) of distances from its root, and the Wiener index
W(i). With d(i, j) the distance between two roots in the block, the join has

    W = Σ W(i) + Σ over i < j of (D(i)·n(j) + n(i)·d(i, j)·n(j) + n(i)·D(j)).

Two ethanes (n = 2, D = 1, W = 1) at one edge give butane: 1 + 1 + (2 + 4 + 2) = 10. Each other index has an
equation of the same kind, and a tuple here with the sums that it needs.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from operator import add, attrgetter, mul
from typing import Any, NamedTuple

import gmpy2

from chemtrees._graphs.block import Block
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._indices import matchings
from chemtrees._indices.matchings import Counts
from chemtrees._members.rules.right_sides import Algebra, Join
from chemtrees._members.rules.smiles_syntax import Atom

_BRACKET_CARBON = re.compile(r"\[\d*C(?P<hydrogens>H(?P<count>\d)?)?\]")
_CARBON_OR_HYDROGEN = re.compile(r"C|\[\d*H\]")

Matrix = Sequence[Sequence[int]]


def _dot(a: Sequence[int], b: Sequence[int]) -> int:
    return sum(map(mul, a, b))


class Weight(NamedTuple):
    """A weight on each vertex of a branch.

    `total` is the sum of the weights, and `moment` is Σ weight·(distance from the root).
    """

    total: int
    moment: int


def _gathered(distances: Matrix, weights: Sequence[Weight]) -> Weight:
    totals, moments = zip(*weights, strict=True)
    return Weight(sum(totals), sum(moments) + _dot(distances[0], totals))


def _across(distances: Matrix, first: Sequence[Weight], second: Sequence[Weight]) -> int:
    """Σ first(u)·second(v)·d(u, v), over the ordered pairs whose ends are in different branches."""
    first_total, totals = sum(weight.total for weight in first), [weight.total for weight in second]
    second_total = sum(totals)
    return sum(
        a.moment * (second_total - b.total) + b.moment * (first_total - a.total) + a.total * _dot(row, totals)
        for a, b, row in zip(first, second, distances, strict=True)
    )


class Distances(NamedTuple):
    vertices: Weight = Weight(1, 0)
    pairs: int = 0


def join_distances(distances: Matrix, branches: Sequence[Distances]) -> Distances:
    """For one edge, this is the paper's Corollary 1."""
    vertices = [branch.vertices for branch in branches]
    pairs = sum(branch.pairs for branch in branches) + _across(distances, vertices, vertices) // 2
    return Distances(_gathered(distances, vertices), pairs)


class Squares(NamedTuple):
    plain: Distances = Distances()
    from_root: int = 0
    pairs: int = 0


def _join_squares(block: Block, branches: list[Squares]) -> Squares:
    sizes, moments = zip(*(branch.plain.vertices for branch in branches), strict=True)
    size, moment = sum(sizes), sum(moments)
    # For each vertex of the block, the sum of the squared distances to the vertices of the other branches.
    own = sum(branch.from_root for branch in branches)
    squares = [
        own - branch.from_root + 2 * _dot(row, moments) + _dot([d * d for d in row], sizes)
        for branch, row in zip(branches, block.distances, strict=True)
    ]
    across = sum(
        n * square + 2 * m * (moment - m + _dot(row, sizes)) + branch.from_root * (size - n)
        for branch, n, m, square, row in zip(branches, sizes, moments, squares, block.distances, strict=True)
    )
    plain = join_distances(block.distances, [branch.plain for branch in branches])
    return Squares(
        plain, branches[0].from_root + squares[0], sum(branch.pairs for branch in branches) + across // 2
    )


class DegreeDistances(NamedTuple):
    vertices: Weight = Weight(1, 0)
    degrees: Weight = Weight(0, 0)
    schultz: int = 0
    gutman: int = 0


def _join_degree_distances(block: Block, branches: list[DegreeDistances]) -> DegreeDistances:
    # Each root first gains the degree that it has in the block.
    gains = list(zip(branches, block.degrees, strict=True))
    schultz = sum(branch.schultz + gain * branch.vertices.moment for branch, gain in gains)
    gutman = sum(branch.gutman + gain * branch.degrees.moment for branch, gain in gains)
    degrees = [Weight(branch.degrees.total + gain, branch.degrees.moment) for branch, gain in gains]
    vertices = [branch.vertices for branch in branches]
    return DegreeDistances(
        _gathered(block.distances, vertices),
        _gathered(block.distances, degrees),
        schultz + _across(block.distances, vertices, degrees),
        gutman + _across(block.distances, degrees, degrees) // 2,
    )


class Leaves(NamedTuple):
    """The distance sums over the leaves of a branch.

    Its root is left out, since a later join may give it more bonds.
    """

    root_degree: int = 0
    others: Distances = Distances(Weight(0, 0))


def _join_leaves(block: Block, branches: list[Leaves]) -> Leaves:
    others = [branch.others for branch in branches]
    if block.size == 2 and not branches[1].root_degree:
        others[1] = Distances()
    return Leaves(branches[0].root_degree + block.degrees[0], join_distances(block.distances, others))


def _terminal_wiener(leaves: Leaves) -> int:
    if leaves.root_degree == 1:  # the root is a leaf too, so its distances to the others count
        return leaves.others.pairs + leaves.others.vertices.moment
    return leaves.others.pairs


class Sides(NamedTuple):
    """A sum over the edges of a term in the numbers of vertices nearer each end.

    If x more vertices are later attached at the root, the sum becomes total + x·slope.
    """

    size: int = 1
    total: int = 0
    slope: int = 0


def join_sides(term: Callable[[int, int], int], block: Block, branches: list[Sides]) -> Sides:
    """`term` must be linear in each of its two arguments."""
    size = sum(branch.size for branch in branches)
    total = sum(branch.total + (size - branch.size) * branch.slope for branch in branches)
    slope = sum(branch.slope for branch in branches)
    for sides in block.sides:
        near_u, near_v = (sum(branches[vertex].size for vertex in side) for side in sides)
        gate_near_u, gate_near_v = (side[0] == 0 for side in sides)
        total += term(near_u, near_v)
        slope += term(near_u + gate_near_u, near_v + gate_near_v) - term(near_u, near_v)
    return Sides(size, total, slope)


class Shells(NamedTuple):
    """The vertices at distances 1 and 2 from the root, and the pairs at distance 3."""

    first: int = 0
    second: int = 0
    polarity: int = 0


def _join_shells(block: Block, branches: list[Shells]) -> Shells:
    shells = [(1, branch.first, branch.second) for branch in branches]

    def at(distance: int, u: int, v: int) -> int:
        """The vertices of branch v at this distance from the root of branch u."""
        beyond = distance - block.distances[u][v]
        return shells[v][beyond] if 0 <= beyond <= 2 else 0

    near = ((u, v) for u, row in enumerate(block.distances) for v in range(u) if row[v] <= 3)
    across = sum(shells[u][depth] * at(3 - depth, u, v) for u, v in near for depth in range(3))
    first, second = (sum(at(distance, 0, v) for v in range(block.size)) for distance in (1, 2))
    return Shells(first, second, sum(branch.polarity for branch in branches) + across)


class Degrees(NamedTuple):
    root: int = 0
    around_root: int = 0  # the degrees of its neighbours
    zagreb1: int = 0
    zagreb2: int = 0


def _join_degrees(block: Block, branches: list[Degrees]) -> Degrees:
    degrees = [branch.root + gain for branch, gain in zip(branches, block.degrees, strict=True)]
    return Degrees(
        degrees[0],
        branches[0].around_root + sum(degrees[vertex] for vertex in block.neighbours[0]),
        sum(branch.zagreb1 - branch.root**2 for branch in branches) + _dot(degrees, degrees),
        sum(
            branch.zagreb2 + gain * branch.around_root
            for branch, gain in zip(branches, block.degrees, strict=True)
        )
        + sum(degrees[u] * degrees[v] for u, v in block.edges),
    )


def on_graph(vertex: Any, join: Callable[[Block, list[Any]], Any]) -> Algebra[Any]:
    """An algebra that ignores hydrogens, as a graph does. None stands for them, and for the empty tree."""
    return Algebra(
        None,
        lambda atom: vertex if atom.is_vertex else None,
        lambda step, branches: branches[0] if branches[-1] is None else join(step.block, branches),
    )


class Features(NamedTuple):
    """`found` counts what an alkane must not have: other elements, multiple bonds, rings and wrong valences.

    The root's valence is judged only once no later join can give it more bonds.
    """

    root_bonds: int  # the hydrogens in its brackets included
    root_is_filled_up: bool  # with implicit hydrogens, as `C` is and `[CH2]` is not
    found: int

    def settled(self, more_bonds: int = 0) -> int:
        bonds = self.root_bonds + more_bonds
        is_wrong = bonds > CARBON_VALENCE or (bonds < CARBON_VALENCE and not self.root_is_filled_up)
        return self.found + is_wrong


def _features_of(atom: Atom) -> Features:
    if carbon := _BRACKET_CARBON.fullmatch(atom.text):
        return Features(int(carbon["count"] or 1) if carbon["hydrogens"] else 0, False, 0)
    return Features(0, True, int(not _CARBON_OR_HYDROGEN.fullmatch(atom.text)))


def _join_features(join: Join, branches: list[Features | None]) -> Features | None:
    gate, *inner = branches
    if gate is None or inner[0] is None:  # the empty tree adds nothing
        return gate
    is_ring_or_multiple_bond = len(branches) > 2 or bool(join.bonds[0].symbol)
    found = sum(branch.settled(more_bonds=1) for branch in inner if branch) + is_ring_or_multiple_bond
    return Features(gate.root_bonds + 1, gate.root_is_filled_up, gate.found + found)


class Measure(NamedTuple):
    """One integer of each member: the `algebra` that carries it through the joins, and how to read it off."""

    algebra: Algebra[Any]
    value: Callable[[Any], int]
    of_the_empty_tree: int = 0


_DISTANCES = on_graph(Distances(), lambda block, branches: join_distances(block.distances, branches))
_DEGREE_DISTANCES = on_graph(DegreeDistances(), _join_degree_distances)
DEGREES = on_graph(Degrees(), _join_degrees)

SIZE = Measure(on_graph(1, lambda _, sizes: sum(sizes)), int)
EDGES = Measure(on_graph(0, lambda block, counts: sum(counts) + len(block.edges)), int)
ROOT_DISTANCE = Measure(_DISTANCES, attrgetter("vertices.moment"))
WIENER = Measure(_DISTANCES, attrgetter("pairs"))
POLARITY = Measure(on_graph(Shells(), _join_shells), attrgetter("polarity"))
HYPER_WIENER = Measure(on_graph(Squares(), _join_squares), lambda sums: (sums.plain.pairs + sums.pairs) // 2)
SCHULTZ = Measure(_DEGREE_DISTANCES, attrgetter("schultz"))
GUTMAN = Measure(_DEGREE_DISTANCES, attrgetter("gutman"))
SZEGED = Measure(on_graph(Sides(), partial(join_sides, mul)), attrgetter("total"))
ZAGREB1 = Measure(DEGREES, attrgetter("zagreb1"))
ZAGREB2 = Measure(DEGREES, attrgetter("zagreb2"))
VERTEX_PI = Measure(on_graph(Sides(), partial(join_sides, add)), attrgetter("total"))
TERMINAL_WIENER = Measure(on_graph(Leaves(), _join_leaves), _terminal_wiener)
NON_ALKANE_FEATURES = Measure(Algebra(None, _features_of, _join_features), Features.settled)


def _counted(of_a_vertex: Counts, join: Callable[[Block, Sequence[Counts]], Counts]) -> Measure:
    algebra = on_graph(Counts(*map(gmpy2.mpz, of_a_vertex)), join)
    return Measure(algebra, attrgetter("total"), of_the_empty_tree=1)


HOSOYA = _counted(matchings.MATCHINGS_OF_A_VERTEX, matchings.join_matchings)
MERRIFIELD_SIMMONS = _counted(matchings.INDEPENDENT_SETS_OF_A_VERTEX, matchings.join_independent_sets)


def scaled_kirchhoff(scale: int) -> Measure:
    """The Kirchhoff index times `scale`. It is the Wiener index with resistances in place of distances."""

    @cache
    def resistances(block: Block) -> Matrix:
        numerators, denominator = block.resistances
        return [[numerator * scale // denominator for numerator in row] for row in numerators]

    algebra = on_graph(Distances(), lambda block, branches: join_distances(resistances(block), branches))
    return Measure(algebra, attrgetter("pairs"))
