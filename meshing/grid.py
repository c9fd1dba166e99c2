"""The structured grid on the unrolled wall. Holes later replace some of its cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .errors import MeshingError
from .holes import HoleLine
from .midline import Midline
from .polyline import turns
from .rounding import cluster, down, exceeds, nearest, up
from .spans import Span, find_spans
from .symmetry import ALIKE, Reading, mirror_lines, same_end_for_end

MAX_ELEMENTS = 500_000
ACROSS_LIP = 4  # a lip resists distortion by bending in its own plane
NARROWEST = 0.4  # in element sizes: of the elements across a lip
FOLD = np.radians(13)  # no element may lie across a sharper kink than this


@dataclass(frozen=True)
class Lines:
    """Grid lines one way, in element sizes. Patches may be cut on `marked` lines and must be on `forced` ones."""

    at: np.ndarray
    marked: np.ndarray
    forced: np.ndarray

    def part(self, lines: slice, origin: float = 0.0, way: int = 1) -> "Lines":
        return Lines(way * (self.at[lines] - origin), self.marked[lines], self.forced[lines])


def check_element_count(midline: Midline, length: float, size: float, per_corner: int | None) -> None:
    corners = sum(piece.is_corner for piece in midline.pieces)
    _refuse_beyond_limit(max(midline.length / size, min(corners, 1) * (per_corner or 0) / 4) * max(length / size, 1))


def columns(
    midline: Midline, readings: list[Reading], size: float, per_corner: int | None, stride: int
) -> tuple[Lines, np.ndarray]:
    """Every `stride`th line of nodes along the member, and which of them are folds. Mirror lines are marked too."""
    mirrors = mirror_lines(midline, readings)
    spans = find_spans(midline, size, readings[0].origin)
    ring = midline.closed and len(spans) == 1
    if ring:
        mirrors = mirrors[:0] if len(mirrors) > 8 else mirrors
    slack = 4 * ALIKE * midline.length

    def on_mirror(s: np.ndarray) -> np.ndarray:
        return (np.abs((s[:, None] - mirrors + slack) % midline.length - slack) < slack).any(axis=1)

    parts = []
    for index, span in enumerate(spans):
        is_lip = not midline.closed and index in (0, len(spans) - 1)
        count, weights = _divisions(span, size, per_corner, is_lip)
        multiple = 2 if on_mirror(span.joints[:1] + span.length / 2)[0] else 1
        if ring:
            multiple = 12 if len(mirrors) == 6 else max(4, len(mirrors))
        cells = max(count, 1) if stride * multiple == 1 else multiple * _groups(count, span, size, stride * multiple)
        measure = np.concatenate([[0.0], np.cumsum(weights)])
        parts.append(np.interp(np.arange(cells) / cells * measure[-1], measure, span.joints))
    s = np.concatenate([*parts, spans[-1].joints[-1:]])
    if not midline.closed:
        s[[0, -1]] = 0.0, midline.length

    kink = np.abs(turns(midline.point(s[:-1] if midline.closed else s), midline.closed))
    folds = exceeds(np.resize(kink, len(s)), FOLD)
    ends = np.cumsum([0, *map(len, parts)])
    for first, last in pairwise(ends):
        folds[[first, last]] |= last - first > 1
    marked = folds | on_mirror(s)
    if midline.closed:
        marked[0] |= marked[-1]
        folds[0] |= folds[-1]
        if not marked.any():
            marked[np.argmin(readings[0].distance(s[:-1], midline))] = True
        seam = int(np.argmax(folds if folds.any() else marked))
        s = np.concatenate([s[seam:-1], s[: seam + 1] + midline.length])
        marked, folds = (np.concatenate([flags[seam:-1], flags[: seam + 1]]) for flags in (marked, folds))
    else:
        marked[[0, -1]] = folds[[0, -1]] = True
    return Lines(s / size, marked, marked), folds


def rows(length: float, holes: Sequence[HoleLine], size: float, stride: int, across: int) -> Lines:
    """Every `stride`th ring of nodes. Rings through and between the holes make the grid repeat with the pitch."""
    symmetric = same_end_for_end(length, holes)
    length, room = length / size, 1.9 * stride
    centres = np.sort(np.concatenate([line.centres for line in holes] or [np.empty(0)])) / size
    centres = centres[np.unique(cluster(centres, 1e-4), return_index=True)[1]]
    between = (centres[:-1] + centres[1:])[exceeds(np.diff(centres), 2 * room)] / 2
    fixed = np.array([0.0, length / 2, length])
    marks = np.sort(np.concatenate([centres, between]))
    marks = marks[(marks > 0) & (marks < length) & exceeds(np.abs(marks[:, None] - fixed).min(axis=1), room)]
    clear = exceeds(np.diff(marks, prepend=-np.inf, append=np.inf), room)
    marks = np.sort(np.concatenate([fixed, marks[clear[:-1] & clear[1:]]]))

    counts = [max(nearest(gap / stride), 1) for gap in np.diff(marks)]
    _refuse_beyond_limit(sum(counts) * across * stride**2)
    parts = [np.linspace(a, b, n, endpoint=False) for (a, b), n in zip(pairwise(marks), counts, strict=True)]
    z = np.concatenate([*parts, [length]])
    return Lines(z, np.isin(np.arange(len(z)), np.cumsum([0, *counts])), (z == length / 2) & symmetric)


def _divisions(span: Span, size: float, per_corner: int | None, is_lip: bool) -> tuple[int, np.ndarray]:
    """The number of elements across a span, and the share of them that each of its pieces deserves."""
    widths = np.maximum(np.diff(span.joints), 1e-9 * size) / size
    width, quarters = span.length / size, span.turn / (np.pi / 2)
    count = max(nearest(width), min(ACROSS_LIP, down(width / NARROWEST)) if is_lip else 0, 1)
    if span.turn < 1e-2:
        return count, widths
    if per_corner is None:  # half-size elements, but turning no more than 45 degrees each and no less than 15
        bends = max(up(2 * quarters - 0.1), min(nearest(2 * width), nearest(6 * quarters)))
    else:
        bends = up(per_corner * quarters - 0.1)
    count = max(count, bends, min(2, per_corner or 2) if exceeds(span.turn, FOLD) else 1)
    return count, np.maximum(widths, span.turns / span.turn * bends)


def _groups(count: int, span: Span, size: float, group: int) -> int:
    """How many groups of elements: a flat may lose an element to make them whole, a curve only gains."""
    width = span.length / size
    return max(nearest(width / group), 1) if span.turn < 1e-2 and count == nearest(width) else up(count / group)


def _refuse_beyond_limit(elements: float) -> None:
    if not elements <= MAX_ELEMENTS:
        raise MeshingError(f"this would need about {elements:.3g} elements; the limit is {MAX_ELEMENTS:,}", "size")
