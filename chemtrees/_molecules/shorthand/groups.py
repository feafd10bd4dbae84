"""What a label such as COOH, MeO or NHBoc stands for.

A label is read outwards from its bond: links, and then an end group. It may be spelled in either direction.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_LONGEST_LABEL = 200


def _by_spelling(table: dict[str, str]) -> dict[str, str]:
    return {spelling: smiles for spellings, smiles in table.items() for spelling in spellings.split()}


# Each SMILES starts at the atom that takes the bond. These are our own and not RDKit's, which has
# sec-butyl under iBu and 2-pentyl under iPent.
# fmt: off
_ENDS = _by_spelling({
    "H": "", "F": "F", "Cl": "Cl", "Br": "Br", "I": "I",
    "OH HO": "O", "NH2 H2N": "N", "CF3 F3C": "C(F)(F)F",
    "Me CH3 H3C": "C", "Et": "CC", "Pr nPr": "CCC", "iPr Pri": "C(C)C", "cPr": "C1CC1",
    "Bu nBu": "CCCC", "iBu": "CC(C)C", "sBu secBu": "C(C)CC", "tBu tertBu But": "C(C)(C)C",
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
    "CN": "C#N", "NC": "[N+]#[C-]", "NO2 O2N": "[N+](=O)[O-]", "NO ON": "N=O", "N3": "N=[N+]=[N-]",
    "NCO": "N=C=O", "NCS": "N=C=S", "CHO OHC": "C=O", "CCH HCC": "C#C", "C2F5": "C(F)(F)C(F)(F)F",
    "O-": "[O-]", "CO2- COO- -OOC -O2C": "C(=O)[O-]", "SO3- -O3S": "S(=O)(=O)[O-]",
    "NH3+": "[NH3+]", "NMe3+": "[N+](C)(C)C", "PO3H2 H2O3P": "P(=O)(O)O", "N(OH)CH3": "N(C)O",
})
_ENDS_BACKWARDS = {"NC": "C#N", "CN": "[N+]#[C-]", "OCN": "N=C=O", "SCN": "N=C=S"}
# The rest of the group is appended to a link's SMILES.
_SHARED_LINKS = {
    "O": "O", "S": "S", "NH": "N", "CH2": "C", "CF2": "C(F)(F)", "CO C(O) C(=O)": "C(=O)",
    "SO2": "S(=O)(=O)", "SO S(O)": "S(=O)",
}
_LINKS = _by_spelling({**_SHARED_LINKS, "CO2": "C(=O)O", "SO3": "S(=O)(=O)O", "CH=CH": "C=C"})
_LINKS_BACKWARDS = _by_spelling({
    **_SHARED_LINKS, "HN": "N", "H2C": "C", "F2C": "C(F)(F)", "OC (O)C": "C(=O)", "O2C": "C(=O)O",
    "CO2": "OC(=O)", "O2S": "S(=O)(=O)", "O3S": "S(=O)(=O)O",
})
# An atom that carries several equal groups, as in NMe2 and B(OH)2, with the most bonds that it can have.
_HUBS = {
    "C": ("C", 4), "CH": ("C", 3), "N": ("N", 3), "B": ("B", 3), "P": ("P", 4), "Si": ("[Si]", 4),
    "Sn": ("[Sn]", 4), "P(O)": ("P(=O)", 3), "PO": ("P(=O)", 3),
}
# fmt: on
_BRIDGES = _by_spelling({"CO C=O C(O) C(=O)": "C=O", "SO2": "S(=O)=O", "SO S(O)": "S=O", "HN": "N"})
_ALKYL = re.compile(r"n?C(\d\d?)H(\d{1,3})|H(\d{1,3})C(\d\d?)")
_REPEATED = re.compile(r"\((.+)\)([23]?)|([a-z]*[A-Z][a-z]*)([23]?)|(O[A-Z][a-z]*|C[FH]3)")
_MARKUP = re.compile(r"</?su[bp]>|\\[Ssn]|[\s^]|_p$|(?<=[a-z])-(?=[A-Z])")
_PLACEHOLDER = re.compile(
    r"_?(R[#a-z]?|AP|[AQMX]H?|[EGLWYZ]|Ar|Het|Alk|Alkyl|Aryl|Hal|Pol|Mod|PG|LG|Nu|star|\*)?\d*['′\"]*(_e)?"
)


class Group(NamedTuple):
    smiles: str
    most_bonds: int = 1  # all at its first atom
    is_guess: bool = False  # a formula such as C4H9, which other isomers share


def plain_label(label: str) -> str:
    """Without subscripts, spaces and the hyphen of t-Bu."""
    return _MARKUP.sub("", unicodedata.normalize("NFKC", label).replace("−", "-"))


def is_placeholder(label: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(label))


def group_of(label: str) -> Group | None:
    if len(label) > _LONGEST_LABEL:
        return None
    if label in _BRIDGES:
        return Group(_BRIDGES[label], most_bonds=2)
    label = re.sub(r"\(CH2\)(\d\d?)", lambda match: "CH2" * int(match[1]), label)
    if len(label) > _LONGEST_LABEL:
        return None
    return _read(label, backwards=False) or _read(label, backwards=True)


@lru_cache(maxsize=4096)
def _read(label: str, backwards: bool) -> Group | None:
    if backwards and label in _ENDS_BACKWARDS:
        return Group(_ENDS_BACKWARDS[label])
    if label in _ENDS:
        return Group(_ENDS[label])
    if match := _ALKYL.fullmatch(label):
        carbons, hydrogens = int(match[1] or match[4]), int(match[2] or match[3])
        if carbons and hydrogens == 2 * carbons + 1:
            return Group("C" * carbons, is_guess=carbons > 2 and label[0] != "n")
    for spelling, smiles in (_LINKS_BACKWARDS if backwards else _LINKS).items():
        rest = _after(spelling, label, backwards)
        if rest and (group := _read(rest, backwards)) and group.most_bonds == 1:
            return group._replace(smiles=smiles + group.smiles)
    for spelling, (smiles, bonds) in _HUBS.items():
        if match := _REPEATED.fullmatch(_after(spelling, label, backwards)):
            inner, times = match[1] or match[3] or match[5], int(match[2] or match[4] or 1)
            group = _read(inner, backwards) or _read(inner, not backwards)
            if group and group.most_bonds == 1 and times < bonds:
                branches = f"({group.smiles})" * times if group.smiles else ""
                return Group(smiles + branches, bonds - times, group.is_guess)
    return None


def _after(spelling: str, label: str, backwards: bool) -> str:
    """What is left of the label once its side at the bond is read as `spelling`; empty if it cannot be."""
    rest = label.removesuffix(spelling) if backwards else label.removeprefix(spelling)
    return rest if rest != label else ""
