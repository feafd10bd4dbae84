"""Adjacency lists, in plain Python."""

from collections.abc import Iterable


def neighbour_lists(size: int, edges: Iterable[tuple[int, int]]) -> list[list[int]]:
    """For each of the vertices 0..size-1, its neighbours in the order of the edges."""
    neighbours: list[list[int]] = [[] for _ in range(size)]
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours
