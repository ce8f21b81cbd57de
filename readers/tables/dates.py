"""Dates and times in any common spelling. The order of day and month is worked out for a whole column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from calculations.errors import InputError, refusal
from calculations.notes import note
from readers.tables.base import Cell, Cells, Doubt, Flags, Ints, fold, shown, text_of, unaccented
from readers.tables.packed import Packed
from readers.tables.shapes import LONGEST_CELL, NINES, by_shape, plain

DAY = 86400
ABSENT = -(2**31)
_MONTH_NAMES = (
    "january janeiro enero januar januari janvier gennaio",
    "february fevereiro febrero februar februari fevrier febbraio",
    "march marco marzo marz maerz maart mars mrt mrz",
    "april abril avril aprile",
    "may maio mayo mai mei maggio",
    "june junho junio juni juin giugno",
    "july julho julio juli juillet luglio",
    "august agosto augustus aout",
    "september setembro septiembre setiembre septembre settembre",
    "october outubro octubre oktober octobre ottobre",
    "november novembro noviembre novembre",
    "december dezembro diciembre dezember decembre dicembre",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
_WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|sab|dom|lun|martes|mie|jue|vie)[a-z]*(?:-feira)?\.?,? +"
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2}
_ZONES |= {"brt": -3, "brst": -2, "cot": -5}
_CLOCK = (
    r"(?P<hour>99?)(?:[:h](?P<minute>99)(?::(?P<second>99)(?:[.,]9+)?)?h?|h|(?= ?[ap]\.? ?m))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)?"
)
_TIME = (
    _CLOCK + r"(?: ?(?:-|–|a|as|to) ?(?P<until_hour>99?)[:h](?P<until_minute>99)(?::99)?(?P<range>))??"
    r" ?\(?(?P<zone>[a-z]{1,5})?(?: ?(?P<sign>[-+])(?P<zone_hour>99?)(?::?(?P<zone_minute>99))?)?\)?(?: [a-z]{3,4})?"
)
_DATES = (
    r"(?P<year>9999)(?P<mark>[-/. ])(?P<month>99?)(?P=mark)(?P<day>99?)",
    r"(?P<first>99?)(?P<mark>[-/.]) ?(?P<middle>99?)(?P=mark) ?(?P<year>9999|99)\.?",
    r"(?P<day>99?)(?:st|nd|rd|th|o)?[-/. ]*(?:de )?(?P<name>[a-z]{3,10})[-/., ]*(?:del? )?(?P<year>9999|99)",
    r"(?P<name>[a-z]{3,10})[-/. ]*(?P<day>99?)(?:st|nd|rd|th)?[-/, ]+(?P<year>9999)",
    r"(?P<year>9999)[-/. ](?P<name>[a-z]{3,10})[-/. ](?P<day>99?)",
    r"(?P<year>9999)(?P<month>99)(?P<day>99)",
)
_MONTH_ONLY = (
    r"(?P<year>9999)[-/](?P<month>99?)",
    r"(?P<year>9999)\.(?P<month>99)",
    r"(?P<month>99?)[-/.](?P<year>9999)",
    r"(?P<name>[a-z]{3,10})[-/.,' ]*(?:del? )?(?P<year>9999|99)",
    r"(?P<year>9999)[-/. ]+(?P<name>[a-z]{3,10})",
    r"(?P<year>9999)(?P<month>99)",
)
_PATTERNS = (
    *(rf"(?:{_WEEKDAY})?{date}(?:(?:t|,? +|_| - | as | at ){_TIME})?" for date in _DATES),
    r"(?P<year>9999)(?P<month>99)(?P<day>99)[t :_]?(?P<hour>99)(?P<minute>99)(?P<second>99)?(?P<zone>z)?",
    r"(?P<year>9999)-(?P<month>99)-(?P<day>99)[t ](?P<hour>99)",
    rf"{_CLOCK},? {_DATES[1]}",
    *_MONTH_ONLY,
    _TIME,
)
_FIRST_DAYS = np.arange("1900-01", "2200-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int32)
_MONTH_LENGTHS = np.diff(_FIRST_DAYS).astype(np.int8)
_FIELDS = ("year", "month", "day", "first", "middle", "hour", "minute", "second")


def month_number(word: str) -> int | None:
    return _MONTHS.get(fold(word))


@lru_cache(maxsize=4096)
def _study(shape: str) -> re.Match[str] | None:
    if len(shape) > LONGEST_CELL or "9" not in shape:
        return None
    lowered = unaccented(shape).lower()
    if len(lowered) != len(shape):
        return None
    for pattern in _PATTERNS:
        match = re.fullmatch(rf"(?:=?\"|')?{pattern}\"?", lowered)
        if match and match.groupdict().get("name", "may") in _MONTHS:
            return match
    return None


def stamp_kind(cell: Cell) -> str:
    """`date`, `month`, `clock` or nothing, going by one cell's spelling. Bare numbers are none of them."""
    if not isinstance(cell, str) or cell.isdigit():
        return ""
    match = _study(plain(cell[: LONGEST_CELL + 1]).translate(NINES))
    if not match:
        return ""
    parts = match.groupdict()
    return "clock" if "year" not in parts else "date" if "day" in parts or "first" in parts else "month"


@dataclass(eq=False)
class Dates:
    days: Ints
    """Since 1970-01-01; ABSENT for a bare time."""
    seconds: Ints
    """Since midnight on the file's clock; ABSENT for a bare date."""
    offsets: Ints
    """Seconds east of UTC; ABSENT unless written."""
    valid: Flags
    order: str | None = None
    """`dmy` or `mdy`, where the spelling leaves it open."""
    months_only: bool = False
    ranges: bool = False
    """The times were written like `00:00-00:15`, and `seconds` holds their starts."""

    @property
    def local(self) -> Ints:
        return self.days * DAY + np.maximum(self.seconds, 0)


def not_a_date(cell: Cell, line: int) -> InputError:
    return refusal("", "Line {line}: “{value}” is not a date or a time.", line=str(line), value=shown(cell))


def order_doubt(cell: Cell, line: int, examples: Sequence[str]) -> Doubt:
    question = note(
        "doubt",
        "Line {line}: “{value}” may have the day or the month first.",
        line=str(line),
        value=shown(cell),
    )
    return Doubt(question, "date_order", list(zip(("dmy", "mdy"), examples, strict=True)))


def parse_dates(
    cells: Sequence[Cell] | Cells,
    lines: Sequence[int] | Ints | None = None,
    *,
    order: str | None = None,
    likely_order: str | None = None,
    strict: bool = True,
) -> Dates:
    """Also reads spreadsheet serials and Unix times. `likely_order` serves when no day is above 12."""
    lines = range(1, len(cells) + 1) if lines is None else lines
    texts = cells if isinstance(cells, Packed) else Packed.of(list(map(text_of, cells)))
    days, seconds, offsets = np.full((3, len(texts)), ABSENT, np.int64)
    result = Dates(days, seconds, offsets, valid=np.zeros(len(texts), bool))
    if not len(texts):
        return result
    fields, dotted = _read_fields(texts, result)
    is_open = fields["first"] >= 0
    if is_open.any():
        first, middle = fields["first"], fields["middle"]
        day_first, month_first = np.count_nonzero(first > 12), np.count_nonzero(middle > 12)
        if not order and (day_first or month_first):
            order = "dmy" if day_first >= month_first else "mdy"
        order = order or likely_order or ("dmy" if dotted or (first == middle).all() else None)
        if not order:
            row = int((first != middle).argmax())
            year, a, b = fields["year"][row], first[row], middle[row]
            raise order_doubt(texts[row], int(lines[row]), [f"{year}-{b:02}-{a:02}", f"{year}-{a:02}-{b:02}"])
        np.copyto(fields["day"], first if order == "dmy" else middle, where=is_open)
        np.copyto(fields["month"], middle if order == "dmy" else first, where=is_open)
        result.order = order
    _assemble(fields, result)
    if strict and not result.valid.all():
        row = int(result.valid.argmin())
        raise not_a_date(texts[row], int(lines[row]))
    return result


def _read_fields(texts: Packed, result: Dates) -> tuple[dict[str, Ints], bool]:
    fields: dict[str, Ints] = {name: np.full(len(texts), -1, np.int16) for name in _FIELDS}
    dotted, whole_days, months = True, False, False
    for group in by_shape(texts):
        if re.fullmatch(r"9{5}([.,]9+)?|9{10}(\.9+)?|9{13}", group.shape):
            _read_serials(group.texts(slice(len(group.shape))), group.rows, result)
            whole_days = True
        elif match := _study(group.shape):
            parts = {name: text for name, text in match.groupdict().items() if text is not None}
            values = {
                name: group.number(range(*match.span(name))) for name in parts if parts[name][:1] == "9"
            }
            first, last = group.rows[[0, -1]]
            rows = slice(first, last + 1) if last - first + 1 == len(group.rows) else group.rows
            _store(parts, values, rows, fields, result)
            dotted &= "first" not in parts or parts["mark"] == "."
            has_day = "day" in parts or "first" in parts
            whole_days, months = whole_days or has_day, months or ("year" in parts and not has_day)
    result.months_only = months and not whole_days
    return fields, dotted


def _read_serials(texts: list[str], rows: Ints, result: Dates) -> None:
    values = np.array([float(text.replace(",", ".")) for text in texts])
    if values.max() < 100_000:
        seconds = np.round((values - 25569) * DAY).astype(np.int64)
        # A serial shown with five decimals is off by up to a second.
        minutes = (seconds + 30) // 60 * 60
        seconds = np.where(np.abs(seconds - minutes) <= 5, minutes, seconds)
    else:
        seconds = (values / (1000 if values.max() > 1e11 else 1)).astype(np.int64)
        result.offsets[rows] = 0
    result.days[rows] = seconds // DAY
    if values.max() >= 100_000 or (values % 1).any():
        result.seconds[rows] = seconds % DAY
    result.valid[rows] = (seconds > 0) & (seconds < 130 * 365 * DAY)


def _store(
    parts: dict[str, str], values: dict, rows: Ints | slice, fields: dict[str, Ints], result: Dates
) -> None:
    result.valid[rows] = True
    if "name" in parts:
        values["month"] = _MONTHS[parts["name"]]
    if parts.get("year") == "99":
        values["year"] += np.where(values["year"] < 70, 2000, 1900)
    if "year" in parts:
        values.setdefault("day", 1)
    if "half" in parts:
        hour = values["hour"]
        values["hour"] = np.where(hour > 12, hour, hour % 12 + (12 if parts["half"] == "p" else 0))
    for name in fields.keys() & values.keys():
        fields[name][rows] = values[name]
    result.ranges |= "range" in parts
    if "sign" in parts and "year" not in parts and parts["sign"] == "-":
        result.ranges = True
    elif "sign" in parts:
        offset = values["zone_hour"] * 3600 + values.get("zone_minute", 0) * 60
        result.offsets[rows] = offset if parts["sign"] == "+" else -offset
        if parts["sign"] == "-" and _is_range(values, offset):
            result.offsets[rows], result.ranges = ABSENT, True
    elif parts.get("zone") in _ZONES:
        result.offsets[rows] = _ZONES[parts["zone"]] * 3600


def _is_range(values: dict, tail: Ints) -> bool:
    """`00:00-00:15` and `00:00-03:00` share a shape, but only a range's second half follows its first."""
    length = (tail - values["hour"] * 3600 - values.get("minute", 0) * 60) % DAY
    return len(np.unique(tail)) > 2 and bool((length <= 3600).mean() > 0.9)


def _assemble(fields: dict[str, Ints], result: Dates) -> None:
    year, month, day = fields["year"], fields["month"], fields["day"]
    dated, timed = year >= 0, fields["hour"] >= 0
    if dated.any():
        months = (np.clip(year, 1900, 2199) - 1900) * 12 + np.clip(month, 1, 12) - 1
        # Open-ended validities are written as the year 9999.
        far = np.flatnonzero(year > 2199)
        first, length = _FIRST_DAYS.take(months), _MONTH_LENGTHS.take(months)
        far_months = (year[far].astype(np.int64) - 1970) * 12 + month[far] - 1
        first[far] = far_months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
        np.copyto(result.days, first + (day - 1), where=dated)
        result.valid &= ~dated | (
            (year >= 1900) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= length)
        )
    if timed.any():
        minute, second = np.maximum(fields["minute"], 0), np.maximum(fields["second"], 0)
        seconds = (fields["hour"] * 60 + minute).astype(np.int32) * 60 + second
        np.copyto(result.seconds, seconds, where=timed)
        # A bare time reaches 25:00 on the day that the clocks go back.
        result.valid &= (
            ((seconds <= DAY) | (~dated & (seconds <= DAY + 3600))) & (minute < 60) & (second < 60)
        )
