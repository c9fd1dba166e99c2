"""A study's report.html."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any
from urllib.parse import quote

from ..errors import InputError
from ..files import write_text
from ..results import Result, load_result
from ..results.loading import read_curve
from ..results.wording import UNIT_NAMES, load_text, load_unit, short
from .mishaps import sparing_the_result

Row = Mapping[str, Any]
MOST_CURVES = 200


def study_page(
    path: Path,
    *,
    name: str,
    rows: Sequence[Row],
    units: str,
    pictures: Sequence[tuple[Path, str]] = (),
    tables: Mapping[str, Sequence[Row]] | None = None,
    notes: Sequence[str] = (),
    warnings: Sequence[str] = (),
    folders: Sequence[Path] = (),
) -> None:
    """`rows` are those of results.csv and `folders` their runs' folders; `pictures` are PNG files with captions."""
    from .inputs import input_tables
    from .page import drawn, embedded, fill
    from .run import section_picture

    unit_names = UNIT_NAMES[units]
    loads = [row["ultimate_load"] for row in rows if row.get("ultimate_load") is not None]
    figures = {"Runs": f"{len(rows):,}", "Collapsed": f"{len(loads):,}"}
    if loads:
        figures["Lowest ultimate load"] = load_text(min(loads), unit_names.force)
        figures["Highest ultimate load"] = load_text(max(loads), unit_names.force)
    shown = [(embedded(picture), caption) for picture, caption in pictures]
    first = _first_result(folders)
    section = None
    if first:
        with sparing_the_result("the picture of all curves"):
            shown.append((drawn(lambda target: _draw_curves(target, rows, folders, units)), "The runs' curves"))
        with sparing_the_result("the section's drawing"):
            section = section_picture(first)
    page = fill(
        "study.html",
        name=name,
        figures=figures,
        notes=notes,
        warnings=warnings,
        pictures=shown,
        tables=tables or {},
        rows=rows,
        links=[_link(path.parent, folder) for folder in folders],
        units=unit_names,
        first=first,
        section=section,
        inputs=input_tables(first) if first else {},
    )
    write_text(path, page)


def _first_result(folders: Sequence[Path]) -> Result | None:
    for folder in folders:
        with suppress(InputError):  # a run that failed may have left nothing
            return load_result(folder)
    return None


def _link(here: Path, folder: Path) -> str | None:
    report = folder / "report.html"
    return "./" + quote(Path(os.path.relpath(report, here)).as_posix()) if report.exists() else None


def _draw_curves(target: IO[bytes], rows: Sequence[Row], folders: Sequence[Path], units: str) -> None:
    from ..pictures.style import COLOURS, figure

    length, force, _ = UNIT_NAMES[units]
    unit, size = load_unit(force)
    runs = list(zip(rows, folders, strict=False))[:: -(-len(folders) // MOST_CURVES)]
    few = len(runs) <= len(COLOURS)
    with figure(target) as sheet:
        axes = sheet.subplots()
        names = []
        for row, folder in runs:
            with suppress(InputError, OSError):
                style: dict[str, Any] = {} if few else {"color": COLOURS[0], "alpha": 0.4, "linewidth": 1}
                axes.plot(*(read_curve(folder / "curve.csv") / [1, size]).T, **style)
                names.append(short(str(row.get("name", folder.name))))
        axes.set(xlabel=f"Shortening ({length})", ylabel=f"Load ({unit})", xlim=(0, None), ylim=(0, None))
        axes.set_title(f"Load and shortening, {len(names)} of {len(folders)} runs")
        if few:
            axes.legend(axes.lines, names, loc="lower right")
