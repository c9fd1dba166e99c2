"""The eight elastic problems of Sze, Liu and Lo (2004), on the meshes of the paper.

Each function gives the structure under its full load and, for each column of the published table, the node, axis and
scale that it measures.
"""

from functools import partial

import numpy as np
from numpy import cos, pi, sin

from stubcol.fem import Steel

from .models import CLAMPED, SYMMETRY_X, SYMMETRY_Y, SYMMETRY_Z, Grid, rectangle

X, Y, Z = range(3)


def cantilever_end_shear():
    strip = rectangle(10, 1, 16, 1)
    strip.hold(strip.at[0], CLAMPED)
    strip.spread(strip.at[-1], "uz", 4)
    tip = strip.at[-1, 0]
    return strip.structure(0.1, Steel(1.2e6, 0)), {"minus_U_tip": (tip, X, -1), "W_tip": (tip, Z, 1)}


def cantilever_rollup():
    strip = rectangle(12, 1, 16, 1)
    strip.hold(strip.at[0], CLAMPED)
    # A moment about a fixed axis has no potential, and so no symmetric tangent, unless the motion stays plane.
    strip.hold(strip.at, SYMMETRY_Y)
    strip.spread(strip.at[-1], "ry", -50 * pi / 3)
    tip = strip.at[-1, 0]
    return strip.structure(0.1, Steel(1.2e6, 0)), {"minus_U_exact": (tip, X, -1), "W_exact": (tip, Z, 1)}


def slit_annular_plate():
    ring = Grid(lambda u, v: ((6 + 4 * u) * cos(2 * pi * v), (6 + 4 * u) * sin(2 * pi * v), 0), 10, 80)
    ring.hold(ring.at[:, -1], CLAMPED)
    ring.spread(ring.at[:, 0], "uz", 3.2)
    return ring.structure(0.03, Steel(21e6, 0)), {"W_A": (ring.at[0, 0], Z, 1), "W_B": (ring.at[-1, 0], Z, 1)}


def hemisphere_18deg():
    def point(u, v):
        around, up = u * pi / 2, v * np.radians(72)
        return 10 * cos(up) * cos(around), 10 * cos(up) * sin(around), 10 * sin(up)

    quarter = Grid(point, 16, 16)
    quarter.hold(quarter.at[0], SYMMETRY_Y)
    quarter.hold(quarter.at[-1], SYMMETRY_X)
    quarter.hold(quarter.at[8, 0], "uz")
    a, b = quarter.at[-1, 0], quarter.at[0, 0]
    quarter.load(a, "uy", 200)
    quarter.load(b, "ux", -200)
    return quarter.structure(0.04, Steel(6.825e7, 0.3)), {"V_A_outward": (a, Y, 1), "minus_U_B_inward": (b, X, -1)}


def pullout_cylinder():
    eighth = Grid(lambda u, v: (4.953 * sin(v * pi / 2), 5.175 * u, 4.953 * cos(v * pi / 2)), 24, 36)
    eighth.hold(eighth.at[0], SYMMETRY_Y)
    eighth.hold(eighth.at[:, 0], SYMMETRY_X)
    eighth.hold(eighth.at[:, -1], SYMMETRY_Z)
    a, b, c = eighth.at[0, 0], eighth.at[0, -1], eighth.at[-1, -1]
    eighth.load(a, "uz", 10000)
    gauges = {"W_A": (a, Z, 1), "minus_U_B": (b, X, -1), "minus_U_C": (c, X, -1)}
    return eighth.structure(0.094, Steel(10.5e6, 0.3125)), gauges


def pinched_semicylinder():
    half = Grid(lambda u, v: (1.016 * sin(v * pi / 2), 3.048 * u, 1.016 * cos(v * pi / 2)), 40, 40)
    half.hold(half.at[0], CLAMPED)
    half.hold(half.at[:, 0], SYMMETRY_X)
    # The paper holds uz and ry. An edge that stays at z = 0 cannot turn about x either, so that is held too: a reaction
    # moment with two free rotations beside it would make the tangent unsymmetric.
    half.hold(half.at[:, -1], SYMMETRY_Z)
    half.load(half.at[-1, 0], "uz", -1000)
    return half.structure(0.03, Steel(2.0685e7, 0.3)), {"minus_W_A_cm": (half.at[-1, 0], Z, -100)}


def hinged_roof(thickness, cells):
    quarter = Grid(lambda u, v: (254 * u, 2540 * sin(0.1 * v), 2540 * cos(0.1 * v)), cells, cells)
    quarter.hold(quarter.at[0], SYMMETRY_X)
    quarter.hold(quarter.at[:, 0], SYMMETRY_Y)
    quarter.hold(quarter.at[:, -1], "ux uy uz")
    quarter.load(quarter.at[0, 0], "uz", -750)
    return quarter.structure(thickness, Steel(3102.75, 0.3)), {"minus_W_C": (quarter.at[0, 0], Z, -1)}


# By the name of the published table: title, mesh, model.
PROBLEMS = {
    "cantilever_end_shear": ("Cantilever under end shear", "16 x 1", cantilever_end_shear),
    "cantilever_rollup": ("Cantilever rolled into a ring", "16 x 1", cantilever_rollup),
    "slit_annular_plate": ("Slit annular plate", "10 x 80", slit_annular_plate),
    "hemisphere_18deg": ("Hemisphere with an 18° hole", "16 x 16", hemisphere_18deg),
    "pullout_cylinder": ("Open cylinder pulled out", "24 x 36", pullout_cylinder),
    "pinched_semicylinder": ("Pinched semi-cylinder", "40 x 40", pinched_semicylinder),
    "hinged_roof_t12p7": ("Hinged roof, t = 12.7", "16 x 16", partial(hinged_roof, 12.7, 16)),
    "hinged_roof_t6p35": ("Hinged roof, t = 6.35", "24 x 24", partial(hinged_roof, 6.35, 24)),
}
