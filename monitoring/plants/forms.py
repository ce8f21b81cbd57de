from dataclasses import fields
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from monitoring.models import Plant
from monitoring.plants.services import LEAST_KWP, MOST_KWP, Existing, save_plant
from proposals.models import Client
from tenants.access import Access, Permission
from tenants.routing import company_url
from ui import formats
from ui.fields import NumberField, WholeNumberField

FORECAST_FIELDS = [field.name for field in fields(Existing)]


class PlantForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=150)
    client: forms.Field = forms.ModelChoiceField(None, label=_("Client"), required=False)
    started_on = forms.DateField(
        label=_("Producing since"),
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        help_text=_("Operating years and the panels' ageing count from this month."),
    )
    kwp = NumberField(label=_("System size"), minimum=LEAST_KWP, maximum=MOST_KWP, places=3, unit="kWp")
    place = forms.CharField(
        label=_("Town"), max_length=200, help_text=_("Type a town, or paste coordinates from a map.")
    )
    tilt = NumberField(label=_("Tilt"), maximum=90, places=1, unit="°", required=False)
    azimuth = NumberField(
        label=_("Azimuth"),
        maximum=360,
        places=1,
        unit="°",
        required=False,
        help_text=_("0 is north, 90 is east."),
    )
    yearly_kwh = NumberField(
        label=_("Expected in the first year"),
        minimum=1,
        places=2,
        unit="kWh",
        required=False,
        help_text=_("Leave it empty to work it out from the site's sun."),
    )
    kwh_value = NumberField(
        label=_("Value of a kWh"),
        maximum=100_000,
        required=False,
        help_text=_("Puts a price on lost energy."),
    )
    silence_days = WholeNumberField(
        label=_("Days without readings before an alert"),
        minimum=1,
        maximum=400,
        required=False,
        help_text=_("Leave it empty to follow the company's limit."),
    )
    is_watched = forms.BooleanField(label=_("Check this plant and send alerts"), required=False)

    def __init__(self, data: Any, plant: Plant, access: Access) -> None:
        own = {
            name: getattr(plant, name)
            for name in ("name", "client", "started_on", "silence_days", "is_watched")
        }
        super().__init__(data, initial=plant.given | own)
        self.plant = plant
        field: Any = self.fields
        field["client"].queryset = Client.objects.filter(erased_at=None)
        field["place"].widget.attrs |= {
            "data-town-search": company_url(access.company, "town-search"),
            "autocomplete": "off",
        }
        field["kwh_value"].unit = formats.currency_symbol(access.company.currency)
        is_erased = bool(plant.client and plant.client.erased_at)
        field["name"].disabled = is_erased
        if plant.proposal_id or is_erased or not access.can(Permission.SELL):
            del self.fields["client"]
        for name in FORECAST_FIELDS if plant.proposal_id or is_erased else []:
            del self.fields[name]

    def save(self) -> Plant:
        values = dict(self.cleaned_data)
        given = {name: values.pop(name) for name in FORECAST_FIELDS if name in values}
        for name, value in values.items():
            setattr(self.plant, name, value)
        plain: Any = {key: v if v is None or key == "place" else float(v) for key, v in given.items()}
        return save_plant(self.plant, Existing(**plain) if plain else None)
