"""The term of a degree-based index: in the degrees a and b of an edge's ends, or in a vertex's degree d."""

import math
from contextlib import suppress
from functools import partial
from itertools import combinations, pairwise

from gmpy2 import mpq

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.ambiguity import each_reading
from chemtrees._expressions.arithmetic import TooLarge, Undefined, plain_value
from chemtrees._expressions.nodes import SAMPLE_VALUES, Kind, Node
from chemtrees._expressions.parser import parse_expression, parse_plain
from chemtrees._expressions.precise import precise_value
from chemtrees._expressions.spelling import plain_spelling

Pair = tuple[int, int]

_VARIABLES = ("a", "b", "d", *SAMPLE_VALUES)
_FUNCTIONS: tuple[Kind, ...] = ("sqrt", "abs", "min", "max", "log", "exp")
_PAIRS_TRIED = [*combinations(range(1, 7), 2), *((degree, degree) for degree in range(1, 7))]


class EdgeTerm:
    """With `symbols`, such as the x of x^(a+b), it has formulas and no values."""

    def __init__(self, text: str) -> None:
        self.text, self.node = text, parse_expression(text, _VARIABLES, _FUNCTIONS)
        variables = {node.text for node in self.node.nodes() if node.kind == "variable"}
        self.symbols, self.is_of_a_vertex = sorted(variables & SAMPLE_VALUES.keys()), "d" in variables
        if self.is_of_a_vertex and variables & {"a", "b"}:
            raise ChemtreesError(f"{text} has both a vertex's degree d and an edge's a or b; use one kind")
        self.is_integer = not self.symbols and all(map(_keeps_integers, self.node.nodes()))
        self._known: dict[tuple[int, ...], int | float] = {}

    def require_one_reading(self) -> None:
        """Refuse text such as (a+b)/2ab, whose value depends on where the missing brackets belong."""
        functions = {str(name): name for name in _FUNCTIONS}
        for node in each_reading(partial(parse_plain, plain_spelling(self.text), _VARIABLES, functions)):
            # A formula may have [n/2] for a floor and 6.3^n for a product, but a term may not.
            if isinstance(node, ChemtreesError) or node.has("floor") or _leaves(node) != _leaves(self.node):
                continue
            other = [_sample(node, a, b) for a, b in _PAIRS_TRIED]
            is_symmetric = _are_close(other, [_sample(node, b, a) for a, b in _PAIRS_TRIED])
            if _has_a_degree_to_a_degree(node) and not is_symmetric:  # a^2b^2 is never a^((2b)^2)
                continue
            if not _are_close(other, [_sample(self.node, a, b) for a, b in _PAIRS_TRIED]):
                raise ChemtreesError(
                    f"{self.text} can mean {_bracketed(self.node)} or {_bracketed(node)}; "
                    "write the one that you mean"
                )

    def require_defined(self) -> None:
        """Try the term on small degrees, so that an asymmetric or useless one is refused before any work."""
        refusals = []
        for pair in _PAIRS_TRIED:
            try:
                self(*pair[: 1 if self.is_of_a_vertex else 2])
            except Undefined as error:
                refusals.append(error)
        if len(refusals) == len(_PAIRS_TRIED):
            raise refusals[0]

    def __call__(self, *degrees: int) -> int | float:
        """Its value for one degree, or for two. Each symbol stands for a sample number."""
        if degrees not in self._known:
            a, b = degrees[0], degrees[-1]
            one, other = self._value(a, b), self._value(b, a)
            if isinstance(one, Undefined) and isinstance(other, Undefined):
                raise Undefined(f"{self.text} is undefined for {in_words(degrees)}: {one}")
            if isinstance(one, Undefined) or isinstance(other, Undefined) or not self._are_equal(one, other):
                raise ChemtreesError(
                    f"{self.text} is not symmetric: it changes when the degrees {a} and {b} swap, and a "
                    "bond has no first end; use min(a, b), max(a, b) or abs(a - b)"
                )
            self._known[degrees] = one
        return self._known[degrees]

    def _value(self, a: int, b: int) -> int | float | Undefined:
        try:
            value = plain_value(self.node, a=a, b=b, d=a, **SAMPLE_VALUES)
            if isinstance(value, float) and (self.node.has("negative") or self.node.has("log")):
                with suppress(TooLarge):  # floats lose every digit of a term such as sqrt(ab + 10^20) - 10^10
                    samples = {name: mpq(sample) for name, sample in SAMPLE_VALUES.items()}
                    precise = float(precise_value(self.node, {"a": a, "b": b, "d": a, **samples}))
                    value = value if math.isclose(value, precise, rel_tol=1e-14) else precise
            return int(value) if self.is_integer else float(value)
        except Undefined as error:
            return error
        except OverflowError:
            return Undefined("it is too large for a float")

    def _are_equal(self, one: float, other: float) -> bool:
        return one == other or (not self.is_integer and math.isclose(one, other, rel_tol=1e-12))


def in_words(degrees: tuple[int, ...]) -> str:
    if len(degrees) == 1:
        return f"a vertex of degree {degrees[0]}"
    return f"a bond between the degrees {degrees[0]} and {degrees[1]}"


def _sample(node: Node, a: int, b: int) -> float:
    """Infinity stands for no value."""
    try:
        return float(plain_value(node, a=a, b=b, d=a, **SAMPLE_VALUES))
    except (ChemtreesError, OverflowError):
        return math.inf


def _are_close(values: list[float], others: list[float]) -> bool:
    return all(map(partial(math.isclose, abs_tol=1e-13), values, others))


def _leaves(node: Node) -> list[Node]:
    return [part for part in node.nodes() if not part.operands]


def _has_a_degree_to_a_degree(node: Node) -> bool:
    powers = (part for part in node.nodes() if part.kind == "^")
    return any(all(operand.has("variable") for operand in power.operands) for power in powers)


def _bracketed(node: Node, within: int = 0) -> str:
    """The term as text that has one reading. `within` says how tightly its surroundings bind."""
    first = node.operands[0] if node.operands else node
    if node.kind == "+":
        text, binding = "+".join(_bracketed(term, 1) for term in node.operands).replace("+-", "-"), 0
    elif node.kind == "negative":
        text, binding = f"-{_bracketed(first, 1)}", 1
    elif node.kind == "*":
        text, binding = _bracketed(first, 2), 1
        for before, factor in pairwise(node.operands):
            if before.kind == "reciprocal":
                text = f"({text})"
            if factor.kind == "reciprocal":
                text += f"/{_bracketed(factor.operands[0], 2)}"
            else:
                text += f"*{_bracketed(factor, 2)}"
    elif node.kind == "^":
        text, binding = "^".join(_bracketed(part, 3) for part in node.operands), 2
    else:
        return node.text or f"{node.kind}({','.join(map(_bracketed, node.operands))})"
    return f"({text})" if binding < within else text


def _keeps_integers(node: Node) -> bool:
    if node.kind == "number":
        return node.text.isdigit()
    if node.kind == "^":  # an exponent that cannot be negative
        return all(part.kind != "negative" for part in node.operands[1].nodes())
    return node.kind in ("variable", "+", "*", "negative", "abs", "min", "max")
