"""Numbers in the editor's locale, with the limits that catch a wrong unit."""

from decimal import Decimal
from functools import cache
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.models.portugal import ENERGY_PRICES
from tariffs.sources import SHIPPED_NAMES, SHIPPED_SOURCES, source_text
from ui import formats
from ui.fields import NumberField, PercentField, WholeNumberField


class EnergyPriceField(NumberField):
    """A price per kWh. `least` is the smallest that is plausible, besides zero."""

    def __init__(self, *, least: float = 0, **options: Any) -> None:
        self.least = Decimal(str(least))
        super().__init__(**options)

    def _check(self, typed: Decimal) -> None:
        if typed > self.maximum:
            words = _("This must be at most %(limit)s. If it is per MWh, type %(price)s.")
            raise ValidationError(
                words % {"limit": self._limit(self.maximum), "price": formats.short_number(typed / 1000)}
            )
        if 0 < typed < self.least:
            words = _(
                "This is too small for %(unit)s. If it was divided by 1,000 once too often, type %(price)s."
            )
            raise ValidationError(words % {"unit": self.unit, "price": formats.short_number(typed * 1000)})
        super()._check(typed)


Spec = tuple[type[NumberField], dict[str, Any]]


def _per_kwh(money: str, maximum: float, **limits: float) -> Spec:
    return EnergyPriceField, {"maximum": maximum, "places": 5, "unit": f"{money}/kWh", **limits}


def _amount(unit: Any, maximum: float, places: int = 5, minimum: float = 0) -> Spec:
    return NumberField, {"maximum": maximum, "minimum": minimum, "places": places, "unit": unit}


PERIODS = ("", "peak_", "intermediate_")
NUMBERS: dict[str, Spec] = {
    **{f"{period}te": _per_kwh("R$", 10, least=0.005, minimum=0.0001) for period in PERIODS},
    **{f"{period}tusd": _per_kwh("R$", 10, least=0.005) for period in PERIODS},
    **{f"{period}fio_b": _per_kwh("R$", 10, least=0.002) for period in PERIODS},
    "te_scee": _per_kwh("R$", 1, minimum=-1),
    "transmission": _per_kwh("R$", 2),
    "pd_tfsee": _per_kwh("R$", 0.2),
    "surcharge": _per_kwh("R$", 1, least=0.001),
    **{f"{kind}demand_price": _amount("R$/kW", 1000, minimum=0.1) for kind in ("", "peak_", "generation_")},
    "amount": _amount("R$", 100_000, 2),
    **{f"price_{period}": _per_kwh("€", 5, least=0.005) for period in ENERGY_PRICES},
    "excise": _per_kwh("€", 0.1),
    **dict.fromkeys(("peak_power_price", "contracted_power_price"), _amount(gettext_lazy("€/kW a day"), 5)),
    "price_per_day": _amount(gettext_lazy("€ a day"), 20),
    "kva": _amount("kVA", 41.4, 2, minimum=1),
    **dict.fromkeys(("g", "t", "d", "cv", "pr"), _per_kwh("COP", 2500, least=2)),
    **dict.fromkeys(("r", "cot"), _per_kwh("COP", 2500, minimum=-1000)),
    **dict.fromkeys(("pis_cofins", "pis", "rate", "vat"), (PercentField, {"maximum": 45})),
    **dict.fromkeys(("share", "discount"), (PercentField, {})),
    "up_to_kwh": (WholeNumberField, {"minimum": 1, "maximum": 10_000_000}),
    "minimum_kwh": (WholeNumberField, {"maximum": 100}),
    "from_year": (WholeNumberField, {"minimum": 2000, "maximum": 2200}),
}


def number_field(column: models.Field) -> NumberField:
    kind, limits = NUMBERS[column.name]
    field = kind(required=not column.blank, help_text=column.help_text, **limits)
    label = capfirst(column.verbose_name)
    field.label = format_lazy("{} ({})", label, field.unit) if field.unit else label
    field.widget.attrs["size"] = 9
    return field


def value_text(column: Any, value: Any) -> str:
    """A stored value as its box shows it."""
    if value is None or value == "":
        return "–"
    if column.name in NUMBERS:
        return number_field(column).prepare_value(value)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(column, models.DateField):
        return formats.day(value, "short")
    return source_text(str(dict(column.flatchoices).get(value, value)))


def label_of(column: Any) -> Any:
    return number_field(column).label if column.name in NUMBERS else capfirst(column.verbose_name)


@cache
def shown(column: Any) -> Any:
    """A column for a list or a read-only page."""
    name = column.name

    def text(row: models.Model) -> str:
        return value_text(column, getattr(row, name))

    text.__name__ = name
    return admin.display(text, description=label_of(column), ordering=name)


class SourceField(forms.CharField):
    """Shows a shipped text in the editor's language, and keeps it translatable unless it is changed."""

    def prepare_value(self, value: Any) -> Any:
        return source_text(value)

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        return next((known for known in SHIPPED_SOURCES + SHIPPED_NAMES if source_text(known) == text), text)
