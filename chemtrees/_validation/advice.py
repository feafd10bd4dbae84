"""What to do about the commonest failures: a number for a salt, rings, and the wrong index or input."""

import re
from collections.abc import Callable

from chemtrees._indices.selection import index_of
from chemtrees._indices.table import DEFAULT_INDICES
from chemtrees._validation.answers import Answer
from chemtrees._validation.case import Case
from chemtrees._validation.programs import HEADINGS, WEIGHTING_ATOMS
from chemtrees._validation.report import FAULTS, Result
from chemtrees._validation.suite import all_cases, views_of
from chemtrees._validation.verdicts import agrees

INPUTS = {"mol": "an RDKit molecule", "smiles": "a SMILES", "graph": "a networkx graph"}

# How to treat a salt: in a function that gets each kind of input, in a command, and with a library.
_SALT_REMEDIES = {
    "mol": "Raise ValueError if len(Chem.GetMolFrags(mol)) > 1.",
    "smiles": "Raise ValueError if '.' in smiles.",
    "graph": "Raise ValueError if not networkx.is_connected(graph).",
    "command": "Print NaN for a SMILES that has a dot.",
    "library": "Leave salts out, or pass only the largest fragment.",
}
# It is quick for any function, every index has a value for it, and chance is unlikely to give that value.
_TRIAL_CASE = "isooctane"
_FEWEST_FOR_A_PATTERN = 5
_RING_LABEL = re.compile(r"[0-9](?![^[]*\])")  # a digit outside square brackets
_RIGHT = ("agree", "convention")


def salt_advice(results: list[Result], kind: str, is_partial: bool) -> list[str]:
    """Name each index that fails only on a salt, and say how a tool of this `kind` should treat one."""
    lines = []
    for index in dict.fromkeys(result.index for result in results):
        of_index = [result for result in results if result.index == index]
        connected = {result.verdict for result in of_index if not _is_salt(result)}
        fails_on_a_salt = any(result.verdict in FAULTS for result in of_index if _is_salt(result))
        if not fails_on_a_salt or connected.intersection(FAULTS) or connected.isdisjoint(_RIGHT):
            continue
        line = f"{index_of(index).name} is right on every connected molecule"
        if is_partial or "timed out" in connected:
            line += " that was checked"
        if "convention" in connected:
            line += ", apart from conventions"
        lines.append(f"{line}.")
    if lines:
        lines.append(f"A salt has no value, since no path joins its fragments. {_SALT_REMEDIES[kind]}")
        lines.append('If salts never occur in your data, use --skip salts (in Python, skip="salts").')
    return lines


def pattern_advice(results: list[Result]) -> list[str]:
    """Say so if a tool fails only on rings, or if it computes another index. The results are of one index."""
    connected = [
        result for result in results if not _is_salt(result) and result.verdict in ("agree", *FAULTS)
    ]
    failing = [result for result in connected if result.verdict in FAULTS]
    if not failing:
        return []
    index = failing[0].index
    with_rings = [result for result in failing if _RING_LABEL.search(result.smiles)]
    if len(with_rings) == len(failing) < len(connected) and len(failing) >= _FEWEST_FOR_A_PATTERN:
        return [f"{index_of(index).name} fails only on molecules with rings, apart from any salt."]
    is_weighted = (
        all(views_of(r.smiles).tags - {"rings"} for r in failing) and len(failing) >= _FEWEST_FOR_A_PATTERN
    )
    headings = [
        heading
        for heading, meant in WEIGHTING_ATOMS.items()
        if meant == index and heading in HEADINGS["RDKit"]
    ]
    if is_weighted and headings:
        return [
            f"It is right for saturated hydrocarbons. If it weights atoms, give {headings[-1]} as its index."
        ]
    if 2 * len(failing) <= len(connected):
        return []
    returned = {
        result.name: result.returned for result in connected if isinstance(result.returned, int | float)
    }
    for other in DEFAULT_INDICES:
        cases = [case for case in all_cases(other) if case.name in returned and case.expected]
        hits = sum(agrees(case, Answer(returned[case.name])) for case in cases)
        if other != index and hits >= _FEWEST_FOR_A_PATTERN and 4 * hits >= 3 * len(cases):
            return [f'Most values are those of {other}. Use --index {other} (in Python, index="{other}").']
    return []


def _is_salt(result: Result) -> bool:
    return "." in result.smiles


def input_advice(results: list[Result], kind: str, ask: Callable[[Case, str], Answer]) -> list[str]:
    """If a function fails on most cases, try the other kinds of input on one case, and name what works.

    A crash is not the only sign of the wrong input. A function may catch its own error and return None or
    0, and a loop over the nodes of a graph runs over the letters of a SMILES just as well.
    """
    failing = {result.name: result for result in results if result.verdict not in _RIGHT}
    if _TRIAL_CASE not in failing or 2 * len(failing) <= len(results):
        return []
    failure = failing[_TRIAL_CASE]
    case = next(case for case in all_cases(failure.index) if case.name == _TRIAL_CASE)
    if case.expected is None:  # a user's own index may divide by zero, and then any crash would agree
        return []
    answers = {other: ask(case, other) for other in INPUTS if other != kind}
    for other, answer in answers.items():
        if agrees(case, answer):
            return [f"Given {INPUTS[other]}, the function is right for {case.name}. Use {_option(other)}."]
    if _looks_computed(failure.returned):
        return []
    # The function may have a second fault, which the report can name only when the input is right.
    return [
        f"Given {INPUTS[other]}, the function returns {answer.value} for {case.name}, where {case.expected} "
        f"is expected. If it takes {INPUTS[other]}, use {_option(other)} to see what else is wrong."
        for other, answer in answers.items()
        if answer.is_finite and _looks_computed(answer.value)
    ]


def _looks_computed(value: object) -> bool:
    """Functions return 0, -1 or -999 when they give up."""
    return isinstance(value, int | float) and value > 0


def _option(kind: str) -> str:
    return f'--input {kind} (in Python, input="{kind}")'
