"""Form fields that read and write numbers as the user's locale does."""

from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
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

    def hint(self, value: float) -> str:
        """What a blank box stands for. It is only read, so its thousands are grouped."""
        return formats.short_number(Decimal(str(value)) * self.scale, self.places)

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


class MonthsInput(forms.Widget):
    """Twelve boxes under one name. A spreadsheet's row or column can be pasted into the first."""

    template_name = "ui/months.html"
    use_fieldset = True

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, None, attrs)
        context["months"] = list(zip_longest(formats.month_names(), (value or [])[:12], fillvalue=""))
        return context

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        return render_to_string(self.template_name, self.get_context(name, value, attrs))

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return data.getlist(name) if hasattr(data, "getlist") else data.get(name, [])


class MonthsField(forms.Field):
    """Twelve values of `each`, January first. With `one_for_all`, a single value stands for every month."""

    widget = MonthsInput

    def __init__(self, each: NumberField, *, one_for_all: bool = False, **options: Any) -> None:
        self.each, self.one_for_all = each, one_for_all
        super().__init__(**options)

    def prepare_value(self, value: Any) -> Any:
        values = value if isinstance(value, list) else [value]
        return ["" if item is None else self.each.prepare_value(item) for item in values]

    def to_python(self, value: Any) -> list[Decimal]:
        texts = [str(text).strip() for text in [*(value or []), *[""] * 12][:12]]
        numbers = []
        for name, text in zip(formats.month_names("wide"), texts, strict=True):
            try:
                numbers += [self.each.clean(text)] if text else []
            except ValidationError as error:
                raise ValidationError(f"{name}: {error.messages[0]}", "invalid") from None
        if self.one_for_all and len(numbers) == 1:
            return numbers * 12
        if 0 < len(numbers) < 12:
            raise ValidationError(_("Fill in all twelve months."), "required")
        return numbers


class NumberListField(forms.Field):
    """Values of `each` in one box, with spaces or semicolons between them."""

    def __init__(self, each: NumberField, unit: str = "", **options: Any) -> None:
        self.each, self.unit = each, unit
        super().__init__(**options)

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(self.each.prepare_value, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[Decimal]:
        return [self.each.clean(text) for text in (value or "").replace(";", " ").split()]


class MonthField(forms.Field):
    """Cleans to `YYYY-MM`. Browsers with no month picker show a text box, where `MM/YYYY` works too."""

    widget = forms.TextInput(attrs={"type": "month"})

    def to_python(self, value: Any) -> str:
        text = (value or "").strip()
        for layout in ("%Y-%m", "%m/%Y"):
            with suppress(ValueError):
                return f"{datetime.strptime(text, layout):%Y-%m}"
        if text:
            raise ValidationError(_("Write the month as YYYY-MM."), "invalid")
        return ""
