"""The day, month or year that a title, a sheet's name or a file's name gives to rows that lack it."""

import re
from pathlib import PurePath

import numpy as np

from calculations.notes import note
from readers.series import vocabulary
from readers.series.model import Options
from readers.series.sheet import Source
from readers.tables.base import Cell, Cells, Doubt, Ints, fold, unaccented
from readers.tables.dates import Dates, month_number, parse_dates

_YEAR = r"(?<!\d)(20\d\d|19[89]\d)"
_FULL_DATE = re.compile(rf"{_YEAR}[-_./]?\d\d[-_./]?\d\d(?!\d)|(?<!\d)\d\d?[-_./]\d\d?[-_./]20\d\d(?!\d)")
_PRINTED = re.compile(r"export|generated|created|print|emiti|emiss|gerado|extra|impres")


def _texts(source: Source, titles: list[str]) -> list[str]:
    kept = [title for title in titles if not _PRINTED.search(fold(title))]
    return [source.table.name, *kept, PurePath(source.file).stem]


def _dates_in(text: str) -> list[Cell]:
    return [match[0].replace("_", "-") for match in _FULL_DATE.finditer(text)]


def _month_in(text: str) -> tuple[int | None, int | None]:
    if found := _dates_in(text):
        dates = parse_dates(found[:1], likely_order="dmy", strict=False)
        if dates.valid[0]:
            day = dates.days[0].astype("datetime64[D]").item()
            return day.year, day.month
    if match := re.search(rf"{_YEAR}[-_./ ]?(0[1-9]|1[0-2])(?!\d)", text):
        return int(match[1]), int(match[2])
    if match := re.search(rf"(?<!\d)(0?[1-9]|1[0-2])[-_./ ]{_YEAR}(?!\d)", text):
        return int(match[2]), int(match[1])
    year = re.search(rf"{_YEAR}(?!\d)", text)
    months = {month_number(word) for word in re.findall("[a-z]+", unaccented(text).lower())} - {None}
    return int(year[1]) if year else None, months.pop() if len(months) == 1 else None


def _month_doubt() -> Doubt:
    return Doubt(note("doubt", "The file does not say which month and year it covers (YYYY-MM)."), "month")


def month_of(source: Source, titles: list[str], options: Options) -> int:
    """In months since January 1970. The option gives the first sheet's month, and later sheets follow it."""
    found = [_month_in(text) for text in _texts(source, titles)]
    year, month = next((pair for pair in found if pair[1]), (None, None))
    if options.month:
        first = int(np.datetime64(options.month, "M").astype(int))
        return first + ((month - 1 - first) % 12 if month and source.position else source.position)
    year = year or next((year for year, _month in found if year), None)
    if not year or not month:
        raise _month_doubt()
    return (year - 1970) * 12 + month - 1


def named_months(numbers: Ints, source: Source, titles: list[str], options: Options) -> Ints:
    """Months without a year start in the stated one, and run on into the next after December."""
    years = (
        [int(options.month[:4])] if options.month else [_month_in(text)[0] for text in _texts(source, titles)]
    )
    if not (year := next(filter(None, years), None)):
        raise _month_doubt()
    turns = np.concatenate([[0], np.cumsum(np.diff(numbers) <= -6)])
    return (year - 1970 + turns) * 12 + numbers - 1


def day_of(source: Source, titles: list[str], options: Options) -> int | None:
    for text in _texts(source, titles):
        if found := _dates_in(text):
            dates = parse_dates(
                found[:1], order=options.date_order, likely_order=source.likely_order, strict=False
            )
            if dates.valid[0]:
                return int(dates.days[0])
    return None


def first_days(months: Ints) -> Ints:
    return months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)


def months_of(days: Ints) -> Ints:
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def month_text(month: int) -> str:
    return str(np.datetime64(int(month), "M"))


def read_dates(cells: Cells, lines: Ints, source: Source, titles: list[str], options: Options) -> Dates:
    """Where no day is above 12, the rest of the file may still tell which of the two is the month."""
    try:
        return parse_dates(cells, lines, order=options.date_order, strict=False)
    except Doubt:
        readings = {order: parse_dates(cells, lines, order=order, strict=False) for order in ("dmy", "mdy")}
        text = " ".join([*titles, source.file])
        if (
            order := _stated_order(text)
            or _steady_order(readings)
            or source.likely_order
            or _hinted(readings, text)
        ):
            return readings[order]
        raise


def _stated_order(text: str) -> str | None:
    if re.search(r"\b(dd?|tt|jj)[-/.]mm?\b", text, re.IGNORECASE):
        return "dmy"
    return "mdy" if re.search(r"\bmm?[-/.]dd?\b", text, re.IGNORECASE) else None


def _steady_order(readings: dict[str, Dates]) -> str | None:
    """Days that follow one another become months apart when misread. The first of each month is just as likely."""
    days = {order: np.unique(dates.days[dates.valid]) for order, dates in readings.items()}
    near, far = sorted(days, key=lambda order: int(np.ptp(days[order])) if len(days[order]) else 0)
    if len(days[near]) < 2:
        return None
    has_clock = len(np.unique(readings[near].seconds)) > 2
    all_firsts = {order: bool((first_days(months_of(days[order])) == days[order]).all()) for order in days}
    if not has_clock and any(all_firsts.values()):
        monthly = max(all_firsts, key=all_firsts.__getitem__)
        return monthly if np.ptp(days[monthly]) > 340 else None
    gaps = {order: np.median(np.diff(days[order])) for order in days}
    return near if gaps[near] * 3 < gaps[far] else None


def _hinted(readings: dict[str, Dates], text: str) -> str | None:
    named = parse_dates([cell for cell in _dates_in(text) if str(cell)[:4].isdigit()], strict=False)
    matching = [
        order for order, dates in readings.items() if np.isin(named.days[named.valid], dates.days).any()
    ]
    if len(matching) == 1:
        return matching[0]
    one_day = len(np.unique(readings["dmy"].days[readings["dmy"].valid])) == 1
    return "dmy" if one_day and vocabulary.DAY_FIRST_LANGUAGE.search(vocabulary.words(text)) else None
