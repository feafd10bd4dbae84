"""A user's text in a form that LaTeX sets as it was written, without any package."""

import re
import unicodedata

import sympy

_IN_MATH = {"±": r"\pm", "−": "-", "′": "'", "″": "''", "°": r"^\circ", "·": r"\cdot", "×": r"\times"}
_IN_MATH |= {"→": r"\to", "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "\\": r"\backslash"}
_IN_MATH |= {sign: sign for sign in "<>|"}
_SIGNS = {sign: f"${command}$" for sign, command in _IN_MATH.items()}
_SIGNS |= {sign: f"\\{sign}" for sign in "#$%&_{}"}
_SIGNS |= {sign: f"{{{sign}}}" for sign in "*[]"}  # at the start of a row, the \\ before it would take them
_SIGNS |= {
    "^": r"\^{}",
    "~": r"\~{}",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "‐": "-",
    "‑": "-",
    "\t": " ",
}
_SIGNS |= {"–": r"\textendash{}", "—": r"\textemdash{}", "ß": r"\ss{}", "ł": r"\l{}", "ø": r"\o{}"}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030a\u030c\u0327", "`'^~=\"rvc", strict=True))


def latex_name(name: str) -> str:
    text = "".join(map(_character, unicodedata.normalize("NFC", name)))
    return re.sub("[-!?](?=[-`])", r"\g<0>{}", text)  # or -- would become one dash


def _character(character: str) -> str:
    """One that LaTeX's fonts lack is shown by its Unicode number."""
    if character in _SIGNS:
        return _SIGNS[character]
    if character.isascii() and character.isprintable():
        return character
    kind, plain = unicodedata.decomposition(character), unicodedata.normalize("NFKD", character)
    if kind.startswith(("<super>", "<sub>")):  # as plain digits, 10⁵ would be 105
        return f"${'^' if kind.startswith('<super>') else '_'}{{\\mbox{{\\scriptsize {latex_name(plain)}}}}}$"
    if kind.startswith("<fraction>"):
        return "$\\frac{{{}}}{{{}}}$".format(*plain.split("⁄"))
    if kind.startswith("<"):  # another shape of ordinary letters, such as the µ of units
        return latex_name(plain)
    if len(plain) == 2 and plain[0].isascii() and plain[0].isalpha() and plain[1] in _ACCENTS:
        return f"\\{_ACCENTS[plain[1]]}{{{plain[0]}}}"
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if greek and "Α" <= character <= "ω":
        word = greek[2].lower().replace("lamda", "lambda")
        return f"${sympy.latex(sympy.Symbol(word if greek[1] == 'SMALL' else word.title()))}$"
    return f"(U+{ord(character):04X})"
