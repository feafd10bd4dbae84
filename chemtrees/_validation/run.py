"""Running a Python tool over the suite, in this process."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from chemtrees._errors import ChemtreesError, brief, match_name
from chemtrees._indices.selection import chosen_index, index_of
from chemtrees._validation.advice import INPUTS, input_advice, pattern_advice, salt_advice
from chemtrees._validation.answers import Answer, raised
from chemtrees._validation.case import Case, call
from chemtrees._validation.report import LARGE_CHAINS_TEST, Report
from chemtrees._validation.suite import cases_to_run, is_large, views_of
from chemtrees._validation.tools import Function
from chemtrees._validation.verdicts import Judge
from chemtrees._validation.watcher import Watcher


def validate(function: Function, index: str = "wiener", *, input: str = "mol", quick: bool = False) -> Report:
    """Check a descriptor function against the known answers, in this process.

    Parameters
    ----------
    function : callable
        It gets one molecule, and returns a number or raises.
    index : str
        The index that it computes.
    input : str
        What it gets: an RDKit `mol`, a `smiles` or a networkx `graph`. If it fails on most cases, it is
        also called once with each of the other two, and the report says which one works.
    quick : bool
        Leave out the chains of 466 and 2,346 carbons, which take most of the time. They check for lost digits
        (single precision) and 32-bit overflow.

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

    report = run_suite(
        label, [chosen_index(index).choice], kind, partial(call, function, kind), quick, Watcher()
    )
    return with_input_advice(report, kind, try_input)


def run_suite(
    label: str, indices: list[str], kind: str, ask: Callable[[Case], Answer], quick: bool, watcher: Watcher
) -> Report:
    """Ask for each case, and judge the answers. `kind` is a function's input, or `command` or `library`."""
    cases = [case for index in indices for case in cases_to_run(index, quick)]
    first_large = next(filter(is_large, cases), None)
    judges = {index: Judge(index) for index in indices}
    for number, case in enumerate(cases, start=1):
        if case is first_large:
            announce_large_chains(cases, watcher)
        watcher.status(f"{index_of(case.index).name}, case {number} of {len(cases)}: {case.name}")
        judges[case.index].see(case, ask(case), views_of(case.smiles))
    watcher.status("judging the answers")
    results = [result for judge in judges.values() for result in judge.finish()]
    left_out = []
    if quick:
        left_out = _large_names([case for index in indices for case in cases_to_run(index)])
    advice = salt_advice(results, kind, bool(left_out))
    if len(indices) == 1:
        advice += pattern_advice(results)
    return Report(label, results, left_out=left_out, advice=advice)


def with_input_advice(report: Report, kind: str, ask: Callable[[Case, str], Answer]) -> Report:
    return replace(report, advice=report.advice + input_advice(report.results, kind, ask))


def announce_large_chains(cases: list[Case], watcher: Watcher) -> None:
    if names := _large_names(cases):
        watcher.tell(
            f"Checking {' and '.join(names)} for {LARGE_CHAINS_TEST}. "
            "Large chains can take minutes; --quick leaves them out."
        )


def _large_names(cases: list[Case]) -> list[str]:
    return list(dict.fromkeys(case.name for case in cases if is_large(case)))
