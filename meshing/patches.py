"""Patches: the blocks of grid cells round the holes, which are meshed freely."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .grid import Lines
from .rounding import TOUCH, exceeds, quantised

MARGIN = 0.6032  # the least room, in element sizes, between a hole and the cells that stay structured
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
        s, z = Lines(s.at[across] - centre[0], s.marked[across]), Lines(z.at[along] - centre[1], z.marked[along])
        return cls(s, z, tuple(hole - centre for hole in block.holes)), centre

    def flipped(self, flip: tuple[int, int]) -> "Patch":
        pairs = zip((self.s, self.z), flip, strict=True)
        s, z = (Lines(way * lines.at[::way], lines.marked[::way]) for lines, way in pairs)
        return Patch(s, z, tuple(hole * flip for hole in self.holes))

    def key(self) -> tuple[bytes, ...]:
        """Equal for equal patches, whatever the order of the holes and of their points."""
        points = quantised(np.vstack(self.holes), TOUCH)
        lines = [quantised(self.s.at, TOUCH), quantised(self.z.at, TOUCH), self.s.marked, self.z.marked]
        return tuple(part.tobytes() for part in [*lines, points[np.lexsort(points.T)]])


def find_blocks(s: Lines, z: Lines, holes: list[np.ndarray], halve: bool) -> Iterator[Block]:
    """Blocks that cover every hole and cross no marked column. With `halve`, none crosses mid-length either."""
    bounds = np.array([[*hole.min(axis=0), *hole.max(axis=0)] for hole in holes]).reshape(-1, 4)
    for left, right in pairwise(np.flatnonzero(s.marked)):
        inside = (bounds[:, 2] > s.at[left] + TOUCH) & (bounds[:, 0] < s.at[right] - TOUCH)
        blocks = []
        for index in np.flatnonzero(inside):
            first, last = _cells_round(s.at, *bounds[index, ::2])
            rows = _cells_round(z.at, *bounds[index, 1::2])
            blocks.append(Block(max(first, left), min(last, right), *rows, (holes[index],)))
        for block in _merged(blocks, len(s.at), len(z.at)):
            yield from _sliced(block, z, halve)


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


def _sliced(block: Block, z: Lines, halve: bool) -> Iterator[Block]:
    """Cut a block along the marked rows that leave no slivers, so that its parts repeat."""
    extents = np.array([(hole[:, 1].min(), hole[:, 1].max()) for hole in block.holes])

    def between(low: float, high: float) -> tuple[np.ndarray, ...]:
        return tuple(block.holes[i] for i in np.flatnonzero((extents[:, 1] > low) & (extents[:, 0] < high)))

    cuts = [block.bottom]
    for row in block.bottom + 1 + np.flatnonzero(z.marked[block.bottom + 1 : block.top]):
        level = z.at[row]
        mirror = halve and abs(level - z.at[-1] / 2) < TOUCH
        if mirror or all(_cuts_cleanly(hole, level) for hole in between(level - CLEARANCE, level + CLEARANCE)):
            cuts.append(int(row))
    for bottom, top in pairwise([*cuts, block.top]):
        if holes := between(z.at[bottom] + TOUCH, z.at[top] - TOUCH):
            yield Block(block.left, block.right, bottom, top, holes)


def _cuts_cleanly(hole: np.ndarray, level: float) -> bool:
    """Whether the outline, where it comes near this level, only passes steeply through it."""
    height = hole[:, 1] - level
    band = min(CLEARANCE, 0.1032 * np.ptp(height)) if height.min() < 0 < height.max() else CLEARANCE
    after, sides = np.roll(height, -1), np.linalg.norm(np.roll(hole, -1, axis=0) - hole, axis=1)
    rise = np.abs(after - height)
    within = np.abs(np.clip(after, -band, band) - np.clip(height, -band, band))
    share = np.where(rise > TOUCH, within / np.maximum(rise, TOUCH), np.abs(height) < band)
    crossings = np.count_nonzero((height > 0) != (after > 0))
    return crossings == 2 and not exceeds(share @ sides, 1.5 * 4 * band)
