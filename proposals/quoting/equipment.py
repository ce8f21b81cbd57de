"""Fills `system.panel_id`, `system.inverter_id` and a missing price from the company's own lists."""

from dataclasses import dataclass, field
from typing import Any, TypeVar

from django.db.models import QuerySet

from calculations.errors import refusal
from calculations.notes import Json
from proposals.models import Inverter, Panel, PriceBand
from proposals.quoting import paths
from tenants.models import Company

AUTOMATIC = "auto"
EquipmentT = TypeVar("EquipmentT", Panel, Inverter)


@dataclass
class ChosenEquipment:
    panel: Panel | None = None
    inverters: list[Inverter] = field(default_factory=list)
    """Those that the engine could choose from."""

    def inverter_in(self, result: Json) -> Inverter | None:
        chosen = result["system"]["inverter"]
        return next(
            (item for item in self.inverters if _inverter_section(item).items() <= chosen.items()), None
        )


def resolve_equipment(document: Json, company: Company | None) -> ChosenEquipment:
    chosen, system = ChosenEquipment(), document.get("system")
    if company is None or not isinstance(system, dict):
        return chosen
    for reference, key in (("panel_id", "panel"), ("inverter_id", "inverters")):
        if reference in system and key in system:
            raise refusal("system", "Give exactly one of: {keys}.", keys=f"{key}, {reference}")
    if (panel_id := system.pop("panel_id", None)) is not None:
        chosen.panel = panel = _find(Panel.objects.all(), panel_id, "system.panel_id")
        system["panel"] = {
            "name": str(panel),
            "power_w": panel.power_w,
            "temp_coefficient": float(panel.temp_coefficient),
            "footprint_m2": float(panel.footprint_m2),
        }
    if (inverter_id := system.pop("inverter_id", None)) is not None:
        if inverter_id == AUTOMATIC:
            chosen.inverters = list(Inverter.objects.filter(is_active=True))
        else:
            chosen.inverters = [_find(Inverter.objects.all(), inverter_id, "system.inverter_id")]
        system["inverters"] = [_inverter_section(inverter) for inverter in chosen.inverters]
    return chosen


def resolve_price(document: Json, company: Company | None) -> None:
    if company is None or "price" in document:
        return
    bands = [
        {"up_to_kwp": None if band.up_to_kwp is None else float(band.up_to_kwp), "price": float(band.price)}
        for band in PriceBand.objects.all()
    ]
    if not bands:
        raise refusal("price.total", "The company has no price bands yet, so type the price.")
    paths.write(document, "price.per_kwp", bands)


def _inverter_section(inverter: Inverter) -> Json:
    return {"name": str(inverter), "power_kw": float(inverter.power_kw)}


def _find(items: QuerySet[EquipmentT], key: Any, path: str) -> EquipmentT:
    found = items.filter(pk=key).first() if type(key) is int else None
    if found is None:
        raise refusal(path, "This equipment is not in the company's list.")
    return found
