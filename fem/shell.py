"""A mesh of four-node shells, and what each element needs to know of its unloaded shape."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .kinematics import ETA, STRAINS, XI
from .steel import Steel
from .wall import Wall

Floats = NDArray[np.float64]
Integers = NDArray[np.integer]

SHEAR_CORRECTION = 5 / 6
# Of the exact stiffness. One point already errs on the stiff side in bending, but at 0.1 a compressed element can
# buckle in this mode by itself.
BENDING_HOURGLASS_SHARE = 0.25
DRILLING_MEAN, DRILLING_DIFFERENCE = 10.0, 0.1  # times the plate's bending rigidity

ELEMENT = np.dtype(
    [
        ("nodes", np.uint32, 4),
        ("steel", np.int32),
        ("has_yielded", np.bool_),
        ("area", float),
        ("corners", float, (4, 3)),
        ("normals", float, (4, 3)),
        ("axis_1", float, 3),
        ("axis_2", float, 3),
        ("slope_1", float, 4),
        ("slope_2", float, 4),
        ("hourglass", float, 4),
        ("spread", float, 3),  # the area's second moments over the area: 11, 22, 12
        ("locked_curvature", float, 3),  # stands for the residual stress
        ("unloaded", float, STRAINS),
        ("shear_stiffness", float, (4, 4)),
        ("hourglass_stiffness", float, 4),
        ("drilling_stiffness", float, 2),
        ("spring_share", float),
        ("released_work", float),
        ("spring_work", float),
        ("von_mises", float, 3),
        ("plastic_strain", float),
    ],
    align=True,
)


@dataclass(frozen=True, eq=False)
class Shell:
    """`steel_of` indexes `steels`, which share E and nu. `bending_stress` is locked in along z, on the +normal face."""

    nodes: Floats
    quads: Integers
    thickness: float
    steels: Sequence[Steel]
    steel_of: Integers | None = None
    thickness_points: int = 5
    bending_stress: Floats | None = None

    def wall(self) -> Wall:
        points, t, E, nu = self.thickness_points, float(self.thickness), self.steels[0].E, self.steels[0].nu
        if points < 3 or points % 2 == 0:
            raise ValueError("Simpson's rule needs an odd number of points through the thickness, at least 3")
        simpson = np.array([1.0, *[4.0, 2.0] * (points // 2 - 1), 4.0, 1.0])
        rows = max(len(steel.table()) for steel in self.steels)
        tables = np.array([steel.table(rows) for steel in self.steels])
        depths = np.linspace(-t / 2, t / 2, points)
        return Wall(t, E / (2 * (1 - nu)), E / (2 * (1 + nu)), depths, t * simpson / simpson.sum(), tables)

    def elements(self) -> NDArray[np.void]:
        elements = np.zeros(len(self.quads), ELEMENT)
        elements["nodes"], elements["spring_share"] = self.quads, 1.0
        if self.steel_of is not None:
            elements["steel"] = self.steel_of
        bases = _describe_shape(elements, np.asarray(self.nodes, dtype=float)[self.quads])
        self._describe_springs(elements, bases)
        if self.bending_stress is not None:
            elements["locked_curvature"] = self._locked_curvature(elements, self.bending_stress)
        return elements

    def _describe_springs(self, elements: NDArray[np.void], bases: Floats) -> None:
        t, E, nu, area = self.thickness, self.steels[0].E, self.steels[0].nu, elements["area"]
        shear_rigidity, bending_rigidity = E * t / (2 * (1 + nu)), E * t**3 / (12 * (1 - nu**2))
        half_lengths_squared = (bases**2).sum(axis=2)

        # The membrane's hourglass stiffness is that of a beam bent in its plane, so one element across a lip is exact.
        beam = E * t * area[:, None] / (3 * half_lengths_squared**2)
        elements["hourglass_stiffness"] = np.hstack([beam, BENDING_HOURGLASS_SHARE * t**2 / 12 * beam])
        elements["drilling_stiffness"][:, 0] = np.minimum(DRILLING_MEAN * bending_rigidity, shear_rigidity * area)
        elements["drilling_stiffness"][:, 1] = DRILLING_DIFFERENCE * bending_rigidity

        # MacNeal's residual bending flexibility (1978): the shear makes up for the cubic that the element lacks.
        flexibility = (bases @ bases.transpose(0, 2, 1)) / (SHEAR_CORRECTION * shear_rigidity)
        varying = np.einsum("mii->mi", _inverse(flexibility)) / 3
        flexibility[:, [0, 1], [0, 1]] += half_lengths_squared**2 / (3 * bending_rigidity)
        mean, difference = np.array([[1, 0, -1, 0], [0, 1, 0, -1]]) / 4, np.array([[1, 0, 1, 0], [0, 1, 0, 1]]) / 4
        stiffness = mean.T @ _inverse(flexibility) @ mean + (difference.T * varying[:, None, :]) @ difference
        elements["shear_stiffness"] = area[:, None, None] * stiffness

    def _locked_curvature(self, elements: NDArray[np.void], stress: Floats) -> Floats:
        along = np.column_stack([elements["axis_1"][:, 2], elements["axis_2"][:, 2]])
        (c, s), nu = _unit(along).T, self.steels[0].nu
        uniaxial = np.column_stack([c * c - nu * s * s, s * s - nu * c * c, 2 * (1 + nu) * c * s])
        return uniaxial * (2 * stress / (self.steels[0].E * self.thickness))[:, None]


def _unit(vectors: Floats) -> Floats:
    return vectors / np.sqrt((vectors**2).sum(axis=-1, keepdims=True))


def _determinant(matrices: Floats) -> Floats:
    return matrices[:, 0, 0] * matrices[:, 1, 1] - matrices[:, 0, 1] * matrices[:, 1, 0]


def _inverse(matrices: Floats) -> Floats:
    return matrices[:, ::-1, ::-1].transpose(0, 2, 1) * [[1, -1], [-1, 1]] / _determinant(matrices)[:, None, None]


def _describe_shape(elements: NDArray[np.void], corners: Floats) -> Floats:
    """Fill in the geometry, and return the two natural base vectors of each element in its own axes."""
    natural = np.array([XI, ETA])
    corners = corners - corners[:, :1]
    tangents = natural @ corners
    normal = _unit(np.cross(tangents[:, 0], tangents[:, 1]))
    axis_1 = _unit(tangents[:, 0])
    axes = np.stack([axis_1, np.cross(normal, axis_1)], axis=1)
    bases = tangents @ axes.transpose(0, 2, 1)
    inverse = _inverse(bases)
    slopes = inverse @ natural

    alternating = np.array([0.25, -0.25, 0.25, -0.25])
    distortion = alternating @ corners
    warp = (distortion * normal).sum(axis=1)
    # A warped element is a twisted surface, whose normal leans differently at each corner.
    lean = (inverse @ (4 * natural[::-1])).transpose(0, 2, 1) @ axes
    elements["normals"] = _unit(normal[:, None] - warp[:, None, None] * lean)
    elements["corners"], elements["area"] = corners, 4 * _determinant(bases)
    elements["axis_1"], elements["axis_2"] = axes[:, 0], axes[:, 1]
    elements["slope_1"], elements["slope_2"] = slopes[:, 0], slopes[:, 1]
    elements["hourglass"] = alternating - ((axes @ distortion[:, :, None]) * slopes).sum(axis=1)
    elements["spread"] = (bases.transpose(0, 2, 1) @ bases)[:, [0, 1, 0], [0, 1, 1]] / 3
    return bases


def pressure_loads(nodes: Floats, quads: Integers, pressure: Floats | float) -> Floats:
    """Nodal loads, six a node, from a pressure on each quad that pushes along its normal."""
    corners = nodes[quads]
    twice_area = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    at_corner = np.cross(np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners)
    shares = (at_corner + twice_area[:, None]) / 12 * np.reshape(pressure, (-1, 1, 1))
    loads = np.zeros((len(nodes), 6))
    np.add.at(loads[:, :3], quads, shares)
    return loads
