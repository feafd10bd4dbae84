"""The molecules of a family's members, or why a member is not one. Their numbers are in `Members`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, Protocol

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._members.chains.fused_structures import Assembly
from chemtrees._members.chains.fused_units import FusedUnit
from chemtrees._members.members import Members
from chemtrees._members.rule_members import RuleMembers, member_tree
from chemtrees._members.rules import shared_tree
from chemtrees._members.rules.origins import Use, references_of_vertices, uses_in
from chemtrees._members.rules.shared_tree import Tree
from chemtrees._molecules.smiles.tree_smiles import NoMolecule, smiles_chunks
from chemtrees._writing.collector import collector_paused
from chemtrees._writing.formats import FORMATS, Style, needs_molecules
from chemtrees._writing.structures import MemberStructure, Structure

if TYPE_CHECKING:
    from rdkit import Chem

    from chemtrees._molecules.stereo import Stereo
    from chemtrees._referee.stated.stated_members import StatedMembers

Edges = Iterable[tuple[int, int]]

_ADVICE = "Use skeleton=True (--skeleton) to write such atoms as *"


class Molecules(ABC):
    """Each method takes an order that `Members` has admitted: for building, except in `is_alkane`."""

    def __init__(self, members: Members) -> None:
        self.members = members

    @abstractmethod
    def graph(self, order: Any) -> tuple[int, Edges]:
        """The number of vertices, and the edges with each vertex's children from left to right."""

    @abstractmethod
    def smiles(self, order: Any, skeleton: bool) -> str: ...

    @abstractmethod
    def structures(
        self, orders: list[Any], format_name: str, style: Style, skeleton: bool
    ) -> Sequence[Structure]:
        """These members, ready to be written. All are made first, so that an error never follows output."""

    @abstractmethod
    def is_alkane(self, order: Any) -> bool: ...

    @abstractmethod
    def skeleton_smiles(self, order: Any) -> str | None:
        """Its SMILES with a star for each atom that is over its valence. None if only its graph is known."""


class NoMolecules(Molecules):
    """A family that is only a stated edge partition has none."""

    members: StatedMembers

    def _refuse(self, *arguments: object, **options: object) -> NoReturn:
        self.members.refuse("no structure")

    graph = smiles = structures = is_alkane = skeleton_smiles = _refuse


class StereoSource(Protocol):
    """Where a family's stereochemistry comes from: its rules, or its repeat unit."""

    def has_marks(self, in_3d: bool) -> bool: ...

    def stereo(self, uses: Sequence[Use], mol: Chem.Mol, in_3d: bool) -> Stereo: ...


class RulesStereo(NamedTuple):
    is_marked: bool

    def has_marks(self, in_3d: bool) -> bool:
        return self.is_marked

    def stereo(self, uses: Sequence[Use], mol: Chem.Mol, in_3d: bool) -> Stereo:
        from chemtrees._molecules.polymers.member_marks import marks_of_rules

        return marks_of_rules(uses).stereo_in(mol)


class _Built(NamedTuple):
    """One member. `fault` is a reason why it is not a molecule that writing its SMILES would not find."""

    tree: Tree | None
    uses: Callable[[], Sequence[Use]]
    parts: Callable[[], Sequence[int | None]] = list
    fault: str | None = None
    is_cyclic: bool = False


class _TreeMolecules(Molecules):
    """Molecules that are stored as their spanning trees, and whose SMILES we write ourselves."""

    def __init__(self, members: Members, stereo: StereoSource, newest_child_first: bool = False) -> None:
        super().__init__(members)
        self._stereo, self._newest_child_first = stereo, newest_child_first

    @abstractmethod
    def _built(self, order: int) -> _Built: ...

    def _cause(self, problem: NoMolecule) -> str:
        return str(problem)

    def graph(self, order: int) -> tuple[int, Edges]:
        edges = shared_tree.edges(self._built(order).tree)
        if self._newest_child_first:
            edges.reverse()
        return self.members.exact("size", order), edges

    def smiles(self, order: int, skeleton: bool) -> str:
        if self._stereo.has_marks(in_3d=False):
            return "".join(self._structure(order, skeleton, in_3d=False).smiles())
        return self._unmarked_smiles(self._built(order), order, skeleton)

    def skeleton_smiles(self, order: int) -> str:
        return self._unmarked_smiles(self._built(order), order, skeleton=True)

    def structures(
        self, orders: list[int], format_name: str, style: Style, skeleton: bool
    ) -> Sequence[MemberStructure]:
        skeleton = skeleton or not needs_molecules(format_name, style)
        in_3d = style.three_d or FORMATS[format_name].needs_3d
        return [self._structure(order, skeleton, in_3d) for order in orders]

    def _structure(self, order: int, skeleton: bool, in_3d: bool) -> MemberStructure:
        members = self.members
        size = members.exact("size", order)
        with collector_paused(size):
            built = self._built(order)
            text = self._unmarked_smiles(built, order, skeleton)
        return MemberStructure(
            name=f"{members.name}-{order}",
            heavy_atoms=size,
            wiener=members.exact("wiener", order),
            fields={"family": members.name, "order": order},
            tree=built.tree,
            text=text,
            uses=built.uses,
            stereo=partial(self._stereo.stereo, in_3d=in_3d) if self._stereo.has_marks(in_3d) else None,
            parts=built.parts,
            is_cyclic=built.is_cyclic,
            newest_child_first=self._newest_child_first,
        )

    def _unmarked_smiles(self, built: _Built, order: int, skeleton: bool) -> str:
        refusal = f"{self.members.name} of order {order} is not a molecule"
        if built.fault and not skeleton:
            raise ChemtreesError(f"{refusal}: {built.fault}. {_ADVICE}")
        try:
            return "".join(smiles_chunks(built.tree, skeleton))
        except NoMolecule as problem:
            raise ChemtreesError(
                f"{refusal}: {self._cause(problem)}. {self._last_good(order)}{_ADVICE}"
            ) from None

    def _last_good(self, bad_order: int) -> str:
        """A sentence that names the last order which is a molecule, if there is one."""
        orders = range(self.members.first_order, bad_order + 1)
        first_bad = next(order for order in orders if _is_over_a_valence(self._built(order).tree))
        if first_bad == orders[0]:
            return ""
        kind = "an alkane" if self.is_alkane(first_bad - 1) else "a molecule"
        return f"Order {first_bad - 1} is the last that is {kind}. "


def _is_over_a_valence(tree: Tree | None) -> bool:
    try:
        deque(smiles_chunks(tree, skeleton=False), maxlen=0)
    except NoMolecule:
        return True
    return False


class RuleMolecules(_TreeMolecules):
    """`has_lines` is true if a user wrote the rules, so that an error can name a line of them."""

    members: RuleMembers

    def __init__(
        self,
        members: RuleMembers,
        stereo: StereoSource,
        has_lines: bool = False,
        newest_child_first: bool = False,
    ) -> None:
        super().__init__(members, stereo, newest_child_first)
        self._has_lines = has_lines

    def _built(self, order: int) -> _Built:
        rules = self.members.rules
        tree = member_tree(self.members.name, rules, order)
        return _Built(tree, partial(uses_in, rules, order), partial(references_of_vertices, rules, order))

    def _cause(self, problem: NoMolecule) -> str:
        return str(problem.place.error(str(problem)) if self._has_lines else problem)

    def is_alkane(self, order: int) -> bool:
        return self.members.exact("size", order) > 0 and self.members.non_alkane_features.at(order) == 0


class UnitMolecules(_TreeMolecules):
    """The members of a fused, spiro or cyclic chain, assembled from copies of its unit."""

    def __init__(self, members: Members, stereo: StereoSource, unit: FusedUnit) -> None:
        super().__init__(members, stereo)
        self._unit = unit

    def _built(self, order: int) -> _Built:
        assembly = Assembly(self._unit, order)
        return _Built(assembly.tree, assembly.uses, fault=assembly.fault, is_cyclic=self._unit.is_cyclic)

    def structures(
        self, orders: list[int], format_name: str, style: Style, skeleton: bool
    ) -> Sequence[MemberStructure]:
        structures = super().structures(orders, format_name, style, skeleton)
        needs_rdkit = needs_molecules(format_name, style) and (format_name != "smi" or style.hydrogens)
        if structures and needs_rdkit:  # its ring system may be too large for RDKit
            from chemtrees._molecules.large_rings import limit_ring_systems
            from chemtrees._molecules.parsing import parse_smiles

            largest = max(structures, key=lambda structure: structure.heavy_atoms)
            limit_ring_systems(parse_smiles(largest.text))
        return structures

    def is_alkane(self, order: int) -> bool:
        unit = self._unit
        is_a_tree = not unit.is_cyclic and len(unit.bonds) < len(unit.atoms) and len(unit.meetings) == 1
        is_saturated = all(bond.order == 1 for bond in unit.bonds)
        kinds = {(atom.symbol, atom.charge, atom.valence) for atom in unit.atoms}
        is_hydrocarbon = kinds <= {("C", 0, CARBON_VALENCE), ("H", 0, 1)}
        # Two units already show any atom that has too many bonds.
        return is_a_tree and is_saturated and is_hydrocarbon and not self._built(min(order, 2)).fault
