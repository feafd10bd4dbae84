"""Decide the element of each atom in a MOL2 record, from its type, its name and its bonds.

None of the three is enough alone. The type `CL` is a chlorine in one force field and a carbon in another, the
name `CA` is a carbon or a calcium, and the type `opls_135` says nothing. Each of them rules out some
elements, and a record is refused unless exactly one is left.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.shorthand.labels import ELEMENTS
from chemtrees._reading.parsers.mol2_types import has_force_field_types, ion_of, stated_element

_COMMON = {"H", "B", "C", "N", "O", "F", "P", "S", "I"}
# These start with the symbol of a common element, but written so they never stand for that element.
_UNMISTAKABLE = re.compile("B[aeir]|C[lu]|Fe|I[nr]|Ni|P[dt]|S[beinr]")
# These spell a rarer element, and are types of a common one: in AMBER or CHARMM, in GAFF, and in GLYCAM.
_BORROWED = re.compile(r"(C[ADEORS]|N[ABDEP])(\d\w*)?|[Hh]O|OS|SM|c[adesuADE]|n[abdeipA]|ho|o[sS]|p[bd]")
_METALS_OR_GLYCAM = ("Ho", "Os", "Sm")
_OF_GLYCAM = re.compile("C[gjkpy]|H[acp]|Ng|O[hy]")
# Names such as NH1, OG and CM spell these by chance, and no force field has them.
_TOO_RARE = {"Ac", "At", "Bh", "Cf", "Cm", "Cn", "Fl", "Hs", "Nh", "No", "Og", "Pa", "Po", "Sg"}
# Only bonds to these elements count towards the limits, since metals and boron form unusual bonds.
_COVALENT = {"H", "C", "N", "O", "P", "S", "Si", "Se", "F", "Cl", "Br", "I"}
_MOST_BONDS = {"He": 0, "Ne": 0, "H": 1, "F": 1, "Cl": 1, "Br": 1, "O": 3, "C": 4, "N": 4, "P": 6, "S": 6}
_SYBYL_TYPES = {"C": "C.3", "N": "N.3", "O": "O.3", "P": "P.3", "S": "S.3"}
# Types that are only a label: opls_135, those that AMBER's MCPB gives to a metal's site, and FB15's.
_LABEL = re.compile(r"[A-Za-z]{3,}[_-]\w+|[MYZ]\d|6[A-Za-z]|T[AGJMPHN]")


class TypedAtom(NamedTuple):
    number: str
    name: str
    type: str
    neighbours: Sequence[int]

    def __str__(self) -> str:
        return f"atom {brief(self.number)[1:-1]} (name {brief(self.name)}, type {brief(self.type)})"


def elements_of(atoms: Sequence[TypedAtom]) -> list[str]:
    types = list({atom.type for atom in atoms})
    stated = {atom_type: element for atom_type in types if (element := stated_element(atom_type))}
    if not has_force_field_types(types):
        stated |= {symbol: symbol for symbol in ("H", "F", "Cl", "Br", "I")}
    elif any(map(_OF_GLYCAM.fullmatch, types)):
        stated |= {atom_type: atom_type[0] for atom_type in _METALS_OR_GLYCAM}
    # A type that spells nothing still means one element, so the name HB1 settles the name HG1 of that type.
    named: dict[str, frozenset[str]] = {}
    for atom in atoms:
        if spelled := _spelled_by(atom.name):
            named[atom.type] = named.get(atom.type, spelled) & spelled
    likely = [{stated[atom.type]} if atom.type in stated else _by_letters(atom, named) for atom in atoms]
    elements: list[str] = []
    for atom, possible in zip(atoms, likely, strict=True):
        if atom.type not in stated:
            possible = _by_bonds(atom, possible, [likely[other] for other in atom.neighbours])
        if len(possible) != 1:
            raise ChemtreesError(f"the element of {atom} is not clear: {_obstacle(possible)}")
        elements += possible
    return elements


def _by_letters(atom: TypedAtom, named: dict[str, frozenset[str]]) -> set[str]:
    if (ion := ion_of(atom.type)) and (not atom.neighbours or not atom.type.isalpha()):
        return {ion[0]}
    spelled = _spelled_by(atom.type.title() if atom.type in ("cl", "br") else atom.type.replace("XC", "C"))
    if atom.type in ELEMENTS:
        # Some programs make the type from the name, so that the CA of a protein gets the type Ca.
        may_be_common = _name_allows(atom.name, atom.type) or atom.type in _METALS_OR_GLYCAM
        spelled = spelled if may_be_common and _letters(atom.name) != atom.type else frozenset([atom.type])
    elif not atom.neighbours:
        spelled |= _spelled_by(atom.name) & {atom.type[:2].title()}  # such as NED, for neon
    spelled = spelled or named.get(atom.type, spelled)
    return {element for element in spelled if _name_allows(atom.name, element)}


def _by_bonds(atom: TypedAtom, likely: set[str], around: list[set[str]]) -> set[str]:
    """`around` has the likely elements of each neighbour."""
    if not around:  # an ion, a noble gas, or a small molecule without its hydrogens
        return likely - _COMMON or likely
    bonds = sum(bool(other & _COVALENT) for other in around)
    if (halogen := likely & {"Cl", "Br"}) and bonds > 2 and all(other & {"O", "F"} for other in around):
        return halogen  # as in a perchlorate
    possible = {element for element in likely if bonds <= _MOST_BONDS.get(element, bonds)}
    common, rarer = possible & _COMMON, possible - _COMMON
    is_organic = any(other & {"C", "H"} for other in around)
    if not (common and rarer) or _letters(atom.name) in rarer:
        return possible
    if _BORROWED.fullmatch(
        atom.type
    ):  # CO is a carbon in a carboxylate, but among nitrogens it may be cobalt
        return common if is_organic or common & {"H", "O"} or atom.name.islower() else possible
    if atom.type in rarer:
        is_bonded_so = around.count({"O"}) > 2 if "P" in common else is_organic or "H" in common
        return possible if is_bonded_so else rarer
    if rarer <= _spelled_by(atom.type):
        return rarer if _UNMISTAKABLE.fullmatch(min(rarer)) else possible
    return common if {"H"} in around else possible  # the CA and ND2 of a protein


def _obstacle(possible: set[str]) -> str:
    if not possible:
        return "no element fits its type, name and bonds; correct it, or give it a Sybyl type such as C.3"
    choices = (
        f"for {element}, give it the type {_SYBYL_TYPES.get(element, element)} and the name {element}1"
        for element in sorted(possible)
    )
    return f"it could be {' or '.join(sorted(possible))}; {'; '.join(choices)}"


def _letters(text: str) -> str:
    """The first run of letters. Names such as 1HB start with a digit."""
    return re.sub("[^A-Za-z].*", "", text.lstrip("0123456789"))


@lru_cache(maxsize=4096)
def _spelled_by(text: str) -> frozenset[str]:
    """The elements that a name or a type may stand for, to judge by its letters: `CA` gives C and Ca."""
    letters = "" if _LABEL.fullmatch(text) else _letters(text)
    if _UNMISTAKABLE.match(letters):
        return frozenset([letters[:2]])
    title = letters.title()
    first_two = set(_UNMISTAKABLE.findall(title[:2]))
    return frozenset({title[:1]} & _COMMON | first_two | {title} & ELEMENTS - _TOO_RARE)


def _name_allows(name: str, element: str) -> bool:
    """Whether the name says nothing, or has the element's symbol somewhere, as AC1 and NH2 have in NAD."""
    spelled = _spelled_by(name)
    if _UNMISTAKABLE.fullmatch(_letters(name)):
        return element in spelled
    return not spelled or element.upper() in name.upper()
