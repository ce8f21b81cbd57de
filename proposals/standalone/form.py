from typing import Any

from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations.confidential import keep_costs
from calculations.document.system import MOST_PANELS
from calculations.notes import Json
from calculations.standalone.document import MOST_APPLIANCES, OFFER_KINDS
from proposals.builder.binding import Part, Rows, at
from proposals.builder.editor import DocumentEditor
from proposals.builder.form import BuilderForm
from proposals.builder.parts.money import (
    DeductionPart,
    EconomicsPart,
    MoneyField,
    MoneyPart,
    replacement_rows,
)
from proposals.builder.parts.offers import OfferRows
from proposals.builder.parts.price import ExtraRows, PricePart
from proposals.builder.parts.site import SitePart
from proposals.drafts.defaults import blank_document
from proposals.models import Panel, Site
from proposals.quoting import paths
from proposals.quoting.calculation import Calculation
from proposals.standalone.catalogue import LISTS
from proposals.standalone.starter import stock_off_grid
from proposals.standalone.words import TIMES_OF_DAY
from tenants.access import Access
from tenants.models import Company
from ui.fields import NumberField, PercentField, WholeNumberField


def blank_off_grid(company: Company, site: Site | None = None) -> Json:
    usual = blank_document(company, site)
    stock_off_grid(company)
    document: Json = {
        key: usual[key] for key in ("start", "years", "site", "system", "economics") if key in usual
    }
    paths.write(document, "system.inverter_id", None)
    # The company's figure is for electricity tariffs; fuel is taken to follow other prices.
    document["economics"]["tariff_escalation"] = document["economics"].get("inflation", 0)
    offers = [offer for offer in usual["offers"] if offer.get("kind") in OFFER_KINDS]
    return document | {"standalone": {"currency": company.currency}, "offers": offers}


class LoadPart(Part):
    ROOT = "standalone."
    source = at(
        "",
        forms.ChoiceField(
            label=_("The load is known from"),
            choices=[("appliances", _("A list of appliances")), ("daily", _("The kWh a day"))],
        ),
    )
    daily_kwh = at(
        "daily_kwh",
        NumberField(label=_("Consumption a day"), unit="kWh", minimum=0.01, maximum=10_000),
        required=True,
        when="source=daily",
    )
    peak_kw = at("peak_kw", NumberField(label=_("Peak load"), unit="kW", minimum=0.001, maximum=10_000))

    def prepare(self, node: Json) -> None:
        self.initial["source"] = "daily" if "daily_kwh" in self.initial else "appliances"


class AppliancePart(Part):
    name = at("name", forms.CharField(label=_("Appliance"), max_length=80), required=True)
    time_of_day = at("time_of_day", forms.ChoiceField(label=_("Time of day"), choices=TIMES_OF_DAY.items))
    watts = at("watts", NumberField(label=_("Power"), unit="W", minimum=0.1, maximum=100_000), required=True)
    count = at("count", WholeNumberField(label=_("Quantity"), minimum=1, maximum=1000))
    hours = at("hours", NumberField(label=_("Hours a day"), minimum=0.01, maximum=24), required=True)


class EquipmentPart(MoneyPart):
    panel = at("system.panel_id", forms.TypedChoiceField(label=_("Panel"), coerce=int))
    batteries = at("standalone.battery_id", forms.TypedChoiceField(label=_("Battery"), coerce=int))
    controllers = at(
        "standalone.controller_id", forms.TypedChoiceField(label=_("Charge controller"), coerce=int)
    )
    inverters = at("standalone.inverter_id", forms.TypedChoiceField(label=_("Inverter"), coerce=int))
    autonomy = at(
        "standalone.autonomy_days", NumberField(label=_("Days of autonomy"), minimum=0.25, maximum=10)
    )
    voltage = at(
        "standalone.bank_voltage", NumberField(label=_("Bank voltage"), unit="V", minimum=1, maximum=1500)
    )
    losses = at("system.losses", PercentField(label=_("System losses"), maximum=90))
    degradation = at("system.degradation", PercentField(label=_("Yearly loss of panel output"), maximum=10))
    battery_efficiency = at(
        "standalone.battery_efficiency", PercentField(label=_("Battery's round-trip efficiency"), minimum=50)
    )
    inverter_efficiency = at(
        "standalone.inverter_efficiency", PercentField(label=_("Inverter's efficiency"), minimum=50)
    )
    new_bank = at("standalone.bank_replacement", MoneyField(label=_("A new battery bank, at today's prices")))

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        own = [("", _("As sent through the API"))]
        self.offer("panel", (own if paths.read(node, "system.panel") else []) + self._choices(Panel, "panel"))
        for key, (model, _reference, _fields) in LISTS.items():
            first = own if paths.read(node, f"standalone.{key}") else [("", _("Choose for me"))]
            self.offer(key, first + self._choices(model, key))

    def _choices(self, model: Any, name: str) -> list[tuple[Any, Any]]:
        """Retired equipment stays on the drafts that have it."""
        offered = model.objects.filter(Q(is_active=True) | Q(pk=self.initial.get(name)))
        return [(item.pk, str(item)) for item in offered]

    def apply(self, node: Json) -> None:
        super().apply(node)
        for name, replaced in {
            "panel": "system.panel",
            **{key: f"standalone.{key}" for key in LISTS},
        }.items():
            if self.cleaned_data[name]:
                paths.write(node, replaced, None)


class ArrayPart(Part):
    """The document's one roof."""

    panels = at("panels", WholeNumberField(label=_("Panels"), minimum=1, maximum=MOST_PANELS))
    tilt = at("tilt", NumberField(label=_("Tilt"), unit="°", maximum=90, places=2))
    azimuth = at("azimuth", NumberField(label=_("Direction"), unit="°", maximum=360, places=2))
    shading = at("shading", PercentField(label=_("Shading loss"), maximum=90))


class DieselPart(MoneyPart):
    ROOT = "standalone.diesel."
    fuel_price = at("fuel_price", MoneyField(label=_("Diesel, a litre"), minimum=0.01), required=True)
    travel_hours = at(
        "travel_hours", NumberField(label=_("Hours to the fuel supplier"), unit="h", maximum=500)
    )
    efficiency = at("efficiency", PercentField(label=_("Generator's efficiency"), minimum=2, maximum=60))
    price = at("price", MoneyField(label=_("Generator's price")))
    life = at(
        "life_years", WholeNumberField(label=_("Generator's life"), unit=_("years"), minimum=1, maximum=50)
    )
    upkeep = at("om_per_year", MoneyField(label=_("Generator's upkeep a year")))

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        if self.company.market == "CO":
            self.fields["fuel_price"].help_text = _("Divide the price of a gallon by 3.785.")


class OffGridForm(BuilderForm):
    TEMPLATE = "proposals/standalone/builder.html"
    CALCULATE_ROUTE = "standalone-calculate"
    OFFER_KINDS = OFFER_KINDS

    def __init__(self, access: Access, document: Json, data: QueryDict | None = None) -> None:
        DocumentEditor.__init__(self, document, data)
        self.access = access
        self.company = company = access.company
        parts: dict[str, type[Part]] = {
            "site": SitePart,
            "load": LoadPart,
            "equipment": EquipmentPart,
            "diesel": DieselPart,
            "price": PricePart,
            "economics": EconomicsPart,
            "deduction": DeductionPart,
        }
        self.parts = {name: part(company, document, data, name) for name, part in parts.items()}
        self.parts["economics"].fields["escalation"].label = _("Yearly rise in the price of fuel")
        self.appliances = Rows(
            AppliancePart, "standalone.appliances", company, document, data, least=1, most=MOST_APPLIANCES
        )
        self.rows = {
            "roofs": Rows(ArrayPart, "system.roofs", company, document, data, least=1, most=1),
            "replacements": replacement_rows(company, document, data),
            "extras": ExtraRows(company, document, data),
            "offers": OfferRows(access, document, data),
        }
        if data is None or data.get("load-source") != "daily":
            self.rows["appliances"] = self.appliances

    def document(self) -> Json:
        document = DocumentEditor.document(self)
        if "appliances" not in self.rows:
            paths.write(document, "standalone.appliances", None)
        # A roof that came through the API keeps what this page has no box for.
        unseen = {key: paths.read(self.base, f"system.roofs.0.{key}") for key in ("area_m2", "horizon")}
        for roof in paths.read(document, "system.roofs") or []:
            roof.update({key: value for key, value in unseen.items() if value})
        keep_costs(document, self.base)
        return document

    def hints_from(self, calculation: Calculation) -> dict[str, str]:
        result, effective = calculation.result, calculation.quote.model_dump(exclude={"weather"})
        found = result["standalone"]
        effective["system"]["roofs"][0].update(result["system"]["roofs"][0])
        effective["standalone"] |= {
            "peak_kw": round(found["peak_kw"], 3),
            "bank_voltage": found["bank_voltage"],
            "bank_replacement": round(found["battery"]["replacement"], 2),
        }
        effective["price"] = {
            "total": round(result["pricing"]["system"], 2),
            "extras": result["pricing"]["extras"],
        }
        return self.hints(effective)
