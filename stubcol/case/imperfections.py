"""Resolve one [[imperfections]] table."""

from pathlib import Path

from .sources import Sources
from .tables import MOST_SCAN_POINTS, SCAN_COLUMNS, Imperfection
from .values import Refusal
from .variants import IMPERFECTION_KINDS, check_keys


def resolve_imperfection(imperfection: Imperfection, where: str, sources: Sources) -> Imperfection:
    check_keys(where, imperfection.model_fields_set, IMPERFECTION_KINDS, "kind", imperfection.kind)
    if imperfection.kind == "wave":
        return imperfection._with(half_waves=imperfection.half_waves or 1)
    if imperfection.kind == "mode":
        return imperfection._with(mode=imperfection.mode or 1)
    if imperfection.kind != "measured":
        return imperfection
    if imperfection.file is None:
        if imperfection.points is None:
            raise Refusal(f"{where}.file", 'is missing; kind = "measured" needs a file or points')
        return imperfection
    if imperfection.points is not None:
        raise Refusal(f"{where}.file", f"stands instead of {where}.points; give only one of them")
    points = sources.read(f"{where}.file", imperfection.file, _read_scan)
    if not 3 <= len(points) <= MOST_SCAN_POINTS:
        raise Refusal(f"{where}.file", f"has {len(points)} points; a scan takes from 3 to {MOST_SCAN_POINTS}")
    return imperfection._with(points=points, file=None)


def _read_scan(path: Path) -> tuple[tuple[float, ...], ...]:
    from ..readers import read_table

    table = read_table(path, SCAN_COLUMNS)
    return tuple(zip(*(table[name].tolist() for name in SCAN_COLUMNS), strict=True))
