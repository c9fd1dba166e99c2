"""A section from a drawing, a CUFSM model or a table of points."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class DrawnSection:
    """A midline in the case's units: sharp corners, each with the midline's radius there (0 where it stays sharp)."""

    points: list[list[float]]
    midline_radii: list[float]
    closed: bool
    thickness: float | None = None  # None if the file holds only the midline
    material: dict[str, float] = field(default_factory=dict)  # E and nu, if the file has them
    warnings: list[str] = field(default_factory=list)


def read_section(
    path: Path | str, layer: str | None = None, units: str = "mm", drawing_units: str | None = None
) -> DrawnSection:
    raise NotImplementedError
