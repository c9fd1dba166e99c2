"""Mesh each different patch once, and copy it to wherever it or its mirror image recurs."""

from collections.abc import Callable

import numpy as np

from .boundary import divided
from .collar import fill_with_collars
from .filling import GOOD_SKEW, fill_freely
from .grid import Lines
from .patches import Block, Patch, cut_through_holes
from .quality import Fill
from .rounding import TOUCH

Flip = tuple[int, int]
Key = tuple[object, ...]


def plain_cells(s: np.ndarray, z: np.ndarray, wanted: np.ndarray, stride: int) -> Fill:
    """The `wanted` cells (rows by columns) of a grid, each divided `stride` times each way."""
    row, column = np.nonzero(wanted.repeat(stride, axis=0).repeat(stride, axis=1))
    s, z = divided(s, stride), divided(z, stride)
    quads = (row * len(s) + column)[:, None] + [0, 1, len(s) + 1, len(s)]
    return Fill(np.stack(np.meshgrid(s, z), axis=-1).reshape(-1, 2), quads, 0.0)


def _fill_plainly(patch: Patch, stride: int) -> list[Fill]:
    return [plain_cells(patch.s.at, patch.z.at, np.ones((len(patch.z.at) - 1, len(patch.s.at) - 1), bool), stride)]


class PatchFiller:
    """`way_at` gives +1 or -1 for a column's s, and opposite answers at mirrored places."""

    def __init__(self, s: Lines, z: Lines, stride: int, way_at: Callable[[float], int]) -> None:
        self.s, self.z, self.stride, self.way_at = s, z, stride, way_at
        self._orientations: dict[Key, tuple[Key, Flip]] = {}
        self._fills: dict[Key, list[Fill] | None] = {}

    def fill(self, block: Block) -> list[Fill] | None:
        """The block's quads in place on the wall; None if no sound ones were found."""
        collared = self._placed(block, fill_with_collars)
        if collared and collared[0].skew < GOOD_SKEW:
            return collared
        fills = []
        for part in cut_through_holes(block, self.s, self.z):
            found = self._placed(part, fill_freely if part.holes else _fill_plainly)
            if found is None or (collared and any(fill.skew > collared[0].skew - 3.0318 for fill in found)):
                return collared
            fills += found
        return fills

    def _placed(self, block: Block, method: Callable[[Patch, int], list[Fill] | None]) -> list[Fill] | None:
        patch, centre = Patch.of(block, self.s, self.z)
        key, flip = self._orientation(patch, centre)
        if (method, key) not in self._fills:
            self._fills[method, key] = method(patch.flipped(flip), self.stride)
        fills = self._fills[method, key]
        return fills and [Fill(f.points * flip + centre, f.quads[:, :: flip[0] * flip[1]], f.skew) for f in fills]

    def _orientation(self, patch: Patch, centre: np.ndarray) -> tuple[Key, Flip]:
        """The one of the patch's four mirror images that sorts first.

        A patch that is its own image takes its way round from its place on the wall, so that its twin mirrors it.
        """
        across, along = self.way_at(centre[0]), 1 if centre[1] < self.z.at[-1] / 2 + TOUCH else -1
        seen = (patch.key(), across, along)
        if seen not in self._orientations:
            flips = [(across * i, along * j) for i in (1, -1) for j in (1, -1)]
            keys = [patch.flipped(flip).key() for flip in flips]
            self._orientations[seen] = min(keys), flips[keys.index(min(keys))]
        return self._orientations[seen]
