"""Pictures of meshes, shapes and curves."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .sheets import mesh_picture, mode_sheet

__all__ = ["mesh_picture", "mode_sheet"]


def __getattr__(name: str) -> Any:
    """On first use, so that a rendering process can start before matplotlib has loaded."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import sheets

    return getattr(sheets, name)
