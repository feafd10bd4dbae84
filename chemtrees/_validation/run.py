"""Running a Python tool over the suite, in this process."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

from chemtrees._errors import ChemtreesError, brief, match_name
from chemtrees._indices.selection import index_of
from chemtrees._validation.advice import INPUTS, input_advice, pattern_advice, salt_advice
from chemtrees._validation.answers import Answer, raised
from chemtrees._validation.case import Case, call
from chemtrees._validation.programs import Descriptor
from chemtrees._validation.report import LARGE_CHAINS_TEST, Report
from chemtrees._validation.suite import Suite, is_large, large_names, views_of
from chemtrees._validation.tools import Function
from chemtrees._validation.verdicts import Judge
from chemtrees._validation.watcher import Watcher


def validate(
    function: Function,
    index: str = "wiener",
    *,
    input: str = "mol",
    quick: bool = False,
    skip: str | Iterable[str] = (),
    alkanes: int | None = None,
) -> Report:
    """Check a descriptor function against the known answers, in this process.

    Parameters
    ----------
    function : callable
        It gets one molecule, and returns a number or raises.
    index : str
        The index that it computes. Under a name such as `Chi2v` or `Kappa2`, it weights atoms as RDKit does,
        and is judged on the saturated hydrocarbons.
    input : str
        What it gets: an RDKit `mol`, a `smiles` or a networkx `graph`. If it fails on most cases, it is
        also called once with each of the other two, and the report says which one works.
    quick : bool
        Leave out the chains of 466 and 2,346 carbons, which take most of the time. They check for lost digits
        (single precision) and 32-bit overflow.
    skip : str or list of str
        The cases that the function is not meant for, by their names or by the tags `salts`, `hydrogens`,
        `bond-orders`, `heteroatoms`, `rings` and `large`.
    alkanes : int, optional
        Add every alkane of up to so many carbons.

    Returns
    -------
    Report
        It prints its findings, and has `ok` and `results`.

    Raises
    ------
    ChemtreesError
        For bad arguments; never for what the function does.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.validate(lambda graph: sum(d * d for _, d in graph.degree), "zagreb1", input="graph").ok
    True
    """
    if not callable(function):
        raise ChemtreesError(f"expected a function to validate, not {brief(function)}")
    kind = match_name(input, INPUTS, "input")
    label = getattr(function, "__name__", type(function).__name__)

    def try_input(case: Case, other: str) -> Answer:
        try:
            return call(function, other, case)
        except SystemExit as error:  # an input that the caller never chose must not end their program
            return raised(error)

    asks = {Descriptor.named(index): partial(call, function, kind)}
    report = run_suite(label, asks, kind, Suite.of(skip, alkanes, quick), Watcher())
    return with_input_advice(report, kind, try_input)


def run_suite(
    label: str, asks: Mapping[Descriptor, Callable[[Case], Answer]], kind: str, suite: Suite, watcher: Watcher
) -> Report:
    """Ask for each case, and judge the answers. `kind` is a function's input, `command` or `library`."""
    indices = list(dict.fromkeys(descriptor.index_name for descriptor in asks))
    work = [(descriptor, case) for descriptor in asks for case in suite.cases(descriptor.index_name)]
    large = [case for _, case in work if is_large(case)]
    judges = {found: Judge(found.index_name, found.weights_atoms) for found in asks}
    for number, (descriptor, case) in enumerate(work, start=1):
        if large and case is large[0]:
            announce_large_chains(large, watcher)
        watcher.status(f"{index_of(case.index).name}, case {number} of {len(work)}: {case.name}")
        views = views_of(case.smiles)
        # The weight of an atom comes from its implicit hydrogens, so explicit ones are out of scope.
        is_foreign = descriptor.weights_atoms and "hydrogens" in views.tags
        result = judges[descriptor].see(case, asks[descriptor](case), None if is_foreign else views)
        result.column = descriptor.heading
    watcher.status("judging the answers")
    results = [result for judge in judges.values() for result in judge.finish()]
    left_out, skipped = suite.left_out(indices), suite.skipped(indices)
    advice = salt_advice(results, kind, bool(left_out or skipped))
    if len(asks) == 1:
        advice += pattern_advice(results)
    return Report(label, results, left_out=left_out, skipped=skipped, advice=advice)


def with_input_advice(report: Report, kind: str, ask: Callable[[Case, str], Answer]) -> Report:
    return replace(report, advice=report.advice + input_advice(report.results, kind, ask))


def announce_large_chains(cases: list[Case], watcher: Watcher) -> None:
    if names := large_names(cases):
        watcher.tell(
            f"Checking {' and '.join(names)} for {LARGE_CHAINS_TEST}. "
            "Large chains can take minutes; --quick leaves them out."
        )
