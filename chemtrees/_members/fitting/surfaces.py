"""A flat honeycomb as it lies in space: as a sheet, or rolled up to a tube or a cone."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chemtrees._graphs.edge_list import Array


class Surface(NamedTuple):
    """Each atom has a row of `positions`, in bond lengths, and a row of `normals`.

    A normal is a unit vector that points out of the tube or the cone. The axis of either is the z axis.
    The first `apex_atoms` atoms are the ring at the tip of a cone.
    """

    positions: Array
    normals: Array
    is_tube: bool = False
    apex_atoms: int = 0


def sheet(points: Sequence[complex]) -> Surface:
    flat = np.array(points)
    positions = np.column_stack([flat.real, flat.imag, np.zeros(len(flat))])
    return Surface(positions, np.tile([0.0, 0.0, 1.0], (len(flat), 1)))


def tube(strip: Sequence[complex], circumference: float) -> Surface:
    """The real part of each point runs around the tube, and the imaginary part along it."""
    flat, radius = np.array(strip), circumference / math.tau
    around = np.exp(1j * flat.real / radius)
    positions = np.column_stack([radius * around.real, radius * around.imag, flat.imag])
    normals = np.column_stack([around.real, around.imag, np.zeros(len(flat))])
    return Surface(positions, normals, is_tube=True)


def cone(polar: Sequence[tuple[float, float]], sectors: int) -> Surface:
    """Up to six sixths of a sheet. Each atom has its distance from the tip, and its angle about the axis."""
    distances, angles = np.array(polar).T
    # A circle about the tip keeps only sectors/6 of its length. That is the sine of the cone's half angle.
    sine = sectors / 6
    cosine = math.sqrt(1 - sine**2)
    x, y, ones = np.cos(angles), np.sin(angles), np.ones(len(angles))
    positions = distances[:, None] * np.column_stack([sine * x, sine * y, -cosine * ones])
    normals = np.column_stack([cosine * x, cosine * y, sine * ones])
    return Surface(positions, normals, apex_atoms=sectors if sectors < 6 else 0)
