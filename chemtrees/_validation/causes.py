"""The known faults and conventions of other programs.

Each is replayed on the molecule, and named only if it gives the program's value.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from chemtrees._errors import ChemtreesError
from chemtrees._indices.quantities import Graphs
from chemtrees._indices.selection import index_of
from chemtrees._indices.table import Number, value_of
from chemtrees._molecules.mol_graph import heavy_edges
from chemtrees._validation import other_definitions
from chemtrees._validation.answers import Answer, in_single_precision
from chemtrees._validation.views import (
    ALL_HYDROGENS,
    AS_EDGES,
    AS_LENGTHS,
    EXPLICIT,
    HYDROGENS,
    IN_DEGREES,
    MOST_ATOMS_REPLAYED,
    WEIGHTED,
    Views,
)

# Where several give the same value, the first is named.
_SENTINELS = [
    0,
    -1,
    *(10**power - less for less in (0, 1) for power in range(2, 13)),
    *(2**power - less for less in (1, 0) for power in (7, 8, 15, 16, 31, 32, 63)),
]
_DOUBLED, _LARGEST = "twice the value", "the largest fragment alone"
_SINGLE = "single precision"
_MTI = "Schultz's own index MTI, which is schultz + zagreb1"
_RINGS_AS_PATHS, _EVEN_N = "rings counted as paths", "RDKit's formula for an even number of atoms"
_LOST_DIGITS = "lost digits in the characteristic polynomial"
_WITHOUT_DISTANCES = ("ipc", "avg_ipc", "energy", "estrada", "spectral_radius")
_BOTH_ENDS = "an edge counts only if both of its ends are nearer"
_LOGARITHMS: dict[str, Callable[[Number], Number]] = {
    "the logarithm to base 10": math.log10,
    "the natural logarithm": math.log,
    "the logarithm to base 10 of one plus the value": lambda value: math.log10(1 + value),
    "the natural logarithm of one plus the value": lambda value: math.log(1 + value),
}


class Habit(NamedTuple):
    """What a program does differently from us."""

    conventions: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()

    @property
    def cause(self) -> str:
        return " and ".join(self.conventions + self.faults)

    def with_convention(self, convention: str) -> "Habit":
        return self._replace(conventions=(*self.conventions, convention))

    def with_fault(self, fault: str) -> "Habit":
        return self._replace(faults=(*self.faults, fault))


class Recipe(NamedTuple):
    """How a program with this habit computes its value."""

    graph: Callable[[Views], Graphs]
    habit: Habit
    is_exact: bool = False  # true if the value goes through no rounded arithmetic
    formula: Callable[[Graphs], Number] | None = None  # for that graph, if it is not the index's own
    rescale: Callable[[Number], Number] = operator.pos


class Explanation(NamedTuple):
    """What a program with this habit returns for one molecule."""

    value: Number
    habit: Habit
    is_exact: bool = True

    def fits(self, answer: Answer) -> bool:
        # Logarithms are small, so one that is printed with few decimals would match by chance.
        is_coarse = answer.last_digit is not None and answer.last_digit > -2
        if is_coarse and not _LOGARITHMS.keys().isdisjoint(self.habit.conventions):
            return answer.is_precisely(self.value, exactly=False)
        return answer.matches(self.value, self.is_exact)

    def then(self, value: Number, fault: str) -> "Explanation":
        return self._replace(value=value, habit=self.habit.with_fault(fault))


def _on(hydrogens: str | None, weights: str | None = None, no_path: float | None = None) -> Recipe:
    """The index of the graph that has these hydrogens, weights of bonds, and distance between fragments."""
    conventions = tuple(filter(None, (hydrogens, weights)))
    return Recipe(lambda views: views.graph(hydrogens, weights, no_path), Habit(conventions))


@cache
def _recipes(index: str, is_salt: bool) -> dict[Habit, Recipe]:
    """Every known recipe for this index, with the simplest first."""
    plain = list(_for_a_salt(index) if is_salt else _for_a_molecule(index))
    recipes = list(plain)
    for recipe in plain:
        add = recipe.habit.with_convention if index_of(index).often_doubled else recipe.habit.with_fault
        recipes.append(recipe._replace(habit=add(_DOUBLED), rescale=partial(operator.mul, 2)))
    for recipe in plain:
        rescalings = {} if index_of(index).is_integer else {_SINGLE: in_single_precision}
        if recipe.habit.conventions in ((), (_LARGEST,) if is_salt else (ALL_HYDROGENS,)):
            rescalings |= _LOGARITHMS
        recipes += [
            recipe._replace(habit=recipe.habit.with_convention(name), is_exact=False, rescale=rescale)
            for name, rescale in rescalings.items()
        ]
    return {recipe.habit: recipe for recipe in recipes}


def _for_a_molecule(index: str) -> Iterator[Recipe]:
    """The ways in which a program may compute this index: with hydrogens, with bond orders, or with both."""
    for hydrogens in HYDROGENS:
        plain = _on(hydrogens)._replace(is_exact=index_of(index).is_integer)
        yield plain
        for habit, formula in _other_formulas(index):
            if not (hydrogens and habit.faults):
                conventions = plain.habit.conventions + habit.conventions
                yield plain._replace(habit=habit._replace(conventions=conventions), formula=formula)
    # With weights, hardly any pair is at distance 3, so any 0 would pass for a polarity number.
    if _uses_distances(index) and index != "polarity":
        for hydrogens, weights in product((None, EXPLICIT), (WEIGHTED, AS_LENGTHS)):
            yield _on(hydrogens, weights)
    if index in ("edge_pi", "edge_szeged"):
        yield Recipe(lambda views: views.with_edges_by_both_ends, Habit((_BOTH_ENDS,)), is_exact=True)
    if index_of(index).term or index_of(index).standard in ("edges", "energy", "estrada", "spectral_radius"):
        for hydrogens, weights in product((None, ALL_HYDROGENS), (AS_EDGES, IN_DEGREES)):
            yield _on(hydrogens, weights)


def _uses_distances(index: str) -> bool:
    record = index_of(index)
    return not (record.term or record.weighs or record.counts or record.standard in _WITHOUT_DISTANCES)


def _other_formulas(index: str) -> Iterator[tuple[Habit, Callable[[Graphs], Number]]]:
    if index == "schultz":
        yield Habit((_MTI,)), partial(value_of, index=index_of("mti"))
    elif index in ("chi3", "chi4"):
        yield Habit((_RINGS_AS_PATHS,)), partial(other_definitions.chi_with_rings, length=int(index[-1]))
    elif index == "kappa3":
        for habits in ((_EVEN_N,), (_RINGS_AS_PATHS,), (_EVEN_N, _RINGS_AS_PATHS)):
            with_rings, as_in_rdkit = _RINGS_AS_PATHS in habits, _EVEN_N in habits
            yield (
                Habit(habits),
                partial(other_definitions.kappa3, with_rings=with_rings, as_in_rdkit=as_in_rdkit),
            )
    elif index in ("ipc", "avg_ipc"):
        formula = partial(other_definitions.ipc_in_floats, times_the_total=index == "ipc")
        yield Habit(faults=(_LOST_DIGITS,)), formula


def _for_a_salt(index: str) -> Iterator[Recipe]:
    is_exact = index_of(index).is_integer
    for hydrogens in (None, ALL_HYDROGENS):
        apart = _on(hydrogens, no_path=math.inf)
        if index_of(index).is_local:
            formula = other_definitions.chi0_without_lone_atoms if index == "chi0" else None
            yield apart._replace(
                habit=apart.habit.with_convention("summed over the fragments"), formula=formula
            )
        elif not _uses_distances(index):
            yield apart._replace(habit=apart.habit.with_convention("the fragments taken as one graph"))
        if not hydrogens:
            yield Recipe(lambda views: views.largest_fragment, Habit((_LARGEST,)), is_exact)
        for sentinel in _SENTINELS if _uses_distances(index) else ():
            is_rdkits = sentinel == 10**8 and index == "balaban_j"
            for weights in (None, WEIGHTED) if is_rdkits else (None,):
                joined = _on(hydrogens, weights, sentinel)
                habit = joined.habit.with_fault(f"a sentinel ({sentinel}) for disconnected pairs")
                yield joined._replace(habit=habit, is_exact=is_exact)


def replays(habits: Iterable[Habit], views: Views, index: str) -> Iterator[Explanation]:
    """Follow the recipe of each habit that has one. NaN, which matches no answer, stands for no value."""
    recipes = _recipes(index, views.is_salt)
    for recipe in filter(None, map(recipes.get, habits)):
        formula = recipe.formula or partial(value_of, index=index_of(index))
        try:
            with np.errstate(all="ignore"):
                value = recipe.rescale(formula(recipe.graph(views)))
        except (ChemtreesError, ValueError, ArithmeticError):  # a sentinel takes some out of their domain
            value = math.nan
        yield Explanation(value, recipe.habit, recipe.is_exact)


def always_following(habit: Habit, views: Views, index: str) -> Number | None:
    """What a tool with this habit must return for a connected molecule.

    Causes that show only in some molecules, such as an overflow or a salt's sentinel, predict nothing. If it
    has only those, the result is None.
    """
    everywhere = _causes_everywhere(index)
    lasting = Habit(*(tuple(filter(everywhere.__contains__, causes)) for causes in habit))
    if not any(lasting):
        return None
    return next((explanation.value for explanation in replays([lasting], views, index)), None)


@cache
def _causes_everywhere(index: str) -> set[str]:
    return {cause for habit in _recipes(index, is_salt=False) for cause in habit.conventions + habit.faults}


def explanations(views: Views, index: str) -> Iterator[Explanation]:
    """Every known way to get a value for this molecule, with the simplest first."""
    replayed = replays(_recipes(index, views.is_salt), views, index)
    if views.is_salt:
        edges = heavy_edges(views.mol)
        if index == "balaban_j" and len(edges.u) == edges.size - 2:
            yield Explanation(
                0, Habit(faults=("0 where a salt's ring count makes the formula divide by zero",))
            )
        yield from replayed
        return
    readings = list(replayed)
    yield from readings
    for reading in readings:
        if reading.is_exact and reading.value % 1 == 0:
            yield from _integer_faults(views, index, reading)


def _integer_faults(views: Views, index: str, reading: Explanation) -> Iterator[Explanation]:
    value = int(reading.value)
    if value >= 2**30:
        for factor in (1, 2, 4):  # the sum may be halved once or twice after it overflows
            unsigned = factor * value % 2**32
            for total in (unsigned, (unsigned + 2**31) % 2**32 - 2**31, min(factor * value, 2**31 - 1)):
                for result in (total / factor, total // factor, int(total / factor)):
                    yield reading.then(result, "32-bit overflow")
    if 2**23 <= value < 2**127:
        yield reading.then(in_single_precision(value), _SINGLE)
        if index == "wiener" and not any(reading.habit) and views.mol.GetNumAtoms() <= MOST_ATOMS_REPLAYED:
            yield from (reading.then(total, _SINGLE) for total in _float32_sums(views))


def _float32_sums(views: Views) -> Iterator[float]:
    """W as the usual loops and numpy calls add it up in single precision."""
    matrix = views.distances(None, None).astype(np.float32)
    upper, lower = np.triu(matrix), np.tril(matrix)
    for terms, share in ((matrix, 2), (upper, 1), (lower, 1), (upper[upper > 0], 1), (matrix.sum(axis=1), 2)):
        yield float(terms.sum()) / share
        yield float(terms.cumsum()[-1]) / share
