"""Our indices as RDKit descriptors."""

import math

from rdkit import Chem
from rdkit.Chem import Descriptors, rdMolDescriptors

from chemtrees._errors import ChemtreesError
from chemtrees._jobs.describe import describe
from chemtrees._math.indices.table import INDICES, Number

_VERSION = "1.0.0"  # of the definitions, as RDKit versions its descriptors
_registered: list["_Property"] = []  # RDKit does not keep them alive


class _Descriptor:
    """NaN stands for undefined: in RDKit's lists, one exception would lose the other descriptors."""

    version = _VERSION

    def __init__(self, index: str) -> None:
        self.index = index

    def __call__(self, mol: Chem.Mol) -> Number:
        try:
            return describe(mol, [self.index])[self.index]
        except ChemtreesError:
            return math.nan


class _Property(Descriptors.PropertyFunctor):  # type: ignore[misc]
    def __init__(self, index: str) -> None:
        super().__init__(index, _VERSION)
        self.descriptor = _Descriptor(index)

    def __call__(self, mol: Chem.Mol) -> float:
        return float(self.descriptor(mol))


def register_with_rdkit() -> None:
    """Add every index, under its own name, to RDKit's `Properties` and `CalcMolDescriptors`.

    A name that is taken is left alone, so a second call changes nothing.
    """
    properties = set(rdMolDescriptors.Properties.GetAvailableProperties())
    descriptors = dict(Descriptors.descList)
    for name in INDICES:
        if name not in properties:
            _registered.append(_Property(name))
            rdMolDescriptors.Properties.RegisterProperty(_registered[-1])
        if name not in descriptors:
            Descriptors.descList.append((name, _Descriptor(name)))
            # MoleculeDescriptors finds each listed name on the module. There `abc` is already an import,
            # so our function takes over its attributes.
            attribute = _Descriptor(name)
            vars(attribute).update(getattr(getattr(Descriptors, name, None), "__dict__", {}))
            setattr(Descriptors, name, attribute)
