"""Geometric imperfections: from the case's list to the offsets of the mesh's nodes."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .trials import Trial, imperfect_shapes

__all__ = ["Trial", "imperfect_shapes"]


def __getattr__(name: str) -> Any:
    # Loaded on first use: the case file imports `amplitudes` from this package and must not wait for the solver.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import trials

    return getattr(trials, name)
