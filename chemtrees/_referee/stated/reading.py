"""Read the counts of an edge partition, or an M-polynomial, as a paper prints them."""

from collections import defaultdict
from dataclasses import replace

import sympy

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._expressions.ambiguity import Choose
from chemtrees._expressions.nodes import Node, apply, integer
from chemtrees._expressions.parser import limit_length
from chemtrees._formulas.coefficients import NotSplit, coefficients_of, has_symbols
from chemtrees._formulas.symbolic import Expression, as_text
from chemtrees._indices.edge_terms import Pair
from chemtrees._orders import Letters
from chemtrees._referee.claims.one_letter import Claim, claims_of
from chemtrees._referee.claims.two_letters import grid_claims_of
from chemtrees._referee.stated.lines import FORMS, is_about_an_index, lines_with_counts
from chemtrees._referee.statements.equations import NamedEquations, Statement, read_statement
from chemtrees._referee.statements.surroundings import BREAK
from chemtrees._referee.statements.words import letters_in

# For each class of edges, the claims that give its count. Each order needs one that is about it.
StatedCounts = dict[Pair, list[Claim]]

SYMBOLS = ["x", "y"]


def partition_statement(text: object) -> Statement:
    """The counts in a text, which may be a whole paper."""
    if not isinstance(text, str):
        raise ChemtreesError(f"a partition must be text, not {brief(text)}")
    counts = BREAK.join(lines_with_counts(text))
    limit_length(counts)
    with prefixed(f"cannot read the partition {brief(counts)}: "):
        try:
            return read_statement(counts, "")
        except ChemtreesError as error:
            raise ChemtreesError(f"{error}; {FORMS}") from None


def letters_of(statement: Statement) -> set[str]:
    """The letters that stand for its parameters."""
    letters: set[str] = set()
    for equation in statement.equations:
        letters |= equation.letters | letters_in(" ".join(equation.right_sides), SYMBOLS)
    return letters


def stated_counts(statement: Statement, letters: Letters | None, choose: Choose) -> StatedCounts:
    """The counts in one reading. An M-polynomial states every class: one that it lacks has no edges."""
    counts: StatedCounts = defaultdict(list)
    polynomials = []
    for group in statement.groups:
        claims = [claim.at_face_value() for claim in _claims_of(group, letters, choose)]
        if any(claim.lags or claim.is_series for claim in claims):
            raise ChemtreesError("a count must be a formula in the order, and not a recurrence")
        if group.mention and group.mention.degrees:
            if any(has_symbols(claim.right) for claim in claims):
                raise ChemtreesError(f"{group.mention.name} is a count, so it cannot have x or y")
            counts[group.mention.degrees] += claims
        else:
            polynomials += [(claim, _by_class(claim.right)) for claim in claims]
    for pair in {*counts, *(pair for _, terms in polynomials for pair in terms)}:
        for claim, terms in polynomials:
            counts[pair].append(replace(claim, right=terms.get(pair, integer(0)), as_typed=()))
    if any(0 in pair for pair in counts):
        raise ChemtreesError("an end of an edge cannot have the degree 0")
    return dict(sorted(counts.items()))


def _claims_of(group: NamedEquations, letters: Letters | None, choose: Choose) -> list[Claim]:
    mention = group.mention
    if mention and not mention.degrees and mention.name not in ("M", "f"):
        advice = "put it on a line of its own" if is_about_an_index(mention) else FORMS
        raise ChemtreesError(f"{mention.name} is not a part of an edge partition; {advice}")
    if letters is None:
        return claims_of(group.equations, SYMBOLS, (), choose)
    return grid_claims_of(group.equations, SYMBOLS, (None, None), letters, choose)


def _by_class(polynomial: Node) -> dict[Pair, Node]:
    try:
        coefficients = coefficients_of(polynomial)
    except NotSplit:
        raise ChemtreesError("the exponents of x and y must be numbers, since they are degrees") from None
    terms: dict[Pair, list[Node]] = defaultdict(list)
    for monomial, coefficient in coefficients.items():
        if coefficient != integer(0):
            terms[_degrees_of(monomial)].append(coefficient)
    return {pair: apply("+", *own) for pair, own in terms.items()}


def _degrees_of(monomial: Expression) -> Pair:
    exponents = monomial.as_powers_dict()
    a, b = (sympy.S(exponents.get(sympy.Symbol(letter), 0)) for letter in SYMBOLS)
    if not (a.is_Integer and b.is_Integer and a > 0 and b > 0):
        raise ChemtreesError(f"it has a term in {as_text(monomial)}, which is not a class of edges; {FORMS}")
    return int(min(a, b)), int(max(a, b))
