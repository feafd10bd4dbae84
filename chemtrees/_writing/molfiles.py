"""Write molfiles and SD records. Names and values are escaped, so that they cannot be taken for markup."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.kekule import in_a_kekule_form, kekulize_by_ring_system
from chemtrees._molecules.large_rings import is_large_with_rings, limit_ring_search
from chemtrees._molecules.stereo import centres_of, clear_directions
from chemtrees._writing.cells import one_line, plain

_QUADRUPLE_BOND = Chem.MolFromSmarts("*$*")
_MARKUP = ("$$$$", ">", "M  END")


def molblock(mol: Chem.Mol) -> str:
    """The text of a molfile.

    It is V3000 past 999 atoms or bonds, or if a coordinate is too wide for V2000.
    """
    name = one_line(mol.GetProp("_Name"))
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
    """The text that `molblock` would give for a small alkane.

    Making an RDKit molecule costs more than this.
    """
    counts = f"{len(points):3}{len(points) - 1:3}  0  0  0  0  0  0  0  0999 V2000\n"
    atom_end = f"    0.0000 C   0{'  0' * 11}\n"
    atom_lines = "".join(f"{point.real:10.4f}{point.imag:10.4f}{atom_end}" for point in points)
    bond_lines = "".join(f"{u + 1:3}{v + 1:3}  1  0\n" for u, v in bonds)
    return f"{one_line(name)}\n     RDKit          2D\n\n{counts}{atom_lines}{bond_lines}M  END\n"


def empty_molblock(name: str) -> str:
    mol = Chem.Mol()
    mol.SetProp("_Name", name)
    return molblock(mol)


def sd_record(block: str, fields: Mapping[str, object]) -> str:
    items = "".join(f">  <{one_line(name)}>\n{_value(plain(value))}\n" for name, value in fields.items())
    return f"{_as_text(block)}{items}$$$$\n"


def _value(text: str) -> str:
    """The text of an SD field. A blank line would end the value, so such a line gets a space."""
    return "".join(f"{_as_text(line) or ' '}\n" for line in text.splitlines()) or "\n"


def _as_text(line: str) -> str:
    return f" {line}" if line.startswith(_MARKUP) else line
