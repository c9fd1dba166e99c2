"""The one place that talks to gmsh: fill loops of nodes with cells."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

# gmsh keeps its state in globals.
_LOCK = threading.Lock()

_OPTIONS = {
    "General.Terminal": 0,
    "General.AbortOnError": 2,
    "General.NumThreads": 1,
    "Mesh.ElementOrder": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.RandomSeed": 1,
    "Mesh.RecombinationAlgorithm": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 3,
    "Mesh.SubdivisionAlgorithm": 0,
    # Set for each recipe, and listed here to be restored.
    "Mesh.Algorithm": 6,
    "Mesh.MeshSizeMax": 1,
    "Mesh.MeshSizeExtendFromBoundary": 0,
}


@dataclass(frozen=True)
class Recipe:
    algorithm: int  # gmsh's numbers: 5 Delaunay, 6 frontal, 8 frontal for quads
    size: float
    graded: bool  # whether the boundary's spacing spreads inwards
    recombine: bool = True


@dataclass(frozen=True)
class Cells:
    """The loops' nodes come first in `points`, in their order. Cells run anticlockwise."""

    points: np.ndarray
    quads: np.ndarray
    triangles: np.ndarray


@contextmanager
def gmsh_session() -> Iterator[Any]:
    """gmsh, silent and to ourselves. A session that the calling program has open is left as it was."""
    import gmsh

    with _LOCK:
        borrowed = gmsh.isInitialized()
        if not borrowed:
            gmsh.initialize(readConfigFiles=False, interruptible=False)  # no signal handler: any thread will do
        model, options = gmsh.model.getCurrent(), {name: gmsh.option.getNumber(name) for name in _OPTIONS}
        try:
            for name, value in _OPTIONS.items():
                gmsh.option.setNumber(name, value)
            yield gmsh
        finally:
            if borrowed:
                gmsh.model.setCurrent(model)
                for name, value in options.items():
                    gmsh.option.setNumber(name, value)
            else:
                gmsh.finalize()


def pave(gmsh: Any, loops: list[np.ndarray], recipe: Recipe) -> Cells | None:
    """Cells inside the first loop and outside the others, adding no node to any; None if gmsh fails."""
    gmsh.model.add("stubcol patch")
    try:
        _draw(gmsh.model.geo, loops, recipe.recombine)
        gmsh.option.setNumber("Mesh.Algorithm", recipe.algorithm)
        gmsh.option.setNumber("Mesh.MeshSizeMax", recipe.size)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", int(recipe.graded))
        try:
            gmsh.model.mesh.generate(2)
        except Exception:  # gmsh raises nothing more specific
            return None
        return _read(gmsh.model.mesh, sum(map(len, loops)))
    finally:
        gmsh.model.remove()


def _draw(geo: Any, loops: list[np.ndarray], recombine: bool) -> None:
    wires = []
    for loop in loops:
        corners = [geo.addPoint(x, y, 0) for x, y in loop.tolist()]
        sides = [geo.addLine(a, b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
        for side in sides:
            geo.mesh.setTransfiniteCurve(side, 2)
        wires.append(geo.addCurveLoop(sides))
    surface = geo.addPlaneSurface(wires)
    if recombine:
        geo.mesh.setRecombine(2, surface)
    geo.synchronize()


def _read(mesh: Any, fixed: int) -> Cells | None:
    tags, coordinates, _ = mesh.getNodes()
    quads, triangles = mesh.getElementsByType(3)[1].reshape(-1, 4), mesh.getElementsByType(2)[1].reshape(-1, 3)
    used = np.isin(tags, np.concatenate([quads.ravel(), triangles.ravel()]))
    if len(tags) < fixed or not used[:fixed].all():
        return None
    index = np.zeros(int(tags.max()) + 1, np.int64)
    index[tags[used]] = np.arange(used.sum())
    return Cells(coordinates.reshape(-1, 3)[used, :2], index[quads], index[triangles])
