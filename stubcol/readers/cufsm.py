"""A CUFSM model: the arrays `node`, `elem` and `prop` of a MATLAB file."""

import io
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from .corners import ShapeError
from .fitting import MAX_POINTS
from .network import Figure, groups
from .text import read_bytes

# CUFSM has no units, but the size of steel's modulus gives them away: the unit of length, and the MPa in one of stress.
_SYSTEMS = (("in", 6.894757293168361), ("mm", 1.0), ("in", 6.894757293168361e-3), ("mm", 1e3), ("m", 1e-6),
            ("m", 1e-3), ("cm", 10.0), ("cm", 0.0980665))  # fmt: skip
_STEEL_MODULI = (170e3, 230e3)  # MPa


class StripModel(NamedTuple):
    points: np.ndarray  # in order along the wall
    closed: bool
    thickness: float
    length_unit: str | None
    material: dict[str, float]  # E in MPa, and nu; empty if the units are unknown
    warnings: list[str]


def read_strip_model(path: Path | str) -> StripModel:
    arrays = _load(path)
    node, elem = _numbers(arrays, "node", 3), _numbers(arrays, "elem", 4)
    index_of = {number: index for index, number in enumerate(node[:, 0])}
    if len(index_of) < len(node):
        raise ShapeError("two nodes have the same number")
    if unknown := set(elem[:, 1:3].ravel()) - set(index_of):
        raise ShapeError(f"an element uses node {min(unknown):g}, which does not exist")
    thicknesses = elem[:, 3]
    if thicknesses.min() <= 0 or np.ptp(thicknesses) > 1e-3 * thicknesses.max():
        raise ShapeError(
            f"the elements are from {thicknesses.min():.4g} to {thicknesses.max():.4g} thick, but the wall must have "
            "one thickness; if thinner strips stand for holes, restore them and give the holes in the case"
        )
    pairs = np.array([[index_of[a], index_of[b]] for a, b in elem[:, 1:3]])
    if len(np.unique(np.sort(pairs, axis=1), axis=0)) < len(pairs) or np.any(pairs[:, 0] == pairs[:, 1]):
        raise ShapeError("an element is given twice, or joins a node to itself")
    used, edges = np.unique(pairs, return_inverse=True)
    figure = Figure(node[used, 1:3], edges.reshape(-1, 2))
    if (pieces := groups(len(used), figure.edges).max() + 1) > 1:
        raise ShapeError(f"the section is not one piece: its elements make {pieces} separate parts")

    unit, material, notes = _material(arrays, elem)
    restrained = node.shape[1] >= 7 and np.any(node[:, 3:7] == 0)
    if restrained or any(np.size(arrays.get(name, 0)) > 1 for name in ("springs", "constraints")):
        notes.append("the model's springs, constraints and held freedoms are ignored")
    return StripModel(figure.path(), figure.is_ring, float(np.median(thicknesses)), unit, material, notes)


def _load(path: Path | str) -> dict[str, Any]:
    from scipy.io import loadmat

    data = read_bytes(path)
    if data.startswith(b"MATLAB 7.3"):
        raise InputError(f"{path}: MATLAB's v7.3 format is not read; save the model again with save(..., '-v7')")
    try:
        with warnings.catch_warnings(action="ignore"):
            return loadmat(io.BytesIO(data), variable_names=["node", "elem", "prop", "springs", "constraints"])
    except Exception as error:  # scipy meets a damaged file with almost any exception
        raise InputError(f"{path}: not a readable MATLAB file; it is damaged or of another kind ({error})") from None


def _numbers(arrays: dict[str, Any], name: str, columns: int) -> np.ndarray:
    if name not in arrays:
        raise ShapeError(f"no array called {name!r}: this is not a CUFSM model, or it is cut short")
    array = arrays[name]
    is_table = isinstance(array, np.ndarray) and array.dtype.kind in "fiu" and array.ndim == 2
    if not is_table or array.shape[1] < columns or not 0 < len(array) <= MAX_POINTS:
        raise ShapeError(
            f"{name!r} must be a table of numbers, with {columns} columns or more and 1 to {MAX_POINTS} rows"
        )
    if not np.all(np.abs(array[:, :columns]) < 1e15):
        raise ShapeError(f"{name!r} holds a value that is not a finite number")
    return array.astype(float)


def _material(arrays: dict[str, Any], elem: np.ndarray) -> tuple[str | None, dict[str, float], list[str]]:
    if "prop" not in arrays:
        return None, {}, []
    prop = _numbers(arrays, "prop", 4)
    rows = prop[np.isin(prop[:, 0], elem[:, 4])] if elem.shape[1] > 4 else prop
    rows = rows if len(rows) else prop
    if np.ptp(rows[:, 1:3]) > 1e-3 * abs(rows[0, 1]):
        raise ShapeError("the model has several materials, or an orthotropic one; the wall must be of one steel")
    modulus, nu = float(rows[0, 1]), float(rows[0, 3])
    for unit, mpa in _SYSTEMS:
        if _STEEL_MODULI[0] < modulus * mpa < _STEEL_MODULI[1]:
            return unit, {"E": modulus * mpa, "nu": nu}, []
    return None, {}, [f"the model's modulus, {modulus:g}, is not that of steel in any usual units, and is ignored"]
