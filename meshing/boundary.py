"""The nodes round a patch: the grid's own on its sides, where it meets its neighbours, and new ones on the holes."""

from itertools import pairwise
from typing import Any

import numpy as np

from .hole_edges import HoleEdge
from .patches import Patch, may_cut
from .polyline import turns
from .rounding import TOUCH, exceeds, quantised

CROWDED = 0.35  # a grid node within this share of a cell from a hole's edge gives way to it

Chain = np.ndarray | HoleEdge


def wall_regions(patch: Patch) -> list[list[np.ndarray]]:
    """The pieces of wall in a patch, each as its outer ring (anticlockwise) and then its inner ones (clockwise)."""
    import shapely

    wall = shapely.box(patch.s.at[0], patch.z.at[0], patch.s.at[-1], patch.z.at[-1])
    wall = wall.difference(shapely.union_all(shapely.make_valid([shapely.Polygon(hole) for hole in patch.holes])))
    regions = []
    for part in shapely.get_parts(wall):
        if part.area > TOUCH**2:
            inner = sorted((_ring(ring, -1) for ring in part.interiors), key=lambda ring: _rank(ring[0]))
            regions.append([_ring(part.exterior, 1), *inner])
    return regions


class Boundary:
    """The loops of nodes round one piece of wall."""

    def __init__(self, patch: Patch, rings: list[np.ndarray], fineness: float) -> None:
        self.loops = [_chains(patch, ring, fineness) for ring in rings]

    def make_even(self) -> None:
        """Quads alone can fill only a boundary with an even number of sides."""
        edges = [chain for loop in self.loops for chain in loop if isinstance(chain, HoleEdge)]
        if sum(map(len, self.nodes())) % 2 and edges:
            gains = [edge.strain.max() * (1 - 2.7183e-4 * index) for index, edge in enumerate(edges)]  # no ties
            edges[int(np.argmax(gains))].add_node()

    def nodes(self, split: int = 1) -> list[np.ndarray]:
        """Each loop's nodes in order, with every side divided in `split`."""
        return [
            np.vstack([(c.nodes(split) if isinstance(c, HoleEdge) else divided(c, split))[:-1] for c in loop])
            for loop in self.loops
        ]


def divided(points: np.ndarray, split: int) -> np.ndarray:
    """A chain of points or of numbers with `split` - 1 more in each gap."""
    between = np.linspace(points[:-1], points[1:], split, endpoint=False, axis=1)
    return np.concatenate([between.reshape(-1, *points.shape[1:]), points[-1:]])


def _rank(point: np.ndarray) -> tuple[int, ...]:
    return tuple(quantised(point, 100 * TOUCH))


def _ring(ring: Any, way: int) -> np.ndarray:
    """A shapely ring's points, running the given way and starting at a point that depends on its shape alone."""
    points = np.array(ring.coords)[:-1][:: way if ring.is_ccw else -way]
    points = points[np.abs(points - np.roll(points, 1, axis=0)).max(axis=1) > TOUCH]
    sharpness = quantised(np.abs(turns(points, closed=True)), 0.5)
    return np.roll(points, -np.lexsort((*quantised(points, 100 * TOUCH).T, -sharpness))[0], axis=0)


def _chains(patch: Patch, ring: np.ndarray, fineness: float) -> list[Chain]:
    """Split a ring into runs along one side of the patch and runs along a hole."""
    side = np.full(len(ring), -1)
    for number, (axis, lines, end) in enumerate([(0, patch.s, 0), (0, patch.s, -1), (1, patch.z, 0), (1, patch.z, -1)]):
        on_it = np.abs(ring[:, axis] - lines.at[end]) < TOUCH
        side[on_it & np.roll(on_it, -1)] = number
    breaks = np.flatnonzero(side != np.roll(side, 1)).tolist() or [0]
    chains: list[Chain] = []
    for first, last in pairwise([*breaks, breaks[0] + len(ring)]):
        points = ring[np.arange(first, last + 1) % len(ring)]
        if side[first] < 0:
            hole = _hole_at(patch, points[len(points) // 2])
            perimeter = float(np.linalg.norm(hole - np.roll(hole, 1, axis=0), axis=1).sum())
            chains.append(HoleEdge(points, perimeter, fineness, np.array([patch.s.at[-1], patch.z.at[-1]])))
        else:
            chains.append(_along_side(patch, points[0], points[-1], axis=1 if side[first] < 2 else 0))
    return chains


def _along_side(patch: Patch, start: np.ndarray, end: np.ndarray, axis: int) -> np.ndarray:
    """The patch on the other side must come to the same nodes, so they depend only on the grid and on the ends."""
    lines = patch.z if axis else patch.s
    low, high = sorted((start, end), key=lambda point: point[axis])

    def gives_way(line: int, point: np.ndarray, neighbour: int) -> bool:
        if exceeds(abs(lines.at[line] - point[axis]), CROWDED * abs(lines.at[line] - lines.at[neighbour])):
            return False
        return not (lines.marked[line] and may_cut(_hole_at(patch, point), axis, lines, line))

    between = np.flatnonzero((lines.at > low[axis] + TOUCH) & (lines.at < high[axis] - TOUCH)).tolist()
    at = lines.at[[i for i in between if not gives_way(i, low, i - 1) and not gives_way(i, high, i + 1)]]
    inner = np.tile(start, (len(at), 1))
    inner[:, axis] = at if start[axis] < end[axis] else at[::-1]
    return np.vstack([start, inner, end])


def _hole_at(patch: Patch, point: np.ndarray) -> np.ndarray:
    import shapely

    outlines = [shapely.LinearRing(hole) for hole in patch.holes]
    return patch.holes[np.argmin(shapely.distance(outlines, shapely.Point(point)))]
