"""Read a whole left side into one record, or refuse it. Nothing in it is dropped.

`(n-2)a(n) - a(n-1)` is two mentions of the name `a`, and the arithmetic around them. That arithmetic goes to
the parser of expressions, which refuses whatever it does not know.
"""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.spelling import group_end
from chemtrees._indices.names import meanings_of
from chemtrees._referee.statements.mentions import Mention, MentionReader
from chemtrees._referee.statements.words import FUNCTIONS, LONG_NAMES, letters_in

TERM = "ª"  # the function that replaces the index's name; `plain_spelling` never leaves this letter in a text
ITS_ORDER = "º"  # the order, where a left side such as `W(G)` does not name it

_WORD = re.compile(r"[^\W\d_]+")


class LeftSide(NamedTuple):
    """`parts` are the mentions of the index, and the arithmetic between them. `letters` are the orders'."""

    parts: tuple[str | Mention, ...]
    letters: frozenset[str]
    defined: frozenset[str]

    @property
    def mention(self) -> Mention:
        return next(part for part in self.parts if isinstance(part, Mention))

    @property
    def is_one_value(self) -> bool:
        return len(self.parts) == 1 and self.mention.is_one_value

    def marked(self, order_of: Callable[[Mention], str]) -> str:
        """Its text, with TERM(order) for each mention."""
        return "".join(part if isinstance(part, str) else f" {TERM}({order_of(part)})" for part in self.parts)

    def marked_in(self, right_side: str, order_of: Callable[[Mention], str]) -> str:
        """A right side, with TERM(order) for each mention of the same index."""
        own, marked, rest = self.mention, "", right_side
        # The m of m(G) = 3m and the F of F(G) = F(n+1) mean other things on the right.
        needs_a_graph = own.is_of_a_graph and (own.name in FUNCTIONS or re.fullmatch("[a-z]", own.name))
        while rest:
            mention, after = _mention_or_none(rest, self.letters, self.defined)
            if mention and mention.name == own.name and (mention.is_of_a_graph or not needs_a_graph):
                if not (mention.orders or mention.arguments):
                    raise ChemtreesError(
                        f"{own.name} stands on both sides; in a recurrence, give it an order such as n-1"
                    )
                marked, rest = f"{marked} {TERM}({order_of(mention)})", after
            else:
                step = _length_of_a_token(rest)
                marked, rest = marked + rest[:step], rest[step:]
        return marked


def _mention_or_none(
    text: str, letters: Collection[str], defined: frozenset[str]
) -> tuple[Mention | None, str]:
    """A mention at the start of the text, and what follows it."""
    if not re.match(r"[^\W\d_]|[|^{]", text):
        return None, text
    reader = MentionReader(text, letters, defined)
    try:
        return reader.mention(), reader.rest
    except ChemtreesError:  # the parser of expressions will say what is wrong with it
        return None, text


def _length_of_a_token(text: str) -> int:
    word = _WORD.match(text)
    return word.end() if word else 1


def left_side_of(
    text: str,
    right_sides: Sequence[str],
    in_conditions: Collection[str] = (),
    defined: frozenset[str] = frozenset(),
) -> LeftSide:
    """Read the text before the first equals sign. The right sides show which letters stand for orders."""
    letters = frozenset(letters_in(" ".join(right_sides), ["alpha"])).union(in_conditions)
    parts: list[str | Mention] = []
    rest = _without_idle_braces(text.strip())
    while rest:
        reader = MentionReader(rest, letters, defined)
        mention = None if _starts_with_arithmetic(rest, parts, letters) else reader.mention()
        if mention:
            if mention.name not in defined:
                _refuse_a_hidden_product(mention.name, letters)
            parts.append(mention)
            rest = reader.rest
        else:
            step = _length_of_a_token(rest)
            parts.append(rest[:step])
            rest = rest[step:]
    if len({part.name for part in parts if isinstance(part, Mention)}) != 1:
        raise ChemtreesError(
            f"the left side {brief(text.strip())} must name the index once, as W, a(n) or 2W(T_n) do"
        )
    return LeftSide(tuple(part for part in parts if part != " " or len(parts) > 2), letters, defined)


def _without_idle_braces(text: str) -> str:
    """MathJax puts braces around a name, as in {M}_{1}."""
    end = group_end(text, 0)
    if text.startswith("{") and re.fullmatch(r"\{ ?[^\W\d_][\w{} ]*\}", text[:end]):
        return text[1 : end - 1].strip() + text[end:]
    return text


def _starts_with_arithmetic(rest: str, before: Sequence[str | Mention], letters: Collection[str]) -> bool:
    """Whether a function or an order comes next, as in log(W) and in n(n-1)W, and not the index's name."""
    if not (word := _WORD.match(rest)):
        return False
    if re.fullmatch(LONG_NAMES, word[0]) and not meanings_of(word[0]):
        return True
    after = rest[word.end() :]
    named = [part.name for part in before if isinstance(part, Mention)]
    if word[0] in named or not set(word[0]) <= {"k", "n", *letters} or not word[0].islower():
        return False
    if re.match(r" ?[_0-9]| ?\( ?[A-ZΑ-Ω]\w*[^-+*/ ]*\)", after):  # as in a_n and n(G)
        return False
    # It is an order if something else is there to be the index's name.
    others = set(re.findall(r"[^\W\d_]", re.sub(LONG_NAMES, " ", after))) - set(word[0])
    if word[0] in ("k", "n"):
        return bool(named or others - {"k", "n"})
    return bool(named) or any(letter.isupper() and letter not in letters for letter in others)


def _refuse_a_hidden_product(name: str, letters: Collection[str]) -> None:
    """A product or a function may hide in a short word, as in nW and logW."""
    factor = re.match(r"[a-z]+(?=[A-Z])|[kn](?=.$)", name)
    starts_with_orders = factor is not None and set(factor[0]) <= set(letters)
    if (starts_with_orders or name.startswith(("log", "ln", "sqrt", "exp"))) and not meanings_of(name):
        raise ChemtreesError(
            f"the left side {brief(name)} may be a name or a product; write W = ... or n*W = ..."
        )


def orders_of(mention: Mention, parameters: int, symbols: Collection[str]) -> tuple[str, ...]:
    """The order of a mention, as a text for each parameter of the family. It is empty if none is given.

    The `symbols` of the index may stand among its arguments, as x and y do in M(G;x,y).
    """
    own = [order for order in mention.orders if order not in symbols]
    others = [argument for argument in mention.arguments if argument not in symbols]
    if others and (mention.graph or own):
        raise ChemtreesError(
            f"{mention.name} has the argument {others[0]}, which is not its order or a symbol of the index; "
            f"for a polynomial, write it in x and define it, as in '{mention.name} := x^(a+b)'"
        )
    orders = own or others
    surplus = len(orders) - parameters
    if 0 < surplus <= mention.numbered:
        orders = orders[surplus:]
    if orders and len(orders) != parameters:
        expected = "one order, as in W(n)" if parameters == 1 else "two parameters, as in W(m,n)"
        raise ChemtreesError(f"{mention.name} is given {', '.join(orders)}, but this family has {expected}")
    return tuple(orders)
