r"""Read one mention of an index, such as `W`, `a(n-1)`, `|V(G)|` or `\overline{M_1}(CNC_m[n])`.

The grammar, with [ ] for what is optional and { } for what may be repeated:

    mention   = "|" inner "|" | inner
    inner     = (class | name) [order subscript] [bracket]
    class     = m(2,3) | E_{2,3} | E_{23}                        the edges between two degrees
    name      = [accent] ["^m"] WORD {mark} ["index"]
    mark      = DIGITS | "_" TEXT | "^" TEXT | "'" | "*" | ACCENT
    bracket   = "(" item {"," item} ")"
    item      = graph | ORDER | SYMBOL
    graph     = CAPITAL {LETTER | DIGIT | "_" orders | "[" orders "]"}

Every mark becomes part of the name, so `W'` and `W_e` are never taken for `W`.
"""

import re
from collections.abc import Collection
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.spelling import group_end
from chemtrees._indices.names import BAR, meanings_of
from chemtrees._referee.statements.words import ACCENTS, letters_in

_LETTER = r"[^\W\d_]"
_ACCENT = re.compile(rf"({ACCENTS})\b ?")
_PRESCRIPT = re.compile(rf"(?:\{{ ?\}} ?)?\^ ?(?:[({{] ?(\w+) ?[)}}]|(\w)) ?(?={_LETTER})")
_WORD = re.compile(f"{_LETTER}+")
_WORDS = re.compile(rf"{_LETTER}{{2,}}(?:[ _-]{_LETTER}{{2,}})+")
_CLASS = re.compile(
    r"""
    [mEeN] \ ? (?P<lowered>_)? \ ? (?P<opening>[({][({\ ]*)? (?:d_?\ ?)?
    (?: (?P<a>[0-9]{1,3}) \ ?,\ ? (?P<b>[0-9]{1,3}) | (?P<c>[1-9])(?P<d>[1-9]) ) (?![0-9])
    (?(opening) \ ?[)}] (?:\ ?[)}])? )
    """,
    re.VERBOSE,
)
_BARE_SUBSCRIPT = re.compile(
    rf"""
    {_LETTER}{{2,}}                                    # a word, as in R_alpha
    | [0-9]*{_LETTER} (?:[+-][0-9]+(?![\w^(]))?         # an order, as in a_2n and a_n-1
    | -?[0-9]+
    """,
    re.VERBOSE,
)
_BARE_SUPERSCRIPT = re.compile(rf"{_LETTER}+|[-+*'′†]")
_GRAPH_NAME = re.compile(r"[A-ZΑ-Ω][A-Za-zΑ-Ω0-9]*")
_USUAL_ORDERS = {"k", "n"}


class Mention(NamedTuple):
    """`name` has one spelling for each name: M1 for `M_1`, `M_{1}` and M₁.

    `orders` come from a subscript or from the graph, and `arguments` are the other items of the bracket.
    `numbered` counts the first orders that may only be part of the graph's name, as the 5 of CNC_5[n] may.
    """

    name: str
    may_be_a_symbol: bool = True  # false if its marks only look like a symbol when they are run together
    degrees: tuple[int, int] | None = None  # of a class of edges
    graph: str = ""
    orders: tuple[str, ...] = ()
    numbered: int = 0
    arguments: tuple[str, ...] = ()
    is_between_bars: bool = False
    shorter_name: str | None = None  # in W_p(G) = 2p, the p may also be the order, and the name is then W

    @property
    def is_of_a_graph(self) -> bool:
        return bool(self.graph) or self.is_between_bars

    @property
    def is_one_letter(self) -> bool:
        """One plain letter, with no number and no accent."""
        return len(self.name) == 1 and self.name.isascii() and not self.is_between_bars

    @property
    def is_a_sequence(self) -> bool:
        """As a(n) and T_n are."""
        return self.is_one_letter and not self.graph and bool(self.orders or self.arguments)

    @property
    def is_one_value(self) -> bool:
        """Whether it has a number for each order, as a(0) and W(2,2) have."""
        orders = [*self.orders, *self.arguments]
        return bool(orders) and all(re.fullmatch("-?[0-9]+", order) for order in orders)


class MentionReader:
    """Takes one mention from the start of a text, and leaves the `rest`.

    `letters` are those that the statement's right sides and conditions use. They tell the order in `a_p` from
    the mark in `W_p`. `defined` has the paper's own names.
    """

    def __init__(self, text: str, letters: Collection[str], defined: Collection[str] = ()) -> None:
        self.rest, self._letters, self._defined = text, set(letters), defined

    def mention(self) -> Mention | None:
        """None if the text does not start with one."""
        if not re.match(r"\| ?(?:[VE]|[meN] ?[_({])", self.rest):
            return self._inner(is_between_bars=False)
        self._take(r"\| ?")
        mention = self._inner(is_between_bars=True)
        return mention if self._take(r" ?\|") else None

    def _take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        if match := re.match(pattern, self.rest):
            self.rest = self.rest[match.end() :]
        return match

    def _take_group(self) -> str:
        """What stands in the bracket that comes next. Brackets around all of that are dropped too."""
        text = self.rest.lstrip()
        end = group_end(text, 0)
        group, self.rest = text[:end], text[end:]
        if group[-1] not in ")]}" or len(re.findall(r"[(\[{]", group)) != len(re.findall(r"[)\]}]", group)):
            raise ChemtreesError(f"the bracket in {brief(group)} is never closed")
        while group[:1] in ("(", "[", "{") and group_end(group, 0) == len(group):
            group = group[1:-1].strip()
        return group

    def _is_at_a_bracket(self) -> bool:
        return bool(re.match(r" ?[(\[{]", self.rest))

    def _inner(self, is_between_bars: bool) -> Mention | None:
        mention = self._class() or self._name(is_between_bars)
        if mention is None:
            return None
        mention = mention._replace(is_between_bars=is_between_bars)
        if self._take(" ?_ ?"):
            mention = mention._replace(orders=_items(self._subscript()))
        if self._is_at_a_bracket():
            for item in _items(self._take_group()):
                mention = self._with_item(mention, item)
        return mention

    def _class(self) -> Mention | None:
        match = _CLASS.match(self.rest)
        if not match or not (match["lowered"] or (match["opening"] and match["a"])):  # m(23) is the order 23
            return None
        self._take(_CLASS)
        a, b = sorted(int(number) for number in match.group("a", "b", "c", "d") if number)
        return Mention(f"m({a},{b})", degrees=(a, b))

    def _name(self, is_between_bars: bool) -> Mention | None:
        """The word with all its marks."""
        bars = accents = ""
        while accent := self._take(_ACCENT):
            if accent[1] in ("overline", "bar"):
                bars += BAR
            else:
                accents += f"{accent[1]} "
            if self.rest.startswith("{"):
                self.rest = self._take_group() + self.rest
        prescript = self._take(_PRESCRIPT)
        if not (word := self._known_words() or self._take(_WORD)):
            return None
        self._letters.discard(word[0])  # in a recurrence, the name stands on the right side too
        name = (prescript[1] or prescript[2]) + word[0] if prescript else word[0]
        shorter_name = None
        may_be_a_symbol = not accents and (not prescript or name == "mM")
        while (mark := self._mark(name, is_between_bars)) is not None:
            if mark in (BAR, "\u0305"):
                bars += BAR
                continue
            shorter_name = name if mark[0] == "_" and mark[1:] in self._letters else None
            joined = _joined(name, mark)
            may_be_a_symbol &= joined is not None
            name = joined or name + mark
        self._take(r" index\b")
        return Mention(accents + name + bars, may_be_a_symbol, shorter_name=None if bars else shorter_name)

    def _known_words(self) -> re.Match[str] | None:
        """A name of several words, such as `first Zagreb index`."""
        words = _WORDS.match(self.rest)
        return self._take(_WORDS) if words and meanings_of(words[0]) else None

    def _mark(self, name: str, is_between_bars: bool) -> str | None:
        """The next mark of the name, if there is one. An order or an exponent is left where it is."""
        if plain := self._take(r"[0-9]+|[\u0300-\u036f]| ?['′]| ?\*(?= ?(?:$|\( ?[A-ZΑ-Ω]))"):
            return plain[0].strip()
        before = self.rest
        if self._take(" ?_ ?"):
            subscript = self._subscript().replace(" ", "")
            if self._is_part_of_the_name(name, subscript, is_between_bars):
                return f"_{subscript}"
        elif self._take(r" ?\^ ?"):
            bare = None if self._is_at_a_bracket() else self._take(_BARE_SUPERSCRIPT)
            superscript = self._take_group() if self._is_at_a_bracket() and not bare else bare and bare[0]
            if superscript and _BARE_SUPERSCRIPT.fullmatch(superscript) and superscript not in self._letters:
                return f"^{superscript}"
        self.rest = before
        return None

    def _subscript(self) -> str:
        if self._is_at_a_bracket():
            return re.sub(r"frac ?\{ ?(-?\w+) ?\} ?\{ ?(\w+) ?\}", r"\1/\2", self._take_group())
        if bare := self._take(_BARE_SUBSCRIPT):
            return bare[0]
        raise ChemtreesError("a subscript is missing after _")

    def _is_part_of_the_name(self, name: str, subscript: str, is_between_bars: bool) -> bool:
        """Tell the 1 of M_1 from that of a_1, and the p of W_p(G) from that of W_p = p^2."""
        if "," in subscript:
            return False
        if (_joined(name, f"_{subscript}") or f"{name}_{subscript}") in self._defined:
            return True
        has_more = self._is_at_a_bracket() or self.rest.lstrip().startswith(("_", "^"))
        joined = _joined(name, f"_{subscript}")
        is_known = name != "R" and joined is not None and bool(meanings_of(joined))
        if not re.search(_LETTER, subscript):
            return is_known or has_more or is_between_bars or bool(self._letters)
        letters = letters_in(subscript)
        is_an_order = len(letters) == 1 and letters <= self._letters | _USUAL_ORDERS
        return not is_an_order or (is_known and has_more) or subscript == "alpha"

    def _with_item(self, mention: Mention, item: str) -> Mention:
        letters = letters_in(item)
        is_an_order = len(letters) == 1 and letters <= self._letters and not re.match(r"\w ?[_(\[]", item)
        if is_an_order or re.match(r"[-0-9(]|[a-z](?![a-z])|alpha$", item):
            return mention._replace(arguments=(*mention.arguments, item))
        graph = MentionReader(item, self._letters)._graph()
        if graph is None or mention.graph or mention.arguments:
            raise ChemtreesError(
                f"{brief(item)} is not a member of the family, as G, G_n and D[n] are. A graph that is made "
                "from a member, such as its line graph L(G), needs a family of its own"
            )
        name, orders, numbered = graph
        if mention.orders and orders and mention.orders != orders:
            raise ChemtreesError(
                f"{mention.name} has one order in its subscript, and another in {brief(item)}"
            )
        return mention._replace(graph=name, orders=orders or mention.orders, numbered=numbered)

    def _graph(self) -> tuple[str, tuple[str, ...], int] | None:
        """Its name, its orders, and how many of those are numbers in a subscript. None for other text."""
        if not (name := self._take(_GRAPH_NAME)):
            return None
        orders: list[str] = []
        numbered = 0
        while self.rest.strip():
            if self._take(" ?_ ?"):
                digits = self._take("[0-9]+(?=[A-Z])")  # as in TUC_4C_8
                items = (digits[0],) if digits else _items(self._subscript())
                if numbered == len(orders) and len(items) == 1 and items[0].isdigit():
                    numbered += 1
                    self._take(_GRAPH_NAME)
            elif self._is_at_a_bracket():
                items = _items(self._take_group())
            else:
                return None
            # A capital here is another graph, as in L(G), unless the formula has it for its order.
            if any(set(re.findall("[A-ZΑ-Ω]", item)) - self._letters or "_" in item for item in items):
                return None
            orders += items
        return name[0], tuple(orders), numbered


def _joined(name: str, mark: str) -> str | None:
    """The name and the mark as the table of symbols spells them. None if no symbol has such a mark."""
    if mark.isdigit() or mark == "*":
        return name + mark
    if name == "R" and re.fullmatch(r"_(?:[-(]*[0-9].*|alpha)", mark):
        return name + mark
    if re.fullmatch(r"_[0-9]+|\^\*", mark):
        return name + mark[1:]
    is_usual = re.fullmatch("_[a-jlo-z]", mark) or name + mark in ("W_P", "M_N", "ξ^c")
    return name + mark[1:] if is_usual and meanings_of(name + mark[1:]) else None


def _items(text: str) -> tuple[str, ...]:
    """The parts between the commas and semicolons that are outside all brackets."""
    items, start, position = [], 0, 0
    while position < len(text):
        if text[position] in ",;":
            items.append(text[start:position].strip())
            start = position + 1
        position = group_end(text, position) if text[position] in "([{" else position + 1
    items.append(text[start:].strip())
    if not all(items):
        raise ChemtreesError("a bracket or a subscript on its left side has an empty place")
    return tuple(items)
