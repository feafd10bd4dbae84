"""The plain SMILES of an alkane, which has only C and brackets. Such text needs no chemistry toolkit."""

import re
from typing import NamedTuple

from chemtrees._graphs.neighbours import CARBON_VALENCE, neighbour_lists

_PLAIN = re.compile(r"C(?:\(?C|\))*")


class Alkane(NamedTuple):
    """Its atoms are numbered as the SMILES has them. Each but the first has an earlier one for its parent."""

    parents: list[int]
    neighbours: list[list[int]]

    @property
    def wiener(self) -> int:
        """Each bond counts for the pairs of atoms on its two sides."""
        sizes = [1] * len(self.parents)
        for atom in range(len(sizes) - 1, 0, -1):
            sizes[self.parents[atom]] += sizes[atom]
        return sum(size * (len(sizes) - size) for size in sizes)


def parents_in(smiles: str) -> list[int] | None:
    """For each atom, the earlier one that it is bonded to. None if a bracket has no partner."""
    parents: list[int] = []
    branch_points, current = [], -1
    for character in smiles:
        if character == "(":
            branch_points.append(current)
        elif character != ")":
            parents.append(current)
            current = len(parents) - 1
        elif branch_points:
            current = branch_points.pop()
        else:
            return None
    return None if branch_points else parents


def plain_alkane(smiles: str) -> Alkane | None:
    """None if the text is anything else, such as another molecule or a bad SMILES."""
    if not (_PLAIN.fullmatch(smiles) and (parents := parents_in(smiles))):
        return None
    neighbours = neighbour_lists(len(parents), zip(parents[1:], range(1, len(parents)), strict=True))
    return Alkane(parents, neighbours) if max(map(len, neighbours)) <= CARBON_VALENCE else None
