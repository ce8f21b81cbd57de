"""Fills a document's equipment, costs and missing price from the company's own lists."""

from dataclasses import dataclass, field
from decimal import Decimal

from calculations.document.parsing import plain_copy
from calculations.errors import refusal
from calculations.notes import Json
from proposals.models import Inverter, Kit, Panel, PricingRules
from proposals.pricing import book
from proposals.pricing.extras import find_item, resolve_extras
from proposals.quoting import paths
from tenants.models import Company

AUTOMATIC = "auto"
RIVAL_KEYS = [
    ("panel", "panel_id"),
    ("inverters", "inverter_id"),
    *((key, "kit_id") for key in ("panel", "panel_id", "inverters", "inverter_id", "inverter_count")),
]


@dataclass
class ChosenEquipment:
    panel: Panel | None = None
    inverters: list[Inverter] = field(default_factory=list)
    """Those that the engine could choose from."""
    kit: Kit | None = None
    extras_list_price: float | None = 0
    """Of the catalogue's extras at the catalogue's prices, and of the others as typed. None if one has no price."""

    def inverter_in(self, result: Json) -> Inverter | None:
        chosen = result["system"]["inverter"]
        return next((item for item in self.inverters if _rating(item).items() <= chosen.items()), None)


def resolve_equipment(document: Json, company: Company | None) -> ChosenEquipment:
    chosen, system = ChosenEquipment(), document.get("system")
    if company is None or not isinstance(system, dict):
        return chosen
    for key, reference in RIVAL_KEYS:
        if reference in system and key in system:
            raise refusal("system", "Give exactly one of: {keys}.", keys=f"{key}, {reference}")
    rules = book.pricing_rules()
    if (kit_id := system.pop("kit_id", None)) is not None:
        chosen.kit = kit = find_item(Kit, kit_id, "system.kit_id")
        chosen.panel, chosen.inverters = kit.panel, [kit.inverter]
        _fit_kit(document, kit)
    if (panel_id := system.pop("panel_id", None)) is not None:
        chosen.panel = find_item(Panel, panel_id, "system.panel_id")
    if (inverter_id := system.pop("inverter_id", None)) == AUTOMATIC:
        chosen.inverters = _offered_inverters(rules)
    elif inverter_id is not None:
        chosen.inverters = [find_item(Inverter, inverter_id, "system.inverter_id")]
    if chosen.panel:
        system["panel"] = _panel_section(chosen.panel)
    if chosen.kit or inverter_id is not None:
        system["inverters"] = [_inverter_section(inverter) for inverter in chosen.inverters]
    if isinstance(price := document.setdefault("price", {}), dict):
        chosen.extras_list_price = resolve_extras(price)
        if "costing" not in price:
            paths.write(price, "costing", book.costing(rules, chosen.panel, chosen.inverters, chosen.kit))
    return chosen


def has_own_price(document: Json) -> bool:
    return any(
        paths.read(document, f"price.{key}") is not None for key in ("total", "per_kwp", "costing.margin")
    )


def resolve_price(document: Json, company: Company | None) -> None:
    """The bands price what has neither a typed price nor a margin."""
    if company is None or not isinstance(price := document.setdefault("price", {}), dict):
        return
    if not has_own_price(document):
        if not (bands := book.bands()):
            raise refusal("price.total", "The company has no price bands yet, so type the price.")
        price["per_kwp"] = bands


def _offered_inverters(rules: PricingRules) -> list[Inverter]:
    offered = list(Inverter.objects.filter(is_active=True))
    if rules.method == PricingRules.Method.COST_PLUS:
        return [item for item in offered if item.cost] or offered
    return offered


def _fit_kit(document: Json, kit: Kit) -> None:
    """The kit's panels go on the one roof that has no count, or the counts must add up to them."""
    if document.get("sizing") is not None:
        raise refusal("system.kit_id", "A kit has a fixed size. Remove the kit to search for the best size.")
    document["system"]["inverter_count"] = kit.inverter_count
    roofs = document["system"].setdefault("roofs", [{}])
    if not isinstance(roofs, list) or not all(isinstance(roof, dict) for roof in roofs):
        return  # The engine names what is wrong.
    left = kit.panel_count - sum(roof["panels"] for roof in roofs if type(roof.get("panels")) is int)
    blank = [roof for roof in roofs if roof.get("panels") is None]
    if len(blank) == 1 and left >= 0:
        blank[0]["panels"] = left
    elif blank or left:
        raise refusal(
            "system.roofs.0.panels",
            "The roofs must add up to the kit's {count} panels.",
            count=kit.panel_count,
        )


def _known(**values: Decimal | int | None) -> Json:
    return plain_copy({key: value for key, value in values.items() if value is not None})


def _panel_section(panel: Panel) -> Json:
    section: Json = {
        "name": str(panel),
        "power_w": panel.power_w,
        "temp_coefficient": float(panel.temp_coefficient),
        "footprint_m2": float(panel.footprint_m2),
    }
    voltages = _known(voc=panel.voc, vmp=panel.vmp, voc_coefficient=panel.voc_coefficient)
    # An empty section makes the engine warn of the gap. A generic item has no datasheet to ask for.
    return section | ({"voltages": voltages} if voltages or not panel.is_generic else {})


def _rating(inverter: Inverter) -> Json:
    return {"name": str(inverter), "power_kw": float(inverter.power_kw)}


def _inverter_section(inverter: Inverter) -> Json:
    limits = _known(
        max_voltage=inverter.max_dc_voltage,
        mppt_min_voltage=inverter.mppt_min_voltage,
        strings=inverter.max_strings,
    )
    return _rating(inverter) | ({"dc_input": limits} if limits or not inverter.is_generic else {})
