"""What other programs call their columns. Case matters: Dragon's W is Wiener's index, and w is not."""

from typing import NamedTuple

from chemtrees._errors import plain_name
from chemtrees._indices.table import INDICES
from chemtrees._validation.tools import MORDRED

# For each heading, our index; or, where it is no index of ours and could be taken for one, what it is.
HEADINGS = {
    "mordred": {
        **{name: index for index, (_, name) in MORDRED.items()},
        "Xp-1d": "randic",
        "ABCGG": "the Graovac-Ghorbani index",
        "TopoShapeIndex": "Petitjean's shape index",
        "PetitjeanIndex": "Petitjean's number",
        "DetourIndex": "the detour index",
        "mZagreb1": "the first modified Zagreb index",
        "mZagreb2": "the second modified Zagreb index",
    },
    "RDKit": {"BalabanJ": "balaban_j", "Chi1": "randic", "MolWt": "the molecular weight"},
    "PaDEL": {
        "WPATH": "wiener",
        "WPOL": "polarity",
        "Zagreb": "zagreb1",
        "ECCEN": "eccentric_connectivity",
        "topoDiameter": "diameter",
        "topoRadius": "radius",
        "SP-1": "randic",
        "topoShape": "Petitjean's shape index",
        "nAtom": "the number of atoms",
    },
    "Dragon 5": {
        "W": "wiener",
        "Pol": "polarity",
        "ZM1": "zagreb1",
        "ZM2": "zagreb2",
        "J": "balaban_j",
        "X1": "randic",
        "CSI": "eccentric_connectivity",
        "GMTI": "gutman",
        "HyDp": "hyper_wiener",
        "Har2": "harary",
        "w": "the detour index",
        "Har": "Dragon's other Harary index",
        "SMTI": "Schultz's molecular topological index",
        "MW": "the molecular weight",
    },
    "later Dragon, and alvaDesc": {
        "Wi_D": "wiener",
        "WiA_D": "mean_distance",
        "H_D": "harary",
        "J_D": "balaban_j",
        "QW_L": "kirchhoff",
        "HyWi_D": "a logarithm of the hyper-Wiener index",
        "Wi_Dt": "the detour index",
    },
}

_EXACTLY = {heading: meaning for program in HEADINGS.values() for heading, meaning in program.items()}
# A short heading in another case may be another descriptor. A long one is the same, retyped.
_LOOSELY = {
    **{
        plain_name(heading): meaning
        for heading, meaning in _EXACTLY.items()
        if len(heading) > 3 and "_" not in heading
    },
    **{plain_name(index) + suffix: index for index in INDICES for suffix in ("", "index")},
    **{"zm1": "zagreb1", "zm2": "zagreb2", "mw": "the molecular weight"},
}


class Meaning(NamedTuple):
    """Both are None for a heading that is not known."""

    index_name: str | None = None
    other: str | None = None


def meaning_of(heading: str) -> Meaning:
    if heading.lower().startswith("expected"):  # must never be judged in the tool's place
        return Meaning(other="the suite's own answer")
    meaning = _EXACTLY.get(heading) or _LOOSELY.get(plain_name(heading))
    return Meaning(index_name=meaning) if meaning in INDICES else Meaning(other=meaning)


def heads_values(heading: str) -> bool:
    return any(meaning_of(heading))
