"""Take out of a statement what claims nothing, such as a signature, and keep it to be shown."""

import re

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.spelling import plain_spelling
from chemtrees._notes import warn_of

# A name has no digit, no operator and no dash with a space beside it, so it cannot reach into the formula.
_NAME = r"(?:_[^\W\d_]|[A-ZÀ-ÞĀ-Ž])(?:[^\W\d]|[.'’& ]|(?<=\w)-(?=[^\W\d_]{2}|[A-Z]\.)|(?<=\.)-(?=[A-Z]))+?"
_DATE = r"[A-Z][a-z]{2}\.? [0-9]{1,2},? [0-9]{4}"
_SIGNATURE = rf"(?:(?<=\s)[-–—]\s+|\[\s*(?:From )?|\bFrom ){_NAME}, {_DATE}(?:\]|: \(Start\))?"
_EQUATION_NUMBER = r"\([0-9]{1,3}(?:\.[0-9]{1,3})?\)[\s.]*(?m:$)"
_FACTOR_OR_NUMBER = re.compile(rf"(?<=[\w)\]}}]) ({_EQUATION_NUMBER})")  # after only one space
_BEFORE_SPELLING = [
    _SIGNATURE,
    r"\(End\)",
    r"[∎□■]|\\(?:qed|qedhere|square|blacksquare|Box)\b",
    rf"(?:(?<=[.,])\s|\s\s|\\q?quad)\s*{_EQUATION_NUMBER}",
    r"\A\s*\((?:[ivx]{1,4}|[a-h])\)\s+(?=[^=]+=)",  # the label of an item in a list
    r"&\\text\{of the stated partition\}",
    r"m\(a,b\) counts the edges.*|\bfitted:? +from .*",
    r"(?m:^\s*%[FN] A[0-9]{6}\b)",  # a line of the OEIS's internal format
    r"\\(?:label|tag)\{[^{}]*\}",
    r"\A\s*(?:Theorem|Lemma|Corollary|Proposition)(?: [0-9]+(?:\.[0-9]+)*)?[.:](?![0-9])",
    r"\b(?:Conjectured?|Empirical(?:ly)?):?",
    r"(?i:\b(?:closed form|recurrence|first terms): *(?:none are needed)?)",  # as `formula` prints them
]
_NAMED_NUMBERS = (
    r"F(?:\(\w\)|_\w)? (?:is |are |denotes )?the (?:\w-?th )?Fibonacci numbers?"
    r"|F(?:\(\w\))? ?= ?A000045(?:\(\w\))?"
    r"|L(?:\(\w\)|_\w)? (?:is |are |denotes )?the (?:\w-?th )?Lucas numbers?"
    r"|L(?:\(\w\))? ?= ?A000032(?:\(\w\))?"
    r"|phi (?:is )?the golden ratio|phi ?= ?\(1 ?\+ ?sqrt ?[({]?5[)}]?\) ?/ ?2(?: is the golden ratio)?"
)
_DEFINITION = rf"\b(?:with|where|and) (?:{_NAMED_NUMBERS})(?= ?(?:$|[,;.]|and\b))"
# What the order counts. If that were vertices or edges, the formula would not be in the order.
_MEANING_OF_THE_ORDER = (
    r"(?:,? where|(?<=\.) Here,?) [a-z] (?:is|denotes) the (?:generation|dimension|number of "
    r"(?:hexagons|(?:benzene )?rings|(?:repeat(?:ing)? )?units|monomers|generations|layers|steps|stages))"
    r"(?= ?(?:$|[;.]))"
)
# A sentence after a full stop starts with two words, and has no sign of mathematics.
_SENTENCE = re.compile(
    r"(?<=\.) (?=[A-Z][a-z]+,? [A-Za-z]{2,}\b)(?:[\w ,'’()\[\]:-]|\.(?=[0-9]))*(?:\.|$)[ ∎□■]*?(?= [A-Z]|$)"
)
# Any of these could narrow or change what the statement claims. A lone letter is an order.
_PART_OF_THE_CLAIM = re.compile(
    r"(?i)\b(?:for|if|when(?:ever)?|where|otherwise|else|unless|except|only|provided|assum\w*|suppos\w*|let|from"
    r"|even|odd|prime|positive|least|most|greater|larger?|less|smaller?|above|below|valid|holds?|true|false|not"
    r"|plus|minus|times|twice|half|add\w*|subtract\w*|divid\w*|multipl\w*|orders?|generations?|(?-i:[b-z]))\b"
)
_OTHER_SERIES = {
    r"\be\. ?g\. ?f\b|\begf\b|exponential g": "an exponential generating function (E.g.f.)",
    r"\bd\. ?g\. ?f\b|dirichlet g": "a Dirichlet generating function",
}


def with_its_number_apart(text: str) -> str:
    """The (2.1) of `W = 3n (2.1)` may be a factor. After a comma it can only be the equation's number."""
    return _FACTOR_OR_NUMBER.sub(r", \1", text)


def without_remarks(text: str, index: str) -> tuple[str, list[str]]:
    """The statement on one line in the plain spelling, and each remark that was taken out of it."""
    remarks: list[str] = []

    def take_out(pattern: str, text: str, in_its_place: str) -> str:
        remarks.extend(" ".join(match[0].lstrip(",").split()) for match in re.finditer(pattern, text))
        return re.sub(pattern, in_its_place, text)

    for pattern, name in _OTHER_SERIES.items():
        if re.search(pattern, text, re.IGNORECASE):
            raise ChemtreesError(f"it is {name}; only an ordinary one (G.f.) can be checked")
    text = take_out(
        "|".join([rf"\A\s*index:\s+{re.escape(index)}(?: of the stated partition)?\s*\n", *_BEFORE_SPELLING]),
        text,
        " ; ",
    )
    if factor := _FACTOR_OR_NUMBER.search(text):
        advice = "if it is the number of the equation, leave it out"
        warn_of("factor", f"the {factor[1].strip()} at the end was taken for a factor; {advice}", "statement")
    text = plain_spelling(text).replace("≈", "=").replace(":=", "=")
    starts_an_equation = r"(?<![-+*/=(])\n(?=\s*(?:[^\W\d_]|[|^])[^\n]*[=:])"
    text = " ".join(re.sub(starts_an_equation, " ; ", text).split())
    text = take_out(f"{_DEFINITION}|{_MEANING_OF_THE_ORDER}", text, " ")

    def without_a_sentence(match: re.Match[str]) -> str:
        if _PART_OF_THE_CLAIM.search(match[0]):
            return match[0]
        remarks.append(match[0].strip())
        return " "

    return " ".join(_SENTENCE.sub(without_a_sentence, text).split()), remarks
