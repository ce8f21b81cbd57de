"""The time of each row, from one column or from several: date and hour, start and end, year, month and day."""

import re

import numpy as np

from calculations.errors import refusal
from readers.series import periods, vocabulary
from readers.series.model import Options
from readers.series.sheet import Source, Times, sample
from readers.tables.base import Cell, Cells, Flags, Ints, text_of
from readers.tables.dates import ABSENT, DAY, month_number, not_a_date, parse_dates, stamp_kind
from readers.tables.numbers import is_number, parse_numbers

_BARE_DATE = re.compile(r"[2-6]\d{4}([.,]\d+)?|1\d{9}(\d{3}|\.\d+)?|20\d\d[01]\d([0-3]\d(\d{4}|\d{6})?)?")
_RANGES = {"year": (1970, 2100), "month": (1, 12), "day": (1, 31), "hour": (0, 300), "minute": (0, 60)}


def role_of(cell: Cell, header: str) -> str:
    """`date`, `clock`, a part of a date, or nothing. A bare number counts only under a header that names it."""
    if kind := stamp_kind(cell):
        return "clock" if kind == "clock" else "date"
    text = text_of(cell)
    if text[:1].isalpha():
        return "month" if len(text) < 12 and month_number(text) else ""
    if not header or not text[:1].isdigit() or vocabulary.unit_in(header):
        return ""
    words = vocabulary.words(header)
    if _BARE_DATE.fullmatch(text) and (
        vocabulary.TIME.search(words) or vocabulary.DATE_PARTS["month"].search(words)
    ):
        return "date"
    for part, pattern in vocabulary.DATE_PARTS.items():
        low, high = _RANGES[part]
        name = re.sub(r" (of|do|del) .*| (ending|beginning|n|no)$", "", words)
        if pattern.fullmatch(name) and re.fullmatch(r"[0-9]{1,4}([.,]0)?", text):
            if low <= float(text.replace(",", ".")) <= high:
                return part
        elif part == "hour" and pattern.fullmatch(name) and re.fullmatch(r"0[.,]\d+", text):
            return part
    return ""


def time_columns(body: Cells, headers: list[str]) -> dict[int, str]:
    found = {}
    for place, header in enumerate(headers):
        cells = sample(body[:, place], 12)
        roles = [role_of(cell, header) for cell in cells]
        role = max(set(roles) - {""}, key=roles.count, default="")
        if role and roles.count(role) * 2 >= len(roles):
            found[place] = role
    return found


class RowTimes:
    """`times` covers the rows marked in `dated`; the others are totals, notes and repeated headers."""

    def __init__(
        self, source: Source, start: int, headers: list[str], roles: dict[int, str], options: Options
    ) -> None:
        self.source, self.options, self.headers, self.roles = source, options, headers, roles
        self.body, self.lines = source.table.cells[start:], source.table.lines[start:]
        self.titles = source.titles(start)
        self.dated: Flags = np.ones(len(self.body), bool)
        self.offsets = np.full(len(self.body), ABSENT, np.int64)
        self.seconds = self.offsets.copy()
        self.precision = "day"
        self.stamps: str | None = None
        self.order: str | None = None
        self.month: str | None = None
        self.counted = False
        self.padding = ~self.dated
        self.used: list[int] = []

    def read(self) -> Times | None:
        days = self._days()
        if days is None:
            return None
        self._clock(days)
        undated_line = self._check_undated()
        if (self.seconds[self.dated] != ABSENT).any():
            self.precision = "clock"
        named = vocabulary.words(" ".join(self.headers[place] for place in self.used))
        if re.search(r"\b(utc|gmt)\b(?! \d)", named):
            self.offsets[self.offsets == ABSENT] = 0
        local = days * DAY + np.maximum(self.seconds, 0)
        times = Times(
            local,
            self.offsets,
            self.lines,
            self.precision,
            self.stamps,
            self.order,
            self.month,
            undated_line,
            days if self.counted else None,
        )
        return times if self.dated.all() else times[self.dated]

    def _pick(self, role: str) -> int | None:
        """The column that changes most, and of a start and an end, the start."""
        places = [place for place, found in self.roles.items() if found == role]
        if not places:
            return None
        if len(places) > 1:
            variety = {place: len(set(self.body[:300, place])) for place in places}
            places = [place for place in places if variety[place] * 2 > max(variety.values())]
        sides = {place: self._side(place) for place in places}
        place = min(places, key=lambda place: {"start": 0, None: 1, "end": 2}[sides[place]])
        self.stamps = sides[place] or ("start" if "end" in sides.values() else self.stamps)
        self.used.append(place)
        return place

    def _side(self, place: int) -> str | None:
        words = re.sub(r"(?<=\w) de(?= )", "", vocabulary.words(self.headers[place]))
        return "end" if vocabulary.END.search(words) else "start" if vocabulary.START.search(words) else None

    def _filled_down(self, place: int) -> Cells:
        """Merged cells name a day once, beside its first hour."""
        cells = self.body[:, place]
        if not {"clock", "hour", "day", "month"} & {role for at, role in self.roles.items() if at != place}:
            return cells
        return cells[np.maximum.accumulate(np.where(cells != "", np.arange(len(cells)), 0))]

    def _whole_numbers(self, role: str) -> Ints | None:
        if (place := self._pick(role)) is None:
            return None
        cells = self._filled_down(place) if role in ("year", "month") else self.body[:, place]
        if role == "month":
            names = {cell: float(number) for cell in set(cells) if (number := month_number(text_of(cell)))}
            cells = np.array([names.get(cell, cell) for cell in cells], object)
        values = parse_numbers(cells, strict=False, likely_mark=".").values
        low, high = _RANGES[role]
        usable = (values >= low) & (values <= high)
        self.dated &= usable
        if role == "hour" and (values[usable] % 1).any():
            # A spreadsheet's time without its format is a share of the day.
            self.seconds = (
                np.round(np.nan_to_num(values) * (1440 if values[usable].max() <= 1 else 60)).astype(np.int64)
                * 60
            )
            return None
        return np.where(usable, values, low).astype(np.int64)

    def _days(self) -> Ints | None:
        months = None
        if (place := self._pick("date")) is not None:
            dates = periods.read_dates(
                self._filled_down(place), self.lines, self.source, self.titles, self.options
            )
            self.dated &= dates.valid & (dates.days != ABSENT)
            self.seconds, self.offsets, self.order = dates.seconds, dates.offsets, dates.order
            self.stamps = "start" if dates.ranges else self.stamps
            if not dates.months_only:
                return dates.days
            months = periods.months_of(np.where(self.dated, dates.days, 0))
        elif (numbers := self._whole_numbers("month")) is not None:
            if (years := self._whole_numbers("year")) is not None:
                months = (years - 1970) * 12 + numbers - 1
            else:
                months = np.zeros(len(numbers), np.int64)
                months[self.dated] = periods.named_months(
                    numbers[self.dated], self.source, self.titles, self.options
                )
                self.month = periods.month_text(months[self.dated.argmax()])
        days = self._whole_numbers("day")
        if months is None and days is None:
            day = (
                periods.day_of(self.source, self.titles, self.options)
                if "clock" in self.roles.values()
                else None
            )
            return None if day is None else np.full(len(self.body), day)
        if months is None:
            months = np.full(len(self.body), periods.month_of(self.source, self.titles, self.options))
            self.month = periods.month_text(months[0])
        if days is None:
            self.precision = "month"
            return periods.first_days(months)
        self._drop_days_past_the_end(days, months)
        return periods.first_days(months) + days - 1

    def _drop_days_past_the_end(self, days: Ints, months: Ints) -> None:
        past = self.dated & (days > periods.first_days(months + 1) - periods.first_days(months))
        for row in np.flatnonzero(past):
            if any(re.search("[1-9]", text_of(cell)) for cell in self._figures(int(row))):
                raise refusal(
                    "",
                    "Line {line}: there is no day {day} in {month}.",
                    line=str(self.lines[row]),
                    day=int(days[row]),
                    month=periods.month_text(months[row]),
                )
        self.dated &= ~past
        self.padding = past

    def _clock(self, days: Ints) -> None:
        # Beside one row a day, a time is some other fact, such as that of the day's peak.
        first_days = days[:2000][self.dated[:2000]]
        if len(first_days) > 2 and np.diff(first_days).all():
            return
        if len(np.unique(self.seconds[:2000][self.dated[:2000]])) > 2:
            return
        if (place := self._pick("clock")) is not None:
            clocks = parse_dates(self.body[:, place], order="dmy", strict=False)
            self.dated &= clocks.valid
            self.seconds, self.offsets = clocks.seconds, clocks.offsets
            self.stamps = "start" if clocks.ranges else self.stamps
            self.counted = not clocks.ranges and bool((clocks.seconds >= DAY).any())
        elif (hours := self._whole_numbers("hour")) is not None and self.dated.any():
            minutes, last = self._whole_numbers("minute"), hours[self.dated].max()
            from_one = bool(hours[self.dated].min() >= 1 and last >= 23 and (minutes is None or last == 24))
            step = 3600 if last <= 25 else 1800 if last <= 50 else 900 if last <= 100 else 300
            if minutes is None:
                self.seconds = hours * step
                if from_one:
                    self.stamps, self.counted = "end", True
            else:
                self.seconds = (hours - from_one) * 3600 + minutes * 60

    def _figures(self, row: int) -> list[Cell]:
        return [cell for at, cell in enumerate(self.body[row]) if at not in self.roles and is_number(cell)]

    def _check_undated(self) -> int | None:
        """A row with figures and a broken date would be lost silently, unless it is plainly a total or a footer."""
        last = len(self.dated) - 1 - int(self.dated[::-1].argmax()) if self.dated.any() else -1
        footer = None
        for row in np.flatnonzero(~self.dated & ~self.padding).tolist():
            cells = self.body[row]
            if not self._figures(row) or vocabulary.SUMMARY.search(
                vocabulary.words(" ".join(map(text_of, cells)))
            ):
                continue
            stamp = " ".join(text_of(cells[place]) for place in self.used).strip()
            if row < last or len(re.findall(r"\d", stamp)) * 2 > len(stamp):
                raise not_a_date(stamp, int(self.lines[row]))
            footer = footer or int(self.lines[row])
        return footer
