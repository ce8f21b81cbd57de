from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from proposals.equipment.prices import LARGEST_LIMIT_KWP
from proposals.models import Inverter, Panel
from proposals.models.equipment import LIMITS
from ui.fields import NumberField, PercentField, WholeNumberField
from ui.formats import currency_symbol


def _limits(field: str, scale: int = 1) -> dict[str, Any]:
    least, most = LIMITS[field]
    return {"minimum": least * scale, "maximum": most * scale}


def _warranty(field: str, label: Any) -> WholeNumberField:
    return WholeNumberField(label=label, unit=_("years"), required=False, **_limits(field))


RETIRING = {"is_active": _("Untick to retire it. Proposals that use it keep it.")}


class PanelForm(forms.ModelForm):
    power_w = WholeNumberField(label=_("Power"), unit="W", **_limits("power_w"))
    footprint_m2 = NumberField(
        label=_("Roof area per panel"),
        help_text=_("With the gaps between panels."),
        unit="m²",
        places=2,
        **_limits("footprint_m2"),
    )
    temp_coefficient = PercentField(
        label=_("Temperature coefficient"),
        help_text=_("Of Pmax, on the datasheet. It is negative."),
        unit="%/°C",
        **_limits("temp_coefficient", 100),
    )
    warranty_years = _warranty("warranty_years", _("Product warranty"))
    performance_warranty_years = _warranty("performance_warranty_years", _("Output warranty"))

    class Meta:
        model = Panel
        fields = [
            "manufacturer",
            "model",
            "power_w",
            "footprint_m2",
            "warranty_years",
            "performance_warranty_years",
            "temp_coefficient",
            "is_default",
            "is_active",
        ]
        help_texts = RETIRING


class InverterForm(forms.ModelForm):
    power_kw = NumberField(label=_("AC power"), unit="kW", places=3, **_limits("power_kw"))
    warranty_years = _warranty("warranty_years", _("Product warranty"))

    class Meta:
        model = Inverter
        fields = ["manufacturer", "model", "power_kw", "warranty_years", "is_active"]
        help_texts = RETIRING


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
