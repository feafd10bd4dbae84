"""Users' expressions, as people type them from a paper. Text is matched against patterns, never run."""

import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief

MAX_CHARACTERS = 2_000
MAX_NESTING = 30

_RAISED, _PLAIN = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏ", "0123456789+-()nk"
_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "√": " sqrt ", "π": " pi "}
)
_LATEX = {
    r"\\cdot|\\times": "*",
    r"\\left|\\right|\\[,;! ]|\$": " ",
    r"\\[dt]?frac": " frac ",
    r"\\": " ",
    "F_": "F",
}
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3}(?![0-9]))?"
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ARGUMENTS = {"min": range(2, 20), "max": range(2, 20), "pi": range(1)}


class Node(NamedTuple):
    """`kind` is `number`, `variable`, an operator or a function. Sums and products may have many parts."""

    kind: str
    parts: tuple["Node", ...] = ()
    text: str = ""

    def nodes(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.nodes()

    @property
    def last_digit(self) -> int | None:
        """For a number with decimals, the power of ten to which it was printed."""
        is_decimal = self.kind == "number" and re.search(r"\.[0-9]", self.text)
        return int(Decimal(self.text).as_tuple().exponent) if is_decimal else None


def parse_expression(text: str, variables: Collection[str], functions: Collection[str]) -> Node:
    if len(text) > MAX_CHARACTERS:
        raise ChemtreesError(f"the expression is longer than the limit of {MAX_CHARACTERS:,} characters")
    try:
        return _Parser(_tokens(text, [*variables, *functions]), variables, functions).whole()
    except ChemtreesError as error:
        raise ChemtreesError(f"cannot read {brief(text)}: {error}") from None


def _tokens(text: str, names: list[str]) -> list[str]:
    text = re.sub(
        f"[{_RAISED}]+", lambda match: f"^({match[0].translate(str.maketrans(_RAISED, _PLAIN))})", text
    )
    for pattern, plain in _LATEX.items():
        text = re.sub(pattern, plain, text)
    known = "|".join(sorted([*names, "frac"], key=len, reverse=True))
    tokens = []
    for token in re.findall(rf"{_NUMBER}|[A-Za-z_]+|\*\*|\S", text.translate(_SIGNS)):
        if re.fullmatch(f"(?:{known})+", token):  # `ab` is a product
            tokens += re.findall(known, token)
        elif re.fullmatch(rf"{_NUMBER}|\*\*|[-+*/^,|()\[\]{{}}]", token):
            tokens.append("^" if token == "**" else token)
        else:
            raise ChemtreesError(f"{brief(token)} is not known; it may use {', '.join(names)}")
    return tokens


class _Parser:
    """A product without its sign binds as `*` does, so 3/2k is (3/2)·k, and 2^k(k+1) is 2^k·(k+1)."""

    def __init__(self, tokens: list[str], variables: Collection[str], functions: Collection[str]) -> None:
        self._tokens, self._variables, self._functions = ["", *reversed(tokens)], variables, functions
        self._depth, self._is_in_bars = 0, False

    def whole(self) -> Node:
        node = self._sum()
        self._expect("")
        return node

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in wanted else None

    def _expect(self, wanted: str) -> None:
        if self._take(wanted) is None:
            raise self._unexpected(repr(wanted) if wanted else "an operator")

    def _unexpected(self, wanted: str) -> ChemtreesError:
        return ChemtreesError(
            f"expected {wanted} " + (f"before {self._tokens[-1]!r}" if self._tokens[-1] else "at its end")
        )

    def _sum(self) -> Node:
        terms = [self._product()]
        while sign := self._take("+", "-"):
            terms.append(self._product() if sign == "+" else Node("negative", (self._product(),)))
        return Node("+", tuple(terms)) if len(terms) > 1 else terms[0]

    def _product(self) -> Node:
        factors = [self._signed()]
        while (sign := self._take("*", "/")) or self._starts_a_factor():
            factors.append(Node("reciprocal", (self._signed(),)) if sign == "/" else self._signed())
        return Node("*", tuple(factors)) if len(factors) > 1 else factors[0]

    def _starts_a_factor(self) -> bool:
        """A number does not: `1 000` and `k2` are more likely slips than products."""
        token = self._tokens[-1]
        return token.isalpha() or token in _CLOSING or (token == "|" and not self._is_in_bars)

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise ChemtreesError(f"it is nested past the limit of {MAX_NESTING} levels")
        if sign := self._take("+", "-"):
            node = self._signed() if sign == "+" else Node("negative", (self._signed(),))
        else:
            node = self._operand()
            if self._take("^"):
                node = Node("^", (node, self._signed()))
        self._depth -= 1
        return node

    def _operand(self) -> Node:
        if re.fullmatch(_NUMBER, self._tokens[-1]):
            return Node("number", text=self._tokens.pop())
        if name := self._take(*self._variables):
            return Node("variable", text=name)
        if name := self._take(*self._functions):
            arguments = self._arguments(name)
            if len(arguments) not in _ARGUMENTS.get(name, [1]):
                raise ChemtreesError(
                    f"{name} cannot take {len(arguments)} argument{'s' * (len(arguments) != 1)}"
                )
            return Node(name, arguments)
        if self._take("frac"):
            return Node("*", (self._bracketed(), Node("reciprocal", (self._bracketed(),))))
        if not self._is_in_bars and self._take("|"):
            self._is_in_bars = True
            inner = self._sum()
            self._is_in_bars = False
            self._expect("|")
            return Node("abs", (inner,))
        return self._bracketed()

    def _arguments(self, function: str) -> tuple[Node, ...]:
        if function == "pi":
            return ()
        token = self._tokens[-1]
        if function in ("sqrt", "F") and (token in self._variables or re.fullmatch(_NUMBER, token)):  # √2
            return (self._operand(),)
        if not (opening := self._take(*_CLOSING)):
            raise self._unexpected(f"a bracket after {function}")
        arguments = [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        self._expect(_CLOSING[opening])
        return tuple(arguments)

    def _bracketed(self) -> Node:
        if not (opening := self._take(*_CLOSING)):
            raise self._unexpected("a number, a letter or a bracket")
        inner = self._sum()
        self._expect(_CLOSING[opening])
        return inner
