"""A build hook: puts templates, static files, examples and compiled translations inside the `config` package."""

import shutil
import tempfile
from pathlib import Path
from typing import Any

from babel.messages import mofile, pofile
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class SharedFiles(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.folder = Path(tempfile.mkdtemp())
        if version == "editable":
            return
        for source in Path(self.root).glob("locale/*/LC_MESSAGES/django.po"):
            compiled = self.folder / source.relative_to(self.root).with_suffix(".mo")
            compiled.parent.mkdir(parents=True)
            with source.open("rb") as text, compiled.open("wb") as target:
                mofile.write_mo(target, pofile.read_po(text))
        shared = [
            self.folder / "locale",
            *(Path(self.root, name) for name in ("templates", "static", "examples")),
        ]
        build_data["force_include"] |= {str(folder): f"config/share/{folder.name}" for folder in shared}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.folder)
