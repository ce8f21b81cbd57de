from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calculations.billing.brazil.keys import FLAGS
from calculations.billing.brazil.rule import MODALITIES, REGIMES, TAX_METHODS
from calculations.notes import Json
from proposals.builder.binding import Part, at
from proposals.builder.parts.choices import YesNoField, translated
from proposals.builder.parts.tariff import CataloguePart, ChangePart
from proposals.quoting import paths
from ui.fields import MonthsField, NumberField, NumberListField, PercentField

CONNECTIONS = [
    ("single_phase", _("Single-phase")),
    ("two_phase", _("Two-phase")),
    ("three_phase", _("Three-phase")),
]
FLAG_NAMES = {
    "green": _("Green"),
    "yellow": _("Yellow"),
    "red1": _("Red, level 1"),
    "red2": _("Red, level 2"),
}
GROUP_B, GROUP_A, WITH_PEAK = (
    "modality=conventional|social|white",
    "modality=green|blue",
    "modality=white|green|blue",
)
SUBGROUPS = [("", "A4"), *((name, name) for name in ("A1", "A2", "A3", "A3a", "AS"))]
PEAK_STARTS = [f"{hour}:{minute}" for hour in (17, 18, 19) for minute in ("00", "30")]


def _price(label: StrOrPromise) -> NumberField:
    return NumberField(label=label, unit="R$/kWh", maximum=10)


def _per_kw(label: StrOrPromise) -> NumberField:
    return NumberField(label=label, unit="R$/kW", maximum=1000)


def _cosip() -> NumberField:
    return NumberField(label=_("Public lighting (COSIP)"), unit="R$", places=2)


class BrazilPricesPart(Part):
    """The kind of tariff and its prices."""

    ROOT = "tariff."
    modality = at("modality", forms.ChoiceField(label=_("Kind of tariff")))
    demand = at(
        "demand.contracted_kw",
        NumberField(label=_("Contracted demand"), unit="kW", minimum=1, maximum=1e6),
        required=True,
        when=GROUP_A,
    )
    peak_demand = at(
        "demand.peak_kw", NumberField(label=_("Peak demand"), unit="kW", maximum=1e6), when="modality=blue"
    )
    subgroup = at("subgroup", forms.ChoiceField(label=_("Subgroup"), choices=SUBGROUPS), when=GROUP_A)
    te = at("te", _price("TE"), when=f"{GROUP_B}|green|blue")
    tusd = at("tusd", _price("TUSD"), when=f"{GROUP_B}|green|blue")
    fio_b = at("fio_b", _price("Fio B"), when=f"{GROUP_B}|green|blue")
    peak_te = at("peak.te", _price(_("TE, peak")), when=WITH_PEAK)
    peak_tusd = at("peak.tusd", _price(_("TUSD, peak")), when=WITH_PEAK)
    peak_fio_b = at("peak.fio_b", _price(_("Fio B, peak")), when=WITH_PEAK)
    middle_te = at("intermediate.te", _price(_("TE, intermediate")), when="modality=white")
    middle_tusd = at("intermediate.tusd", _price(_("TUSD, intermediate")), when="modality=white")
    middle_fio_b = at("intermediate.fio_b", _price(_("Fio B, intermediate")), when="modality=white")
    demand_price = at("demand.price", _per_kw(_("Demand")), when=GROUP_A)
    peak_price = at("demand.peak_price", _per_kw(_("Peak demand")), when="modality=blue")
    generation_price = at("demand.generation_price", _per_kw("TUSDg"), when=GROUP_A)
    peak_start = at("peak_start", forms.ChoiceField(label=_("Peak starts at")), when=WITH_PEAK)
    social_minimum = at(
        "social.minimum_kwh",
        NumberField(label=_("Minimum bill"), unit="kWh", maximum=999),
        when="modality=social",
    )
    social_limits = at(
        "", NumberListField(NumberField(), label=_("Discounts up to"), unit="kWh"), when="modality=social"
    )
    social_discounts = at(
        "social",
        NumberListField(PercentField(), label=_("Discount in each band"), unit="%"),
        when="modality=social",
    )

    def prepare(self, node: Json) -> None:
        modalities = translated(MODALITIES)
        self.offer("modality", [modalities[0], ("social", _("Social (group B)")), *modalities[1:]])
        starts = dict.fromkeys([*PEAK_STARTS, self.initial.get("peak_start", PEAK_STARTS[0])])
        self.offer("peak_start", [("", _("Usual")), *((time, time) for time in starts)])
        social = paths.read(node, self.ROOT + "social")
        self.initial["modality"] = "social" if social else self.initial.get("modality", "conventional")
        bands = [band for band in paths.read(social, "discounts") or [] if band.get("up_to_kwh")]
        self.initial["social_limits"] = [band["up_to_kwh"] for band in bands]
        self.initial["social_discounts"] = [band["discount"] for band in bands]

    def clean(self) -> Json:
        values = super().clean()
        if not self.errors and len(values["social_limits"] or []) != len(values["social_discounts"] or []):
            self.add_error("social_discounts", _("Give one discount for each limit."))
        return values

    def apply(self, node: Json) -> None:
        super().apply(node)
        if self.cleaned_data["modality"] in ("conventional", "social") and self.ROOT == "tariff.":
            paths.write(node, self.ROOT + "modality", None)
        if self.cleaned_data["modality"] == "social":
            pairs = zip(
                self.cleaned_data["social_limits"], self.cleaned_data["social_discounts"], strict=True
            )
            bands = [{"up_to_kwh": float(limit), "discount": float(share)} for limit, share in pairs]
            social: Json = {"discounts": [*bands, {"discount": 0}]} if bands else {}
            if (minimum := self.cleaned_data["social_minimum"]) is not None:
                social["minimum_kwh"] = float(minimum)
            paths.write(node, self.ROOT + "social", social or True)


class PricesAfterSolarPart(BrazilPricesPart):
    ROOT = "tariff_after."

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        self.fields["modality"].label = _("Tariff after solar")
        self.offer("modality", [("", _("The same")), *translated(MODALITIES)])
        if "tariff_after" not in node:
            self.initial["modality"] = ""

    def apply(self, node: Json) -> None:
        super().apply(node)
        if not self.cleaned_data["modality"]:
            node.pop("tariff_after", None)


class BrazilTariffPart(CataloguePart, BrazilPricesPart):
    connection = at(
        "connection",
        forms.ChoiceField(label=_("Connection"), choices=CONNECTIONS, widget=forms.RadioSelect),
        required=True,
        when=GROUP_B,
    )
    regime = at(
        "regime",
        forms.ChoiceField(label=_("Compensation regime"), choices=translated(REGIMES), initial="gd2"),
    )
    transmission = at("transmission", _price(_("Transmission")), when="regime=gd3")
    pd_tfsee = at("pd_tfsee", _price(_("P&D and TFSEE")), when="regime=gd3")
    flag = at(
        "flag",
        forms.ChoiceField(
            label=_("Tariff flag"),
            choices=[(name if FLAGS[name] else "", label) for name, label in FLAG_NAMES.items()],
        ),
    )
    pis = at("pis", PercentField(label="PIS", maximum=45))
    cofins = at("cofins", PercentField(label="COFINS", maximum=45))
    icms = at("icms", PercentField(label="ICMS", maximum=45), band="rate")
    cosip = at("cosip", _cosip(), band="amount")
    tusd_icms_exempt = at("tusd_icms_exempt", YesNoField(label=_("Compensated TUSD is free of ICMS")))
    tax_on_minimum = at(
        "tax_on_minimum", YesNoField(label=_("The minimum is taxed even when Fio B covers it"))
    )
    tax_method = at("tax_method", forms.ChoiceField(label=_("Taxes"), choices=translated(TAX_METHODS)))

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        for name in ("icms", "cosip"):
            self.fields[name].widget.attrs["placeholder"] = _("By band")


class BrazilChangePart(ChangePart):
    icms = at("icms", PercentField(label="ICMS", maximum=45), band="rate")
    exempt = at("tusd_icms_exempt", YesNoField(label=_("TUSD free of ICMS"), blank=_("The same")))
    pis = at("pis", PercentField(label="PIS", maximum=45))
    cofins = at("cofins", PercentField(label="COFINS", maximum=45))
    charge = at("later_charge.price", _price(_("A compensated kWh pays")))

    def apply(self, node: Json) -> None:
        super().apply(node)
        if "later_charge" in node:
            node["later_charge"]["from_year"] = max(int(node["from_month"][:4]), 2023)


class UnitPart(Part):
    """Another unit of the same distributor, on the conventional tariff."""

    name = at("name", forms.CharField(label=_("Name"), max_length=60))
    connection = at(
        "tariff.connection", forms.ChoiceField(label=_("Connection"), choices=CONNECTIONS), required=True
    )
    share = at("share", PercentField(label=_("Share of the surplus")))
    kwh = at(
        "consumption.monthly_kwh",
        MonthsField(
            NumberField(maximum=1e8),
            one_for_all=True,
            label=_("Consumption in kWh"),
            help_text=_("One value serves for every month."),
        ),
        required=True,
    )
    place = at("place", forms.CharField(label=_("Town, if another"), max_length=200))
    icms = at("tariff.icms", PercentField(label="ICMS", maximum=45), band="rate")
    cosip = at("tariff.cosip", _cosip(), band="amount")

    def prepare(self, node: Json) -> None:
        self.initial.setdefault("kwh", paths.read(node, "consumption.average_kwh"))


class AllocationPart(Part):
    allocation = at(
        "allocation",
        forms.ChoiceField(
            label=_("The surplus goes"),
            choices=[("", _("By percentages")), ("priority", _("By priority, in this order"))],
        ),
    )

    def prepare(self, node: Json) -> None:
        if self.initial.get("allocation") == "percent":
            del self.initial["allocation"]
