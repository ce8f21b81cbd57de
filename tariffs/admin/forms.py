"""Fields and checks shared by the catalogue's admin pages."""

from itertools import combinations
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext as _
from stdnum.br import cnpj

from calculations.errors import InputError
from tariffs.models import TariffVersion
from tariffs.places import find_place
from tariffs.sources import SHIPPED_SOURCES, source_text
from ui.fields import NumberField, PercentField, WholeNumberField

# The limits catch a price in R$/MWh, and stay within what the engine accepts.
PRICE = {"maximum": 10, "places": 5, "unit": "R$/kWh"}
NUMBERS: dict[str, tuple[type[NumberField], dict[str, Any]]] = {
    "te": (NumberField, PRICE | {"minimum": 0.0001}),
    "tusd": (NumberField, PRICE),
    "fio_b": (NumberField, PRICE),
    "te_scee": (NumberField, PRICE | {"minimum": -10}),
    "surcharge": (NumberField, PRICE | {"maximum": 1}),
    "amount": (NumberField, {"maximum": 100_000, "places": 2, "unit": "R$"}),
    "pis_cofins": (PercentField, {"maximum": 45}),
    "pis": (PercentField, {"maximum": 45}),
    "rate": (PercentField, {"maximum": 45}),
    "share": (PercentField, {}),
    "up_to_kwh": (WholeNumberField, {"minimum": 1, "maximum": 10_000_000}),
    "from_year": (WholeNumberField, {"minimum": 2000, "maximum": 2200}),
}


def number_field(column: models.Field) -> NumberField:
    kind, limits = NUMBERS[column.name]
    field = kind(required=not column.blank, help_text=column.help_text, **limits)
    label = capfirst(column.verbose_name)
    field.label = format_lazy("{} ({})", label, field.unit) if field.unit else label
    field.widget.attrs["size"] = 9
    return field


class SourceField(forms.CharField):
    """Shows a shipped source in the editor's language, and keeps it translatable unless it is changed."""

    def prepare_value(self, value: Any) -> Any:
        return source_text(value)

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        return next((source for source in SHIPPED_SOURCES if source_text(source) == text), text)


class DistributorForm(forms.ModelForm):
    def clean_code(self) -> str:
        return self.cleaned_data["code"].lower()

    def clean_tax_id(self) -> str:
        if not cnpj.is_valid(self.cleaned_data["tax_id"]):
            raise ValidationError(_("This is not a valid CNPJ."))
        return cnpj.compact(self.cleaned_data["tax_id"])


class TownForm(forms.ModelForm):
    """A town spelt in a way that no quote can give would silently never match."""

    def clean(self) -> None:
        super().clean()
        town, state = self.cleaned_data.get("town"), self.cleaned_data.get("state")
        if town and state:
            try:
                self.cleaned_data["town"] = find_place(f"{town}, {state}", "BR").municipality
            except InputError as error:
                self.add_error("town", _("No town of this name is known in %s.") % state)
                if near := error.problems[0].note.values.get("towns"):
                    self.add_error("town", _("Did you mean %s?") % near)


def _overlap(other: TariffVersion) -> str:
    return _("These dates overlap the tariff of %s. End that one first.") % other.period


class VersionForm(forms.ModelForm):
    def clean(self) -> None:
        super().clean()
        owner, start, end = map(self.cleaned_data.get, ("distributor", "valid_from", "valid_to"))
        if owner and start and end:
            others = owner.versions.exclude(pk=self.instance.pk)
            if other := others.filter(valid_from__lte=end, valid_to__gte=start).first():
                self.add_error("valid_from", _overlap(other))


class KeptRows(forms.BaseInlineFormSet):
    def kept(self) -> list[Any]:
        """The forms of the rows that will exist after saving."""
        return [form for form in self.forms if form.cleaned_data and not form.cleaned_data.get("DELETE")]


class VersionRows(KeptRows):
    def clean(self) -> None:
        if not any(self.errors):
            for first, second in combinations(self.kept(), 2):
                if first.instance.overlaps(second.instance):
                    second.add_error("valid_from", _overlap(first.instance))
                    return
        super().clean()


class BandRows(KeptRows):
    def clean(self) -> None:
        super().clean()
        if any(self.errors):
            return
        rows = [form.cleaned_data for form in self.kept()]
        if len({row["up_to_kwh"] for row in rows}) < len(rows):
            raise ValidationError(_("Two bands have the same limit."))
        self.check(rows)

    def check(self, rows: list[dict[str, Any]]) -> None:
        """What a kind of table asks besides."""


class IcmsRows(BandRows):
    def check(self, rows: list[dict[str, Any]]) -> None:
        if all(row["up_to_kwh"] is not None for row in rows):
            raise ValidationError(_("Add a last band with no limit, so that every consumption has a rate."))


class CosipRows(BandRows):
    def check(self, rows: list[dict[str, Any]]) -> None:
        if all(row["amount"] is None for row in rows):
            raise ValidationError(_("Give the charge of at least one band."))
