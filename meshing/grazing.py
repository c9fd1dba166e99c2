"""Keep holes from just touching a line that the mesh must follow, where elements would be slivers."""

from collections.abc import Iterator

import numpy as np

from .rounding import exceeds

BY_FOLD = 0.08  # the thinnest strip of wall to leave, in element sizes
BY_BORDER = 0.03  # beside a free edge or an end plate a thin strip is real, so nearly all are kept
OF_HOLE = 0.02  # and never more than this share of the hole


def clear_of_lines(
    outline: np.ndarray, centres: np.ndarray, folds: np.ndarray, closed: bool, length: float
) -> Iterator[np.ndarray]:
    """An anticlockwise outline at each centre, moved a little so that it clearly crosses or misses each line."""
    strips = np.full(len(folds), BY_FOLD)
    if not closed:
        strips[[0, -1]] = BY_BORDER
    gaps = np.diff(folds, prepend=-np.inf, append=np.inf)
    strips = np.minimum(strips, 0.25 * np.minimum(gaps[:-1], gaps[1:]))
    moved = outline.copy()
    stretch = _move_along(moved, 0, folds, strips) if len(folds) else 1.0
    if stretch != 1.0:  # keep the area
        middle = (moved[:, 1].min() + moved[:, 1].max()) / 2
        moved[:, 1] = middle + (moved[:, 1] - middle) / stretch
    low, high = moved[:, 1].min(), moved[:, 1].max()
    for z in centres:
        hole = moved + np.array([0.0, z])
        if z + low < 1 or z + high > length - 1:
            _move_along(hole, 1, np.array([0.0, length]), np.full(2, BY_BORDER))
        yield hole


def _move_along(hole: np.ndarray, axis: int, lines: np.ndarray, strips: np.ndarray) -> float:
    """Shift the outline in place along one axis, or stretch it if both its sides graze. Returns the stretch."""
    x = hole[:, axis]
    low, high = x.min(), x.max()
    strips = np.minimum(strips, OF_HOLE * (high - low))
    down, upward = -_way_out(low - lines, strips), _way_out(lines - high, strips)
    stretch = 1.0
    if down and upward:
        stretch = 1 + (upward - down) / (high - low)
        x[:] = low + down + (x - low) * stretch
    else:
        x += down + upward

    # A side elsewhere on the outline that runs along a line is taken just across it.
    rise = (np.roll(hole[:, 1 - axis], -1) - hole[:, 1 - axis]) * (1 - 2 * axis)
    for line, strip in zip(lines, strips, strict=True):
        if low + strip < line < high - strip:
            near = ~exceeds(np.abs(x - line), strip / 2)
            for side in np.flatnonzero(near & np.roll(near, -1) & exceeds(np.abs(rise), 4 * strip)):
                x[[side, (side + 1) % len(x)]] = line + np.sign(rise[side]) * strip / 4
    return stretch


def _way_out(gaps: np.ndarray, strips: np.ndarray) -> float:
    """How far the hole's side should advance, given the wall left between it and each line (negative if it crosses)."""
    for gap, strip in zip(gaps, strips, strict=True):
        if exceeds(gap + strip, strip / 2) and exceeds(strip, gap):
            return float(gap - strip if exceeds(gap, strip / 4) else gap + strip / 2)
    return 0.0
