"""Some thousands of isomers of one size, whose indices are computed together."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from chemtrees._alkanes.naming import name_of_tree
from chemtrees._alkanes.skeletons import parents_in, plain_alkane
from chemtrees._errors import ChemtreesError
from chemtrees._graphs.edge_list import Array
from chemtrees._indices.by_parents import Trees
from chemtrees._indices.table import Index
from chemtrees._isomers.precise_values import computed

_VERTICES_IN_A_BATCH = 200_000  # enough to hide the cost of each call to numpy
ADVICE_FOR_NO_VALUE = 'choose other sizes, or leave such isomers out first, as in --where "n > 2 and ..."'
_LONGEST_SHOWN = 200  # characters of a name


class Source(Protocol):
    """Trees of one size, each with a position."""

    size: int

    def parents(self, positions: Array) -> Array: ...

    def smiles(self, positions: Array) -> list[str]: ...


class _Given:
    def __init__(self, smiles: Sequence[str]) -> None:
        self._smiles, self._parents = smiles, np.array([parents_in(text) for text in smiles])
        self.size = self._parents.shape[1]

    def parents(self, positions: Array) -> Array:
        return self._parents[positions]

    def smiles(self, positions: Array) -> list[str]:
        return [self._smiles[position] for position in positions.tolist()]


def batch_length(size: int) -> int:
    return _VERTICES_IN_A_BATCH // size


def name_of(smiles: str) -> str | None:
    """None for a skeleton that is not an alkane."""
    alkane = plain_alkane(smiles)
    return alkane and name_of_tree(alkane.neighbours)


def in_words(smiles: str) -> str:
    """How a message calls an isomer. The name of a huge one helps nobody."""
    name = name_of(smiles)
    return f"{name}, {smiles}" if name and len(name) <= _LONGEST_SHOWN else smiles


class Batch:
    def __init__(self, source: Source, positions: Array) -> None:
        self.source, self.positions, self.size = source, positions, source.size
        self._values: dict[Index, Array] = {}

    @classmethod
    def of(cls, smiles: Sequence[str]) -> "Batch":
        return cls(_Given(smiles), np.arange(len(smiles)))

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, rows: Array | slice) -> "Batch":
        part = Batch(self.source, self.positions[rows])
        part._values = {index: values[rows] for index, values in self._values.items()}
        if "trees" in vars(self) and len(part):
            part.trees = Trees(self.trees.parents[rows])
        return part

    def pieces(self) -> Iterator["Batch"]:
        """A long batch, cut into those of the usual length."""
        step = batch_length(self.size)
        return (self[start : start + step] for start in range(0, len(self), step))

    @cached_property
    def trees(self) -> Trees:
        return Trees(self.source.parents(self.positions))

    def smiles(self) -> list[str]:
        return self.source.smiles(self.positions)

    def values(self, index: Index) -> Array:
        """Exact integers, or floats. If the index has no value for an isomer, the error names the first."""
        if index not in self._values:
            try:
                values = computed(index, self.trees)
            except ChemtreesError as error:
                if len(self) == 1:
                    raise ChemtreesError(
                        f"no {index.name} for {in_words(self.smiles()[0])}: {error}; {ADVICE_FOR_NO_VALUE}"
                    ) from None
                middle = len(self) // 2
                values = np.concatenate([self[:middle].values(index), self[middle:].values(index)])
            self._values[index] = values if index.is_integer else values.astype(float)
        return self._values[index]
