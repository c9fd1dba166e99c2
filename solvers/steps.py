"""What goes into the tracing of a path, and what comes out of each step."""

from dataclasses import dataclass

import numpy as np

from .branches import Settled
from .equilibrium import Balance
from .tangent import Tangent


@dataclass(frozen=True)
class PathSettings:
    first_step: float  # a load factor
    longest_step: float = np.inf  # in load factor
    nudge: float | None = None  # the largest movement of the push that starts a buckle; default: from the first step
    fineness: float = 1.0  # 2 halves the steps
    tolerance: float = 3e-4  # on the correction still due, in the energy norm, over the displacement
    full_newton: bool = False
    switch_branches: bool = True  # False follows the path that it is on, stable or not


@dataclass(frozen=True)
class PathPoint:
    load_factor: float
    shortening: float  # the displacement that the reference load works through
    rising: bool
    negative_pivots: int
    equilibrium_error: float
    iterations: int
    bifurcation: float | None = None  # the load factor at which this step switched branch

    @property
    def stable(self) -> bool:
        return self.negative_pivots <= (not self.rising)


@dataclass(frozen=True)
class Step:
    balance: Balance
    tangent: Tangent
    rising: bool
    off_course: bool = False  # reached by a switch or a jump, not along the last tangent
    bifurcation: float | None = None

    @property
    def stable(self) -> bool:
        return self.tangent.negative_pivots <= (not self.rising)


def settled_step(settled: Settled | None) -> Step | None:
    return settled and Step(*settled, rising=settled.tangent.compliance > 0, off_course=True)
