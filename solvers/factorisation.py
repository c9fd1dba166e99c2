"""Sparse LDLt through rslab, with the pattern analysed once."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

import numpy as np
import rslab
from scipy.sparse import csc_matrix

from .protocol import Floats, System


class SolverError(RuntimeError):
    """The analysis cannot go on. The message says why."""


def symmetric_product(lower: csc_matrix, vectors: Floats) -> Floats:
    """The product of the symmetric matrix whose lower triangle is given."""
    on_diagonal = (lower.data[lower.indptr[:-1]] * vectors.T).T
    return lower @ vectors + lower.T @ vectors - on_diagonal


def combined(first: csc_matrix, share: float, second: csc_matrix) -> csc_matrix:
    """first + share x second. Unlike scipy's sum, it keeps the zeros, and so the pattern."""
    return csc_matrix((first.data + share * second.data, first.indices, first.indptr), shape=first.shape)


class Factor:
    def __init__(self, handle: Any, owner: "Factoriser") -> None:
        self._handle, self._owner = handle, owner
        self.negative_pivots: int = handle.inertia[1]

    def solve(self, loads: Floats) -> Floats:
        """One right-hand side, or one in each column."""
        with self._owner.timing("solves"):
            loads = np.ascontiguousarray(loads)
            return self._handle.solve(loads) if loads.ndim == 1 else self._handle.solve_many(loads)


class Factoriser:
    """Call it on a lower triangle. It analyses again only when the pattern changes."""

    def __init__(self, threads: int = 1) -> None:
        self.threads = threads
        self.seconds: dict[str, float] = defaultdict(float)
        self.calls: dict[str, int] = defaultdict(int)
        self._pattern: tuple[Any, Any] = (None, None)
        self._analysis: Any = None

    def __call__(self, lower: csc_matrix) -> Factor:
        if not np.isfinite(lower.data.sum()):
            raise SolverError("the stiffness matrix is not finite")
        if not (np.array_equal(lower.indptr, self._pattern[0]) and np.array_equal(lower.indices, self._pattern[1])):
            with self.timing("ordering"):
                self._analysis = rslab.analyze(lower, path="ldlt", threads=self.threads)
            self._pattern = lower.indptr, lower.indices
        with self.timing("factorisations"):
            try:
                return Factor(self._analysis.factor(lower.data, threads=self.threads), self)
            except RuntimeError as error:
                raise SolverError("the stiffness matrix is singular") from error

    @contextmanager
    def timing(self, phase: str) -> Iterator[None]:
        start = perf_counter()
        yield
        self.seconds[phase] += perf_counter() - start
        self.calls[phase] += 1


def initial_stiffness(system: System) -> csc_matrix:
    system.internal_force(np.zeros_like(system.reference_load))
    return system.tangent()


def solve_linear(system: System, factorise: Factoriser | None = None) -> Floats:
    """The small displacement under the reference load."""
    return (factorise or Factoriser())(initial_stiffness(system)).solve(system.reference_load)
