"""Iterate to equilibrium on a constraint plane.

A solve costs about a tenth of a factorisation, so the last factor is kept and improved by BFGS updates (Matthies and
Strang, 1979), with a search along each correction. It is replaced only when that stops paying.
"""

from dataclasses import dataclass

import numpy as np

from .factorisation import Factoriser, SolverError, combined, initial_stiffness
from .protocol import Floats, System
from .tangent import Tangent

_UPDATES = 30  # the most iterations on one factor
_FACTORISATION_COST = 14  # in iterations
_NEWTON_ITERATIONS = 8  # allowed in place of one factor with its updates
_LINE_SEARCH_SLOPE = 0.3
_FORCE_SLACK = 3.0  # the out-of-balance forces may be this many times the tolerance


@dataclass(frozen=True)
class Balance:
    """An equilibrium state, measured from the committed one."""

    increment: Floats
    load_factor: float
    error: float  # the out-of-balance forces over the load
    iterations: int


class _Inverse:
    """The inverse of a tangent with its updates, and that inverse times the reference load."""

    def __init__(self, tangent: Tangent) -> None:
        self._factor, self.response, self.updates = tangent.factor, tangent.response, 0
        self._vectors = np.empty((2 * _UPDATES, len(self.response)))
        self._weights = np.zeros((2 * _UPDATES, 2 * _UPDATES))

    def __call__(self, forces: Floats) -> Floats:
        return self._factor.solve(forces) + self._change(forces, 0)

    def _change(self, forces: Floats, first: int) -> Floats:
        rows = slice(2 * first, 2 * self.updates)
        return (self._weights[rows, rows] @ (self._vectors[rows] @ forces)) @ self._vectors[rows]

    def learn(self, move: Floats, force: Floats, expected_move: Floats) -> bool:
        """Make `force` give `move` from now on, where it gave `expected_move`."""
        work, row = move @ force, 2 * self.updates
        if work <= 0:
            return False
        self._vectors[row], self._vectors[row + 1] = move, expected_move
        self._weights[row : row + 2, row : row + 2] = np.array([[1 + force @ expected_move / work, -1], [-1, 0]]) / work
        self.updates += 1
        return True

    def last_change(self, forces: Floats) -> Floats:
        return self._change(forces, self.updates - 1)


class Corrector:
    def __init__(self, system: System, factorise: Factoriser, tolerance: float, full_newton: bool) -> None:
        self.system, self.load, self._factorise = system, system.reference_load, factorise
        self._tolerance, self._full_newton = tolerance, full_newton
        self._force_weights = np.divide(1, system.metric, out=np.zeros_like(system.metric), where=system.metric > 0)
        self._stiffness = initial_stiffness(system)
        self._stiffening = 1e-3
        unloaded = self.tangent()
        self.elastic_response, self.elastic_compliance = unloaded.response, unloaded.compliance
        self.unloaded: Tangent | None = unloaded

    def tangent(self) -> Tangent:
        """At the state last tried."""
        return Tangent(self.system.tangent(), self.load, self._factorise)

    def stiffened(self, tangent: Tangent) -> Tangent:
        """With enough elastic stiffness to be stable. It steers the iterations; the forces know nothing of it."""
        matrix = tangent.matrix
        if not tangent.stable_when_held:
            self._stiffening /= 8
        while not tangent.stable_when_held:
            self._stiffening = max(4 * self._stiffening, 1e-5)
            if self._stiffening > 1e3:
                self._stiffening = 1.0
                raise SolverError("the tangent could not be made stable")
            tangent = Tangent(combined(matrix, self._stiffening, self._stiffness), self.load, self._factorise)
        return tangent

    def size_of(self, forces: Floats) -> float:
        return float(np.sqrt(forces**2 @ self._force_weights))

    def balance(
        self,
        tangent: Tangent,
        increment: Floats,
        load_factor: float,
        normal: Floats | None,
        load_scale: float,
        factorisations: int,
    ) -> Balance | None:
        """Correct at right angles to `normal`, or under a constant load without one. None if it does not converge.

        With the reference load as the normal, the shortening is held and every iteration lowers the energy.
        """
        load, descending = self.load, normal is self.load
        work_scale, force_scale = load_scale**2 * self.elastic_compliance, load_scale * self.size_of(load)
        internal, iterations = self.system.internal_force(increment), 0
        for renewal in range((1 + factorisations) * (_NEWTON_ITERATIONS if self._full_newton else 1)):
            if renewal:
                tangent = self.stiffened(self.tangent()) if descending else self.tangent()
            inverse, residual = _Inverse(tangent), load_factor * load - internal
            move, distances = inverse(residual), []
            while True:
                if normal is not None:
                    extra = -float(normal @ move) / float(normal @ inverse.response)
                    load_factor += extra
                    residual, move = residual + extra * load, move + extra * inverse.response
                work, error = float(move @ residual), self.size_of(residual) / force_scale
                # How many times the tolerance is still to go, in energy and in force.
                distances.append(max(np.sqrt(abs(work) / work_scale), error / _FORCE_SLACK) / self._tolerance)
                if not np.isfinite(work):
                    return None
                if distances[-1] <= 1:
                    return Balance(increment, float(load_factor), error, iterations)
                if self._needs_new_factor(distances):
                    break
                share, internal = self._search_line(increment, move, load_factor * load, work)
                increment, iterations = increment + share * move, iterations + 1
                new_residual = load_factor * load - internal
                new_move = inverse(new_residual)
                if inverse.learn(share * move, residual - new_residual, move - new_move):
                    new_move += inverse.last_change(new_residual)
                    inverse.response = inverse.response + inverse.last_change(load)
                residual, move = new_residual, new_move
        return None

    def _needs_new_factor(self, distances: list[float]) -> bool:
        """Whether, at the recent rate, the iterations still to go would cost more than a new factor and its own."""
        if len(distances) > (1 if self._full_newton else _UPDATES):
            return True
        if len(distances) <= 5:
            return False
        gain = np.log(min(distances[-7:-4]) / min(distances[-2:])) / 4
        return bool(np.log(min(distances[-2:])) > 1.5 * _FACTORISATION_COST * gain + 0.7)

    def _search_line(self, increment: Floats, move: Floats, external: Floats, work: float) -> tuple[float, Floats]:
        """The share of `move` after which the residual does little work along it, and the internal force there."""
        share, low, high = 1.0, (0.0, work), None
        for tries_left in range(5, -1, -1):
            internal = self.system.internal_force(increment + share * move)
            slope = float(move @ (external - internal))
            if work <= 0 or abs(slope) <= _LINE_SEARCH_SLOPE * work or not tries_left or (slope > 0 and share >= 8):
                break
            if slope > 0:
                low = share, slope
            else:
                high = share, slope
            if high is None:
                share = min(share * work / max(work - slope, work / 3), 8.0)
            else:
                crossing = low[1] / (low[1] - high[1]) if np.isfinite(high[1]) else 0.0
                share = low[0] + (high[0] - low[0]) * min(max(crossing, 0.2), 0.8)
        return share, internal
