"""What every format is read into, before the rows become a year."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pandas as pd

from calculations.errors import refusal
from calculations.notes import Note
from readers.weather.data import Origin

STAMP = ["year", "month", "day", "second"]
MEASURES = ["ghi", "dni", "dhi", "temp_c"]
MOST_W_M2 = 1600
MOST_KWH_M2_A_DAY = 12
# A pyranometer reads a little under zero at night.
LEAST_W_M2 = -20


@dataclass(frozen=True)
class Clock:
    utc_offset_hours: float | None
    """None if the file does not say."""
    lag_hours: float | None = None
    """From a stamp to the instant that its value stands for; None if stamps start their intervals."""
    is_exact: bool = True
    """False if the lag is only the usual one, so that the daylight in the data is a better guide."""


@dataclass(eq=False)
class Observations:
    origin: Origin
    kind: Literal["intervals", "mean_day", "days", "months"]
    rows: pd.DataFrame
    """`line`, and some of STAMP and MEASURES. Sun is in W/m² within a day, and otherwise in kWh/m² a day."""
    clock: Clock = Clock(None)
    warnings: list[Note] = field(default_factory=list)

    def __post_init__(self) -> None:
        absent = {name: 0 if name in STAMP else np.nan for name in STAMP + MEASURES if name not in self.rows}
        self.rows = self.rows.assign(**absent)
        lowest, highest = (LEAST_W_M2, MOST_W_M2) if self.is_within_days else (0, MOST_KWH_M2_A_DAY)
        for name in ("ghi", "dni", "dhi"):
            self._check(name, lowest, highest, "W/m²" if self.is_within_days else "kWh/m²")
            self.rows[name] = self.rows[name].clip(lower=0) + 0.0
        self._check("temp_c", -70, 60, "°C")

    @property
    def is_within_days(self) -> bool:
        return self.kind in ("intervals", "mean_day")

    def _check(self, name: str, lowest: float, highest: float, unit: str) -> None:
        wrong = self.rows[(self.rows[name] < lowest) | (self.rows[name] > highest)]
        if len(wrong):
            raise refusal(
                "",
                "Line {line}: {value} {unit} is not possible. Check the unit and the decimal mark.",
                line=str(wrong["line"].iloc[0]),
                value=round(float(wrong[name].iloc[0]), 2),
                unit=unit,
            )


def joined(parts: Sequence[tuple[str, Observations]]) -> Observations:
    """Several files or sheets of one place as one. A row that is repeated counts once."""
    first_name, first = parts[0]
    for name, part in parts[1:]:
        if (part.kind, part.clock) != (first.kind, first.clock) or not _same_spot(part.origin, first.origin):
            raise refusal(
                name, "This file is for another place, plane or kind of data than {other}.", other=first_name
            )
    rows = pd.concat([part.rows.assign(file=name) for name, part in parts], ignore_index=True)
    rows = rows.dropna(subset="ghi").drop_duplicates([*STAMP, "ghi"])
    if rows.empty:
        raise refusal(first_name, "Every value of sun in the file is missing.")
    clashes = rows[rows.duplicated(STAMP)]
    if len(clashes):
        name, line = clashes["file"].iloc[0], str(clashes["line"].iloc[0])
        raise refusal(name, "Line {line} gives another value for a time that was already read.", line=line)
    warnings = [warning for _name, part in parts for warning in part.warnings]
    return replace(first, rows=rows, warnings=[w for i, w in enumerate(warnings) if w not in warnings[:i]])


def _same_spot(one: Origin, other: Origin) -> bool:
    pairs = [(one.latitude, other.latitude), (one.longitude, other.longitude)]
    near = all(abs((a or 0) - (b or 0)) <= 0.05 for a, b in pairs)
    return near and (one.tilt, one.azimuth) == (other.tilt, other.azimuth)
