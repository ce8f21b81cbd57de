from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats, Ints, compounded
from calculations.document.quote import Quote

CHUNK = 250
"""Variants to run at once: few enough that their months stay in the processor's cache."""


@dataclass(frozen=True)
class Variants:
    """What may differ between runs of one quote: panel counts for sizing, yearly factors for risk."""

    panels: Ints
    """(V, R)."""
    production: Floats
    """This and the rest: (V, Y) multiples of the first year's value."""
    consumption: Floats
    tariff: Floats
    export_price: Floats
    costs: Floats
    price: Floats
    """(V, 1) multiples of the system's price."""
    shares: Floats
    """(V, remote units) of the surplus."""

    def kwp(self, quote: Quote) -> Floats:
        """(V, 1)."""
        return self.panels.sum(axis=1, keepdims=True) * quote.system.panel.power_w / 1000


def as_quoted(quote: Quote, panels: Ints) -> Variants:
    economics, years = quote.economics, quote.years
    own_export_rate = economics.export_escalation
    return Variants(
        panels=panels,
        production=compounded(-quote.system.degradation, years),
        consumption=compounded(quote.consumption.growth, years),
        tariff=compounded(economics.tariff_escalation, years),
        export_price=compounded(
            economics.tariff_escalation if own_export_rate is None else own_export_rate, years
        ),
        costs=compounded(economics.inflation, years),
        price=np.ones((1, 1)),
        shares=np.zeros((1, len(quote.units))),
    )
