"""One small block: an edge or a ring system. It has no numpy, as a family's values must start quickly."""

from collections.abc import Sequence
from functools import cached_property


class Block:
    """A connected graph on the vertices 0..size-1, of which 0 is the gate."""

    def __init__(self, edges: Sequence[tuple[int, int]]) -> None:
        self.edges = edges
        self.size = 1 + max(map(max, edges))
        self.neighbours: list[list[int]] = [[] for _ in range(self.size)]
        for u, v in edges:
            self.neighbours[u].append(v)
            self.neighbours[v].append(u)
        self.degrees = list(map(len, self.neighbours))

    def distances_from(self, source: int) -> dict[int, int]:
        """The nearest come first."""
        found, queue = {source: 0}, [source]
        for vertex in queue:
            for neighbour in self.neighbours[vertex]:
                if neighbour not in found:
                    found[neighbour] = found[vertex] + 1
                    queue.append(neighbour)
        return found

    @cached_property
    def distances(self) -> list[list[int]]:
        rows = map(self.distances_from, range(self.size))
        return [[row[vertex] for vertex in range(self.size)] for row in rows]

    @cached_property
    def sides(self) -> list[tuple[list[int], list[int]]]:
        """For each edge, the vertices nearer one end and those nearer the other."""

        def nearer(u: int, v: int) -> list[int]:
            return [vertex for vertex, row in enumerate(self.distances) if row[u] < row[v]]

        return [(nearer(u, v), nearer(v, u)) for u, v in self.edges]


EDGE = Block([(0, 1)])
