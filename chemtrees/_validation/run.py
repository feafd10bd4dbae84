"""Running a Python tool over the suite, in this process."""

from collections.abc import Callable, Iterable, Sequence

from chemtrees._errors import ChemtreesError, brief, match_name
from chemtrees._indices.selection import chosen_index
from chemtrees._validation.answers import Answer, raised, returned
from chemtrees._validation.report import Report
from chemtrees._validation.suite import Case, cases_to_run
from chemtrees._validation.tools import Function
from chemtrees._validation.verdicts import judge

INPUTS = ("mol", "smiles", "graph")

Progress = Callable[[Sequence[Case]], Iterable[Case]]


def validate(function: Function, index: str = "wiener", *, input: str = "mol") -> Report:
    """Check a descriptor function against the known answers, in this process.

    Parameters
    ----------
    function : callable
        It gets one molecule, and returns a number or raises.
    index : str
        The index that it computes.
    input : str
        What it gets: an RDKit `mol`, a `smiles` or a networkx `graph`.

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
    return run_suite(label, [chosen_index(index)], lambda case: call(function, kind, case))


def call(function: Function, kind: str, case: Case) -> Answer:
    argument = getattr(case, kind)
    try:
        return returned(function(argument))
    except Exception as error:
        return raised(error)


def run_suite(
    label: str, indices: list[str], ask: Callable[[Case], Answer], progress: Progress = iter
) -> Report:
    cases = [case for index in indices for case in cases_to_run(index)]
    answers = {case: ask(case) for case in progress(cases)}
    by_index = (
        {case: answer for case, answer in answers.items() if case.index == index} for index in indices
    )
    return Report(label, [result for group in by_index for result in judge(group)])
