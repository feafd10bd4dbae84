"""Find every k >= 0 at which a divisor is zero. A formula has no value there, however it simplifies."""

import sympy

from chemtrees._formulas.symbolic import Expression, k, may_be_zero, simplest
from chemtrees._referee.algebra.normal_form import NeedsResidues, NotOfThatKind, Sum

_FARTHEST_SEARCHED = 4_096
_DIGITS = 50


def zeros_of(divisor: Sum) -> list[int]:
    """It may list a k at which the divisor is only very small, so the caller tries each."""
    terms = {shape: c for shape, coefficient in divisor.items() if (c := simplest(coefficient)) != 0}
    ratios = {ratio for ratio, _ in terms}
    if not terms or any(map(may_be_zero, terms.values())):
        raise NotOfThatKind
    if len(ratios) == 1 and all(coefficient.is_Rational for coefficient in terms.values()):
        polynomial = sympy.Poly.from_dict({(degree,): c for (_, degree), c in terms.items()}, k)
        return sorted(int(root) for root in polynomial.ground_roots() if root.is_Integer and root >= 0)

    numbers = [(r.evalf(_DIGITS), degree, c.evalf(_DIGITS)) for (r, degree), c in terms.items()]
    found = []
    for order in range(_where_one_term_dominates(numbers)):
        values = [sympy.expand(c * order**degree * ratio**order) for ratio, degree, c in numbers]
        if abs(sum(values)) <= 1e-30 * max(map(abs, values)):
            found.append(order)
    return found


def _where_one_term_dominates(terms: list[tuple[Expression, int, Expression]]) -> int:
    """An order from which the fastest-growing term is larger than all the others together."""
    sizes = sorted((abs(ratio).round(30), degree, abs(c)) for ratio, degree, c in terms)
    *others, (top_ratio, top_degree, top_size) = sizes
    if others and others[-1][:2] == (top_ratio, top_degree):
        if any(not ratio.is_positive for ratio, _, _ in terms):  # as in 2^k + (-2)^k
            raise NeedsResidues(2 if all(ratio.is_real for ratio, _, _ in terms) else 12)
        raise NotOfThatKind

    order = 1
    while order <= _FARTHEST_SEARCHED:
        # Each other term's share is a constant times k^d·s^k. Once that falls, it falls for ever.
        shares = [(size / top_size, degree - top_degree, ratio / top_ratio) for ratio, degree, size in others]
        are_falling = all(sympy.Rational(order + 1, order) ** max(d, 0) * s <= 1 for _, d, s in shares)
        if are_falling and sum(c * sympy.Integer(order) ** d * s**order for c, d, s in shares) < 0.999:
            return order
        order *= 2
    raise NotOfThatKind
