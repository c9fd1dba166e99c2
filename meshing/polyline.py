"""Plane polylines and polygons as arrays of points."""

import numpy as np
from numpy.typing import ArrayLike

from .errors import MeshingError

IN_LINE = 1e-3  # radians: less of a kink than this is the rounding of coordinates


def label(point: ArrayLike) -> str:
    x, y = np.round(np.asarray(point, float), 9) + 0.0
    return f"({x:.4g}, {y:.4g})"


def cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def signed_area(polygon: np.ndarray) -> float:
    """Positive if the polygon runs anticlockwise."""
    local = polygon - polygon[0]
    return float(cross(local[:-1], local[1:]).sum() / 2)


def turns(points: np.ndarray, closed: bool) -> np.ndarray:
    """The change of direction at each point, anticlockwise positive; 0 at open ends."""
    before, after = points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points
    turn = np.arctan2(cross(before, after), (before * after).sum(axis=1))
    if not closed:
        turn[[0, -1]] = 0.0
    return turn


def corner_points(points: ArrayLike, radii: ArrayLike, closed: bool) -> tuple[np.ndarray, np.ndarray]:
    """The points that matter, with their radii: none repeated, and none that only divides a straight side."""
    points = np.asarray(points, float)
    if points.ndim != 2 or points.shape[1] != 2 or len(points) < 2 or not np.isfinite(points).all():
        raise MeshingError("needs at least two points, each a finite [x, y]")
    radii = np.broadcast_to(np.asarray(radii, float), len(points))
    if not (np.isfinite(radii) & (radii >= 0)).all():
        raise MeshingError("a radius must be finite and not negative", "radii")

    distinct = np.hypot(*(points - np.roll(points, 1, axis=0)).T) > 1e-9 * np.ptp(points, axis=0).max()
    if closed and not distinct[0]:
        distinct[-1] = False
    distinct[0] = True
    points, radii = points[distinct], radii[distinct]
    if len(points) < 2 + closed:
        raise MeshingError(f"needs at least {2 + closed} different points")

    turn = np.abs(turns(points, closed))
    if turn.max() > np.pi - IN_LINE:
        raise MeshingError(f"the line doubles back on itself at {label(points[turn.argmax()])}")
    keep = turn > IN_LINE
    if not closed:
        keep[[0, -1]] = True
    corners = np.flatnonzero(keep)
    if len(corners) == 0:
        return points, radii
    for first, last in zip(corners, [*corners[1:], corners[0] + len(points)], strict=True):
        if last - first > 1:  # many slight kinks may add up to a curve
            run = np.arange(first, last + 1) % len(points)
            chord = points[run[-1]] - points[run[0]]
            if np.abs(cross(points[run] - points[first], chord)).max() >= IN_LINE / 2 * (chord @ chord):
                keep[run] = True
    return points[keep], radii[keep]


def crossing(points: np.ndarray, closed: bool) -> np.ndarray | None:
    """A place where the polyline meets itself, or None. A closed one ends with its first point."""
    starts, sides = points[:-1], np.diff(points, axis=0)
    gap = 1e-9 * np.ptp(points, axis=0).max()
    low, high = np.minimum(starts, points[1:]) - gap, np.maximum(starts, points[1:]) + gap
    count = len(sides)
    for block in range(0, count, 256):
        rows = slice(block, block + 256)
        a, b = np.nonzero(((low[rows, None] <= high) & (high[rows, None] >= low)).all(axis=2))
        a = a + block
        apart = (b > a + 1) & (b - a < count - closed)
        a, b = a[apart], b[apart]
        meet = np.ones(len(a), bool)
        for one, other in ((a, b), (b, a)):
            unit = sides[one] / np.linalg.norm(sides[one], axis=1, keepdims=True)
            offsets = cross(unit, np.stack([starts[other], points[other + 1]]) - starts[one])
            meet &= (offsets.min(axis=0) <= gap) & (offsets.max(axis=0) >= -gap)
        if meet.any():
            a, b = a[meet][0], b[meet][0]
            slant = cross(sides[a], sides[b])
            along = cross(starts[b] - starts[a], sides[b]) / slant if slant else 0.5
            return starts[a] + np.clip(along, 0, 1) * sides[a]
    return None
