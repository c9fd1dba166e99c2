"""Finding the runs to show."""

import re
from pathlib import Path

from ..results import is_run_folder


def run_folders(folder: Path) -> list[Path]:
    """The runs of a study in its own order, or else `folder` itself."""
    if is_run_folder(folder):
        return [folder]
    found = [path.parent for pattern in ("*/result.json", "*/*/result.json") for path in folder.glob(pattern)]
    visible = [path for path in found if not any(part.startswith(".") for part in path.relative_to(folder).parts)]
    return sorted(visible, key=_natural_order) or [folder]


def _natural_order(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.as_posix())
