"""How the specimen failed, in words."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .collapse import Collapse
    from .meshing import WallMesh
    from .specimen import Specimen


def failure_mode(specimen: "Specimen", mesh: "WallMesh", collapse: "Collapse") -> str | None:
    return None
