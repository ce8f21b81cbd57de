"""The kinds of item in the catalogue, and how each is named and summed up."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.forms import ModelForm
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from proposals.equipment import forms
from proposals.models import Battery, ChargeController, Extra, Inverter, Kit, OffGridInverter, Panel
from ui.formats import percent, short_number


@dataclass(frozen=True)
class Kind:
    name: str
    """Its routes' names start with this."""
    segment: str
    model: Any
    form: type[ModelForm]
    title: str
    new_title: str
    rating: Callable[[Any], str]
    details: Callable[[Any], list[str]] = lambda _item: []


def _panel_details(panel: Panel) -> list[str]:
    details = [f"{short_number(panel.footprint_m2)} m²", f"{percent(panel.temp_coefficient, 4)}/°C"]
    details += [
        f"{name} {short_number(volts)} V" for name, volts in (("Voc", panel.voc), ("Vmp", panel.vmp)) if volts
    ]
    return details + _gap(panel, panel.voc, panel.vmp, panel.voc_coefficient)


def _inverter_details(item: Inverter) -> list[str]:
    window = item.mppt_min_voltage, item.max_dc_voltage
    return ([f"{window[0]}–{window[1]} V"] if all(window) else []) + _gap(item, *window, item.max_strings)


def _gap(item: Panel | Inverter, *values: Any) -> list[str]:
    return [_("Electrical data missing")] if None in values and not item.is_generic else []


PANEL = Kind(
    "panel",
    "panels",
    Panel,
    forms.PanelForm,
    gettext_noop("Panels"),
    gettext_noop("Add a panel"),
    lambda item: f"{short_number(item.power_w)} W",
    _panel_details,
)
INVERTER = Kind(
    "inverter",
    "inverters",
    Inverter,
    forms.InverterForm,
    gettext_noop("Inverters"),
    gettext_noop("Add an inverter"),
    lambda item: f"{short_number(item.power_kw)} kW",
    _inverter_details,
)
KIT = Kind(
    "equipment-kit",
    "kits",
    Kit,
    forms.KitForm,
    gettext_noop("Kits"),
    gettext_noop("Add a kit"),
    lambda item: f"{short_number(item.kwp, 2)} kWp",
    lambda item: [f"{item.panel_count} × {item.panel}", f"{item.inverter_count} × {item.inverter}"],
)
BATTERY = Kind(
    "equipment-battery",
    "batteries",
    Battery,
    forms.BatteryForm,
    gettext_noop("Batteries"),
    gettext_noop("Add a battery"),
    lambda item: f"{short_number(item.kwh, 2)} kWh",
    lambda item: [
        f"{short_number(item.voltage)} V",
        f"{short_number(item.capacity_ah)} Ah",
        _("Depth of discharge") + " " + percent(item.depth_of_discharge, 0),
    ],
)
CONTROLLER = Kind(
    "equipment-controller",
    "charge-controllers",
    ChargeController,
    forms.ControllerForm,
    gettext_noop("Charge controllers"),
    gettext_noop("Add a charge controller"),
    lambda item: f"{short_number(item.current_a)} A",
    lambda item: [f"{short_number(item.voltage)} V"],
)
OFFGRID_INVERTER = Kind(
    "equipment-offgrid-inverter",
    "offgrid-inverters",
    OffGridInverter,
    forms.OffGridInverterForm,
    gettext_noop("Off-grid and hybrid inverters"),
    gettext_noop("Add an off-grid inverter"),
    lambda item: f"{short_number(item.power_kw)} kW",
    lambda item: [f"{short_number(item.voltage)} V", *([_("Hybrid")] if item.is_hybrid else [])],
)
EXTRA = Kind(
    "equipment-extra",
    "extras",
    Extra,
    forms.ExtraForm,
    gettext_noop("Extras"),
    gettext_noop("Add an extra"),
    lambda _item: "",
)
KINDS = {kind.segment: kind for kind in (PANEL, INVERTER, KIT, BATTERY, CONTROLLER, OFFGRID_INVERTER, EXTRA)}
