"""Replaces the `file` keys of a study document by what the files hold."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from calculations.errors import InputError, refusal
from calculations.notes import Json
from readers.communities import read_communities
from readers.documents import read_files
from readers.geometry import read_lines


@contextmanager
def _file_of(key: str, section: Json, folder: Path, read: list[Path]) -> Iterator[tuple[bytes, str]]:
    try:
        if not isinstance(section["file"], str) or not section["file"]:
            raise refusal("", "Give the path of a file.")
        read.append(folder / section["file"])
        [(name, content)] = read_files(read[-1:])
        yield content, name
    except InputError as error:
        raise InputError(*(replace(problem, path=f"{key}.file") for problem in error.problems)) from None


def inline_files(document: Json, folder: Path) -> list[Path]:
    """Changes the document in place, and returns the files that it read."""
    read: list[Path] = []
    known = None
    for key in ("river", "grid"):
        if isinstance(section := document.get(key), dict) and "file" in section:
            if "lines" in section:
                raise refusal(f"{key}.file", "Give either a file or {key}, not both.", key="lines")
            with _file_of(key, section, folder, read) as file:
                section["lines"] = read_lines(*file, known)
            del section["file"]
            known = np.vstack(section["lines"])
    if isinstance(section := document.get("communities"), dict) and "file" in section:
        for unknown in sorted(section.keys() - {"file", "tier"}):
            raise refusal(f"communities.{unknown}", "This key is not known.")
        with _file_of("communities", section, folder, read) as file:
            document["communities"] = read_communities(*file, tier=section.get("tier"), known=known)
    return read
