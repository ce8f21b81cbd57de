"""The study's own forms. Each edits a part of the study document."""

from copy import deepcopy
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.errors import InputError
from calculations.notes import Json
from calculations.offgrid.document import TIER_KWH_PER_HOUSEHOLD
from offgrid.models import Study, Technology
from proposals.builder.binding import Part, at
from readers.communities import CellProblem
from tariffs.places import find_place
from tariffs.places.coordinates import parse_coordinates
from tenants.models import Company
from tenants.routing import company_url
from ui import formats
from ui.fields import MonthsField, NumberField, PercentField, WholeNumberField
from ui.notes import note_text

CURRENCIES = ("USD", "BRL", "EUR", "COP")
GEOMETRY_FILES = ".csv,.txt,.xlsx,.xls,.ods,.geojson,.json,.kml,.kmz,.zip"


def currency_choices(*others: str | None) -> list[tuple[str, str]]:
    return [(code, code) for code in dict.fromkeys([*CURRENCIES, *filter(None, others)])]


def tier_choices() -> list[tuple[int, str]]:
    text = gettext("Tier %(tier)s: %(kwh)s kWh a household a year")
    return [
        (tier, text % {"tier": tier, "kwh": formats.short_number(kwh)})
        for tier, kwh in TIER_KWH_PER_HOUSEHOLD.items()
    ]


def add_file_problems(form: forms.Form, error: InputError) -> None:
    for problem in error.problems:
        text = note_text(problem.note)
        if isinstance(problem, CellProblem):
            where = {"line": problem.line, "column": problem.column, "problem": text}
            text = gettext("Line %(line)s, %(column)s: %(problem)s") % where
        form.add_error("file", text)


class SettingsForm(Part):
    name = at("", forms.CharField(label=_("Name"), max_length=120), required=True)
    currency = at("currency", forms.ChoiceField(label=_("Currency")), required=True)
    years = at(
        "years", WholeNumberField(label=_("Horizon"), minimum=1, maximum=50, unit=_("years")), required=True
    )
    discount_rate = at("discount_rate", PercentField(label=_("Discount rate"), minimum=-50), required=True)
    people_per_household = at(
        "people_per_household",
        NumberField(
            label=_("People in a household"),
            minimum=1,
            maximum=30,
            widget=forms.TextInput({"placeholder": 5}),
        ),
    )
    town = at("", forms.CharField(label=_("Town or coordinates"), max_length=200))
    detour = at(
        "supply_town.detour",
        NumberField(
            label=_("Route over straight line"),
            minimum=1,
            maximum=10,
            unit="×",
            widget=forms.TextInput({"placeholder": 1}),
        ),
    )
    speed_kmh = at(
        "supply_town.speed_kmh",
        NumberField(
            label=_("Travel speed"),
            minimum=1,
            maximum=200,
            unit="km/h",
            widget=forms.TextInput({"placeholder": 14}),
        ),
    )
    technologies = at(
        "",
        forms.TypedMultipleChoiceField(
            label=_("Technologies"), coerce=int, widget=forms.CheckboxSelectMultiple
        ),
        required=True,
    )

    def __init__(self, company: Company, study: Study, data: QueryDict | None) -> None:
        self.study = study
        super().__init__(company, study.document, data, "")

    def prepare(self, node: Json) -> None:
        self.library = list(Technology.objects.all())
        self.offer("currency", currency_choices(node["currency"], *(item.currency for item in self.library)))
        self.offer("technologies", [(item.pk, f"{item.name} · {item.currency}") for item in self.library])
        self.fields["town"].widget.attrs["data-town-search"] = company_url(self.company, "town-search")
        usable = [item for item in self.library if item.currency == node["currency"]]
        town = node.get("supply_town")
        self.initial = dict(self.initial) | {
            "name": self.study.name,
            "technologies": [
                item.pk for item in (self.study.technologies.all() if self.study.pk else usable)
            ],
            "town": (town.get("name") or f"{town['latitude']}, {town['longitude']}") if town else "",
        }

    def clean_town(self) -> Json | None:
        if not (text := self.cleaned_data["town"]):
            return None
        if text == self.initial["town"]:
            return {}
        try:
            if coordinates := parse_coordinates(text):
                return {"name": None, "latitude": coordinates[0], "longitude": coordinates[1]}
            place = find_place(text, self.company.market)
        except InputError as error:
            raise forms.ValidationError(note_text(error.problems[0].note)) from None
        return {"name": place.label, "latitude": place.latitude, "longitude": place.longitude}

    def edited(self) -> tuple[Study, list[Technology]]:
        document = deepcopy(self.study.document)
        self.apply(document)
        town = document.pop("supply_town", None) or {}
        if self.cleaned_data["town"] is not None:
            document["supply_town"] = town | self.cleaned_data["town"]
        self.study.name, self.study.document = self.cleaned_data["name"], document
        return self.study, [item for item in self.library if item.pk in self.cleaned_data["technologies"]]


class CommunityForm(Part):
    name = at("name", forms.CharField(label=_("Name"), max_length=200), required=True)
    latitude = at(
        "latitude",
        NumberField(label=_("Latitude"), minimum=-90, maximum=90, places=10, unit="°"),
        required=True,
    )
    longitude = at(
        "longitude",
        NumberField(label=_("Longitude"), minimum=-180, maximum=180, places=10, unit="°"),
        required=True,
    )
    basis = at(
        "",
        forms.ChoiceField(
            label=_("Demand from"),
            choices=[
                ("tier", _("Access tier")),
                ("person", _("kWh a person")),
                ("total", _("A known total")),
            ],
            widget=forms.RadioSelect,
        ),
        required=True,
    )
    people = at(
        "people",
        NumberField(label=_("Inhabitants"), minimum=1, maximum=1e7),
        required=True,
        when="basis=tier|person",
    )
    tier = at(
        "tier", forms.TypedChoiceField(label=_("Access tier"), coerce=int), required=True, when="basis=tier"
    )
    kwh_per_person = at(
        "kwh_per_person",
        NumberField(label=_("Each person, a year"), minimum=0.1, maximum=1e5, unit="kWh"),
        required=True,
        when="basis=person",
    )
    demand_kwh = at(
        "demand_kwh",
        NumberField(label=_("Demand a year"), minimum=0.1, maximum=1e10, unit="kWh"),
        required=True,
        when="basis=total",
    )
    ghi_kwh_m2_day = at("ghi_kwh_m2_day", NumberField(label=_("Daily sun"), maximum=12, unit="kWh/m²"))
    wind_m_s = at("wind_m_s", NumberField(label=_("Mean wind"), maximum=40, unit="m/s"))
    distance_km = at("distance_km", NumberField(label=_("To the supply town"), maximum=20_000, unit="km"))
    travel_hours = at("travel_hours", NumberField(label=_("Travel time"), maximum=2000, unit="h"))

    def prepare(self, node: Json) -> None:
        self.offer("tier", tier_choices())
        self.initial.setdefault("tier", 2)
        self.initial["basis"] = (
            "total" if node.get("demand_kwh") else "person" if node.get("kwh_per_person") else "tier"
        )


class ImportForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"), widget=forms.FileInput({"accept": ".csv,.txt,.xlsx,.xls,.ods"})
    )
    tier = forms.TypedChoiceField(
        label=_("For rows that give only inhabitants"), coerce=int, choices=tier_choices, initial=2
    )
    replace = forms.BooleanField(label=_("Remove the communities that are not in the file"), required=False)


class LineForm(forms.Form):
    file = forms.FileField(label=_("File"), widget=forms.FileInput({"accept": GEOMETRY_FILES}))

    def __init__(self, current: Json, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial = current
        self.fields["file"].required = not current


class RiverForm(LineForm):
    speed_m_s = MonthsField(
        NumberField(maximum=10),
        one_for_all=True,
        label=_("River speed, m/s"),
        help_text=_("One value stands for the whole year."),
    )
