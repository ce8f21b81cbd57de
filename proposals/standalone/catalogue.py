"""Fills an off-grid document from the company's lists, and prices it by them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calculations.document.money import Price
from calculations.document.parsing import plain_copy
from calculations.errors import refusal
from calculations.notes import Json
from calculations.pricing import system_price
from calculations.standalone.document import StandaloneQuote
from calculations.standalone.equipment import choose_equipment
from calculations.standalone.loads import daily_load
from calculations.standalone.money import whole_system
from proposals.models import Battery, ChargeController, OffGridInverter, PricingRules
from proposals.pricing import book
from proposals.pricing.extras import find_item
from proposals.quoting.equipment import ChosenEquipment, resolve_equipment
from proposals.standalone.starter import stock_off_grid
from tenants.models import Company

LISTS: dict[str, tuple[Any, str, tuple[str, ...]]] = {
    "batteries": (Battery, "battery_id", ("capacity_ah", "depth_of_discharge", "life_years", "price")),
    "controllers": (ChargeController, "controller_id", ("current_a",)),
    "inverters": (OffGridInverter, "inverter_id", ("power_kw",)),
}


@dataclass
class OffGridEquipment(ChosenEquipment):
    offered: dict[str, list[Any]] = field(default_factory=dict)
    """By the keys of LISTS, those that came from the catalogue."""

    def inverter_in(self, result: Json) -> Any:
        name = result["system"]["inverter"]["name"]
        return next((item for item in self.offered.get("inverters", []) if str(item) == name), None)

    def list_price(self, price: Price, quote: StandaloneQuote, result: Json) -> float | None:
        """Of the system under the company's `price`. Equipment that is not the catalogue's has none."""
        if self.offered.keys() != LISTS.keys():
            return None
        panels = result["system"]["panels"]
        equipment = choose_equipment(quote.standalone, daily_load(quote.standalone), result["system"]["kwp"])
        whole = whole_system(price, quote.system, panels, equipment)
        return float(system_price(whole, quote.system, np.array([panels]))[0])


def resolve_off_grid(document: Json, company: Company | None) -> ChosenEquipment:
    """A kind that the document neither lists nor names is chosen from all that the company offers."""
    section = document["standalone"]
    if company is None or not isinstance(section, dict):
        return ChosenEquipment()
    for key in ("kit_id", "inverter_id"):
        if isinstance(document.get("system"), dict) and key in document["system"]:
            raise refusal(f"system.{key}", "This key is not known.")
    chosen = OffGridEquipment(**vars(resolve_equipment(document, company)))
    section.setdefault("currency", company.currency)
    for key, (model, reference, fields) in LISTS.items():
        if key in section:
            if reference in section:
                raise refusal("standalone", "Give exactly one of: {keys}.", keys=f"{key}, {reference}")
            continue
        path, named = f"standalone.{reference}", section.pop(reference, None)
        items = _offered(company, model, path) if named is None else [find_item(model, named, path)]
        chosen.offered[key] = items
        section[key] = [_section(item, fields) for item in items]
    return chosen


def _offered(company: Company, model: Any, path: str) -> list[Any]:
    if not model.objects.exists():
        stock_off_grid(company)
    offered = list(model.objects.filter(is_active=True))
    if not offered:
        raise refusal(path, "The company offers none of these. Add one under Equipment.")
    if book.pricing_rules().method == PricingRules.Method.COST_PLUS:
        return [item for item in offered if item.cost] or offered
    return offered


def _section(item: Any, fields: tuple[str, ...]) -> Json:
    values = {name: getattr(item, name) for name in ("voltage", *fields)} | {"unit_cost": item.cost}
    return plain_copy(
        {"name": str(item)} | {key: value for key, value in values.items() if value is not None}
    )
