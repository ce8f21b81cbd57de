from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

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


def stacked(singles: Sequence[Variants]) -> Variants:
    """Single variants as one run. What all have in common stays one row."""

    def rows(name: str) -> Any:
        arrays = [getattr(single, name) for single in singles]
        return arrays[0] if all(array is arrays[0] for array in arrays) else np.vstack(arrays)

    return Variants(**{field.name: rows(field.name) for field in fields(Variants)})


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
