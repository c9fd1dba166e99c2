"""Patch tests: on any mesh, a uniform stress must be reproduced exactly."""

import numpy as np
import pytest

from ..verification.models import CLAMPED, rectangle
from .mechanics import ELASTIC, NU, E, distorted_patch, linear_response

# Each side of the patch: its nodes, its outward normal and its length.
SIDES = (([0, 1], (0, -1), 24), ([1, 2], (1, 0), 12), ([2, 3], (0, 1), 24), ([3, 0], (-1, 0), 12))
STATES = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (3, -2, 1.5)]


def tensor(xx, yy, xy):
    return np.array([[xx, xy], [xy, yy]], float)


def hooke(stress):
    return ((1 + NU) * stress - NU * np.trace(stress) * np.eye(2)) / E


@pytest.mark.parametrize("state", STATES)
def test_membrane_patch(state):
    patch, thickness, stress = distorted_patch(), 0.5, tensor(*state)
    for nodes, normal, length in SIDES:
        patch.loads[nodes, :2] += stress @ normal * thickness * length / 2
    patch.hold(0, CLAMPED)

    response = linear_response(patch.structure(thickness, ELASTIC))

    exact = np.pad(patch.nodes[:, :2] @ hooke(stress), ((0, 0), (0, 4)))
    assert response == pytest.approx(exact, abs=1e-8 * np.abs(exact).max())


@pytest.mark.parametrize("thickness", [0.01, 2.0])
@pytest.mark.parametrize("state", STATES)
def test_bending_patch(state, thickness):
    patch, moment = distorted_patch(), tensor(*state)
    for nodes, normal, length in SIDES:
        patch.loads[nodes, 3:] += np.cross((0, 0, 1), (*(moment @ normal), 0)) * length / 2
    patch.hold(0, CLAMPED)

    response = linear_response(patch.structure(thickness, ELASTIC))

    xy = patch.nodes[:, :2]
    slope = -xy @ hooke(12 * moment / thickness**3)
    exact = np.zeros((8, 6))
    exact[:, 2], exact[:, 3], exact[:, 4] = (slope * xy).sum(axis=1) / 2, slope[:, 1], -slope[:, 0]
    assert response == pytest.approx(exact, abs=1e-7 * np.abs(exact).max())


@pytest.mark.parametrize("across", [1, 2, 4])
def test_a_narrow_lip_keeps_its_in_plane_bending_stiffness(across):
    """With a token hourglass stiffness, a lip n elements wide loses 1 / n^2 of what resists distortional buckling."""
    length, width, thickness = 200, 10, 1
    lip = rectangle(length, width, 40, across)
    lip.hold(lip.at[0], CLAMPED)
    lip.spread(lip.at[-1], "uy", 1)

    tip = linear_response(lip.structure(thickness, ELASTIC))[lip.at[-1, 0], 1]

    assert tip == pytest.approx(length**3 / (3 * E * thickness * width**3 / 12), rel=0.015)


@pytest.mark.parametrize("thickness", [0.1, 0.01])
def test_a_thin_plate_converges_at_second_order_without_locking(thickness):
    """Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, article 27: a sinusoidal load on a square."""
    side, errors = 1000, []
    for cells in (4, 8, 16):
        plate = rectangle(side, side, cells, cells)
        plate.hold(plate.at[[0, -1]], "ux uy uz rx")
        plate.hold(plate.at[:, [0, -1]], "ux uy uz ry")
        plate.loads[:, 2] = np.prod(np.sin(np.pi * plate.nodes[:, :2] / side), axis=1) * (side / cells) ** 2
        exact = side**4 / (4 * np.pi**4 * E * thickness**3 / (12 * (1 - NU**2)))
        errors.append(abs(linear_response(plate.structure(thickness, ELASTIC))[:, 2].max() / exact - 1))

    assert errors[-1] < 0.015
    assert np.log2(errors[1] / errors[2]) == pytest.approx(2, abs=0.15)
