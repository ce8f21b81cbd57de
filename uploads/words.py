"""The options and their values, as a user reads them."""

import re
from contextlib import suppress

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from readers.series.model import ALL_COLUMNS, DAY_MINUTES, MONTH_MINUTES
from ui import formats

LABELS = {
    "sheet": pgettext_lazy("workbook", "Sheet"),
    "column": _("Column"),
    "unit": pgettext_lazy("measurement", "Unit"),
    "value_kind": _("Each value is"),
    "stamps": _("Each time marks"),
    "step_minutes": pgettext_lazy("time series", "Step"),
    "date_order": _("Order of dates"),
    "decimal_mark": _("Decimal mark"),
    "timezone": _("Time zone"),
    "month": _("First month"),
    "near": _("Town or coordinates"),
}
VALUES = {
    "column": {ALL_COLUMNS: _("The sum of all columns")},
    "value_kind": {
        "energy": _("Energy in the interval"),
        "power": _("Mean power"),
        "lifetime_counter": _("A running total"),
        "daily_counter": _("A total that restarts each day"),
    },
    "stamps": {"start": _("The start of the interval"), "end": _("The end of the interval")},
    "date_order": {"dmy": _("Day, then month"), "mdy": _("Month, then day")},
    "decimal_mark": {".": _("Point (1,234.5)"), ",": _("Comma (1.234,5)")},
}


def step_text(minutes: int) -> str:
    if minutes == MONTH_MINUTES:
        return gettext("1 month")
    if minutes == DAY_MINUTES:
        return gettext("1 day")
    return f"{minutes} min" if minutes % 60 else f"{minutes // 60} h"


def value_text(option: str, value: object) -> str:
    text = str(value)
    if option == "step_minutes" and text.isdecimal():
        return step_text(int(text))
    return str(VALUES.get(option, {}).get(text, text))


def example_text(example: str) -> str:
    """A date has its month spelt out, since its order may be the very thing in doubt."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d", example):
        with suppress(ValueError):
            return formats.day(example, "long")
    return example
