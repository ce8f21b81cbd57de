import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from datetime import datetime
from typing import Any, Literal, Self
from zoneinfo import ZoneInfo

import numpy as np

from calculations.errors import refusal
from calculations.notes import Json, Note
from readers.tables.base import MEGABYTE, Floats, Ints, Limits

Kind = Literal["load", "production"]
DAY_MINUTES = 1440
MONTH_MINUTES = 43200
LIMITS = Limits(bytes=150 * MEGABYTE, rows=1_500_000, columns=2000, unpacked_bytes=500 * MEGABYTE)
"""For all the files of one reading together. Ten years of 5-minute data are 1,052,000 rows."""
MOST_FILES = 400
MOST_INTERVALS = 6_000_000
UNITS = {"Wh": 1e-3, "kWh": 1.0, "MWh": 1e3, "GWh": 1e6, "W": 1e-3, "kW": 1.0, "MW": 1e3}
CHOICES: dict[str, tuple[str, ...]] = {
    "unit": tuple(UNITS),
    "value_kind": ("energy", "power", "lifetime_counter", "daily_counter"),
    "stamps": ("start", "end"),
    "date_order": ("dmy", "mdy"),
    "decimal_mark": (".", ","),
}
ALL_COLUMNS = "*"
"""As `column`: the sum of the plants, inverters or phases in the file."""


@dataclass(frozen=True)
class Options:
    """Whatever is None is worked out from the file."""

    timezone: str | None = None
    month: str | None = None
    """`YYYY-MM` of the first sheet or file, where rows give only the day."""
    sheet: str | None = None
    column: str | None = None
    unit: str | None = None
    value_kind: str | None = None
    stamps: str | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    step_minutes: int | None = None

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if value is not None and not _is_valid(name, value):
                if name in CHOICES:
                    raise refusal(name, "Choose one of: {choices}.", choices=" ".join(CHOICES[name]))
                raise refusal(name, "“{value}” is not a valid value for this option.", value=str(value)[:60])

    @classmethod
    def from_json(cls, values: Mapping[str, Any]) -> Self:
        if unknown := sorted(values.keys() - {option.name for option in fields(cls)}):
            raise refusal(unknown[0][:60], "There is no such option.")
        return cls(**{name: value for name, value in values.items() if value != ""})

    def as_json(self) -> Json:
        return {name: value for name, value in asdict(self).items() if value is not None}


def _is_valid(name: str, value: object) -> bool:
    if name == "step_minutes":
        return type(value) is int and value > 0 and (DAY_MINUTES % value == 0 or value == MONTH_MINUTES)
    if not isinstance(value, str):
        return False
    if name == "month":
        return bool(re.fullmatch(r"(19[7-9]|20\d)\d-(0[1-9]|1[0-2])", value))
    if name == "timezone":
        try:
            ZoneInfo(value)
        except (KeyError, ValueError, OSError):
            return False
    return name not in CHOICES or value in CHOICES[name]


@dataclass(frozen=True, eq=False)
class Series:
    """Energy on a full regular grid. Days and months are those of the local calendar."""

    starts: Ints
    """UTC epoch seconds."""
    ends: Ints
    kwh: Floats
    """NaN where missing."""
    timezone: str
    step_minutes: int
    understood: Options = field(default_factory=Options)
    """Every guess made. Reading again with these options gives the same series."""
    columns: list[str] = field(default_factory=list)
    """The values that the option `column` can take."""
    warnings: list[Note] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    """The values that the option `sheet` can take."""

    @property
    def start(self) -> datetime:
        return datetime.fromtimestamp(int(self.starts[0]), ZoneInfo(self.timezone))

    @property
    def end(self) -> datetime:
        return datetime.fromtimestamp(int(self.ends[-1]), ZoneInfo(self.timezone))

    @property
    def total_kwh(self) -> float:
        return float(np.nansum(self.kwh))

    @property
    def missing_intervals(self) -> int:
        return int(np.isnan(self.kwh).sum())

    def summary(self) -> Json:
        return {
            "start": self.start.isoformat(),
            "end": self.end.isoformat(),
            "step_minutes": self.step_minutes,
            "total_kwh": round(self.total_kwh, 6),
            "missing_intervals": self.missing_intervals,
            "warnings": [warning.as_json() for warning in self.warnings],
            "understood": self.understood.as_json(),
            "columns": self.columns,
        }

    def as_document(self) -> Json:
        """The keys that stand for this series under a quote's `consumption` or `production`."""
        if self.step_minutes > 60:
            return {"monthly_kwh": self._monthly_kwh()}
        kwh = [None if value != value else value for value in self.kwh.tolist()]
        return {"series": {"start": self.start.isoformat(), "step_minutes": self.step_minutes, "kwh": kwh}}

    def _monthly_kwh(self) -> list[float]:
        """Each calendar month's mean rate over the time that has data, times its length in a common year."""
        zone, known = ZoneInfo(self.timezone), ~np.isnan(self.kwh)
        months = np.array(
            [datetime.fromtimestamp(start, zone).month - 1 for start in self.starts[known].tolist()], int
        )
        energy = np.bincount(months, self.kwh[known], 12)
        lengths = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
        share = np.bincount(months, minlength=12) * 1.0
        if self.step_minutes != MONTH_MINUTES:
            share *= self.step_minutes / DAY_MINUTES / lengths
            share[1] = 1 if np.isclose(share[1], 29 / 28) else share[1]
        if (covered := int((share >= 0.5).sum())) < 12:
            raise refusal(
                "",
                "Daily or monthly figures must cover all twelve months to serve a quote. This file covers {count}.",
                count=covered,
            )
        return (energy / share).tolist()
