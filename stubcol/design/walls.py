"""A midline cut into straight strips, some of them thinner: the common input of properties and finite strips."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..meshing import Midline
from ..meshing.polyline import turns
from .properties import SectionProperties, section_properties

EXACT_TURN = math.radians(1.5)  # chords this short lose 3e-5 of an arc's length
STRIP_TURN = math.radians(22.6)  # four strips to a right angle
STRIPS_ACROSS = 8  # the section's size over the widest strip
NARROWEST_STRIP = 0.2  # thicknesses; a sliver would spoil the stiffness matrix's condition
MOST_STRIPS = 100


class Band(NamedTuple):
    """The wall between two distances along the midline, with its own thickness."""

    start: float
    end: float
    thickness: float


@dataclass(frozen=True)
class Wall:
    """Where no band lies, the wall has `thickness`."""

    midline: Midline
    thickness: float
    bands: Sequence[Band] = ()

    def properties(self) -> SectionProperties:
        edges = np.unique([*self._piece_ends(), *self._band_edges()])
        return section_properties(*self._polyline(self._divided(edges, math.inf, EXACT_TURN, 0)), self.midline.closed)

    def strips(self, size: float) -> tuple[np.ndarray, np.ndarray]:
        """Nodes and thicknesses for a finite strip analysis. `size` is the distance across the section."""
        narrowest = NARROWEST_STRIP * self.thickness
        edges = [0.0, self.midline.length]
        for s in (*self._piece_ends(), *self._band_edges()):
            if np.abs(np.subtract(edges, s)).min() > narrowest:
                edges.append(s)
        stations = self._divided(np.sort(edges), size / STRIPS_ACROSS, STRIP_TURN, narrowest)
        return self._polyline(self._thinned(stations) if len(stations) > MOST_STRIPS else stations)

    def _piece_ends(self) -> list[float]:
        return [0.0, *(piece.end for piece in self.midline.pieces)]

    def _band_edges(self) -> np.ndarray:
        edges, length = np.array([band[:2] for band in self.bands]).ravel(), self.midline.length
        return edges % length if self.midline.closed else edges.clip(0, length)

    def _divided(self, edges: np.ndarray, widest: float, largest_turn: float, narrowest: float) -> np.ndarray:
        parts = []
        for (start, end), index in zip(
            pairwise(edges), self.midline.piece_at((edges[:-1] + edges[1:]) / 2), strict=True
        ):
            piece, width = self.midline.pieces[index], end - start
            # A flat that can buckle on its own needs four strips, however large the rest of the section is.
            across = min(widest, max(piece.length / 4, 15 * narrowest)) if narrowest else widest
            count = math.ceil(max(width / across, abs(piece.turn) * width / piece.length / largest_turn) - 1e-6)
            if narrowest:
                count = min(count, int(width / narrowest))
            parts.append(np.linspace(start, end, max(1, count), endpoint=False))
        return np.concatenate([*parts, edges[-1:]])

    def _thinned(self, stations: np.ndarray) -> np.ndarray:
        """Spread MOST_STRIPS over a finely drawn curve, by length and by turning. Kinks and thickness steps stay."""
        turn = np.abs(turns(self.midline.point(stations), closed=False))
        thickness = self._thickness_between(stations)
        keep = (turn > 1.5 * STRIP_TURN) | np.concatenate([[True], np.diff(thickness) != 0, [True]])
        progress = stations / stations[-1] + np.cumsum(turn) / max(turn.sum(), 1.0)
        keep[1:] |= np.diff(np.floor(progress / progress[-1] * MOST_STRIPS)) > 0
        return stations[keep]

    def _thickness_between(self, stations: np.ndarray) -> np.ndarray:
        middles = (stations[:-1] + stations[1:]) / 2
        thickness = np.full(len(middles), float(self.thickness))
        for band in self.bands:
            thickness[covers(self.midline, band.start, band.end, middles)] = band.thickness
        return thickness

    def _polyline(self, stations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.midline.point(stations[:-1] if self.midline.closed else stations), self._thickness_between(stations)


def covers(midline: Midline, start: float, end: float, s: np.ndarray) -> np.ndarray:
    """Whether each `s` lies between `start` and `end`, which may straddle the seam of a closed midline."""
    beyond = (s - start) % midline.length if midline.closed else s - start
    return (beyond >= 0) & (beyond <= end - start)
