"""Shell finite elements with finite rotations and plasticity, for any quad mesh."""

from .shell import Shell, pressure_loads
from .steel import Steel
from .structure import RigidBody, Structure

__all__ = ["RigidBody", "Shell", "Steel", "Structure", "pressure_loads"]
