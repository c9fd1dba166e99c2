"""A tensile coupon's engineering curve, turned into true stress against plastic strain."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Coupon:
    fy: float  # engineering
    fu: float  # engineering
    curve: list[list[float]]  # [plastic strain, true stress], from zero plastic strain to the strain at fu
    warnings: list[str]


def read_coupon(path: Path | str, E: float, units: str = "mm") -> Coupon:
    raise NotImplementedError
