"""Our results beside the published ones, and the tolerances that the tests and the report share."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import large_displacement, linear
from .models import at_loads, trace

PUBLISHED = Path(__file__).parent / "published"
TOLERANCE = 0.02  # of the paths and of the plastic checks
BEHIND_S4R = 0.01  # how much further from the reference than S4R we may be, on its finest mesh


@dataclass
class PathComparison:
    """Both arrays hold the load factor and then a displacement for each of `columns`."""

    title: str
    mesh: str
    columns: list[str]
    published: np.ndarray
    ours: np.ndarray

    @property
    def error(self):
        """The worst over every row and column, as a share of that column's largest value."""
        largest = np.abs(self.published).max(axis=0)
        if np.all(np.diff(self.published[:, 0]) > 0):
            return (np.abs(at_loads(self.ours, self.published[:, 0]) - self.published[:, 1:]) / largest[1:]).max()
        return max(distances_along(self.ours / largest, self.published / largest))

    @property
    def passes(self):
        return self.error <= TOLERANCE


def distances_along(path, points):
    """From each point to the polyline, never looking behind the match of the point before."""
    for point in points:
        start, chord = path[:-1], np.diff(path, axis=0)
        share = np.clip(((point - start) * chord).sum(axis=1) / (chord**2).sum(axis=1), 0, 1)
        distances = np.linalg.norm(start + share[:, None] * chord - point, axis=1)
        path = path[distances.argmin() :]
        yield distances.min()


def compare_path(name):
    title, mesh, build = large_displacement.PROBLEMS[name]
    structure, gauges = build()
    table = np.genfromtxt(PUBLISHED / f"sze_{name}.csv", delimiter=",", names=True)
    published = np.column_stack([table[column] for column in (table.dtype.names[0], *gauges)])

    def measure(structure):
        displacement = structure.displacement
        return [scale * displacement[node, axis] for node, axis, scale in gauges.values()]

    ours = trace(structure, measure, lambda row: row[0] >= published[-1, 0], step=0.025)
    return PathComparison(title, mesh, list(gauges), published, ours)


@dataclass
class MeshComparison:
    title: str
    reference: float
    ours: dict[str, float]  # by mesh, from coarse to fine
    s4r: dict[str, float]

    def error(self, value):
        return value / self.reference - 1

    @property
    def judged(self):
        """Our value and S4R's on its finest mesh."""
        return list(self.ours.values())[-2], list(self.s4r.values())[-1]

    @property
    def as_close_as_s4r(self):
        ours, s4r = self.judged
        return abs(self.error(ours)) <= abs(self.error(s4r)) + BEHIND_S4R

    @property
    def settles(self):
        """The last refinement changes the value by under half as much as the first, or by next to nothing."""
        changes = np.abs(np.diff(list(self.ours.values()))) / self.reference
        return changes[-1] < max(changes[0] / 2, 0.001)

    @property
    def passes(self):
        return self.as_close_as_s4r and self.settles


def compare_meshes(problem, quantity):
    title, solve, meshes = linear.PROBLEMS[problem, quantity]
    with (PUBLISHED / "abaqus_linear_per_mesh.csv").open() as file:
        wanted = problem, quantity, "S4R"
        rows = [row for row in csv.DictReader(file) if (row["problem"], row["quantity"], row["element"]) == wanted]
    ours = {mesh: float(solve(*map(int, mesh.split("x")))) for mesh in meshes.split()}
    return MeshComparison(title, float(rows[0]["reference"]), ours, {row["mesh"]: float(row["value"]) for row in rows})
