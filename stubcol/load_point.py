"""The search for the load position that carries most, as a laboratory makes it."""

from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from .specimen import Specimen

_FIRST_STEP = 0.05  # of the section's radius of gyration
_CLOSE_ENOUGH = 0.002  # of the load
_MOST_TESTS = 14  # along an axis; three times as many in the plane


def best_load_point(specimen: "Specimen", load_at: Callable[[np.ndarray], float]) -> np.ndarray:
    """Along the axis of symmetry if there is just one, otherwise over the plane."""
    points = specimen.midline.point(np.linspace(0, specimen.midline.length, 400)) - specimen.centroid
    variances, axes = np.linalg.eigh(points.T @ points / len(points))
    start = specimen.net_centroid
    if len(specimen.symmetry_axes) == 1:
        axis = specimen.symmetry_axes[0]
        step = _FIRST_STEP * axis * np.sqrt(np.mean((points @ axis) ** 2))
        return start + step * highest_on_line(lambda steps: load_at(start + steps * step))

    from scipy.optimize import minimize

    steps, scale = _FIRST_STEP * axes * np.sqrt(variances), load_at(start)
    options = {"initial_simplex": [[0, 0], [1, 0], [0, 1]], "xatol": 0.2, "fatol": _CLOSE_ENOUGH}
    best = minimize(
        lambda x: -load_at(start + steps @ x) / (scale or 1.0),
        [0, 0],
        method="Nelder-Mead",
        options=options | {"maxfev": 3 * _MOST_TESTS},
    )
    return start + steps @ best.x


def highest_on_line(load_at: Callable[[float], float]) -> float:
    """The top of a curve that may be round or, where the failure changes sides, pointed like a tent."""
    loads = {x: load_at(x) for x in (-1.0, 0.0, 1.0)}
    while len(loads) < _MOST_TESTS:
        places = sorted(loads)
        best = max(range(len(places)), key=lambda index: loads[places[index]])
        if best in (0, len(places) - 1):
            following = places[best] + 1.6 * (places[best] - places[1 if best == 0 else -2])
        else:
            bound, following = max(_bound(places, loads, gap) for gap in (best - 1, best))
            if bound <= (1 + _CLOSE_ENOUGH) * loads[places[best]]:
                break
        loads[following] = load_at(following)
    return max(loads, key=loads.__getitem__)


def _bound(places: list[float], loads: dict[float, float], gap: int) -> tuple[float, float]:
    """The highest load that a gap could hide, if the curve lies under the chords on either side; and where to look."""
    chords = list(pairwise(places))
    x = np.linspace(*chords[gap], 201)
    lines = [
        loads[a] + (loads[b] - loads[a]) / (b - a) * (x - a)
        for a, b in (chords[side] for side in (gap - 1, gap + 1) if 0 <= side < len(chords))
    ]
    roof = np.min(lines, axis=0)
    where = int(np.clip(roof.argmax(), 20, 180)) if len(lines) == 2 else 100
    return float(roof.max()), float(x[where])
