"""The linear problems of the Abaqus Benchmarks Guide. Each function solves one mesh for the guide's quantity."""

from functools import partial

import numpy as np
from numpy import cos, pi, sin

from stubcol import solvers
from stubcol.fem import Steel

from .models import CLAMPED, SYMMETRY_X, SYMMETRY_Y, SYMMETRY_Z, Grid, rectangle, three_patches


def _response(model, thickness, steel):
    structure = model.structure(thickness, steel)
    return structure.nodal(solvers.solve_linear(structure))


def scordelis_lo(around, along):
    arc = np.radians(40)
    quarter = Grid(lambda u, v: (300 * cos(arc * u), 300 * sin(arc * u), 300 * v), around, along)
    quarter.hold(quarter.at[:, 0], "ux uy rz")
    quarter.hold(quarter.at[:, -1], SYMMETRY_Z)
    quarter.hold(quarter.at[0], SYMMETRY_Y)
    quarter.weigh("ux", -0.625)
    return -_response(quarter, 3, Steel(3e6, 0))[quarter.at[-1, -1], 0]


def pinched_cylinder(along, around):
    eighth = Grid(lambda u, v: (300 * u, 300 * cos(v * pi / 2), 300 * sin(v * pi / 2)), along, around)
    eighth.hold(eighth.at[0], "uy uz rx")
    eighth.hold(eighth.at[-1], SYMMETRY_X)
    eighth.hold(eighth.at[:, 0], SYMMETRY_Z)
    eighth.hold(eighth.at[:, -1], SYMMETRY_Y)
    eighth.load(eighth.at[-1, 0], "uy", -0.25)
    return -_response(eighth, 3, Steel(3e6, 0.3))[eighth.at[-1, 0], 1]


def hemisphere(_patches, cells, _also_cells):
    def point(*on_cube):
        direction = np.tan(pi / 4 * np.array(on_cube))
        return 10 * direction / np.linalg.norm(direction)

    quarter = three_patches(point, cells)
    quarter.hold(quarter.on_plane("x"), SYMMETRY_X)
    quarter.hold(quarter.on_plane("y"), SYMMETRY_Y)
    quarter.hold(quarter.nearest(0, 0, 10), "uz")
    quarter.load(quarter.nearest(10, 0, 0), "ux", 2000)
    quarter.load(quarter.nearest(0, 10, 0), "uy", -2000)
    return _response(quarter, 0.04, Steel(68.25e9, 0.3))[quarter.nearest(10, 0, 0), 0]


def twisted_beam(thickness, axis, across, along):
    beam = Grid(lambda u, v: (12 * u, *1.1 * (v - 0.5) * np.array([sin(u * pi / 2), cos(u * pi / 2)])), along, across)
    beam.hold(beam.at[0], CLAMPED)
    tip = beam.nearest(12, 0, 0)
    beam.load(tip, "u" + axis, 1)
    return _response(beam, thickness, Steel(29e6, 0.22))[tip, "xyz".index(axis)]


def z_section(along, around):
    """Point A lies on a free edge, where the stress is E times the strain between the nodes on either side."""

    def point(u, v):
        return 10 * u, np.interp(3 * v, range(4), (-1, -1, 1, 1)), np.interp(3 * v, range(4), (-1, 0, 0, 1))

    beam, flange, modulus = Grid(point, along, around), around // 3 + 1, 210e3
    beam.hold(beam.at[0], CLAMPED)
    beam.spread(beam.at[-1, :flange], "uz", -0.6)
    beam.spread(beam.at[-1, -flange:], "uz", 0.6)
    behind, ahead = _response(beam, 0.1, Steel(modulus, 0.3))[beam.at[[along // 4 - 1, along // 4 + 1], 0], 0]
    return -modulus * (ahead - behind) / (2 * 10 / along)


def square_plate_buckling(along, across):
    quarter = rectangle(1, 1, along, across)
    quarter.hold(quarter.at[0], SYMMETRY_X)
    quarter.hold(quarter.at[:, 0], SYMMETRY_Y)
    quarter.hold(quarter.at[-1], "uz rx")
    quarter.hold(quarter.at[:, -1], "uz ry")
    quarter.spread(quarter.at[-1], "ux", -1)
    return solvers.BucklingProblem(quarter.structure(0.01, Steel(1e8, 0.3))).lowest(1)[0][0]


# By the published problem and quantity: title, solution, meshes. The last mesh but one stands beside S4R's finest.
PROBLEMS = {
    ("scordelis_lo", "w_free_edge_mid_in"): ("Scordelis-Lo roof", scordelis_lo, "4x4 8x8 18x18 36x36"),
    ("pinched_cylinder", "w_under_load"): ("Pinched cylinder", pinched_cylinder, "5x5 10x10 20x20 40x40"),
    ("hemisphere_LE3", "ux_A_m"): ("Hemisphere, LE3", hemisphere, "3x2x2 3x4x4 3x8x8 3x16x16"),
    **{
        (f"twisted_beam_t{thickness}", f"tip_{plane.replace(' ', '_')}_in"): (
            f"Twisted beam, t = {thickness}, {plane}",
            partial(twisted_beam, thickness, axis),
            "2x12 4x24 8x48 16x96",
        )
        for thickness in (0.32, 0.05)
        for plane, axis in (("in plane", "y"), ("out of plane", "z"))
    },
    ("z_section_LE5", "abs_sigma_xx_A_MPa"): ("Z section, LE5", z_section, "8x3 16x6 32x12 64x24"),
    ("square_plate_buckling", "N_cr"): ("Square plate, buckling", square_plate_buckling, "2x2 4x4 8x8"),
}
