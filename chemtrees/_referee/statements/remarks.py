"""Take out of a statement what claims nothing, such as a signature, and keep it to be shown."""

import re

from chemtrees._errors import ChemtreesError
from chemtrees._expressions.spelling import plain_spelling
from chemtrees._referee.statements.surroundings import UNITS, take_out, without_surroundings

# A name has no digit, no operator and no dash with a space beside it, so it cannot reach into the formula.
_NAME = r"(?:_[^\W\d_]|[A-ZÀ-ÞĀ-Ž])(?:[^\W\d]|[.'’& ]|(?<=\w)-(?=[^\W\d_]{2}|[A-Z]\.)|(?<=\.)-(?=[A-Z]))+?"
_DATE = r"[A-Z][a-z]{2}\.? [0-9]{1,2},? [0-9]{4}"
_SIGNATURE = rf"(?:(?<=\s)[-–—]\s+|\[\s*(?:From )?|\bFrom ){_NAME}, {_DATE}(?:\]|: \(Start\))?"
_BEFORE_SPELLING = [
    _SIGNATURE,
    r"\(End\)",
    r"&\\text\{of the stated partition\}",
    r"m\(a,b\) counts the edges.*|\bfitted:? +from .*",
    r"(?m:^\s*%[FN] A[0-9]{6}\b)",  # a line of the OEIS's internal format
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
_MEANING_OF_THE_ORDER = (
    r"(?:,? where|(?<=\.) Here,?) [a-z] (?:is|denotes) the (?:generation|dimension|number of "
    rf"{UNITS})(?= ?(?:$|[;.]))"
)
_OTHER_SERIES = {
    r"\be\. ?g\. ?f\b|\begf\b|exponential g": "an exponential generating function (E.g.f.)",
    r"\bd\. ?g\. ?f\b|dirichlet g": "a Dirichlet generating function",
}


def without_remarks(text: str, index: str) -> tuple[str, list[str]]:
    """The statement on one line in the plain spelling, and each remark that was taken out of it."""
    for pattern, name in _OTHER_SERIES.items():
        if re.search(pattern, text, re.IGNORECASE):
            raise ChemtreesError(f"it is {name}; only an ordinary one (G.f.) can be checked")
    remarks: list[str] = []
    heading = rf"\A\s*index:\s+{re.escape(index)}(?: of the stated partition)? ;\n"
    text = without_surroundings(
        take_out("|".join([heading, *_BEFORE_SPELLING]), text, remarks, gap=" ; "), remarks
    )
    text = " ".join(plain_spelling(text).replace("≈", "=").replace(":=", "=").split())
    return " ".join(take_out(f"{_DEFINITION}|{_MEANING_OF_THE_ORDER}", text, remarks).split()), remarks
