"""The words of a paper's heading, which may have more in it than one name or one symbol."""

import difflib
import re
import unicodedata
from collections.abc import Iterator

from chemtrees._indices.names import MODIFIED, as_symbol, as_words, meanings_of
from chemtrees._indices.table import INDICES

_ORDER = r"[a-z](?:, ?[a-z])?"
_MEMBER = rf"[nk]|[a-z], ?[a-z]|[A-Z][\w{{}}]*(?:_\{{?{_ORDER}\}}?|\[{_ORDER}\])"  # m,n or L_n or D[n]
OF_A_GRAPH = re.compile(rf"\(\s*(?:G|Γ|\\Gamma|{_MEMBER})\s*\)")  # but H(T) may be an enthalpy

# A star is left alone, since M2* is another index than M2. So are ᵉ and ᵛ, for "edge" and "valence".
_FOOTNOTE = r"[ᵃᵇᶜᵈ†‡§]+|\[\d[\d,– -]*\]|(?<=\))[a-d]"
_NEUTRAL_WORD = r"(?i:values?|calc\.?|calcd\.?|calculated|computed)"
_ADDITION = re.compile(rf"(?:\s*(?:{_FOOTNOTE})|[\s_]+{_NEUTRAL_WORD}|\s*\({_NEUTRAL_WORD}\))$")
_COUNTS = {"|V|": "size", "|E|": "edges"}
_LONGEST_HEADING = 200  # characters
_MOST_WORDS_IN_A_NAME = 5
_SHORTEST_NAME_OF_SEVERAL_WORDS = 6  # letters; the S and O of Dragon's F01[S-O] are not the symbol SO

_LONG_WORD = re.compile(r"[A-Z]{5,}|[^\W\d_][^\W\d_A-Z]{4,}")  # a capital starts a word in WienerIndex
_NAMES = [*INDICES, *(index.also for index in INDICES.values()), *MODIFIED.values()]
_WORDS_OF_NAMES = {as_words(word) for word in _LONG_WORD.findall(" ".join(_NAMES))}
_ORDINARY_WORDS = {"index", "molarity"}  # they are one letter away from indeg and polarity
_LEAST_LIKENESS = 0.8  # in a word of six letters, one may be wrong or two may be swapped


def respelled(heading: str) -> str:
    """With the near misses of names corrected, so that `Weiner index` becomes `wiener index`."""

    def corrected(match: re.Match[str]) -> str:
        word = as_words(match[0])
        if word in _WORDS_OF_NAMES or word in _ORDINARY_WORDS:
            return match[0]
        return next(iter(difflib.get_close_matches(word, _WORDS_OF_NAMES, 1, _LEAST_LIKENESS)), match[0])

    return _LONG_WORD.sub(corrected, heading[:_LONGEST_HEADING])


def indices_named(text: str) -> tuple[str, ...]:
    """What one name or one symbol can mean, with or without `(G)`."""
    bare = OF_A_GRAPH.sub("", text)
    if as_symbol(bare) in _COUNTS:
        return (_COUNTS[as_symbol(bare)],)
    return tuple(meanings_of(text) or meanings_of(bare))


def without_additions(heading: str) -> str:
    """Without R's dots, footnote marks and neutral words. `M1.G.` is `M1(G)`, and `ABC (calc.)` is `ABC`."""
    if len(heading) > _LONGEST_HEADING:
        return heading
    if re.fullmatch(r"[\w.]+", heading):  # R writes a dot for each space and bracket
        heading = re.sub(r"\.G\.(?!\w)", "(G)", heading)
        heading = re.sub(r"\.+(?!\d)", " ", heading).strip()
    while addition := _ADDITION.search(heading):
        heading = heading[: addition.start()]
    return heading


def name_and_symbol(heading: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The indices and the two halves of a heading such as `Wiener index W(G)`, if the halves agree."""
    if len(heading) > _LONGEST_HEADING:
        return (), ()
    for gap in re.finditer(r"[\s,:_]+|(?=\()", heading):
        first, second = heading[: gap.start()], heading[gap.end() :]
        if second.startswith("(") and second.endswith(")"):
            second = second[1:-1]
        of_the_second = _indices_of_words(second)
        indices = tuple(index for index in _indices_of_words(first) if index in of_the_second)
        if indices:
            return indices, (first, second)
    return (), ()


def mentions(heading: str) -> dict[str, tuple[str, ...]]:
    """Each name, and each symbol of two or more characters, that stands in the heading as whole words."""
    found = {}
    for words in _runs_of_words(heading[:_LONGEST_HEADING]):
        text = " ".join(words)
        shortest = 2 if len(words) == 1 else _SHORTEST_NAME_OF_SEVERAL_WORDS
        if len("".join(words)) >= shortest and (indices := _indices_of_words(text)):
            found[text] = indices
    return found


def _indices_of_words(text: str) -> tuple[str, ...]:
    if as_words(text) in ("zagreb", "zagrebindices"):
        return ("zagreb1", "zagreb2")
    return indices_named(text)


def _runs_of_words(heading: str) -> Iterator[list[str]]:
    text = unicodedata.normalize("NFKC", heading)
    text = re.sub(r"(?<![A-Za-z]{2})(?<=[A-Z])_\{?(?=\d)", "", text)  # M_1 is one word
    text = re.sub(r"(?<=\d)(?=[a-z]\b)", " ", text)  # M2a is M2 with a letter after it
    text = re.sub(r"(?<=[^\W\d_]{5})(?=\d)", " ", text)  # and Wiener1 is a name with a number
    words = re.findall(r"[^\W_]+", text)
    for start in range(len(words)):
        for end in range(start + 1, min(start + _MOST_WORDS_IN_A_NAME, len(words)) + 1):
            yield words[start:end]
