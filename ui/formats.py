"""Numbers, money and dates in the active language, both ways."""

import re
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

from babel import Locale, dates, numbers
from django.conf import settings
from django.utils import timezone, translation

Number = float | Decimal
NO_VALUE = "–"
WHOLE_UNIT_CURRENCIES = {"COP"}


@cache
def _locale(language: str) -> Locale:
    return Locale.parse(translation.to_locale(language))


def _active_language() -> str:
    return translation.get_language() or settings.LANGUAGE_CODE


def active_locale() -> Locale:
    return _locale(_active_language())


def rounded(value: Number, places: int) -> Decimal:
    """Half up, as on a bill, and never minus zero."""
    return Decimal(str(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0


@cache
def _marks(language: str) -> dict[int, str]:
    locale = _locale(language)
    return {ord(","): numbers.get_group_symbol(locale), ord("."): numbers.get_decimal_symbol(locale)}


def _localised(plain: str) -> str:
    """Babel's own formatting takes ten times as long, and a page has hundreds of figures."""
    return plain.translate(_marks(_active_language()))


def number(value: Number, places: int = 0) -> str:
    return _localised(f"{rounded(value, places):,f}")


def short_number(value: Number, places: int = 6, *, grouped: bool = True) -> str:
    """With up to `places` decimals and no trailing zeros."""
    return _localised(format(rounded(value, places).normalize(), ",f" if grouped else "f"))


def percent(share: Number, places: int = 1) -> str:
    return short_number(Decimal(str(share)) * 100, places) + "%"


def currency_places(currency: str) -> int:
    return 0 if currency in WHOLE_UNIT_CURRENCIES else 2


def money(value: Number, currency: str, places: int | None = None) -> str:
    locale = active_locale()
    places = currency_places(currency) if places is None else places
    pattern = locale.currency_formats["standard"].pattern.replace(
        "0.00", "0." + "0" * places if places else "0"
    )
    return numbers.format_currency(rounded(value, places), currency, pattern, locale, currency_digits=False)


def currency_symbol(currency: str) -> str:
    return numbers.get_currency_symbol(currency, active_locale())


def day(value: date | str, style: str = "medium") -> str:
    if isinstance(value, str):
        value = date.fromisoformat(value[:10])
    if isinstance(value, datetime):
        value = timezone.localdate(value)
    return dates.format_date(value, style, locale=active_locale())


def month(value: str) -> str:
    """`2027-02` as "February 2027"."""
    return dates.format_skeleton("yMMMM", datetime.strptime(value, "%Y-%m"), locale=active_locale())


def month_names(width: str = "abbreviated") -> list[str]:
    names = active_locale().months["stand-alone"][width]
    return [names[index].rstrip(".").capitalize() for index in range(1, 13)]


def decimal_mark() -> str:
    return numbers.get_decimal_symbol(active_locale())


def parse_number(text: str, *, may_group: bool = True) -> Decimal:
    """Reads `1.234,56` and `1,234.56` alike. Only a case like `1.234` needs the locale to settle it.

    `may_group` is false where values stay under a thousand, so that a lone mark is always decimal.
    """
    text = re.sub(r"\s", "", text).replace("−", "-")
    own_mark = decimal_mark()
    for mark in (own_mark, "." if own_mark == "," else ","):
        group = "." if mark == "," else ","
        grouped = rf"|[1-9]\d{{0,2}}(?:\{group}\d{{3}})+" if may_group or mark in text else ""
        if re.fullmatch(rf"[+-]?(?=.*\d)(?:\d*{grouped})(?:\{mark}\d*)?", text, re.ASCII) and len(text) <= 30:
            return Decimal(text.replace(group, "").replace(mark, "."))
    raise ValueError(f"not a number: {text!r}")
