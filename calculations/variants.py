from dataclasses import dataclass

from calculations.arrays import Floats, Ints, compounded
from calculations.document.quote import Quote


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
    )
