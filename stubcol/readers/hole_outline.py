"""A hole's outline from a drawing or a table of points."""

from pathlib import Path


def read_outline(
    path: Path | str, layer: str | None = None, units: str = "mm", drawing_units: str | None = None
) -> list[list[float]]:
    raise NotImplementedError
