"""Give the proved formula where there is one, and otherwise a fit if that is allowed."""

from chemtrees._errors import NoFormula, NoStructure
from chemtrees._formulas.formula import Formula
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.table import Index
from chemtrees._members.members import Members


def formula_of(members: Members, index: Index, fit: bool) -> Formula:
    try:
        return members.formula(index)
    except NoStructure:
        raise
    except NoFormula as refusal:
        if members.has_proofs and not fit:
            advice = "; --fit (fit=True) looks for one in built members" if index.is_from_counts else ""
            raise NoFormula(f"{refusal}{advice}") from None
    from chemtrees._members.fitting.fits import fitted_formula

    return fitted_formula(members, index)


def partition_of(members: Members, degrees: str) -> dict[Pair, Formula]:
    if members.has_proofs:
        return members.partition_formulas(degrees)
    from chemtrees._members.fitting.fits import fitted_partition

    return fitted_partition(members, degrees)
