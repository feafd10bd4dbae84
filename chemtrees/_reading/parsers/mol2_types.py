"""The atom types that a MOL2 file may have, and what each says of its atom.

A record has Sybyl's types, such as `C.ar`, or those of force fields, such as GAFF's `ca`. One record may hold
several force fields, as for a protein with its ligand. In all of them, a type starts with its
element or does not spell one.
"""

import re
from collections.abc import Sequence

from chemtrees._molecules.shorthand.labels import ELEMENTS

# Ions whose types do not spell them, in the spelling of AMBER's other ions.
_IONS = {"IP": "Na+", "IM": "Cl-", "C0": "Ca2+"}
_IONS |= {"LIT": "Li+", "SOD": "Na+", "POT": "K+", "RUB": "Rb+", "CES": "Cs+", "CLA": "Cl-"}
_IONS |= {"MAG": "Mg2+", "CAL": "Ca2+", "BAR": "Ba2+", "CAD": "Cd2+"}
_IONS |= {f"{name}D": ion for name, ion in _IONS.items() if len(name) == 3}  # with a Drude particle
_IONS |= {"LID": "Li+", "RBD": "Rb+", "CSD": "Cs+", "SRD": "Sr2+", "BAD": "Ba2+", "ZND": "Zn2+"}
_IONS |= {"FAD": "F-", "BRAD": "Br-", "IAD": "I-"}

# Types whose atoms have only single bonds, one double or aromatic bond, and a triple bond or two double ones.
_SP3 = (
    r"\w+\.[34]|c[356xy]|n[34789]|[os]h"  # Sybyl and GAFF
    r"|C[TX8]\w*|[23X]C|Cg|CH[1-3]|C[23]|N3|[OS]H1?|Oh"  # AMBER, GLYCAM, CHARMM and united atoms
    r"|C[GD]3\w+|[ON]G3\w+"  # CGenFF and Drude
)
_SP2 = (
    r"\w+\.(2|ar|co2|cat)|c[2ac-fpqsuvz]?|n[2b-fo]|[os]"
    r"|C[ABCKNOQRVW*]?|N[BC]|O2?"
    r"|CG2\w+|[NO]G2[DNOP]\d|NG2R[56]0"
)
_SP = r"\w+\.1|c[1gh]|n1|CZ|[CN]G1\w+"

_DUMMIES = {"Du", "Dum", "Any", "Hal", "Het", "Hev", "*", "R", "Xx"}
_HEAVY_HYDROGENS = {"D", "T"}
_DOTTED = re.compile(r"([A-Za-z]+)\.\w+(\.\w+)?")


def is_massless(atom_type: str) -> bool:
    """A lone pair, the extra charge of a water model and a Drude particle are not atoms."""
    return bool(re.fullmatch(r"(?i:LP\w*|EPW?)|MW|DRUD|DOH2|DF2", atom_type))


def has_force_field_types(types: Sequence[str]) -> bool:
    """Only Sybyl's types have a dot, and the plain symbols of elements go with them."""
    are_elements = all(atom_type in ELEMENTS | _DUMMIES | _HEAVY_HYDROGENS for atom_type in set(types))
    return not are_elements and not any(map(_DOTTED.fullmatch, types))


def stated_element(atom_type: str) -> str | None:
    """The element of a type that can mean nothing else: one with a dot, or a dummy atom, which is `*`."""
    dotted = _DOTTED.fullmatch(atom_type)
    symbol = (dotted[1] if dotted else atom_type).title()
    if symbol in _DUMMIES:
        return "*"
    if symbol in _HEAVY_HYDROGENS:
        return "H"
    return symbol if dotted and symbol in ELEMENTS else None


def ion_of(atom_type: str) -> tuple[str, int] | None:
    """The element and charge of an atom without bonds, from a type such as `Zn2+`, `FE3P` or `SOD`."""
    match = re.fullmatch(r"([A-Za-z]{1,2})([1-4]?)([-+]|(?<=\d)P)", _IONS.get(atom_type.upper(), atom_type))
    if not match or match[1].title() not in ELEMENTS:
        return None
    size = int(match[2] or 1)
    return match[1].title(), -size if match[3] == "-" else size


def extra_bond_orders(types: Sequence[str]) -> list[int | None]:
    """For each atom, how far its type says that its bonds go beyond single ones: 0 for sp3, and 2 for sp.

    It is None where the type does not say. A plain `C` says so only as AMBER's type of a carbonyl carbon.
    """
    telling_types = set(types) if has_force_field_types(types) else set(types) - ELEMENTS
    extra = {
        atom_type: orders
        for orders, pattern in enumerate([_SP3, _SP2, _SP])
        for atom_type in telling_types
        if re.fullmatch(pattern, atom_type)
    }
    return [extra.get(atom_type) for atom_type in types]
