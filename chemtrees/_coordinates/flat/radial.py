"""A quick layout for a very large tree, in which no atoms are close together and no bonds cross.

The vertices lie on circles around the centre of the tree, one circle for each depth. Each subtree keeps to
its own wedge, so bonds of the same depth cannot meet. Each circle is wide enough that the bonds to it stay
outside the circle before, so bonds of different depths cannot meet either.
"""

import math
from typing import NamedTuple

import numpy as np

from chemtrees._coordinates.flat.clouds import BOND
from chemtrees._graphs.block_tree import BlockTree
from chemtrees._graphs.edge_list import Array, EdgeList
from chemtrees._indices.by_blocks import BlockGraph

_STEP = BOND * math.cos(math.pi / 6)  # with _ZIGZAG, gives a chain its 120° angles
_ZIGZAG = BOND / 4
_WIDEST_TURN = math.pi / 3


class _Cluster(NamedTuple):
    """Siblings that share one wedge. Only the first may have children, so the others can stay close to it."""

    vertices: list[int]
    parent_angle: float
    start: float
    width: float


def radial_layout(edges: EdgeList) -> Array:
    """The x and y of each vertex of a tree. The circles are filled one by one, from the centre outwards."""
    positions = np.zeros((edges.size, 2))
    if edges.size < 2:
        return positions
    centre, groups, weight = _grouped_children(edges)
    clusters = _share_wedge(groups[centre], weight, None, -math.pi / 2, 2 * math.pi)
    radius, side = 0.0, 1
    while clusters:
        radius = _next_radius(radius, clusters)
        following = []
        for vertices, _, start, width in clusters:
            offsets = [(place - (len(vertices) - 1) / 2) * BOND for place in range(len(vertices))]
            if len(vertices) == 1 and radius > BOND:
                offsets = [-_ZIGZAG]
            angles = [start + width / 2 + side * offset / radius for offset in offsets]
            for vertex, angle in zip(vertices, angles, strict=True):
                positions[vertex] = radius * math.cos(angle), radius * math.sin(angle)
            # A wedge far wider than its subtree needs would only stretch bonds.
            middle, half = start + width / 2, min(width / 2, 1.5 * weight[vertices[0]] * BOND / radius)
            low = max(middle - half, angles[0] - _WIDEST_TURN)
            high = min(middle + half, angles[0] + _WIDEST_TURN)
            following += _share_wedge(groups[vertices[0]], weight, angles[0], low, high - low)
        clusters, side = following, -side
    return positions


def _grouped_children(edges: EdgeList) -> tuple[int, list[list[list[int]]], list[int]]:
    """Root the tree at its centre, group each vertex's children, and count the room each subtree needs."""
    centre = int(BlockGraph(BlockTree(edges)).eccentricities.argmin())
    children = edges.neighbours()
    order = [centre]
    for vertex in order:
        for child in children[vertex]:
            children[child].remove(vertex)
        order += children[vertex]
    groups: list[list[list[int]]] = [[] for _ in order]
    weight = [1] * edges.size
    for vertex in reversed(order):
        own = groups[vertex] = [[child] for child in children[vertex] if children[child]]
        leaves = [child for child in children[vertex] if not children[child]]
        if own and vertex != centre:
            own[0] += leaves
        else:
            own += [[leaf] for leaf in leaves]
        weight[vertex] = sum(max(len(group), weight[group[0]]) for group in own) or 1
    return centre, groups, weight


def _share_wedge(
    groups: list[list[int]], weight: list[int], parent_angle: float | None, start: float, width: float
) -> list[_Cluster]:
    needs = [max(len(group), weight[group[0]]) for group in groups]
    total, clusters = sum(needs), []
    for group, need in zip(groups, needs, strict=True):
        share = width * need / total
        clusters.append(
            _Cluster(group, start + share / 2 if parent_angle is None else parent_angle, start, share)
        )
        start += share
    return clusters


def _next_radius(inner: float, clusters: list[_Cluster]) -> float:
    radius = max(inner + _STEP, BOND, *(len(c.vertices) * BOND / c.width for c in clusters))
    turn = max(
        abs(c.start + c.width / 2 - c.parent_angle) + max((len(c.vertices) - 1) * BOND / 2, _ZIGZAG) / radius
        for c in clusters
    )
    # The margin keeps bonds clear of the inner circle after coordinates are rounded for a file.
    return max(radius, (inner + 0.2) / math.cos(min(turn, _WIDEST_TURN)))
