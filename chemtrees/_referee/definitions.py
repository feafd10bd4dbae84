"""Read a paper's definitions, such as `k := n + 1`, `CM_1 := zagreb1:coindex` and `Y := a^3 + b^3`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._expressions.parser import limit_length
from chemtrees._expressions.spelling import plain_spelling
from chemtrees._indices.edge_terms import Pair
from chemtrees._indices.names import meanings_of
from chemtrees._indices.selection import chosen_index
from chemtrees._indices.table import Index
from chemtrees._referee.claims.one_letter import linear_order
from chemtrees._referee.statements.mentions import Mention, MentionReader
from chemtrees._referee.statements.order_definitions import DefinedOrders, OrderDefinition
from chemtrees._referee.statements.surroundings import without_surroundings
from chemtrees._referee.statements.words import letters_in

_ORDER_IN_A_LETTER = re.compile(r"[-+*/() 0-9]*([^\W\d_])[-+*/() 0-9]*")
# As in d_u, d(v), d_G(u) and deg(v).
_DEGREE = re.compile(r"d(?:eg)? ?(?:(?:_ ?[{(]?[GΓ][})]? ?)?\( ?([uv]) ?\)|_ ?(?:[{(] ?([uv]) ?[})]|([uv])))")
_OVER_EDGES = re.compile(r"^sum ?_ ?[{(] ?(?:e ?= ?)?uv in E(?: ?\( ?\w ?\))? ?[})]")


class Definitions(NamedTuple):
    """What the lines so far have defined. A name stands for an index, or for a class of edges."""

    orders: DefinedOrders
    names: Mapping[str, Index | Pair]

    def after(self, line: str) -> "Definitions | None":
        """The definitions with the one of this line. None if the line is a statement.

        A statement may have := too, as in `a(n) := n^2`. Its right side is in the order, and is not an index.
        """
        if ":=" not in line:
            return None
        with prefixed(f"cannot read the definition {brief(line)}: "):
            limit_length(line)
            left, _, right = (part.strip() for part in without_surroundings(line, []).partition(":="))
            right = right.rstrip("\\ .,;")
            ours = ["k"] if len(self.orders) == 1 else ["m", "n"]
            if left in ("k", "m", "n") and (order := _ORDER_IN_A_LETTER.fullmatch(plain_spelling(right))):
                if left not in ours:
                    raise ChemtreesError(f"the left side must be our order, as in {ours[0]} := p + 1")
                return self._with_an_order(ours.index(left), order[0], order[1])
            mention, right = _whole_mention(left), _in_a_and_b(right)
            if mention is None or mention.orders or mention.arguments or not _is_a_meaning(right):
                return None
            return self._replace(names={**self.names, mention.name: _meaning(mention.name, right)})

    def _with_an_order(self, place: int, text: str, letter: str) -> "Definitions":
        step, offset = linear_order(text, letter)
        if not step:
            raise ChemtreesError("the order must grow with the paper's letter, as in k := n + 1")
        orders = list(self.orders)
        orders[place] = OrderDefinition(letter, step, offset)
        return self._replace(orders=tuple(orders))


def _whole_mention(text: str) -> Mention | None:
    """A letter is passed to the reader, so that the 1 of Y_1 is a part of the name and not an order."""
    reader = MentionReader(" ".join(plain_spelling(text).split()), ["n"])
    try:
        mention = reader.mention()
    except ChemtreesError:
        return None
    return None if reader.rest.strip() else mention


def _in_a_and_b(right: str) -> str:
    """Papers write a term in d_u and d_v, often after a sum over the edges uv. Other text stays as it is."""
    plain = " ".join(plain_spelling(right).split())
    if not _DEGREE.search(plain):
        return right
    term = _DEGREE.sub(lambda degree: " a " if "u" in degree.groups() else " b ", _OVER_EDGES.sub("", plain))
    if "sum" in term or letters_in(term, ["alpha", "x", "y"]) != {"a", "b"}:
        raise ChemtreesError("write its term for one edge, with a and b for the degrees of the two ends")
    return term


def _class_in(text: str) -> Pair | None:
    mention = _whole_mention(text)
    return mention.degrees if mention else None


def _is_a_meaning(right: str) -> bool:
    """Whether it names an index or has a term in the degrees, even if with a mistake."""
    if _class_in(right) or ":" in right:
        return True
    if "=" in right:  # an index of one's own with its name, or else a statement with several sides
        return _is_a_term(right.partition("=")[2])
    is_a_name = len(right) > 1 and bool(meanings_of(right))
    is_a_word = bool(re.fullmatch(r"[^\W\d]{3,}[0-9]?", right))
    return is_a_name or is_a_word or (len(right) == 1 and right.isupper()) or _is_a_term(right)


def _is_a_term(text: str) -> bool:
    letters = letters_in(plain_spelling(text), ["alpha", "x", "y"])
    return letters in ({"a", "b"}, {"d"})


def _meaning(name: str, right: str) -> Index | Pair:
    if pair := _class_in(right):
        return pair
    if "=" not in right and _is_a_term(right.partition(":")[0]):
        own = chosen_index(f"own={right}", of_a_family=True, with_symbols=True)
        return replace(own, name=name)
    return chosen_index(right, of_a_family=True, with_symbols=True)
