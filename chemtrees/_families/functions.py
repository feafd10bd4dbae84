"""Take what a user's function returns as a member, and turn a built member into a structure."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

from chemtrees._coordinates.conformers import with_positions
from chemtrees._coordinates.flat.clouds import BOND
from chemtrees._errors import ChemtreesError, brief, counted, prefixed, whole_number
from chemtrees._families.member_molecules import Edges, Molecules
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._graphs.perfect_matching import double_bonds
from chemtrees._indices.table import INDICES
from chemtrees._members.fitting.built_members import BuiltMember, FunctionMembers
from chemtrees._molecules.graph_conversion import graph_edges, skeleton_of_edges
from chemtrees._molecules.large_rings import MAX_FUSED_RINGS, MAX_RINGS_IN_SMILES
from chemtrees._molecules.mol_graph import heavy_edges
from chemtrees._molecules.mol_graph import skeleton as carbon_skeleton
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._notes import warn, warn_of
from chemtrees._orders import Order, order_as_text, pair_from_text
from chemtrees._reading.inputs import input_of
from chemtrees._writing.formats import FORMATS, MAX_3D_ATOMS, Style, needs_molecules
from chemtrees._writing.lattice_structures import LatticeInSpace
from chemtrees._writing.rows import ROW_FORMATS
from chemtrees._writing.structures import GraphStructure, MolStructure, Structure

_NO_ALKANE = Chem.MolFromSmarts("[$([!#6;!#1]),$([!+0]),$(*!-*)]")
_GRAPH_ADVICE = "Write a graph (graphml or edgelist), or use skeleton=True (--skeleton)"


def members_of_function(function: Any, first_order: object, name: object) -> FunctionMembers:
    """The members that a user's function builds, with one or two parameters as its signature says."""
    if not callable(function):
        raise ChemtreesError(f"expected a function of one or two whole numbers, not {brief(function)}")
    first_order = pair_from_text(first_order)
    given = first_order if isinstance(first_order, tuple | list) else [first_order]
    firsts = [whole_number(first, "the first order") for first in given]
    count = _required_arguments(function) or len(firsts)
    if count > 2 or len(firsts) not in (1, count):
        raise ChemtreesError(
            f"the function needs {counted(count, 'argument')}, and the first order has {len(firsts)}; "
            "a family has one or two parameters"
        )

    def build(*numbers: int) -> BuiltMember:
        try:
            returned = function(*numbers)
        except Exception as error:
            raise ChemtreesError(f"the function raised {type(error).__name__}: {error}") from error
        return _member_of(returned)

    first = (firsts[0], firsts[-1]) if count == 2 else firsts[0]
    return FunctionMembers(str(name or getattr(function, "__name__", "function")), first, build)


def _required_arguments(function: Callable[..., object]) -> int:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return 0
    return sum(
        p.default is p.empty and p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) for p in parameters
    )


def _member_of(returned: object) -> BuiltMember:
    with quiet_rdkit:
        given = input_of(returned)
        if given.graph is not None:
            return BuiltMember(graph_edges(given.graph), is_saturated_carbon=True)
        mol = given.reading.strictly_accepted()
    warn(given.notes)
    return BuiltMember(heavy_edges(mol), given, is_saturated_carbon=not mol.HasSubstructMatch(_NO_ALKANE))


class FunctionMolecules(Molecules):
    """The members that a function builds: its own molecules, or hydrocarbons with its graphs."""

    members: FunctionMembers

    def graph(self, order: Order) -> tuple[int, Edges]:
        edges = self.members.member(order).edges
        return edges.size, edges.pairs()

    def smiles(self, order: Order, skeleton: bool) -> str:
        return "".join(self._molecule(order, self.members.member(order), skeleton, is_smiles=True).smiles())

    def skeleton_smiles(self, order: Order) -> None:
        return None

    def is_alkane(self, order: Order) -> bool:
        member = self.members.member(order)
        is_a_tree = len(member.edges.u) == member.edges.size - 1
        return (
            is_a_tree and member.is_saturated_carbon and bool(member.edges.degree().max() <= CARBON_VALENCE)
        )

    def structures(
        self, orders: list[Order], format_name: str, style: Style, skeleton: bool
    ) -> Sequence[Structure]:
        return [self._structure(order, format_name, style, skeleton) for order in orders]

    def _structure(self, order: Order, format_name: str, style: Style, skeleton: bool) -> Structure:
        member, chosen = self.members.member(order), FORMATS[format_name]
        structure: Structure
        if not needs_molecules(format_name, style):
            structure = self._graph_alone(order, member)
        elif member.surface and (style.three_d or chosen.needs_3d):
            structure = self._in_space(order, member, skeleton, style.hydrogens or chosen.needs_3d)
        elif member.surface and chosen.is_picture and member.surface().is_tube:
            structure = self._in_space(order, member, skeleton, style.hydrogens, is_drawn=True)
        else:
            is_smiles = format_name == "smi" or format_name in ROW_FORMATS
            structure = self._molecule(order, member, skeleton, is_smiles)
        if not chosen.shows_wiener:  # it needs a search from every atom, which takes quadratic time
            return structure
        return replace(structure, wiener=int(self.members.value(INDICES["wiener"], order)))

    def _graph_alone(self, order: Order, member: BuiltMember) -> Structure:
        if member.molecule is not None:
            return self._molecule(order, member, as_skeleton=True)
        atom = "C" if member.is_conjugated_carbon else "*"
        return GraphStructure(self._title(order), member.edges.size, None, {}, member.edges.pairs, atom)

    def _molecule(
        self, order: Order, member: BuiltMember, as_skeleton: bool, is_smiles: bool = False
    ) -> Structure:
        title = self._title(order)
        with quiet_rdkit, prefixed(self._place(order)):
            if member.molecule:
                mol = member.molecule.whole_mol()
            else:
                mol = _molecule_of(member, title, as_skeleton, is_smiles)
        text = member.molecule and member.molecule.smiles
        return MolStructure(title, member.edges.size, None, self._fields(order), mol, text)

    def _in_space(
        self, order: Order, member: BuiltMember, as_skeleton: bool, hydrogens: bool, is_drawn: bool = False
    ) -> Structure:
        """A sheet, a tube or a cone, with the coordinates of its own surface."""
        from chemtrees._coordinates.spatial.lattice_shapes import LatticeShape

        assert member.surface is not None
        title, mol = self._title(order), carbon_skeleton(member.edges)
        with prefixed(self._place(order)):
            is_conjugated = _conjugate(mol, member.edges, title, as_skeleton)
        shape = LatticeShape(member.edges, member.surface(), is_saturated=not is_conjugated)
        positions = shape.on_the_surface() if is_drawn else shape.settled(title)  # a picture shows no strain
        if hydrogens:
            mol = Chem.AddHs(mol)
        with_positions(mol, positions[: mol.GetNumAtoms()], is_3d=True)
        return LatticeInSpace(title, member.edges.size, None, self._fields(order), mol)

    def _fields(self, order: Order) -> dict[str, object]:
        return {
            "family": self.members.name,
            "order": order if isinstance(order, int) else order_as_text(order),
        }

    def _place(self, order: Order) -> str:
        """How an error about this member starts."""
        return f"{self.members.name} of order {order_as_text(order)}: "

    def _title(self, order: Order) -> str:
        return f"{self.members.name}-{order_as_text(order)}"


def _molecule_of(member: BuiltMember, name: str, as_skeleton: bool, is_smiles: bool) -> Chem.Mol:
    """The hydrocarbon that has this graph: in a Kekulé form if it is a sheet, and otherwise as a skeleton."""
    if not (member.is_conjugated_carbon or as_skeleton):
        raise ChemtreesError(
            f"it is a graph, and no molecule. {_GRAPH_ADVICE} to write a carbon for each vertex, with single "
            "bonds and hydrogens. A vertex with more than four bonds is then a dummy atom (*)"
        )
    rings = len(member.edges.u) - member.edges.size + 1
    _limit_rings(member, rings, is_smiles)
    mol = skeleton_of_edges(member.edges)
    if mol is None:
        raise ChemtreesError("its degrees are too high for a molecule; write a graph")
    if member.is_conjugated_carbon:
        _conjugate(mol, member.edges, name, as_skeleton)
    elif not member.is_saturated_carbon:
        compound = f"{_formula_of(mol)}, with carbons in place of its own elements"
        warn_of("hydrogenated", f"{name} is only a graph, and is written as {compound}", "structure")
    if rings > MAX_FUSED_RINGS:
        return mol  # we write so large a SMILES ourselves, and need no rings for it
    # It stays in this Kekulé form, since readers give up searching for one in a large sheet.
    Chem.SanitizeMol(mol, Chem.SANITIZE_ALL ^ Chem.SANITIZE_SETAROMATICITY)
    if member.points:
        points = BOND * (np.array(member.points) - np.mean(member.points))
        with_positions(mol, np.column_stack([points.real, points.imag, np.zeros(len(points))]), is_3d=False)
    return mol


def _limit_rings(member: BuiltMember, rings: int, is_smiles: bool) -> None:
    if rings > MAX_RINGS_IN_SMILES:
        raise ChemtreesError(
            f"its {rings:,} rings are past the limit of {MAX_RINGS_IN_SMILES:,} for a molecule; write a graph"
        )
    if rings > MAX_FUSED_RINGS and not is_smiles:
        advice = "write smi or a graph"
        if member.surface and member.edges.size <= MAX_3D_ATOMS:
            advice += ", or a 3D structure (xyz, pdb, or --3d with mol or sdf)"
        raise ChemtreesError(
            f"its {rings:,} rings are past the limit of {MAX_FUSED_RINGS} for RDKit; {advice}"
        )


def _formula_of(mol: Chem.Mol) -> str:
    with_hydrogens = Chem.Mol(mol)
    with_hydrogens.UpdatePropertyCache()
    return CalcMolFormula(with_hydrogens)


def _conjugate(mol: Chem.Mol, edges: EdgeList, name: str, as_skeleton: bool) -> bool:
    """Give each carbon a double bond, and say whether that could be done. If not, it must be a skeleton."""
    pairs = double_bonds(range(edges.size), edges.pairs())
    if pairs is not None:
        for u, v in pairs:
            mol.GetBondBetweenAtoms(u, v).SetBondType(Chem.BondType.DOUBLE)
        mol.UpdatePropertyCache()
        return True
    compound = f"the fully hydrogenated compound {_formula_of(mol)}, which has only single bonds"
    if not as_skeleton:
        raise ChemtreesError(
            f"it has no Kekulé form, so it is not a closed-shell hydrocarbon. "
            f"{_GRAPH_ADVICE} to write {compound}"
        )
    warn_of("hydrogenated", f"{name} has no Kekulé form, and is written as {compound}", "structure")
    return False
