"""The small trees that the connectivity indices look for in a graph: paths, stars and forked paths."""

import math
from typing import NamedTuple


class SubgraphType(NamedTuple):
    """A path of `length` edges, whose first vertex has `forks` more leaves.

    Butane is (3, 0), isobutane (1, 2), neopentane (1, 3), and 2-methylbutane (2, 2).
    """

    length: int
    forks: int = 0

    @property
    def parents(self) -> list[int]:
        """For each vertex after the first, the earlier one that it is joined to."""
        return [*range(self.length), *[0] * self.forks]

    @property
    def symmetries(self) -> int:
        """In how many ways it fits on a copy of itself."""
        if not self.forks:
            return 2
        return math.factorial(self.forks + 1 if self.length == 1 else self.forks)
