"""From a section's midline and its holes to a mesh of quadrilaterals on the wall's mid-surface."""

from .errors import MeshingError
from .midline import Midline, Piece

__all__ = ["MeshingError", "Midline", "Piece"]
