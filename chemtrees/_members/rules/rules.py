"""A family's rules.

They are checked once, and then evaluated to structures or to numbers by one mechanism.
"""

import math
from typing import Generic, TypeVar

from chemtrees._errors import ChemtreesError
from chemtrees._members.rules.right_sides import Algebra, Join, RightSide
from chemtrees._members.rules.rules_syntax import MAX_BASE_ORDER, limit_base_order, parse_parts
from chemtrees._members.rules.smiles_syntax import Atom, Place, Reference

MAX_NODES = 5_000
MAX_LOOK_BACK = 24
FAMILY = "T"

V = TypeVar("V")
Key = tuple[str, int]


class _MissingBaseCase(ChemtreesError):
    pass


class Rules:
    """Rules that are known to define a member at every order from `first_order` on.

    `look_back` sums, over the parts, the farthest lag at which each is used. From `steady_order` on no
    base case applies. `root_period` is the period with which roots pass from part to part.
    """

    def __init__(self, text: str) -> None:
        """Parse the rules, and refuse them if they pass a limit or leave some member undefined."""
        self.parts, self.doubts = parse_parts(text)
        if FAMILY not in self.parts or not self.parts[FAMILY].rule:
            place = self.parts[FAMILY].place if FAMILY in self.parts else Place(1, 1)
            raise place.error("the family is the part named T, and there is no rule T[k] = ...")
        right_sides = [right_side for part in self.parts.values() for right_side in part.right_sides]
        nodes = [
            step for right_side in right_sides for step in right_side.steps if not isinstance(step, Join)
        ]
        if len(nodes) > MAX_NODES:
            raise nodes[MAX_NODES].place.error(f"past the limit of {MAX_NODES:,} atoms and references")
        self.node_count = len(nodes)
        self.has_stereo = any(right_side.has_stereo for right_side in right_sides)
        self.blocks = {
            step.block for right_side in right_sides for step in right_side.steps if isinstance(step, Join)
        }
        self.atoms = [node for node in nodes if isinstance(node, Atom)]
        references = [node for node in nodes if isinstance(node, Reference)]
        self.look_back = self._look_back_of(references)
        self.root_period = self._root_period()
        self.first_order = self._first_order()
        numbered = [order for part in self.parts.values() for order in part.bases]
        numbered += [reference.fixed for reference in references if reference.fixed is not None]
        self.steady_order = max([self.first_order, *(order + 1 for order in numbered)])
        self._try_every_order()

    def right_side(self, key: Key, place: Place) -> RightSide:
        """The definition of one part at one order, asked for at `place`."""
        name, order = key
        part = self.parts[name]
        if order in part.bases:
            return part.bases[order]
        # A part without base cases has its rule at every order. The default only ends an endless descent.
        if part.rule and order > min(part.bases, default=-2 * MAX_BASE_ORDER):
            return part.rule
        needed = f"{name}[{order}] is needed but not defined" if part.bases else f"{name} has none"
        raise _MissingBaseCase(*place.error(f"missing base case: {needed}").args)

    def used_by(self, name: str) -> list[str]:
        """The parts that its rule refers to at k or at a lag, once for each reference."""
        rule = self.parts[name].rule
        return [reference.part for reference in rule.references if reference.fixed is None] if rule else []

    def reached_from(self, name: str) -> set[str]:
        """Every part that this part's rule uses, directly or not.

        The part itself is among them only if it recurs.
        """
        found = list(dict.fromkeys(self.used_by(name)))
        for part in found:
            found += set(self.used_by(part)).difference(found)
        return set(found)

    def growing_parts(self) -> set[str]:
        """The parts that reach one which recurs. A part recurs if it contains an earlier order of itself."""
        reached = {part: self.reached_from(part) for part in self.parts}
        recurring = {part for part in self.parts if part in reached[part]}
        return {part for part in self.parts if reached[part] & recurring}

    def _look_back_of(self, references: list[Reference]) -> int:
        farthest = dict.fromkeys(self.parts, 0)
        for reference in references:
            if reference.part not in self.parts:
                defined = ", ".join(self.parts)
                raise reference.place.error(f"undefined reference {reference.part}; the parts are {defined}")
            limit_base_order(reference.fixed or 0, reference.place)
            farthest[reference.part] = max(farthest[reference.part], reference.lag)
            if reference.lag and sum(farthest.values()) > MAX_LOOK_BACK:
                raise reference.place.error(
                    f"the look-back, summed over the parts, is past the limit of {MAX_LOOK_BACK}"
                )
        return sum(farthest.values())

    def _root_period(self) -> int:
        """The period with which roots pass from part to part.

        If a rule starts with a reference, its root is that of an earlier member. Such references form cycles.

        The period is the least common multiple of the total lags of those cycles.
        """
        heirs = {
            name: root
            for name, part in self.parts.items()
            if part.rule and part.rule.steps
            if isinstance(root := part.rule.steps[0], Reference) and root.fixed is None
        }
        period = 1
        for name in heirs:
            lag_at_visit: dict[str, int] = {}
            lag = 0
            while name in heirs and name not in lag_at_visit:
                lag_at_visit[name] = lag
                name, lag = heirs[name].part, lag + heirs[name].lag
            if name in lag_at_visit:
                period = math.lcm(period, lag - lag_at_visit[name] or 1)
        return period

    def _first_order(self) -> int:
        """T's lowest base case; without one, the lowest order at which all that T needs exists."""
        if self.parts[FAMILY].bases:
            return min(self.parts[FAMILY].bases)
        kinds = self._kinds()
        lowest = -MAX_BASE_ORDER - 1
        for order in range(lowest, MAX_BASE_ORDER + MAX_LOOK_BACK + 1):
            try:
                kinds.at(order)
            except _MissingBaseCase:
                continue
            return 0 if order == lowest else order
        return 0  # no order works, and the check that follows says why

    def _try_every_order(self) -> None:
        """Look for missing base cases, circular references and bonds to the empty tree.

        After the orders that are tried here the pattern repeats, so no later order can have a new mistake.
        """
        kinds = self._kinds()
        for order in range(self.first_order, self.steady_order + 3 * self.look_back + self.root_period + 1):
            kinds.at(order)

    def _kinds(self) -> "Unfolding[str]":
        return Unfolding(self, _KINDS)


def _join_kinds(join: Join, kinds: list[str]) -> str:
    gate, other = kinds[:2]
    if len(kinds) > 2:
        for kind, place in zip(kinds, join.places, strict=True):
            if kind != "heavy":
                raise place.error(f"at some order this member of a ring would be {kind}")
    elif gate != "heavy" and other != "the empty tree":
        raise join.places[1].error(f"at some order this would bond to {gate}, which can carry nothing")
    elif join.bonds[0].symbol and other == "a hydrogen":
        raise join.places[1].error("a hydrogen can have only one bond, a single one")
    return gate


_KINDS = Algebra("the empty tree", lambda atom: "heavy" if atom.is_vertex else "a hydrogen", _join_kinds)


class Unfolding(Generic[V]):
    """The members of a family, evaluated in one algebra. Each part is evaluated only once at each order."""

    def __init__(self, rules: Rules, algebra: Algebra[V]) -> None:
        self._rules, self._algebra = rules, algebra
        self.known: dict[Key, V] = {}  # each comes after those that it refers to

    def at_without_keeping(self, order: int) -> V:
        """The family's member, for values so large that those of all the earlier orders would not fit."""
        rules = self._rules
        for earlier in range(rules.first_order, order):
            self.at(earlier)
            if (unneeded := earlier - 2 * rules.look_back - 1) >= rules.steady_order:
                for part in rules.parts:
                    self.known.pop((part, unneeded), None)
        return self.at(order)

    def at(self, order: int, part: str = FAMILY) -> V:
        """The value of a part at an order, which is kept with all the values that it needs.

        The references can be as deep as the order, so a stack takes the place of recursion. A key is on top
        of it twice: first to push its references, and then to be evaluated from their values.
        """
        known = self.known
        stack = [((part, order), self._rules.parts[part].place)]
        opened: dict[Key, RightSide] = {}
        while stack:
            key, place = stack[-1]
            if key in opened:
                right_side = opened.pop(key)
                referred = [known[reference.target(key[1])] for reference in right_side.references]
                known[key] = right_side.fold(self._algebra, referred)
            if key in known:
                stack.pop()
                continue
            opened[key] = self._rules.right_side(key, place)
            for reference in opened[key].references:
                target = reference.target(key[1])
                if target in opened:
                    raise reference.place.error(f"circular reference: {reference.part} contains itself")
                if target not in known:
                    stack.append((target, reference.place))
        return known[part, order]
