"""What a label such as COOH, MeO or NHBoc stands for.

A label is read outwards from its bond: links, and then an end group. It may be spelled in either direction.
Many labels can be cut up in several ways, so every reading is found.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

_LONGEST_LABEL = 200
_MOST_READINGS = 8  # kept for each end of a label


def _by_spelling(table: dict[str, str]) -> dict[str, str]:
    return {spelling: smiles for spellings, smiles in table.items() for spelling in spellings.split()}


# Each SMILES starts at the atom that takes the bond. These are our own and not RDKit's, which has
# sec-butyl under iBu and 2-pentyl under iPent.
# fmt: off
_ENDS = _by_spelling({
    "H": "", "F": "F", "Cl": "Cl", "Br": "Br", "I": "I",
    "OH HO": "O", "NH2 H2N": "N", "CF3 F3C": "C(F)(F)F",
    "Me CH3 H3C": "C", "Et": "CC", "Pr nPr": "CCC", "iPr Pri iC3H7": "C(C)C", "cPr": "C1CC1",
    "Bu nBu": "CCCC", "iBu iC4H9": "CC(C)C", "sBu secBu sC4H9": "C(C)CC", "tBu tertBu But tC4H9": "C(C)(C)C",
    "Pent nPent": "CCCCC", "iPent iAm": "CCC(C)C", "Hex nHex": "CCCCCC", "Hept nHept": "CCCCCCC",
    "Oct nOct": "CCCCCCCC", "nNon": "CCCCCCCCC", "Dec nDec": "CCCCCCCCCC",
    "Cy cHex C6H11": "C1CCCCC1", "Allyl All": "CC=C", "Vinyl CH=CH2 CH2=CH H2C=CH": "C=C",
    "Ph C6H5 H5C6": "c1ccccc1", "Bn Bzl": "Cc1ccccc1", "Bz": "C(=O)c1ccccc1", "Tol pTol": "c1ccc(C)cc1",
    "Mes": "c1c(C)cc(C)cc1C", "C6F5": "c1c(F)c(F)c(F)c(F)c1F", "PMB": "Cc1ccc(OC)cc1", "PMP": "c1ccc(OC)cc1",
    "Tr Trt": "C(c1ccccc1)(c1ccccc1)c1ccccc1",
    "Ac": "C(C)=O", "Piv": "C(=O)C(C)(C)C", "Boc BOC tBoc": "C(=O)OC(C)(C)C", "Cbz CBz": "C(=O)OCc1ccccc1",
    "Fmoc FMOC": "C(=O)OCC1c2ccccc2-c2ccccc21", "Alloc": "C(=O)OCC=C", "Troc": "C(=O)OCC(Cl)(Cl)Cl",
    "Ts Tos": "S(=O)(=O)c1ccc(C)cc1", "Ms": "S(C)(=O)=O", "Tf": "S(=O)(=O)C(F)(F)F",
    "TMS": "[Si](C)(C)C", "TES": "[Si](CC)(CC)CC", "TBS TBDMS": "[Si](C)(C)C(C)(C)C",
    "TIPS": "[Si](C(C)C)(C(C)C)C(C)C", "TBDPS": "[Si](c1ccccc1)(c1ccccc1)C(C)(C)C",
    "MOM": "COC", "MEM": "COCCOC", "SEM": "COCC[Si](C)(C)C", "THP": "C1CCCCO1",
    "Bpin BPin": "B1OC(C)(C)C(C)(C)O1", "NPhth PhthN": "N1C(=O)c2ccccc2C1=O",
    "CN": "C#N", "SF5 F5S": "S(F)(F)(F)(F)F", "Am nAm": "CCCCC", "tAm": "C(C)(C)CC", "cBu": "C1CCC1",
    "cPent": "C1CCCC1", "Ad": "C12CC3CC(CC(C3)C1)C2", "CD3 D3C": "C([2H])([2H])[2H]",
    "NO2 O2N": "[N+](=O)[O-]", "NO ON": "N=O", "N3": "N=[N+]=[N-]",
    "NCO N=C=O O=C=N": "N=C=O", "NCS N=C=S S=C=N": "N=C=S",
    "CHO OHC": "C=O", "CCH HCC": "C#C", "C2F5": "C(F)(F)C(F)(F)F",
    "O-": "[O-]", "CO2- COO- -OOC -O2C": "C(=O)[O-]", "SO3- -O3S": "S(=O)(=O)[O-]",
    "SO2H HO2S HSO2": "S(=O)O", "O2CCH3 OOCCH3": "OC(C)=O", "CH=NOH HON=CH HON=HC": "C=NO",
    "NH3+": "[NH3+]", "NMe3+": "[N+](C)(C)C", "PO3H2 H2O3P": "P(=O)(O)O",
})
# These are read only in one direction.
_ENDS_FORWARDS = {"NC": "[N+]#[C-]"}
_ENDS_BACKWARDS = {"NC": "C#N", "CN": "[N+]#[C-]", "OCN": "N=C=O", "SCN": "N=C=S"}
# The rest of the group is appended to a link's SMILES.
_SHARED_LINKS = {
    "O": "O", "S": "S", "NH": "N", "CH2": "C", "CF2": "C(F)(F)", "CO C(O) C(=O)": "C(=O)",
    "SO2": "S(=O)(=O)", "SO S(O)": "S(=O)", "CS C(S) C(=S)": "C(=S)", "C(NH) C(=NH)": "C(=N)",
}
_LINKS = _by_spelling({**_SHARED_LINKS, "CO2": "C(=O)O", "SO3": "S(=O)(=O)O", "CH=CH": "C=C", "C≡C": "C#C"})
_LINKS_BACKWARDS = _by_spelling({
    **_SHARED_LINKS, "HN": "N", "H2C": "C", "F2C": "C(F)(F)", "OC (O)C": "C(=O)", "O2C": "C(=O)O",
    "CO2": "OC(=O)", "SO3": "OS(=O)(=O)", "OS": "S(=O)", "HC=HC CH=CH": "C=C",
    "O2S": "S(=O)(=O)", "O3S": "S(=O)(=O)O", "SC (S)C": "C(=S)",
})
# An atom that carries several groups, as in NMe2 and CH(OH)CH3, with its SMILES and its number of bonds.
_HUBS = [
    ("C", "C", 4), ("CH", "C", 3), ("HC", "C", 3), ("N", "N", 3), ("B", "B", 3), ("P", "P", 3), ("P", "P", 4),
    ("Si", "[Si]", 4), ("Sn", "[Sn]", 4), ("P(O)", "P(=O)", 3), ("(O)P", "P(=O)", 3), ("PO", "P(=O)", 3),
]
# fmt: on
_BRIDGES = _by_spelling({"CO C=O C(O) C(=O)": "C=O", "SO2": "S(=O)=O", "SO S(O)": "S=O", "HN": "N"})
_ALKYL = re.compile(r"n?C(\d\d?)H(\d{1,3})|H(\d{1,3})C(\d\d?)")
_ANY_GROUP = re.compile(r"R\d{0,2}['′]*|Ar\d?")  # stands for one vertex, as in OR and CO2R1
_SHORT_GROUP = r"O?[a-z]*[A-Z][a-z]+|[FIR]|BOC|TMS|TBS"  # these may have a count; a formula needs brackets
_ITEM = re.compile(
    rf"(?:\((?P<inner>.+)\)|(?P<short>{_SHORT_GROUP}|(?:OH|HO|C[FH]3|[FH]3C)$))(?P<times>[23]?)"
)
_HETEROATOM_AT_ITS_BOND = re.compile(r"O|N(?![+#])|S(?!\()")
_MARKUP = re.compile(r"</?su[bp]>|\\[Ssn]|[\s^]|_p$|(?<=[a-z])-(?=[A-Z])|-(?=[nist]-[A-Z])")
_PLACEHOLDER = re.compile(
    r"_?(R[#a-z]?|AP|[AQMX]H?|[EGLWYZ]|Ar|Het|Alk|Alkyl|Aryl|Hal|Pol|Mod|PG|LG|Nu|star|\*)?\d*['′\"]*(_e)?"
)


class Group(NamedTuple):
    """One reading of a label."""

    smiles: str
    bonds: int = 1  # to the rest of the molecule, all at its first atom
    has_isomers: bool = False  # it has a formula such as C4H9
    oddities: int = 0  # what chemists seldom mean: bonds between two heteroatoms, or a bond to spare


def plain_label(label: str) -> str:
    """Without subscripts, spaces and the hyphen of t-Bu."""
    return _MARKUP.sub("", unicodedata.normalize("NFKC", label).replace("−", "-"))


def as_a_straight_chain(label: str) -> str:
    def marked(match: re.Match[str]) -> str:
        carbons, hydrogens = int(match[1] or match[4]), int(match[2] or match[3])
        return f"n-C{carbons}H{hydrogens}" if carbons > 2 and hydrogens == 2 * carbons + 1 else match[0]

    return re.sub(r"(?<=[A-Z\d])(?=n-C)", "-", _ALKYL.sub(marked, label))


def is_placeholder(label: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(label))


def readings_of(label: str, bonds: int) -> list[Group]:
    """The ways to read a label whose atom has bonds of this total order."""
    if len(label) <= _LONGEST_LABEL:
        label = re.sub(r"\(CH2\)(\d\d?)", lambda match: "CH2" * int(match[1]), label)
    if len(label) > _LONGEST_LABEL:
        return []
    if label in _BRIDGES:
        return [Group(_BRIDGES[label], 2)] if bonds <= 2 else []
    return [
        group._replace(oddities=group.oddities + (group.bonds > bonds))
        for group in [*_read(label, False), *_read(label, True)]
        # Only on nitrogen is a hydrogen ever left out, so CSNH2 is not CH2-S-NH2.
        if group.bonds == bonds or (group.bonds > bonds and (not bonds or group.smiles[0] == "N"))
    ]


@lru_cache(maxsize=4096)
def _read(label: str, backwards: bool) -> list[Group]:
    groups = [*_as_an_end(label, backwards), *_after_a_link(label, backwards), *_on_a_hub(label, backwards)]
    return sorted(dict.fromkeys(groups), key=lambda group: group.oddities)[:_MOST_READINGS]


def _as_an_end(label: str, backwards: bool) -> Iterator[Group]:
    one_way = _ENDS_BACKWARDS if backwards else _ENDS_FORWARDS
    if label in one_way:
        yield Group(one_way[label], oddities=int(label == "CN"))  # CN alone is a nitrile
    elif label in _ENDS:
        yield Group(_ENDS[label])
    elif _ANY_GROUP.fullmatch(label):
        yield Group("*")
    elif match := _ALKYL.fullmatch(label):
        carbons, hydrogens = int(match[1] or match[4]), int(match[2] or match[3])
        if carbons and hydrogens == 2 * carbons + 1:
            yield Group("C" * carbons, has_isomers=carbons > 2 and label[0] != "n")


def _after_a_link(label: str, backwards: bool) -> Iterator[Group]:
    links = _LINKS_BACKWARDS if backwards else _LINKS
    for spelling, smiles in links.items():
        for rest in _single_bonded(_after(spelling, label, backwards), backwards):
            # So SOMe is a sulfoxide and not S-O-Me, and tBuOCONH has no N-O bond.
            is_odd = smiles[-1] in "ONS" and bool(_HETEROATOM_AT_ITS_BOND.match(rest.smiles))
            is_odd |= smiles.startswith("S(") and not rest.smiles  # and SO2H has its hydrogen on an oxygen
            yield Group(smiles + rest.smiles, 1, rest.has_isomers, is_odd + rest.oddities)


def _on_a_hub(label: str, backwards: bool) -> Iterator[Group]:
    for spelling, smiles, most_bonds in _HUBS:
        for groups in _substituents(_after(spelling, label, backwards), backwards, most_bonds - 1):
            branches = "".join(f"({group.smiles})" for group in groups if group.smiles)
            has_isomers, oddities = any(g.has_isomers for g in groups), sum(g.oddities for g in set(groups))
            yield Group(smiles + branches, most_bonds - len(groups), has_isomers, oddities)


def _substituents(text: str, backwards: bool, most: int) -> Iterator[list[Group]]:
    """Cut the text beside a hub into groups. Only the last may be longer than `Me2` or `(OH)2`."""
    if not text or not most:
        return
    yield from ([group] for group in _single_bonded(text, backwards))
    for length in range(1, min(len(text), 40) + 1):
        near, far = (text[-length:], text[:-length]) if backwards else (text[:length], text[length:])
        if not (item := _ITEM.fullmatch(near)):
            continue
        if near in (("OH", "CF3", "CH3") if backwards else ("HO", "F3C", "H3C")):  # so NHOMe has no hydroxyl
            continue
        name, times = item["inner"] or item["short"], int(item["times"] or 1)
        groups = _single_bonded(name, backwards) or _single_bonded(name, not backwards)
        if groups and times <= most:
            others = _substituents(far, backwards, most - times) if far else [[]]
            yield from ([group] * times + rest for rest in others for group in groups)


def _single_bonded(label: str, backwards: bool) -> list[Group]:
    return [group for group in _read(label, backwards) if group.bonds == 1] if label else []


def _after(spelling: str, label: str, backwards: bool) -> str:
    """What is left of the label once its side at the bond is read as `spelling`; empty if it cannot be."""
    rest = label.removesuffix(spelling) if backwards else label.removeprefix(spelling)
    return rest if rest != label else ""
