"""Compute the indices of a batch of inputs, taking the cheapest route to the graph of each."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from rdkit import Chem

from chemtrees._errors import ChemtreesError, whole_number
from chemtrees._graphs.edge_list import Array, EdgeList
from chemtrees._indices.by_matrices import MatrixStack
from chemtrees._indices.quantities import Graphs
from chemtrees._indices.routes import DisconnectedError, connected_graph
from chemtrees._indices.selection import chosen_indices, index_of
from chemtrees._indices.table import DEFAULT_INDICES, Index, Number, values_of
from chemtrees._members.fused_members import FIRST_CYCLIC_ORDER, members_of_a_unit
from chemtrees._members.members import Members
from chemtrees._members.rule_members import RuleMembers
from chemtrees._members.rules.rules import Rules
from chemtrees._members.work_limits import MAX_ORDER
from chemtrees._molecules.graph_conversion import graph_edges
from chemtrees._molecules.mol_graph import has_hydrogens, heavy_edges
from chemtrees._molecules.parsing import cause_of, checked
from chemtrees._molecules.polymers.chains import TwoStarChain
from chemtrees._molecules.polymers.stars import with_plain_stars
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.shorthand.repeats import OpenUnit
from chemtrees._notes import Note
from chemtrees._reading.inputs import Input, input_of
from chemtrees._reading.polymers import Ends, errors_about
from chemtrees._reading.records import Record

Values = dict[str, Number]

MOST_ATOMS_FOR_MATRIX = 70  # RDKit's matrix takes cubic time, and past this a search is quicker
ADVICE_FOR_A_SALT = "; for a salt, use --largest-fragment (largest_fragment=True)"
NO_PATH = 10**8  # in RDKit's matrix


class Request(NamedTuple):
    indices: list[Index]
    largest_fragment: bool = False
    sanitize: bool = True
    repeat: int | None = None
    ends: Ends = Ends()

    @classmethod
    def of(
        cls,
        indices: Any,
        largest_fragment: bool,
        sanitize: bool,
        repeat: object,
        start: object = None,
        end: object = None,
        cyclic: object = False,
    ) -> "Request":
        """The request that these arguments of `describe` make."""
        units = None
        if repeat is not None:
            units = whole_number(
                repeat, "the number of units", FIRST_CYCLIC_ORDER if cyclic else 1, MAX_ORDER
            )
        if units is None and (start is not None or end is not None or cyclic):
            raise ChemtreesError(
                "only a chain has end groups or is cyclic; give its length with --repeat (repeat=)"
            )
        return cls(chosen_indices(indices), largest_fragment, sanitize, units, Ends.of(start, end, cyclic))


@dataclass(slots=True)
class Outcome:
    values: Values = field(default_factory=dict)
    error: str | None = None
    notes: Sequence[Note] = ()

    def take(self, x: object, values: dict[str, Any]) -> None:
        """Keep the values. An index that failed is left out, and its cause goes into `error`."""
        self.values = values
        failed = [name for name, value in values.items() if isinstance(value, ChemtreesError)]
        if failed:
            causes = dict.fromkeys(str(values.pop(name)) for name in failed)
            self.error = _message(x, ChemtreesError("; ".join(causes)))


def evaluate(batch: Sequence[object], request: Request) -> list[Outcome]:
    """Small molecules of equal size are computed together, since each call has a high fixed cost."""
    indices = request.indices
    outcomes = [Outcome() for _ in batch]
    by_size: dict[int, list[tuple[object, Outcome, Array]]] = defaultdict(list)
    with quiet_rdkit:
        for x, outcome in zip(batch, outcomes, strict=True):
            try:
                given = input_of(x)
                if request.repeat and (unit := given.reading.open_unit) and not unit.is_between_stars():
                    given = _with_its_units(given, unit, request.repeat, request.ends)
                elif request.repeat:
                    chain = _chain(given, request, outcome)
                    outcome.take(x, chain.values_or_errors(indices, request.repeat))
                    continue
                graph = _matrix_or_edges(given, request, outcome)
                if isinstance(graph, EdgeList):
                    whole = largest_of(graph) if request.largest_fragment else connected_graph(graph)
                    outcome.take(x, values_of(whole, indices)[0])
                else:
                    by_size[len(graph)].append((x, outcome, graph))
            except ChemtreesError as error:
                outcome.error = _message(x, error)
    for group in by_size.values():
        distances = np.array([matrix for *_, matrix in group], dtype=np.int64)
        rows = values_of(MatrixStack.of(distances, distances == 1), indices)
        for (x, outcome, _), values in zip(group, rows, strict=True):
            outcome.take(x, values)
    return outcomes


def _message(x: object, error: ChemtreesError) -> str:
    message = f"{x.location}: {error}" if isinstance(x, Record) else str(error)
    return message + ADVICE_FOR_A_SALT if isinstance(error, DisconnectedError) else message


def _with_its_units(given: Input, unit: OpenUnit, units: int, ends: Ends) -> Input:
    """The chain whose end groups are drawn outside the brackets."""
    if ends != Ends():
        raise ChemtreesError(
            "its end groups are drawn already; replace them by * to choose others, or a ring"
        )
    mol, notes = unit.chain(units)
    return replace(given, reading=checked(mol, notes), notes=[*given.notes, *notes])


def _chain(given: Input, request: Request, outcome: Outcome) -> Members:
    if given.graph is not None:
        raise ChemtreesError(
            "a repeat unit needs its two stars, so it is a molecule or a SMILES, not a graph"
        )
    outcome.notes = given.notes
    try:
        chain = request.ends.chain_of(
            with_plain_stars(given.reading.as_a_unit().accepted(request.sanitize)), request.largest_fragment
        )
        if isinstance(chain, TwoStarChain):
            with errors_about("the repeat unit"):
                return RuleMembers("the chain", Rules(chain.as_skeleton().rules))
        unit = chain.as_skeleton()
        return members_of_a_unit("the chain", unit.fused(), unit.rules())
    except Exception as error:
        raise ChemtreesError(cause_of(error)) from None


def _matrix_or_edges(given: Input, request: Request, outcome: Outcome) -> Array | EdgeList:
    if given.graph is not None:
        return graph_edges(given.graph)
    outcome.notes = given.notes
    if given.reading.edges and given.reading.mol is None:
        return given.reading.edges
    try:
        mol = given.reading.accepted(request.sanitize)
        matrix = _small_matrix(mol)
        if matrix is None:
            return heavy_edges(mol)
    except Exception as error:  # whatever RDKit raises costs this record alone
        raise ChemtreesError(cause_of(error)) from None
    if NO_PATH not in matrix[0].tolist():  # searching a short list is quicker than calling numpy
        return matrix
    if request.largest_fragment:
        return heavy_edges(mol)
    first_atom_reached = (matrix < NO_PATH).argmax(axis=1)  # it is the same for all atoms of one fragment
    raise DisconnectedError(len(set(first_atom_reached.tolist())))


def _small_matrix(mol: Chem.Mol) -> Array | None:
    """RDKit's distance matrix of the heavy atoms, if that is the quickest route; otherwise None.

    It must describe the same graph as `heavy_edges` does.
    """
    atoms, heavy_atoms = mol.GetNumAtoms(), mol.GetNumHeavyAtoms()
    if not 0 < heavy_atoms <= MOST_ATOMS_FOR_MATRIX or atoms > 5 * MOST_ATOMS_FOR_MATRIX:
        return None
    if atoms > heavy_atoms:
        if len(Chem.GetMolSubstanceGroups(mol)):  # RDKit keeps the hydrogens at a bracket, or fails on them
            return None
        mol = Chem.RemoveAllHs(mol, sanitize=False)
        if has_hydrogens(mol):
            return None
    return distance_matrix(mol)


def distance_matrix(mol: Chem.Mol) -> Array:
    """RDKit's distance matrix, with the molecule left as it was.

    RDKit stores the matrix on the molecule. Removing it again is far cheaper than working on a copy.
    """
    had_computed_values = mol.HasProp("__computedProps")
    matrix = Chem.GetDistanceMatrix(mol, False, False, True, "_chemtrees")  # forced; keywords cost time
    mol.ClearProp("_chemtreesDistanceMatrix")
    mol.ClearProp("_chemtreesDistanceMatrix_Paths")
    if not had_computed_values:
        mol.ClearProp("__computedProps")
    return matrix


def largest_of(edges: EdgeList) -> Graphs:
    """The fragment with the most vertices."""
    if not edges.size:
        return connected_graph(edges)
    fragment_of = edges.fragments()
    sizes = np.bincount(fragment_of)
    tied = [
        connected_graph(edges.among(fragment_of == fragment))
        for fragment in np.flatnonzero(sizes == sizes.max())
    ]

    def rank(graph: Graphs) -> list[Number]:
        """A tie is broken by the indices themselves, so that the order of the atoms cannot matter."""
        (values,) = values_of(graph, list(map(index_of, DEFAULT_INDICES)))
        return [0 if isinstance(value, ChemtreesError) else value for value in values.values()]

    return max(tied, key=rank) if len(tied) > 1 else tied[0]
