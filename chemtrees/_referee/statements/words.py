"""The words in a statement: the functions of a formula, the letters of its orders, and names of indices."""

import re
from collections.abc import Iterator, Sequence

from chemtrees._expressions.nodes import Kind

# fmt: off
_SPELLINGS: dict[Kind, str] = {
    "F": "F Fibonacci fibonacci Fib", "L": "L Lucas lucas", "binomial": "binomial Binomial binom C",
    "floor": "floor Floor round Round", "ceil": "ceil ceiling Ceiling", "mod": "mod Mod", "sqrt": "sqrt Sqrt",
    "abs": "abs Abs", "log": "log ln", "pi": "pi Pi", "e": "e E", "phi": "phi", "min": "min", "max": "max",
    "exp": "exp", "cos": "cos", "sin": "sin",
}
# fmt: on
FUNCTIONS = {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()}
FUNCTIONS_IN_WORDS = "the functions " + ", ".join(_SPELLINGS)
LONG_NAMES = "|".join(sorted((name for name in [*FUNCTIONS, "frac"] if len(name) > 1), key=len, reverse=True))
ACCENTS = "overline|bar|widetilde|tilde|widehat|hat|ddot|dot|vec|check|breve|acute|grave|underline"


def letters_in(text: str, symbols: Sequence[str] = ()) -> set[str]:
    """The letters that are not part of a function's name, of a number such as 1e9, or of these symbols."""
    bare = re.sub("|".join([LONG_NAMES, *symbols, "(?<=[0-9.])[eE](?=[+-]?[0-9])"]), " ", text)
    return set(re.findall(r"[^\W\d_]", bare)) - set(FUNCTIONS)


def names_of_indices(text: str) -> Iterator[str]:
    """The names in a sentence: `the Wiener and Szeged indices` gives Wiener and Szeged."""
    plain = " ".join(text.replace("\\'", "").replace("topological ", "").split())
    for words, noun in re.findall(r"((?:[^\W\d_][\w'’–-]*,? ){1,12}?)(?i:(index|indices))\b", plain):
        items = re.split(r",? and |, ", words)[0 if noun.lower() == "indices" else -1 :]
        names = [re.split(r"(?i)\b(?:the|its|their|an?|this|these) ", item)[-1].strip() for item in items]
        for name in filter(None, names):  # the first of `first and second Zagreb` lacks its last word
            yield f"{name} {words.split()[-1]}" if name.lower() in ("first", "second") else name
