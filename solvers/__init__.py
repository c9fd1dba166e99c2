"""Sparse factorisation, linear buckling and the equilibrium path, for anything that has the `System` protocol."""

from .buckling import BucklingProblem
from .factorisation import Factor, Factoriser, SolverError, solve_linear, symmetric_product
from .path import follow_path
from .protocol import System
from .steps import PathPoint, PathSettings

__all__ = [
    "BucklingProblem",
    "Factor",
    "Factoriser",
    "PathPoint",
    "PathSettings",
    "SolverError",
    "System",
    "follow_path",
    "solve_linear",
    "symmetric_product",
]
