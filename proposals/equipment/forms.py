from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from proposals.equipment.prices import LARGEST_LIMIT_KWP
from proposals.models import Battery, ChargeController, Extra, Inverter, Kit, OffGridInverter, Panel
from proposals.models.equipment import LIMITS
from ui.fields import NumberField, PercentField, WholeNumberField
from ui.formats import currency_symbol


def _limits(field: str, scale: int = 1) -> dict[str, Any]:
    least, most = LIMITS[field]
    return {"minimum": least * scale, "maximum": most * scale}


def _warranty(field: str, label: Any) -> WholeNumberField:
    return WholeNumberField(label=label, unit=_("years"), required=False, **_limits(field))


def _measure(field: str, label: Any, unit: str = "", places: int = 2, **options: Any) -> NumberField:
    return NumberField(label=label, unit=unit, places=places, **_limits(field), **options)


def _count(field: str, label: Any, unit: Any = "", **options: Any) -> WholeNumberField:
    return WholeNumberField(label=label, unit=unit, **_limits(field), **options)


class EquipmentForm(forms.ModelForm):
    warranty_years = _warranty("warranty_years", _("Product warranty"))
    cost = _measure("cost", _("Cost"), required=False, help_text=_("What you pay for one. Confidential."))

    def __init__(self, data: Any = None, *, instance: Any) -> None:
        super().__init__(data, instance=instance)
        self.fields["is_active"].help_text = _("Untick to retire it. Proposals that use it keep it.")
        for name in self.fields.keys() & {"cost", "price"}:
            self.fields[name].unit = currency_symbol(instance.company.currency)  # type: ignore[attr-defined]


def _fields(*own: str) -> list[str]:
    return ["manufacturer", "model", "cost", "warranty_years", *own, "is_active"]


class PanelForm(EquipmentForm):
    power_w = _count("power_w", _("Power"), "W")
    footprint_m2 = _measure(
        "footprint_m2", _("Roof area per panel"), "m²", help_text=_("With the gaps between panels.")
    )
    temp_coefficient = PercentField(
        label=_("Temperature coefficient"),
        help_text=_("Of Pmax, on the datasheet. It is negative."),
        unit="%/°C",
        **_limits("temp_coefficient", 100),
    )
    performance_warranty_years = _warranty("performance_warranty_years", _("Output warranty"))
    voc = _measure("voc", _("Open-circuit voltage (Voc)"), "V", required=False)
    vmp = _measure("vmp", _("Voltage at maximum power (Vmp)"), "V", required=False)
    isc = _measure("isc", _("Short-circuit current (Isc)"), "A", required=False)
    voc_coefficient = PercentField(
        label=_("Temperature coefficient of Voc"),
        unit="%/°C",
        required=False,
        **_limits("voc_coefficient", 100),
    )

    class Meta:
        model = Panel
        fields = _fields(
            *("power_w", "performance_warranty_years", "footprint_m2", "temp_coefficient"),
            *("voc", "voc_coefficient", "vmp", "isc", "is_default"),
        )


class InverterForm(EquipmentForm):
    power_kw = _measure("power_kw", _("AC power"), "kW", 3)
    max_strings = _count("max_strings", _("String inputs"), required=False)
    max_dc_voltage = _count("max_dc_voltage", _("Highest DC voltage"), "V", required=False)
    mppt_min_voltage = _count("mppt_min_voltage", _("Lowest MPPT voltage"), "V", required=False)

    class Meta:
        model = Inverter
        fields = _fields("power_kw", "max_strings", "mppt_min_voltage", "max_dc_voltage")


class KitForm(EquipmentForm):
    panel: Any = forms.ModelChoiceField(None, label=_("Panel"))
    panel_count = _count("panel_count", _("Number of panels"))
    inverter: Any = forms.ModelChoiceField(None, label=_("Inverter"))
    inverter_count = _count("inverter_count", _("Number of inverters"))

    class Meta:
        model = Kit
        fields = _fields("panel", "panel_count", "inverter", "inverter_count")

    def __init__(self, data: Any = None, *, instance: Any) -> None:
        super().__init__(data, instance=instance)
        self.fields["panel"].queryset = Panel.objects.all()  # type: ignore[attr-defined]
        self.fields["inverter"].queryset = Inverter.objects.all()  # type: ignore[attr-defined]


class BatteryForm(EquipmentForm):
    voltage = _measure("voltage", _("Nominal voltage"), "V")
    capacity_ah = _measure("capacity_ah", _("Capacity"), "Ah")
    depth_of_discharge = PercentField(
        label=_("Depth of discharge"), places=2, **_limits("depth_of_discharge", 100)
    )
    life_years = _count("life_years", _("Service life"), _("years"))
    price = _measure("price", _("Sale price"), required=False, help_text=_("Of one, as an extra in a quote."))

    class Meta:
        model = Battery
        fields = _fields("voltage", "capacity_ah", "depth_of_discharge", "life_years", "price")


class ControllerForm(EquipmentForm):
    current_a = _measure("current_a", _("Charging current"), "A")
    voltage = _measure("voltage", _("Battery bank voltage"), "V")
    max_dc_voltage = _count("max_dc_voltage", _("Highest DC voltage"), "V", required=False)

    class Meta:
        model = ChargeController
        fields = _fields("current_a", "voltage", "max_dc_voltage")


class OffGridInverterForm(EquipmentForm):
    power_kw = _measure("power_kw", _("AC power"), "kW", 3)
    voltage = _measure("voltage", _("Battery bank voltage"), "V")

    class Meta:
        model = OffGridInverter
        fields = _fields("power_kw", "voltage", "is_hybrid")


class ExtraForm(EquipmentForm):
    price = _measure("price", _("Sale price"))

    class Meta:
        model = Extra
        fields = _fields("price")
        labels = {"model": _("Description")}


class BandForm(forms.Form):
    """One row of the prices page. Rows share their inputs' names, and so arrive as parallel lists."""

    def __init__(self, data: Any = None, *, index: int, currency: str, initial: Any = None) -> None:
        super().__init__(data, initial=initial, auto_id=f"band_{index}_%s")
        self.fields["up_to_kwp"] = NumberField(
            label=_("Up to"), unit="kWp", places=2, maximum=LARGEST_LIMIT_KWP, required=False
        )
        self.fields["price"] = NumberField(
            label=_("Price per kWp"), unit=f"{currency_symbol(currency)}/kWp", places=2, maximum=1e11
        )
