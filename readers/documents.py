"""Replaces the `file` keys of a quote document by what the files hold, so that the engine needs no files."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from calculations.errors import InputError, Problem, refusal
from calculations.notes import Json, Note
from readers.series import LIMITS, Doubt, Kind, Options, read_series
from readers.series.model import MOST_FILES
from readers.tables import naming

_SERIES: dict[str, Kind] = {"consumption": "load", "production": "production"}


def read_files(paths: list[Path]) -> list[tuple[str, bytes]]:
    """Names and contents, stopping as soon as they pass the limit together."""
    if len(paths) > MOST_FILES:
        raise refusal("", "Send from 1 to {limit} files.", limit=MOST_FILES)
    files, size = [], 0
    names = [path.name for path in paths]
    for path in paths:
        name = (path.name if names.count(path.name) == 1 else str(path)).encode(errors="replace").decode()
        try:
            with naming(name), path.open("rb") as file:
                LIMITS.check_bytes(size + path.stat().st_size)
                content = file.read(LIMITS.bytes - size + 1)
                LIMITS.check_bytes(size := size + len(content))
        except InputError:
            raise
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or str(error)
            raise refusal(name, "The file cannot be read: {cause}.", cause=cause) from None
        files.append((name, content))
    return files


def inline_files(document: Json, folder: Path, timezone: str | None = None) -> list[Note]:
    """Changes the document in place and returns the files' warnings. `timezone` serves where the site names none."""
    site = document.get("site")
    timezone = (site.get("timezone") if isinstance(site, dict) else None) or timezone
    warnings: list[Note] = []
    for key in (*_SERIES, "weather"):
        section = document.get(key)
        if not isinstance(section, dict) or section.get("file") is None:
            continue
        paths, given = _paths(section["file"], folder, key), section.get("file_options", {})
        if not isinstance(given, dict):
            raise refusal(f"{key}.file_options", "Give the options as an object with keys.")
        options = _options(given, timezone if key in _SERIES else None, key)
        try:
            content, notes = _read(read_files(paths), key, options)
        except InputError as error:
            raise _located(error, key) from None
        if clash := sorted(section.keys() & {*content, "series", "monthly_kwh", "monthly_ghi"}):
            raise refusal(f"{key}.file", "Give either a file or {key}, not both.", key=clash[0])
        document[key] = {
            name: value for name, value in section.items() if name not in ("file", "file_options")
        } | content
        warnings += notes
    return warnings


def _paths(value: Any, folder: Path, key: str) -> list[Path]:
    names = value if isinstance(value, list) else [value]
    if not names or not all(isinstance(name, str) and name for name in names):
        raise refusal(f"{key}.file", "Give the path of a file, or a list of paths.")
    return [folder / name for name in names]


def _options(given: Mapping[str, Any], timezone: str | None, key: str) -> Options:
    try:
        return Options.from_json({"timezone": timezone, **given})
    except InputError as error:
        [problem] = error.problems
        path = f"{key}.file_options.{problem.path}" if problem.path in given else "site.timezone"
        raise InputError(replace(problem, path=path)) from None


def _read(files: list[tuple[str, bytes]], key: str, options: Options) -> tuple[Json, list[Note]]:
    if key == "weather":
        from readers.weather import read_weather

        weather = read_weather(files, month=options.month)
        return weather.as_document(), list(weather.warnings)
    series = read_series(files, _SERIES[key], options)
    return series.as_document(), series.warnings


def _located(error: InputError, key: str) -> InputError:
    if isinstance(error, Doubt):
        return Doubt(error.problems[0].note, f"{key}.file_options.{error.option}", error.choices)
    return InputError(*(Problem(f"{key}.file", problem.note) for problem in error.problems))
