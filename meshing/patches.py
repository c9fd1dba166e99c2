"""Patches: the blocks of grid cells round the holes, which are meshed anew."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .grid import Lines
from .rounding import TOUCH, exceeds, quantised

MARGIN = 1.4032  # the least room, in element sizes, between a hole and the cells that stay structured
CLEARANCE = 0.3032


@dataclass(frozen=True)
class Block:
    """The cells from column `left` to `right` and from row `bottom` to `top`, with the holes in them."""

    left: int
    right: int
    bottom: int
    top: int
    holes: tuple[np.ndarray, ...]


@dataclass(frozen=True)
class Patch:
    """A block's grid lines and holes, about its own centre."""

    s: Lines
    z: Lines
    holes: tuple[np.ndarray, ...]

    @classmethod
    def of(cls, block: Block, s: Lines, z: Lines) -> tuple["Patch", np.ndarray]:
        """The patch and its centre."""
        across, along = slice(block.left, block.right + 1), slice(block.bottom, block.top + 1)
        centre = np.array([s.at[block.left] + s.at[block.right], z.at[block.bottom] + z.at[block.top]]) / 2
        s, z = s.part(across, centre[0]), z.part(along, centre[1])
        return cls(s, z, tuple(hole - centre for hole in block.holes)), centre

    def flipped(self, flip: tuple[int, int]) -> "Patch":
        pairs = zip((self.s, self.z), flip, strict=True)
        s, z = (lines.part(slice(None, None, way), way=way) for lines, way in pairs)
        return Patch(s, z, tuple((hole * flip)[:: flip[0] * flip[1]] for hole in self.holes))

    def key(self) -> tuple[bytes, ...]:
        """Equal for equal patches, whatever the order of the holes and of their points."""
        points = quantised(np.vstack([[0.0, 0.0], *self.holes]), TOUCH)
        lines = [quantised(self.s.at, TOUCH), quantised(self.z.at, TOUCH), self.s.marked, self.z.marked, self.z.forced]
        return tuple(part.tobytes() for part in [*lines, points[np.lexsort(points.T)]])


def find_blocks(s: Lines, z: Lines, borders: np.ndarray, holes: list[np.ndarray]) -> Iterator[Block]:
    """Blocks that cover every hole and cross none of the `borders`, which are columns."""
    bounds = np.array([[*hole.min(axis=0), *hole.max(axis=0)] for hole in holes]).reshape(-1, 4)
    for left, right in pairwise(np.flatnonzero(borders).tolist()):
        inside = (bounds[:, 2] > s.at[left] + TOUCH) & (bounds[:, 0] < s.at[right] - TOUCH)
        blocks = []
        for index in np.flatnonzero(inside):
            first, last = _cells_round(s.at, *bounds[index, ::2])
            rows = _cells_round(z.at, *bounds[index, 1::2])
            blocks.append(Block(max(first, left), min(last, right), *rows, (holes[index],)))
        for block in _merged(blocks, len(s.at), len(z.at)):
            for part in _sliced(block, 0, s, _misses):
                yield from _sliced(part, 1, z, _misses)


def cut_through_holes(block: Block, s: Lines, z: Lines) -> Iterator[Block]:
    """Cut a block on its mirror lines, and on the marked rows that leave no slivers, so that its parts repeat."""
    for part in _sliced(block, 0, s, may_cut):
        yield from _sliced(part, 1, z, may_cut)


def may_cut(hole: np.ndarray, axis: int, lines: Lines, line: int) -> bool:
    """Whether this hole lets a marked line be cut."""
    return bool(lines.forced[line]) or _misses(hole, axis, lines, line) or _cuts_cleanly(hole, lines.at[line])


def _cells_round(lines: np.ndarray, low: float, high: float) -> tuple[int, int]:
    first, last = np.searchsorted(lines, [low - MARGIN, high + MARGIN])
    return max(int(first) - 1, 0), min(int(last), len(lines) - 1)


def _merged(blocks: list[Block], columns: int, rows: int) -> list[Block]:
    """Replace blocks that overlap by one that covers them."""
    owner = np.full((columns, rows), -1, np.int32)
    kept: dict[int, Block] = {}
    for number, block in enumerate(blocks):
        while True:
            cells = owner[block.left : block.right, block.bottom : block.top]
            met = [block, *(kept.pop(other) for other in np.unique(cells) if other in kept)]
            cells[:] = number
            if len(met) == 1:
                break
            left, right, bottom, top = zip(*((b.left, b.right, b.bottom, b.top) for b in met), strict=True)
            block = Block(min(left), max(right), min(bottom), max(top), sum((b.holes for b in met), ()))
        kept[number] = block
    return list(kept.values())


def _sliced(
    block: Block, axis: int, lines: Lines, allowed: Callable[[np.ndarray, int, Lines, int], bool]
) -> Iterator[Block]:
    """Cut a block on each marked line that all the holes near it allow."""
    extents = np.array([(hole[:, axis].min(), hole[:, axis].max()) for hole in block.holes]).reshape(-1, 2)

    def between(low: float, high: float) -> tuple[np.ndarray, ...]:
        return tuple(block.holes[i] for i in np.flatnonzero((extents[:, 1] > low) & (extents[:, 0] < high)))

    first, last = (block.bottom, block.top) if axis else (block.left, block.right)
    cuts = [first]
    for line in (first + 1 + np.flatnonzero(lines.marked[first + 1 : last])).tolist():
        level = lines.at[line]
        if all(allowed(hole, axis, lines, line) for hole in between(level - CLEARANCE, level + CLEARANCE)):
            cuts.append(line)
    for low, high in pairwise([*cuts, last]):
        holes = between(lines.at[low] + TOUCH, lines.at[high] - TOUCH)
        yield (
            Block(block.left, block.right, low, high, holes)
            if axis
            else Block(low, high, block.bottom, block.top, holes)
        )


def _misses(hole: np.ndarray, axis: int, lines: Lines, line: int) -> bool:
    return not hole[:, axis].min() - CLEARANCE < lines.at[line] < hole[:, axis].max() + CLEARANCE


def _cuts_cleanly(hole: np.ndarray, level: float) -> bool:
    """Whether the outline, where it comes near this level, only passes steeply through it."""
    height = hole[:, 1] - level
    band = min(CLEARANCE, 0.1032 * np.ptp(height))
    if min(-height.min(), height.max()) < 2 * band:
        return False
    after, sides = np.roll(height, -1), np.linalg.norm(np.roll(hole, -1, axis=0) - hole, axis=1)
    near = (np.minimum(height, after) < band) & (np.maximum(height, after) > -band)
    crossings = np.count_nonzero((height > 0) != (after > 0))
    bounded = np.clip(np.stack([height, after]), -band, band)
    one_pass_each_way = np.abs(np.diff(bounded, axis=0)).sum() < 4 * band + TOUCH
    return crossings == 2 and one_pass_each_way and not exceeds(sides, 1.5 * np.abs(after - height))[near].any()
