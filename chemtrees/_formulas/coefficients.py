"""Split an expression into parts that are plain expressions in the order, so that the prover can take each.

**Sums.** Different products x^r·y^s·c^alpha are linearly independent. So two sums of them are equal exactly
if their coefficients are. For example, 2^k·x^3 + k·4^alpha has the parts {x^3: 2^k, 4^alpha: k}.

**Products.** A product of powers of primes is fixed by its exponents. So 12^k/√3 has {2: 2k, 3: k - 1/2}.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import reduce

import sympy

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.nodes import SAMPLE_VALUES, Node, apply, integer, over
from chemtrees._formulas.symbolic import MAX_EXPONENT, Expression, exact_value, node_of, power, simplest

Parts = dict[Expression, Node]

TERMS = sympy.Dummy("terms")  # the part of a recurrence that has earlier terms, and so belongs to every other

_ALPHA, _ONE = sympy.Symbol("alpha"), sympy.S.One
_MOST_PARTS = 500
_LARGEST_FACTORED = 10**24


class NotSplit(ChemtreesError):
    """The expression is of no such form."""


def has_symbols(node: Node) -> bool:
    return any(inner.kind == "variable" and inner.text in SAMPLE_VALUES for inner in node.nodes())


def coefficients_of(node: Node) -> Parts:
    """The coefficient of each product of powers of the symbols. Nothing is cancelled."""
    if node.kind == "term":
        return {TERMS: node}
    if not has_symbols(node) and not node.has("term"):
        return {_ONE: node}
    if node.kind == "variable":
        return {sympy.Symbol(node.text): integer(1)}
    if node.kind in ("^", "sqrt", "reciprocal"):
        exponent = {"sqrt": over(integer(1), integer(2)), "reciprocal": integer(-1)}.get(node.kind)
        return _raised(node.operands[0], exponent or node.operands[1])
    parts = list(map(coefficients_of, node.operands))
    if node.kind == "negative":
        return _times(parts[0], integer(-1))
    if node.kind == "+":
        return _added(pair for one in parts for pair in one.items())
    if node.kind == "*":
        return reduce(_multiplied, parts)
    raise NotSplit


def _added(pairs: Iterable[tuple[Expression, Node]]) -> Parts:
    terms = defaultdict(list)
    for key, node in pairs:
        terms[key].append(node)
    if len(terms) > _MOST_PARTS:
        raise NotSplit
    return {key: apply("+", *nodes) if len(nodes) > 1 else nodes[0] for key, nodes in terms.items()}


def _times(parts: Parts, factor: Node) -> Parts:
    return {key: apply("*", node, factor) for key, node in parts.items()}


def _multiplied(one: Parts, other: Parts) -> Parts:
    pairs = [(_tidy(p * q), apply("*", a, b)) for p, a in one.items() for q, b in other.items()]
    size = sum(1 for _, node in pairs for _ in node.nodes())
    if size > 100 * _MOST_PARTS or any(key != TERMS and key.has(TERMS) for key, _ in pairs):
        raise NotSplit
    return _added(pairs)


def _tidy(key: Expression) -> Expression:
    """With one base under alpha, so that 2^alpha·3^alpha and 6^alpha look the same."""
    base, rest = _ONE, _ONE
    for factor in sympy.Mul.make_args(key):
        if factor.is_Pow and factor.exp.has(_ALPHA):
            base *= power(factor.base, factor.exp / _ALPHA)
        else:
            rest *= factor
    return rest * simplest(base) ** _ALPHA


def _constant(node: Node) -> Expression:
    if node.has("variable") or any(inner.kind in ("term", "L", "mod", "binomial") for inner in node.nodes()):
        raise NotSplit
    return simplest(exact_value(node, {}))


def _raised(base: Node, exponent: Node) -> Parts:
    if has_symbols(exponent):
        exponents, number = coefficients_of(exponent), _constant(base)
        if exponents.keys() - {_ONE} != {_ALPHA} or not number.is_positive:
            raise NotSplit
        key = simplest(power(number, _constant(exponents[_ALPHA]))) ** _ALPHA
        return {key: apply("^", base, exponents.get(_ONE, integer(0)))}
    times, parts = _constant(exponent), coefficients_of(base)
    if TERMS in parts:
        raise NotSplit
    if len(parts) == 1:
        ((key, coefficient),) = parts.items()
        powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(key))
        return {_tidy(sympy.Mul(*(b ** (e * times) for b, e in powers))): apply("^", coefficient, exponent)}
    if not (times.is_Integer and 0 < times <= MAX_EXPONENT):
        raise NotSplit
    return reduce(_multiplied, [parts] * int(times))


def exponents_of(node: Node) -> Parts:
    """The exponent of each base. The bases are primes, as far as the numbers allow."""
    if node.kind == "*":
        return _added(pair for operand in node.operands for pair in exponents_of(operand).items())
    if node.kind == "^" and not node.operands[1].has("term"):
        return _times(_of_a_base(node.operands[0]), node.operands[1])
    if node.kind in ("sqrt", "reciprocal"):
        return _times(_of_a_base(node.operands[0]), node_of(sympy.S.Half if node.kind == "sqrt" else -_ONE))
    number = _constant(node)
    if number.is_Rational and number > 0 and max(number.p, number.q) < _LARGEST_FACTORED:
        return {sympy.Integer(prime): integer(times) for prime, times in sympy.factorrat(number).items()}
    is_a_root = number.is_positive and not number.is_Rational and (number.is_Mul or number.is_Pow)
    return exponents_of(node_of(number)) if is_a_root else {number: integer(1)}


def _of_a_base(base: Node) -> Parts:
    """The laws of powers need a base that is positive, or else one plain number."""
    parts = exponents_of(base)
    return parts if all(key.is_positive for key in parts) else {_constant(base): integer(1)}
