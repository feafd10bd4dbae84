"""Find the indices that a paper's symbol or name can mean. `--index` and the audit both ask here."""

import difflib
import re
import unicodedata
from collections import defaultdict

from chemtrees._indices.table import INDICES

_MARKUP = re.compile(r"\\(?:mathrm|mathit|text|operatorname)|[\s_^${}]|\((?:G|T|Γ)\)")
_GREEK = {
    r"\chi": "χ",
    r"\kappa": "κ",
    r"\xi": "ξ",
    r"\sigma": "σ",
    r"\rho": "ρ",
    r"\lambda": "λ",
    r"\Pi": "Π",
    r"\prod": "Π",
    "∏": "Π",
}

BAR = "\u0304"  # the bar over a symbol, as a combining character

_BARRED = re.compile(r"\\(?:overline|bar) ?(?:\{(.*)\}|(\w))")
_FRACTION = re.compile(r"\\?[dt]?frac ?\{ ?(-?[0-9]+) ?\} ?\{ ?([0-9]+) ?\}")
_GENERAL_RANDIC = re.compile(r"R(?:_|(?=-))\(?(-?[0-9]{1,3}(?:\.[0-9]{1,9}|/[1-9][0-9]{0,2})?)\)?")

# The usual names of indices with modifiers or terms of their own, written as a record's `also` is.
MODIFIED = {
    "abc:neighbour_sum": "ABC4; fourth atom-bond connectivity; fourth ABC",
    "geometric_arithmetic:neighbour_sum": "GA5; fifth geometric-arithmetic; fifth GA",
    "augmented_zagreb:neighbour_sum": "; Sanskruti",
    "zagreb2:neighbour_sum": "NM2; neighbourhood second Zagreb",
    "MN=d^2:neighbour_sum": "MN; neighbourhood Zagreb",
    "ZC1=d^2:connection": "ZC1; first Zagreb connection",
    "zagreb2:connection": "ZC2; second Zagreb connection",
    "zagreb1:connection": "ZC1*; modified first Zagreb connection",
    "zagreb1:reverse": "CM1; first reverse Zagreb",
    "zagreb2:reverse": "CM2; second reverse Zagreb",
    "zagreb1:revan": "; first Revan",
    "zagreb2:revan": "; second Revan",
    "zagreb1:product": "PM1; first multiple Zagreb",
    "zagreb2:product": "PM2 Π2; second multiple Zagreb; second multiplicative Zagreb",
    "Π1=d^2:product": "Π1; first multiplicative Zagreb",
    "NK=d:product": "NK; Narumi-Katayama",
    "zagreb1:coindex": "; first Zagreb coindex",
    "zagreb2:coindex": "; second Zagreb coindex",
    "ReZG1=(a+b)/(a*b)": "ReZG1; first redefined Zagreb; redefined first Zagreb",
    "ReZG2=a*b/(a+b)": "ReZG2; second redefined Zagreb; redefined second Zagreb",
    "ReZG3=a*b*(a+b)": "ReZG3; third redefined Zagreb; redefined third Zagreb",
    "HM2=(a*b)^2": "HM2; second hyper-Zagreb",
}
# The headings of mordred and RDKit that mean exactly our index. BalabanJ is mordred's, not RDKit's.
PROGRAM_HEADINGS = {
    "wiener": "WPath",
    "polarity": "WPol",
    "balaban_j": "BalabanJ",
    "eccentric_connectivity": "ECIndex",
    "diameter": "Diameter",
    "radius": "Radius",
    "zagreb1": "Zagreb1",
    "zagreb2": "Zagreb2",
    "modified_zagreb2": "mZagreb2",
    "energy": "SpAbs_A",
    "spectral_radius": "SpMax_A",
    "chi0": "Xp-0d Chi0",
    "randic": "Xp-1d Chi1",
    **{f"chi{length}": f"Xp-{length}d" for length in range(2, 8)},
    "chi3_cluster": "Xc-3d",
    "chi4_cluster": "Xc-4d",
    "chi4_path_cluster": "Xpc-4d",
    **{f"paths{length}": f"MPC{length}" for length in range(2, 8)},
    **{f"kappa{length}": f"Kier{length}" for length in range(1, 4)},
    "avg_ipc": "AvgIpc",
    "ipc": "Ipc",
}


def as_symbol(text: str) -> str:
    """M₁, `M_{1}` and M1(G) are all M1. Upper and lower case stay apart."""
    for command, letter in _GREEK.items():
        text = text.replace(command, letter)
    return _MARKUP.sub("", unicodedata.normalize("NFKC", text))


def as_words(text: str) -> str:
    """Without case, accents, hyphens and a closing `index`."""
    bare = re.sub(r"[\s_–\u0300-\u036f-]|['’]s\b", "", unicodedata.normalize("NFKD", text).casefold())
    return re.sub("(?<=.)(?:index|number)$", "", bare.replace("1st", "first").replace("2nd", "second"))


_BY_SYMBOL: dict[str, list[str]] = defaultdict(list)
_BY_WORDS: dict[str, str] = {}
for _index in INDICES.values():
    for _symbol in [*_index.symbols, *PROGRAM_HEADINGS.get(_index.name, "").split()]:
        _BY_SYMBOL[as_symbol(_symbol)].append(_index.name)
    _BY_WORDS |= {as_words(words): _index.name for words in [_index.name, *_index.words]}
for _choice, _also in MODIFIED.items():
    _symbols, *_words = _also.split(";")
    _BY_SYMBOL |= {symbol: [_choice] for symbol in _symbols.split()}
    _BY_WORDS |= dict.fromkeys(map(as_words, _words), _choice)


def is_another_name(text: str) -> bool:
    """Whether it is a paper's symbol or name or a program's heading, letter for letter."""
    return text.strip() in _BY_SYMBOL or any(text.strip() in index.words for index in INDICES.values())


def meanings_of(text: str) -> list[str]:
    """The names of the indices that this can mean: none, one, or several as for H."""
    if (unbarred := _without_its_bar(text)) is not None:
        return [f"{name}:coindex" for name in meanings_of(unbarred) if _has_a_coindex(name)]
    if randic := _general_randic(text):
        return randic
    if (symbol := as_symbol(text)) in _BY_SYMBOL:
        return _BY_SYMBOL[symbol]
    if as_words(text) in _BY_WORDS:
        return [_BY_WORDS[as_words(text)]]
    if shortened := re.fullmatch(r"(.+?)[ _-]index", text, re.IGNORECASE):  # GA index
        return _BY_SYMBOL.get(as_symbol(shortened[1]), [])
    if both := re.fullmatch(r"(.+?) ?\(([^()]+)\)", text):  # first Zagreb index (M1)
        first, second = map(meanings_of, both.groups())
        return [name for name in first if name in second]
    return []


def _without_its_bar(text: str) -> str | None:
    """None if the symbol has no bar over it. With two bars it keeps one, and then has no meaning."""
    text = _BARRED.sub(lambda match: f"{match[1] or match[2]}{BAR}", text, count=1)
    text = unicodedata.normalize("NFD", text).replace("\u0305", BAR)
    return text.replace(BAR, "", 1) if BAR in text else None


def _has_a_coindex(choice: str) -> bool:
    """Only a term in the degrees a and b of two vertices has one."""
    base, *modifiers = choice.split(":")
    if "coindex" in modifiers:
        return False
    if base in INDICES:
        local = INDICES[base].term
        return local is not None and not local.term.is_of_a_vertex
    return "a" in base.partition("=")[2]


def _general_randic(text: str) -> list[str]:
    """R_{-1} is the sum of (ab)^-1. Papers use R_1 and R_2 for the Revan indices too."""
    plain = _FRACTION.sub(r"\1/\2", unicodedata.normalize("NFKC", text).replace("−", "-").replace("⁄", "/"))
    if not (match := _GENERAL_RANDIC.fullmatch(re.sub(r"[\s${}]|\(G\)", "", plain))):
        return []
    randic = f"R=(a*b)^({match[1]})"
    return [randic, f"zagreb{match[1]}:revan"] if match[1] in ("1", "2") else [randic]


def nearest_name(text: str) -> str | None:
    """The index or group that a mistyped symbol or name was most likely meant for."""
    spellings = {symbol.casefold(): names[0] for symbol, names in _BY_SYMBOL.items()} | _BY_WORDS
    spellings["kierhall"] = "kier_hall"
    return next((spellings[near] for near in difflib.get_close_matches(as_words(text), spellings, n=1)), None)
