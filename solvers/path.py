"""Riks's arc-length method, with steps that size themselves and an inertia check at every one.

A state belongs to the path if its tangent has no negative pivot while the load rises, and one while it falls. A step
that ends anywhere else has passed a bifurcation or left the path: it is shortened until the crossing is located, and
then the branch is switched.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .branches import Settler
from .equilibrium import Balance, Corrector
from .factorisation import Factoriser, SolverError
from .protocol import Floats, System
from .steps import PathPoint, PathSettings, Step, settled_step
from .tangent import Tangent

_ATTEMPTS = 24  # at one increment
_VEERS = (1.0, 4.0)  # the new mode's part in a predictor that leaves the path, over the path's own
_FACTORISATIONS = 2  # in one attempt at an arc

# What a step aims at, at a fineness of 1. One that is far over is taken again.
_TURN = 0.25  # between the path's tangent and the step's chord, in radians
_LOAD_DRIFT = 0.03  # of the load from its tangent, as a share of the highest load
_FLOW = 1.5  # yield strains gained at the worst point, or this share of all so far if that is more:
_FLOW_SHARE = 0.5
_FALL = 0.04  # of the highest load, on the falling branch
_FAR_OVER = 1.8

# As shares of the highest load.
_CROSSING_STEP = 0.01  # the longest step that may cross a bifurcation
_SHORTEST_STEP = 1e-5  # below it, the path has a corner, which a stiff testing machine would pass in a jump
_HIDDEN_PEAK = 0.002  # the most by which the peak could lie above the points on either side of it


def follow_path(system: System, settings: PathSettings, factorise: Factoriser | None = None) -> Iterator[PathPoint]:
    """Yield the unloaded state, then each increment as it is committed, for as long as the caller asks.

    Raises SolverError when no way on is found.
    """
    tracer = _Tracer(system, settings, (factorise or Factoriser()).of(system))
    while True:
        yield tracer.point
        with np.errstate(all="ignore"):  # an attempt that diverges is caught by its result
            tracer.advance()


class _Tracer:
    def __init__(self, system: System, settings: PathSettings, factorise: Factoriser) -> None:
        self.system, self.settings = system, settings
        self.corrector = corrector = Corrector(system, factorise, settings.tolerance, settings.full_newton)
        self.tangent = self._relax()
        self.point = PathPoint(0.0, 0.0, True, self.tangent.negative_pivots, 0.0, 0)
        self.arc = settings.first_step * self._length(self.tangent.response)
        first_movement = settings.first_step * np.sqrt((self.tangent.response**2 * system.metric).max())
        self.settler = Settler(corrector, settings.nudge or first_movement)
        self.last: Balance | None = None
        self.highest, self.flow, self.just_switched = 0.0, 0.0, False
        self.to_crossing = np.inf  # the arc to just past a bifurcation that an attempt has seen ahead

    def _relax(self) -> Tangent:
        """Bring locked-in stresses into equilibrium before any load."""
        corrector, rest = self.corrector, np.zeros_like(self.system.reference_load)
        tangent, corrector.unloaded = corrector.unloaded, None
        assert tangent is not None
        balance = corrector.balance(tangent, rest, 0.0, None, self.settings.first_step, 8)
        if balance is None:
            raise SolverError("the unloaded structure could not be brought into equilibrium")
        tangent = corrector.tangent() if balance.iterations else tangent
        self.system.commit()
        return tangent

    def _length(self, vector: Floats) -> float:
        return float(np.sqrt(vector**2 @ self.system.metric))

    def _load_rate(self, tangent: Tangent, rising: bool) -> float:
        """The change of the load factor for each unit of arc."""
        return (1 if rising else -1) / self._length(tangent.response)

    def advance(self) -> None:
        rate = self._load_rate(self.tangent, self.point.rising)
        longest = max(self.settings.longest_step, self.settings.first_step if self.highest == 0 else 0)
        if not self.point.rising and self.settings.switch_branches:
            longest = min(longest, _FALL * self.highest)
        self.arc, self.to_crossing, failures = min(self.arc, self.to_crossing, longest / abs(rate)), np.inf, 0
        shortest = _SHORTEST_STEP * self.highest * self._length(self.corrector.elastic_response)
        for attempt in range(_ATTEMPTS):
            if self.arc < shortest:
                break
            try:
                step = self._attempt(rate, failures)
            except SolverError:
                step = None
            if isinstance(step, Step):
                self._accept(step, rate, retaken=attempt > 0)
                return
            failures += step is None
            self.arc *= step or 0.4
        self._accept(self._jump(), rate, retaken=True)

    def _jump(self) -> Step:
        """Where no arc leads on, push on as a stiff testing machine does, further each time."""
        for share in (1e-3, 4e-3, 0.016) if self.settings.switch_branches else ():
            push, load = share * self.highest * self.corrector.elastic_response, self.point.load_factor
            with suppress(SolverError):
                if step := settled_step(self.settler.settle(self.tangent, push, load, self.highest)):
                    return step
        raise SolverError("no equilibrium was found beyond this load, with shorter steps or with the shortening held")

    def _scale(self, rate: float) -> float:
        return max(self.highest, abs(self.point.load_factor + rate * self.arc))

    def _attempt(self, rate: float, failures: int) -> Step | float | None:
        """A step, or the share of the arc to try instead, or None for a failure."""
        if failures >= 2 and self.settings.switch_branches:
            return self._hold_shortening(rate)
        direction = rate * self.tangent.response
        increment, load_step = self.arc * direction, self.arc * rate
        if self.last is not None:
            # A parabola through the last point leaves less to correct than the tangent alone.
            chord = self._length(self.last.increment)
            reach = min(self.arc / chord, 1.5) * self.arc
            increment = increment + reach * (direction - self.last.increment / chord)
        step = self._correct(self.tangent, increment, self.point.load_factor + load_step, rate)
        if step is None:
            return None
        if share := self._retake(step, rate):
            return share
        if not step.stable and self.settings.switch_branches:
            return self._cross_bifurcation(step, rate)
        return step

    def _correct(self, guide: Tangent, increment: Floats, load: float, rate: float) -> Step | None:
        """Riks's corrector: to equilibrium at right angles to the predicted `increment`."""
        metric = self.system.metric
        balance = self.corrector.balance(guide, increment, load, metric * increment, self._scale(rate), _FACTORISATIONS)
        if balance is None:
            return None
        tangent = self.corrector.tangent()
        rising = bool((metric * balance.increment) @ tangent.response > 0)
        backwards = balance.load_factor < self.point.load_factor and self.corrector.load @ balance.increment < 0
        if tangent.negative_pivots == 0 and (backwards or not rising):
            return None  # elastic unloading, or back down the path: a falling branch has a negative pivot
        return Step(balance, tangent, rising)

    def _past_the_peak(self) -> bool:
        return not self.point.rising and self.point.load_factor < 0.995 * self.highest

    def _onward(self, increment: Floats, rate: float) -> Floats:
        """`increment` if it shortens the structure; in a snap-back, a small step of the testing machine instead."""
        corrector, scale = self.corrector, self._scale(rate)
        if corrector.load @ increment > 0:
            return increment
        return min(abs(rate) * self.arc, 0.002 * scale) * corrector.elastic_response

    def _cross_bifurcation(self, unstable: Step, rate: float) -> Step | float | None:
        balance, tangent = unstable.balance, unstable.tangent
        start, end, scale = self.point.load_factor, balance.load_factor, self._scale(rate)
        load_step = max(abs(end - start), abs(rate) * self.arc)
        allowed = _CROSSING_STEP * scale * (4 if self._past_the_peak() else 1) / self.settings.fineness
        too_long, metric = load_step > 1.01 * allowed, self.system.metric
        if self.tangent.stable_when_held:
            crossing, mode = self.tangent.first_instability(tangent.matrix, metric, too_long or not unstable.rising)
        else:  # in a snap-back, no stable tangent is at hand to measure from
            crossing, mode = 0.5, tangent.unstable_mode(metric, across=balance.increment)
        if too_long:
            margin, missed_before = 0.4 * allowed / load_step, np.isfinite(self.to_crossing)
            self.to_crossing = (crossing + margin) * self.arc
            if crossing < 1.5 * margin:
                return crossing + margin
            return min(crossing - margin, 0.6 if missed_before else 0.95)
        both_ways = unstable.rising and not (self._past_the_peak() or self.just_switched)  # it may decide the peak
        increment = self._onward(balance.increment, rate)
        ways = [
            lambda: settled_step(self.settler.switch(self.tangent, increment, end, mode, scale, both_ways)),
            lambda: self._veer(unstable, rate),
        ]
        for way in ways if unstable.rising else ways[::-1]:
            with suppress(SolverError):
                if step := way():
                    load = start + crossing * (end - start)
                    step = replace(step, bifurcation=min(load, max(self.highest, step.balance.load_factor)))
                    return self._unless_peak_skipped(step, end)
        return None

    def _veer(self, unstable: Step, rate: float) -> Step | None:
        """Switch along an arc. It follows a branch that snaps back, over which holding the shortening would leap."""
        increment = unstable.balance.increment
        mode = unstable.tangent.unstable_mode(self.system.metric, across=None if unstable.rising else increment)
        mode = self.settler.downhill(increment, mode)
        for share in _VEERS:
            predicted = increment + mode * (share * self._length(increment) / self._length(mode))
            self.system.internal_force(predicted)
            step = self._correct(self.corrector.tangent(), predicted, unstable.balance.load_factor, rate)
            if step and step.stable:
                return replace(step, off_course=True)
        return None

    def _hold_shortening(self, rate: float) -> Step | float | None:
        """Change the constraint, where arcs fail. Lowering the energy converges where Newton's method circles."""
        increment = self._onward(self.arc * rate * self.tangent.response, rate)
        guess = self.point.load_factor + rate * self.arc
        step = settled_step(self.settler.settle(self.tangent, increment, guess, self._scale(rate)))
        return step and self._unless_peak_skipped(step, guess)

    def _unless_peak_skipped(self, step: Step, skipped_load: float) -> Step | float:
        """The step, unless it jumped down from a load that may have been the peak."""
        start, end = self.point.load_factor, step.balance.load_factor
        known = max(self.highest, end)
        if (end < start or not step.rising) and skipped_load > known * (1 + _HIDDEN_PEAK / self.settings.fineness):
            return 0.4
        return step

    def _excess(self, step: Step, rate: float) -> float:
        """How many times longer the step was than it should have been."""
        chord = self._length(step.balance.increment)
        turn = self._length(step.balance.increment / chord - rate * self.tangent.response)
        scale = max(self.highest, abs(step.balance.load_factor))
        drift = abs(step.balance.load_factor - self.point.load_factor - rate * min(chord, self.arc)) / scale
        flow = 0.0 if self._past_the_peak() else self.system.plastic_flow() / max(_FLOW, _FLOW_SHARE * self.flow)
        return self.settings.fineness * max(turn / _TURN, np.sqrt(drift / _LOAD_DRIFT), flow)

    def _retake(self, step: Step, rate: float) -> float | None:
        """The share of the arc to try instead, if the step is not accurate enough."""
        start, end = self.point.load_factor, step.balance.load_factor
        scale = self._scale(rate) / self.settings.fineness
        chord = self._length(step.balance.increment)
        # Yielding and unloading put true kinks in the path, which no shorter step would smooth.
        is_short = max(abs(end - start), abs(rate) * self.arc) < 0.2 * _CROSSING_STEP * scale and chord < 2 * self.arc
        excess = self._excess(step, rate)
        if excess > _FAR_OVER and not is_short:
            return max(1 / excess, 0.25)
        if self.point.rising and (end < start or not step.rising):
            slopes = rate * chord, self._load_rate(step.tangent, step.rising) * chord
            where, peak = _roof(start, end, *slopes)
            if peak - max(self.highest, end) > _HIDDEN_PEAK * scale:
                return min(max(where, 0.2), 0.8)
        return None

    def _accept(self, step: Step, rate: float, retaken: bool) -> None:
        balance = step.balance
        if step.off_course:
            self.arc, self.to_crossing = max(2 * self.arc, min(self._length(balance.increment), 8 * self.arc)), np.inf
        else:
            self.to_crossing = max(self.to_crossing - self.arc, 0.1 * self.arc)
            self.arc *= min(1 / np.clip(self._excess(step, rate), 0.4, 2), 1.3 if retaken else np.inf)
        self.flow += self.system.plastic_flow()
        self.system.commit()
        # A buckle that grows under plastic loading may need a nudge at several steps running: that is one switch.
        bifurcation = None if self.just_switched else step.bifurcation
        self.just_switched = step.bifurcation is not None
        self.tangent, self.last = step.tangent, None if step.off_course else balance
        self.highest = max(self.highest, abs(balance.load_factor))
        shortening = self.point.shortening + float(self.corrector.load @ balance.increment)
        pivots = step.tangent.negative_pivots
        self.point = PathPoint(
            balance.load_factor, shortening, step.rising, pivots, balance.error, balance.iterations, bifurcation
        )


def _roof(start: float, end: float, start_slope: float, end_slope: float) -> tuple[float, float]:
    """Where on [0, 1] the two tangents meet, and how high: no peak between them, round or sharp, is higher."""
    where = min(max((end - start - end_slope) / (start_slope - end_slope), 0), 1) if end_slope < 0 else 0.5
    return where, start + where * start_slope
