"""Decide which index a left side is about. A name that is not understood is refused, and never guessed.

docs/refereeing.md has the rules as a table.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from chemtrees._errors import ChemtreesError
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.names import MODIFIED, meanings_of
from chemtrees._indices.selection import index_of, meaning
from chemtrees._indices.table import INDICES, Index
from chemtrees._referee.statements.mentions import Mention

M_POLYNOMIAL = "M=x^min(a,b)*y^max(a,b)"

# Papers give these letters to any sequence too. So they are sure to be symbols only before a graph.
_NAMES_OF_ANY_SEQUENCE = set("ADEFISVZmnr")
_WIENER = INDICES["wiener"]


class EdgeClass(NamedTuple):
    """The number of edges whose ends have these two degrees."""

    pair: tuple[int, int]
    degrees: str


class HosoyaPolynomial(NamedTuple):
    """The sum of x^d over the pairs of vertices, where d is their distance."""

    name: str = "the Hosoya polynomial"


Subject = Index | EdgeClass | HosoyaPolynomial


class Candidate(NamedTuple):
    """What a statement may be about. The `note` is told if the verdict is about this subject."""

    subject: Subject
    note: str | None = None


class Decision(NamedTuple):
    """The statement is about the first of the `trials` for which it holds, or else about `subject`.

    Where `subject` is None, a statement that holds for none of them gets the `refusal`.
    """

    subject: Candidate | None
    trials: tuple[Candidate, ...] = ()
    refusal: str = ""


@dataclass(frozen=True)
class Question:
    """What the user has asked: about which `index` or about the `partition`, and in a list or alone."""

    index: Index | None = None
    partition: bool = False
    degrees: str = "degree"
    is_a_list: bool = False
    defined: Mapping[str, Index | Pair] = field(default_factory=dict)  # by the paper

    @property
    def default(self) -> Index:
        """What a statement is about if it names nothing."""
        if self.partition:
            return index_of(f"{M_POLYNOMIAL}:{self.degrees}")
        return self.index or _WIENER

    @property
    def _has_symbols(self) -> bool:
        return bool(self.index and self.index.term and self.index.term.term.symbols)

    def decision(self, mention: Mention | None, everyone: Collection[Mention | None]) -> Decision:
        """What this left side is about, given those of all the statements. None is a bare formula."""
        if mention is None:
            return Decision(Candidate(self.default))
        defined = self.defined.get(mention.name)
        if pair := defined if isinstance(defined, tuple) else mention.degrees:
            return Decision(Candidate(EdgeClass(pair, self.degrees)))
        if _is_the_hosoya_polynomial(mention) and not (defined or self._has_symbols):
            return Decision(Candidate(HosoyaPolynomial()))
        has_a_variable = mention.graph and len(mention.arguments) == 1 and mention.arguments[0].isalpha()
        if mention.name == "H" and has_a_variable and not (defined or self.index):
            raise ChemtreesError(f"for the Hosoya polynomial, write x in place of {mention.arguments[0]}")
        meanings = self._meanings(mention)
        if self.index:
            return Decision(self._with_an_index(self.index, mention, everyone))
        if _is_a_sequence(mention) and not meanings:
            return Decision(Candidate(self.default))
        if _is_a_sequence(mention) and mention.name in _NAMES_OF_ANY_SEQUENCE and not defined:
            return self._of_a_doubtful_letter(mention, meanings)
        if len(meanings) == 1 and mention.shorter_name and not defined:
            others = self._meanings(mention._replace(name=mention.shorter_name))
            return Decision(Candidate(meanings[0]), tuple(map(Candidate, meanings + others)))
        if len(meanings) == 1:
            return Decision(Candidate(meanings[0]))
        if not meanings and _is_one_letter(mention) and not (self.is_a_list or self.partition):
            note = f"{mention.name} is not the symbol of an index, and was taken for wiener"
            refusal = f"{_unknown(mention)}. It does not hold for wiener"
            return Decision(None, (Candidate(_WIENER, note),), refusal)
        raise ChemtreesError(_ambiguous(mention, meanings) if meanings else _unknown(mention))

    def _meanings(self, mention: Mention) -> list[Index]:
        """The indices that papers call by this name. The paper's own definition comes first."""
        if isinstance(defined := self.defined.get(mention.name), Index):
            return [defined]
        has_x_and_y = {"x", "y"} <= {*mention.arguments, *mention.orders}
        if mention.name == "M" and (has_x_and_y or self.partition):
            return [index_of(f"{M_POLYNOMIAL}:{self.degrees}")]
        if mention.name == "NM" and has_x_and_y and self.degrees in ("degree", "neighbour_sum"):
            return [replace(index_of(f"{M_POLYNOMIAL}:neighbour_sum"), name="NM")]
        if mention.name == "R_alpha":
            return [index_of("R=(a*b)^alpha")]
        if mention.is_between_bars:
            return [INDICES[name] for name in {"V": ["size"], "E": ["edges"]}.get(mention.name, [])]
        return list(map(_index_named_in_full, meanings_of(mention.name))) if mention.may_be_a_symbol else []

    def _of_a_doubtful_letter(self, mention: Mention, meanings: list[Index]) -> Decision:
        """The F of `F = ...` and of `F(n) = ...` may be the forgotten index, or any sequence."""
        is_bare = not (mention.orders or mention.arguments)
        if self.is_a_list and is_bare:
            if len(meanings) > 1:
                raise ChemtreesError(_ambiguous(mention, meanings))
            return Decision(Candidate(meanings[0]))
        note = (
            f"{mention.name} was taken for {self.default.name}; for {_either(meanings)}, write "
            f"{mention.name}(G) or use --index (index=)"
        )
        usual = Candidate(self.default, note)
        return Decision(usual, (usual, *map(Candidate, meanings)))

    def _with_an_index(
        self, index: Index, mention: Mention, everyone: Collection[Mention | None]
    ) -> Candidate:
        """The index serves the one name of the statements, or among several the one that is not known."""
        meanings = self._meanings(mention)
        names = {other.name if other else "" for other in everyone if not (other and other.degrees)}
        is_meant = self._may_mean(mention, index)
        if len(names) == 1 or is_meant:
            if meanings and mention.is_of_a_graph and not is_meant:
                note = (
                    f"{mention.name} usually means {_either(meanings)}; here it is {index.name}, as you asked"
                )
                return Candidate(index, note)
            return Candidate(index)
        if self._is_any_sequence(mention):
            return Candidate(index)
        if len(meanings) == 1:
            return Candidate(meanings[0])
        others = [other for other in everyone if other and not other.degrees and other.name != mention.name]
        for other in others:
            if len(self._meanings(other)) != 1 and not self._is_any_sequence(other):
                raise ChemtreesError(
                    f"--index cannot say what both {mention.name} and {other.name} mean; add a definition "
                    f"such as '{mention.name} := a^3 + b^3' before it"
                )
        return Candidate(index)

    def _may_mean(self, mention: Mention, index: Index) -> bool:
        return mention.name == index.name or meaning(index) in [
            known.choice for known in self._meanings(mention)
        ]

    def _is_any_sequence(self, mention: Mention) -> bool:
        has_an_order = bool(mention.orders or mention.arguments)
        is_free = not self._meanings(mention) or (has_an_order and mention.name in _NAMES_OF_ANY_SEQUENCE)
        return _is_a_sequence(mention) and is_free and mention.name not in self.defined


def _index_named_in_full(choice: str) -> Index:
    """A verdict on R_{-1} must show its term, since the name R alone would mean the Randić index."""
    index = index_of(choice)
    return replace(index, name=choice) if "=" in choice and choice not in MODIFIED else index


def _is_the_hosoya_polynomial(mention: Mention) -> bool:
    """As in H(G,x), W(G,x) and H(2,x). W(n,x) may be the Wiener index, with two parameters."""
    if mention.graph:
        return mention.name in ("H", "W") and mention.arguments == ("x",)
    return mention.name == "H" and len(mention.arguments) > 1 and mention.arguments[-1] == "x"


def _is_one_letter(mention: Mention) -> bool:
    """One plain letter, with no number and no accent."""
    return len(mention.name) == 1 and mention.name.isascii() and not mention.is_between_bars


def _is_a_sequence(mention: Mention) -> bool:
    return _is_one_letter(mention) and not mention.is_of_a_graph


def _either(meanings: list[Index]) -> str:
    return " or ".join(index.name for index in meanings)


def _ambiguous(mention: Mention, meanings: list[Index]) -> str:
    return (
        f"{mention.name} can mean {_either(meanings)}; say which with --index (index=), or add a definition "
        f"such as '{mention.name} := {meanings[0].choice}' before it"
    )


def _unknown(mention: Mention) -> str:
    return (
        f"{mention.name} is not an index that is known; give its meaning with --index (index=), or add a "
        f"definition such as '{mention.name} := wiener' or '{mention.name} := a^3 + b^3' before it"
    )
