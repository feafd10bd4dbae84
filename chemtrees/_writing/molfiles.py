"""Write molfiles and SD records. Names and values are escaped, so that they cannot be taken for markup."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.kekule import in_a_kekule_form, kekulize_by_ring_system
from chemtrees._molecules.large_rings import is_large_with_rings, limit_ring_search
from chemtrees._molecules.stereo import centres_of, clear_directions
from chemtrees._writing.cells import one_line, plain

_QUADRUPLE_BOND = Chem.MolFromSmarts("*$*")
_MARKUP = ("$$$$", "$RXN", "$MDL", "$RDFILE", ">", "M  END")
_MOST_IN_V2000 = 999  # atoms or bonds

_Atom = tuple[str, float, float, float]
_Bond = tuple[int, int, int]  # its atoms, counted from 1, and its order


def molblock(mol: Chem.Mol) -> str:
    """The text of a molfile.

    It is V3000 past 999 atoms or bonds, or if a coordinate is too wide for V2000.
    """
    name = _as_text(one_line(mol.GetProp("_Name")))
    if mol.HasSubstructMatch(_QUADRUPLE_BOND):
        raise ChemtreesError(f"{brief(name)} has a quadruple bond, which no molfile can hold; use smi")
    mol.SetProp("_Name", name)
    # Without the chiral flag, marked centres mean a racemate. A molecule from a molfile keeps its own flag.
    if not mol.HasProp("_MolFileChiralFlag") and not len(mol.GetStereoGroups()) and centres_of(mol):
        mol.SetIntProp("_MolFileChiralFlag", 1)
    clear_directions(mol)  # or an open double bond beside a marked one would not be written as open
    too_wide = mol.GetNumAtoms() > 0 and abs(mol.GetConformer().GetPositions()).max() >= 9999
    if is_large := is_large_with_rings(mol):
        if mol.GetConformer().Is3D():  # a flat one met this limit when it was drawn
            limit_ring_search(mol)
        kekulize_by_ring_system(mol)
    return in_a_kekule_form(
        mol, partial(Chem.MolToMolBlock, kekulize=not is_large, forceV3000=bool(too_wide))
    )


def flat_alkane_molblock(name: str, bonds: Iterable[tuple[int, int]], points: Sequence[complex]) -> str:
    atoms = [("C", point.real, point.imag, 0.0) for point in points]
    return hydrocarbon_molblock(name, atoms, [(u + 1, v + 1, 1) for u, v in bonds], is_3d=False)


def hydrocarbon_molblock(name: str, atoms: list[_Atom], bonds: list[_Bond], is_3d: bool) -> str:
    """The text that `molblock` would give, where RDKit is slow: for many small alkanes, or a large tube."""
    lines = _v3000_lines if max(len(atoms), len(bonds)) > _MOST_IN_V2000 else _v2000_lines
    header = [_as_text(one_line(name)), f"     RDKit          {3 if is_3d else 2}D", ""]
    return "\n".join([*header, *lines(atoms, bonds), "M  END", ""])


def _v2000_lines(atoms: list[_Atom], bonds: list[_Bond]) -> Iterator[str]:
    yield f"{len(atoms):3}{len(bonds):3}  0  0  0  0  0  0  0  0999 V2000"
    for symbol, x, y, z in atoms:
        yield f"{x:10.4f}{y:10.4f}{z:10.4f} {symbol:3} 0{'  0' * 11}"
    for u, v, order in bonds:
        yield f"{u:3}{v:3}{order:3}  0"


def _v3000_lines(atoms: list[_Atom], bonds: list[_Bond]) -> Iterator[str]:
    yield "  0  0  0  0  0  0  0  0  0  0999 V3000"
    yield "M  V30 BEGIN CTAB"
    yield f"M  V30 COUNTS {len(atoms)} {len(bonds)} 0 0 0"
    yield "M  V30 BEGIN ATOM"
    for number, (symbol, x, y, z) in enumerate(atoms, start=1):
        yield f"M  V30 {number} {symbol} {x:.6f} {y:.6f} {z:.6f} 0"
    yield "M  V30 END ATOM"
    yield "M  V30 BEGIN BOND"
    for number, (u, v, order) in enumerate(bonds, start=1):
        yield f"M  V30 {number} {order} {u} {v}"
    yield "M  V30 END BOND"
    yield "M  V30 END CTAB"


def empty_molblock(name: str) -> str:
    mol = Chem.Mol()
    mol.SetProp("_Name", name)
    return molblock(mol)


def sd_record(block: str, fields: Mapping[str, object]) -> str:
    items = "".join(
        f">  <{_as_text(one_line(name))}>\n{_value(plain(value))}\n" for name, value in fields.items()
    )
    return f"{_as_text(block)}{items}$$$$\n"


def _value(text: str) -> str:
    """The text of an SD field. A blank line would end the value, so such a line gets a space."""
    return "".join(f"{_as_text(line) or ' '}\n" for line in text.splitlines()) or "\n"


def _as_text(line: str) -> str:
    return f" {line}" if line.startswith(_MARKUP) else line
