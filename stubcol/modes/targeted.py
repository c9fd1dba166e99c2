"""The lowest mode of one class, without computing the dozens or hundreds of other modes below it.

A Davidson iteration. The subspace starts from the deflections under the class's probe forces. Each step classifies
its Ritz vectors, and corrects only the lowest few of the wanted class, with a factorisation shifted to their load.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..solvers import BucklingProblem, Factor, symmetric_product

TOLERANCE = 5e-3  # on the shape, in the energy norm; the load is right to about its square
STEPS = 14
RIVALS = 3
RIVAL_MARGIN = 1.2
SHIFT_DRIFT = 0.04
MOST_SHIFTS = 3


class Found(NamedTuple):
    loads: np.ndarray  # rising
    vectors: np.ndarray  # one a row
    converged: bool  # if not, the first is a blend of neighbouring modes


class _Subspace:
    """A basis that is orthonormal in the stiffness K, with K and the softening -Kg applied to it."""

    def __init__(self, problem: BucklingProblem, capacity: int) -> None:
        self._problem, self._size = problem, 0
        self._rows = np.empty((3, capacity, problem.stiffness.shape[0]))
        self._projected = np.zeros((capacity, capacity))

    def extend(self, factor: Factor, shift: float, forces: np.ndarray) -> np.ndarray:
        """Add the responses to `forces` (rows) of K + shift Kg. Returns the length of what was new in each."""
        vectors = factor.solve(forces.T)
        softening = -symmetric_product(self._problem.geometric, vectors).T
        block = np.stack([vectors.T, forces + shift * softening, softening])
        whole = np.einsum("ij,ij->i", block[0], block[1])
        known = self._rows[:, : self._size]
        block -= block[1] @ known[0].T @ known
        gram = block[0] @ block[1].T
        scale = 1 / np.sqrt(np.maximum(whole, np.finfo(float).tiny))
        sizes, mixes = np.linalg.eigh(gram * np.outer(scale, scale))
        fresh = sizes > 1e-8
        added = slice(self._size, self._size + int(fresh.sum()))
        self._rows[:, added] = (mixes[:, fresh] / np.sqrt(sizes[fresh])).T * scale @ block
        self._size = added.stop
        self._projected[added, : self._size] = self._rows[2, added] @ self._rows[0, : self._size].T
        return np.sqrt(np.abs(np.diag(gram)))

    def lowest(self, wanted: Callable[[np.ndarray], bool]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Loads, vectors and residual forces of the lowest wanted Ritz pair and its close rivals."""
        values, mixes = np.linalg.eigh(self._projected[: self._size, : self._size])
        vectors = mixes.T @ self._rows[0, : self._size]
        chosen: list[int] = []
        for index in np.flatnonzero(values > 0)[::-1]:
            if len(chosen) == RIVALS or (chosen and values[index] * RIVAL_MARGIN < values[chosen[0]]):
                break
            if wanted(vectors[index]):
                chosen.append(index)
        loads = 1 / values[chosen]
        stiff, soft = mixes.T[chosen] @ self._rows[1:, : self._size]
        return loads, vectors[chosen], stiff - loads[:, None] * soft


def lowest_wanted(
    problem: BucklingProblem, probes: np.ndarray, wanted: Callable[[np.ndarray], bool], ceiling: float = np.inf
) -> Found | None:
    """None if the probes (rows) excite nothing that is wanted, or nothing that could buckle below `ceiling`."""
    subspace = _Subspace(problem, len(probes) + STEPS * RIVALS)
    subspace.extend(problem.factor, 0.0, probes)
    loads, vectors, residuals = subspace.lowest(wanted)
    if not len(loads) or loads[0] > ceiling:
        return None
    # The first estimate lies above the mode, and is cheaply lowered with the factorisation at hand.
    factor, shift, shifts = problem.factor, 0.0, 0
    found = Found(loads, vectors, False)
    for step in range(STEPS):
        if step and shifts < MOST_SHIFTS and abs(loads[0] / (shift or np.inf) - 1) > SHIFT_DRIFT:
            shift, shifts = 0.99 * loads[0], shifts + 1
            factor = problem.shifted(shift)
        corrections = subspace.extend(factor, shift, residuals)
        loads, vectors, residuals = subspace.lowest(wanted)
        if not len(loads) or loads[0] > RIVAL_MARGIN * found.loads[0]:
            break  # shared out among several modes, none of which is of the class: keep the last shape that was
        settled = bool(shifts and corrections[0] < TOLERANCE and abs(loads[0] / found.loads[0] - 1) < 1e-3)
        found = Found(loads, vectors, settled)
        if settled:
            break
    return found
