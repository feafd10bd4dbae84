"""Our indices as RDKit descriptors."""

import math
from types import ModuleType
from typing import Any

from rdkit import Chem
from rdkit.Chem import Descriptors, rdMolDescriptors

from chemtrees._errors import ChemtreesError
from chemtrees._jobs.describe import describe
from chemtrees._jobs.evaluation import Values
from chemtrees._math.indices.table import INDICES, Number

_VERSION = "1.0.0"  # of the definitions, as RDKit versions its descriptors
_MOST_ATOMS_DESCRIBED_WHOLE = 200  # beyond, the indices cost more than the calls do
_CONTENTS = Chem.PropertyPickleOptions.NoConformers | Chem.PropertyPickleOptions.AtomProps  # labels count
_registered: list["_Property"] = []  # RDKit does not keep them alive
_latest: tuple[bytes, Values] = (b"", {})


def _value(mol: Chem.Mol, index: str) -> Number:
    """RDKit asks for one index at a time. The latest molecule is known by its contents, so an edit shows."""
    global _latest
    if not isinstance(mol, Chem.Mol) or mol.GetNumAtoms() > _MOST_ATOMS_DESCRIBED_WHOLE:
        return describe(mol, [index])[index]
    contents = mol.ToBinary(_CONTENTS)
    known_contents, values = _latest
    if contents != known_contents:
        values = describe(mol)
        _latest = contents, values
    return values[index]


class _Descriptor:
    """NaN stands for undefined: in RDKit's lists, one exception would lose the other descriptors."""

    version = _VERSION

    def __init__(self, index: str) -> None:
        self.index, self.__doc__ = index, INDICES[index].definition

    def __call__(self, mol: Chem.Mol) -> Number:
        try:
            return _value(mol, self.index)
        except ChemtreesError:
            return math.nan


class _DescriptorBeforeImport(_Descriptor):
    """Passes on what it lacks to the module that RDKit imported under the same name."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(vars(Descriptors)[self.index], name)


class _Property(Descriptors.PropertyFunctor):  # type: ignore[misc]
    def __init__(self, index: str) -> None:
        super().__init__(index, _VERSION)
        self.descriptor = _Descriptor(index)

    def __call__(self, mol: Chem.Mol) -> float:
        return float(self.descriptor(mol))


def register_with_rdkit() -> None:
    """Add the indices, under their own names, to RDKit's `Properties` and `CalcMolDescriptors`.

    An undefined value is NaN there. A name that is taken is left alone, so a second call changes nothing.

    Examples
    --------
    >>> import chemtrees as ct
    >>> from rdkit.Chem import Descriptors, MolFromSmiles
    >>> ct.register_with_rdkit()  # doctest: +SKIP
    >>> Descriptors.CalcMolDescriptors(MolFromSmiles("CCCC"))["wiener"]  # doctest: +SKIP
    10
    """
    properties = set(rdMolDescriptors.Properties.GetAvailableProperties())
    descriptors = dict(Descriptors.descList)
    for name in INDICES:
        if name not in properties:
            _registered.append(_Property(name))
            rdMolDescriptors.Properties.RegisterProperty(_registered[-1])
        if name not in descriptors:
            Descriptors.descList.append((name, _Descriptor(name)))
            _show_on_module(name)


def _show_on_module(name: str) -> None:
    """MoleculeDescriptors looks each descriptor up as an attribute of `Descriptors`."""
    if not isinstance(vars(Descriptors).get(name), ModuleType):
        setattr(Descriptors, name, _Descriptor(name))
        return
    # `abc` is RDKit's own import. A property on the module's class answers those who ask from outside, while
    # RDKit's functions read their globals and still find the real module. What remains: from outside,
    # `Descriptors.abc` is not `collections.abc` itself, as that one name has to be callable.
    descriptor = _DescriptorBeforeImport(name)
    Descriptors.__class__ = type("module", (type(Descriptors),), {name: property(lambda _: descriptor)})
