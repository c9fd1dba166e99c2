"""The most regular way to mesh round a hole: carve it out of the grid, line it with rings of quads, and smooth.

It suits plump holes that lie within one flat. The rest go to gmsh.
"""

import numpy as np

from .boundary import divided
from .hole_edges import SHARP, nodes_on_outline
from .patches import Patch
from .polyline import turns
from .quality import WORST_SKEW, Fill, skew
from .rounding import TOUCH, exceeds, nearest, up
from .smoothing import smoothed

REACHES = (0.5531, 0.8531, 0.2531, 1.1531)  # cells with their centres this near a hole are carved out
GOOD_SKEW = 38.0318  # degrees from square: stop looking


def fill_with_collars(patch: Patch, stride: int) -> list[Fill] | None:
    """None if the holes' shapes or places do not suit."""
    import shapely

    s, z = divided(patch.s.at, stride), divided(patch.z.at, stride)
    if any((np.abs(hole).max(axis=0) > [s[-1] - 0.0132, z[-1] - 0.0132]).any() for hole in patch.holes):
        return None
    grid = np.stack(np.meshgrid(s, z), axis=-1).reshape(-1, 2)
    row, column = np.divmod(np.arange(len(grid)), len(s))
    cells: np.ndarray = np.flatnonzero((row < len(z) - 1) & (column < len(s) - 1))[:, None] + np.array(
        [0, 1, len(s) + 1, len(s)], int
    )
    free = (row % (len(z) - 1) > 0) & (column % (len(s) - 1) > 0)
    tree = shapely.STRtree([shapely.Polygon(hole) for hole in patch.holes])
    centres = shapely.points(grid[cells].mean(axis=1))
    near, owner = tree.query(centres, "dwithin", max(REACHES))
    distance = shapely.distance(centres[near], tree.geometries[owner])

    fewest = [12 if exceeds(np.ptp(hole, axis=0).max(), 1.3) else 8 for hole in patch.holes]  # nodes round each
    best, tried = None, set()
    for reach in REACHES:
        within = distance < reach
        carved = near[within]
        if len(carved) in tried or len(set(carved)) < len(carved):  # no cell may belong to two holes
            continue
        tried.add(len(carved))
        rims = [_rim(cells[near[within & (owner == index)]]) for index in range(len(patch.holes))]
        if any(len(rim) < least for rim, least in zip(rims, fewest, strict=True)):
            continue
        fill = _lined(grid, np.delete(cells, carved, axis=0), free, rims, patch.holes)
        if fill is not None and fill.skew < (WORST_SKEW if best is None else best.skew - 2.0318):
            best = fill
            if best.skew < GOOD_SKEW:
                break
    return None if best is None else [best]


def _rim(cells: np.ndarray) -> list[int]:
    """The nodes round a group of cells, anticlockwise; none unless they make one simple loop."""
    sides = set(zip(cells.ravel().tolist(), np.roll(cells, -1, axis=1).ravel().tolist(), strict=True))
    outer = [(a, b) for a, b in sides if (b, a) not in sides]
    following = dict(outer)
    if not outer or len(following) < len(outer):
        return []
    rim = [min(following)]
    while following[rim[-1]] != rim[0]:
        rim.append(following[rim[-1]])
    return rim if len(rim) == len(outer) else []


def _lined(
    grid: np.ndarray, cells: np.ndarray, free: np.ndarray, rims: list[list[int]], holes: tuple[np.ndarray, ...]
) -> Fill | None:
    """Join each rim to its hole, node for node."""
    points, quads, movable = [grid.copy()], [cells], [free]
    for rim, hole in zip(rims, holes, strict=True):
        edge = _facing_nodes(hole, grid[rim], grid[-1])
        if edge is None:
            return None
        chords = np.roll(edge, -1, axis=0) - np.roll(edge, 1, axis=0)
        spacing = np.linalg.norm(chords, axis=1, keepdims=True) / 2
        outward = chords[:, ::-1] * [1, -1] / (2 * spacing)
        gap = np.maximum(((grid[rim] - edge) * outward).sum(axis=1, keepdims=True), 0.5)
        outer = np.where(free[rim, None], (edge + outward * gap + grid[rim]) / 2, grid[rim])
        points[0][rim] = outer

        # Round a small hole, rings that grow by a constant factor keep their quads near square.
        growth = 1 + 3 * np.pi / len(rim)
        layers = max(nearest(np.log1p(gap.mean() * (growth - 1) / (1.5 * spacing.mean())) / np.log(growth)), 1)
        ring = np.array(rim)
        for layer in reversed(range(layers)):
            inner = sum(map(len, points)) + np.arange(len(rim))
            points.append(edge + (outer - edge) * (growth**layer - 1) / (growth**layers - 1))
            movable.append(np.full(len(rim), layer > 0))
            quads.append(np.column_stack([ring, np.roll(ring, -1), np.roll(inner, -1), inner]))
            ring = inner
    used, joined = np.unique(np.vstack(quads), return_inverse=True)
    joined = joined.reshape(-1, 4)
    moved = smoothed(np.vstack(points)[used], joined, np.concatenate(movable)[used])
    return Fill(moved, joined, skew(moved, joined))


def _facing_nodes(hole: np.ndarray, rim: np.ndarray, limits: np.ndarray) -> np.ndarray | None:
    """A node on the hole opposite each of the rim's, evened out, with one on every sharp corner."""
    import shapely

    outline, closed = shapely.LinearRing(hole), np.vstack([hole, hole[:1]])
    perimeter = outline.length
    along = shapely.line_locate_point(outline, shapely.points(rim))
    steps = (np.roll(along, -1) - along + perimeter / 2) % perimeter - perimeter / 2
    if up(steps.sum() / perimeter) != 1:
        return None
    for _ in range(3):
        shift = (steps - np.roll(steps, 1)) / 4
        along, steps = along + shift, steps + np.roll(shift, -1) - shift
    along = along[0] + np.concatenate([[0.0], np.cumsum(steps[:-1])])

    corners = np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(hole, axis=0), axis=1))])
    corners = corners[exceeds(np.abs(turns(hole, closed=True)), SHARP)]
    if len(corners):
        misses = (corners[:, None] - along + perimeter / 2) % perimeter - perimeter / 2
        chosen, ranked = np.abs(misses).argmin(axis=1), np.sort(np.abs(misses), axis=1)
        if len(set(chosen)) < len(chosen) or (ranked[:, 1] - ranked[:, 0] < 0.0318).any():  # a tie would be lopsided
            return None
        along += np.interp(along, along[chosen], misses[np.arange(len(chosen)), chosen], period=perimeter)
    along = np.append(along, along[0] + perimeter)
    if np.diff(along).min() < TOUCH:
        return None

    nodes = nodes_on_outline(closed, along, limits, fixed_ends=False)[:-1]
    error = shapely.distance(shapely.LinearRing(nodes), shapely.points(hole)).max()
    return None if exceeds(error, min(0.08, 0.04 * np.ptp(hole, axis=0).min())) else nodes
