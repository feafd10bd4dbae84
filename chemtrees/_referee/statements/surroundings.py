"""Take out what stands around an equation on a page, so that none of it is read as arithmetic.

That is LaTeX's markup, the label of an item in a list, an equation's number, a citation, and plain words.
All is kept, to be shown as "passed over".
"""

import re
from collections.abc import Callable

from chemtrees._errors import ChemtreesError, brief
from chemtrees._expressions.spelling import plain_spelling
from chemtrees._indices.names import meanings_of
from chemtrees._referee.statements.conditions import KEYWORD
from chemtrees._referee.statements.words import ACCENTS, LONG_NAMES

BREAK = " ;\n"  # between two lines of one statement, unless the second goes on with the first one's formula
EQUALS = r"(?:(?<![<>!])=|≈|\\approx\b)"
# The = of `- 2 for n = 3` belongs to the condition.
OWN_EQUALS = rf"(?:{KEYWORD}.*?{EQUALS}.*?[,:].*?{EQUALS}|(?:(?!{KEYWORD}.*?=[^=]*$).)*?{EQUALS})"

_START = r"(?:\A|(?<=;\n))[\s;]*+"
_STYLE = re.compile(
    r"\\(?:text|textrm|textit|textbf|emph|mbox)\s*\{([^{}]*)\}|\*\*([A-Z][a-z]+[ 0-9.:]*)\*\*"
)
_MATH_MODE = re.compile(r"(?<!\\)\\[][()]")
_MARKUP = re.compile(
    r"""
    (?<!\\\{)(?<!\\\{\s) \\begin\{(?!d?cases)[A-Za-z]+\*?\} (?: \{[0-9lcr|\ ]+\} | \[[^][=]*\] )?
    | \\end\{(?!d?cases)[A-Za-z]+\*?\} (?!\s*\\right)
    | ~? \\(?:label|tag|cite[a-z]*|(?:eq|c|auto)?ref|(?:sub)*section|caption|usepackage|documentclass)\*?
      (?:\[[^][]*\])? \{[^{}]*\}
    | \\item\b (?:\s?\[[^][]*\])?
    | \\(?:nonumber|notag|noindent|centering|hline|hfill|eqno|qed|qedhere|square|blacksquare|Box)\b | [∎□■]
    | \\(?:Rightarrow|Longrightarrow|implies|therefore)\b | [⇒⟹∴] | \bQ\.?E\.?D\b\.?
    | ^(?:%(?![FN]\ A[0-9]{6}).* | ```.*)
    """,
    re.VERBOSE,
)

_NUMBER = r"(?:(?:[ABS]\.?)?[1-9][0-9]{0,2}(?:\.[0-9]{1,2}){0,2}[a-d]?|i{1,3}|iv|vi{1,3}|ix|\*)"
_REFERENCE = (
    r"(?i:theorem|thm\.|lemma|corollary|proposition|definition|example|remark|result|case|step|part|section"
    rf"|table|figure|fig\.|equation|eqn?\.?|formula|ref\.)s?[ ~]?(?:{_NUMBER}\b|\({_NUMBER}\))"
)
_CITATION = (
    r"(?:\[ ?[1-9][0-9]*(?:(?:--?|–|\]-\[|\]–\[|\]--\[| ?[,;] ?| [-–] )[0-9]+)*"  # [3, 5-7] and [3]-[5]
    r"(?:, ?[A-Za-z]{2}[^][=]*|, ?p\. ?[0-9]+)? ?\]|\(\[[1-9][-–0-9, ]*\]\)"
    r"|[(\[][A-Z][^\W\d_]+[^][()=+*/^]*? (?:19|20)[0-9]{2}[a-z]?[)\]]"  # (Gutman, 1972)
    rf"|\((?:(?:[Ss]ee|cf\.|by) [^()=]*|{_REFERENCE})\)|\[{_REFERENCE}\])"
)
_LABEL = re.compile(  # at the start, or in brackets before a later equation of the line
    rf"""{_START} (?: (?:
        [•◦▪‣●○➢►] | [-−–—*+·>] \s (?={OWN_EQUALS}|\s*[^\W\d_]{{3}})
        | \(? (?:{_NUMBER}|[A-Ha-hvx]|[IVX]{{1,4}}) \) (?=\s|[A-Z|\\]|$)
        | (?:{_NUMBER}|[A-Ha-hv]|[IVX]{{1,4}}) [.:] \s (?![0-9]+\^n)  # 6. 3^n is a product
        | (?-x:{_CITATION}(?=\s|$))
        | (?-x:{_REFERENCE}(?: ?\([A-Z ][^()=]*\)| ?{_CITATION})?(?:[.:](?![0-9])|(?= [A-Z])))
    ) \s*+ )++ (?!=)
    | (?:(?<=[,;:.]\s)|(?<=\sand\s)) \s* \((?:{_NUMBER}|[a-hv])\) (?=\s*(?:[^\W\d]|[|\\])[^=\n]*=)
    """,
    re.VERBOSE,
)
_DOUBTFUL_LABEL = re.compile(  # as in `-W =`, `2.W =` and `3.1 W =`
    rf"{_START}([-−–]|[0-9]{{1,3}}\.|[1-9][0-9.]*\s+(?=[^\W\d]))[^\s0-9.(][^=+\n]*=(?!\s*[-−–])"
)

# A word has a vowel, which a product such as mn has not.
_WORD = (
    rf"(?!(?:{LONG_NAMES}|{ACCENTS}|sum|alpha)\b|{KEYWORD})(?=\w*(?i:[aeiou]|by))"
    r"[^\W\d_][a-zà-ž]+(?:['’–-][^\W\d_]+)*\b"
)
_NAME = r"(?:[A-Z][A-Z0-9]*(?:_\w)?|a)(?=[,.:]|\s+[a-z]{2}|\s*$)"  # of a graph or an index, among words
_ENDED = r"[,.:!]?(?:\s++|$)"
_WORDS = (
    rf"(?!(?:and|or|with|where|while|but)\b)(?:{_REFERENCE}|{_WORD}){_ENDED}"
    rf"(?:(?>{_REFERENCE}|{_WORD}|{_NAME}|{_CITATION}|\({_NUMBER}\)|(?:19|20)[0-9]{{2}}|[,.:]){_ENDED}){{0,80}}"
)
_PROSE = re.compile(
    # Before a left side, before the statement's first condition, or as a sentence of its own.
    rf"(?:{_START}|(?<=[,;:.]\s)\s*+|(?<= and )|(?<= with )|(?<= )(?=we |it ))(?=.*{EQUALS})"
    rf"{_WORDS}(?!{KEYWORD})(?=(?P<name>[^\W\d_]+|[|\\{{]|[0-9]+[A-Z])"
    rf"(?:(?!\. )[^<>!≥≤\n]){{0,80}}?{EQUALS})"
    rf"|{_START}{_WORDS}(?={KEYWORD})"
    rf"|(?:{_START}(?!index:)(?=.*[a-z]{{3}})|(?<=\.)\s+(?=[A-Z])|,?\s(?=as |we |it |which )"
    rf"|,\s(?=.*:{BREAK}))(?:{_WORDS})(?=;|$)"
)
# What the order counts. If that were vertices or edges, the formula would not be in the order.
UNITS = r"(?:hexagons|(?:benzene )?rings|(?:repeat(?:ing)? )?units|monomers|generations|layers|steps|stages)"
_MEMBER = r"[A-Z]+(?:_\{?[a-z]\}?)?"
_NAMING_THE_MEMBER = re.compile(
    rf"Let {_MEMBER} be (?:an?|the) (?:(?!line |subdiv)[a-z]+ ){{1,3}}with [a-z] {UNITS}\."
    rf"|Let G ?= ?{_MEMBER}\.|(?<=[0-9]) and G ?= ?{_MEMBER}(?=\.)"
)
# Any of these could narrow or change what the statement claims.
_PART_OF_THE_CLAIM = re.compile(
    r"""(?ix) \b(?:
    where|otherwise|else|unless|except|only|provided|assum\w*|suppos\w*|all|every|each|any|valid|etc
    |even|odd|prime|positive|least|most|greater|larger?|less|smaller?|orders?|generations?|from\b.*\bon(?:wards?)?
    |false|not|never|wrong|incorrect|fails?|approx\w*|asymptot\w*|generating
    |plus|minus|negative|times|twice|double|thrice|half|square\w*|root|logarithm|add|subtract|divide\w*|multiplied
    |(?:edge|vertex)(?!\ partition|\ set)|line|complement|subdivision|coindex|coindices|entropy
    |reverse|revan|modified|reduced|multiplicative|neighbou?rhood|leap|hyper|total|mean|average
    )\b"""
)

_RAISED_CITATION = r"(?<=[.,])(?:\^\{[-–0-9, ]+\}|[⁰¹²³⁴-⁹]+(?:[,˒⁻–][⁰¹²³⁴-⁹]+)*)"  # after the full stop
_TAG = rf"(?:(?:Eqn?\.? ?)?\({_NUMBER}\)|(?:(?:see|cf\.) )?{_CITATION}|{_RAISED_CITATION})"
_GAP = r"(?:[\s&~]|\\q?quad|\\[,; ])"
_TAG_AT_AN_END = re.compile(
    rf"(?P<gap>(?:(?<![,.…\s]){_GAP}*+(?:[.…]{{2,}}|…|-{{2,}}))?(?<![\s&~]){_GAP}*+)(?P<tag>{_TAG})"
    rf"(?=(?:\s*{_TAG})*[ \t]*(?:$|\n|[.,;:](?![0-9])|\\\\|\\q?quad|{KEYWORD}|{_WORD}))"
)
_NEEDS_AN_OPERAND = re.compile(rf"(?:[-+*/^_=≈]|(?<![^\W\d])(?!pi|phi)(?:{LONG_NAMES}|[FLC]|in))\s*$")
# What shows that a last (6) may be a factor: others are written so, or the brackets before it need one.
_NUMBER_AS_A_FACTOR = {
    "(": re.compile(r"[0-9)\]}a-z] \([0-9]+\)\s*(?:[-+−]|$)|(?:^|\+)\s*\([^()]*\)$"),
    "[": re.compile(r"[0-9)\]}a-z] ?\[[-+0-9 ]+\]\s*[-+−]"),
}


def without_markup(text: str) -> str:
    return _MARKUP.sub(" ", _outside_math_mode(text)).strip()


def take_out(
    pattern: re.Pattern[str] | str,
    text: str,
    passed_over: list[str],
    length: Callable[[re.Match[str]], int] = lambda match: len(match[0]),
    gap: str = " ",
) -> str:
    """The text with a gap for each match, or for the first `length` characters of it."""

    def rest_of(match: re.Match[str]) -> str:
        taken, rest = match[0][: (end := length(match))], match[0][end:]
        if shown := " ".join(taken.lstrip(" ;,~&\n").split()):
            passed_over.append(shown)
        return gap + rest if taken else rest

    return re.sub(pattern, rest_of, text)


def without_surroundings(text: str, passed_over: list[str]) -> str:
    """The text with only its equations and their conditions. Each other piece is added to `passed_over`."""
    text = _outside_math_mode(text)
    for pattern in (_MARKUP, _LABEL, _NAMING_THE_MEMBER):
        text = take_out(pattern, text, passed_over)
    if (doubtful := _DOUBTFUL_LABEL.search(text)) and not re.search(KEYWORD, doubtful[0]):
        raise ChemtreesError(
            f"the {brief(doubtful[1].strip())} at its start may be arithmetic or the label of a list; "
            "leave the index alone on the left side"
        )
    text = take_out(_PROSE, text, passed_over, _length_of_plain_words)
    return take_out(_TAG_AT_AN_END, text, passed_over, _length_of_a_tag).strip()


def _outside_math_mode(text: str) -> str:
    text = _STYLE.sub(lambda match: f" {match[1] or match[2] or ''} ", text.replace("$", ""))
    return _MATH_MODE.sub(" ", text)


def _length_of_plain_words(match: re.Match[str]) -> int:
    """The last words may be the left side itself, as in `The first Zagreb index =`."""
    words, name = match[0], match["name"]
    starts = (word.start() for word in re.finditer(r"\S+", words))
    length = next((start for start in starts if name and meanings_of(words[start:] + name)), len(words))
    sets_a_letter = re.match(r"[a-z] ?=", match.string[match.end() :])  # as in `Put n = 3`
    return 0 if sets_a_letter or _PART_OF_THE_CLAIM.search(words[:length]) else length


def _length_of_a_tag(match: re.Match[str]) -> int:
    """0 where the brackets are a part of the formula, as in `2(3)`, `sqrt (3)` and `M(G[2,3];x,y)`."""
    before, gap, tag = match.string[: match.start()], match["gap"], match["tag"]
    is_in_brackets = len(re.findall(r"[(\[]", before)) > len(re.findall(r"[)\]]", before))
    is_attached = not gap and re.fullmatch(rf"\({_NUMBER}\)", tag) and re.search(r"[^.,;]$", before)
    if is_in_brackets or is_attached or _NEEDS_AN_OPERAND.search(plain_spelling(before)):
        return 0
    as_a_factor, side = _NUMBER_AS_A_FACTOR.get(tag[0]), before.rpartition("=")[2]
    if len(gap) < 2 and as_a_factor and as_a_factor.search(side) and side[-1] not in ",.":
        raise ChemtreesError(
            f"the {tag} at its end may be a factor, or may number or cite the equation; "
            f"write *{tag} for a factor, or else put a comma before it"
        )
    return len(match[0])
