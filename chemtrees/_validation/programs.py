"""What other programs call their descriptors."""

from collections.abc import Iterable
from typing import NamedTuple

from chemtrees._indices.names import PROGRAM_HEADINGS
from chemtrees._indices.selection import chosen_index, listed

_CHI = ["chi0", "randic", *(f"chi{length}" for length in range(2, 8))]  # by the length of their paths
_OF_RDKIT = {"Chi0": "chi0", "Chi1": "randic", "AvgIpc": "avg_ipc", "Ipc": "ipc"}

# These weight each atom by its element and its bonds, so they are ours only for saturated hydrocarbons.
_WEIGHTED = {
    "mordred": {
        **{f"Xp-{length}dv": index for length, index in enumerate(_CHI)},
        **{"Xc-3dv": "chi3_cluster", "Xc-4dv": "chi4_cluster", "Xpc-4dv": "chi4_path_cluster"},
    },
    "RDKit": {
        **{f"Chi{length}{form}": index for length, index in enumerate(_CHI[:5]) for form in "nv"},
        **{f"Kappa{length}": f"kappa{length}" for length in range(1, 4)},
    },
    "PaDEL": {
        **{f"VP-{length}": index for length, index in enumerate(_CHI)},
        **{"VC-3": "chi3_cluster", "VC-4": "chi4_cluster", "VPC-4": "chi4_path_cluster"},
    },
}
WEIGHTING_ATOMS = {heading: index for headings in _WEIGHTED.values() for heading, index in headings.items()}

# For each heading, our index; or, where it is not an index of ours and could be taken for one, what it is.
HEADINGS = {
    "mordred": {
        **{
            heading: index
            for index, headings in PROGRAM_HEADINGS.items()
            for heading in headings.split()
            if heading not in _OF_RDKIT
        },
        "ABC": "abc",
        **_WEIGHTED["mordred"],
        "ABCGG": "the Graovac-Ghorbani index",
        "TopoShapeIndex": "Petitjean's shape index",
        "PetitjeanIndex": "Petitjean's number",
        "DetourIndex": "the detour index",
        "mZagreb1": "the first modified Zagreb index",
        "SZ": "the sum of the atomic numbers",
    },
    "RDKit": {
        "BalabanJ": "balaban_j",
        **_OF_RDKIT,
        **_WEIGHTED["RDKit"],
        "MolWt": "the molecular weight",
        "Phi": "Kier's flexibility index",
    },
    "PaDEL": {
        "WPATH": "wiener",
        "WPOL": "polarity",
        "Zagreb": "zagreb1",
        "ECCEN": "eccentric_connectivity",
        "topoDiameter": "diameter",
        "topoRadius": "radius",
        **{f"SP-{length}": index for length, index in enumerate(_CHI)},
        **{"SC-3": "chi3_cluster", "SC-4": "chi4_cluster", "SPC-4": "chi4_path_cluster"},
        **{f"MPC{length}": f"paths{length}" for length in range(2, 8)},
        **{f"Kier{length}": f"kappa{length}" for length in range(1, 4)},
        **_WEIGHTED["PaDEL"],
        "topoShape": "Petitjean's shape index",
        "nAtom": "the number of atoms",
    },
    "Dragon 5": {
        "W": "wiener",
        "Pol": "polarity",
        "ZM1": "zagreb1",
        "ZM2": "zagreb2",
        "J": "balaban_j",
        **{f"X{length}": index for length, index in enumerate(_CHI[:6])},
        "CSI": "eccentric_connectivity",
        "SMTI": "mti",
        "GMTI": "gutman",
        "HyDp": "hyper_wiener",
        "Har2": "harary",
        "w": "the detour index",
        "ww": "the hyper-detour index",
        "Har": "Dragon's other Harary index",
        "MW": "the molecular weight",
    },
    "later Dragon, and alvaDesc": {
        "Wi_D": "wiener",
        "Pol": "polarity",
        "WiA_D": "mean_distance",
        "H_D": "harary",
        "J_D": "balaban_j",
        "QW_L": "kirchhoff",
        "HyWi_D": "a logarithm of the hyper-Wiener index",
        "Wi_Dt": "the detour index",
    },
}


class Descriptor(NamedTuple):
    """What one function computes. `heading` is a program's name for it, if it has one."""

    index_name: str
    heading: str | None = None

    @classmethod
    def named(cls, name: object) -> "Descriptor":
        """Any index of ours, or a program's form of it that weights atoms, such as Chi2v."""
        if isinstance(name, str) and name.strip() in WEIGHTING_ATOMS:
            return cls(WEIGHTING_ATOMS[name.strip()], name.strip())
        return cls(chosen_index(name).choice)

    @property
    def weights_atoms(self) -> bool:
        return self.heading in WEIGHTING_ATOMS


def unweighted(wanted: str | Iterable[str]) -> list[str]:
    """A user's list of indices, with ours in place of each form that weights atoms."""
    return [WEIGHTING_ATOMS.get(str(item).strip(), item) for item in listed(wanted)]
