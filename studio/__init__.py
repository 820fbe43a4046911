"""Eojeol Studio. The names in `__all__` are the public API; docs/api.md describes them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from studio.annotate.annotator import Annotator
    from studio.api import Workspace
    from studio.model.errors import StudioError

__all__ = ["Annotator", "StudioError", "Workspace"]
__version__ = "0.1.0"

# Imported on first use, so that annotating never loads the database and compiler libraries.
_HOMES = {
    "Annotator": "studio.annotate.annotator",
    "StudioError": "studio.model.errors",
    "Workspace": "studio.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'studio' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
