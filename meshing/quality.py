"""How well shaped quads are."""

from typing import NamedTuple

import numpy as np

from .polyline import cross
from .rounding import quantised

WORST_SKEW = 89.9  # degrees from square: beyond this a quad is not convex to speak of


class Quality(NamedTuple):
    angles: np.ndarray  # (m, 4) in degrees; above 180 where a quad is not convex
    aspect: np.ndarray  # (m,) the longest side over the shortest


class Fill(NamedTuple):
    """Quads on part of the unrolled wall."""

    points: np.ndarray
    quads: np.ndarray
    skew: float


def skew(points: np.ndarray, quads: np.ndarray) -> float:
    """The largest departure of any angle from a right angle, in degrees, rounded so that noise breaks no tie."""
    return float(quantised(np.abs(element_quality(points, quads).angles - 90).max(), 0.05) * 0.05)


def element_quality(nodes: np.ndarray, quads: np.ndarray) -> Quality:
    """For nodes in space, or in a plane, where the quads should run anticlockwise."""
    corners = nodes[quads]
    after, before = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    if nodes.shape[1] == 2:
        sine = cross(after, before)
    else:
        normals = np.cross(after, before)
        sine = np.copysign(np.linalg.norm(normals, axis=2), np.einsum("mci,mi->mc", normals, normals.sum(axis=1)))
    sides = np.linalg.norm(after, axis=2)
    angles = np.degrees(np.arctan2(sine, (after * before).sum(axis=2))) % 360
    return Quality(angles, sides.max(axis=1) / sides.min(axis=1))
