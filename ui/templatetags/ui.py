"""Filters and tags that every template has without loading them."""

from datetime import date
from functools import cache

from django import template
from django.forms import BoundField
from django.utils.translation import gettext
from lucide.templatetags.lucide import lucide

from calculations.notes import Json
from ui import formats, notes
from ui.formats import NO_VALUE, Number

register = template.Library()
register.filter("note", notes.note_text)
register.filter("assumption_value", notes.assumption_value)
register.filter("month", formats.month)
register.filter("translated", lambda text: gettext(text) if text else "")


@register.filter
def number(value: Number | None, places: int = 0) -> str:
    return NO_VALUE if value is None else formats.number(value, places)


@register.filter
def short_number(value: Number | None, places: int = 2) -> str:
    return NO_VALUE if value is None else formats.short_number(value, places)


@register.filter
def percent(share: Number | None, places: int = 1) -> str:
    return NO_VALUE if share is None else formats.percent(share, places)


@register.filter
def money(value: Number | None, currency: str) -> str:
    return NO_VALUE if value is None else formats.money(value, currency)


@register.filter
def whole_money(value: Number | None, currency: str) -> str:
    return NO_VALUE if value is None else formats.money(value, currency, 0)


@register.filter
def day(value: date | str | None, style: str = "medium") -> str:
    return formats.day(value, style) if value else NO_VALUE


@register.filter
def town(place: object) -> str:
    """A capital's district has its name, which is not said twice: "Porto, Porto" is "Porto"."""
    name, _, region = str(place or "").partition(", ")
    return name if name == region and not name[-1:].isdigit() else str(place or "")


@register.simple_tag
@cache
def icon(name: str, size: int = 16) -> str:
    return lucide(name, size=size, aria_hidden="true", **{"class": "icon"})


@register.inclusion_tag("ui/field.html")
def field(bound: BoundField, css: str = "") -> Json:
    """A form field with its label, unit, help and errors."""
    # Plain values, because a template finds each attribute by trial and error.
    return {
        "css": css,
        "control": str(bound),
        "kind": bound.widget_type,
        "name": bound.html_name,
        "id": bound.auto_id,
        "label": bound.label,
        "label_for": bound.id_for_label,
        "help": bound.help_text,
        "errors": bound.errors,
        "is_group": bound.use_fieldset,
        "is_required": bound.field.required,
        "unit": getattr(bound.field, "unit", ""),
        "shown_when": getattr(bound.field, "shown_when", ""),
    }
