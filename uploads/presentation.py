"""What was understood of an upload, as figures and a plot."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np
from django.utils.translation import gettext
from numpy.typing import NDArray

from calculations.arrays import DAYS_IN_MONTH
from calculations.notes import Json
from readers.series.model import DAY_MINUTES, MONTH_MINUTES, Series
from readers.tables.base import Floats
from ui import formats
from ui.charts import heatmap
from uploads import packing, services
from uploads.models import Kind, Upload
from uploads.words import LABELS, step_text

Figures = list[tuple[object, str]]
COMMON_YEAR = 2025


@dataclass(frozen=True)
class Preview:
    caption: str
    plot: heatmap.Plot
    scale_unit: str = ""
    """Of a heat map's colours."""


def understood(upload: Upload) -> Json:
    if not upload.is_read:
        return {}
    if upload.kind == Kind.WEATHER:
        return {"figures": _weather_figures(upload), "preview": _weather_preview(upload)}
    series = services.series_of(upload)
    return {"figures": _series_figures(upload, series), "preview": _series_preview(series)}


def period(upload: Upload) -> str:
    """From the first day to the last, both included."""
    if not upload.is_read or upload.kind == Kind.WEATHER:
        return formats.NO_VALUE
    summary = upload.report["summary"]
    last = datetime.fromisoformat(summary["end"]) - timedelta(seconds=1)
    return f"{formats.day(summary['start'])} – {formats.day(last.date())}"


def _series_figures(upload: Upload, series: Series) -> Figures:
    missing = series.missing_intervals
    gaps = f"{formats.number(missing)} ({formats.percent(missing / len(series.kwh), 2)})"
    figures: Figures = [
        (gettext("Period"), period(upload)),
        (gettext("Total"), f"{formats.number(series.total_kwh, 0 if series.total_kwh >= 1000 else 1)} kWh"),
        (LABELS["step_minutes"], step_text(series.step_minutes)),
        (gettext("Unit in the file"), series.understood.unit or formats.NO_VALUE),
        (gettext("Missing intervals"), gaps if missing else formats.number(0)),
    ]
    if series.step_minutes <= 60 and missing < len(series.kwh):
        peak_kw = float(np.nanmax(series.kwh)) * 60 / series.step_minutes
        figures.append((gettext("Highest power"), f"{formats.short_number(peak_kw, 1)} kW"))
    return figures


def _local_hours(series: Series) -> NDArray[np.datetime64]:
    # Every command loads the routes, and few of them need pandas.
    import pandas as pd

    starts = pd.to_datetime(series.starts, unit="s", utc=True).tz_convert(series.timezone)
    return starts.tz_localize(None).to_numpy().astype("datetime64[h]")


def power_by_day_and_hour(series: Series) -> Floats:
    """Mean kW by the local clock, with a row for each day."""
    local = _local_hours(series)
    first = (local - local.min().astype("datetime64[D]")).astype(int)
    size = (first.max() // 24 + 1) * 24
    known = ~np.isnan(series.kwh)
    # An interval of several hours colours each of them.
    span = max(series.step_minutes // 60, 1)
    cells = (first[known, None] + np.arange(span)).ravel()
    kw = np.repeat(series.kwh[known] * 60 / series.step_minutes, span)
    with np.errstate(invalid="ignore"):
        means = np.bincount(cells, kw, size) / np.bincount(cells, minlength=size)
    return means[:size].reshape(-1, 24)


def _series_preview(series: Series) -> Preview:
    if series.step_minutes < DAY_MINUTES:
        grid = power_by_day_and_hour(series)
        ticks = heatmap.date_ticks(heatmap.days_from(series.start.date(), len(grid)))
        return Preview(gettext("Mean power by day and hour"), heatmap.heat_map(grid, ticks), "kW")
    days = _local_hours(series).astype("datetime64[D]").tolist()
    plot = heatmap.bars(series.kwh, heatmap.date_ticks(days))
    monthly = series.step_minutes == MONTH_MINUTES
    return Preview(gettext("Energy by month, in kWh") if monthly else gettext("Energy by day, in kWh"), plot)


def _weather_figures(upload: Upload) -> Figures:
    summary = upload.report["summary"]
    yearly = float(np.dot(summary["daily_irradiation"], DAYS_IN_MONTH))
    plane = gettext("Horizontal")
    if summary["tilt"]:
        angles = {key: formats.short_number(summary[key] or 0, 1) for key in ("tilt", "azimuth")}
        plane = gettext("Tilt %(tilt)s°, azimuth %(azimuth)s°") % angles
    figures: Figures = [
        (gettext("Source"), summary["source"]),
        (gettext("Sun in a year"), f"{formats.number(yearly)} kWh/m²"),
        (LABELS["step_minutes"], step_text(summary["step_minutes"] or MONTH_MINUTES)),
        (gettext("Plane"), plane),
    ]
    if None not in (point := (summary["latitude"], summary["longitude"])):
        figures.append((gettext("Coordinates"), "; ".join(formats.number(angle, 2) for angle in point)))
    return figures


def _weather_preview(upload: Upload) -> Preview:
    days = heatmap.days_from(date(COMMON_YEAR, 1, 1), 365)
    if (grid := packing.unpack_weather_grid(upload.parsed)).size:
        plot = heatmap.heat_map(grid, heatmap.date_ticks(days, with_year=False))
        return Preview(gettext("Irradiance by day and hour, on the file's clock"), plot, "W/m²")
    ticks = heatmap.date_ticks([day for day in days if day.day == 1], with_year=False)
    plot = heatmap.bars(np.array(upload.report["summary"]["daily_irradiation"]), ticks)
    return Preview(gettext("Sun by month, in kWh/m² a day"), plot)
