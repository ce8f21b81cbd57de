"""Form fields that read and write numbers as the user's locale does."""

from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from ui import formats


class NumberField(forms.Field):
    """Cleans to a Decimal with at most `places` decimals. `unit` is shown inside the input's box."""

    scale = Decimal(1)

    def __init__(
        self, *, minimum: float = 0, maximum: float = 1e12, places: int = 6, unit: Any = "", **options: Any
    ) -> None:
        self.minimum, self.maximum = Decimal(str(minimum)), Decimal(str(maximum))
        self.places, self.unit = places, unit
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, str]:
        # Phones' number pads have no minus sign.
        return {"inputmode": "decimal" if self.minimum >= 0 else "text", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, int | float | Decimal):
            return formats.short_number(Decimal(str(value)) * self.scale, self.places, grouped=False)
        return value

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(self.prepare_value(value)).strip()
        if not text:
            return None
        try:
            typed = formats.parse_number(text.strip("R$€% \xa0"), may_group=self.maximum >= 1000)
        except ValueError:
            example = formats.number(1234.56, 2) if self.maximum >= 1000 else formats.number(12.5, 1)
            raise ValidationError(_("Type a number, such as %s.") % example, "invalid") from None
        self._check(typed)
        return typed / self.scale

    def _check(self, typed: Decimal) -> None:
        if typed < self.minimum:
            if self.minimum == 0:
                raise ValidationError(_("This cannot be negative."), "min_value")
            raise ValidationError(_("This must be at least %s.") % self._limit(self.minimum), "min_value")
        if typed > self.maximum:
            raise ValidationError(_("This must be at most %s.") % self._limit(self.maximum), "max_value")
        if typed != round(typed, self.places):
            if not self.places:
                raise ValidationError(_("Type a whole number."), "invalid")
            raise ValidationError(_("Use at most %s decimal places.") % self.places, "max_decimal_places")

    def _limit(self, value: Decimal) -> str:
        return f"{formats.short_number(value)} {self.unit}".strip()


class WholeNumberField(NumberField):
    def __init__(self, **options: Any) -> None:
        super().__init__(places=0, **options)

    def to_python(self, value: Any) -> int | None:
        typed = super().to_python(value)
        return None if typed is None else int(typed)


class PercentField(NumberField):
    """Typed and limited in per cent; cleans to a fraction."""

    scale = Decimal(100)

    def __init__(self, *, maximum: float = 100, places: int = 4, unit: Any = "%", **options: Any) -> None:
        super().__init__(maximum=maximum, places=places, unit=unit, **options)
