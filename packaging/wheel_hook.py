"""Puts the starter workspace, which is the repository's root, and the manual into the wheel."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class StarterHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install uses the root itself.
        if version != "editable":
            for name in ("resources.db", "graphs", "rules", "docs"):
                if Path(self.root, name).exists():
                    build_data["force_include"][name] = f"studio/starter/{name}"
