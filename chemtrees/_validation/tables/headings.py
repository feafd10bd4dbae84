"""What a heading means. Case matters: Dragon's W is Wiener's index, and w is not."""

import re
from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto
from itertools import product
from typing import NamedTuple

from chemtrees._errors import plain_name
from chemtrees._indices.names import as_symbol, as_words, meanings_of
from chemtrees._indices.selection import edge_class
from chemtrees._indices.table import DEFAULT_INDICES, INDICES
from chemtrees._validation.programs import HEADINGS as HEADINGS
from chemtrees._validation.programs import WEIGHTING_ATOMS
from chemtrees._validation.tables.heading_words import (
    OF_A_GRAPH,
    indices_named,
    mentions,
    name_and_symbol,
    respelled,
    without_additions,
)

_PROGRAMS = [*HEADINGS.values(), {name: name for name in DEFAULT_INDICES}]  # the last one is our `describe`

_EXACTLY = {heading: meaning for program in _PROGRAMS for heading, meaning in program.items()}
# A short heading in another case may be another descriptor. A long one is the same, retyped.
_LOOSELY = {
    **{
        plain_name(heading): meaning
        for heading, meaning in _EXACTLY.items()
        if len(plain_name(heading)) > 3 and "_" not in heading
    },
    **{"zm1": "zagreb1", "zm2": "zagreb2", "mw": "the molecular weight"},
}
_WEIGHTING_ATOMS = set(map(plain_name, WEIGHTING_ATOMS))
# Papers use these too, so they do not show which program wrote a table.
_SHARED = {
    *["W", "J", "w", "ww", "SZ", "Pol", "MW", "Phi", "ABC", "Diameter", "Radius"],
    *["Zagreb", "Zagreb1", "Zagreb2", "X0", "X1", "X2", "X3", "X4", "X5"],
    *(name for name in DEFAULT_INDICES if "_" not in name),
}
# These may head a measured property, as any single letter may.
_ALSO_PROPERTIES = {
    *["Pol", "En", "EE", "Kf", "Sc", "SC", "Mo", "HM", "PI", "ABS", "Alb", "rad", "diam", "λ1"],
    *["MN", "NK", "PM1", "PM2", "CM1", "CM2", "X0", "X2", "X3", "X4", "X5"],
}
_COMMON_WORDS = {"energy", "size", "edges", "sigma", "diameter", "radius", "polarity", "polarity index"}
# Papers use these for several things, so they are not among the names of the indices.
_LOOSE_NAMES = {
    "wi": ("wiener",),
    "connectivity": ("randic", "sum_connectivity"),
    "topological": ("hosoya", "mti"),
    "size": ("edges",),
    "s": ("mti",),
    **{f"{symbol}{number}": (f"zagreb{number}",) for symbol in ("z", "zg") for number in (1, 2)},
}
_MARK = re.compile(r"\s*(?:[*∗′']+|\$?\^\{?[a-z*]\}?\$?)$")  # of a footnote or of a variant
_IN_CODES = {"DD"}  # a pair of donors, in Dragon's CATS2D_02_DD
_EDGE_CLASS = re.compile(r"\|?[mEe]_?[({]+([0-9]{1,3}),([0-9]{1,3})[)}]+\|?")  # m(2,3) or |E_{2,3}|
_WEIGHTED_BALABAN = re.compile(r"(?:balaban(?:['’]?s)?(?:index)?)?\(?j\(?[xy]\)?(?:index)?")
_OF_KIER_AND_HALL = re.compile(r"([0-7])([χXκ])p?(v?)|([χκ])([0-7])(v?)")  # such as ¹χ, ³χᵛ and κ2
_MOST_LETTERS_OF_A_SYMBOL = 4


class Certainty(Enum):
    """How surely a heading stands over an index. That decides what values which do not fit it show."""

    SURE = auto()  # they are wrong
    SYMBOL = auto()  # it may head a property too, so they are wrong only if most rows fit
    MENTION = auto()  # as in `revised Szeged`; it may be a variant, so they leave the column undecided
    UNKNOWN = auto()  # they leave it undecided only if other rows equal an index


class Meaning(NamedTuple):
    indices: tuple[str, ...] = ()
    certainty: Certainty = Certainty.UNKNOWN
    other: str | None = None  # what it means to some program, if that is not an index of ours
    weights_atoms: bool = False  # so it is our index only for saturated hydrocarbons

    @property
    def is_sure(self) -> bool:
        return self.certainty is Certainty.SURE

    @property
    def is_known(self) -> bool:
        return self.certainty is not Certainty.UNKNOWN


def _possibly(indices: Iterable[str], certainty: Certainty) -> Meaning:
    different = tuple(dict.fromkeys(indices))
    return Meaning(different, certainty) if different else Meaning()


def is_of_a_program(header: Sequence[str]) -> bool:
    return any((set(header) - _SHARED) & set(known) for known in HEADINGS.values())


def meanings_of_header(header: Sequence[str], may_be_measured: bool = True) -> list[Meaning]:
    """What each heading means beside the others. In a program's table, its headings mean what it says."""
    own_headings, has_codes = set(header) - _SHARED, is_of_a_program(header)
    of_its_programs = {heading for known in _PROGRAMS if own_headings & set(known) for heading in known}
    meanings = [meaning_of(heading, of_its_programs) for heading in header]
    for place, (heading, meaning) in enumerate(zip(header, meanings, strict=True)):
        if not may_be_measured and _meaning_in_a_program(heading) in INDICES:
            meanings[place] = meaning._replace(certainty=Certainty.SURE)
        elif not (meaning.is_known or meaning.other):
            meanings[place] = _meaning_of_its_words(heading, has_codes)
    if any(heading in _WEIGHTING_ATOMS - set(INDICES) for heading in header):  # RDKit's kappa1 and chi0v
        return [
            meaning._replace(weights_atoms=True) if heading in _WEIGHTING_ATOMS else meaning
            for heading, meaning in zip(header, meanings, strict=True)
        ]
    return meanings


def _meaning_of_its_words(heading: str, has_codes: bool) -> Meaning:
    """An unknown heading may be misspelt, or mention an index. A code such as `EE_D` only seems to."""
    if weighted := WEIGHTING_ATOMS.keys() & re.split(r"[\s_.:()]", heading):  # as in rdkit_Chi2v
        return Meaning((WEIGHTING_ATOMS[min(weighted)],), Certainty.MENTION, weights_atoms=True)
    corrected = respelled(heading)
    if corrected != heading and (meant := meaning_of(corrected)).is_known:
        # Without the word index, it may be another word that is spelt rightly.
        return meant if "index" in heading.casefold() else meant._replace(certainty=Certainty.SYMBOL)
    mentioned = list(indices_named(_MARK.sub("", heading)))
    for words, indices in mentions(corrected).items():
        is_a_common_symbol = words in _IN_CODES or words in _ALSO_PROPERTIES
        may_be_chance = is_a_common_symbol or (has_codes and len(words) <= _MOST_LETTERS_OF_A_SYMBOL)
        if " " in heading or not may_be_chance:
            mentioned += indices
    return _possibly(mentioned, Certainty.MENTION)


def meaning_of(heading: str, of_its_programs: Collection[str] = ()) -> Meaning:
    """`of_its_programs` are the headings of the programs that are known to have written the table."""
    if heading.lower().startswith("expected_"):  # must never be judged in the tool's place
        return Meaning(other="the suite's own answer")
    if _WEIGHTED_BALABAN.fullmatch(plain_name(as_symbol(heading))):
        return Meaning(other="Balaban's index with weighted atoms")
    heading = heading.removeprefix("input_")  # `describe --keep-columns` renames a column that it writes too
    heading = _as_mordred_has_it(heading)
    in_a_program = _meaning_in_a_program(heading)
    if in_a_program in INDICES:
        is_sure = heading in of_its_programs or heading in ("W", "J") or not _may_be_a_property(heading)
        weights_atoms = plain_name(heading.replace(".", "-")) in _WEIGHTING_ATOMS and heading not in INDICES
        return Meaning((in_a_program,), Certainty.SURE if is_sure else Certainty.SYMBOL, None, weights_atoms)
    if in_a_program:  # a paper's w may be W, but it may be Dragon's detour index too
        indices = () if heading in of_its_programs else _in_another_case(heading)
        return _possibly(indices, Certainty.MENTION)._replace(other=in_a_program)
    return _meaning_in_a_paper(heading)


def _as_mordred_has_it(heading: str) -> str:
    if not (match := _OF_KIER_AND_HALL.fullmatch(as_symbol(heading))):
        return heading
    order, valence = match[1] or match[5], match[3] or match[6] or ""
    return f"Kier{order}{valence}" if "κ" in match[0] else f"Xp-{order}d{valence}"


def _meaning_in_a_paper(heading: str) -> Meaning:
    if edges := _EDGE_CLASS.fullmatch(re.sub(r"[\s$\\]", "", OF_A_GRAPH.sub("", heading))):
        # It is not sure, since the two numbers may be neighbour sums, and not degrees.
        return Meaning((edge_class(int(edges[1]), int(edges[2])),), Certainty.SYMBOL)
    if not indices_named(heading):
        heading = without_additions(heading)
    indices = indices_named(heading)
    halves: tuple[str, ...] = (heading,)
    if not indices:
        indices, halves = name_and_symbol(heading)
    if indices and not all(map(_may_be_a_property, halves)):
        return Meaning(indices, Certainty.SURE)
    return _possibly(
        [*indices, *_in_another_case(heading), *_LOOSE_NAMES.get(as_words(heading), ())], Certainty.SYMBOL
    )


def _meaning_in_a_program(heading: str) -> str:
    heading = heading.replace(".", "-")  # R writes SP.2 for SP-2
    return _EXACTLY.get(heading) or _LOOSELY.get(plain_name(heading), "")


def _may_be_a_property(heading: str) -> bool:
    if OF_A_GRAPH.search(heading):
        return False
    symbol, words = as_symbol(heading), heading.partition("(")[0].strip().casefold()
    return len(symbol) == 1 or symbol in _ALSO_PROPERTIES or words in _COMMON_WORDS


def _in_another_case(heading: str) -> tuple[str, ...]:
    symbol = as_symbol(heading)
    if sum(map(str.isalpha, symbol)) > _MOST_LETTERS_OF_A_SYMBOL:
        return ()
    spellings = product(*(dict.fromkeys([sign.upper(), sign.lower()]) for sign in symbol))
    return tuple(dict.fromkeys(index for signs in spellings for index in meanings_of("".join(signs))))


def heads_values(heading: str) -> bool:
    """Whether it surely stands over values. A single letter may stand over anything."""
    if _meaning_in_a_program(heading) or heading.lower().startswith("expected_"):
        return True
    return len(as_symbol(heading)) > 1 and _meaning_in_a_paper(heading).is_known


def may_head_an_index(heading: str) -> bool:
    return heads_values(heading) or bool(meaning_of(heading).indices)
