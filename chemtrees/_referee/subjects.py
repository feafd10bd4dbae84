"""List the ordinary meanings of a left side. A statement is judged under each of them.

A definition, or the index that the user gave, leaves only one meaning. So may the words before an equation.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeGuard

from chemtrees._errors import ChemtreesError
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.names import MODIFIED, meanings_of
from chemtrees._indices.selection import edge_class, index_of, meaning
from chemtrees._indices.table import INDICES, Index
from chemtrees._referee.statements.mentions import Mention
from chemtrees._referee.statements.words import names_of_indices

M_POLYNOMIAL = "M=x^min(a,b)*y^max(a,b)"

# With an order and no graph, as in F(n), papers give these letters to any sequence too.
_NAMES_OF_ANY_SEQUENCE = set("ADEFISVZmnr")
# With a number, as in n_2, E_1 and m(22), these may count one class of vertices or edges.
_NAMES_OF_CLASSES = set("EeMmNnVvx")
# What papers also mean by a symbol, besides the index that it stands for in `--index`.
FURTHER_MEANINGS = {
    "CM1": ["zagreb1:coindex"],
    "CM2": ["zagreb2:coindex"],
    "PM1": ["Π1=d^2:product"],
    "Π1": ["zagreb1:product"],
    "S": ["augmented_zagreb:neighbour_sum"],  # the Sanskruti index
    "R_alpha": ["R=(a*b)^alpha"],
}
_HARMONIC_POLYNOMIALS = {
    "the harmonic polynomial": "H=2*x^(a+b-1)",
    "the harmonic polynomial without its factor 2": "H=x^(a+b-1)",
}


class HosoyaPolynomial(NamedTuple):
    """The sum of x^d over the pairs of vertices, where d is their distance."""

    name: str = "the Hosoya polynomial"


class Unknown(ChemtreesError):
    """A meaning that only the paper knows, so that it cannot be judged."""


Subject = Index | HosoyaPolynomial
Meaning = Subject | Unknown


def indices_in_words(text: str) -> list[Meaning]:
    """The indices that words such as `The Szeged index of G is` or `the Wiener and Harary indices` name."""
    named: list[Meaning] = []
    for name in names_of_indices(text):
        unknown = Unknown(f"the {name} index is not known; give its meaning with --index (index=)")
        named += list(map(_index_named_in_full, meanings_of(f"{name} index"))) or [unknown]
    return named


@dataclass(frozen=True)
class Question:
    """What the user has asked: about which `index`, or about the `partition`."""

    index: Index | None = None
    partition: bool = False
    degrees: str = "degree"
    defined: Mapping[str, Index | Pair] = field(default_factory=dict)  # by the paper
    in_words: Sequence[Meaning] = ()  # what the text before the equation names

    @property
    def default(self) -> Index:
        """What a statement is about if it names nothing."""
        if self.partition:
            return index_of(f"{M_POLYNOMIAL}:{self.degrees}")
        return self.index or INDICES["wiener"]

    def meanings(self, mention: Mention | None, everyone: Collection[Mention | None]) -> list[Meaning]:
        """What this left side may be about, given those of all the statements. None is a bare formula."""
        named = [] if self.index or self.partition else list(self.in_words)
        if mention is None:
            return named or [self.default]
        defined = self.defined.get(mention.name) or mention.degrees
        if isinstance(defined, tuple):
            name = edge_class(*defined)
            return [replace(index_of(f"{name}:{self.degrees}"), name=name)]
        chosen = defined or self.index
        if (polynomials := _polynomials(mention)) and not (
            chosen and chosen.term and chosen.term.term.symbols
        ):
            return polynomials
        if chosen and (defined or self._takes_the_index(mention, chosen, everyone)):
            return [chosen]

        known: list[Meaning] = [*self._known(mention)]
        if chosen_by_words := [
            each for each in named if each in known or (mention.is_one_letter and not known)
        ]:
            return chosen_by_words
        name = mention.name
        if name == "W" and (variant := next(filter(_is_named_after_wiener, named), None)):
            advice = "add the definition 'W := wiener', or one for the other index, before it"
            return [Unknown(f"W is the Wiener index, but the words name {variant.name}; {advice}")]
        is_numbered = mention.is_one_value and not mention.graph and (mention.orders or name == "m")
        if is_numbered and name in _NAMES_OF_CLASSES:
            advice = f"write a count of edges as m(2,3), and the value at an order as {name}(G_2)"
            return [
                Unknown(f"with a number, {name} may count one class of vertices or edges; {advice}"),
                *known,
            ]
        if mention.is_a_sequence and (not known or name in _NAMES_OF_ANY_SEQUENCE):
            return [*known, self.default]
        option = "" if self.index else "give its meaning with --index (index=), or "
        unknown = Unknown(
            f"{name} is not an index that is known; {option}add a definition such as '{name} := wiener' or "
            f"'{name} := a^3 + b^3' before it"
        )
        return known or ([unknown, self.default] if mention.is_one_letter and not self.index else [unknown])

    def _known(self, mention: Mention) -> list[Index]:
        """The indices that papers call by this name."""
        has_x_and_y = {"x", "y"} <= {*mention.arguments, *mention.orders}
        if mention.name == "M" and (has_x_and_y or self.partition):
            return [index_of(f"{M_POLYNOMIAL}:{self.degrees}")]
        if mention.name == "NM" and has_x_and_y and self.degrees in ("degree", "neighbour_sum"):
            return [replace(index_of(f"{M_POLYNOMIAL}:neighbour_sum"), name="NM")]
        if mention.is_between_bars:
            return [INDICES[name] for name in {"V": ["size"], "E": ["edges"]}.get(mention.name, [])]
        choices = [*meanings_of(mention.name), *FURTHER_MEANINGS.get(mention.name, [])]
        choices = choices if mention.may_be_a_symbol else []
        if mention.shorter_name and choices:
            choices += meanings_of(mention.shorter_name)
        return list(map(_index_named_in_full, choices))

    def _takes_the_index(self, mention: Mention, index: Index, everyone: Collection[Mention | None]) -> bool:
        """The index serves the one name of the statements, or among several the one that is not known."""
        known = [each.choice for each in self._known(mention)]
        others = [
            other for other in everyone if not (other and (other.degrees or other.name == mention.name))
        ]
        if not others or mention.name == index.name or meaning(index) in known:
            return True
        return not known and not any(
            other and not (self._known(other) or other.is_a_sequence or other.name in self.defined)
            for other in others
        )


def _is_named_after_wiener(subject: Meaning) -> TypeGuard[Index]:
    """As the hyper-Wiener and Wiener polarity indices are. Some papers write W for those too."""
    return isinstance(subject, Index) and "wiener" in f"{subject.name} {subject.also}".lower()


def _index_named_in_full(choice: str) -> Index:
    """A verdict on R_{-1} must show its term, since the name R alone would mean the Randić index."""
    index = index_of(choice)
    return replace(index, name=choice) if "=" in choice and choice not in MODIFIED else index


def _polynomials(mention: Mention) -> list[Meaning]:
    """The meanings of H(G,x), H(2,x) and W(G,x). W(n,x) may be the Wiener index, with two parameters."""
    if mention.arguments[-1:] != ("x",) or len(mention.arguments) + bool(mention.graph) < 2:
        return []
    if mention.name == "H":
        harmonic = (replace(index_of(choice), name=name) for name, choice in _HARMONIC_POLYNOMIALS.items())
        return [HosoyaPolynomial(), *harmonic]
    return [HosoyaPolynomial()] if mention.name == "W" and mention.graph else []
