"""Makes one year of the rows, however many or few they are."""

import numpy as np
import pandas as pd

from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY, Floats
from calculations.errors import refusal
from calculations.notes import Note, note
from readers.weather.data import Step, WeatherData, Year
from readers.weather.observations import MEASURES, MOST_W_M2, Clock, Observations

DAY = 86400
HOUR = 3600
MONTHS = range(1, 13)
STEPS: dict[int, Step] = {900: "quarter_hour", 1800: "half_hour", HOUR: "hour"}
LEAST_COVERAGE = 0.7
LEAST_KWH_M2_A_DAY = 0.5
LIGHT_W_M2 = 2
# Daylight places noon to within a quarter of an hour or so; a clock is overruled only well past that.
WRONG_CLOCK_HOURS = 0.6


def typical_year(observed: Observations, longitude: float | None) -> WeatherData:
    data = _from_intervals(observed, longitude) if observed.is_within_days else _from_totals(observed)
    data.warnings[:0] = observed.warnings
    if lacking := data.lacking_months:
        data.warnings.append(
            note(
                "weather_incomplete",
                "A quote needs the sun of a whole year. These months are missing or have too few days: {months}.",
                months=", ".join(map(str, lacking)),
            )
        )
    elif data.daily_irradiation.mean() < LEAST_KWH_M2_A_DAY:
        raise refusal("", "The file has almost no sun all year. Check its unit and its decimal mark.")
    return data


def _by_month(values: pd.Series) -> Floats:
    return values.reindex(MONTHS).to_numpy(float)


def _thin(coverage: Floats) -> list[int]:
    return (np.flatnonzero(coverage < LEAST_COVERAGE) + 1).tolist()


def _from_totals(observed: Observations) -> WeatherData:
    months = observed.rows.groupby("month")
    data = WeatherData(
        observed.origin, "month", _by_month(months["ghi"].mean()), _by_month(months["temp_c"].mean())
    )
    if observed.kind == "days":
        data.step, data.thin_months = "day", _thin(_by_month(months["day"].nunique()) / DAYS_IN_MONTH)
    return data


def _from_intervals(observed: Observations, longitude: float | None) -> WeatherData:
    own_step = _step_of(observed.rows)
    step = own_step if own_step in STEPS else HOUR
    phase = float((observed.rows["second"] % step).mean())
    rows = observed.rows.assign(slot=observed.rows["second"] // step)
    rows = rows.groupby(["month", "year", "day", "slot"], as_index=False)[MEASURES].mean()
    rows.loc[rows["ghi"] == 0, ["dni", "dhi"]] = 0
    year = np.full((len(MEASURES), 365, DAY // step), np.nan)
    coverage = np.full(12, np.nan)
    for month, held in rows.groupby("month"):
        days = month - 1 == MONTH_OF_DAY
        if observed.kind == "mean_day":
            year[:, days], coverage[month - 1] = _mean_day(held, DAY // step, dark_if_absent=True)[:, None], 1
        else:
            year[:, days], coverage[month - 1] = _typical_month(held, int(days.sum()), DAY // step)
    columns = _usable(dict(zip(MEASURES, year, strict=True)))
    daily = np.bincount(MONTH_OF_DAY, columns["ghi"].mean(axis=1)) / DAYS_IN_MONTH * 24 / 1000
    data = WeatherData(observed.origin, STEPS[step], daily, thin_months=_thin(coverage))
    data.warnings += _remarks(observed, rows, coverage)
    if "temp_c" in columns:
        data.monthly_temp_c = np.bincount(MONTH_OF_DAY, columns["temp_c"].mean(axis=1)) / DAYS_IN_MONTH

    clock = observed.clock
    lag = own_step / 2 / HOUR if clock.lag_hours is None else clock.lag_hours
    # The engine puts the sun at mid-interval, so the offset takes up the difference.
    nudge = (step / 2 - phase) / HOUR - lag
    by_light = (
        None if longitude is None or data.lacking_months else _offset_by_light(columns["ghi"], longitude)
    )
    offset = _offset(clock, nudge, by_light, data.warnings)
    data.year = None if offset is None else Year(offset, columns)
    return data


def _step_of(rows: pd.DataFrame) -> int:
    gaps = rows.sort_values("second").groupby(["year", "month", "day"])["second"].diff().dropna()
    step = int(gaps.mode().iloc[0]) if len(gaps) else 0
    if not step or HOUR % step:
        raise refusal("", "The rows must be an hour apart, or an even part of an hour.")
    return step


def _mean_day(held: pd.DataFrame, slots: int, *, dark_if_absent: bool = False) -> Floats:
    """Measures by slots."""
    day = held.groupby("slot")[MEASURES].mean().reindex(range(slots))
    if dark_if_absent:
        # The older profiles list only daylight. One that stops in full sun was cut short.
        listed = day["ghi"].dropna()
        if max(listed.iloc[0], listed.iloc[-1]) > 0.4 * listed.max():
            raise refusal("", "The day's profile starts or ends in full sun. The file is cut short.")
        day = day.interpolate(limit_area="inside")
        day["ghi"] = day["ghi"].fillna(0)
        day["temp_c"] = day["temp_c"].ffill().bfill()
    return day.to_numpy(float).T


def _typical_month(held: pd.DataFrame, days: int, slots: int) -> tuple[Floats, float]:
    """The real month that is nearest the mean of all years, scaled to that mean; and the share of it that is data."""
    mean_day = _mean_day(held, slots)
    month = np.full((len(MEASURES), days, slots), np.nan)
    if np.isnan(mean_day[0]).any():
        return month, np.nan
    held = held[held["day"] <= days]
    years = held.groupby("year")["ghi"].agg(["size", "mean"])
    years["partial"] = years["size"] < 0.95 * years["size"].max()
    years["distance"] = (years["mean"] - mean_day[0].mean()).abs()
    # The best is written last, so the others show only through its gaps.
    for year in years.sort_values(["partial", "distance"], ascending=False).index:
        own = held[held["year"] == year]
        month[:, own["day"].to_numpy() - 1, own["slot"].to_numpy()] = own[MEASURES].to_numpy().T
    coverage = float(np.isfinite(month[0]).mean())
    month = np.where(np.isnan(month), mean_day[:, None], month)
    if month[0].any():
        month[:3] = np.minimum(month[:3] * mean_day[0].mean() / month[0].mean(), MOST_W_M2)
    return month, coverage


def _usable(columns: dict[str, Floats]) -> dict[str, Floats]:
    """Without the optional measures that have holes. Beam and diffuse go together."""
    present = np.isfinite(columns["ghi"])
    for names in (("dni", "dhi"), ("temp_c",)):
        if not all(
            np.isfinite(columns[name][present]).all() and columns[name][present].any() for name in names
        ):
            columns = {name: values for name, values in columns.items() if name not in names}
    return columns


def _remarks(observed: Observations, rows: pd.DataFrame, coverage: Floats) -> list[Note]:
    remarks = []
    if observed.kind == "mean_day":
        remarks.append(
            note(
                "weather_mean_days",
                "Every day of a month is the same mean day, which overstates self-consumption. A typical year is better.",
            )
        )
    if (years := int(rows.groupby(["month", "day", "slot"]).size().max())) > 1:
        remarks.append(
            note(
                "weather_typical_months",
                "Each month is the most typical of up to {count} years, scaled to their mean.",
                count=years,
            )
        )
    if (coverage < 1).any():
        remarks.append(
            note(
                "weather_filled",
                "{percent}% of the hours were missing, and were filled with the month's mean for that hour.",
                percent=round(float(100 * (1 - np.nanmean(coverage))), 2),
            )
        )
    return remarks


def _offset_by_light(ghi: Floats, longitude: float) -> float | None:
    """The offset that puts solar noon halfway between first and last light. Clouds and tilt hardly move that."""
    slots = ghi.shape[1]
    # Turned so that the brightest slot is in the middle, since in UTC daylight may run past midnight.
    turn = slots // 2 - int(ghi.mean(axis=0).argmax())
    lit = np.roll(ghi.ravel(), turn).reshape(ghi.shape) > LIGHT_W_M2
    lit = lit[lit.any(axis=1) & ~lit[:, 0] & ~lit[:, -1]]
    if len(lit) < 300:
        return None
    middle = (lit.argmax(axis=1) + slots - lit[:, ::-1].argmax(axis=1)).mean() / 2
    return float((middle - turn) * 24 / slots - 12 + longitude / 15)


def _offset(clock: Clock, nudge: float, by_light: float | None, warnings: list[Note]) -> float | None:
    if clock.utc_offset_hours is None:
        warnings.append(
            note(
                "weather_no_clock", "The file does not say its time zone, so only its monthly means are used."
            )
            if by_light is None
            else note(
                "weather_clock_guessed",
                "The file does not say its time zone. It was worked out from daylight.",
            )
        )
        return None if by_light is None else _within_a_day(by_light)
    stated = clock.utc_offset_hours + nudge
    error = 0 if by_light is None else _within_a_day(by_light - stated)
    if abs(error) > WRONG_CLOCK_HOURS:
        warnings.append(
            note(
                "weather_clock_moved",
                "The file's clock is {hours} h off the daylight at this place. Daylight was followed; check the place.",
                hours=round(abs(error), 1),
            )
        )
    elif clock.is_exact:
        return stated
    return _within_a_day(stated + error)


def _within_a_day(hours: float) -> float:
    return (hours + 12) % 24 - 12
