"""The price of any number of sizes at once, and what the chosen one's is made of. Panel counts are (V,)."""

import numpy as np

from calculations.arrays import Floats, Ints
from calculations.document.base import band_index
from calculations.document.money import Costing, Price
from calculations.document.system import System
from calculations.errors import refusal
from calculations.notes import Json, Remarks, note
from calculations.sizing.inverters import best_inverters

LEAST_PRICE = 0.01


def equipment_cost(costing: Costing, system: System, panels: Ints) -> Floats:
    """Each size with its own inverters. NaN where a cost is unknown."""
    if costing.kit is not None:
        return np.full(panels.shape, costing.kit)
    if costing.panel is None or not system.inverters or len(costing.inverters) != len(system.inverters):
        return np.full(panels.shape, np.nan)
    places, units = best_inverters(system, panels)
    return panels * costing.panel + units * np.array(costing.inverters, dtype=float)[places]


def system_price(price: Price, system: System, panels: Ints) -> Floats:
    """Before extras and discount."""
    kwp = panels * system.panel.power_w / 1000
    if price.total is not None:
        return np.full(kwp.shape, price.total)
    if price.per_kwp:
        index = band_index([band.up_to_kwp for band in price.per_kwp], kwp)
        return kwp * np.array([band.price for band in price.per_kwp])[index]
    costing = price.costing
    assert costing
    cost = equipment_cost(costing, system, panels) + costing.other_costs(kwp)
    if np.isnan(cost).any():
        raise refusal("price.total", "The cost of some equipment is missing, so type the price.")
    return np.round(cost / costing.cost_share, 2)


def _discount(price: Price, subtotal: Floats) -> Floats:
    return np.round(subtotal * (price.discount_share or 0), 2) + (price.discount or 0)


def final_price(price: Price, system: System, panels: Ints) -> Floats:
    subtotal = system_price(price, system, panels) + price.extras_total
    discount = _discount(price, subtotal)
    # A fixed discount may exceed the price of the smallest sizes that a search tries.
    return np.where(discount > 0, np.maximum(subtotal - discount, LEAST_PRICE), subtotal)


def price_report(price: Price, system: System, panels: int, remarks: Remarks) -> Json:
    count = np.array([panels])
    own = system_price(price, system, count)
    subtotal = own + price.extras_total
    discount, total = float(_discount(price, subtotal)[0]), float(final_price(price, system, count)[0])
    if discount >= subtotal[0]:
        raise refusal("price.discount", "The discount must be less than the price.")
    if any(extra.kind == "battery" for extra in price.extras):
        remarks.warn(
            note(
                "battery_not_simulated",
                "The battery adds to the price, but no savings from it are simulated.",
            )
        )
    return {
        "system": float(own[0]),
        "extras": [
            extra.model_dump(include={"name", "kind", "quantity", "unit_price"}) | {"total": extra.total}
            for extra in price.extras
        ],
        "discount": discount,
        "total": total,
    } | ({"costing": _costing(price.costing, price, system, count, total)} if price.costing else {})


def _costing(costing: Costing, price: Price, system: System, count: Ints, total: float) -> Json:
    """Without the equipment's cost there is no margin to tell."""
    equipment = float(equipment_cost(costing, system, count)[0])
    other = float(costing.other_costs(count * system.panel.power_w / 1000)[0])
    extras = sum((extra.unit_cost or 0) * extra.quantity for extra in price.extras)
    cost = equipment + other + extras
    taxes, commission = total * costing.tax_share, total * costing.commission_share
    margin = total - cost - taxes - commission
    figures = {"equipment": equipment, "other": other, "extras": extras, "cost": cost, "taxes": taxes}
    figures |= {"commission": commission, "margin": margin, "margin_share": margin / total}
    return {key: None if np.isnan(value) else value for key, value in figures.items()} | {
        "extras_without_cost": [extra.name for extra in price.extras if extra.unit_cost is None]
    }
