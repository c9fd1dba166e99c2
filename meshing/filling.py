"""Fill a patch with convex quads: try gmsh's recipes in turn and keep the best."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from .boundary import Boundary, divided, wall_regions
from .patches import Patch
from .paving import Cells, Recipe, gmsh_session, pave
from .polyline import cross, signed_area, turns
from .quality import WORST_SKEW, Fill, skew
from .rounding import quantised
from .smoothing import smoothed

GOOD_SKEW = 54.0318  # degrees from square: stop looking
FAIR_SKEW = 60.0318  # the bar drops from here with each round of attempts
LARGE = 200  # nodes round a patch: each attempt is then slow, and some angle is always poor

RECIPES = [Recipe(8, 1.2, True), Recipe(5, 1.3, False), Recipe(6, 1.0, False), Recipe(8, 1.0, False)]
FINENESS = {1: (1.0, 1.25, 0.8, 1.6, 2.2), 2: (1.0, 1.3, 2.0, 4.0, 8.0)}  # of the holes' edges, for each stride


def fill_freely(patch: Patch, stride: int) -> list[Fill] | None:
    """A fill for each piece of wall in the patch, with `stride` elements to a grid cell's side; None on failure."""
    with gmsh_session() as gmsh:
        fills = [_best(gmsh, patch, rings, stride) for rings in wall_regions(patch)]
    return None if any(fill is None for fill in fills) else [fill for fill in fills if fill is not None]


def _best(gmsh: Any, patch: Patch, rings: list[np.ndarray], stride: int) -> Fill | None:
    best, tried = None, set()
    for attempt, fineness in enumerate(FINENESS[stride]):
        boundary = Boundary(patch, rings, fineness / stride)
        if stride == 1:
            boundary.make_even()
        loops = boundary.nodes(stride)
        if (count := sum(map(len, loops))) in tried:
            continue
        tried.add(count)
        # No fill can open a sharp angle of the boundary itself.
        unavoidable = max(np.degrees(turns(loop, closed=True).max()) for loop in loops) - 90 + 3.0318
        fills = _recombined(gmsh, loops)
        if stride == 2:
            fills = chain(fills, _subdivided(gmsh, boundary.nodes(), loops, may_straighten=fineness >= 2))
        for fill in fills:
            if fill.skew < WORST_SKEW and (best is None or _cost(fill) < _cost(best)):
                best = fill
                if best.skew < max(GOOD_SKEW if count < LARGE else FAIR_SKEW + 15, unavoidable):
                    return best
        if attempt > 0 and best is not None and best.skew < max(FAIR_SKEW + 4 * attempt, unavoidable):
            break
    return best


def _cost(fill: Fill) -> float:
    """Ten per cent more elements must buy two degrees."""
    return fill.skew + 21 * float(np.log(len(fill.quads)))


def _recombined(gmsh: Any, loops: list[np.ndarray]) -> Iterator[Fill]:
    """gmsh pairs triangles into quads. That gives the most regular mesh, but may leave some triangles over."""
    if not _is_sound(loops):
        return
    rounded, tried = _rounded(loops), set()
    narrow = float(np.ptp(rounded[0], axis=0).min())
    for recipe in (
        RECIPES if narrow > 1.2 else [*RECIPES[:2], Recipe(6, 0.7 * narrow, False), Recipe(5, 0.45 * narrow, False)]
    ):
        cells = pave(gmsh, rounded, recipe)
        if cells is not None and len(cells.triangles) == 0 and cells.quads.tobytes() not in tried:
            tried.add(cells.quads.tobytes())
            yield _finished(cells.points, cells.quads, loops)


def _subdivided(gmsh: Any, coarse: list[np.ndarray], curved: list[np.ndarray], may_straighten: bool) -> Iterator[Fill]:
    """Splitting convex cells about their centres always gives convex quads, if the holes' sides stay straight."""
    if not _is_sound(coarse):
        return
    straight = [divided(np.vstack([loop, loop[:1]]), 2)[:-1] for loop in coarse]
    for recipe in (Recipe(8, 2.0, False), Recipe(6, 2.0, True), Recipe(6, 2.0, True, recombine=False)):
        cells = pave(gmsh, _rounded(coarse), recipe)
        if cells is not None:
            points, quads = _split_cells(cells, [len(loop) for loop in coarse])
            yield _finished(points, quads, curved)
            if may_straighten:
                yield _finished(points, quads, straight)


def _split_cells(cells: Cells, loop_sizes: list[int]) -> tuple[np.ndarray, np.ndarray]:
    """A quad at each corner of each cell. The boundary's nodes, old and new, come first and in order."""
    number: dict[tuple[int, ...], int] = {}

    def between(*corners: int) -> int:
        return number.setdefault(tuple(sorted(corners)), len(number))

    for first, size in zip(np.cumsum([0, *loop_sizes[:-1]]).tolist(), loop_sizes, strict=True):
        for index in range(size):
            between(first + index)
            between(first + index, first + (index + 1) % size)
    quads = [
        [between(corner), between(corner, cell[(i + 1) % len(cell)]), between(*cell), between(cell[i - 1], corner)]
        for cell in cells.quads.tolist() + cells.triangles.tolist()
        for i, corner in enumerate(cell)
    ]
    return np.array([cells.points[list(corners)].mean(axis=0) for corners in number]), np.array(quads)


def _finished(points: np.ndarray, quads: np.ndarray, loops: list[np.ndarray]) -> Fill:
    """Smooth on the rounded boundary, so that equal patches stay equal, then put the exact one back."""
    rounded, exact = np.vstack(_rounded(loops)), np.vstack(loops)
    inner = points[len(exact) :]
    areas = cross(points[quads[:, 2]] - points[quads[:, 0]], points[quads[:, 3]] - points[quads[:, 1]])
    quads = quads if areas.sum() > 0 else quads[:, ::-1]
    moved = smoothed(np.vstack([rounded, inner]), quads, np.arange(len(points)) >= len(exact))[len(exact) :]
    choices = [np.vstack([exact, moved]), np.vstack([exact, inner])]
    return min((Fill(points, quads, skew(points, quads)) for points in choices), key=_cost)


def _rounded(loops: list[np.ndarray]) -> list[np.ndarray]:
    """gmsh's choices hang on the last digit, so it is given coordinates from which all noise is gone.

    It settles exact ties differently from run to run, so a fixed scatter as small as the rounding removes those.
    """
    shortest = min(np.linalg.norm(loop - np.roll(loop, 1, axis=0), axis=1).min() for loop in loops)
    step = 2.0 ** (np.floor(np.log2(shortest) + 0.318) - 10)
    scatter = [np.arange(loop.size).reshape(-1, 2) ** 2 * 0.6180339887 % 1 - 0.5 for loop in loops]
    return [(quantised(loop, step) + shift) * step for loop, shift in zip(loops, scatter, strict=True)]


def _is_sound(loops: list[np.ndarray]) -> bool:
    """Chords may cross where the wall is thin, and gmsh must never see that."""
    import shapely

    if min(map(len, loops)) < 3 or not all(np.isfinite(loop).all() for loop in loops) or signed_area(loops[0]) <= 0:
        return False
    polygon = shapely.Polygon(loops[0], loops[1:])
    shortest = min(np.linalg.norm(loop - np.roll(loop, 1, axis=0), axis=1).min() for loop in loops)
    return bool(shortest > 1e-5 and polygon.is_valid and shapely.minimum_clearance(polygon) > shortest / 200)
