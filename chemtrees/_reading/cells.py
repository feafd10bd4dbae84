"""What one cell of a table holds."""

import re
from functools import lru_cache

from rdkit import Chem

from chemtrees._molecules.parsing import raw_smiles
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._reading.parsers.notations import Notation

_SMILES_TOKENS = re.compile(
    r"(?=[\[(*A-Za-z])(?:\[[^\]\s]*+\]?|Cl|Br|[BCNOPSFIbcnops*\d%()=#$:/\\.~<>@+-])++(?:\s+\|.*\|)?"
)
_LONGEST_PARSED = 1000
# Excel's error values in any language, and its sign for a narrow column.
_ERROR_VALUE = re.compile(r"#(N/?[ABDV]|Н/Д|[^\s#]+[!?]|GETTING_DATA|#{3,})")
NO_VALUE = "#FORMULA_WITHOUT_VALUE!"  # stands for a formula that no spreadsheet has computed yet
_MISSING = re.compile(r"(?i)n/?a|n\.?d\.?|n\.a\.|nan|none|null|[-–?]+|")
# As in 6.87E+10, 6.87×10^10, 6.87 x 10^{10} and 6.87·10¹⁰. Each group is one way to write the exponent.
POWER_OF_TEN = re.compile(
    r"\s*(?:[eE]([+-]?\d+)|(?:[×xX*·⋅]|\\times|\\cdot)\s*10"
    r"(?:(?:\^|\*\*)[{(]?([+−-]?\d+)[})]?|([⁺⁻]?[⁰¹²³⁴-⁹]+)))"
)
FRACTION = re.compile(r"[+-]?(?:(?P<whole>\d{1,300}) +)?(?P<above>\d{1,300}) ?[/⁄] ?(?P<below>\d{1,300})")
_NUMBER = re.compile(
    rf"\$?(?:[<>≤≥~=]* ?[+−-]?[\d.,'’\s]*\d[.,]?(?:{POWER_OF_TEN.pattern})?|{FRACTION.pattern})\$?"
)
# Plain letters go only up to d: 3e may be a broken 3e5, and 5k may be 5000. A raised digit is a power.
_FOOTNOTE = r"[*∗†‡§¶ᵃᵇᶜᵈᵉᶠᵍʰ]|\$?\^\{?[a-h*]\}?\$?|\[(?:[a-h]|\d[\d,– -]{0,20})\]|\([a-h]\)"
_WITH_FOOTNOTES = re.compile(
    rf"(.{{0,400}}?[\d⁰¹²³⁴-⁹}}])(?: ?[a-d](?:,[a-d])*|(?:[ ,]?(?:{_FOOTNOTE})){{1,4}})"
)
_FLAG = re.compile(r"[A-Z]|NO|ON|OFF")


def notation_of(cell: str) -> Notation:
    if cell.startswith("InChI="):
        return Notation.INCHI
    return Notation.MOLFILE if "\n" in cell and re.search("M  END|V[23]000", cell) else Notation.SMILES


def resembles_structure(cell: str) -> bool:
    """Whether the cell looks as if it was meant as a structure, though it may have a mistake."""
    return notation_of(cell) is not Notation.SMILES or bool(_SMILES_TOKENS.fullmatch(cell))


def is_structure(cell: str) -> bool:
    if (notation := notation_of(cell)) is not Notation.SMILES:
        return notation is Notation.MOLFILE or not re.search(r"\s", cell)
    return resembles_structure(cell) and (len(cell) > _LONGEST_PARSED or _parses(cell))


@lru_cache(maxsize=1024)
def _parses(cell: str) -> bool:
    # Words such as "no" and "con" parse, but their aromatic atoms have no ring.
    if cell.isalpha() and re.search("[bcnops]", cell):
        return False
    try:
        with quiet_rdkit:
            return raw_smiles(cell) is not None
    except Exception:  # the record of this row will report the error
        return False


def is_flag(cell: str) -> bool:
    """Whether the cell is a yes, a no or a grade. `N`, `NO` and `C` are valid SMILES too."""
    return bool(_FLAG.fullmatch(cell))


def is_error_value(cell: str) -> bool:
    return bool(_ERROR_VALUE.fullmatch(cell))


def is_missing(cell: str) -> bool:
    return is_error_value(cell) or bool(_MISSING.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Whether it looks like a number, with any marks and separators. A fraction or a bound (>100) counts."""
    return bool(_NUMBER.fullmatch(cell))


def without_footnote(cell: str) -> str:
    """The number in `10a`, `14*` or `100 [12]`. Any other cell comes back as it is."""
    if cell[:1].isalpha() or cell[-1:].isdigit():
        return cell
    marked = _WITH_FOOTNOTES.fullmatch(cell)
    return marked[1] if marked and is_number(marked[1]) else cell


def constitution(cell: str) -> str | None:
    """A canonical SMILES without stereochemistry, or None if the cell does not parse."""
    if notation_of(cell) is not Notation.SMILES or len(cell) > _LONGEST_PARSED or not is_structure(cell):
        return None
    try:
        with quiet_rdkit:
            return Chem.MolToSmiles(Chem.MolFromSmiles(cell), isomericSmiles=False)
    except Exception:
        return None
