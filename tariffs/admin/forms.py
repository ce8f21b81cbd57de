"""The checks of the catalogue's admin pages."""

import re
from dataclasses import replace
from itertools import combinations
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from stdnum.br import cnpj

from calculations.billing.periods import Schedule
from calculations.billing.portugal.rule import Prices
from calculations.document.parsing import parse
from calculations.errors import InputError
from tariffs.models import TimeSpan
from tariffs.models.owned import Priced
from tariffs.models.portugal import ENERGY_PRICES
from tariffs.places import find_place
from tariffs.places.gazetteer import towns_of
from tariffs.places.names import BRAZILIAN_STATES
from tariffs.resolve.brazil.prices import COLUMNS, COMPONENTS, NEEDED
from tenants.models import Company
from ui.notes import note_text


def states_of(country: str) -> dict[str, str]:
    if country == "BR":
        return {code: f"{code} – {name}" for code, name in BRAZILIAN_STATES.items()}
    return {state: state for state in sorted({town.state for town in towns_of(country)}) if state}


def _state_choices() -> list[Any]:
    return [
        ("", "–"),
        (_("Brazil"), list(states_of("BR").items())),
        (_("Colombia"), list(states_of("CO").items())),
    ]


class DistributorForm(forms.ModelForm):
    country = forms.ChoiceField(
        label=gettext_lazy("Country"),
        choices=[("BR", gettext_lazy("Brazil")), ("CO", gettext_lazy("Colombia"))],
    )
    state = forms.ChoiceField(label=gettext_lazy("Main state"), choices=_state_choices, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["country"].disabled = self.instance.pk is not None

    def clean_code(self) -> str:
        return self.cleaned_data["code"].lower()

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        if data.get("country") == "BR" and "tax_id" in data:
            if cnpj.is_valid(data["tax_id"]):
                data["tax_id"] = cnpj.compact(data["tax_id"])
            else:
                self.add_error("tax_id", _("This is not a valid CNPJ."))
        if data.get("country") and data.get("state") and data["state"] not in states_of(data["country"]):
            self.add_error("state", _("This state is in another country."))
        if (start := data.get("peak_start")) and (
            start.minute % 15 or not "01:00" <= f"{start:%H:%M}" <= "20:00"
        ):
            self.add_error("peak_start", _("Give a quarter hour between 01:00 and 20:00."))


def _check_town(form: forms.ModelForm) -> None:
    """A town spelt in a way that no quote can give would silently never match."""
    town, state = form.cleaned_data.get("town"), form.cleaned_data.get("state")
    if town and state:
        try:
            country = "BR" if state in BRAZILIAN_STATES else "CO"
            form.cleaned_data["town"] = find_place(f"{town}, {state}", country).municipality
        except InputError as error:
            form.add_error("town", _("No town of this name is known in %s.") % state)
            if near := error.problems[0].note.values.get("towns"):
                form.add_error("town", _("Did you mean %s?") % near)


class AreaForm(forms.ModelForm):
    state = forms.ChoiceField(label=gettext_lazy("State or department"), choices=_state_choices)

    def clean(self) -> None:
        super().clean()
        _check_town(self)


def _overlap(other: Priced) -> str:
    return _("These dates overlap the tariff of %s. End that one first.") % other.period


class OwnedForm(forms.ModelForm):
    company: Company | None = None
    ends_previous = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            self.instance.company = self.company

    def _post_clean(self) -> None:
        """Dates are compared here, once the row holds what was typed."""
        super()._post_clean()  # type: ignore[misc]
        row = self.instance
        needed = {"valid_from", "valid_to", *(name.removesuffix("_id") for name in row.SERIES)}
        if needed & self.errors.keys():
            return
        others = row.siblings()
        if isinstance(row, Priced):
            others = others.filter(valid_from__lte=row.valid_to, valid_to__gte=row.valid_from)
            if self.ends_previous:
                others = others.filter(valid_from__gte=row.valid_from)
            if other := others.first():
                self.add_error("valid_from", _overlap(other))
        elif others.filter(valid_from=row.valid_from).exists():
            self.add_error("valid_from", _("A version that starts on this day already exists."))


class CosipForm(OwnedForm):
    def clean(self) -> None:
        super().clean()
        _check_town(self)


class VersionForm(OwnedForm):
    def clean(self) -> None:
        super().clean()
        if not (modality := self.cleaned_data.get("modality")):
            return
        for key, column in COLUMNS.items():
            given = self.cleaned_data.get(column) is not None
            if key in NEEDED[modality]:
                if not given and key not in COMPONENTS and column not in self.errors:
                    self.add_error(column, _("This modality needs this price."))
            elif given and "." in key:
                self.add_error(column, _("This modality has no such price."))


class PortugalForm(OwnedForm):
    def clean_code(self) -> str:
        return self.cleaned_data["code"].lower()

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("level") == "BTN" and self.cleaned_data.get("peak_power_price"):
            self.add_error("peak_power_price", _("BTN has no charge for power in peak hours."))
        if any(name.startswith("price_") for name in self.errors):
            return
        prices = {period: self.cleaned_data.get(f"price_{period}") for period in ENERGY_PRICES}
        try:
            parse(Prices, {period: float(price) for period, price in prices.items() if price is not None})
        except InputError as error:
            self.add_error("price_all", note_text(error.problems[0].note))


class SpanForm(forms.ModelForm):
    def clean(self) -> None:
        super().clean()
        for name in ("start", "end"):
            if (clock := self.cleaned_data.get(name)) is None:
                continue
            self.cleaned_data[name] = clock = clock.zfill(5)
            if not re.fullmatch(r"([01][0-9]|2[0-3]):(00|15|30|45)|24:00", clock):
                self.add_error(name, _("Give a quarter hour, such as 09:15. The day ends at 24:00."))
        if not self.errors and self.cleaned_data["end"] <= self.cleaned_data["start"]:
            self.add_error("end", _("The end must come after the start. Split a span that crosses midnight."))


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


class TaxRows(KeptRows):
    def clean(self) -> None:
        super().clean()
        starts = [form.cleaned_data.get("valid_from") for form in self.kept()]
        if not any(self.errors) and len(set(starts)) < len(starts):
            raise ValidationError(_("A version that starts on this day already exists."))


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


class OpenEndedRows(BandRows):
    def check(self, rows: list[dict[str, Any]]) -> None:
        if all(row["up_to_kwh"] is not None for row in rows):
            raise ValidationError(_("Add a last band with no limit, so that every consumption has a rate."))


class CosipRows(BandRows):
    def check(self, rows: list[dict[str, Any]]) -> None:
        if all(row["amount"] is None for row in rows):
            raise ValidationError(_("Give the charge of at least one band."))


class SpanRows(KeptRows):
    def clean(self) -> None:
        super().clean()
        if any(self.errors):
            return
        if not self.kept():
            raise ValidationError(_("Add the hours of each period."))
        try:
            parse(Schedule, {"spans": [form.instance.for_engine for form in self.kept()]})
        except InputError as error:
            fault = error.problems[0].note
            names = {"season": dict(TimeSpan.Season.choices), "days": dict(TimeSpan.Days.choices)}
            words = {key: str(names[key][value]) for key, value in fault.values.items() if key in names}
            raise ValidationError(note_text(replace(fault, values=fault.values | words))) from None
