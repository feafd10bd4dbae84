"""Our indices as RDKit descriptors."""

import math
import sys
from collections.abc import Iterable
from types import ModuleType
from typing import Any

from rdkit import Chem
from rdkit.Chem import Descriptors, rdMolDescriptors

from chemtrees._describe.evaluation import Request, Values, evaluate
from chemtrees._indices.selection import chosen_indices
from chemtrees._indices.table import Index, Number

_VERSION = "1.0.0"  # of the definitions, as RDKit versions its descriptors
_MOST_ATOMS_DESCRIBED_WHOLE = 200  # for larger molecules, only the index asked for is computed
_CONTENTS = Chem.PropertyPickleOptions.NoConformers | Chem.PropertyPickleOptions.AtomProps  # labels count
_registered: list["_Property"] = []  # RDKit does not keep them alive
_indices: list[Index] = []
_latest: tuple[object, Values] = (None, {})


def _value(mol: Chem.Mol, index: Index) -> Number | None:
    """One index of one molecule. RDKit asks for each in turn, so all are computed at once and remembered.

    The latest molecule is recognised by its contents and not by identity, so that an edited one gets new
    values.
    """
    global _latest
    if not isinstance(mol, Chem.Mol) or mol.GetNumAtoms() > _MOST_ATOMS_DESCRIBED_WHOLE:
        return evaluate([mol], Request([index]))[0].values.get(index.name)
    wanted = _indices if index in _indices else [index]  # a descriptor may have come here in a pickle
    question = mol.ToBinary(_CONTENTS), tuple(wanted)
    known_question, values = _latest
    if question != known_question:
        values = evaluate([mol], Request(wanted))[0].values
        _latest = question, values
    return values.get(index.name)


class _Descriptor:
    """One index as an RDKit descriptor.

    It returns NaN where it has no value, since an exception would lose all the other descriptors.
    """

    version = _VERSION

    def __init__(self, index: Index) -> None:
        self.index, self.__doc__ = index, index.definition

    def __call__(self, mol: Chem.Mol) -> Number:
        value = _value(mol, self.index)
        return math.nan if value is None else value


class _DescriptorBeforeImport(_Descriptor):
    """A descriptor whose name RDKit also uses for a module. It forwards that module's attributes."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(vars(Descriptors)[self.index.name], name)


class _Property(Descriptors.PropertyFunctor):  # type: ignore[misc]
    def __init__(self, index: Index) -> None:
        super().__init__(index.name, _VERSION)
        self.descriptor = _Descriptor(index)

    def __call__(self, mol: Chem.Mol) -> float:
        value = self.descriptor(mol)
        return float(value) if abs(value) <= sys.float_info.max else math.nan


def register_with_rdkit(indices: str | Iterable[str] | None = None) -> None:
    """Add the indices, under their own names, to RDKit's `Properties` and `CalcMolDescriptors`.

    An undefined value is NaN there. A name that is taken is left alone, so a second call changes nothing.

    Parameters
    ----------
    indices : str or iterable of str, optional
        As for `describe`: by default the sixteen, and more with `all,extra,kier_hall`.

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
    for index in chosen_indices(indices):
        name = index.name
        if name not in [known.name for known in _indices]:
            _indices.append(index)
        if name not in properties:
            _registered.append(_Property(index))
            rdMolDescriptors.Properties.RegisterProperty(_registered[-1])
        if name not in descriptors:
            Descriptors.descList.append((name, _Descriptor(index)))
            _show_on_module(name, index)


def _show_on_module(name: str, index: Index) -> None:
    """MoleculeDescriptors looks each descriptor up as an attribute of `Descriptors`."""
    if not isinstance(vars(Descriptors).get(name), ModuleType):
        setattr(Descriptors, name, _Descriptor(index))
        return
    # RDKit's module imports `collections.abc` as `abc`, which is also the name of an index. Its own functions
    # must still find that module, and they read it from their globals. So the globals stay as they are, and
    # the module object gets a new class with a property, which only an access from outside goes through.
    descriptor = _DescriptorBeforeImport(index)
    attributes = {name: property(lambda _module: descriptor)}
    module_class_with_the_property = type("module", (type(Descriptors),), attributes)
    Descriptors.__class__ = module_class_with_the_property
