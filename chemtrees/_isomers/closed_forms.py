"""An isomer's value as a sum of square roots, such as (7 + 2√2)/2, for people to read."""

import math
from typing import Any

import numpy as np
import sympy

from chemtrees._formulas.symbolic import exact_value
from chemtrees._graphs.edge_list import Array
from chemtrees._indices.table import Index
from chemtrees._isomers.batches import Batch
from chemtrees._isomers.precise_values import PreciseTrees, computed

_LONGEST = 80  # characters; a longer form tells a reader nothing


class _SymbolicTrees(PreciseTrees):
    @staticmethod
    def quotient(above: Any, below: Any) -> Array:
        return np.frompyfunc(sympy.Rational, 2, 1)(above, below)

    @staticmethod
    def sqrt(values: Array) -> Array:
        return np.frompyfunc(sympy.sqrt, 1, 1)(values)


def closed_form(index: Index, smiles: str) -> str | None:
    """None if the value is no such sum, or a very long one."""
    trees = Batch.of([smiles]).trees
    if local := index.term:
        if local.combination == "entropy":
            return None
        (counts,) = trees.class_table_of(local).rows()
        terms = [
            (exact_value(local.term.node, {"a": k[0], "b": k[-1], "d": k[0]}), counts[k]) for k in counts
        ]
        if local.combination == "sum":
            value = sum(sympy.radsimp(term) * count for term, count in terms)
        else:
            value = math.prod(term**count for term, count in terms)
    else:
        (value,) = computed(index, _SymbolicTrees(trees.parents))
    factors = {root**2: factor for root, factor in sympy.expand(value).as_coefficients_dict().items()}
    if not all(radicand.is_Integer and factor.is_Rational for radicand, factor in factors.items()):
        return None
    denominator = math.lcm(*(factor.q for factor in factors.values()))
    text = " + ".join(_multiple(factors[radicand] * denominator, radicand) for radicand in sorted(factors))
    text = text.replace("+ -", "- ")
    if denominator > 1:
        text = f"({text})/{denominator}" if len(factors) > 1 else f"{text}/{denominator}"
    return text if len(text) <= _LONGEST else None


def _multiple(factor: int, radicand: int) -> str:
    if radicand == 1:
        return str(factor)
    return f"{ {1: '', -1: '-'}.get(factor, factor) }√{radicand}"
