"""Three checks of plasticity. Each function gives rows of (what is measured, our value, the published value).

All three assume small displacements. The shell knows only large ones, so the yield stress and the loads are scaled
down until the change of shape no longer counts, and the results are scaled back.
"""

import numpy as np

from stubcol import fem

from .models import CLAMPED, SYMMETRY_X, SYMMETRY_Y, at_loads, rectangle, three_patches, trace

SMALL = 1e-3


def _bent_strip(thickness_points, until):
    strip = rectangle(10, 1, 4, 2)
    strip.hold(strip.at[0, 1], CLAMPED)
    strip.spread(strip.at[0], "ry", -24000 * SMALL)
    strip.spread(strip.at[-1], "ry", 24000 * SMALL)
    structure = strip.structure(2, fem.Steel(30e6, 0.3, [[0, 36000 * SMALL]]), thickness_points)
    return trace(structure, lambda s: [s.rotation[strip.at[-1, 1], 0, 2] / SMALL], until, step=0.01)


def strip_in_bending():
    """ANSYS Verification Manual VM24, after Timoshenko, Strength of Materials II, article 64."""
    published = {"1": 0.01200, "7/6": 0.01469, "4/3": 0.02078}
    rotations = at_loads(_bent_strip(21, lambda row: row[0] > 4 / 3), np.array([1, 7 / 6, 4 / 3]))[:, 0]
    for (moment, expected), rotation in zip(published.items(), rotations, strict=True):
        yield f"End rotation at M / My = {moment}, 21 points through the thickness", rotation, expected
    yield "Limit of M / My, with the default 5 points", _bent_strip(5, lambda row: row[1] > 0.12)[-1, 0], 1.5


def circular_plate():
    """The collapse pressure of a simply supported plate is 6.52 Mp / R^2 (de Souza Neto, Peric and Owen, 7.5.3)."""
    radius, modulus, nu, collapse = 10, 1e7, 0.24, 260.8

    def point(x, y, z):
        across = np.hypot(x, y)
        return np.array([x, y, 0]) * radius * np.arctan2(across, z) / (np.pi / 2) / (across or 1)

    quarter = three_patches(point, 8)
    quarter.hold(quarter.on_plane("x"), SYMMETRY_X)
    quarter.hold(quarter.on_plane("y"), SYMMETRY_Y)
    quarter.hold(np.isclose(np.linalg.norm(quarter.nodes, axis=1), radius), "uz")
    quarter.loads = fem.pressure_loads(quarter.nodes, quarter.quads, collapse * SMALL)
    structure = quarter.structure(1, fem.Steel(modulus, nu, [[0, 16000 * SMALL]]))
    elastic = collapse * SMALL * radius**4 * (5 + nu) / (1 + nu) / (64 * modulus / (12 * (1 - nu**2)))
    centre = quarter.nearest(0, 0, 0)
    path = trace(structure, lambda s: [abs(s.displacement[centre, 2]) / elastic], lambda row: row[1] > 10, step=0.1)
    yield "Pressure at ten times the elastic deflection", collapse * np.interp(10, path[:, 1], path[:, 0]), collapse


def hardening_membrane():
    """Abaqus Benchmarks Guide 3.2.1, case 1. Only its first loading applies to isotropic hardening."""
    square, modulus = rectangle(1, 1, 1, 1), 10e6
    square.hold(square.at, "uz rx ry")
    square.hold(square.at[0], "ux")
    square.hold(square.at[:, 0], "uy")
    square.spread(square.at[-1], "ux", SMALL)
    structure = square.structure(1, fem.Steel(modulus, 0.3, SMALL * np.array([[0, 10000], [0.01, 110000]])))

    def strains(structure):
        return np.array([structure.displacement[-1, 0], structure.stresses().plastic_strain[0]]) * 1000 / SMALL

    found = at_loads(trace(structure, strains, lambda row: row[0] > 25000, 200), np.array([10, 15, 20, 25]) * 1000)
    yield "Total strain x 1000 at 10000 psi, the first yield", found[0, 0], 1.0
    for stress, plastic_strain, expected in zip((15000, 20000, 25000), found[1:, 1], (0.5, 1.0, 1.5), strict=True):
        yield f"Plastic strain x 1000 at {stress} psi", plastic_strain, expected


PROBLEMS = {
    "Strip in pure bending": strip_in_bending,
    "Simply supported circular plate": circular_plate,
    "Membrane with hardening": hardening_membrane,
}
