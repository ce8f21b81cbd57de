"""Parsed data as compressed bytes, so that a quote never reads the original files again."""

import json
from io import BytesIO
from typing import Any

import numpy as np

from calculations.notes import Json, Note
from readers.series import Options, Series
from readers.tables.base import Floats

Blob = bytes | memoryview


def _pack(**arrays: Any) -> bytes:
    packed = BytesIO()
    np.savez_compressed(packed, **arrays)
    return packed.getvalue()


def pack_series(series: Series) -> bytes:
    # Steps repeat and stamps do not, so the differences compress to almost nothing.
    return _pack(steps=np.diff(series.starts, prepend=0), lengths=series.ends - series.starts, kwh=series.kwh)


def unpack_series(parsed: Blob, report: Json) -> Series:
    arrays = np.load(BytesIO(parsed))
    starts = arrays["steps"].cumsum()
    return Series(
        starts=starts,
        ends=starts + arrays["lengths"],
        kwh=arrays["kwh"],
        timezone=report["timezone"],
        step_minutes=report["summary"]["step_minutes"],
        understood=Options.from_json(report["understood"]),
        columns=report["columns"],
        warnings=[Note(**warning) for warning in report["warnings"]],
        sheets=report["sheets"],
    )


def pack_weather(document: Json, grid: Floats | None) -> bytes:
    text = np.frombuffer(json.dumps(document).encode(), np.uint8)
    return _pack(document=text, grid=np.empty(0) if grid is None else grid)


def unpack_weather(parsed: Blob) -> Json:
    """The keys of a quote's `weather`."""
    return json.loads(np.load(BytesIO(parsed))["document"].tobytes())


def unpack_weather_grid(parsed: Blob) -> Floats:
    """Empty where the file has no hours."""
    return np.load(BytesIO(parsed))["grid"]
