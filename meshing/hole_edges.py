"""Nodes along the edge of a hole, placed so that the straight-sided hole keeps the true one's area."""

from itertools import pairwise

import numpy as np

from .polyline import cross, signed_area, turns
from .rounding import TOUCH, exceeds, nearest

EDGE = 0.9  # the length of an element's side on a hole, in element sizes
EDGE_TURN = np.radians(30)  # and the most that it may turn
NEGLIGIBLE = 1e-3
SHARP = np.radians(27)


def nodes_on_outline(outline: np.ndarray, along: np.ndarray, limits: np.ndarray, fixed_ends: bool) -> np.ndarray:
    """Nodes at these rising distances along an outline, stepped off it so that their chords enclose the same area.

    They stay well within plus and minus `limits`. Without fixed ends the outline is closed,
    and the distances go once round from anywhere.
    """
    area = signed_area(outline)
    if not fixed_ends:
        outline = np.vstack([outline[:-1], outline[:-1], outline])
    distance = np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(outline, axis=0), axis=1))])
    if not fixed_ends:
        along = along - along[0] + along[0] % (distance[-1] / 3)
    nodes = np.column_stack([np.interp(along, distance, column) for column in outline.T])
    if len(nodes) == 2:
        return nodes

    # Each chord cuts a sliver off the hole, which its two nodes win back.
    swept = np.concatenate([[0.0], np.cumsum(cross(outline[:-1], outline[1:]))]) / 2
    slivers = np.diff(np.interp(along, distance, swept)) - cross(nodes[:-1], nodes[1:]) / 2
    ring = nodes[:-1]
    chords = nodes[1:] - np.roll(ring, 1, axis=0)
    spans = np.linalg.norm(chords, axis=1)
    right = chords[:, ::-1] * [1, -1] / np.maximum(spans, TOUCH)[:, None]
    step = (slivers + np.roll(slivers, 1)) / np.maximum(spans, TOUCH)
    weight = np.abs(step) + 1e-7
    if fixed_ends:
        step[0] = weight[0] = 0.0
    room = 0.35 * ((limits - ring * np.sign(right)) / np.maximum(np.abs(right), TOUCH)).min(axis=1)
    for _ in range(6):
        step = np.minimum(step, room)
        ring += right * step[:, None]
        room -= step
        if not fixed_ends:
            nodes[-1] = nodes[0]
        share = weight * np.clip(room / np.maximum(weight, TOUCH), TOUCH, 1)
        step = share * 2 * (area - signed_area(nodes)) / (share @ spans)
    return nodes


class HoleEdge:
    """A stretch of a hole's outline between two fixed ends, which are one point if it goes right round."""

    def __init__(self, points: np.ndarray, hole_perimeter: float, fineness: float, limits: np.ndarray) -> None:
        self.points, self.limits = points, limits
        sides = np.linalg.norm(np.diff(points, axis=0), axis=1)
        self.along = np.concatenate([[0.0], np.cumsum(sides)])
        step = min(EDGE / fineness, hole_perimeter / 6)
        shortest = min(0.3, hole_perimeter / 16) / max(fineness, 1.0)

        turn = np.abs(turns(points, closed=False))
        sharp, straight = exceeds(turn, SHARP), exceeds(sides, max(0.6 * step, shortest))
        smooth = np.where(sharp, 0.0, turn)
        bend = np.where(straight, 0.0, (smooth[:-1] + smooth[1:]) / 2) * fineness / EDGE_TURN
        self.measure = np.concatenate([[0.0], np.cumsum(np.clip(bend, sides / step, sides / shortest))])

        features = np.flatnonzero(sharp[1:-1] | straight[:-1] | straight[1:]) + 1
        self.corners = np.interp(self._thinned(features, turn, 0.35 * shortest), self.along, self.measure)
        self.wanted = np.diff(self.corners)
        self.counts = np.array([max(nearest(wanted), 1) for wanted in self.wanted])
        lost = abs(signed_area(points)) / (hole_perimeter**2 / (4 * np.pi))  # by one chord, of a round hole's area
        while self.counts.sum() < (3 if self.is_loop else 2 if exceeds(lost, NEGLIGIBLE) else 1):
            self.add_node()

    @property
    def is_loop(self) -> bool:
        return bool(np.abs(self.points[0] - self.points[-1]).max() < TOUCH)

    @property
    def strain(self) -> np.ndarray:
        """How much each part would gain from another node. Of equal parts, the first gains a little more."""
        return self.wanted / (self.counts + 0.5) * (1 - 1.0318e-3 * np.arange(len(self.counts)))

    def add_node(self) -> None:
        self.counts[self.strain.argmax()] += 1

    def nodes(self, split: int = 1) -> np.ndarray:
        """The nodes from end to end, with each element's side divided in `split`."""
        spaced = zip(pairwise(self.corners), self.counts * split, strict=True)
        measure = np.concatenate([np.linspace(a, b, count, endpoint=False) for (a, b), count in spaced])
        along = np.append(np.interp(measure, self.measure, self.along), self.along[-1])
        return nodes_on_outline(self.points, along, self.limits, fixed_ends=True)

    def _thinned(self, features: np.ndarray, turn: np.ndarray, gap: float) -> np.ndarray:
        """The distances along the edge that must have a node: the ends, and one for each huddle of features."""
        end, places = self.along[-1], []
        for huddle in np.split(features, np.flatnonzero(exceeds(np.diff(self.along[features]), gap)) + 1):
            if len(huddle):
                place = np.average(self.along[huddle], weights=turn[huddle] + 1e-3)
                if exceeds(min(place, end - place), gap):
                    places.append(place)
        return np.array([0.0, *places, end])
