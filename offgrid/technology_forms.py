"""One form for each kind of technology, with its components as rows."""

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from offgrid.forms import currency_choices
from offgrid.models import Technology
from proposals.builder.binding import Part, Rows, at
from proposals.builder.editor import DocumentEditor
from tenants.models import Company
from ui.fields import NumberField, PercentField, WholeNumberField


def _size(key: str, label: object, unit: str, maximum: float = 1e6) -> NumberField:
    return at(key, NumberField(label=label, unit=unit, maximum=maximum), required=True)


def _share(key: str, label: object) -> PercentField:
    return at(key, PercentField(label=label, minimum=0.1), required=True)


class Naming(Part):
    name = at("name", forms.CharField(label=_("Name"), max_length=80), required=True)
    currency = at("currency", forms.ChoiceField(label=_("Currency")), required=True)

    def prepare(self, node: Json) -> None:
        self.offer("currency", currency_choices(node["currency"]))


class Specification(Part):
    ROOT = "specification."


class Running(Specification):
    om_per_year = at("om_per_year", NumberField(label=_("Maintenance a year")))
    freight_per_km = at("freight_per_km", NumberField(label=_("Freight per km")))
    degradation = at("degradation", PercentField(label=_("Output lost each year"), maximum=20))


class Solar(Specification):
    area_m2 = _size("area_m2", _("Panel area"), "m²")
    efficiency = _share("efficiency", _("Efficiency"))
    losses = at("losses", PercentField(label=_("Losses"), maximum=90))


class Turbine(Specification):
    rotor_area_m2 = _size("rotor_area_m2", _("Rotor area"), "m²")
    power_coefficient = _share("power_coefficient", _("Power coefficient"))
    efficiency = _share("efficiency", _("Efficiency"))


class Hydrokinetic(Turbine):
    line_cost_per_km = at("line_cost_per_km", NumberField(label=_("Line cost per km")))


class Wind(Turbine):
    rated_kw = _size("rated_kw", _("Rated power"), "kW")
    air_density = _size("air_density", _("Air density"), "kg/m³", 1.5)
    weibull_k = at(
        "weibull_k",
        NumberField(
            label=_("Weibull shape"), minimum=1, maximum=10, help_text=_("Blank cubes the mean speed.")
        ),
    )

    def prepare(self, node: Json) -> None:
        self.initial.setdefault("air_density", 1.225)
        self.initial["weibull_k"] = node["specification"].get("weibull_k", 2)

    def apply(self, node: Json) -> None:
        super().apply(node)
        # Here null is a choice, and an absent key would mean 2.
        node["specification"].setdefault("weibull_k", None)


class Diesel(Specification):
    rated_kw = _size("rated_kw", _("Rated power"), "kW")
    hours_per_day = _size("hours_per_day", _("Running time a day"), "h", 24)
    efficiency = _share("efficiency", _("Efficiency"))
    fuel_price = _size("fuel_price", _("Fuel price"), "/L")
    fuel_kwh_per_l = at(
        "fuel_kwh_per_l",
        NumberField(label=_("Energy in the fuel"), unit="kWh/L", maximum=20, places=7),
        required=True,
    )
    truck_l_per_h = _size("truck_l_per_h", _("The truck or boat burns"), "L/h", 1000)
    truck_litres = _size("truck_litres", _("The truck or boat carries"), "L")

    def prepare(self, node: Json) -> None:
        usual = {"hours_per_day": 24, "fuel_kwh_per_l": 9.9445485, "truck_l_per_h": 14, "truck_litres": 300}
        self.initial = usual | dict(self.initial)


class Grid(Specification):
    price_per_kwh = _size("price_per_kwh", _("Energy price"), "/kWh")
    line_cost_per_km = _size("line_cost_per_km", _("Line cost per km"), "", 1e12)


class Component(Part):
    name = at("name", forms.CharField(label=_("Component"), max_length=200))
    cost = at("cost", NumberField(label=_("Cost")), required=True)
    life_years = at(
        "life_years", WholeNumberField(label=_("Replaced every"), minimum=1, maximum=100, unit=_("years"))
    )


FORMS: dict[str, type[Part]] = {
    "solar": Solar,
    "hydrokinetic": Hydrokinetic,
    "wind": Wind,
    "diesel": Diesel,
    "grid": Grid,
}


class TechnologyEditor(DocumentEditor):
    def __init__(self, company: Company, technology: Technology, data: QueryDict | None) -> None:
        self.technology = technology
        document = {key: getattr(technology, key) for key in ("name", "currency", "specification")}
        super().__init__(document, data)
        kind = technology.specification["kind"]
        parts: dict[str, type[Part]] = {"naming": Naming, "output": FORMS[kind], "running": Running}
        for key, part in parts.items():
            self.parts[key] = part(company, document, data, key)
        least = 0 if technology.pk or kind == "grid" else 1
        self.rows["components"] = Rows(
            Component, "specification.components", company, document, data, least=least, most=50
        )

    def edited(self) -> Technology:
        for key, value in self.document().items():
            setattr(self.technology, key, value)
        return self.technology
