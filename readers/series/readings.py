"""A column's numbers, with their unit and what sort of value they are."""

import re
from dataclasses import dataclass, field

import numpy as np

from calculations.errors import refusal
from calculations.notes import Note, note
from readers.series import vocabulary as v
from readers.series.model import UNITS, Kind, Options
from readers.series.relevance import UNKNOWN, relevance
from readers.series.sheet import Column, Sheet, Times, sample
from readers.tables.base import Doubt, Flags, Floats, Ints, fold, shown, text_of
from readers.tables.dates import DAY
from readers.tables.numbers import Numbers, parse_numbers, usual_mark

COUNTERS = ("lifetime_counter", "daily_counter")
LARGEST = 1e14
SENTINELS = (-999, -999.9, -9999, -99999, 2**31 - 1, 2**32 - 1)
_STATED_MARK = re.compile(r"decimal ?(?:point|separator|mark)\W*(comma|dot|point)", re.IGNORECASE)


@dataclass(eq=False)
class Readings:
    column: Column
    sheet: Sheet
    times: Times
    values: Floats
    """In the unit of the file, until `settle_unit` turns them into kWh or kW."""
    unit: str | None
    decimal_mark: str | None
    value_kind: str = "energy"
    warnings: list[Note] = field(default_factory=list)

    @property
    def spacing(self) -> float:
        """The usual seconds between rows."""
        gaps = np.abs(np.diff(self.times.local[:5000]))
        return float(np.median(gaps[gaps > 0])) if gaps.any() else DAY


def read_column(column: Column, sheet: Sheet, kind: Kind, options: Options) -> Readings:
    unit = v.unit_in(column.label) or v.unit_in(column.above)
    numbers = parse_numbers(
        column.cells,
        column.times.lines,
        column=column.name,
        decimal_mark=options.decimal_mark,
        likely_mark=_likely_mark(column, sheet),
    )
    values = numbers.values
    values[np.isin(values, SENTINELS)] = np.nan
    if (absurd := np.abs(values) > LARGEST).any():
        row = int(absurd.argmax())
        raise refusal(
            "",
            "Line {line}: “{value}” is too large.",
            line=str(column.times.lines[row]),
            value=shown(column.cells[row]),
        )
    unit = _unit_of_rows(column, numbers, unit) or _unit_of_titles(sheet.titles)
    readings = Readings(column, sheet, column.times, values, options.unit or unit, numbers.decimal_mark)
    if line := column.times.undated_line:
        readings.warnings.append(
            note("undated_row", "Line {line} has figures but no date, and was left out.", line=str(line))
        )
    if (np.diff(column.times.local) < 0).sum() * 2 > len(values):
        readings.times, readings.values = column.times[::-1], values[::-1]
    readings.value_kind = options.value_kind or _value_kind(readings, kind)
    return readings


def _likely_mark(column: Column, sheet: Sheet) -> str | None:
    if stated := _STATED_MARK.search(" ".join(sheet.titles)):
        return "," if stated[1].lower() == "comma" else "."
    table = sheet.source.table
    cells = [cell for other in sheet.columns[:30] for cell in sample(other.cells, 30)]
    is_json = not table.separator and table.name and sheet.source.file.lower().endswith("json")
    if table.separator == "," and v.unit_in(column.label) in ("Wh", "W"):
        # Nobody exports thousandths of a watt-hour with a decimal comma between commas.
        return usual_mark(",", cells) or "."
    if mark := usual_mark("," if is_json else table.separator, cells):
        return mark
    own = " ".join(map(text_of, sample(column.cells)))
    if "," in own and "." not in own and v.DECIMAL_COMMA_LANGUAGE.search(column.words):
        return ","
    # As thousands, these would be more than 50 MW.
    large = re.search(r"(?:[5-9]\d|\d{3})([.,])\d{3}", own) if v.unit_in(column.label) == "kW" else None
    return large[1] if large else None


def _unit_of_rows(column: Column, numbers: Numbers, unit: str | None) -> str | None:
    """Rows may each give their unit, such as 980 kWh and then 1.02 MWh. They are all brought to one."""
    groups: dict[str, Ints] = {name: np.concatenate(rows) for name, rows in numbers.units.items()}
    if not groups and not unit and column.units is not None:
        known = ~np.isnan(numbers.values)
        groups = {
            text_of(name): np.flatnonzero(known & (column.units == name))
            for name in list(set(column.units) - {""})[:50]
        }
    for name, rows in sorted(groups.items(), key=lambda group: -len(group[1])):
        if not len(rows):
            continue
        own = v.unit_in(name)
        unit = unit or own
        if not own or not unit or own.endswith("h") != unit.endswith("h"):
            line = str(column.times.lines[rows[0]])
            raise refusal(
                "", "Line {line}: the unit “{unit}” does not fit this column.", line=line, unit=shown(name)
            )
        numbers.values[rows] *= UNITS[own] / UNITS[unit]
    return unit


def _unit_of_titles(titles: list[str]) -> str | None:
    """A title's unit counts unless it follows a figure, as a plant's size does."""
    usable = [title for title in titles if not re.search(r"\d ?[kM]?W|W[hp]?\W*\d", title, re.IGNORECASE)]
    stated = [title for title in usable if v.UNIT_HEADER.search(v.words(title))]
    units = {v.unit_in(title) for title in stated or usable} - {None}
    return units.pop() if len(units) == 1 else None


def _value_kind(readings: Readings, kind: Kind) -> str:
    words, unit = readings.column.words, readings.unit
    if unit and not unit.endswith("h"):
        return "power"
    if not unit and v.POWER.search(words) and not v.ENERGY.search(words) and readings.spacing < DAY:
        return _counter_kind(readings, kind) or "power"
    return _counter_kind(readings, kind) or "energy"


def _counter_kind(readings: Readings, kind: Kind) -> str | None:
    words, within_day = readings.column.words, readings.spacing < DAY * 0.8
    positive = np.flatnonzero(readings.values > 0)
    positive = positive[np.argsort(readings.times.local[positive], kind="stable")]
    values, days = readings.values[positive], (readings.times.local[positive] - 1) // DAY
    change, same_day = np.diff(values), np.diff(days) == 0
    rises, falls = int((change > 0).sum()), int((change < 0).sum())
    says_counter, says_total, says_today = (bool(p.search(words)) for p in (v.COUNTER, v.TOTAL, v.TODAY))
    if len(values) < 2:
        return "lifetime_counter" if says_counter and len(values) else None
    if within_day:
        resets = values[1:] < values[:-1] * 0.5
        nights = int((~same_day).sum())
        wobbles = int((change < 0)[same_day & ~resets].sum())
        climbs = rises >= 8 and wobbles <= 0.05 * rises and resets.sum() <= 1.5 * nights + 2
        if says_today and wobbles <= 0.1 * rises and resets.sum() <= 1.5 * nights + 2:
            return "daily_counter"
        if (
            climbs
            and nights
            and (resets | (~same_day & (change < 0))).sum() > 0.6 * nights
            and not _comes_back(values, resets)
        ):
            return "daily_counter" if rises >= 5 * falls else None
    usual_rise = float(np.median(change[change > 0])) if rises else 0
    far_from_zero = np.median(values) > 20 * usual_rise
    if says_counter and falls <= max(1, 0.25 * rises) and (rises or not falls):
        return "lifetime_counter"
    if rises >= 8 and falls <= 0.1 * rises + (far_from_zero and rises >= 12):
        return "lifetime_counter"
    if (
        far_from_zero
        and falls <= rises // 3
        and (says_total or (within_day and kind == "production" and rises))
    ):
        return "lifetime_counter" if rises or (within_day and kind == "production") else None
    if far_from_zero and not falls and rises >= 3 and np.median(values) > 50 * usual_rise:
        question = note(
            "doubt", "“{column}” only rises, and may be a meter's reading.", column=readings.column.name
        )
        raise Doubt(question, "value_kind", [(choice, "") for choice in ("lifetime_counter", "energy")])
    return None


def _comes_back(values: Floats, resets: Flags) -> bool:
    """A lifetime counter that dips leaps back to its old level, where a daily one climbs there again."""
    drops = -np.diff(values)[resets]
    return bool(len(drops)) and (np.diff(values) >= np.median(drops)).sum() >= 0.8 * len(drops)


def settle_unit(readings: Readings, kind: Kind, options: Options) -> None:
    """Turns the values into kWh or kW. A missing unit is guessed only where size leaves little doubt, and never silently."""
    name = readings.column.name
    if (
        readings.value_kind == "power"
        and readings.spacing >= DAY
        and not options.value_kind
        and not v.MEAN.search(readings.column.words)
    ):
        question = note(
            "doubt", "“{column}” has a unit of power, but one figure a day or a month.", column=name
        )
        raise Doubt(question, "value_kind", [("energy", ""), ("power", "")])
    if not readings.unit:
        readings.unit = _guessed_unit(readings, kind, options)
        readings.warnings.append(
            note(
                "unit_guessed",
                "The file gives no unit, and {unit} was assumed. If that is wrong, set the unit.",
                unit=readings.unit,
            )
        )
    readings.values = readings.values * UNITS[readings.unit]


def _is_portuguese(sheet: Sheet) -> bool:
    corner = " ".join(
        text_of(cell) for row in sheet.source.table.cells[: len(sheet.titles) + 1] for cell in row
    )
    return bool(re.search(r"\b(dias?|data|diagrama|potencia)\b", fold(corner)))


def _guessed_unit(readings: Readings, kind: Kind, options: Options) -> str:
    words, hours = readings.column.words, readings.spacing / 3600
    told = options.value_kind or readings.value_kind != "energy" or v.ENERGY.search(words) or hours >= 1
    # Portuguese load diagrams are in mean kW. Elsewhere the same layout may hold kWh.
    if readings.sheet.is_grid and kind == "load" and (told or _is_portuguese(readings.sheet)):
        if not told:
            readings.value_kind = "power"
        return "kW" if readings.value_kind == "power" else "kWh"
    values = readings.values[readings.values > 0]
    if readings.value_kind in COUNTERS:
        values = np.diff(values)
    peak = float(np.percentile(values, 98)) if len(values) else 0.0
    if readings.value_kind != "power":
        peak /= hours if hours < 24 else hours / 5
    suffix = "" if readings.value_kind == "power" else "h"
    is_known = relevance(readings.column, kind) > UNKNOWN
    if told and is_known and peak < 100:
        return "kW" + suffix
    if told and is_known and peak > 800 and kind == "production":
        return "W" + suffix
    choices = ["kW" + suffix, "W" + suffix] if told else ["kWh", "kW", "Wh", "W"]
    question = note("doubt", "The file does not give the unit of “{column}”.", column=readings.column.name)
    example = f"{np.median(values) if len(values) else 0:g}"
    raise Doubt(question, "unit", [(unit, f"{example} {unit}") for unit in choices])
