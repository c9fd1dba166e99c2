"""The midline as the mesher sees it: spans to divide evenly, with detail finer than an element taken together."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .midline import Midline
from .rounding import exceeds
from .symmetry import kinks

GENTLE = np.radians(37)  # a smaller turn between short pieces is part of a curve
SHORT = 0.75  # in element sizes
SLIVER = 0.12


@dataclass
class Span:
    """A flat, a corner, or a run of short pieces that draws a curve."""

    joints: np.ndarray  # s at the ends of its pieces
    turns: np.ndarray  # the unsigned turn within each piece

    @property
    def length(self) -> float:
        return float(self.joints[-1] - self.joints[0])

    @property
    def turn(self) -> float:
        return float(self.turns.sum())


def find_spans(midline: Midline, size: float, ring_start: float) -> list[Span]:
    """The spans in order. Those of a tube go once round from some joint; a smooth ring starts at `ring_start`."""
    length, turn = np.array([(piece.length, abs(piece.turn)) for piece in midline.pieces]).T
    kink = np.abs(kinks(midline))
    minor = ~exceeds(length, SHORT * size) & ~exceeds(turn, GENTLE)
    smooth = minor & np.roll(minor, 1) & ~exceeds(kink[:-1], GENTLE)  # at the start of each piece
    smooth[0] &= midline.closed

    in_curve = smooth | np.roll(smooth, -1)
    gentle = np.where(exceeds(kink, GENTLE), 0.0, kink)
    before = np.where(smooth, gentle[:-1] / 2, gentle[:-1])
    after = np.where(np.roll(smooth, -1), gentle[1:] / 2, gentle[1:])
    turn = turn + in_curve * (before + after)

    if smooth.all():
        return [Span(ring_start + np.array([0.0, midline.length]), np.array([turn.sum()]))]
    first = int(np.argmin(smooth))
    joints = midline.pieces[first].start + np.concatenate([[0.0], np.cumsum(np.roll(length, -first))])
    turn, breaks = np.roll(turn, -first), [*np.flatnonzero(~np.roll(smooth, -first)), len(length)]
    spans = [Span(joints[a : b + 1].copy(), turn[a:b]) for a, b in pairwise(breaks)]
    end_kinks = np.roll(kink[:-1], -first)[np.array(breaks) % len(length)]
    return _without_slivers(spans, end_kinks, size, midline.closed)


def _without_slivers(spans: list[Span], kink: np.ndarray, size: float, closed: bool) -> list[Span]:
    """Give each very short span that hardly turns to its neighbours."""
    lengths, kept = [span.length for span in spans], []
    for index, span in enumerate(spans):
        sides = [i % len(spans) for i in (index - 1, index + 1) if closed or 0 <= i < len(spans)]
        limit = min([SLIVER * size, *(0.3 * lengths[i] for i in sides)])
        if not sides or exceeds(lengths[index], limit) or exceeds(span.turn + kink[index : index + 2].sum(), GENTLE):
            kept.append(span)
            continue
        if closed or index > 0:
            spans[index - 1].joints[-1] += lengths[index] / len(sides)
        if closed or index + 1 < len(spans):
            spans[(index + 1) % len(spans)].joints[0] -= lengths[index] / len(sides)
    return kept
