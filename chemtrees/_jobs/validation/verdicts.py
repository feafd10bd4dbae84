"""From a tool's answers to verdicts. Conventions and atom order show only across cases."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from chemtrees._jobs.validation.answers import Answer
from chemtrees._jobs.validation.causes import Explanation, explanations, under_conventions
from chemtrees._jobs.validation.report import Result
from chemtrees._jobs.validation.suite import Case, renumbers
from chemtrees._math.indices.selection import index_of


def judge(answers: Mapping[Case, Answer]) -> list[Result]:
    """Judge all the answers for one index."""
    agreeing = {case: answer for case, answer in answers.items() if _agrees(case, answer)}
    fitting = {
        case: _fitting(case, answer, agreeing) for case, answer in answers.items() if case not in agreeing
    }
    support = Counter(cause for fits in fitting.values() for cause in {fit.cause for fit in fits})

    def likeliest(case: Case) -> Explanation | None:
        """The fewest causes; among equals, those that explain the most cases."""
        fits = fitting.get(case, [])
        return min(
            fits, key=lambda fit: (len(fit.conventions + fit.faults), -support[fit.cause]), default=None
        )

    results = {case.name: _result(case, answer, likeliest(case)) for case, answer in answers.items()}
    for case in answers:
        if (original := renumbers(case.name)) in results:
            pair = results[case.name], results[original]
            values = [result.returned for result in pair if not isinstance(result.returned, str)]
            if len(values) == 2 and not Answer(values[0]).matches(values[1], exactly=False):
                for result in pair:
                    if result.verdict == "wrong":
                        results[result.name] = replace(result, cause="dependence on atom order")
    return list(results.values())


def _agrees(case: Case, answer: Answer) -> bool:
    if case.expected is None:  # refusing is right, but dying or hanging is not refusing
        return not answer.is_finite and answer.failure in (None, "raised")
    return answer.matches(case.expected, index_of(case.index).is_integer)


def _fitting(case: Case, answer: Answer, agreeing: Mapping[Case, Answer]) -> list[Explanation]:
    def is_followed(conventions: tuple[str, ...]) -> bool:
        """A convention that other answers contradict is a coincidence."""
        predictions = ((other, under_conventions(other, conventions)) for other in agreeing if other.expected)
        return not conventions or all(
            value is None or agreeing[other].matches(value, exactly=False) for other, value in predictions
        )

    candidates = explanations(case) if answer.is_finite else ()
    return [
        fit for fit in candidates if answer.matches(fit.value, fit.is_exact) and is_followed(fit.conventions)
    ]


def _result(case: Case, answer: Answer, explanation: Explanation | None) -> Result:
    shown = answer.detail if answer.value is None else answer.value if answer.is_finite else str(answer.value)
    result = Result(case.index, case.name, case.smiles, case.expected, shown, "wrong")
    is_integer = index_of(case.index).is_integer
    if _agrees(case, answer):
        precise = case.expected is None or answer.is_precisely(case.expected, is_integer)
        return replace(result, verdict="agree", rounded=not precise)
    if case._size == 1 and not is_integer and str(shown).startswith(("nan", "ZeroDivisionError")):
        return replace(result, verdict="convention", cause="undefined for a single atom")
    if answer.failure:
        return replace(result, verdict="timed out" if answer.failure == "timed out" else "crashed")
    if explanation:
        return replace(
            result, verdict="wrong" if explanation.faults else "convention", cause=explanation.cause
        )
    return result
