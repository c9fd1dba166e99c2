"""Shell finite elements with finite rotations and plasticity, for any quad mesh."""

from .compiled import CACHE_FOLDER
from .shell import Shell, pressure_loads
from .steel import Steel
from .structure import RigidBody, Structure

__all__ = ["CACHE_FOLDER", "RigidBody", "Shell", "Steel", "Structure", "pressure_loads"]
