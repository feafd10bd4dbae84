"""Fit the text under a structure into the width of its cell."""

import re
import unicodedata
from typing import NamedTuple

from chemtrees._errors import brief
from chemtrees._notes import warn_of
from chemtrees._writing.cells import one_line

SMALLEST_FONT = 6  # pixels; RDKit draws no smaller letters

_MOST_LINES = 7
_SMALLEST_SHARE = 0.55  # of the usual font size; a word that is still too wide then loses its middle
_GAP = "..."
# The widths of characters in RDKit's font, as shares of the font size. Each is rounded up.
_WIDTHS = {**dict.fromkeys(" .,:;!|'()[]{}ijlftrI", 0.4), **dict.fromkeys("mwMW@%", 1.1)}
_CAPITAL_WIDTH, _USUAL_WIDTH = 0.78, 0.62
_PLAIN_SIGNS = {**dict.fromkeys("‐‑–—−", "-"), **dict.fromkeys("′‘’", "'"), "×": "x", "ß": "ss"}
_PLAIN_SIGNS |= {"°": "deg ", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~", "·": ".", "→": "->", "⁄": "/"}
_SUPERSCRIPTS, _FRACTION = re.compile("[⁰¹²³⁴-⁹⁺⁻]+"), re.compile("[¼-¾⅐-⅞]")

# A name reads best if each locant stays with its group, as in "3-ethyl-". Any hyphen is the second choice.
_BEST_BREAKS = re.compile(r"(?<=[a-z)\]}]-)|(?<= )(?<!= )(?!= )")
_ALL_BREAKS = re.compile(r"(?<=[- ])")


class Caption(NamedTuple):
    lines: list[str]
    font_size: float


def text_width(text: str) -> float:
    """The width of this text in a font of size 1."""
    width = 0.0
    for character in text.rstrip():
        width += _WIDTHS.get(character, _CAPITAL_WIDTH if character.isupper() else _USUAL_WIDTH)
    return width


def fitted_caption(label: str, width: float, font_size: float) -> Caption:
    """Break a label into lines, only after a hyphen or a space. A long word gets a smaller font."""
    paragraphs = [_drawable(one_line(paragraph)) for paragraph in label.splitlines()]
    widest_word = max(map(text_width, _ALL_BREAKS.split(" ".join(paragraphs))))
    if widest_word * font_size > width:
        font_size = max(width / widest_word, _SMALLEST_SHARE * font_size, SMALLEST_FONT)
    room = width / font_size * 1.001  # so that rounding does not make the widest word too wide
    lines = [_shortened(line, room) for text in paragraphs for line in _lines_of(text, room)]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 3 : -2] = [_GAP]
    return Caption(lines, font_size)


def _lines_of(text: str, room: float) -> list[str]:
    pieces = []
    for piece in _BEST_BREAKS.split(text):
        if text_width(piece) <= room:
            pieces.append(piece)
        else:
            pieces += _ALL_BREAKS.split(piece)
    lines = [""]
    for piece in pieces:
        if lines[-1] and text_width(lines[-1] + piece) > room:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines if line.strip()]


def _shortened(line: str, room: float) -> str:
    """The line, without its middle if it is too wide."""
    if text_width(line) <= room:
        return line
    kept = 1
    while text_width(line[: kept + 1] + _GAP + line[-kept - 1 :]) <= room:
        kept += 1
    return line[:kept] + _GAP + line[-kept:]


def for_rdkit(text: str) -> str:
    """The text in a form that RDKit draws letter for letter.

    RDKit takes <sub> and <sup> for markup, crashes on some of it, and has no way to escape it. So each < is
    parted from what follows by a closing tag, which draws nothing.
    """
    return _drawable(one_line(text)).replace("<", "<</sub>")


def _drawable(text: str) -> str:
    """RDKit leaves a blank for every character outside ASCII. So é becomes e, and α becomes alpha."""
    if text.isascii():
        return text
    marked = _FRACTION.sub(r"(\g<0>)", _SUPERSCRIPTS.sub(r"^\g<0>", text))  # or 10⁵ would be drawn as 105
    drawn = "".join(map(_in_ascii, marked))
    message = f"pictures have only the letters of English, so {brief(text)} is drawn as {brief(drawn)}"
    warn_of("letters", message, "label")
    return drawn


def _in_ascii(character: str) -> str:
    if character in _PLAIN_SIGNS:
        return _PLAIN_SIGNS[character]
    bare = unicodedata.normalize("NFKD", character)
    bare = "".join(_PLAIN_SIGNS.get(part, part) for part in bare if not unicodedata.combining(part))
    if bare.isascii():
        return bare
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(bare[0], "")):
        word = greek[2].lower().replace("lamda", "lambda")
        return word if greek[1] == "SMALL" else word.title()
    return "?"
