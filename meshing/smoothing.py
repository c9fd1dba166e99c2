"""Move a patch's inner nodes to square up its quads, worst corners first."""

import numpy as np

STEPS = 30


def smoothed(points: np.ndarray, quads: np.ndarray, movable: np.ndarray) -> np.ndarray:
    """Descend on the sum of the corners' squared condition numbers. Every point must be in a quad.

    The corner's area is kept positive by a smooth floor, so that a folded quad is pushed open.
    """
    if not movable.any():
        return points
    here, after, before = quads.ravel(), np.roll(quads, -1, axis=1).ravel(), np.roll(quads, 1, axis=1).ravel()
    nodes = np.concatenate([after, before, here])
    position = points[:, 0] + 1j * points[:, 1]
    scale = np.abs(position[after] - position[here]) * np.abs(position[before] - position[here])

    def descent(position: np.ndarray) -> tuple[float, np.ndarray]:
        a, b = position[after] - position[here], position[before] - position[here]
        area, stretch = (a.conj() * b).imag, np.abs(a) ** 2 + np.abs(b) ** 2
        root = np.hypot(area, 0.05 * scale)
        energy = (stretch / (area + root)) ** 2
        pull_a, pull_b = energy * (2 * a / stretch + 1j * b / root), energy * (2 * b / stretch - 1j * a / root)
        pulls = np.concatenate([pull_a, pull_b, -pull_a - pull_b])
        stiffness = np.bincount(nodes, np.tile(energy * stretch / root**2, 3))
        move = -(np.bincount(nodes, pulls.real) + 1j * np.bincount(nodes, pulls.imag)) / stiffness
        return float(energy.sum()), move * movable

    step, (energy, move) = 0.5, descent(position)
    for _ in range(STEPS):
        trial = position + step * move
        lower, onward = descent(trial)
        if lower >= energy:
            step /= 2
            continue
        settled = lower > energy * (1 - 2e-4)
        position, energy, move, step = trial, lower, onward, step * 1.2
        if settled:
            break
    return np.column_stack([position.real, position.imag])
