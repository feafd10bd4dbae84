"""Several formulas together, as text or as LaTeX for a paper."""

from collections.abc import Mapping, Sequence

import sympy

from chemtrees._formulas.formula import (
    OF_A_STATED_PARTITION,
    Formula,
    as_cases,
    condition_latex,
    exact_at,
    first_terms,
    how_fitted,
    is_stated,
    recurrence_latex,
    start_of,
)
from chemtrees._formulas.latex_text import latex_name
from chemtrees._formulas.symbolic import as_text, k
from chemtrees._orders import from_order

PartitionFormulas = Mapping[tuple[int, int], Formula]


def _cells(formula: Formula) -> str:
    if formula.expression is not None:
        return rf"${sympy.latex(formula.expression)}$ & ${condition_latex(start_of(formula))}$"
    if formula.recurrence is None:
        return "no closed form &"
    terms = r",\ ".join(first_terms(formula.recurrence, sympy.latex))
    return f"${recurrence_latex(formula.recurrence)}$ & ${terms}$"


def _reservation(formula: Formula) -> str:
    if is_stated(formula):
        return f" ({OF_A_STATED_PARTITION})"
    return "" if formula.proved else " (fitted, not proved)"


def _tabular(heading: str, rows: Sequence[tuple[str, Formula]]) -> str:
    lines = [rf"{label} & {_cells(formula)}{_reservation(formula)} \\" for label, formula in rows]
    return "\n".join(
        [
            r"\begin{tabular}{lll}",
            r"\hline",
            rf"{heading} & Holds for \\",
            r"\hline",
            *lines,
            r"\hline",
            r"\end{tabular}",
        ]
    )


def formula_for_a_document(formula: Formula) -> str:
    """One formula, in a form that compiles both in text and in math mode. KaTeX and MathJax reject it."""
    return f"\\ensuremath{{{formula.latex()}}}"


def formulas_latex(formulas: Sequence[Formula]) -> str:
    return _tabular("Index & Formula", [(latex_name(formula.index), formula) for formula in formulas])


def _m_polynomial(partition: PartitionFormulas) -> tuple[object, str]:
    """Σ m(a,b)·x^a·y^b, and the condition under which it holds."""
    x, y = sympy.symbols("x y")
    terms = [
        (sympy.Function(f"m_{a}_{b}")(k) if count.expression is None else count.expression) * x**a * y**b
        for (a, b), count in partition.items()
    ]
    if not partition:
        return sympy.S.Zero, from_order(0)
    return sympy.Add(*terms), start_of(max(partition.values(), key=lambda count: count.valid_from))


def partition_text(partition: PartitionFormulas, degrees: str) -> str:
    """A line for each class of edges, and then the M-polynomial.

    A class that has no closed form shows its recurrence. A last line says so if the counts are fitted.
    """
    kind = "degrees" if degrees == "degree" else f"{degrees} degrees"
    whose = f" {OF_A_STATED_PARTITION}" if any(map(is_stated, partition.values())) else ""
    lines = [f"m(a,b) counts the edges{whose} whose ends have the {kind} a and b"]
    for count in partition.values():
        if not count.recurrence:  # it has two parameters
            lines.append(f"{count.index} = {as_cases(count.expression, start_of(count))}")
            continue
        if count.expression is None:
            lines.append(
                f"{count.index}: {count.recurrence}; {', '.join(first_terms(count.recurrence, as_text))}"
            )
            continue
        early = range(count.recurrence.first_order, count.valid_from)
        exceptions = "".join(f"; {exact_at(count, order)} for k = {order}" for order in early)
        lines.append(f"{count.index} = {as_text(count.expression)} for k >= {count.valid_from}{exceptions}")
    polynomial, start = _m_polynomial(partition)
    if any(isinstance(count.valid_from, tuple) for count in partition.values()):
        lines.append(f"M(x,y) = {as_cases(sympy.piecewise_fold(polynomial, evaluate=False), start)}")
    else:
        lines.append(f"M(x,y) = {as_text(polynomial)} for {start}")
    fits = [f"fitted {words}" for count in partition.values() if (words := how_fitted(count))]
    return "\n".join([*lines, *fits[:1]])


def partition_latex(partition: PartitionFormulas) -> str:
    table = _tabular("Degrees & Edges", [(f"$({a}, {b})$", count) for (a, b), count in partition.items()])
    polynomial, start = _m_polynomial(partition)
    return f"{table}\n\\[ M(x, y) = {sympy.latex(polynomial)}, \\quad {condition_latex(start)} \\]"
