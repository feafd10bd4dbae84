"""From a proved recurrence to a closed form and a generating function."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.polys.galoistools import gf_from_int_poly, gf_pow_mod, gf_sub
from sympy.polys.matrices import DomainMatrix

from chemtrees._math.formulas.recurrences import Recurrence, far_term, steady_order

Expression = Any  # sympy has no type annotations
k, x = sympy.symbols("k x")

_LONGEST_FACTORED_BLINDLY = 40


@dataclass(frozen=True)
class Formula:
    """An index of a family as a function of the order k.

    Attributes
    ----------
    index : str
    expression : sympy expression in k, or None where the roots have no readable form
    recurrence : the shortest one, with `coefficients`, `first_terms` and `first_order`
    generating_function : sympy expression in x, the sum of a(k)·x^k from the family's first order on
    valid_from : int, the first order from which the expression holds
    """

    index: str
    expression: Expression | None
    recurrence: Recurrence
    generating_function: Expression
    valid_from: int

    def __str__(self) -> str:
        def text(expression: Expression) -> str:
            return sympy.sstr(expression).replace("**", "^").replace("fibonacci", "F")

        if self.expression is None:
            closed_form = "none in readable form; the recurrence is the answer"
        else:
            closed_form = f"a(k) = {text(self.expression)} for k >= {self.valid_from}"
            if self.expression.has(sympy.fibonacci):
                closed_form += ", with F the Fibonacci numbers"
        lines = {
            "index": self.index,
            "closed form": closed_form,
            "recurrence": self.recurrence,
            "first terms": self._first_terms(),
            "generating function": text(self.generating_function),
        }
        return "\n".join(f"{label + ':':21}{line}" for label, line in lines.items())

    def _first_terms(self) -> str:
        terms = enumerate(self.recurrence.first_terms, start=self.recurrence.first_order)
        return ", ".join(f"a({order}) = {term}" for order, term in terms) or "none are needed"

    def latex(self) -> str:
        """The closed form, the recurrence and the generating function, as an `aligned` block."""
        recurrence = str(self.recurrence).replace("*", r"\,").replace(" for k >= ", r", \quad k \ge ")
        lines = [recurrence.replace("=", "&=", 1)]
        if self.expression is not None:
            lines.insert(0, rf"a(k) &= {sympy.latex(self.expression)}, \quad k \ge {self.valid_from}")
        if self.recurrence.first_terms:
            lines.append(self._first_terms().replace("=", "&=", 1).replace(", ", r",\ "))
        lines.append(rf"\sum_k a(k)\,x^k &= {sympy.latex(self.generating_function)}")
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"


def derive_formula(index: str, recurrence: Recurrence) -> Formula:
    characteristic = sympy.Poly([1, *(-c for c in recurrence.coefficients)], x)
    factors = _factors(characteristic)
    return Formula(
        index,
        _closed_form(recurrence, factors),
        recurrence,
        _generating_function(recurrence, factors),
        steady_order(recurrence),
    )


def _factors(polynomial: Any) -> list[tuple[Any, int]]:
    """Irreducible factors. A long polynomial that cannot split into quadratics stays whole, for speed."""
    if polynomial.degree() > _LONGEST_FACTORED_BLINDLY:
        for prime in (3, 5, 7, 11):
            # Modulo a prime, every root of a quadratic is a root of x^(p²) - x.
            modulus = gf_from_int_poly([int(c) for c in polynomial.all_coeffs()], prime)
            vanishing = gf_sub(
                gf_pow_mod([1, 0], prime**2, modulus, prime, sympy.ZZ), [1, 0], prime, sympy.ZZ
            )
            if gf_pow_mod(vanishing, polynomial.degree(), modulus, prime, sympy.ZZ):
                return [(polynomial, 1)]
    return polynomial.factor_list()[1]


def _generating_function(recurrence: Recurrence, factors: list[tuple[Any, int]]) -> Expression:
    series = sympy.Poly(recurrence.first_terms[::-1] or [0], x)
    denominator = sympy.Poly([*(-c for c in recurrence.coefficients[::-1]), 1], x)
    numerator = (series * denominator).rem(sympy.Poly(x ** len(recurrence.first_terms), x))
    (lowest_power,), numerator = numerator.terms_gcd()
    below = sympy.Mul(*(sympy.Poly(f.all_coeffs()[::-1], x).as_expr() ** times for f, times in factors))
    return x ** (lowest_power + recurrence.first_order) * numerator.as_expr() / below


def _closed_form(recurrence: Recurrence, factors: list[tuple[Any, int]]) -> Expression | None:
    """Write the sequence in a basis of its recurrence's solutions; matching the first terms proves it."""
    basis = []
    for factor, multiplicity in factors:
        solutions = _solutions(factor)
        if solutions is None:
            return None
        basis += [(shape, values, power) for shape, values in solutions for power in range(multiplicity)]
    if not basis:
        return sympy.Integer(0)
    orders = range(steady_order(recurrence), steady_order(recurrence) + len(basis))
    rows = [[n**power * values(n) for _, values, power in basis] + [far_term(recurrence, n)] for n in orders]
    solved, _ = DomainMatrix.from_Matrix(sympy.Matrix(rows)).to_field().rref()
    weights = list(solved.to_Matrix()[:, -1])
    denominator = sympy.ilcm(1, *(weight.q for weight in weights))
    polynomials: dict[Expression, Expression] = {}
    for (shape, _, power), weight in zip(basis, weights, strict=True):
        for summand in sympy.Add.make_args(shape):
            constant, varying = summand.as_independent(k, as_Add=False)
            polynomials[varying] = polynomials.get(varying, 0) + denominator * weight * constant * k**power
    numerator = sympy.Add(*(polynomial * varying for varying, polynomial in polynomials.items()))
    if denominator == 1:
        return numerator
    return sympy.Mul(sympy.Rational(1, denominator), numerator, evaluate=not numerator.is_Add)


def _solutions(factor: Any) -> list[tuple[Expression, Callable[[int], Expression]]] | None:
    """Independent solutions with rational values, each as a shape to print and a function to evaluate."""
    if factor.degree() > 2:
        return None
    shapes = (
        [(-factor.nth(0)) ** k] if factor.degree() == 1 else _quadratic_shapes(-factor.nth(1), factor.nth(0))
    )
    if shapes is None:
        return None

    def evaluator(shape: Expression) -> Callable[[int], Expression]:
        return lambda n: sympy.expand(sympy.radsimp(shape.subs(k, n)))

    return [(shape, evaluator(shape)) for shape in shapes]


def _quadratic_shapes(trace: Expression, norm: Expression) -> list[Expression] | None:
    discriminant = trace**2 - 4 * norm
    if discriminant < 0:
        radius = sympy.sqrt(norm)
        angle = sympy.acos(trace / (2 * radius))
        if not (angle / sympy.pi).is_Rational:
            return None
        waves = sympy.cos(angle * k), sympy.sin(angle * k) / (radius * sympy.sin(angle))
        return [radius**k * wave for wave in waves]
    # The roots may be c·φ^j and its conjugate, whose trace is c·L(j) and whose norm is c²·(-1)^j.
    for j in range(1, 2 * int(abs(trace)).bit_length() + 1):
        scale = trace / sympy.lucas(j)
        if scale.is_Integer and norm == scale**2 * (-1) ** j:
            return [scale**k * sympy.fibonacci(j * k + shift) for shift in (0, 1)]
    surd = sympy.sqrt(discriminant)
    high, low = sympy.Pow((trace + surd) / 2, k), sympy.Pow((trace - surd) / 2, k)
    return [high + low, surd * high - surd * low]
