"""Indices of any molecule or graph: one at a time, or in ordered batches."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
from rdkit import Chem, rdBase

from chemtrees._chem.convert import graph_edges, heavy_edges, is_networkx
from chemtrees._chem.parsing import checked_smiles
from chemtrees._chem.reading.records import Record, checked_molecule
from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._math.indices.by_matrices import MatrixStack
from chemtrees._math.indices.edge_list import DisconnectedError, EdgeList, connected_graph
from chemtrees._math.indices.quantities import Array
from chemtrees._math.indices.table import Number, index_names, values_of

Values = dict[str, Number]
Result = dict[str, Any]

_BATCH = 1_000
_BATCHES_PER_WORKER = 4
_MOST_ATOMS_FOR_MATRIX = 70  # above, RDKit's cubic matrix loses to a search
_NO_PATH = 10**8  # in RDKit's matrix


def wiener_index(x: object) -> int:
    """The Wiener index: Σ d(u, v) over the unordered pairs of heavy atoms.

    Parameters
    ----------
    x : rdkit.Chem.Mol, str or networkx.Graph
        A molecule, its SMILES, or a simple graph. Hydrogens and bond orders are ignored.

    Returns
    -------
    int
        Exact at any size.

    Raises
    ------
    ChemtreesError
        If the structure is unreadable, disconnected, empty or past a limit.

    References
    ----------
    H. Wiener, J. Am. Chem. Soc. 69 (1947) 17.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.wiener_index("CC(C)C"), ct.wiener_index("[2H]c1ccccc1")
    (9, 27)
    """
    # The commonest call: on one small molecule, a batch costs several times the sum itself.
    if isinstance(x, Chem.Mol) and 0 < x.GetNumAtoms() == x.GetNumHeavyAtoms() <= _MOST_ATOMS_FOR_MATRIX:
        total = _distance_matrix(x).sum()
        if total < _NO_PATH:
            return int(total) // 2
    return int(describe(x, "wiener")["wiener"])


def describe(
    x: object, indices: str | Iterable[str] | None = None, *, largest_fragment: bool = False
) -> Values:
    """Topological indices of one molecule or graph.

    Parameters
    ----------
    x : rdkit.Chem.Mol, str or networkx.Graph
        A molecule, its SMILES, or a simple graph. Hydrogens and bond orders are ignored.
    indices : str or iterable of str, optional
        Names, in a list or with commas. By default `all`: wiener, mean_distance, polarity, hyper_wiener,
        harary, schultz, gutman, szeged, balaban_j, eccentric_connectivity, diameter, radius, zagreb1, zagreb2,
        randic and abc.
    largest_fragment : bool
        Describe a salt's fragment with the most heavy atoms.

    Returns
    -------
    dict
        The value of each index. Integer indices are exact ints.

    Raises
    ------
    ChemtreesError
        If the structure is unreadable, disconnected, empty or past a limit.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.describe("CCCC", ["wiener", "zagreb1"])
    {'wiener': 10, 'zagreb1': 10}
    """
    (outcome,) = _outcomes([x], index_names(indices), largest_fragment)
    if isinstance(outcome, ChemtreesError):
        raise ChemtreesError(_message(x, outcome))
    return outcome


def describe_many(
    xs: Iterable[object],
    indices: str | Iterable[str] | None = None,
    n_jobs: int = 1,
    *,
    largest_fragment: bool = False,
) -> Iterator[Result]:
    """Topological indices of many molecules, in order and lazily.

    Parameters
    ----------
    xs : iterable
        Anything that `describe` takes, or records of `read_molecules`.
    indices : str or iterable of str, optional
        As for `describe`.
    n_jobs : int
        joblib's number of workers; -1 uses every core.
    largest_fragment : bool
        Describe a salt's fragment with the most heavy atoms.

    Returns
    -------
    iterator of dict
        The indices and `error`. A bad input has None for each index, and the cause in `error`. A record adds
        its `name` and `smiles`.

    Raises
    ------
    ChemtreesError
        At the call, for bad arguments; never for a bad molecule.

    Examples
    --------
    >>> import chemtrees as ct
    >>> [row["wiener"] for row in ct.describe_many(["CCC", "C1CC", "CCCC"], "wiener")]
    [4, None, 10]
    """
    if isinstance(xs, str | bytes) or not isinstance(xs, Iterable) or is_networkx(xs):
        raise ChemtreesError(f"expected several molecules, not {brief(xs)}; use describe for one")
    pairs = described(xs, index_names(indices), n_jobs, largest_fragment)
    return (result for _, result in pairs)


def described(
    xs: Iterable[Any], names: list[str], n_jobs: int, largest_fragment: bool
) -> Iterator[tuple[Any, Result]]:
    """Each input with its result."""
    if not (jobs := whole_number(n_jobs, "the number of jobs", most=10_000)):
        raise ChemtreesError("the number of jobs cannot be 0; -1 uses every core")
    batches = _batched(xs, _BATCH)
    if jobs == 1:
        return (pair for b in batches for pair in zip(b, _results(b, names, largest_fragment), strict=True))
    import joblib

    # Made now, to pick up the caller's parallel_config. Windows of batches work on every backend.
    parallel = joblib.Parallel(n_jobs=jobs)
    window_size = _BATCHES_PER_WORKER * joblib.effective_n_jobs(jobs)

    def in_parallel() -> Iterator[tuple[Any, Result]]:
        for window in _batched(batches, window_size):
            answers = parallel(joblib.delayed(_results)(batch, names, largest_fragment) for batch in window)
            for batch, results in zip(window, answers, strict=True):
                yield from zip(batch, results, strict=True)

    return in_parallel()


def _batched(items: Iterable[Any], size: int) -> Iterator[list[Any]]:
    """If the source fails midway, what it gave before is still passed on."""
    iterator = iter(items)
    while True:
        batch: list[Any] = []
        try:
            batch.extend(islice(iterator, size))
        except ChemtreesError:
            yield batch
            raise
        if not batch:
            return
        yield batch


def _results(batch: Sequence[object], names: list[str], largest_fragment: bool) -> list[Result]:
    results = []
    for x, outcome in zip(batch, _outcomes(batch, names, largest_fragment), strict=True):
        identity = {"name": x.name, "smiles": x.smiles} if isinstance(x, Record) else {}
        if isinstance(outcome, ChemtreesError):
            results.append({**identity, **dict.fromkeys(names), "error": _message(x, outcome)})
        else:
            results.append({**identity, **outcome, "error": None})
    return results


def _message(x: object, error: ChemtreesError) -> str:
    message = f"{x.location}: {error}" if isinstance(x, Record) else str(error)
    if isinstance(error, DisconnectedError):
        message += "; for a salt, use --largest-fragment (largest_fragment=True)"
    return message


def _outcomes(
    batch: Sequence[object], names: list[str], largest_fragment: bool
) -> list[Values | ChemtreesError]:
    """Small molecules of one size are computed together, since Python's cost per call dominates them."""
    outcomes: dict[int, Values | ChemtreesError] = {}
    matrices: dict[int, dict[int, Array]] = defaultdict(dict)
    with rdBase.BlockLogs():
        for position, x in enumerate(batch):
            try:
                for_graph = _matrix_or_edges(x, largest_fragment)
                if isinstance(for_graph, EdgeList):
                    outcomes[position] = _values_of_edges(for_graph, names, largest_fragment)
                else:
                    matrices[len(for_graph)][position] = for_graph
            except ChemtreesError as error:
                outcomes[position] = error.with_traceback(None)
    for group in matrices.values():
        distances = np.array(list(group.values()), dtype=np.int64)
        outcomes.update(zip(group, values_of(MatrixStack.of(distances, distances == 1), names), strict=True))
    return [outcomes[position] for position in range(len(batch))]


def _matrix_or_edges(x: object, largest_fragment: bool) -> Array | EdgeList:
    if isinstance(x, Record):
        mol = checked_molecule(x)
    elif isinstance(x, str):
        mol = checked_smiles(x)
    elif isinstance(x, Chem.Mol):
        mol = x
    elif is_networkx(x):
        return graph_edges(x)
    else:
        raise ChemtreesError(f"expected an RDKit molecule, a SMILES or a networkx graph, not {brief(x)}")
    atoms, heavy_atoms = mol.GetNumAtoms(), mol.GetNumHeavyAtoms()
    if not 0 < heavy_atoms <= _MOST_ATOMS_FOR_MATRIX or atoms > 5 * _MOST_ATOMS_FOR_MATRIX:
        return heavy_edges(mol)
    if atoms > heavy_atoms:
        mol = Chem.RemoveAllHs(mol, sanitize=False)
    matrix = _distance_matrix(mol)
    reachable = matrix < _NO_PATH
    if reachable[0].all():
        return matrix
    if largest_fragment:
        return heavy_edges(mol)
    raise DisconnectedError(len(set(reachable.argmax(axis=1).tolist())))


def _distance_matrix(mol: Chem.Mol) -> Array:
    """RDKit stores its matrix on the molecule. Taking it off again is far cheaper than working on a copy."""
    had_computed_values = mol.HasProp("__computedProps")
    matrix = Chem.GetDistanceMatrix(mol, False, False, True, "_chemtrees")  # forced; keywords cost time
    mol.ClearProp("_chemtreesDistanceMatrix")
    mol.ClearProp("_chemtreesDistanceMatrix_Paths")
    if not had_computed_values:
        mol.ClearProp("__computedProps")
    return matrix


def _values_of_edges(edges: EdgeList, names: list[str], largest_fragment: bool) -> Values:
    if not (largest_fragment and edges.size):
        return values_of(connected_graph(edges), names)[0]
    pieces = edges.pieces()
    sizes = np.bincount(pieces)
    tied = [connected_graph(edges.among(pieces == piece)) for piece in np.flatnonzero(sizes == sizes.max())]
    # Break a tie by the indices themselves, so that the order of the atoms cannot matter.
    if len(tied) > 1:
        tied = [max(tied, key=lambda graph: list(values_of(graph, index_names(None))[0].values()))]
    return values_of(tied[0], names)[0]
