"""One technology's levelised cost in every community at once."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats, Ints
from calculations.offgrid.technologies import Places, Technology

MOST_UNITS = 1e6
"""A technology that needs more is not feasible: its resource is next to nothing."""


@dataclass(frozen=True)
class Terms:
    years: int
    discount_rate: float
    freight_factor: float = 1
    fuel_factor: float = 1


@dataclass(frozen=True)
class Costing:
    """Present values by community. NaN where the technology is not feasible."""

    units: Floats
    breakdown: dict[str, Floats]
    generated_kwh: Floats
    delivered_kwh: Floats
    first_unmet_year: Ints
    """0 if demand is always met."""

    @property
    def total(self) -> Floats:
        return np.sum(list(self.breakdown.values()), axis=0)

    @property
    def lcoe(self) -> Floats:
        """By delivered energy: an oversized turbine only looks cheap by what it generates."""
        return self.total / self.delivered_kwh


def costing(technology: Technology, places: Places, terms: Terms) -> Costing:
    year = np.arange(1, terms.years + 1)
    discount, wear = (1 + terms.discount_rate) ** -year.astype(float), (1 - technology.degradation) ** year
    demand, unit_kwh = places.demand_kwh, technology.unit_kwh(places)
    feasible = unit_kwh * wear[0] * MOST_UNITS >= demand
    units = np.maximum(np.ceil(demand / np.where(feasible, unit_kwh * wear[0], np.nan) - 1e-9), 1)
    output = (units * unit_kwh)[:, None] * wear
    delivered = np.minimum(output, demand[:, None]) @ discount
    replacements = sum(
        part.cost * discount[(year % part.life_years == 0) & (year < terms.years)].sum()
        for part in technology.components
        if part.life_years
    )
    breakdown = {
        "equipment": units * sum(part.cost for part in technology.components),
        "freight": units * technology.freight_per_km * terms.freight_factor * places.distance_km,
        "line": np.where(feasible, technology.line_cost(places), np.nan),
        "maintenance": units * technology.om_per_year * discount.sum(),
        "replacements": units * replacements,
        "energy": delivered * technology.cost_per_kwh(places, terms.fuel_factor),
    }
    unmet = output < demand[:, None] * (1 - 1e-9)
    first_unmet = np.where(unmet.any(axis=1), unmet.argmax(axis=1) + 1, 0)
    return Costing(
        units, breakdown, delivered if technology.ON_DEMAND else output @ discount, delivered, first_unmet
    )


def winners(costings: list[Costing]) -> Ints:
    """Each community's cheapest technology by its index, or −1 if none is feasible."""
    lcoe = np.nan_to_num([item.lcoe for item in costings], nan=np.inf, posinf=np.inf)
    return np.where(np.isfinite(lcoe).any(axis=0), lcoe.argmin(axis=0), -1)
