"""Indices of any molecule or graph: one at a time, or in ordered batches."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from rdkit import Chem

from chemtrees._describe.evaluation import (
    MOST_ATOMS_FOR_MATRIX,
    NO_PATH,
    Request,
    Values,
    distance_matrix,
    evaluate,
)
from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._indices.local_sums import degree_kind, of_edges
from chemtrees._indices.quantities import Graphs
from chemtrees._indices.routes import connected_graph
from chemtrees._molecules.graph_conversion import graph_edges
from chemtrees._molecules.mol_graph import heavy_edges
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.shorthand.expansion import has_shorthand
from chemtrees._notes import Note, warn
from chemtrees._reading.inputs import input_of, is_several, one_column, portable
from chemtrees._reading.records import Record, entry_of, smiles_of

Description = dict[str, Any]

_BATCH = 1_000
_CHARACTERS_IN_A_BATCH = 5_000_000
_BATCHES_PER_WORKER = 4


class Described(NamedTuple):
    x: Any
    result: Description
    notes: Sequence[Note]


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
    # One small molecule is the commonest call. Setting up a batch would cost several times the sum itself.
    is_small = (
        isinstance(x, Chem.Mol) and 0 < x.GetNumAtoms() == x.GetNumHeavyAtoms() <= MOST_ATOMS_FOR_MATRIX
    )
    if is_small and not has_shorthand(x) and (total := distance_matrix(x).sum()) < NO_PATH:
        return int(total) // 2
    return int(describe(x, "wiener")["wiener"])


def distance_counts(x: object) -> list[int]:
    """How many pairs of heavy atoms lie at each distance: the Hosoya (or Wiener) polynomial.

    Parameters
    ----------
    x : rdkit.Chem.Mol, str or networkx.Graph
        A molecule, its SMILES, or a simple graph. Hydrogens and bond orders are ignored.

    Returns
    -------
    list of int
        Item d counts the pairs at distance d, and item 0 the atoms.

    Raises
    ------
    ChemtreesError
        If the structure is unreadable, disconnected, empty or past a limit.

    References
    ----------
    H. Hosoya, Discrete Appl. Math. 19 (1988) 239.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.distance_counts("c1ccccc1")
    [6, 6, 6, 3]
    """
    return _graph_of(x).pairs_by_distance()


def edge_partition(x: object, degrees: str = "degree") -> dict[tuple[int, int], int]:
    """How many edges join each pair of degrees: the coefficients of the M-polynomial.

    Parameters
    ----------
    x : rdkit.Chem.Mol, str or networkx.Graph
        A molecule, its SMILES, or a simple graph. Hydrogens and bond orders are ignored.
    degrees : str
        What stands in place of the degree: `neighbour_sum`, `connection`, `reverse` or `revan`.

    Returns
    -------
    dict
        For each (a, b) with a <= b that occurs, the number of edges whose ends have those degrees.

    Raises
    ------
    ChemtreesError
        If the structure is unreadable, disconnected, empty or past a limit.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.edge_partition("CCCC"), ct.edge_partition("CCCC", "neighbour_sum")
    ({(1, 2): 2, (2, 2): 1}, {(2, 3): 2, (3, 3): 1})
    """
    kind = degree_kind(degrees)
    return of_edges(_graph_of(x).classes(kind))


def _graph_of(x: object) -> Graphs:
    with quiet_rdkit:
        given = input_of(x)
        is_graph = given.graph is not None
        edges = graph_edges(given.graph) if is_graph else given.reading.edges
        edges = edges or heavy_edges(given.reading.strictly_accepted())
    if not isinstance(x, Record):
        warn(given.notes)
    return connected_graph(edges)


def describe(
    x: object,
    indices: str | Iterable[str] | None = None,
    *,
    largest_fragment: bool = False,
    sanitize: bool = True,
    repeat: int | None = None,
    start: str | Chem.Mol | None = None,
    end: str | Chem.Mol | None = None,
    cyclic: bool = False,
) -> Values:
    """Topological indices of one molecule or graph.

    Parameters
    ----------
    x : rdkit.Chem.Mol, str or networkx.Graph
        A molecule, its SMILES, or a simple graph. Hydrogens and bond orders are ignored.
    indices : str or iterable of str, optional
        Names, in a list or with commas. By default `all`: wiener, mean_distance, polarity, hyper_wiener,
        harary, schultz, gutman, szeged, balaban_j, eccentric_connectivity, diameter, radius, zagreb1,
        zagreb2, randic and abc. `extra` adds sombor, geometric_arithmetic, harmonic, sum_connectivity,
        augmented_zagreb, forgotten, hyper_zagreb, symmetric_division, inverse_sum, mostar, vertex_pi,
        terminal_wiener, kirchhoff, hosoya and merrifield_simmons. `kier_hall` has the chi and kappa indices.
        `mine=sqrt(a^2+b^2)` is the sum over the bonds of that term in the degrees of their ends. Modifiers
        follow after colons, as in `abc:neighbour_sum`.
    largest_fragment : bool
        Describe a salt's fragment with the most heavy atoms.
    sanitize : bool
        If false, a SMILES or record that breaks RDKit's rules of valence is described as it is drawn.
    repeat : int, optional
        Take a molecule for a repeat unit, and describe its chain of this many units.
    start, end : str or rdkit.Chem.Mol, optional
        The end groups of that chain, as for `polymer`.
    cyclic : bool
        Close that chain into a ring.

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
    if is_several(x):
        advised = "describe_frame" if hasattr(x, "iloc") else "describe_many"
        raise ChemtreesError(
            f"expected one molecule, not a whole {type(x).__name__}; use {advised} for several"
        )
    (outcome,) = evaluate([x], Request.of(indices, largest_fragment, sanitize, repeat, start, end, cyclic))
    if outcome.error:
        raise ChemtreesError(outcome.error)
    if not isinstance(x, Record):
        warn(outcome.notes)
    return outcome.values


def describe_many(
    xs: Iterable[object],
    indices: str | Iterable[str] | None = None,
    n_jobs: int = 1,
    *,
    largest_fragment: bool = False,
    sanitize: bool = True,
    repeat: int | None = None,
    start: str | Chem.Mol | None = None,
    end: str | Chem.Mol | None = None,
    cyclic: bool = False,
) -> Iterator[Description]:
    """Topological indices of many molecules, in order and lazily.

    Parameters
    ----------
    xs : iterable
        Anything that `describe` takes, or records of `read_molecules`. A data frame or an array must have one
        column.
    indices : str or iterable of str, optional
        As for `describe`.
    n_jobs : int
        joblib's number of workers; -1 uses every core.
    largest_fragment : bool
        Describe a salt's fragment with the most heavy atoms.
    sanitize : bool
        If false, a SMILES or record that breaks RDKit's rules of valence is described as it is drawn.
    repeat : int, optional
        Take a molecule for a repeat unit, and describe its chain of this many units.
    start, end : str or rdkit.Chem.Mol, optional
        The end groups of that chain, as for `polymer`.
    cyclic : bool
        Close that chain into a ring.

    Returns
    -------
    iterator of dict
        The indices and `error`. An index without a value is None, with the cause in `error`. A record adds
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
    if not is_several(xs):
        raise ChemtreesError(
            f"expected several molecules, not {brief(xs)}; use describe for one, or read_molecules for a file"
        )
    rows = described(
        one_column(xs), Request.of(indices, largest_fragment, sanitize, repeat, start, end, cyclic), n_jobs
    )

    def results() -> Iterator[Description]:
        for x, result, notes in rows:
            if notes and not isinstance(x, Record):
                warn(notes)
            yield result

    return results()


def described(xs: Iterable[Any], request: Request, n_jobs: int) -> Iterator[Described]:
    """Each input with its result and its notes, in order. Batches go to `n_jobs` processes."""
    if not (jobs := whole_number(n_jobs, "the number of jobs", most=10_000)):
        raise ChemtreesError("the number of jobs cannot be 0; -1 uses every core")
    batches = _batched(xs, _BATCH)
    if jobs == 1:
        return (row for batch in batches for row in _paired(batch, _results(batch, request)))
    from concurrent.futures import BrokenExecutor

    import joblib

    # This is made now, while the caller's parallel_config is active. Not every backend of joblib can stream,
    # so batches are sent a few at a time.
    parallel = joblib.Parallel(n_jobs=jobs)
    window_size = _BATCHES_PER_WORKER * joblib.effective_n_jobs(jobs)

    def task(batch: list[Any]) -> Any:
        return joblib.delayed(_results)(list(map(portable, batch)), request)

    def in_parallel() -> Iterator[Described]:
        for window in _batched(batches, window_size):
            try:
                done = parallel(map(task, window))
            except BrokenExecutor:
                raise ChemtreesError(
                    "a worker process died, perhaps for lack of memory; try fewer --jobs (n_jobs=)"
                ) from None
            for batch, results in zip(window, done, strict=True):
                yield from _paired(batch, results)

    return in_parallel()


def _paired(batch: list[Any], results: list[tuple[Description, Sequence[Note]]]) -> Iterator[Described]:
    return (Described(x, *result) for x, result in zip(batch, results, strict=True))


def _batched(items: Iterable[Any], size: int) -> Iterator[list[Any]]:
    """Group the items into batches, which are shorter where the records are long.

    If the source fails midway, the items that it gave before are still passed on.
    """
    batch: list[Any] = []
    characters = 0
    try:
        for item in items:
            batch.append(item)
            characters += len(entry_of(item).text) if isinstance(item, Record) else 0
            if len(batch) == size or characters > _CHARACTERS_IN_A_BATCH:
                yield batch
                batch, characters = [], 0
    except ChemtreesError:
        yield batch
        raise
    if batch:
        yield batch


def _results(batch: Sequence[object], request: Request) -> list[tuple[Description, Sequence[Note]]]:
    results = []
    no_values = dict.fromkeys(index.name for index in request.indices)
    for x, outcome in zip(batch, evaluate(batch, request), strict=True):
        identity = {"name": x.name, "smiles": smiles_of(x, request.sanitize)} if isinstance(x, Record) else {}
        results.append(({**identity, **no_values, **outcome.values, "error": outcome.error}, outcome.notes))
    return results
