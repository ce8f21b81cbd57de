"""What the system is sold for, and what a generator would cost in its place."""

import numpy as np

from calculations.arrays import Floats
from calculations.document.money import Price
from calculations.document.system import System
from calculations.errors import refusal
from calculations.offgrid.technologies import fuel_cost_per_kwh
from calculations.pricing import system_price
from calculations.standalone.document import Generator
from calculations.standalone.equipment import Equipment


def whole_system(price: Price, system: System, panels: int, equipment: Equipment) -> Price:
    """The price with the bank in it: all the equipment is costed as one kit, and prices per kWp gain the batteries."""
    bank = equipment.bank
    if costing := price.costing:
        parts = [
            (part.model.unit_cost, part.count) for part in (bank, equipment.controller, equipment.inverter)
        ]
        parts.append((costing.panel, panels))
        known = [cost * count for cost, count in parts if cost]
        kit = costing.kit or (sum(known) if len(known) == len(parts) else None)
        price = price.model_copy(update={"costing": costing.model_copy(update={"kit": kit})})
    if price.per_kwp:
        if bank.model.price is None:
            raise refusal("price.total", "The battery has no sale price, so type the system's price.")
        total = float(system_price(price, system, np.array([panels]))[0]) + bank.count * bank.model.price
        price = price.model_copy(update={"total": round(total, 2), "per_kwp": None})
    return price


def replaced_in(life_years: int, years: int) -> Floats:
    """(Y,) of ones and zeros. Nothing is bought in the last year."""
    year = np.arange(1, years + 1)
    return ((year % life_years == 0) & (year < years)) * 1.0


def fuel_per_kwh(diesel: Generator) -> float:
    burnt = diesel.truck_l_per_h * diesel.travel_hours
    return float(
        fuel_cost_per_kwh(
            diesel.fuel_price, burnt, diesel.truck_litres, diesel.fuel_kwh_per_l, diesel.efficiency
        )
    )
