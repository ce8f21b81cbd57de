"""Runs a reader and turns its answer, doubt or refusal into what an upload stores."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import cast

from calculations.errors import InputError, Problem
from calculations.notes import Json, Note
from readers import series
from readers.tables import Doubt
from uploads import packing
from uploads.models import Kind, State

Files = Sequence[tuple[str, bytes]]


@dataclass(frozen=True)
class Outcome:
    state: State
    report: Json
    """Notes are kept as templates with values, to be shown in any language."""
    parsed: bytes = b""


def read(kind: str, files: Files, options: Json) -> Outcome:
    try:
        return _weather(files, options) if kind == Kind.WEATHER else _series(kind, files, options)
    except InputError as error:
        report: Json = {"problems": [asdict(problem) for problem in error.problems]}
        if isinstance(error, Doubt):
            return Outcome(State.DOUBT, report | {"option": error.option, "choices": error.choices})
        return Outcome(State.REFUSED, report)


def _series(kind: str, files: Files, options: Json) -> Outcome:
    found = series.read_series(files, cast(series.Kind, kind), series.Options.from_json(options))
    report = {
        "summary": _figures(found.summary()),
        "warnings": [asdict(warning) for warning in found.warnings],
        "understood": found.understood.as_json(),
        "columns": found.columns,
        "sheets": found.sheets,
        "timezone": found.timezone,
        "intervals": len(found.kwh),
    }
    return Outcome(State.READY, report, packing.pack_series(found))


def _weather(files: Files, options: Json) -> Outcome:
    # Slow to import, and most processes never read weather.
    from readers.weather import read_weather

    near = tuple(options["near"]) if "near" in options else None
    found = read_weather(files, month=options.get("month"), near=near)
    report = {
        "summary": _figures(found.summary()),
        "warnings": [asdict(warning) for warning in found.warnings],
    }
    return Outcome(State.READY, report, packing.pack_weather(found.as_document(), found.hourly_grid()))


def _figures(summary: Json) -> Json:
    return {key: value for key, value in summary.items() if key not in ("warnings", "understood", "columns")}


def stored_error(report: Json) -> InputError:
    return InputError(*(Problem(item["path"], Note(**item["note"])) for item in report["problems"]))
