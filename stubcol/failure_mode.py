"""How the specimen failed, in words."""

from typing import TYPE_CHECKING

import numpy as np

from .modes.classes import Classifier
from .results.wording import number

if TYPE_CHECKING:
    from .collapse import Collapse
    from .meshing import WallMesh
    from .specimen import Specimen

_NAMES = {
    "local": "local buckling",
    "distortional": "distortional buckling",
    "global": "global buckling",
    "hole": "buckling at the edge of a hole",
}
_WORTH_NAMING = 0.25  # of the squared movement
_SQUASHED = 0.97  # of the net section's yield load


def failure_mode(specimen: "Specimen", mesh: "WallMesh", collapse: "Collapse") -> str | None:
    """From the movement after the peak, which is the mechanism's."""
    if collapse.ultimate_load is None:
        return None
    peak = next(shape for shape in collapse.shapes if shape.increment == collapse.peak)
    last = collapse.shapes[-1]
    kind = Classifier(specimen, mesh)((last.displacement - peak.displacement).astype(float))
    others = [name for name, share in kind.shares.items() if share > _WORTH_NAMING and name != kind.family]
    words = " with ".join(_NAMES[name] for name in [kind.name, *others[:1]])
    if collapse.ultimate_load >= _SQUASHED * specimen.net_area * specimen.case.material.fy:
        words = f"yielding of the whole section, then {words}"
    if not last.plastic_strain.any():
        return f"Elastic {words}."
    worst = mesh.quads[(last.plastic_strain - peak.plastic_strain).argmax()]
    beside = ", beside a hole" if np.isin(worst, mesh.hole_edge).any() else ""
    level = f"{number(float(mesh.flat[worst, 1].mean()), 3)} {specimen.case.unit_names.length}"
    return f"{words.capitalize()}; the steel yields most at z = {level}{beside}."
