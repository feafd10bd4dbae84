"""Some spellings have two ordinary readings, as `2^2n` has. This lists every reading of a whole text."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from typing import TypeVar

from chemtrees._errors import ChemtreesError

T = TypeVar("T")

# A reader calls this at each doubtful spelling, and gets True if it should take the less usual reading.
# Equal questions get the same answer, so a habit of the author's can be one question for the whole text.
Choose = Callable[[Hashable], bool]

MAX_READINGS = 256


def each_reading(read: Callable[[Choose], T]) -> Iterator[T | ChemtreesError]:
    """What `read` returns or raises for each set of answers. The most usual reading comes first."""
    waiting: deque[frozenset[Hashable]] = deque([frozenset()])
    seen = set(waiting)
    while waiting:
        unusual = waiting.popleft()
        asked: dict[Hashable, bool] = {}
        try:
            yield read(lambda question: asked.setdefault(question, question in unusual))  # noqa: B023
        except ChemtreesError as error:
            yield error
        for question in asked:
            if (answers := unusual | {question}) not in seen:
                seen.add(answers)
                waiting.append(answers)
        if len(seen) > MAX_READINGS:
            raise ChemtreesError(
                f"the formula can be read in more ways than the limit of {MAX_READINGS}; put its exponents "
                "and subscripts in round brackets, and use those in place of square ones"
            )
