"""The engine's notes and assumptions in the active language."""

import re
from typing import Any

from django.utils.translation import gettext

from calculations.notes import Json, Note
from ui import formats


def _value_text(value: str | float) -> str:
    if not isinstance(value, str):
        return formats.short_number(value)
    if re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", value):
        return formats.month(value)
    if re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        try:
            return formats.day(value)
        except ValueError:
            return value
    return value


def note_text(note: Note | Json) -> str:
    template, values = (
        (note.template, note.values) if isinstance(note, Note) else (note["template"], note["values"])
    )
    return gettext(template).format(**{name: _value_text(value) for name, value in values.items()})


def assumption_value(assumption: Json, currency: str) -> str:
    return _quantity(assumption["value"], assumption["unit"], currency)


def _quantity(value: Any, unit: str, currency: str) -> str:
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, str):
        return gettext(value) if unit == "text" else _value_text(value)
    if isinstance(value, list):
        texts = [_quantity(item, unit, currency) for item in value]
        if len(value) > 1 and isinstance(value[0], dict) and "up_to_kwh" in value[0]:
            texts[-1] = gettext("%(amount)s above that") % {"amount": texts[-1]}
        return "; ".join(texts)
    if isinstance(value, dict):
        return _band(value, unit, currency)
    match unit:
        case "share":
            return formats.percent(value, 2)
        case "money":
            return formats.money(value, currency)
        case "money/kWh":
            return formats.money(value, currency, 5 if 0 < value < 10 else 2) + "/kWh"
        case "years":
            return gettext("%(count)s years") % {"count": formats.short_number(value)}
        case "degrees":
            return formats.short_number(value, 1) + "°"
    return f"{formats.short_number(value, 3)} {unit}".strip()


def _band(band: Json, unit: str, currency: str) -> str:
    """One of a list of bands or dated steps."""
    if "share_of_price" in band:
        share = formats.percent(band["share_of_price"])
        return gettext("%(share)s of the price in year %(year)s") % {"share": share, "year": band["year"]}
    amount = next(band[key] for key in ("rate", "amount", "share", "cost", "price") if key in band)
    words = {"amount": _quantity(amount, unit, currency)}
    if band.get("up_to_kwh") is not None:
        return gettext("%(amount)s up to %(kwh)s kWh") % (
            words | {"kwh": formats.short_number(band["up_to_kwh"])}
        )
    if "from_year" in band:
        return gettext("%(amount)s from %(year)s") % (words | {"year": band["from_year"]})
    if "year" in band:
        return gettext("%(amount)s in year %(year)s") % (words | {"year": band["year"]})
    return words["amount"]
