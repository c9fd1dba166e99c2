"""Leave an unstable state for a stable one, as a specimen does in a stiff testing machine.

The shortening is held and the energy is lowered until the tangent has no unstable mode left. That needs no model of
the bifurcation, so it serves clustered modes, mode jumps and plastic localisation alike.
"""

from typing import NamedTuple

import numpy as np

from .equilibrium import Balance, Corrector
from .protocol import Floats
from .tangent import Tangent

_NUDGES = 6
_FACTORISATIONS = 12
_FACTORISATIONS_IN_A_SWITCH = 3  # a stable state that takes more is far off, and an arc reaches it more cheaply
_SAME_LOAD = 1e-4


class Settled(NamedTuple):
    balance: Balance
    tangent: Tangent


class Settler:
    """`nudge` is the largest movement, in the system's metric, of the push that starts a buckle."""

    def __init__(self, corrector: Corrector, nudge: float) -> None:
        self._corrector, self._system, self._nudge = corrector, corrector.system, nudge

    def settle(
        self, guide: Tangent, increment: Floats, load_factor: float, load_scale: float, effort: int = _FACTORISATIONS
    ) -> Settled | None:
        """The stable state downhill of `increment`, at its shortening. `guide` is any tangent near by."""
        corrector = self._corrector
        guide = corrector.stiffened(guide)
        for attempt in range(_NUDGES):
            balance = corrector.balance(guide, increment, load_factor, corrector.load, load_scale, effort)
            if balance is None:
                return None
            tangent = corrector.tangent()
            if tangent.stable_when_held:
                return Settled(balance, tangent)
            guide = corrector.stiffened(tangent)
            _, mode = guide.first_instability(tangent.matrix, self._system.metric, rough=False)
            increment = balance.increment + 4**attempt * self.downhill(balance.increment, mode)
            load_factor = balance.load_factor
        return None

    def switch(
        self, guide: Tangent, increment: Floats, load_factor: float, mode: Floats, load_scale: float, both_ways: bool
    ) -> Settled | None:
        """Buckle in `mode`. With `both_ways`, try each direction and keep the one that carries less."""
        nudge = self.downhill(increment, mode)
        lowest = None
        for sign in (1, -1):
            settled = self.settle(guide, increment + sign * nudge, load_factor, load_scale, _FACTORISATIONS_IN_A_SWITCH)
            if not settled or not both_ways:
                return settled
            margin = _SAME_LOAD * load_scale
            if not lowest or settled.balance.load_factor < lowest.balance.load_factor - margin:
                lowest = settled
        if lowest:
            self._system.internal_force(lowest.balance.increment)
        return lowest

    def downhill(self, increment: Floats, mode: Floats) -> Floats:
        """The nudge, in the direction that resists it less: a choice that no numbering or rotation changes."""
        nudge = mode * self._nudge / np.sqrt((mode**2 * self._system.metric).max())
        forces = [self._system.internal_force(increment + share * nudge) for share in (1, 0, -1)]
        return nudge if nudge @ (forces[0] - 2 * forces[1] + forces[2]) <= 0 else -nudge
