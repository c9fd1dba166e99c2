"""A line of flats and arcs, held as sharp corners with a radius each: the form that a case file uses."""

from dataclasses import dataclass

import numpy as np

ARC_STEP = np.radians(5)  # drawn arcs are cut this finely, with every point exactly on the arc


class ShapeError(ValueError):
    """What is wrong with a shape. The reader adds the file's name."""


def label(point: np.ndarray) -> str:
    return "({:.5g}, {:.5g})".format(*(np.round(point, 6) + 0.0))


def size_of(points: np.ndarray) -> float:
    return float(np.ptp(points, axis=0).max())


def norm(vectors: np.ndarray) -> np.ndarray:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def left_of(vectors: np.ndarray) -> np.ndarray:
    return vectors[..., ::-1] * [-1.0, 1.0]


def angle_between(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.arctan2(cross(a, b), (a * b).sum(axis=-1))


def signed_area(ring: np.ndarray) -> float:
    ring = ring - ring[0]
    return float(cross(ring, np.roll(ring, -1, axis=0)).sum() / 2)


def path_length(points: np.ndarray, closed: bool = False) -> float:
    return float(norm(np.diff(np.vstack([points, points[:1]]) if closed else points, axis=0)).sum())


def arc_points(start: np.ndarray, end: np.ndarray, sweep: float) -> np.ndarray:
    """Points of the arc from `start` to `end` that turns anticlockwise by `sweep`, both ends included."""
    shares = np.linspace(0, 1, max(6, int(np.ceil(abs(sweep) / ARC_STEP - 1e-3))) + 1)[:, None]
    # The chord to each point is the whole chord, shortened and turned back: no centre, so a flat arc stays exact.
    back, chord = sweep * (shares - 1) / 2, end - start
    return start + np.sin(sweep * shares / 2) / np.sin(sweep / 2) * (
        np.cos(back) * chord + np.sin(back) * left_of(chord)
    )


@dataclass(frozen=True)
class Corners:
    points: np.ndarray  # (n, 2); a closed line does not repeat its first point
    radii: np.ndarray  # (n,); 0 where sharp, and at open ends
    closed: bool

    def __len__(self) -> int:
        return len(self.points)

    @property
    def sides(self) -> np.ndarray:
        """The vector from each point to the next. An open line's last one is the side before it, repeated."""
        sides = np.roll(self.points, -1, axis=0) - self.points
        if not self.closed:
            sides[-1] = sides[-2]
        return sides

    @property
    def turns(self) -> np.ndarray:
        sides = self.sides
        turns = angle_between(np.roll(sides, 1, axis=0), sides)
        if not self.closed:
            turns[0] = 0.0
        return turns

    @property
    def setbacks(self) -> np.ndarray:
        """From each sharp corner back to where its arc begins."""
        return self.radii * np.tan(np.abs(self.turns) / 2)

    @property
    def length(self) -> float:
        return path_length(self.points, self.closed) - float(
            (2 * self.setbacks - self.radii * np.abs(self.turns)).sum()
        )

    def only(self, index: np.ndarray, closed: bool) -> "Corners":
        radii = self.radii[index].copy()
        if not closed:
            radii[[0, -1]] = 0.0
        return Corners(self.points[index], radii, closed)

    def traced(self) -> np.ndarray:
        """The line as a polyline that follows its arcs."""
        ahead = self.sides / norm(self.sides)[:, None]
        parts = [
            arc_points(point - setback * before, point + setback * after, turn) if setback > 0 else point[None]
            for point, setback, before, after, turn in zip(
                self.points, self.setbacks, np.roll(ahead, 1, axis=0), ahead, self.turns, strict=True
            )
        ]
        return np.vstack(parts)

    def offset(self, distance: float) -> "Corners":
        """The parallel line at `distance` to the left. Sharp corners stay sharp."""
        turns, ahead = self.turns, self.sides / norm(self.sides)[:, None]
        points = self.points + distance * (left_of(ahead) + np.tan(turns / 2)[:, None] * ahead)
        radii = np.where(self.radii > 0, np.maximum(self.radii - distance * np.sign(turns), 0), 0)
        return Corners(points, radii, self.closed)

    def settled(self, sliver: float) -> "Corners":
        """Adjust the radii so that no two arcs overlap, and none leaves a flat shorter than `sliver`."""
        points, setbacks, spans, count = self.points.copy(), self.setbacks, norm(self.sides), len(self)
        slack = spans - setbacks - np.roll(setbacks, -1)
        # Each side passes its misfit on to the next corner, so start after the side that has most room.
        first = int(slack.argmax()) + 1 if self.closed else 0
        order = [(first + step) % count for step in range(count - (not self.closed))]
        for here in order:
            there = (here + 1) % count
            spare = spans[here] - setbacks[here] - setbacks[there]
            if spare >= sliver or setbacks[here] + setbacks[there] == 0:
                continue
            if abs(spare) < setbacks[there] / 2:
                setbacks[there] += spare
            elif abs(spare) < sliver and not self.closed and there == count - 1:
                points[there] -= spare * self.sides[here] / spans[here]
                spans[here] -= spare
            elif abs(spare) < setbacks[here] / 2:
                setbacks[here] += spare
        for here in order:
            pair = [here, (here + 1) % count]
            if setbacks[pair].sum() > spans[here]:
                setbacks[pair] *= spans[here] / setbacks[pair].sum()
        per_radius = np.tan(np.abs(self.turns) / 2)
        return Corners(points, np.divide(setbacks, per_radius, out=np.zeros(count), where=setbacks > 0), self.closed)
